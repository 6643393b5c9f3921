"""The plate and the guard as they are designed, without the CAD kernel."""

import cmath
import math
import tomllib

import ezdxf
import pytest
import shapely
from designs import drive_of, duty, two_pulleys
from drives import cured
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from sheet_metal import STEPPER, enclosed, failures, write

import beltcad
from beltcad.catalogue.tables import load_catalogue
from beltcad.cli.main import main
from beltcad.geometry.curves import Arc, dot
from beltcad.geometry.movement import Movement, points_of
from beltcad.inputs.load import load_spec
from beltcad.inputs.toml import spec_as_toml
from beltcad.machine.around.hood import polygon_round
from beltcad.machine.around.mounts import Reach
from beltcad.parts.blank import bend_allowance_mm
from beltcad.parts.openings import safe_distance_mm

POINTS = st.builds(complex, st.integers(-900, 900), st.integers(-900, 900))


def on_motor(**motor):
    spec = two_pulleys("SPZ", 100, 200, duty(2.2, 1450), length_mm=1600)
    return spec | {"pulley": [{"diameter_mm": 100, "motor": "IEC 100L", **motor}, {"diameter_mm": 200, "bore_mm": 30}]}


def stacked(upper_x_mm):
    pulleys = [
        {"diameter_mm": 112, "at_mm": [60, 0], "slide_to_mm": [-120, 0]},
        {"diameter_mm": 160, "at_mm": [700, 0], "shaft": "lower"},
        {"diameter_mm": 112, "at_mm": [upper_x_mm, 500], "shaft": "upper", "power_kw": 1},
    ]
    shafts = [{"name": name, "bearing": "UCP"} for name in ("lower", "upper")]
    return {"duty": duty(2.2, 1450), "belt": {"section": "SPA"}, "pulley": pulleys, "shaft": shafts, "plate": {}}


@pytest.mark.parametrize(("x_mm", "is_carried"), [(700, False), (600, False), (450, True)])
def test_no_riser_stands_where_a_lower_shaft_or_its_bearings_do(x_mm, is_carried):
    design = beltcad.design(stacked(x_mm))
    assert ("plate-base" in codes(design.warnings)) != is_carried
    assert any(each.kind == "riser" and "driven-3" in each.name for each in design.parts) == is_carried


def blank(design, kind):
    return next(each for piece in design.pieces for each in piece.blanks if each.kind == kind)


def codes(checks):
    return [each.code for each in checks]


@pytest.mark.parametrize(
    ("shape", "opening_mm", "distance_mm"),
    [("slot", 4, 2), ("slot", 4.1, 10), ("round", 8, 5), ("square", 10, 25), ("slot", 21, 850), ("square", 40, 200)],
)
def test_safe_distances_are_those_of_iso_13857(shape, opening_mm, distance_mm):
    assert safe_distance_mm(load_catalogue(), shape, opening_mm) == distance_mm


def test_the_bend_allowance_is_that_of_din_6935():
    """Its compensation for 90° with r = s = 2 is π/2·(r + 0.65·s/2) − 2·(r + s) = −3.84."""
    assert bend_allowance_mm(2, 2) - 2 * (2 + 2) == approx(-3.84, abs=0.005)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.builds(Reach, POINTS, st.integers(5, 300)), min_size=1, max_size=6), st.integers(0, 359))
def test_the_hood_is_convex_holds_every_circle_and_has_no_short_wall(reaches, turn_deg):
    corners = polygon_round(reaches, cmath.rect(1, math.radians(turn_deg)), 20)
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        inward = 1j * (end - start) / abs(end - start)
        assert abs(end - start) > 20 - 1e-6
        assert min(dot(each - start, inward) for each in corners) > -1e-6
        assert min(dot(centre - start, inward) - radius for centre, radius in reaches) > -1e-6


@settings(max_examples=30, derandomize=True, deadline=None)
@given(POINTS, st.integers(40, 300), st.integers(-170, 170).filter(bool), st.floats(0, 1))
def test_a_swung_hole_sweeps_its_track_widened(pivot, arm_mm, swing_deg, drawn):
    track = Arc(pivot + arm_mm, pivot + cmath.rect(arm_mm, math.radians(swing_deg)), pivot, math.radians(swing_deg))
    edge = points_of(Movement.along(track, track.at(drawn)).swept(track.at(drawn), 12))
    assert [track.distance(each) for each in edge] == approx([6] * len(edge))
    area_mm2 = shapely.Polygon([(each.real, each.imag) for each in edge]).area
    assert area_mm2 == approx(12 * track.length + math.pi * 36, rel=0.01)


def test_a_drive_that_asks_for_neither_has_neither():
    drive = drive_of(on_motor())
    assert (drive.added, drive.design.passages, drive.design.guard) == ((), [], None)


