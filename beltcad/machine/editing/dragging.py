"""What it means for a spec that a pulley, a take-up or a clamp is dragged to a point."""

import cmath
import math
from bisect import bisect_left
from contextlib import suppress
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct
from msgspec.structs import replace

from beltcad.belts.registry import find_section
from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code, Log, Value
from beltcad.core.values import xy
from beltcad.geometry.curves import Arc, Segment, unit
from beltcad.geometry.path import BeltPath, Circle, NoTangent
from beltcad.geometry.route import ORDERS
from beltcad.inputs.edits import edited
from beltcad.inputs.types import MAX_LENGTH_MM, Point, Spec
from beltcad.machine.assess import sketch, trace
from beltcad.machine.editing.places import centres_of, clamps_at, likely_sense, places_of, route_at
from beltcad.machine.layout.pair import STOCK_WITHIN, length_cure
from beltcad.machine.layout.take_up import track_of
from beltcad.machine.model import Assessment
from beltcad.machine.resolve.candidate import loaded_drive

Edits = dict[str, Value]
ANY_BELT: Edits = {"belt.length_mm": None, "belt.teeth": None}
CENTRES = "layout.target_centre_distance_mm"
_MARKS_EACH_SIDE = 12
_MARKS_WITHIN = 0.3  # of the belt's length
_STICKY = 3  # a pulley leaves its axis or its track only so many snapping distances away


Handle = Literal[
    "pulley", "travel-start", "travel-end", "pivot", "start", "end", "obstacle", "corner", "new-circle", "new-box"
]


class Drag(Struct, frozen=True):
    index: Annotated[int, Meta(ge=0)]
    to: Point
    handle: Handle = "pulley"
    snap_mm: Annotated[float, Meta(ge=0, le=MAX_LENGTH_MM)] = 0.0  # 0 turns snapping off
    grid_mm: Annotated[float, Meta(ge=0.0001, le=1000)] = 0.0001
    locked: bool = False  # the belt stays
    dropped: bool = False  # it then settles on a stock belt, even if none is within snap_mm
    exact: bool = False  # it goes to that very point, whatever belt fits there
    corner: Annotated[int, Meta(ge=0)] = 0  # of an obstacle, where `index` is that of the obstacle
    start: Point | None = None  # of one that is being drawn


class Mover:
    """The length of the belt as one pulley moves, and the others stay."""

    def __init__(self, assessed: Assessment, index: int) -> None:
        if index >= len(assessed.wheels):
            raise refused(Code.USAGE, "index", f"there is no pulley {index + 1}")
        self.section, self.index = assessed.section, index
        self.centres = centres_of(assessed)
        route = route_at(assessed, self.centres)
        self.circles: list[Circle] = [wheel.circle for wheel in route.wheels] if route else []
        self.sense = likely_sense(assessed, self.centres)
        # The path is longer than its belt by what the spec adds to the centres.
        self.allowance_mm = assessed.spec.layout.centre_allowance_mm if len(self.centres) == 2 else 0.0

    def path(self, at: complex) -> BeltPath | None:
        circles = [each._replace(centre=at) if i == self.index else each for i, each in enumerate(self.circles)]
        with suppress(NoTangent):
            return BeltPath(circles, self.sense) if circles else None
        return None

    def tightening(self, path: BeltPath) -> complex:
        """The way in which the belt grows fastest, and by how much."""
        return path.headings[self.index - 1] - path.headings[self.index]

    def place_for(self, length_mm: float, at: complex, along: complex = 0j) -> complex | None:
        """The place near `at` that gives that length, found by Newton's steps across the belt, or `along` a way."""
        for _ in range(12):
            if (path := self.path(at)) is None or path.laps != 1:
                return None
            slope = self.tightening(path)
            if abs(slope := (slope / along).real * along if along else slope) < 0.05:
                return None
            if abs(path.length - length_mm) < 1e-6:
                return at + unit(slope) * self.allowance_mm
            at -= (path.length - length_mm) * slope / abs(slope) ** 2
        return None

    def stock_near(self, length_mm: float, each_side: int) -> list[float]:
        stock = self.section.stock_lengths_mm()
        middle = bisect_left(stock, length_mm)
        return stock[max(0, middle - each_side) : middle + each_side]

    def stock_places(self, length_mm: float, each_side: int, within: float, at: complex) -> list[tuple[float, complex]]:
        """The stock belts that differ from that length by at most the share `within`, each with its place."""
        near = (each for each in self.stock_near(length_mm, each_side) if abs(each / length_mm - 1) <= within)
        return [(each, place) for each in near if (place := self.place_for(each, at)) is not None]

    def snapped(self, at: complex, drag: Drag) -> tuple[float, complex] | None:
        """The nearest stock belt and its place, if it is near enough."""
        if not drag.snap_mm or (path := self.path(at)) is None:
            return None
        places = self.stock_places(path.length, 1, STOCK_WITHIN, at)
        best = min(places, key=lambda option: abs(option[1] - at), default=None)
        return best if best and (drag.dropped or abs(best[1] - at) <= drag.snap_mm) else None


