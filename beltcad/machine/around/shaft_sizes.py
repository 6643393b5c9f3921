"""Chooses a shaft's diameter and its bearings, and gives its pulleys their bores."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from beltcad.core.errors import InputError, missing, wrong
from beltcad.core.findings import Code, Value
from beltcad.core.quantity import MM_PER_INCH
from beltcad.inputs.edits import edited
from beltcad.inputs.shafts import carried_by
from beltcad.inputs.types import ShaftSpec, Spec
from beltcad.machine.around.shaft_layout import Carrier, lay_out_shaft
from beltcad.machine.around.shaft_limits import CHOSEN_SAFETY, LEAST_SAFETY, fitting_findings, running_findings
from beltcad.machine.around.shaft_loads import Bending, pulled
from beltcad.machine.around.stations import stations_of
from beltcad.machine.model import Assessment, Machine
from beltcad.parts.supports import Support, find_steel, listed_supports

Edits = dict[str, Value]
Assessed = tuple[Machine, list[Assessment]]

_SERIES = ("AUTO", "UCP", "60", "62", "63")
_MOST_TRIALS = 4


def is_inch_size(size_mm: float) -> bool:
    """
    >>> is_inch_size(31.75), is_inch_size(32), is_inch_size(127)
    (True, False, False)
    """
    return round(size_mm / MM_PER_INCH * 32, 6).is_integer() and not float(size_mm).is_integer()


def _wanted(given: ShaftSpec) -> str:
    """Takes "6208-2RS", "ucp 208" and "62xx" too."""
    name = re.sub(r"\s", "", given.bearing or "auto").upper()
    return re.sub(r"^UCP2?X*$", "UCP", re.sub(r"(?<=\d)(-?(2?RS[H1R]?|2?Z|ZZ)(/?C3)?|/?C3|XX)$", "", name))


def is_named(given: ShaftSpec) -> bool:
    return _wanted(given) not in _SERIES or given.bearing_rating_n is not None


def series_of(carrier: Carrier) -> list[Support]:
    """The bearings to choose from, by their bores. For a named one they are its own kind."""
    given, listed = carrier.given, listed_supports(carrier.stations[0].catalogue)
    inch = any(each.part.hub.bore.inch for each in carrier.parts)
    blocks, name = [each for each in listed if each.block and (inch or not each.is_inch)], _wanted(given)
    if name.startswith("UCP"):
        return blocks
    balls = [each for each in listed if not each.block]
    if name in _SERIES[2:]:
        return [each for each in balls if each.name.startswith(name) and len(each.name) == 4]
    return balls if is_named(given) else [each for each in listed if each in blocks or not each.block]


def supports_for(carrier: Carrier, diameter_mm: float | None) -> list[Support]:
    """Those that the spec allows. One that we do not list has the shaft's diameter."""
    given, name = carrier.given, _wanted(carrier.given)
    if not is_named(given):
        return series_of(carrier)
    listed = listed_supports(carrier.stations[0].catalogue)
    if found := [each for each in listed if each.name.upper() == name]:
        return [each._replace(rating_n=given.bearing_rating_n or each.rating_n) for each in found]
    if given.bearing_rating_n is None:
        words = 'is unknown: use "auto", "UCP", one such as "6208" or "UCP208", or add its bearing_rating_n'
        raise wrong(carrier.key("bearing"), f"{given.bearing!r} {words}")
    if given.bearing and name in _SERIES:
        words = f"is that of one bearing, and {given.bearing!r} asks for a choice: name the bearing, or remove one key"
        raise wrong(carrier.key("bearing_rating_n"), words, Code.CONTRADICTION)
    if given.bearing and diameter_mm is None:
        raise missing(carrier.key("diameter_mm"), f"give the bore of bearing {given.bearing}, which we do not list")
    bores_mm = [diameter_mm] if diameter_mm else sorted({each.bore_mm for each in listed if not each.is_inch})
    return [Support(given.bearing or "as rated", bore_mm, given.bearing_rating_n) for bore_mm in bores_mm]


