"""The plate and the guard of a machine as components, with their fasteners."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from beltcad.catalogue.rows import Material
from beltcad.catalogue.tables import Catalogue
from beltcad.core.errors import wrong
from beltcad.core.findings import Code, Finding, Log, failure, warning
from beltcad.core.result import required
from beltcad.core.sheet_metal import GuardResult, Passage
from beltcad.core.text import say
from beltcad.core.values import Item
from beltcad.geometry.curves import backwards, unit
from beltcad.geometry.movement import gap_mm, grown
from beltcad.inputs.types import Guard, Plate, Spec
from beltcad.machine.around.covers import crowding, cutouts_of, pivot_bolt
from beltcad.machine.around.guard import Guarding, guard_round
from beltcad.machine.around.hood import flange_corners, screw_places, support_mm
from beltcad.machine.around.mounts import Mount, Reach, mounts_of, moving_reaches, shoulder_findings
from beltcad.machine.around.plate import STEEL, STEEL_KG_M3, base_envelope, standing_parts, stands_of, wall_blank
from beltcad.machine.around.stations import Station
from beltcad.machine.backdrop import outline_of
from beltcad.machine.detail.wall import Wall
from beltcad.parts.blank import Blank, Cutout, SheetMetal
from beltcad.parts.component import Component, Extruded, Leader, Pose
from beltcad.parts.fasteners import bolt_for, bolts, screws
from beltcad.parts.process import find_material

_SHEET_STEEL = "Steel DC01"
_WASHER_MM = 1.0


class Enclosure(NamedTuple):
    components: tuple[Component, ...] = ()
    passages: tuple[Passage, ...] = ()
    guard: GuardResult | None = None


def enclose(spec: Spec, stations: Sequence[Station], around: Sequence[Component], wall: Wall, log: Log) -> Enclosure:
    """`around` are the motors, shafts and bearings."""
    _refuse_namesakes(spec, stations)
    catalogue, mounts = stations[0].catalogue, mounts_of(stations, around)
    held, moving = [each for each in mounts if not each.rides], list(moving_reaches(stations, mounts))
    stands = stands_of(held, wall, log) if spec.plate else []
    along = stands[0].along if stands else _direction(mounts, moving)
    guarding = guard_round(spec.guard, mounts, moving, wall, along, log) if spec.guard else None
    cutouts = [cutout for mount in held for cutout in cutouts_of(mount)]
    if guarding:
        cutouts += _guard_holes(guarding, wall)
        moving = [Reach(at, 0.0) for at in flange_corners(guarding.hood)]
    log.add(*(finding for mount in mounts for finding in shoulder_findings(mount, wall)))
    log.add(*crowding(held, guarding.covers if guarding else ()))
    log.add(*_bearing_findings(spec, held, wall, guarding))
    fixing = bolt_for(catalogue, max([wall.screw_mm + 2, *(each.bolt.thread_mm for each in stands)]))
    margin_mm = (spec.plate and spec.plate.margin_mm) or 2 * fixing.thread_mm
    plated = wall_blank(wall, cutouts, moving, stands, along, margin_mm, fixing)
    components: list[Component] = []
    if spec.plate:
        components.append(_plate(catalogue, spec.plate, plated.blank))
        components += [part for each in stands for part in standing_parts(each, plated.level_mm, wall.thickness_mm)]
    if guarding:
        components += _guard(required(spec.guard), guarding, None if spec.plate else plated.blank, wall)
    covered = {each.mount.name for each in guarding.covers} if guarding else set()
    components += [part for each in held for part in _mounting_parts(each, wall, each.name in covered)]
    log.add(*_obstacle_findings(spec, components))
    log.note(*_loose_hubs(stations))
    passages = tuple(each.passage for each in held)
    return Enclosure(tuple(components), passages, guarding.result if guarding else None)


def _refuse_namesakes(spec: Spec, stations: Sequence[Station]) -> None:
    names = {f"{each.where}name": each.part.name for each in stations}
    names |= {f"shaft[{n}].name": each.name or "" for n, each in enumerate(spec.shaft, 1)}
    for key, name in names.items():
        if (table := name.casefold()) in ("plate", "guard") and getattr(spec, table):
            raise wrong(key, f"{name!r} would clash with the files of [{table}]: choose another name")


def _direction(mounts: Sequence[Mount], moving: Sequence[Reach]) -> complex:
    """X, unless a line between two axes gives a rectangle that is smaller by a tenth."""

    def area_mm2(along: complex) -> float:
        right, top, left, bottom = (support_mm(moving, along * 1j**n) for n in range(4))
        return (right + left) * (top + bottom) * (1.0 if along == 1 else 1.1)

    lines = (each.at - mounts[0].at for each in mounts[1:])
    return min([1 + 0j, *(unit(line) for line in lines if abs(line) > 1e-6)], key=area_mm2)


def _guard_holes(guarding: Guarding, wall: Wall) -> Iterator[Cutout]:
    screw = guarding.screw
    size_mm, thread_mm = (screw.tap_drill_mm, screw.thread_mm) if wall.takes_threads else (screw.clearance_mm, None)
    yield from (Cutout("guard's screw", at, size_mm, thread_mm=thread_mm) for at in screw_places(guarding.hood))
    for cover in guarding.covers:
        yield from (Cutout("cover's screw", at, size_mm, thread_mm=thread_mm) for at in cover.screws)


def _bearing_findings(spec: Spec, mounts: Sequence[Mount], wall: Wall, guarding: Guarding | None) -> Iterator[Finding]:
    """A bearing must stand behind the wall, or else in front of the guard."""
    front_mm = (
        max(each.z_mm for each in (guarding.hood, *(c.blank for c in guarding.front_covers)))
        if guarding
        else wall.front_mm
    )
    for mount in mounts:
        bearings = [piece for each in mount.components if each.item.kind == "bearing" for piece in each.envelope]
        if any(piece.ends_mm[1] > wall.back_mm + 1e-6 and piece.ends_mm[0] < front_mm - 1e-6 for piece in bearings):
            shaft = next(each.item.name for each in mount.components if each.item.kind == "shaft")
            n = next((n for n, each in enumerate(spec.shaft, 1) if each.name in (shaft, mount.name)), 1)
            wording = "a bearing stands in the {what}, from z = {range_mm}: move it, or leave {key} out"
            what = "guard" if guarding else "plate"
            message = say(wording, what=what, range_mm=(wall.back_mm, front_mm), key="bearings_mm")
            yield failure(Code.WALL_ROOM, shaft, message, {f"shaft[{n}].bearings_mm": None})


def _obstacle_findings(spec: Spec, components: Sequence[Component]) -> Iterator[Finding]:
    """The shop can cut round an obstacle, so this only warns."""
    for n, obstacle in enumerate(spec.obstacle, 1):
        low_mm, high_mm = sorted(obstacle.z_range_mm or (-math.inf, math.inf))
        outline = outline_of(obstacle)
        for each in (each for each in components if each.piece):
            level = (piece for piece in each.envelope if low_mm < piece.ends_mm[1] and piece.ends_mm[0] < high_mm)
            if any(gap_mm(piece.outline, outline) == 0 for piece in level):
                message = (
                    f"the {each.item.name} runs into {obstacle.name}: cut it away there, and keep any opening small"
                )
                yield warning(Code.WALL_OBSTACLE, each.item.name, message, f"obstacle[{n}].z_range_mm")


def _loose_hubs(stations: Sequence[Station]) -> Iterator[str]:
    for each in stations:
        if each.pulley.motor and each.part.hub.bore.facts.keyway_width_mm and not each.pulley.set_screws:
            yield f"{each.part.name} stands off its motor's shoulder: give it set_screws or a bush."


def _material(catalogue: Catalogue, plate: Plate, is_folded: bool) -> tuple[str, float]:
    row = find_material(catalogue, plate.material) if plate.material else None
    if plate.material is None or plate.material.casefold() in ("steel", "s235", "s235jr"):
        return STEEL, STEEL_KG_M3
    if row is None or (row.made_by == "casting" and is_folded):
        names = ", ".join(each.material for each in catalogue.rows(Material) if each.made_by != "casting")
        raise wrong(
            "plate.material", f"{plate.material!r} is {'not for folding' if row else 'unknown'}: use one of {names}"
        )
    # The pulleys' alloy cracks at this radius in its hard temper.
    return "Aluminium 5754-H111" if row.material == "aluminium" and is_folded else row.title, row.density_kg_m3


def _plate(catalogue: Catalogue, plate: Plate, blank: Blank) -> Component:
    material, density_kg_m3 = _material(catalogue, plate, bool(blank.flaps))
    piece = SheetMetal("plate", (blank,))
    words = f"Mounting plate, {blank.thickness_mm:g} mm thick" + (", folded into a base" if blank.flaps else "")
    mass_kg = piece.mass_kg(density_kg_m3)
    item = Item(1, "plate", "plate", words, "make", material, mass_kg, plate.drawing_number, plate.revision)
    envelope, edge = (blank.slab, *base_envelope(blank)), blank.face[1 if blank.flaps else 2]
    leader = Leader(edge.at(0.85), 0.0, -1j * edge.tangent(0))
    return Component(item, Pose(), envelope, {"plate": piece}, material, density_kg_m3, leader=leader)


def _guard(guard: Guard, guarding: Guarding, back: Blank | None, wall: Wall) -> Iterator[Component]:
    hood, covers, thread_mm = guarding.hood, (*guarding.covers, *guarding.front_covers), guarding.screw.thread_mm
    piece = SheetMetal("guard", (hood, *([back] if back else []), *(each.blank for each in covers)), guarding.result)
    count = len(piece.blanks)
    words = f"Belt guard of {hood.thickness_mm:g} mm sheet" + (f", in {count} pieces" if count > 1 else "")
    mass_kg = piece.mass_kg(STEEL_KG_M3)
    item = Item(1, "guard", "guard", words, "make", _SHEET_STEEL, mass_kg, guard.drawing_number, guard.revision)
    inside, outside = (grown([edge.start for edge in hood.face], n * hood.thickness_mm) for n in (1, 2))
    envelope = (Extruded(outside, (wall.front_mm, hood.z_mm), (backwards(inside),)), *([back.slab] if back else []))
    yield Component(item, Pose(), envelope, {"guard": piece}, _SHEET_STEEL, STEEL_KG_M3)
    count, grip_mm = (
        len(screw_places(hood)) + sum(len(each.screws) for each in covers),
        wall.sheet_mm + wall.thickness_mm,
    )
    outer = sum(len(each.screws) for each in guarding.front_covers)
    if wall.takes_threads:
        yield screws(count - outer, "screws for the guard", thread_mm, grip_mm + _WASHER_MM + 1)
    else:
        yield bolts(count - outer, "bolts for the guard", thread_mm, grip_mm)
    if raised := sum(max(1, len(each.screws)) for each in covers if each.is_raised):
        words = f"Washer M{thread_mm:g}, {wall.sheet_mm:g} mm thick, under a cover that slides over another"
        yield Component(Item(raised, "washer", "washers for the covers", words, "buy"))
    if outer:
        yield bolts(outer, "bolts for the front covers", thread_mm, 2 * wall.sheet_mm)


def _mounting_parts(mount: Mount, wall: Wall, is_covered: bool) -> Iterator[Component]:
    """What holds a motor's face, an axle or a pivot to the wall."""
    grip_mm = wall.thickness_mm + wall.sheet_mm * is_covered
    if spigot := mount.spigot:
        reach_mm = grip_mm + _WASHER_MM / 2 + 1.3 * spigot.screw_mm
        yield screws(len(spigot.holes), f"screws for the motor of {mount.name}", spigot.screw_mm, reach_mm)
    if mount.kind == "axle":
        station, size_mm = mount.stations[0], mount.shaft_mm
        low_mm, high_mm = (station.origin_mm + end for end in (station.part.hub.low_mm, station.part.hub.high_mm))
        words = f"Bolt or pin Ø{size_mm:g} with nut, for a grip of {math.ceil(high_mm - wall.back_mm)} mm"
        yield Component(Item(1, "axle", f"axle for {mount.name}", words, "buy"))
        words = f"Spacer, bore {size_mm:g} mm, {low_mm - wall.back_mm - grip_mm:.4g} mm long, to bear on the inner ring"
        yield Component(Item(1, "spacer", f"spacer for {mount.name}", words, "make", STEEL))
    if mount.movement.pivot is not None:
        yield bolts(1, f"pivot for the arm of {mount.name}", pivot_bolt(mount).thread_mm, 2 * wall.thickness_mm)
