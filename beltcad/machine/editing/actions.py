"""What the user does on the page, as changes to the spec's text."""

from collections.abc import Iterator
from typing import Annotated, Literal

from msgspec import Meta, Struct

from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code, Value
from beltcad.core.values import xy
from beltcad.inputs.edits import steps_of
from beltcad.inputs.train import wanted_ratio
from beltcad.inputs.types import MAX_OBSTACLES, MAX_PULLEYS, MAX_STAGES, Coordinate, Point
from beltcad.machine.editing import arranging
from beltcad.machine.editing.adding import Table, with_table, without_table
from beltcad.machine.editing.changes import Change, Insert, Nest, Put, Remove, Swap, Unnest
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import (
    ANY_BELT,
    CENTRES,
    Drag,
    Edits,
    Handle,
    dragged,
    is_free_pair,
    keeping_belt,
    point,
    sketch_after,
)
from beltcad.machine.editing.fields import field_of, typed
from beltcad.machine.editing.forms import FOLLOWING, chosen_values, gives_belt, pulley_names, rivals, stage_count
from beltcad.machine.editing.obstacles import (
    DRAWING,
    OF_OBSTACLES,
    beside_the_drive,
    obstacle_changes,
    stepped_obstacle,
)
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import places_of
from beltcad.machine.editing.replacing import carried_along, making_room
from beltcad.machine.editing.sliding import OnShaft, slid
from beltcad.machine.editing.spelling import changed, edited_belt, on_belt, puts
from beltcad.machine.editing.stepping import stepped
from beltcad.machine.editing.tensioning import made_take_up, other_take_up, slide_for, too_short, with_enough_travel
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
    how: Literal["add", "remove", "earlier", "later", "flip", "slide", "pivot", "none", "add-stage", "remove-stage"]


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
        return _with_later_stages(opened, _rearranged(opened, action)).text
    after = changed(opened, *_changes(opened, action))
    if isinstance(action, Drop | Take):
        after = _as_shown(opened, after, action)
    if isinstance(action, Drop) and action.drag.handle == "pulley":
        after = _still_adjustable(opened, after, action.stage, action.drag.locked)
    elif isinstance(action, Type) and (field := field_of(action.path)).table == "pulley" and field.name == "at_mm":
        after = _still_adjustable(opened, after, field.stage, action.locked)
    return _with_later_stages(opened, after).text


def _still_adjustable(before: Opened, after: Opened, stage: int, locked: bool) -> Opened:
    old, new = before.if_assessed(stage), after.if_assessed(stage)
    edits = slide_for(old, new, locked) if old and new else {}
    return edited_belt(after, stage, edits) if edits else after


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


def _rearranged(opened: Opened, action: Arrange) -> Opened:
    how, stage, index = action.how, action.stage, action.index
    if how in ("add-stage", "remove-stage"):
        return changed(opened, *_staged(opened, stage, how == "add-stage"))
    if index >= len(pulley_names(opened, stage)):
        raise refused(Code.USAGE, "index", f"there is no pulley {index + 1}")
    if how in ("slide", "pivot", "none"):
        return made_take_up(opened, stage, index, how, action.locked)
    after = changed(opened, *_arranged(opened, action))
    if how == "remove":
        return _settled(after, stage, action.locked)
    # Only a travel that this action has laid out is ours to adjust.
    moving = [wheel.spec.moves for wheel in opened.assessed(stage).wheels] if how in ("add", "flip") else []
    is_ours = (how == "add" and not any(moving)) or (how == "flip" and moving[index])
    if not is_ours:
        return after
    after = with_enough_travel(after, stage, action.locked)
    if action.locked and how == "add" and too_short(after, stage):
        words = "the locked belt has no length to spare for an idler: unlock it, or move the pulleys closer first"
        raise refused(Code.TAKE_UP_REACH, "pulley", words)
    # Between short centres an idler on the back cannot give enough.
    if not action.locked and (other := other_take_up(after, stage)) is not None:
        return made_take_up(after, stage, other, "slide", False)
    return after


def _as_shown(before: Opened, after: Opened, action: Drop | Take) -> Opened:
    """The user went for one belt on these pulleys. Where open choices would now fall otherwise, they are fixed."""

    def drive(each: Assessment) -> tuple[object, ...]:
        sizes_mm = [wheel.diameter_mm for wheel in each.wheels]
        return each.section.name, each.section.flat_type, sizes_mm, each.layout and each.layout.belt_mm

    assessed = before.assessed(action.stage)
    edits = dragged(assessed, action.drag) if isinstance(action, Drop) else _taken(assessed, action.length_mm)
    if (now := after.if_assessed(action.stage)) and drive(now) == drive(sketch_after(assessed, edits)):
        return after
    return edited_belt(before, action.stage, arranging.sized(assessed) | edits)


def _settled(opened: Opened, stage: int, locked: bool) -> Opened:
    """Pulleys that are left without a take-up must stand where a stock belt fits."""
    assessed = opened.if_assessed(stage)
    if not (assessed and (layout := assessed.layout)) or layout.take_up or layout.path.ends or is_free_pair(assessed):
        return opened
    last = len(layout.wheels) - 1
    drag = Drag(last, xy(layout.path.circles[last].centre), snap_mm=1e-6, locked=locked, dropped=True)
    return edited_belt(opened, stage, dragged(assessed, drag))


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
    if belt.length_mm or belt.teeth:
        return edits | length_cure(layout.belt_mm) if layout.take_up and layout.take_up.positions else edits
    free = is_free_pair(assessed) and "pulley[2].at_mm" not in edits
    if free and length_mm and assessed.section.is_listed(layout.belt_mm) and not (drag.locked or assessed.is_geared):
        return {CENTRES: int(10 * layout.centres_mm) / 10}
    return edits


