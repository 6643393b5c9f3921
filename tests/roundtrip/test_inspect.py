"""Pulleys are named from their shape, wherever they stand and however they were modelled."""

import cmath
import json
import math
import random
import tomllib

import cadquery as cq
import pytest
from designs import section_of
from faults import as_splines, export
from random_specs import SECTIONS
from sampling import sampled

import beltcad
from beltcad.belts.registry import find_row
from beltcad.catalogue.tables import load_catalogue
from beltcad.cli.listings import inspection_lines
from beltcad.cli.main import main
from beltcad.core.quantity import Units
from beltcad.recognition.inspection import judge, measure_file


def tumbled(solid, seed):
    generator = random.Random(seed)
    axis, shift = ([generator.uniform(-reach, reach) for _ in range(3)] for reach in (1, 300))
    return solid.rotate((0, 0, 0), axis, generator.uniform(0, 360)).translate(shift)


@pytest.fixture
def inspected(tmp_path):
    def run(*solids, unit="MM", section=None):
        export([tumbled(solid, 1) for solid in solids], tmp_path / "SPZ-100-GT2-20T.step", unit)
        row = section and find_row(load_catalogue(), section)
        return judge(load_catalogue(), measure_file(tmp_path / "SPZ-100-GT2-20T.step"), row)

    return run


# A hexagonal belt's pulley is a classical one, and is named so.
OWN_GROOVES = [name for name in SECTIONS if section_of(name).listed_name == name and not section_of(name).double_sided]


@pytest.mark.parametrize("name", sampled(OWN_GROOVES, 5))
def test_each_section_is_named_first_or_tied(tmp_path, name):
    section = section_of(name)
    size = (
        {"teeth": section.row.min_teeth + 7} if section.tooth_pitch_mm else {"diameter_mm": section.min_diameter_mm + 5}
    )
    build = beltcad.pulley(name, **size)
    export([tumbled(build.solid, name)], tmp_path / "part.step", "INCH")
    found = judge(load_catalogue(), measure_file(tmp_path / "part.step"))
    own = next(candidate for candidate in found.candidates if candidate.section == name)
    assert own.conforms and own.score == found.candidates[0].score == pytest.approx(0, abs=1e-3)
    assert found.outside_diameter_mm == pytest.approx(build.design.pulleys[0].outside_diameter_mm, abs=1e-4)


def test_sizes_of_a_spoked_pulley_on_its_shaft(inspected):
    solid = beltcad.pulley("SPB", diameter_mm=355, grooves=4, bore_mm=48).solid
    found = inspected(solid, cq.Solid.makeCylinder(24, 3000, (0, 0, -1500)), unit="M")
    sizes = [found.outside_diameter_mm, found.root_diameter_mm, found.groove_angle_deg, found.groove_pitch_mm]
    sizes += [found.face_width_mm, found.bore_mm, found.keyway_width_mm, found.over_keyway_mm]
    assert sizes == pytest.approx([362, 327, 38, 19, 82, 48, 14, 51.8], abs=1e-4)
    assert found.grooves == 4 and found.verdict.startswith("Conforms to B or SPB or XPB or BX")


@pytest.mark.parametrize(("name", "other"), sampled([("HTD-3M", "GT2-3M"), ("GT2-3M", "HTD-3M")], 2))
def test_equal_diameters_are_told_apart_by_shape_even_as_splines(inspected, name, other):
    solid = beltcad.pulley(name, teeth=20, bore_mm=5, bore_flat_mm=4.5, set_screws=2).solid
    found = inspected(as_splines(solid))
    best, *others = (candidate.section for candidate in found.candidates)
    assert best == name and other in others
    assert (found.teeth, found.flanges) == (20, 2)
    assert [found.bore_mm, found.bore_flat_mm] == pytest.approx([5, 4.5], abs=1e-3)


def scripted(teeth, outside_mm):
    """As a script makes one: flat tips, and no bore whose circle would give the axis away."""
    steps = ((-0.15, 0), (0.15, 0), (0.3, 1.25), (0.7, 1.25))
    points = [
        cmath.rect(outside_mm / 2 - down, (n + at) * math.tau / teeth) for n in range(teeth) for at, down in steps
    ]
    return cq.Workplane().polyline([(p.real, p.imag) for p in points]).close().extrude(12).val()


def test_flat_tips_and_no_bore(inspected):
    found = inspected(scripted(18, 27.65))
    assert (found.teeth, found.bore_mm, found.candidates[0].section) == (18, None, "T5")
    assert "0.16 mm undersize" in found.verdict  # 18 * 5 / π - 0.84 = 27.81


