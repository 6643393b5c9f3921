"""Keys that a spec gives, and that play no part in its result. None is passed over in silence."""

from collections.abc import Iterator

from msgspec import Struct

from beltcad.catalogue.rows import MatchedLength
from beltcad.core.findings import Code, Finding, warning
from beltcad.core.text import say
from beltcad.inputs.edits import defaults, edited
from beltcad.inputs.rules import TAKE_UP_KEYS
from beltcad.inputs.shafts import is_on_a_shaft
from beltcad.inputs.types import Belt, Duty, Layout, Limits, Pulley, Spec
from beltcad.machine.model import Assessment
from beltcad.parts.features import Part
from beltcad.parts.mountings.bearings import Bearings
from beltcad.parts.mountings.plain import Pilot
from beltcad.parts.stock import keys_settled_by
from beltcad.parts.surfaces.face import Face

_RATING_KEYS = ("rating", "grade", "base_power_kw", "length_factor", "iso5292", "iso5295", "automatic_tension")
_FLANGE_KEYS = ("flange_side", "flange_thickness_mm", "flange_height_mm")
_LAYOUT_KEYS = (
    "at_mm",
    "on_carriage",
    "load_inertia_kg_m2",
    *TAKE_UP_KEYS,
    "power_kw",
    "max_shaft_load_n",
    "shaft",
    "z_mm",
)


def _unused(table: Struct, where: str, reason: str, *keys: str) -> Iterator[Finding]:
    for key in keys:
        if getattr(table, key) != defaults(type(table))[key]:
            subject = table.name or "pulley" if isinstance(table, Pulley) else where.removesuffix(".")
            yield warning(Code.UNUSED_KEY, subject, f"{key} is not used, as {reason}", {where + key: None})


def unused_in_drive(spec: Spec, assessed: Assessment, in_train: bool = False) -> Iterator[Finding]:
    if spec.duty:
        yield from _in_duty(spec.duty, assessed)
    yield from _in_belt(spec.belt, assessed)
    if not (in_train or any(map(spec.buys, spec.pulley))):
        yield from _unused(spec.limits, "limits.", "no working pulley is left to buy", "stock_pulleys")
    yield from _in_open_layout(spec) if spec.belt.ends else _in_layout(spec, assessed)
    for wheel in () if in_train else assessed.wheels:
        if not is_on_a_shaft(spec, wheel.spec):
            yield from _unused(wheel.spec, wheel.where, "no [[shaft]] has that name", "shaft")
    for wheel, made in zip(assessed.wheels, assessed.parts, strict=False):
        if made.part and made.running:
            yield from _in_pulley(wheel.spec, wheel.where, made.part, made.place)
            if made.running.rim_speed_m_s is None:
                yield from _unused(wheel.spec, wheel.where, "the duty has no speed", "max_rim_speed_m_s")
            if made.running.key_pressure_mpa is None:
                yield from _unused(
                    wheel.spec, wheel.where, "no key of its own carries a torque", "max_key_pressure_mpa"
                )


def unused_inertias(spec: Spec) -> Iterator[Finding]:
    """Of a machine in which a belt drives by friction."""
    reason = "servo figures are for machines that drive by teeth alone"
    if spec.duty:
        yield from _unused(spec.duty, "duty.", reason, "motor_inertia_kg_m2")
    stages = {f"stage[{n}].": stage.pulley for n, stage in enumerate(spec.stage, 1)} or {"": spec.pulley}
    for where, pulleys in stages.items():
        for n, pulley in enumerate(pulleys, 1):
            yield from _unused(pulley, f"{where}pulley[{n}].", reason, "load_inertia_kg_m2")


