"""The designer's requests. They are the page's own affair, and no part of beltcad's public interface."""

import importlib.util
import re
import tempfile
import traceback
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from beltcad.api import INSPECT_LIMIT_S, VERIFY_LIMIT_S
from beltcad.belts.registry import find_row
from beltcad.building.folders import cannot_write
from beltcad.catalogue.tables import load_catalogue
from beltcad.core.errors import BeltcadError, InputError, refused
from beltcad.core.findings import Code
from beltcad.core.quantity import Units
from beltcad.core.result import encoded
from beltcad.geometry.drawn import MAX_BYTES as MAX_DXF_BYTES
from beltcad.inputs.names import one_line
from beltcad.inputs.textfiles import decoded
from beltcad.inputs.toml import comments_of
from beltcad.inputs.types import MAX_SPEC_BYTES
from beltcad.machine.editing.actions import Action, Drop, acted
from beltcad.machine.editing.dragging import Drag, stock_marks
from beltcad.machine.editing.forms import schema
from beltcad.machine.editing.obstacles import OF_OBSTACLES, among_dragged
from beltcad.machine.editing.opened import Opened, open_spec, refuse_beyond
from beltcad.machine.editing.tensioning import sketch_of_drag
from beltcad.outputs.report.figures import seat_figure
from beltcad.verification.measure.files import MAX_STEP_BYTES
from beltcad.web import jobs
from beltcad.web.background import BackgroundPool
from beltcad.web.frames import Uploads, frame_view, on_a_centre
from beltcad.web.laying import Layers, laid_on_frame, usual_layers, with_frame, without_flags
from beltcad.web.machine import changes_view
from beltcad.web.recognised import identification_view
from beltcad.web.scene import places_scene, scene_of
from beltcad.web.specfile import Overtaken, SpecFile
from beltcad.web.state import state_of
from beltcad.web.tiles import tiles_of
from beltcad.web.wording import page_words

T = TypeVar("T")
_STATIC = Path(__file__).with_name("static")
_MAX_BODY_BYTES = 2 * MAX_SPEC_BYTES + 100_000  # JSON escapes quotes and line ends


class SpecRequest(Struct, frozen=True):
    """What the requests about a spec have in common. Each reads the fields that it needs."""

    text: str
    from_file: bool = False
    stage: Annotated[int, Meta(ge=0)] = 0
    index: Annotated[int, Meta(ge=0)] = 0
    action: Action | None = None
    drag: Drag | None = None
    amount: Annotated[float, Meta(gt=0, le=10_000)] | None = None  # of belt, from the drag's last verdict
    known: frozenset[str] = frozenset()
    keeps_given: bool = False
    formats: str = "step,dxf,pdf,stl,html"
    force: bool = False
    version: str = ""
    case: int | None = None  # the load case that is shown
    saved: str = ""  # the spec to compare with
    file: str | None = None  # a frame that was just dropped
    layers: Layers | None = None


class Measured(Struct, frozen=True):
    readings: dict[str, str]
    units: Literal["mm", "in"] = "mm"


