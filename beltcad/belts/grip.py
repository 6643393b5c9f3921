"""How a belt holds on to its pulleys: by friction or by teeth. Nothing else tells the two apart."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from beltcad.belts.rating import tension
from beltcad.belts.rating.base import teeth_in_mesh
from beltcad.belts.rating.flat import SHIGLEY
from beltcad.belts.rating.loop import Loading
from beltcad.belts.rating.toothed import FULL_MESH
from beltcad.belts.rating.wrap import WrapRule, euler_share
from beltcad.core.findings import Code, Finding, warning
from beltcad.core.text import say
from beltcad.core.values import Step

FIRST_FITTING = 1.3  # Optibelt: a new V-belt is set this much tighter than it is to run
# Over 180° a groove holds tensions of 5 to 1 (ISO 5292). Optibelt's V-flat factors are those of 2.5 to 1.
FLAT_GRIP = math.log(2.5) / math.log(5)
FLAT_FRICTION = math.log(2.5) / math.pi


class Demand(NamedTuple):
    """What the belt must be rated for on one pulley, for all belts together."""

    pull_n: float
    peak_pull_n: float  # at standstill, where the belt's rating has to cover that too; else 0
    tight_n: float  # the tension in the pulley's tighter span that goes with that pull
    span_n: float  # and what that span carries, which other pulleys of the loop may raise
    wrap_deg: float

    def scaled(self, times: float) -> "Demand":
        pull_n, peak_pull_n, tight_n, span_n = (times * force_n for force_n in self[:4])
        return Demand(pull_n, peak_pull_n, tight_n, span_n, self.wrap_deg)


class Setting(NamedTuple):
    """The tension at rest in one span of all belts together."""

    static_n: float
    holds: bool = True  # False if a pulley would need more than the belt can take
    most_n: float = math.inf  # that a user may set instead
    least_n: float | None = None  # and the least, where that is under static_n
    lost_n: float | None = None  # to m·v² in the running tensions, where its method has its own view of that
    taut_n: float = 0.0  # under which a toothed belt goes slack

    @property
    def needed_n(self) -> float:
        return self.least_n or self.static_n


class Symbols(NamedTuple):
    mass: str
    tension: str
    shaft_load: str
    source: str


class Grip(ABC):
    """Any length and any diameter will do, unless a subclass has teeth to count."""

    size_key: str  # of [[pulley]]
    slips: bool
    least_wrap_deg: float
    first_fitting: float  # the tension of a new belt over that at which it runs
    speed_aim: float  # how closely an open size should meet the driven speed
    on_flat = FLAT_GRIP  # what a degree of wrap on a driven flat pulley counts for

    @property
    def length_step_mm(self) -> float:
        """The step between the lengths that can be made to order."""
        return 1.0

    def possible_length_mm(self, length_mm: float) -> float:
        """The nearest length that a belt can have."""
        return length_mm

    def length_slack_mm(self, wanted_mm: float) -> float:
        """How far a belt may be from its path, if the spec would allow `wanted_mm`."""
        return wanted_mm

    def teeth_at(self, diameter_mm: float) -> int | None:
        return None

    def size_at_most(self, diameter_mm: float) -> tuple[int, str]:
        """The largest whole value of `size_key` within a diameter, and its unit."""
        return math.floor(diameter_mm), "mm"

    def made_diameter_mm(self, diameter_mm: float) -> float:
        """The nearest diameter that a pulley would be made to."""
        return round(2 * diameter_mm) / 2

    def roomy_diameter_mm(self, least_mm: float) -> float:
        """The small pulley that a designer starts from, where the section allows `least_mm`."""
        return 1.05 * least_mm

    def length_words(self, length_mm: float) -> str:
        return say("{length_mm}", length_mm=length_mm)

    @property
    @abstractmethod
    def symbols(self) -> Symbols:
        """The symbols that the source of its tension uses."""

    @abstractmethod
    def demands(self, loading: Loading, wraps_deg: Sequence[float]) -> list[Demand]:
        """One demand for each pulley. That of an idler means nothing."""

    @abstractmethod
    def is_easier(self, demand: Demand, than: Demand) -> bool:
        """Whether a belt that meets `than` on one pulley also meets `demand` on any larger one."""

    @abstractmethod
    def setting(self, loading: Loading, wraps_deg: Sequence[float], lost_n: float, spare_n: float) -> Setting:
        """`lost_n` goes to m·v² when running. `spare_n` is what the belt's rating leaves over."""

    def kept_up(self) -> "Grip":
        """The grip where a tensioner keeps up the belt's tension."""
        return self

    def by_euler(self) -> "Grip":
        """The grip where a spring sets the slack span's tension itself."""
        return self

    def with_rims(self, rims: Sequence[int], friction: float | None) -> "Grip":
        """The grip where the pulleys at these places are flat, and take power. `friction` is the spec's."""
        return self

    def slip_margins(
        self, loading: Loading, wraps_deg: Sequence[float], static_n: float, lost_n: float
    ) -> tuple[float | None, ...]:
        """For each pulley, the torque that it can hold over the most that it must."""
        return (None,) * len(wraps_deg)

    def steps(self, loading: Loading, wraps_deg: Sequence[float], each_n: float, shaft_n: float) -> list[Step]:
        _, symbol, shaft_symbol, source = self.symbols
        return [
            Step(symbol, each_n, "N", source, "static tension in one span of one belt or rib"),
            Step(shaft_symbol, shaft_n, "N", source, "static load on the driver's shaft"),
        ]

    def made_lengths_mm(self, low_mm: float, high_mm: float) -> list[float]:
        step = self.length_step_mm
        return [round(n * step, 9) for n in range(math.ceil(low_mm / step), math.floor(high_mm / step) + 1)]

    def wraps_enough(self, diameter_mm: float, wrap_deg: float) -> bool:
        return not any(self.wrap_findings("", diameter_mm, wrap_deg, ""))

    def wrap_findings(
        self, name: str, diameter_mm: float, wrap_deg: float, key: str, is_pair: bool = True
    ) -> Iterator[Finding]:
        """Judges a pulley that gives or takes power. Among more than two, any wrap that the makers rate is usual."""
        least_deg = self.least_wrap_deg if is_pair else min(self.least_wrap_deg, tension.LEAST_RATED_WRAP_DEG)
        if wrap_deg < least_deg:
            message = say("a wrap of {wrap_deg:.1f} is under {least_deg}", wrap_deg=wrap_deg, least_deg=least_deg)
            yield warning(Code.WRAP, name, message + ": move the shafts apart, or add a back idler", key)