def test_teeth_over_part_of_the_length(inspected):
    teeth = beltcad.pulley("XL", teeth=20, flanges=0, bore_mm=6).solid
    found = inspected(teeth.fuse(cq.Solid.makeCylinder(9, 60, (0, 0, 4)).cut(cq.Solid.makeCylinder(3, 99))).clean())
    assert (found.teeth, found.candidates[0].section, found.face_width_mm) == (20, "XL", pytest.approx(10.4))


def test_proper_answers_for_what_is_no_standard_pulley(inspected):
    odd = inspected(scripted(18, 140))
    assert odd.verdict.startswith("Matches no standard section. The nearest is XH")  # 18 * 22.225 / π - 2.79 = 124.5
    assert (odd.candidates, odd.nearest.section, odd.conforms) == ([], "XH", False)
    assert inspected(cq.Solid.makeBox(10, 20, 30)).verdict == "No teeth or grooves found."
    idler = inspected(beltcad.pulley("GT2", flat=True, diameter_mm=12, flanges=2, bore_mm=5).solid)
    assert (idler.teeth, idler.grooves, idler.flanges, idler.outside_diameter_mm) == (None, None, 2, pytest.approx(12))


def bare(name, teeth, **keys):
    """Centred on the origin, 8 mm long."""
    return beltcad.pulley(name, teeth=teeth, flanges=0, width_mm=6, face_width_mm=8, **keys).solid


def turned(*corners):
    """From (radius, height) corners of the outside, with a bore of 4 mm."""
    points = [(2, corners[0][1]), *corners, (2, corners[-1][1])]
    return cq.Workplane("XZ").polyline(points).close().revolve(360, (0, 0), (0, 1)).val()


def disc(diameter_mm, low_mm, high_mm):
    return cq.Solid.makeCylinder(diameter_mm / 2, high_mm - low_mm, (0, 0, low_mm))


def slotted(width_mm, depth_mm):
    """Round-bottomed slots in the blank of a 30-tooth GT2 pulley."""
    radius = (30 * 2 / math.pi - 0.508) / 2
    slot = cq.Workplane().center(radius - depth_mm + 2, 0).slot2D(4, width_mm).extrude(8).val()
    return disc(2 * radius, 0, 8).cut(*(slot.rotate((0, 0, 0), (0, 0, 1), 12 * n) for n in range(30)))


@pytest.mark.parametrize(
    ("width_mm", "depth_mm", "seats", "words"),
    [
        (1.3, 1.0, True, "Conforms to GT2-2M. The belt seats with"),
        (0.9, 1.0, False, "too narrow. The belt does not seat"),
        (1.3, 0.6, False, "grooves 0.15 mm too shallow"),  # the tooth is 0.75 high
        (1.7, 1.1, True, "too much backlash"),
    ],
)
def test_the_belts_seat_decides_on_a_groove_of_another_form(inspected, width_mm, depth_mm, seats, words):
    found = inspected(slotted(width_mm, depth_mm), section="GT2")
    assert words in found.verdict
    assert (found.belt_seats, found.conforms) == (seats, words.startswith("Conforms"))


def test_a_wider_groove_adds_its_width_to_the_backlash(inspected):
    narrow, wide = (inspected(slotted(width_mm, 1.2), section="GT2").backlash_mm for width_mm in (1.3, 1.4))
    assert wide - narrow == pytest.approx(0.1 * 9.55 / 9.05, abs=0.005)  # from the flank out to the pitch circle


def test_a_standards_own_tolerance_holds_even_where_the_belt_seats(inspected):
    found = inspected(bare("XL", 20, groove_clearance_mm=0.1))
    assert (found.nearest.section, found.belt_seats, found.conforms) == ("XL", True, False)
    assert "groove width half way down off by" in found.verdict


@pytest.mark.parametrize("clearance_mm", [0, 0.07, 0.15])
def test_a_gt_pulley_is_named_whatever_its_clearance(inspected, clearance_mm):
    found = inspected(bare("GT2-3M", 22, groove_clearance_mm=clearance_mm).scale(0.999))
    assert (found.nearest.section, found.conforms) == ("GT2-3M", True)


def test_a_close_section_is_named_with_what_tells_them_apart(inspected):
    found = inspected(bare("GT2-3M", 18, groove_clearance_mm=0.08).scale(0.999))
    assert set(found.close_to) == {"HTD-3M", "RPP3"}
    assert "What tells GT2-3M from HTD-3M" in found.verdict and "groove width" in found.verdict
    assert inspected(bare("T10", 18).scale(1.0005)).close_to == []


def test_a_belt_that_seats_does_not_rename_an_undersize_pulley(inspected):
    found = inspected(bare("HTD-3M", 20).scale(0.999))
    assert [(each.section, each.conforms) for each in found.candidates[:2]] == [("HTD-3M", False), ("GT2-3M", True)]


