"""The shaft that a pulley is taken to sit on, where the spec names none."""

import math

from beltcad.parts.request import PartRequest
from beltcad.spec.units import inches_to_mm

SHAFT_SHEAR_MPA = 25.0  # for plain carbon steel, with bending allowed for (Pu Lianggui, Machine Design)
KEYWAY_ALLOWANCE = 1.07  # on the diameter, from the same book
_SMALL_MM = (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48)
_METRIC_MM = tuple(map(float, (*_SMALL_MM, *range(50, 130, 5), *range(130, 1000, 10))))
_INCH_MM = tuple(inches_to_mm(n / 16) for n in (*range(1, 8), *range(8, 32, 2), *range(32, 640, 4)))


def shaft_sizes_mm(request: PartRequest) -> tuple[float, ...]:
    return _INCH_MM if request.spec.keyway_standard == "ansi" else _METRIC_MM


def shear_mpa(torque_nm: float, shaft_mm: float) -> float:
    """
    >>> round(shear_mpa(100, 20), 1)
    63.7
    """
    return 16_000 * torque_nm / (math.pi * shaft_mm**3)


def likely_shaft_mm(request: PartRequest) -> float:
    """The shaft that the torque needs. Without a torque, one in proportion to the pulley."""
    needed = min(2.2 * math.sqrt(request.rims.diameter_mm), 0.35 * request.rims.root_diameter_mm)
    if request.torque_nm:
        needed = KEYWAY_ALLOWANCE * math.cbrt(shear_mpa(request.torque_nm, 1) / SHAFT_SHEAR_MPA)
    sizes = shaft_sizes_mm(request)
    return next((size for size in sizes if size >= needed), sizes[-1])
