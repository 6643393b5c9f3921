"""Sprung take-ups, driven flat pulleys and the worst case."""

import math
import random

import pytest
from designs import duty, two_pulleys
from drives import at, codes, cured, found
from pytest import approx

import beltcad


def sprung(section="SPZ", load=None, **spring):
    """An inside idler that slides straight away from the line of centres, on the slack side."""
    idler = at(300, -120, 100, idler=True, slide_to_mm=[300, -500], **spring)
    return {"duty": load, "belt": {"section": section, "count": 2}, "pulley": [at(0, 0, 100), idler, at(600, 0, 100)]}


def lever(design, position="new_belt_mm"):
    """Equal pulleys: the spans run parallel to the lines of centres."""
    _, y = getattr(design.take_up, position)
    return 2 * abs(y) / math.hypot(300, y)


def test_a_spring_on_a_slide_sets_the_tension_and_relaxes_as_the_belt_stretches():
    design = beltcad.design(sprung(spring_force_n=400, spring_rate=2))
    moved_mm = math.dist(design.take_up.new_belt_mm, design.take_up.stretched_mm)
    assert design.spring.new.tension_n == design.rating.static_tension_n == approx(400 / lever(design) / 2)
    assert design.spring.stretched.tension_n == approx((400 - 2 * moved_mm) / lever(design, "stretched_mm") / 2)


def test_a_sprung_pulley_that_its_own_load_draws_along_fails_with_that_cause():
    arm = {"pivot_mm": [-823.4, -797.7], "swing_deg": [-148, 128], "spring_torque_nm": 545}
    pulleys = [at(979.1, 705.8, 406), at(-512.9, 869.5, 134), at(-522.1, -565.2, 201, power_kw=0.5, **arm)]
    design = beltcad.design({"duty": duty(1, 119), "belt": {"section": "9J", "count": 18}, "pulley": pulleys})
    assert any("the load, and not its spring" in check.message for check in design.failed)


def test_a_spring_on_a_pivot_balances_the_moment_of_the_belt():
    spec = sprung(load=duty(2, 1450), spring_torque_nm=90)
    del spec["pulley"][1]["slide_to_mm"]
    spec["pulley"][1] |= {"pivot_mm": [0, -250], "swing_deg": [-60, 0]}
    idler = beltcad.design(spec).pulleys[1]
    arm = complex(*idler.at_mm) - complex(0, -250)
    angle = math.radians(idler.running_load_direction_deg)
    force = idler.running_shaft_load_n * complex(math.cos(angle), math.sin(angle))
    assert abs((arm.conjugate() * force).imag) / 1000 == approx(90)


@pytest.mark.parametrize("seed", range(20))
def test_the_sprung_span_keeps_its_tension_and_the_forces_balance(seed):
    draw = random.Random(seed)
    power_kw, rpm, force_n = draw.uniform(0.2, 4), draw.uniform(700, 3000), draw.uniform(300, 900)
    design = beltcad.design(sprung(load=duty(power_kw, rpm), spring_force_n=force_n))
    speed = design.belt.speed_m_s
    before, after, tight = (
        2 * (span.running_tension_n - design.belt.mass_kg_per_m * speed**2) for span in design.spans
    )
    assert before == approx(after) == approx(force_n / lever(design))
    assert tight - after == approx(1000 * power_kw / speed)
    angles = [math.radians(each.running_load_direction_deg) for each in design.pulleys]
    loads = [
        p.running_shaft_load_n * complex(math.cos(a), math.sin(a)) for p, a in zip(design.pulleys, angles, strict=True)
    ]
    assert abs(sum(loads)) < 1e-5


def test_a_spring_that_only_holds_a_new_belt_fails_with_the_one_that_does():
    spec = sprung(load=duty(3, 1450), spring_force_n=260, spring_rate=2.2)
    design = beltcad.design(spec)
    assert design.spring.new.slip_margin > 1 > design.spring.stretched.slip_margin
    slip = found(design, "slip")
    assert slip.status == "failed" and "stretched" in slip.message
    assert 1 <= beltcad.design(cured(spec, slip.cure)).spring.stretched.slip_margin < 1.05