def _slip_margins(
    loading: Loading, factors: Mapping[int, float], static_n: float, lost_n: float
) -> tuple[float | None, ...]:
    """`factors` are the wrap factors of the pulleys that hold by friction, by their places."""
    cases = [(loading.design, static_n - lost_n)]
    if loading.peak:
        cases.append((loading.peak, static_n))

    def margin(index: int, pull_n: float) -> float:
        least = min(
            tension.held_pull_n(mean_n + load * loop.middle_n(index), factors[index]) / (load * pull_n)
            for loop in loading.ways
            for load, mean_n in cases
        )
        return round(least, 9)  # a tension that is set for a margin of 1 gives 1

    pulls_n = enumerate(loading.ways[0].pulls_n)
    return tuple(margin(i, pull_n) if pull_n and i in factors else None for i, pull_n in pulls_n)


@dataclass(frozen=True)
class Friction(Grip):
    wrap: WrapRule
    kept: float = 1.0  # of the tension that is set, where the belt is not set again after it has run in

    size_key = "diameter_mm"
    slips = True
    least_wrap_deg = 120.0  # the GOST guide asks for 90 to 120
    first_fitting = FIRST_FITTING
    speed_aim = 0.03

    @property
    def symbols(self) -> Symbols:
        if self.wrap.method == "gost":
            return Symbols("q", "F_0", "Q", "GOST guide, step 8")
        return Symbols("c", "T_s", "N_s", "Sanok guide, chapter 5")

    def kept_up(self) -> Grip:
        return replace(self, kept=1.0)

    def by_euler(self) -> Grip:
        """The makers' rule is for fixed shafts, and leaves the slack span 1 % of the pull. No spring holds by that."""
        friction = self.wrap.friction or math.log(self.wrap.m) / math.pi
        return replace(self, wrap=self.wrap._replace(method="euler", friction=friction))

    def _rated_factors(self, wraps_deg: Sequence[float]) -> list[float]:
        """No belts are added for the sake of a pulley with less wrap than any maker rates."""
        return [self.wrap.factor(max(wrap_deg, tension.LEAST_RATED_WRAP_DEG)) for wrap_deg in wraps_deg]

    def demands(self, loading: Loading, wraps_deg: Sequence[float]) -> list[Demand]:
        """A driven pulley is rated for its own load, and the driver for the tension that holds the whole loop."""
        factors = self._rated_factors(wraps_deg)
        mean_n = loading.most * tension.least_mean_n(loading, factors)
        demands = []
        for i, (pull_n, wrap_deg) in enumerate(zip(loading.ways[0].pulls_n, wraps_deg, strict=True)):
            span_n = mean_n + loading.design * max(loop.tight_n(i) for loop in loading.ways)
            own_n = loading.most * tension.holding_mean_n(pull_n, factors[i]) + loading.design * pull_n / 2
            tight_n = span_n if i == loading.ways[0].source else own_n
            rated_n = tension.rated_pull_n(tight_n, self.wrap.factor(wrap_deg))
            demands.append(Demand(rated_n, 0.0, tight_n, span_n, wrap_deg))
        return demands

    def is_easier(self, demand: Demand, than: Demand) -> bool:
        return demand.span_n <= than.tight_n * (1 + 1e-9)

    def setting(self, loading: Loading, wraps_deg: Sequence[float], lost_n: float, spare_n: float) -> Setting:
        def at_rest_n(mean_n: float) -> float:
            return max(loading.design * mean_n + lost_n, loading.peak * mean_n) / self.kept

        factors = self._rated_factors(wraps_deg)
        rated_n = tension.least_mean_n(loading, factors)
        ruled_n = at_rest_n(rated_n)
        if self.wrap.method == "gost":
            gost_n = tension.least_mean_n(loading, factors, tension.gost_mean_n)
            ruled_n = max(ruled_n, loading.design * gost_n + lost_n)
        holding_n = at_rest_n(tension.least_mean_n(loading, [self.wrap.factor(wrap_deg) for wrap_deg in wraps_deg]))
        static_n = max(ruled_n, min(holding_n, loading.most * rated_n + spare_n + lost_n))
        return Setting(static_n, static_n >= holding_n, FIRST_FITTING * (static_n + spare_n))

    def slip_margins(
        self, loading: Loading, wraps_deg: Sequence[float], static_n: float, lost_n: float
    ) -> tuple[float | None, ...]:
        factors = {i: self.wrap.factor(wrap_deg) for i, wrap_deg in enumerate(wraps_deg)}
        return _slip_margins(loading, factors, self.kept * static_n, lost_n)

    def steps(self, loading: Loading, wraps_deg: Sequence[float], each_n: float, shaft_n: float) -> list[Step]:
        steps = super().steps(loading, wraps_deg, each_n, shaft_n)
        if len(wraps_deg) == 2 and self.wrap.method != "gost" and not self.wrap.friction:
            k, source = self.wrap.factor(min(wraps_deg)), self.symbols.source
            tight_n = 1.02 * loading.design * loading.ways[0].pulls_n[0] / k
            steps += [
                Step("T_c", tight_n, "N", source, "the guide's estimate of the tight spans at the design power"),
                Step("T_b", (1.02 - k) * tight_n, "N", source, "and of the slack spans"),
            ]
        return steps


