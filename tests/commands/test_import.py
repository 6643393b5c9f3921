"""A frame's drawing becomes a spec, which is designed and built on the frame's coordinates."""

import io
import math
import tomllib
from pathlib import Path

import ezdxf
import pytest
from frames import BEAM, POST, PULLEYS, WAYS, frame
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import beltcad
from beltcad.cli.main import main
from beltcad.geometry.drawn import BadDrawing, read_drawing


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def imported(document, how=None, **options):
    document.saveas("frame.dxf", **how or {})
    found = beltcad.import_dxf("frame.dxf", **options)
    return found, tomllib.loads(found.toml)


def test_a_distant_text_does_not_name_a_long_beam():
    document = frame()
    below = (BEAM[0][0], min(y_mm for _, y_mm in BEAM) - 90)
    document.modelspace().add_text("FAN UNIT F-200", height=10).set_placement(below)
    assert "FAN UNIT F-200" not in imported(document)[0].obstacles


def assert_is_the_frame(spec):
    assert [each["name"] for each in spec["pulley"]] == ["Motor", "Spannrolle ä", "fan"]
    for each in spec["pulley"]:
        assert (*each["at_mm"], each["diameter_mm"]) == approx(PULLEYS[each["name"]], abs=1e-3)
    beam, post = spec["obstacle"]
    assert (post["name"], *post["at_mm"], post["diameter_mm"]) == approx(("post", *POST), abs=1e-3)
    assert "name" not in beam and sorted((round(x, 2), round(y, 2)) for x, y in beam["outline_mm"]) == sorted(BEAM)


@pytest.mark.parametrize("way", WAYS)
def test_a_circle_is_found_however_it_is_drawn(way):
    found, spec = imported(frame(way))
    assert found.warnings == []
    assert_is_the_frame(spec)


@pytest.mark.parametrize(
    ("drawn", "how", "options", "warnings"),
    [
        ({"units": 1, "unit_mm": 25.4}, {}, {}, 0),
        ({"units": 6, "unit_mm": 1000}, {}, {}, 0),
        ({"units": 0}, {}, {}, 1),
        ({"units": 6}, {}, {}, 1),
        ({"units": 0, "unit_mm": 25.4}, {}, {}, 1),
        ({"units": 4, "unit_mm": 25.4}, {}, {"units": "in"}, 0),
        ({"version": "R12"}, {}, {}, 1),
        ({"version": "R2000"}, {}, {}, 0),
        ({}, {"fmt": "bin"}, {}, 0),
        ({"layer": "Scheiben"}, {}, {"pulleys": "scheiben"}, 0),
    ],
)
def test_units_versions_and_layers(drawn, how, options, warnings):
    found, spec = imported(frame(**drawn), how, **options)
    assert len(found.warnings) == warnings
    assert_is_the_frame(spec)


def test_an_outline_keeps_its_bulge_and_what_is_left_out_is_said():
    space = (document := frame()).modelspace()
    space.add_lwpolyline([(0, 0, 0), (0, 100, 1)], "xyb", close=True, dxfattribs={"layer": "OBSTACLES"})
    space.add_lwpolyline([(0, 300), (50, 300), (50, 350)], dxfattribs={"layer": "OBSTACLES"})
    space.add_arc((500, 0), 50, 0, 270, dxfattribs={"layer": "PULLEYS"})
    found, spec = imported(document)
    (half_disc,) = [each["outline_mm"] for each in spec["obstacle"] if [0, 100] in each.get("outline_mm", ())]
    assert [math.dist(corner, (0, 50)) for corner in half_disc] == approx([50] * len(half_disc), abs=1e-3)
    assert (min(half_disc)[0], max(half_disc)[0]) == approx((-50, 0), abs=0.01)
    assert len(found.warnings) == 2 and len(spec["pulley"]) == 3


def test_a_pulley_within_the_others_is_on_the_belts_back_and_any_name_will_do():
    document = ezdxf.new(units=4)
    for name, at, radius in (("belt", (0, 0), 60), ("a/b", (400, 0), 60), ("a/b", (200, 20), 30)):
        document.modelspace().add_circle(at, radius, dxfattribs={"layer": "PULLEYS"})
        document.modelspace().add_text(name).set_placement(at)
    _, spec = imported(document)
    sides = [(each["name"], each.get("side")) for each in spec["pulley"]]
    assert sides == [("belt pulley", None), ("a-b", None), ("a-b 2", "back")]
    assert not beltcad.design(spec | {"belt": {"section": "PJ"}}).failed


def test_a_file_with_nothing_on_the_layer_lists_its_layers(capsys):
    frame(layer="WHEELS").saveas("frame.dxf")
    assert main(["import", "frame.dxf", "-o", "spec.toml"]) == 2
    assert "Obstacles, STEEL, WHEELS" in capsys.readouterr().err and not Path("spec.toml").exists()


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r", b"  \n"])
def test_line_ends_do_not_matter(line_end):
    frame().saveas(path := Path("frame.dxf"))
    path.write_bytes(b"\xef\xbb\xbf" + line_end.join(path.read_bytes().splitlines()))
    assert_is_the_frame(tomllib.loads(beltcad.import_dxf(path).toml))


def test_a_spec_cannot_send_us_to_another_computer_for_its_frame():
    with pytest.raises(beltcad.InputError) as refusal:
        beltcad.design({"frame": {"file": "//localhost/cad/frame.dxf"}})
    assert refusal.value.findings[0].key == "frame.file"


def test_a_block_that_holds_itself_is_refused():
    block = (document := frame()).blocks.new("loop")
    for space in (block, document.modelspace()):
        space.add_blockref("loop", (0, 0))
    with pytest.raises(beltcad.InputError):
        imported(document)


def _sound_bytes():
    frame("blocks", version="R12").write(text := io.StringIO())
    return text.getvalue().encode()


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(0, 1), st.integers(0, 40), st.sampled_from([b"", b"nan", b"\n", b"\n0\n", b"1e999", b"\xff"]))
def test_a_damaged_file_is_read_or_refused(where, length, instead):
    at = round((0.7 + 0.3 * where) * len(data := _sound_bytes()))
    try:
        assert len(read_drawing(data[:at] + instead + data[at + length :]).figures) < 100
    except BadDrawing as reason:
        assert "DXF" in str(reason)


def test_the_frame_is_designed_built_and_drawn_behind_the_layout():
    Path("cad").mkdir()
    frame().saveas("cad/frame.dxf")
    assert main(["import", "cad/frame.dxf", "-o", "specs/drive.toml"]) == 0
    text = Path("specs/drive.toml").read_text("utf-8")
    assert 'file = "../cad/frame.dxf"' in text
    Path("specs/drive.toml").write_text(text + '[belt]\nsection = "SPZ"\ncount = 1\n', "utf-8")
    assert not beltcad.design("specs/drive.toml", out="fixed.toml").failed
    assert 'file = "cad/frame.dxf"' in Path("fixed.toml").read_text("utf-8")
    assert beltcad.build("fixed.toml", "out", formats="dxf").folder
    space = ezdxf.readfile("out/layout.dxf").modelspace()
    assert len(space.query('*[layer=="MACHINE_FRAME"]')) >= 8 and space.query('*[layer=="OBSTACLES"]')
    Path("cad/frame.dxf").unlink()
    with pytest.raises(beltcad.InputError) as refusal:
        beltcad.build("fixed.toml", "out", formats="dxf")
    assert refusal.value.findings[0].key == "frame.file"
