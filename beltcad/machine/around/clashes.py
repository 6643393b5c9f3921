"""Motors, shafts and bearings that run into each other, or into a pulley or a belt, anywhere in the travel."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from beltcad.core.findings import Code, Finding, failure
from beltcad.core.result import required
from beltcad.core.values import XY
from beltcad.geometry.curves import Segment, dot
from beltcad.machine.around.stations import Station
from beltcad.parts.component import Component

_DIRECTIONS = [cmath.rect(1, n * math.tau / 48) for n in range(48)]
_SPAN_PIECES = 16  # a long span would be thickened by as much as it lies off the nearest direction


class _Hull(NamedTuple):
    """The convex hull of something over its travel, by how far it reaches in each of the directions."""

    name: str
    ends_mm: XY
    reaches_mm: list[float]
    axis: complex | None  # what stands on one axis is kept apart by its own checks
    key: str = ""

    def meets(self, other: "_Hull") -> bool:
        if self.axis is not None and other.axis is not None and abs(self.axis - other.axis) < 1e-6:
            return False
        if min(self.ends_mm[1], other.ends_mm[1]) <= max(self.ends_mm[0], other.ends_mm[0]) + 1e-9:
            return False
        half = len(_DIRECTIONS) // 2
        return all(reach_mm + other.reaches_mm[n - half] > 0 for n, reach_mm in enumerate(self.reaches_mm))


def _reaches_mm(points: Sequence[complex], shifts: Sequence[complex] = (0j,), more_mm: float = 0.0) -> list[float]:
    return [max(dot(p, way) for p in points) + max(dot(s, way) for s in shifts) + more_mm for way in _DIRECTIONS]


def _points(edge: Segment, count: int) -> list[complex]:
    return [edge.at(n / count) for n in range(count + 1)]


def clash_findings(
    components: Sequence[Component], keys: Sequence[str], stations: Sequence[Station]
) -> Iterator[Finding]:
    """`keys` has the key that moves each component."""
    by_name, bodies = {each.part.name: each for each in reversed(stations)}, []
    for component, key in zip(components, keys, strict=True):
        station = by_name[component.pulleys[0]]
        for solid in component.envelope:
            reaches_mm = _reaches_mm([p for edge in solid.outline for p in _points(edge, 24)], station.shifts)
            bodies.append(_Hull(named(component), solid.ends_mm, reaches_mm, station.at, key))
    moving = list(_moving(stations)) if bodies else []
    told = set()
    for a, b in (*combinations(bodies, 2), *((a, b) for a in bodies for b in moving)):
        if frozenset((a.name, b.name)) not in told and a.meets(b):
            told.add(frozenset((a.name, b.name)))
            advice = "move it along its shaft, or set the shafts further apart"
            yield failure(
                Code.CLEARANCE, a.name, f"it runs into {b.name}, as drawn or within the travel: {advice}", a.key
            )


def named(component: Component) -> str:
    return f"shaft {component.item.name}" if component.item.kind == "shaft" else component.item.name


def _moving(stations: Sequence[Station]) -> Iterator[_Hull]:
    for station in stations:
        belt, plane_mm = station.belt, station.plane_mm
        for disc in belt.parts[station.place].discs:
            ends_mm = (plane_mm + disc.low_mm, plane_mm + disc.high_mm)
            yield _Hull(
                station.part.name, ends_mm, _reaches_mm([station.at], station.shifts, disc.radius_mm), station.at
            )
        if station.place == 0:  # a wrap lies within its pulley, or nearly
            thickness_mm = max(belt.section.thickness() or [0.0])
            for span in required(belt.layout).path.spans:
                for start, end in pairwise(_points(span, _SPAN_PIECES)):
                    yield _Hull("a belt", station.belt_ends_mm, _reaches_mm([start, end], more_mm=thickness_mm), None)
