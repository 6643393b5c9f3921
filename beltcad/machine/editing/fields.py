"""One key of a spec as a field of a form: its value as text, and text as its value."""

import re
import typing
from itertools import pairwise
from typing import Any, NamedTuple

from beltcad.core.errors import InputError, refused, wrong
from beltcad.core.findings import Code
from beltcad.core.quantity import MM_PER_INCH, Units, number
from beltcad.inputs.edits import Steps, steps_of
from beltcad.inputs.help import TABLES, help_of, unit_of, value_keys
from beltcad.inputs.keys import LISTS, KeyRule, converted_key, in_metric
from beltcad.inputs.lengths import inch_fraction, read_inches
from beltcad.inputs.textfiles import key_name, read_number
from beltcad.machine.editing.changes import Put, Tables, canonical, found_at, spelling

_TWINS = {"mm": "in", "kW": "hp", "N": "lbf"}
_US = Units("in")
# Beside its own and its US unit, what a field takes, each in its own unit.
_OTHER_UNITS = {
    "mm": {"cm": 10.0, "m": 1000.0, "ft": 12 * MM_PER_INCH},
    "kW": {"w": 0.001},
    "N": {"kn": 1000.0},
    "N·m": {"ncm": 0.01, "lbfin": 1 / _US.value(12, "N·m")},
    "m/s": {"mm/s": 0.001},
    "m/s²": {"mm/s2": 0.001},
    "kg": {"g": 0.001},
    "°": {"deg": 1.0},
    "": {"%": 0.01},
}
_UNIT = re.compile(r"(?<=[\d.\s])(?![eE][+-]?\d)[^\d\s.,/+\-−].*$")
_PATH = re.compile(r"(stage\[\d\]\.)?([a-z]+\[\d{1,3}\]\.|([a-z]\w*\.){1,2})?[a-z]\w*")


class Field(NamedTuple):
    steps: Steps
    table: str  # as in `TABLES`
    name: str
    key: KeyRule

    @property
    def path(self) -> str:
        return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.steps)[1:]

    @property
    def stage(self) -> int:
        return int(self.steps[1]) if self.steps[0] == "stage" else 0

    @property
    def unit(self) -> str:
        return unit_of(self.name)

    @property
    def options(self) -> tuple[Any, ...]:
        return (True, False) if self.key.base is bool else self.key.options

    @property
    def kind(self) -> str:
        if self.options:
            return "choice"
        if typing.get_origin(self.key.base) is tuple:
            return {"notes": "lines", "sections": "words"}.get(self.name, "numbers")
        return "text" if self.key.base is str else "number"


def find_field(path: str) -> Field | None:
    if not _PATH.fullmatch(path):
        return None
    steps = steps_of(path)
    *tables, name = (step for step in steps if isinstance(step, str))
    table = ".".join(tables[1:] if tables[:1] == ["stage"] else tables)
    for step, following in pairwise(steps):
        is_place = isinstance(following, int) and step in LISTS and 0 <= following < LISTS[str(step)][1]
        if (step in LISTS or isinstance(following, int)) and not is_place:
            return None
    key = value_keys(table).get(canonical(name)) if table in TABLES else None
    return Field((*steps[:-1], canonical(name)), table, canonical(name), key) if key else None


def field_of(path: str) -> Field:
    if field := find_field(path):
        return field
    raise wrong(path[:80], "is not a key of a spec", Code.UNKNOWN_KEY)


def shown_value(field: Field, value: object, units: Units) -> str:
    """`value` is metric."""
    if isinstance(value, dict):
        return "; ".join(f"{name} = {shown_value(field, each, units)}" for name, each in value.items())
    if isinstance(value, list | tuple):
        gap = "\n" if field.kind == "lines" else "; " if value and isinstance(value[0], list | tuple) else ", "
        return gap.join(shown_value(field, each, units) for each in value)
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, int | float):
        return str(value)
    if field.name == "bore_mm" and units.system == "in" and "." not in (fraction := inch_fraction(value)):
        return fraction
    return f"{round(units.value(value, field.unit), 6) + 0.0:.{6 if abs(value) < 1e5 else 10}g}"


def given_text(field: Field, tables: Tables, units: Units) -> str | None:
    table = found_at(tables, field.steps[:-1])
    if (written := spelling(table, field.name)) is None:
        return None
    try:
        value = converted_key(field.name, key_name(written), field.key, table[written])
    except InputError:
        return shown_value(field, table[written], Units())
    # Its unit decides the keyway, so it must survive an edit.
    if field.name == "bore_mm" and (key_name(written) == "bore_in") != (units.system == "in"):
        own = Units("in" if key_name(written) == "bore_in" else "mm")
        return f"{shown_value(field, value, own)} {own.system}"
    return shown_value(field, value, units)


def typed(field: Field, text: str, units: Units) -> Put:
    """What the user typed, under the key of the unit that it was typed in."""
    name, value = field.name, _read(field, text.strip())
    if value is not None and field.kind in ("number", "numbers"):
        try:
            reader = {"outline_mm": _corners, "pulley_power_kw": _powers}.get(field.name, _numbers)
            name, value = reader(field, value, units)
        except ValueError as error:
            raise refused(Code.BAD_VALUE, field.path, str(error)) from None
    if value is not None:
        try:
            converted_key(field.name, name, field.key, value)
        except InputError:
            words = f"“{help_of(field.table)[field.name].label}” must be {_wanted(field, units)}"
            raise refused(Code.BAD_VALUE, field.path, words) from None
    return Put((*field.steps[:-1], name), value)


