"""The machine round the belt, in the designer: frame, obstacles, load cases, shafts, plate and guard."""

import base64
import io
import json
import math
import re
import tomllib
import zipfile
from pathlib import Path

import msgspec
import pytest
from designer_inputs import PAIR, frame
from designer_page import EXAMPLES, FIRST
from designer_server import Server
from playwright.sync_api import expect

import beltcad
from beltcad.cli.main import main
from beltcad.core.errors import BeltcadError
from beltcad.core.result import encoded
from beltcad.web.routes import Designer, SpecRequest

# Two equal pulleys, whose spans are level.
LEVEL = """belt = { section = "SPZ", length_mm = 1250 }
[[pulley]]
diameter_mm = 100
bore_mm = 20
[[pulley]]
diameter_mm = 100
bore_mm = 20
"""
POST = "[[obstacle]]\nat_mm = [230, 150]\ndiameter_mm = 40\n"


class Desk:
    """The designer's answers, without a server or a browser."""

    def __init__(self, designer):
        self.designer = designer

    def ask(self, name, **body):
        return json.loads(encoded(getattr(self.designer, name)(msgspec.convert(body, SpecRequest))))

    def act(self, text, kind, /, **action):
        return self.ask("solve", text=text, action={"kind": kind, **action})

    def lay(self, text, drawing):
        return self.ask("lay", text=text, file=self.designer.uploads.keep("frame.dxf", drawing))["text"]

    def cured(self, text):
        """Takes the first cure that is offered, until there is none."""
        state = self.ask("solve", text=text)
        for _ in range(5):
            if cure := next((each["cure"] for each in state["findings"] if each["cure"]), None):
                state = self.ask("solve", text=state["text"], action=cure["action"])
        return state


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    designer = Designer(None, None, tmp_path_factory.mktemp("work"))
    yield Desk(designer)
    designer.close()


def spec_of(state):
    return tomllib.loads(state["text"])


