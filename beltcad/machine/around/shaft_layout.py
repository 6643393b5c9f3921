"""Where a shaft's pulleys, bearings, shoulders and keyseats stand along it."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from beltcad.core.values import XY
from beltcad.inputs.edits import edited
from beltcad.inputs.types import ShaftSpec, Spec
from beltcad.machine.around.stations import Station, back_mm
from beltcad.parts.shaft import Keyseat, KeySize, Land, key_size
from beltcad.parts.supports import Support

# beltcad defaults
_SPAN_PER_OVERHANG = 3
_LEAST_SPAN_IN_BEARINGS = 2.5
_BESIDE_KEYSEAT_MM = 1.0
_PAST_BEARING_MM = 2.0


class Carrier(NamedTuple):
    """One [[shaft]] in its machine."""

    spec: Spec  # as the user gave it
    number: int
    everyone: Sequence[Station]

    @property
    def given(self) -> ShaftSpec:
        return self.spec.shaft[self.number - 1]

    @property
    def name(self) -> str:
        return self.given.name or ""

    @property
    def stations(self) -> list[Station]:
        return [each for each in self.everyone if each.pulley.shaft == self.name]

    @property
    def parts(self) -> list[Station]:
        """One station for each part, as a compound pulley has two."""
        return list({each.part.name: each for each in self.stations}.values())

    @property
    def bores_mm(self) -> list[float]:
        return [each.part.hub.bore.shaft_mm or each.part.hub.bore.diameter_mm for each in self.parts]

    def key(self, name: str) -> str:
        return f"shaft[{self.number}].{name}"

    def with_open_ends(self) -> "Carrier":
        return self._replace(spec=edited(self.spec, {self.key("ends_mm"): None}))


class Place(NamedTuple):
    """What a pulley or a bearing takes of the shaft."""

    ends_mm: XY
    diameter_mm: float
    room_mm: XY  # a pulley's rim may reach further than its seat
    station: Station | None = None  # None for a bearing
    key: KeySize | None = None

    @property
    def name(self) -> str:
        return self.station.part.name if self.station else "a bearing"


class ShaftLayout(NamedTuple):
    diameter_mm: float
    support: Support
    bearings_mm: XY
    ends_mm: XY
    default_ends_mm: XY  # where the spec gives none
    places: list[Place]  # from -Z to +Z

    @property
    def lands(self) -> list[Land]:
        """Between two seats the larger diameter runs on. Between the bearings it is at least the shaft's own."""
        cuts = [(self.ends_mm[0], self.places[0].diameter_mm)]
        for before, after in pairwise(self.places):
            between = self.bearings_mm[0] < before.ends_mm[1] and after.ends_mm[0] < self.bearings_mm[1]
            gap_mm = max(before.diameter_mm, after.diameter_mm, self.diameter_mm * between)
            cuts += [(before.ends_mm[1], gap_mm), (max(before.ends_mm[1], after.ends_mm[0]), after.diameter_mm)]
        cuts = [(min(max(z_mm, self.ends_mm[0]), self.ends_mm[1]), diameter_mm) for z_mm, diameter_mm in cuts]
        pieces = [Land(a, b, size) for (a, size), (b, _) in pairwise([*cuts, (self.ends_mm[1], 0.0)]) if b > a + 1e-9]
        alike = (list(own) for _, own in groupby(pieces, lambda each: each.diameter_mm))
        return [own[0]._replace(high_mm=own[-1].high_mm) for own in alike]

    @property
    def can_be_assembled(self) -> bool:
        """Whether all that it carries can be slid on from an end."""
        rises = [b.diameter_mm > a.diameter_mm for a, b in pairwise(self.lands)]
        return rises == sorted(rises, reverse=True)

    @property
    def crowded(self) -> tuple[Place, Place] | None:
        """Two that take the same length of it. Two pulleys may share a keyseat."""
        for a, b in combinations(self.places, 2):
            if a.station and b.station:
                if a.diameter_mm != b.diameter_mm and _overlap(a.ends_mm, b.ends_mm):
                    return a, b
            elif _overlap(a.room_mm, b.room_mm):
                return a, b
        return None

    def keyseats(self) -> Iterator[Keyseat]:
        """Each is as long as its hub, and runs out where the shaft ends too soon for a round end."""
        runs: list[tuple[Place, float, float]] = []
        for place in self.places:
            if place.key and place.station:
                low_mm, high_mm = _outwards(place.station.hub_ends_mm, _step_mm(place.station))
                if runs and runs[-1][0].key == place.key and _overlap(runs[-1][0].ends_mm, place.ends_mm):
                    low_mm = runs.pop()[1]
                runs.append((place, low_mm, high_mm))
        for place, low_mm, high_mm in runs:
            assert place.key
            room_mm, (first_mm, last_mm) = place.key.width_mm / 2 + _BESIDE_KEYSEAT_MM, self.ends_mm
            is_round = (low_mm - first_mm >= room_mm, last_mm - high_mm >= room_mm)
            straight_mm = (low_mm if is_round[0] else first_mm, high_mm if is_round[1] else last_mm)
            yield Keyseat(place.key, place.diameter_mm, straight_mm, is_round)