@dataclass(frozen=True)
class FlatFriction(Friction):
    first_fitting = 1.0  # its source sets it once
    symbols = Symbols("m", "F_i", "N_s", SHIGLEY)

    def demands(self, loading: Loading, wraps_deg: Sequence[float]) -> list[Demand]:
        """It is set at all that it may carry, so a peak torque counts as fully as the design power."""
        return super().demands(loading._replace(design=loading.most), wraps_deg)

    def setting(self, loading: Loading, wraps_deg: Sequence[float], lost_n: float, spare_n: float) -> Setting:
        """Shigley sets the belt so that its tight span carries all that it may, with m·v² on top.

        That is the cautious view for the belt and the shafts. Slip is judged at what the belt keeps, less m·v².
        """
        least = super().setting(loading, wraps_deg, lost_n, spare_n - lost_n)
        full_n = loading.most * tension.least_mean_n(loading, self._rated_factors(wraps_deg)) + spare_n
        return Setting(max(full_n, least.static_n), least.holds, full_n * (1 + 1e-3), least.static_n, 0.0)


@dataclass(frozen=True)
class ToothGrip(Grip):
    pitch_mm: float
    per_pull: float  # the maker's tension at rest in each of two spans, over the pull
    source: str  # of that rule

    size_key = "teeth"
    slips = False
    least_wrap_deg = 60.0  # Optibelt and Gates
    first_fitting = 1.0  # its cords do not settle
    speed_aim = 0.005
    on_flat = 1.0  # `RimGrip` has the friction there

    def with_rims(self, rims: Sequence[int], friction: float | None) -> Grip:
        if not rims:
            return self
        return RimGrip(self.pitch_mm, self.per_pull, self.source, tuple(rims), friction or FLAT_FRICTION)

    @property
    def length_step_mm(self) -> float:
        return self.pitch_mm

    def possible_length_mm(self, length_mm: float) -> float:
        return round(round(length_mm / self.pitch_mm) * self.pitch_mm, 9)

    def length_slack_mm(self, wanted_mm: float) -> float:
        # No tolerance lets a belt stand in for one with other teeth.
        return min(wanted_mm, self.pitch_mm / 2)

    def teeth_at(self, diameter_mm: float) -> int:
        return round(diameter_mm * math.pi / self.pitch_mm)

    def size_at_most(self, diameter_mm: float) -> tuple[int, str]:
        return math.floor(diameter_mm * math.pi / self.pitch_mm), "teeth"

    def made_diameter_mm(self, diameter_mm: float) -> float:
        return self.teeth_at(diameter_mm) * self.pitch_mm / math.pi

    def roomy_diameter_mm(self, least_mm: float) -> float:
        return max(least_mm, 16 * self.pitch_mm / math.pi)

    def length_words(self, length_mm: float) -> str:
        return say("{length_mm} ({teeth} teeth)", length_mm=length_mm, teeth=round(length_mm / self.pitch_mm))

    @property
    def symbols(self) -> Symbols:
        return Symbols("m", "T_s", "N_s", self.source)

    def demands(self, loading: Loading, wraps_deg: Sequence[float]) -> list[Demand]:
        """Teeth carry their own pulley's pull, whatever the tension."""
        demands = []
        for pull_n, wrap_deg in zip(loading.ways[0].pulls_n, wraps_deg, strict=True):
            design_n = loading.design * pull_n
            demands.append(Demand(design_n, loading.peak * pull_n, design_n, design_n, wrap_deg))
        return demands

    def is_easier(self, demand: Demand, than: Demand) -> bool:
        return demand.pull_n <= than.pull_n * (1 + 1e-9) and demand.wrap_deg >= than.wrap_deg - 1e-9

    def setting(self, loading: Loading, wraps_deg: Sequence[float], lost_n: float, spare_n: float) -> Setting:
        """The maker's rule has no term for m·v². That may use half of its reserve, and is added beyond that."""
        drop_n = max(-offset_n for loop in loading.ways for offset_n in loop.offsets_n)  # of the slackest span
        # Beside a spring no span drops, and the slack one keeps what the rule leaves it.
        left_n = (self.per_pull - 0.5) * max(loading.ways[0].pulls_n)
        ruled_n = max(loading.nominal, loading.peak) * max(2 * self.per_pull * drop_n, left_n)
        static_n = max(ruled_n, lost_n + loading.nominal * (self.per_pull + 0.5) * drop_n)
        # A span goes slack either at the duty's power and speed, or at the peak torque.
        return Setting(static_n, taut_n=max(lost_n + loading.nominal * drop_n, loading.peak * drop_n))

    def wrap_findings(
        self, name: str, diameter_mm: float, wrap_deg: float, key: str, is_pair: bool = True
    ) -> Iterator[Finding]:
        if (meshing := teeth_in_mesh(self.teeth_at(diameter_mm), wrap_deg)) < FULL_MESH:
            message = f"only {meshing} teeth are in mesh, where {FULL_MESH} carry the full load"
            yield warning(Code.TEETH_IN_MESH, name, message, key)
        yield from super().wrap_findings(name, diameter_mm, wrap_deg, key, is_pair)