def test_the_motor_is_checked_where_it_stands_behind_the_plate():
    spec = on_motor()
    spec["pulley"][1] |= {"hub_length_mm": 60, "hub_side": "-z"}  # it holds the plate further off than the motor's own
    bare, drive = beltcad.design(spec), drive_of(spec | {"plate": {"thickness_mm": 6}})
    motor, plate = next(each for each in drive.added if each.item.kind == "motor"), blank(drive.design, "plate")
    assert plate.z_mm <= drive.design.pulleys[1].hub_ends_mm[0] - 10
    assert drive.design.pulleys[0].overhang_mm == approx(-motor.placement.z_mm) == approx(-plate.z_mm + 6 + 3)
    assert drive.design.pulleys[0].allowed_shaft_load_n < bare.pulleys[0].allowed_shaft_load_n


def test_the_feet_get_slots_of_the_travel_where_the_standard_has_their_holes():
    """IEC 100L has them 160 across and 140 along, from 63 behind the shoulder, and 100 below the axis."""
    drive = drive_of(on_motor() | {"plate": {}})
    design, (fold,) = drive.design, next(each.piece for each in drive.added if each.piece).blanks[0].folds()
    (low_mm, high_mm), shoulder_mm = design.installation.centre_range_mm, -design.pulleys[0].overhang_mm
    slots = [each for each in fold.leg.cutouts if each.moves_with]
    found = sorted((round(x, 6), round(z, 6)) for x, _, z in (fold.folded(each.at) for each in slots))
    assert found == [(x, shoulder_mm - z) for x in (-80, 80) for z in (203, 63)]
    for slot in slots:
        ends = [design.centre_distance_mm - each for each in (high_mm, low_mm)]
        assert [each - slot.at for each in slot.track] == approx(ends)
    risers = next(each for each in drive.added if each.item.kind == "riser")
    heights_mm = [edge.start.imag for edge in risers.envelope[0].outline]
    assert (min(heights_mm), max(heights_mm)) == approx((fold.folded(slots[0].at)[1], -100))


def test_the_base_turns_with_the_slide_of_its_motor():
    spec = on_motor(at_mm=[0, 0], slide_to_mm=[-160, -120]) | {"plate": {}}
    spec["pulley"][1]["at_mm"] = [400, 200]
    drive = drive_of(spec)
    (flap,) = next(each.piece for each in drive.added if each.piece).blanks[0].flaps
    assert drive.design.status == "ok" and flap.edge.tangent(0) == approx(0.8 + 0.6j)


def test_a_motor_stays_where_the_other_pulley_slides():
    spec = on_motor(at_mm=[0, 0]) | {"plate": {}}
    spec["pulley"][1] |= {"at_mm": [480, 0], "slide_to_mm": [660, 0]}
    tracks = [[x for x, _ in each.track_mm] for each in beltcad.design(spec).passages]
    assert tracks == [[0], approx([480, 660])]


def test_a_motor_with_feet_that_swings_gets_no_base():
    spec = on_motor(at_mm=[0, 0], pivot_mm=[0, -300], swing_deg=[-15, 15]) | {"plate": {}}
    spec["pulley"][1]["at_mm"] = [560, 0]
    design = beltcad.design(spec)
    assert codes(design.warnings) == ["plate-base"] and blank(design, "plate").bends == 0


def test_large_vents_move_the_front_out():
    design = beltcad.design(on_motor() | {"guard": {"opening_mm": 12, "opening": "slot"}})
    hood = blank(design, "hood")
    assert design.status == "ok"
    assert 100 <= hood.z_mm - hood.thickness_mm - (60 - design.pulleys[0].overhang_mm) < 101  # from the shaft's end


@pytest.mark.parametrize(
    ("keys", "code", "cure"),
    [
        ({"guard": {"opening_mm": 12, "clearance_mm": 20}}, "guard-opening", {"guard.opening_mm": 10}),
        ({"guard": {"thickness_mm": 3, "clearance_mm": 5}}, "guard-opening", {"guard.clearance_mm": 10}),
        (on_motor(shoulder_mm=-20) | {"plate": {}}, "plate-room", None),
    ],
)
def test_what_cannot_be_fails_with_a_cure_that_works(keys, code, cure):
    spec = on_motor() | keys
    (check,) = beltcad.design(spec).failed
    assert check.code == code and check.cure == (cure or check.cure)
    assert not beltcad.design(cured(spec, check.cure)).failed


def test_an_idler_that_slides_past_a_motors_screw_fails():
    spec = enclosed("robot-joint", "plate")
    spec["pulley"][0] = {"teeth": 20, "at_mm": [0, 0], "motor": "NEMA 17"}
    assert not beltcad.design(spec).failed
    spec["pulley"][1] |= {"at_mm": [19, -24], "slide_to_mm": [19, 1]}
    assert ("plate-holes", "pulley[2].slide_to_mm") in [(c.code, c.key) for c in beltcad.design(spec).failed]


