"""Parts that run into each other. A belt's path keeps its own rims apart, but flanges and hubs may reach further."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from beltcad.findings import Code, Finding, warning
from beltcad.geometry.route import overlap
from beltcad.parts.features import Part
from beltcad.stages.layout import Layout
from beltcad.stages.takeup import travel_key


class Disc(NamedTuple):
    """What a rim or a hub sweeps."""

    radius_mm: float
    low_mm: float
    high_mm: float
    what: str


def discs_of(part: Part, shift_mm: float) -> list[Disc]:
    hub = part.hub
    rims = [
        Disc(
            each.rim.largest_diameter_mm / 2,
            each.end_mm(-1) + shift_mm,
            each.end_mm(1) + shift_mm,
            "flanges" if each.rim.flanges else "rims",
        )
        for each in part.rims.placed
    ]
    return [*rims, Disc(hub.diameter_mm / 2, hub.low_mm + shift_mm, hub.high_mm + shift_mm, "hubs")]


def _meeting(first: Sequence[Disc], second: Sequence[Disc], apart_mm: float) -> tuple[str, float] | None:
    """What of two pulleys meets at this distance, and the distance that it needs."""
    for a, b in product(first, second):
        if apart_mm <= a.radius_mm + b.radius_mm and min(a.high_mm, b.high_mm) > max(a.low_mm, b.low_mm) + 1e-9:
            return next(
                what for what in ("hubs", "flanges", "rims") if what in (a.what, b.what)
            ), a.radius_mm + b.radius_mm
    return None


def wheel_clashes(layout: Layout, discs: Sequence[Sequence[Disc]]) -> Iterator[Finding]:
    wheels, circles = layout.wheels, layout.path.circles
    for (i, first), (j, second) in combinations(enumerate(discs), 2):
        apart_mm = abs(circles[i].centre - circles[j].centre)
        if met := _meeting(first, second, apart_mm):
            what, needed_mm = met
            cure = ". Move them apart, or set flanges = 0" if what == "flanges" else ". Move them apart"
            key = f"{wheels[j].where}at_mm" if wheels[j].spec.at_mm else layout.centres_key
            yield overlap(what, wheels[i].name, wheels[j].name, apart_mm, needed_mm, key, cure).finding
            continue
        mover, other = (i, j) if wheels[i].spec.moves else (j, i)
        if layout.take_up and wheels[mover].spec.moves:
            met = _meeting(first, second, layout.take_up.track.distance(circles[other].centre))
            # The take-up's own check has seen the rims.
            if met and met[1] > (wheels[i].outside_diameter_mm + wheels[j].outside_diameter_mm) / 2:
                message = f"within its travel its {met[0]} run into those of {wheels[other].name}: shorten the travel"
                yield warning(Code.TAKE_UP_PARTS, wheels[mover].name, message, travel_key(wheels[mover]))
