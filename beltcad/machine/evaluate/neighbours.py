"""The other stock belts that fit a drive, and whether they carry its load."""

from beltcad.belts.base import Section
from beltcad.core.errors import Impossible, InputError
from beltcad.core.values import Neighbour
from beltcad.inputs.types import Spec
from beltcad.machine.evaluate.motion import run
from beltcad.machine.evaluate.rating import BeltRating, rate
from beltcad.machine.layout.belt import BeltLayout, with_other_belts
from beltcad.machine.layout.duty import Load
from beltcad.machine.layout.travel import need_of, play_of


def find_neighbours(
    spec: Spec, section: Section, load: Load, layout: BeltLayout, rating: BeltRating
) -> tuple[Neighbour, ...]:
    neighbours = []
    for other in with_other_belts(spec, section, layout):
        length_mm = other.belt_mm
        try:
            capacity = rating.capacity and rate(section, other, run(section, other, load), rating.amount).capacity
            designation = section.belts(length_mm, rating.amount).designation
        except (Impossible, InputError):  # a spring cannot tension it there, or it has more teeth than are modelled
            continue
        capacity_kw, has_travel = capacity.capacity_kw if capacity else None, None
        if layout.take_up and layout.take_up.positions:
            need = need_of(section, length_mm, play_of(section, layout.wheels, other.path.wraps))
            has_travel = need.lies_in(layout.take_up.positions.length_range_mm)
        neighbours.append(Neighbour(designation, length_mm, other.centres_mm, capacity_kw, has_travel))
    return tuple(neighbours)
