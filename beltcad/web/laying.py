"""Lays a spec on its frame's drawing: takes pulleys, shafts and obstacles from the layers. The duty stays."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from beltcad.belts.registry import find_section
from beltcad.core.errors import BeltcadError
from beltcad.inputs.edits import without_designation
from beltcad.inputs.toml import parse_toml, spec_as_toml
from beltcad.inputs.types import Obstacle, Spec
from beltcad.machine.editing.adding import count_of
from beltcad.machine.editing.arranging import brought_within
from beltcad.machine.editing.changes import Change, Insert, Put, Remove
from beltcad.machine.editing.document import changed_text
from beltcad.machine.editing.dragging import ANY_BELT, CENTRES, Edits
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.spelling import puts
from beltcad.web.frames import drawing_of, frame_path, naming

Tables = list[dict[str, Any]]


class Layers(Struct, frozen=True):
    """Those whose shapes are to be read. None leaves what the spec has."""

    pulleys: str | None = None
    obstacles: str | None = None
    as_shafts: bool = False  # the circles give the pulleys' places and bores, and not their sizes


def usual_layers(opened: Opened) -> Layers:
    """Those that `import` takes by default, or else one of shafts, as far as the spec can use them."""
    layers = {each.layer.casefold(): each.layer for each in drawing_of(opened).content.figures}
    circles = layers.get("pulleys", layers.get("shafts")) if _is_one_loop(opened) else None
    return Layers(circles, layers.get("obstacles"), "pulleys" not in layers)


def _is_one_loop(opened: Opened) -> bool:
    return opened.kind == "drive" and not opened.given("belt.ends")


def with_frame(text: str, file: str) -> str:
    """The spec with that file in the place of its frame."""
    return naming(changed_text(text, [Remove(("frame",))]), file)


def laid_on_frame(opened: Opened, layers: Layers, is_new: bool) -> tuple[str, list[str]]:
    """The new text, and what to tell. A new drawing's obstacles replace the spec's, and a further layer's join them."""
    from beltcad.recognition.frame_import import import_frame, import_obstacles

    drawing, units, path = drawing_of(opened), opened.given("frame.units"), frame_path(opened) or Path()
    text, told, found = opened.text, list[str](), None
    if layers.pulleys:
        if not _is_one_loop(opened):
            raise BeltcadError(
                "only a single endless belt takes its pulleys from a drawing: drag these onto it instead"
            )
        names = (layers.pulleys, layers.obstacles)
        found = import_frame(path, opened.folder, names, units if units in ("mm", "in") else None)
        tables = parse_toml(found.toml, "the frame")[1]
        text = _with_pulleys(opened, found.toml, tables, layers.as_shafts)
        if gone := " and ".join(f"{table}s" for table in ("pulley", "shaft") if opened.given(table)):
            told.append(f"Your {gone} have made way for the drawing's: Undo brings them back")
        if layers.as_shafts:
            told.append("The circles are taken as shafts, and give the pulleys their places and bores")
        if (count := len(tables["pulley"])) > 2:
            told.append(f"The layer has {count} circles. Under Drive, say which one drives, and remove any bolt hole")
    elif layers.obstacles:
        found = import_obstacles(path, layers.obstacles, drawing.unit_mm)
        tables = parse_toml(found.toml, "the frame")[1]
    if is_new and not layers.pulleys:
        within = brought_within(opened.if_assessed(0), drawing.box) if _is_one_loop(opened) else {}
        text = changed_text(text, puts(opened, within))
        told.append("Drag the pulleys to their places, or choose the layer that has them or their shafts as circles")
    if found and layers.obstacles:
        kept = [] if is_new else opened.given("obstacle") or []
        if is_new and opened.given("obstacle"):
            told.append("The drawing's obstacles take the place of yours")
        new = _new_obstacles(kept, tables.get("obstacle", []))
        # An edit writes a list of inline tables out, so that more can follow it.
        room: list[Change] = [Insert(("obstacle", 0)), Remove(("obstacle", 0))] if kept else [Remove(("obstacle",))]
        text = _followed_by(changed_text(text, room), spec_as_toml(Spec(obstacle=new)))
        told += [] if is_new else [f"Obstacles added from {layers.obstacles}: {len(new)}"]
    return text, told + (found.warnings if found else [])


def without_flags(words: str, opened: Opened) -> str:
    """What `import` says, with the page's fields for its flags. Nothing is decided by it."""
    path = frame_path(opened) or Path()
    fields = {"--pulleys": "“Pulleys’ layer”", "--obstacles": "“Obstacles’ layer”", "give --units": "set “Units” to"}
    for old, new in (fields | {str(path): path.name}).items():
        words = words.replace(old, new)
    return words