@pytest.mark.parametrize(("section", "m"), [("SPZ", 5), ("A", 5), ("PK", 4)])
def test_the_weakest_spring_that_holds_keeps_eulers_ratio_between_the_spans(section, m):
    # ISO 5292: over half a turn a V-belt holds 5 to 1, and a ribbed one 4 to 1.
    spec = sprung(load=duty(3, 1450, service_factor=1.2), spring_force_n=5) | {"belt": {"section": section}}
    design = beltcad.design(cured(spec, found(beltcad.design(spec), "slip").cure))
    slack_n = design.belt.count * min(design.spring.new.tension_n, design.spring.stretched.tension_n)
    wrap_deg = min(180, *(each.wrap_deg for each in design.pulleys if not each.idler))
    needed_n = 1.2 * 3000 / design.belt.speed_m_s / (m ** (wrap_deg / 180) - 1)
    assert not design.failed and needed_n <= slack_n < 1.15 * needed_n


def test_a_spring_on_the_tight_side_must_carry_the_pull_too():
    spec = sprung(load=duty(3, 1450), spring_force_n=400)
    slack = beltcad.design(spec)
    other = {"cw": "ccw", "ccw": "cw"}[slack.pulleys[0].rotation]
    assert not slack.failed
    assert found(beltcad.design(spec | {"layout": {"rotation": other}}), "slip").status == "failed"


def test_a_spring_far_too_strong_fails():
    assert found(beltcad.design(sprung(load=duty(1, 1450), spring_force_n=9000)), "tension").status == "failed"


@pytest.mark.parametrize(
    "change, words",
    [
        ({"belt.static_tension_n": 100}, "sets the tension"),
        ({"pulley[2].spring_force_n": None, "pulley[2].spring_torque_nm": 9}, "needs pivot_mm"),
        ({"layout.crossed": True}, "crossed and quarter-turn"),
        ({"belt.quarter_turn": True}, "crossed and quarter-turn"),
    ],
)
def test_what_cannot_be_is_refused_in_its_own_terms(change, words):
    with pytest.raises(beltcad.InputError, match=words):
        beltcad.design(cured(sprung(spring_force_n=400), change))


def v_flat(section, small_mm, flat_mm, centres_mm, **belt):
    spec = two_pulleys(section, small_mm, flat_mm, duty(5, 1450), **belt)
    spec["pulley"][1] |= {"flat": True, "at_mm": [centres_mm, 0]}
    return spec


@pytest.mark.parametrize("k, factor", [(0.29, 0.79), (0.5, 0.82), (0.7, 0.85), (0.85, 0.86), (1.0, 0.82), (1.15, 0.78)])
def test_a_v_flat_drive_has_optibelts_wrap_factors(k, factor):
    # The least tension at rest is (2.02 - c) F / 2c, with the wrap factor c.
    design = beltcad.design(v_flat("B", 140, 800, 660 / k, count=4, rating="iso5292", automatic_tension=True))
    per_pull = 4 * design.rating.static_tension_n / (5000 / design.belt.speed_m_s)
    assert 2.02 / (2 * per_pull + 1) == approx(factor, abs=0.008)


def test_a_v_flat_drives_flat_pulley_is_driven_keyed_and_wide():
    # Optibelt's example: six B belts at centres of 850 have a grooved face of 120 and a flat one of 155.
    design = beltcad.design(v_flat("B", 160, 710, 850, count=6))
    grooved, flat = design.pulleys
    assert (grooved.face_width_mm, flat.face_width_mm) == (120, 155)
    assert not flat.idler and flat.keyway_width_mm and flat.slip_margin >= 1
    assert design.ratio == approx((710 + 13) / 160, rel=0.005)  # it adds 13 for a B belt
    assert "flat-drive" not in codes(design)


def test_a_narrow_belt_cannot_drive_a_flat_pulley():
    assert found(beltcad.design(v_flat("SPB", 160, 710, 850)), "flat-drive").status == "failed"


