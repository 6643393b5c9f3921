"""Open belts and their carriages."""

import cmath
import math
from itertools import islice

import pytest
from designs import drive_of
from drives import codes, cured, found
from machines import sound_machines
from pytest import approx

import beltcad

RADIUS_MM = 20 * 5 / math.tau


def axis(start_mm=190, end_mm=210, y_mm=RADIUS_MM, section="AT5", **carriage):
    ends = {"start_mm": [start_mm, y_mm], "end_mm": [end_mm, y_mm], "allowance_mm": 40}
    pulleys = [{"teeth": 20, "at_mm": [0, 0], "bore_mm": 8}, {"teeth": 20, "at_mm": [803, 0]}]
    pulleys = [pulley | {"groove_clearance_mm": 0.05} for pulley in pulleys]
    moving = {"mass_kg": 5, "speed_m_s": 1, "acceleration_m_s2": 10} | carriage
    return {"carriage": moving, "belt": {"section": section, "width_mm": 16, "ends": ends}, "pulley": pulleys}


def test_the_belt_is_cut_to_its_path_whatever_its_teeth():
    design = beltcad.design(axis())
    assert design.belt.length_mm == approx(2 * 803 + 100 - 20)
    assert design.belt.cut_length_mm == approx(1686 + 80)
    assert [span.length_mm for span in design.spans] == approx([190, 803, 593])
    assert (design.status, design.axis.travel_per_turn_mm, design.pulleys[0].speed_rpm) == (
        "ok",
        approx(100),
        approx(600),
    )


@pytest.mark.parametrize(("keys", "steady_n"), [({}, 0), ({"force_n": 30}, 30), ({"vertical": True}, 5 * 9.80665)])
def test_the_motor_speeds_up_the_carriage_the_belt_and_both_pulleys(keys, steady_n):
    design, radius_m = beltcad.design(axis(**keys)), RADIUS_MM / 1000
    moved_kg = 5 + 0.0034 * 16 * 1.686 + sum(each.inertia_kg_m2 for each in design.pulleys) / radius_m**2
    assert design.axis.motor_torque_nm == approx((10 * moved_kg + steady_n) * radius_m)
    assert design.rating.static_tension_n >= design.axis.least_tension_n > 50 + steady_n


def test_the_two_sides_of_the_belt_are_springs_side_by_side():
    found_axis, stiffness_n = beltcad.design(axis()).axis, 14_000 * 16
    near_mm = 190 + 25  # and half of the driver's wrap
    assert found_axis.stiffness_n_mm == approx(stiffness_n / near_mm + stiffness_n / (1686 - near_mm))
    assert found_axis.frequency_hz == approx(math.sqrt(1000 * found_axis.stiffness_n_mm / 5) / math.tau)
    assert found_axis.least_stiffness_n_mm == approx(2 * stiffness_n / 843)


def test_a_stiffness_that_we_lack_is_left_empty_until_it_is_given():
    spec = cured(axis(section="HTD-5M"), {"belt.width_mm": 15})
    assert beltcad.design(spec).axis.stiffness_n_mm is None
    assert beltcad.design(cured(spec, {"belt.stiffness_n": 84_300})).axis.least_stiffness_n_mm == approx(200)


def test_the_forces_and_geometry_of_any_axis_hold():
    for _, drive in islice(sound_machines("open"), 25):
        design, spans = drive.design, drive.design.spans
        whirl_n = design.belt.mass_kg_per_m * design.belt.speed_m_s**2
        arcs_mm = [math.radians(each.wrap_deg) * each.running_radius_mm for each in design.pulleys]
        assert sum(each.wrap_deg for each in design.pulleys) == approx(360)
        assert sum(arcs_mm) + sum(span.length_mm for span in spans) == approx(design.belt.length_mm)
        tensions_n, stretch = [span.running_tension_n for span in spans], 0
        for i, pulley in enumerate(design.pulleys):
            assert abs(tensions_n[i + 1] - tensions_n[i]) == approx(0 if pulley.idler else design.axis.pull_n, abs=1e-9)
            stretch += arcs_mm[i] * (tensions_n[i] + tensions_n[i + 1]) / 2
        stretch += sum(span.length_mm * span.running_tension_n for span in spans)
        assert stretch / design.belt.length_mm == approx(design.rating.static_tension_n)
        assert min(tensions_n) > whirl_n
        # The frame takes what the carriage does.
        loads = (cmath.rect(p.running_shaft_load_n, math.radians(p.running_load_direction_deg)) for p in design.pulleys)
        assert abs(sum(loads)) == approx(design.axis.pull_n)


def test_the_open_width_carries_the_load_and_a_given_one_may_not():
    heavy = axis(mass_kg=60)
    check = found(beltcad.design(heavy), "capacity")
    assert check.status == "failed"
    assert beltcad.design(cured(heavy, {"belt.width_mm": None})).belt.width_mm >= check.cure["belt.width_mm"] > 16


def test_the_driver_is_the_pulley_on_the_motor():
    spec = cured(axis(mass_kg=0.2), {"pulley[2].motor": "NEMA 23"})
    assert [each.idler for each in beltcad.design(spec).pulleys] == [True, False]


def test_one_pulley_is_enough_for_a_counterweight():
    spec = axis() | {"pulley": [{"teeth": 20, "at_mm": [0, 0], "bore_mm": 8}]}
    spec["belt"]["ends"] = {"start_mm": [-RADIUS_MM, -300], "end_mm": [RADIUS_MM, -500]}
    design = drive_of(spec).design
    assert (design.failed, design.belt.length_mm, design.belt.cut_length_mm) == ([], approx(850), approx(910))


def test_clamps_off_their_tangents_warn_and_ends_that_meet_fail():
    assert "out of parallel" in found(beltcad.design(axis(y_mm=25)), "belt-path").message
    assert "ends of the belt meet" in found(beltcad.design(axis(210, 210)), "belt-path").message


def test_keys_of_an_endless_belt_are_named_as_unused():
    assert codes(beltcad.design(cured(axis(), {"belt.length_mm": 1001}))) == {"unused-key"}


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ({"carriage": {"speed_m_s": 1}}, "duty of an open belt"),
        (axis() | {"duty": {"power_kw": 1}}, r"in \[carriage\]"),
        (cured(axis(), {"pulley[1].idler": True, "pulley[2].idler": True}), "needs a driver"),
        (cured(axis(), {"pulley[2].at_mm": None}), "at_mm is missing"),
        (cured(axis(), {"belt.section": None}), "section is missing"),
        (
            cured(
                axis(section="flat"),
                {f"pulley[{n}].{k}": v for n in (1, 2) for k, v in (("teeth", None), ("diameter_mm", 40))},
            ),
            "for toothed belts",
        ),
    ],
)
def test_what_cannot_be_is_refused_in_its_own_terms(spec, words):
    with pytest.raises(beltcad.InputError, match=words):
        beltcad.design(spec)