@dataclass(frozen=True)
class RimGrip(ToothGrip):
    """A toothed belt that also drives plain rims, which hold it by Euler's law."""

    rims: tuple[int, ...]  # their places among the pulleys
    friction: float

    slips = True

    def _factors(self, wraps_deg: Sequence[float]) -> dict[int, float]:
        # The floor keeps the tension finite on a rim that the belt only touches.
        return {i: tension.factor_of_share(euler_share(self.friction, max(wraps_deg[i], 0.01))) for i in self.rims}

    def setting(self, loading: Loading, wraps_deg: Sequence[float], lost_n: float, spare_n: float) -> Setting:
        """The teeth's own tension, or more where a rim needs it. The cords' limit is checked on the spans."""
        teeth = super().setting(loading, wraps_deg, lost_n, spare_n)
        mean_n = max(
            tension.holding_mean_n(loop.pulls_n[i], factor) - loop.middle_n(i)
            for loop in loading.ways
            for i, factor in self._factors(wraps_deg).items()
        )
        return teeth._replace(static_n=max(teeth.static_n, loading.design * mean_n + lost_n, loading.peak * mean_n))

    def slip_margins(
        self, loading: Loading, wraps_deg: Sequence[float], static_n: float, lost_n: float
    ) -> tuple[float | None, ...]:
        return _slip_margins(loading, self._factors(wraps_deg), static_n, lost_n)

    @property
    def symbols(self) -> Symbols:
        return Symbols("m", "T_s", "N_s", f"{self.source}, or Euler's law on the rim with μ = {self.friction:.2f}")
