"""`import`: a spec with the pulleys and the obstacles of a frame's drawing."""

import cmath
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

import shapely
from msgspec import Struct

from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code, Status
from beltcad.core.quantity import number
from beltcad.core.values import XY
from beltcad.geometry.curves import placed
from beltcad.geometry.drawn import Caption, DxfContent
from beltcad.inputs.load import load_spec
from beltcad.inputs.names import file_stem, one_line
from beltcad.inputs.toml import spec_as_toml
from beltcad.inputs.types import MAX_DIAMETER_MM, MAX_OBSTACLES, MAX_PULLEYS, FrameFile, Obstacle, Pulley, Spec
from beltcad.machine.backdrop import read_frame
from beltcad.recognition.frame_shapes import SAME_MM, Round, Shapes, shapes_of

_LEAST_PULLEY_MM = 5.0  # a drawing with a smaller one is not in millimetres
_DRIVER = re.compile(r"motor|engine|crank|driver|\bdrive\b|input", re.IGNORECASE)
_IDLER = re.compile(r"idler|tension|jockey", re.IGNORECASE)
_SIZE = re.compile(r"(?:[ØøΦ⌀RD]|dia\.?)? ?=? ?[\d.,]+ ?(?:mm|in|\")?", re.IGNORECASE)
_HEADING = """\
# From a frame's drawing. The first pulley drives, and the belt meets the others in their order.
# Each circle is taken as the diameter that the belt's section is measured on.
# Add [duty] or [belt], and let one pulley take up the belt with slide_to_mm.
"""


class Imported(Struct, kw_only=True):
    status: Status
    pulleys: list[str]
    obstacles: list[str]
    warnings: list[str]  # what was assumed or left out
    toml: str  # the spec


class _Footprint(NamedTuple):
    """A circle, as a point with a radius, or an outline."""

    core: shapely.Point | shapely.Polygon
    radius_mm: float = 0.0


def import_frame(
    path: Path, beside: Path, layers: tuple[str, str | None], units: Literal["mm", "in"] | None
) -> Imported:
    """The spec is to stand in the folder `beside`. Without a name, the obstacles' layer is the usual one, if any."""
    drawn, warnings = read_frame(path), list[str]()
    for flag, layer in zip(("--pulleys", "--obstacles"), layers, strict=True):
        if layer and not any(each.layer.casefold() == layer.casefold() for each in drawn.figures):
            raise _no_layer(path, drawn, flag, f"nothing on the layer {layer}")
    if units is None:
        units = _doubtful_units(drawn, layers[0], warnings)
    unit_mm = drawn.mm_per_unit(units)
    of_pulleys, in_the_way = (_on_layer(drawn, layer or "OBSTACLES", unit_mm) for layer in layers)
    rounds = outermost(of_pulleys.rounds)
    if not rounds:
        raise _no_layer(path, drawn, "--pulleys", f"no circle on the layer {layers[0]}")
    if layers[0].casefold() == (layers[1] or "").casefold():  # its circles are the pulleys, and the rest is in the way
        of_pulleys, in_the_way = Shapes([], [], []), in_the_way._replace(rounds=[])
    warnings += _unread(of_pulleys, in_the_way, rounds)
    bodies = _bodies(path, rounds, in_the_way)
    names = _names(bodies, drawn.captions, unit_mm, len(rounds))
    spec = Spec(
        pulley=tuple(pulleys_on(rounds, names[: len(rounds)])),
        obstacle=tuple(map(_obstacle, bodies[len(rounds) :], names[len(rounds) :])),
        frame=FrameFile(file=str(path.absolute()), units=units),
    )
    if len(rounds) == 1:
        warnings.append("the drawing has one pulley: add the other to the spec")
    else:
        load_spec(spec)
    return Imported(
        status="warning" if warnings else "ok",
        pulleys=[each.name or "" for each in spec.pulley],
        obstacles=[each.name or f"obstacle {n}" for n, each in enumerate(spec.obstacle, 1)],
        warnings=warnings,
        toml=_HEADING + spec_as_toml(spec, beside),
    )


