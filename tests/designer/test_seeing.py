"""What can be seen and reached in a window of 1366 by 768."""

from itertools import combinations

import pytest
from designer_page import EXAMPLES
from playwright.sync_api import expect
from pytest import approx
from sampling import sampled

import beltcad

BOXES = """name => [...document.querySelectorAll(name)]
    .map(each => ({ ...each.getBoundingClientRect().toJSON(), words: each.textContent }))"""


def overlap(first, second):
    """By more than the blank margin of a line of text."""
    across = min(first["right"], second["right"]) - max(first["left"], second["left"])
    return across > 3 and min(first["bottom"], second["bottom"]) - max(first["top"], second["top"]) > 3


@pytest.mark.sweep
def test_a_sheet_is_zoomed_about_the_pointer_and_moved(page):
    page.open(EXAMPLES["gost"])
    page.click("Sheets", "tab")
    paper = "#sheet svg > rect"
    whole = page.box(paper)
    x, y = round(whole["x"] + 100), round(whole["y"] + 100)
    page.tab.mouse.move(x, y)
    for _ in range(6):
        page.tab.mouse.wheel(0, -200)
    page.tab.wait_for_function(
        f"() => document.querySelector('{paper}').getBoundingClientRect().width > 6 * {whole['width']}"
    )
    near = page.box(paper)
    assert (x - near["x"]) / near["width"] == approx((x - whole["x"]) / whole["width"], abs=1e-3)
    page.drag((x, y), 50, -30)
    page.tab.keyboard.press("ArrowDown")
    assert (page.box(paper)["x"] - near["x"], page.box(paper)["y"] - near["y"]) == approx((50, -110), abs=1)
    page.press("#sheet-fit")
    assert page.box(paper) == approx(whole)


def test_a_trackpads_small_turns_zoom_as_much_as_their_sum(page):
    def zoom(turns):
        before = page.box("#canvas .rim")["width"]
        script = "turns => turns.forEach(deltaY => canvas.dispatchEvent(new WheelEvent('wheel', { deltaY })))"
        page.tab.evaluate(script, turns)
        return page.box("#canvas .rim")["width"] / before

    assert zoom([-4] * 25) == approx(zoom([-100]), rel=0.01) and 1 < zoom([-4]) < 1.01


@pytest.mark.parametrize("name", sampled(["robot-joint", "serpentine"], 2))
def test_handles_and_words_cover_neither_each_other_nor_a_small_pulley(page, name):
    page.open(EXAMPLES[name])
    page.tab.evaluate("canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: 200, clientX: 680, clientY: 400 }))")
    things = page.tab.evaluate(BOXES, "#canvas :is(text, .handle rect)")
    small = [each for each in page.tab.evaluate(BOXES, "#canvas .rim") if each["width"] < 60]
    pairs = [*combinations(things, 2), *((thing, pulley) for thing in things for pulley in small)]
    assert small and [(first["words"], second["words"]) for first, second in pairs if overlap(first, second)] == []


def test_words_keep_off_a_small_obstacle(page):
    bare = 'belt = {section = "SPZ", length_mm = 1250}\npulley = [{diameter_mm = 100}, {diameter_mm = 100}]\n'
    page.open(bare + "obstacle = [{at_mm = [0, -85], diameter_mm = 30}]\n")  # where the first pulley's name would be
    (post,) = page.tab.evaluate(BOXES, "#canvas .obstacle .body")
    assert [each["words"] for each in page.tab.evaluate(BOXES, "#canvas text") if overlap(each, post)] == []


@pytest.mark.parametrize("clicked", sampled(["#tab-layout", "#fit", "#snap", "#status"], 4))
def test_arrow_keys_move_the_selection_along_one_axis_whatever_was_clicked_last(page, clicked):
    page.open(EXAMPLES["serpentine"])
    page.click("pump")
    page.press(clicked)
    page.tab.keyboard.press("ArrowUp")
    page.wait()
    x, y = page.spec["pulley"][2]["at_mm"]
    assert x == 210 and 300 < y < 310
    page.tab.check("#snap")


@pytest.mark.sweep
def test_an_arrow_key_takes_a_slanting_pair_along_its_axis_to_the_next_stock_belt(page):
    page.open('belt.section = "T5"\n[[pulley]]\nteeth = 20\n[[pulley]]\nteeth = 20\nat_mm = [160, 120]\n')
    page.tab.keyboard.press("ArrowRight")
    page.wait()
    (x, y), belt = page.spec["pulley"][1]["at_mm"], beltcad.design(page.spec).belt
    assert y == 120 and x > 160 and belt.listed and belt.length_mm == approx(2 * abs(complex(x, y)) + 100, abs=0.01)


@pytest.mark.sweep
def test_the_section_goes_through_the_selected_pulleys_flat_and_follows_it(page):
    def cuts():
        return page.tab.evaluate("async () => (await import('/static/solid.js')).cutsNow()")

    page.open(EXAMPLES["robot-joint"])
    page.click("3D", "tab")
    page.click("motor")
    page.click("Section")
    assert cuts()[0] == approx(0, abs=0.01)
    page.click("joint")
    page.type("pulley[3].teeth", "78")
    x, y, z = cuts()
    assert x == approx(83, abs=0.01) and min(y, z) > 30
    page.click("Turn the cut")
    assert cuts()[1] == approx(0, abs=0.01) and cuts()[0] > 110
    page.click("Section")
    expect(page.tab.locator("#tool-turn")).to_be_hidden()
