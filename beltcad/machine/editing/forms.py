"""What the forms show: every key of the spec's types, what the user has given, and what beltcad has chosen."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from beltcad.belts.registry import find_section, section_rows
from beltcad.catalogue.rows import FlatBelt, Material, Motor, QdBushing, TaperBush
from beltcad.catalogue.tables import Catalogue
from beltcad.core.errors import InputError
from beltcad.core.quantity import Units
from beltcad.core.result import Design, PulleyResult
from beltcad.inputs.edits import defaults
from beltcad.inputs.help import TABLES, help_of, value_keys
from beltcad.inputs.keys import LISTS
from beltcad.inputs.rules import EXCLUSIVE, SIZE_KEYS
from beltcad.inputs.types import MAX_PULLEYS, MAX_STAGES, Spec, Stage
from beltcad.machine.editing.changes import OF_A_STAGE, canonical, found_at
from beltcad.machine.editing.fields import Field, field_of, given_text, shown_value
from beltcad.machine.editing.opened import Opened
from beltcad.machine.fixed_spec import fixed_spec, with_sizes
from beltcad.parts.supports import listed_supports

# Results that are also keys. A spec with every choice fixed leaves them out, as they follow from the rest.
FOLLOWING = ("face_width_mm", "hub_diameter_mm", "hub_length_mm", "web_thickness_mm", "spoke_count", "process")


class Chosen(NamedTuple):
    value: Any
    can_be_fixed: bool = True


def schema(catalogue: Catalogue) -> dict[str, dict[str, Any]]:
    """Each field by its table and key, in the order of the forms."""
    bushes = [row.bush for row in catalogue.rows(TaperBush)] + [row.bush for row in catalogue.rows(QdBushing)]
    suggested = {
        "belt.section": [*(row.section for row in section_rows(catalogue)), "flat", "round"],
        "belt.flat_type": [row.flat_type for row in catalogue.rows(FlatBelt)],
        "pulley.material": [row.material for row in catalogue.rows(Material)],
        "shaft.bearing": ["auto", "UCP", *(each.name for each in listed_supports(catalogue))],
        "pulley.motor": [row.frame for row in catalogue.rows(Motor)],
        "pulley.bush": ["auto", "auto-qd", *bushes],
    }
    fields = {}
    for table in TABLES:
        for name in _names(table):
            field, (group, label, words) = Field((), table, name, value_keys(table)[name]), help_of(table)[name]
            identity, default = f"{table}.{name}".lstrip("."), defaults(TABLES[table])[name]
            fields[identity] = {
                "table": table,
                "name": name,
                "group": group,
                "label": label,
                "help": words,
                "kind": field.kind,
                "units": {system: Units(system).name(field.unit) for system in ("mm", "in")},
                "options": [str(each).lower() if isinstance(each, bool) else str(each) for each in field.options],
                "suggestions": suggested.get(identity, []),
                "default": {
                    system: "" if default is None or field.key.required else shown_value(field, default, Units(system))
                    for system in ("mm", "in")
                },
            }
    return fields


def _names(table: str) -> list[str]:
    """power_hp is typed into the field of power_kw."""
    return [name for name in help_of(table) if canonical(name) == name]


def stage_count(opened: Opened) -> int:
    if opened.drive:
        return len(opened.drive.spec.stage) or 1
    return max(1, _length(opened.given("stage"), MAX_STAGES))


def _length(listed: object, most: int) -> int:
    return min(len(listed), most) if isinstance(listed, list) else 0


def _own(spec: Spec, stage: int) -> Spec | Stage:
    return spec.stage[stage] if spec.stage else spec


def pulley_names(opened: Opened, stage: int) -> list[str]:
    if opened.drive:
        return [pulley.name or "" for pulley in _own(opened.drive.spec, stage).pulley]
    path, alone = f"{opened.prefix(stage)}pulley", opened.kind == "pulley" or opened.given("belt.ends")
    count = max(_length(opened.given(path), MAX_PULLEYS), 1 if alone else 2)
    return [str(opened.given(f"{path}[{n}].name") or f"pulley {n}") for n in range(1, count + 1)]


def gives_belt(opened: Opened, stage: int) -> bool:
    """Whether the spec settles the length of that stage's belt."""
    if assessed := opened.if_assessed(stage):
        return assessed.spec.belt.gives_length
    return any(opened.given(f"{opened.prefix(stage)}belt.{key}") for key in ("length_mm", "teeth", "designation"))


