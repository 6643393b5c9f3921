"""Where a take-up's travel is too short, finds one that is long enough, and a belt for it."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from beltcad.catalogue.tables import Catalogue
from beltcad.drive.choice import choose
from beltcad.errors import InputError
from beltcad.families.base import shown_mm
from beltcad.findings import Code, Remarks, Value, warning
from beltcad.geometry.curves import Arc, Line, Segment
from beltcad.geometry.travel import Stretch, Travel
from beltcad.spec.edits import edited
from beltcad.stages.layout import Layout, route_of
from beltcad.stages.pair import length_cure
from beltcad.stages.solve import Solved
from beltcad.stages.takeup import Tensioned
from beltcad.stages.wheels import Wheel

_BELTS_TRIED = 6
_WIDEST_SWING = math.radians(300)


def with_more_travel(catalogue: Catalogue, solved: Solved) -> Solved:
    """The warning gets a cure that has been solved, or says that its track has none."""
    short = next((each for each in solved.remarks.findings if each.code is Code.TAKE_UP_ALLOWANCE), None)
    if short is None or solved.layout is None or solved.layout.take_up is None:
        return solved
    if any(pulley.settings_key for pulley in solved.spec.pulley):  # each step has its own need
        return solved
    tries = _tries(solved, solved.layout, solved.layout.take_up)
    better = short._replace(
        message=f"{short.cause}, and no longer travel on its track was found: move the take-up, or change its track"
    )
    if found := next((each for each in tries if _works(catalogue, solved, each[0])), None):
        cure, words = found
        better = warning(short.code, short.subject, f"{short.cause}: {words}", cure)
    findings = tuple(better if each is short else each for each in solved.remarks.findings)
    return replace(solved, remarks=Remarks(findings, solved.remarks.notes))


def _tries(solved: Solved, layout: Layout, take_up: Tensioned) -> Iterator[tuple[dict[str, Value], str]]:
    """The present belt first, and then the nearest others."""
    section, index = solved.section, next(i for i, wheel in enumerate(layout.wheels) if wheel.spec.moves)
    track, ends = _prolonged(take_up.track, layout.belt_mm / 4)
    travel = Travel(route_of(solved.spec, section, layout.wheels), index, track, layout.path.sense)
    wheel, here = layout.wheels[index], layout.path.circles[index].centre

    def nearest(stretch: Stretch) -> tuple[float, float]:
        return min((abs(track.at(sample.fraction) - here), sample.fraction) for sample in stretch.samples)

    if (stretch := min(travel.stretches, key=nearest, default=None)) is None:
        return
    low_mm, high_mm = stretch.reach_mm
    belts_mm = {layout.belt_mm, *(section.stock_lengths_mm() or section.grip.made_lengths_mm(low_mm, high_mm))}
    paths_mm = {belt_mm: _needed_mm(solved, belt_mm) for belt_mm in belts_mm}
    within = [belt_mm for belt_mm, (least, most) in paths_mm.items() if low_mm < least and most < high_mm]
    for belt_mm in sorted(within, key=lambda each: (abs(each - layout.belt_mm), each))[:_BELTS_TRIED]:
        solutions = (travel.solve(stretch, each, nearest(stretch)[1]) for each in paths_mm[belt_mm])
        places = [*ends, *(each for each in solutions if each is not None)]
        keys = _between(wheel, track, min(places), max(places))
        cure: dict[str, Value] = {wheel.where + key: pair for key, pair in keys.items()}
        shown = " and ".join(f"{key} = [{a:g}, {b:g}]" for key, (a, b) in keys.items())
        words = [f"lengthen the travel to {shown}"] if keys else []
        if belt_mm != layout.belt_mm:
            cure |= length_cure(belt_mm)
            words.append(f"take a belt of {shown_mm(belt_mm)} mm")
        yield cure, ", and ".join(words)


def _needed_mm(solved: Solved, belt_mm: float) -> tuple[float, float]:
    allowed = solved.section.allowances(belt_mm)
    return belt_mm - 2 * allowed.fitting_mm, belt_mm + 2 * allowed.take_up_mm


def _prolonged(track: Segment, by_mm: float) -> tuple[Segment, tuple[float, float]]:
    """At both ends, and the fractions of it at which the old ends lie."""
    if isinstance(track, Arc):
        by_mm = min(by_mm, max(0.0, _WIDEST_SWING - abs(track.sweep)) * track.radius / 2)
    share = by_mm / track.length
    start, end, whole = track.at(-share), track.at(1 + share), 1 + 2 * share
    longer = Arc(start, end, track.centre, whole * track.sweep) if isinstance(track, Arc) else Line(start, end)
    return longer, (share / whole, 1 - share / whole)


def _between(wheel: Wheel, track: Segment, first: float, last: float) -> dict[str, list[float]]:
    """The keys for that part of the track, rounded outwards."""
    assert wheel.spec.at_mm is not None
    keys: dict[str, list[float]] = {}
    if isinstance(track, Arc):
        middle = (first + last) / 2
        turned = cmath.phase((track.at(middle) - track.centre) / (complex(*wheel.spec.at_mm) - track.centre))
        start, end = (round(math.degrees(turned + (each - middle) * track.sweep), 6) for each in (first, last))
        outwards = (math.floor, math.ceil) if start < end else (math.ceil, math.floor)
        keys["swing_deg"] = [outwards[0](start), outwards[1](end)]
    else:
        given = {"at_mm": wheel.spec.at_mm, "slide_to_mm": wheel.spec.slide_to_mm}
        for (key, old), fraction, way in zip(given.items(), (first, last), (-1, 1), strict=True):
            if old and abs(track.at(fraction) - complex(*old)) > 1e-6:
                point = track.at(fraction + way * 0.2 / track.length)
                keys[key] = [round(point.real, 1), round(point.imag, 1)]
    return keys


def _works(catalogue: Catalogue, solved: Solved, cure: dict[str, Value]) -> bool:
    """It removes the warning, and brings no failure or clash of its own."""
    try:
        again = choose(catalogue, edited(solved.spec, cure), solved.load)
    except InputError:  # such as a belt with more teeth than are modelled
        return False
    return not _troubles(again) - (_troubles(solved) - {Code.TAKE_UP_ALLOWANCE})


def _troubles(solved: Solved) -> set[Code]:
    of_travel = (Code.TAKE_UP_ALLOWANCE, Code.TAKE_UP_CLASH, Code.TAKE_UP_PARTS)
    return {each.code for each in solved.remarks.findings if each.status == "failed" or each.code in of_travel}
