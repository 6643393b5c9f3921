"""The figures that follow the pointer."""

import math
from typing import Any

from beltcad.core.quantity import Units, number
from beltcad.machine.editing.places import centre_distance_mm, driven_of
from beltcad.machine.evaluate.fitting import span_test
from beltcad.machine.evaluate.forces import new_belt_factor
from beltcad.machine.layout.belt import is_stock_belt
from beltcad.machine.model import Assessment, State
from beltcad.outputs.report.tables import margin_figure


def tiles_of(assessed: Assessment, units: Units) -> list[dict[str, Any]]:
    """Of several cases, the worst margin, the greatest load and the range of speeds are shown."""
    tiles = [_belt(assessed, units), _margin(assessed.states, units), _centres(assessed, units)]
    tiles += [_speed(assessed.states), _tension(assessed, units), _shaft_load(assessed, units)]
    return [tile for tile in tiles if tile]


def _tile(label: str, value: str, detail: str = "", is_bad: bool = False) -> dict[str, Any]:
    return {"label": label, "value": value, "detail": detail, "bad": is_bad}


def _belt(assessed: Assessment, units: Units) -> dict[str, Any]:
    section, layout = assessed.section, assessed.layout
    if not (layout and assessed.rating):
        return _tile("Belt", section.name, "it does not fit yet", True)
    belts = section.belts(layout.belt_mm, assessed.rating.amount)
    if belts.cut_length_mm:
        detail = f"{units.length(belts.cut_length_mm, 1)} to cut, rounded up to order"
    else:
        detail = f"{units.length(layout.belt_mm, 1)} {section.length_kind} length"
        detail += "" if is_stock_belt(section, layout.belt_mm) else ", not in our stock list"
    return _tile("Belt", " + ".join(f"{count} × {name}" for count, name in belts.orders), detail)


def _margin(states: list[State], units: Units) -> dict[str, Any] | None:
    rated = [each for each in states if each.rating and each.motion]
    if not rated:
        return None
    worst = min(rated, key=lambda each: each.margin or 0.0)
    if not (worst.margin is not None and worst.load.power):
        return _tile("Margin", "–", "it has no rating" if worst.load.power else "give a power to rate it")
    least_kw, design_kw = worst.margin * worst.load.power.design_kw, worst.load.power.design_kw
    detail = f"{units.number(least_kw, 'kW')} for {units.quantity(design_kw, 'kW')}"
    return _tile("Margin", margin_figure(least_kw / design_kw), detail, least_kw < design_kw * (1 - 1e-9))


def _centres(assessed: Assessment, units: Units) -> dict[str, Any] | None:
    if (layout := assessed.layout) is None or (centres_mm := centre_distance_mm(assessed)) is None:
        return None
    wrap_deg = min(wrap for wrap, wheel in zip(layout.wraps_deg, layout.wheels, strict=True) if wheel.works)
    places = 2 if layout.wheels[0].teeth else 1
    return _tile("Centres", units.length(centres_mm, places), _which(assessed, "to") + f"least wrap {wrap_deg:.0f}°")


def _which(state: State, word: str) -> str:
    """Names the first driven pulley, where there are several."""
    driven = driven_of(state)
    return f"{word} {state.wheels[driven[0]].name}, " if driven[1:] else ""


def _speed(states: list[State]) -> dict[str, Any] | None:
    motions = [each.motion for each in states if each.motion]
    if (driven := next(iter(driven_of(states[0])), None)) is None or not motions:
        return None
    ratios = " to ".join(dict.fromkeys(number(pick(each.ratios[driven] for each in motions), 3) for pick in (min, max)))
    if not (speeds := [rpm for each in states if (rpm := each.pulley_rpm(driven))]):
        return _tile("Ratio", ratios, _which(states[0], "to").rstrip(", "))
    shown = "–".join(dict.fromkeys(number(pick(speeds), 3) for pick in (min, max)))
    if len(motions) > 1:
        return _tile("Driven speed", shown, f"rpm, {_which(states[0], 'of')}ratio {ratios}")
    return _tile("Driven speed", f"{shown} rpm", f"{_which(states[0], 'of')}ratio {ratios}")


def _tension(assessed: Assessment, units: Units) -> dict[str, Any] | None:
    if not (assessed.layout and assessed.rating and assessed.forces.static):
        return None
    tension_n, span_mm = assessed.forces.static.spans_n[0], max(span.length for span in assessed.layout.path.spans)
    frequency_hz = span_test(span_mm, tension_n, assessed.section.mass_kg_per_m(assessed.rating.amount)).frequency_hz
    words = ["each" if assessed.section.sharing(assessed.rating.amount) > 1 else "at rest"]
    words += [f"{number(frequency_hz, 3)} Hz"] if frequency_hz and math.isfinite(frequency_hz) else []
    settles = assessed.motion and new_belt_factor(assessed.section, assessed.motion) > 1
    return _tile("Tension, run in" if settles else "Tension", units.quantity(tension_n, "N"), ", ".join(words))


def _shaft_load(assessed: Assessment, units: Units) -> dict[str, Any] | None:
    if not (every := [each.forces for each in assessed.states if each.forces.static]):
        return None
    wheels = list(enumerate(assessed.wheels))
    most_n, name = max((round(forces.greatest_n(i), 6), wheel.name) for forces in every for i, wheel in wheels)
    detail = f"the most, on {name}" if assessed.wheels[2:] else "the most"
    return _tile("Shaft load", units.quantity(most_n, "N"), detail)
