"""Explains a key of a spec, a finding's code or a key of a result. The manual's reference is written from here too."""

import ast
import inspect
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct
from msgspec.inspect import StructType, type_info

from beltcad.belts.listing import Profiles
from beltcad.belts.rating.fit import Fit
from beltcad.belts.rating.pitch_zone import PitchZone
from beltcad.building.batches import Batch
from beltcad.core.errors import refused
from beltcad.core.findings import OVERLOADS, Code
from beltcad.core.result import Design
from beltcad.inputs.help import TABLES, help_of, value_keys
from beltcad.inputs.keys import metric_name, nearest
from beltcad.machine.revisions.compare import Diff
from beltcad.machine.search import Search
from beltcad.recognition.frame_import import Imported
from beltcad.recognition.results import Identification, Inspection


class Meaning(Struct, frozen=True):
    kind: Literal["spec", "finding", "result"]
    name: str  # with the table or the object that holds it
    meaning: str


class Explanation(Struct, frozen=True):
    entries: list[Meaning]
    status: str = "ok"


RESULTS: dict[str, type[Struct]] = {
    "design": Design,
    "search": Search,
    "import": Imported,
    "diff": Diff,
    "inspect": Inspection,
    "identify": Identification,
    "batch": Batch,
    "fit": Fit,
    "pitch-zone": PitchZone,
    "profiles": Profiles,
    "explain": Explanation,
}


def explain(name: str) -> Explanation:
    """Returns all that has this name, or stands in a table or an object of this name."""
    asked = ".".join(part.strip("[]").partition("[")[0] for part in name.strip().lower().split("."))
    asked = asked.replace("center", "centre")
    entries = [*_spec_keys(), *_findings(), *_result_keys()]
    for wanted in (asked, metric_name(asked)):
        found = [
            each
            for each in entries
            if any(f".{path}".endswith(f".{wanted}") for path in (each.name, each.name.rpartition(".")[0]))
        ]
        if found and wanted:
            return Explanation(found)
    close = nearest(asked, (each.name.rpartition(".")[2] for each in entries))
    guess = f": did you mean {close}?" if close else ""
    raise refused(Code.USAGE, "NAME", f"{name!r} is no key, table or finding code{guess}")


@cache
def code_groups() -> dict[str, dict[str, str]]:
    """Returns the meaning of each finding's code, under the heading of its group."""
    return tomllib.loads(Path(__file__).with_name("codes.toml").read_text("utf-8"))


@cache
def result_objects() -> dict[str, type[Struct]]:
    """Returns each type that a result may hold, by its path, such as `design.pulleys.seat`."""
    found: dict[str, type[Struct]] = {}

    def visit(path: str, kind: Any, above: tuple[type, ...]) -> None:
        if isinstance(kind, StructType) and kind.cls not in above and not (above and kind.cls is Design):
            found[path] = kind.cls
            for field in kind.fields:
                visit(f"{path}.{field.name}", field.type, (*above, kind.cls))
        for inner in (*getattr(kind, "types", ()), *filter(None, [getattr(kind, "item_type", None)])):
            visit(path, inner, above)

    for command, result in RESULTS.items():
        visit(command, type_info(result), ())
    return found


def _spec_keys() -> Iterator[Meaning]:
    for table in TABLES:
        for name, each in help_of(table).items():
            key = value_keys(table)[name]
            meaning = f"{each.words} It {'is required, and ' if key.required else ''}takes {key.wanted}."
            yield Meaning("spec", f"{table}.{name}".lstrip("."), meaning)


def _findings() -> Iterator[Meaning]:
    for group in code_groups().values():
        for code, meaning in group.items():
            yield Meaning("finding", code, meaning + (" --force overrules it." if code in OVERLOADS else ""))


def _result_keys() -> Iterator[Meaning]:
    objects = result_objects()
    for path, holder in objects.items():
        for name in holder.__struct_fields__:
            inner = objects.get(f"{path}.{name}")
            about = (inner.__doc__ or "").partition("\n")[0] if inner else ""
            yield Meaning("result", f"{path}.{name}", field_comments(holder).get(name) or about)


@cache
def field_comments(holder: type) -> dict[str, str]:
    """Returns the comment that stands beside each field of a class, or of its bases."""
    if holder is Struct:
        return {}
    lines, classes = _classes(inspect.getfile(holder))
    own = {
        ast.unparse(each.target): lines[each.lineno - 1].partition("  # ")[2].replace("None", "null")
        for each in classes[holder.__name__].body
        if isinstance(each, ast.AnnAssign)
    }
    return field_comments(holder.__bases__[0]) | own


@cache
def _classes(file: str) -> tuple[list[str], dict[str, ast.ClassDef]]:
    source = Path(file).read_text("utf-8")
    return source.splitlines(), {each.name: each for each in ast.parse(source).body if isinstance(each, ast.ClassDef)}
