"""A shaft and its bearings against their limits."""

import math
from collections.abc import Iterator

from beltcad.core.findings import Code, Finding, failure, passed, warning
from beltcad.core.quantity import rounded_hours
from beltcad.core.text import say
from beltcad.machine.around.shaft_layout import Carrier, ShaftLayout
from beltcad.machine.around.shaft_loads import Bending
from beltcad.machine.evaluate.fitting import tilt_mm_per_100_mm
from beltcad.parts.mountings.bearings import WANTED_LIFE_H

# beltcad defaults
LEAST_SAFETY = 1.5
CHOSEN_SAFETY = 2.0
_MOST_OF_CRITICAL = 0.8
_BALL_SLOPE_DEG = math.degrees(0.003)  # RBC Bearings: the most that a deep-groove bearing takes
_BLOCK_SLOPE_DEG = 3.0  # FYH


def fitting_findings(carrier: Carrier, layout: ShaftLayout) -> Iterator[Finding]:
    """What keeps it from being made or put together."""
    name, (low_mm, high_mm) = carrier.name, layout.ends_mm
    if pair := layout.crowded:
        wording = "{one} at z {one_mm:.4g} and {other} at z {other_mm:.4g} need the same length of it, with any keyseat"
        message = say(wording, one=pair[0].name, one_mm=pair[0].room_mm, other=pair[1].name, other_mm=pair[1].room_mm)
        if pair[0].station and pair[1].station:
            yield failure(Code.SHAFT, name, message + ": give both one bore", f"{pair[1].station.where}bore_mm")
        else:
            advice = ": move the bearing, or leave bearings_mm out"
            yield failure(Code.SHAFT, name, message + advice, {carrier.key("bearings_mm"): None})
    elif not layout.can_be_assembled:
        wording = "bearing {it} has a bore of {bore_mm}, so it or a pulley of {bores_mm!a} cannot be slid to its seat"
        bores_mm = tuple(dict.fromkeys(each.diameter_mm for each in layout.places if each.station))
        message = say(wording, it=layout.support.name, bore_mm=layout.support.bore_mm, bores_mm=bores_mm)
        yield failure(Code.SHAFT, name, message, carrier.key("bearing"))
    for place in layout.places:
        first_mm, last_mm = place.station.hub_ends_mm if place.station else place.ends_mm
        if carrier.given.ends_mm and (first_mm < low_mm - 1e-9 or last_mm > high_mm + 1e-9):
            wording = "{it} stands at z {place_mm:.4g}, beyond its end: lengthen it"
            message = say(wording, it=place.name, place_mm=(first_mm, last_mm))
            reach_mm = (*layout.ends_mm, *layout.default_ends_mm)
            longer_mm = [round(min(reach_mm), 4), round(max(reach_mm), 4)]
            yield failure(Code.SHAFT, name, message, {carrier.key("ends_mm"): longer_mm})
            return


def running_findings(bending: Bending, least_safety: float = LEAST_SAFETY) -> Iterator[Finding]:
    """Those that a size is most likely to fail come first, as a choice stops at the first."""
    carrier, layout = bending.carrier, bending.layout
    support, rpm = layout.support, bending.pulled.fastest_rpm

    def held(code: Code, holds: bool, message: str, key: str = "diameter_mm") -> Finding:
        return passed(code, carrier.name, message) if holds else failure(code, carrier.name, message, carrier.key(key))

    if bending.pulled.is_known:
        message = say(
            "with {moment_nm:.3g} of bending and {torque_nm:.3g} of torque, the {shaft_mm} shaft has a fatigue safety "
            "of {safety:.2f}, and needs {least}",
            moment_nm=max(bending.moments_nm),
            torque_nm=bending.pulled.torque_nm,
            shaft_mm=layout.diameter_mm,
            safety=math.floor(100 * min(bending.safety, 999)) / 100,
            least=least_safety,
        )
        yield held(Code.SHAFT_STRESS, bending.safety >= least_safety, message)
        wanted_h = carrier.spec.life_h or WANTED_LIFE_H
        if (life_h := min(filter(None, map(bending.life_h, (0, 1))), default=None)) is not None:
            wording = "bearing {it} has an L10 life of {life_h:,.0f}, and {wanted_h:,.0f} are wanted"
            message = say(wording, it=support.name, life_h=rounded_hours(life_h), wanted_h=wanted_h)
            yield held(Code.BEARING_LIFE, life_h >= wanted_h, message, "bearing")
        if support.static_n:
            load_n = max(bending.greatest_reactions_n)
            wording = "bearing {it} gets up to {load_n:.0f}, against its static rating of {rating_n:.0f}"
            message = say(wording, it=support.name, load_n=load_n, rating_n=support.static_n)
            yield held(Code.BEARING_LOAD, load_n <= support.static_n, message, "bearing")
        slope_deg, most_deg = (
            bending.slope_deg(layout.bearings_mm),
            _BLOCK_SLOPE_DEG if support.block else _BALL_SLOPE_DEG,
        )
        wording = "it slopes by {slope_deg:.2g} in a bearing that takes {most_deg:.2g}"
        yield held(Code.SHAFT_SLOPE, slope_deg <= most_deg, say(wording, slope_deg=slope_deg, most_deg=most_deg))
        yield from _tilt_findings(bending)
    if rpm and (block := support.block):
        wording = "bearing {it} turns at {speed_rpm:.0f}, and is made for {most_rpm:.0f}"
        message = say(wording, it=support.name, speed_rpm=rpm, most_rpm=block.max_rpm)
        yield held(Code.BEARING_SPEED, rpm <= block.max_rpm, message, "bearing")
    if rpm:
        most_rpm = _MOST_OF_CRITICAL * bending.critical_rpm
        wording = (
            "it turns at {speed_rpm:.0f}, and its first critical speed of {critical_rpm:.0f} allows {most_rpm:.0f}"
        )
        message = say(wording, speed_rpm=rpm, critical_rpm=bending.critical_rpm, most_rpm=most_rpm)
        yield held(Code.CRITICAL_SPEED, rpm <= most_rpm, message)


def _tilt_findings(bending: Bending) -> Iterator[Finding]:
    """No source limits a shaft's deflection, but the belt's guide limits the tilt of a pulley."""
    carrier = bending.carrier
    for station in carrier.stations:
        most_deg = math.degrees(math.atan(tilt_mm_per_100_mm(station.belt.section) / 100))
        if (tilt_deg := bending.slope_deg([station.plane_mm])) > most_deg:
            wording = "its bending tilts {it} by {tilt_deg:.2g}, and the belt allows {most_deg:.2g}"
            message = say(wording, it=station.part.name, tilt_deg=tilt_deg, most_deg=most_deg)
            yield warning(Code.SHAFT_DEFLECTION, carrier.name, message, carrier.key("diameter_mm"))