@pytest.mark.parametrize(
    ("corners", "sizes"),
    [
        ([(12, 0), (12, 1.5), (8, 1.5), (8, 11.5)], [16, 10, 1]),
        ([(12, 0), (12, 1.5), (8, 1.5), (8, 11.5), (5, 11.5), (5, 25)], [16, 10, 1]),
        ([(20, 0), (20, 12), (12, 12), (12, 27)], [40, 12, 0]),  # a hub is no face
    ],
)
def test_the_face_of_a_roller_with_one_flange(inspected, corners, sizes):
    found = inspected(turned(*corners))
    assert [found.outside_diameter_mm, found.face_width_mm, found.flanges] == pytest.approx(sizes)


@pytest.mark.parametrize("fused", [True, False])
def test_each_rim_of_a_compound_pulley(inspected, fused):
    large, small = bare("T5", 20), bare("GT2", 24).translate((0, 0, 9))
    found = inspected(*([large.fuse(disc(36, 4, 5), small)] if fused else [large, small]))
    rims = [(rim.teeth, rim.nearest.section, rim.conforms) for rim in (found, *found.other_rims)]
    assert rims == [(20, "T5", True), (24, "GT2-2M", True)]
    assert "Rim 2, 9 mm from the first:" in inspection_lines(found, Units("mm"))


def test_equal_rims_are_two_and_a_hexagon_is_none(inspected):
    rim, hexagon = bare("GT2", 24), cq.Workplane().workplane(offset=13).polygon(6, 10).extrude(6).val()
    found = inspected(rim.fuse(disc(20, 4, 5), rim.translate((0, 0, 9)), hexagon))
    assert [each.face_width_mm for each in (found, *found.other_rims)] == pytest.approx([8, 8])


def test_each_step_of_a_v_pulley(inspected):
    large, small = (beltcad.pulley("SPZ", diameter_mm=size, grooves=1).solid for size in (80, 63))
    found = inspected(large.fuse(small.translate((0, 0, 16))).clean())
    rims = [(rim.outside_diameter_mm, rim.face_width_mm, rim.conforms) for rim in (found, *found.other_rims)]
    assert rims == [(pytest.approx(84), pytest.approx(16), True), (pytest.approx(67), pytest.approx(16), True)]


def test_conformity_to_a_named_section(tmp_path):
    solid = beltcad.pulley("B", diameter_mm=200, grooves=2, groove_standard="gost").solid
    export([tumbled(solid, 1)], tmp_path / "part.step")
    catalogue, measured = load_catalogue(), measure_file(tmp_path / "part.step")
    found = [judge(catalogue, measured, find_row(catalogue, name)) for name in ("B", "SPB", "T5")]
    assert found[0].candidates[0].groove_standard == "gost"
    assert [each.status for each in found] == ["ok", "failed", "failed"]


def test_the_command_writes_a_spec_that_builds_a_correct_replacement(tmp_path, capsys):
    export([beltcad.pulley("T5", teeth=24, bore_mm=10).solid.scale(0.995)], tmp_path / "worn.step")
    assert main(["inspect", str(tmp_path / "worn.step"), "--as", "T5", "-o", str(tmp_path / "found"), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["files"] == ["overlay.dxf", "overlay.pdf", "replacement.toml"]
    assert (
        main(["build", str(tmp_path / "found" / "replacement.toml"), "-o", str(tmp_path / "new"), "--formats", "step"])
        == 0
    )
    assert main(["inspect", str(tmp_path / "new" / "replacement.step"), "--as", "T5"]) == 0


STEP_WITHOUT_SOLID = (
    b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#1=CARTESIAN_POINT('',(0.,0.,0.));\nENDSEC;\nEND-ISO-10303-21;\n"
)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"solid mesh", "not a STEP file"),
        (STEP_WITHOUT_SOLID[:40], "cut short"),
        (STEP_WITHOUT_SOLID, "damaged"),
    ],
)
def test_a_bad_file_gets_exit_2_and_a_plain_message(tmp_path, capsys, data, words):
    (tmp_path / "bad.step").write_bytes(data)
    assert main(["inspect", str(tmp_path / "bad.step")]) == 2
    assert words in capsys.readouterr().err


def test_the_limits_of_time_and_size(tmp_path):
    export([cq.Solid.makeCylinder(5, 5)], path := tmp_path / "part.step")
    with pytest.raises(beltcad.InputError, match=r"longer than the limit of 0\.01 s"):
        beltcad.inspect(path, time_limit_s=0.01)
    with path.open("ab") as file:
        file.truncate(100_000_001)
    with pytest.raises(beltcad.InputError, match="limit of 100 MB"):
        beltcad.inspect(path)


def prism(points):
    return cq.Workplane().polyline([(p.real, p.imag) for p in points]).close().extrude(20, both=True).val()


def slab(width_mm, from_mm, to_mm, turn_deg=0):
    return cq.Solid.makeBox(to_mm - from_mm, width_mm, 40, (from_mm, -width_mm / 2, -20)).rotate(*Z_AXIS, turn_deg)