class Designer:
    """`work` is the folder in which downloads are built."""

    def __init__(self, file: SpecFile | None, profiles: str | None, work: Path) -> None:
        self.file, self.profiles, self.work, self.catalogue = file, profiles, work, load_catalogue(profiles)
        self.uploads = Uploads(work / "frames")
        # Apart, so that neither a build nor a search holds up the 3D view.
        self.modelling = BackgroundPool(3.0, jobs.load_modeller)
        self.paperwork, self.building = BackgroundPool(1.0), BackgroundPool(0.0)

    def close(self) -> None:
        for pool in (self.modelling, self.paperwork, self.building):
            pool.close(grace_s=0)

    def app(self) -> Starlette:
        quick = {"solve": self.solve, "drag": self.drag, "marks": self.marks, "seat": self.seat, "save": self.save}
        quick |= {"backdrop": self.backdrop, "lay": self.lay, "changes": self.changes}
        slow = {"meshes": self.meshes, "sheets": self.sheets, "search": self.search, "build": self.build}
        others = {"identify": _taking(Measured, self.identify), "inspect": self.inspect, "decode": self.decode}
        others["frame"] = self.frame
        handlers = {name: _taking(SpecRequest, each) for name, each in (quick | slow).items()} | others
        return Starlette(
            routes=[
                Route("/", lambda _: FileResponse(_STATIC / "index.html")),
                Route("/api/start", _answering(lambda _: run_in_threadpool(self.start))),
                Route("/api/file", _answering(lambda _: run_in_threadpool(self.saved))),
                *(Route(f"/api/{name}", _answering(each), methods=["POST"]) for name, each in handlers.items()),
                Mount("/static", StaticFiles(directory=_STATIC)),
                Mount("/viewer", StaticFiles(directory=_viewer_folder(), check_dir=False)),
            ]
        )

    def _home(self, asked: SpecRequest) -> tuple[str, Path]:
        """The name for a spec that has none, and the folder of the files that it names, as on the command line."""
        name, folder = "drive", Path.cwd()
        if self.file and asked.from_file:
            name, folder = one_line(self.file.path.stem), self.file.path.parent
        return name, self.uploads.folder if self.uploads.named_in(asked.text) else folder

    def _opened(self, asked: SpecRequest) -> Opened:
        return open_spec(self.catalogue, asked.text, *self._home(asked))

    def _source(self, asked: SpecRequest) -> jobs.SpecSource:
        return jobs.SpecSource(self.profiles, asked.text, *self._home(asked))

    def start(self) -> dict[str, Any]:
        self.modelling.warm()
        return {"fields": schema(self.catalogue), "examples": [*_examples()], "file": self.file and self.file.path.name}

    def saved(self) -> dict[str, str]:
        return self._own_file().read()._asdict()

    def _own_file(self) -> SpecFile:
        if self.file is None:
            raise refused(Code.USAGE, "SPEC", "the designer was started without a spec, so it has no file")
        return self.file

    def save(self, asked: SpecRequest) -> dict[str, str]:
        refuse_beyond(MAX_SPEC_BYTES, len(asked.text.encode()), "the spec")
        saved = self._own_file().write(asked.text, asked.version)
        self.uploads.copy_for(asked.text, self._own_file().path.parent)
        return saved._asdict()

    def solve(self, asked: SpecRequest) -> dict[str, Any]:
        if not asked.action:
            open_spec.cache_clear()  # a file that the spec names may have changed
            return state_of(self._opened(asked))
        opened = self._opened(asked)
        if isinstance(action := asked.action, Drop):
            action = replace(action, drag=on_a_centre(opened, action.drag))
        try:
            text = acted(opened, action)
        except InputError as error:
            worded = (each._replace(message=page_words(each.message, opened)) for each in error.findings)
            raise InputError(*worded) from None
        return state_of(self._opened(replace(asked, text=text)))

    def drag(self, asked: SpecRequest) -> dict[str, Any]:
        """With an `amount` the page wants only the places, and keeps its last verdict."""
        self.building.give_way()  # always to do so would starve a build on a busy machine
        opened = self._opened(asked)
        assessed, units = opened.assessed(asked.stage), opened.units
        if asked.drag is None:
            raise refused(Code.USAGE, "drag", "the request has no drag")
        if asked.drag.handle in OF_OBSTACLES:
            moved = among_dragged(assessed, asked.drag)
        else:
            moved = sketch_of_drag(assessed, on_a_centre(opened, asked.drag), asked.amount)
        if asked.amount:
            return {"scene": places_scene(moved, units)}
        failures = (page_words(f"{each.subject}: " + each.message, opened) for each in moved.remarks.failures)
        amount = moved.rating and moved.rating.amount
        verdict = {"tiles": tiles_of(moved, units), "failure": next(failures, None), "amount": amount}
        return {"scene": scene_of(moved, units, [asked.case]), "verdict": verdict}

    def backdrop(self, asked: SpecRequest) -> dict[str, Any]:
        return frame_view(self._opened(asked))

    def lay(self, asked: SpecRequest) -> dict[str, Any]:
        """The spec on its frame, or on the one that was dropped. To drop its own frame again changes nothing."""
        opened = self._opened(asked)
        if opened.tables is None:
            raise InputError(*opened.refusals)
        if asked.file and asked.file == opened.given("frame.file"):
            return {"text": asked.text, "told": [], "is_placed": False}
        if asked.file:
            opened = self._opened(replace(asked, text=with_frame(asked.text, asked.file)))
        layers = asked.layers or usual_layers(opened)
        try:
            text, told = laid_on_frame(opened, layers, bool(asked.file))
        except InputError as error:
            if not asked.file:
                raise BeltcadError(without_flags(str(error), opened)) from None
            text, told, layers = opened.text, [str(error)], Layers()  # the drawing itself is still of use
        return {"text": text, "told": [without_flags(each, opened) for each in told], "is_placed": bool(layers.pulleys)}

    def changes(self, asked: SpecRequest) -> dict[str, Any]:
        return changes_view(self._opened(replace(asked, text=asked.saved)), self._opened(asked))

    def marks(self, asked: SpecRequest) -> list[dict[str, Any]]:
        return stock_marks(self._opened(asked).assessed(asked.stage), asked.index)

    def seat(self, asked: SpecRequest) -> dict[str, str]:
        drive, stages = self._opened(asked).designed(), self._opened(asked).designs
        if not drive.parts or asked.stage >= len(stages) or asked.index >= len(stages[asked.stage].pulleys):
            raise refused(Code.USAGE, "index", "this pulley cannot be made yet")
        if (pulley := stages[asked.stage].pulleys[asked.index]).side == "back" and pulley.flat:
            raise refused(Code.USAGE, "index", "this pulley is a plain roller on the belt's back: choose another")
        return {"svg": seat_figure(drive, asked.stage, asked.index)}

    def meshes(self, asked: SpecRequest) -> Response:
        return _streamed(self.modelling.lines(VERIFY_LIMIT_S, jobs.meshes, self._source(asked), asked.known))

    def sheets(self, asked: SpecRequest) -> Response:
        return _streamed(self.paperwork.lines(VERIFY_LIMIT_S, jobs.sheets, self._source(asked)))

    def search(self, asked: SpecRequest) -> Response:
        return _streamed(self.paperwork.lines(VERIFY_LIMIT_S, jobs.search, self._source(asked), asked.keeps_given))

    def build(self, asked: SpecRequest) -> Response:
        arguments = (self._source(asked), str(self.work), asked.formats, asked.force)
        return _streamed(self.building.lines(VERIFY_LIMIT_S, jobs.build, *arguments))

    def identify(self, asked: Measured) -> dict[str, Any]:
        return identification_view(self.catalogue, asked.readings, self.work, Units(asked.units))

    async def decode(self, request: Request) -> object:
        """A spec that was dropped on the page, in any of the encodings that a file may have."""
        return {"text": decoded(await _body(request, MAX_SPEC_BYTES), "The file")[0]}

    async def frame(self, request: Request) -> object:
        data, name = await _body(request, MAX_DXF_BYTES), one_line(request.query_params.get("name", ""))[:200]
        return {"file": await run_in_threadpool(self.uploads.keep, name, data)}

    async def inspect(self, request: Request) -> Response:
        data, units = await _body(request, MAX_STEP_BYTES), Units(request.query_params.get("units"))
        section = request.query_params.get("section", "").strip()
        row = find_row(self.catalogue, section, "“Section”") if section else None
        folder = tempfile.TemporaryDirectory(dir=self.work, ignore_cleanup_errors=True)
        await run_in_threadpool((path := Path(folder.name, "dropped.step")).write_bytes, data)

        async def lines() -> AsyncIterator[bytes]:
            with folder:
                async for line in self.building.lines(INSPECT_LIMIT_S, jobs.inspect, self.profiles, path, units, row):
                    yield line

        return _streamed(lines())


