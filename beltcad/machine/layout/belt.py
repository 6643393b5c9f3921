"""Places the pulleys and finds the belt that goes round them."""

import math
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace

from beltcad.belts.base import Section, Thickness
from beltcad.belts.grip import Grip
from beltcad.core.errors import Impossible, InputError, refused, wrong
from beltcad.core.findings import Code, Log, Remarks, failure, warning
from beltcad.core.text import joined, say
from beltcad.core.values import XY, WorstCase, xy
from beltcad.geometry import route
from beltcad.geometry.curves import unit
from beltcad.geometry.path import BeltPath, Circle, open_centres_mm
from beltcad.geometry.route import ORDERS, SENSES, Route, overlap
from beltcad.inputs.types import MAX_LENGTH_MM, Spec
from beltcad.machine.layout.clamps import Clamped, clamped
from beltcad.machine.layout.pair import Centres, Pair, choose_length_mm, length_cure, shortest_made_mm, stock_beside
from beltcad.machine.layout.reeving import Reeving, find_reeving
from beltcad.machine.layout.take_up import Tensioned, open_take_up, solve_take_up, with_belts
from beltcad.machine.layout.travel import need_of, play_of
from beltcad.machine.layout.wheels import Wheel

_V_FLAT_SPREAD = (0.5, 1.15)  # Optibelt: the difference of the diameters, over the centres


@dataclass(frozen=True)
class BeltLayout:
    """Where no belt fits, the path is still there, and the remarks hold the failure."""

    wheels: tuple[Wheel, ...]
    path: BeltPath
    belt_mm: float  # the belt to buy, which may differ from the path by a tolerance
    take_up: Tensioned | None
    others: tuple[tuple[float, BeltPath], ...]  # the nearest stock lengths that also fit, with their paths
    remarks: Remarks
    travel: WorstCase | None = None  # that the belt needs; None for an open one without a take-up
    is_fixed: bool = False  # the spec places every pulley, and lets none move
    reeving: Reeving | None = None  # of an open belt
    on_flat: float = 1.0  # as the belt's grip has it

    @property
    def mover(self) -> int:
        """The index of the pulley that takes up. Only for a layout with a `take_up`."""
        return next(i for i, wheel in enumerate(self.wheels) if wheel.spec.moves)

    @property
    def driver(self) -> int:
        """The first wheel, unless the belt is open."""
        return next(i for i, wheel in enumerate(self.wheels) if wheel.works)

    @property
    def wraps_deg(self) -> list[float]:
        return [math.degrees(wrap) for wrap in self.path.wraps]

    @property
    def least_wraps_deg(self) -> list[float]:
        """Over the belt's life: a take-up changes them as it follows the stretch."""
        stretched = self.take_up.stretched if self.take_up else self.path
        return [math.degrees(min(wraps)) for wraps in zip(self.path.wraps, stretched.wraps, strict=True)]

    @property
    def flat_driven(self) -> list[int]:
        """The places of the flat pulleys that take power."""
        return [i for i, wheel in enumerate(self.wheels) if wheel.works and wheel.spec.is_flat]

    def grip_of(self, section: Section) -> Grip:
        """How the belt holds on these pulleys."""
        return section.grip.with_rims(self.flat_driven, section.spec.friction)

    def as_in_grooves(self, wraps_deg: Sequence[float]) -> list[float]:
        """The wraps that would hold as much in a groove."""
        flat = self.flat_driven
        return [wrap_deg * (self.on_flat if i in flat else 1) for i, wrap_deg in enumerate(wraps_deg)]

    @property
    def holding_wraps_deg(self) -> list[float]:
        return self.as_in_grooves(self.least_wraps_deg)

    @property
    def centres_mm(self) -> float:
        return centre_distance_mm(self.wheels, self.path)

    @property
    def centres_key(self) -> str:
        """The spec key that moves the pulleys apart."""
        if self.path.ends:
            return f"pulley[{len(self.wheels)}].at_mm"
        return "pulley[2].at_mm" if self.wheels[1].spec.at_mm else "belt.length_mm"