def _outwards(range_mm: XY, step_mm: float) -> XY:
    low, high = math.floor(range_mm[0] / step_mm + 1e-9), math.ceil(range_mm[1] / step_mm - 1e-9)
    return round(low * step_mm, 9), round(high * step_mm, 9)


def _step_mm(station: Station) -> float:
    """Free lengths are whole millimetres, or twentieths of an inch."""
    return 1.27 if station.belt.spec.drawing.units == "in" else 1.0


def _overlap(a: XY, b: XY) -> bool:
    return min(a[1], b[1]) > max(a[0], b[0]) + 1e-9


def lay_out_shaft(carrier: Carrier, diameter_mm: float, support: Support, bores_mm: Sequence[float]) -> ShaftLayout:
    """`bores_mm` are those that its parts have, or would have."""
    places = list(map(_pulley_place, carrier.parts, bores_mm))
    given, half_mm = carrier.given, support.half_width_mm
    first_mm, second_mm = sorted(given.bearings_mm or _bearings_mm(carrier, support, places))
    seats_mm = [(z_mm - half_mm, z_mm + half_mm) for z_mm in (first_mm, second_mm)]
    places = sorted(
        [*places, *(Place(each, support.bore_mm, each) for each in seats_mm)], key=lambda each: each.ends_mm
    )
    reach_mm = [first_mm - half_mm - _PAST_BEARING_MM, second_mm + half_mm + _PAST_BEARING_MM]
    reach_mm += [z_mm for each in carrier.parts for z_mm in _reach_mm(each)]
    default_mm = (min(reach_mm), max(reach_mm))
    if not any(each.pulley.shaft_length_mm for each in carrier.parts):
        default_mm = _outwards(default_mm, _step_mm(carrier.parts[0]))
    low_mm, high_mm = sorted(given.ends_mm or default_mm)
    return ShaftLayout(diameter_mm, support, (first_mm, second_mm), (low_mm, high_mm), default_mm, places)


def _reach_mm(station: Station) -> Sequence[float]:
    shoulder_mm, length_mm = station.pulley.shoulder_mm, station.pulley.shaft_length_mm
    if shoulder_mm is None or length_mm is None:
        return station.ends_mm
    return [station.origin_mm + shoulder_mm + (-length_mm if shoulder_mm > 0 else length_mm)]


def _pulley_place(station: Station, bore_mm: float) -> Place:
    bore, (low_mm, high_mm) = station.part.hub.bore, _outwards(station.hub_ends_mm, _step_mm(station))
    key = key_size(station.catalogue, bore_mm, bore.inch) if bore.facts.keyway_width_mm or bore.facts.bush else None
    more_mm = key.width_mm / 2 + _BESIDE_KEYSEAT_MM if key else 0.0
    seat_mm = (low_mm - more_mm, high_mm + more_mm) if key else station.hub_ends_mm
    if (shoulder_mm := station.pulley.shoulder_mm) is not None:
        seat_mm = (min(seat_mm[0], station.origin_mm + shoulder_mm), max(seat_mm[1], station.origin_mm + shoulder_mm))
    room_mm = (min(seat_mm[0], station.ends_mm[0]), max(seat_mm[1], station.ends_mm[1]))
    return Place(seat_mm, bore_mm, room_mm, station, key)


def _bearings_mm(carrier: Carrier, support: Support, places: Sequence[Place]) -> XY:
    """Both on one side: that of a pulley's shoulder, and as far off as that, or else just behind the pulleys."""
    stations = carrier.stations
    side = 1 if next((z_mm for each in stations if (z_mm := each.pulley.shoulder_mm)), 0.0) > 0 else -1
    faces_mm = [z_mm for each in places for z_mm in each.room_mm]
    if side < 0:
        faces_mm.append(back_mm(carrier.spec, carrier.everyone, stations[0].at, support.reach_mm))
    near_mm = math.ceil(max(side * z_mm for z_mm in faces_mm) + support.half_width_mm - 1e-9)
    overhang_mm = max(near_mm - side * each.plane_mm for each in stations)
    span_mm = max(_SPAN_PER_OVERHANG * overhang_mm, _LEAST_SPAN_IN_BEARINGS * 2 * support.half_width_mm)
    return float(side * near_mm), float(side * (near_mm + 10 * math.ceil(span_mm / 10)))
