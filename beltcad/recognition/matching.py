"""Holds a measured pulley against the catalogue, by size and by shape."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from beltcad.belts.registry import SectionRow
from beltcad.belts.synchronous import SynchronousSection
from beltcad.belts.vgroove import DATUM_DIAMETER_PLUS
from beltcad.catalogue.rows import ToothedTolerance
from beltcad.catalogue.tables import Catalogue
from beltcad.core.dimension import Tolerance
from beltcad.core.result import required
from beltcad.parts.rim import Rim
from beltcad.recognition.results import Candidate, Deviation
from beltcad.recognition.seating import groove_points, groove_width_mm, seating
from beltcad.recognition.standards import Standard, standards
from beltcad.verification.measure.contour import Contour, Edge, Points, Reals
from beltcad.verification.measure.specimen import FoundGrooves, FoundTeeth, Specimen

ROUNDING = 0.005  # of a table's or a model's sizes, in mm or degrees, on top of each tolerance
# Where the sources give no tolerance.
WIDTH_SHARE = 0.02
SQUEEZE_MM = 0.02  # that a belt's tooth yields, or 1 % of its pitch if that is more
SLACK_PER_PITCH = 0.1  # of backlash, above that in the section's own groove
_CLEARANCES_MM = (0.0, 0.05, 0.1, 0.15, 0.2)  # that a modeller may have added to a groove
_FREE, _EXACT = Tolerance(None, None), Tolerance(0, 0)


class Match(NamedTuple):
    candidate: Candidate
    near: bool  # close enough to have been meant as this section
    standard: Standard
    rim: Rim
    misfit_mm: float = 0.0  # of a toothed groove's form, root mean square


def matches(catalogue: Catalogue, specimen: Specimen, only: SectionRow | None) -> list[Match]:
    """The best form of each section, the best first."""
    found: list[Match] = []
    every = list(standards(catalogue, specimen.teeth is not None, only))
    closest = min(every, key=lambda each: abs(_oversize_mm(each, specimen)), default=None) if specimen.teeth else None
    for standard in every:
        if specimen.teeth:
            found += _toothed(standard, specimen, specimen.teeth, only is not None or standard is closest)
        elif specimen.grooves:
            found += _grooved(standard, specimen, specimen.grooves)
    # A belt may seat in another section's pulley, so of teeth the form alone says which one was meant.
    ranked = sorted(found, key=lambda match: (not (specimen.teeth or match.candidate.conforms), match.candidate.score))
    best = {match.candidate.section: match for match in reversed(ranked)}
    return [match for match in ranked if best[match.candidate.section] is match]


def _deviation(
    name: str, values: Iterable[float], nominal: float, given: Tolerance | None, default: Tolerance, unit: str = "mm"
) -> Deviation:
    """Of several values the one that is furthest out counts."""
    lower, upper = given or default
    low, high = -math.inf if lower is None else lower, math.inf if upper is None else upper
    worst = max(
        values, key=lambda value: (max(low - (value - nominal), value - nominal - high, 0), abs(value - nominal))
    )
    words = "/".join("any" if each is None else format(each, spec) for each, spec in ((upper, "+.3g"), (lower, ".3g")))
    words = "at least" if upper is None and not lower else words
    words = "none given" if (lower, upper) == _FREE else f"{words} (beltcad default)" if given is None else words
    off = round(float(worst - nominal), 6) + 0.0
    within = low - ROUNDING <= off <= high + ROUNDING
    return Deviation(name, round(float(worst), 6), round(nominal, 6), off, unit, words, within, (lower, upper) != _FREE)


def nearest_of(every: list[Match]) -> Candidate | None:
    """One groove is no sign of a V-ribbed pulley, however like a rib's it is."""

    def rank(match: Match) -> tuple[bool, float]:
        grooves = match.rim.grooves
        return bool(grooves and grooves.root_radius_mm and grooves.count == 1), match.candidate.score

    return min(every, key=rank).candidate if every else None


def _oversize_mm(standard: Standard, specimen: Specimen) -> float:
    diameter_mm = required(specimen.teeth).teeth * standard.section.grip.length_step_mm / math.pi
    return specimen.outside_diameter_mm - standard.section.outside_diameter_mm(diameter_mm)