def centre_distance_mm(wheels: Sequence[Wheel], path: BeltPath) -> float:
    """From the driver to the first pulley that it drives, or else to the second."""
    driven = next((i for i, wheel in enumerate(wheels) if i and wheel.works), 1 % len(wheels))
    return abs(path.circles[driven].centre - path.circles[0].centre)


def v_flat_centres_mm(wheels: Sequence[Wheel]) -> XY | None:
    """The centres at which a V-belt holds best on a driven flat pulley. None for any other drive."""
    if len(wheels) != 2 or not (wheels[1].works and wheels[1].spec.is_flat):
        return None
    difference_mm = wheels[1].diameter_mm - wheels[0].diameter_mm
    low_mm, high_mm = max(wheels[1].diameter_mm, difference_mm / _V_FLAT_SPREAD[1]), difference_mm / _V_FLAT_SPREAD[0]
    return (low_mm, high_mm) if low_mm < high_mm else None


def is_stock_belt(section: Section, belt_mm: float) -> bool:
    """The spec may round a stock length. One that a path gives must be the stock length itself."""
    stock = section.stock_lengths_mm()
    return section.is_listed(belt_mm) and bool(section.given_length_mm or not stock or belt_mm in stock)


def route_of(spec: Spec, section: Section, wheels: Sequence[Wheel]) -> Route:
    """The wheels where the spec puts them, or else at the origin."""
    thickness = section.thickness()
    course = Route([_placed(section, thickness, wheel) for wheel in wheels], *(thickness or ()))
    return _clamped(spec, section, course).route if spec.belt.ends else course


def _clamped(spec: Spec, section: Section, course: Route) -> Clamped:
    assert spec.belt.ends
    riding, order = [bool(pulley.on_carriage) for pulley in spec.pulley], spec.layout.path_order
    return clamped(spec.belt.ends, course, riding, section.grip.length_step_mm, SENSES[order] if order else None)


def lay_out(spec: Spec, section: Section, wheels: tuple[Wheel, ...], lasting_mm: float = 0.0) -> BeltLayout:
    """Raises Impossible where no belt could lie round the pulleys at all. A shorter one than `lasting_mm` wears out."""
    course, log, take_up = route_of(spec, section, wheels), Log(), None
    sense = SENSES[spec.layout.path_order] if spec.layout.path_order else None
    if course.ends:
        return _open_layout(spec, section, wheels, course)
    mover = next((i for i, wheel in enumerate(wheels) if wheel.spec.moves), None)
    others: tuple[tuple[float, BeltPath], ...] = ()
    if is_free := wheels[1].spec.at_mm is None:
        centres_mm, belt_mm = _free_centres(spec, section, wheels, course, lasting_mm, log)
        path = course.moved(1, course.wheels[0].circle.centre + centres_mm).paths(sense)[0]
    elif mover is not None:
        take_up = solve_take_up(section, wheels, mover, course, sense, log)
        path, belt_mm, others = take_up.path, take_up.belt_mm, take_up.others
    else:
        path = _fixed_path(course, sense, log)
        belt_mm = _fixed_belt_mm(spec, section, path, log)
    _check_whole_teeth(section, belt_mm, path, log)
    play = play_of(section, wheels, path.wraps)
    need, range_mm, fits = need_of(section, belt_mm, play), None, False
    if len(wheels) == 2:
        pair = _pair(section, wheels, course)._replace(play=play)
        range_mm = pair.travel_mm(section, belt_mm)
        if take_up is None:
            _check_allowance(spec.layout.centre_allowance_mm, section, belt_mm, log)
        if is_free:
            fits = _has_room(section, wheels, pair, belt_mm, log)
            # A fault in the stock list must not hide a failure of the layout.
            with suppress(InputError) if log.remarks.failures else nullcontext():
                others = _other_belts(spec, section, pair, path, belt_mm)
    if take_up and take_up.positions:
        fits = need.lies_in(take_up.positions.length_range_mm)
    travel = WorstCase(
        centre_range_mm=range_mm,
        length_range_mm=need.paths_mm,
        fits=_within_limits(spec, range_mm, log) if is_free and fits and range_mm else fits,
        belt_tolerance_known=section.length_tolerance(belt_mm) is not None,
    )
    is_fixed = not is_free and take_up is None
    return BeltLayout(
        wheels, path, belt_mm, take_up, others, log.remarks, travel, is_fixed, on_flat=section.grip.on_flat
    )


