"""The record of one belt, as it runs in the case that is shown."""

import math
from collections.abc import Iterator

from beltcad.belts.base import Belts, Section
from beltcad.belts.rating.base import teeth_in_mesh
from beltcad.core.findings import Remarks
from beltcad.core.result import BeltResult, Check, Design, PulleyResult, Rating, Span
from beltcad.core.values import Item, Step, xy
from beltcad.geometry.route import ORDERS
from beltcad.inputs.names import file_stem
from beltcad.inputs.types import Spec
from beltcad.machine.evaluate.fitting import Fitting
from beltcad.machine.evaluate.forces import Forces
from beltcad.machine.evaluate.gost_checks import gost_steps
from beltcad.machine.evaluate.motion import Motion
from beltcad.machine.evaluate.neighbours import find_neighbours
from beltcad.machine.evaluate.rating import BeltRating
from beltcad.machine.layout.belt import BeltLayout, is_stock_belt
from beltcad.machine.layout.duty import Power
from beltcad.machine.layout.wheels import Wheel
from beltcad.machine.model import Assessment
from beltcad.machine.record.cases import fitting_of, polar, record_cases, span_order
from beltcad.machine.record.parts import record_made, record_parts
from beltcad.machine.wheel_part import WheelPart


def record_belt(belt: Assessment, remarks: Remarks) -> Design:
    section, layout, motion, rating = belt.section, belt.layout, belt.motion, belt.rating
    design = Design(name=belt.spec.name or "", belt=_belt(section), units=belt.spec.drawing.units)
    design.pulleys = [_pulley(wheel) for wheel in belt.wheels]
    design.belt.length_mm = section.given_length_mm
    for wheel, result in zip(belt.wheels, design.pulleys, strict=True):
        result.at_mm, result.shaft, result.plane_mm = wheel.spec.at_mm, wheel.spec.shaft, belt.plane_mm or 0.0
    if power := belt.load.power:
        design.rating = duty_rating(power)
        design.rating.steps += power.steps
    if layout and motion:
        _record_layout(design, layout)
        _record_motion(design, motion)
        if len(layout.wheels) == 2 and not layout.path.ends:
            design.approximations = section.short_formulas(layout.path)
    if layout and motion and rating:
        belts, fitting = section.belts(layout.belt_mm, rating.amount), fitting_of(belt)
        _record_belts(design, section, belts, rating.amount)
        design.belt.listed = None if layout.path.ends else is_stock_belt(section, layout.belt_mm)
        design.axis = belt.axis
        design.clearances = [each.clearance for each in belt.near]
        if not belt.near:  # another belt would take another way past the obstacles
            design.neighbours = list(find_neighbours(belt.spec, section, belt.load, layout, rating))
        _record_rating(design, rating, belt.forces, fitting)
        design.rating.steps += gost_steps(section, layout, motion, belt.forces)
        _record_forces(design, belt.forces, fitting, motion)
        record_parts(design, belt, layout)
        design.parts += _belt_items(section, belts)
        record_cases(design, belt)
        _record_efficiency(design, section)
    record_remarks(design, remarks)
    return design


def duty_rating(power: Power) -> Rating:
    return Rating(power_kw=power.kw, service_factor=power.service_factor, design_power_kw=power.design_kw)


def record_single(
    spec: Spec, section: Section, wheel: Wheel, amount: float, made: WheelPart, remarks: Remarks
) -> Design:
    result = _pulley(wheel)
    design = Design(name=wheel.name, kind="pulley", belt=_belt(section), pulleys=[result], units=spec.drawing.units)
    if section.amount_key == "count":
        design.belt.count = round(amount)
    elif section.amount_key == "width_mm":
        design.belt.width_mm, design.belt.tooth_pitch_mm = amount, section.tooth_pitch_mm
    record_made(design, result, made)
    record_remarks(design, remarks)
    return design


def record_remarks(design: Design, remarks: Remarks) -> None:
    design.add(*map(Check.of, remarks.findings))
    design.note(*remarks.notes)


def _belt(section: Section) -> BeltResult:
    return BeltResult(
        section=section.listed_name,
        family=section.family,
        length_kind=section.length_kind,
        flat_type=section.flat_type,
        cord_mm=section.spec.cord_mm,
    )


def _pulley(wheel: Wheel) -> PulleyResult:
    return PulleyResult(
        name=wheel.name,
        file_stem=file_stem(wheel.name),
        diameter_mm=wheel.diameter_mm,
        diameter_kind=wheel.diameter_kind,
        pitch_diameter_mm=wheel.pitch_diameter_mm,
        outside_diameter_mm=wheel.outside_diameter_mm,
        teeth=wheel.teeth,
        idler=wheel.spec.is_idler,
        flat=wheel.spec.is_flat,
        side=wheel.spec.side,
        existing=wheel.spec.is_bought,
        allowed_shaft_load_n=wheel.spec.max_shaft_load_n,
    )


