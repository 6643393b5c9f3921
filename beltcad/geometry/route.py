"""Whether a belt can lie as its path says, and which way round it goes."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import Literal, NamedTuple

from beltcad.core.errors import Impossible
from beltcad.core.findings import Code, Remedy
from beltcad.core.text import say
from beltcad.geometry.curves import Arc, Line, Segment, cross, dot, lines_cross, unit
from beltcad.geometry.path import BeltPath, Circle, NoTangent

LEAST_WRAP = math.radians(0.01)
SENSES = {"ccw": 1, "cw": -1}
ORDERS: dict[int, Literal["ccw", "cw"]] = {1: "ccw", -1: "cw"}
_WORDS = {1: "anticlockwise", -1: "clockwise"}
_WheelPair = tuple[int, int]  # a wheel, and a piece of the outline
_PiecePair = tuple[int, int, list[int]]  # two pieces, and the wheels whose arcs alone join them


class Contact(NamedTuple):
    name: str
    circle: Circle  # that the belt's reference line runs on
    rim_radius: float
    key: str | None = None  # the path of the spec key that places it


class Route(NamedTuple):
    """Wheels in the order in which a belt meets them, and how far the belt reaches from its line."""

    wheels: Sequence[Contact]
    back_mm: float = 0.0
    inner_mm: float = 0.0
    ends: tuple[complex, complex] | None = None  # the clamps of an open belt

    def moved(self, index: int, centre: complex) -> "Route":
        wheels = list(self.wheels)
        wheels[index] = wheels[index]._replace(circle=wheels[index].circle._replace(centre=centre))
        return self._replace(wheels=wheels)

    def path(self, sense: int) -> BeltPath:
        """The path that way round, or Impossible with the pulleys at fault."""
        return self.path_and_room(sense)[0]

    def path_and_room(self, sense: int, moving: int | None = None, within_mm: float = 0.0) -> tuple[BeltPath, float]:
        """The path, and the least gap anywhere in it, counted up to `within_mm`.

        With `moving`, only what that pulley's movement changes is looked at.
        """
        room_mm = within_mm
        for (i, first), (j, second) in combinations(enumerate(self.wheels), 2):
            if moving is None or moving in (i, j):
                apart_mm = abs(first.circle.centre - second.circle.centre)
                needed_mm = first.rim_radius + second.rim_radius
                if apart_mm <= needed_mm:
                    meeting = Line(first.circle.centre, second.circle.centre).at(first.rim_radius / needed_mm)
                    raise overlap("rims", first.name, second.name, apart_mm, needed_mm, second.key).at(meeting)
                room_mm = min(room_mm, apart_mm - needed_mm)
        try:
            path = BeltPath([wheel.circle for wheel in self.wheels], sense, self.ends)
        except NoTangent as error:
            names = f"{self._contact_name(error.first, 0)} and {self._contact_name(error.second, 1)}"
            message = f"there is no room for the belt between {names}"
            raise _fault(names, message, self._wheel_at(error.second)).advising("move them apart") from None
        self._check_wraps(path)
        return path, self._room_mm(path, moving, room_mm)

    def paths(self, sense: int | None = None) -> list[BeltPath]:
        """The possible ways round, the shorter first."""
        centres = [wheel.circle.centre for wheel in self.wheels]
        likely = 1 if sum(cross(centres[i - 1], centres[i]) for i in range(len(centres))) >= 0 else -1
        # Two pulleys make the same loop either way.
        senses = [sense] if sense else [1] if len(centres) == 2 and not self.ends else [likely, -likely]
        found, faults = [], []
        for each in senses:
            try:
                found.append(self.path(each))
            except Impossible as fault:
                faults.append(fault)
        if found:
            return sorted(found, key=lambda path: (round(path.length, 6), -path.sense))
        if faults[0].finding == faults[-1].finding:
            raise faults[0]
        first, second = (fault.finding for fault in faults)
        both = f"{_WORDS[likely]}, " + first.message + f"; {_WORDS[-likely]}, " + second.message
        neither = Impossible(Code.BELT_PATH, first.subject, "the belt cannot run either way round: " + both, first.key)
        neither.place = faults[0].place
        raise neither

    def _wheel_at(self, contact: int) -> Contact:
        """The clamps stand for a wheel in a fault."""
        return [*self.wheels, Contact("the clamps", Circle(0, 0), 0, "belt.ends.end_mm")][contact]

    def _contact_name(self, contact: int, end: int) -> str:
        return self.wheels[contact].name if contact < len(self.wheels) else ("the first clamp", "the second clamp")[end]

    def _span_name(self, path: BeltPath, i: int) -> str:
        return f"the span from {self._contact_name(i, 0)} to {self._contact_name((i + 1) % path.contacts, 1)}"

    def _check_wraps(self, path: BeltPath) -> None:
        # A pulley that stands clear of the belt shows as a loop all the way round it.
        looped = [
            i for i, wrap in enumerate(path.wraps) if wrap > math.pi and lines_cross(path.spans[i - 1], path.spans[i])
        ]
        missed = [i for i, wrap in enumerate(path.wraps) if not LEAST_WRAP < wrap < math.tau - LEAST_WRAP]
        if (self.ends or path.laps != 1) and len(looped) == 1:
            missed += looped
        if missed:
            wheel = self.wheels[missed[0]]
            message = f"the belt does not touch {wheel.name}"
            advice = "move it into the belt, or change its side"
            raise Impossible(Code.NO_CONTACT, wheel.name, message, wheel.key).advising(advice)
        for i, j in combinations(range(len(path.spans)), 2):
            if lines_cross(path.spans[i], path.spans[j]):
                first, second, heading = path.spans[i], path.spans[j], path.headings[j]
                place = first.at(cross(second.start - first.start, heading) / cross(first.end - first.start, heading))
                names = f"{self._wheel_at(i).name} and {self._wheel_at(j).name}"
                message = f"{self._span_name(path, i)} crosses {self._span_name(path, j)}"
                fault = _fault(names, message, self._wheel_at(j))
                raise fault.at(place).advising("check the order and sides of the pulleys")
        if path.laps != 1 and not self.ends:
            wheel = self.wheels[max(range(len(path.wraps)), key=lambda i: path.wraps[i])]
            fault = _fault(wheel.name, f"the belt would have to loop round {wheel.name}", wheel)
            raise fault.advising("check its place in the order, and its side")

    def _piece_name(self, path: BeltPath, k: int) -> str:
        contact, on_span = _piece(path, k)
        return self._span_name(path, contact) if on_span else f"the belt on {self.wheels[contact].name}"

    def _room_mm(self, path: BeltPath, moving: int | None, room_mm: float) -> float:
        """The least gap between the belt and a pulley or itself. `room_mm` is the most that counts."""
        half_mm = (self.back_mm + self.inner_mm) / 2
        middle = path.outline((self.back_mm - self.inner_mm) / 2)
        # A circle round each piece spares most of the exact distances.
        bounds = [(piece.at(0.5), piece.length / 2 + half_mm) for piece in middle]
        wheel_pairs, piece_pairs = _pairs(len(self.wheels), path.contacts, moving)
        for wheel in self.wheels:
            if wheel.circle.radius <= (self.back_mm if wheel.circle.back else self.inner_mm):
                message = f"the belt is too thick to bend round {wheel.name}: use a larger pulley"
                raise _fault(wheel.name, message, wheel)
        for i, k in wheel_pairs:
            wheel, (point, radius) = self.wheels[i], bounds[k]
            centre = wheel.circle.centre
            if abs(point - centre) - radius - wheel.rim_radius >= room_mm:
                continue
            gap_mm = middle[k].distance(centre) - half_mm - wheel.rim_radius
            if gap_mm < 0:  # the ends of a piece are square, not round
                faces = (path.outline(offset_mm)[k] for offset_mm in (self.back_mm, -self.inner_mm))
                if min(face.distance(centre) for face in faces) < wheel.rim_radius - 1e-9:
                    message = f"{self._piece_name(path, k)} runs through {wheel.name}"
                    raise _fault(wheel.name, message, wheel).advising("move that pulley clear")
            room_mm = min(room_mm, max(0.0, gap_mm))
        for a, b, arcs_between in piece_pairs:
            if abs(bounds[a][0] - bounds[b][0]) - bounds[a][1] - bounds[b][1] >= room_mm:
                continue
            # Two spans of one pulley close in only past half a turn.
            if any(path.wraps[i] <= math.pi for i in arcs_between):
                continue
            gap_mm = _gap(middle[a], middle[b]) - 2 * half_mm
            if gap_mm <= 0:
                first, second = (self._wheel_at(_piece(path, k)[0]) for k in (a, b))
                if self.ends and (a, b) == (0, len(middle) - 1):
                    message = say("the two ends of the belt meet: leave more than {gap_mm:.3g}", gap_mm=2 * half_mm)
                    raise _fault(first.name, message + " between them", first)
                subject = f"{first.name} and {second.name}"
                message = f"{self._piece_name(path, a)} rubs against {self._piece_name(path, b)}"
                raise _fault(subject, message, second).advising("move the pulleys so that they clear")
            room_mm = min(room_mm, gap_mm)
        return room_mm


def _piece(path: BeltPath, k: int) -> tuple[int, int]:
    """The contact that a piece of the outline lies on or leaves, and whether the piece is a span."""
    return divmod((k - path.wrap_piece(0)) % (2 * path.contacts), 2)


@lru_cache(maxsize=64)
def _pairs(wheels: int, contacts: int, moving: int | None) -> tuple[list[_WheelPair], list[_PiecePair]]:
    """What could meet. A piece's place in the ring is twice its contact for an arc, and one more for a span."""
    count = 2 * contacts
    places = [*range(2 * wheels + 1, count), *range(2 * wheels)]  # in the outline's order: clamps have no arc

    def moves(place: int) -> bool:
        return moving is None or (place - 2 * moving + 2) % count <= 4

    wheel_pairs = [
        (i, k)
        for i, (k, place) in product(range(wheels), enumerate(places))
        if (place - 2 * i + 1) % count > 2 and (i == moving or moves(place))
    ]
    piece_pairs = []
    for (a, first), (b, second) in combinations(enumerate(places), 2):
        between = [k % count for k in (first + 1, second + 1) if (k + 1) % count in (first, second)]
        # Pieces that follow each other meet by nature, and so do the arcs at the two ends of a span.
        meet = (second - first) % count in (1, count - 1) or any(k % 2 for k in between)
        if not meet and (moves(first) or moves(second)):
            piece_pairs.append((a, b, [k // 2 for k in between if k in places]))
    return wheel_pairs, piece_pairs


def _gap(a: Segment, b: Segment) -> float:
    """The distance between two segments that do not cross."""
    points = [(a.start, b), (a.end, b), (b.start, a), (b.end, a)]
    for arc, other in ((a, b), (b, a)):
        if isinstance(arc, Arc):
            toward = _foot(arc.centre, other) - arc.centre
            if toward and arc.distance(point := arc.centre + arc.radius * unit(toward)) < 1e-6:
                points.append((point, other))
    return min(segment.distance(point) for point, segment in points)


def _foot(point: complex, segment: Segment) -> complex:
    if isinstance(segment, Line):
        heading = segment.tangent(0)
        return segment.start + heading * dot(point - segment.start, heading)
    return segment.centre


def _fault(subject: str, message: str, culprit: Contact) -> Impossible:
    return Impossible(Code.BELT_PATH, subject, message, culprit.key)


def overlap(
    what: str, first: str, second: str, apart_mm: float, needed_mm: float, remedy: Remedy, cure: str = ""
) -> Impossible:
    fault = Impossible(Code.CLEARANCE, f"{first} and {second}", f"the {what} of {first} and {second} overlap", remedy)
    words = "their centres are {apart_mm:.3f} apart and need more than {needed_mm:.3f}"
    return fault.advising(say(words, apart_mm=apart_mm, needed_mm=needed_mm) + cure)
