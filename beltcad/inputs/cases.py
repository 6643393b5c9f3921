"""The [[case]] tables of a spec: what they must have, and the names that they go by."""

from collections.abc import Sequence

from msgspec.structs import replace

from beltcad.core.errors import misplaced, missing, wrong
from beltcad.core.findings import Code
from beltcad.core.text import say
from beltcad.inputs.keys import nearest
from beltcad.inputs.rules import Problems, clashes, contradiction, refuse_all, repeated_names
from beltcad.inputs.types import LoadCase, Pulley, Spec


def checked_cases(spec: Spec) -> Spec:
    """Each case gets a name. The pulleys must have theirs."""
    cases = tuple(replace(case, name=case.name or f"case {n}") for n, case in enumerate(spec.case, 1))
    spec = replace(spec, case=cases)
    refuse_all(_problems(spec))
    return spec


def _problems(spec: Spec) -> Problems:
    yield from repeated_names("case", (each.name for each in spec.case))
    for n, case in enumerate(spec.case, 1):
        where = f"case[{n}]."
        yield from clashes(case, where)
        if case.share is None and any(other.share is not None for other in spec.case):
            yield missing(f"{where}share", "give its part of the running time, or 0 if it counts for strength alone")
        if case.speed_rpm is None and not (spec.carriage or (spec.duty and spec.duty.speed_rpm)):
            yield missing(f"{where}speed_rpm", say("give the driver's speed here, or as {@duty.speed_rpm}"))
        if case.pulley_power_kw and spec.belt.ends:
            yield misplaced(f"{where}pulley_power_kw", "an open belt", "give the driver's torque_nm")
        elif case.pulley_power_kw:
            yield from _table_problems(case, where, [stage.pulley for stage in spec.stage] or [spec.pulley])
    if spec.case and all(case.share == 0 for case in spec.case):
        yield wrong("case[1].share", "is 0 in every case: give at least one its part of the running time")


def _table_problems(case: LoadCase, where: str, belts: Sequence[Sequence[Pulley]]) -> Problems:
    driven = [pulley.name or "" for pulleys in belts for pulley in pulleys[1:] if not pulley.is_idler]
    known = {pulley.name: pulley for pulleys in belts for pulley in pulleys}
    key = f"{where}pulley_power_kw"
    for name in (name for name in case.pulley_power_kw or () if name not in driven):
        if name not in known:
            hint = f"did you mean {close!r}?" if (close := nearest(name, driven)) else f"use {', '.join(driven)}"
            yield wrong(key, f"names {name!r}, which is no pulley: {hint}")
        elif known[name].is_idler:
            yield contradiction(key, f"names {name!r}, which is an idler: give that pulley idler = false")
        else:
            words = f"names the driver {name!r}, whose power follows from the others': take it out, or use power_kw"
            yield wrong(key, words, Code.NOT_APPLICABLE)
    later = set(case.pulley_power_kw or ()) - {pulley.name for pulley in belts[0]}
    if later & set(driven) and case.power_kw is None and case.torque_nm is None:
        yield missing(f"{where}power_kw", "with powers for a later stage, give the motor's too")
