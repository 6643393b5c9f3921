"""The wrap factor of each friction method, for any wrap. None earns anything above 180°.

Where a table of wrap factors ends, K of ISO 5292 carries it on.
"""

import math
from typing import NamedTuple

from beltcad.belts.rating.base import interpolate
from beltcad.belts.rating.tension import factor_of_share
from beltcad.catalogue.rows import RibbedWrap, SanokWrap
from beltcad.catalogue.tables import Catalogue, kept_with_catalogue
from beltcad.core.values import Step

ISO_5292 = "ISO 5292:1995, clause 3"


def iso_factor(wrap_deg: float, m: int) -> float:
    """K of ISO 5292: Euler's law, for a belt whose two spans may differ m-fold at 180°.

    >>> round(iso_factor(120, 5), 4)
    0.8225
    """
    return m / (m - 1) * (1 - math.pow(m, -wrap_deg / 180))


def euler_share(friction: float, wrap_deg: float) -> float:
    """Of the tight span's tension, what a pulley can take as its pull."""
    return 1 - math.exp(-friction * math.radians(wrap_deg))


@kept_with_catalogue
def _sanok_points(catalogue: Catalogue) -> list[tuple[float, float]]:
    return [(row.slope, row.factor) for row in catalogue.rows(SanokWrap)]


@kept_with_catalogue
def _ribbed_points(catalogue: Catalogue) -> list[tuple[float, float]]:
    return [(row.wrap_deg, row.factor) for row in catalogue.rows(RibbedWrap)]


class WrapRule(NamedTuple):
    """Where a method's own table or line ends, K of ISO 5292 carries it on."""

    catalogue: Catalogue
    method: str
    m: int = 5
    friction: float | None = None  # of a flat belt, which follows Euler's law itself

    def factor(self, wrap_deg: float) -> float:
        wrap_deg = min(wrap_deg, 180)
        if self.friction:
            return factor_of_share(euler_share(self.friction, wrap_deg))
        euler = iso_factor(wrap_deg, self.m)
        if self.method == "gost":
            # The guide's straight line would still give 0.46 without any wrap.
            return min(1 - 0.003 * (180 - wrap_deg), euler)
        if self.method in ("sanok", "rma"):
            # The US makers print the same table.
            points = _sanok_points(self.catalogue)
            listed, (most_slope, least) = interpolate(points, 2 * math.cos(math.radians(wrap_deg) / 2)), points[-1]
            least_deg = 2 * math.degrees(math.acos(most_slope / 2))
        elif self.method == "ribbed":
            points = _ribbed_points(self.catalogue)
            listed, (least_deg, least) = interpolate(points, wrap_deg), points[0]
        else:
            return euler
        return listed or least * euler / iso_factor(least_deg, self.m)

    def step(self, wrap_deg: float) -> Step:
        symbol, source = "K", f"{ISO_5292}, m = {self.m}"
        if self.method == "gost":
            symbol, source = "C_α", "GOST guide, step 6; at most K of ISO 5292"
        elif self.method in ("sanok", "rma"):
            symbol, source = "k_φ", self.catalogue.cite(self.catalogue.rows(SanokWrap)[0])
        elif self.method == "ribbed":
            symbol, source = "K_α", self.catalogue.cite(self.catalogue.rows(RibbedWrap)[0])
        return Step(symbol, self.factor(wrap_deg), "", source, "wrap factor")