def test_a_pulley_on_the_belts_back_takes_power_and_turns_the_other_way():
    pump = at(300, 40, 140, side="back", power_kw=0.3)
    spec = {"duty": duty(2, 1450), "belt": {"section": "A"}, "pulley": [at(0, 0, 200), at(600, 0, 200), pump]}
    driver, driven, back = beltcad.design(spec).pulleys
    assert back.power_kw == approx(0.3) and back.slip_margin is not None
    assert back.rotation != driver.rotation == driven.rotation


def test_the_worst_case_stacks_the_tolerances_on_the_allowances():
    # Equal pulleys: the centres move by half of the belt's tolerance, and by π/2 of a diameter's (+1.6 % of 100).
    spec = two_pulleys("SPZ", 100, 100, length_mm=1250)
    design = beltcad.design(spec)
    data, (near, far) = design.installation, design.worst_case.centre_range_mm
    centres_mm = 625 - 50 * math.pi
    assert near == approx(centres_mm - 0.015 * 1250 - data.length_minus_mm / 2 - math.pi / 2 * 1.6)
    assert far == approx(centres_mm + 0.03 * 1250 + data.length_plus_mm / 2)
    assert data.centre_range_mm == (near, far)
    assert design.worst_case.fits is None
    for range_mm, fits in (([near - 1, far + 1], True), ([near + 1, far], False)):
        assert beltcad.design(spec | {"limits": {"centre_range_mm": range_mm}}).worst_case.fits is fits


def test_a_take_up_must_cover_the_tolerances_too():
    def worst(from_mm, to_mm):
        pulleys = [at(0, 0, 100), at(from_mm, 0, 100, slide_to_mm=[to_mm, 0])]
        design = beltcad.design({"belt": {"section": "SPZ", "length_mm": 1250}, "pulley": pulleys})
        return design.worst_case.fits, "take-up-allowance" in codes(design)

    low_mm, high_mm = beltcad.design(two_pulleys("SPZ", 100, 100, length_mm=1250)).installation.centre_range_mm
    assert worst(low_mm + 0.1, high_mm + 1) == worst(low_mm - 1, high_mm - 0.1) == (False, True)
    assert worst(low_mm - 0.1, high_mm + 0.1) == (True, False)


def test_v_belts_may_pull_4_n_on_each_square_centimetre_of_a_flat_pulley():
    def design(power_kw):
        spec = two_pulleys("A", 112, 450, duty(power_kw, 1440), count=3, length_mm=1900)
        return beltcad.design(cured(spec, {"pulley[2].flat": True}))

    # Three bases about 7 mm wide, over 223.5° of the pulley, at 8.44 m/s: 6.2 kW.
    assert "flat-drive" not in codes(design(5.5)) and "flat-drive" in codes(design(7))


def test_a_spring_tensions_a_flat_belt():
    spec = sprung(load=duty(1, 1450), spring_force_n=300) | {"belt": {"section": "flat", "flat_type": "F-1"}}
    design = beltcad.design(spec)
    assert design.spring.new.tension_n == approx(300 / lever(design))


def test_the_tachometer_check_counts_the_belt_on_a_flat_pulley():
    spec = {"duty": duty(1, 1450, slip=0.02), "belt": {"section": "B"}}
    design = beltcad.design(spec | {"pulley": [{"diameter_mm": 140}, {"diameter_mm": 500, "flat": True}]})
    assert design.installation.idle_driven_speed_rpm == approx(1450 * 140 / (2 * design.pulleys[1].running_radius_mm))
    flat = beltcad.design(two_pulleys("flat", 140, 500, duty(1, 1450)))
    assert flat.installation.idle_driven_speed_rpm is None


def test_a_hub_that_its_motors_shaft_does_not_half_fill_fails():
    def hub(length_mm):
        return beltcad.pulley("A", diameter_mm=100, motor="IEC 80", hub_length_mm=length_mm).design

    assert [codes(hub(length_mm), "failed") for length_mm in (40, 79, 81)] == [set(), set(), {"engagement"}]
