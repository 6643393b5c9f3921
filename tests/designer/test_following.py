"""What must follow an edit, elsewhere in the spec or on the page."""

import tomllib

import pytest
from designer_inputs import PAIR, after, frame
from designer_page import EXAMPLES, FIRST
from playwright.sync_api import expect

import beltcad
from beltcad.core.errors import InputError
from beltcad.machine.editing.actions import Add, Arrange, Cure, Type
from beltcad.web.state import state_of

ON_A_SHAFT = after(FIRST, Add(table="shaft", index=1)).text
CASES = "[[case]]\npower_kw = 3\n[[case]]\ntorque_nm = 10\n"


def test_a_duty_whose_power_no_case_takes_is_named():
    (warning,) = beltcad.design(tomllib.loads(FIRST + CASES)).warnings
    assert (warning.code, warning.cure) == ("unused-key", {"duty.power_kw": None})
    assert not beltcad.design(tomllib.loads(FIRST + CASES + "[[case]]\nspeed_rpm = 1400\n")).warnings


def test_a_trains_cases_have_its_motors_power_and_its_least_margin():
    opened = after('kind = "train"\n' + FIRST.replace("720", "120") + CASES + "[[stage]]\n[[stage]]\n")
    margins = [stage.cases[0].margin for stage in opened.drive.design.stages]
    _, _, power, rpm, margin = state_of(opened)["machine"]["cases"][1]
    assert (power, rpm) == ("3", "1450") and float(margin) == pytest.approx(min(margins), abs=0.01)
    assert max(margins) - min(margins) > 0.02


def test_the_motor_stays_with_the_pulley_that_drives():
    before = after(ON_A_SHAFT, Type(path="pulley[1].motor", text="132"), Type(path="pulley[2].name", text="fan"))
    swapped = after(before.text, Arrange(how="drive", index=1)).drive.design
    first, second = swapped.pulleys
    assert (first.name, first.bore_mm) == ("fan", 38)  # the shaft of IEC 132
    assert second.name in swapped.shafts[0].pulleys


def test_a_bare_56_is_no_frame_as_both_iec_and_nema_have_one():
    assert after(FIRST, Type(path="pulley[1].motor", text="56")).refusals[0].key == "pulley[1].motor"


def test_an_end_that_is_short_changes_no_size_and_is_lengthened_alone():
    (sound,) = after(ON_A_SHAFT).drive.design.shafts
    short = after(ON_A_SHAFT, Type(path="shaft[1].ends_mm", text="-400, 10"))
    assert short.drive.design.shafts[0].diameter_mm == sound.diameter_mm
    cured = after(short.text, Cure(edits=short.drive.design.failed[0].cure)).drive.design
    assert cured.status == "ok" and cured.shafts[0].ends_mm == (-400, sound.ends_mm[1])


@pytest.mark.parametrize(
    ("text", "path"),
    [
        (ON_A_SHAFT, "shaft[1].name"),
        (FIRST + '[[pulley]]\n[[pulley]]\nname = "fan"\n[[shaft]]\nname = "fan"\n', "pulley[2].name"),
        (FIRST + '[[pulley]]\n[[pulley]]\nname = "fan"\n[[shaft]]\nname = "fan"\n', "shaft[1].name"),
        (FIRST + "[[case]]\npower_kw = 5\n[[case]]\npulley_power_kw = { driven = 2 }\n", "pulley[2].name"),
    ],
)
def test_what_knew_a_part_by_its_name_follows_a_new_one(text, path):
    old, new = after(text).drive.design, after(text, Type(path=path, text="big one")).designed().design
    assert [each.power_kw for each in new.cases] == [each.power_kw for each in old.cases]
    assert [each.diameter_mm for each in new.shafts] == [each.diameter_mm for each in old.shafts]
    assert "big one" in [each.name for each in (*new.pulleys, *new.shafts)]


