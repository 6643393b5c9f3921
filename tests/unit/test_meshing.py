"""A toothed belt touches its pulleys, and reaches into them by no more than is stated."""

import cmath
import math
import re

import pytest
from designs import drive_of, section_of, toothed
from drives import codes, cured, found
from hypothesis import given, settings
from hypothesis import strategies as st
from random_specs import SECTIONS

import beltcad
from beltcad.geometry.curves import placed
from beltcad.measure.contour import Contour, Piece


def contour(chain):
    return Contour(Piece(*segment) for segment in chain)


@pytest.mark.parametrize("name", [name for name in SECTIONS if section_of(name).tooth_pitch_mm])
@settings(derandomize=True, max_examples=4, deadline=None)
@given(small=st.integers(0, 12), large=st.integers(0, 140), spare=st.integers(0, 9))
def test_the_belt_seats_at_any_tooth_count(name, small, large, spare):
    row = section_of(name).row
    counts = [row.min_teeth + small, row.min_teeth + large]
    pulleys = [{"teeth": teeth, "flanges": 0} for teeth in counts]
    drive = drive_of({"belt": {"section": name, "teeth": round(1.7 * max(counts)) + 8 + spare}, "pulley": pulleys})
    every = contour(drive.runs[0].belt.inside).samples(least=48)
    for part, result in zip(drive.parts, drive.design.pulleys, strict=True):
        outline = placed(
            part.rims[0].teeth.outline, cmath.rect(1, math.radians(result.turn_deg)), complex(*result.at_mm)
        )
        points = every[abs(every - complex(*result.at_mm)) < result.outside_diameter_mm / 2 + 0.01]
        nearest_mm = contour(outline).distances(points, row.pitch_mm / 2).min()
        # Its samples may miss the very deepest point, but never find a deeper one.
        assert -result.interference_mm - 1e-5 <= nearest_mm <= 0.002 - 0.9 * result.interference_mm
        warned = any(check.code == "interference" and check.subject == result.name for check in drive.design.warnings)
        added_mm = result.outside_diameter_mm - (result.diameter_mm - row.pitch_less_outside_mm)
        assert warned == (result.interference_mm > max(0.02, added_mm / 2 + 1e-4))


def pair(section, teeth, **keys):
    spec = {"belt": {"section": section, "teeth": 2 * teeth + 20}, "pulley": [{"teeth": teeth, **keys}] * 2}
    return drive_of(spec).design


def test_the_htd_5m_tooth_is_higher_than_its_groove_and_the_result_says_so():
    # ISO 13050: a tooth of 2.08 in a groove of 2.009.
    design = pair("HTD-5M", 20)
    assert design.pulleys[0].interference_mm == pytest.approx(2.08 - 2.009, abs=0.003)
    assert "overlap by 0.07" in next(check.message for check in design.warnings if check.code == "interference")
    assert pair("HTD-5M", 20, groove_clearance_mm=0.08).pulleys[0].interference_mm < 0.002


@pytest.mark.parametrize("section, teeth", [("HTD-5M", 20), ("HTD-8M", 22), ("HTD-8M", 24), ("XXH", 22), ("AT10", 15)])
def test_the_advised_clearance_ends_the_warning(section, teeth):
    spec = toothed(section, teeth, 2 * teeth + 3)
    check = found(beltcad.design(spec), "interference")
    again = beltcad.design(cured(spec, check.cure))
    assert check.subject not in [each.subject for each in again.warnings if each.code == "interference"]


def test_no_clearance_is_advised_against_the_makers_larger_outside_diameter():
    # Optibelt and Sati add 0.14 mm to the diameter of 28 teeth.
    design = pair("HTD-14M", 28)
    assert design.pulleys[0].interference_mm == pytest.approx(0.07) and "interference" not in codes(design)


@pytest.mark.parametrize("section, play_mm", [("MXL", 0.20), ("XL", 0.29), ("L", 0.34), ("AT5", 0.20), ("AT10", 0.40)])
def test_a_large_pulleys_backlash_is_its_grooves_width_less_the_tooths(section, play_mm):
    # From the standards' nominal sizes, for a straight rack.
    assert pair(section, 600).pulleys[0].backlash_mm == pytest.approx(play_mm, abs=0.012)


def test_a_gt_groove_has_a_clearance_unless_it_is_refused():
    assert pair("GT2", 400).pulleys[0].backlash_mm == pytest.approx(0.2, abs=0.02)
    assert pair("GT2", 400, groove_clearance_mm=0).pulleys[0].backlash_mm < 0.01


def test_the_advised_clearance_does_not_depend_on_where_the_teeth_stand():
    def advised(teeth):
        design = beltcad.design(toothed("HTD-5M", 23, 69, teeth=teeth))
        return [
            float(re.search(r"about ([\d.]+)", each.message)[1])
            for each in design.warnings
            if each.code == "interference"
        ]

    first, *others = map(advised, (170, 171, 173, 176))
    assert first and all(each == pytest.approx(first, abs=0.011) for each in others)