def polygon(count, *radii_mm):
    corners = count * len(radii_mm)
    return prism([cmath.rect(radii_mm[n % len(radii_mm)], n * math.tau / corners) for n in range(corners)])


def shaft(diameter_mm):
    return disc(diameter_mm, -20, 20)


def bored(hole):
    """An SPZ pulley of 80 mm: ISO 4183 gives its groove 34°, 8.5 wide and 2 under the outside, and 11 deep."""
    top, floor = (4.25 + rise_mm * math.tan(math.radians(17)) for rise_mm in (2, -9))
    return turned((42, -8), (42, -top), (31, -floor), (31, floor), (42, top), (42, 8)).cut(hole).clean()


Z_AXIS = (0, 0, 0), (0, 0, 1)
FOREIGN_BORES = {
    "four lobes": (lambda: shaft(18.1).cut(*(slab(20, 8.05, 12, 90 * n) for n in range(4))), 16.1, 18.1),
    "straight spline": (lambda: shaft(16).fuse(*(slab(4, 0, 10, 60 * n) for n in range(6))), 16, 2 * math.hypot(10, 2)),
    "serration": (lambda: polygon(18, 8, 9), 16, 18),
    "square": (lambda: polygon(4, 10), 10 * math.sqrt(2), 20),
    "double D": (lambda: shaft(16).cut(slab(20, 6, 9), slab(20, 6, 9, 180)), 12, 16),
    "two flats": (lambda: shaft(16).cut(slab(20, 7.5, 9), slab(20, 7.5, 9, 90)), 15, 16),
    "two keyways": (lambda: shaft(20).fuse(slab(6, 0, 12), slab(6, 0, 12, 120)), 20, 2 * math.hypot(12, 3)),
    "a key of its own": (lambda: shaft(20).cut(slab(6, 7, 12)), 14, 20),
    "a pin's notch": (lambda: shaft(20).fuse(shaft(4).translate((10, 0, 0))), 20, 24),
}


def replaced(tmp_path, hole):
    """What `inspect -o` finds, and the pulley and drawing of the spec that it writes."""
    export([tumbled(bored(hole), 2)], tmp_path / "part.step")
    found = judge(load_catalogue(), measure_file(tmp_path / "part.step"), out=tmp_path)
    spec = tomllib.loads((tmp_path / "replacement.toml").read_text("utf-8"))
    return found, spec["pulley"][0], spec.get("drawing", {})


@pytest.mark.parametrize("name", FOREIGN_BORES)
def test_a_bore_that_is_not_ours_is_said_to_be_so_and_left_as_a_pilot(tmp_path, name):
    hole, least_mm, greatest_mm = FOREIGN_BORES[name]
    found, pulley, drawing = replaced(tmp_path, hole())
    assert (found.conforms, found.status, found.bore_shape) == (True, "warning", "other")
    assert found.bore_range_mm == pytest.approx((least_mm, greatest_mm), abs=1e-3)
    assert (found.bore_mm, found.bore_flat_mm, found.keyway_width_mm) == (None, None, None)
    assert least_mm - 0.1 < pulley["bore_mm"] <= least_mm and not pulley["keyway"] and "bore_flat_mm" not in pulley
    for words in ("\n".join(inspection_lines(found, Units("mm"))), drawing["notes"][0]):
        assert f"{least_mm:.2f}" in words and f"{greatest_mm:.2f}" in words


@pytest.mark.parametrize(
    ("hole", "shape", "keys", "differs"),
    [
        (lambda: shaft(20), "round", {"bore_mm": 20, "keyway": False}, False),
        (lambda: shaft(8).cut(slab(9, 3.5, 5)), "flat", {"bore_mm": 8, "bore_flat_mm": 7.5}, False),
        (lambda: polygon(6, 12.7 / math.sqrt(3)), "hexagon", {"bore_hex_mm": 12.7}, False),
        # DIN 6885 gives a shaft of 20 a key of 6, and 2.8 of depth in the hub.
        (lambda: shaft(20).fuse(slab(6, 0, 12.8)), "keyed", {"bore_mm": 20, "keyway": True}, False),
        (lambda: shaft(20).fuse(slab(5, 0, 19)), "keyed", {"bore_mm": 20, "keyway": True}, True),
        (lambda: cq.Solid.makeCone(8, 12, 40, (0, 0, -20)), "taper", {}, True),
    ],
)
def test_a_replacement_has_the_measured_bore_or_says_that_it_has_not(tmp_path, hole, shape, keys, differs):
    found, pulley, drawing = replaced(tmp_path, hole())
    assert found.bore_shape == shape and keys.items() <= pulley.items()
    assert (found.status, "notes" in drawing) == ("warning" if differs else "ok", differs)