def _followed_by(text: str, tables: str) -> str:
    """The new tables are added as text, as there may be hundreds."""
    return text + "\n" + "".join(line for line in tables.splitlines(True) if not line.startswith("#")).lstrip("\n")


def _new_obstacles(kept: Tables, found: Tables) -> tuple[Obstacle, ...]:
    """Without those that the spec has, and each with a name of its own."""

    def shape(table: dict[str, Any]) -> list[object]:
        return [table.get(key) for key in ("at_mm", "diameter_mm", "outline_mm")]

    shapes, new = list(map(shape, kept)), []
    taken = {each.get("name", f"obstacle {n}") for n, each in enumerate(kept, 1)}
    for n, table in enumerate((each for each in found if shape(each) not in shapes), len(kept) + 1):
        obstacle, name = msgspec.convert(table, Obstacle), table.get("name", f"obstacle {n}")
        while name in taken:
            obstacle = replace(obstacle, name=(name := f"{name}'"))
        taken.add(name)
        new.append(obstacle)
    return tuple(new)


def _with_pulleys(opened: Opened, imported: str, tables: dict[str, Any], as_shafts: bool) -> str:
    """`tables` are those of the `imported` text."""
    text = changed_text(opened.text, _room_for_pulleys(opened))
    text = changed_text(text, [Remove(("pulley",)), Remove(("shaft",))])
    text = _followed_by(text, changed_text(imported, [Remove(("frame",)), Remove(("obstacle",))]))
    kept = [
        Put(("frame", "units"), tables["frame"].get("units")),
        Put(("pulley", 0, "motor"), opened.given("pulley[1].motor")),
    ]
    return changed_text(text, [*kept, *(_on_shafts if as_shafts else _nearest_teeth)(opened, tables["pulley"])])


def _room_for_pulleys(opened: Opened) -> Iterator[Change]:
    """Takes out what was about the pulleys that go."""
    edits: Edits = ANY_BELT | {CENTRES: None, "layout.path_order": None, "limits.centre_range_mm": None}
    assessed = opened.if_assessed(0)
    edits = without_designation(edits, assessed.spec.belt) if assessed else edits | {"belt.designation": None}
    yield from puts(opened, edits)
    yield from (Put(("case", n, "pulley_power_kw"), None) for n in range(count_of(opened, "case")))


def _nearest_teeth(opened: Opened, pulleys: Tables) -> Iterator[Change]:
    """A toothed belt gets the pulleys that are nearest to the circles."""
    name = opened.given("belt.section")
    if opened.designs and opened.given("belt.designation"):
        name = opened.designs[0].belt.section
    if isinstance(name, str):
        grip = find_section(opened.catalogue, name).grip
        for n, pulley in enumerate(pulleys):
            if pulley.get("side") != "back" and (teeth := grip.teeth_at(pulley["diameter_mm"])):
                yield from (Put(("pulley", n, "diameter_mm"), None), Put(("pulley", n, "teeth"), teeth))


def _on_shafts(opened: Opened, pulleys: Tables) -> Iterator[Change]:
    """The sizes stay as they were. Open ones stay open on two shafts, as only a pair can be chosen."""
    assessed = opened.if_assessed(0)
    # Teeth would be chosen to suit the centres, however many that takes.
    can_be_chosen = len(pulleys) <= 2 and (assessed is None or assessed.section.grip.slips)
    if assessed and not can_be_chosen and not assessed.spec.belt.section:
        yield Put(("belt", "section"), assessed.section.spec_name)
    for n, pulley in enumerate(pulleys):
        yield Put(("pulley", n, "diameter_mm"), None)
        if not (pulley.get("idler") or pulley.get("side") == "back" or (n == 0 and opened.given("pulley[1].motor"))):
            yield Put(("pulley", n, "bore_mm"), round(pulley["diameter_mm"], 2))
        if assessed:
            working = [wheel for wheel in assessed.wheels if wheel.works]
            wheel = working[-1 if n and not pulley.get("idler") else 0]
            if pulley.get("side") == "back":
                least_mm = assessed.section.least_idler_mm(True, min(each.diameter_mm for each in working))
                yield Put(("pulley", n, "diameter_mm"), math.ceil(least_mm))
            elif not (can_be_chosen and wheel.spec.size_is_open):
                yield Put(("pulley", n, "teeth" if wheel.teeth else "diameter_mm"), wheel.teeth or wheel.diameter_mm)
