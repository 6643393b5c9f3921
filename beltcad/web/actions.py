"""What the user does on the page, as changes to the spec's text."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Literal

from msgspec import Meta, Struct

from beltcad.catalogue.tables import Catalogue
from beltcad.errors import InputError
from beltcad.families.designation import apply_designation
from beltcad.families.registry import find_section
from beltcad.findings import Value
from beltcad.spec.edits import steps_of, without_designation
from beltcad.spec.train import wanted_ratio
from beltcad.spec.types import MAX_PULLEYS, MAX_STAGES, Belt
from beltcad.stages.pair import length_cure
from beltcad.stages.solve import Solved
from beltcad.web import arranging
from beltcad.web.changes import Change, Insert, Nest, Put, Remove, Swap, found_at, missing_items
from beltcad.web.document import changed_text
from beltcad.web.dragging import Drag, Edits, dragged, is_free_pair, point, sketch_after
from beltcad.web.fields import Field, field_of, put_metric, typed
from beltcad.web.forms import FOLLOWING, chosen_values, pulley_names, rivals, stage_count
from beltcad.web.opened import Opened, read_spec

# What one family of belt takes and another refuses, or means otherwise.
BELT_KEYS = (
    "length_mm", "teeth", "count", "width_mm", "rating", "groove_standard", "grade", "flat_type", "model_teeth",
    "base_power_kw", "length_factor", "static_tension_n",
)  # fmt: skip
RIM_KEYS = ("flanges", "flange_side", "flange_thickness_mm", "flange_height_mm", "tooth_form", "groove_clearance_mm")


class _Action(Struct, tag_field="kind", tag=str.lower, frozen=True, kw_only=True):
    stage: Annotated[int, Meta(ge=0, lt=MAX_STAGES)] = 0
    index: Annotated[int, Meta(ge=0, lt=MAX_PULLEYS)] = 0  # of the pulley that it is about


class Type(_Action, frozen=True):
    path: str
    text: str


class Fix(_Action, frozen=True):
    """Writes in what beltcad has chosen for a key."""

    path: str


class Cure(_Action, frozen=True):
    edits: dict[str, Value]


class Take(_Action, frozen=True):
    """Another stock belt."""

    length_mm: Annotated[float, Meta(gt=0)]


class Drop(_Action, frozen=True):
    drag: Drag


class Arrange(_Action, frozen=True):
    how: Literal["add", "remove", "earlier", "later", "flip", "slide", "pivot", "none", "add-stage", "remove-stage"]


Action = Type | Fix | Cure | Take | Drop | Arrange


def acted(catalogue: Catalogue, opened: Opened, action: Action) -> str:
    """The new text. Raises InputError for what cannot be done, and then nothing changes."""
    if opened.tables is None:
        raise InputError(*opened.problems)
    if isinstance(action, Fix):
        return _fixed(catalogue, opened, action.path)
    return _text_after(opened, list(_changes(catalogue, opened, action)))


def _fixed(catalogue: Catalogue, opened: Opened, path: str) -> str:
    """Where one key alone would lead to other choices, those that it rests on are fixed with it."""
    chosen, text = {key: each.value for key, each in chosen_values(opened).items() if each.can_be_fixed}, opened.text
    leading = [key for key in chosen if field_of(key).name not in FOLLOWING and not key.endswith("belt.teeth")]
    beside = [key for key in leading if field_of(key).steps[:-1] == field_of(path).steps[:-1]]
    sizes = [key for key in leading if field_of(key).name in ("section", "diameter_mm", "teeth")]
    for others in ([], beside, sizes) if path in chosen else ():
        keys = [path, *(key for key in others if not (key in beside and field_of(key).name in rivals(field_of(path))))]
        room = _making_room(catalogue, opened, field_of(path), None)
        text = _text_after(opened, [*room, *_puts(opened, {key: chosen[key] for key in keys})])
        if _made(read_spec(catalogue, text, "")) == _made(opened):
            break
    return text


def _made(opened: Opened) -> list[object]:
    return (
        [(item.quantity, item.description, item.mass_kg) for item in opened.drive.design.parts] if opened.drive else []
    )


def _text_after(opened: Opened, changes: list[Change]) -> str:
    about_a_stage = any(not isinstance(each, Nest) and each.steps[0] == "stage" for each in changes)
    # A train that is left to split its ratio must keep all its stages once one of them is written.
    stages = (
        missing_items(opened.tables or {}, ("stage", stage_count(opened) - 1))
        if opened.is_train and about_a_stage
        else ()
    )
    return changed_text(opened.text, [*stages, *changes])


def _changes(catalogue: Catalogue, opened: Opened, action: Action) -> Iterator[Change]:
    match action:
        case Type():
            field = field_of(action.path)
            put = typed(field, action.text, opened.units)
            yield from _making_room(catalogue, opened, field, put.value) if put.value not in (None, False) else ()
            yield put
        case Cure():
            yield from _puts(opened, action.edits)
        case Take():
            yield from _on_belt(catalogue, opened, action.stage, _taken(opened.solved(action.stage), action.length_mm))
        case Drop():
            yield from _on_belt(catalogue, opened, action.stage, _dropped(opened.solved(action.stage), action.drag))
        case Arrange():
            yield from _arranged(catalogue, opened, action)


def _puts(opened: Opened, edits: Edits, prefix: str = "") -> Iterator[Put]:
    for path, value in edits.items():
        try:
            yield put_metric(field_of(prefix + path), value, opened.tables or {}, opened.units)
        except (TypeError, ValueError) as error:
            raise InputError(str(error)) from None


def _on_belt(catalogue: Catalogue, opened: Opened, stage: int, edits: Edits) -> Iterator[Put]:
    """A belt's length is written in the way that the spec has it: as a designation, as teeth, or as a length."""
    solved, edits = opened.solved(stage), dict(edits)
    belt, length_mm = solved.spec.belt, edits.get("belt.length_mm")
    if isinstance(length_mm, float | int):
        if name := belt.designation and _designation(catalogue, solved, length_mm):
            del edits["belt.length_mm"]
            edits["belt.designation"] = name
        elif pitch_mm := belt.teeth and solved.section.tooth_pitch_mm:
            edits |= {"belt.length_mm": None, "belt.teeth": round(length_mm / pitch_mm)}
    return _puts(opened, without_designation(edits, belt), opened.prefix(stage))