def with_other_belts(spec: Spec, section: Section, layout: BeltLayout) -> list[BeltLayout]:
    """With each of its `others`. A take-up follows that belt's stretch, and so has other wraps."""
    if not (layout.take_up and layout.others):
        return [replace(layout, path=path, belt_mm=belt_mm) for belt_mm, path in layout.others]
    course, lengths_mm = route_of(spec, section, layout.wheels), [belt_mm for belt_mm, _ in layout.others]
    take_ups = with_belts(section, layout.wheels, layout.mover, course, layout.path.sense, lengths_mm)
    return [replace(layout, path=each.path, belt_mm=each.belt_mm, take_up=each) for each in take_ups]


def _has_room(section: Section, wheels: Sequence[Wheel], pair: Pair, belt_mm: float, log: Log) -> bool:
    if pair.takes(section, belt_mm):
        return True
    if not log.remarks.failures:
        words, shortest_mm = _shortest_belt(section, pair)
        message = say(
            "the belt cannot be put on: that needs centres of {travel_mm:.1f}, and {name} meets {second} at "
            "{clear_mm:.1f}. {words}",
            travel_mm=pair.travel_mm(section, belt_mm)[0],
            name=wheels[0].name,
            second=wheels[1].name,
            clear_mm=pair.clear_mm,
            words=words,
        )
        log.add(failure(Code.FITTING_ROOM, "belt", message, length_cure(shortest_mm)))
    return False


def _within_limits(spec: Spec, range_mm: XY, log: Log) -> bool | None:
    if (limits_mm := spec.centre_range_mm) is None:
        return None
    if not (within := limits_mm[0] <= range_mm[0] and range_mm[1] <= limits_mm[1]):
        message = say(
            "to fit the belt and take it up, the centres must go from {range_mm:.1f}, beyond "
            "limits.centre_range_mm: see that the frame allows it, and widen that range",
            range_mm=range_mm,
        )
        log.add(warning(Code.TRAVEL_LIMITS, "layout", message, "limits.centre_range_mm"))
    return within


def _open_layout(spec: Spec, section: Section, wheels: tuple[Wheel, ...], course: Route) -> BeltLayout:
    """The belt is cut to its path."""
    if section.grip.slips:
        message = f"[belt.ends] is for toothed belts, as {section.name} would creep: give a section such as AT5"
        raise refused(Code.NOT_APPLICABLE, "belt.ends", message)
    log, take_up, travel, (course, sense, _) = Log(), None, None, _clamped(spec, section, course)
    if (mover := next((i for i, wheel in enumerate(wheels) if wheel.spec.moves), None)) is None:
        path = _fixed_path(course, sense, log)
    else:
        # The clamps follow the take-up to where it stands with a new belt.
        take_up, place = open_take_up(section, wheels, mover, course, sense, Log())
        course, sense, _ = _clamped(spec, section, course.moved(mover, take_up.track.at(place)))
        take_up, _ = open_take_up(section, wheels, mover, course, sense, log, place)
        path = take_up.path
        need = need_of(section, path.length, play_of(section, wheels, path.wraps))
        travel = WorstCase(centre_range_mm=None, length_range_mm=need.paths_mm, fits=take_up.is_enough)
    path = BeltPath(path.circles, path.sense, path.ends, section.grip.length_step_mm / 2)
    if path.ends and spec.belt.ends and not spec.belt.ends.is_exact:
        (x0, y0), (x1, y1) = map(xy, path.ends)
        wording = (
            "The clamps are put on the tangents of their pulleys: the first at x {x0_mm:.3f}, y {y0_mm:.3f}, and the "
            "second at x {x1_mm:.3f}, y {y1_mm:.3f}."
        )
        log.note(say(wording, x0_mm=x0, y0_mm=y0, x1_mm=x1, y1_mm=y1))
    return BeltLayout(wheels, path, path.length, take_up, (), log.remarks, travel, reeving=find_reeving(wheels, path))


