"""The travel that a drive needs when every tolerance goes the wrong way."""

from collections.abc import Sequence

from beltcad.families.base import Section
from beltcad.geometry.path import open_centres_mm
from beltcad.parts.rim import Rim, Tolerance
from beltcad.spec.types import Spec
from beltcad.stages.layout import Layout
from beltcad.terms import XY, WorstCase


def stack(spec: Spec, section: Section, layout: Layout, rims: Sequence[Rim]) -> WorstCase:
    """The shortest belt must go on over the largest pulleys, and the longest be kept tight on the smallest."""
    path, allowed, belt = layout.path, section.allowances(layout.belt_mm), section.length_tolerance(layout.belt_mm)
    limits = [rim.tolerances.diameter or rim.tolerances.outside or Tolerance(0, 0) for rim in rims]
    # A pulley that is larger takes more belt, by its wrap.
    larger_mm = sum(wrap * (each.upper or 0) / 2 for wrap, each in zip(path.wraps, limits, strict=True))
    smaller_mm = sum(wrap * -(each.lower or 0) / 2 for wrap, each in zip(path.wraps, limits, strict=True))
    shortest_mm = layout.belt_mm - (belt.minus_mm if belt else 0) - larger_mm
    longest_mm = layout.belt_mm + (belt.plus_mm if belt else 0) + smaller_mm
    lengths_mm = (shortest_mm - 2 * allowed.fitting_mm, longest_mm + 2 * allowed.take_up_mm)
    centres_mm: XY | None = None
    if len(path.circles) == 2:
        first, second = (2 * circle.radius for circle in path.circles)
        near, far = (
            open_centres_mm(first, second, each) or abs(first - second) / 2 for each in (shortest_mm, longest_mm)
        )
        centres_mm = (near - allowed.fitting_mm, far + allowed.take_up_mm)
    return WorstCase(
        centre_range_mm=centres_mm,
        length_range_mm=lengths_mm,
        fits=_fits(spec, layout, lengths_mm, centres_mm, rims),
        belt_tolerance_known=belt is not None,
    )


def widest(cases: Sequence[WorstCase]) -> WorstCase:
    """Over the settings of one drive."""
    centres_mm = [end for case in cases for end in case.centre_range_mm or ()]
    lengths_mm, fits = [end for case in cases for end in case.length_range_mm], {case.fits for case in cases}
    return WorstCase(
        centre_range_mm=(min(centres_mm), max(centres_mm)) if centres_mm else None,
        length_range_mm=(min(lengths_mm), max(lengths_mm)),
        fits=False if False in fits else None if None in fits else True,
        belt_tolerance_known=cases[0].belt_tolerance_known,
    )


def _fits(spec: Spec, layout: Layout, lengths_mm: XY, centres_mm: XY | None, rims: Sequence[Rim]) -> bool | None:
    """None where the spec does not say how far the pulleys can move."""
    if layout.take_up:
        reach = layout.take_up.positions
        return reach is not None and _covers(reach.length_range_mm, lengths_mm)
    if centres_mm is None or layout.wheels[1].spec.at_mm:
        return False
    if centres_mm[0] < sum(rim.largest_diameter_mm for rim in rims) / 2:
        return False
    return _covers(spec.centre_range_mm, centres_mm) if spec.centre_range_mm else None


def _covers(reach_mm: XY, needed_mm: XY) -> bool:
    return reach_mm[0] <= needed_mm[0] and needed_mm[1] <= reach_mm[1]