STARTER = EXAMPLES["starter-generator"]
UNNAMED = """belt.section = "SPZ"
case = [{ speed_rpm = 1450, pulley_power_kw = { driven-2 = 1, driven-3 = 0.5, driven-4 = 0.25 } }]
pulley = [
    { diameter_mm = 100, at_mm = [0, 0] }, { diameter_mm = 100, at_mm = [400, 0] },
    { diameter_mm = 100, at_mm = [400, 400] }, { diameter_mm = 100, at_mm = [0, 400] },
]
"""


def test_the_greatest_shaft_load_is_that_of_any_case():
    opened = after(STARTER)
    running_n = max(each.running_shaft_load_n for case in opened.drive.design.cases for each in case.pulleys)
    (tile,) = (each for each in state_of(opened)["stages"][0]["tiles"] if each["label"] == "Shaft load")
    assert float(tile["value"].removesuffix(" N")) >= running_n


@pytest.mark.parametrize("name", ["compressor", "Compressor", ""])
def test_a_name_that_would_lose_a_cases_power_is_refused(name):
    with pytest.raises(InputError):
        after(STARTER, Type(path="pulley[3].name", text=name))


@pytest.mark.parametrize(
    ("action", "left"),
    [
        (Arrange(how="remove", index=1), {(400, 400): 0.5, (0, 400): 0.25}),
        (Arrange(how="later", index=1), {(400, 0): 1, (400, 400): 0.5, (0, 400): 0.25}),
        (Arrange(how="drive", index=2), {(400, 0): 1, (0, 0): 0.5, (0, 400): 0.25}),
    ],
)
def test_a_cases_powers_stay_with_their_pulleys_whatever_their_places_in_the_list(action, left):
    tables = after(UNNAMED, action).tables
    places = {each.get("name"): tuple(round(mm, -2) for mm in each["at_mm"]) for each in tables["pulley"]}
    assert {places[name]: kw for name, kw in tables["case"][0]["pulley_power_kw"].items()} == left


def test_the_old_driver_takes_the_power_that_the_new_one_took():
    text = EXAMPLES["rolls"].replace("power_kw = 0.75", "power_hp = 0.5", 1)
    old, new = after(text).designed().design, after(text, Arrange(how="drive", index=1)).designed().design
    assert new.pulleys[0].name == old.pulleys[1].name
    assert new.pulleys[-1].power_kw == pytest.approx(old.pulleys[1].power_kw, rel=1e-4)


def test_a_pair_that_its_belt_places_can_change_its_driver_and_get_a_second_shaft():
    anchored = after(ON_A_SHAFT, Type(path="pulley[1].at_mm", text="50, 20"))
    design = after(anchored.text, Arrange(how="drive", index=1), Add(table="shaft", index=1)).designed().design
    assert design.pulleys[0].at_mm == (50, 20) and len(design.shafts) == 2


def test_load_cases_wait_for_a_duty():
    with pytest.raises(InputError, match="give its power"):
        after(EXAMPLES["robot-joint"], Add(table="case"))


def test_another_driver_keeps_the_belts_way_round():
    pulleys = after(UNNAMED, Arrange(how="drive", index=2)).tables["pulley"]
    assert [each["at_mm"] for each in pulleys] == [[400, 400], [0, 400], [0, 0], [400, 0]]


@pytest.mark.parametrize(("how", "index"), [("later", 0), ("earlier", 1), ("remove", 0), ("drive", 1)])
def test_no_idler_comes_to_drive(how, index):
    with pytest.raises(InputError, match="drive"):
        after(STARTER, Arrange(how=how, index=index))


def test_a_pulley_stays_that_the_drive_cannot_do_without():
    with pytest.raises(InputError, match=r"without .*needs a driver"):
        after(EXAMPLES["printer-axis"], Arrange(how="remove", index=0))


