"""What the page's actions do to a spec's text, without a server."""

import math
import tomllib
from pathlib import Path
from unittest.mock import patch

import msgspec
import pytest
from designer_inputs import CATALOGUE, after
from designer_page import FIRST
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from sampling import sampled

import beltcad
from beltcad.core.errors import InputError
from beltcad.core.quantity import Units
from beltcad.core.text import say
from beltcad.inputs.help import TABLES, help_of, value_keys
from beltcad.inputs.toml import comments_of
from beltcad.machine.editing.actions import Action, Arrange, Cure, Drop, Fix, Lock, Take, Type
from beltcad.machine.editing.changes import Put
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import Drag, dragged, sketch_after, stock_marks
from beltcad.machine.editing.fields import field_of, given_text, typed
from beltcad.machine.editing.forms import chosen_values, schema
from beltcad.machine.editing.tensioning import sketch_of_drag
from beltcad.web.scene import scene_of
from beltcad.web.searching import search_table
from beltcad.web.state import state_of
from beltcad.web.wording import page_words

EXAMPLES = {path.stem: path.read_text() for path in sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))}
COMMENTED = """\
# About it all
[duty]
power_hp = 5   # from the plate
speed_rpm = 1450
service_factor = 1.2

[belt]
section = "SPZ"

# The motor's
[[pulley]]
Diameter_mm = 100  # in stock

# The fan's
[[pulley]]
diameter_mm = 200
"""
PAIR = '[belt]\nsection = "SPZ"\nlength_mm = 1250\n[[pulley]]\ndiameter_mm = 100\n[[pulley]]\ndiameter_mm = 100\n'


def drop(index, x, y, **how):
    return Drop(drag=Drag(index=index, to=(x, y), dropped=True, **{"snap_mm": 5} | how))


@pytest.mark.parametrize("section, tension", [("SPZ", "Tension, run in"), ("HTD-5M", "Tension")])
def test_the_shaft_load_that_is_shown_is_the_greatest(section, tension):
    duty = "[duty]\npower_kw = 0.75\nspeed_rpm = 1400\nratio = 3.5\nservice_factor = 1.6\n"
    text = f'{duty}[belt]\nsection = "{section}"\n'
    tiles = {tile["label"]: tile for tile in state_of(after(text))["stages"][0]["tiles"]}
    greatest_n = max(each.greatest_shaft_load_n for each in beltcad.design(tomllib.loads(text)).pulleys)
    assert tension in tiles and tiles["Shaft load"]["value"] == f"{greatest_n:.0f} N"


def test_every_key_has_its_help_and_its_field():
    fields = schema(CATALOGUE)
    for table in TABLES:
        assert set(help_of(table)) == set(value_keys(table))
        # One field takes kW and hp.
        assert {f"{table}.{name}".lstrip(".") for name in value_keys(table)} - set(fields) <= {"duty.power_hp"}


def test_edits_keep_comments_order_and_spacing():
    edits = [("duty.power_kw", "4 kW"), ("belt.count", "2"), ("pulley[1].diameter_mm", ""), ("limits.sections", "SPZ")]
    opened = after(COMMENTED, *(Type(path=path, text=text) for path, text in edits), Arrange(how="drive", index=1))
    assert opened.text == (
        "# About it all\n[duty]\npower_kw = 4   # from the plate\nspeed_rpm = 1450\nservice_factor = 1.2\n\n"
        '[belt]\nsection = "SPZ"\ncount = 2\n\n[limits]\nsections = ["SPZ"]\n\n'
        "# The fan's\n[[pulley]]\ndiameter_mm = 200\n\n# The motor's\n[[pulley]]\n# in stock\n"
    )


def test_a_drive_becomes_a_train_with_its_comments_in_place():
    opened = after(COMMENTED, Arrange(how="add-stage"))
    assert "# The fan's\n[[stage.pulley]]" in opened.text and opened.drive.design.ratio == approx(4)
    assert after(opened.text, Arrange(how="remove-stage", stage=1)).text == COMMENTED


def test_inline_tables_are_edited_too():
    text = '# mine\nbelt = {section = "T5", teeth = 100}\npulley = [{teeth = 20}, {teeth = 30}] # both\n'
    opened = after(text, Type(path="pulley[2].teeth", text="40"), Arrange(how="drive", index=1))
    assert opened.drive.design.ratio == approx(0.5) and comments_of(opened.text) == ["# mine", "# both"]