def _designation(catalogue: Catalogue, solved: Solved, length_mm: float) -> str | None:
    """None unless it reads back as this very belt."""
    belt = solved.spec.belt
    if solved.layout and length_mm == solved.layout.belt_mm:
        return belt.designation
    with suppress(InputError):
        name = solved.section.belts(length_mm, solved.section.given_amount or solved.section.default_amount).designation
        before, after = (apply_designation(catalogue, Belt(designation=each))[0] for each in (belt.designation, name))
        section = find_section(catalogue, after.section or "", after)
        same = (before.section, before.count, before.width_mm) == (after.section, after.count, after.width_mm)
        if same and abs((section.given_length_mm or 0) - length_mm) < 1e-6:
            return name
    return None


def _taken(solved: Solved, length_mm: float) -> Edits:
    edits = length_cure(length_mm) | {"layout.target_centre_distance_mm": None}
    if solved.layout and not solved.layout.take_up and not is_free_pair(solved):
        for other_mm, path in solved.layout.others:
            if other_mm == length_mm:
                edits["pulley[2].at_mm"] = point(path.circles[1].centre)
    return edits


def _dropped(solved: Solved, drag: Drag) -> Edits:
    """A belt that the spec gives stays given, and one that it leaves open stays so where that gives the same."""
    edits, belt = dragged(solved, drag), solved.spec.belt
    layout, length_mm = sketch_after(solved, edits).layout, edits.get("belt.length_mm")
    if layout is None or belt.ends:
        return edits
    if belt.length_mm or belt.teeth:
        return edits | length_cure(layout.belt_mm) if layout.take_up and layout.take_up.positions else edits
    free = is_free_pair(solved) and "pulley[2].at_mm" not in edits
    if free and length_mm and solved.section.is_listed(layout.belt_mm) and not (drag.locked or solved.settings):
        return {"layout.target_centre_distance_mm": int(10 * layout.centres_mm) / 10}
    # Other sizes would need another place.
    return edits if free or layout.take_up else arranging.sized(solved) | edits


