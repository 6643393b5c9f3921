"""What the user does on the page, as changes to the spec's text."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated

from msgspec import Meta, Struct

from beltcad.core.errors import InputError
from beltcad.core.findings import Value
from beltcad.inputs.types import MAX_OBSTACLES, MAX_STAGES, Coordinate, Point
from beltcad.machine.editing import arranging
from beltcad.machine.editing.adding import Table, with_table, without_table
from beltcad.machine.editing.changes import Change
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import (
    CENTRES,
    Drag,
    Edits,
    Handle,
    dragged,
    is_free_pair,
    point,
    sketch_after,
)
from beltcad.machine.editing.fields import field_of, typed
from beltcad.machine.editing.forms import FOLLOWING, chosen_values, gives_belt, rivals
from beltcad.machine.editing.moving import drive_of, still_adjustable, with_belt_that_fits, with_same_pulleys
from beltcad.machine.editing.obstacles import (
    DRAWING,
    OF_OBSTACLES,
    beside_the_drive,
    obstacle_changes,
    stepped_obstacle,
)
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import places_of
from beltcad.machine.editing.rearranging import How, rearranged
from beltcad.machine.editing.replacing import carried_along, making_room, without_power
from beltcad.machine.editing.sliding import OnShaft, slid
from beltcad.machine.editing.spelling import changed, edited_belt, on_belt, puts
from beltcad.machine.editing.stepping import stepped
from beltcad.machine.layout.pair import length_cure
from beltcad.machine.model import Assessment


class _Action(Struct, tag_field="kind", tag=str.lower, frozen=True, kw_only=True):
    stage: Annotated[int, Meta(ge=0, lt=MAX_STAGES)] = 0
    index: Annotated[int, Meta(ge=0, lt=MAX_OBSTACLES)] = 0  # of the pulley or the obstacle that it is about
    locked: bool = False  # the stage's belt must stay, unless the action is about the belt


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


class Nudge(_Action, tag="step", frozen=True):
    """An arrow key."""

    by: Point
    handle: Handle = "pulley"
    to_stock: bool = True
    corner: Annotated[int, Meta(ge=0)] = 0


class Lock(_Action, frozen=True):
    """Writes in the belt that was chosen."""


class Arrange(_Action, frozen=True):
    how: How


class Add(_Action, frozen=True):
    table: Table


class Discard(_Action, frozen=True):
    table: Table
    number: Annotated[int, Meta(ge=0)] = 0  # its place in a list


class Slide(_Action, frozen=True):
    """Along a shaft."""

    shaft: Annotated[int, Meta(ge=0)]
    what: OnShaft
    which: Annotated[int, Meta(ge=0)]
    by_mm: Coordinate


Action = Type | Fix | Cure | Take | Drop | Nudge | Lock | Arrange | Add | Discard | Slide


def acted(opened: Opened, action: Action) -> str:
    """The new text. Raises InputError for what cannot be done, and then nothing changes."""
    if opened.tables is None:
        raise InputError(*opened.refusals)
    if isinstance(action, Fix):
        return _fixed(opened, action.path)
    if isinstance(action, Lock):
        return _locked(opened, action.stage).text
    if isinstance(action, Add):
        return with_table(opened, action.table, action.stage, action.index).text
    if isinstance(action, Discard):
        return changed_text(opened.text, without_table(opened, action.table, action.number))
    if isinstance(action, Slide):
        edits = slid(opened.designed(), action.shaft, action.what, action.which, action.by_mm)
        return changed_text(opened.text, puts(opened, edits))
    if isinstance(action, Nudge | Drop) and (drag := _of_obstacle(opened, action)):
        return changed_text(opened.text, obstacle_changes(opened, drag))
    if isinstance(action, Nudge):
        assessed, by = opened.assessed(action.stage), complex(*action.by)
        drag = stepped(assessed, action.index, action.handle, by, action.to_stock, action.locked)
        action = Drop(stage=action.stage, drag=drag)
    if isinstance(action, Arrange):
        after = rearranged(opened, action.how, action.stage, action.index, action.locked)
    elif isinstance(action, Cure) or (isinstance(action, Type) and not _places_a_pulley(action)):
        after = changed(opened, *_changes(opened, action))
        # What follows a name could not be told apart again, once two parts had shared it.
        if isinstance(action, Type) and field_of(action.path).name == "name" and opened.drive:
            after.designed()
    else:
        after = with_same_pulleys(opened, partial(_moved, action))
    return _with_later_stages(opened, after).text


def _places_a_pulley(action: Type) -> bool:
    field = field_of(action.path)
    return (field.table, field.name) == ("pulley", "at_mm")


def _moved(action: Type | Take | Drop, opened: Opened) -> Opened:
    after = changed(opened, *_changes(opened, action))
    if isinstance(action, Type):
        stage = field_of(action.path).stage
        after = after if action.locked else with_belt_that_fits(opened, after, stage)
        return still_adjustable(opened, after, stage, action.locked)
    after = _as_shown(opened, after, action)
    if isinstance(action, Drop) and action.drag.handle == "pulley":
        return still_adjustable(opened, after, action.stage, action.drag.locked)
    return after


def _of_obstacle(opened: Opened, action: Nudge | Drop) -> Drag | None:
    if isinstance(action, Nudge):
        drag = Drag(action.index, (0, 0), action.handle, corner=action.corner)
        is_ours = drag.handle in OF_OBSTACLES
        return stepped_obstacle(opened.designed().spec, drag, complex(*action.by)) if is_ours else None
    if action.drag.handle in DRAWING and action.drag.start is None:
        return beside_the_drive(opened.assessed(action.stage), action.drag)
    return action.drag if action.drag.handle in OF_OBSTACLES else None


def _locked(opened: Opened, stage: int) -> Opened:
    if gives_belt(opened, stage):
        return opened
    assessed = opened.assessed(stage)
    take = Take(stage=stage, length_mm=arranging.laid_out(assessed).belt_mm)
    section: Edits = {} if assessed.spec.belt.section else {"belt.section": assessed.section.spec_name}
    return _as_shown(opened, edited_belt(opened, stage, section | _taken(assessed, take.length_mm)), take)


def _as_shown(before: Opened, after: Opened, action: Drop | Take) -> Opened:
    """The user went for one belt on these pulleys. Where open choices would now fall otherwise, they are fixed."""
    assessed = before.assessed(action.stage)
    edits = dragged(assessed, action.drag) if isinstance(action, Drop) else _taken(assessed, action.length_mm)
    if (now := after.if_assessed(action.stage)) and drive_of(now) == drive_of(sketch_after(assessed, edits)):
        return after
    return edited_belt(before, action.stage, arranging.sized(assessed) | edits)


def _with_later_stages(before: Opened, after: Opened) -> Opened:
    """A stage whose pulleys have their places goes along when its driver's shaft moves."""
    for stage, old in enumerate(before.drive.assessed[1:] if before.drive else (), 1):
        new = after.if_assessed(stage)
        if not new or new.spec.pulley[1:] != old.spec.pulley[1:]:
            continue
        first, second = (complex(*(each.spec.pulley[0].at_mm or (0, 0))) for each in (old, new))
        edits: Edits = {path: point(at + second - first) for wheel in old.wheels[1:] for path, at in places_of(wheel)}
        if edits and first != second:
            after = edited_belt(after, stage, edits)
    return after


