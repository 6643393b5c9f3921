"""Load cases and shafts know their pulleys by name. They follow when a pulley is renamed, moved or taken out."""

from collections.abc import Collection, Iterator, Mapping

from beltcad.inputs.shafts import carried_by, is_on_a_shaft, pulleys_by_path
from beltcad.machine.editing.changes import Change, Put, Remove
from beltcad.machine.editing.fields import Field
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.spelling import puts


def renamed(opened: Opened, field: Field, name: str) -> Iterator[Put]:
    """`field` is the name of a table."""
    spec = opened.designed().spec
    if field.table == "shaft" and (index := int(field.steps[-2])) < len(spec.shaft):
        yield from puts(opened, {f"{path}shaft": name for path in carried_by(spec, spec.shaft[index])})
    if field.table == "pulley" and (pulley := pulleys_by_path(spec).get(field.path.removesuffix("name"))):
        if is_on_a_shaft(spec, pulley):  # the shaft may have found it by its name
            yield Put((*field.steps[:-1], "shaft"), pulley.shaft)
        yield from in_cases(opened, {pulley.name: name})


def in_cases(opened: Opened, names: Mapping[str | None, str | None]) -> Iterator[Put]:
    """New names by the old ones. None takes a pulley's power out."""
    for n, case in enumerate(opened.drive.spec.case if opened.drive else ()):
        if names.keys() & (taken_kw := case.pulley_power_kw or {}):
            kept = {new: power_kw for old, power_kw in taken_kw.items() if (new := names.get(old, old))}
            yield Put(("case", n, "pulley_power_kw"), kept or None)


def pinned(opened: Opened) -> Iterator[Put]:
    """A pulley without a name is called after its place. Where that is about to change, its name is written in."""
    if opened.drive is None:
        return
    spec = opened.drive.spec
    for path, pulley in pulleys_by_path(spec).items():
        if any(pulley.name in (case.pulley_power_kw or ()) for case in spec.case):
            yield from puts(opened, {f"{path}name": pulley.name})
        if is_on_a_shaft(spec, pulley):
            yield from puts(opened, {f"{path}shaft": pulley.shaft})


def without_pulleys(opened: Opened, paths: Collection[str]) -> Iterator[Change]:
    """What goes with the pulleys at these paths: their powers in the cases, and shafts that carry no other."""
    if opened.drive is None:
        return
    spec = opened.drive.spec
    pulleys = pulleys_by_path(spec)
    staying = {pulley.name for path, pulley in pulleys.items() if path not in paths}
    yield from in_cases(opened, dict.fromkeys({pulley.name for pulley in pulleys.values()} - staying))
    for n, shaft in reversed(list(enumerate(spec.shaft))):
        if all(path in paths for path in carried_by(spec, shaft)):
            yield Remove(("shaft", n))
