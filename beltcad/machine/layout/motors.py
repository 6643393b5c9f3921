"""What a motor's frame says of the pulley on its shaft."""

import math
import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from beltcad.belts.base import Section
from beltcad.belts.rating.base import interpolate
from beltcad.catalogue.rows import Motor, MotorLoad, NemaSheave
from beltcad.catalogue.tables import Catalogue, kept_with_catalogue
from beltcad.core.errors import wrong
from beltcad.core.findings import Code, Finding, Log, Remarks, Remedy, failure, warning
from beltcad.core.quantity import KW_PER_HP, MM_PER_INCH
from beltcad.core.text import say
from beltcad.inputs.types import Pulley, Spec
from beltcad.machine.layout.duty import Load
from beltcad.machine.layout.supply import torque_nm
from beltcad.machine.layout.wheels import Wheel
from beltcad.parts.request import MotorShaft

_AT_60_HZ = 0.9  # of the load that a maker allows at 50 Hz
_RUNNING_GAP_MM = 3.0  # a beltcad default


class Winding(NamedTuple):
    poles: int
    frequency_hz: int

    @property
    def synchronous_rpm(self) -> float:
        return 120 * self.frequency_hz / self.poles


_WINDINGS = tuple(Winding(poles, frequency_hz) for poles in (8, 6, 4, 2) for frequency_hz in (50, 60))


def winding(speed_rpm: float | None) -> Winding:
    """Returns the slowest winding that reaches this speed, or four poles at 50 Hz if it is not known.

    >>> winding(1450), winding(1160)
    (Winding(poles=4, frequency_hz=50), Winding(poles=6, frequency_hz=60))
    """
    if speed_rpm is None:
        return Winding(4, 50)
    return next((each for each in _WINDINGS if speed_rpm <= each.synchronous_rpm), _WINDINGS[-1])


def _folded(text: str) -> str:
    return re.sub(r"[\s-]|FRAME", "", text.upper())


@kept_with_catalogue
def _by_name(catalogue: Catalogue) -> dict[str, Motor]:
    """Of two rows with one name, the first."""
    return {_folded(row.frame): row for row in reversed(catalogue.rows(Motor))}


def find_motor(catalogue: Catalogue, name: str, key: str = "motor") -> Motor:
    """Takes "254TC", "NEMA 254T", "IEC 160M", "160" and "nema17" too."""
    wanted = _folded(name)
    if found := re.fullmatch(r"(?:NEMA)?(\d{3}T)C?", wanted):
        wanted = found[1]
    elif found := re.fullmatch(r"IEC(\d+)[SML]?[ABC]?|(\d+)[SML][ABC]?", wanted):
        wanted = f"IEC{found[1] or found[2]}"
    rows, by_name = catalogue.rows(Motor), _by_name(catalogue)
    if f"IEC{wanted}" in by_name and f"NEMA{wanted}" not in by_name:  # both have a 56
        wanted = f"IEC{wanted}"
    if motor := by_name.get(wanted.replace("56C", "56")):
        return motor
    raise wrong(key, f"{name!r} is unknown: give bore_mm, or use one of {', '.join(row.frame for row in rows)}")


def is_nema(catalogue: Catalogue, pulley: Pulley) -> bool:
    return pulley.motor is not None and find_motor(catalogue, pulley.motor).fixing == "ansi"


def with_motors(catalogue: Catalogue, spec: Spec) -> tuple[Spec, Remarks]:
    """With each motor's shaft written in, where the spec does not give it."""
    log, pulleys = Log(), list(spec.pulley)
    for i, pulley in enumerate(pulleys):
        if pulley.motor is not None:
            motor = find_motor(catalogue, pulley.motor, f"pulley[{i + 1}].motor")
            pulleys[i] = _on_shaft(pulley, motor, None if i else spec.motor_rpm, log)
    return replace(spec, pulley=tuple(pulleys)), log.remarks


