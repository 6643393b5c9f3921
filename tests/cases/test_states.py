"""Drives that hold in one state and not in another: a new belt, a peak, a carriage at its end, a stretched belt."""

import math

import pytest
from command_line import as_dict, checks_of, codes_of, result_of, with_cure
from pytest import approx


def duty(power_kw, speed_rpm, service_factor=1.2, **keys):
    return {"power_kw": power_kw, "speed_rpm": speed_rpm, "service_factor": service_factor, **keys}


def at(x, y, diameter_mm, **keys):
    return {"at_mm": [x, y], "diameter_mm": diameter_mm, **keys}


def toothed(section, teeth, load, **belt):
    return {"duty": load, "belt": {"section": section, **belt}, "pulley": [{"teeth": each} for each in teeth]}


def cured(spec, code):
    """The result once the cure of that failure is followed. It must then have no failure at all."""
    (check,) = checks_of(result_of(spec), "failed", code)
    after = result_of(with_cure(spec, check["cure"]))
    assert after["status"] != "failed", checks_of(after)
    return after


FAN = {
    "duty": duty(15, 1465, 1.3),
    "belt": {"designation": "SPA 1857"},
    "pulley": [{"diameter_mm": 140, "max_shaft_load_n": 2200}, {"diameter_mm": 280}],
}


def test_a_new_belt_counts_against_a_shafts_limit():
    result = result_of(FAN)
    motor, tension_n = result["pulleys"][0], result["rating"]["static_tension_n"]
    new_n = 2 * 1.3 * result["belt"]["count"] * tension_n * math.sin(math.radians(motor["wrap_deg"] / 2))
    assert motor["static_shaft_load_n"] < motor["allowed_shaft_load_n"] == 2200
    assert motor["greatest_shaft_load_n"] == approx(new_n) == approx(2715, abs=1)
    assert cured(FAN, "shaft-load")["pulleys"][0]["greatest_shaft_load_n"] <= 2200


def test_there_is_one_travel_and_it_has_the_tolerances():
    result = result_of(FAN)
    assert result["installation"]["centre_range_mm"] == result["worst_case"]["centre_range_mm"]
    assert result["installation"]["centre_range_mm"] == approx([551.9, 659.6], abs=0.05)


def test_the_torque_at_which_a_belt_slips_is_given():
    driver = result_of(FAN)["pulleys"][0]
    assert driver["slip_torque_nm"] == approx(1.3 * 15_000 / (1465 * math.pi / 30))


def test_each_step_counts_towards_the_greatest_load():
    cones = [{"steps_mm": [150, 75], "max_shaft_load_n": 130}, {"diameter_mm": 130}]
    result = result_of({"duty": duty(0.55, 1420), "belt": {"section": "SPZ"}, "pulley": cones})
    first, second = (each["greatest_shaft_load_n"] for each in result["speeds"])
    assert first < 130 < second == approx(result["pulleys"][0]["greatest_shaft_load_n"])
    assert codes_of(result, "failed") == {"shaft-load"}


GANTRY = """
carriage = { mass_kg = 60, speed_m_s = 3, acceleration_m_s2 = 15 }
duty = { peak_torque_nm = 110, service_factor = 1.4 }
belt = { section = "AT10", ends = { start_mm = [1400, 50.93], end_mm = [1600, 50.93] } }
pulley = [{ teeth = 32, at_mm = [0, 0] }, { teeth = 32, at_mm = [3000, 0], idler = true }]
"""


def test_the_cords_of_an_axis_carry_its_tension_and_the_whole_peak():
    """2,376 N and 2,160 N are more than the 3,500 N of 25 mm of AT10, and less than the 4,750 N of 32 mm."""
    result = result_of(GANTRY)
    assert (result["status"], result["belt"]["width_mm"]) == ("ok", 32)
    narrow = with_cure(GANTRY, {"belt.width_mm": 25})
    assert cured(narrow, "cords")["belt"]["width_mm"] == 32


@pytest.mark.parametrize(
    ("section", "width_mm", "tension_n"),
    [("T5", 10, 3000), ("AT10", 25, 50_000), ("HTD-5M", 15, 3000), ("GT2", 6, 300)],
)
@pytest.mark.parametrize("load", [duty(0.01, 1450), None])
def test_an_overtightened_toothed_belt_fails(section, width_mm, tension_n, load):
    spec = toothed(section, (20, 40), load, width_mm=width_mm, static_tension_n=tension_n)
    cured({key: table for key, table in spec.items() if table}, "cords")


