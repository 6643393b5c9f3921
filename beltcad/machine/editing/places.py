"""Where the pulleys, the belt and the handles stand, also in a layout that cannot work."""

from collections.abc import Iterator
from contextlib import suppress

from beltcad.core.errors import BeltcadError, Impossible
from beltcad.core.findings import Log
from beltcad.geometry.curves import Arc, Chain, Segment, cross, polyline
from beltcad.geometry.path import BeltPath, NoTangent, open_centres_mm
from beltcad.geometry.route import SENSES, Route
from beltcad.machine.layout.belt import route_of
from beltcad.machine.layout.take_up import track_of
from beltcad.machine.layout.wheels import Wheel
from beltcad.machine.model import State


def places_of(wheel: Wheel) -> Iterator[tuple[str, complex]]:
    """The points that the spec gives for a pulley and its take-up, each with its key."""
    for key in ("at_mm", "slide_to_mm", "pivot_mm"):
        if at := getattr(wheel.spec, key):
            yield wheel.where + key, complex(*at)


def centres_of(state: State) -> list[complex]:
    """Where the belt puts the pulleys, or else the spec."""
    if state.layout:
        return [circle.centre for circle in state.layout.path.circles]
    centres = [complex(*(wheel.spec.at_mm or (0, 0))) for wheel in state.wheels]
    if len(centres) == 2 and state.wheels[1].spec.at_mm is None:
        first_mm, second_mm = (wheel.diameter_mm for wheel in state.wheels)
        length_mm = state.section.given_length_mm
        apart_mm = open_centres_mm(first_mm, second_mm, length_mm) if length_mm else None
        centres[1] = centres[0] + (
            apart_mm or state.spec.layout.target_centre_distance_mm or (first_mm + second_mm) / 2
        )
    return centres


def route_at(state: State, centres: list[complex]) -> Route | None:
    """None where a pulley cannot carry this belt at all."""
    try:
        route = route_of(state.spec, state.section, state.wheels)
    except BeltcadError:
        return None
    for index, centre in enumerate(centres):
        route = route.moved(index, centre)
    return route


def likely_sense(state: State, centres: list[complex]) -> int:
    if state.layout:
        return state.layout.path.sense
    if order := state.spec.layout.path_order:
        return SENSES[order]
    return 1 if sum(cross(centres[i - 1], centres[i]) for i in range(len(centres))) >= 0 else -1


def belt_outline(state: State, centres: list[complex]) -> tuple[Chain, complex | None]:
    """The belt as it runs, or as it would have to, with the place where that goes wrong."""
    if state.layout:
        return state.layout.path.outline(), None
    route, place = route_at(state, centres), None
    if route:
        try:
            route.paths()
        except Impossible as fault:
            place = fault.place
        with suppress(NoTangent):
            path = BeltPath([wheel.circle for wheel in route.wheels], likely_sense(state, centres), route.ends)
            return path.outline(), place
    ends = route.ends if route else None
    return polyline([ends[0], *centres, ends[1]] if ends else [*centres, centres[0]]), place


def tracks_of(state: State) -> dict[int, Segment]:
    """The travel of each take-up, by the index of its pulley."""
    return {i: track_of(wheel, Log()) for i, wheel in enumerate(state.wheels) if wheel.spec.moves}


def clamps_at(state: State) -> dict[str, complex]:
    """By their handles: where the belt has them, or else the spec."""
    if (ends := state.spec.belt.ends) is None:
        return {}
    route = state.layout.path if state.layout else route_at(state, centres_of(state))
    given = (complex(*getattr(ends, ends.key_of(clamp))) for clamp in ("start", "end"))
    return dict(zip(("start", "end"), (route and route.ends) or given, strict=True))


def handles_of(state: State) -> Iterator[tuple[str, int, complex]]:
    """What can be dragged beside the pulleys: its name in a `Drag`, its pulley and its place."""
    yield from ((name, 0, at) for name, at in clamps_at(state).items())
    for index, track in tracks_of(state).items():
        yield from (("travel-start", index, track.start), ("travel-end", index, track.end))
        if isinstance(track, Arc):
            yield "pivot", index, track.centre


def centre_distance_mm(state: State) -> float | None:
    """As in the result: only a belt that runs round its pulleys has one."""
    return state.layout.centres_mm if state.layout and not state.layout.path.ends else None


def dimensioned_mm(state: State, centres: list[complex]) -> float | None:
    """The distance that is drawn between the pulleys, where it alone settles the layout."""
    return abs(centres[1] - centres[0]) if len(centres) == 2 and not state.spec.belt.ends else None


def driven_of(state: State) -> list[int]:
    """The indexes of the pulleys that the belt drives. An open belt drives its carriage instead."""
    return [] if state.spec.belt.ends else [i for i, wheel in enumerate(state.wheels) if i and wheel.works]


def working_radii_mm(wheel: Wheel) -> list[float]:
    """The other radii that a belt can be set to on this pulley."""
    return [size_mm / 2 for size_mm in wheel.spec.steps_mm or wheel.spec.diameter_range_mm or ()]
