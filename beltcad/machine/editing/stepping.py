"""Where an arrow key takes a pulley or a handle: along one axis, to the next belt that fits if there is one."""

import math

from beltcad.core.values import xy
from beltcad.geometry.curves import unit
from beltcad.machine.editing.dragging import Drag, Handle, Mover
from beltcad.machine.editing.places import handles_of
from beltcad.machine.model import Assessment

_LEAST_SLOPE = 0.5  # of the belt's length over the step: where it is flatter, the next belt is too far for one key
_SNAP_MM = 1e-3


def stepped(assessed: Assessment, index: int, handle: Handle, by: complex, to_stock: bool, locked: bool) -> Drag:
    """The drag that a step of `by` comes to."""
    mover, grip = Mover(assessed, index), assessed.section.grip
    start = next((at for name, _, at in handles_of(assessed) if name == handle), mover.centres[index])
    has_take_up, path = any(wheel.spec.moves for wheel in assessed.wheels), mover.path(start)
    decides_belt = handle == "pulley" and not (locked or has_take_up or assessed.spec.belt.ends)
    if by and decides_belt and path and (to_stock or not grip.slips):
        way, teeth = unit(by), math.floor(path.length / grip.length_step_mm)
        lengths_mm = mover.stock_near(path.length, 2) if to_stock else []
        lengths_mm = lengths_mm or ([] if grip.slips else [(teeth + n) * grip.length_step_mm for n in range(-1, 3)])
        places = (mover.place_for(each, start, way) for each in lengths_mm)
        ahead = [at for at in places if at is not None and ((at - start) / way).real > 0.01]
        if ahead and abs((mover.tightening(path) / way).real) > _LEAST_SLOPE:
            to = min(ahead, key=lambda at: abs(at - start))
            return Drag(index, xy(to), snap_mm=_SNAP_MM * to_stock, dropped=True)
    return Drag(index, xy(start + by), handle, locked=locked, dropped=True, exact=has_take_up or not grip.slips)
