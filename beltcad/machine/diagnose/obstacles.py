"""How near the belt and the pulleys come to each obstacle, over the whole of their travel."""

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely

from beltcad.core.findings import Code, failure, passed
from beltcad.core.text import say
from beltcad.core.values import XY, Clearance, xy
from beltcad.geometry.curves import Arc, Line, Segment, unit
from beltcad.geometry.drawn import corners
from beltcad.geometry.path import BeltPath, NoTangent
from beltcad.inputs.types import MAX_OBSTACLES, Obstacle
from beltcad.machine.evaluate.axis import carriage_room_mm
from beltcad.machine.layout.belt import BeltLayout
from beltcad.machine.layout.travel import FLAP_PER_SPAN
from beltcad.machine.model import Assessment, Nearness, State
from beltcad.machine.wheel_part import Disc

CLEARANCE_MM = 5.0  # a beltcad default
_CHORD_MM = 0.005
_PLACES = 8  # along a slide; a swing has one for each two degrees


class _Swept(NamedTuple):
    """All that something covers as it travels: `shape`, and `reach_mm` beyond that."""

    name: str
    words: str
    wheels: tuple[int, ...]  # those whose places decide where it is
    shape: shapely.Geometry
    reach_mm: float
    ends_mm: XY  # along Z
    flap_mm: float = 0.0


def near_obstacles(belt: Assessment) -> list[Nearness]:
    """One for each obstacle. The belt must be laid out and rated."""
    cone = next((each.part for each in belt.parts if each.part and belt.drive.is_stepped), None)
    planes_mm = [each.z_mm for each in cone.rims.placed] if cone else []
    swept = [
        each
        for n, (state, *_) in enumerate(belt.by_gear)
        for each in _swept(belt, state, planes_mm[n] if n < len(planes_mm) else 0.0)
    ]
    return [_nearness(each, f"obstacle[{n}].", swept, belt) for n, each in enumerate(belt.spec.obstacle, 1)]


@lru_cache(maxsize=MAX_OBSTACLES)
def _core(obstacle: Obstacle) -> shapely.Geometry:
    """Its outline, or the centre of a round one."""
    return shapely.Point(obstacle.at_mm) if obstacle.at_mm else shapely.make_valid(shapely.Polygon(obstacle.outline_mm))


def _nearness(obstacle: Obstacle, where: str, swept: Sequence[_Swept], belt: Assessment) -> Nearness:
    core = _core(obstacle)
    low_mm, high_mm = sorted(end - (belt.plane_mm or 0.0) for end in obstacle.z_range_mm or (-math.inf, math.inf))
    gaps = []
    for each, apart_mm in zip(swept, shapely.distance(core, [each.shape for each in swept]), strict=True):
        across_mm = max(0.0, float(apart_mm) - each.reach_mm - (obstacle.diameter_mm or 0.0) / 2)
        along_mm = max(0.0, low_mm - each.ends_mm[1], each.ends_mm[0] - high_mm)
        gap_mm, needed_mm = math.hypot(across_mm, along_mm), obstacle.clearance_mm
        if needed_mm is None:  # a span flaps in its own plane
            needed_mm = CLEARANCE_MM + (each.flap_mm if along_mm < CLEARANCE_MM else 0.0)
        gaps.append((round(gap_mm, 6), needed_mm, each))
    least_mm, _, nearest = min(gaps, key=lambda each: each[0])
    gap_mm, needed_mm, worst = min(gaps, key=lambda each: (each[0] > 0, each[0] - each[1]))
    name, moves = obstacle.name or "", " in its travel" if _tracks(belt, belt.layout) else ""
    message = f"{worst.words} runs into it{moves}"
    if gap_mm:
        wording = "{words} comes within {gap_mm:.1f} of it{moves}, and {needed_mm:.1f} are needed"
        message = say(wording, words=worst.words, gap_mm=gap_mm, moves=moves, needed_mm=needed_mm)
    finding = passed(Code.OBSTACLE, name, message)
    if not gap_mm or gap_mm < needed_mm:
        key = where + ("at_mm" if obstacle.at_mm else "outline_mm")
        finding = failure(Code.OBSTACLE, name, message, key).advising("move the obstacle or the pulleys")
    start, end = (complex(x, y) for x, y in shapely.get_coordinates(shapely.shortest_line(core, nearest.shape)))
    way = unit(end - start) if end != start else 0j
    gap = (start + way * (obstacle.diameter_mm or 0.0) / 2, end - way * nearest.reach_mm)
    return Nearness(Clearance(name, nearest.name, least_mm, gap_mm - needed_mm), finding, worst.wheels, gap)


def _tracks(belt: Assessment, layout: BeltLayout | None) -> list[tuple[int, Segment, XY]]:
    """Each pulley that may move, its track, and the part of that which the belt needs."""
    if layout and layout.take_up:
        return [(layout.mover, layout.take_up.track, layout.take_up.used)]
    if not layout or layout.is_fixed or not (layout.travel and (range_mm := layout.travel.centre_range_mm)):
        return []
    # Either of a free pair may be moved to tension the belt, unless an earlier belt or a plate's slots settle it.
    movers = (1,) if belt.drive.feed else (0,) if belt.spec.plate else (0, 1)
    first, second = (circle.centre for circle in layout.path.circles)
    return [
        (i, Line(*(fixed + unit(moved - fixed) * centres_mm for centres_mm in range_mm)), (0.0, 1.0))
        for i, moved, fixed in ((0, first, second), (1, second, first))
        if i in movers
    ]


