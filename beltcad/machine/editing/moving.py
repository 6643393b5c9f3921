"""What a move leaves as it was: the pulleys of every stage, and a pair's means to tension its belt."""

from collections.abc import Callable

from beltcad.machine.editing import arranging
from beltcad.machine.editing.dragging import ANY_BELT, sketch_after
from beltcad.machine.editing.forms import gives_belt
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.spelling import changed, edited_belt, on_belt
from beltcad.machine.editing.tensioning import slide_for, with_enough_travel
from beltcad.machine.model import Assessment


def pulleys_of(assessed: Assessment) -> tuple[object, ...]:
    return assessed.section.name, assessed.section.flat_type, [wheel.diameter_mm for wheel in assessed.wheels]


def drive_of(assessed: Assessment) -> tuple[object, ...]:
    return *pulleys_of(assessed), assessed.layout and assessed.layout.belt_mm


def with_same_pulleys(before: Opened, move: Callable[[Opened], Opened]) -> Opened:
    """Where the move would make beltcad choose other sections or sizes, the present ones are fixed first."""
    after, belts = move(before), before.drive.assessed if before.drive else ()
    if all(pulleys_of(old) == pulleys_of(after.if_assessed(n) or old) for n, old in enumerate(belts)):
        return after
    return move(
        changed(before, *(put for n, old in enumerate(belts) for put in on_belt(before, n, arranging.sized(old))))
    )


def with_belt_that_fits(before: Opened, after: Opened, stage: int) -> Opened:
    """An unlocked belt is kept as long as it fits."""
    old, new = before.if_assessed(stage), after.if_assessed(stage)
    if not (old and new and gives_belt(after, stage)) or new.spec.belt.ends:
        return after
    fitted = [bool(each.layout and not each.layout.remarks.failures) for each in (old, new)]
    return edited_belt(after, stage, ANY_BELT) if fitted == [True, False] else after


def still_adjustable(before: Opened, after: Opened, stage: int, locked: bool) -> Opened:
    """It fixes no more than it must to give the drive that a drag showed."""
    old, new = before.if_assessed(stage), after.if_assessed(stage)
    if not (old and new and (edits := slide_for(old, new, locked))):
        return after
    if new.is_geared:  # a slide is laid for one setting, and the others may need more
        return with_enough_travel(edited_belt(after, stage, edits), stage, locked)
    shown = drive_of(sketch_after(new, edits))
    for own in ([] if locked else [edits | ANY_BELT]) + [edits]:
        if (now := (tried := edited_belt(after, stage, own)).if_assessed(stage)) and drive_of(now) == shown:
            return tried
    return edited_belt(after, stage, arranging.sized(new) | edits)
