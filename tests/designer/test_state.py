"""The page has one spec, and what it shows or hands over belongs to that spec."""

import ezdxf
import pytest
from designer_page import EXAMPLES, FIRST, link
from playwright.sync_api import expect

import beltcad

MACHINE = """\
# Every table that the forms do not show.
[duty]
speed_rpm = 1450
service_factor = 1.2

[[case]]
name = "idle"
power_kw = 0.5
share = 0.5

[[case]]  # the worst
name = "cutting"
power_kw = 2
share = 0.5

[belt]
section = "SPZ"

[[pulley]]
name = "motor"
diameter_mm = 100

[[pulley]]
name = "fan"
diameter_mm = 200

[[shaft]]
name = "fan"

[[obstacle]]
name = "post"
at_mm = [150, 300]
diameter_mm = 40

[plate]

[frame]
file = "frame.dxf"
"""


def test_a_build_is_of_the_spec_on_the_screen_and_leaves_the_focus_alone(page):
    downloads, outcome = [], page.tab.locator("#outcome")
    page.tab.on("download", lambda download: downloads.append(download))
    page.hold("build")
    page.build("dxf")
    page.tab.keyboard.press("Escape")
    page.field("duty.speed_rpm").focus()
    with page.tab.expect_download():
        page.release("build")
    expect(outcome.locator(".ok")).to_have_count(1)
    expect(page.field("duty.speed_rpm")).to_be_focused()
    page.type("duty.power_kw", "4")
    expect(outcome).to_be_empty()

    # The build ends while the edit's answer is still on its way.
    page.build("dxf")
    page.hold("solve")
    page.tab.evaluate("""() => {
        const field = document.querySelector('[name="duty.power_kw"]');
        field.value = "3";
        field.dispatchEvent(new Event("change"));
    }""")
    page.tab.wait_for_function("() => document.querySelector('#outcome progress').value > 0.9", polling=20)
    page.release("solve")
    expect(outcome.locator(".warning")).to_have_count(1)
    assert len(downloads) == 1


def test_a_search_row_of_an_older_spec_cannot_be_used(page):
    page.type("limits.sections", "SPZ")
    page.click("Search", "tab")
    page.hold("solve")
    page.hold("search")
    page.field("duty.power_kw").fill("2")
    page.tab.locator("#found td button").last.click()
    page.release("solve")
    expect(page.tab.locator("#found")).to_have_attribute("inert", "")
    page.release("search")
    page.wait()
    assert page.spec["duty"]["power_kw"] == 2 and "pulley" not in page.spec


def test_edits_outlast_a_file_that_is_created_or_deleted(page, server, file):
    where = page.tab.locator("#where")
    page.load(server.address)
    page.type("duty.power_kw", "3")
    mine = page.text
    file.write_text(EXAMPLES["gost"])
    expect(page.tab.locator("#banner")).to_be_visible()
    assert page.text == mine
    page.click("Load the file")
    expect(where).to_have_text("mine.toml, saved")

    file.unlink()
    expect(where).to_contain_text("gone")
    page.load()
    assert page.text == EXAMPLES["gost"] and "gone" in where.inner_text()
    page.click("Save")
    assert file.read_text() == EXAMPLES["gost"]
    page.click("Undo")
    assert page.text == mine and where.inner_text() == "mine.toml, not saved"


@pytest.mark.sweep
def test_a_link_that_is_cut_short_is_refused_and_one_without_a_size_opens(page):
    whole = link("", EXAMPLES["gost"])
    page.click("Open / examples")
    for length in (len(whole) - 16, len(whole) - 1, 8):
        page.tab.fill("#open-link", whole[:length])
        page.tab.keyboard.press("Enter")
        page.wait()
        assert "cut short" in page.tab.inner_text("#open-error") and page.text == FIRST
    page.tab.fill("#open-link", "#" + whole.partition("&")[2])
    page.tab.keyboard.press("Enter")
    page.wait()
    assert page.text == EXAMPLES["gost"]


def test_a_locked_belt_keeps_its_length_and_the_tick_outlasts_a_reload(page):
    page.open(EXAMPLES["serpentine"])
    page.click("Lock the belt", "checkbox")
    page.click("pump")
    page.type("pulley[3].at_mm", "215, 305")
    page.type("pulley[3].diameter_mm", "132")
    page.click("Add a pulley")
    assert page.spec["belt"]["length_mm"] == 1755 and page.tile("Belt").endswith("PK1755")
    page.click("Lock the belt", "checkbox")
    page.load()
    assert page.spec["belt"]["length_mm"] == 1755 and not page.tab.is_checked("#lock")
    page.click("Undo")
    assert page.tab.is_checked("#lock")
    page.type("belt.length_mm", "")
    assert not page.tab.is_checked("#lock")


def test_a_pair_works_wherever_it_is_moved_and_says_when_its_slide_changes(page):
    page.tab.locator('[data-focus="0 1 pulley"]').press("ArrowUp")
    page.wait()
    first = page.spec["pulley"][0]["slide_to_mm"]
    assert page.status == "ok"
    page.type("pulley[2].at_mm", "900, 100")
    assert page.status == "ok" and page.spec["pulley"][0]["slide_to_mm"] != first
    assert "slide of driver is laid anew" in page.tab.inner_text("#toast")


