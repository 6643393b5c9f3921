"""Keys that contradict each other, or that need another."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from beltcad.core.errors import InputError, misplaced, missing, refused, wrong
from beltcad.core.findings import Code
from beltcad.core.text import Key, say
from beltcad.inputs.types import Belt, Duty, Ends, LoadCase, Pulley, Spec

SIZE_KEYS = ("diameter_mm", "teeth", "outside_diameter_mm", "steps_mm", "diameter_range_mm")
TAKE_UP_KEYS = ("slide_to_mm", "pivot_mm", "swing_deg", "spring_force_n", "spring_torque_nm", "spring_rate")
# Of each group a table may have one key.
EXCLUSIVE: dict[type[Struct], list[tuple[str, ...]]] = {
    Duty: [
        ("power_kw", "power_hp", "torque_nm"),
        ("driven_speed_rpm", "ratio"),
        *(("service_factor", key) for key in ("load", "start", "hours_per_day")),
    ],
    LoadCase: [("power_kw", "torque_nm")],
    Belt: [("count", "width_mm"), ("base_power_kw", "iso5292", "iso5295")],
    Ends: [("near_mm", "start_mm", "start_near_mm"), ("near_mm", "end_mm", "end_near_mm")],
    Pulley: [
        SIZE_KEYS,
        ("motor", "bearing_mm"),
        ("buy", "existing"),
        ("slide_to_mm", "pivot_mm"),
        ("keyway", "bore_flat_mm"),
        ("bore_fit", "bore_clearance_mm"),
        *((seat, key) for seat in ("bush", "bearing_mm") for key in ("bore_flat_mm", "set_screws")),
        *(("bush", key) for key in ("bearing_mm", "bore_fit", "bore_clearance_mm")),
        ("bearing_mm", "keyway"),
        *(("bore_hex_mm", key) for key in ("bore_mm", "bore_flat_mm", "keyway", "bush", "bearing_mm", "motor")),
    ],
}
Problems = Iterator[InputError]


def refuse_all(problems: Iterable[InputError]) -> None:
    """Raises them as one error, if there are any."""
    if findings := [finding for problem in problems for finding in problem.findings]:
        raise InputError(*findings)


def contradiction(key: str, words: str) -> InputError:
    return wrong(key, words, Code.CONTRADICTION)


def repeated_names(table: str, names: Iterable[str | None]) -> Problems:
    places: dict[str | None, int] = {}
    for n, name in enumerate(names, 1):
        if (first := places.setdefault(name, n)) != n:
            words = say("is that of {other}: rename one", other=Key(f"{table}[{first}]"))
            yield contradiction(f"{table}[{n}].name", words)


def _given(table: Struct, *names: str) -> list[str]:
    return [name for name in names if getattr(table, name) is not None and getattr(table, name) is not False]


def clashes(table: Struct, where: str) -> Problems:
    for names in EXCLUSIVE[type(table)]:
        if len(given := _given(table, *names)) > 1:
            yield contradiction(where + given[0], f"and {' and '.join(given[1:])} contradict each other: keep one")


def _needs(where: str, key: str, other: str, more: str = "") -> InputError:
    message = say("{key} needs {other}: give that too", key=Key(where + key), other=other + more)
    return refused(Code.MISSING_KEY, where + other, message)


def _unplaced(number: int) -> InputError:
    return missing(f"pulley[{number}].at_mm", "give each pulley's position as [x, y]")


def spec_problems(spec: Spec) -> Problems:
    if spec.belt.ends or spec.carriage:
        yield from _open_problems(spec)
    elif spec.duty is not None:
        yield from duty_problems(spec, spec.duty, spec.pulley)
    elif not spec.case and any(pulley.power_kw for pulley in spec.pulley):
        yield refused(Code.MISSING_KEY, "duty", "a pulley has power_kw, but there is no [duty]: add one with speed_rpm")
    yield from clashes(spec.belt, "belt.")
    for n, pulley in enumerate(spec.pulley, 1):
        yield from _pulley_problems(pulley, f"pulley[{n}].")
        if pulley.spring and spec.belt.static_tension_n:
            words = "contradicts the spring of {table}, which sets the tension: keep one"
            yield contradiction("belt.static_tension_n", say(words, table=Key(f"pulley[{n}]")))
    if spec.kind == "drive" and not spec.belt.ends:
        yield from _layout_problems(spec)
        yield from _step_problems(spec)
    if (reach := spec.limits.centre_range_mm) and reach[0] > reach[1]:
        yield wrong("limits.centre_range_mm", "must be [from, to]: put the smaller first")


def duty_problems(spec: Spec, duty: Duty, pulleys: Sequence[Pulley]) -> Problems:
    """`pulleys` are those of the belt that the motor drives."""
    yield from clashes(duty, "duty.")
    powered = spec.case or any(each.power_kw for each in pulleys) or _given(duty, "power_kw", "power_hp", "torque_nm")
    if duty.speed_rpm is None and ((powered and not spec.case) or duty.driven_speed_rpm):
        yield missing("duty.speed_rpm", "give the speed of the first pulley")
    if not powered and _given(duty, "service_factor", "load", "start", "hours_per_day", "peak_torque_nm", "life_h"):
        yield missing("duty.power_kw", "give it, power_hp or torque_nm")
    yield from _load_problems(duty)


def _load_problems(duty: Duty) -> Problems:
    if duty.load is None and _given(duty, "start", "hours_per_day"):
        yield missing("duty.load", 'give "light", "medium", "heavy" or "very-heavy", or service_factor')


def _pulley_problems(pulley: Pulley, where: str) -> Problems:
    yield from clashes(pulley, where)
    if pulley.nut_traps and not pulley.set_screws:
        yield _needs(where, "nut_traps", "set_screws")
    needs = {"bush_side": "bush", "bore_flat_mm": "bore_mm", "set_screw_mm": "set_screws"}
    needs |= {"swing_deg": "pivot_mm", "pivot_mm": "swing_deg", "shaft_length_mm": "shoulder_mm"}
    needs |= {"spring_force_n": "slide_to_mm", "spring_torque_nm": "pivot_mm"}
    needs |= {"bolt_circle_mm": "bolt_count", "bolt_count": "bolt_hole_mm", "bolt_hole_mm": "bolt_circle_mm"}
    for key, other in needs.items():
        if getattr(pulley, key) is not None and getattr(pulley, other) is None:
            yield _needs(where, key, other)
    if pulley.spring_rate is not None and not pulley.spring:
        yield _needs(where, "spring_rate", "spring_force_n", " on a slide, or spring_torque_nm on a pivot")
    if pulley.is_flat and not (pulley.first_diameter_mm or pulley.outside_diameter_mm):
        yield missing(f"{where}diameter_mm", "a flat pulley is sized by its outside diameter, not by teeth")
    if (range_mm := pulley.diameter_range_mm) and range_mm[0] >= range_mm[1]:
        yield wrong(f"{where}diameter_range_mm", "must be [from, to]: put the smaller first")
    if pulley.diameter_range_mm and pulley.is_flat:
        words = "is for an adjustable V sheave, not a flat pulley: give diameter_mm"
        yield wrong(f"{where}diameter_range_mm", words, Code.NOT_APPLICABLE)
    if pulley.is_idler and pulley.settings_key:
        yield contradiction(where + pulley.settings_key, "cannot be on an idler, which sets no speed: give diameter_mm")
    if pulley.is_idler and pulley.power_kw:
        yield contradiction(f"{where}power_kw", "cannot be: an idler takes no power. Remove one of the two keys")
    if pulley.slide_to_mm is not None and pulley.slide_to_mm == pulley.at_mm:
        yield wrong(f"{where}slide_to_mm", "is at_mm itself: give the other end of the travel")
    if pulley.pivot_mm is not None and pulley.pivot_mm == pulley.at_mm:
        yield wrong(f"{where}pivot_mm", "is at_mm itself: give the other end of the arm")
    if pulley.swing_deg and not 0 < abs(pulley.swing_deg[1] - pulley.swing_deg[0]) <= 360:
        yield wrong(f"{where}swing_deg", "must be two different angles, at most 360 apart")


def _layout_problems(spec: Spec) -> Problems:
    pulleys = spec.pulley
    if pulleys and (pulleys[0].is_idler or pulleys[0].is_flat):
        yield contradiction("pulley[1]", "is the driver and cannot be an idler or flat: list the driver first")
    yield from _one_take_up(pulleys)
    if len(pulleys) > 2 or any(pulley.moves for pulley in pulleys) or (len(pulleys) == 2 and pulleys[1].at_mm):
        for n, pulley in enumerate(pulleys, 1):
            if pulley.at_mm is None and (n > 1 or pulley.moves or len(pulleys) > 2):
                yield _unplaced(n)
        if spec.layout.target_centre_distance_mm is not None:
            yield contradiction("layout.target_centre_distance_mm", "contradicts the pulleys' at_mm: keep one")
    backs = [n for n, pulley in enumerate(pulleys, 1) if pulley.side == "back"]
    if backs and max(2, len(pulleys)) - len(backs) < 2:
        yield wrong(f"pulley[{backs[-1]}].side", '= "back" needs two pulleys inside the belt: add one')


def _step_problems(spec: Spec) -> Problems:
    keys = [Key(f"pulley[{n}].{each.settings_key}") for n, each in enumerate(spec.pulley, 1) if each.settings_key]
    counts = {len(each.steps_mm or ()) for each in spec.pulley if each.settings_key}
    if len(keys) > 1 and 0 in counts:
        yield contradiction(keys[0], say("and {other} both change the speed: keep one", other=keys[1]))
    elif len(counts) > 1:
        words = say("and {other} must list as many steps, or give only the first of one as diameter_mm", other=keys[1])
        yield contradiction(keys[0], words)
    elif any(counts) and (len(spec.pulley) > 2 or any(pulley.is_idler for pulley in spec.pulley)):
        advice = "is for two pulleys, as an idler would have to change its plane too: remove the others"
        yield wrong(keys[0], advice, Code.NOT_APPLICABLE)


def _clamp_problems(ends: Ends, pulleys: Sequence[Pulley]) -> Problems:
    yield from clashes(ends, "belt.ends.")
    if ends.near_mm and any(pulley.on_carriage for pulley in pulleys):
        words = "puts the clamps on the carriage, and on_carriage puts them on the frame: "
        yield contradiction("belt.ends.near_mm", words + "give start_near_mm and end_near_mm")


def _one_take_up(pulleys: Sequence[Pulley]) -> Problems:
    if len(moving := [Key(f"pulley[{n}]") for n, pulley in enumerate(pulleys, 1) if pulley.moves]) > 1:
        yield contradiction(moving[0], say("and {other} both move: keep one slide_to_mm or pivot_mm", other=moving[1]))


def _open_problems(spec: Spec) -> Problems:
    if spec.belt.ends is None:
        message = "[carriage] is the duty of an open belt: give [belt.ends] with near_mm, or use [duty]"
        yield refused(Code.MISSING_KEY, "belt.ends", message)
        return
    yield from _clamp_problems(spec.belt.ends, spec.pulley)
    if spec.kind == "pulley":
        return
    if not (spec.belt.section or spec.belt.designation):
        yield missing("belt.section", "name the toothed section of the open belt, such as GT2 or AT5")
    if spec.duty:
        if given := _given(spec.duty, "power_kw", "power_hp", "torque_nm", "speed_rpm", "driven_speed_rpm", "ratio"):
            yield misplaced(f"duty.{given[0]}", "an open belt", "give its load and speed in [carriage]")
        yield from _load_problems(spec.duty)
    if all(pulley.is_idler or pulley.is_flat for pulley in spec.pulley):
        message = "an open belt needs a driver: add a [[pulley]] with teeth that is no idler"
        yield refused(Code.MISSING_KEY, "pulley", message)
    yield from _one_take_up(spec.pulley)
    if len(drivers := [n for n, pulley in enumerate(spec.pulley, 1) if pulley.idler is False]) > 1:
        words = "= false makes a second driver, and an open belt has one: remove it"
        yield contradiction(f"pulley[{drivers[1]}].idler", words)
    for n, pulley in enumerate(spec.pulley, 1):
        if pulley.at_mm is None:
            yield _unplaced(n)
        if pulley.power_kw:
            yield misplaced(f"pulley[{n}].power_kw", "an open belt", "give the load in [carriage]")
