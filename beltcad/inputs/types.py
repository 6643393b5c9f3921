"""The spec as frozen classes. Each key's type says what is allowed, in words for error messages."""

import re
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

MAX_PULLEYS = 32
MAX_STAGES = 6
MAX_STEPS = 8
MAX_CASES = 100
MAX_OBSTACLES = 200
MAX_CORNERS = 5_000
MAX_GROOVES = 60
MAX_PULLEY_TEETH = 1_000
MAX_BELT_TEETH = 20_000
MAX_DIAMETER_MM = 5_000
MAX_SHAFT_MM = 180
MAX_LENGTH_MM = 1_000_000
MAX_DIFFERENTIAL_MM = 20
MAX_SPEC_BYTES = 1_000_000
SPEED_TOLERANCE = 0.03


def _number(low: float, high: float, what: str = "a number") -> Meta:
    return Meta(ge=low, le=high, description=f"{what} from {low:,.10g} to {high:,.10g}")


def _whole(low: int, high: int) -> Meta:
    return _number(low, high, "a whole number")


def _pair(of: str) -> Meta:
    return Meta(description=f"a pair [from, to] of {of}")


Size = Annotated[float, _number(0.01, MAX_DIAMETER_MM, "a size in mm")]
Diameter = Annotated[float, _number(1, MAX_DIAMETER_MM, "a diameter in mm")]
Steps = Annotated[
    tuple[Diameter, ...], Meta(min_length=2, max_length=MAX_STEPS, description=f"a list of 2 to {MAX_STEPS} diameters")
]
Length = Annotated[float, _number(1, MAX_LENGTH_MM, "a length in mm")]
Allowance = Annotated[float, _number(0, 5, "a clearance in mm")]
Coordinate = Annotated[float, _number(-MAX_LENGTH_MM, MAX_LENGTH_MM, "a position in mm")]
Positive = Annotated[float, Meta(ge=1e-6, le=1e7, description="a positive number, from 0.000001 to 10,000,000")]
Signed = Annotated[float, _number(-1e7, 1e7)]
Powers = Annotated[
    dict[str, Signed], Meta(max_length=MAX_PULLEYS, description="a table of powers by pulley, such as { fan = 2.5 }")
]
Speed = Annotated[float, _number(0.001, 200_000, "a speed in rpm")]
Inertia = Annotated[float, Meta(ge=1e-12, le=1e7, description="a positive inertia in kg·m², up to 10,000,000")]
Constant = Annotated[float, _number(0, 1000)]
Swing = Annotated[float, _number(-360, 360)]
ShortText = Annotated[str, Meta(max_length=200, description="text in quotes, of up to 200 characters")]
Note = Annotated[str, Meta(max_length=400)]
Point = Annotated[tuple[Coordinate, Coordinate], Meta(description="a pair [x, y] of positions")]
Outline = Annotated[
    tuple[Point, ...],
    Meta(min_length=3, max_length=MAX_CORNERS, description=f"a list of 3 to {MAX_CORNERS:,} corners [x, y]"),
]
Vector = Annotated[tuple[Coordinate, Coordinate, Coordinate], Meta(description="three numbers [x, y, z]")]
Sense = Literal["cw", "ccw"]
Method = Literal[
    "classical", "gost", "sanok", "narrow", "ribbed", "iso5292", "iso5295", "tooth-force", "htd", "rma", "gt", "flat"
]


class Duty(Struct, frozen=True, kw_only=True):
    power_kw: Positive | None = None
    power_hp: Positive | None = None
    torque_nm: Positive | None = None
    speed_rpm: Speed | None = None
    driven_speed_rpm: Speed | None = None
    ratio: Annotated[float, _number(0.01, 100)] | None = None
    service_factor: Annotated[float, _number(1, 20)] | None = None
    load: Literal["light", "medium", "heavy", "very-heavy"] | None = None
    start: Literal["soft", "hard"] | None = None
    hours_per_day: Annotated[float, _number(0.01, 24)] | None = None
    slip: Annotated[float, _number(0, 0.1, "a fraction (0.02 for 2 %)")] | None = None
    ambient_c: Annotated[float, _number(-273, 1000)] | None = None
    peak_torque_nm: Positive | None = None
    life_h: Annotated[float, _number(1, 1e6, "a time in hours")] | None = None
    motor_inertia_kg_m2: Inertia | None = None
    pulsating: bool = False
    vertical_shafts: bool = False

    @property
    def asks_for_band(self) -> bool:
        return self.pulsating or self.vertical_shafts


