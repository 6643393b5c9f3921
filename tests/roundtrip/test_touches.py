"""Texts that touch something, found in the written sheets."""

from pathlib import Path

import pytest
from designs import part_of

import beltcad
from beltcad.catalogue.tables import load_catalogue
from beltcad.inputs.load import load_spec
from beltcad.inputs.types import Drawing
from beltcad.machine.flow import design_drive
from beltcad.outputs.drawing import view
from beltcad.outputs.drawing.blank_sheet import blank_sheet
from beltcad.outputs.drawing.dxf import sheet_bytes
from beltcad.outputs.drawing.marks import Box, Hatch, Label, Stroke, arrow, circle, line
from beltcad.outputs.drawing.pdf import pdf_bytes
from beltcad.outputs.drawing.pulley_sheet import pulley_sheet
from beltcad.verification.measure.dxf import Dxf
from beltcad.verification.measure.ink import dxf_ink, pdf_ink
from beltcad.verification.touches import touches

ROOT = Path(__file__).parents[2]
WORDS = Label("Ø40 (HE)", 100 + 100j)  # 2.5 high, and 12 to 14 long


@pytest.fixture(scope="module")
def blank():
    return pulley_sheet(part_of("SPZ", diameter_mm=80, bore_mm=19), Drawing())._replace(scale=1.0, marks=[])


@pytest.mark.parametrize("kind", ["pdf", "dxf"])
@pytest.mark.parametrize(
    ("mark", "count"),
    [
        (line(105 + 90j, 105 + 110j), 1),
        (line(90 + 102.4j, 120 + 102.4j, layer="THIN"), 1),
        (line(90 + 103.1j, 120 + 103.1j, layer="THIN"), 0),
        (line(99.5 + 90j, 99.5 + 110j), 0),
        (line(105 + 90j, 105 + 110j, layer="OBSTACLES"), 1),
        (line(105 + 90j, 105 + 110j, layer="MACHINE_FRAME"), 0),
        (Stroke(circle(105 + 60j, 41)), 1),
        (Stroke(circle(106 + 101j, 10)), 0),
        (arrow(105 + 102j, -1j), 1),
        (Label("across", 105 + 95j, direction=1j), 1),
        (Label("皮带", 108 + 101j), 1),
        (Label("ABOVE", 100 + 103j), 0),
        (Hatch((Box(80, 80, 130, 130).outline,)), 1),
        (Hatch((Box(80, 80, 130, 130).outline, Box(90, 90, 120, 120).outline)), 0),
    ],
)
def test_a_touch_is_found_and_a_near_miss_is_not(blank, tmp_path, kind, mark, count):
    sheet, path = blank._replace(marks=[WORDS, mark]), tmp_path / f"sheet.{kind}"
    path.write_bytes(pdf_bytes(sheet) if kind == "pdf" else sheet_bytes(sheet))
    (ink,) = pdf_ink(path) if kind == "pdf" else [dxf_ink(Dxf(path))]
    assert ink.texts[0].text == WORDS.text
    assert len(list(touches(ink))) == count


@pytest.mark.parametrize("kind", ["pdf", "dxf"])
def test_a_generator_that_sets_texts_on_the_part_is_caught_and_its_files_are_handed_over(monkeypatch, tmp_path, kind):
    def lettering(folder):
        build = beltcad.build(ROOT / "examples" / "qd-sheave.toml", folder, formats=kind)
        (check,) = (each for each in build.design.checks if each.code == "text-touches")
        assert (folder / check.subject).is_file()
        return check.status

    assert lettering(tmp_path / "sound") == "ok"
    monkeypatch.setattr(view.View, "_edge", lambda *_: 0.0)
    assert lettering(tmp_path / "faulty") == "warning"


@pytest.mark.parametrize("slide_mm", [([39.9, 0], [-62.5, 0]), ([50, 0], [-70, 0])])
def test_the_numbers_of_holes_keep_off_the_cross_in_a_slot(tmp_path, slide_mm):
    motor = {"diameter_mm": 100, "at_mm": slide_mm[0], "slide_to_mm": slide_mm[1]}
    spec = {
        "duty": {"power_kw": 3, "speed_rpm": 1450, "service_factor": 1.2},
        "pulley": [motor, {"diameter_mm": 290, "at_mm": [500, 120]}],
        "shaft": [{"bearing": "UCP"}],
        "plate": {},
        "guard": {},
    }
    drive = design_drive(load_catalogue(), load_spec(spec))
    plate, guard = (each for each in drive.added if each.item.kind in ("plate", "guard"))
    for made in (plate, guard):
        path = tmp_path / "sheet.pdf"
        path.write_bytes(pdf_bytes(blank_sheet(made.piece, made.item, Drawing(), "")))
        assert [words for ink in pdf_ink(path) for words in touches(ink)] == []
