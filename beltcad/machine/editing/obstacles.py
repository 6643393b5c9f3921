"""What it means for a spec that an obstacle is drawn, moved or reshaped."""

import dataclasses
from collections.abc import Iterator

from msgspec.structs import replace

from beltcad.core.errors import refused
from beltcad.core.findings import Code, Remarks
from beltcad.core.values import xy
from beltcad.inputs.types import MAX_OBSTACLES, Obstacle, Spec
from beltcad.machine.diagnose.belt import among_obstacles
from beltcad.machine.editing.changes import Change
from beltcad.machine.editing.dragging import Drag, on_grid, point
from beltcad.machine.editing.fields import field_of, put_metric
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import centres_of
from beltcad.machine.editing.spelling import free_name
from beltcad.machine.model import Assessment

DRAWING = ("new-circle", "new-box")
OF_OBSTACLES = ("obstacle", "corner", *DRAWING)


def corners_of(obstacle: Obstacle) -> list[complex]:
    """The points by which it is reshaped. A circle has one, on its rim."""
    if obstacle.at_mm and obstacle.diameter_mm:
        return [complex(*obstacle.at_mm) + obstacle.diameter_mm / 2]
    return [complex(*each) for each in obstacle.outline_mm or ()]


def anchor_of(obstacle: Obstacle) -> complex:
    """The point that follows the pointer as the whole is moved."""
    return complex(*obstacle.at_mm) if obstacle.at_mm else corners_of(obstacle)[0]


def _obstacle(spec: Spec, index: int, corner: int) -> Obstacle:
    if index >= len(spec.obstacle) or corner >= len(corners_of(spec.obstacle[index])):
        raise refused(Code.USAGE, "index", "there is no such obstacle")
    return spec.obstacle[index]


def stepped_obstacle(spec: Spec, drag: Drag, by: complex) -> Drag:
    """The drag that an arrow key comes to."""
    obstacle = _obstacle(spec, drag.index, drag.corner)
    start = anchor_of(obstacle) if drag.handle == "obstacle" else corners_of(obstacle)[drag.corner]
    return replace(drag, to=xy(start + by))


def beside_the_drive(assessed: Assessment, drag: Drag) -> Drag:
    """The drag that draws an obstacle for one who has no pointer: above the pulleys, and beside the last such."""
    discs = list(zip(centres_of(assessed), (wheel.outside_diameter_mm for wheel in assessed.wheels), strict=True))
    size_mm = max(10.0, round(min(diameter_mm for _, diameter_mm in discs) / 2, -1))
    left_mm, right_mm = min(at.real for at, _ in discs), max(at.real for at, _ in discs)
    high_mm = max(at.imag + diameter_mm / 2 for at, diameter_mm in discs) + 1.5 * size_mm + (right_mm - left_mm) / 32
    start = complex(round(left_mm + 2 * size_mm * (len(assessed.spec.obstacle) % 8)), round(high_mm))
    to = start + size_mm * (0.5 if drag.handle == "new-circle" else 1 + 0.5j)
    return replace(drag, start=xy(start), to=xy(to))


def _dragged(spec: Spec, drag: Drag) -> tuple[int, Obstacle]:
    """The obstacle as the drag leaves it, and its place in the list."""
    to = on_grid(complex(*drag.to), drag.grid_mm)
    if drag.handle in DRAWING:
        return len(spec.obstacle), _drawn(spec, drag, to)
    obstacle = _obstacle(spec, drag.index, drag.corner)
    corners = corners_of(obstacle)
    if obstacle.at_mm and drag.handle == "obstacle":
        return drag.index, replace(obstacle, at_mm=_pair(to))
    if obstacle.at_mm:
        return drag.index, replace(obstacle, diameter_mm=_diameter_mm(anchor_of(obstacle), complex(*drag.to), drag))
    if drag.handle == "obstacle":
        corners = [each + to - corners[0] for each in corners]
    elif _is_box(corners):
        old, far = corners[drag.corner], corners[drag.corner - 2]
        to = _apart(far, to, drag)
        xs, ys = {old.real: to.real}, {old.imag: to.imag}
        corners = [complex(xs.get(each.real, each.real), ys.get(each.imag, each.imag)) for each in corners]
    else:
        corners[drag.corner] = to
    return drag.index, replace(obstacle, outline_mm=tuple(map(_pair, corners)))


def _drawn(spec: Spec, drag: Drag, to: complex) -> Obstacle:
    if len(spec.obstacle) == MAX_OBSTACLES:
        raise refused(Code.TOO_LARGE, "obstacle", f"a spec has at most {MAX_OBSTACLES} obstacles")
    start = on_grid(complex(*(drag.start or drag.to)), drag.grid_mm)
    name = free_name("obstacle", {each.name for each in spec.obstacle})
    if drag.handle == "new-circle":
        return Obstacle(name=name, at_mm=_pair(start), diameter_mm=_diameter_mm(start, to, drag))
    to = _apart(start, to, drag)
    corners = (start, complex(to.real, start.imag), to, complex(start.real, to.imag))
    return Obstacle(name=name, outline_mm=tuple(map(_pair, corners)))


def _pair(at: complex) -> tuple[float, float]:
    x_mm, y_mm = point(at)
    return x_mm, y_mm


def _diameter_mm(centre: complex, rim: complex, drag: Drag) -> float:
    return round(max(on_grid(2 * abs(rim - centre), drag.grid_mm).real, drag.grid_mm, 0.01), 4)


def _is_box(corners: list[complex]) -> bool:
    sides = (a - corners[n - 1] for n, a in enumerate(corners))
    return len(set(corners)) == len(corners) == 4 and all(side.real * side.imag == 0 for side in sides)


def _apart(far: complex, to: complex, drag: Drag) -> complex:
    """A box keeps some width and some height."""
    return to + drag.grid_mm * complex(abs(to.real - far.real) < 1e-4, abs(to.imag - far.imag) < 1e-4)


def obstacle_changes(opened: Opened, drag: Drag) -> Iterator[Change]:
    index, obstacle = _dragged(opened.designed().spec, drag)
    keys = ["name"] if drag.handle in DRAWING else []
    for key in keys + (["at_mm", "diameter_mm"] if obstacle.at_mm else ["outline_mm"]):
        field = field_of(f"obstacle[{index + 1}].{key}")
        yield put_metric(field, getattr(obstacle, key), opened.tables or {}, opened.units)


def among_dragged(assessed: Assessment, drag: Drag) -> Assessment:
    """The same belt and parts, held against the obstacles as the drag leaves them."""
    (index, obstacle), others = _dragged(assessed.spec, drag), assessed.spec.obstacle
    spec = replace(assessed.spec, obstacle=(*others[:index], obstacle, *others[index + 1 :]))
    moved = among_obstacles(dataclasses.replace(assessed, spec=spec))
    kept = (each for each in assessed.remarks.findings if each.code is not Code.OBSTACLE)
    return dataclasses.replace(moved, remarks=Remarks((*(each.finding for each in moved.near), *kept)))
