"""Real work through the page, in Chromium."""

import math
import tomllib
from pathlib import Path

import pytest
from designer_page import EXAMPLES, Page, link
from designer_server import Server
from playwright.sync_api import expect
from pytest import approx
from sampling import sampled

import beltcad
from beltcad.cli.main import main

CAMERA = "async () => (await import('/static/solid.js')).cameraNow()"


@pytest.mark.sweep
def test_from_a_duty_to_a_zip_that_verifies(page, tmp_path):
    assert page.status == "ok" and "token" not in page.tab.url
    page.type("duty.power_kw", "2hp")
    page.type("pulley[2].bore_mm", "1-3/8in")
    page.drag(page.place(1), -40, 0)
    centres_mm = float(page.tile("Centres").split()[0])
    build, design = page.download(tmp_path)
    expect(page.tab.locator("#outcome")).to_contain_text("checks agree with the calculation")
    assert design["rating"]["power_kw"] == approx(1.4914) and design["belt"]["listed"]
    assert (design["pulleys"][1]["bore_mm"], design["pulleys"][1]["keyway_width_mm"]) == approx((34.925, 7.9375))
    assert design["centre_distance_mm"] == approx(centres_mm, abs=0.05)
    assert (build / "spec.toml").read_text() == page.text and main(["verify", str(build)]) == 0


@pytest.mark.sweep
def test_one_toothed_pulley_from_calipers_to_its_part(page, tmp_path):
    page.click("What is this pulley?")
    page.click("Identify")
    expect(page.tab.locator("#recognised")).to_contain_text("too few")
    page.tab.fill('#calipers [name="teeth"]', "16")
    page.tab.fill('#calipers [name="outside_diameter_mm"]', "24.6")
    page.tab.keyboard.press("Enter")
    page.click("Design its replacement")
    expect(page.tab.locator("#sheet svg")).to_contain_text("T5")
    page.type("pulley[1].bore_mm", "8")
    build, design = page.download(tmp_path, "step", "dxf")
    assert (design["pulleys"][0]["teeth"], design["pulleys"][0]["bore_mm"]) == (16, 8)

    page.tab.keyboard.press("Escape")
    page.click("What is this pulley?")
    page.tab.set_input_files("#step-file", build / "spec.toml")
    expect(page.tab.locator("#recognised")).to_contain_text("not a STEP file")
    page.tab.set_input_files("#step-file", build / "replacement.step")
    expect(page.tab.locator("#recognised")).to_contain_text("Conforms to T5")


def test_a_serpentine_follows_the_pointer_and_shows_where_it_cannot_go(page):
    page.open(EXAMPLES["serpentine"])
    page.click("Lock the belt", "checkbox")
    belt, tensioner, before = page.tile("Belt"), page.place(1), page.text
    page.drag(page.place(2), 8, -4, drop=False)
    expect(page.tab.locator("#status")).to_contain_text("Let go")
    assert page.tile("Belt") == belt and math.dist(page.place(1), tensioner) > 2 and page.text == before
    page.tab.mouse.move(*page.place(0), steps=2)
    expect(page.tab.locator("#canvas .trouble")).to_have_count(1)
    page.tab.mouse.up()
    page.wait()
    assert page.status == "failed" and page.tab.locator("#canvas .belt.impossible").count() == 1
    page.click("Undo")
    assert page.text == before
    page.click("Redo")
    assert page.status == "failed"


@pytest.mark.sweep
def test_pulleys_are_added_flipped_and_removed(page):
    page.open(EXAMPLES["spindle-pj"])
    page.click("Add a pulley")
    assert page.status != "failed" and sum("slide_to_mm" in each for each in page.spec["pulley"]) == 1
    page.click("Flip to the belt's other side")
    assert [each.get("side") for each in page.spec["pulley"] if each.get("idler")] == ["back"]
    page.click("Remove this pulley")
    assert page.status == "ok" and len(page.spec["pulley"]) == 2


@pytest.mark.parametrize("name", sampled(EXAMPLES, 99))
def test_every_example_opens_is_edited_and_saves_whole(page, name):
    page.example(name.replace("-", " "))
    assert page.status == beltcad.design(tomllib.loads(EXAMPLES[name])).status
    notes = page.field("drawing.notes").input_value()
    page.type("drawing.notes", "Mine")
    assert page.spec["drawing"]["notes"] == ["Mine"]
    page.type("drawing.notes", notes)
    with page.tab.expect_download() as download:
        page.tab.keyboard.press("Control+s")
    assert Path(download.value.path()).read_text() == EXAMPLES[name]