class LoadCase(Struct, frozen=True, kw_only=True):
    name: ShortText | None = None
    share: Annotated[float, _number(0, 1e9, "a weight")] | None = None
    power_kw: Signed | None = None
    torque_nm: Signed | None = None
    speed_rpm: Speed | None = None
    rotation: Sense | None = None
    pulley_power_kw: Powers | None = None


class Iso5292(Struct, frozen=True, kw_only=True):
    c1: Annotated[float, _number(1e-12, 1000)]
    c2: Constant
    c3: Constant
    c4: Annotated[float, _number(1e-12, 1000)]
    base_length_mm: Length | None = None
    m: Literal[4, 5] | None = None
    diameter_range_mm: Annotated[tuple[Positive, Positive], _pair("diameters")] | None = None
    speed_range_rpm: Annotated[tuple[Positive, Positive], _pair("speeds")] | None = None
    ratio_range: Annotated[tuple[Positive, Positive], _pair("ratios")] | None = None
    max_belt_speed_m_s: Positive | None = None


class Iso5295(Struct, frozen=True, kw_only=True):
    allowable_tension_n: Positive | None = None
    mass_kg_per_m: Constant | None = None
    base_width_mm: Size | None = None


class Ends(Struct, frozen=True, kw_only=True):
    start_mm: Point | None = None
    end_mm: Point | None = None
    allowance_mm: Annotated[float, _number(0, 10_000, "a length in mm")] | None = None
    near_mm: Point | None = None
    gap_mm: Length | None = None
    start_near_mm: Point | None = None
    end_near_mm: Point | None = None
    travel_deg: Swing | None = None

    @property
    def is_exact(self) -> bool:
        return bool(self.start_mm and self.end_mm)

    def key_of(self, clamp: str) -> str:
        """The key that places the clamp "start" or "end"."""
        return next((key for key in (f"{clamp}_mm", f"{clamp}_near_mm") if getattr(self, key)), "near_mm")


class Carriage(Struct, frozen=True, kw_only=True):
    mass_kg: Annotated[float, _number(1e-6, 1e6)] | None = None
    speed_m_s: Annotated[float, _number(1e-4, 100)]
    acceleration_m_s2: Annotated[float, _number(0, 10_000)] = 0.0
    force_n: Annotated[float, _number(0, 1e7)] = 0.0
    vertical: bool = False


class Belt(Struct, frozen=True, kw_only=True):
    section: ShortText | None = None
    designation: ShortText | None = None
    length_mm: Length | None = None
    teeth: Annotated[int, _whole(10, MAX_BELT_TEETH)] | None = None
    count: Annotated[int, _whole(1, MAX_GROOVES)] | None = None
    width_mm: Annotated[float, _number(1, 1000, "a width in mm")] | None = None
    rating: Method | None = None
    base_power_kw: Positive | None = None
    length_factor: Annotated[float, _number(0.1, 3)] | None = None
    groove_standard: Literal["iso", "gost", "rma", "rma-ab"] | None = None
    grade: Literal["standard", "premium"] | None = None
    stock_lengths_mm: (
        Annotated[tuple[Length, ...], Meta(min_length=1, max_length=2000, description="a list of lengths")] | None
    ) = None
    model_teeth: bool | None = None
    double_sided: bool | None = None
    mass_kg_per_m: Annotated[float, _number(1e-6, 100)] | None = None
    height_mm: Annotated[float, _number(0.5, 100, "a height in mm")] | None = None
    effective_line_differential_mm: Annotated[float, _number(-MAX_DIFFERENTIAL_MM, MAX_DIFFERENTIAL_MM)] | None = None
    static_tension_n: Positive | None = None
    automatic_tension: bool = False
    friction: Annotated[float, _number(0.05, 2)] | None = None
    iso5292: Iso5292 | None = None
    iso5295: Iso5295 | None = None
    flat_type: ShortText | None = None
    cord_mm: Annotated[float, _number(1, 25, "a diameter in mm")] | None = None
    stretch: Annotated[float, _number(0, 0.3, "a fraction (0.09 for 9 %)")] | None = None
    stiffness_n: Annotated[float, _number(1, 1e9)] | None = None
    ends: Ends | None = None
    matched: bool = False
    unreinforced: bool = False
    bending_modulus_mpa: Positive | None = None

    @property
    def is_flat(self) -> bool:
        return (self.section or "").lower() == "flat" or (self.section is None and self.flat_type is not None)

    @property
    def gives_length(self) -> bool:
        return bool(self.length_mm or self.teeth)

    @property
    def is_hexagonal(self) -> bool:
        return bool(re.match(r"[\d\s/X×-]{0,5}H?(AA|BB|CC|DD)", (self.section or self.designation or "").upper()))


