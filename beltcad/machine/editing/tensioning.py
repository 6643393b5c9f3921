"""Makes a pulley the take-up, with a travel that has been tried."""

from contextlib import suppress

from beltcad.core.errors import InputError, refused
from beltcad.core.findings import Code, Finding
from beltcad.machine.editing import arranging
from beltcad.machine.editing.dragging import ANY_BELT, Drag, Edits, dragged, sketch_after
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import centres_of
from beltcad.machine.editing.spelling import edited_belt
from beltcad.machine.model import Assessment

OF_TRAVEL = (Code.TAKE_UP_REACH, Code.TAKE_UP_ALLOWANCE, Code.TAKE_UP_CLASH)
_MOST_CURES = 3


def made_take_up(opened: Opened, stage: int, index: int, kind: str, locked: bool) -> Opened:
    """`kind` is slide, pivot or none. A take-up that works is not given up for one that cannot."""
    assessed = opened.assessed(stage)
    placed, wheel = arranging.placed(assessed, stage > 0), assessed.wheels[index]
    if kind == "none":
        edits = placed | arranging.with_take_up(assessed, None)
        if _is_pair(assessed) and arranging.is_level(*centres_of(assessed)):  # the belt places the second again
            edits["pulley[2].at_mm"] = None
        return edited_belt(opened, stage, edits)
    sliding = opened
    if not wheel.spec.slide_to_mm:
        sliding = edited_belt(opened, stage, placed | arranging.with_take_up(assessed, index))
        sliding = with_enough_travel(sliding, stage, locked)
    options = [{}] if kind == "slide" else arranging.swings(sliding.assessed(stage), index)
    tried = []
    for edits in options:
        made = with_enough_travel(edited_belt(sliding, stage, edits), stage, locked)
        if (now := made.if_assessed(stage)) and now.layout:
            if not (short := too_short(made, stage)):
                return made
            tried.append((not all(each.cure for each in short), made))
    # A cure by another belt is left to the user where the belt is locked. A travel that was too short may stay so.
    is_hopeless, best = min(tried, key=lambda each: each[0], default=(True, None))
    if best and (not is_hopeless or too_short(opened, stage)):
        return best
    words = f"{wheel.name} has no room here for the travel that the belt needs: move it, or let another pulley take up"
    raise refused(Code.TAKE_UP_ALLOWANCE, "pulley", words)


def slide_for(before: Assessment, after: Assessment, locked: bool) -> Edits:
    """Two pulleys that could be tensioned still can after a move: one gets a slide, or an unlocked one a new slide."""
    moving = [i for i, wheel in enumerate(after.wheels) if wheel.spec.moves]
    if not (_is_pair(after) and after.layout) or _lacks_travel(before) or not _lacks_travel(after):
        return {}
    if any(locked or after.wheels[i].spec.pivot_mm or after.wheels[i].spec.spring for i in moving):
        return {}
    index = moving[0] if moving else 1 if before.drive.feed else 0
    return arranging.with_take_up(after, index)


def sketch_of_drag(assessed: Assessment, drag: Drag, amount: float | None) -> Assessment:
    """What a drop there would give. With an `amount` it is only traced."""
    edits = dragged(assessed, drag)
    if drag.handle == "pulley" and _is_pair(assessed):
        moved = sketch_after(assessed, edits)
        if not (slide := slide_for(assessed, moved, drag.locked)) and amount is None:
            return moved
        edits |= slide
    return sketch_after(assessed, edits, amount)


def _is_pair(assessed: Assessment) -> bool:
    return len(assessed.wheels) == 2 and not assessed.spec.belt.ends


def _lacks_travel(assessed: Assessment) -> bool:
    is_fixed = bool(assessed.layout and assessed.layout.is_fixed)
    needs_none = assessed.section.stretch or assessed.spec.belt.automatic_tension
    return (is_fixed and not needs_none) or any(each.code in OF_TRAVEL for each in assessed.remarks.failures)


def with_enough_travel(opened: Opened, stage: int, locked: bool) -> Opened:
    """Follows the cures of a travel that is too short, or that runs into something."""
    for _ in range(_MOST_CURES):
        cures = (dict(each.cure) for each in _of_travel(opened, stage) if each.cure)
        if not (cure := next((each for each in cures if not (locked and each.keys() & ANY_BELT)), None)):
            break
        opened = edited_belt(opened, stage, cure)
    return opened


def other_take_up(opened: Opened, stage: int) -> int | None:
    """Where no travel of the take-up is long enough, a pulley whose slide would be."""
    if all(each.cure for each in too_short(opened, stage)):
        return None
    wheels = opened.assessed(stage).wheels
    able = [i for i, wheel in enumerate(wheels) if wheel.works and not wheel.spec.moves and not (stage and i == 0)]
    for index in able[:2]:  # the motor first
        with suppress(InputError):
            made = made_take_up(opened, stage, index, "slide", False)
            if not too_short(made, stage):
                return index
    return None


def too_short(opened: Opened, stage: int) -> list[Finding]:
    return [each for each in _of_travel(opened, stage) if each.status == "failed"]


def _of_travel(opened: Opened, stage: int) -> list[Finding]:
    assessed = opened.if_assessed(stage)
    return [each for each in assessed.remarks.findings if each.code in OF_TRAVEL] if assessed else []