@pytest.mark.sweep
def test_a_finding_shows_its_field_and_applies_its_cure(page, tmp_path):
    page.open(EXAMPLES["gost"])
    page.type("belt.count", "1")
    assert page.status == "failed"
    _, design = page.download(tmp_path, "dxf")
    assert design["forced"]
    page.tab.keyboard.press("Escape")
    page.click("Show field")
    expect(page.field("belt.count")).to_be_focused()
    page.tab.get_by_role("button", name="Apply").first.click()
    page.wait()
    assert (page.status, page.spec["belt"]["count"]) == ("ok", 3)


@pytest.mark.sweep
def test_what_is_chosen_is_fixed_by_a_click_and_one_switch_changes_the_units(page):
    section = page.field("belt.section")
    chosen = section.get_attribute("placeholder")
    page.click(f"Fix Section at {chosen}")
    assert section.input_value() == page.spec["belt"]["section"] == chosen
    page.click("inch")
    assert float(page.field("duty.power_kw").input_value()) == approx(5.5 / 0.7457, abs=1e-3)
    assert page.tile("Centres").endswith(" in") and page.tile("Shaft load").endswith(" lbf")


@pytest.mark.sweep
def test_bad_input_in_every_kind_of_field_is_refused_there_and_changes_nothing(page):
    before = page.text
    cases = {
        "duty.power_kw": ("lots", "not a number"),
        "duty.speed_rpm": ("-3", "must be a speed"),
        "belt.length_mm": ("3 kg", "not a unit"),
        "belt.count": ("2.5", "whole number"),
        "belt.section": ("SPQ", "did you mean"),
        "pulley[2].at_mm": ("1, 2, 3", "a pair"),
        "pulley[2].name": ("x" * 201, "200 characters"),
        "drawing.notes": ("a\n" * 21, "up to 20"),
    }
    for path, (text, words) in cases.items():
        page.type(path, text)
        expect(page.tab.locator(f'[id="error-{path}"]')).to_contain_text(words)
        assert page.text == before and page.field(path).input_value() == text
        page.field(path).press("Escape")
        expect(page.field(path)).not_to_have_attribute("aria-invalid", "true")
    page.field("pulley[2].side").select_option("back")
    expect(page.tab.locator("#findings")).to_contain_text("two pulleys inside the belt")
    page.click("Spec", "tab")
    page.tab.fill("#toml", "[duty\n# not lost")
    expect(page.tab.locator("#findings")).to_contain_text("not valid TOML")
    page.tab.reload()
    expect(page.tab.locator("#toml")).to_have_value("[duty\n# not lost")


@pytest.mark.sweep
def test_search_sorts_and_its_drive_is_taken(page):
    page.type("duty.service_factor", "")  # so that each drive has a warning
    page.click("Search", "tab")
    page.click("Width, mm")
    widths = [float(each) for each in page.tab.locator("#found td:nth-child(5)").all_inner_texts()]
    assert len(widths) > 10 and widths == sorted(widths)
    page.tab.locator("#found summary").first.click()
    expect(page.tab.locator("#found details[open] p").first).to_contain_text(": ")
    belt = page.tab.locator("#found td:nth-child(2)").first.inner_text()
    page.tab.locator("#found td button").first.click()
    page.wait()
    assert page.tile("Belt") == belt.replace(" x ", " × ")


@pytest.mark.sweep
def test_the_camera_stays_put_and_a_killed_worker_is_replaced(page, server):
    page.click("3D", "tab")
    expect(page.tab.locator("#viewer")).to_contain_text("belt 3")
    first = page.tab.evaluate(CAMERA)
    page.drag((760, 300), 60, 40)
    page.click("Section")
    turned = page.tab.evaluate(CAMERA)
    for worker in server.workers:
        worker.kill()
    page.type("pulley[2].name", "fan")
    if page.tab.get_by_role("button", name="Try again").is_visible():  # it died with the request in hand
        page.click("Try again")
    expect(page.tab.locator("#viewer")).to_contain_text("fan")
    now = page.tab.evaluate(CAMERA)
    expect(page.tab.locator("#tool-section")).to_have_attribute("aria-pressed", "true")
    assert turned["quaternion"] != approx(first["quaternion"], abs=0.01)
    assert all(now[key] == approx(turned[key], abs=1e-3) for key in ("quaternion", "target", "zoom"))

    page.click("Download parts…")
    page.tab.click("#build")
    expect(page.tab.locator("#outcome")).to_contain_text("…")
    page.tab.wait_for_function("() => document.querySelector('#outcome progress').value > 0")
    for worker in server.workers:
        worker.kill()
    expect(page.tab.locator("#outcome")).to_contain_text("crashed or was killed")
    expect(page.tab.locator("#build")).to_be_enabled()


