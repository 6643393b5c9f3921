"""What the page shows of the machine round the belts: its tables, its shafts from the side, and its changes."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from msgspec.structs import replace

from beltcad.core.quantity import Units, number
from beltcad.core.result import Design, required
from beltcad.core.values import Shaft, xy
from beltcad.geometry.svg import svg_path
from beltcad.machine.around.stations import Station
from beltcad.machine.designed import Drive
from beltcad.machine.editing.adding import can_take_shaft, count_of
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.sliding import laid_shaft
from beltcad.machine.revisions.compare import compare
from beltcad.machine.view import belts_of
from beltcad.outputs.report.changes import change_words, verdict_words
from beltcad.outputs.report.servo import servo_rows
from beltcad.outputs.report.summary import headlines
from beltcad.outputs.report.tables import bearing_rows, bending_rows, case_rows
from beltcad.parts.shaft import ShaftPiece
from beltcad.web.frames import frame_key
from beltcad.web.wording import page_words

_BEARING_PER_BORE = (0.25, 1.0)  # half the width and the radius of a sign for one whose size is not known


def machine_of(opened: Opened) -> dict[str, Any]:
    drive = opened.drive
    return {
        "frame": frame_key(opened),
        "plate": opened.given("plate") is not None,
        "guard": opened.given("guard") is not None,
        "names": {table: _names(opened, table) for table in ("obstacle", "case", "shaft")},
        "pulleys": list(_pulleys(opened, drive)) if drive else [],
        "cases": _case_table(drive.design, opened.units) if drive else [],
        "around": list(_around(drive)) if drive else [],
        "shafts": [_side_view(drive, n, opened.units) for n in range(len(drive.spec.shaft))] if drive else [],
        "folds": [fold for fold in _folds(opened, drive.design) if fold["rows"]] if drive else [],
    }


def _names(opened: Opened, table: str) -> list[str]:
    if opened.drive:
        return [each.name for each in getattr(opened.drive.spec, table)]
    return [str(opened.given(f"{table}[{n}].name") or f"{table} {n}") for n in range(1, count_of(opened, table) + 1)]


def _pulleys(opened: Opened, drive: Drive) -> Iterator[dict[str, Any]]:
    """Each part once, with whether it is bought, and whether a shaft can be added for it."""
    items, seen = {item.name: item for item in drive.design.parts if item.kind == "pulley"}, set()
    for stage, assessed in enumerate(drive.assessed):
        for index, wheel in enumerate(assessed.wheels):
            if wheel.name not in seen:
                yield {
                    "name": wheel.name,
                    "stage": stage,
                    "index": index,
                    "where": opened.prefix(stage) + wheel.where,
                    "buys": None if wheel.spec.is_bought else drive.spec.buys(wheel.spec),
                    "words": page_words(items[wheel.name].description, opened) if wheel.name in items else "",
                    "takes_shaft": can_take_shaft(drive.spec, wheel.spec) and not (stage and index == 0),
                    "drives": stage == 0 and index == (assessed.layout.driver if assessed.layout else 0),
                }
            seen.add(wheel.name)


def _around(drive: Drive) -> Iterator[dict[str, Any]]:
    """The plate, the guard, the motors and the bearings from +Z, the farthest first."""
    pieces = ((each.item.kind, piece) for each in drive.added for piece in each.envelope if each.item.kind != "shaft")
    for kind, piece in sorted(pieces, key=lambda each: each[1].ends_mm[1]):
        points = [xy(edge.at(n / 4)) for edge in piece.outline for n in range(4)]
        box = [tuple(map(pick, zip(*points, strict=True))) for pick in (min, max)]
        yield {"kind": kind, "path": svg_path(piece.outline, *piece.holes), "box": box}


def _case_table(design: Design, units: Units) -> list[list[str]]:
    """Without the columns that the page has no room for. A train has its motor's power, and its least margin."""
    rows = case_rows(design, units)
    return [[cell for head, cell in zip(rows[0], row, strict=True) if head not in ("Turns", "Wear")] for row in rows]


def _folds(opened: Opened, design: Design) -> Iterator[dict[str, Any]]:
    servo = [(term, page_words(words, opened)) for term, words in servo_rows(design, opened.units)]
    yield {"title": "Life and efficiency", "rows": list(_life_rows(design))}
    yield {"title": "Servo figures", "rows": servo}


