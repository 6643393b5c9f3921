"""From a design to files, and from files to checks."""

import importlib
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from beltcad import kernel
from beltcad.drive.designer import Drive
from beltcad.errors import BeltcadError, InputError
from beltcad.findings import OVERLOADS, Code, Finding, Status
from beltcad.folders import RECORD, commit, digest, read_record, staging
from beltcad.memory import Memory
from beltcad.model import Check, Design
from beltcad.progress import report
from beltcad.report.bom import bom_bytes
from beltcad.verification.folder import FolderChecks
from beltcad.worker import Worker

if TYPE_CHECKING:
    import cadquery as cq

    from beltcad.drawing.files import Printed
    from beltcad.solids.assembly import Solids

USUAL_FORMATS = ("step", "dxf", "pdf", "stl", "html")
FORMATS = (*USUAL_FORMATS, "3mf")
_KERNEL_FORMATS = {"step", "stl", "html", "3mf"}
T = TypeVar("T")


def read_formats(formats: str | Iterable[str] | None) -> frozenset[str]:
    given = (
        USUAL_FORMATS if formats is None else formats.replace(",", " ").split() if isinstance(formats, str) else formats
    )
    names = frozenset(name.strip(". ").lower() for name in given)
    if not names or not names <= set(FORMATS):
        wrong = ", ".join(sorted(names - set(FORMATS))) or "nothing"
        raise InputError(f"formats has {wrong}: choose from {','.join(FORMATS)}")
    return names


class Build:
    """A design with its solids, which are modelled when first asked for."""

    def __init__(self, drive: Drive, memory: Memory | None = None) -> None:
        self._drive, self._memory = drive, memory or Memory()
        self.design = drive.design
        self.folder: Path | None = None  # where its files are, if they were written
        self.kept: list[Path] = []  # edited or foreign files that were renamed to make room

    @property
    def status(self) -> str:
        return self.design.status

    @cached_property
    def _solids(self) -> "Solids":
        if not self._drive.parts:
            raise BeltcadError(f"there are no solids, as the design failed: {self.design.failed[0].message}")
        from beltcad.solids.assembly import Solids

        return Solids(self._drive, self._memory)

    @cached_property
    def pulleys(self) -> "dict[str, cq.Solid]":
        """The pulleys by name, each on the Z axis as in its part file."""
        from beltcad.solids.for_cadquery import as_solid

        return {member.name: as_solid(member) for member in self._solids.pulleys}

    @property
    def solid(self) -> "cq.Solid":
        """The first pulley, which for `beltcad.pulley` is the only one."""
        return next(iter(self.pulleys.values()))

    @property
    def belts(self) -> "list[cq.Solid]":
        """Each belt in its place round the pulleys."""
        from beltcad.solids.for_cadquery import as_placed

        return [as_placed(member) for member in self._solids.belts]

    @property
    def assembly(self) -> "cq.Assembly":
        """All solids with their names and colours, placed by the spec's `[placement]`."""
        from beltcad.solids.for_cadquery import as_assembly

        return as_assembly(self._solids)


class _Helper:
    """Draws and measures in a second process while this one models. Once the kernel is loaded that gains nothing."""

    def __init__(self, stack: ExitStack, in_parallel: bool) -> None:
        self.queue = stack.enter_context(ThreadPoolExecutor(1)) if in_parallel else None
        self.worker = stack.enter_context(Worker())

    def start(
        self, function: Callable[..., T], *arguments: object, after: Callable[[], object] | None = None
    ) -> Callable[[], T]:
        """Returns what fetches the result. That of `after`, which was started earlier, becomes the last argument."""

        def run() -> T:
            every = (*arguments, after()) if after else arguments
            return self.worker.call(function, *every) if self.queue else function(*every)

        return self.queue.submit(run).result if self.queue else cache(run)


