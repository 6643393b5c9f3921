"""ISO 5292 constants from a table, and the pitch zone of ISO 8370-2."""

import math
import tomllib
from itertools import product
from pathlib import Path

import pytest
from pytest import approx

import beltcad

ROOT = Path(__file__).parents[2]
TABLE = ROOT / "examples" / "maker-table.csv"
TEXT = TABLE.read_text()


@pytest.fixture
def fit(tmp_path):
    def fitted(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return beltcad.fit(tmp_path / "table.csv")

    return fitted


def test_the_example_is_the_gost_table_for_b():
    rows = [line.split(",") for line in (ROOT / "profiles/rating/gost_power.csv").read_text("utf-8").splitlines()]
    assert TEXT.splitlines()[1:] == [",".join(row[1:5]) for row in rows if row[0] == "B"]


def test_the_gost_table_fits_within_one_percent():
    found = beltcad.fit(TABLE)
    errors = [r.fitted_kw / r.power_kw - 1 for r in found.residuals]
    assert found.status == "ok" and len(errors) == len(TEXT.splitlines()) - 1
    assert found.rms_percent == approx(100 * math.hypot(*errors) / math.sqrt(len(errors))) and found.rms_percent < 1
    assert (found.diameter_range_mm, found.speed_range_rpm, found.ratio_range) == ((140, 280), (400, 2800), (1.2, 3))


def test_known_constants_come_back(fit):
    c1, c2, c3, c4 = constants = 6.633e-4, 2.961e-2, 1.775e-14, 7.295e-5
    lines = ["diameter_mm,speed_rpm,ratio,power_kw"]
    for d, rpm, ratio in product((140, 200, 280), (400, 1000, 2000), (1, 1.5, 3)):
        x = d * rpm * math.pi / 30
        added = c4 * math.log10(2 / (1 + 10 ** (c2 / c4 / d * (1 / ratio - 1))))
        lines.append(f"{d},{rpm},{ratio},{x * (c1 - c2 / d - c3 * x**2 - c4 * math.log10(x) + added)}")
    found = fit("\n".join(lines))
    assert (found.c1, found.c2, found.c3, found.c4) == approx(constants, rel=1e-5, abs=0)


def test_the_block_pastes_into_a_spec():
    spec = '[duty]\npower_kw = 5\nspeed_rpm = 1450\n[belt]\nsection = "B"\n{}[[pulley]]\ndiameter_mm = 180\n'
    found = beltcad.fit(TABLE)
    design = beltcad.design(tomllib.loads(spec.format(found.toml) + "[[pulley]]\ndiameter_mm = 540"))
    (cell,) = (r for r in found.residuals if (r.diameter_mm, r.speed_rpm, r.ratio) == (180, 1450, 3))
    assert design.rating.method == "iso5292" and design.rating.base_power_kw == approx(cell.fitted_kw)


GERMAN = TEXT.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("Keilriemen, Größe B\n\n" + GERMAN.replace("\n", "\r\n"), "cp1252"),
        (GERMAN.replace(";1450;", ";1.450;").replace(";1,2;", ";1,200;"), "utf-8-sig"),
        (TEXT.replace(",1450,", ',"1,450",'), "utf-8"),
        (TEXT.replace(",", "\t").upper(), "utf-16"),
        (TEXT.replace("\n140,", "\n140 mm,").replace(",3,", ",≥3,") + "140,3,9000,–\n", "utf-8"),
    ],
    ids=["german", "thousands points", "thousands commas", "tabs", "as printed"],
)
def test_tables_as_people_save_them(fit, text, encoding):
    assert fit(text, encoding).toml == beltcad.fit(TABLE).toml


def test_a_misprint_is_named(fit):
    found = fit(TEXT.replace("140,1.2,2800,4.11", "140,1.2,2800,5.11"))
    assert found.status == "warning" and found.warnings[0].startswith("line 9 ")


def test_a_ratio_under_another_heading_is_not_dropped_silently(fit):
    assert "not read: step_down" in fit(TEXT.replace("ratio", "step_down")).warnings[0]


@pytest.mark.parametrize(
    "text, words",
    [
        (TEXT.replace("power_kw", "power"), "no column power_kw"),
        ("\n".join(TEXT.splitlines()[:5]), "at least 6 rows"),
        (TEXT.replace("140,1.2,400", "140,,400"), "line 2, ratio: the cell is empty"),
        (TEXT.replace("140,1.2,400", "-140,1.2,400"), "line 2, diameter_mm"),
        (TEXT.replace(",1450,", ",1.450,"), "may mean 1450"),
        ((ROOT / "profiles/rating/gost_power.csv").read_text("utf-8"), "several belts"),
    ],
    ids=range(6),
)
def test_wrong_tables(fit, text, words):
    with pytest.raises(beltcad.InputError, match=words):
        fit(text)


def zone(**readings):
    return beltcad.pitch_zone(effective_diameter_mm=100, speed_rpm=1000, **readings)


# A pitch diameter of 102 mm: v = pi d n, and a lap is (2 * 400 + pi d) / v.
@pytest.mark.parametrize(
    "readings", [{"belt_speed_m_s": 5.340708}, {"centre_distance_mm": 400, "lap_time_s": 0.2097929}]
)
def test_both_formulas(readings):
    found = zone(**readings)
    assert (found.pitch_diameter_mm, found.effective_line_differential_mm) == approx((102, -1), abs=1e-4)


def test_the_timing_error_is_the_slope():
    early, late = (zone(centre_distance_mm=400, lap_time_s=time) for time in (0.2097929, 0.2097939))
    slope = (early.pitch_diameter_mm - late.pitch_diameter_mm) / 0.001
    assert early.timing_error_mm_per_ms == approx(slope, rel=1e-4)


@pytest.mark.parametrize(
    "readings, words",
    [
        ({}, "give either"),
        ({"lap_time_s": 1}, "give either"),
        ({"belt_speed_m_s": 5.34, "centre_distance_mm": 400, "lap_time_s": 0.21}, "give either"),
        ({"centre_distance_mm": 400, "lap_time_s": 0.06}, "must be above 60"),
        ({"centre_distance_mm": 40, "lap_time_s": 0.075}, "overlap"),
        ({"belt_speed_m_s": 5}, "not above the effective diameter"),
        ({"belt_speed_m_s": 53.4}, "check that they are in"),
        ({"belt_speed_m_s": math.nan}, "positive number"),
    ],
)
def test_readings_that_cannot_be(readings, words):
    with pytest.raises(beltcad.InputError, match=words):
        zone(**readings)
