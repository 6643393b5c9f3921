"""Where a take-up is missing or its travel is too short, finds one that is long enough, and a belt for it."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from beltcad.core.errors import Impossible, InputError
from beltcad.core.findings import Code, Value
from beltcad.core.text import capitalised, joined, say
from beltcad.geometry.curves import Arc, Line, Segment
from beltcad.geometry.travel import Stretch, Travel
from beltcad.inputs.edits import edited
from beltcad.inputs.types import Spec
from beltcad.machine.assess import assess_alone
from beltcad.machine.layout.belt import BeltLayout, lay_out, route_of
from beltcad.machine.layout.pair import length_cure
from beltcad.machine.layout.take_up import slide_headings
from beltcad.machine.layout.travel import Play, need_of, play_of
from beltcad.machine.layout.wheels import Wheel, make_wheels
from beltcad.machine.model import Assessment
from beltcad.machine.resolve.choice import choose

_BELTS_TRIED = 6
_WIDEST_SWING = math.radians(300)
_TOO_SHORT = (Code.NO_TAKE_UP, Code.TAKE_UP_REACH, Code.TAKE_UP_ALLOWANCE, Code.TAKE_UP_CLASH)
_NO_SUCH_BELT = (Code.WHOLE_TEETH, Code.BELT_LENGTH)  # for fixed pulleys

Edits = dict[str, Value]


def with_more_travel(belt: Assessment) -> Assessment:
    """The failure gets a cure that has been solved, or says that the track has none."""
    codes = (*_TOO_SHORT, *(_NO_SUCH_BELT if belt.layout and belt.layout.is_fixed else ()))
    short = next((each for each in belt.remarks.failures if each.code in codes and not each.cure), None)
    if short is None or belt.layout is None:
        return belt
    tries = _tries(belt, belt.spec, belt.layout) if belt.layout.take_up else _new_slides(belt, belt.layout)
    better = short
    if found := next((each for each in tries if _works(belt, each[0])), None):
        better = short.cured(capitalised(found[1]), found[0])
    elif belt.layout.take_up:
        better = short.cured(
            "No longer travel on its track was found: move the take-up, or change its track", short.key
        )
    return replace(belt, remarks=belt.remarks.replacing(short, better))


def _new_slides(belt: Assessment, layout: BeltLayout) -> Iterator[tuple[Edits, str]]:
    """For an idler, or else for the motor, or else for the last pulley."""
    path, sizes_mm = layout.path, [wheel.diameter_mm for wheel in layout.wheels]
    motor = [] if belt.drive.feed else [layout.driver]
    movers = [*(i for i, wheel in enumerate(layout.wheels) if not wheel.works), *motor, len(sizes_mm) - 1]
    slides = [
        (i, way) for i in movers for way in slide_headings(layout.wheels[i], path.headings[i - 1] - path.headings[i])
    ]
    for i, heading in slides:
        wheel, centre = layout.wheels[i], path.circles[i].centre
        end = centre + heading
        slide: Edits = {f"{wheel.where}slide_to_mm": [end.real, end.imag]}
        if wheel.spec.at_mm is None:  # the first of two stands at the origin by default
            slide[f"{wheel.where}at_mm"] = [centre.real, centre.imag]
        spec = edited(belt.spec, slide)
        try:
            sliding = lay_out(spec, belt.section, make_wheels(belt.section, spec.pulley, sizes_mm))
        except Impossible:
            continue
        yield from (
            (slide | cure, words) for cure, words in _tries(belt, spec, replace(sliding, belt_mm=layout.belt_mm))
        )


def _tries(belt: Assessment, spec: Spec, layout: BeltLayout) -> Iterator[tuple[Edits, str]]:
    """The present belt first, and then the nearest others."""
    assert layout.take_up
    section, index = belt.section, layout.mover
    track, ends = _prolonged(layout.take_up.track, layout.belt_mm / 4)
    wheel, here = layout.wheels[index], layout.path.circles[index].centre

    def nearest(stretch: Stretch) -> tuple[float, float]:
        return min((abs(track.at(sample.fraction) - here), sample.fraction) for sample in stretch.samples)

    gears = []  # each step or setting needs its own part of the track
    for gear in belt.drive.gears:
        wheels = make_wheels(section, spec.pulley, [each.diameter_mm for each in gear.wheels])
        travel = Travel(
            route_of(spec, section, wheels)._replace(ends=layout.path.ends), index, track, layout.path.sense
        )
        if not travel.stretches:
            return
        gears.append((travel, min(travel.stretches, key=nearest)))
    low_mm, high_mm = max(own.reach_mm[0] for _, own in gears), min(own.reach_mm[1] for _, own in gears)
    belts_mm = {*(section.stock_lengths_mm() or section.grip.made_lengths_mm(low_mm, high_mm))}
    belts_mm |= {layout.belt_mm} if spec.belt.gives_length else set()
    if layout.path.ends:  # it is cut to suit the travel
        belts_mm = {layout.belt_mm}
    # The wraps change with the belt, and with them what the pulleys' tolerances add: a fifth more covers that.
    play = Play(*(1.2 * each for each in play_of(section, layout.wheels, layout.path.wraps)))
    paths_mm = {belt_mm: need_of(section, belt_mm, play).paths_mm for belt_mm in belts_mm}
    within = [belt_mm for belt_mm, (least, most) in paths_mm.items() if low_mm < least and most < high_mm]
    for belt_mm in sorted(within, key=lambda each: (abs(each - layout.belt_mm), each))[:_BELTS_TRIED]:
        solutions = (travel.solve(own, each, nearest(own)[1]) for travel, own in gears for each in paths_mm[belt_mm])
        places = [*ends, *(each for each in solutions if each is not None)]
        keys = _between(wheel, track, min(places), max(places))
        cure: Edits = {wheel.where + key: pair for key, pair in keys.items()}
        shown = " and ".join(f"{key} = [{a:g}, {b:g}]" for key, (a, b) in keys.items())
        words = [f"give {wheel.name} {shown}"] if keys else []
        if belt_mm != layout.belt_mm:
            cure |= length_cure(belt_mm)
            words.append(say("take a belt of {belt_mm:.1t}", belt_mm=belt_mm))
        if cure:
            yield cure, joined(", and ", words)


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


def _works(belt: Assessment, cure: Edits) -> bool:
    """The travel is then enough, and every new failure has a cure of its own."""
    try:
        again = assess_alone(choose(belt.section.catalogue, edited(belt.spec, cure), belt.drive.loads))
    except InputError:  # such as a belt with more teeth than are modelled
        return False
    if any(each.code in (*_TOO_SHORT, Code.TAKE_UP_PARTS) for each in again.remarks.findings):
        return False
    known = {each.code for each in belt.remarks.failures}
    return all(each.cure or each.code in known for each in again.remarks.failures)