def build_drive(
    drive: Drive,
    folder: Path | None,
    formats: Collection[str],
    alone: bool = False,
    force: bool = False,
    memory: Memory | None = None,
) -> Build:
    """`folder` changes only if every file is written and passes.

    `alone` forbids a second process. `force` also writes a drive whose only failure is an overload.
    """
    build, design = Build(drive, memory), drive.design
    if folder is None:
        return build
    design.forced = force and bool(drive.parts) and is_only_overloaded(design)
    if design.failed and not design.forced:
        return build
    if {"step", "html"} & set(formats):
        _ = [run.belt for run in drive.runs]  # it may ask for a key, which must not wait for the kernel
    with ExitStack() as stack:
        staged = stack.enter_context(staging(folder))
        modelled = bool(_KERNEL_FORMATS & set(formats))
        helper = _Helper(stack, modelled and len(formats) > 1 and not alone and not kernel.is_loaded())
        pending = _write(build, staged, formats, helper)
        report("Measuring the files", 0.7)
        meshes = build._solids.view_meshes() if "html" in formats else []
        _record(design, [check for checks in pending for check in checks()], "warning")
        if any(check.stage == "files" for check in design.failed):
            return build
        if "html" in formats:
            from beltcad.report.page import report_html

            (staged / "report.html").write_bytes(report_html(drive, meshes, sorted([RECORD, *_names(staged)])).encode())
        design.files = [digest(staged / name) for name in _names(staged)]
        (staged / RECORD).write_bytes(design.to_json().encode())
        build.kept, build.folder = commit(staged, folder), folder
    return build


def is_only_overloaded(design: Design) -> bool:
    return bool(design.failed) and all(check.code in OVERLOADS for check in design.failed)


def _names(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir())


def _write(build: Build, staged: Path, formats: Collection[str], helper: _Helper) -> list[Callable[[], list[Check]]]:
    """Every file but the report. Each lot is measured while the next is written."""
    drive, design = build._drive, build.design
    drawn = helper.start(_draw, design, drive.parts, drive.paths, drive.spec.drawing, staged, formats)
    report("Modelling the pulleys", 0.05)
    helper.start(_preload, formats)
    if _KERNEL_FORMATS & set(formats):
        from beltcad.solids import files

        files.check_volumes(build._solids)
    if "step" in formats:
        files.write_pulleys(build._solids, staged)
    report("Drawing the sheets", 0.2)
    if (printed := drawn()) and "dxf" in formats:
        design.dimensions = printed.layout
        for pulley, gauges in zip(design.pulleys, printed.pulleys, strict=True):
            pulley.dimensions = gauges
        for pulley, gauges in zip(design.pulleys, printed.castings, strict=True):
            if pulley.casting:
                pulley.casting.dimensions = gauges
    if printed and "pdf" in formats:
        design.add(*map(Check.of, printed.findings))
    (staged / "bom.csv").write_bytes(bom_bytes(design))

    def folder_checks() -> FolderChecks:
        return FolderChecks(staged, design, _names(staged))

    pending = [helper.start(folder_checks().parts)]
    if {"stl", "3mf"} & set(formats):
        files.write_meshes(build._solids, staged, formats)
        pending.append(helper.start(folder_checks().meshes, after=pending[0]))
    if "step" in formats and drive.runs:
        report("Modelling the belt and the assembly", 0.45)
        files.write_belts(build._solids, staged)
        pending.append(helper.start(folder_checks().belts))
        files.write_assembly(build._solids, staged)
        of_assembly = folder_checks().assembly()
        pending.append(lambda: of_assembly)
    return pending


def _record(design: Design, checks: list[Check], if_none: Status) -> None:
    message = "nothing was measured: build with step, stl or dxf among the formats"
    design.add(*checks or [Check.of(Finding(Code.FILES, if_none, "build", message), "files")])


def _draw(*arguments: Any) -> "Printed | None":
    if not {"dxf", "pdf"} & set(arguments[-1]):
        return None
    from beltcad.drawing.files import write_drawings

    return write_drawings(*arguments)


def _preload(formats: Collection[str]) -> None:
    if "step" in formats:
        kernel.load_kernel()
    if "stl" in formats:
        importlib.import_module("beltcad.measure.mesh")


def verify_folder(folder: Path) -> Design:
    """The stored design, with the checks of its files made anew."""
    design = read_record(folder)
    design.checks = [check for check in design.checks if check.stage == "design"]
    measured = FolderChecks(folder, design, [file.name for file in design.files])
    parts = measured.parts()
    _record(
        design,
        [*parts, *measured.meshes(parts), *measured.belts(), *measured.assembly()],
        "warning" if design.files else "failed",
    )
    return design