class Sizing:
    """Tries sizes of one shaft under the loads and on the hubs that its machine has now."""

    def __init__(self, carrier: Carrier) -> None:
        self.carrier, self._pulled = carrier, pulled(carrier.stations)
        self._steel = find_steel(carrier.stations[0].catalogue, carrier.given, carrier.key(""))

    def bending(self, diameter_mm: float, support: Support, bores_mm: Sequence[float] = ()) -> Bending:
        layout = lay_out_shaft(self.carrier, diameter_mm, support, bores_mm or self.carrier.bores_mm)
        return Bending(self.carrier, layout, self._steel, self._pulled)

    def works(self, bending: Bending, safety: float = LEAST_SAFETY) -> bool:
        findings = chain(fitting_findings(self.carrier, bending.layout), running_findings(bending, safety))
        return all(each.status == "ok" for each in findings)

    def plain(self, supports: Sequence[Support]) -> Iterator[Support]:
        """Those that work on a shaft of their own bore. Where a pillow block is made for a bore, it stands for it."""
        blocks_mm = [each.bore_mm for each in supports if each.block]
        usual = [each for each in supports if each.block or each.bore_mm < min(blocks_mm, default=0.0)]
        if any(each.part.hub.bore.inch for each in self.carrier.parts):
            usual = [each for each in usual if each.is_inch]
        # Without a load, the pulleys' own sizes are all that there is to go by.
        least_mm = 0.0 if self._pulled.is_known else max(self.carrier.bores_mm)
        for support in dict.fromkeys([*usual, *supports]):
            bores_mm = [support.bore_mm] * len(self.carrier.parts)
            if support.bore_mm >= least_mm and self.works(
                self.bending(support.bore_mm, support, bores_mm), CHOSEN_SAFETY
            ):
                yield support

    def with_bearings(self, supports: Sequence[Support] = ()) -> Bending:
        """On the bores that its pulleys have. Where no bearing has its diameter, the shaft gets steps."""
        given = self.carrier.given
        diameter_mm = given.diameter_mm or max(self.carrier.bores_mm)
        options = [self.bending(diameter_mm, each) for each in supports or supports_for(self.carrier, diameter_mm)]
        options = [each for each in options if each.layout.can_be_assembled] or options

        def off_mm(bending: Bending) -> float:
            return round(abs(bending.layout.support.bore_mm - diameter_mm), 6)

        options.sort(key=lambda each: (off_mm(each), -each.layout.support.bore_mm))
        nearest = [each for each in options if each.layout.support.bore_mm == options[0].layout.support.bore_mm]
        # Larger bearings on a shaft of a given diameter would make it another shaft.
        tried = nearest if given.diameter_mm else options
        if working := next(filter(self.works, tried), None):
            return working
        return next(filter(_bearings_hold, nearest), max(nearest, key=lambda each: each.layout.support.rating_n))


def _bearings_hold(bending: Bending) -> bool:
    return all(each.status == "ok" or each.key != bending.carrier.key("bearing") for each in running_findings(bending))


def bore_edits(spec: Spec, shaft: ShaftSpec, diameter_mm: float) -> Edits:
    """For those of its pulleys whose bore is left out."""
    edits: Edits = {}
    for path, pulley in carried_by(spec, shaft).items():
        if pulley.bore_mm is None:
            edits[f"{path}bore_mm"] = diameter_mm
            edits[f"{path}keyway_standard"] = pulley.keyway_standard or ("ansi" if is_inch_size(diameter_mm) else None)
    return edits


def is_open(spec: Spec, shaft: ShaftSpec) -> bool:
    return shaft.diameter_mm is None and all(each.bore_mm is None for each in carried_by(spec, shaft).values())


def with_given_bores(spec: Spec) -> Spec:
    """With what its shafts settle for their pulleys before anything is chosen."""
    for shaft in spec.shaft:
        spec = edited(spec, bore_edits(spec, shaft, shaft.diameter_mm) if shaft.diameter_mm else {})
        # An idler would otherwise get bearings of its own, or be left loose.
        for path, pulley in carried_by(spec, shaft).items():
            if pulley.is_idler and not (pulley.keyway or pulley.bush or pulley.set_screws is not None):
                spec = edited(spec, {f"{path}set_screws": 2})
    return spec


def with_shafts(spec: Spec, assessed: Callable[[Spec], Assessed]) -> Assessed:
    """The machine with the bores that its shafts need. It keeps the spec as it was given."""
    machine, belts = assessed(bored := with_given_bores(spec))
    for number, shaft in enumerate(spec.shaft, 1):
        if is_open(spec, shaft) and can_be_made(machine, belts):
            bored, (machine, belts) = _chosen(spec, number, bored, (machine, belts), assessed)
    return (machine._replace(spec=spec) if spec.shaft else machine), belts


def can_be_made(machine: Machine, belts: Sequence[Assessment]) -> bool:
    return len(belts) >= len(machine.spec.stage) and all(belt.whole_parts for belt in belts)


def _troubles(belts: Sequence[Assessment]) -> set[tuple[Code, str, str]]:
    return {(f.code, f.subject, f.status) for belt in belts for f in belt.remarks.findings if f.status != "ok"}


def _chosen(
    spec: Spec, number: int, bored: Spec, now: Assessed, assessed: Callable[[Spec], Assessed]
) -> tuple[Spec, Assessed]:
    """The least plain shaft that works and that its pulleys can take. Failing that, they keep their own bores."""
    carrier = Carrier(spec, number, stations_of(spec, now[1])).with_open_ends()  # no size mends an end that is short
    for support in islice(Sizing(carrier).plain(supports_for(carrier, None)), _MOST_TRIALS):
        tried = edited(bored, bore_edits(spec, carrier.given, support.bore_mm))
        try:
            machine, belts = assessed(tried)
        except InputError:  # such as a bore that a named bush is not made with
            continue
        if can_be_made(machine, belts) and _troubles(belts) <= _troubles(now[1]):
            sizing = Sizing(carrier._replace(everyone=stations_of(spec, belts)))
            if sizing.works(sizing.bending(support.bore_mm, support), CHOSEN_SAFETY):
                return tried, (machine, belts)
    return bored, now