def is_free_pair(assessed: Assessment) -> bool:
    return not assessed.spec.belt.ends and assessed.spec.pulley[1].at_mm is None


def controls_of(assessed: Assessment | None) -> dict[str, Any]:
    """What decides how a drag works: the take-up, and whether there is a loop to fit."""
    if assessed is None:
        return {"take_up": None, "is_open": False, "is_geared": False}
    moving, belt = next(((i, w.spec) for i, w in enumerate(assessed.wheels) if w.spec.moves), None), assessed.spec.belt
    return {
        "take_up": moving and {"index": moving[0], "kind": "pivot" if moving[1].pivot_mm else "slide"},
        "is_open": belt.ends is not None,
        "is_geared": assessed.is_geared,
    }


def dragged(assessed: Assessment, drag: Drag) -> Edits:
    """The edits that a drag makes, by the paths of one belt's own keys."""
    mover, to = Mover(assessed, drag.index), on_grid(complex(*drag.to), drag.grid_mm)
    where, moving = assessed.wheels[drag.index].where, [wheel.spec.moves for wheel in assessed.wheels]
    if drag.handle in ("start", "end"):
        ends, clamps = assessed.spec.belt.ends, clamps_at(assessed)
        if ends and ends.near_mm:  # the other clamp comes along
            to += sum(clamps.values()) / 2 - clamps[drag.handle]
        key = ends.key_of(drag.handle) if ends else f"{drag.handle}_mm"
        return {f"belt.ends.{key}": point(_aligned(to, _tangents(mover), drag))}
    if drag.handle != "pulley":
        return _track_changed(assessed, drag, to) | _kept_or_open(assessed, drag) if moving[drag.index] else {}
    if moving[drag.index]:
        return _take_up_moved(assessed, mover, drag, to)
    to = _aligned(to, [centre for i, centre in enumerate(mover.centres) if i != drag.index], drag)
    if assessed.spec.belt.ends:
        return {f"{where}at_mm": point(to)}
    if any(moving):
        return {f"{where}at_mm": point(to)} | _kept_or_open(assessed, drag)
    return _fixed_moved(assessed, mover, drag, to)


def keeping_belt(edits: Edits, locked: bool) -> Edits:
    """With the belt locked, the edits without those that would let its length go."""
    return {path: value for path, value in edits.items() if not (locked and path in (*ANY_BELT, CENTRES))}


def point(at: complex) -> list[float]:
    return [round(each, 4) + 0.0 for each in xy(at)]


def on_grid(at: complex, grid_mm: float) -> complex:
    return complex(*(round(each / grid_mm) * grid_mm for each in xy(at)))


def _tangents(mover: Mover) -> list[complex]:
    return [each.centre + side * each.radius * (1 + 1j) for each in mover.circles for side in (-1, 1)]


def _aligned(at: complex, others: list[complex], drag: Drag) -> complex:
    """Puts a point level with another, or right above it, where it nearly is."""

    def nearest(value: float, options: list[float]) -> float:
        best = min(options, key=lambda option: abs(option - value), default=value)
        return best if abs(best - value) <= drag.snap_mm / 2 else value

    return complex(nearest(at.real, [each.real for each in others]), nearest(at.imag, [each.imag for each in others]))


def _kept_or_open(assessed: Assessment, drag: Drag) -> Edits:
    """A take-up follows a locked belt. An unlocked one is chosen anew to suit its travel."""
    if assessed.spec.belt.ends:
        return {}
    if drag.locked and assessed.layout:
        return length_cure(assessed.layout.belt_mm)
    return {} if drag.locked else ANY_BELT


def _fixed_moved(assessed: Assessment, mover: Mover, drag: Drag, to: complex) -> Edits:
    """Without a take-up, place and belt decide each other."""
    first, grip = mover.centres[0], assessed.section.grip
    on_axis = abs(to.imag - first.imag) <= _STICKY * drag.snap_mm and to.real > first.real
    stays_free = is_free_pair(assessed) and drag.index == 1 and on_axis
    if is_free_pair(assessed) and assessed.is_geared:  # it stays level, so that its belt still places it
        if drag.index == 0:
            return {"pulley[1].at_mm": point(to)}
        stays_free = to.real > first.real
    to = complex(to.real, first.imag) if stays_free else to
    length_mm, path = None, mover.path(to)
    if drag.locked:
        length_mm = assessed.layout.belt_mm if assessed.layout else assessed.section.given_length_mm
    elif snapped := mover.snapped(to, drag):
        length_mm = snapped[0]
    elif path and not drag.exact and (stays_free or not grip.slips):
        length_mm = round(round(path.length / grip.length_step_mm) * grip.length_step_mm, 9)
    place = mover.place_for(length_mm, to) if length_mm else None
    edits: Edits = {"belt.length_mm": length_mm if drag.locked or place is not None else None, "belt.teeth": None}
    edits[CENTRES] = None
    if stays_free and place is not None:
        return edits
    if is_free_pair(assessed):
        edits["pulley[2].at_mm"] = point(mover.centres[1])
    return edits | {f"pulley[{drag.index + 1}].at_mm": point(to if place is None else place)}


