"""Where the belt meets an obstacle, finds the least move of an idler that leads it clear."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from beltcad.belts.registry import find_section
from beltcad.core.findings import Code, Value
from beltcad.core.text import capitalised
from beltcad.geometry.route import ORDERS
from beltcad.inputs.edits import edited, words_of
from beltcad.machine.assess import assess_alone, sketch, trace
from beltcad.machine.layout.wheels import Wheel
from beltcad.machine.model import Assessment
from beltcad.machine.resolve.candidate import loaded_drive

_DIRECTIONS = 12
_SHARES = (1 / 64, 1 / 32, 1 / 16, 1 / 11, 1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2)  # of the longest span

Edits = dict[str, Value]


def with_moved_idler(belt: Assessment) -> Assessment:
    """One move must clear every obstacle, so each clash gets the same cure."""
    clashes = [each for each in belt.near if each.finding.status == "failed"]
    if not clashes or belt.layout is None or belt.is_geared:
        return belt
    shared = set.intersection(*(set(each.wheels) for each in clashes))
    idlers = [belt.wheels[i] for i in sorted(shared) if not belt.wheels[i].works and belt.wheels[i].spec.at_mm]
    longest_mm = max(span.length for span in belt.layout.path.spans)
    moves = (move for share in _SHARES for wheel in idlers for move in _moves(belt, wheel, share * longest_mm))
    if (cure := next((move for move in moves if _works(belt, move)), None)) is None:
        return belt
    remarks, words = belt.remarks, capitalised(words_of(cure))
    for clash in (each for each in remarks.failures if each.code is Code.OBSTACLE):
        remarks = remarks.replacing(clash, clash.cured(words, cure))
    return replace(belt, remarks=remarks)


def _moves(belt: Assessment, wheel: Wheel, by_mm: float) -> Iterator[Edits]:
    """With all of its track. A belt of a given length is first kept, and then chosen anew."""
    points = {key: at for key in ("at_mm", "slide_to_mm", "pivot_mm") if (at := getattr(wheel.spec, key))}
    lengths = [f"belt.{key}" for key in ("length_mm", "teeth") if getattr(belt.spec.belt, key)]
    for freed in ([], lengths) if lengths else ([],):
        for n in range(_DIRECTIONS):
            shift = cmath.rect(by_mm, math.tau * n / _DIRECTIONS)
            x_mm, y_mm = round(shift.real), round(shift.imag)
            moved = {wheel.where + key: [round(x + x_mm, 4), round(y + y_mm, 4)] for key, (x, y) in points.items()}
            yield {**moved, **dict.fromkeys(freed)}


def _works(belt: Assessment, move: Edits) -> bool:
    """The quickest trial comes first, and sees most of what would go wrong."""
    assert belt.layout and belt.rating
    spec, known = edited(belt.spec, move), {each.code for each in belt.remarks.failures} - {Code.OBSTACLE}
    section = find_section(belt.section.catalogue, belt.section.spec_name, spec.belt)
    same_way = edited(spec, {"layout.path_order": ORDERS[belt.layout.path.sense]})
    sizes_mm = [wheel.diameter_mm for wheel in belt.wheels]
    traced = trace(loaded_drive(same_way, section, belt.drive.loads, sizes_mm), belt.rating.amount)
    if traced.layout is None or any(each.finding.status == "failed" for each in traced.near):
        return False
    drive = loaded_drive(spec, section, belt.drive.loads, sizes_mm)
    return all({each.code for each in trial(drive).remarks.failures} <= known for trial in (sketch, assess_alone))