def _making_room(catalogue: Catalogue, opened: Opened, field: Field, value: object) -> Iterator[Change]:
    """Takes out what a newly given key replaces."""
    where, stage = field.steps[:-1], int(field.steps[1]) if field.steps[0] == "stage" else 0
    prefix, name = opened.prefix(stage), f"{field.table}.{field.name}"
    yield from (Put((*where, other), None) for other in rivals(field))
    if name == "belt.designation":
        yield from (Put((*where, key), None) for key in ("section", "length_mm", "teeth", "count", "width_mm"))
    if name in ("belt.designation", "belt.length_mm", "belt.teeth") or (name == "pulley.at_mm" and where[-1] == 1):
        yield from _puts(opened, {"layout.target_centre_distance_mm": None}, prefix)
    belt = _belt_of(catalogue, opened, stage)
    if belt.designation and name in (
        "belt.section",
        "belt.length_mm",
        "belt.teeth",
        "layout.target_centre_distance_mm",
    ):
        yield from _puts(opened, without_designation({"belt.length_mm": None}, belt), prefix)
    if name == "layout.target_centre_distance_mm":
        yield from _puts(opened, {"belt.length_mm": None, "belt.teeth": None}, prefix)
    if name == "belt.section" and isinstance(value, str):
        yield from _puts(opened, _other_section(catalogue, opened, stage, value), prefix)


def _belt_of(catalogue: Catalogue, opened: Opened, stage: int) -> Belt:
    """With its designation spelled out."""
    if opened.drive and stage < len(opened.drive.solved):
        return opened.solved(stage).spec.belt
    with suppress(InputError):
        if opened.drive:
            return apply_designation(catalogue, opened.drive.spec.belt)[0]
    return Belt()


def _other_section(catalogue: Catalogue, opened: Opened, stage: int, name: str) -> Edits:
    """Another family keeps the pulleys' sizes and the centres as nearly as it can."""
    new, drive = find_section(catalogue, name), opened.drive
    designs = (drive.design.stages or [drive.design]) if drive else []
    if stage >= len(designs) or (design := designs[stage]).belt.family == new.family:
        return {}
    edits: Edits = dict.fromkeys(f"belt.{key}" for key in BELT_KEYS)

    def given(path: str) -> object:
        return found_at(opened.tables, steps_of(opened.prefix(stage) + path))

    if design.centre_distance_mm and not given("pulley[2].at_mm") and (given("belt.length_mm") or given("belt.teeth")):
        edits["layout.target_centre_distance_mm"] = round(design.centre_distance_mm)
    for n, pulley in enumerate(design.pulleys, 1):
        where, size_mm = f"pulley[{n}].", pulley.diameter_mm or 0.0
        if not (given(f"{where}flat") or given(f"{where}side")):
            edits |= dict.fromkeys(where + key for key in (*RIM_KEYS, "crown_mm"))
            if bool(pulley.teeth) != (new.grip.size_key == "teeth") and (
                given(f"{where}teeth") or given(f"{where}diameter_mm")
            ):
                teeth = new.grip.teeth_at(size_mm)
                edits |= {f"{where}teeth": teeth, f"{where}diameter_mm": None if teeth else round(size_mm)}
    return edits