def _foot(track: Segment, at: complex) -> complex:
    return min((track.at(n / 200) for n in range(201)), key=lambda each: abs(each - at))


def _take_up_moved(assessed: Assessment, mover: Mover, drag: Drag, to: complex) -> Edits:
    """Along its track it takes another belt. Away from it, or with the belt locked, the track goes with it."""
    wheel = assessed.wheels[drag.index]
    stays = drag.locked or drag.exact or assessed.spec.belt.ends  # an open belt is cut to suit the track
    foot = mover.centres[drag.index] if stays else _foot(track_of(wheel, Log()), to)
    shift = on_grid(to - foot, drag.grid_mm)
    if stays or abs(shift) > _STICKY * drag.snap_mm + drag.grid_mm:
        edits: Edits = {path: point(at + shift) for path, at in places_of(wheel)}
        return edits | _kept_or_open(assessed, drag)
    if (path := mover.path(foot)) is None:
        return {}
    take_up, step_mm = assessed.layout.take_up if assessed.layout else None, assessed.section.grip.length_step_mm
    low_mm, high_mm = take_up.positions.length_range_mm if take_up and take_up.positions else (0, math.inf)
    stock = [each for each in mover.stock_near(path.length, 1) if low_mm <= each <= high_mm] if drag.snap_mm else []
    best_mm = min(stock, key=lambda each: abs(each - path.length), default=None)
    if best_mm and (drag.dropped or abs(best_mm - path.length) <= drag.snap_mm * abs(mover.tightening(path))):
        return length_cure(best_mm)
    return length_cure(round(round(path.length / step_mm) * step_mm, 9))


def _track_changed(assessed: Assessment, drag: Drag, to: complex) -> Edits:
    wheel = assessed.wheels[drag.index]
    track, swing = track_of(wheel, Log()), wheel.spec.swing_deg
    if not (isinstance(track, Arc) and swing):
        key, other = ("slide_to_mm", track.start) if drag.handle == "travel-end" else ("at_mm", track.end)
        to = _aligned(to, [other], drag)
        return {wheel.where + key: point(to)} if to != other else {}
    if drag.handle == "pivot":
        return {f"{wheel.where}pivot_mm": point(to)} if point(to) != point(complex(*(wheel.spec.at_mm or ()))) else {}
    end, angles = int(drag.handle == "travel-end"), list(swing)
    arm = (track.start, track.end)[end] - track.centre
    angles[end] += round(math.degrees(cmath.phase((to - track.centre) / arm)))
    return {f"{wheel.where}swing_deg": angles} if 0 < abs(angles[1] - angles[0]) <= 360 else {}


def sketch_after(assessed: Assessment, edits: Edits, amount: float | None = None) -> Assessment:
    """With an `amount` of belt from an earlier sketch, it is only traced."""
    spec, section = edited(assessed.spec, edits), assessed.section
    if spec.belt != assessed.spec.belt:
        section = find_section(section.catalogue, section.spec_name, replace(spec.belt, flat_type=section.flat_type))

    def moved_as(spec: Spec) -> Assessment:
        drive = loaded_drive(spec, section, assessed.drive.loads, [wheel.diameter_mm for wheel in assessed.wheels])
        return trace(drive, amount) if amount else sketch(drive)

    if assessed.layout and assessed.layout.take_up and spec.layout.path_order is None:
        # The way round that works now spares a walk along the whole travel.
        way = edited(spec, {"layout.path_order": ORDERS[assessed.layout.path.sense]})
        if (moved := moved_as(way)).layout:
            return moved
    return moved_as(spec)


def stock_marks(assessed: Assessment, index: int) -> list[dict[str, Any]]:
    """Where the other stock belts would put a pulley."""
    layout, mover = assessed.layout, Mover(assessed, index)
    if layout is None or layout.path.ends or not assessed.rating:
        return []
    if layout.take_up:
        index = layout.mover
        places = [(length_mm, path.circles[index].centre) for length_mm, path in layout.take_up.others]
    else:
        places = mover.stock_places(layout.belt_mm, _MARKS_EACH_SIDE, _MARKS_WITHIN, mover.centres[index])
    marks = []
    for length_mm, at in places:
        clear = (
            abs(at - centre) > (assessed.wheels[index].outside_diameter_mm + wheel.outside_diameter_mm) / 2
            for i, (centre, wheel) in enumerate(zip(mover.centres, assessed.wheels, strict=True))
            if i != index
        )
        with suppress(InputError):  # more teeth than can be modelled
            if all(clear):
                name = assessed.section.belts(length_mm, assessed.rating.amount).orders[0][1]
                marks.append({"at": xy(at), "name": name, "index": index})
    return marks