def test_a_shaft_goes_with_its_last_pulley():
    mower = after(EXAMPLES["mower-deck"])
    index = [wheel.name for wheel in mower.assessed(0).wheels].index("left blade")
    removed = after(mower.text, Add(table="shaft", index=index), Arrange(how="remove", index=index))
    assert not removed.designed().spec.shaft
    train = after(ON_A_SHAFT, Arrange(how="add-stage"))
    assert train.designed().spec.shaft and after(train.text, Arrange(how="remove-stage", stage=0)).drive


def test_a_cure_of_the_speed_names_all_that_it_changes_and_leaves_a_working_drive():
    sliding = after(FIRST, Arrange(how="slide"), Type(path="duty.driven_speed_rpm", text="500"))
    (cure,) = (each["cure"] for each in state_of(sliding)["findings"] if each["code"] == "driven-speed")
    assert after(sliding.text, Cure(edits=cure["action"]["edits"])).drive.design.status == "ok"
    assert "“Length”" in cure["words"]


def test_a_key_has_the_label_of_its_own_table():
    (finding,) = state_of(after(FIRST + CASES))["findings"]
    assert finding["message"].startswith("“Power” is not used")


def test_what_else_an_edit_takes_away_is_said(page):
    page.open(EXAMPLES["robot-joint"])
    page.click("idler")
    page.click("Remove this pulley")
    expect(page.tab.locator("#toast")).to_contain_text("joint has moved")
    page.open(EXAMPLES["mower-deck"])
    page.click("tensioner")
    page.tab.select_option("#take-up", "slide")
    expect(page.tab.locator("#toast")).to_contain_text("no spring")


def test_a_carriage_that_lies_off_the_belt_is_asked_to_move():
    moved = after(EXAMPLES["printer-axis"], Type(path="pulley[2].at_mm", text="0, 1500"))
    assert "belt.ends.near_mm" in [each.key for each in moved.drive.design.warnings]


def test_the_machines_column_stays_where_it_was_scrolled_to(page):
    page.open(ON_A_SHAFT + CASES + "[plate]\n[guard]\n")
    page.click("Machine")
    page.field("shaft[1].ends_mm")
    column = page.tab.locator("#forms")
    page.tab.get_by_role("button", name="Add a load case").scroll_into_view_if_needed()
    scrolled = column.evaluate("own => own.scrollTop")
    page.click("Add a load case")
    assert len(page.spec["case"]) == 3 and column.evaluate("own => own.scrollTop") == scrolled > 0


def test_a_motor_frame_that_is_refused_can_be_mended_where_it_was_typed(page):
    page.click("Machine")
    page.type("pulley[1].motor", "133")
    assert page.status == "wrong"
    page.type("pulley[1].motor", "132")
    assert page.status == "ok"


def drop(page, drawing):
    page.click("Machine")
    page.tab.set_input_files("#frame-file", {"name": "bed.dxf", "mimeType": "image/vnd.dxf", "buffer": drawing})
    expect(page.tab.locator("#frame path")).to_have_count(1)
    page.wait()


def test_a_spec_that_is_downloaded_brings_its_frame_and_counts_as_saved(page, tmp_path):
    drop(page, frame(PAIR))
    page.press("#findings button")
    with page.tab.expect_download(lambda each: each.suggested_filename.endswith(".dxf")) as drawing:
        page.press("#save")
    drawing.value.save_as(tmp_path / drawing.value.suggested_filename)
    assert (tmp_path / page.spec["frame"]["file"]).read_bytes().count(b"\nCIRCLE\n") == 3
    expect(page.tab.locator("#changes")).to_be_hidden()


def test_circles_that_lack_their_powers_are_drawn_so_that_one_can_be_removed(page):
    drop(page, frame([*PAIR, ("bolt", 1300, 300, 120)]))
    assert page.status == "wrong"
    names = [each["name"] for each in page.spec["pulley"]]
    page.tab.mouse.click(*page.place(names.index("bolt")))
    page.click("Drive")
    page.click("Remove this pulley")
    assert page.status != "wrong" and {each["name"] for each in page.spec["pulley"]} == {"motor", "fan"}