def _viewer_folder() -> Path:
    """It is found without importing its package, which would load the kernel."""
    found = importlib.util.find_spec("ocp_viewer")
    return Path(found.origin if found and found.origin else __file__).parent / "server" / "static"


def _examples() -> Iterator[dict[str, str]]:
    """In a wheel the examples lie inside the package."""
    package = Path(__file__).parents[1]
    folder = package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
    for path in sorted(folder.glob("*.toml")):
        text = path.read_text("utf-8")
        opening = comments_of(re.split(r"\n(?!#)", text)[0])
        yield {"name": path.stem, "about": " ".join(each.lstrip("# ") for each in opening), "text": text}


def _streamed(lines: AsyncIterator[bytes]) -> Response:
    return StreamingResponse(lines, media_type="application/x-ndjson")


async def _body(request: Request, most_bytes: int) -> bytes:
    refuse_beyond(most_bytes, int(request.headers.get("content-length", 0)), "it")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        refuse_beyond(most_bytes, len(body), "it")
    return bytes(body)


def _taking(kind: type[T], handler: Callable[[T], object]) -> Callable[[Request], Awaitable[object]]:
    """The handler gets the request's JSON as a `kind`, and runs in a thread."""

    async def answer(request: Request) -> object:
        try:
            asked = msgspec.json.decode(await _body(request, _MAX_BODY_BYTES), type=kind)
        except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
            raise refused(Code.USAGE, "request", f"the request cannot be read: {error}") from None
        return await run_in_threadpool(handler, asked)

    return answer


def _answering(handler: Callable[[Request], Awaitable[object]]) -> Callable[[Request], Awaitable[Response]]:
    """Every outcome becomes JSON, and every refusal has words for the user."""

    async def answer(request: Request) -> Response:
        try:
            result, status = await handler(request), 200
        except InputError as error:
            result, status = {"error": str(error)}, 413 if error.findings[0].code is Code.TOO_LARGE else 422
        except BeltcadError as error:
            result, status = {"error": str(error)}, 409 if isinstance(error, Overtaken) else 422
        except OSError as error:
            result, status = {"error": cannot_write(error)}, 500
        except ClientDisconnect:
            result, status = {}, 400
        except Exception as error:
            traceback.print_exc()
            words = f"a fault in beltcad ({type(error).__name__}: {error}): its terminal shows where"
            result, status = {"error": words}, 500
        if isinstance(result, Response):
            return result
        return Response(encoded(result), status, media_type="application/json")

    return answer