def import_obstacles(path: Path, layer: str, unit_mm: float) -> Imported:
    """The obstacles alone, for a spec that has its pulleys."""
    drawn = read_frame(path)
    bodies = _bodies(path, [], in_the_way := _on_layer(drawn, layer, unit_mm))
    obstacles = tuple(map(_obstacle, bodies, _names(bodies, drawn.captions, unit_mm, 0)))
    warnings = list(_unread(Shapes([], [], []), in_the_way, []))
    return Imported(
        status="warning" if warnings else "ok",
        pulleys=[],
        obstacles=[each.name or f"obstacle {n}" for n, each in enumerate(obstacles, 1)],
        warnings=warnings,
        toml=spec_as_toml(Spec(obstacle=obstacles)),
    )


def _bodies(path: Path, rounds: Sequence[Round], in_the_way: Shapes) -> list[_Footprint]:
    """The pulleys, and then the obstacles."""
    bodies = [_Footprint(shapely.Point(_xy(each.centre)), each.radius_mm) for each in rounds]
    bodies += [_Footprint(shapely.Polygon([_xy(point) for point in outline])) for outline in in_the_way.outlines]
    bodies += [_Footprint(shapely.Point(_xy(each.centre)), each.radius_mm) for each in outermost(in_the_way.rounds)]
    for flag, count, most in (
        ("--pulleys", len(rounds), MAX_PULLEYS),
        ("--obstacles", len(bodies) - len(rounds), MAX_OBSTACLES),
    ):
        if count > most:
            words = f"{path} has {count} {flag[2:]}, and the limit is {most}: put those of the drive on a layer alone"
            raise refused(Code.TOO_LARGE, flag, words)
    return bodies


def _xy(point: complex) -> XY:
    return round(point.real, 4) + 0.0, round(point.imag, 4) + 0.0


def _place(point: complex) -> str:
    return f"({number(point.real)}, {number(point.imag)})"


def _no_layer(path: Path, drawn: DxfContent, flag: str, trouble: str) -> InputError:
    layers = sorted({each.layer for each in drawn.figures})
    cure = f"it has {', '.join(layers[:60])}. Name one with {flag}" if layers else "its model space is empty"
    return refused(Code.BAD_VALUE, flag, f"{path} has {trouble}: {cure}")


def _on_layer(drawn: DxfContent, layer: str, unit_mm: float) -> Shapes:
    own = (each for each in drawn.figures if each.layer.casefold() == layer.casefold())
    return shapes_of([placed(each.chain, unit_mm) for each in own])


def _doubtful_units(drawn: DxfContent, layer: str, warnings: list[str]) -> Literal["mm", "in"] | None:
    """None where the file's own give pulleys that can be. Some programs write metres, whatever was drawn."""
    unit_mm = drawn.mm_per_unit()
    sizes = [2 * each.radius_mm / unit_mm for each in outermost(_on_layer(drawn, layer, unit_mm).rounds)]
    if not sizes or (drawn.unit_mm and unit_mm * max(sizes) <= MAX_DIAMETER_MM):
        return None
    trouble = "states units in which its pulleys are too large" if drawn.unit_mm else "states no units"
    units: Literal["mm", "in"] = "in" if min(sizes) < _LEAST_PULLEY_MM else "mm"
    taken, other = ("inches", "mm") if units == "in" else ("millimetres", "in")
    warnings.append(f"the drawing {trouble}, and is read in {taken}: if that is wrong, give --units {other}")
    return units


def outermost(rounds: Sequence[Round]) -> list[Round]:
    """Without the circles within another, such as a bore or the holes in a web."""

    def holds(outer: Round, inner: Round) -> bool:
        return abs(outer.centre - inner.centre) + inner.radius_mm < outer.radius_mm + SAME_MM

    kept: list[Round] = []
    for each in sorted(rounds, key=lambda each: -each.radius_mm):
        if len(kept) <= MAX_OBSTACLES and not any(holds(outer, each) for outer in kept):
            kept.append(each)
    return [each for each in dict.fromkeys(rounds) if each in kept]


