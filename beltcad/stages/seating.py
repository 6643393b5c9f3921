"""How the belt sits on each finished pulley. Only a drive that is kept needs it, so a search does not pay for it."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from beltcad.families.base import Section
from beltcad.findings import Code, Finding, warning
from beltcad.geometry.path import BeltPath
from beltcad.parts.rim import Rim
from beltcad.stages.layout import Layout
from beltcad.terms import Meshing, Seat

INTERFERENCE_MM = 0.02  # a beltcad default: about what a groove can be made to
_PHASES = 6


class Seating(NamedTuple):
    turns_deg: list[float]
    meshings: list[Meshing | None]
    seats: list[Seat]
    findings: list[Finding]


def seat_belt(section: Section, layout: Layout, rims: Sequence[Rim]) -> Seating:
    path, belt_mm = layout.path, layout.belt_mm
    meshings, findings = section.meshings(path, belt_mm, rims), []
    fits = not layout.remarks.failures  # a belt of the wrong length overlaps anywhere
    worst_mm = cache(partial(_worst_overlaps_mm, section, layout, rims))
    for n, (wheel, rim, meshing) in enumerate(zip(layout.wheels, rims, meshings, strict=True), 1):
        # The makers make some pulleys larger on purpose, and no clearance would undo that.
        if fits and meshing and rim.teeth and meshing.interference_mm > max(INTERFERENCE_MM, meshing.tips_mm + 1e-4):
            clearance_mm = (
                math.ceil(100 * (rim.teeth.clearance_mm + max(meshing.interference_mm, worst_mm()[n - 1]))) / 100
            )
            message = (
                f"the published tooth and groove overlap by {meshing.interference_mm:.3f} mm, by which the belt must "
                f"yield: a groove_clearance_mm of about {clearance_mm:g} relieves it, but adds backlash and "
                "departs from the published groove"
            )
            findings.append(
                warning(Code.INTERFERENCE, wheel.name, message, {f"pulley[{n}].groove_clearance_mm": clearance_mm})
            )
    seats = section.seats(path, belt_mm, rims, meshings)
    return Seating(section.turns_deg(path, belt_mm, rims), meshings, seats, findings)


def _worst_overlaps_mm(section: Section, layout: Layout, rims: Sequence[Rim]) -> list[float]:
    """As the drive turns through one pitch. A tooth presses most while it enters its groove."""
    path, pitch_mm = layout.path, section.grip.length_step_mm
    paths = (BeltPath(path.circles, path.sense, path.ends, pitch_mm * n / _PHASES) for n in range(_PHASES))
    phases = [section.meshings(each, layout.belt_mm, rims) for each in paths]
    return [max(each.interference_mm if each else 0.0 for each in own) for own in zip(*phases, strict=True)]
