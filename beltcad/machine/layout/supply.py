"""What turns a belt's driver in each load case, and how the belt's pulleys share that power."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beltcad.core.errors import missing, refused, wrong
from beltcad.core.findings import Code, Log
from beltcad.core.quantity import KW_PER_HP
from beltcad.core.text import say
from beltcad.inputs.types import Duty, LoadCase, Sense, Spec

_BALANCE = 1e-3  # within this share, two powers are the same


class Spell(NamedTuple):
    """A part of the machine's running time: one load case, with the earlier belts of a train on certain steps."""

    case: LoadCase = LoadCase()
    number: int = 0  # of its [[case]] from 1, or 0 for the duty itself
    share: float = 1.0  # the shares of all cases add up to 1
    steps: tuple[int, ...] = ()  # of the earlier belts that have any, from 1
    scale: float = 1.0  # the motor's power over the duty's

    def key(self, name: str) -> str:
        """The path of a key of the duty, or that of the case which takes its place."""
        return f"case[{self.number}].{name}" if getattr(self.case, name, None) is not None else f"duty.{name}"


class Supply(NamedTuple):
    spell: Spell = Spell()
    speed_rpm: float | None = None
    power_kw: float | None = None  # negative where the belt drives its driver
    peak_torque_nm: float | None = None
    rotation: Sense | None = None  # None: it may run either way
    turning: Sense | None = None  # the way that is shown then, where an earlier belt sets it
    gearing: float = 1.0  # the motor's speed over this one
    kept: float = 1.0  # of the motor's power, after the earlier belts' losses


def torque_nm(power_kw: float, speed_rpm: float) -> float:
    """
    >>> round(torque_nm(10, 800), 2)
    119.37
    """
    return 30_000 * power_kw / (math.pi * speed_rpm)


def motor_supplies(spec: Spec, duty: Duty) -> list[Supply]:
    """One for each [[case]], or one for the duty. What a case leaves out is the duty's."""
    cases = spec.case or (LoadCase(),)
    weights = [1.0 if case.share is None else case.share for case in cases]
    plain_kw, supplies = _duty_kw(spec, duty, duty.speed_rpm), []
    for n, (case, weight) in enumerate(zip(cases, weights, strict=True), 1):
        speed_rpm = case.speed_rpm or duty.speed_rpm
        power_kw = _case_kw(spec, duty, case, speed_rpm)
        if spec.case and power_kw is None:
            raise missing(f"case[{n}].power_kw", "give it or torque_nm, here or in [duty]. An idle machine has 0")
        scale = power_kw / plain_kw if plain_kw and power_kw is not None and not case.pulley_power_kw else 1.0
        spell = Spell(case, n if spec.case else 0, weight / sum(weights), scale=scale)
        supplies.append(Supply(spell, speed_rpm, power_kw, rotation=case.rotation or spec.layout.rotation))
    if spec.case and not any(
        each.power_kw or any((each.spell.case.pulley_power_kw or {}).values()) for each in supplies
    ):
        raise wrong("case[1].power_kw", "is 0 in every case: add one in which the machine works")
    return _with_peak(supplies, duty.peak_torque_nm)


def _duty_kw(spec: Spec, duty: Duty, speed_rpm: float | None) -> float | None:
    if duty.torque_nm:
        return duty.torque_nm / torque_nm(1, speed_rpm) if speed_rpm else None
    if duty.power_hp:
        return duty.power_hp * KW_PER_HP
    taken_kw = sum(pulley.power_kw for pulley in spec.pulley[1:] if pulley.power_kw)
    return duty.power_kw or taken_kw or spec.pulley[0].power_kw


def _case_kw(spec: Spec, duty: Duty, case: LoadCase, speed_rpm: float | None) -> float | None:
    if case.power_kw is not None:
        return case.power_kw
    if case.torque_nm is not None and speed_rpm:
        return case.torque_nm / torque_nm(1, speed_rpm)
    taken_kw = _taken_kw(spec, Spell(case)).values()
    if case.pulley_power_kw and None not in taken_kw:
        return sum(filter(None, taken_kw))
    return _duty_kw(spec, duty, speed_rpm)