def test_a_train_that_splits_its_own_ratio_keeps_its_stages_when_one_is_edited():
    text = 'kind = "train"\n[duty]\npower_kw = 1\nspeed_rpm = 1450\nratio = 12\nservice_factor = 1\n'
    assert len(after(text, Type(path="stage[1].belt.section", text="SPZ")).drive.design.stages) == 2


@pytest.mark.parametrize(
    "path, text, system, key, value",
    [
        ("pulley[1].bore_mm", "1-3/8in", "mm", "bore_in", 1.375),
        ("pulley[1].bore_mm", '1 3/8"', "mm", "bore_in", 1.375),
        ("pulley[1].bore_mm", "1-3/8", "in", "bore_in", 1.375),
        ("pulley[1].bore_mm", "28 mm", "in", "bore_mm", 28),
        ("duty.power_kw", "15hp", "mm", "power_hp", 15),
        ("duty.power_kw", "7,5", "mm", "power_kw", 7.5),
        ("duty.power_kw", "750 W", "in", "power_kw", 0.75),
        ("duty.speed_rpm", "1 450 rpm", "in", "speed_rpm", 1450),
        ("duty.slip", "2 %", "mm", "slip", 0.02),
        ("duty.torque_nm", "10", "in", "torque_nm", approx(13.558179)),
        ("duty.torque_nm", "120 lbf·in", "mm", "torque_nm", approx(13.558179)),
        ("duty.ambient_c", "-5 °C", "in", "ambient_c", -5),
        ("carriage.speed_m_s", "300 mm/s", "mm", "speed_m_s", 0.3),
        ("pulley[2].at_mm", "-70, 1e2", "mm", "at_mm", [-70, 100]),
        ("pulley[2].at_mm", "1 1/2, 3 in", "mm", "at_in", [1.5, 3]),
        ("pulley[2].at_mm", "1in; 10mm", "mm", "at_mm", [25.4, 10]),
        ("pulley[2].bearing_mm", "22x7", "mm", "bearing_mm", [22, 7]),
        ("pulley[2].flanges", "0", "mm", "flanges", 0),
        ("pulley[2].keyway", "false", "mm", "keyway", False),
        ("drawing.notes", "one, two\n\nthree", "mm", "notes", ["one, two", "three"]),
    ],
)
def test_fields_take_what_people_type(path, text, system, key, value):
    put = typed(field_of(path), text, Units(system))
    assert (put.steps[-1], put.value) == (key, value)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.sampled_from(sorted(schema(CATALOGUE))),
    st.text('0123456789.,-/ xe%"#\\\nmin', max_size=9) | st.text(max_size=6),
    st.sampled_from(["mm", "in"]),
)
def test_any_text_is_refused_or_is_shown_as_text_that_means_the_same(identity, text, system):
    path, units = identity.replace("pulley.", "pulley[2]."), Units(system)
    try:
        opened = after(f'{COMMENTED}[drawing]\nunits = "{system}"\n', Type(path=path, text=text))
    except InputError:
        return
    assert set(comments_of(COMMENTED)) <= set(comments_of(opened.text))
    state_of(opened)
    if shown := given_text(field_of(path), opened.tables, units):
        again = after(opened.text, Type(path=path, text=shown))
        assert given_text(field_of(path), again.tables, units) == shown


@pytest.mark.parametrize("name", sampled(EXAMPLES, 99))
def test_every_example_opens_whole_and_fixing_a_choice_changes_nothing_else(name):
    opened = after(EXAMPLES[name])
    state = state_of(opened)
    assert len(state["given"]) == sum(" = " in line for line in EXAMPLES[name].splitlines() if not line.startswith("#"))
    for path in (path for path, chosen in chosen_values(opened).items() if chosen.can_be_fixed):
        with patch("tomlkit.dumps", side_effect=AssertionError("it was not edited in its place")):
            fixed = after(opened.text, Fix(path=path))
        assert path in state_of(fixed)["given"]
        assert [each.mass_kg for each in fixed.drive.design.pulleys] == approx(
            [each.mass_kg for each in opened.drive.design.pulleys]
        ), path