def _toothed(standard: Standard, specimen: Specimen, teeth: FoundTeeth, anyway: bool) -> Iterator[Match]:
    section, outside_mm, off_mm = standard.section, specimen.outside_diameter_mm, _oversize_mm(standard, specimen)
    assert isinstance(section, SynchronousSection)
    pitch_mm = section.tooth_pitch_mm
    sized = abs(off_mm) <= 0.25 * pitch_mm + 0.005 * outside_mm
    rim = standard.rim(teeth.teeth * pitch_mm / math.pi) if sized or anyway else None
    if rim is None or rim.teeth is None:
        return
    # The shape is compared with the outside diameters laid on each other, so that size counts only once.
    points = groove_points(
        teeth.outline, teeth.teeth, outside_mm, min(pitch_mm, outside_mm / teeth.teeth * math.pi) / 200
    )
    points = points * (1 - off_mm / 2 / np.abs(points))
    own = groove_points(_three_grooves(rim), teeth.teeth, rim.outside_diameter_mm, pitch_mm / 200)
    limits, found_depth_mm = rim.tolerances, (outside_mm - required(specimen.root_diameter_mm)) / 2
    width, usual_width = groove_width_mm(points, found_depth_mm / 2), groove_width_mm(own, rim.teeth.depth_mm / 2)
    outside, summed = required(limits.outside), Tolerance(0, required(limits.pitch_sum).upper)
    # A section with no tolerances of its own borrows these, and then a smaller pulley is as good as a larger.
    given = bool(section.catalogue.of(ToothedTolerance, section.row.form))
    either_way = Tolerance(-required(outside.upper), outside.upper)
    deviations = [
        _deviation("outside diameter", [outside_mm], rim.outside_diameter_mm, outside if given else None, either_way),
        _deviation("groove depth", [found_depth_mm], rim.teeth.depth_mm, limits.depth, _FREE),
        _deviation("groove width half way down", [width], usual_width, _width_limits(rim), _FREE),
        _deviation("groove shape", [_errors_mm(rim, points).max()], 0.0, None, _FREE),
        _deviation("pitch error", [teeth.pitch_error_mm], 0.0, summed if given else None, summed),
    ]
    if teeth.missing:
        deviations.append(_deviation("grooves found", [teeth.teeth - teeth.missing], teeth.teeth, _EXACT, _EXACT, ""))
    misfit_mm, seat = _misfit_mm(standard, rim, points), _seat(section, rim, points, own) if sized else ()
    candidate = standard.candidate(rim, [*deviations, *seat], (abs(off_mm) + 2 * misfit_mm) / pitch_mm)
    if seat:
        backlash, tip = seat
        # Too much backlash is a fault, but the belt does go in.
        seats = (backlash.within or backlash.deviation > 0) and tip.within
        candidate = replace(candidate, belt_seats=seats, backlash_mm=backlash.measured)
    near = sized and misfit_mm < 0.12 * pitch_mm
    yield Match(candidate, near or candidate.conforms, standard, rim, misfit_mm)


def _width_limits(rim: Rim) -> Tolerance | None:
    """The width is toleranced at the floor. Half way up, the tolerances of the angle and the depth add to it."""
    limits, teeth = rim.tolerances, required(rim.teeth)
    if not (limits.width and limits.angle and limits.depth and teeth.flank_deg):
        return None
    slope = math.tan(math.radians(teeth.flank_deg))
    flatter = math.tan(math.radians(teeth.flank_deg + (limits.angle.upper or 0.0) / 2))
    play_mm = required(limits.width.upper) + teeth.depth_mm * (flatter - slope)
    return Tolerance(-play_mm + required(limits.depth.lower) * slope, play_mm)


def _three_grooves(rim: Rim) -> Contour:
    return Contour(Edge(*segment) for segment in required(rim.teeth).three_grooves)


def _errors_mm(rim: Rim, points: Points) -> Reals:
    return np.abs(_three_grooves(rim).distances(points, math.inf))


def _misfit_mm(standard: Standard, rim: Rim, points: Points) -> float:
    """From the section's groove with the clearance that fits best. An unusual clearance counts a little against it."""
    rims = [rim, *filter(None, (standard.rim(rim.diameter_mm, clearance_mm=each) for each in _CLEARANCES_MM))]
    usual_mm = required(rim.teeth).clearance_mm
    return min(
        float(np.sqrt(np.mean(_errors_mm(each, points) ** 2))) + abs(required(each.teeth).clearance_mm - usual_mm) / 10
        for each in rims
    )


