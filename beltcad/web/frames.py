"""The drawings of frames: those that are dropped on the page, and the one that a spec names."""

import hashlib
import os
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code
from beltcad.core.values import xy
from beltcad.geometry.curves import Arc, placed
from beltcad.geometry.drawn import BadDrawing, DxfContent, read_drawing
from beltcad.geometry.svg import svg_path
from beltcad.inputs.names import names_a_computer, path_from, safe_stem
from beltcad.inputs.textfiles import bad_file
from beltcad.inputs.toml import parse_toml
from beltcad.machine.backdrop import read_frame
from beltcad.machine.editing.changes import Put
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import Drag
from beltcad.machine.editing.opened import Opened

_ROUND = 3.0  # radians: a shorter arc is a fillet
_MARK = re.compile(r"-[0-9a-f]{8}(?=\.dxf$)")  # of a dropped one's content


class Uploads:
    """They lie in the server's own temporary folder, and are served to nobody. A name stands for its content."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._names = folder, list[str]()

    def keep(self, name: str, data: bytes) -> str:
        """Returns the name by which a spec finds it."""
        try:
            read_drawing(data)
        except BadDrawing as reason:
            raise bad_file(name or "The file", str(reason)) from None
        mark = f"-{hashlib.sha256(data).hexdigest()[:8]}"
        own = f"{safe_stem(Path(name).stem.removesuffix(mark))}{mark}.dxf"
        if own not in self._names:
            self.folder.mkdir(exist_ok=True)
            (self.folder / own).write_bytes(data)
            self._names.append(own)
        return own

    def named_in(self, text: str) -> str | None:
        """The one that is this spec's frame."""
        if not any(name in text for name in self._names):
            return None
        with suppress(InputError):
            return _named(text) if _named(text) in self._names else None
        return None

    def copy_for(self, text: str, folder: Path) -> None:
        """A spec that is saved needs its frame beside it. No file is written over."""
        if name := self.named_in(text):
            with suppress(FileExistsError), (folder / name).open("xb") as file:
                file.write((self.folder / name).read_bytes())


@lru_cache(maxsize=4)
def _named(text: str) -> str:
    frame = parse_toml(text, "the spec")[1].get("frame")
    return str(frame.get("file")) if isinstance(frame, dict) else ""


class ReadFrame(NamedTuple):
    content: DxfContent
    unit_mm: float
    path: str  # for SVG
    box: tuple[complex, complex] | None
    centres: set[complex]  # of its circles, and of the ends of its slots


def frame_path(opened: Opened) -> Path | None:
    file = opened.given("frame.file")
    if not isinstance(file, str) or not file or names_a_computer(file):
        return None
    return path_from(opened.folder, file)


def frame_key(opened: Opened) -> str | None:
    """It changes whenever the drawing must be fetched again."""
    if (path := frame_path(opened)) is None:
        return None
    stamp = None
    with suppress(OSError, ValueError):
        stamp = path.stat().st_mtime_ns
    return hashlib.sha256(repr((path, stamp, opened.given("frame.units"))).encode()).hexdigest()[:16]


def drawing_of(opened: Opened) -> ReadFrame:
    if (path := frame_path(opened)) is None:
        raise refused(Code.USAGE, "frame", "the spec has no frame: drop its DXF file on the page")
    if not os.path.isfile(path):  # noqa: PTH113 - it never raises, whatever the name
        first = _MARK.sub("", path.name)
        raise bad_file(path.name, "is not here: drop it on the page" + (f", or {first}" if first != path.name else ""))
    return _read(path, str(opened.given("frame.units")).lower(), frame_key(opened))


@lru_cache(maxsize=2)
def _read(path: Path, units: str, _key: str) -> ReadFrame:
    content = read_frame(path)
    unit_mm = content.mm_per_unit(units)
    chains = [placed(each.chain, unit_mm) for each in content.figures]
    points = [xy(edge.at(n / 4)) for chain in chains for edge in chain for n in range(5)]
    low, high = (complex(*map(pick, zip(*points, strict=True))) for pick in (min, max))
    centres = {edge.centre for chain in chains for edge in chain if isinstance(edge, Arc) and abs(edge.sweep) > _ROUND}
    return ReadFrame(content, unit_mm, svg_path(*chains), (low, high) if points else None, centres)


def frame_trouble(opened: Opened) -> str | None:
    """Why the frame that the spec names cannot be read, as that would stop a build."""
    if frame_path(opened) is None:
        return None
    try:
        drawing_of(opened)
    except InputError as error:
        return str(error)
    return None


def frame_view(opened: Opened) -> dict[str, Any]:
    drawing = drawing_of(opened)
    layers = sorted({each.layer for each in drawing.content.figures})
    return {"path": drawing.path, "box": drawing.box and list(map(xy, drawing.box)), "layers": layers}


def naming(text: str, file: str) -> str:
    """The spec with that name for its frame's file."""
    return changed_text(text, [Put(("frame", "file"), file)])


def on_a_centre(opened: Opened, drag: Drag) -> Drag:
    """A pulley that is dragged near the centre of a circle of the frame goes to that very point."""
    if drag.handle != "pulley" or not drag.snap_mm or not frame_path(opened) or frame_trouble(opened):
        return drag
    to = complex(*drag.to)
    centre = min(drawing_of(opened).centres, key=lambda each: abs(each - to), default=None)
    if centre is None or abs(centre - to) > drag.snap_mm:
        return drag
    return Drag(drag.index, xy(centre), locked=drag.locked, dropped=drag.dropped, exact=True)