def _life_rows(design: Design) -> Iterator[tuple[str, str]]:
    for heading, belt in (belts := belts_of(design)).items():
        of = f" of {heading.lower()}" if heading else ""
        if life := dict(headlines(belt)).get("Life"):
            yield f"Life{of}", life
        elif belt.rating.power_kw:
            yield f"Life{of}", "a published method exists only for A to E, 3V, 5V and 8V belts: ask the maker"
        if shares := [f"{case.name} {100 * case.damage_share:.0f} %" for case in belt.cases if case.damage_share]:
            yield f"Wear{of}", ", ".join(shares)
        if belt.efficiency:
            yield f"Efficiency{of}", f"about {number(100 * belt.efficiency, 2)} %"
    if len(belts) > 1 and design.efficiency:
        yield "Efficiency of all belts", f"about {number(100 * design.efficiency, 2)} %"


def _side_view(drive: Drive, index: int, units: Units) -> dict[str, Any] | None:
    """All of it is boxes about the axis: [from z, to z, radius]."""
    if (laid := laid_shaft(drive, index)) is None:
        return None
    shaft, stations = laid
    own = [each for each in drive.added if stations[0].part.name in each.pulleys]
    piece = next((each.piece for each in own if isinstance(each.piece, ShaftPiece)), None)
    ends_mm, diameter_mm = required(shaft.ends_mm), required(shaft.diameter_mm)
    lands = [(land.low_mm, land.high_mm, land.diameter_mm / 2) for land in piece.lands] if piece else []
    housings = [housing for each in own if each.item.kind == "bearing" for housing in each.envelope]
    half_mm, radius_mm = (diameter_mm * each for each in _BEARING_PER_BORE)
    if housings:
        half_mm = (housings[0].ends_mm[1] - housings[0].ends_mm[0]) / 2
        radius_mm = min(edge.distance(stations[0].at) for edge in housings[0].outline)

    def grip(what: str, which: int, name: str, z_mm: float, boxes: list[Any]) -> dict[str, Any]:
        words = f"z {units.length(z_mm, 1)}"
        return {"what": what, "which": which, "name": name, "z_mm": z_mm, "words": words, "boxes": boxes}

    grips = [grip("pulley", n, each.part.name, each.plane_mm, _boxes(each)) for n, each in enumerate(stations)]
    for n, each in enumerate(shaft.bearings):
        grips.append(grip("bearing", n, each.name, each.z_mm, [(each.z_mm - half_mm, each.z_mm + half_mm, radius_mm)]))
    grips += [grip("end", n, "end", z_mm, [(z_mm, z_mm, diameter_mm / 2)]) for n, z_mm in enumerate(ends_mm)]
    walls = ((each.item.kind, each.envelope[0].ends_mm) for each in drive.added if each.item.kind in ("plate", "guard"))
    return {
        "lands": lands or [(*ends_mm, diameter_mm / 2)],
        "grips": grips,
        "walls": [{"kind": kind, "ends_mm": ends} for kind, ends in walls],
        "moments": _moments(shaft, units),
        "tables": _shaft_tables(drive.design, shaft, units),
    }


def _boxes(station: Station) -> list[tuple[float, float, float]]:
    discs = station.belt.parts[station.place].discs
    return [(station.plane_mm + each.low_mm, station.plane_mm + each.high_mm, each.radius_mm) for each in discs]


def _moments(shaft: Shaft, units: Units) -> dict[str, Any] | None:
    """Each as a share of the greatest."""
    if not (most_nm := shaft.bending_moment_nm):
        return None
    points = [(each.z_mm, each.moment_nm / most_nm) for each in shaft.curve]
    return {"points": points, "words": f"bending moment, up to {units.quantity(most_nm, 'N·m')}"}


def _shaft_tables(design: Design, shaft: Shaft, units: Units) -> list[list[list[str]]]:
    alone = replace(design, shafts=[shaft])
    return [bending_rows(alone, units), bearing_rows(alone, units)]


def changes_view(saved: Opened, now: Opened) -> dict[str, Any]:
    """What `diff` says."""
    if saved.drive is None or now.drive is None:
        which = "The earlier spec" if saved.drive is None else "This spec"
        return {"parts": [], "notes": [f"{which} needs mending, so there are no parts to compare."]}
    found, parts = compare(saved.drive.design, now.drive.design), []
    for (part, _), group in groupby(found.changes, lambda each: (each.part, each.what == "removed")):
        first, *_ = changes = list(group)
        listed = [] if first.what in ("added", "removed") else changes
        rows = [(each.what, change_words(each, now.units).replace(" -> ", " → ")) for each in listed]
        parts.append({"name": part, "verdict": verdict_words(first), "fits": first.interchangeable, "rows": rows})
    return {"parts": parts, "notes": found.notes or ([] if parts else ["No part differs."])}
