"""The STEP and mesh files of a design."""

from collections.abc import Collection
from pathlib import Path

from beltcad.errors import BeltcadError
from beltcad.solids.assembly import Solids
from beltcad.solids.mesh import chord_mm, stl_bytes, three_mf_bytes
from beltcad.solids.pulley import casting_solid
from beltcad.solids.shapes import volume_mm3
from beltcad.solids.step import step_bytes


def check_volumes(solids: Solids) -> None:
    """Reading STEP turns reversed faces round silently, so only a look before the export can see them."""
    for part, member in zip(solids.drive.parts, solids.pulleys, strict=True):
        if not 0.98 < (share := volume_mm3(member.solid) / part.volume_mm3) < 1.02:
            raise BeltcadError(f"the solid of {part.name} came out with {share:.1%} of its volume, and is not written")


def write_pulleys(solids: Solids, folder: Path) -> None:
    for part, member in zip(solids.drive.parts, solids.pulleys, strict=True):
        (folder / f"{part.file_stem}.step").write_bytes(step_bytes([member]))
        if part.casting:
            name, number = f"{part.name}, casting", member.number and f"{member.number} casting"
            casting = member._replace(name=name, number=number, solid=casting_solid(part, part.casting))
            (folder / f"{part.file_stem}.casting.step").write_bytes(step_bytes([casting]))


def write_meshes(solids: Solids, folder: Path, formats: Collection[str]) -> None:
    for part, member in zip(solids.drive.parts, solids.pulleys, strict=True):
        stl = stl_bytes(member.solid, chord_mm(part.rims.outside_diameter_mm))
        if "stl" in formats:
            (folder / f"{part.file_stem}.stl").write_bytes(stl)
        if "3mf" in formats:
            (folder / f"{part.file_stem}.3mf").write_bytes(three_mf_bytes(stl, part.name, part.bed_side))


def write_belts(solids: Solids, folder: Path) -> None:
    (folder / "belt.step").write_bytes(step_bytes(solids.belts, solids.drive.design.belt.designation or "belts"))


def write_assembly(solids: Solids, folder: Path) -> None:
    (folder / "assembly.step").write_bytes(step_bytes(solids.placed, solids.drive.design.name))
