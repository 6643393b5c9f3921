"""Adds, flips and tensions pulleys, with first places that work."""

import math
from collections.abc import Iterator
from itertools import product

from beltcad.core.errors import refused
from beltcad.core.findings import Code, Log, Value
from beltcad.geometry.curves import unit
from beltcad.geometry.path import BeltPath, NoTangent
from beltcad.inputs.rules import TAKE_UP_KEYS
from beltcad.machine.editing.dragging import ANY_BELT, CENTRES, Edits, Mover, point
from beltcad.machine.editing.places import centres_of, places_of
from beltcad.machine.layout.belt import BeltLayout
from beltcad.machine.layout.pair import STOCK_WITHIN, length_cure
from beltcad.machine.layout.take_up import slide_headings, track_of
from beltcad.machine.layout.travel import need_of, play_of
from beltcad.machine.layout.wheels import Wheel
from beltcad.machine.model import Assessment

_SWINGS_DEG = (40, 20)
_SPARE = 1.15
_IDLER_GAP_MM = 3.0


def laid_out(assessed: Assessment) -> BeltLayout:
    if assessed.layout is None:
        words = "the belt cannot lie round its pulleys as they stand: mend that first"
        raise refused(Code.NOT_APPLICABLE, "pulley", words)
    return assessed.layout


def sized(assessed: Assessment) -> Edits:
    """Writes in the section and the sizes that were chosen."""
    edits: Edits = {} if assessed.spec.belt.section else {"belt.section": assessed.section.spec_name}
    return edits | {w.size_key: w.teeth or w.diameter_mm for w in assessed.wheels if w.spec.size_is_open}


def placed(assessed: Assessment, keeps_driver_open: bool) -> Edits:
    """Writes in the sizes and the places, as only a pair's can be open. A later driver stands on its shaft."""
    edits = sized(assessed) | {CENTRES: None}
    for i, (wheel, circle) in enumerate(zip(assessed.wheels, laid_out(assessed).path.circles, strict=True)):
        if wheel.spec.at_mm is None and (i or not keeps_driver_open):
            edits[f"{wheel.where}at_mm"] = point(circle.centre)
    return edits


def is_level(first: complex, second: complex) -> bool:
    """Whether two pulleys stand as their belt would put them."""
    return abs((second - first).imag) < 1e-3 and second.real > first.real


def brought_within(assessed: Assessment | None, box: tuple[complex, complex] | None) -> Edits:
    """Moves a drive that lies off a drawing to its middle, unless it stands among obstacles."""
    if not (assessed and box) or assessed.spec.obstacle:
        return {}
    (low, high), centres = box, centres_of(assessed)
    if any(low.real <= at.real <= high.real and low.imag <= at.imag <= high.imag for at in centres):
        return {}
    shift = complex(*_whole((low + high) / 2 - sum(centres) / len(centres)))
    edits: Edits = {"pulley[1].at_mm": point(centres[0] + shift)}
    return edits | {key: point(at + shift) for wheel in assessed.wheels for key, at in places_of(wheel)}


def _whole(at: complex) -> list[float]:
    return point(complex(round(at.real), round(at.imag)))


def _growth_mm(assessed: Assessment, length_mm: float) -> float:
    """What a take-up must add to a path, for the next stock belt to be fitted and to stretch."""
    least_mm = 2 * length_mm - _paths_mm(assessed, length_mm)[0]
    belt_mm = next((each for each in assessed.section.stock_lengths_mm() if each >= least_mm), 1.01 * least_mm)
    return _paths_mm(assessed, belt_mm)[1] - length_mm


def _paths_mm(assessed: Assessment, belt_mm: float) -> tuple[float, float]:
    """The least and the greatest path that a take-up must give for this belt, with some to spare."""
    play = play_of(assessed.section, assessed.wheels, laid_out(assessed).path.wraps)
    least_mm, most_mm = need_of(assessed.section, belt_mm, play).paths_mm
    return belt_mm - _SPARE * (belt_mm - least_mm), belt_mm + _SPARE * (most_mm - belt_mm)


