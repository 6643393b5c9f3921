"""The sheet of a plate or a guard: its flat blanks, how they are folded, and a table of their holes."""

import cmath
import math
from collections.abc import Iterator
from string import ascii_uppercase

from msgspec.structs import replace

from beltcad.core.dimension import Dimension, Tolerance
from beltcad.core.result import required
from beltcad.core.sheet_metal import GuardResult
from beltcad.core.values import Item, xy
from beltcad.geometry.curves import Arc, Chain, Line, closed, dot, placed, polyline
from beltcad.geometry.movement import points_of
from beltcad.inputs.types import Drawing
from beltcad.outputs.drawing.frame import Title
from beltcad.outputs.drawing.lettering import SheetUnits
from beltcad.outputs.drawing.marks import Box, Label, Mark, Stroke, box_of
from beltcad.outputs.drawing.sheet import Content, Sheet, arrange, fitting_scale
from beltcad.outputs.drawing.tables import Cell, table
from beltcad.outputs.drawing.view import View
from beltcad.outputs.report.tables import Row, headed
from beltcad.parts.blank import Blank, SheetMetal, k_factor

_DETAIL_ROOM = 110 + 75j
_APART_MM = 14.0  # on the paper, between two blanks with their dimensions
_ROWS_PER_TABLE = 36
_HOLE = Tolerance(0, 0.2)  # of a plate, as a beltcad default: a smaller hole would lose its clearance


def cut_marks(piece: SheetMetal) -> list[Stroke]:
    """Returns what a cutter gets."""
    marks: list[Stroke] = []
    for blank, shift in zip(piece.blanks, piece.shifts, strict=True):
        loops = (blank.flat_outline, *(each.loop for each in blank.all_cutouts), *blank.vent_loops)
        marks += [Stroke(placed(loop, 1, shift), "CUT") for loop in loops]
        marks += [Stroke((line.placed(1, shift),), "BEND") for line in blank.bend_lines]
    return marks


def blank_sheet(piece: SheetMetal, item: Item, drawing: Drawing, stamp: str) -> Sheet:
    units, first = SheetUnits(drawing.units == "in"), piece.blanks[0]
    mass = units.mass(required(item.mass_kg))
    name = f"{drawing.title}, {item.name}" if drawing.title else item.name
    issue = (item.drawing_number or "", item.revision or "")
    title = Title(name, item.description, "Sheet metal drawing", *issue, item.material or "", mass, "ISO 2768-m")

    def flats(scale: float) -> list[Mark]:
        """The first stands above a row of the others."""
        marks = _flat_view(first, 0, View(scale, units))
        corner = box_of(marks).corners[0] - 1j * _APART_MM / 2
        for n, blank in enumerate(piece.blanks[1:], 1):
            own = _flat_view(blank, sum(len(each.all_cutouts) for each in piece.blanks[:n]), View(scale, units))
            box = box_of(own)
            marks += [each.placed(1, corner - box.corners[3]) for each in own]
            corner += box.size.real + _APART_MM
        return marks

    def details(lettering: float) -> list[list[Mark]]:
        views = [_section(first, units, lettering)] if first.flaps else []
        return views + ([_folded_view(first, units, lettering)] if first.flaps[1:] else [])

    holes: list[list[Cell]] = [list(row) for row in headed(_holes(piece, units), "")]
    for n, hole in _toleranced_holes(piece):
        holes[n][holes[0].index("Size")] = units.printed(hole)
    chunks = ([holes[0], *holes[n : n + _ROWS_PER_TABLE]] for n in range(1, len(holes), _ROWS_PER_TABLE))
    tables = [table(f"Holes ({units.name}), from each blank's cross", rows) for rows in chunks]
    tables += [table(f"Walls ({units.name})", headed(_walls(first, units)))] if first.flaps[1:] else []
    size = box_of([Stroke(first.flat_outline)]).size
    notes = [*([f"{stamp}."] if stamp else []), *_notes(piece, units)]
    return arrange(Content(title, max(size.real, size.imag), flats, details, tables, notes), drawing)