def _shaft_mm(motor: Motor, speed_rpm: float | None) -> tuple[float, float | None]:
    """Returns the shaft's diameter and length."""
    if motor.two_pole_shaft_mm and winding(speed_rpm).poles == 2:
        return motor.two_pole_shaft_mm, motor.two_pole_length_mm
    return motor.shaft_mm, motor.shaft_length_mm


def back_gap_mm(spec: Spec) -> float:
    """From the pulleys' -Z end to a motor's shoulder or a shaft's first bearing, where the spec does not place it."""
    return _RUNNING_GAP_MM


def motor_shaft(catalogue: Catalogue, pulley: Pulley, speed_rpm: float | None) -> MotorShaft | None:
    if pulley.motor is None:
        return None
    motor = find_motor(catalogue, pulley.motor)
    (shaft_mm, length_mm), row = _shaft_mm(motor, speed_rpm), _load_row(catalogue, motor, speed_rpm)
    allowed = partial(_allowed_load_n, row, speed_rpm, length_mm) if row and length_mm else None
    return MotorShaft(motor.frame, None if motor.fixing == "screws" else shaft_mm, length_mm, allowed)


def _on_shaft(pulley: Pulley, motor: Motor, speed_rpm: float | None, log: Log) -> Pulley:
    shaft_mm, length_mm = _shaft_mm(motor, speed_rpm)
    if pulley.bore_mm is None:
        wording = "The shaft of frame {frame} is {shaft_mm}"
        log.note(say(wording, frame=motor.frame, shaft_mm=shaft_mm) + (f": {motor.note}." if motor.note else "."))
        pulley = replace(pulley, bore_mm=shaft_mm)
    if pulley.shoulder_mm is not None and pulley.shaft_length_mm is None:
        pulley = replace(pulley, shaft_length_mm=length_mm)
    if motor.fixing != "screws":
        return replace(pulley, keyway_standard=pulley.keyway_standard or motor.fixing)
    if pulley.keyway is None and pulley.bush is None and pulley.set_screws is None and pulley.bore_flat_mm is None:
        return replace(pulley, keyway=False, set_screws=2)
    return pulley


def _load_row(catalogue: Catalogue, motor: Motor, speed_rpm: float | None) -> MotorLoad | None:
    """A slower motor's bearings last longer, so the row of a faster one is safe for it."""
    rows = (row for row in catalogue.of(MotorLoad, motor.frame) if (row.poles or 0) <= winding(speed_rpm).poles)
    return max(rows, key=lambda row: row.poles or 0, default=None)


def _allowed_load_n(row: MotorLoad, speed_rpm: float | None, length_mm: float, overhang_mm: float) -> float:
    share = overhang_mm / length_mm
    places = ((0.0, row.shoulder_n), (0.25, row.quarter_n), (0.5, row.middle_n), (1.0, row.end_n))
    listed = [(place, load_n) for place, load_n in places if load_n]
    # Beyond the end, the same moment at the shoulder loads neither the shaft nor the bearing more.
    load_n = interpolate(listed, max(share, listed[0][0])) or row.end_n / share
    if row.poles is None or speed_rpm is None:
        return load_n
    wound = winding(speed_rpm)
    if row.frequency_hz == 50 and wound.frequency_hz == 60:
        load_n *= _AT_60_HZ
    # Above any mains speed, the same life in hours takes the cube root of the load.
    return load_n * min(1.0, math.cbrt(wound.synchronous_rpm / speed_rpm))


def _nema_rows(catalogue: Catalogue, motor: Motor, speed_rpm: float | None) -> tuple[NemaSheave, ...]:
    """Returns the frame's rows for the nearest number of poles, or all of them if the speed is not known."""
    rows = catalogue.of(NemaSheave, motor.frame)
    if not rows or speed_rpm is None:
        return rows
    wanted_rpm = Winding(winding(speed_rpm).poles, 60).synchronous_rpm
    nearest_rpm = min((row.synchronous_rpm for row in rows), key=lambda each: abs(each - wanted_rpm))
    return tuple(row for row in rows if row.synchronous_rpm == nearest_rpm)