def test_a_fast_toothed_belt_is_set_for_its_own_whirl():
    spec = toothed("AT10", (40, 40), duty(2, 5000), width_mm=32)
    speed_m_s = 0.4 * 5000 / 60
    whirl_n, pull_n = 0.0063 * 32 * speed_m_s**2, 2000 / speed_m_s
    result = result_of(spec)
    assert result["status"] == "ok" and whirl_n + pull_n / 2 < result["rating"]["static_tension_n"] < whirl_n + pull_n
    cured(with_cure(spec, {"belt.static_tension_n": 0.99 * (whirl_n + pull_n / 2)}), "tension")


def test_a_spring_that_leaves_a_toothed_span_slack_fails():
    arm = {"pivot_mm": [-144.1, 78.2], "swing_deg": [-22, 22], "spring_torque_nm": 2.193}
    pulleys = [
        {"at_mm": [-84.2, 114.6], "teeth": 33},
        {"at_mm": [-102.0, -37.3], "teeth": 22, "idler": True, **arm},
        {"at_mm": [9.5, -141.9], "teeth": 36, "power_kw": 0.0324},
        {"at_mm": [123.7, 70.1], "teeth": 32, "power_kw": 0.0898},
    ]
    spec = {"duty": duty(0.1222, 1450, 1.4), "belt": {"section": "T5"}, "layout": {"rotation": "cw"}, "pulley": pulleys}
    assert min(span["running_tension_n"] for span in cured(spec, "tension")["spans"]) > 0.0024 * 6 * 4**2


def test_another_belt_on_a_take_up_has_the_capacity_that_it_is_listed_with():
    pulleys = [at(0, 0, 106), at(441, -11, 106, idler=True, slide_to_mm=[451, -420]), at(800, 50, 160)]
    spec = {"duty": duty(4, 1450), "belt": {"section": "SPA", "count": 2}, "pulley": pulleys}
    others = result_of(spec)["neighbours"]
    taken = [result_of(spec | {"belt": spec["belt"] | {"length_mm": each["length_mm"]}}) for each in others]
    assert others and [each["capacity_kw"] for each in others] == [each["rating"]["capacity_kw"] for each in taken]


def test_fixed_toothed_pulleys_that_no_belt_fits_are_given_a_slide():
    pulleys = [{"at_mm": [0, 0], "teeth": 24}, {"at_mm": [201.3, 40], "teeth": 48}]
    result = cured({"duty": duty(0.2, 1450), "belt": {"section": "HTD-5M"}, "pulley": pulleys}, "whole-teeth")
    assert result["status"] == "ok" and result["pulleys"][1]["at_mm"] == [201.3, 40]


def test_a_back_idler_that_cannot_let_the_belt_on_fails():
    pulleys = [at(0, 0, 200), at(350, -300, 280, side="back", slide_to_mm=[350, -120]), at(1010, 0, 400)]
    belt = {"section": "SPB", "grade": "premium", "length_mm": 3000}
    result = result_of({"duty": duty(25.8, 1450, 1), "belt": belt, "pulley": pulleys})
    assert (codes_of(result), result["status"], result["belt"]["count"]) == ({"take-up-allowance"}, "failed", 3)


def test_a_sprung_arm_that_reaches_its_stop_fails_once_with_a_cure():
    arm = {"pivot_mm": [-150, 215], "swing_deg": [-20, 20], "spring_torque_nm": 30, "spring_rate": 0.2}
    pulleys = [at(0, 0, 150), at(-95, 150, 70, side="back", **arm), at(-190, 330, 60, power_kw=3)]
    pulleys += [at(20, 290, 120, side="back", power_kw=1.5), at(220, 330, 125, power_kw=1.5)]
    spec = {
        "duty": duty(9, 3000),
        "belt": {"section": "PK", "count": 8, "length_mm": 1810},
        "layout": {"rotation": "cw"},
        "pulley": [*pulleys, at(250, 60, 120, power_kw=3)],
    }
    result = result_of(spec)
    assert codes_of(result, "failed") == {"take-up-allowance"} and result["take_up"]["stretched_mm"] is None
    assert codes_of(cured(spec, "take-up-allowance")) == {"flat-drive"}  # no maker rates a pulley on the back


def test_a_spring_on_a_flat_belt_gets_a_force_that_works():
    slide = {"idler": True, "slide_to_mm": [344.8, -119.7], "spring_force_n": 275.97}
    pulleys = [at(241.9, 62.8, 186), at(253.1, -87.9, 110, **slide), at(150.9, -199.2, 111, power_kw=0.1184)]
    pulleys += [at(-89.8, -233.3, 146, power_kw=0.183), at(-241.7, 63.7, 106, power_kw=0.0872)]
    spec = {"duty": duty(0.4943, 720), "belt": {"section": "flat"}, "pulley": [*pulleys, at(-68.8, 240.3, 170)]}
    cured(spec, "take-up-allowance")