def _overall(view: View, points: list[complex], along: complex) -> None:
    for name, way in (("length", along), ("width", 1j * along)):
        low, high = (pick(points, key=lambda point: dot(point, way)) for pick in (min, max))
        view.distance(name, low, high, -1j * way, places=1)


def _along(blank: Blank) -> complex:
    """The direction of a rectangle's lower edge. Other blanks are measured along X."""
    return blank.face[0].tangent(0) if blank.kind in ("plate", "back") else 1 + 0j


def _flat_view(blank: Blank, earlier: int, view: View) -> list[Mark]:
    """`earlier` counts the holes of the blanks before it."""
    for loop in (blank.flat_outline, *(each.loop for each in blank.all_cutouts)):
        view.draw(loop)
    for loop in blank.vent_loops:
        view.draw(loop, "HATCH")
    for line in blank.bend_lines:
        view.draw((line,), "HIDDEN")
    for way in (1, 1j):
        arms = [blank.datum + side * way * 4 / view.scale for side in (-1, 1)]
        view.draw(polyline(arms), "THIN")
        view.busy.append(Box.around([view.paper(each) for each in arms]))
    view.outline = box_of(view.marks)
    view.busy += [box_of([Stroke(placed(each.loop, view.scale))]) for each in blank.all_cutouts]
    for edge in placed((*blank.flat_outline, *blank.bend_lines), view.scale):
        view.busy += [Box.around([edge.at(n * 1.5 / edge.length)]) for n in range(math.ceil(edge.length / 1.5))]
    along, points = _along(blank), points_of(blank.flat_outline)
    left, top = (max(points, key=lambda point: dot(point, way)) for way in (-along, 1j * along))
    before = len(view.busy)
    for start, way in ((blank.datum, 1j * along), (blank.datum, -along), (left, 1j * along), (top, -along)):
        reach = math.ceil(max(dot(point - start, way) for point in points) * view.scale) * (blank.kind != "cover")
        view.busy += [Box.around([view.paper(start) + n * way]) for n in range(reach)]
    extension_lines = slice(before, len(view.busy))
    for letter, flap in zip(ascii_uppercase, blank.flaps if blank.kind == "hood" else (), strict=False):
        _tag(view, letter, flap.edge.at(0.5) + flap.out * (blank.allowance_mm + flap.legs[0].length_mm / 2), 0.0, 2.5)
    for n, cutout in enumerate(blank.all_cutouts, earlier + 1):
        # A slot's number stands at its end, as a cover's screws flank its middle.
        _tag(view, str(n), cutout.track[0], cutout.diameter_mm / 2 * view.scale + 2.5, 2.0)
    del view.busy[extension_lines]
    view.keep_clear()
    if blank.kind != "cover":
        view.distance("to the left edge", blank.datum, left, 1j * along, places=1)
        view.distance("to the top edge", blank.datum, top, -along, places=1)
        for line in blank.bend_lines if blank.kind != "hood" else ():  # a hood's are in its table of walls
            view.distance("to the bend line", line.start, top, -along, places=1)
    _overall(view, points, along)
    return view.finished(f"{blank.name[:1].upper()}{blank.name[1:]}, {view.units.number(blank.thickness_mm)} thick")