def new_idler(assessed: Assessment, locked: bool) -> tuple[int, dict[str, Value], Edits]:
    """Its place in the list, its keys, and the edits to the rest. It stands inside the longest span that has room."""
    layout = laid_out(assessed)
    path, wheels = layout.path, assessed.wheels
    if any(wheel.spec.steps_mm for wheel in wheels):
        words = "step pulleys take no idler, as it would have to change its plane with the belt"
        raise refused(Code.NOT_APPLICABLE, "pulley", words)
    smallest = min(wheels, key=lambda wheel: (wheel.spec.is_flat, wheel.diameter_mm))
    if (seat := next(_seats(assessed, smallest), None)) is None:
        raise refused(Code.CLEARANCE, "pulley", "no span has room for an idler: move the pulleys further apart first")
    after, foot = seat
    span, outward = path.spans[after], -1j * path.sense * path.headings[after]
    start_mm = max(2.0, (0.01 if locked else 0.03) * span.length)  # a locked belt has less to give
    keys: dict[str, Value] = {"teeth": smallest.teeth} if smallest.teeth else {"diameter_mm": smallest.diameter_mm}
    keys |= {"idler": True, "at_mm": _whole(foot + outward * start_mm)}
    if not (layout.take_up or path.ends):
        bent_mm = math.hypot(span.length, 2 * start_mm)
        longest_mm = bent_mm + _growth_mm(assessed, path.length + bent_mm - span.length)
        depth_mm = math.sqrt(longest_mm**2 - span.length**2) / 2
        keys["slide_to_mm"] = _whole(foot + outward * (depth_mm + 1))
    # Among three, a flat pulley would count as an idler.
    driven: Edits = {f"{wheel.where}idler": False for wheel in wheels if wheel.works and wheel.spec.is_flat}
    return after + 1, keys, driven if path.ends else driven | ANY_BELT


def _seats(assessed: Assessment, like: Wheel) -> Iterator[tuple[int, complex]]:
    """The spans, and the places at which such a pulley would touch them and clear the others, with their flanges."""
    path, wheels = laid_out(assessed).path, assessed.wheels
    radii_mm = [wheel.outside_diameter_mm / 2 for wheel in wheels]
    for i, part in enumerate(assessed.parts):
        radii_mm[i] = max([radii_mm[i], *(disc.radius_mm for disc in part.discs)])
    own_mm = radii_mm[wheels.index(like)] + _IDLER_GAP_MM
    for after in sorted(range(len(wheels)), key=lambda i: -round(path.spans[i].length, 3)):
        inward = 1j * path.sense * path.headings[after] * assessed.section.running_radius_mm(like.diameter_mm)
        # Near the larger of its neighbours it takes least wrap from the smaller.
        way = 1 if wheels[(after + 1) % len(wheels)].diameter_mm >= wheels[after].diameter_mm else -1
        for share in (0.05, -0.05, -0.15, 0.15, -0.25, 0.25):
            at = path.spans[after].at(0.5 + way * share) + inward
            if all(abs(at - each.centre) > own_mm + mm for each, mm in zip(path.circles, radii_mm, strict=True)):
                yield after, at


def _smallest(assessed: Assessment) -> Wheel:
    return min((each for each in assessed.wheels if each.works), key=lambda each: (each.spec.is_flat, each.diameter_mm))


def _profiled(assessed: Assessment, roller_mm: float) -> tuple[int | None, float]:
    """The teeth and the diameter of the pulley that would be flipped into this roller."""
    section, smallest = assessed.section, _smallest(assessed)
    if roller_mm <= math.ceil(section.least_idler_mm(True, smallest.diameter_mm)):
        return smallest.teeth, smallest.diameter_mm
    size_mm = round(roller_mm - (section.outside_diameter_mm(smallest.diameter_mm) - smallest.diameter_mm), 2)
    return section.grip.teeth_at(size_mm), size_mm


