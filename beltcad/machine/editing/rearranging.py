"""Adds, removes, reorders and flips the pulleys of a spec, and the stages of a train."""

from collections.abc import Iterator
from itertools import permutations
from typing import Literal

from beltcad.core.errors import refused
from beltcad.core.findings import Code
from beltcad.core.values import xy
from beltcad.inputs.edits import steps_of
from beltcad.inputs.train import wanted_ratio
from beltcad.inputs.types import MAX_PULLEYS, MAX_STAGES
from beltcad.machine.editing import arranging
from beltcad.machine.editing.changes import Change, Insert, Nest, Put, Remove, Swap, Unnest
from beltcad.machine.editing.dragging import (
    ANY_BELT,
    CENTRES,
    Drag,
    Edits,
    dragged,
    is_free_pair,
    keeping_belt,
)
from beltcad.machine.editing.fields import field_of, given_text, typed
from beltcad.machine.editing.forms import pulley_names, stage_count
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.references import in_cases, pinned, without_pulleys
from beltcad.machine.editing.spelling import changed, edited_belt, on_belt, puts
from beltcad.machine.editing.tensioning import made_take_up, other_take_up, too_short, with_enough_travel

How = Literal[
    "add", "remove", "earlier", "later", "drive", "flip", "slide", "pivot", "none", "add-stage", "remove-stage"
]


def rearranged(opened: Opened, how: How, stage: int, index: int, locked: bool) -> Opened:
    if how in ("add-stage", "remove-stage"):
        return changed(opened, *_staged(opened, stage, how == "add-stage"))
    if index >= len(pulley_names(opened, stage)):
        raise refused(Code.USAGE, "index", f"there is no pulley {index + 1}")
    if how in ("slide", "pivot", "none"):
        return made_take_up(opened, stage, index, how, locked)
    after = changed(opened, *_arranged(opened, how, stage, index, locked))
    if how == "remove":
        if opened.drive and not after.drive:
            words = f"without {pulley_names(opened, stage)[index]}, " + after.refusals[0].message
            raise refused(Code.NOT_APPLICABLE, "pulley", words)
        return _settled(after, stage, locked)
    # Only a travel that this action has laid out is ours to adjust.
    moving = [wheel.spec.moves for wheel in opened.assessed(stage).wheels] if how in ("add", "flip") else []
    is_ours = (how == "add" and not any(moving)) or (how == "flip" and moving[index])
    if not is_ours:
        return after
    after = with_enough_travel(after, stage, locked)
    if locked and how == "add" and too_short(after, stage):
        words = "the locked belt has no length to spare for an idler: unlock it, or move the pulleys closer first"
        raise refused(Code.TAKE_UP_REACH, "pulley", words)
    # Between short centres an idler on the back cannot give enough.
    if not locked and (other := other_take_up(after, stage)) is not None:
        return made_take_up(after, stage, other, "slide", False)
    return after


def _settled(opened: Opened, stage: int, locked: bool) -> Opened:
    """Pulleys that are left without a take-up must stand where a stock belt fits."""
    assessed = opened.if_assessed(stage)
    if not (assessed and (layout := assessed.layout)) or layout.take_up or layout.path.ends or is_free_pair(assessed):
        return opened
    last = len(layout.wheels) - 1
    drag = Drag(last, xy(layout.path.circles[last].centre), snap_mm=1e-6, locked=locked, dropped=True)
    return edited_belt(opened, stage, dragged(assessed, drag))


