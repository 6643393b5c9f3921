"""Measures the files of a build. Each library is loaded only if a file needs it."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from beltcad.kernel import load_kernel
from beltcad.measure.files import Unreadable, head_and_tail
from beltcad.model import Check, Design, PulleyResult, contour_files, largest_diameter_mm, required, rims_of
from beltcad.verification.ledger import Ledger
from beltcad.verification.required import OF_CASTING, check_required, of_layout, of_pulley

if TYPE_CHECKING:
    from beltcad.measure.contour import Contour

MESH_VOLUME_SHARE = 0.01  # facets cut every convex curve short
MESH_SIZE_MM = 0.01
OVERHANG_MM2 = 0.1
_ENDINGS = {".pdf": b"%%EOF", ".html": b"</html>", ".csv": b""}


class Found(NamedTuple):
    """What a pulley's STEP file gave, for its other files to be held against."""

    gauges: dict[str, float]
    sections: list[list["Contour"]]  # for each rim
    halves: list["Contour"]


class FolderChecks:
    """The checks of the named files of a folder, in lots that may run side by side."""

    def __init__(self, folder: Path, design: Design, names: list[str]) -> None:
        self.folder, self.design, self.names = folder, design, names
        self.found: dict[str, Found] = {}
        self.on_castings: dict[str, dict[str, float]] = {}

    def _run(self, name: str, check: Callable[..., None], *arguments: object) -> list[Check]:
        if name not in self.names:
            return []
        ledger, path = Ledger(name), self.folder / name
        if path.suffix == ".step":
            load_kernel()
        with ledger.attempt("file"):
            if not path.is_file():
                raise Unreadable("it is missing: build again")
            check(ledger, path, *arguments)
        return ledger.checks

    def _each(self, suffix: str, check: Callable[..., None]) -> list[Check]:
        return [each for pulley in self.design.pulleys for each in self._run(pulley.file_stem + suffix, check, pulley)]

    def parts(self) -> list[Check]:
        """The pulleys' STEP files, then the drawings, which are held against them."""
        checks = self._each(".step", self._pulley)
        for pulley in self.design.pulleys:
            for index, name in contour_files(pulley).items():
                checks += self._run(name, self._contour, pulley, index)
        checks += self._each(".dxf", self._sheet)
        for suffix, check in ((".casting.step", self._casting), (".casting.dxf", self._casting_sheet)):
            for pulley in self.design.pulleys:
                checks += self._run(pulley.file_stem + suffix, check, pulley) if pulley.casting else []
        checks += self._run("layout.dxf", self._layout)
        for name in self.names:
            checks += self._run(name, self._document) if Path(name).suffix in _ENDINGS else []
        return checks

    def meshes(self, of_parts: list[Check]) -> list[Check]:
        volumes = {check.subject: check.measured for check in of_parts if check.name == "volume"}
        return [check for suffix in (".stl", ".3mf") for check in self._each(suffix, partial(self._mesh, volumes))]

    def belts(self) -> list[Check]:
        return self._run("belt.step", self._belts)

    def assembly(self) -> list[Check]:
        return self._run("assembly.step", self._assembly)

    def _pulley(self, ledger: Ledger, path: Path, pulley: PulleyResult) -> None:
        from beltcad.measure.step import read_solids
        from beltcad.verification.gauges import read_gauges
        from beltcad.verification.pulley import check_pulley

        cuts = check_pulley(ledger, pulley, read_solids(path))
        halves = [profile.section for profile in cuts.profiles]
        sections = [[cuts.outline(rim.z_mm)] if rim.teeth else halves for rim in rims_of(pulley)]
        self.found[pulley.name] = Found(read_gauges(pulley.dimensions, pulley, cuts), sections, halves)

    def _casting(self, ledger: Ledger, path: Path, pulley: PulleyResult) -> None:
        from beltcad.measure.step import read_solids
        from beltcad.verification.casting import check_casting
        from beltcad.verification.gauges import read_gauges

        found = self.found.get(pulley.name)
        cuts = check_casting(ledger, pulley, read_solids(path), found.halves if found else [])
        self.on_castings[pulley.name] = read_gauges(required(pulley.casting).dimensions, pulley, cuts)

    def _casting_sheet(self, ledger: Ledger, path: Path, pulley: PulleyResult) -> None:
        from beltcad.verification.drawings import check_sheet

        check_required(ledger, OF_CASTING, required(pulley.casting).dimensions)
        check_sheet(ledger, required(pulley.casting).dimensions, path, self.on_castings.get(pulley.name))

    def _belts(self, ledger: Ledger, path: Path) -> None:
        from beltcad.measure.step import read_solids
        from beltcad.verification.belt import check_belts, each_drive

        solids = read_solids(path)
        ledger.fact("validity", all(s.is_valid for s in solids), "every belt is valid", "a belt's solid is not valid")
        for own, drive, belts in each_drive(ledger, self.design, solids):
            check_belts(own, drive, belts)

    def _assembly(self, ledger: Ledger, path: Path) -> None:
        from beltcad.measure.step import read_solids
        from beltcad.verification.assembly import check_assembly

        check_assembly(ledger, self.design, read_solids(path))

    def _mesh(self, volumes: dict[str, float | None], ledger: Ledger, path: Path, pulley: PulleyResult) -> None:
        from beltcad.measure.mesh import read_mesh

        mesh, volume_mm3 = read_mesh(path), volumes.get(f"{pulley.file_stem}.step") or required(pulley.volume_mm3)
        sizes = (largest_diameter_mm(*rims_of(pulley)), pulley.hub_diameter_mm)
        ledger.fact("watertight", mesh.watertight, "the mesh is watertight", "the mesh has a hole")
        ledger.measure("mesh volume", volume_mm3, mesh.volume_mm3, "mm³", MESH_VOLUME_SHARE * volume_mm3)
        ledger.measure("mesh diameter", max(filter(None, sizes)), mesh.diameter_mm, "mm", MESH_SIZE_MM)
        if pulley.bed_side:
            ledger.measure("overhang beyond 45°", 0.0, mesh.overhangs_mm2[pulley.bed_side], "mm²", OVERHANG_MM2)

    def _contour(self, ledger: Ledger, path: Path, pulley: PulleyResult, index: int) -> None:
        from beltcad.verification.drawings import check_contour

        found = self.found.get(pulley.name)
        check_contour(ledger, pulley, index, path, found.sections[index] if found else [])

    def _sheet(self, ledger: Ledger, path: Path, pulley: PulleyResult) -> None:
        from beltcad.verification.drawings import check_sheet

        found = self.found.get(pulley.name)
        check_required(ledger, of_pulley(pulley), pulley.dimensions)
        check_sheet(ledger, pulley.dimensions, path, found.gauges if found else None)

    def _layout(self, ledger: Ledger, path: Path) -> None:
        from beltcad.verification.drawings import check_layout

        check_required(ledger, of_layout(self.design), self.design.dimensions)
        check_layout(ledger, self.design, path)

    def _document(self, ledger: Ledger, path: Path) -> None:
        # Nothing in it is measured, so it gets a line only if it is cut short.
        tail = head_and_tail(path)[1]
        rows = path.read_bytes().count(b"\n") if path.suffix == ".csv" else math.inf
        if not tail.rstrip().endswith(_ENDINGS[path.suffix]) or rows <= len(self.design.parts):
            raise Unreadable("it is damaged: it is cut short")