def _table_paths(opened: Opened) -> Iterator[tuple[str, str]]:
    """Each table of the spec that the forms can reach, with what stands before its keys."""
    for table in TABLES:
        if table in LISTS and table not in OF_A_STAGE:
            yield from ((table, f"{table}[{n + 1}].") for n in range(_length(opened.given(table), LISTS[table][1])))
            continue
        if table.partition(".")[0] not in OF_A_STAGE:
            yield table, f"{table}.".lstrip(".")
            continue
        for stage in range(stage_count(opened)):
            count = len(pulley_names(opened, stage))
            own = [f"pulley[{n + 1}]" for n in range(count)] if table == "pulley" else [table]
            yield from ((table, f"{opened.prefix(stage)}{each}.") for each in own)


def given_texts(opened: Opened) -> dict[str, str]:
    texts = {}
    for table, where in _table_paths(opened):
        written = opened.given(where)
        for name in map(canonical, written) if isinstance(written, dict) else ():
            if name in value_keys(table):
                texts[where + name] = given_text(field_of(where + name), opened.tables or {}, opened.units) or ""
    return texts


def rivals(field: Field) -> list[str]:
    """The keys of its table that cannot be given with it."""
    groups = EXCLUSIVE.get(TABLES[field.table], [])
    if field.table == "belt":
        groups = [*groups, ("length_mm", "teeth")]
    named = (name for group in groups if field.name in group for name in group)
    return [name for name in named if canonical(name) != field.name and name in value_keys(field.table)]


def chosen_values(opened: Opened) -> dict[str, Chosen]:
    """By path, in metric units, for the keys that the spec leaves out."""
    chosen = {}
    for path, (value, can_be_fixed) in dict(_results(opened)).items() if opened.drive else ():
        field = field_of(path)
        if value is None or value == defaults(TABLES[field.table])[field.name] or found_at(opened.tables, field.steps):
            continue
        others = [*rivals(field), *(["designation"] if field.table == "belt" else [])]
        implied = any(found_at(opened.tables, (*field.steps[:-1], name)) for name in others)
        chosen[path] = Chosen(value, can_be_fixed and not implied)
    return chosen


def _results(opened: Opened) -> Iterator[tuple[str, Chosen]]:
    drive = opened.designed()
    design = drive.design
    yield "name", Chosen(design.name, False)
    yield "duty.service_factor", Chosen(design.rating.service_factor)
    for n, shaft in enumerate(fixed_spec(drive).shaft if drive.parts and drive.spec.shaft else (), 1):
        yield from ((f"shaft[{n}].{name}", Chosen(getattr(shaft, name))) for name in _names("shaft"))
    for stage, own in enumerate(opened.designs):
        prefix = opened.prefix(stage)
        yield from ((prefix + path, value) for path, value in _of_belt(own))
        for n, pulley in enumerate(own.pulleys, 1):
            yield from ((f"{prefix}pulley[{n}].{name}", value) for name, value in _of_pulley(pulley))
        fixed = _own(fixed_spec(drive), stage) if drive.parts else None
        if fixed is None and drive.assessed and drive.assessed[stage].rating:
            fixed = with_sizes(drive.assessed[stage])
        tables = [("belt", fixed.belt), *((f"pulley[{n}]", p) for n, p in enumerate(fixed.pulley, 1))] if fixed else []
        for where, table in tables:
            values = ((name, getattr(table, name)) for name in _names(where.partition("[")[0]) if name != "at_mm")
            yield from ((f"{prefix}{where}.{name}", Chosen(value)) for name, value in values if value is not None)