def _fixed(opened: Opened, path: str) -> str:
    """Where one key alone would lead to other choices, those that it rests on are fixed with it."""
    chosen, after = {key: each.value for key, each in chosen_values(opened).items() if each.can_be_fixed}, opened
    leading = [key for key in chosen if field_of(key).name not in FOLLOWING and not key.endswith("belt.teeth")]
    beside = [key for key in leading if field_of(key).steps[:-1] == field_of(path).steps[:-1]]
    sizes = [key for key in leading if field_of(key).name in ("section", "diameter_mm", "teeth")]
    for others in ([], beside, sizes) if path in chosen else ():
        keys = [path, *(key for key in others if not (key in beside and field_of(key).name in rivals(field_of(path))))]
        room = making_room(opened, field_of(path), None)
        after = changed(opened, *room, *puts(opened, {key: chosen[key] for key in keys}))
        if _made(after) == _made(opened):
            break
    return after.text


def _made(opened: Opened) -> list[object]:
    parts = opened.drive.design.parts if opened.drive else []
    return [(item.quantity, item.description, item.mass_kg) for item in parts]


def _changes(opened: Opened, action: Type | Cure | Take | Drop) -> Iterator[Change]:
    match action:
        case Type():
            field = field_of(action.path)
            put = typed(field, action.text, opened.units)
            yield from making_room(opened, field, put.value) if put.value not in (None, False) else ()
            yield put
            yield from without_power(opened, field) if put.value is None else ()
            yield from carried_along(opened, field, put)
        case Cure():
            yield from puts(opened, action.edits)
        case Take():
            yield from on_belt(opened, action.stage, _taken(opened.assessed(action.stage), action.length_mm))
        case Drop():
            yield from on_belt(opened, action.stage, _dropped(opened.assessed(action.stage), action.drag))


def _taken(assessed: Assessment, length_mm: float) -> Edits:
    edits = length_cure(length_mm) | {CENTRES: None}
    if assessed.layout and not assessed.layout.take_up and not is_free_pair(assessed):
        for other_mm, path in assessed.layout.others:
            if other_mm == length_mm:
                edits["pulley[2].at_mm"] = point(path.circles[1].centre)
    return edits


def _dropped(assessed: Assessment, drag: Drag) -> Edits:
    """A belt that the spec gives stays given, and one that it leaves open stays so where that gives the same."""
    edits, belt = dragged(assessed, drag), assessed.spec.belt
    layout, length_mm = sketch_after(assessed, edits).layout, edits.get("belt.length_mm")
    if layout is None or belt.ends:
        return edits
    if belt.gives_length:
        return edits | length_cure(layout.belt_mm) if layout.take_up and layout.take_up.positions else edits
    free = is_free_pair(assessed) and "pulley[2].at_mm" not in edits
    if free and length_mm and assessed.section.is_listed(layout.belt_mm) and not (drag.locked or assessed.is_geared):
        return {CENTRES: int(10 * layout.centres_mm) / 10}
    return edits