@pytest.mark.sweep
def test_without_webgl_the_rest_works(context, server, file):
    context.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page = Page(context, server.address)
    page.click("3D", "tab")
    expect(page.tab.locator("#solid .notice")).to_contain_text("no WebGL")
    page.click("Groove", "tab")
    expect(page.tab.locator("#seat .belt")).to_have_count(3)


@pytest.mark.sweep
def test_names_stay_text_in_every_view(page):
    name = "<img src=x><b>&amp;"
    text = EXAMPLES["sanok"].replace('name = "', f'name = "{name}')
    page.open(text)
    for view in ("3D", "Groove", "Sheets", "Layout"):
        page.click(view, "tab")
    assert page.tab.locator('img[src="x"], b:text("&")').count() == 0
    for shown in ("#name", "#canvas", "#sheet", "#details", "#groove-title"):
        expect(page.tab.locator(shown)).to_contain_text(name[:12])


@pytest.mark.sweep
def test_it_works_by_keyboard_has_labels_and_fits(page):
    page.tab.evaluate("document.querySelectorAll('#forms details').forEach(each => (each.open = false))")
    before = page.tile("Belt")
    page.tab.locator('[data-focus="0 1 pulley"]').focus()
    page.tab.keyboard.press("ArrowRight")
    expect(page.tab.locator('[data-tile="Belt"] strong')).not_to_have_text(before)
    expect(page.tab.locator('[data-focus="0 1 pulley"]')).to_be_focused()
    page.tab.keyboard.press("Control+z")
    expect(page.tab.locator('[data-tile="Belt"] strong')).to_have_text(before)
    page.field("duty.power_kw").select_text()
    for text in ("3", "2900", "1000", "1.4"):
        page.tab.keyboard.type(text)
        page.tab.keyboard.press("Tab")
    page.wait()
    assert list(page.spec["duty"].values()) == [3, 2900, 1000, 1.4]
    page.field("belt.count").press("Enter")
    page.wait()
    assert "count" in page.spec["belt"]
    unnamed = """() => [...document.querySelectorAll('input, select, textarea, button:not([hidden])')]
        .filter(each => !each.closest('#viewer'))  // another's work, and there only once 3D has been shown
        .filter(each => !(each.labels.length || each.ariaLabel || (each.tagName == 'BUTTON' && each.textContent)))"""
    assert page.tab.evaluate(unnamed) == []
    assert page.tab.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [
        1366,
        768,
    ]


@pytest.mark.sweep
def test_two_tabs_and_an_editor_never_overwrite_each_other_and_a_link_writes_nothing(context, tmp_path):
    path, text = tmp_path / "mine.toml", EXAMPLES["gost"]
    path.write_text(text)
    with Server(path) as server:
        first, second = Page(context, server.address), Page(context, server.address)
        first.type("duty.power_kw", "7")
        first.tab.reload()
        first.wait()
        first.click("Save")
        assert path.read_text() == first.text != text and path.read_text().startswith("# ")
        expect(second.field("duty.power_kw")).to_have_value("7")

        second.type("duty.power_kw", "6")
        path.write_text(edited := text + "# by an editor\n")
        second.click("Save")
        expect(second.tab.locator("#banner")).to_contain_text("another program")
        first.tab.wait_for_function("hash => location.hash == hash", arg=link("", edited))
        second.click("Load the file")
        second.tab.wait_for_function("hash => location.hash == hash", arg=link("", edited))

        sent = Page(context, link(f"http://127.0.0.1:{server.port}/", EXAMPLES["sanok"]))
        with sent.tab.expect_download():
            sent.tab.keyboard.press("Control+s")
        assert path.read_text() == edited and "editor" not in sent.text
    first.type("duty.power_kw", "5")
    expect(first.tab.locator('[id="error-duty.power_kw"]')).to_contain_text("does not answer")
