"""What every rating method takes and gives."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Collection, Sequence
from operator import itemgetter
from typing import NamedTuple

from beltcad.catalogue.rows import LengthFactor
from beltcad.catalogue.tables import Catalogue
from beltcad.core.errors import BeltcadError
from beltcad.core.findings import Code, Finding, warning
from beltcad.core.text import say
from beltcad.core.values import Step
from beltcad.inputs.types import Belt

SPEC = "the spec"
ASK_MAKER = say("give the maker's rating as {@belt.base_power_kw}")
_SHORTEST_SHARE = 0.5  # of a table's first length, down to which its factors are carried on without a warning


class Unrated(BeltcadError):
    """There is no data to rate this belt by. The message names the key that would supply it."""

    def __init__(self, reason: str, least_diameter_mm: float | None = None) -> None:
        super().__init__(reason)
        self.message = reason
        self.least_diameter_mm = least_diameter_mm  # in the section's own system, where a larger pulley is rated


class OutOfRange(Unrated):
    """The belt has a rating, but not on this pulley at this speed. A choice should never go there."""


def belt_speed_m_s(pitch_diameter_mm: float, speed_rpm: float) -> float:
    """
    >>> round(belt_speed_m_s(200, 1460), 4)
    15.2891
    """
    return math.pi * pitch_diameter_mm * speed_rpm / 60_000


def rounded_up(value: float) -> float:
    """Rounds up to three digits, for advice that must hold when it is followed.

    >>> rounded_up(178.004), rounded_up(0.12341), rounded_up(12345)
    (179.0, 0.124, 12400.0)
    """
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.ceil(value / step) * step:.3g}")


def rounded_down(value: float) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.floor(value / step) * step:.3g}")


def under_range(at: "Operating", least_mm: float, whose: str) -> OutOfRange:
    """The refusal to rate a pulley that is smaller than the data go. `least_mm` is in the section's own system."""
    least_mm = math.ceil(10 * least_mm - 1e-6) / 10
    words = "a pulley of {diameter_mm} is under the range of {whose}, where the least is {least_mm}: "
    reason = say(words, diameter_mm=at.diameter_mm, whose=whose, least_mm=least_mm)
    return OutOfRange(reason + "use that size or more, or " + ASK_MAKER, least_mm)


def too_fast(speed: str, most: str, whose: str) -> OutOfRange:
    words = "{speed} is over the range of {whose}, where the most is {most}: run slower, or "
    return OutOfRange(say(words, speed=speed, whose=whose, most=most) + ASK_MAKER)


def turns_too_fast(at: "Operating", most_rpm: float, whose: str) -> OutOfRange:
    return too_fast(say("{speed_rpm:.5g}", speed_rpm=at.speed_rpm), say("{most_rpm}", most_rpm=most_rpm), whose)


def teeth_in_mesh(teeth: int, wrap_deg: float) -> int:
    """Whole teeth within the true wrap. The margin keeps 180° from rounding down."""
    return math.floor(teeth * wrap_deg / 360 + 1e-7)


class Operating(NamedTuple):
    """The pulley that a belt is rated on."""

    design_power_kw: float
    diameter_mm: float
    pitch_diameter_mm: float
    teeth: int
    speed_rpm: float
    ratio: float  # of the pitch diameters, at least 1
    wrap_deg: float
    length_mm: float
    peak_pull_n: float = 0.0  # at standstill
    idlers: int = 0  # on the whole belt
    is_sprung: bool = False  # a spring keeps up its tension

    @property
    def belt_speed_m_s(self) -> float:
        return belt_speed_m_s(self.pitch_diameter_mm, self.speed_rpm)


class BeltData(NamedTuple):
    catalogue: Catalogue
    section: str  # whose tables are read
    spec: Belt