def _nema_least_mm(section: Section, motor: Motor, load: Load) -> float | None:
    """Returns NEMA's least sheave in the section's own diameter. Only V-belts have one."""
    rows = _nema_rows(section.catalogue, motor, load.speed_rpm)
    if rows and load.power:
        # At 50 Hz the same torque, and so the same pull, comes with less power.
        power_hp = load.power.kw / KW_PER_HP * 60 / winding(load.speed_rpm).frequency_hz
        rows = tuple(row for row in rows if row.power_hp >= 0.99 * power_hp) or rows[-1:]
    return min(filter(None, map(section.least_on_motor_mm, rows)), default=None)


def least_sheave_mm(section: Section, pulley: Pulley, load: Load) -> float | None:
    """Returns the size under which no pulley can suit its motor, so that a choice need not try one."""
    if pulley.motor is None or not load.spell.share:
        return None
    shaft = motor_shaft(section.catalogue, pulley, load.speed_rpm)
    if shaft and shaft.allowed_load_n and load.power and pulley.size_is_open and not pulley.max_shaft_load_n:
        # A belt loads its shaft with no less than the pull that it transmits.
        return 2000 * torque_nm(load.power.kw, load.power.speed_rpm) / shaft.allowed_load_n(0.0)
    return _nema_least_mm(section, find_motor(section.catalogue, pulley.motor), load)


def sheave_findings(section: Section, driver: Wheel, load: Load) -> Iterator[Finding]:
    """Holds the driver's size and power against its motor's frame."""
    if driver.spec.motor is None or not load.spell.share:
        return
    motor = find_motor(section.catalogue, driver.spec.motor)
    yield from _power_findings(section.catalogue, motor, driver, load)
    least_mm = _nema_least_mm(section, motor, load)
    if least_mm is None or driver.diameter_mm >= least_mm - 1e-6:
        return
    message = (
        f"{driver.diameter_kind} diameter {driver.diameter_mm / MM_PER_INCH:.3g} in is under NEMA's least of "
        f"{least_mm / MM_PER_INCH:.3g} in for this motor, so the belts would overload its bearing and shaft"
    )
    stock_mm = next((size for size in section.diameters_mm() if size >= least_mm - 1e-6), None)
    remedy: Remedy = driver.size_key
    if stock_mm and not driver.spec.settings_key:
        remedy = {f"{driver.where}diameter_mm": stock_mm}
        if driver.spec.outside_diameter_mm:
            remedy = {f"{driver.where}outside_diameter_mm": round(section.outside_diameter_mm(stock_mm), 6)}
    yield failure(Code.MOTOR_SHEAVE, driver.name, message, remedy).using(least_mm / driver.diameter_mm)


def _most_kw(catalogue: Catalogue, motor: Motor, speed_rpm: float) -> float | None:
    wound = winding(speed_rpm)
    if rows := _nema_rows(catalogue, motor, speed_rpm):
        listed = rows[0].synchronous_rpm == Winding(wound.poles, 60).synchronous_rpm
        return KW_PER_HP * max(row.power_hp for row in rows) if listed else None
    most_kw = {2: motor.two_pole_kw, 4: motor.four_pole_kw}.get(wound.poles, motor.six_pole_kw)
    return most_kw and most_kw * wound.frequency_hz / 50


def _power_findings(catalogue: Catalogue, motor: Motor, driver: Wheel, load: Load) -> Iterator[Finding]:
    """Some makers wind more into a frame, so this is a warning. The pull and the key decide whether it can run."""
    if load.power is None:
        return
    most_kw = _most_kw(catalogue, motor, load.power.speed_rpm)
    # A power in kW and its nominal horsepower differ by up to 2 %.
    if most_kw and load.power.kw > 1.02 * most_kw:
        wording = (
            "frame {frame} is listed up to {most_kw:.3g} at this speed, and the duty is {duty_kw:.3g}: check the "
            "frame, and ask its maker what pull it allows"
        )
        message = say(wording, frame=motor.frame, most_kw=most_kw, duty_kw=load.power.kw)
        yield warning(Code.MOTOR_POWER, driver.name, message, f"{driver.where}motor").using(load.power.kw / most_kw)