def _arranged(catalogue: Catalogue, opened: Opened, action: Arrange) -> Iterator[Change]:
    how, stage, index = action.how, action.stage, action.index
    if how in ("add-stage", "remove-stage"):
        yield from _staged(opened, stage, how == "add-stage")
        return
    pulleys, count = steps_of(f"{opened.prefix(stage)}pulley"), len(pulley_names(opened, stage))
    if index >= count:
        raise InputError(f"there is no pulley {index + 1}")
    if how in ("earlier", "later"):
        if 0 <= (first := index - (how == "earlier")) < count - 1:
            yield Swap((*pulleys, first))
    elif how == "remove":
        yield from _removed(catalogue, opened, stage, index)
    elif how == "add":
        if count == MAX_PULLEYS:
            raise InputError(f"a belt has at most {MAX_PULLEYS} pulleys")
        place, keys, edits = arranging.new_idler(opened.solved(stage))
        yield from _on_belt(catalogue, opened, stage, arranging.placed(opened.solved(stage), stage > 0) | edits)
        yield Insert((*pulleys, place))
        fresh = Opened(opened.text, {"drawing": {"units": opened.units.system}}, None)
        yield from _puts(fresh, keys, f"{opened.prefix(stage)}pulley[{place + 1}].")
    elif how == "flip":
        yield from _on_belt(catalogue, opened, stage, arranging.flipped(opened.solved(stage), index))
    else:
        edits = arranging.placed(opened.solved(stage), stage > 0) | arranging.with_take_up(
            opened.solved(stage), index, how
        )
        yield from _on_belt(catalogue, opened, stage, edits)


def _removed(catalogue: Catalogue, opened: Opened, stage: int, index: int) -> Iterator[Change]:
    """The belt no longer fits, so it is chosen anew. A pair on the X axis goes back to following its belt."""
    is_open = found_at(opened.tables, ("belt", "ends")) is not None
    if len(pulley_names(opened, stage)) <= (1 if is_open else 2):
        raise InputError("the belt needs this pulley: change it instead")
    if opened.drive and stage < len(opened.drive.solved) and not is_open:
        edits: Edits = {"belt.length_mm": None, "belt.teeth": None}
        first, second, *others = (wheel for i, wheel in enumerate(opened.solved(stage).wheels) if i != index)
        if first.spec.at_mm and second.spec.at_mm and not (others or first.spec.moves or second.spec.moves):
            apart = complex(*second.spec.at_mm) - complex(*first.spec.at_mm)
            if abs(apart.imag) < 1e-3 and apart.real > 0:
                edits |= {f"{second.where}at_mm": None, "layout.target_centre_distance_mm": int(10 * apart.real) / 10}
        yield from _on_belt(catalogue, opened, stage, edits)
    yield Remove((*steps_of(f"{opened.prefix(stage)}pulley"), index))


def _staged(opened: Opened, stage: int, more: bool) -> Iterator[Change]:
    count = stage_count(opened)
    if not 1 <= count + (1 if more else -1) <= MAX_STAGES:
        raise InputError(f"a train has from 1 to {MAX_STAGES} stages")
    if not opened.is_train:
        if opened.solved(0).settings or opened.solved(0).spec.belt.ends:
            raise InputError("neither an open belt nor one with several speeds can be a stage of a train")
        yield Nest()
        yield Put(("kind",), "train")
    if not more:
        yield Remove(("stage", stage))
        return
    yield Insert(("stage", count))
    duty, last = opened.designed().spec.duty, opened.solved(count - 1)
    # With no ratio to share, or no power to size it by, it starts as a copy of the stage before.
    if not (wanted_ratio(duty) and last.load.power):
        edits: Edits = {"belt.section": last.section.spec_name}
        for n, wheel in enumerate([wheel for wheel in last.wheels if wheel.works][:2], 1):
            edits[f"pulley[{n}].{wheel.size_key.partition('.')[2]}"] = wheel.teeth or wheel.diameter_mm
        yield from _puts(opened, edits, f"stage[{count + 1}].")
