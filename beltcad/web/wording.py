"""Sentences as the page shows them: with its fields' labels for keys, and in the reader's units first."""

import json
import re

from beltcad.core.text import in_units
from beltcad.inputs.help import TABLES, help_of
from beltcad.machine.editing.fields import Field, find_field, shown_value
from beltcad.machine.editing.forms import pulley_names, stage_count
from beltcad.machine.editing.opened import Opened

_NUMBER = r"-?\d+(?:\.\d+)?"
# A word with a dot or an underscore, or one that is set to something. Many sentences name a key without its table.
_VALUE = rf" = (true|false|{_NUMBER}|\[{_NUMBER}(?:, {_NUMBER})*\])"
_KEY = re.compile(
    r"(?<![\w.\[/\\'\"-])([a-z]\w*(?:\[\d+\])?(?:[._][a-z]\w*(?:\[\d+\])?)+|[a-z]{3,}(?= = ))(?![\w'\"])"
    rf"(?:{_VALUE})?"
)
_TABLE = re.compile(r"(?<!\w)\[\[?([a-z.]+)\]\]?")


def page_words(text: str, opened: Opened, key: str | None = None) -> str:
    """Only what is shown changes: nothing is decided by it. What the user has named is left as it is.

    `key` is the one that the sentence is about, as several tables may have one of its name.
    """
    units, own = opened.units, find_field(key or "")

    def labelled(found: re.Match[str]) -> str:
        field = own if own and own.name == found[1] else find_field(found[1]) or _in_any_table(found[1])
        if field is None or any(found[1] in name for name in _names(opened)):
            return found[0]
        return key_words(field, found[1], opened, json.loads(found[2] or "null"))

    def unbracketed(found: re.Match[str]) -> str:
        is_ours = found[1] in (*TABLES, "stage") and not any(found[0] in name for name in _names(opened))
        return found[1].replace(".", " ") if is_ours else found[0]

    return _TABLE.sub(unbracketed, _KEY.sub(labelled, in_units(text, units, us_first=True)))


def key_words(field: Field, written: str, opened: Opened, value: object = None) -> str:
    words = f"“{help_of(field.table)[field.name].label}”{_owner(field, written, opened)}"
    if value is None:
        return words
    return f"{words} = {shown_value(field, value, opened.units)} {opened.units.name(field.unit)}".rstrip()


def _in_any_table(name: str) -> Field | None:
    paths = (path for table in ("pulley", *TABLES) for path in (f"{table}.{name}", f"{table}[1].{name}"))
    return next((field for path in paths if (field := find_field(path)) and field.name == name), None)


def _names(opened: Opened) -> list[str]:
    tables = (each for value in (opened.tables or {}).values() if isinstance(value, list) for each in value)
    pulleys = (name for stage in range(stage_count(opened)) for name in pulley_names(opened, stage))
    return [*pulleys, *(str(each.get("name")) for each in tables if isinstance(each, dict))]


def _owner(field: Field, written: str, opened: Opened) -> str:
    """Names the pulley, the stage or the other table of a list that a path leads to."""
    if "[" not in written:
        return ""
    table, index = next(
        (field.steps[n - 1], step) for n, step in [*enumerate(field.steps)][::-1] if isinstance(step, int)
    )
    names = pulley_names(opened, field.stage) if table == "pulley" and field.stage < stage_count(opened) else []
    return f" of {names[index]}" if index < len(names) else f" of {table} {index + 1}"