def _arranged(opened: Opened, how: How, stage: int, index: int, locked: bool) -> Iterator[Change]:
    pulleys, count = steps_of(f"{opened.prefix(stage)}pulley"), len(pulley_names(opened, stage))
    is_loop = opened.given("belt.ends") is None
    if how in ("earlier", "later"):
        if is_loop and index - (how == "earlier") == 0:
            raise refused(Code.NOT_APPLICABLE, "pulley", "the driver comes first: let another pulley drive instead")
        if 0 <= (first := index - (how == "earlier")) < count - 1:
            yield from pinned(opened)
            yield Swap((*pulleys, first))
    elif how == "drive":
        yield from _as_driver(opened, index)
        # The list is turned, so that the belt keeps its way round.
        for first in reversed(range(index)):
            yield from (Swap((*pulleys, n)) for n in range(first, first + count - index))
    elif how == "remove":
        yield from _removed(opened, stage, index, locked)
    elif how == "add":
        if count == MAX_PULLEYS:
            raise refused(Code.TOO_LARGE, "pulley", f"a belt has at most {MAX_PULLEYS} pulleys")
        assessed, names = opened.assessed(stage), pulley_names(opened, stage)
        place, keys, edits = arranging.new_idler(assessed, locked)
        keys = {"name": _new_name(opened)} | keys
        # A pulley without a name is called after its place, which is about to change.
        edits |= {f"pulley[{n + 1}].name": names[n] for n in range(1 if count == 2 else place, count)}
        yield from on_belt(opened, stage, keeping_belt(arranging.placed(assessed, stage > 0) | edits, locked))
        yield Insert((*pulleys, place))
        fresh = Opened(opened.catalogue, opened.text, {"drawing": {"units": opened.units.system}}, None)
        yield from puts(fresh, keys, f"{opened.prefix(stage)}pulley[{place + 1}].")
    else:
        yield from on_belt(opened, stage, keeping_belt(arranging.flipped(opened.assessed(stage), index), locked))


def _as_driver(opened: Opened, index: int) -> Iterator[Change]:
    """It and the old driver change roles: their powers, and their mounts where one is the motor."""
    if opened.is_train or opened.given("belt.ends") is not None:
        raise refused(Code.NOT_APPLICABLE, "pulley", "only a single endless belt can be given another driver")
    names, old, new = pulley_names(opened, 0), "pulley[1].", f"pulley[{index + 1}]."
    is_flat = opened.given(f"{new}flat") or opened.given(f"{new}side") == "back"
    if is_flat and not opened.assessed(0).spec.belt.is_flat:
        words = f"{names[index]} is flat or on the belt's back, and so cannot drive"
        raise refused(Code.NOT_APPLICABLE, "pulley", words)
    yield from pinned(opened)
    if powers := list(in_cases(opened, {names[index]: names[0]})):
        yield from powers
        yield Put(("pulley", 0, "name"), names[0])
    mounts = ["motor", "shaft"] if opened.given(f"{old}motor") else []
    anchor = [] if opened.given(f"{new}at_mm") else ["at_mm"]  # the belt places the second of a pair
    for key in ("power_kw", "idler", *mounts, *anchor):
        for source, target in permutations([field_of(old + key), field_of(new + key)]):
            yield typed(target, given_text(source, opened.tables or {}, opened.units) or "", opened.units)


def _new_name(opened: Opened) -> str:
    taken = {name.casefold() for stage in range(stage_count(opened)) for name in pulley_names(opened, stage)}
    names = ("idler", *(f"idler {n}" for n in range(2, MAX_PULLEYS + 2)))
    return next(name for name in names if name not in taken)


def _removed(opened: Opened, stage: int, index: int, locked: bool) -> Iterator[Change]:
    """The belt no longer fits, so it is chosen anew. A pair on the X axis goes back to following its belt."""
    is_open = opened.given("belt.ends") is not None
    if len(pulley_names(opened, stage)) <= (1 if is_open else 2):
        raise refused(Code.NOT_APPLICABLE, "pulley", "the belt needs this pulley: change it instead")
    if index == 0 and not is_open:
        raise refused(Code.NOT_APPLICABLE, "pulley", "the belt needs its driver: let another pulley drive first")
    yield from (*pinned(opened), *without_pulleys(opened, [f"{opened.prefix(stage)}pulley[{index + 1}]."]))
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
    paths = [f"{opened.prefix(stage)}pulley[{n + 1}]." for n in range(len(pulley_names(opened, stage)))]
    yield from (*pinned(opened), *without_pulleys(opened, paths), Remove(("stage", stage)))
    if stage_count(opened) == 2:
        yield from (Put(("kind",), None), Unnest())
        for n in range(len(pulley_names(opened, 1 - min(stage, 1)))):
            yield Put(("pulley", n, "z_mm"), None)
            yield from () if opened.given("shaft") else [Put(("pulley", n, "shaft"), None)]