def _unread(of_pulleys: Shapes, in_the_way: Shapes, pulleys: Sequence[Round]) -> Iterator[str]:
    """Straight centre lines, and what lies within a pulley, are left out in silence."""

    def is_outside(points: Sequence[complex]) -> bool:
        return not any(all(abs(p - each.centre) < each.radius_mm + SAME_MM for p in points) for each in pulleys)

    odd = [*of_pulleys.outlines, *(line for line in of_pulleys.loose if len(line) > 4)]
    if found := next(filter(is_outside, odd), None):
        yield f"a shape at {_place(found[0])} on the pulleys' layer is no whole circle, and is left out"
    if in_the_way.loose:
        yield (
            f"a line at {_place(in_the_way.loose[0][0])} on the obstacles' layer closes no shape, and is left out "
            f"({len(in_the_way.loose)} in all): close it, and import again"
        )


def _names(bodies: Sequence[_Footprint], captions: Sequence[Caption], unit_mm: float, pulleys: int) -> list[str | None]:
    """The nearest pair of a text and a body first. Each text names one body, and a size or a distant one none."""
    worded = [each for each in captions if (text := one_line(each.text)) and not _SIZE.fullmatch(text)]
    lines = [shapely.LineString([_xy(unit_mm * end) for end in each.along[0][:2]]) for each in worded]
    pairs = []
    for i, body in enumerate(bodies if worded else ()):
        for n, from_core_mm in enumerate(shapely.distance(body.core, lines)):
            # A frame's members are seldom named, so only a text right beside one is taken for its own.
            letter_mm = unit_mm * worded[n].height
            within_mm = max(4 * body.radius_mm, 10 * letter_mm) if i < pulleys else 3 * letter_mm
            if (gap_mm := max(0.0, from_core_mm - body.radius_mm)) < within_mm:
                pairs.append((gap_mm, body.core.centroid.distance(lines[n]), i, n))
    chosen: dict[int, int] = {}
    for *_, i, n in sorted(pairs):
        if i not in chosen and n not in chosen.values():
            chosen[i] = n
    names: list[str | None] = [None] * len(bodies)
    for i, n in sorted(chosen.items()):
        text = one_line(worded[n].text)[:100].strip()
        text = _as_file_name(text) if i < pulleys else text
        taken = {name.casefold() for name in names if name}
        names[i] = next(
            e for e in (text, *(f"{text} {k}" for k in range(2, len(bodies) + 2))) if e.casefold() not in taken
        )
    return names


def _as_file_name(text: str) -> str:
    """A pulley's name is that of its files."""
    for name in (text, re.sub(r"[/\\~]", "-", text), f"{text} pulley"):
        with suppress(InputError):
            file_stem(name)
            return name
    return "pulley"


def pulleys_on(rounds: Sequence[Round], names: Sequence[str | None]) -> Iterator[Pulley]:
    """In their order round the belt, from the driver. One that the others enclose can only touch its back."""
    discs = [shapely.Point(_xy(each.centre)).buffer(each.radius_mm, 64) for each in rounds]
    hull = shapely.convex_hull(shapely.GeometryCollection(discs)).boundary
    inner = [i for i, disc in enumerate(discs) if disc.distance(hull) > SAME_MM]
    middle = sum(each.centre for i, each in enumerate(rounds) if i not in inner) / (len(rounds) - len(inner))

    def angle(i: int) -> float:
        x, y = shapely.get_coordinates(shapely.shortest_line(hull, discs[i]))[0]
        return cmath.phase(complex(x, y) - middle)

    def drives(i: int) -> tuple[bool, bool, int]:
        return i in inner or bool(_IDLER.search(names[i] or "")), not _DRIVER.search(names[i] or ""), i

    order = sorted(range(len(rounds)), key=angle)
    first = order.index(min(order, key=drives))
    for n, i in enumerate(order[first:] + order[:first], 1):
        yield Pulley(
            name=names[i] or f"pulley-{n}",
            at_mm=_xy(rounds[i].centre),
            diameter_mm=round(2 * rounds[i].radius_mm, 4),
            side="back" if i in inner else "inside",
            idler=True if n > 1 and len(rounds) > 2 and _IDLER.search(names[i] or "") else None,
        )


def _obstacle(body: _Footprint, name: str | None) -> Obstacle:
    points = tuple((float(x), float(y)) for x, y in shapely.get_coordinates(body.core))
    if body.radius_mm:
        return Obstacle(name=name, at_mm=points[0], diameter_mm=round(2 * body.radius_mm, 4))
    return Obstacle(name=name, outline_mm=points[:-1])