def _tag(view: View, words: str, at: complex, away_mm: float, height_mm: float) -> None:
    """Writes in the nearest free place that is this far from a point, on the paper."""
    for further in range(40):
        out = cmath.rect(away_mm + further // 8 * 2, math.tau * (further + 1) / 8)
        if view.is_free([label := Label(words, view.paper(at) + out, height_mm).centred()]):
            break
    view.add(label)


def _section(blank: Blank, units: SheetUnits, lettering: float) -> list[Mark]:
    """Through one flap, with a piece of the face."""
    folds, thickness_mm = list(blank.folds(blank.flaps[0])), blank.thickness_mm
    legs = [_bar(each.start, each.heading * each.leg.length_mm, 1j * each.heading * thickness_mm) for each in folds]
    face = _bar(1j * blank.ends_mm[0], -6 * thickness_mm, 1j * thickness_mm)
    loops = [face, *(each.bend for each in folds), *legs]
    scale = fitting_scale(box_of(map(Stroke, loops)).size, _DETAIL_ROOM)
    view = View(scale / lettering, units)
    for loop in loops:
        view.draw(loop)
    view.keep_clear()
    lowest = min((edge.start for edge in legs[-1]), key=lambda point: point.imag)
    view.distance("depth", lowest, face[2].start, -1 + 0j, places=1)
    if folds[1:]:
        view.distance("flange", legs[0][0].end, legs[1][0].end, -1j, places=1)
    return view.finished("Through a wall" if folds[1:] else "Through the base", scale)


def _bar(start: complex, along: complex, across: complex) -> Chain:
    return closed(polyline([start, start + along, start + along + across, start + across]))


def _folded_view(blank: Blank, units: SheetUnits, lettering: float) -> list[Mark]:
    def seen(flap_fold: int, depth_mm: float) -> Iterator[Chain]:
        for fold in list(blank.folds())[flap_fold::2]:
            yield closed(polyline([complex(*fold.folded(edge.start, depth_mm)[:2]) for edge in fold.outline]))

    flanges, walls = list(seen(1, 0.0)), [Line(*each[0][:2]) for each in seen(0, blank.thickness_mm)]
    scale = fitting_scale(box_of(map(Stroke, flanges)).size, _DETAIL_ROOM * 1.3)
    view = View(scale / lettering, units)
    for loop in flanges:
        view.draw(loop, "THIN")
    view.draw(tuple(walls))
    ends = [end for wall in walls for end in wall]
    for way in (1j, -1j):  # the extension lines of the width
        outermost = view.paper(max(ends, key=lambda point: dot(point, way)))
        view.busy.append(Box.around([outermost, complex(box_of(view.marks).right + 20, outermost.imag)]))
    for letter, flap in zip(ascii_uppercase, blank.flaps, strict=False):
        at = flap.edge.at(0.5) + (4 / view.scale + flap.legs[-1].length_mm) * flap.out
        spots = (Label(letter, view.paper(at) + 0.5 * n * flap.out).centred() for n in range(12))
        view.add(next((each for each in spots if view.is_free([each])), Label(letter, view.paper(at)).centred()))
    del view.busy[:2]
    view.keep_clear()
    _overall(view, ends, 1 + 0j)
    return view.finished("Folded, over the walls", scale)


def _holes(piece: SheetMetal, units: SheetUnits) -> Iterator[Row]:
    cutouts = ((blank.datum, each) for blank in piece.blanks for each in blank.all_cutouts)
    for n, (datum, cutout) in enumerate(cutouts, 1):
        start, *others = (each - datum for each in cutout.track)

        def point(at: complex) -> str:
            return f"{units.number(at.real, 2)}, {units.number(at.imag, 2)}"

        slot = "; ".join(map(point, others))
        if (pivot := cutout.movement.pivot) is not None:
            slot = f"{point(others[-1])} about {point(pivot - datum)}"
        size = f"Ø{units.number(cutout.diameter_mm, 2)}" + (f", tap M{cutout.thread_mm:g}" if cutout.thread_mm else "")
        yield {"No.": str(n), "For": cutout.name, "Size": size, "x, y": point(start), "Slot to": slot}


def _toleranced_holes(piece: SheetMetal) -> Iterator[tuple[int, Dimension]]:
    """Yields the plain holes and slots of a plate, by their numbers. A slot has the diameter of its ends."""
    blank = piece.blanks[0]
    for n, cutout in enumerate(blank.all_cutouts if piece.kind == "plate" else (), 1):
        ends = (
            each for each in cutout.loop if isinstance(each, Arc) and abs(2 * each.radius - cutout.diameter_mm) < 1e-6
        )
        points = [each.at(0.25) for each in ends]
        if cutout not in blank.cutouts:  # in the base, which is folded away from the plane
            fold = next(each for each in blank.folds() if cutout in each.leg.cutouts)
            folded = [fold.folded(point, blank.thickness_mm / 2) for point in points]
            points, level_mm = [complex(*folded[0][:2])], folded[0][2]
        else:
            level_mm = sum(blank.ends_mm) / 2
        if not cutout.thread_mm:
            size = Dimension(f"hole {n}", "diameter", cutout.diameter_mm, limits=_HOLE, symbol="Ø", level_mm=level_mm)
            yield (
                n,
                replace(
                    size, start=tuple(map(xy, points)), feature=f"hole {n}, {cutout.name}", gauge="pin gauge or caliper"
                ),
            )


def _walls(blank: Blank, units: SheetUnits) -> Iterator[Row]:
    for n, (flap, following) in enumerate(zip(blank.flaps, (*blank.flaps[1:], blank.flaps[0]), strict=True)):
        start = flap.edge.start - blank.datum
        yield {
            "Wall": chr(ord("A") + n),
            "Starts at": f"{units.number(start.real, 2)}, {units.number(start.imag, 2)}",
            "Length": units.number(flap.edge.length, 1),
            "Angle to the next": f"{180 - math.degrees(cmath.phase(following.out / flap.out)):.0f}°",
        }


def _vent_words(hood: Blank, guard: GuardResult, units: SheetUnits) -> str:
    size = units.number(guard.opening_mm)
    length_mm = guard.opening_mm + max((each.length for each in hood.vent if isinstance(each, Line)), default=0.0)
    words = {"round": f"Ø{size}", "square": f"{size} x {size}", "slot": f"{size} x {units.number(length_mm)}"}
    pitch = f", in rows on a pitch of {' x '.join(map(units.number, xy(hood.vent_pitch)))}"
    return f"{words[guard.opening]} max{pitch}"


def _notes(piece: SheetMetal, units: SheetUnits) -> Iterator[str]:
    first, guard = piece.blanks[0], piece.guard
    yield f"Seen from +z, as in the layout. Cut from the layer CUT of {piece.kind}.dxf, and deburr."
    if first.flaps:
        ways = "each wall away from you, and its flange back outwards" if guard else "the base away from you"
        yield f"Fold by 90° on the dashed lines, which are the middles of the bends: {ways}."
        yield (
            f"Inside radius {units.number(first.radius_mm)}. Each bend takes {units.number(first.allowance_mm, 2)} of "
            f"the blank (K = {k_factor(first.radius_mm, first.thickness_mm):.3f}, DIN 6935). Check this on your tools."
        )
    if first.flaps[1:]:
        wall, flange = first.bend_lines[:2]
        apart_mm, rim_mm = abs(flange.start - wall.start), first.flaps[0].legs[1].length_mm + first.allowance_mm / 2
        yield (
            "The table of walls gives the edges at which their bends start, anticlockwise. On the blank, a wall's "
            f"dashed lines are {units.number(apart_mm, 1)} apart, and the outer is {units.number(rim_mm, 1)} from "
            "the edge."
        )
    corners_mm = {
        round(each.radius, 6)
        for blank in piece.blanks
        if blank.kind in ("plate", "back")
        for each in blank.face
        if isinstance(each, Arc)
    }
    yield from (
        f"The rounded corners of the {'back' if guard else 'plate'} are R{units.plain(each)}." for each in corners_mm
    )
    if guard is None:
        for fold in first.folds():
            height_mm = dot(complex(*fold.folded(fold.flap.edge.start)[:2]) - first.datum, fold.flap.out)
            yield f"Once folded, the top of the base is {units.number(height_mm, 1)} below the cross."
        yield "The plate's strength and stiffness are not calculated." + " Add gussets for a heavy pull." * bool(
            first.flaps
        )
        return
    if first.vents:
        yield (
            f"{guard.vents} {guard.opening} vents, {_vent_words(first, guard, units)}. They stand "
            f"{units.number(guard.vent_distance_mm, 1)} from what moves, where ISO 13857 table 4 asks "
            f"{units.number(guard.safe_distance_mm)} for persons from 14 years: do not enlarge them. "
            "They are not in guard.step."
        )
    yield f"Leave no slit wider than {units.number(math.sqrt(2) * first.radius_mm, 1)} inside a corner, or weld it."
    if any(each.covers for each in piece.blanks):
        yield "A cover lies on the +z side of its slot and slides with the shaft. Never run the drive without it."
    yield "Shafts outside the guard are not covered."
