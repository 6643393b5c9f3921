"""The wall behind the pulleys as a blank, folded into a base where feet stand on it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from beltcad.catalogue.rows import Bolt
from beltcad.core.findings import Code, Log, warning
from beltcad.core.text import say
from beltcad.core.values import Item
from beltcad.geometry.curves import Corner, Line, closed, cross, placed, polyline, rounded
from beltcad.geometry.movement import points_of
from beltcad.machine.around.clashes import named
from beltcad.machine.around.covers import joined_slots
from beltcad.machine.around.hood import support_mm
from beltcad.machine.around.mounts import Mount, Reach
from beltcad.machine.detail.wall import Wall
from beltcad.parts.blank import Blank, Cutout, Flap, Leg, bend_allowance_mm
from beltcad.parts.component import Component, Extruded, Feet, Pose
from beltcad.parts.fasteners import bolt_for, bolts

STEEL = "Steel S235JR"
STEEL_KG_M3 = 7850.0
_LEAST_RISER_MM = 0.05
_FOOT_PER_HOLE = 1.5  # a beltcad default: a foot's thickness, for the length of its bolts


class Stand(NamedTuple):
    """A motor or a pair of pillow blocks on the base."""

    mount: Mount
    feet: Feet
    bolt: Bolt

    @property
    def along(self) -> complex:
        return 1j * self.feet.down

    @property
    def level_mm(self) -> float:
        """The height of its soles, square to the base."""
        return (self.feet.at / self.along).imag - self.feet.centre_height_mm

    @property
    def reaches(self) -> list[Reach]:
        """The ends of its feet over the travel, at the height of its axis."""
        ends = (self.feet.at + way * self.along * self.feet.width_mm / 2 for way in (-1, 1))
        return [Reach(at, 0.0) for end in ends for at in self.mount.movement.places(end)]


def stands_of(mounts: Sequence[Mount], wall: Wall, log: Log) -> list[Stand]:
    """Those that one base can carry. The first that moves sets its direction."""
    stands: list[Stand] = []
    for mount in sorted(mounts, key=lambda each: not each.movement.moves):
        for component, feet in mount.standing:
            name, along = component.item.name, stands[0].along if stands else 1j * feet.down
            aside_mm = max(abs(cross(along, at - mount.at)) for at in mount.movement.places(mount.at))
            if aside_mm > 1e-6 or abs(1j * feet.down - along) > 1e-9:
                message = (
                    f"the base has no holes for the {name}, as it does not slide along the base: support it yourself"
                )
                log.add(warning(Code.PLATE_BASE, mount.name, message, mount.key))
                continue
            behind = tuple(each for each in feet.footprints_mm if each[1] <= wall.back_mm - wall.bend_radius_mm + 1e-6)
            holes_mm = tuple(z for z in feet.holes_z_mm if z < wall.back_mm - wall.bend_radius_mm - feet.hole_mm)
            if len(feet.footprints_mm) > 1:
                holes_mm = tuple(z for z in holes_mm if any(low < z < high for low, high in behind))
            else:  # a motor's toes may stand over the bend
                behind = tuple((low, min(high, wall.back_mm - wall.bend_radius_mm)) for low, high in feet.footprints_mm)
            if holes_mm != feet.holes_z_mm:
                wording = "the base starts at z = {start_mm}, so the {name} cannot all stand on it: support the rest"
                message = say(wording, start_mm=wall.back_mm - wall.bend_radius_mm, name=name)
                log.add(warning(Code.PLATE_BASE, mount.name, message, "plate"))
            if holes_mm:
                thread_mm = feet.bolt_mm or feet.hole_mm - (1.0 if feet.hole_mm < 14.5 else 2.5)
                bolt = bolt_for(mount.stations[0].catalogue, thread_mm)
                stand = Stand(mount, feet._replace(holes_z_mm=holes_mm, footprints_mm=behind), bolt)
                if below := next(_below(stand, mounts), None):
                    message = f"the base cannot carry the {name}, as the {below} would be in the way of its risers: "
                    log.add(warning(Code.PLATE_BASE, mount.name, message + "support it yourself", mount.key))
                else:
                    stands.append(stand)
    if stands and abs(stands[0].along.imag) > 1e-6:
        turn_deg = math.degrees(math.asin(min(1.0, abs(stands[0].along.imag))))
        log.note(say("The base is parallel to the slide, and so stands at {turn_deg:.0f} to X.", turn_deg=turn_deg))
    return stands


def _below(stand: Stand, mounts: Sequence[Mount]) -> Iterator[str]:
    """The motors, shafts and bearings that come between its soles and the base, anywhere in their travels."""
    ends_mm = [(reach.centre / stand.along).real for reach in stand.reaches]
    for mount in (each for each in mounts if each is not stand.mount):
        for component, piece in ((each, piece) for each in mount.components for piece in each.envelope):
            points = [at / stand.along for point in points_of(piece.outline) for at in mount.movement.places(point)]
            if (
                any(low < piece.ends_mm[1] and piece.ends_mm[0] < high for low, high in stand.feet.footprints_mm)
                and min(at.real for at in points) < max(ends_mm)
                and min(ends_mm) < max(at.real for at in points)
                and min(at.imag for at in points) < stand.level_mm
            ):
                yield named(component)


class Plated(NamedTuple):
    blank: Blank
    level_mm: float  # of the base's top, square to it


def wall_blank(
    wall: Wall,
    cutouts: Sequence[Cutout],
    reaches: Sequence[Reach],
    stands: Sequence[Stand],
    along: complex,
    margin_mm: float,
    fixing: Bolt,
) -> Plated:
    """A rectangle round the circles and the cutouts, with four holes of its own beyond them."""
    datum, thickness_mm, radius_mm = cutouts[0].at, wall.thickness_mm, wall.bend_radius_mm
    held = [*reaches, *(Reach(at, c.diameter_mm / 2) for c in cutouts for at in c.movement.places(c.at))]
    held += [reach for each in stands for reach in each.reaches]
    own = [Reach((centre - datum) / along, size_mm) for centre, size_mm in held]
    right, top, left, bottom = (math.ceil(support_mm(own, 1j**n) - 1e-9) for n in range(4))
    beyond_mm, half_mm = math.ceil(1.5 * fixing.thread_mm), fixing.clearance_mm / 2
    columns_mm, side_mm = (-left - beyond_mm, right + beyond_mm), math.ceil(half_mm + margin_mm)
    low, high = complex(columns_mm[0] - side_mm, -bottom - margin_mm), complex(columns_mm[1] + side_mm, top + margin_mm)
    blank = Blank("plate", "plate", (), wall.front_mm, thickness_mm, datum, tuple(cutouts))
    if not wall.is_plate:
        blank = blank._replace(name="guard's back", kind="back")

    def fixings(*rows_mm: float) -> tuple[Cutout, ...]:
        places = (datum + along * complex(x, y) for y in rows_mm for x in columns_mm)
        return tuple(Cutout("frame's bolt", at, fixing.clearance_mm) for at in places)

    if not stands:
        corners = [complex(high.real, low.imag), high, complex(low.real, high.imag), low]
        start = Corner(complex(0, low.imag))
        face = rounded([start, *(Corner(each, margin_mm / 2) for each in corners), start])
        face = placed((Line(face[-1].start, face[0].end), *face[1:-1]), along, datum)
        return Plated(
            blank._replace(face=face, cutouts=(*cutouts, *fixings(low.imag + side_mm, high.imag - side_mm))), 0.0
        )
    soles_mm = min(each.level_mm for each in stands) - (datum / along).imag
    level_mm = min(soles_mm, -bottom - thickness_mm - radius_mm)
    first, last = (complex(x, level_mm + radius_mm) for x in (low.real, high.real))
    tops = (Corner(each, margin_mm / 2) for each in (high, complex(low.real, high.imag)))
    face = placed((Line(first, last), *rounded([Corner(last), *tops, Corner(first)])), along, datum)
    start_mm = wall.back_mm - radius_mm
    length_mm = math.ceil(start_mm - min(end for each in stands for end, _ in each.feet.footprints_mm) + margin_mm)
    length_mm = max(length_mm, 4 * side_mm)

    def flat_mm(z_mm: float) -> float:
        """Returns where a z of the base lies on the flat blank."""
        return first.imag - bend_allowance_mm(radius_mm, thickness_mm) - (start_mm - z_mm)

    holes = fixings(flat_mm(start_mm - side_mm), flat_mm(start_mm - length_mm + side_mm))
    for stand in stands:
        feet, x_mm = stand.feet, ((stand.feet.at - datum) / along).real
        places = (complex(x_mm + way * feet.across_mm / 2, flat_mm(z)) for z in feet.holes_z_mm for way in (-1, 1))
        size = (stand.bolt.clearance_mm, stand.mount.movement, None, stand.mount.name)
        holes += tuple(
            joined_slots([Cutout(f"foot bolt of {stand.mount.name}", datum + along * at, *size) for at in places])
        )
    flap = Flap(Line(face[0].start, face[0].end), (Leg(length_mm, holes),))
    return Plated(blank._replace(face=face, flaps=(flap,), radius_mm=radius_mm), level_mm + (datum / along).imag)


def base_envelope(blank: Blank) -> Iterator[Extruded]:
    """Yields the base, if there is one, as seen along the shafts."""
    for fold in blank.folds():
        (start, end), thickness_mm = fold.flap.edge, blank.thickness_mm
        corners = (fold.folded(*each) for each in ((start, thickness_mm), (end, thickness_mm), (end, 0), (start, 0)))
        outline = closed(polyline([complex(x_mm, y_mm) for x_mm, y_mm, _ in corners]))
        yield Extruded(outline, (fold.start.imag - fold.leg.length_mm, blank.ends_mm[0]))


def standing_parts(stand: Stand, level_mm: float, thickness_mm: float) -> Iterator[Component]:
    """Its bolts, and the risers that bring it up to its axis. The solids of those have no holes."""
    feet, height_mm, thread_mm = stand.feet, stand.level_mm - level_mm, stand.bolt.thread_mm
    rows = len(feet.holes_z_mm) if len(feet.footprints_mm) > 1 else min(2, len(feet.holes_z_mm))
    if height_mm >= _LEAST_RISER_MM:
        yield _risers(stand, height_mm)
    grip_mm = _FOOT_PER_HOLE * feet.hole_mm + height_mm + thickness_mm
    yield bolts(2 * rows, f"foot bolts for {stand.mount.name}", thread_mm, grip_mm)


def _risers(stand: Stand, height_mm: float) -> Component:
    """One lies under each pillow block, and one under each side of a motor."""
    feet, hole_mm, name = stand.feet, stand.bolt.clearance_mm, f"risers for {stand.mount.name}"
    low_mm, high_mm = feet.footprints_mm[0]
    if len(feet.footprints_mm) > 1 or len(feet.holes_z_mm) == 1:
        bars = [(0.0, feet.width_mm, ends_mm) for ends_mm in feet.footprints_mm]
        length_mm, width_mm = feet.width_mm, high_mm - low_mm
        holes_mm = [(length_mm + way * feet.across_mm) / 2 for way in (-1, 1)]
    else:
        length_mm, width_mm = high_mm - low_mm, feet.width_mm - feet.across_mm
        bars = [(way * feet.across_mm / 2, width_mm, (low_mm, high_mm)) for way in (-1, 1)]
        holes_mm = [z_mm - low_mm for z_mm in feet.holes_z_mm]
    solids = {}
    for n, (x_mm, across_mm, ends_mm) in enumerate(bars, 1):
        corners = [
            complex(side * across_mm / 2, -drop * height_mm) for side, drop in ((-1, 1), (1, 1), (1, 0), (-1, 0))
        ]
        sole = stand.along * complex(x_mm, -feet.centre_height_mm)
        solids[f"riser {n} for {stand.mount.name}"] = Extruded(
            placed(closed(polyline(corners)), stand.along, sole), ends_mm
        )
    places = ", ".join(f"{each:.1f}".removesuffix(".0") for each in holes_mm)
    words = (
        f"Block {length_mm:.4g} x {width_mm:.4g} x {height_mm:.1f} mm high, with Ø{hole_mm:g} mm through its height, "
        f"on its centre line at {places} mm from one end" + (". Machine the heights together" if bars[1:] else "")
    )
    mass_kg = 1e-9 * STEEL_KG_M3 * height_mm * (length_mm * width_mm - len(holes_mm) * math.pi * hole_mm**2 / 4)
    envelope = tuple(Extruded(placed(each.outline, 1, feet.at), each.ends_mm) for each in solids.values())
    item = Item(len(bars), "riser", name, words, "make", STEEL, mass_kg)
    return Component(item, Pose(feet.at), envelope, solids, STEEL, STEEL_KG_M3, pulleys=(stand.mount.name,))