def test_a_belt_that_cannot_be_put_on_before_the_pulleys_meet_fails():
    spec = toothed("T5", (40, 40), duty(0.1, 1450), length_mm=330)
    result = cured(spec, "fitting-room")
    flanged, plain = result["pulleys"]
    assert (
        result["installation"]["centre_range_mm"][0]
        > (flanged["flange_diameter_mm"] + plain["outside_diameter_mm"]) / 2
    )


def test_a_chosen_belt_can_be_put_on_however_close_the_target():
    spec = toothed("T5", (40, 40), duty(0.1, 1450)) | {"layout": {"target_centre_distance_mm": 64}}
    assert result_of(spec)["status"] == "ok"


def test_fixed_shafts_have_no_range_and_no_other_belts():
    pulleys = [{"at_mm": [0, 0], "teeth": 48, "bore_mm": 5}, {"at_mm": [38, 0], "teeth": 48, "bore_mm": 8}]
    result = result_of({"belt": {"section": "GT2", "width_mm": 6}, "pulley": pulleys})
    assert (result["installation"]["centre_range_mm"], result["neighbours"]) == (None, [])
    assert (result["status"], codes_of(result)) == ("warning", {"no-take-up"})


@pytest.mark.parametrize("idlers", [[], [at(300, 150, 100, idler=True)]])
def test_a_loaded_v_belt_without_a_take_up_fails_and_gets_a_slide(idlers):
    spec = {"duty": duty(3, 1450), "belt": {"section": "SPZ"}, "pulley": [at(0, 0, 100), at(600, 0, 200), *idlers]}
    assert cured(spec, "no-take-up")["status"] == "ok"


def test_an_axis_that_is_too_short_for_its_speed_says_so():
    spec = as_dict("""
        carriage = { mass_kg = 1, speed_m_s = 10, acceleration_m_s2 = 1 }
        belt = { section = "T5", ends = { start_mm = [135, 15.915], end_mm = [165, 15.915] } }
        pulley = [{ teeth = 20, at_mm = [0, 0] }, { teeth = 20, at_mm = [300, 0] }]
    """)
    (check,) = checks_of(result_of(spec))
    assert (check["status"], check["code"]) == ("warning", "axis-speed")
    assert check["cure"] == {"carriage.speed_m_s": approx(math.sqrt(0.27), abs=1e-3)}


@pytest.mark.parametrize("keys", [{"bore_mm": 16, "bush": "auto"}, {"bore_mm": 35, "shoulder_mm": -400}])
def test_a_given_shaft_that_would_break_fails(keys):
    """202 N·m are 250 MPa of shear in 16 mm. 1,500 N at 400 mm bend a keyed 35 mm with 270 MPa."""
    pulleys = [{"diameter_mm": 100}, {"diameter_mm": 315, **keys}]
    cured({"duty": duty(7.5, 1450, 1.3), "belt": {"section": "SPZ"}, "pulley": pulleys}, "shaft-stress")


def test_a_travel_beyond_the_frames_range_is_not_ok():
    spec = {"duty": duty(4, 1450, ratio=2), "limits": {"centre_range_mm": [395, 405]}}
    assert codes_of(result_of(spec)) == {"travel-limits"}
    assert result_of(with_cure(spec, {"limits.centre_range_mm": [340, 460]}))["status"] == "ok"


def test_a_flat_belt_carries_its_rating_at_the_tension_that_it_keeps():
    """Set as Shigley does, it keeps two thirds. Euler's law, with a friction of 0.8, must then just hold."""
    spec = {"belt": {"section": "flat", "flat_type": "A-3", "width_mm": 100}, "pulley": [{"diameter_mm": 200}] * 2}
    capacity_kw = result_of(spec | {"duty": duty(1, 1450, 1)})["rating"]["capacity_kw"]
    result = result_of(spec | {"duty": duty(0.9999 * capacity_kw, 1450, 1)})
    speed_m_s = result["belt"]["speed_m_s"]
    kept_n = result["rating"]["static_tension_n"] / 1.5 - result["belt"]["mass_kg_per_m"] * speed_m_s**2
    half_pull_n = 500 * capacity_kw / speed_m_s
    assert result["status"] == "ok"
    assert (kept_n + half_pull_n) / (kept_n - half_pull_n) == approx(math.exp(0.8 * math.pi), rel=0.01)