@pytest.mark.parametrize(
    "name", sampled(["gost", "duty", "line-shaft", "v-flat-lathe", "two-stage", "us-fan", "spindle-pj"], 3)
)
def test_a_new_idler_or_take_up_works_where_it_is_first_put(name):
    for how in ("add", "slide", "pivot"):
        # The flat belt has no margin for an idler that takes wrap away, so its width is left to choose.
        design = after(EXAMPLES[name].replace("width_in = 6\n", ""), Arrange(how=how, index=1)).drive.design
        assert not design.failed and (design.stages or [design])[0].take_up, how


def test_a_dropped_pulley_settles_on_a_stock_belt():
    """Equal pulleys: the belt is twice the centres and one circumference."""
    design = after(PAIR, drop(1, 641, 3)).drive.design
    assert (design.belt.length_mm, design.centre_distance_mm) == (1600, approx((1600 - 100 * math.pi) / 2))
    assert "at_mm" not in after(PAIR, drop(1, 641, 3)).text
    free = after(PAIR, drop(1, 641, 0, snap_mm=0)).drive.design
    assert free.belt.length_mm == round(2 * 641 + 100 * math.pi)
    for mark in stock_marks(after(PAIR).assessed(0), 1):
        assert mark["at"] == approx(((float(mark["name"].split()[1]) - 100 * math.pi) / 2, 0))


def test_a_locked_belt_swings_a_fixed_pulley_round_the_other():
    design = after(PAIR, drop(1, 300, 300, locked=True)).drive.design
    assert design.pulleys[1].at_mm == approx([(1250 - 100 * math.pi) / 2 / math.sqrt(2)] * 2, abs=1e-3)


def test_with_the_belt_locked_the_take_up_moves_instead():
    before = after(EXAMPLES["serpentine"]).drive.design
    design = after(EXAMPLES["serpentine"], drop(2, 220, 305, locked=True)).drive.design
    assert (design.belt.length_mm, design.pulleys[2].at_mm) == (before.belt.length_mm, (220, 305))
    assert math.dist(design.take_up.new_belt_mm, before.take_up.new_belt_mm) > 5


def test_a_belt_that_is_given_by_its_name_keeps_that_form():
    text = '[belt]\ndesignation = "B85"\n[[pulley]]\ndiameter_in = 6\n[[pulley]]\ndiameter_in = 12\n'
    other = after(text).drive.design.neighbours[-1]
    assert tomllib.loads(after(text, Take(length_mm=other.length_mm)).text)["belt"] == {
        "designation": other.designation
    }


@pytest.mark.parametrize("index", [0, 1])
def test_a_pair_that_is_moved_about_stays_adjustable_and_is_what_the_drag_showed(index):
    opened = after(FIRST)
    for by in (12j, 150 + 60j, -90 - 72j):
        assessed = opened.assessed(0)
        to = assessed.layout.path.circles[index].centre + by
        drag = Drag(index=index, to=(to.real, to.imag), grid_mm=1)
        shown, opened = sketch_of_drag(assessed, drag, None), after(opened.text, Drop(drag=drag))
        assert not opened.drive.design.failed and not shown.remarks.failures
        assert shown.layout.path.circles == opened.assessed(0).layout.path.circles


def test_a_typed_position_leaves_a_pair_adjustable_and_so_does_giving_up_its_slide():
    sliding = after(FIRST, Type(path="pulley[2].at_mm", text="400, 0"))
    assert sliding.drive.design.status == "ok" and sliding.drive.design.pulleys[1].at_mm == (400, 0)
    assert after(sliding.text, Arrange(how="none")).drive.design.status == "ok"


def sizes(opened):
    return [(each.section.name, [wheel.diameter_mm for wheel in each.wheels]) for each in opened.drive.assessed]


@pytest.mark.parametrize(
    ("text", "places", "locked"),
    [
        (FIRST, ["364, 2", "600, 0"], False),
        (FIRST, ["350, 100"], True),
        (EXAMPLES["us-fan"], ["30, 5", "36, 5", "40, 5"], False),
        (FIRST + '[belt]\nsection = "8M"\n', ["400, 60"], False),
    ],
    ids=["twice", "locked", "inches", "toothed"],
)
def test_a_typed_position_keeps_the_pulleys_and_the_drive_works(text, places, locked):
    opened = before = after(text, *[Lock()] * locked)
    for place in places:
        opened = after(opened.text, Type(path="pulley[2].at_mm", text=place, locked=locked))
        assert sizes(opened) == sizes(before) and opened.drive.design.status == "ok"
    assert (opened.drive.design.belt.length_mm == before.drive.design.belt.length_mm) == locked


