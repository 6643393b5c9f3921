"""What must leave a spec, or change with it, when the user gives a key."""

from collections.abc import Iterator
from contextlib import suppress

from beltcad.belts.base import TOOTHED_KEYS
from beltcad.belts.designation import apply_designation
from beltcad.belts.registry import find_section
from beltcad.core.errors import InputError
from beltcad.inputs.edits import Steps, without_designation
from beltcad.inputs.keys import converted_key
from beltcad.inputs.train import OF_A_RIM
from beltcad.inputs.types import Belt, Spec
from beltcad.machine.designed import Drive
from beltcad.machine.editing.changes import Change, Put, found_at
from beltcad.machine.editing.dragging import ANY_BELT, CENTRES, Edits, point
from beltcad.machine.editing.fields import Field
from beltcad.machine.editing.forms import pulley_names, rivals, stage_count
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import driven_of, places_of
from beltcad.machine.editing.references import renamed
from beltcad.machine.editing.spelling import puts

# What one family of belt takes and another refuses, or means otherwise.
BELT_KEYS = (
    "length_mm", "teeth", "count", "width_mm", "rating", "groove_standard", "grade", "flat_type", "model_teeth",
    "base_power_kw", "length_factor", "static_tension_n", "cord_mm", "stretch", "friction", "double_sided",
)  # fmt: skip


def making_room(opened: Opened, field: Field, value: object) -> Iterator[Change]:
    """Takes out what a newly given key replaces."""
    where, stage = field.steps[:-1], field.stage
    prefix, name = opened.prefix(stage), f"{field.table}.{field.name}"
    yield from (Put((*where, other), None) for other in rivals(field))
    if name == "belt.designation":
        yield from (
            Put((*where, key), None) for key in ("section", "length_mm", "teeth", "count", "width_mm", "cord_mm")
        )
    if name in ("belt.designation", *ANY_BELT) or (name == "pulley.at_mm" and where[-1] == 1):
        yield from puts(opened, {CENTRES: None}, prefix)
    if field.table == "pulley" and field.name not in OF_A_RIM and value is not None:
        # A compound pulley has one name, and each of its other keys once.
        twins = _twins(opened, stage, int(where[-1]))
        yield from (Put((*twin, field.name), str(value) if field.name == "name" else None) for twin in twins)
    if field.name == "name" and value is not None and opened.drive:
        yield from renamed(opened, field, str(value))
    if name == "pulley.power_kw" and found_at(opened.tables, (*where, "idler")):
        yield Put((*where, "idler"), None)
    if name == "pulley.idler":
        yield Put((*where, "power_kw"), None)
    belt = _belt_of(opened, stage)
    if belt.designation and name in ("belt.section", *ANY_BELT, CENTRES):
        yield from puts(opened, without_designation({"belt.length_mm": None}, belt), prefix)
    if name == CENTRES:
        yield from puts(opened, ANY_BELT, prefix)
    if name == "belt.section" and isinstance(value, str):
        yield from puts(opened, _other_section(opened, stage, value), prefix)


def without_power(opened: Opened, field: Field) -> Iterator[Put]:
    """A pulley whose power is taken out is an idler, where another takes what is left already."""
    if (field.table, field.name) == ("pulley", "power_kw") and (assessed := opened.if_assessed(field.stage)):
        index, driven = int(field.steps[-2]), driven_of(assessed)
        if index in driven and any(i != index and assessed.wheels[i].spec.power_kw is None for i in driven):
            yield Put((*field.steps[:-1], "idler"), True)


def carried_along(opened: Opened, field: Field, put: Put) -> Iterator[Put]:
    """A take-up's slide or pivot goes with its position."""
    if field.name != "at_mm" or put.value is None or (assessed := opened.if_assessed(field.stage)) is None:
        return
    index = int(field.steps[-2])
    for wheel in (wheel for wheel in assessed.wheels[index : index + 1] if wheel.spec.at_mm):
        (_, before), *others = places_of(wheel)
        shift = complex(*converted_key(field.name, str(put.steps[-1]), field.key, put.value)) - before
        yield from puts(opened, {path: point(at + shift) for path, at in others}, opened.prefix(field.stage))


