"""The tension in each span and the load on each shaft, in every state that the drive can be in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul, sub
from typing import NamedTuple

from beltcad.belts.base import Section
from beltcad.belts.grip import Setting
from beltcad.belts.rating.base import SPEC, rounded_down, rounded_up
from beltcad.belts.rating.loop import Loading, Loop
from beltcad.core.findings import Code, Finding, Log, Remarks, Remedy, failure, passed, warning
from beltcad.core.text import say
from beltcad.core.values import SpringResult, SpringState, Step
from beltcad.geometry.path import BeltPath
from beltcad.machine.evaluate.motion import Motion, Transfer
from beltcad.machine.evaluate.rating import BeltRating
from beltcad.machine.evaluate.spring import Spring, grip_finding, least_setting, overtight_finding, track_finding
from beltcad.machine.layout.belt import BeltLayout

Margins = tuple[float | None, ...]


@dataclass(frozen=True)
class Pulls:
    """The forces at one load."""

    spans_n: tuple[float, ...]  # in one belt or rib, m·v² included
    shafts_n: tuple[complex, ...]  # from all belts together, as vectors in the belt's plane


@dataclass(frozen=True)
class Loaded:
    running: Pulls  # at the transmitted power
    peak_shafts_n: tuple[float, ...]  # the most up to the design power and the peak torque, in any way that it runs
    slip_margins: Margins  # None for an idler, and for teeth
    mean_n: float  # along the running belt, for all belts together and less m·v²; with a spring, in its spans


class Wanted(NamedTuple):
    """How one load would have the belt set: the tension at rest of all belts together, or what the spring gives."""

    least: float
    usual: float
    most: float = math.inf


@dataclass(frozen=True)
class Forces:
    static: Pulls | None = None  # None where no tension is given, and none follows from the duty
    loaded: Loaded | None = None  # None without a power, too
    states: tuple[Pulls, ...] = ()  # at rest and at each load, with a new belt and with an old one
    steps: tuple[Step, ...] = ()
    remarks: Remarks = Remarks()
    overloads: tuple[Finding, ...] = ()  # what more belt would cure; they are not among the remarks
    spring: SpringResult | None = None

    def greatest_n(self, index: int) -> float:
        """The most that the belts pull on one shaft, in any state."""
        return max((abs(state.shafts_n[index]) for state in self.states), default=0.0)


class _Tensioned(NamedTuple):
    """The belt at one age. Forces are for all belts together."""

    path: BeltPath
    sharing: int
    rest_n: float
    lost_n: float = 0.0  # of that, to m·v² at speed
    whirl_n: float = 0.0  # m·v² itself

    def at_rest(self) -> Pulls:
        return self._state([self.rest_n] * len(self.path.spans), 0.0)

    def under(self, loading: Loading) -> list[Pulls]:
        """Running as the result shows it; then each way at the design power, and at the peak torque from rest."""
        moving_n = self.rest_n - self.lost_n
        states = [self._state(_spans_n(loading.ways[0], 1, moving_n), self.whirl_n)]
        for loop in loading.ways:
            states.append(self._state(_spans_n(loop, loading.design, moving_n), self.whirl_n))
            if loading.peak:
                states.append(self._state(_spans_n(loop, loading.peak, self.rest_n), 0.0))
        return states

    def _state(self, spans_n: Sequence[float], whirl_n: float) -> Pulls:
        pulls_n, sharing = list(map(mul, spans_n, self.path.headings)), self.sharing
        shafts_n = tuple(map(sub, pulls_n[: len(self.path.circles)], [pulls_n[-1], *pulls_n]))
        return Pulls(tuple([(tension_n + whirl_n) / sharing for tension_n in spans_n]), shafts_n)


def _spans_n(loop: Loop, factor: float, mean_n: float) -> list[float]:
    """Less m·v². A span cannot push: where one would, it sags, and the others carry the whole pull."""
    mean_n = max(mean_n, -factor * min(loop.offsets_n))
    return [mean_n + factor * offset_n for offset_n in loop.offsets_n]


class _Tensioning(NamedTuple):
    """What follows from the way in which the belt is tensioned."""

    ages: Sequence[_Tensioned]  # the one that the result shows comes first
    margins: Margins
    steps: Sequence[Step]
    slacker: Remedy = None  # the least tension that the load needs, where the spec gives more
    overload: Finding | None = None
    wanted: Wanted | None = None
    spring: SpringResult | None = None


def new_belt_factor(section: Section, motion: Motion) -> float:
    return 1.0 if section.spec.automatic_tension or motion.spring else section.grip.first_fitting


def _tensioning(
    section: Section, layout: BeltLayout, motion: Motion, rating: BeltRating, held: float | None, log: Log
) -> _Tensioning | None:
    if motion.spring:
        return _sprung(section, layout, motion, motion.spring, rating, held, log)
    return _set(section, layout, motion, rating, held, log)


def wanted_setting(section: Section, layout: BeltLayout, motion: Motion, rating: BeltRating) -> Wanted | None:
    found = _tensioning(section, layout, motion, rating, None, Log())
    return found.wanted if found else None


def shared_setting(wanted: Sequence[Wanted | None]) -> float | None:
    """The one setting for several loads: what the hardest needs, and no more than any of them allows beyond that."""
    if not (wishes := [each for each in wanted if each]):
        return None
    least, usual, most = zip(*wishes, strict=True)
    return float(max(*least, min(max(usual), *most)))


def balance(
    section: Section, layout: BeltLayout, motion: Motion, rating: BeltRating, held: float | None = None
) -> Forces:
    """`held` is the `shared_setting`, where the belt has other loads too."""
    log, transfer = Log(), motion.transfer
    if (found := _tensioning(section, layout, motion, rating, held, log)) is None:
        log.add(*_unchecked_shafts(layout))
        return Forces(remarks=log.remarks)
    states, loaded = [age.at_rest() for age in found.ages], None
    if transfer:
        shown, *others = (age.under(transfer.loading) for age in found.ages)
        peaks_n = (max(map(abs, loads_n)) for loads_n in zip(*(state.shafts_n for state in shown), strict=True))
        loaded = Loaded(shown[0], tuple(peaks_n), found.margins, found.ages[0].rest_n - found.ages[0].lost_n)
        states += [state for each in (shown, *others) for state in each]
    overloads = [found.overload] if found.overload else []
    if cords := _cord_finding(section, layout, rating, states, found.slacker):
        (overloads.append if cords.status == "failed" else log.add)(cords)
    log.add(*_shaft_findings(layout, states, section.spec.static_tension_n, loaded is not None, found.slacker))
    steps, remarks = tuple(found.steps), log.remarks
    return Forces(states[0], loaded, tuple(states), steps, remarks, tuple(overloads), found.spring)


def _whirl_n(section: Section, transfer: Transfer | None, rating: BeltRating, log: Log) -> float:
    """m·v² of all belts together."""
    if transfer is None:
        return 0.0
    if (mass := section.mass_kg_per_m(rating.amount)) is None:
        wording = "The mass of {name} belts is not in our data, so m·v² is left out: give {@belt.mass_kg_per_m}."
        log.note(say(wording, name=section.name))
    return section.sharing(rating.amount) * (mass or 0.0) * transfer.speeds.belt_m_s**2


def _sprung(
    section: Section,
    layout: BeltLayout,
    motion: Motion,
    spring: Spring,
    rating: BeltRating,
    held: float | None,
    log: Log,
) -> _Tensioning:
    """The spring follows the belt as m·v² stretches it, so nothing is lost to the speed."""
    rated = layout.grip_of(section).kept_up()
    grip = rated.by_euler()
    sharing, places = section.sharing(rating.amount), spring.positions.values()
    whirl_n = _whirl_n(section, transfer := motion.transfer, rating, log)
    ages = [_Tensioned(at.path, sharing, spring.tension_n(at), 0.0, whirl_n) for at in places]
    margins: list[Margins] = [()] * len(ages)
    slacker: Remedy = spring.key
    overload = wanted = None
    if transfer:
        loading = transfer.loading
        wraps_deg = [layout.as_in_grooves(list(map(math.degrees, at.path.wraps))) for at in places]
        margins = [
            grip.slip_margins(loading, wraps, age.rest_n, 0.0) for age, wraps in zip(ages, wraps_deg, strict=True)
        ]
        needs = [grip.setting(loading, wraps, 0.0, math.inf) for wraps in wraps_deg]
        least = max(least_setting(spring, needs), held or 0.0)
        if astray := track_finding(spring, [rated.setting(loading, wraps, 0.0, math.inf) for wraps in wraps_deg]):
            log.add(astray)
        # An arm that stands at its stop tensions nothing, and the travel's own failure says so.
        elif layout.take_up and layout.take_up.is_enough:
            log.add(grip_finding(spring, needs, grip, least))
            spare_n = rating.capacity.spare_n if rating.capacity else math.inf
            most_n = rated.setting(loading, layout.holding_wraps_deg, 0.0, spare_n).most_n
            pull_n = loading.design * max(loading.ways[0].offsets_n)
            overload = overtight_finding(spring, least, most_n + (grip.first_fitting - 1) * pull_n, pull_n)
        slacker, wanted = {spring.key: least} if least < 0.99 * spring.setting else None, Wanted(least, least)
        if not (motion.spell.case.rotation or layout.path.ends):
            wording = "The drive is sized to turn one way only, as {name} is sprung: see {@layout.rotation}."
            log.note(say(wording, name=spring.wheel.name))
    new, _, stretched = (
        SpringState(
            max(0.0, spring.setting - at.relaxed),
            spring.tension_n(at) / sharing,
            min((margin for margin in each if margin is not None), default=None),
        )
        for at, each in zip(places, margins, strict=True)
    )
    step = Step("T_s", new.tension_n, "N", f"the spring of {spring.wheel.name}", "static tension with a new belt")
    worst = tuple(
        min((margin for margin in own if margin is not None), default=None) for own in zip(*margins, strict=True)
    )
    return _Tensioning(ages, worst, [step], slacker, overload, wanted, SpringResult(spring.wheel.name, new, stretched))


def _set(
    section: Section, layout: BeltLayout, motion: Motion, rating: BeltRating, held_n: float | None, log: Log
) -> _Tensioning | None:
    """A belt that the fitter sets, and sets again as it stretches. None where its tension cannot be known."""
    grip, transfer, given_n = layout.grip_of(section), motion.transfer, section.spec.static_tension_n
    sharing, mass = section.sharing(rating.amount), section.mass_kg_per_m(rating.amount)
    steps = [Step("T_s", given_n, "N", SPEC, "static tension")] if given_n else []
    if transfer and not given_n and section.stretch:
        message = "its stretch sets its tension, so slip and shaft loads are not checked: give the maker's figure as "
        log.add(warning(Code.TENSION, "belt", message + say("{@belt.static_tension_n}"), "belt.static_tension_n"))
        return None
    if transfer and not given_n and mass is None and section.grip.slips:
        wording = (
            "The mass of {name} belts is not in our data, so tensions and shaft loads are left empty: give "
            "{@belt.mass_kg_per_m} or {@belt.static_tension_n}."
        )
        log.note(say(wording, name=section.name))
        return None
    if transfer is None:
        if given_n is None:
            return None
        ages = _ages(section, layout, motion, _Tensioned(layout.path, sharing, given_n * sharing))
        return _Tensioning(ages, (), steps, {"belt.static_tension_n": None})
    loading, wraps_deg, whirl_n = transfer.loading, layout.holding_wraps_deg, _whirl_n(section, transfer, rating, log)
    # At fixed centres m·v² comes out of what presses the belt to its pulleys. A tensioner makes that up.
    lost_n = 0.0 if section.spec.automatic_tension else whirl_n
    setting = grip.setting(loading, wraps_deg, lost_n, rating.capacity.spare_n if rating.capacity else 0.0)
    setting = setting._replace(
        static_n=max(setting.static_n, section.least_tension_n(rating.amount)),
        most_n=setting.most_n if rating.capacity else math.inf,
    )
    wanted = Wanted(setting.needed_n, setting.static_n, setting.most_n)
    if held_n:
        setting = setting._replace(static_n=held_n, least_n=setting.needed_n)
    static_n = given_n * sharing if given_n else setting.static_n
    run_in = _Tensioned(layout.path, sharing, static_n, lost_n if setting.lost_n is None else setting.lost_n, whirl_n)
    margins, right_n = grip.slip_margins(loading, wraps_deg, static_n, lost_n), rounded_up(setting.static_n / sharing)
    if right_n * sharing > setting.most_n >= setting.static_n:  # a flat belt is set at all that it may carry
        right_n = rounded_down(setting.most_n / sharing)
    # With a size left open, another tension may bring other pulleys: so it is left open too.
    cure = {"belt.static_tension_n": None if any(wheel.spec.size_is_open for wheel in layout.wheels) else right_n}
    overload = None
    if setting.static_n <= setting.most_n:
        findings = _tension_findings(layout, margins, setting, static_n, right_n, cure)
        usage = static_n / setting.most_n if static_n > setting.most_n else setting.needed_n / static_n
        log.add(*(each.using(usage) for each in findings))
    elif not rating.remarks.failures:
        whose = "this" if setting.static_n <= wanted.usual else "the hardest"
        message = f"the tension that holds {whose} load is more than the belt is rated for"
        overload = failure(Code.TENSION, "belt", message, "belt.section").using(setting.static_n / setting.most_n)
    if given_n is None:
        if mass:
            steps.append(Step(grip.symbols.mass, mass, "kg/m", "the catalogue or the spec", "mass of one belt or rib"))
        steps += grip.steps(loading, wraps_deg, static_n / sharing, abs(run_in.at_rest().shafts_n[layout.driver]))
    slacker = cure if static_n > 1.01 * setting.static_n else None
    return _Tensioning(_ages(section, layout, motion, run_in), margins, steps, slacker, overload, wanted)


def _ages(section: Section, layout: BeltLayout, motion: Motion, run_in: _Tensioned) -> list[_Tensioned]:
    """Run in, and new. A take-up also changes the wraps as it follows the belt, which may be set anew anywhere."""
    paths = [layout.path, *([layout.take_up.shortest, layout.take_up.stretched] if layout.take_up else [])]
    new_n = new_belt_factor(section, motion) * run_in.rest_n
    return [
        *(run_in._replace(path=path) for path in paths),
        *(run_in._replace(path=path, rest_n=new_n) for path in paths[:2] if new_n > run_in.rest_n),
    ]


def _tension_findings(
    layout: BeltLayout, margins: Margins, setting: Setting, static_n: float, right_n: float, cure: Remedy
) -> Iterator[Finding]:
    """`right_n` is what one belt or rib should be set to."""
    if held := [(margin, i) for i, margin in enumerate(margins) if margin is not None]:
        margin, index = min(held)
        wheel = layout.wheels[index]
        if margin < 1:
            message = f"the belt slips: through {layout.least_wraps_deg[index]:.1f}° of wrap it holds {margin:.0%} of "
            if setting.holds:
                wording = "the torque at this tension. Use {right_n}"
                yield failure(Code.SLIP, wheel.name, message + say(wording, right_n=right_n), cure)
            else:
                message += "the torque, and the belt cannot take the tension that would hold it. Give it more wrap: "
                message += "move it out of the line of its neighbours, or add a back idler"
                yield failure(
                    Code.SLIP, wheel.name, message, f"{wheel.where}at_mm" if wheel.spec.at_mm else "belt.length_mm"
                )
            return
        yield passed(Code.SLIP, wheel.name, "it holds the design power and any peak torque")
    if static_n <= setting.taut_n:
        wording = "a span goes slack under {taut_n:.3g}, and the teeth jump: use a static_tension_n of "
        message = say(wording, taut_n=setting.taut_n)
        yield failure(Code.TENSION, "belt", message + f"{right_n:g}", cure)
    elif static_n < setting.needed_n * (1 - 1e-9):
        wording = "static_tension_n is under the {right_n} that its maker asks"
        yield warning(Code.TENSION, "belt", say(wording, right_n=right_n), cure)
    elif static_n > setting.most_n:
        wording = "static_tension_n is more than the belt is rated for, and this load needs {right_n}"
        message = say(wording, right_n=right_n)
        yield failure(Code.TENSION, "belt", message, cure)


def _cord_finding(
    section: Section, layout: BeltLayout, rating: BeltRating, states: Sequence[Pulls], slacker: Remedy
) -> Finding | None:
    smallest_mm = min(wheel.diameter_mm for wheel in layout.wheels if wheel.works)
    limit_n = section.cord_limit_n(rating.amount, smallest_mm, rating.capacity.rated if rating.capacity else None)
    if limit_n is None:
        return None
    tightest_n = max(tension_n for state in states for tension_n in state.spans_n)
    wording = "its tightest span carries {tightest_n:.0f}, and {amount_mm} of width allow {limit_n:.0f}"
    message = say(wording, tightest_n=tightest_n, amount_mm=rating.amount, limit_n=limit_n)
    finding = passed(Code.CORDS, "belt", message)
    if tightest_n > limit_n:
        finding = failure(
            Code.CORDS, "belt", message + (": use less tension" if slacker else ""), slacker or "belt.section"
        )
    return finding.using(tightest_n / limit_n)


def _unchecked_shafts(layout: BeltLayout) -> Iterator[Finding]:
    for wheel in layout.wheels:
        if wheel.spec.max_shaft_load_n is not None:
            message = say("max_shaft_load_n cannot be checked without a tension: give {@belt.static_tension_n}")
            yield warning(Code.SHAFT_LOAD, wheel.name, message, "belt.static_tension_n")


def _shaft_findings(
    layout: BeltLayout, states: Sequence[Pulls], given_n: float | None, is_loaded: bool, slacker: Remedy
) -> Iterator[Finding]:
    for i, wheel in enumerate(layout.wheels):
        if (limit_n := wheel.spec.max_shaft_load_n) is None:
            continue
        worst_n = max(abs(state.shafts_n[i]) for state in states)
        wording = "{worst_n:.0f} in the worst state, against max_shaft_load_n {limit_n!n}"
        message = say(wording, worst_n=worst_n, limit_n=limit_n)
        if worst_n <= limit_n:
            finding = passed(Code.SHAFT_LOAD, wheel.name, message)
        elif given_n and not is_loaded:
            most_n = rounded_down(given_n * limit_n / worst_n)
            message += f": it comes from the tension alone, so use a static_tension_n of at most {most_n:g}"
            finding = failure(Code.SHAFT_LOAD, wheel.name, message, {"belt.static_tension_n": most_n})
        elif slacker:
            finding = failure(
                Code.SHAFT_LOAD, wheel.name, message + ": the belt is tighter than it needs to be", slacker
            )
        else:
            finding = failure(Code.SHAFT_LOAD, wheel.name, message + ", at the tension that it needs", wheel.size_key)
        yield finding.using(worst_n / limit_n)