def _pair(section: Section, wheels: Sequence[Wheel], course: Route) -> Pair:
    first, second = course.wheels
    return Pair.of(section, wheels, (2 * first.circle.radius, 2 * second.circle.radius))


def _other_belts(
    spec: Spec, section: Section, pair: Pair, path: BeltPath, belt_mm: float
) -> tuple[tuple[float, BeltPath], ...]:
    """For two pulleys, with the second moved along their line of centres."""
    (first, second), allowance_mm = path.circles, spec.layout.centre_allowance_mm
    others = []
    for length_mm in stock_beside(section, belt_mm, *pair.lengths_mm(Centres.of(spec).range_mm)):
        centres_mm = pair.centres_mm(length_mm)
        if centres_mm and centres_mm + allowance_mm > pair.clear_mm and pair.takes(section, length_mm):
            centre = first.centre + unit(second.centre - first.centre) * (centres_mm + allowance_mm)
            others.append((length_mm, BeltPath([first, second._replace(centre=centre)], path.sense)))
    return tuple(others)


def _check_allowance(allowance_mm: float, section: Section, belt_mm: float, log: Log) -> None:
    allowed = section.allowances(belt_mm)
    if not -allowed.fitting_mm <= allowance_mm <= allowed.take_up_mm:
        tight, loose = "stretch the belt more than its whole life does", "leave the belt loose enough to lift off"
        harm = tight if allowance_mm > 0 else loose
        message = say("{allowance_mm:+g} on the centres {harm}: ", allowance_mm=allowance_mm, harm=harm)
        message += f"stay from {-allowed.fitting_mm:.2f} to {allowed.take_up_mm:.2f}"
        log.add(failure(Code.CENTRE_ALLOWANCE, "layout", message, {"layout.centre_allowance_mm": None}))


def _placed(section: Section, thickness: Thickness | None, wheel: Wheel) -> route.Contact:
    pulley = wheel.spec
    centre, back = complex(*pulley.at_mm) if pulley.at_mm else 0j, pulley.side == "back"
    if not pulley.is_flat:
        radius_mm = section.running_radius_mm(wheel.diameter_mm)
        if radius_mm <= 0 or wheel.speed_diameter_mm <= 0:
            wording = "the pulley is too small for the belt: use {min_diameter_mm}"
            message: str = say(wording, min_diameter_mm=section.min_diameter_mm)
            raise Impossible(Code.WALL, wheel.name, message, wheel.size_key)
    elif thickness is None:
        wording = (
            "a {name} belt cannot take the flat pulley {pulley} until its height is known, as that decides the running "
            "radius: give {@belt.height_mm}"
        )
        message = say(wording, name=section.name, pulley=wheel.name)
        raise Impossible(Code.IDLER_HEIGHT, wheel.name, message, "belt.height_mm")
    else:
        radius_mm = wheel.diameter_mm / 2 + (thickness.back_mm if back else thickness.inner_mm)
    circle = Circle(centre, radius_mm, back)
    return route.Contact(wheel.name, circle, wheel.outside_diameter_mm / 2, f"{wheel.where}at_mm")


