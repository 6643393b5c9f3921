"""All that the page shows of a spec, but for the views that are slow to make."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from typing import Any

from msgspec.structs import replace

from beltcad.building.pipeline import is_only_overloaded
from beltcad.core.findings import Code, Value
from beltcad.core.quantity import Units
from beltcad.core.result import Check, Design
from beltcad.machine.assess import trace
from beltcad.machine.editing.dragging import controls_of
from beltcad.machine.editing.fields import find_field, shown_value
from beltcad.machine.editing.forms import chosen_values, given_texts, gives_belt, main_fields, pulley_names, stage_count
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.resizing import other_sizes
from beltcad.machine.editing.spelling import changed, puts
from beltcad.machine.editing.tensioning import OF_TRAVEL, other_take_up
from beltcad.machine.view import gearing_words
from beltcad.outputs.report.summary import (
    body_words,
    centres_words,
    headlines,
    merged,
    neighbour_doubt,
    pulley_words,
)
from beltcad.outputs.report.tables import margin_figure, shaft_rows, speed_rows
from beltcad.web.frames import frame_trouble
from beltcad.web.machine import machine_of
from beltcad.web.scene import scene_of
from beltcad.web.tiles import tiles_of
from beltcad.web.wording import key_words, page_words

_SHOWN_ELSEWHERE = ("Belt", "Margin", "Shaft load", "Also fit", "Life")


def state_of(opened: Opened) -> dict[str, Any]:
    drive, units = opened.drive, opened.units
    design = drive.design if drive else None
    chosen = {
        path: {"text": shown_value(field, value, units), "fix": can_be_fixed}
        for path, (value, can_be_fixed) in chosen_values(opened).items()
        if (field := find_field(path))
    }
    checks = merged([*design.failed, *design.warnings]) if design else map(Check.of, opened.refusals)
    of_frame, resizing = list(_of_frame(opened)), cache(partial(_resizing, opened))
    return {
        "text": opened.text,
        "readable": opened.tables is not None,
        "name": design.name if design else "",
        "kind": opened.kind,
        "units": units.system,
        "status": "wrong" if not design else "warning" if of_frame and not design.failed else design.status,
        "findings": [_finding(check, opened, resizing) for check in checks] + of_frame,
        "given": given_texts(opened),
        "chosen": chosen,
        "stages": [_stage(opened, n) for n in range(stage_count(opened))],
        "table": (speed_rows(design, units) or shaft_rows(design, units)) if design else [],
        "train": (gearing_words(design) or None) if design else None,
        "machine": machine_of(opened),
        "has_parts": bool(drive and drive.parts),
        "overloaded": bool(drive and drive.parts and is_only_overloaded(drive.design)),
    }


def _finding(check: Check, opened: Opened, resizing: Callable[[], dict[str, Any] | None]) -> dict[str, Any]:
    # What no field can mend is mended in the text, by its keys.
    is_of_text = opened.tables is None or check.code == Code.UNKNOWN_KEY
    # The circles of a frame's drawing may be no more than the places of the shafts.
    is_of_sizes = check.code == Code.DRIVEN_SPEED or (check.status == "failed" and opened.given("frame"))
    return {
        "code": check.code,
        "status": check.status,
        "subject": check.subject,
        "message": check.message if is_of_text else page_words(check.text, opened, check.key),
        "key": field.path if (field := find_field(check.key or "")) else None,
        "cure": _cure(check, opened) or (resizing() if is_of_sizes else None),
    }


def _of_frame(opened: Opened) -> Iterator[dict[str, Any]]:
    if trouble := frame_trouble(opened):
        cure = {"action": {"kind": "discard", "table": "frame"}, "words": "Go on without the drawing"}
        message = f"there are no sheets or files until its drawing is found. {trouble}"
        finding = {"code": Code.UNREADABLE, "status": "warning", "subject": "frame", "key": "frame.file"}
        yield finding | {"message": message, "cure": cure}


def _resizing(opened: Opened) -> dict[str, Any] | None:
    if (edits := other_sizes(opened)) is None:
        return None
    words = _cure_words(edits, opened) if any(edits.values()) else "Let beltcad choose both pulleys"
    return {"action": {"kind": "cure", "edits": edits}, "words": words}


def _cure(check: Check, opened: Opened) -> dict[str, Any] | None:
    """The action that removes a finding, and its words."""
    if check.cure:
        return {"action": {"kind": "cure", "edits": check.cure}, "words": _cure_words(check.cure, opened)}
    stage = field.stage if (field := find_field(check.key or "")) else 0
    if check.code in OF_TRAVEL and (index := other_take_up(opened, stage)) is not None:
        action = {"kind": "arrange", "how": "slide", "stage": stage, "index": index}
        return {"action": action, "words": f"Let {pulley_names(opened, stage)[index]} slide instead"}
    return None


def _cure_words(cure: Mapping[str, Value], opened: Opened) -> str:
    def listed(paths: Iterable[str]) -> str:
        return "; ".join(key_words(field, path, opened, cure[path]) for path in paths if (field := find_field(path)))

    given = listed(path for path, value in cure.items() if value is not None)
    gone = listed(path for path, value in cure.items() if value is None and (not given or opened.given(path)))
    return f"Apply {given}" + (gone and f"; leave out {gone}") if given else f"Leave out {gone}"


def _scene(opened: Opened, stage: int) -> dict[str, Any] | None:
    """Pulleys that only lack their powers are drawn without loads, so that the user can tell which is which."""
    if assessed := opened.if_assessed(stage):
        return scene_of(assessed, opened.units)
    fields = (find_field(each.key or "") if each.code is Code.MISSING_KEY else None for each in opened.refusals)
    if opened.kind != "drive" or opened.drive or not all(each and each.name == "power_kw" for each in fields):
        return None
    paths = (f"pulley[{n}]." for n in range(2, len(pulley_names(opened, stage)) + 1))
    lacking = [path for path in paths if not any(opened.given(path + key) for key in ("power_kw", "idler"))]
    idling = changed(opened, *puts(opened, {f"{path}idler": True for path in lacking[1:]})).if_assessed(stage)
    return scene_of(trace(idling.drive, idling.section.default_amount), opened.units) if idling else None


def _stage(opened: Opened, stage: int) -> dict[str, Any]:
    assessed, units = opened.if_assessed(stage), opened.units
    designs = [replace(each, units=opened.designed().design.units) for each in opened.designs[stage : stage + 1]]
    return controls_of(assessed) | {
        "gives_belt": gives_belt(opened, stage),
        "prefix": opened.prefix(stage),
        "pulleys": pulley_names(opened, stage),
        "main": main_fields(opened, stage),
        "scene": _scene(opened, stage),
        "tiles": tiles_of(assessed, units) if assessed else [],
        "rows": [(term, page_words(words, opened)) for design in designs for term, words in _rows(design, units)],
        "neighbours": [each for design in designs for each in _neighbours(design, units)],
        "notes": [page_words(note, opened) for design in designs for note in design.notes],
    }


def _rows(design: Design, units: Units) -> Iterator[tuple[str, str]]:
    if design.kind != "pulley":
        yield from (row for row in headlines(design) if row[0] not in _SHOWN_ELSEWHERE)
    for pulley in design.pulleys:
        yield pulley.name, "; ".join(filter(None, [pulley_words(pulley, units), body_words(pulley, units)]))


def _neighbours(design: Design, units: Units) -> Iterator[dict[str, Any]]:
    design_kw = design.rating.design_power_kw
    for other in design.neighbours:
        margin = other.capacity_kw / design_kw if other.capacity_kw is not None and design_kw else None
        yield {
            "name": other.designation,
            "length_mm": other.length_mm,
            "centres": f"{centres_words(design, other.centre_distance_mm)} {units.name('mm')}",
            "margin": "" if margin is None else margin_figure(margin),
            "doubt": neighbour_doubt(design, other),
        }