def test_a_newcomer_gets_from_a_duty_and_a_frame_to_a_verified_machine(page, tmp_path):
    assert not page.tab.get_by_text("Obstacles").is_visible() and not page.tab.locator("#tab-shafts").is_visible()
    page.type("duty.power_kw", "4")
    drop = """data => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([data], "layout.dxf"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.tab.evaluate(drop, frame(PAIR).decode())
    page.wait()
    assert page.status == "failed" and page.tab.locator("#frame path").count() == 1
    page.press("#findings button")
    page.click("Buy fan")
    for _ in range(2):  # 271 mm is no stock size, and the next one needs more travel
        if page.status == "failed":
            page.press("#findings button")
    page.type("pulley[1].motor", "IEC 112M")
    page.click("+ Shaft for fan")
    page.click("Mounting plate", "checkbox")
    page.click("Guard", "checkbox")
    page.click("Layout", "tab")
    assert page.status == "ok" and page.tab.locator("#canvas .plate, #canvas .guard").count() >= 2

    folder, design = page.download(tmp_path, "step", "dxf")
    assert {"fan-shaft.step", "plate.dxf", "guard.dxf"} <= {path.name for path in folder.iterdir()}
    assert main(["verify", str(folder)]) == 0
    motor, fan = design["pulleys"]
    assert fan["at_mm"] == [1560, 500] and fan["diameter_mm"] == 280 and motor["diameter_mm"] == 137
    assert not beltcad.diff(folder, folder / "spec.toml").differs
    assert (folder / page.spec["frame"]["file"]).read_bytes().count(b"\nCIRCLE\n") == 3


@pytest.mark.parametrize(
    "circles",
    [
        pytest.param([("motor", 1000, 500, 38), ("fan", 1560, 500, 40)], marks=pytest.mark.sweep),  # for the shafts
        pytest.param(
            [("motor", 1000, 500, 137), ("fan", 1560, 520, 200), ("idler", 1270, 400, 100)], marks=pytest.mark.sweep
        ),
        [("motor", 1000, 500, 137), ("fan", 1560, 520, 200)],
        pytest.param([("motor", 1000, 500, 125)], marks=pytest.mark.sweep),
    ],
)
def test_circles_that_do_not_suit_the_duty_are_cured_by_clicks(desk, circles):
    state = desk.cured(desk.lay(FIRST, frame(circles)))
    assert state["status"] == "ok", state["findings"]
    wheels = {each["name"]: each["at"] for each in state["stages"][0]["scene"]["wheels"]}
    assert not circles[1:] or wheels["fan"] == list(circles[1][1:3])


def test_a_drawing_without_the_usual_layers_lies_behind_the_drive_until_they_are_named(desk):
    text = desk.lay("# mine\n" + FIRST, frame(PAIR, "wheels", "posts"))
    wheels = desk.ask("solve", text=text)["stages"][0]["scene"]["wheels"]
    assert all(700 < each["at"][0] < 1900 and each["at"][1] == 550 for each in wheels)
    assert desk.ask("backdrop", text=text)["layers"] == ["BED", "posts", "wheels"]
    for index, (_, x, y, _) in enumerate(PAIR):
        drag = {"index": index, "to": [x + 3, y - 4], "snap_mm": 9, "grid_mm": 2, "dropped": True}
        text = desk.act(text, "drop", drag=drag)["text"]
    motor, fan = tomllib.loads(text)["pulley"]
    (first_x, first_y), (last_x, last_y) = motor["at_mm"], motor["slide_to_mm"]
    assert fan["at_mm"] == [1560, 500] and last_x < 1000 < first_x and first_y == last_y == 500
    spec = spec_of(desk.ask("lay", text=text, layers={"obstacles": "posts"}))
    assert [(each["at_mm"], each["diameter_mm"]) for each in spec["obstacle"]] == [([1250, 840], 40)]
    laid = desk.ask("lay", text=text, layers={"pulleys": "wheels"})
    assert [each["at_mm"] for each in spec_of(laid)["pulley"]] == [[1000, 500], [1560, 500]]
    assert laid["text"].startswith("# mine\n" + FIRST)
    with pytest.raises(BeltcadError, match=r"^frame-\w+\.dxf has no circle"):
        desk.ask("lay", text=text, layers={"pulleys": "BED"})


def test_a_further_layers_obstacles_join_the_others_once(desk):
    mine = 'obstacle = [{ name = "obstacle 2", at_mm = [1250, 300], diameter_mm = 30 }]  # mine\n'
    text = desk.lay(mine + FIRST, frame(PAIR, "PULLEYS", "posts"))
    for _ in range(2):
        text = desk.ask("lay", text=text, layers={"obstacles": "posts"})["text"]
    state = desk.ask("solve", text=text)
    assert [each["at_mm"] for each in spec_of(state)["obstacle"]] == [[1250, 300], [1250, 840]]
    assert state["status"] != "wrong" and len(spec_of(state)["pulley"]) == 2


def test_one_layer_for_pulleys_and_obstacles_makes_no_circle_both(desk):
    text = desk.lay(FIRST, frame(PAIR, "BED", "posts"))
    spec = spec_of(desk.ask("lay", text=text, layers={"pulleys": "BED", "obstacles": "BED"}))
    assert len(spec["pulley"]) == 2 and [sorted(each) for each in spec["obstacle"]] in (
        [["outline_mm"]],
        [["name", "outline_mm"]],
    )


def test_a_layer_of_shafts_gives_places_and_bores_and_the_motor_slides_level(desk):
    text = desk.lay(FIRST, frame([("motor", 1000, 500, 38), ("fan", 1560, 610, 40)], "SHAFTS"))
    state = desk.cured(text)
    motor, fan = beltcad.design({key: value for key, value in spec_of(state).items() if key != "frame"}).pulleys
    assert state["status"] == "ok" and (motor.bore_mm, fan.bore_mm, fan.at_mm) == (38, 40, (1560, 610))
    assert fan.diameter_mm / motor.diameter_mm == pytest.approx(1450 / 720, rel=0.04)
    for each in (state, desk.act(text, "arrange", how="slide")):
        keys = spec_of(each)["pulley"][0]
        assert keys["at_mm"][1] == keys["slide_to_mm"][1] == 500


def test_three_shafts_keep_the_drives_sizes_and_ask_for_a_power(desk):
    shafts = [("motor", 1000, 500, 38), ("fan", 1560, 500, 40), ("pump", 1400, 780, 30)]
    before, state = (
        beltcad.design(tomllib.loads(FIRST)),
        desk.ask("solve", text=desk.lay(FIRST, frame(shafts, "SHAFTS", "BED"))),
    )
    assert [each["key"] for each in state["findings"]] == ["pulley[2].power_kw"]
    state = desk.cured(desk.act(state["text"], "type", path="pulley[2].power_kw", text="3")["text"])
    small_mm, large_mm = (each.diameter_mm for each in before.pulleys)
    assert state["status"] != "failed", state["findings"]
    assert [each["diameter_mm"] for each in spec_of(state)["pulley"]] == [small_mm, large_mm, large_mm]


def test_a_slide_for_fixed_pulleys_is_made_for_a_stock_belt(desk):
    text = 'belt.section = "HTD-5M"\npulley = [{teeth = 24, at_mm = [0, 0]}, {teeth = 72, at_mm = [177.8, 0]}]\n'
    design = beltcad.design(spec_of(desk.act(text, "arrange", how="slide")))
    assert design.belt.listed and design.status == "ok"


def test_a_power_makes_an_idler_a_machine_and_a_cure_names_its_pulley(desk):
    text = desk.act(FIRST, "arrange", how="add")["text"]
    index = [each.get("idler") for each in tomllib.loads(text)["pulley"]].index(True)
    state = desk.act(text, "type", path=f"pulley[{index + 1}].power_kw", text="1")
    assert state["status"] != "wrong" and not beltcad.design(spec_of(state)).pulleys[index].idler
    failure, *_ = desk.ask("solve", text=desk.lay(FIRST, frame(PAIR)))["findings"]
    assert "“Slides to” of motor" in failure["cure"]["words"]


def test_a_new_drawing_is_seen_whole_until_the_pulleys_stand_on_it(page, tmp_path):
    (tmp_path / "bed.dxf").write_bytes(frame([("motor", -900, -700, 38), ("fan", 2600, 500, 40)], "0", "0"))
    page.click("Machine")
    page.tab.set_input_files("#frame-file", tmp_path / "bed.dxf")
    for click, is_whole in ((None, True), ("Fit", False), ("Whole frame", True)):
        page.click(click) if click else page.wait()
        drawing, canvas = page.box("#frame path"), page.box("#canvas")
        assert (canvas["left"] < drawing["left"] and drawing["right"] < canvas["right"]) == is_whole


def test_a_toothed_belt_gets_the_teeth_that_are_nearest_to_the_circles(desk):
    text = desk.lay('belt = { section = "HTD-8M", teeth = 100 }\n', frame(PAIR))
    spec = tomllib.loads(text)
    assert [each["teeth"] for each in spec["pulley"]] == [round(math.pi * each[3] / 8) for each in PAIR]
    assert spec["belt"] == {"section": "HTD-8M"}


@pytest.mark.parametrize("name", ["gone-12345678.dxf", "x" * 300])
def test_a_frame_that_is_not_there_is_said_to_be_missing_and_can_be_left_out(desk, name):
    text = FIRST + f'[frame]\nfile = "{name}"\n'
    assert [each["key"] for each in desk.ask("solve", text=text)["findings"]] == ["frame.file"]
    assert desk.cured(text)["text"] == FIRST


def test_an_upload_stays_with_its_user_and_goes_beside_the_saved_spec(tmp_path):
    (home := tmp_path / "home").mkdir()
    with Server("drive.toml", cwd=home) as own:
        path, drawing = "/api/frame?name=../../up.dxf", frame(PAIR)
        strangers = ({"authorization": None}, {"origin": "http://other.example"}, {"host": f"other.example:{own.port}"})
        assert [own.request(path, b"x", **headers).status for headers in strangers] == [403] * 3
        assert own.request(path, b"", content_length=str(10**9)).status == 413
        assert own.request(path, b"not a drawing").status == 422
        name = json.loads(own.request(path, drawing).body)["file"]
        assert name.startswith("up-") and not any(home.iterdir())
        assert {own.request(f"{place}/{name}").status for place in ("", "/static", "/frames", "/api/frame")} == {404}
        text = own.ask("lay", text=FIRST, file=name, from_file=True)["text"]
        for request in ("lay", "backdrop", "changes"):
            assert own.request(f"/api/{request}", {"text": text}, authorization=None).status == 403
        own.ask("save", text=text)
    assert {path.name for path in tmp_path.rglob("*")} == {"home", "drive.toml", name}
    assert (home / name).read_bytes() == drawing


@pytest.mark.sweep
def test_a_frame_from_another_folder_is_packed_under_a_name_of_its_own(server, tmp_path):
    (tmp_path / "layout.dxf").write_bytes(drawing := frame(PAIR))
    text = f"{LEVEL}[frame]\nfile = '{tmp_path / 'layout.dxf'}'\n"
    packed = base64.b64decode(server.ask("build", text=text, formats="dxf")["result"]["zip"])
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path / "out")
    (spec,) = (tmp_path / "out").rglob("spec.toml")
    assert (spec.parent / tomllib.loads(spec.read_text())["frame"]["file"]).read_bytes() == drawing
    assert main(["build", str(spec), "-o", str(tmp_path / "again"), "--formats", "dxf"]) == 0


def test_the_clearance_follows_a_dragged_obstacle(desk):
    def dragged(y):
        moved = desk.ask("drag", text=LEVEL + POST, drag={"index": 0, "handle": "obstacle", "to": [230, y]})
        return moved["scene"]["obstacles"][0], moved["verdict"]["failure"]

    (far, none), (near, failure) = dragged(150), dragged(76)
    back_mm = 50 + beltcad.design(tomllib.loads(LEVEL)).belt.back_offset_mm
    assert far["gap"] == [pytest.approx([230, 130], abs=0.01), pytest.approx([230, back_mm], abs=0.01)]
    assert far["words"] == f"{130 - back_mm:g} mm" and not (far["bad"] or none)
    assert near["bad"] and failure


def test_between_a_drags_verdicts_the_places_are_the_same_as_with_them(desk):
    text = (Path(__file__).parents[2] / "benchmarks" / "eight-pulleys.toml").read_text()
    for to in ([270, 530], [200, 420], [250, 340]):
        drag = {"index": 4, "to": to, "locked": True}
        whole = desk.ask("drag", text=text, drag=drag)
        traced = desk.ask("drag", text=text, drag=drag, amount=whole["verdict"]["amount"] or 8)
        assert traced == {"scene": {key: whole["scene"][key] for key in whole["scene"].keys() - {"loads", "troubles"}}}


def test_a_pointer_that_rests_gets_the_verdict_on_its_place(page):
    page.open(LEVEL)
    drawn = page.tab.locator("#canvas .dimension text")
    x, y = page.place(1)
    page.tab.evaluate("lags.push(500)")  # after so slow a verdict, the next is not due for a while
    page.drag((x, y), -10, -10, drop=False)
    expect(page.tab.locator("#status")).to_have_class("moving")
    page.tab.mouse.move(x - 150, y - 60)
    expect(drawn).to_have_text(re.compile(r"^3\d\d"))  # it was 468 mm
    expect(page.tab.locator('[data-tile="Centres"] strong')).to_have_text(drawn.text_content())
    page.tab.keyboard.press("Escape")
    page.tab.mouse.up()


def test_a_box_stays_a_box_and_keeps_its_inches(desk):
    text = LEVEL + "[[obstacle]]\noutline_in = [[0, 5], [2, 5], [2, 6], [0, 6]]\n"
    state = desk.act(text, "step", handle="corner", corner=2, by=[25.4, 12.7])
    assert spec_of(state)["obstacle"] == [{"outline_in": [[0, 5], [3, 5], [3, 6.5], [0, 6.5]]}]
    state = desk.act(text, "type", path="obstacle[1].outline_mm", text="0, 200; 10,200; 5 210")
    assert spec_of(state)["obstacle"] == [{"outline_mm": [[0, 200], [10, 200], [5, 210]]}]
    assert state["given"]["obstacle[1].outline_mm"] == "0, 200; 10, 200; 5, 210"


def test_obstacles_are_drawn_and_moved_by_pointer_and_by_keys(page):
    page.open(LEVEL)
    page.click("Machine")
    page.click("Draw a circle")
    (left, y), (right, _) = page.place(0), page.place(1)
    page.drag(((left + right) / 2, y - 140), 20, 0)
    assert page.status == "ok" and "diameter_mm" in page.spec["obstacle"][0]
    page.drag(page.place(0, "obstacle"), 0, 80, drop=False)
    expect(page.tab.locator("#canvas .clearance.bad")).to_have_count(1)
    page.tab.keyboard.press("Escape")
    page.tab.mouse.up()

    page.tab.get_by_role("button", name="Draw a box").press("Enter")
    expect(page.tab.locator('[data-focus="0 1 obstacle"]')).to_be_focused()
    before = page.spec
    page.tab.keyboard.press("ArrowUp")
    page.wait()
    old, new = (each["obstacle"][1]["outline_mm"] for each in (before, page.spec))
    assert all(a[0] == b[0] and a[1] < b[1] for a, b in zip(old, new, strict=True))
    page.tab.keyboard.press("Delete")
    page.wait()
    assert page.spec == before | {"obstacle": before["obstacle"][:1]}


def test_choosing_a_case_shows_its_tensions_and_the_results_have_life_and_efficiency(page):
    page.open(EXAMPLES["mixer"])
    page.click("Machine")
    spans, design, colours = page.tab.locator("#canvas .span"), beltcad.design(tomllib.loads(EXAMPLES["mixer"])), set()
    assert spans.count() == 0
    for case in design.cases[:2]:
        page.tab.get_by_role("button", name=case.name, exact=True).press("Enter")
        shown = sorted(float(each.removesuffix(" N")) for each in spans.all_text_contents())
        assert shown == pytest.approx(sorted(span.running_tension_n for span in case.spans), rel=0.005)
        colours |= set(spans.evaluate_all("all => all.map((each) => getComputedStyle(each).color)"))
    assert len(colours) == 4
    words = page.tab.locator("#details details", has_text="Life and efficiency").text_content()
    assert f"{100 * design.efficiency:.0f} %" in words and design.life.governing_case in words


def test_the_first_load_case_keeps_the_duty_and_a_case_takes_the_powers_of_its_pulleys(desk):
    state = desk.act(FIRST, "add", table="case")
    state = desk.act(state["text"], "type", path="case[2].pulley_power_kw", text="driven = 2 kW")
    assert [row[2] for row in state["machine"]["cases"][1:]] == ["5.5", "2"]
    for _ in range(2):
        state = desk.act(state["text"], "discard", table="case")
    assert state["text"] == FIRST


def test_a_toothed_drive_has_its_servo_figures(desk):
    folds = desk.ask("solve", text=EXAMPLES["robot-joint"])["machine"]["folds"]
    assert "Servo figures" in [each["title"] for each in folds]


def test_bearings_and_pulleys_move_along_their_shaft(page):
    page.open(FIRST + '[belt]\nsection = "SPA"\n[[shaft]]\nbearing = "UCP"\nbearings_mm = [-300, -100]\n')
    page.click("Shaft", "tab")
    far, near = (page.box(f'[data-focus="bearing {n}"] rect') for n in (0, 1))
    page.drag((far["x"] + 5, far["y"] + 5), (far["x"] - near["x"]) / 4, 0)
    assert page.spec["shaft"][0]["bearings_mm"] == [pytest.approx(-350, abs=1), -100]
    page.tab.locator('[data-focus="pulley 0"]').press("Shift+ArrowRight")
    page.wait()
    assert page.spec["pulley"][1]["z_mm"] == 10
    # By the lever rule, the near bearing carries 360 / 250 of the belt's pull. The weights add little.
    (shaft,) = beltcad.design(page.spec).shafts
    load_n = float(page.tab.locator("#shaft-figures tr").last.locator("td").nth(3).inner_text())
    assert load_n == pytest.approx(shaft.running_load_n * 360 / 250, rel=0.03)


@pytest.mark.sweep
def test_a_pulley_of_a_train_moves_along_its_shaft_alone(desk):
    state = desk.ask("solve", text=EXAMPLES["two-stage"])
    middle = next(each for each in state["machine"]["pulleys"] if each["takes_shaft"] and each["index"])
    state = desk.act(state["text"], "add", table="shaft", stage=middle["stage"], index=middle["index"])
    moved = desk.act(state["text"], "slide", shaft=0, what="pulley", which=0, by_mm=-5)
    old, new = ([g["z_mm"] for g in s["machine"]["shafts"][0]["grips"][:4]] for s in (state, moved))
    assert new == pytest.approx([old[0] - 5, *old[1:]])


def test_what_is_added_can_be_taken_out_again(desk):
    text = LEVEL
    for table in ("plate", "guard", "shaft"):
        text = desk.act(text, "add", table=table, index=1)["text"]
        assert table in tomllib.loads(text)
    for table in ("shaft", "plate", "guard"):
        text = desk.act(text, "discard", table=table)["text"]
    assert text == LEVEL


def test_it_lists_what_has_changed_since_the_saved_file(page, file):
    file.write_text(LEVEL)
    page.click("Open / examples")
    page.press(f'.cards strong:text-is("{file.name}")')
    changes = page.tab.locator("#changes")
    assert not changes.is_visible()
    page.type("pulley[2].bore_mm", "24")
    page.tab.locator("#changes-title").press("Enter")
    expect(changes).to_contain_text("20 mm → 24 mm")
    assert "driven:" in changes.inner_text() and "driver:" not in changes.inner_text()
    page.tab.locator("#changes-title").press("Enter")
    page.press("#save")
    expect(changes).to_be_hidden()


@pytest.mark.sweep
def test_the_guard_is_in_3d_and_can_be_switched_off(page):
    page.open(LEVEL + "[guard]\n")
    page.click("3D", "tab")
    switch = page.tab.locator("#tool-guard")
    expect(switch).to_have_attribute("aria-pressed", "true")
    switch.press("Enter")
    expect(switch).to_have_attribute("aria-pressed", "false")


def test_the_benchmark_drags_a_drive_that_works():
    design = beltcad.design(Path(__file__).parents[2] / "benchmarks" / "eight-pulleys.toml")
    assert not design.failed and (len(design.pulleys), len(design.cases)) == (8, 5)


@pytest.mark.sweep
def test_a_whole_machine_is_put_together_by_keys_alone(page, tmp_path):
    keys = page.tab.keyboard

    def reach(selector, key="Enter", way="Tab"):
        for _ in range(80):
            if page.tab.evaluate("name => document.activeElement.matches(name)", selector):
                keys.press(key)
                return page.wait()
            keys.press(way)
        pytest.fail(f"Tab does not reach {selector}")

    (tmp_path / "frame.dxf").write_bytes(frame(PAIR))
    page.tab.focus("#download")
    reach("#side-machine")
    with page.tab.expect_file_chooser() as chooser:
        reach('[data-focus="open frame"]')
    chooser.value.set_files(tmp_path / "frame.dxf")
    expect(page.tab.locator("#findings button").first).to_be_visible()
    reach("#findings button")
    reach('[data-focus="+ Shaft for fan"]', way="Shift+Tab")
    reach('[data-focus="plate"]', "Space")
    reach('[data-focus="guard"]', "Space")
    reach('[aria-label="Add a load case"]')
    reach('[data-focus="bearing 0"]', "Shift+ArrowLeft")
    assert page.status == "ok" and {"frame", "case", "plate", "guard"} <= page.spec.keys()
    assert "bearings_mm" in page.spec["shaft"][0]
    assert page.tab.evaluate("['scrollWidth', 'scrollHeight'].map((each) => document.body[each])") == [1366, 768]