def test_a_second_pulley_is_added_and_selected_and_the_first_stays_as_it_was(page):
    page.click("Add a pulley")
    (first,) = [each for each in page.spec["pulley"] if each.get("idler")]
    page.click("Add a pulley")
    (second,) = [each for each in page.spec["pulley"] if each.get("idler") and each != first]
    assert page.tab.inner_text('[aria-label="Pulleys"] [aria-pressed="true"]') == second["name"] != first["name"]


@pytest.mark.sweep
def test_an_idler_that_is_flipped_twice_has_its_teeth_again(page):
    page.open(EXAMPLES["printer-axis"])
    for side in ("back", None):
        page.click("Flip to the belt's other side")
        assert page.spec["pulley"][1].get("side") == side
    assert page.spec["pulley"][1]["teeth"] == 20 and "flat" not in page.spec["pulley"][1]


@pytest.mark.sweep
def test_a_train_without_its_second_stage_is_a_drive(page):
    page.click("Add a second stage")
    page.click("Remove this stage")
    assert page.text == FIRST and page.tab.locator('[aria-label="Stages"]').count() == 0


@pytest.mark.sweep
def test_a_swing_is_long_enough_or_has_a_cure(page):
    page.open(EXAMPLES["robot-joint"])
    page.tab.select_option("#take-up", "pivot")
    page.wait()
    assert page.status == "ok" and "swing_deg" in page.spec["pulley"][1]
    page.open(EXAMPLES["spindle-pj"])
    page.click("Add a pulley")
    page.click("Flip to the belt's other side")
    assert page.status != "failed" and "take-up is now" in page.tab.inner_text("#toast")
    page.tab.select_option("#take-up", "pivot")
    page.wait()
    assert page.status != "failed" and "no room" in page.tab.inner_text("#toast")


def test_a_cure_that_is_clicked_straight_after_typing_is_that_of_the_new_spec(page):
    page.open(EXAMPLES["gost"])
    page.type("belt.count", "1")
    page.field("duty.power_kw").fill("14")
    page.tab.locator("#findings button").first.click(delay=400)
    page.wait()
    needed = beltcad.design(
        page.spec | {"belt": {k: v for k, v in page.spec["belt"].items() if k != "count"}}
    ).belt.count
    assert (page.status, page.spec["duty"]["power_kw"], page.spec["belt"]["count"]) == ("ok", 14, needed)
    assert needed > 3


@pytest.mark.sweep
def test_a_refused_choice_does_not_stay_on_show_and_no_choice_is_listed_twice(page):
    texts = page.field("pulley[2].process").locator("option").all_text_contents()
    assert len(set(texts)) == len(texts) == 4
    page.type("pulley[2].at_mm", "10, 0")
    page.tab.select_option("#take-up", "slide")
    page.wait()
    expect(page.tab.locator("#take-up")).to_have_value("none")
    page.open("belt = 5\n")
    page.field("belt.rating").select_option("gost")
    expect(page.tab.locator('[id="error-belt.rating"]')).not_to_be_empty()
    expect(page.field("belt.rating")).to_have_value("")


@pytest.mark.parametrize("card, key", [("A linear axis", "carriage"), ("A train", "kind")])
@pytest.mark.sweep
def test_a_start_card_gives_a_drive_that_works(page, card, key):
    page.example(card)
    assert page.status == "ok" and key in page.spec


@pytest.mark.sweep
def test_a_train_is_advised_to_take_another_stage(page):
    page.open(FIRST.replace("720", "100") + '[[stage]]\nbelt.section = "SPZ"\n')
    findings = page.tab.inner_text("#findings")
    assert "Add a stage" in findings and '"train"' not in findings


@pytest.mark.sweep
def test_an_error_leaves_the_single_pulleys_form_as_it_is(page):
    page.example("One V pulley")
    page.click("Layout", "tab")
    page.type("belt.section", "")
    assert page.status == "wrong" and page.tab.locator('[aria-label="Duty"], [aria-label="Pulleys"]').count() == 0


@pytest.mark.sweep
def test_messages_have_labels_for_keys_and_inches_first(page):
    page.open(EXAMPLES["us-fan"])
    page.click("motor")
    page.type("pulley[1].bore_mm", "2")
    findings = page.tab.inner_text("#findings")
    assert "2 in (50.8 mm)" in findings and "“Bore”" in findings and "_mm" not in findings


def test_a_whole_machine_opens_is_edited_and_saves_with_its_frame_beside_it(page, server, file):
    (frame := ezdxf.new(units=4)).modelspace().add_line((0, -200), (500, -200))
    frame.saveas(file.with_name("frame.dxf"))
    file.write_text(MACHINE)
    page.load(server.address)
    page.type("duty.speed_rpm", "1400")
    page.click("Machine")
    page.type("plate.thickness_mm", "12")
    page.type("plate.thickness_mm", "")
    page.click("Save")
    assert file.read_text() == MACHINE.replace("1450", "1400")
    assert page.status == beltcad.design(file).status != "wrong"
    assert server.ask("sheets", text=MACHINE.replace("[plate]", ""), from_file=True)["result"]
