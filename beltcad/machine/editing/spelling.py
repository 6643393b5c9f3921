"""Our own edits, written in the units and the forms that the spec already uses."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import count

from beltcad.belts.designation import apply_designation
from beltcad.belts.registry import find_section
from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code
from beltcad.inputs.edits import without_designation
from beltcad.inputs.types import Belt
from beltcad.machine.editing.changes import Change, Nest, Put, Unnest, missing_items
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import Edits
from beltcad.machine.editing.fields import field_of, put_metric
from beltcad.machine.editing.forms import stage_count
from beltcad.machine.editing.opened import Opened, read_spec
from beltcad.machine.model import Assessment


def changed(opened: Opened, *changes: Change) -> Opened:
    about_a_stage = any(not isinstance(each, Nest | Unnest) and each.steps[0] == "stage" for each in changes)
    # A train that is left to split its ratio must keep all its stages once one of them is written.
    if opened.is_train and about_a_stage:
        changes = (*missing_items(opened.tables or {}, ("stage", stage_count(opened) - 1)), *changes)
    return read_spec(opened.catalogue, changed_text(opened.text, changes), "", opened.folder)


def edited_belt(opened: Opened, stage: int, edits: Edits) -> Opened:
    return changed(opened, *on_belt(opened, stage, edits))


def puts(opened: Opened, edits: Edits, prefix: str = "") -> Iterator[Put]:
    for path, value in edits.items():
        try:
            yield put_metric(field_of(prefix + path), value, opened.tables or {}, opened.units)
        except (TypeError, ValueError) as error:
            raise refused(Code.BAD_VALUE, prefix + path, str(error)) from None


def on_belt(opened: Opened, stage: int, edits: Edits) -> Iterator[Put]:
    """A belt's length is written in the way that the spec has it: as a designation, as teeth, or as a length."""
    assessed, edits = opened.assessed(stage), dict(edits)
    belt, length_mm = assessed.spec.belt, edits.get("belt.length_mm")
    if isinstance(length_mm, float | int):
        if name := belt.designation and _designation(assessed, length_mm):
            del edits["belt.length_mm"]
            edits["belt.designation"] = name
        elif pitch_mm := belt.teeth and assessed.section.tooth_pitch_mm:
            edits |= {"belt.length_mm": None, "belt.teeth": round(length_mm / pitch_mm)}
    return puts(opened, without_designation(edits, belt), opened.prefix(stage))


def free_name(stem: str, taken: Collection[str | None]) -> str:
    """
    >>> free_name("case", {"duty", "case 3"})
    'case 4'
    """
    return next(name for n in count(len(taken) + 1) if (name := f"{stem} {n}") not in taken)


def _designation(assessed: Assessment, length_mm: float) -> str | None:
    """The designation at that length, or None unless it reads back as this very belt."""
    belt, own, catalogue = assessed.spec.belt, assessed.section, assessed.section.catalogue
    if assessed.layout and length_mm == assessed.layout.belt_mm:
        return belt.designation
    with suppress(InputError):
        name = own.belts(length_mm, own.given_amount or own.default_amount).designation
        before, after = (apply_designation(catalogue, Belt(designation=each))[0] for each in (belt.designation, name))
        section = find_section(catalogue, after.section or "", after)
        same = (before.section, before.count, before.width_mm) == (after.section, after.count, after.width_mm)
        same = same and before.double_sided == after.double_sided
        if same and abs((section.given_length_mm or 0) - length_mm) < 1e-6:
            return name
    return None