class Layout(Struct, frozen=True, kw_only=True):
    target_centre_distance_mm: Length | None = None
    centre_tolerance_mm: Annotated[float, _number(0, 50)] = 0.1
    path_order: Sense | None = None
    rotation: Sense | None = None
    centre_allowance_mm: Annotated[float, _number(-50, 50)] = 0.0


class Pulley(Struct, frozen=True, kw_only=True):
    name: ShortText | None = None
    diameter_mm: Diameter | None = None
    teeth: Annotated[int, _whole(6, MAX_PULLEY_TEETH)] | None = None

    body: Literal["solid", "web", "holes", "spokes"] | None = None
    material: ShortText | None = None
    density_kg_m3: Annotated[float, _number(10, 25_000)] | None = None
    max_rim_speed_m_s: Positive | None = None
    web_thickness_mm: Size | None = None
    fillet_mm: Annotated[float, _number(0.5, 100)] | None = None
    flanges: Literal[0, 1, 2] | None = None
    flange_side: Literal["+z", "-z"] | None = None
    flange_thickness_mm: Size | None = None
    flange_height_mm: Annotated[float, _number(0.4, 100)] | None = None
    face_width_mm: Size | None = None

    tooth_form: Literal["straight", "involute"] | None = None
    groove_clearance_mm: Allowance | None = None

    bore_mm: Annotated[float, _number(0.5, MAX_DIAMETER_MM, "a diameter in mm")] | None = None
    bore_fit: Literal["H7", "H8", "H9", "H11"] | None = None
    bore_clearance_mm: Allowance | None = None
    keyway: bool | None = None
    keyway_standard: Literal["din", "ansi"] | None = None
    max_key_pressure_mpa: Positive | None = None
    set_screws: Annotated[int, _whole(0, 4)] | None = None
    set_screw_mm: Annotated[float, _number(1.6, 36)] | None = None
    bore_flat_mm: Size | None = None
    bearing_mm: Annotated[tuple[Size, Size], Meta(description="a pair [outside, width]")] | None = None

    hub_diameter_mm: Size | None = None
    hub_length_mm: Annotated[float, _number(1, MAX_DIAMETER_MM, "a size in mm")] | None = None
    hub_side: Literal["+z", "-z", "centre"] | None = None
    hub_offset_mm: Annotated[float, _number(-MAX_DIAMETER_MM, MAX_DIAMETER_MM)] | None = None
    bush: ShortText | None = None
    bush_side: Literal["+z", "-z"] | None = None
    bolt_circle_mm: Size | None = None
    bolt_count: Annotated[int, _whole(1, 72)] | None = None
    bolt_hole_mm: Annotated[float, _number(0.5, 200)] | None = None

    shoulder_mm: Coordinate | None = None
    shaft_length_mm: Size | None = None
    max_shaft_load_n: Positive | None = None

    drawing_number: ShortText | None = None
    revision: ShortText | None = None
    existing: bool = False
    buy: bool | None = None

    at_mm: Point | None = None
    idler: bool | None = None
    flat: bool | None = None
    side: Literal["inside", "back"] = "inside"
    slide_to_mm: Point | None = None
    pivot_mm: Point | None = None
    swing_deg: Annotated[tuple[Swing, Swing], _pair("angles")] | None = None
    power_kw: Positive | None = None
    outside_diameter_mm: Diameter | None = None
    motor: ShortText | None = None
    bore_hex_mm: Annotated[float, _number(1, 500, "a size over flats in mm")] | None = None
    nut_traps: bool = False
    rim_thickness_mm: Annotated[float, _number(0.5, 500, "a size in mm")] | None = None
    spoke_count: Annotated[int, _whole(3, 12)] | None = None
    process: Literal["machined", "cast", "printed"] | None = None
    machining_allowance_mm: Annotated[float, _number(0.5, 30, "a size in mm")] | None = None
    draft_deg: Annotated[float, _number(0.25, 10, "an angle")] | None = None
    spring_force_n: Positive | None = None
    spring_torque_nm: Positive | None = None
    spring_rate: Annotated[float, _number(0, 1e6)] | None = None
    crown_mm: Annotated[float, _number(0, 20, "a height in mm")] | None = None
    steps_mm: Steps | None = None
    diameter_range_mm: Annotated[tuple[Diameter, Diameter], _pair("diameters")] | None = None
    shaft: ShortText | None = None
    z_mm: Coordinate | None = None
    load_inertia_kg_m2: Inertia | None = None
    on_carriage: bool | None = None

    @property
    def spring(self) -> float | None:
        return self.spring_force_n or self.spring_torque_nm

    @property
    def bed_side(self) -> int:
        """The end on which a printed pulley stands: -1 for -Z, 1 for +Z. 0 if it is not printed."""
        if self.process != "printed":
            return 0
        flange_on_top = self.flanges == 1 and self.flange_side == "+z" and not (self.hub_side or self.set_screws)
        return 1 if self.hub_side == "-z" or (flange_on_top and self.hub_length_mm is None) else -1

    @property
    def first_diameter_mm(self) -> float | None:
        """That on which the belt is chosen: of the first step, or in the middle of an adjustable sheave's range."""
        if self.diameter_range_mm:
            return sum(self.diameter_range_mm) / 2
        return self.steps_mm[0] if self.steps_mm else self.diameter_mm

    @property
    def settings_key(self) -> str | None:
        """Of a pulley on which the belt can run at several diameters."""
        return "steps_mm" if self.steps_mm else "diameter_range_mm" if self.diameter_range_mm else None

    @property
    def is_bought(self) -> bool:
        return self.existing or self.diameter_range_mm is not None

    @property
    def size_is_open(self) -> bool:
        return self.first_diameter_mm is None and self.teeth is None and self.outside_diameter_mm is None

    @property
    def is_flat(self) -> bool:
        """On the belt's back a pulley is a plain roller, unless it has teeth or says that it is not."""
        return self.side == "back" and self.teeth is None if self.flat is None else self.flat

    @property
    def is_idler(self) -> bool:
        return self.is_flat and not self.power_kw if self.idler is None else self.idler

    @property
    def can_be_sized(self) -> bool:
        """From the ratio and the lists of stock pulleys."""
        return not (self.is_idler or self.is_flat)

    @property
    def bore_play_mm(self) -> float:
        """What the bore is made larger than its shaft."""
        return 0.0 if self.bore_clearance_mm is None else self.bore_clearance_mm

    @property
    def groove_play_mm(self) -> float:
        return 0.0 if self.groove_clearance_mm is None else self.groove_clearance_mm

    @property
    def moves(self) -> bool:
        return self.slide_to_mm is not None or self.pivot_mm is not None