def _record_layout(design: Design, layout: BeltLayout) -> None:
    path = layout.path
    design.path_order = ORDERS[path.sense]
    design.centre_distance_mm = None if path.ends else layout.centres_mm
    design.belt.ends_mm = path.ends and (xy(path.ends[0]), xy(path.ends[1]))
    design.take_up = layout.take_up.positions if layout.take_up else None
    design.belt.length_mm = layout.belt_mm if abs(path.length - layout.belt_mm) <= 1e-6 else path.length
    for result, circle, wrap_deg in zip(design.pulleys, path.circles, layout.wraps_deg, strict=True):
        result.at_mm = xy(circle.centre)
        result.running_radius_mm, result.wrap_deg = circle.radius, wrap_deg
        result.teeth_in_mesh = result.teeth and teeth_in_mesh(result.teeth, wrap_deg)
    names = [wheel.name for wheel in layout.wheels]
    starts, ends = (
        ([*names, "the first clamp"], [*names[1:], "the second clamp", names[0]])
        if path.ends
        else (names, [*names[1:], names[0]])
    )
    design.spans = [Span(starts[i], ends[i], path.spans[i].length) for i in span_order(len(names), path.contacts)]


def _record_motion(design: Design, motion: Motion) -> None:
    speeds, transfer = motion.speeds, motion.transfer
    design.ratio = motion.ratio
    if speeds:
        design.belt.speed_m_s = speeds.belt_m_s
        design.belt.passes_per_s = None if design.belt.ends_mm else speeds.passes_per_s
    for i, result in enumerate(design.pulleys):
        result.rotation = motion.rotations[i]
        if speeds:
            result.speed_rpm = speeds.pulleys_rpm[i]
        if transfer and not result.idler:
            result.power_kw, result.torque_nm = transfer.power.shares_kw[i], transfer.torques_nm[i]


def _record_belts(design: Design, section: Section, belts: Belts, amount: float) -> None:
    result = design.belt
    result.designation, result.count, result.width_mm = belts.designation, belts.count, belts.width_mm
    result.teeth, result.teeth_modelled = belts.teeth, belts.teeth_modelled
    result.tooth_pitch_mm, result.groove_standard = section.tooth_pitch_mm, belts.groove_standard
    result.ribs_per_belt = list(belts.ribs_per_belt) if belts.ribs_per_belt else None
    result.outside_length_mm, result.inside_length_mm = belts.outside_length_mm, belts.inside_length_mm
    result.cut_length_mm, result.free_length_mm = belts.cut_length_mm, belts.free_length_mm
    result.stretch = section.stretch if belts.free_length_mm else None
    result.double_sided = section.double_sided
    result.mass_kg_per_m = section.mass_kg_per_m(amount)
    result.stiffness_n = section.stiffness_n(amount)
    if thickness := section.thickness():
        result.height_mm, result.back_offset_mm = sum(thickness), thickness.back_mm


def _record_rating(design: Design, rating: BeltRating, forces: Forces, fitting: Fitting) -> None:
    result = design.rating
    if capacity := rating.capacity:
        result.method, result.governing_pulley = capacity.method, capacity.governing
        result.base_power_kw, result.capacity_kw = capacity.base_power_kw, capacity.capacity_kw
        result.steps += capacity.steps
        result.peak_margin, result.grade = capacity.peak_margin, capacity.grade
    result.steps += [*forces.steps, *fitting.steps]


def _record_forces(design: Design, forces: Forces, fitting: Fitting, motion: Motion) -> None:
    static, loaded = forces.static, forces.loaded
    design.installation, design.spring = fitting.installation, forces.spring
    for i, span in zip(span_order(len(design.pulleys), len(design.spans)), design.spans, strict=True):
        if static:
            design.rating.static_tension_n = span.static_tension_n = static.spans_n[i]
            span.frequency_hz, span.deflection_mm, span.test_force_n, stretching_n = fitting.tests[i]
            new = fitting.new_factor
            design.rating.new_tension_n = new * static.spans_n[i]
            span.new_test_force_n = new * (span.test_force_n - stretching_n) + stretching_n
            span.new_frequency_hz = span.frequency_hz and math.sqrt(new) * span.frequency_hz
        if loaded:
            span.running_tension_n = loaded.running.spans_n[i]
    for i, result in enumerate(design.pulleys):
        if static:
            result.static_shaft_load_n, result.static_load_direction_deg = polar(static.shafts_n[i])
        if loaded:
            result.running_shaft_load_n, result.running_load_direction_deg = polar(loaded.running.shafts_n[i])
            result.peak_shaft_load_n, result.slip_margin = loaded.peak_shafts_n[i], loaded.slip_margins[i]
        if motion.transfer and result.slip_margin is not None:
            most_nm = motion.transfer.loading.most * abs(motion.transfer.torques_nm[i])
            result.slip_torque_nm = result.slip_margin * most_nm


def _record_efficiency(design: Design, section: Section) -> None:
    if row := section.efficiency():
        design.efficiency = row.efficiency
        if design.rating.steps:
            design.rating.steps.append(Step("η", row.efficiency, "", section.catalogue.cite(row), "efficiency"))


def _belt_items(section: Section, belts: Belts) -> Iterator[Item]:
    description = belts.description or f"{section.family.capitalize()} belt, {section.length_kind} length"
    if belts.cut_length_mm:
        description = f"Open {section.family} belt, width x length to cut"
    elif section.flat_type:
        description = f"Endless flat belt, width x {section.length_kind} length"
    if section.double_sided and belts.teeth_modelled is not None:
        description += ", double-sided"
    if section.belt_standard:
        description += f", {section.belt_standard}"
    if sum(quantity for quantity, _ in belts.orders) > 1:
        description += ", a matched set"
    for quantity, designation in belts.orders:
        yield Item(quantity, "belt", designation, description, "buy")