def test_an_obstacle_in_the_guard_and_a_carriage_are_warned_of():
    post = {"at_mm": [250, 130], "diameter_mm": 60, "z_range_mm": [0, 20], "clearance_mm": 1}
    spec = on_motor() | {"guard": {"clearance_mm": 30}}
    assert codes(beltcad.design(spec | {"obstacle": [post]}).warnings) == ["plate-obstacle"]
    assert not beltcad.design(spec | {"obstacle": [post | {"z_range_mm": [200, 220]}]}).warnings
    assert codes(beltcad.design(enclosed("printer-axis", "guard")).warnings) == ["guard-carriage"]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"plate": {"material": "cheese"}}, "plate.material"),
        ({"pulley": [{"name": "Plate", "teeth": 20}, {"teeth": 80}]}, "pulley[1].name"),
    ],
)
def test_bad_input_names_its_key(change, key):
    with pytest.raises(beltcad.InputError) as refusal:
        beltcad.design(STEPPER | {"plate": {}} | change)
    assert refusal.value.findings[0].key == key


@pytest.mark.parametrize(
    ("name", "guard"),
    [
        ("serpentine", {"opening": "slot"}),
        ("two-stage", {"opening": "square", "opening_mm": 20}),
        ("drill-press", {"opening_mm": 30}),
    ],
)
def test_the_flat_patterns_of_other_machines_pass(name, guard, tmp_path):
    drive = drive_of(enclosed(name) | {"guard": guard})
    write(drive, tmp_path, ["dxf"])
    assert drive.design.status == "ok" and not failures(drive.design, tmp_path)


def test_a_trains_later_shafts_carry_the_travel_of_the_earlier(tmp_path):
    stages = [
        {"pulley": [{"diameter_mm": 80}, {"diameter_mm": 200}], "belt": {"section": "SPZ", "length_mm": 1000}}
    ] * 3
    drive = drive_of({"duty": duty(0.1, 1450), "stage": stages, "guard": {}})
    design = drive.design
    own_mm = [high - low for low, high in (each.installation.centre_range_mm for each in design.stages)]
    slots_mm = [math.dist(each.track_mm[0], each.track_mm[-1]) for each in design.passages]
    assert slots_mm == approx([own_mm[0], 0, own_mm[1], own_mm[1] + own_mm[2]])
    assert len({each.z_mm for each in design.pieces[0].blanks if each.covers}) == 2  # one slides over another
    write(drive, tmp_path, ["dxf"])
    assert not design.failed and not failures(design, tmp_path)


def test_a_shaft_with_a_bearing_in_front_passes_through_the_guard(tmp_path):
    spec = on_motor() | {"guard": {}, "shaft": [{"name": "driven", "bearings_mm": [-90, 110]}]}
    drive = drive_of(spec)
    write(drive, tmp_path, ["dxf"])
    assert not drive.design.failed and not failures(drive.design, tmp_path)
    assert [each.diameter_mm for each in blank(drive.design, "hood").cutouts if each.name == "shaft of driven"] == [34]
    spec["shaft"][0] |= {"bearings_mm": [-200, -42], "bearing": "UCP"}
    assert "plate-room" in codes(beltcad.design(spec).failed)


def test_an_empty_table_is_kept_in_a_spec_that_is_written():
    written = tomllib.loads(spec_as_toml(load_spec(STEPPER | {"plate": {}, "guard": {}})))
    assert (written["plate"], written["guard"]) == ({}, {})


def test_the_plate_lies_on_the_coordinates_of_an_imported_frame(tmp_path):
    frame, places = ezdxf.new(units=4), [(5012.345, -2400.5), (5412.75, -2100.125)]
    for at, radius_mm in zip(places, (50, 100), strict=True):
        frame.modelspace().add_circle(at, radius_mm, dxfattribs={"layer": "PULLEYS"})
    frame.saveas(tmp_path / "frame.dxf")
    assert main(["import", str(tmp_path / "frame.dxf"), "-o", str(tmp_path / "frame.toml")]) == 0
    pulleys = tomllib.loads((tmp_path / "frame.toml").read_text("utf-8"))["pulley"]
    drive = drive_of({"belt": {"section": "SPZ"}, "pulley": [each | {"bore_mm": 20} for each in pulleys], "plate": {}})
    write(drive, tmp_path, ["dxf"])
    holes = ezdxf.readfile(tmp_path / "plate.dxf").modelspace().query('CIRCLE[layer=="CUT"]')
    found = sorted((each.dxf.center.x, each.dxf.center.y) for each in holes if each.dxf.radius == approx(12))
    assert found == [approx(each, abs=0.001) for each in places]
