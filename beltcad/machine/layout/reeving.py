"""How an open belt moves with its carriage, which holds either its two clamps or some of its pulleys."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from beltcad.core.errors import Impossible
from beltcad.core.findings import Code, Finding, Log, Value, warning
from beltcad.core.text import say
from beltcad.geometry.curves import cross, dot
from beltcad.geometry.path import BeltPath
from beltcad.inputs.types import Ends
from beltcad.machine.layout.wheels import Wheel

_MOST_SKEW_DEG = 0.5  # a beltcad default


class Reeving(NamedTuple):
    """Rates are for each mm that the carriage travels, in the sense in which the belt runs through its list."""

    falls: int  # the belt that passes the driver: 2 where it is reeved 2:1
    heading: complex  # of the carriage
    growths: tuple[int, ...]  # of each span
    flows: tuple[int, ...]  # the belt that passes each pulley
    speeds: tuple[float, ...]  # of the belt in each span, against the frame
    skew_deg: float  # the most by which a span that changes its length is off the travel

    @property
    def keeps_length(self) -> bool:
        return self.falls > 0 and sum(self.growths) == 0


def reeving_of(path: BeltPath, riding: Sequence[bool], driver: int) -> Reeving:
    """`riding` says which pulleys are on the carriage. If none is, the clamps are."""
    rides = [*riding, not any(riding)]
    parting = [rides[(i + 1) % path.contacts] - rides[i] for i in range(path.contacts)]
    changing = [path.headings[i] for i in range(-1, len(riding)) if parting[i]]
    heading, growths = changing[0], parting
    if any(riding):
        growths = [way if dot(own, heading) > 0 else -way for way, own in zip(parting, path.headings, strict=True)]
    flows = [-each for each in accumulate([growths[-1], *growths[: len(riding) - 1]])]
    if flows[driver] < 0:
        heading, growths, flows = -heading, [-each for each in growths], [-each for each in flows]
    speeds = (abs(on * heading + flow * own) for on, flow, own in zip(rides, [*flows, 0], path.headings, strict=True))
    skew_deg = math.degrees(math.asin(min(1.0, max(abs(cross(heading, own)) for own in changing))))
    return Reeving(flows[driver], heading, tuple(growths), tuple(flows), tuple(speeds), skew_deg)


def find_reeving(wheels: Sequence[Wheel], path: BeltPath) -> Reeving:
    riding = [bool(wheel.spec.on_carriage) for wheel in wheels]
    reeving = reeving_of(path, riding, next(i for i, wheel in enumerate(wheels) if wheel.works))
    if not reeving.keeps_length:
        wheel = wheels[riding.index(True)]
        message = (
            "the carriage cannot move, as it must let out as much belt on one side of the driver as it takes in on "
            "the other: mark each pulley that rides on it with on_carriage"
        )
        raise Impossible(Code.REEVING, wheel.name, message, f"{wheel.where}on_carriage")
    return reeving


def check_reeving(ends: Ends, wheels: Sequence[Wheel], path: BeltPath, reeving: Reeving, log: Log) -> None:
    rider = next((wheel for wheel in wheels if wheel.spec.on_carriage), None)
    if reeving.skew_deg > _MOST_SKEW_DEG:
        spans = "to the carriage" if rider else "at the two clamps"
        message = f"the spans {spans} are {reeving.skew_deg:.1f}° out of parallel, "
        message += "so the tension changes as the carriage moves: "
        if rider:
            message += "line each up with the travel"
            log.add(warning(Code.BELT_PATH, "belt", message, f"{rider.where}at_mm"))
        elif ends.near_mm:
            advice = say("move {@belt.ends.near_mm} onto a span, between its two pulleys")
            log.add(warning(Code.BELT_PATH, "belt", message + advice, "belt.ends.near_mm"))
        else:
            advice = say("put each clamp on the tangent of its pulley, as {@belt.ends.near_mm} does")
            log.add(warning(Code.BELT_PATH, "belt", message + advice, "belt.ends.start_mm"))
    elif rider is None and dot(path.headings[-1], path.headings[-2]) < 0:
        log.note("The two clamps move in opposite ways, so they cannot be on one carriage. Its mass stands for both.")


def unmarked_riders(wheels: Sequence[Wheel], path: BeltPath) -> Iterator[Finding]:
    """The first and last pulleys lie between the clamps, and each turns the belt back."""
    first, last = wheels[0], wheels[-1]
    if first.works or last.works or any(wheel.spec.on_carriage is not None for wheel in wheels):
        return
    if dot(path.spans[-2].start - path.spans[-1].end, path.headings[-1]) < 0:
        return
    driver = next(i for i, wheel in enumerate(wheels) if wheel.works)
    reeved = reeving_of(path, [wheel in (first, last) for wheel in wheels], driver)
    if reeved.keeps_length and reeved.falls == 2 and reeved.skew_deg < 10 * _MOST_SKEW_DEG:
        message = (
            f"the clamps face each other across {first.name} and {last.name}, as on an axis reeved 2:1, but these "
            "figures are for a carriage that holds both clamps: give those two pulleys on_carriage = true"
        )
        cure: dict[str, Value] = {f"{wheel.where}on_carriage": True for wheel in (first, last)}
        yield warning(Code.REEVING, "carriage", message, cure)