def _wanted(field: Field, units: Units) -> str:
    """What it takes, with the limits of a quantity in the reader's units."""
    if field.kind != "number" or units.name(field.unit) == field.unit:
        return field.key.wanted
    limits = typing.get_args(field.key.annotated)[1]
    low, high = (number(units.value(each, field.unit), 4) for each in (limits.ge, limits.le))
    return f"from {low} to {high} {units.name(field.unit)}"


def _read(field: Field, text: str) -> Any:
    if not text:
        return None
    if field.kind == "choice":
        return {str(option).lower(): option for option in field.options}.get(text.lower(), text)
    if field.kind == "lines":
        return [line.strip() for line in text.splitlines() if line.strip()]
    return [word.strip() for word in re.split("[,;]", text) if word.strip()] if field.kind == "words" else text


def _numbers(field: Field, text: str, units: Units) -> tuple[str, Any]:
    texts = _parted(text) if field.kind == "numbers" else [text]
    unit, twin = field.unit, _TWINS.get(field.unit)
    factors = _OTHER_UNITS.get(unit, {}) | {_folded(_US.name(unit)): 1 / _US.value(1, unit), _folded(unit): 1.0}
    # A unit after the last number counts for all.
    last = _UNIT.search(texts[-1])
    read = [_quantity(each, _folded(last[0] if last else units.name(unit))) for each in texts]
    if unknown := next((own for _, own in read if own not in factors), None):
        takes = " or ".join(dict.fromkeys((unit, _US.name(unit))))
        how = f"in {takes}" if unit else "alone"
        raise ValueError(f"{unknown!r} is not a unit of this field: write the number {how}")
    name, values = field.name, [figure * factors[own] for figure, own in read]
    if twin and all(own == twin for _, own in read):
        name, values = f"{field.name.rpartition('_')[0]}_{twin}", [figure for figure, _ in read]
    plain = [_plain(value) for value in values]
    return name, plain if field.kind == "numbers" else plain[0]


def _corners(field: Field, text: str, units: Units) -> tuple[str, Any]:
    name, numbers = _numbers(field, "; ".join(each for pair in text.split(";") for each in _parted(pair)), units)
    if len(numbers) % 2:
        raise ValueError("write each corner as x, y, with a semicolon between two corners")
    return name, [numbers[n : n + 2] for n in range(0, len(numbers), 2)]


def _powers(field: Field, text: str, units: Units) -> tuple[str, Any]:
    pairs = [each.rpartition("=") for each in re.split(r";|,\s+", text.strip("{}; ")) if each.strip()]
    if not all(name.strip() for name, _, _ in pairs):
        raise ValueError("write each pulley's name and its power, such as pump = 1.5; fan = 2")
    read = {name.strip(): _numbers(field, power.strip(), units) for name, _, power in pairs}
    if len(keys := {key for key, _ in read.values()}) != 1:
        raise ValueError("write all the powers in one unit")
    return keys.pop(), {name: power for name, (_, power) in read.items()}


def _parted(text: str) -> list[str]:
    """
    >>> _parted("70, 190"), _parted("22x7"), _parted("75 100 125 mm"), _parted("1,5; 2"), _parted("0,0")
    (['70', '190'], ['22', '7'], ['75', '100', '125 mm'], ['1,5', '2'], ['0', '0'])
    """
    text = text.strip("[]() ")
    splits = (re.split(gap, text) for gap in (r"\s*[;x×]\s*|,\s+", r"\s+(?=[\d.+−-])(?!\d+/)", ","))
    return next((parts for parts in splits if len(parts) > 1), [text])


def _quantity(text: str, otherwise: str) -> tuple[float, str]:
    found = _UNIT.search(text)
    number, unit = (text[: found.start()], _folded(found[0])) if found else (text, otherwise)
    return (read_inches if unit == "in" else read_number)(number), unit


def _folded(unit: str) -> str:
    folded = re.sub(r"[\s·*.]", "", unit.lower()).replace("²", "2").replace("³", "3")
    return {'"': "in", "″": "in", "”": "in", "inch": "in", "inches": "in", "c": "°c"}.get(folded, folded)


def _plain(number: float) -> float | int:
    number = round(number, 9) if abs(number) >= 1e-3 else float(f"{number:.6g}")  # such as a small rotor's inertia
    return int(number) if float(number).is_integer() and abs(number) < 1e15 else number


def put_metric(field: Field, value: Any, tables: Tables, units: Units) -> Put:
    """A value of ours. It is written in inches where the user works in them and it is a round number there."""
    if value is None or isinstance(value, dict) or field.kind not in ("number", "numbers"):
        return Put(field.steps, list(value) if isinstance(value, tuple) else value)
    numbers, name = list(value) if field.kind == "numbers" else [value], field.name
    if is_outline := name == "outline_mm":
        numbers = [each for corner in value for each in corner]
    written = key_name(spelling(found_at(tables, field.steps[:-1]), name) or "")
    in_inches = written.endswith("_in") or (not written and units.system == "in" and name != "bore_mm")
    if field.unit == "mm" and in_inches:
        inches = [round(each / MM_PER_INCH, 4) for each in numbers]
        if in_metric(inches, "in") == [round(each, 9) for each in numbers]:
            name, numbers = name.removesuffix("mm") + "in", inches
    plain = [_plain(each) for each in numbers]
    if is_outline:
        return Put((*field.steps[:-1], name), [plain[n : n + 2] for n in range(0, len(plain), 2)])
    return Put((*field.steps[:-1], name), plain if field.kind == "numbers" else plain[0])