def _with_peak(supplies: Sequence[Supply], peak_nm: float | None) -> list[Supply]:
    """The peak torque is shared out as in the case with the most torque, in each sense of rotation."""
    torques_nm = [torque_nm(each.power_kw or 0.0, each.speed_rpm or 1.0) for each in supplies]
    peaked = []
    for supply, own_nm in zip(supplies, torques_nm, strict=True):
        most_nm = max(nm for each, nm in zip(supplies, torques_nm, strict=True) if each.rotation == supply.rotation)
        peaked.append(supply._replace(peak_torque_nm=peak_nm) if 0 < own_nm == most_nm else supply)
    return peaked


def _taken_kw(spec: Spec, spell: Spell) -> dict[int, float | None]:
    """The power of each driven pulley by its number. None for one that takes the rest."""
    table = spell.case.pulley_power_kw or {}
    return {
        n: table.get(pulley.name or "", pulley.power_kw and pulley.power_kw * spell.scale)
        for n, pulley in enumerate(spec.pulley[1:], 2)
        if not pulley.is_idler
    }


def shares_kw(spec: Spec, supply: Supply, log: Log) -> tuple[float, ...]:
    """What the driver gives, and then what each other pulley takes. The first is the sum of the rest."""
    spell, total_kw, driver_kw = supply.spell, supply.power_kw or 0.0, spec.pulley[0].power_kw
    if not (driven := _taken_kw(spec, spell)):
        message = "[duty] has power but every other pulley is an idler: make one a driven pulley"
        raise refused(Code.CONTRADICTION, "pulley[2].idler", message)
    # A pulley's figure may leave the losses before it out, or count them.
    low_kw, high_kw = sorted((total_kw, total_kw / supply.kept))
    low_kw, high_kw = low_kw - _BALANCE * abs(low_kw), high_kw + _BALANCE * abs(high_kw)
    if driver_kw and not spell.case.pulley_power_kw and not low_kw <= driver_kw * spell.scale <= high_kw:
        words = say("contradicts the {total_kw} that it drives with: remove it", total_kw=total_kw)
        raise wrong("pulley[1].power_kw", words, Code.CONTRADICTION)
    given_kw = sum(filter(None, driven.values()))
    open_ones = [n for n, power_kw in driven.items() if power_kw is None]
    if len(open_ones) > 1:
        advice = "with several driven pulleys give each its power, or make it an idler"
        raise missing(f"pulley[{open_ones[0]}].power_kw", advice)
    leaves_nothing = open_ones and not spell.number and given_kw >= total_kw / supply.kept * (1 - 1e-9)
    is_reversed = min(total_kw, *filter(None, driven.values()), 0.0) < 0
    if (given_kw > high_kw and not (open_ones and total_kw < 0)) or leaves_nothing:
        wording = "the pulleys' power_kw add up to {given_kw}, and the duty has only {total_kw}: raise {key}, "
        wording += "or mark a pulley that takes none idler = true"
        key = spell.key("torque_nm" if spell.case.torque_nm is not None else "power_kw")
        raise refused(Code.CONTRADICTION, key, say(wording, given_kw=given_kw, total_kw=total_kw, key=key))
    if not open_ones and given_kw < low_kw and (is_reversed or not given_kw):
        wording = "adds up to {given_kw}, and the driver has {total_kw}: leave the driver's power out of this case"
        words = say(wording, given_kw=given_kw, total_kw=total_kw)
        raise wrong(spell.key("pulley_power_kw"), words, Code.CONTRADICTION)
    if not open_ones and given_kw < low_kw:
        wording = (
            "The driven pulleys take {given_kw!n} of the duty's {total_kw}. The running forces are at what they take; "
            "the rating and the peak forces share all of it in the same proportions."
        )
        log.note(say(wording, given_kw=given_kw, total_kw=total_kw))
    rest_kw = max(0.0, total_kw - given_kw) if total_kw >= 0 else total_kw - given_kw
    taken_kw = [rest_kw if n in open_ones else driven.get(n) or 0.0 for n in range(2, len(spec.pulley) + 1)]
    return (sum(taken_kw), *taken_kw)