class ShaftSpec(Struct, frozen=True, kw_only=True):
    name: ShortText | None = None
    diameter_mm: Annotated[float, _number(3, MAX_SHAFT_MM, "a diameter in mm")] | None = None
    material: ShortText | None = None
    tensile_strength_mpa: Annotated[float, _number(200, 1400, "a strength in MPa")] | None = None
    bearings_mm: Annotated[tuple[Coordinate, Coordinate], Meta(description="a pair [z, z] of positions")] | None = None
    bearing: ShortText | None = None
    bearing_rating_n: Positive | None = None
    ends_mm: Annotated[tuple[Coordinate, Coordinate], Meta(description="a pair [z, z] of positions")] | None = None
    drawing_number: ShortText | None = None
    revision: ShortText | None = None


class Limits(Struct, frozen=True, kw_only=True):
    max_diameter_mm: Size | None = None
    max_width_mm: Size | None = None
    centre_range_mm: Annotated[tuple[Length, Length], Meta(description="a pair [from, to]")] | None = None
    speed_tolerance: Annotated[float, _number(0, 0.5, "a fraction (0.03 for 3 %)")] | None = None
    sections: Annotated[tuple[ShortText, ...], Meta(min_length=1, description="a list of sections")] | None = None
    stock_pulleys: bool = False

    @property
    def speed_within(self) -> float:
        return SPEED_TOLERANCE if self.speed_tolerance is None else self.speed_tolerance


class Drawing(Struct, frozen=True, kw_only=True):
    company: ShortText = ""
    drawn_by: ShortText = ""
    approved_by: ShortText = ""
    date: ShortText = ""
    projection: Literal["first", "third"] | None = None
    units: Literal["mm", "in"] = "mm"
    sheet: Literal["A4", "A3", "A2", "A1", "A0", "A", "B", "C", "D", "E"] | None = None
    title: ShortText = ""
    layout_number: ShortText = ""
    layout_revision: ShortText = ""
    notes: Annotated[tuple[Note, ...], Meta(max_length=20, description="a list of up to 20 texts")] = ()

    @property
    def third_angle(self) -> bool:
        return self.projection == "third" if self.projection else self.units == "in"


