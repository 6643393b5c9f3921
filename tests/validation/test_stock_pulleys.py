"""Keys to DIN 6885-1 and ANSI B17.1, and the taper-bush pulleys of the SATI and Optibelt catalogues."""

import pytest
from designs import part_of
from pytest import approx


@pytest.mark.parametrize(
    "section, diameter, grooves, bush, outside, face, mass",
    [
        ("SPZ", 63, 1, "1108", 67, 16, 0.2),
        ("SPZ", 100, 2, "1610", 104, 28, 0.9),
        ("SPZ", 160, 2, "2012", 164, 28, 2.5),
        ("SPZ", 250, 2, "2012", 254, 28, 3.5),
        ("SPZ", 400, 3, "2517", 404, 40, 8.0),
        ("SPA", 100, 2, "1610", 105.5, 35, 0.9),
        ("SPA", 140, 3, "2517", 145.5, 50, 2.8),
        ("SPA", 200, 3, "2517", 205.5, 50, 4.9),
        ("SPA", 315, 2, "2517", 320.5, 35, 6.0),
        ("SPA", 500, 4, "3020", 505.5, 65, 18.2),
        ("SPB", 160, 3, "2517", 167, 63, 4.2),
        ("SPB", 280, 8, "3535", 287, 158, 26.7),
        ("SPB", 400, 4, "3535", 407, 82, 20.5),
        ("SPB", 500, 8, "4040", 507, 158, 45.5),
        ("SPB", 630, 5, "4040", 637, 101, 43.1),
        ("SPC", 250, 4, "3535", 259.6, 111, 20.7),
        ("SPC", 400, 8, "4545", 409.6, 213, 65.0),
        ("SPC", 630, 6, "5050", 639.6, 162, 86.0),
    ],
)
def test_catalogue_pulley(section, diameter, grooves, bush, outside, face, mass):
    part = part_of(section, {"count": grooves}, diameter_mm=diameter, bush=bush)
    # SATI has 2.75 mm over the datum line of SPA where the Sanok guide has 2.8, and rounds faces up.
    assert round(abs(part.rims[0].outside_diameter_mm - outside), 9) <= 0.1
    assert part.rims[0].face_width_mm == approx(face, abs=0.5)
    assert part.mass_kg == approx(mass, rel=0.3)  # another maker's casting


def test_spb_355_with_a_48_mm_bore():
    part = part_of("SPB", {"count": 4}, diameter_mm=355, bore_mm=48)
    rim, bore = part.rims[0], part.hub.bore
    assert (rim.outside_diameter_mm, rim.face_width_mm) == (362, 82)
    assert (rim.grooves.angle_deg, rim.grooves.pin_mm) == (38, 14.7)
    assert part.body.kind != "solid"
    assert (bore.fit, bore.tolerance) == ("H7", (0, 0.025))
    assert (bore.keyway.width_mm, bore.keyway.over_bore_mm) == (14, 51.8)
    assert bore.keyway.width_tolerance == (-0.021, 0.021)  # ISO 286 rounds an odd IT9 down


@pytest.mark.parametrize(
    "bore, width, depth",
    [(8, 2, 1.0), (12, 4, 1.8), (22, 6, 2.8), (22.5, 8, 3.3), (38, 10, 3.3), (65, 18, 4.4), (110, 28, 6.4)],
)
def test_din_keyways(bore, width, depth):
    keyway = part_of("SPB", diameter_mm=400, bore_mm=bore).hub.bore.keyway
    assert (keyway.width_mm, keyway.over_bore_mm) == approx((width, bore + depth))


@pytest.mark.parametrize("bore, width, over", [(1, 1 / 4, 1.114), (2, 1 / 2, 2.223)])
def test_ansi_keyways(bore, width, over):
    keyway = part_of("5V", diameter_in=21.2, bore_in=bore).hub.bore.keyway
    assert (keyway.width_mm / 25.4, keyway.over_bore_mm / 25.4) == approx((width, over), abs=5e-4)


def test_a_bore_in_inches_takes_an_inch_key():
    keyway = part_of("5V", {"count": 4}, diameter_in=21.2, bore_in="1-15/16").hub.bore.keyway
    assert (keyway.standard, keyway.width_mm) == ("ANSI B17.1", 12.7)


def test_taper_of_a_bush_seat():
    large, small = part_of("SPB", {"count": 3}, diameter_mm=250, bush="2517").hub.hole
    assert (2 * large.real, 2 * small.real) == approx((85.7, 85.7 - 0.13985 * 44.5), abs=1e-3)


@pytest.mark.parametrize("section, over_mm", [("PH", 0.11), ("PJ", 0.23), ("PK", 0.99), ("PL", 2.36), ("PM", 4.53)])
def test_a_ribbed_pulley_reads_over_balls_what_its_table_gives(section, over_mm):
    """2x of ISO 9982, as the sources of ribbed/sections.csv quote it."""
    assert part_of(section, diameter_mm=200).rims[0].grooves.over_pins_mm == pytest.approx(over_mm, abs=0.01)