def _of_belt(design: Design) -> Iterator[tuple[str, Chosen]]:
    yield "belt.section", Chosen(design.belt.section)
    yield "belt.teeth", Chosen(design.belt.teeth)
    yield "belt.designation", Chosen(design.belt.designation, False)
    yield "belt.rating", Chosen(design.rating.method, False)
    yield "belt.static_tension_n", Chosen(design.rating.static_tension_n, False)
    centres_mm = design.centre_distance_mm
    yield "layout.target_centre_distance_mm", Chosen(centres_mm and round(centres_mm, 1), False)


def _of_pulley(pulley: PulleyResult) -> Iterator[tuple[str, Chosen]]:
    yield "name", Chosen(pulley.name)
    yield ("teeth", Chosen(pulley.teeth)) if pulley.teeth else ("diameter_mm", Chosen(pulley.diameter_mm))
    yield "at_mm", Chosen(pulley.at_mm and tuple(round(each, 2) for each in pulley.at_mm), False)
    yield "outside_diameter_mm", Chosen(pulley.outside_diameter_mm, False)
    for name in FOLLOWING:
        # To give the process asks for a casting, and a hollowed cone has no web to give.
        yield name, Chosen(getattr(pulley, name), name != "process" and not (pulley.recess_steps or pulley.buy))


def main_fields(opened: Opened, stage: int) -> dict[str, Any]:
    """The few that stand open in each form. The rest are folded away."""

    def has(path: str) -> bool:
        return opened.given(opened.prefix(stage) + path) is not None

    def first(where: str, *names: str) -> str:
        return next((name for name in names[1:] if opened.given(where + name)), names[0])

    designs, prefix, section = opened.designs, opened.prefix(stage), None
    name = designs[stage].belt.section if stage < len(designs) else opened.given(f"{prefix}belt.section")
    with suppress(InputError):
        section = find_section(opened.catalogue, str(name))
    size, amount = (section.grip.size_key, section.amount_key) if section else ("diameter_mm", "count")
    alone, is_open = opened.kind == "pulley", has("belt.ends")

    duty = [first("duty.", "power_kw", "torque_nm"), "speed_rpm", first("duty.", "driven_speed_rpm", "ratio")]
    duty = [f"duty.{each}" for each in (*duty, first("duty.", "service_factor", "load"))]
    belt = ["belt.section", *(["belt.flat_type"] if section and section.flat_type else []), f"belt.{amount}"]
    if size == "teeth" and not alone and (has("belt.double_sided") or len(pulley_names(opened, stage)) > 2):
        belt.append("belt.double_sided")
    if has("belt.designation"):
        belt.insert(0, "belt.designation")
    if is_open:
        duty = [f"carriage.{each}" for each in ("mass_kg", "speed_m_s", "acceleration_m_s2", "force_n")]
        clamps = (first("belt.ends.", "near_mm", f"{clamp}_mm", f"{clamp}_near_mm") for clamp in ("start", "end"))
        belt += [f"belt.ends.{key}" for key in dict.fromkeys(clamps)]
    elif not alone:
        belt.append("belt." + first(f"{prefix}belt.", "length_mm", "teeth"))
        belt += [] if has("pulley[2].at_mm") else ["layout.target_centre_distance_mm"]
    pulleys = []
    for n in range(1, len(pulley_names(opened, stage)) + 1):
        own = ["name", first(f"{prefix}pulley[{n}].", size, *SIZE_KEYS), "bore_mm", "material"]
        if alone:
            own += ["flanges", "set_screws"] if size == "teeth" else ["bush", "body"]
        else:
            own.append("at_mm")
        pulleys.append([f"pulley.{each}" for each in own])
    return {"duty": [] if alone else duty, "belt": belt, "pulleys": pulleys}
