"""Solves a sliding or pivoting pulley to a belt, and checks its whole travel."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from beltcad.belts.base import Section
from beltcad.core.errors import Impossible
from beltcad.core.findings import Code, Finding, Log, Value, failure, warning
from beltcad.core.text import joined, say
from beltcad.core.values import XY, TakeUp, xy
from beltcad.geometry.curves import Arc, Line, Segment, unit
from beltcad.geometry.path import BeltPath
from beltcad.geometry.route import ORDERS, Route
from beltcad.geometry.travel import Stretch, Travel
from beltcad.machine.layout.pair import length_cure, stock_beside
from beltcad.machine.layout.travel import Need, Play, need_of, play_of
from beltcad.machine.layout.wheels import Wheel

_LEAST_LEVEL_SHARE = 0.5  # a beltcad default: a level slide is then at most twice as long as one across the belt


class Tensioned(NamedTuple):
    """Where no belt is in reach, the path is the nearest that the travel gives, and there are no positions."""

    path: BeltPath  # with a new belt
    shortest: BeltPath  # with a new one at its lower tolerance
    stretched: BeltPath  # as far as the belt's stretch and the travel go
    belt_mm: float
    track: Segment  # of the pulley's centre
    positions: TakeUp | None = None
    others: tuple[tuple[float, BeltPath], ...] = ()  # stock lengths within reach, with their paths
    used: XY = (0.0, 0.0)  # the fractions of the track between which the belt needs it

    @property
    def is_enough(self) -> bool:
        """Whether it can both fit the belt and follow its stretch."""
        return bool(self.positions and self.positions.fitting_mm and self.positions.stretched_mm)


def solve_take_up(
    section: Section, wheels: Sequence[Wheel], index: int, route: Route, sense: int | None, log: Log
) -> Tensioned:
    """For the spec's belt, or else for the one that suits the travel."""
    wheel = wheels[index]
    travel = _travel(wheel, index, route, sense, log)
    samples = [sample for stretch in travel.stretches for sample in stretch.samples]
    best_mm = _best_length_mm(
        section, travel, play_of(section, wheels, travel.path(samples[len(samples) // 2].fraction).wraps)
    )
    length_mm = section.given_length_mm or best_mm
    if length_mm is None:
        log.add(_out_of_reach(section, travel, wheel, "any stock belt", None))
        path = travel.path(samples[0].fraction)
        return Tensioned(path, path, path, section.grip.possible_length_mm(path.length), travel.track)
    if section.given_length_mm is None:
        wording = "The belt of {length_mm:.1t} is chosen as the one that best suits the travel of {name}."
        log.note(say(wording, length_mm=length_mm, name=wheel.name))
    if fitted := _fitted(section, wheels, index, travel, length_mm, log):
        return fitted
    log.add(_out_of_reach(section, travel, wheel, say("a belt of {length_mm:.1t}", length_mm=length_mm), best_mm))
    path = travel.path(min(samples, key=lambda sample: abs(sample.length_mm - length_mm)).fraction)
    return Tensioned(path, path, path, length_mm, travel.track)


def with_belts(
    section: Section, wheels: Sequence[Wheel], index: int, route: Route, sense: int, lengths_mm: Sequence[float]
) -> list[Tensioned]:
    """The take-up with each of these belts that it reaches."""
    travel = _travel(wheels[index], index, route, sense, Log())
    return [fitted for each in lengths_mm if (fitted := _fitted(section, wheels, index, travel, each, Log()))]


def _fitted(
    section: Section, wheels: Sequence[Wheel], index: int, travel: Travel, length_mm: float, log: Log
) -> Tensioned | None:
    for stretch in travel.stretches:
        if (new := travel.solve(stretch, length_mm)) is not None:
            need = need_of(section, length_mm, play_of(section, wheels, travel.path(new).wraps))
            return _tensioned(section, wheels[index], travel, stretch, new, length_mm, need, log)
    return None


def open_take_up(
    section: Section,
    wheels: Sequence[Wheel],
    index: int,
    route: Route,
    sense: int | None,
    log: Log,
    at: float | None = None,
) -> tuple[Tensioned, float]:
    """An open belt is cut so that its spare travel is shared between fitting and stretch, unless `at` says where.

    Returns that place too, as a fraction of the track.
    """
    travel = _travel(wheels[index], index, route, sense, log)
    stretch = max(travel.stretches, key=lambda each: each.reach_mm[1] - each.reach_mm[0])
    (low_mm, high_mm), first, last = stretch.reach_mm, stretch.samples[0].fraction, stretch.samples[-1].fraction
    play = play_of(section, wheels, travel.path((first + last) / 2).wraps)
    if at is None or not first <= at <= last:
        middle_mm = (low_mm + high_mm) / 2
        least_mm, most_mm = need_of(section, middle_mm, play).paths_mm
        at = travel.solve(stretch, low_mm + (high_mm - low_mm) * (middle_mm - least_mm) / (most_mm - least_mm)) or first
    length_mm = travel.path(at).length
    return _tensioned(
        section, wheels[index], travel, stretch, at, length_mm, need_of(section, length_mm, play), log
    ), at


def slide_headings(wheel: Wheel, tightening: complex) -> list[complex]:
    """For a new slide, the better first. A motor's base is parallel to it, and should be square to the frame."""
    across = unit(tightening)
    level = abs(across.real) >= _LEAST_LEVEL_SHARE
    square = complex(math.copysign(1, across.real)) if level else 1j * math.copysign(1, across.imag)
    return [square, across] if wheel.works and abs(square - across) > 1e-9 else [across]


def travel_key(wheel: Wheel) -> str:
    return wheel.where + ("slide_to_mm" if wheel.spec.pivot_mm is None else "swing_deg")


def track_of(wheel: Wheel, log: Log) -> Segment:
    pulley = wheel.spec
    assert pulley.at_mm is not None
    start = complex(*pulley.at_mm)
    if pulley.slide_to_mm is not None:
        return Line(start, complex(*pulley.slide_to_mm))
    assert pulley.pivot_mm is not None and pulley.swing_deg is not None
    pivot, (first, last) = complex(*pulley.pivot_mm), pulley.swing_deg
    arm, low, width = start - pivot, min(first, last), abs(last - first)
    # A swing that misses the arm's own position, counted from there, but holds it counted from +X.
    if -low % 360 > width and (math.degrees(cmath.phase(arm)) - low + 1e-6) % 360 <= width + 2e-6:
        log.note(f"swing_deg of {pulley.name} is read as directions of its arm, counted from +X.")
        arm = abs(arm)
    ends = (pivot + arm * cmath.rect(1, math.radians(angle)) for angle in (first, last))
    return Arc(next(ends), next(ends), pivot, math.radians(last - first))


def _travel(wheel: Wheel, index: int, route: Route, sense: int | None, log: Log) -> Travel:
    """The way round that is possible first along the travel; of two, the shorter."""
    track = track_of(wheel, log)
    senses = [sense] if sense else [1] if len(route.wheels) == 2 and not route.ends else [1, -1]
    travels = [travel for each in senses if (travel := Travel(route, index, track, each)).stretches]
    if not travels:
        try:
            route.moved(index, track.start).paths(sense)
        except Impossible as fault:
            code, _, subject, message, key, *_ = fault.finding
            message += f"; nor can it anywhere in the travel of {wheel.name}"
            raise Impossible(code, subject, message, key) from None

    def start(travel: Travel) -> tuple[float, float]:
        fraction, length_mm = travel.stretches[0].samples[0]
        return fraction, round(length_mm, 6)

    travel = min(travels, key=start)
    if len(travels) > 1:
        log.note(
            f'The belt could run either way round. path_order = "{ORDERS[travel.sense]}" is taken, as '
            f"it is the shorter path or the only one where the travel of {wheel.name} starts."
        )
    return travel


def _best_length_mm(section: Section, travel: Travel, play: Play) -> float | None:
    """The stock belt that leaves most of the travel that it needs; a made length only where there is no stock list."""
    options = []
    for stretch in travel.stretches:
        low_mm, high_mm = stretch.reach_mm
        for length_mm in section.stock_lengths_mm() or section.grip.made_lengths_mm(low_mm, high_mm):
            if low_mm <= length_mm <= high_mm:
                least_mm, most_mm = need_of(section, length_mm, play).paths_mm
                # An elastic belt needs no travel, and so gets the middle.
                slack = (length_mm - low_mm) / (length_mm - least_mm or 1.0)
                taut = (high_mm - length_mm) / (most_mm - length_mm or 1.0)
                options.append((min(slack, taut), length_mm))
    return max(options)[1] if options else None


def _tensioned(
    section: Section, wheel: Wheel, travel: Travel, stretch: Stretch, new: float, length_mm: float, need: Need, log: Log
) -> Tensioned:
    track, (low_mm, high_mm) = travel.track, stretch.reach_mm
    fitting, stretched = (travel.solve(stretch, each, new) for each in need.paths_mm)
    positions = TakeUp(
        pulley=wheel.name,
        kind="slide" if wheel.spec.pivot_mm is None else "pivot",
        travel_mm=(xy(track.start), xy(track.end)),
        travel_middle_mm=xy(track.at(0.5)),
        pivot_mm=wheel.spec.pivot_mm,
        new_belt_mm=xy(track.at(new)),
        fitting_mm=None if fitting is None else xy(track.at(fitting)),
        stretched_mm=None if stretched is None else xy(track.at(stretched)),
        length_range_mm=(low_mm, high_mm),
    )
    # Where the travel is too short, the pulley stands at its end.
    slackest, tightest = (pick(stretch.samples, key=lambda sample: sample.length_mm).fraction for pick in (min, max))
    used = (slackest if fitting is None else fitting, tightest if stretched is None else stretched)
    if fitting is None or stretched is None:
        short_at = [end for end, found in zip(used, (fitting, stretched), strict=True) if found is None]
        log.add(_too_short(wheel, stretch, need, short_at))
    else:
        log.add(*_clashes(wheel, track, stretch))
    shortest = travel.solve(stretch, need.shortest_mm, new)
    places = ((each, travel.solve(stretch, each, new)) for each in stock_beside(section, length_mm, low_mm, high_mm))
    others = tuple((each, travel.path(place)) for each, place in places if place is not None)
    paths = map(travel.path, (new, new if shortest is None else shortest, used[1]))
    return Tensioned(next(paths), next(paths), next(paths), length_mm, track, positions, others, used)


def _obstacles(wheel: Wheel, stretch: Stretch) -> Iterator[tuple[int, Finding]]:
    """What stops the pulley short of the start (0) or the end (1) of its travel. Leaving the belt does no harm."""
    for end, stop in enumerate(stretch.stops):
        if stop and not (stop.code is Code.NO_CONTACT and stop.subject == wheel.name):
            yield end, stop


def _too_short(wheel: Wheel, stretch: Stretch, need: Need, short_at: Sequence[float]) -> Finding:
    (low_mm, high_mm), (least_mm, most_mm) = stretch.reach_mm, need.paths_mm
    code, advice = Code.TAKE_UP_ALLOWANCE, "lengthen the travel"
    wording = (
        "its travel gives paths from {range_mm:.1f}, but fitting the belt and taking up its stretch need "
        "{needed_mm:.1f}"
    )
    cause = say(wording, range_mm=(low_mm, high_mm), needed_mm=(least_mm, most_mm))
    for end, stop in _obstacles(wheel, stretch):
        if stretch.samples[-end].fraction in short_at:
            code, advice = Code.TAKE_UP_CLASH, "give it more room"
            cause += ", and on the way " + (stop.cause or stop.message)
    return failure(code, wheel.name, cause + f": {advice}", travel_key(wheel))._replace(cause=cause)


def _clashes(wheel: Wheel, track: Segment, stretch: Stretch) -> Iterator[Finding]:
    """In a part of the travel that the belt does not need."""
    for end, stop in _obstacles(wheel, stretch):
        # A little inside the edge, so that the rounded stop is clear.
        fraction = stretch.samples[-1].fraction - 0.005 if end else stretch.samples[0].fraction + 0.005
        if swing := wheel.spec.swing_deg:
            angles = list(swing)
            angles[end] = round(swing[0] + fraction * (swing[1] - swing[0]), 2)
            words = f"{angles[end]:g}°"
            cure: dict[str, Value] = {travel_key(wheel): angles}
        else:
            point = [round(value, 2) for value in xy(track.at(fraction))]
            words = f"({point[0]:g}, {point[1]:g})"
            cure = {travel_key(wheel) if end else f"{wheel.where}at_mm": point}
        trouble = stop.cause or stop.message
        message = f"beyond {words} in its travel, " + trouble + ": stop it there"
        yield warning(Code.TAKE_UP_CLASH, wheel.name, message, cure)


def _out_of_reach(section: Section, travel: Travel, wheel: Wheel, what: str, best_mm: float | None) -> Finding:
    reaches = [stretch.reach_mm for stretch in travel.stretches]
    ranges = joined(" and ", (say("from {range_mm:.3f}", range_mm=(low, high)) for low, high in reaches))
    wording = "the travel of {name} cannot reach {what}: it takes lengths {ranges}"
    cause = say(wording, name=wheel.name, what=what, ranges=ranges)
    message = cause + ". "
    stock = section.stock_lengths_mm()
    within = [f"{length:g}" for length in stock if any(low <= length <= high for low, high in reaches)]
    if within and best_mm:
        message += f"Stock belts in that range: {', '.join(within)}"
        return failure(Code.TAKE_UP_REACH, wheel.name, message, length_cure(best_mm))
    message += say("Lengthen the travel, or give {@belt.length_mm}")
    if stock:
        wording = "; the nearest in stock is {stock_mm}"
        message += say(wording, stock_mm=min(stock, key=lambda each: abs(each - sum(reaches[0]) / 2)))
    return failure(Code.TAKE_UP_REACH, wheel.name, message, travel_key(wheel))._replace(cause=cause)
