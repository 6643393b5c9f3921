"""ISO 5292:1995, and the makers' ratings that follow its formula."""

import pytest
from designs import duty, part_of, step, two_pulleys
from pytest import approx

import beltcad

SECTION_B = {"c1": 6.633e-4, "c2": 2.961e-2, "c3": 1.775e-14, "c4": 7.295e-5, "base_length_mm": 2240}


@pytest.mark.parametrize("belt", [{"rating": "iso5292"}, {"iso5292": SECTION_B}])
def test_clause_3_on_the_drive_of_the_gost_guide(belt):
    """The standard has no example: these are its formulas worked separately."""
    design = beltcad.design(two_pulleys("B", 200, 630, duty(11, 1460), length_mm=2800, **belt))
    expected = {"P_1": 5.2424, "ΔP_1": 0.6324, "ΔP_2": 0.2162, "K": 0.90823, "P": 5.5320}
    assert {symbol: step(design, symbol) for symbol in expected} == approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    "section, diameter, powers",
    [
        ("SPZ", 63, (0.50, 0.87, 1.38)),
        ("SPZ", 100, (1.33, 2.49, 4.27)),
        ("SPZ", 160, (2.63, 4.96, 8.34)),
        ("SPA", 90, (1.17, 2.04, 3.14)),
        ("SPA", 160, (3.73, 6.92, 11.25)),
        ("SPA", 250, (6.85, 12.58, 18.43)),
        ("SPB", 140, (3.46, 6.09, 9.07)),
        ("SPB", 200, (6.91, 12.53, 18.57)),
        ("SPB", 315, (13.21, 23.36, 27.68)),
        ("SPC", 224, (10.46, 17.79, 20.63)),
        ("SPC", 315, (19.58, 33.30, 31.96)),
        ("SPC", 500, (36.64, 55.51)),
        ("25N", 335, (25.67, 40.47)),
        ("25N", 450, (42.08, 62.60)),
        ("25N", 630, (65.09, 77.79)),
    ],
)
def test_narrow_ratings(section, diameter, powers):
    """Optibelt Technical Manual V-Belt Drives, Tables 26 to 30, which print two decimals."""
    for rpm, power in zip((700, 1450, 2850), powers, strict=False):
        design = beltcad.design(two_pulleys(section, diameter, diameter, duty(1, rpm), grade="premium"))
        assert design.rating.base_power_kw == approx(power, abs=0.015)


@pytest.mark.parametrize(
    "section, diameter, added",
    [
        ("SPZ", 100, (0.02, 0.13, 0.19, 0.23)),
        ("SPA", 160, (0.05, 0.31, 0.44, 0.54)),
        ("SPB", 200, (0.11, 0.69, 0.97, 1.20)),
        ("SPC", 315, (0.29, 1.86, 2.65, 3.25)),
        ("25N", 400, (0.59, 3.79, 5.38, 6.60)),
    ],
)
def test_narrow_increments_for_the_ratio(section, diameter, added):
    """Each band's figure is reached half way through it, so that the rating has no jump."""
    for ratio, power in zip((1.05, 1.26, 1.57, 1.75), added, strict=True):
        design = beltcad.design(two_pulleys(section, diameter, diameter * ratio, duty(1, 1450)))
        assert step(design, "ΔP") == approx(power, abs=0.015)


def test_worked_examples_of_the_optibelt_manual():
    first = two_pulleys("SPB", 280, 500, duty(132, 1485, service_factor=1.3), length_mm=4000, grade="premium")
    design = beltcad.design(first)
    assert design.rating.base_power_kw == approx(21.86, abs=0.015)
    assert design.centre_distance_mm == approx(1383.5, abs=0.5)  # the manual approximates it
    assert (step(design, "k_L"), design.belt.count) == (1.02, 8)
    second = beltcad.design(two_pulleys("SPC", 400, 800, duty(100, 1775), grade="premium"))
    assert second.rating.base_power_kw == approx(51.84, abs=0.015)


@pytest.mark.parametrize(
    "section, points",
    [
        ("PJ", [(25, 900, 0.0296), (50, 1460, 0.1549), (100, 3000, 0.6677), (150, 4000, 1.1745)]),
        ("PK", [(45, 900, 0.126), (71, 3000, 0.811), (100, 1460, 0.7408), (200, 3000, 2.7173)]),
        ("PL", [(90, 900, 0.666), (125, 3000, 2.8495), (160, 1460, 2.2591), (300, 900, 3.0261)]),
        ("PM", [(180, 900, 3.5662), (280, 1460, 10.2414), (355, 500, 6.0826), (500, 900, 14.1429)]),
    ],
)
def test_ribbed_ratings(section, points):
    """JB/T 5983 at second hand; the constants were fitted to it within 0.5 %."""
    for diameter, rpm, power in points:
        design = beltcad.design(two_pulleys(section, diameter, diameter, duty(0.05, rpm)))
        assert design.rating.base_power_kw == approx(power, rel=0.005)


@pytest.mark.parametrize(
    "section, over_balls, depth, pitch_diameter",
    [
        ("PH", 0.11, 1.332, 201.6),
        ("PJ", 0.23, 2.060, 202.4),
        ("PK", 0.99, 3.448, 204),
        ("PL", 2.36, 4.918, 206),
        ("PM", 4.53, 10.027, 208),
    ],
)
def test_ribbed_grooves_give_the_reading_over_balls_of_iso_9982(section, over_balls, depth, pitch_diameter):
    rim = part_of(section, diameter_mm=200).rims[0]
    # To the last printed digit, which is a quarter of what the ball's own tolerance moves the reading by.
    assert rim.grooves.over_pins_mm == approx(over_balls, abs=0.01)
    assert rim.grooves.depth_mm == approx(depth, abs=5e-4)
    assert (rim.outside_diameter_mm, rim.pitch_diameter_mm) == approx((200, pitch_diameter))
