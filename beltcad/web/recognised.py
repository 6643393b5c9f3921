"""The answers to "What is this pulley?", as the page shows them."""

import re
import tempfile
from pathlib import Path
from typing import Any

from beltcad.catalogue.tables import Catalogue
from beltcad.core.errors import InputError, wrong
from beltcad.core.quantity import Units
from beltcad.core.text import in_units, with_keys
from beltcad.inputs.lengths import read_length_mm
from beltcad.inputs.textfiles import read_number
from beltcad.recognition.calipers import Readings, identify_readings
from beltcad.recognition.results import Candidate, Identification, Inspection


def identification_view(catalogue: Catalogue, texts: dict[str, str], work: Path, units: Units) -> dict[str, Any]:
    values: dict[str, Any] = dict.fromkeys(Readings._fields)
    for name in values:
        if text := texts.get(name, "").strip():
            try:
                values[name] = _reading(name, text, units)
            except ValueError as error:
                raise wrong(_label(name), f": {error}") from None
    with tempfile.TemporaryDirectory(dir=work) as out:
        try:
            found = identify_readings(catalogue, Readings(**values), Path(out), texts.get("section") or None)
        except InputError as error:
            raise error.with_keys(_label) from None
        best = found.candidates[0] if found.candidates else found.nearest
        view = _answer(found, best, [found.next_measurement or "", *found.notes], Path(out), units)
    matches = [each.label for each in sorted(found.candidates, key=lambda each: (each.score, each.label))]
    return view | {"matches": matches, "match": best and best.label}


def inspection_view(found: Inspection, out: Path, units: Units) -> dict[str, Any]:
    return _answer(found, found.nearest, found.notes, out, units) | {"sizes": found.sizes(units)}


def _reading(name: str, text: str, units: Units) -> float:
    if name.endswith("_mm"):
        has_unit = re.search(r'[a-z"″]$', text, re.IGNORECASE)
        return read_length_mm(text if has_unit else f"{text} {units.name('mm')}")
    if not (count := read_number(text)).is_integer():
        raise ValueError(f"{text} is not a whole number")
    return int(count)


def _label(key: str) -> str:
    """The page's name for a flag or an argument."""
    if key == "--as":
        return "“Section”"
    return key.rpartition(".")[2].removesuffix("_mm").replace("_", " ").replace("-", " ").strip()


def _answer(
    found: Identification | Inspection, best: Candidate | None, notes: list[str], out: Path, units: Units
) -> dict[str, Any]:
    rows = [
        [d.name, *(units.quantity(each, d.unit, 5) for each in (d.measured, d.nominal)), d.mark.lower()]
        for d in (best.deviations if best else ())
    ]
    spec, cautions = out / "replacement.toml", best.cautions if best else ()
    return {
        "status": found.status,
        "verdict": in_units(found.verdict, units, us_first=True),
        "sizes": [],
        "matches": [],
        "table": [["", "Measured", best.label, ""], *rows] if best and rows else [],
        "notes": [in_units(with_keys(note, _label), units, us_first=True) for note in (*notes, *cautions) if note],
        "replacement": spec.read_text("utf-8") if spec.is_file() else None,
    }