def _free_centres(
    spec: Spec, section: Section, wheels: Sequence[Wheel], course: Route, lasting_mm: float, log: Log
) -> tuple[float, float]:
    """The distance of two pulleys, and the belt that gives it."""
    (first, second), pair, wanted = course.wheels, _pair(section, wheels, course), Centres.of(spec)
    length_mm, target_mm = section.given_length_mm, spec.layout.target_centre_distance_mm
    # A belt wraps the larger pulley furthest where the two are closest, which is where its room matters.
    pair = pair._replace(play=play_of(section, wheels, pair.wraps(pair.clear_mm)))
    if length_mm is None:
        if target_mm is not None and target_mm <= pair.touching_mm:
            least_mm = math.ceil(pair.centres_mm(shortest_made_mm(section, pair)) or 0)
            cure, words = {"layout.target_centre_distance_mm": least_mm}, ": raise target_centre_distance_mm"
            raise overlap("rims", first.name, second.name, target_mm, pair.touching_mm, cure, words)
        length_mm = choose_length_mm(section, pair, wanted, v_flat_centres_mm(wheels), lasting_mm)
        wording = "The belt of {length_mm:.1t} {length_kind} length is chosen to suit the centres."
        log.note(say(wording, length_mm=length_mm, length_kind=section.length_kind))
        if wanted.range_mm and wanted.range_mm[1] > pair.touching_mm:
            shortest_mm, longest_mm = pair.lengths_mm(wanted.range_mm)
            log.note(say("Belts of {range_mm:.1t} fit limits.centre_range_mm.", range_mm=(shortest_mm, longest_mm)))
    centres_mm = open_centres_mm(*pair.running_mm, length_mm)
    if centres_mm is None or centres_mm <= pair.touching_mm:
        words, shortest_mm = _shortest_belt(section, pair)
        if centres_mm is None:
            wording = "a belt of {length_mm:.1t} is too short: it cannot reach round the pulleys. {words}"
            message = say(wording, length_mm=length_mm, words=words)
            raise Impossible(Code.BELT_LENGTH, "belt", message, length_cure(shortest_mm))
        words = ", so the belt is too short. " + words
        raise overlap("rims", first.name, second.name, centres_mm, pair.touching_mm, length_cure(shortest_mm), words)
    centres_mm += spec.layout.centre_allowance_mm
    if target_mm and abs(centres_mm / target_mm - 1) > 0.15:
        wording = "the belt gives {centres_mm:.1f}, far from the target of {target_mm}"
        message = say(wording, centres_mm=centres_mm, target_mm=target_mm)
        log.add(warning(Code.CENTRE_DISTANCE, "layout", message, "belt.length_mm"))
    return centres_mm, length_mm


def _shortest_belt(section: Section, pair: Pair) -> tuple[str, float]:
    least_mm = shortest_made_mm(section, pair)
    words = "The shortest that works is " + section.grip.length_words(least_mm)
    stock_mm = next((each for each in section.stock_lengths_mm() if each >= least_mm and pair.takes(section, each)), 0)
    if stock_mm:
        words += say(", and the shortest in stock {stock_mm}", stock_mm=stock_mm)
    return words, stock_mm or least_mm


def _fixed_path(course: Route, sense: int | None, log: Log) -> BeltPath:
    path, *other = course.paths(sense)
    if other:
        wording = (
            "The belt could run either way round. The shorter path is taken; the other is {length_mm:.3f} long: choose "
            'it with path_order = "{sense}" in [layout].'
        )
        log.note(say(wording, length_mm=other[0].length, sense=ORDERS[other[0].sense]))
    if path.length > MAX_LENGTH_MM:
        wording = "at_mm: the path is longer than the limit of {most_mm:,}. Move the pulleys closer"
        raise refused(Code.TOO_LARGE, f"pulley[{len(path.circles)}].at_mm", say(wording, most_mm=MAX_LENGTH_MM))
    return path


def _centres_for(path: BeltPath, length_mm: float) -> float | None:
    """Where a belt would put the two pulleys of a path. None if it has more, or the belt does not reach."""
    if len(path.circles) > 2:
        return None
    return open_centres_mm(2 * path.circles[0].radius, 2 * path.circles[1].radius, length_mm)


