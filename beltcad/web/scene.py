"""A layout as the page draws it, in millimetres. One that cannot work is drawn too, with its trouble marked."""

import cmath
import math
from collections.abc import Container, Iterator
from itertools import zip_longest
from typing import Any

from beltcad.core.findings import Code
from beltcad.core.quantity import Units, decimals, number
from beltcad.core.values import XY, xy
from beltcad.geometry.curves import Arc
from beltcad.geometry.svg import svg_path
from beltcad.inputs.types import MAX_CASES, Obstacle
from beltcad.machine.backdrop import outline_of
from beltcad.machine.editing.obstacles import anchor_of, corners_of
from beltcad.machine.editing.places import (
    belt_outline,
    centres_of,
    dimensioned_mm,
    handles_of,
    tracks_of,
    working_radii_mm,
)
from beltcad.machine.model import Assessment, State

_MOST_HANDLES = 24  # an outline with more corners stands for a curve, and moves only as a whole


def scene_of(assessed: Assessment, units: Units, cases: Container[int | None] = range(MAX_CASES)) -> dict[str, Any]:
    """`cases` are the places in the spec of the load cases that may be shown."""
    loads = {"duty": _loads(assessed, units), **dict(_cases(assessed, units, cases))}
    return places_scene(assessed, units) | {"loads": loads, "troubles": list(_troubles(assessed))}


def places_scene(assessed: Assessment, units: Units) -> dict[str, Any]:
    """The part of a scene that no load has a say in."""
    centres, thickness, layout = centres_of(assessed), assessed.section.thickness(), assessed.layout
    tracks = tracks_of(assessed)
    arms = ([xy(track.centre), xy(centres[i])] for i, track in tracks.items() if isinstance(track, Arc))
    apart_mm = dimensioned_mm(assessed, centres)
    return {
        "wheels": [_wheel(assessed, i, centre, units) for i, centre in enumerate(centres)],
        "belt": svg_path(belt_outline(assessed, centres)[0]),
        "belt_mm": sum(thickness) if thickness else 0.0,
        "spans": [list(map(xy, span)) for span in layout.path.spans] if layout else [],
        "fits": layout is not None and not layout.remarks.failures,
        "track": svg_path(tuple(tracks.values())) if tracks else None,
        "arm": next(arms, None),
        "handles": [{"kind": kind, "index": index, "at": xy(at)} for kind, index, at in handles_of(assessed)],
        "centres": None if apart_mm is None else units.length(apart_mm, 2 if assessed.wheels[0].teeth else 1),
        "obstacles": list(_obstacles(assessed, units)),
    }


def _obstacles(assessed: Assessment, units: Units) -> Iterator[dict[str, Any]]:
    for obstacle, near in zip_longest(assessed.spec.obstacle, assessed.near):
        corners, words, gap = corners_of(obstacle), "", None
        if near and (gap_mm := near.clearance.clearance_mm):
            words, gap = units.length(gap_mm, 1), list(map(xy, near.gap))
            if near.finding.status == "failed":
                words += f", {units.length(math.ceil(-10 * near.clearance.spare_mm) / 10, 1)} too near"
        yield {
            "name": obstacle.name,
            "path": svg_path(outline_of(obstacle)),
            "at": xy(anchor_of(obstacle)),
            "corners": list(map(xy, corners)) if len(corners) <= _MOST_HANDLES else [],
            "box": _box(obstacle),
            "near": xy(near.gap[0] if near else anchor_of(obstacle)),
            "gap": gap,
            "words": words or ("in the way" if near else ""),
            "bad": bool(near and near.finding.status == "failed"),
        }


def _box(obstacle: Obstacle) -> list[XY]:
    points = corners_of(obstacle)
    if obstacle.at_mm:
        centre = anchor_of(obstacle)
        points = [centre + (points[0] - centre) * way for way in (1 + 1j, -1 - 1j)]
    return [(pick(at.real for at in points), pick(at.imag for at in points)) for pick in (min, max)]


def _wheel(assessed: State, index: int, centre: complex, units: Units) -> dict[str, Any]:
    wheel, layout = assessed.wheels[index], assessed.layout
    size = f"{wheel.teeth} teeth" if wheel.teeth else f"Ø{units.size(wheel.diameter_mm)}"
    return {
        "name": wheel.name,
        "at": xy(centre),
        "radius_mm": wheel.outside_diameter_mm / 2,
        "steps_mm": working_radii_mm(wheel),
        "teeth": wheel.teeth,
        "role": "idler" if not wheel.works else "driver" if layout and index == layout.driver else "driven",
        "words": f"{size}, {decimals(layout.wraps_deg[index], 0)}° wrap" if layout else size,
    }


def _cases(assessed: Assessment, units: Units, wanted: Container[int | None]) -> Iterator[tuple[str, dict[str, Any]]]:
    """The loads and the spans' running tensions in each load case. One scale serves for all, so that they compare."""
    if not (assessed.spec.case and assessed.layout and assessed.rating):
        return
    steps = assessed.load.spell.steps
    own = (each for each in assessed.by_gear[assessed.drive.shown_gear] if each.load.spell.steps == steps)
    pulls = [(each, each.forces.loaded.running.spans_n) for each in own if each.forces.loaded]
    low_n, high_n = (pick((pick(spans_n) for _, spans_n in pulls), default=0.0) for pick in (min, max))
    each_one = "belt or rib" if assessed.section.sharing(assessed.rating.amount) > 1 else ""
    for state, spans_n in pulls:
        if (index := state.load.spell.number - 1) in wanted:
            spans = [
                {
                    "words": units.quantity(tension_n, "N"),
                    "share": (tension_n - low_n) / (high_n - low_n) if high_n > low_n + 1e-9 else 0.0,
                }
                for tension_n in spans_n
            ]
            words = f"{state.load.spell.case.name}: running tension" + (each_one and f" in each {each_one}")
            yield str(index), _loads(state, units) | {"spans": spans, "words": words}


def _loads(state: State, units: Units) -> dict[str, Any]:
    return {"wheels": [_running(state, i, units) for i in range(len(state.wheels))], "spans": [], "words": ""}


def _running(state: State, index: int, units: Units) -> dict[str, Any]:
    pulls = state.forces.loaded.running if state.forces.loaded else state.forces.static
    load_n, speed_rpm = pulls.shafts_n[index] if pulls else 0j, state.pulley_rpm(index)
    load = {"n": abs(load_n), "deg": math.degrees(cmath.phase(load_n)), "words": units.quantity(abs(load_n), "N")}
    return {
        "speed": f"{number(speed_rpm, 3)} rpm" if speed_rpm else None,
        "turns": state.motion.rotations[index] if state.motion else None,
        "load": load if abs(load_n) > 1e-6 else None,
    }


def _troubles(assessed: Assessment) -> Iterator[dict[str, Any]]:
    """Each failure that is about a place: between pulleys, or else on the one whose key cures it."""
    place = None if assessed.layout else belt_outline(assessed, centres_of(assessed))[1]
    for finding in (each for each in assessed.remarks.failures if each.code is not Code.OBSTACLE):
        named = [i for i, wheel in enumerate(assessed.wheels) if wheel.name == finding.subject]
        keyed = [i for i, wheel in enumerate(assessed.wheels) if (finding.key or "").startswith(wheel.where)]
        if place is not None and finding.code in (Code.BELT_PATH, Code.CLEARANCE):
            yield {"at": xy(place), "words": finding.code.heading}
        elif named or keyed:
            yield {"index": (named or keyed)[0], "words": finding.code.heading}