def unused_in_single(spec: Spec, where: str, part: Part | None) -> Iterator[Finding]:
    """`spec` is as it was written, so that a length which only a designation gives is not named."""
    reason, (pulley,) = "one pulley has no drive", spec.pulley
    read = {"section", "designation", "count", "width_mm", "groove_standard", "effective_line_differential_mm"}
    read |= {"cord_mm", "height_mm"} if pulley.is_flat else {"cord_mm"}
    yield from _unused(spec.belt, "belt.", reason, *(key for key in defaults(Belt) if key not in read))
    yield from _unused(spec.layout, "layout.", reason, *defaults(Layout))
    yield from _unused(spec.limits, "limits.", reason, *defaults(Limits))
    yield from _unused(spec.drawing, "drawing.", reason, "layout_number", "layout_revision")
    for table in (
        name for name in ("carriage", "placement", "plate", "guard", "obstacle", "frame") if getattr(spec, name)
    ):
        yield warning(Code.UNUSED_KEY, table, f"[{table}] is not used, as {reason}", table)
    if spec.shaft:
        yield warning(Code.UNUSED_KEY, "shaft", f"[[shaft]] is not used, as {reason}", "shaft")
    yield from _unused(pulley, where, reason, *_LAYOUT_KEYS, "max_rim_speed_m_s", "max_key_pressure_mpa")
    if part:
        yield from _in_pulley(pulley, where, part, 0)


def _holds_by_friction(assessed: Assessment) -> bool:
    return any(wheel.works and not wheel.teeth for wheel in assessed.wheels)


def _in_duty(duty: Duty, assessed: Assessment) -> Iterator[Finding]:
    if duty.slip and not _holds_by_friction(assessed):
        yield from _unused(duty, "duty.", "a toothed belt does not slip", "slip")
    if assessed.spec.belt.ends and assessed.load.power is None:
        yield from _unused(duty, "duty.", "the carriage has no load", "service_factor", "load", "peak_torque_nm")
    cases, scaled = assessed.spec.case, any(pulley.power_kw for pulley in assessed.spec.pulley)
    if cases and not scaled and all(case.power_kw is not None or case.torque_nm is not None for case in cases):
        yield from _unused(duty, "duty.", "every load case has its own", "power_kw", "power_hp", "torque_nm")
    if assessed.motion and assessed.motion.ratio is None:
        yield from _unused(duty, "duty.", "the drive has no single driven pulley", "ratio", "driven_speed_rpm")


def _in_belt(belt: Belt, assessed: Assessment) -> Iterator[Finding]:
    section, layout = assessed.section, assessed.layout
    if belt.matched and layout and not section.is_matched(layout.belt_mm):
        rows = section.catalogue.of(MatchedLength, section.listed_name)
        wording = "{name} belts are made as L=L only in lengths of {range_mm}, so this one has the ordinary tolerance"
        message = say(wording, name=section.name, range_mm=(rows[0].from_mm, rows[-1].up_to_mm))
        yield warning(Code.UNUSED_KEY, "belt", message, "belt.matched")
    if assessed.load.power is None or section.gost_row() is None:
        yield from _unused(
            belt, "belt.", 'only rating = "gost" gives stresses, of single belts under load', "bending_modulus_mpa"
        )
    if assessed.load.power is None:
        yield from _unused(belt, "belt.", "the duty has no power", "friction")
    elif assessed.section.grip.slips and assessed.section.family != "round":
        yield from _unused(belt, "belt.", f"the rating of {assessed.section.name} belts has its own", "friction")
    elif not _holds_by_friction(assessed):
        yield from _unused(belt, "belt.", "the belt drives no plain rim", "friction")
    if assessed.load.power is None:
        # The GOST rating also brings its guide's lengths and allowances.
        keys = [key for key in _RATING_KEYS if key != "rating" or belt.rating != "gost"]
        yield from _unused(belt, "belt.", "the duty has no power", *keys)
        if belt.static_tension_n is None:
            yield from _unused(belt, "belt.", "there is no power and no static_tension_n", "mass_kg_per_m")
    elif assessed.rating and assessed.rating.capacity is None:
        yield from _unused(belt, "belt.", "the drive is unrated", "length_factor", "grade")
    elif belt.base_power_kw or belt.iso5292:
        yield from _unused(belt, "belt.", "the rating is the one that the spec gives", "grade")
    elif belt.section and not assessed.section.has_grades:
        yield from _unused(belt, "belt.", f"we have one rating for {assessed.section.name}", "grade")


def without_endless_keys(spec: Spec) -> tuple[Spec, list[Finding]]:
    """An open belt is cut to its path."""
    reason = "an open belt is cut to its path"
    findings = list(_unused(spec.belt, "belt.", reason, "length_mm", "teeth", "stock_lengths_mm"))
    return edited(spec, {key: None for finding in findings for key, _ in finding.cure}), findings