def _whole_belts(section: Section, length_mm: float, path: BeltPath) -> str:
    """The toothed belts on either side of a length."""
    pitch_mm, words = section.grip.length_step_mm, []
    for teeth in (math.floor(length_mm / pitch_mm), math.floor(length_mm / pitch_mm) + 1):
        centres_mm = _centres_for(path, teeth * pitch_mm)
        centres = say(", centres {centres_mm:.3f}", centres_mm=centres_mm) if centres_mm else ""
        wording = "{teeth} teeth ({length_mm}{centres})"
        words.append(say(wording, teeth=teeth, length_mm=teeth * pitch_mm, centres=centres))
    return joined(" and ", words)


def _check_whole_teeth(section: Section, length_mm: float, path: BeltPath, log: Log) -> None:
    whole_mm = section.grip.possible_length_mm(length_mm)
    if abs(whole_mm - length_mm) > 1e-6:
        message = say(
            "length_mm {length_mm!n} is {teeth:.2f} teeth, not a whole number: the nearest belts are {whole_belts}",
            length_mm=length_mm,
            teeth=length_mm / section.grip.length_step_mm,
            whole_belts=_whole_belts(section, length_mm, path),
        )
        log.add(failure(Code.WHOLE_TEETH, "belt", message, length_cure(whole_mm)))


def _without_allowance(path: BeltPath, allowance_mm: float) -> BeltPath:
    first, second = path.circles
    apart = second.centre - first.centre
    if abs(apart) - allowance_mm <= abs(second.radius - first.radius) + 0.01:
        raise wrong("layout.centre_allowance_mm", "is more than the centres leave: give a fraction of a millimetre")
    return BeltPath([first, second._replace(centre=second.centre - unit(apart) * allowance_mm)], path.sense)


def _fixed_belt_mm(spec: Spec, section: Section, path: BeltPath, log: Log) -> float:
    """With every pulley fixed, the belt must be the one that the path asks for."""
    if len(path.circles) == 2 and spec.layout.centre_allowance_mm:
        path = _without_allowance(path, spec.layout.centre_allowance_mm)
    given_mm, own_mm = section.given_length_mm, section.grip.possible_length_mm(path.length)
    # Moving a shaft changes the path by up to twice as much.
    per_centres = 2 * math.sin(path.wraps[0] / 2) if len(path.circles) == 2 else 2
    allowed_mm = section.grip.length_slack_mm(per_centres * spec.layout.centre_tolerance_mm) + 1e-9
    stock_mm = min(section.stock_lengths_mm() or [own_mm], key=lambda each: abs(each - path.length))
    belt_mm = given_mm or (stock_mm if abs(stock_mm - path.length) <= allowed_mm else own_mm)
    last = f"pulley[{len(path.circles)}]"
    cure = say("Move a pulley, let one slide with slide_to_mm, or raise {@layout.centre_tolerance_mm}")
    if abs(belt_mm - path.length) <= allowed_mm:
        if abs(belt_mm - path.length) > 1e-3:
            wording = "The path of {length_mm:.3f} takes the belt of {belt_mm}, within centre_tolerance_mm."
            log.note(say(wording, length_mm=path.length, belt_mm=belt_mm))
    elif given_mm is None:
        message = say("the path of {length_mm:.3f} is not whole teeth: the nearest belts are ", length_mm=path.length)
        message += _whole_belts(section, path.length, path) + ". " + cure
        log.add(failure(Code.WHOLE_TEETH, "belt", message, f"{last}.at_mm"))
    else:
        wording = "a belt of {belt_mm:.1t} is too {how} for the fixed pulleys, whose path is {length_mm:.3f}"
        message = say(wording, belt_mm=belt_mm, how="short" if belt_mm < path.length else "long", length_mm=path.length)
        if centres_mm := _centres_for(path, belt_mm):
            message += say("; it gives centres of {centres_mm:.3f}", centres_mm=centres_mm)
        if own_mm != path.length:
            message += ". The path lies between " + _whole_belts(section, path.length, path)
        log.add(failure(Code.BELT_LENGTH, "belt", message + ". " + cure, f"{last}.at_mm"))
    return belt_mm