def test_a_pulley_that_is_dropped_where_it_cannot_be_leaves_the_earlier_stage_alone():
    before = after('kind = "train"\n' + FIRST.replace("720", "145").replace("5.5", "0.75"))
    to = before.assessed(1).layout.path.circles[0].centre + 40 + 30j
    assert sizes(after(before.text, Drop(stage=1, drag=Drag(index=1, to=(to.real, to.imag))))) == sizes(before)


def test_a_swing_leaves_its_pulley_where_it_stands():
    before = after(FIRST).drive.design.pulleys
    swung = after(FIRST, Arrange(how="pivot"))
    assert [each.at_mm for each in swung.drive.design.pulleys] == [approx(each.at_mm, abs=1e-3) for each in before]
    assert after(swung.text, Arrange(how="slide"), Arrange(how="none")).drive.design.status == "ok"


def test_a_machine_without_its_power_is_an_idler_again():
    added = after(FIRST, Arrange(how="add"))
    path = f"pulley[{[wheel.works for wheel in added.assessed(0).wheels].index(False) + 1}].power_kw"
    assert after(added.text, Type(path=path, text="1"), Type(path=path, text="")).tables == added.tables


def test_a_locked_slide_is_never_changed_by_a_move():
    sliding = after(FIRST, Arrange(how="slide"))
    moved = after(sliding.text, Drop(drag=Drag(index=1, to=(600, 0), locked=True)))
    assert moved.tables["pulley"][0] == sliding.tables["pulley"][0] and moved.drive.design.failed


def test_step_pulleys_stay_level_as_they_are_dragged():
    before = after(EXAMPLES["drill-press"])
    for index in (0, 1):
        to = before.assessed(0).layout.path.circles[index].centre + 40j
        moved = after(before.text, Drop(drag=Drag(index=index, to=(to.real, to.imag), snap_mm=5, dropped=True)))
        assert moved.drive.design.status == before.drive.design.status


SEVERAL_SPEEDS = {
    "solved steps": EXAMPLES["drill-press"],
    "given steps": EXAMPLES["drill-press"].replace("diameter_mm = 200", "steps_mm = [200, 180, 160, 125]"),
    "a sheave": EXAMPLES["drill-press"].replace("steps_mm = [75, 100, 125, 150]", "diameter_range_mm = [95, 115]"),
}


@pytest.mark.parametrize("text", SEVERAL_SPEEDS.values(), ids=SEVERAL_SPEEDS)
def test_a_drive_of_several_speeds_gets_a_slide_and_a_stock_belt_for_them_all(text):
    fixed = after(text.replace("length_mm = 1200", "") + "at_mm = [300, 200]\n")
    cure = next(each.cure for each in fixed.drive.design.failed if each.cure)
    for moved in (
        after(text, Type(path="pulley[2].at_mm", text="300, 200")),
        after(fixed.text, Cure(edits=cure)),
        after(fixed.text, Arrange(how="slide")),
    ):
        belt = moved.assessed(0)
        assert not moved.drive.design.failed and belt.wheels[1].spec.at_mm == (300, 200)
        assert belt.layout.belt_mm in belt.section.stock_lengths_mm()


def test_an_idler_is_added_where_it_works_or_is_refused():
    with pytest.raises(InputError, match="locked belt has no length"):
        after(after(FIRST, Lock()).text, Arrange(how="add", locked=True))
    added = after(FIRST, Arrange(how="add"))
    index = [wheel.works for wheel in added.assessed(0).wheels].index(False)
    assert not after(added.text, Arrange(how="flip", index=index)).drive.design.failed
    assert "clearance" not in {each.code for each in after(EXAMPLES["rolls"], Arrange(how="add")).drive.design.failed}


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("pulley[1].diameter_mm", "“Diameter” must be from 0.03937 to 196.9 in"),
        ("duty.power_kw", "“Power” must be from"),
    ],
)
def test_a_refused_figure_has_its_fields_label_and_the_readers_units(path, words):
    with pytest.raises(InputError, match=words):
        after(FIRST + '[drawing]\nunits = "in"\n', Type(path=path, text="0"))


