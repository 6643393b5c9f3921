"""Adds load cases, shafts, a plate or a guard to a spec, and takes them out again."""

from collections.abc import Iterator
from typing import Literal

from beltcad.core.errors import refused
from beltcad.core.findings import Code
from beltcad.inputs.keys import LISTS
from beltcad.inputs.shafts import carried_by, is_on_a_shaft
from beltcad.inputs.types import Pulley, Spec
from beltcad.machine.editing.changes import Change, Put, Remove
from beltcad.machine.editing.dragging import Edits
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.spelling import changed, free_name, puts

Table = Literal["case", "shaft", "obstacle", "frame", "plate", "guard"]


def count_of(opened: Opened, table: str) -> int:
    listed = opened.given(table)
    return min(len(listed), LISTS[table][1]) if isinstance(listed, list) else 0


def with_table(opened: Opened, table: Table, stage: int, index: int) -> Opened:
    """A shaft is for that pulley of that stage."""
    if table in ("plate", "guard"):
        return opened if opened.given(table) is not None else changed(opened, Put((table,), {}))
    if table not in ("case", "shaft"):
        raise refused(Code.USAGE, "table", f"[{table}] is not added in this way")
    if count_of(opened, table) == LISTS[table][1]:
        raise refused(Code.TOO_LARGE, table, f"a spec has at most {LISTS[table][1]} {table}s")
    return _with_shaft(opened, stage, index) if table == "shaft" else changed(opened, *puts(opened, _case(opened)))


def _case(opened: Opened) -> Edits:
    """Cases take the place of the duty, so that becomes the first of them."""
    cases = opened.designed().spec.case
    if not (cases or opened.assessed(0).load.power):
        raise refused(Code.MISSING_KEY, "duty.power_kw", "load cases start from the duty: give its power first")
    if not cases:
        return {"case[1].name": "duty", "case[1].share": 1, "case[2].name": "case 2", "case[2].share": 1}
    name, where = free_name("case", {each.name for each in cases}), f"case[{len(cases) + 1}]."
    edits: Edits = {f"{where}name": name, f"{where}share": min((c.share for c in cases if c.share), default=None)}
    # What the duty does not give, the case must.
    duty, last = opened.designed().spec.duty, cases[-1]
    if not (duty and duty.speed_rpm):
        edits[f"{where}speed_rpm"] = last.speed_rpm
    if not (duty and (duty.power_kw or duty.power_hp or duty.torque_nm)):
        edits |= {f"{where}{key}": getattr(last, key) for key in ("power_kw", "torque_nm", "pulley_power_kw")}
    return edits


def can_take_shaft(spec: Spec, pulley: Pulley) -> bool:
    is_held = pulley.motor or pulley.bearing_mm or pulley.bore_hex_mm or pulley.bore_flat_mm
    return not (is_held or pulley.is_idler or is_on_a_shaft(spec, pulley))


def _with_shaft(opened: Opened, stage: int, index: int) -> Opened:
    """On pillow blocks, which need no housings, unless ball bearings do better."""
    spec, wheels = opened.designed().spec, opened.assessed(stage).wheels
    if index >= len(wheels) or not can_take_shaft(spec, wheels[index].spec):
        raise refused(Code.NOT_APPLICABLE, "shaft", "this pulley takes no shaft of ours")
    wheel, where = wheels[index], f"shaft[{len(spec.shaft) + 1}]."
    name, taken = wheel.spec.shaft or f"{wheel.name}-shaft", {each.name for each in spec.shaft}
    name = free_name("shaft", taken) if name in taken else name
    edits: Edits = {f"{where}name": name, f"{opened.prefix(stage)}{wheel.where}shaft": name}
    on_blocks = changed(opened, *puts(opened, edits | {f"{where}bearing": "UCP"}))
    if _failures(on_blocks) <= _failures(opened):
        return on_blocks
    return min(on_blocks, changed(opened, *puts(opened, edits)), key=_failures)


def _failures(opened: Opened) -> float:
    return len(opened.drive.design.failed) if opened.drive else float("inf")


def without_table(opened: Opened, table: Table, number: int) -> Iterator[Change]:
    """`number` is its place in a list, from 0."""
    if table not in LISTS:
        yield Remove((table,))
        return
    if number >= count_of(opened, table):
        raise refused(Code.USAGE, "number", f"there is no {table} {number + 1}")
    yield Remove((table, number))
    if table == "shaft" and opened.drive and not opened.is_train:  # in a train the name also joins two stages
        carried = carried_by(opened.drive.spec, opened.drive.spec.shaft[number])
        yield from puts(opened, dict.fromkeys(f"{path}shaft" for path in carried))
