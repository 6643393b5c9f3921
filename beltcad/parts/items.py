"""A pulley's lines in the parts list: itself, and what is bought to mount it."""

from collections.abc import Iterator

from beltcad.parts.features import Part
from beltcad.parts.mountings.bought import BoughtShape
from beltcad.terms import Item


def part_items(part: Part) -> Iterator[Item]:
    yield Item(
        quantity=1,
        kind="pulley",
        name=part.name,
        description=part.description,
        action="buy" if part.range_mm else "existing" if part.existing else "make",
        material=None if part.range_mm else part.material.title,
        mass_kg=None if part.range_mm else part.mass_kg,
        drawing_number=part.drawing_number,
        revision=part.revision,
    )
    if not part.existing:
        yield from part.hub.bore.items(part.name)


def bought_shapes(part: Part) -> Iterator[tuple[str, BoughtShape]]:
    """Named as in the parts list, and numbered where there are several."""
    shapes = [] if part.existing else list(part.hub.bore.bought_shapes())
    for n, shape in enumerate(shapes, 1):
        yield f"{shape.kind} {n} for {part.name}" if len(shapes) > 1 else f"{shape.kind} for {part.name}", shape