def test_the_pages_words_have_no_toml():
    words = page_words("add a [[stage]], set flanges = 0 or buy = false, and see [belt.ends] or [1]", after(FIRST))
    assert words == "add a stage, set “Flanges” = 0 or “Buy” = false, and see belt ends or [1]"


def test_an_impossible_place_is_drawn_with_its_trouble():
    solved = after(PAIR).assessed(0)
    scene = scene_of(sketch_after(solved, dragged(solved, Drag(index=1, to=(60, 60)))), Units())
    assert not scene["fits"] and scene["belt"] and scene["troubles"][0]["at"] == approx((30, 30))


@pytest.mark.sweep
@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from(["serpentine", "robot-joint", "corexy", "two-stage", "drill-press", "us-fan", "mower-deck"]),
    st.lists(
        st.builds(
            Drop,
            drag=st.builds(
                Drag,
                index=st.integers(0, 2),
                to=st.tuples(st.integers(-400, 900), st.integers(-400, 400)),
                handle=st.sampled_from(["pulley", "pulley", "pivot", "travel-start", "travel-end"]),
                snap_mm=st.sampled_from([0, 8]),
                grid_mm=st.just(1),
                locked=st.booleans(),
                dropped=st.just(True),
            ),
        )
        | st.builds(
            Arrange,
            how=st.sampled_from(["add", "remove", "later", "drive", "flip", "slide", "pivot", "none", "add-stage"]),
            index=st.integers(0, 2),
            stage=st.just(0),
        ),
        max_size=4,
    ),
)
def test_no_sequence_of_moves_breaks_the_page(name, actions):
    opened = after(EXAMPLES[name])
    for action in actions:
        try:
            opened = after(opened.text, action)
        except InputError:
            continue
        state = state_of(opened)
        assert state["readable"] and (state["status"] == "wrong" or state["stages"][0]["scene"]["belt"])


@pytest.mark.parametrize("keeps_given", sampled([False, True], 2))
def test_a_searched_drive_comes_out_as_its_row_says(keeps_given):
    text = EXAMPLES["search" if keeps_given else "gost"]
    rows = search_table(after(text), keeps_given)["rows"]
    assert len({row["edits"]["belt.section"] for row in rows}) > 3
    for row in rows[:8]:
        design = beltcad.design(tomllib.loads(after(text, Cure(edits=row["edits"])).text))
        assert not design.failed and design.centre_distance_mm == approx(row["cells"][5][1])


def test_a_belt_that_is_dropped_on_or_clicked_is_the_one_that_was_shown():
    text = "[duty]\npower_kw = 5.5\nspeed_rpm = 1450\ndriven_speed_rpm = 720\nservice_factor = 1.2\n"
    opened = after(text)
    for mark in stock_marks(opened.assessed(0), 1)[::3]:
        assert after(text, drop(1, *mark["at"])).drive.design.belt.designation == mark["name"]
    for other in opened.drive.design.neighbours:
        assert after(text, Take(length_mm=other.length_mm)).drive.design.belt.designation == other.designation


def test_a_compound_pulley_stays_one_part_when_either_half_is_edited():
    edits = Type(path="stage[1].pulley[2].name", text="mid"), Type(path="stage[2].pulley[1].bore_mm", text="12")
    parts = after(EXAMPLES["two-stage"], *edits).drive.design.pulleys
    assert [(each.name, each.bore_mm) for each in parts] == [("motor", 8), ("mid", 12), ("output", 15)]


def test_a_placed_stage_goes_along_with_its_shaft():
    placed = after(EXAMPLES["two-stage"], Drop(stage=1, drag=Drag(1, (210, 60), snap_mm=2, dropped=True)))
    before, design = placed.drive.design, after(placed.text, drop(1, 88, 0)).drive.design
    assert not design.failed and design.stages[0].centre_distance_mm < before.stages[0].centre_distance_mm - 5
    assert design.stages[1].centre_distance_mm == approx(before.stages[1].centre_distance_mm, abs=1e-3)


