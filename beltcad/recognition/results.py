"""What `inspect` and `identify` answer."""

from msgspec import Struct

from beltcad.core.findings import Status
from beltcad.core.quantity import Units
from beltcad.verification.measure.specimen import BoreShape

_COUNTED = ("teeth", "grooves", "flanges", "groove angle")


class Deviation(Struct, frozen=True):
    name: str
    measured: float
    nominal: float
    deviation: float
    unit: str
    tolerance: str  # in words
    within: bool
    judged: bool = True  # False where it has no tolerance, and so is always within

    @property
    def mark(self) -> str:
        return "" if not self.judged else "ok" if self.within else "OUT"


class Candidate(Struct, frozen=True, kw_only=True):
    section: str
    groove_standard: str | None = None
    tooth_form: str | None = None
    diameter_mm: float | None = None  # in the section's own system
    score: float  # 0 is a perfect match; equal scores are a tie
    conforms: bool
    deviations: list[Deviation]
    cautions: list[str] = []
    belt_seats: bool | None = None  # whether this section's tooth goes into the measured groove
    backlash_mm: float | None = None  # on the pitch circle; negative where the tooth is too wide

    @property
    def label(self) -> str:
        if groove := {"gost": "GOST", "rma": "US", "rma-ab": "US A-B"}.get(self.groove_standard or ""):
            return f"{self.section} ({groove} groove)"
        return f"{self.section} (involute)" if self.tooth_form == "involute" else self.section


class Inspection(Struct, kw_only=True):
    status: Status
    verdict: str
    conforms: bool
    teeth: int | None
    grooves: int | None
    outside_diameter_mm: float
    root_diameter_mm: float | None
    groove_angle_deg: float | None = None
    groove_pitch_mm: float | None = None
    groove_depth_mm: float | None = None
    face_width_mm: float
    flanges: int
    flange_diameter_mm: float | None
    bore_shape: BoreShape | None = None  # None where no bore was found
    bore_mm: float | None = None  # None for a hexagon or another shape
    bore_taper_deg: float | None = None
    keyway_width_mm: float | None = None
    over_keyway_mm: float | None = None
    bore_flat_mm: float | None = None
    bore_hex_mm: float | None = None  # across its flats
    bore_range_mm: tuple[float, float] | None = None  # of another shape: the circles within it and round it
    origin_mm: tuple[float, ...]  # a point of the axis, in the file's coordinates
    axis: tuple[float, ...]
    face_centre_mm: float = 0.0  # along the axis from that point
    candidates: list[Candidate]  # the sections that it may have been meant as; none if it is not standard
    nearest: Candidate | None = None  # the first candidate, or the closest section where there is none
    belt_seats: bool | None = None  # of the first candidate, as is the backlash
    backlash_mm: float | None = None
    close_to: list[str] = []  # sections that are hard to tell from it
    other_rims: list["Inspection"] = []  # each with these same keys
    notes: list[str] = []
    files: list[str] = []  # what -o wrote

    def sizes(self, units: Units) -> list[tuple[str, str]]:
        """The name and the figure of each size that was found."""
        sizes = {
            "teeth": self.teeth,
            "grooves": self.grooves,
            "outside diameter": self.outside_diameter_mm,
            "root diameter": self.root_diameter_mm,
            "groove angle": self.groove_angle_deg,
            "groove pitch": self.groove_pitch_mm,
            "groove depth": self.groove_depth_mm,
            "face width": self.face_width_mm,
            "flanges": self.flanges,
            "flange diameter": self.flange_diameter_mm,
            "bore": self.bore_mm,
            "keyway width": self.keyway_width_mm,
            "over keyway": self.over_keyway_mm,
            "over flat": self.bore_flat_mm,
        }
        return [(name, units.number(size, "" if name in _COUNTED else "mm", 6)) for name, size in sizes.items() if size]


class Identification(Struct, frozen=True, kw_only=True):
    status: Status
    verdict: str
    candidates: list[Candidate]
    next_measurement: str | None = None  # what would tell the candidates apart
    nearest: Candidate | None = None  # where none fits
    notes: list[str] = []
    files: list[str] = []
