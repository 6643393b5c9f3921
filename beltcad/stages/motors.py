"""What a motor's frame says of the pulley on its shaft."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from beltcad.catalogue.rows import Motor, NemaSheave
from beltcad.catalogue.tables import Catalogue
from beltcad.errors import InputError
from beltcad.families.base import Section
from beltcad.findings import Code, Finding, Log, Remarks, warning
from beltcad.spec.types import Pulley, Spec
from beltcad.spec.units import KW_PER_HP, MM_PER_INCH
from beltcad.stages.duty import Load
from beltcad.stages.wheels import Wheel

_TWO_POLES_ABOVE_RPM = 2000


def find_motor(catalogue: Catalogue, name: str, key: str = "motor") -> Motor:
    """Takes "254TC", "NEMA 254T", "IEC 160M" and "nema17" too."""

    def folded(text: str) -> str:
        return re.sub(r"[\s-]|FRAME", "", text.upper())

    wanted = folded(name)
    if found := re.fullmatch(r"(?:NEMA)?(\d{3}T)C?", wanted):
        wanted = found[1]
    elif found := re.fullmatch(r"IEC(\d+)[SML]?[ABC]?|(\d+)[SML][ABC]?", wanted):
        wanted = f"IEC{found[1] or found[2]}"
    rows = catalogue.rows(Motor)
    if motor := next((row for row in rows if folded(row.frame) == wanted.replace("56C", "56")), None):
        return motor
    raise InputError(f"{key} {name!r} is unknown: give bore_mm, or use one of {', '.join(row.frame for row in rows)}")


def is_nema(catalogue: Catalogue, pulley: Pulley) -> bool:
    return pulley.motor is not None and find_motor(catalogue, pulley.motor).fixing == "ansi"


def with_motors(catalogue: Catalogue, spec: Spec) -> tuple[Spec, Remarks]:
    """With each motor's shaft written in, where the spec does not give it."""
    log, pulleys = Log(), list(spec.pulley)
    for i, pulley in enumerate(pulleys):
        if pulley.motor is not None:
            motor = find_motor(catalogue, pulley.motor, f"pulley[{i + 1}].motor")
            speed_rpm = spec.duty.speed_rpm if spec.duty and i == 0 else None
            pulleys[i] = _on_shaft(pulley, f"pulley[{i + 1}].", motor, speed_rpm, log)
    return replace(spec, pulley=tuple(pulleys)), log.remarks


def _on_shaft(pulley: Pulley, where: str, motor: Motor, speed_rpm: float | None, log: Log) -> Pulley:
    shaft_mm, length_mm = motor.shaft_mm, motor.shaft_length_mm
    if motor.two_pole_shaft_mm and speed_rpm and speed_rpm > _TWO_POLES_ABOVE_RPM:
        shaft_mm, length_mm = motor.two_pole_shaft_mm, None
    if pulley.bore_mm is None:
        log.note(f"The shaft of frame {motor.frame} is {shaft_mm:g} mm" + (f": {motor.note}." if motor.note else "."))
        pulley = replace(pulley, bore_mm=shaft_mm)
    elif abs(pulley.bore_mm - shaft_mm) > 0.01 and motor.fixing != "screws":
        message = f"bore_mm is {pulley.bore_mm:g}, and the shaft of frame {motor.frame} is {shaft_mm:g} mm"
        log.add(warning(Code.MOTOR_SHAFT, pulley.name or "pulley", message, {f"{where}bore_mm": shaft_mm}))
    if pulley.shoulder_mm is not None and pulley.shaft_length_mm is None:
        pulley = replace(pulley, shaft_length_mm=length_mm)
    if motor.fixing != "screws":
        return replace(pulley, keyway_standard=pulley.keyway_standard or motor.fixing)
    if pulley.keyway is None and pulley.bush is None and pulley.set_screws is None and pulley.bore_flat_mm is None:
        return replace(pulley, keyway=False, set_screws=2)
    return pulley


def hub_findings(catalogue: Catalogue, pulley: Pulley, hub_length_mm: float, where: str) -> Iterator[Finding]:
    """With a shoulder, the part's own check says how far the shaft reaches."""
    if pulley.motor is None or pulley.shoulder_mm is not None:
        return
    motor = find_motor(catalogue, pulley.motor)
    if motor.shaft_length_mm and hub_length_mm > motor.shaft_length_mm + 1e-9:
        message = (
            f"its hub of {hub_length_mm:.4g} mm is longer than the {motor.shaft_length_mm:g} mm shaft of frame "
            f"{motor.frame}: give shoulder_mm, so that the key is checked on the length that it has"
        )
        yield warning(Code.MOTOR_SHAFT, pulley.name or "pulley", message, f"{where}shoulder_mm")


def least_sheave_mm(section: Section, pulley: Pulley, load: Load) -> float | None:
    """NEMA's, in the section's own diameter. It spares the motor's bearings."""
    catalogue = section.catalogue
    rows = catalogue.of(NemaSheave, find_motor(catalogue, pulley.motor).frame) if pulley.motor else ()
    if not rows:
        return None
    speed_rpm = load.speed_rpm or 1750
    synchronous_rpm = min((row.synchronous_rpm for row in rows), key=lambda each: abs(each - speed_rpm))
    rows = tuple(row for row in rows if row.synchronous_rpm == synchronous_rpm)
    power_hp = load.power.kw / KW_PER_HP if load.power else 0.0
    return section.least_on_motor_mm(next((row for row in rows if row.power_hp >= 0.99 * power_hp), rows[-1]))


def sheave_findings(section: Section, driver: Wheel, load: Load) -> Iterator[Finding]:
    least_mm = least_sheave_mm(section, driver.spec, load)
    if least_mm and driver.diameter_mm < least_mm - 1e-6:
        message = (
            f"{driver.diameter_kind} diameter {driver.diameter_mm / MM_PER_INCH:.3g} in is under NEMA's least of "
            f"{least_mm / MM_PER_INCH:.3g} in for this motor, so the belts would overload its bearing and shaft"
        )
        yield warning(Code.MOTOR_SHEAVE, driver.name, message, {driver.size_key: least_mm})