def _twins(opened: Opened, stage: int, index: int) -> Iterator[Steps]:
    """The tables of the same part in other stages."""
    name = found_at(opened.tables, ("stage", stage, "pulley", index, "name"))
    for other in range(stage_count(opened)) if name else ():
        for n, own in enumerate(pulley_names(opened, other)):
            if own == name and other != stage:
                yield "stage", other, "pulley", n


def _belt_of(opened: Opened, stage: int) -> Belt:
    """The stage's belt, with its designation spelled out."""
    if assessed := opened.if_assessed(stage):
        return assessed.spec.belt
    with suppress(InputError):
        if opened.drive:
            return apply_designation(opened.catalogue, opened.drive.spec.belt)[0]
    return Belt()


def _other_section(opened: Opened, stage: int, name: str) -> Edits:
    """Another family keeps the pulleys' sizes and the centres as nearly as it can."""
    new, designs = find_section(opened.catalogue, name), opened.designs
    if stage >= len(designs) or (design := designs[stage]).belt.family == new.family:
        return {}
    edits: Edits = dict.fromkeys(f"belt.{key}" for key in BELT_KEYS)

    def given(path: str) -> object:
        return opened.given(opened.prefix(stage) + path)

    if design.centre_distance_mm and not given("pulley[2].at_mm") and (given("belt.length_mm") or given("belt.teeth")):
        edits[CENTRES] = round(design.centre_distance_mm)
    on_both_faces = any(pulley.side == "back" and not pulley.flat for pulley in design.pulleys)
    if on_both_faces and new.tooth_pitch_mm:
        edits["belt.double_sided"] = True
    for n, pulley in enumerate(design.pulleys, 1):
        where, size_mm = f"pulley[{n}].", pulley.diameter_mm or 0.0
        if pulley.side == "back" and pulley.flat:
            edits |= {f"{where}flat": True} if new.double_sided else {}
        elif not given(f"{where}flat"):
            edits |= dict.fromkeys(where + key for key in (*TOOTHED_KEYS, "crown_mm"))
            is_sized = given(f"{where}teeth") or given(f"{where}diameter_mm")
            if is_sized and bool(pulley.teeth) != (new.grip.size_key == "teeth"):
                teeth = new.grip.teeth_at(size_mm)
                edits |= {f"{where}teeth": teeth, f"{where}diameter_mm": None if teeth else round(size_mm)}
    return edits


def left_open(drive: Drive) -> Edits:
    """The edits that open a drive's belt and sizes to a search. Its ratio and its centres stand in for them."""
    spec, design = drive.spec, drive.design
    if spec.kind != "drive" or len(spec.pulley) != 2:
        return {}
    # A pulley that exists settles its own size, and the section too.
    varied = [n for n, pulley in enumerate(spec.pulley, 1) if not pulley.existing]
    own = ("section", "designation", "stock_lengths_mm")
    edits: Edits = dict.fromkeys(f"belt.{key}" for key in (*BELT_KEYS, *own) if len(varied) == 2)
    sizes = ("diameter_mm", "teeth", "outside_diameter_mm", "face_width_mm")
    edits |= dict.fromkeys(f"pulley[{n}].{key}" for n in varied for key in (*sizes, *TOOTHED_KEYS))
    if design.ratio and not (spec.duty and (spec.duty.ratio or spec.duty.driven_speed_rpm)):
        edits["duty.ratio"] = round(design.ratio, 3)
    is_given = spec.belt.gives_length or spec.belt.designation
    if is_given and design.centre_distance_mm and spec.pulley[1].at_mm is None:
        edits[CENTRES] = round(design.centre_distance_mm)
    return edits


def sizes_of(spec: Spec) -> Edits:
    """The edits that give another spec this one's belt and pulleys."""
    keys = ("section", "length_mm", "teeth", "count", "width_mm")
    edits = {f"belt.{key}": getattr(spec.belt, key) for key in keys}
    for n, pulley in enumerate(spec.pulley, 1):
        edits |= {f"pulley[{n}].diameter_mm": pulley.diameter_mm, f"pulley[{n}].teeth": pulley.teeth}
    return edits | {"belt.designation": None, CENTRES: None}
