"""Other sizes for pulleys that were given, as by the circles of a drawing, and that do not suit the duty."""

from collections.abc import Iterator
from contextlib import suppress

from beltcad.core.errors import InputError
from beltcad.core.findings import Code
from beltcad.core.result import Design
from beltcad.machine.editing.dragging import ANY_BELT, Edits
from beltcad.machine.editing.opened import Opened
from beltcad.machine.editing.places import driven_of
from beltcad.machine.editing.spelling import changed, puts
from beltcad.machine.model import Assessment


def other_sizes(opened: Opened) -> Edits | None:
    """Edits that have been tried: they give the duty's speed, and cure the failures that this brings, if they can."""
    assessed = opened.if_assessed(0)
    if not assessed or opened.is_train or assessed.is_geared or assessed.spec.belt.designation:
        return None
    for edits in _tries(assessed):
        with suppress(InputError):
            design = changed(opened, *puts(opened, edits)).designed().design
            is_off = any(check.code == Code.DRIVEN_SPEED for check in design.warnings)
            if not is_off and all(check.cure for check in design.failed):
                # A cure has been proved. A drive that has failed already may take them one by one.
                return edits if opened.designed().design.failed else edits | _first_cure(design)
    return None


def _first_cure(design: Design) -> Edits:
    return next((check.cure for check in design.failed if check.cure), {})


def _tries(assessed: Assessment) -> Iterator[Edits]:
    """The driven pulley alone, which keeps most of the drawing; then both sizes of a pair are left to the choice."""
    driven, wanted = driven_of(assessed), assessed.load.ratio
    if not (driven and wanted) or assessed.spec.has_open_size or any(w.spec.is_bought for w in assessed.wheels):
        return
    wheel, ratio = assessed.wheels[driven[0]], assessed.motion.ratio if assessed.motion else None
    is_off = any(each.code is Code.DRIVEN_SPEED for each in assessed.remarks.findings)
    if ratio and is_off and not wheel.spec.outside_diameter_mm:
        yield {wheel.size_key: round((wheel.teeth or wheel.diameter_mm) * wanted / ratio)} | ANY_BELT
    if len(assessed.wheels) == 2:
        keys = ("diameter_mm", "teeth", "outside_diameter_mm")
        yield dict.fromkeys(each.where + key for each in assessed.wheels for key in keys) | ANY_BELT