class Placement(Struct, frozen=True, kw_only=True):
    origin_mm: Vector = (0.0, 0.0, 0.0)
    axis: Vector = (0.0, 0.0, 1.0)
    x_direction: Vector | None = None
    bought_parts: bool = False


class Obstacle(Struct, frozen=True, kw_only=True):
    name: ShortText | None = None
    at_mm: Point | None = None
    diameter_mm: Annotated[float, _number(0.01, MAX_LENGTH_MM, "a diameter in mm")] | None = None
    outline_mm: Outline | None = None
    z_range_mm: Annotated[tuple[Coordinate, Coordinate], _pair("positions")] | None = None
    clearance_mm: Annotated[float, _number(0, 10_000, "a distance in mm")] | None = None


class FrameFile(Struct, frozen=True, kw_only=True):
    file: Annotated[str, Meta(min_length=1, max_length=4000, description="the path of a DXF file")]
    units: Literal["mm", "in"] | None = None


class Plate(Struct, frozen=True, kw_only=True):
    thickness_mm: Annotated[float, _number(1, 60, "a thickness in mm")] | None = None
    margin_mm: Annotated[float, _number(2, 1000, "a distance in mm")] | None = None
    material: ShortText | None = None
    drawing_number: ShortText | None = None
    revision: ShortText | None = None


class Guard(Struct, frozen=True, kw_only=True):
    clearance_mm: Annotated[float, _number(3, 1000, "a distance in mm")] | None = None
    thickness_mm: Annotated[float, _number(0.5, 5, "a thickness in mm")] | None = None
    opening_mm: Annotated[float, _number(1, 120, "a size in mm")] | None = None
    opening: Literal["round", "square", "slot"] | None = None
    drawing_number: ShortText | None = None
    revision: ShortText | None = None


class Stage(Struct, frozen=True, kw_only=True):
    belt: Belt = field(default_factory=Belt)
    layout: Layout = field(default_factory=Layout)
    pulley: tuple[Pulley, ...] = ()


class Spec(Struct, frozen=True, kw_only=True):
    name: ShortText | None = None
    kind: Literal["drive", "pulley", "train"] = "drive"
    duty: Duty | None = None
    belt: Belt = field(default_factory=Belt)
    layout: Layout = field(default_factory=Layout)
    pulley: tuple[Pulley, ...] = ()
    limits: Limits = field(default_factory=Limits)
    drawing: Drawing = field(default_factory=Drawing)
    placement: Placement | None = None
    carriage: Carriage | None = None
    stage: tuple[Stage, ...] = ()
    case: tuple[LoadCase, ...] = ()
    shaft: tuple[ShaftSpec, ...] = ()
    obstacle: tuple[Obstacle, ...] = ()
    frame: FrameFile | None = None
    plate: Plate | None = None
    guard: Guard | None = None

    @property
    def centre_range_mm(self) -> tuple[float, float] | None:
        """That of [limits]. One distance given twice holds within the layout's tolerance."""
        range_mm, slack_mm = self.limits.centre_range_mm, self.layout.centre_tolerance_mm
        return (range_mm[0] - slack_mm, range_mm[1] + slack_mm) if range_mm and range_mm[0] == range_mm[1] else range_mm

    @property
    def motor_rpm(self) -> float | None:
        """The duty's speed, or else that of the load case with the largest share."""
        longest = max(self.case, key=lambda case: case.share or 0.0, default=LoadCase())
        return (self.duty and self.duty.speed_rpm) or longest.speed_rpm

    @property
    def life_h(self) -> float | None:
        return self.duty.life_h if self.duty else None

    @property
    def has_open_size(self) -> bool:
        return any(pulley.size_is_open for pulley in self.pulley)

    def buys(self, pulley: Pulley) -> bool:
        """Whether the pulley is to be a stock one."""
        if pulley.is_bought or pulley.buy is not None:
            return bool(pulley.buy) and not pulley.is_bought
        return self.limits.stock_pulleys and self.kind != "pulley" and not pulley.is_idler

    @property
    def has_wall(self) -> bool:
        """Whether a plate, or a guard's back, stands behind the pulleys."""
        return self.kind != "pulley" and not (self.plate is None and self.guard is None)

    @property
    def shows_motors(self) -> bool:
        return self.wants_bought_parts or bool(self.shaft) or self.has_wall

    @property
    def wants_bought_parts(self) -> bool:
        return self.kind != "pulley" and self.placement is not None and self.placement.bought_parts
