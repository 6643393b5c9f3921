"""A sprung take-up. Its spring sets the tension of its own two spans, whatever the load."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beltcad.errors import Impossible
from beltcad.families.grip import Grip
from beltcad.findings import Code, Finding, failure, passed, warning
from beltcad.geometry.curves import Arc, Segment, dot, unit
from beltcad.geometry.path import BeltPath
from beltcad.rating.base import rounded_up
from beltcad.rating.loop import Loading
from beltcad.rating.tension import FAR_OFF
from beltcad.stages.layout import Layout
from beltcad.stages.takeup import travel_key
from beltcad.stages.wheels import Wheel

_LEAST_LEVER = 0.05  # a beltcad default: beyond it, friction in the slide decides the tension


class Position(NamedTuple):
    """Of the sprung pulley, with a new or a stretched belt."""

    path: BeltPath
    per_n: float  # what the spring must give for each newton in a span, in its key's unit
    relaxed: float  # what it has lost on the way here


class Spring(NamedTuple):
    wheel: Wheel
    place: int  # among the wheels
    setting: float  # its force or torque with a new belt
    new: Position
    stretched: Position
    after_share: float  # of the spring's load, that from the span after the pulley

    @property
    def key(self) -> str:
        return self.wheel.where + ("spring_force_n" if self.wheel.spec.spring_force_n else "spring_torque_nm")

    def tension_n(self, at: Position) -> float:
        """In a span of all belts together, less m·v²."""
        return max(0.0, self.setting - at.relaxed) / at.per_n


def find_spring(layout: Layout) -> Spring | None:
    index = next((i for i, wheel in enumerate(layout.wheels) if wheel.spec.spring), None)
    if index is None or layout.take_up is None:
        return None
    wheel, track, new = layout.wheels[index], layout.take_up.track, layout.path.circles[index].centre

    def position(path: BeltPath) -> Position:
        centre = path.circles[index].centre
        lever = abs(sum(_levers(path, index, track)))
        if lever < _LEAST_LEVER:
            message = "it moves along the belt there, so its spring cannot tension it: let it move across the belt"
            raise Impossible(Code.SPRING, wheel.name, message, travel_key(wheel))
        moved = abs(centre - new)
        if isinstance(track, Arc):
            moved, lever = math.degrees(2 * math.asin(min(1.0, moved / 2 / track.radius))), lever * track.radius / 1000
        return Position(path, lever, moved * (wheel.spec.spring_rate or 0.0))

    first, last = position(layout.path), position(layout.take_up.stretched)
    before, after = _levers(layout.path, index, track)
    return Spring(wheel, index, wheel.spec.spring or 0.0, first, last, after / (before + after))


def _levers(path: BeltPath, index: int, track: Segment) -> tuple[float, float]:
    """How much of the pull of the span before, and of the span after, acts along the track."""
    along = unit(1j * (path.circles[index].centre - track.centre)) if isinstance(track, Arc) else track.tangent(0)
    return -dot(path.headings[index - 1], along), dot(path.headings[index], along)


def spring_finding(spring: Spring, needed_n: Sequence[float], most_n: float, loading: Loading, grip: Grip) -> Finding:
    """`needed_n` holds the load with a new and with a stretched belt. `most_n` is what the belt's rating allows."""
    positions, name = {"new": spring.new, "stretched": spring.stretched}, spring.wheel.name
    if min(needed_n) <= 0:  # its two spans pull opposite ways along its track
        message = "the load, and not its spring, sets the tension on this track: let it move across the belt"
        return failure(Code.SPRING, name, message, travel_key(spring.wheel))
    right = rounded_up(max(each * at.per_n + at.relaxed for each, at in zip(needed_n, positions.values(), strict=True)))
    cure, use = {spring.key: right}, f"Use a {spring.key.partition('.')[2]} of {right:g}"
    share, age = min(
        (spring.tension_n(at) / each, age) for each, (age, at) in zip(needed_n, positions.items(), strict=True)
    )
    if share < 1 - 1e-9:
        message = f"with a {age} belt its spring gives {share:.0%} of the tension that the load needs"
        if grip.slips:
            return failure(Code.SLIP, name, f"{message}, so the belt slips. {use}", cure)
        return (failure if share < 1 / FAR_OFF else warning)(Code.TENSION, name, f"{message}. {use}", cure)
    # It is the tight span that wears the belt.
    pull_n = loading.design * max(loading.ways[0].offsets_n)
    excess = (max(map(spring.tension_n, positions.values())) + pull_n) / (most_n + grip.first_fitting * pull_n)
    if excess > 1:
        message = f"its spring makes the belt {excess - 1:.0%} tighter than it is rated for. "
        report = failure if excess > FAR_OFF else warning
        if right < 0.99 * spring.setting:
            return report(Code.TENSION, name, message + use, cure)
        return report(Code.TENSION, name, f"{message}Let it move more squarely to the belt", travel_key(spring.wheel))
    return passed(Code.SLIP, name, f"its spring gives {share:.2f} times the tension needed, with a {age} belt")