class Rated(ABC):
    """One method applied at one operating point. An amount is a count of belts or ribs, or a width."""

    method: str
    grade: str | None = None  # of the belt that the rating stands for, where the method tells grades apart

    def __init__(self, data: BeltData, at: Operating) -> None:
        self.data, self.at = data, at
        self.steps: list[Step] = []
        self.notes: list[str] = []
        self.doubts: list[Finding] = []

    @abstractmethod
    def base_power_kw(self, amount: float) -> float: ...

    @abstractmethod
    def capacity_kw(self, amount: float) -> float: ...

    def margin(self, amount: float) -> float:
        """The power that the belt can carry, over that which it must."""
        return self.capacity_kw(amount) / self.at.design_power_kw

    def tension_margin(self, amount: float) -> float:
        """What its tight span may carry over the least that the load puts there."""
        return self.margin(amount)

    def standstill_pull_n(self, amount: float) -> float:
        """A belt holds at rest at least what it pulls at speed."""
        return 1000 * self.capacity_kw(amount) / self.at.belt_speed_m_s

    def runs(self, amount: float) -> bool:
        return self.margin(amount) >= 1 - 1e-12

    def starts(self, amount: float) -> bool:
        return not self.at.peak_pull_n or self.standstill_pull_n(amount) >= self.at.peak_pull_n

    def carries(self, amount: float) -> bool:
        return self.runs(amount) and self.starts(amount)

    @abstractmethod
    def amount_steps(self, amount: float) -> list[Step]: ...

    def step(self, symbol: str, value: float, unit: str, source: str, meaning: str) -> float:
        self.steps.append(Step(symbol, value, unit, source, meaning))
        return value

    @property
    def is_extrapolated(self) -> bool:
        return any(doubt.code is Code.RATING_RANGE for doubt in self.doubts)

    def doubt(self, code: Code, message: str, key: str | None) -> None:
        """A warning on the rating. Its subject is filled in by whoever knows the pulley."""
        self.doubts.append(warning(code, "", message, key))

    def note_correction(self, whose: str) -> None:
        self.notes.append(say("{@belt.base_power_kw} is corrected with the factors of {whose}.", whose=whose))

    def _doubt_length(self, why: str) -> None:
        self.doubt(Code.LENGTH_FACTOR, why + say(": give the maker's as {@belt.length_factor}"), "belt.length_factor")

    def length_factor(self, symbol: str, method: str) -> float:
        """The factor for the belt's length, from the method's own table."""
        if self.data.spec.length_factor is not None:
            return self.step(symbol, self.data.spec.length_factor, "", SPEC, "length factor")
        rows = [row for row in self.data.catalogue.of(LengthFactor, self.data.section) if row.method == method]
        if len(rows) < 2:
            self._doubt_length(f"no length factor is known for {self.data.section}, so 1 is taken")
            return self.step(symbol, 1.0, "", "assumed", "length factor")
        length_mm, first, last = self.at.length_mm, rows[0], rows[-1]
        source = self.data.catalogue.cite(first)
        if first.confidence == "default":
            self.notes.append(f"No length factors were found for {first.section}, so {first.note}.")
        factor = interpolate([(row.length_mm, row.factor) for row in rows], min(length_mm, last.length_mm))
        if length_mm > last.length_mm + 1e-6:
            words = "The length factors end at {last_mm}, and this longer belt gets no more."
            self.notes.append(say(words, last_mm=last.length_mm))
        if factor is None:
            # The length term of ISO 5292 is a logarithm, and the makers' factors fall no faster than that.
            slope = (last.factor - first.factor) / math.log(last.length_mm / first.length_mm)
            factor, source = first.factor + slope * math.log(length_mm / first.length_mm), f"extrapolated: {source}"
            words = "length factors start at {first_mm}, and are carried on to {factor:.2f}"
            carried = say(words, first_mm=first.length_mm, factor=factor)
            if length_mm < _SHORTEST_SHARE * first.length_mm:
                self._doubt_length("the " + carried)
            else:
                self.notes.append("The " + carried + " along the logarithm of ISO 5292.")
        return self.step(symbol, factor, "", source, "length factor")


def interpolate(points: Sequence[tuple[float, float]], x: float) -> float | None:
    """Linear between points sorted by x; None outside them.

    >>> interpolate([(1, 10), (3, 20)], 2), interpolate([(1, 10), (3, 20)], 4)
    (15.0, None)
    """
    i = bisect_left(points, x - 1e-9, key=itemgetter(0))
    if i < len(points) and abs(points[i][0] - x) <= 1e-9:
        return points[i][1]
    if i in (0, len(points)):
        return None
    (x0, y0), (x1, y1) = points[i - 1], points[i]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def ramped(bands: Sequence[tuple[float, float]], x: float) -> float:
    """A table of bands, each (where it starts, its value), that is 0 before the first.

    The value rises over the first half of each band, so it has no jump and is never above the table.

    >>> [ramped([(1, 10), (3, 20)], x) for x in (1, 1.5, 2.5, 3.5, 9)]
    [0.0, 5.0, 10.0, 15.0, 20.0]
    """
    value, width = 0.0, 1.0
    for n, (start, level) in enumerate(bands):
        if n + 1 < len(bands):
            width = bands[n + 1][0] - start  # the last band, which has no end, takes the one before
        value += (level - bands[n - 1][1] if n else level) * min(1.0, max(0.0, 2 * (x - start) / width))
    return value


def neighbours(keys: Collection[float], x: float) -> list[float]:
    """The keys on either side of x, or the one that it meets or lies beyond."""
    below, above = sorted(key for key in keys if key <= x + 1e-9), sorted(key for key in keys if key >= x - 1e-9)
    return sorted({*below[-1:], *above[:1]})


def interpolate_rows(rows: dict[float, list[tuple[float, float]]], key: float, x: float) -> float | None:
    """Along the two rows on either side of `key`, then between them. None outside the table."""
    keys = neighbours(rows, key)
    points = [(each, value) for each in keys if (value := interpolate(rows[each], x)) is not None]
    return interpolate(points, key) if len(points) == len(keys) else None