def _swept(belt: Assessment, state: State, z_mm: float) -> Iterator[_Swept]:
    if not (layout := state.layout) or not state.rating:
        return
    half_mm, tracks = belt.section.width_mm(state.rating.amount) / 2, _tracks(belt, layout)
    for i, (wheel, circle) in enumerate(zip(layout.wheels, layout.path.circles, strict=True)):
        places = next((corners((track,), _CHORD_MM) for index, track, _ in tracks if index == i), [circle.centre])
        if wheel.spec.on_carriage and layout.reeving and belt.parts:
            ahead_mm, behind_mm = carriage_room_mm(layout, belt.parts)
            places = [circle.centre + layout.reeving.heading * by_mm for by_mm in (ahead_mm, -behind_mm)]
        shape = shapely.LineString(list(map(xy, places))) if places[1:] else shapely.Point(xy(places[0]))
        discs = belt.parts[i].discs if belt.parts else []
        for disc in discs or [Disc(wheel.outside_diameter_mm / 2, z_mm - half_mm, z_mm + half_mm, "rims")]:
            yield _Swept(wheel.name, wheel.name, (i,), shape, disc.radius_mm, (disc.low_mm, disc.high_mm))
    for paths in [_paths(layout.path, *track) for track in tracks] or [[layout.path]]:
        yield from _of_belt(belt, layout, paths, (z_mm - half_mm, z_mm + half_mm))


def _paths(path: BeltPath, index: int, track: Segment, used: XY) -> list[BeltPath]:
    steps = max(_PLACES, math.ceil(math.degrees(abs(track.sweep)) / 2)) if isinstance(track, Arc) else _PLACES
    paths = []
    for n in range(steps + 1):
        circles = list(path.circles)
        circles[index] = circles[index]._replace(centre=track.at(used[0] + (used[1] - used[0]) * n / steps))
        with suppress(NoTangent):  # the layout has failed for that
            paths.append(BeltPath(circles, path.sense, path.ends))
    return paths or [path]


def _of_belt(belt: Assessment, layout: BeltLayout, paths: Sequence[BeltPath], ends_mm: XY) -> Iterator[_Swept]:
    """Between two places, each span and each wrap sweeps no more than the hull of both."""
    back_mm, inner_mm = belt.section.thickness() or (0.0, 0.0)
    names, count = [*(wheel.name for wheel in layout.wheels), "the clamp"], len(layout.wheels)
    for i, span in enumerate(layout.path.spans):
        wheels, places = (i, (i + 1) % layout.path.contacts), []
        for path in paths:
            out = -1j * path.sense * path.headings[i]
            places.append([xy(end + out * offset_mm) for end in path.spans[i] for offset_mm in (back_mm, -inner_mm)])
        steps = [a + b for a, b in pairwise(places) if a != b] or places[:1]
        hulls = shapely.convex_hull(shapely.linestrings(steps))
        words = f"the belt from {names[wheels[0]]} to {names[wheels[1]]}"
        own, flap_mm = tuple(n for n in wheels if n < count), FLAP_PER_SPAN * span.length
        yield _Swept("belt", words, own, shapely.GeometryCollection(list(hulls)), 0.0, ends_mm, flap_mm)
    wraps = [path.arcs for path in paths]
    for i, (wheel, circle) in enumerate(zip(layout.wheels, layout.path.circles, strict=True)):
        # Only a belt that stands proud of its pulley can be the nearer of the two.
        if (radius_mm := circle.radius + (inner_mm if circle.back else back_mm)) > wheel.outside_diameter_mm / 2:
            arcs = [arc for own in wraps if isinstance(arc := own[i], Arc) and arc.length]
            if lines := [_line_round(arc, radius_mm) for arc in _joined(arcs)]:
                yield _Swept("belt", f"the belt on {names[i]}", (i,), shapely.multilinestrings(lines), 0.0, ends_mm)


def _joined(arcs: Sequence[Arc]) -> Sequence[Arc]:
    """The wraps on a pulley that stays differ only at their ends, and so make one."""
    if len({arc.centre for arc in arcs}) != 1:
        return arcs
    first, starts = arcs[0], [0.0]
    for before, arc in pairwise(arcs):
        starts.append(starts[-1] + cmath.phase((arc.start - arc.centre) / (before.start - arc.centre)))
    turns = [start + part for start, arc in zip(starts, arcs, strict=True) for part in (0.0, arc.sweep)]
    low, high = min(turns), max(turns)
    return [Arc(first.at(low / first.sweep), first.at(high / first.sweep), first.centre, high - low)]


@lru_cache(maxsize=512)
def _line_round(arc: Arc, radius_mm: float) -> shapely.LineString:
    """The arc at another radius. Most stay as they are while one pulley is moved."""
    grown = arc.placed(radius_mm / arc.radius, arc.centre * (1 - radius_mm / arc.radius))
    return shapely.linestrings(list(map(xy, corners((grown,), _CHORD_MM))))