def _seat(section: SynchronousSection, rim: Rim, points: Points, own: Points) -> tuple[Deviation, Deviation]:
    """Backlash and tip clearance. Where the published forms themselves overlap, a pulley may do the same."""
    tooth, pitch_mm = section.seated_tooth(required(rim.teeth).count), section.tooth_pitch_mm
    found, usual = (seating(tooth, groove, rim.diameter_mm / 2) for groove in (points, own))
    tighter, shallower = (-max(each, 0.0) - max(SQUEEZE_MM, pitch_mm / 100) for each in usual)
    # The GT groove is the belt's own tooth, so any real pulley is wider: a printed one by 0.1 mm on each flank.
    widened_mm = 0.22 if section.row.form == "gt" else 0.0
    slack = Tolerance(tighter, SLACK_PER_PITCH * pitch_mm + widened_mm)
    return (
        _deviation("backlash", [found.backlash_mm], usual.backlash_mm, None, slack),
        _deviation("tip clearance", [found.tip_clearance_mm], usual.tip_clearance_mm, None, Tolerance(shallower, None)),
    )


def _grooved(standard: Standard, specimen: Specimen, found: FoundGrooves) -> Iterator[Match]:
    section, top = standard.section, specimen.outside_diameter_mm / 2
    measured_mm = round(2 * top - (section.outside_diameter_mm(100) - 100), 2)
    # A pulley at the top of its tolerance keeps the angle of its nominal size.
    listed = [d for d in section.diameters_mm(False) if 0 < measured_mm - d <= DATUM_DIAMETER_PLUS * d]
    for diameter_mm in [measured_mm, *listed] if measured_mm.is_integer() else [*listed, measured_mm]:
        rim = standard.rim(diameter_mm, len(found.wedges))
        if rim is None or rim.grooves is None or rim.root_diameter_mm <= 0:
            continue
        deviations, ribbed = list(_groove_deviations(rim, specimen, found)), bool(rim.grooves.root_radius_mm)
        width, angle, depth, side, pitch = [*(d.deviation / d.nominal for d in deviations[:5]), 0.0][:5]
        near = -(0.3 if ribbed else 0.05) < width < 0.08 and -0.3 < depth < 0.6
        near &= abs(angle) < 0.18 and abs(pitch) < 0.04
        # One groove of that size is no sign of a V-ribbed pulley.
        near &= len(found.wedges) > 1 or not ribbed
        score = abs(width) + abs(angle) / 2 + abs(depth) / 2 + abs(side) / 20 + 2 * abs(pitch)
        candidate = standard.candidate(rim, deviations, score)
        yield Match(candidate, near or candidate.conforms, standard, rim)


def _groove_deviations(rim: Rim, specimen: Specimen, found: FoundGrooves) -> Iterator[Deviation]:
    grooves, limits, wedges, top = required(rim.grooves), rim.tolerances, found.wedges, specimen.outside_diameter_mm / 2
    narrower_mm = play_mm = WIDTH_SHARE * grooves.top_width_mm
    shallower_mm = 0.0
    if grooves.root_radius_mm:
        # A larger tip radius, which ISO 9982 allows, lowers the tips and so narrows and flattens the groove.
        narrower_mm, shallower_mm = 0.15 * grooves.pitch_mm, 0.2 * grooves.depth_mm
    widths = [wedge.width_mm(top) for wedge in wedges]
    yield _deviation("groove width at the top", widths, grooves.top_width_mm, None, Tolerance(-narrower_mm, play_mm))
    angles = [wedge.angle_deg for wedge in wedges]
    yield _deviation("groove angle", angles, grooves.angle_deg, limits.angle, Tolerance(-1, 1), "deg")
    depths = [top - radius for radius in found.floor_radii_mm]
    yield _deviation("groove depth", depths, grooves.depth_mm, limits.depth, Tolerance(-shallower_mm, None))
    centres, (low, high) = [wedge.centre_mm(top) for wedge in wedges], specimen.face_mm
    edges, least = [centres[0] - low, high - centres[-1]], limits.edge and Tolerance(limits.edge.lower, None)
    yield _deviation("edge distance", edges, grooves.edge_mm, least, Tolerance(-1, None))
    if pitches := [b - a for a, b in pairwise(centres)]:
        yield _deviation("groove pitch", pitches, grooves.pitch_mm, limits.pitch, Tolerance(-0.3, 0.3))
        sum_mm = len(pitches) * grooves.pitch_mm
        yield _deviation("sum of pitches", [sum(pitches)], sum_mm, limits.pitch_sum, Tolerance(-1, 1))
        radii = [wedge.radius_mm(grooves.width_mm) for wedge in wedges]
        spread_mm = 2 * (max(radii) - min(radii))
        yield _deviation("spread of diameters", [spread_mm], 0.0, limits.diameter_spread, Tolerance(0, 0.4))