def _arranged(opened: Opened, action: Arrange) -> Iterator[Change]:
    how, stage, index = action.how, action.stage, action.index
    pulleys, count = steps_of(f"{opened.prefix(stage)}pulley"), len(pulley_names(opened, stage))
    if how in ("earlier", "later"):
        if 0 <= (first := index - (how == "earlier")) < count - 1:
            yield Swap((*pulleys, first))
    elif how == "remove":
        yield from _removed(opened, stage, index, action.locked)
    elif how == "add":
        if count == MAX_PULLEYS:
            raise refused(Code.TOO_LARGE, "pulley", f"a belt has at most {MAX_PULLEYS} pulleys")
        assessed, names = opened.assessed(stage), pulley_names(opened, stage)
        place, keys, edits = arranging.new_idler(assessed, action.locked)
        keys = {"name": _new_name(opened)} | keys
        # A pulley without a name is called after its place, which is about to change.
        edits |= {f"pulley[{n + 1}].name": names[n] for n in range(1 if count == 2 else place, count)}
        yield from on_belt(opened, stage, keeping_belt(arranging.placed(assessed, stage > 0) | edits, action.locked))
        yield Insert((*pulleys, place))
        fresh = Opened(opened.catalogue, opened.text, {"drawing": {"units": opened.units.system}}, None)
        yield from puts(fresh, keys, f"{opened.prefix(stage)}pulley[{place + 1}].")
    else:
        yield from on_belt(opened, stage, keeping_belt(arranging.flipped(opened.assessed(stage), index), action.locked))


def _new_name(opened: Opened) -> str:
    taken = {name.casefold() for stage in range(stage_count(opened)) for name in pulley_names(opened, stage)}
    names = ("idler", *(f"idler {n}" for n in range(2, MAX_PULLEYS + 2)))
    return next(name for name in names if name not in taken)


def _removed(opened: Opened, stage: int, index: int, locked: bool) -> Iterator[Change]:
    """The belt no longer fits, so it is chosen anew. A pair on the X axis goes back to following its belt."""
    is_open = opened.given("belt.ends") is not None
    if len(pulley_names(opened, stage)) <= (1 if is_open else 2):
        raise refused(Code.NOT_APPLICABLE, "pulley", "the belt needs this pulley: change it instead")
    if (assessed := opened.if_assessed(stage)) and not is_open:
        edits = dict(ANY_BELT)
        first, second, *others = (wheel for i, wheel in enumerate(assessed.wheels) if i != index)
        places = [complex(*each.spec.at_mm) for each in (first, second) if each.spec.at_mm and not each.spec.moves]
        if len(places) == 2 and not others and arranging.is_level(*places):
            edits |= {f"{second.where}at_mm": None, CENTRES: int(10 * (places[1] - places[0]).real) / 10}
        yield from on_belt(opened, stage, keeping_belt(edits, locked))
    yield Remove((*steps_of(f"{opened.prefix(stage)}pulley"), index))


def _staged(opened: Opened, stage: int, more: bool) -> Iterator[Change]:
    count = stage_count(opened)
    if not 1 <= count + (1 if more else -1) <= MAX_STAGES:
        raise refused(Code.BAD_VALUE, "stage", f"a train has from 1 to {MAX_STAGES} stages")
    if not opened.is_train:
        if opened.assessed(0).is_geared or opened.assessed(0).spec.belt.ends:
            words = "neither an open belt nor one with several speeds can be a stage of a train"
            raise refused(Code.NOT_APPLICABLE, "stage", words)
        yield Nest()
        yield Put(("kind",), "train")
    if not more:
        yield from _without_stage(opened, stage)
        return
    yield Insert(("stage", count))
    duty, last = opened.designed().spec.duty, opened.assessed(count - 1)
    # With no ratio to share, or no power to size it by, it starts as a copy of the stage before.
    if not (wanted_ratio(duty) and last.load.power):
        edits: Edits = {"belt.section": last.section.spec_name}
        for n, wheel in enumerate([wheel for wheel in last.wheels if wheel.works][:2], 1):
            edits[f"pulley[{n}].{wheel.size_key.partition('.')[2]}"] = wheel.teeth or wheel.diameter_mm
        yield from puts(opened, edits, f"stage[{count + 1}].")


def _without_stage(opened: Opened, stage: int) -> Iterator[Change]:
    """One stage that is left is a drive."""
    following = opened.if_assessed(stage + 1)
    if stage == 0 and following and (at_mm := following.spec.pulley[0].at_mm) and not is_free_pair(following):
        yield from puts(opened, {"pulley[1].at_mm": list(at_mm)}, opened.prefix(1))
    yield Remove(("stage", stage))
    if stage_count(opened) == 2:
        yield from (Put(("kind",), None), Unnest())
        for n in range(len(pulley_names(opened, 1 - min(stage, 1)))):
            yield Put(("pulley", n, "z_mm"), None)
            yield from () if opened.given("shaft") else [Put(("pulley", n, "shaft"), None)]
