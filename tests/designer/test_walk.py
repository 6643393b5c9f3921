"""Whatever is done in whatever order, the page, its file and its download agree with `beltcad design`."""

import json
import random

import pytest
from designer_page import EXAMPLES, FIRST
from pytest import approx

from beltcad.cli.main import main

TYPED = {"power_kw": (1, 5), "speed_rpm": (1400, 1500), "service_factor": (1, 1.3)}


class Walk:
    """It keeps its own history of the duty, and so knows of an edit that was lost. It seldom waits for the page."""

    def __init__(self, page, file, seed):
        self.page, self.file, self.dice = page, file, random.Random(seed)
        self.duties, self.at = [page.spec["duty"]], 0

    def edited(self, **changes):
        self.duties[self.at + 1 :] = [self.duties[self.at] | changes]
        self.at += 1

    def key(self, name):
        self.page.tab.evaluate("document.activeElement.blur()")
        self.page.tab.keyboard.press(name)

    def type(self):
        name = self.dice.choice(sorted(TYPED))
        value = round(self.dice.uniform(*TYPED[name]), 2 if name == "speed_rpm" else 5)  # never one that it shows
        self.page.field(f"duty.{name}").fill(str(value))
        self.key("Shift")
        self.edited(**{name: value})

    def undo(self):
        self.key("Control+z")
        self.at = max(0, self.at - 1)

    def redo(self):
        self.key("Control+y")
        self.at = min(len(self.duties) - 1, self.at + 1)

    def save(self):
        self.key("Control+s")

    def reload(self):
        self.page.wait()
        self.page.load()

    def rearrange(self):
        self.page.wait()
        before = self.page.text, self.page.tab.is_checked("#lock")
        if (what := self.dice.choice(["ArrowLeft", "ArrowRight", "#lock", '[data-focus="add"]'])).startswith("Arrow"):
            self.key(what)
        else:
            self.page.tab.click(what)
        self.page.wait()
        if (self.page.text, self.page.tab.is_checked("#lock")) != before:
            self.edited()

    def edit_the_file(self):
        self.save()
        self.page.wait()
        self.file.write_text(f"# {(mark := self.dice.random())}\n{self.file.read_text()}")
        self.page.tab.wait_for_function("mark => sessionStorage.session.includes(mark)", arg=str(mark), polling=50)
        self.edited()

    def step(self):
        self.page.tab.evaluate("own => lags.push(...own)", [self.dice.choice([0, 0, 50, 250]) for _ in range(2)])
        steps = [self.type, self.undo, self.redo, self.save, self.reload, self.rearrange, self.edit_the_file]
        self.dice.choices(steps, [6, 4, 2, 1, 1, 2, 0.5])[0]()


def designed(file, capsys):
    capsys.readouterr()
    main(["design", str(file), "--json"])
    return json.loads(capsys.readouterr().out)


def assert_all_agree(page, file, folder, capsys):
    design = designed(file, capsys)
    assert page.text == file.read_text() and page.tab.inner_text("#where") == "mine.toml, saved"
    assert page.status == design["status"] and page.tile("Belt").endswith(design["belt"]["designation"])
    assert {name: float(page.field(f"duty.{name}").input_value()) for name in TYPED} == {
        name: approx(page.spec["duty"][name]) for name in TYPED
    }
    page.press("#download")
    if page.tab.is_disabled("#build"):
        assert design["status"] == "failed"
        return
    page.tab.keyboard.press("Escape")
    build, built = page.download(folder, "dxf")
    assert (build / "spec.toml").read_text() == page.text
    assert all(built[key] == design[key] for key in ("belt", "rating", "centre_distance_mm", "take_up"))
    assert [each["at_mm"] for each in built["pulleys"]] == [each["at_mm"] for each in design["pulleys"]]


@pytest.mark.parametrize(
    "seed, steps", [(1, 10), *(pytest.param(seed, 80, marks=pytest.mark.sweep) for seed in range(2, 8))]
)
def test_a_random_walk(page, server, file, tmp_path, capsys, seed, steps):
    # The pump takes less than any power that is typed, and the alternator takes the rest.
    serpentine = EXAMPLES["serpentine"].replace("power_kw = 3\n", "power_kw = 0.5\n").replace("power_kw = 2.5\n", "")
    file.write_text(FIRST if seed % 2 else serpentine)
    page.load(server.address)
    assert page.status == "ok"
    walk = Walk(page, file, seed)
    for _ in range(steps):
        walk.step()
    walk.save()
    page.wait()
    assert page.spec["duty"] == walk.duties[walk.at]
    assert_all_agree(page, file, tmp_path, capsys)
