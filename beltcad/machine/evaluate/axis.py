"""A carriage on an open belt: what it asks of the belt and the motor, and how stiffly it is held."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from beltcad.belts.base import Section
from beltcad.belts.rating.base import SPEC, belt_speed_m_s, rounded_down
from beltcad.belts.rating.loop import sides_mm, stretching_mm
from beltcad.core.findings import Code, Finding, Log, warning
from beltcad.core.result import required
from beltcad.core.text import say
from beltcad.core.values import Axis, Step
from beltcad.inputs.types import Carriage, Duty, Spec
from beltcad.machine.evaluate.spring import find_spring
from beltcad.machine.layout.belt import BeltLayout
from beltcad.machine.layout.duty import ASSUMED_SERVICE_FACTOR, IDLE_KW, Load, Loads, power_of, service_factor
from beltcad.machine.layout.reeving import check_reeving, unmarked_riders
from beltcad.machine.layout.supply import Supply, motor_supplies
from beltcad.machine.layout.wheels import Wheel
from beltcad.machine.wheel_part import WheelPart

GRAVITY_M_S2 = 9.80665


class Moved(NamedTuple):
    """What the belt moves besides the carriage, as masses on the carriage that would be as hard to speed up."""

    riding_kg: float = 0.0  # the pulleys on it
    dragged_kg: float = 0.0  # the belt, and the turning of its idlers


def own_inertia_kg_m2(wheel: Wheel, made: WheelPart) -> float:
    """Of a pulley and of what it turns."""
    return made.inertia_kg_m2 + (wheel.spec.load_inertia_kg_m2 or 0.0)


def moved_by(section: Section, layout: BeltLayout, parts: Sequence[WheelPart], amount: float) -> Moved:
    reeving, path = required(layout.reeving), layout.path
    belt_mm = sum(length_mm * speed**2 for length_mm, speed in zip(stretching_mm(path), reeving.speeds, strict=True))
    riding_kg, dragged_kg = 0.0, (section.mass_kg_per_m(amount) or 0.0) * belt_mm / 1000
    for wheel, made, circle, flow in zip(layout.wheels, parts, path.circles, reeving.flows, strict=False):
        if made.part and wheel.spec.on_carriage:
            riding_kg += made.part.mass_kg
        if not wheel.works:
            dragged_kg += own_inertia_kg_m2(wheel, made) * (1000 * flow / circle.radius) ** 2
    return Moved(riding_kg, dragged_kg)


def _pull_n(carriage: Carriage, moved: Moved, falls: int) -> float:
    """In the belt, at the driver."""
    mass_kg = (carriage.mass_kg or 0.0) + moved.riding_kg
    weight_n = mass_kg * GRAVITY_M_S2 if carriage.vertical else 0.0
    return ((mass_kg + moved.dragged_kg) * carriage.acceleration_m_s2 + carriage.force_n + weight_n) / falls


def carriage_loads(spec: Spec, section: Section, layout: BeltLayout, moved: Moved) -> Loads:
    """At full speed and full acceleration together, as at the end of a ramp. A [[case]] may say otherwise."""
    duty, log, driver, steps = spec.duty or Duty(), Log(), layout.wheels[layout.driver], []
    if carriage := spec.carriage:
        falls = required(layout.reeving).falls
        duty = replace(duty, speed_rpm=falls * carriage.speed_m_s / belt_speed_m_s(driver.speed_diameter_mm, 1))
        if pull_n := _pull_n(carriage, moved, falls):
            duty = replace(duty, torque_nm=pull_n * driver.speed_diameter_mm / 2000)
            steps = [Step("F_u", pull_n, "N", f"{SPEC}, with the inertia of belt and idlers", "pull on the belt")]
    factor = Step("k_T", ASSUMED_SERVICE_FACTOR, "", "assumed", "service factor")
    if duty.service_factor or duty.load:
        factor = service_factor(section.catalogue, duty, log)
    else:
        log.note(
            f"The carriage's pull is rated with a service factor of {factor.value:g}: duty.service_factor sets another."
        )

    def loaded(supply: Supply) -> Load:
        if supply.power_kw is None:
            return Load(supply)
        # Either side of an open belt may be the tight one, so a braking load is the same as a driving one.
        shares_kw = tuple(max(abs(supply.power_kw), IDLE_KW) * (wheel is driver) for wheel in layout.wheels)
        own = supply.spell.case.power_kw is not None or supply.spell.case.torque_nm is not None
        source, before = (SPEC, []) if own else ("the pull at full speed", steps)
        return Load(supply, power=power_of(supply, shares_kw, factor, source, *before), remarks=log.remarks)

    return tuple(map(loaded, motor_supplies(spec, duty)))


def work_axis(
    spec: Spec, section: Section, layout: BeltLayout, parts: Sequence[WheelPart], amount: float, log: Log
) -> Axis:
    carriage, reeving, driver = spec.carriage, required(layout.reeving), layout.wheels[layout.driver]
    travel_mm, room_mm = math.pi * driver.speed_diameter_mm / reeving.falls, carriage_room_mm(layout, parts)
    riders = tuple(wheel.name for wheel in layout.wheels if wheel.spec.on_carriage)
    axis = Axis(travel_per_turn_mm=travel_mm, reeving=reeving.falls, riders=riders, stroke_mm=sum(room_mm))
    if stiffness_n := section.stiffness_n(amount):
        drawn, least, worst = (stiffness_n * reeving.falls**2 / each for each in _yielding_mm(section, layout, room_mm))
        axis = replace(axis, stiffness_n_mm=drawn, least_stiffness_n_mm=least, worst_stiffness_n_mm=worst)
    log.add(*unmarked_riders(layout.wheels, layout.path))
    if carriage is None:
        return axis

    def frequency_hz(n_per_mm: float | None) -> float | None:
        """Of the carriage alone, on the belt as a spring."""
        return math.sqrt(1000 * n_per_mm / carriage.mass_kg) / math.tau if n_per_mm and carriage.mass_kg else None

    check_reeving(required(spec.belt.ends), layout.wheels, layout.path, reeving, log)
    log.add(*_reach(carriage, sum(room_mm) / 1000))
    moved, arm_m = moved_by(section, layout, parts, amount), travel_mm / math.tau / 1000
    driver_kg_m2 = own_inertia_kg_m2(driver, parts[layout.driver])
    rotor_kg_m2 = (spec.duty and spec.duty.motor_inertia_kg_m2) or 0.0
    pull_n, belt_m_s = _pull_n(carriage, moved, reeving.falls), reeving.falls * carriage.speed_m_s
    whirl_n = (section.mass_kg_per_m(amount) or 0.0) * belt_m_s**2
    kept_up = section.spec.automatic_tension or any(wheel.spec.spring for wheel in layout.wheels)
    rotor = "" if rotor_kg_m2 else "its own rotor, and "
    log.note(f"The motor's torque leaves out {rotor}any friction that carriage.force_n does not hold.")
    spinning_nm = (driver_kg_m2 + rotor_kg_m2) * carriage.acceleration_m_s2 / arm_m
    return replace(
        axis,
        motor_speed_rpm=60_000 * carriage.speed_m_s / travel_mm,
        motor_torque_nm=pull_n * driver.speed_diameter_mm / 2000 + spinning_nm,
        pull_n=pull_n,
        moved_mass_kg=(carriage.mass_kg or 0.0) + sum(moved) + driver_kg_m2 / arm_m**2,
        least_tension_n=pull_n if kept_up else pull_n + whirl_n,
        frequency_hz=frequency_hz(axis.stiffness_n_mm),
        least_frequency_hz=frequency_hz(axis.least_stiffness_n_mm),
        vertical=carriage.vertical,
    )


def carriage_room_mm(layout: BeltLayout, parts: Sequence[WheelPart]) -> tuple[float, float]:
    """How far the carriage can go forward and back, until a span is used up or two pulleys meet."""
    reeving, circles = required(layout.reeving), layout.path.circles
    radii_mm = [max((disc.radius_mm for disc in each.discs), default=0.0) for each in parts]
    rooms_mm: dict[int, list[float]] = {-1: [], 0: [], 1: []}
    for span, growth in zip(layout.path.spans, reeving.growths, strict=True):
        rooms_mm[growth].append(span.length)
    riders = [i for i, wheel in enumerate(layout.wheels) if wheel.spec.on_carriage]
    for i, j in ((i, j) for i in riders for j in range(len(circles)) if j not in riders):
        apart, meeting_mm = (circles[j].centre - circles[i].centre) / reeving.heading, radii_mm[i] + radii_mm[j]
        if abs(apart.imag) < meeting_mm:
            room_mm = abs(apart.real) - math.sqrt(meeting_mm**2 - apart.imag**2)
            rooms_mm[-1 if apart.real > 0 else 1].append(max(0.0, room_mm))
    return min(rooms_mm[-1]), min(rooms_mm[1])


def _yielding_mm(section: Section, layout: BeltLayout, room_mm: tuple[float, float]) -> tuple[float, float, float]:
    """The length of one span that is as soft as both sides: as drawn, at the most, and at the most in the stroke."""
    spring, whole_mm, falls = find_spring(layout), layout.path.length, required(layout.reeving).falls
    drawn_mm = sides_mm(layout.path, layout.driver)[0]

    def yielding_mm(before_mm: float) -> float:
        share = 1 - before_mm / whole_mm  # of a pull, that which the side before the driver takes
        if spring:  # its own side keeps its tension
            share = spring.after_share if spring.place == layout.driver else float(spring.place > layout.driver)
        elif section.spec.automatic_tension:  # on a side that is not known
            share = float(before_mm > whole_mm / 2)
        return share**2 * before_mm + (1 - share) ** 2 * (whole_mm - before_mm)

    low_mm, high_mm = drawn_mm - falls * room_mm[0], drawn_mm + falls * room_mm[1]
    worst_mm = max(map(yielding_mm, (low_mm, high_mm, min(max(low_mm, whole_mm / 2), high_mm))))
    return yielding_mm(drawn_mm), max(worst_mm, yielding_mm(whole_mm / 2)), worst_mm


def _reach(carriage: Carriage, stroke_m: float) -> Iterator[Finding]:
    """The carriage must reach its speed and stop again."""
    rate = carriage.acceleration_m_s2
    if rate and (needed_m := carriage.speed_m_s**2 / rate) > stroke_m:
        most = rounded_down(math.sqrt(rate * stroke_m))
        wording = (
            "reaching {speed_m_s} and stopping again takes {needed_mm:.0f}, and it can travel {stroke_mm:.0f}: at this "
            "acceleration it reaches {most_m_s}"
        )
        message = say(
            wording, speed_m_s=carriage.speed_m_s, needed_mm=1000 * needed_m, stroke_mm=1000 * stroke_m, most_m_s=most
        )
        yield warning(Code.AXIS_SPEED, "carriage", message, {"carriage.speed_m_s": most})