def test_pulleys_that_lose_their_take_up_settle_on_a_stock_belt():
    moved = after(EXAMPLES["robot-joint"], drop(2, 85, 9, locked=True))
    design = after(moved.text, Arrange(how="remove", index=1)).drive.design
    assert not design.failed and design.belt.listed


def test_a_typed_position_takes_the_slide_along():
    idler = after(EXAMPLES["robot-joint"], Type(path="pulley[2].at_mm", text="30, -25")).drive.spec.pulley[1]
    assert (idler.at_mm, idler.slide_to_mm) == ((30, -25), (30, 0))


def test_on_a_double_sided_belt_a_flipped_pulley_keeps_its_teeth_and_turns_the_other_way():
    inside = after(EXAMPLES["rolls"], Arrange(how="flip", index=2))
    back = after(inside.text, Arrange(how="flip", index=2))
    pulleys = [each.drive.spec.pulley[2] for each in (inside, back)]
    assert [(each.side, each.teeth, each.is_idler) for each in pulleys] == [("inside", 32, False), ("back", 32, False)]


def test_a_drive_on_both_faces_changes_between_teeth_and_grooves():
    grooved = after(EXAMPLES["rolls"], Type(path="belt.section", text="AA"), Type(path="belt.count", text="1"))
    toothed = after(grooved.text, Type(path="belt.section", text="8M"))
    pulleys = [each.drive.design.pulleys[2] for each in (grooved, toothed)]
    assert [(each.side, each.flat, each.teeth) for each in pulleys] == [("back", False, None), ("back", False, 32)]


@pytest.mark.parametrize("name", sampled(["spindle-pj", "gost", "duty", "sanok"], 4))
def test_a_grooved_idler_that_is_flipped_twice_is_the_same_pulley(name):
    added = after(EXAMPLES[name], Arrange(how="add"))
    back = after(added.text, *[Arrange(how="flip", index=1)] * 2)
    first, second = (each.drive.spec.pulley[1] for each in (added, back))
    assert (second.is_flat, second.diameter_mm, second.teeth) == (False, first.diameter_mm, first.teeth)


@pytest.mark.parametrize("how", sampled(["flip", "remove", "slide", "pivot", "none"], 3))
def test_no_rearranging_changes_a_locked_belt(how):
    assert after(EXAMPLES["serpentine"], Lock(), Arrange(how=how, index=2, locked=True)).given("belt.length_mm") == 1755


def test_the_stage_that_is_left_of_a_train_keeps_its_places():
    placed = after(EXAMPLES["two-stage"], Drop(stage=1, drag=Drag(1, (210, 60), snap_mm=2, dropped=True)))
    left = after(placed.text, Arrange(how="remove-stage", stage=0)).drive
    assert left.design.kind == "drive"
    assert left.spec.pulley[0].at_mm == approx(placed.drive.design.stages[1].pulleys[0].at_mm, abs=1e-3)


@pytest.mark.parametrize("name", sampled(["us-fan", "gost", "serpentine", "robot-joint", "drill-press"], 5))
def test_every_cure_removes_its_finding(name):
    tried = 0
    for path, text in (("pulley[1].bore_mm", "90"), ("belt.length_mm", "1111"), ("duty.speed_rpm", "9000")):
        opened = after(EXAMPLES[name], Type(path=path, text=text))
        for finding in (each for each in state_of(opened)["findings"] if each["cure"]):
            cured = after(opened.text, msgspec.convert(finding["cure"]["action"], Action))
            assert finding["message"] not in [each["message"] for each in state_of(cured)["findings"]]
            tried += 1
    assert tried


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_edit_and_its_reverse_leave_every_example_as_it_was(name):
    there = changed_text(EXAMPLES[name], [Put(("placement", "origin_mm"), [1, 2, 3])])
    assert there != EXAMPLES[name] == changed_text(there, [Put(("placement", "origin_mm"), None)])


def test_messages_name_fields_by_their_labels_in_the_readers_units_and_leave_names_alone():
    opened = after(PAIR + 'name = "bore_mm"\n[drawing]\nunits = "in"\n')
    text = say("bore_mm needs {size_mm:.1f}: set {@pulley[1].at_mm} = [25.4, 0], or give hub_length_mm", size_mm=50.8)
    words = page_words(text, opened)
    assert words.startswith("bore_mm needs 2 in (50.8 mm): set “Position” of driver = 1, 0 in,") and "hub_" not in words
