"""A plain face: a cylinder, or one arc that is highest in the middle."""

from typing import TYPE_CHECKING

from beltcad.geometry.curves import Chain, arc_leaving
from beltcad.parts.surfaces.base import Surface

if TYPE_CHECKING:
    from beltcad.parts.rim import Rim


class Face(Surface, frozen=True, kw_only=True):
    crown_mm: float = 0.0  # on the radius

    def turned(self, rim: "Rim") -> Chain:
        (chord,) = super().turned(rim)
        if not self.crown_mm:
            return (chord,)
        # In two halves, so that a mesh has its highest line.
        top = complex(rim.outside_diameter_mm / 2)
        return arc_leaving(top, -1j, chord.start).backwards(), arc_leaving(top, 1j, chord.end)

    def lands_mm2(self, rim: "Rim") -> float:
        return 2 / 3 * rim.face_width_mm * self.crown_mm

    def title(self, rim: "Rim") -> str:
        return "Crowned" if self.crown_mm else "Flat"