def flipped(assessed: Assessment, index: int) -> Edits:
    """Puts a pulley on the belt's other side, as far across the line between its neighbours as it was."""
    wheel, section, path = assessed.wheels[index], assessed.section, assessed.layout.path if assessed.layout else None
    to_back, where = wheel.spec.side == "inside", wheel.where
    edits: Edits = {f"{where}side": "back" if to_back else None}
    diameter_mm = wheel.diameter_mm
    if section.double_sided and not wheel.spec.is_flat:
        diameter_mm = 2 * section.running_radius_mm(diameter_mm)
        if wheel.teeth:  # by a diameter it would be a flat roller there
            edits |= {f"{where}teeth": wheel.teeth, f"{where}diameter_mm": None, f"{where}outside_diameter_mm": None}
    elif to_back:
        least_mm = math.ceil(section.least_idler_mm(True, _smallest(assessed).diameter_mm))
        diameter_mm = max(round(wheel.outside_diameter_mm, 2), least_mm)
        edits |= {f"{where}{key}": None for key in ("teeth", "outside_diameter_mm", "tooth_form")}
        edits[f"{where}diameter_mm"] = diameter_mm
        # One that was flat inside says so still, and so is flat when it comes back.
        edits[f"{where}flat"] = True if wheel.spec.flat or section.double_sided else None
    elif wheel.spec.flat or assessed.spec.belt.is_flat:
        edits |= {f"{where}flat": True, f"{where}idler": wheel.spec.is_idler}
    else:
        teeth, size_mm = _profiled(assessed, wheel.diameter_mm)
        diameter_mm = 2 * section.running_radius_mm(size_mm)
        edits |= {f"{where}teeth": teeth, f"{where}diameter_mm": None if teeth else size_mm}
        edits |= {f"{where}outside_diameter_mm": None, f"{where}crown_mm": None, f"{where}idler": wheel.spec.is_idler}
    if path is None or len(path.circles) < (2 if path.ends else 3):
        return edits
    try:
        others = BeltPath([each for i, each in enumerate(path.circles) if i != index], path.sense, path.ends)
    except NoTangent:
        return edits
    span, outward = others.spans[index - 1], -1j * path.sense * others.headings[index - 1]
    grown_mm = (diameter_mm / 2 - path.circles[index].radius) * (1 if to_back else -1)

    def mirrored(at: complex) -> list[float]:
        across = ((at - span.start) / outward).real
        return _whole(at + outward * (grown_mm - 2 * across))

    edits |= {key: mirrored(at) for key, at in places_of(wheel)}
    if wheel.spec.swing_deg:
        edits[f"{where}swing_deg"] = [-each for each in wheel.spec.swing_deg]
    return edits if path.ends else edits | ANY_BELT


def with_take_up(assessed: Assessment, index: int | None) -> Edits:
    """A slide that moves a pulley across the belt, as far as the belt needs. One pulley alone may move."""
    layout, mover = laid_out(assessed), Mover(assessed, index or 0)
    edits: Edits = {}
    for wheel, centre in zip(assessed.wheels, mover.centres, strict=True):
        if wheel.spec.moves:
            edits |= dict.fromkeys(wheel.where + key for key in TAKE_UP_KEYS) | {f"{wheel.where}at_mm": point(centre)}
    if index is None:
        return edits | length_cure(layout.belt_mm)
    # Fixed pulleys give any length at all, and a take-up is there to suit a belt that can be bought.
    stock = [] if assessed.spec.belt.gives_length else mover.stock_near(layout.belt_mm, 1)
    near = (each for each in stock if abs(each / layout.belt_mm - 1) <= STOCK_WITHIN)
    belt_mm = min(near, key=lambda each: abs(each - layout.belt_mm), default=layout.belt_mm)
    centre, wheel = mover.centres[index], assessed.wheels[index]
    for heading in slide_headings(wheel, mover.tightening(layout.path)):
        along = heading if wheel.works else 0j
        slack, tight = (mover.place_for(each, centre, along) for each in _paths_mm(assessed, belt_mm))
        if slack is not None and tight is not None:
            break
    # Without enough wrap it cannot slacken the belt, and only takes up.
    start = (centre if slack is None else slack) - heading
    end = (centre + 0.1 * layout.belt_mm * heading if tight is None else tight) + heading
    # Rounded from its place, so that a level slide runs through that.
    start, end = (centre + complex(*_whole(each - centre)) for each in (start, end))
    return edits | length_cure(belt_mm) | {f"{wheel.where}at_mm": point(start), f"{wheel.where}slide_to_mm": point(end)}


def swings(assessed: Assessment, index: int) -> Iterator[Edits]:
    """Pivots whose arcs touch a pulley's slide where it stands, and reach as far: on either side, short arms first."""
    wheel, centre = assessed.wheels[index], centres_of(assessed)[index]
    slide, where = track_of(wheel, Log()), wheel.where
    for swing_deg, side in product(_SWINGS_DEG, (1j, -1j)):
        arm_mm = max(slide.length / math.radians(swing_deg), 0.75 * wheel.outside_diameter_mm)
        arm = -complex(*_whole(side * unit(slide.end - slide.start) * arm_mm))
        shares = (((end - centre) / arm).imag for end in (slide.start, slide.end))
        angles = [math.copysign(math.ceil(math.degrees(math.asin(abs(each)))), each) + 0.0 for each in shares]
        yield {
            f"{where}slide_to_mm": None,
            f"{where}at_mm": point(centre),
            f"{where}pivot_mm": point(centre - arm),
            f"{where}swing_deg": angles,
        }