def _in_open_layout(spec: Spec) -> Iterator[Finding]:
    if (ends := spec.belt.ends) and not ends.near_mm:
        yield from _unused(ends, "belt.ends.", "each clamp has a place of its own", "gap_mm")
        if ends.is_exact:
            yield from _unused(ends, "belt.ends.", "the clamps are given exactly", "travel_deg")
    reason = "the belt is open"
    yield from _unused(
        spec.layout, "layout.", reason, "target_centre_distance_mm", "centre_tolerance_mm", "centre_allowance_mm"
    )
    yield from _unused(spec.limits, "limits.", reason, "centre_range_mm", "speed_tolerance")


def _in_layout(spec: Spec, assessed: Assessment) -> Iterator[Finding]:
    layout, pulleys = spec.layout, spec.pulley
    for wheel in assessed.wheels:
        yield from _unused(wheel.spec, wheel.where, "only an open belt has a carriage", "on_carriage")
    moves, free = any(pulley.moves for pulley in pulleys), pulleys[1].at_mm is None
    range_mm, both_cones = spec.limits.centre_range_mm, all(pulley.steps_mm for pulley in pulleys)
    if (moves or free) and not (range_mm and range_mm[0] == range_mm[1]) and not both_cones:
        yield from _unused(layout, "layout.", "the centres follow the belt", "centre_tolerance_mm")
    if moves or len(pulleys) > 2:
        yield from _unused(layout, "layout.", "it is for two pulleys without a take-up", "centre_allowance_mm")
    if assessed.load.ratio is None:
        yield from _unused(spec.limits, "limits.", "the duty asks for no ratio", "speed_tolerance")


def _in_pulley(pulley: Pulley, where: str, part: Part, place: int) -> Iterator[Finding]:
    rim = part.rims[place]
    if part.sold:
        keys = keys_settled_by(part.sold, pulley)
        yield from _unused(pulley, where, f"it is the stock pulley {part.sold.name}", *keys)
        return
    if not isinstance(rim.surface, Face):
        yield from _unused(pulley, where, "its rim is not flat", "crown_mm")
    if rim.flanges is None:
        yield from _unused(pulley, where, "it has no flanges", *_FLANGE_KEYS)
    elif len(rim.flanges.sides) == 2:
        yield from _unused(pulley, where, "it has a flange on each side", "flange_side")
    if place == 0:
        yield from _in_part(pulley, where, part)


def _in_part(pulley: Pulley, where: str, part: Part) -> Iterator[Finding]:
    bore = part.hub.bore
    if part.body.kind == "solid":
        yield from _unused(pulley, where, "the body is solid", "web_thickness_mm", "fillet_mm")
        if part.hub.length_mm >= part.rims.overall_width_mm:
            yield from _unused(pulley, where, "the body is solid", "rim_thickness_mm")
    if part.body.spokes is None:
        yield from _unused(pulley, where, "it has no spokes", "spoke_count")
    if part.casting is None:
        yield from _unused(pulley, where, 'process = "cast" is not given', "machining_allowance_mm", "draft_deg")
    if isinstance(bore, Pilot):
        yield from _unused(pulley, where, "it has a pilot bore", "bore_fit", "bore_clearance_mm", "keyway_standard")
    if isinstance(bore, Bearings) and pulley.bore_mm is None:
        yield from _unused(pulley, where, "it runs on bearings", "keyway_standard")
    if bore.facts.bush and pulley.keyway is False:
        yield from _unused(pulley, where, "a bush has its own keyway", "keyway")
    if not pulley.set_screws:
        yield from _unused(pulley, where, "it has no set screws", "set_screw_mm")
    if not part.hub_shows and part.hub.length_mm >= part.rims.overall_width_mm:
        yield from _unused(pulley, where, "the hub lies within the solid pulley", "hub_diameter_mm")
    if abs(part.hub.length_mm - part.rims.overall_width_mm) < 1e-9 and not (pulley.hub_offset_mm or bore.facts.bush):
        yield from _unused(pulley, where, "the hub is as long as the rim is wide", "hub_side")
