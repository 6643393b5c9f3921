"""A second opinion on a drive: its limits in every state, from statics and the makers' tables.

Nothing here comes from beltcad. Of a result it believes only what gets built and set: sizes, places, the belt with its
mass, and the tension. The spec must be metric, and give its service factor as a number.
"""

import cmath
import math
import re
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product

FORCE_TOLERANCE = 0.01  # how the belt on the pulleys shares in the stretch is a matter of opinion
TABLE_TOLERANCE = 0.03  # the tables below are thinned, or fitted
LENGTH_TOLERANCE_MM = 0.01
NEW_OVER_RUN_IN = {"classical": 1.3, "narrow": 1.3, "ribbed": 1.3, "flat": 1.5, "synchronous": 1}

# Optibelt's V-belts and JB/T 5983's ribs: the four constants of ISO 5292, kW added per 1000 rpm for a ratio from 1.01,
# 1.06, 1.27 and 1.58, the base length in mm, the factor's rise over a decade of length, and the greatest m/s.
FRICTION_BELTS = {
    "Z": ((2.6794e-4, 4.1472e-3, 3.3891e-15, 3.4825e-5), (0.0048, 0.0240, 0.0385, 0.0432), 822, 0.5, 30),
    "A": ((6.4480e-4, 1.8652e-2, 1.1503e-14, 7.5812e-5), (0.0216, 0.1082, 0.1730, 0.1945), 1730, 0.5, 30),
    "B": ((1.0141e-3, 4.1636e-2, 1.8972e-14, 1.1755e-4), (0.0483, 0.2414, 0.3863, 0.4342), 2280, 0.5, 30),
    "C": ((1.6618e-3, 9.7587e-2, 3.2216e-14, 1.8737e-4), (0.1132, 0.5657, 0.9053, 1.0178), 3808, 0.5, 30),
    "D": ((3.0405e-3, 2.8018e-1, 6.2105e-14, 3.3354e-4), (0.3248, 1.6237, 2.5998, 2.9222), 6375, 0.5, 30),
    "SPZ": ((5.2501e-4, 1.4383e-2, 8.5440e-15, 5.1496e-5), (0.0143, 0.0926, 0.1314, 0.1611), 1600, 0.424, 42),
    "SPA": ((8.7052e-4, 3.3432e-2, 1.4479e-14, 8.3965e-5), (0.0333, 0.2152, 0.3055, 0.3745), 2500, 0.390, 42),
    "SPB": ((1.3972e-3, 7.3581e-2, 2.3667e-14, 1.3272e-4), (0.0733, 0.4737, 0.6723, 0.8243), 3550, 0.372, 42),
    "SPC": ((2.5401e-3, 1.9978e-1, 4.3772e-14, 2.3708e-4), (0.2000, 1.2861, 1.8256, 2.2381), 5600, 0.345, 42),
    "PJ": ((5.3541e-5, 6.1575e-4, 8.6527e-16, 5.7390e-6), (0, 0, 0, 0), 1550, 0.41, 60),
    "PK": ((1.2718e-4, 2.4924e-3, 2.0138e-15, 1.3358e-5), (0, 0, 0, 0), 3150, 0.35, 50),  # the lengths are PL's
    "PL": ((2.4154e-4, 6.5378e-3, 3.8100e-15, 2.5129e-5), (0, 0, 0, 0), 3150, 0.35, 40),
    "PM": ((8.0044e-4, 4.7377e-2, 1.5031e-14, 8.0544e-5), (0, 0, 0, 0), 6000, 0.35, 30),
}
IDLER_FACTORS = (1, 0.91, 0.86, 0.81)
# DIN 2215: up to that length, so much longer and shorter
CLASSICAL_TOLERANCES_MM = {500: (11, 6), 800: (15, 7), 1250: (19, 10), 2000: (27, 13), 4000: (44, 22), 8000: (77, 38)}

# Synchroflex: N on one tooth of 1 cm at each speed, N in the cords by width, and the greatest m/s
TOOTH_RPM = (0, 100, 200, 500, 1000, 1500, 2000, 3000, 4000, 6000)
TOOTH_N_CM = {
    "T5": (24.0, 21.7, 20.3, 17.93, 15.88, 14.61, 13.69, 12.37, 11.42, 10.07),
    "T10": (50.5, 44.8, 41.4, 35.7, 30.7, 27.6, 25.4, 22.2, 19.86, 16.58),
    "AT5": (35.3, 33.5, 32.0, 29.0, 25.7, 23.5, 21.9, 19.42, 17.61, 15.00),
    "AT10": (73.5, 68.7, 65.0, 57.4, 49.5, 44.3, 40.3, 34.5, 30.3, 24.2),
}
CORDS_N = {
    "T5": {6: 180, 10: 330, 16: 570, 25: 930},
    "T10": {16: 1200, 25: 2000, 32: 2700, 50: 4300},
    "AT5": {10: 700, 16: 1260, 25: 2030, 32: 2660, 50: 4200},
    "AT10": {16: 2000, 25: 3500, 32: 4750, 50: 7750, 75: 12000, 100: 16000},
}
TOOTHED_M_S = {"T5": 80, "AT5": 80, "T10": 60, "AT10": 60, "XL": 50, "L": 50, "H": 40}
# ISO 5295: the base width in mm, its allowed pull in N and its kg/m
INCH_BELTS = {"XL": (9.5, 50.17, 0.022), "L": (25.4, 244.46, 0.095), "H": (76.2, 2100.85, 0.448)}
# Optibelt OMEGA: teeth, kW at each rpm, the factor by width, and that up to each length
HTD_BELTS = {
    "HTD-3M": (
        (10, 14, 20, 28, 40, 56, 80),
        {
            100: (0.0064, 0.0096, 0.0144, 0.0209, 0.0342, 0.0535, 0.0765),
            500: (0.0257, 0.0374, 0.0572, 0.0866, 0.1353, 0.2043, 0.2925),
            1000: (0.0439, 0.0636, 0.0963, 0.1439, 0.2235, 0.3332, 0.4754),
            2000: (0.0749, 0.1091, 0.1631, 0.2417, 0.3695, 0.5412, 0.7668),
            4000: (0.129, 0.185, 0.275, 0.401, 0.603, 0.862, 1.192),
        },
        {6: 0.61, 9: 1, 15: 1.87},
        {190: 0.8, 260: 0.9, 400: 1, 600: 1.1, math.inf: 1.2},
    ),
    "HTD-5M": (
        (14, 18, 24, 32, 40, 56, 80),
        {
            100: (0.0219, 0.030, 0.0441, 0.064, 0.087, 0.1343, 0.1922),
            500: (0.091, 0.122, 0.174, 0.251, 0.336, 0.510, 0.728),
            1000: (0.154, 0.206, 0.291, 0.416, 0.552, 0.828, 1.178),
            2000: (0.262, 0.349, 0.488, 0.688, 0.902, 1.329, 1.864),
            4000: (0.443, 0.585, 0.808, 1.116, 1.431, 2.015, 2.604),
        },
        {9: 1, 15: 1.87, 25: 3.4},
        {440: 0.8, 555: 0.9, 800: 1, 1100: 1.1, math.inf: 1.2},
    ),
    "HTD-8M": (
        (22, 26, 32, 40, 48, 64, 80),
        {
            100: (0.165, 0.223, 0.359, 0.566, 0.671, 0.870, 1.064),
            500: (0.81, 1.02, 1.64, 2.59, 3.05, 3.94, 4.80),
            1000: (1.63, 1.93, 3.05, 4.80, 5.63, 7.23, 8.74),
            1450: (2.35, 2.79, 4.23, 6.64, 7.77, 9.89, 11.85),
            2000: (3.23, 3.82, 5.58, 8.74, 10.17, 12.80, 15.09),
            3000: (4.80, 5.65, 7.82, 12.18, 13.99, 16.99, 19.04),
        },
        {20: 1, 30: 1.58, 50: 2.73, 85: 4.74},
        {600: 0.8, 880: 0.9, 1200: 1, 1760: 1.1, math.inf: 1.2},
    ),
    "HTD-14M": (
        (28, 32, 36, 40, 48, 56, 64),
        {
            100: (1.79, 2.42, 3.11, 3.58, 4.41, 5.23, 5.98),
            500: (7.2, 9.6, 12.3, 14.1, 17.2, 20.2, 23.3),
            1000: (11.6, 15.4, 19.6, 22.1, 26.5, 30.5, 34.4),
            1450: (14.6, 19.2, 24.2, 27.1, 31.7, 35.7, 39.2),
            2000: (17.3, 22.5, 28.0, 30.8, 34.7, 37.4, 38.9),
        },
        {40: 1, 55: 1.5, 85: 2.5, 115: 3.47, 170: 5.28},
        {1190: 0.8, 1610: 0.9, 1890: 0.95, 2450: 1, 3150: 1.05, math.inf: 1.1},
    ),
}
# Shigley's polyamide belts: lbf for an inch of width, the friction, and the factor for a pulley under each diameter
FLAT_PULLEYS_MM = (114.3, 228.6, 355.6, 457.2, 800.1, math.inf)
FLAT_BELTS = {
    "F-0": (10, 0.5, (0.95, 1, 1, 1, 1, 1)),
    "F-1": (35, 0.5, (0.70, 0.92, 0.95, 1, 1, 1)),
    "F-2": (60, 0.5, (0.73, 0.86, 0.96, 1, 1, 1)),
    "A-2": (60, 0.8, (0.73, 0.86, 0.96, 1, 1, 1)),
    "A-3": (100, 0.8, (0.70, 0.70, 0.87, 0.94, 0.96, 1)),
    "A-4": (175, 0.8, (0, 0, 0.71, 0.80, 0.85, 0.92)),
    "A-5": (275, 0.8, (0, 0, 0.72, 0.72, 0.77, 0.91)),
}

# DIN 6885: the key's height on shafts up to that diameter
KEY_HEIGHTS_MM = {8: 2, 10: 3, 12: 4, 17: 5, 22: 6, 30: 7, 44: 8, 50: 9, 58: 10, 65: 11, 75: 12, 95: 14, 110: 16}
KEY_HEIGHTS_MM |= {130: 18, 150: 20, 170: 22, 200: 25, 230: 28}
KEY_PRESSURES_MPA = {"grey-iron": 56, "ductile-iron": 56, "steel": 101, "cast-steel": 101, "aluminium": 77}
# Valiadis, four poles at 50 Hz: the shaft's length in mm, and the pull in N at its shoulder, middle and end
IEC_FRAMES = {
    71: (30, (470, 400, 320)),
    80: (40, (640, 580, 540)),
    90: (50, (720, 660, 600)),
    132: (80, (2140, 1910, 1720)),
    160: (110, (2770, 2450, 2190)),
    180: (110, (3070, 2740, 2470)),
}


def _between(x, xs, ys):
    """On the straight lines through the points, the first and the last carried on."""
    lines = list(pairwise(zip(xs, ys, strict=True)))
    (x0, y0), (x1, y1) = next((line for line in lines if x <= line[1][0]), lines[-1])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _up_to(x, table):
    return next(value for limit, value in table.items() if x <= limit)


@dataclass(frozen=True)
class Rig:
    """The drive on one step, with its take-up in one place. Span n leaves pulley n; places are complex numbers."""

    centres_mm: tuple
    radii_mm: tuple  # negative where the belt goes round clockwise
    pitch_radii_mm: tuple
    tensions_n: tuple = ()  # at rest, of one belt or rib
    sprung: int | None = None

    def spans(self):
        """The length and the direction of each."""
        circles = list(zip(self.centres_mm, self.radii_mm, strict=True))
        found = []
        for (start, start_mm), (end, end_mm) in pairwise([*circles, circles[0]]):
            length_mm = math.sqrt(abs(end - start) ** 2 - (end_mm - start_mm) ** 2)
            found.append((length_mm, (end - start) / complex(length_mm, end_mm - start_mm)))
        return found

    def wraps_rad(self):
        ways = [way for _, way in self.spans()]
        return [
            math.copysign(1, radius_mm) * cmath.phase(ways[n] / ways[n - 1]) % math.tau
            for n, radius_mm in enumerate(self.radii_mm)
        ]

    def arcs_mm(self):
        return [abs(radius_mm) * wrap for radius_mm, wrap in zip(self.radii_mm, self.wraps_rad(), strict=True)]

    def length_mm(self):
        return sum(length_mm for length_mm, _ in self.spans()) + sum(self.arcs_mm())

    def moved(self, n, to_mm):
        return replace(self, centres_mm=(*self.centres_mm[:n], to_mm, *self.centres_mm[n + 1 :]))

    def grown(self, n, by_mm):
        radius_mm = self.radii_mm[n] + by_mm * math.copysign(1, self.radii_mm[n])
        return replace(self, radii_mm=(*self.radii_mm[:n], radius_mm, *self.radii_mm[n + 1 :]))


@dataclass(frozen=True)
class State:
    """Forces are of all the belts together."""

    rig: Rig
    load: str
    is_new: bool
    pulls_n: list  # by each pulley
    pressing_n: list  # in each span, without m·v²; negative where it would have to push
    centrifugal_n: float

    def taut_n(self):
        """A span that would push sags, and the others take the difference."""
        return [force_n - min(0, *self.pressing_n) for force_n in self.pressing_n]

    def shaft_loads_n(self):
        pulls = [force_n * way for force_n, (_, way) in zip(self.taut_n(), self.rig.spans(), strict=True)]
        return [abs(pulls[n] - pulls[n - 1]) for n in range(len(pulls))]


def _drawn_rig(result):
    pulleys, sense = result["pulleys"], 1 if result["path_order"] == "ccw" else -1
    return Rig(
        tuple(complex(*each["at_mm"]) for each in pulleys),
        tuple(each["running_radius_mm"] * (-sense if each["side"] == "back" else sense) for each in pulleys),
        tuple((each["pitch_diameter_mm"] or each["diameter_mm"]) / 2 for each in pulleys),
    )


def _index(result, name):
    return [each["name"] for each in result["pulleys"]].index(name)


def _tensions_n(result, stated_n):
    """Run in, and new. A flat belt's stated tension is its setting, and the others' is what they keep."""
    factor = NEW_OVER_RUN_IN[result["belt"]["family"]]
    return (stated_n / factor, stated_n) if result["belt"]["family"] == "flat" else (stated_n, stated_n * factor)


def _sprung_tension_n(spec, result, rig, n):
    """By virtual work: the spring's force over the rate at which its slide lengthens the path."""
    keys, take_up = spec["pulley"][n], result["take_up"]
    start, end = (complex(*each) for each in take_up["travel_mm"])
    followed_mm = abs(rig.centres_mm[n] - complex(*take_up["new_belt_mm"]))
    nudged = rig.moved(n, rig.centres_mm[n] + 1e-4 * (end - start) / abs(end - start))
    force_n = keys["spring_force_n"] - keys.get("spring_rate", 0) * followed_mm
    return force_n * 1e-4 / abs(nudged.length_mm() - rig.length_mm()) / result["belt"]["count"]


def _rigs(spec, result):
    drawn, take_up = _drawn_rig(result), result["take_up"]
    if result["speeds"]:
        return [_step_rig(result, drawn, step) for step in result["speeds"]]
    drawn = replace(drawn, tensions_n=_tensions_n(result, result["rating"]["static_tension_n"]))
    if not take_up or not take_up["stretched_mm"]:
        return [drawn]
    n = _index(result, take_up["pulley"])
    rigs = [drawn, drawn.moved(n, complex(*take_up["stretched_mm"]))]
    if result["spring"]:
        return [replace(rig, tensions_n=(_sprung_tension_n(spec, result, rig, n),), sprung=n) for rig in rigs]
    return [drawn, replace(rigs[1], tensions_n=drawn.tensions_n[:1])]


def _step_rig(result, rig, step):
    for n, (pulley, diameter_mm) in enumerate(zip(result["pulleys"], step["diameters_mm"], strict=True)):
        rig = rig.grown(n, (diameter_mm - pulley["diameter_mm"]) / 2)
    pitch_radii_mm = [
        radius_mm + (diameter_mm - pulley["diameter_mm"]) / 2
        for radius_mm, diameter_mm, pulley in zip(
            rig.pitch_radii_mm, step["diameters_mm"], result["pulleys"], strict=True
        )
    ]
    rig = rig.moved(1, rig.centres_mm[0] + step["centre_distance_mm"])
    return replace(rig, pitch_radii_mm=tuple(pitch_radii_mm), tensions_n=_tensions_n(result, step["static_tension_n"]))


def _speed_m_s(spec, rig):
    return spec["duty"]["speed_rpm"] * math.tau / 60 * rig.pitch_radii_mm[0] / 1000


def _powers_kw(spec, result):
    """What each pulley takes out of the belt; the driver's is negative."""
    keys = spec.get("pulley", [])
    if any("power_kw" in each for each in keys):
        taken_kw = [each.get("power_kw", 0) for each in keys[1:]]
    else:
        taken_kw = [0 if each["idler"] else spec["duty"]["power_kw"] for each in result["pulleys"][1:]]
    return [-sum(taken_kw), *taken_kw]


def _loads(spec, result, rig):
    """Each load's name, with the driver's pull in N and the belt's speed in m/s."""
    duty, speed_m_s = spec["duty"], _speed_m_s(spec, rig)
    pull_n = -1000 * _powers_kw(spec, result)[0] / speed_m_s
    loads = {"rest": (0, 0), "running": (pull_n, speed_m_s), "design": (pull_n * duty["service_factor"], speed_m_s)}
    if "peak_torque_nm" in duty:
        loads["peak"] = (1000 * duty["peak_torque_nm"] / rig.pitch_radii_mm[0], 0)
    return loads


def _senses(spec, result):
    """1 where the belt runs in the order of the pulleys."""
    if result["spring"] or "rotation" in spec.get("layout", {}):
        return [1 if result["pulleys"][0]["rotation"] == result["path_order"] else -1]
    return [1, -1]


def _state(result, rig, load, tension_n, pulls_n, speed_m_s):
    count = result["belt"]["count"]
    centrifugal_n = count * result["belt"]["mass_kg_per_m"] * speed_m_s**2
    rises_n = [sum(pulls_n[1 : n + 1]) for n in range(len(pulls_n))]
    if rig.sprung is None:  # the belt keeps its length, and so its mean tension
        arcs_mm = rig.arcs_mm()
        shares_mm = [
            length_mm + (arcs_mm[n] + arcs_mm[(n + 1) % len(arcs_mm)]) / 2
            for n, (length_mm, _) in enumerate(rig.spans())
        ]
        mean_n = sum(rise_n * mm for rise_n, mm in zip(rises_n, shares_mm, strict=True)) / sum(shares_mm)
        first_n = count * tension_n - mean_n - centrifugal_n
    else:  # the spring feels only what presses on its pulley
        first_n = count * tension_n - rises_n[rig.sprung]
    pressing_n = [first_n + rise_n for rise_n in rises_n]
    return State(rig, load, tension_n > rig.tensions_n[0], [abs(each) for each in pulls_n], pressing_n, centrifugal_n)


def states_of(spec, result):
    powers_kw = _powers_kw(spec, result)
    return [
        _state(result, rig, load, tension_n, [sense * pull_n * kw / -powers_kw[0] for kw in powers_kw], speed_m_s)
        for rig in _rigs(spec, result)
        for (load, (pull_n, speed_m_s)), tension_n, sense in product(
            _loads(spec, result, rig).items(), rig.tensions_n, _senses(spec, result)
        )
    ]


def _wrap_factor(wrap_rad):
    """ISO 5292: Euler's law, for a belt that holds 5 to 1 over half a turn."""
    return 1.25 * (1 - 5 ** (-wrap_rad / math.pi))


def _friction_pull_n(result, rig, n, speed_m_s):
    belt, pulleys = result["belt"], result["pulleys"]
    (c1, c2, c3, c4), increments_kw, base_mm, rise, _ = FRICTION_BELTS[belt["section"]]
    diameter_mm, rate_mm_s = 2 * rig.pitch_radii_mm[n], 2000 * speed_m_s
    power_kw = rate_mm_s * (c1 - c2 / diameter_mm - c3 * rate_mm_s**2 - c4 * math.log10(rate_mm_s))
    working_mm = [mm for mm, each in zip(rig.pitch_radii_mm, pulleys, strict=True) if not each["idler"]]
    ratio = max(working_mm) / rig.pitch_radii_mm[n]
    added_kw = max(kw * (ratio > least) for kw, least in zip(increments_kw, (1, 1.05, 1.26, 1.57), strict=True))
    power_kw += added_kw * rate_mm_s / diameter_mm * 60 / math.tau / 1000
    power_kw *= _wrap_factor(rig.wraps_rad()[n]) * (1 + rise * math.log10(belt["length_mm"] / base_mm))
    if belt["family"] != "ribbed":
        power_kw *= IDLER_FACTORS[min(3, len(pulleys) - len(working_mm))]
    return belt["count"] * 1000 * power_kw / speed_m_s


def _htd_pull_n(belt, teeth, speed_rpm):
    """Power follows a power of the speed between the table's rows. Beyond its sizes the pull is no greater."""
    counts, rows_kw, widths, lengths = HTD_BELTS[belt["section"]]
    teeth, speed_rpm = min(teeth, counts[-1]), max(speed_rpm, min(rows_kw))
    logs = [math.log(_between(teeth, counts, row)) for row in rows_kw.values()]
    power_kw = math.exp(_between(math.log(speed_rpm), [math.log(rpm) for rpm in rows_kw], logs))
    power_kw *= _between(belt["width_mm"], widths, widths.values()) * _up_to(belt["length_mm"], lengths)
    return 6e7 * power_kw / (teeth * belt["tooth_pitch_mm"] * speed_rpm)


def _toothed_pull_n(belt, teeth, wrap_rad, speed_m_s):
    section, width_mm = belt["section"], belt["width_mm"]
    in_mesh = math.floor(teeth * wrap_rad / math.tau + 1e-6)
    speed_rpm = 60_000 * speed_m_s / (teeth * belt["tooth_pitch_mm"])
    if section in TOOTH_N_CM:
        return _between(speed_rpm, TOOTH_RPM, TOOTH_N_CM[section]) * min(in_mesh, 12) * width_mm / 10
    mesh_factor = min(1, 0.2 * (in_mesh - 1))
    if section in HTD_BELTS:
        return mesh_factor * _htd_pull_n(belt, teeth, speed_rpm)
    base_mm, allowed_n, mass_kg_m = INCH_BELTS[section]
    return mesh_factor * (width_mm / base_mm) ** 1.14 * allowed_n - width_mm / base_mm * mass_kg_m * speed_m_s**2


def _capacity(spec, result, states):
    belt = result["belt"]
    for state in states:
        for n, pull_n in enumerate(state.pulls_n):
            speed_m_s = _speed_m_s(spec, state.rig) if state.load == "design" else 0
            if pull_n and belt["family"] == "synchronous" and state.load in ("design", "peak"):
                allowed_n = _toothed_pull_n(belt, result["pulleys"][n]["teeth"], state.rig.wraps_rad()[n], speed_m_s)
                yield "capacity", pull_n, allowed_n * (1 + TABLE_TOLERANCE)
            elif pull_n and speed_m_s and belt["family"] != "flat":
                yield "capacity", pull_n, _friction_pull_n(result, state.rig, n, speed_m_s) * (1 + TABLE_TOLERANCE)
        if belt["family"] == "flat":
            lbf_in, _, factors = FLAT_BELTS[belt["flat_type"]]
            factor = _up_to(2 * min(state.rig.pitch_radii_mm), dict(zip(FLAT_PULLEYS_MM, factors, strict=True)))
            allowed_n = lbf_in * 4.4482 / 25.4 * belt["width_mm"] * factor
            yield "capacity", max(state.taut_n()) + state.centrifugal_n, allowed_n * (1 + TABLE_TOLERANCE)


def _grip(result, states):
    belt = result["belt"]
    for state in states:
        if belt["family"] == "synchronous":
            if state.load != "design":
                yield "slack", -min(state.pressing_n), 1e-6
            continue
        for n, (pull_n, wrap_rad) in enumerate(zip(state.pulls_n, state.rig.wraps_rad(), strict=True)):
            if belt["family"] == "flat":
                needed_n = pull_n / 2 / math.tanh(FLAT_BELTS[belt["flat_type"]][1] * wrap_rad / 2)
            elif state.rig.sprung is not None:  # Euler's law, with the ratios of ISO 5292 over half a turn
                ratio = (4 if belt["family"] == "ribbed" else 5) ** (wrap_rad / math.pi)
                needed_n = pull_n * (ratio + 1) / (ratio - 1) / 2
            else:  # the rule of Sanok's and Optibelt's guides, for 1 % of slip
                factor = min(1, _wrap_factor(wrap_rad))
                needed_n = pull_n * (2.02 - factor) / (2 * factor)
            if pull_n and wrap_rad <= math.pi + 1e-9:
                yield "slip", needed_n, (state.pressing_n[n] + state.pressing_n[n - 1]) / 2 * (1 + FORCE_TOLERANCE)


def _cords(belt, tightest_n):
    if table := CORDS_N.get(belt["section"]):
        yield "cords", tightest_n, _between(belt["width_mm"], table, table.values()) * (1 + FORCE_TOLERANCE)


def _belt_speed(section, speed_m_s):
    limit_m_s = FRICTION_BELTS[section][-1] if section in FRICTION_BELTS else TOOTHED_M_S.get(section, math.inf)
    yield "belt speed", speed_m_s, limit_m_s


def _keys_of(spec, n):
    return spec["pulley"][n] if n < len(spec.get("pulley", [])) else {}


def _iec_frame(keys):
    return IEC_FRAMES[int(re.search(r"\d+", keys["motor"])[0])] if "motor" in keys else None


def _shaft(keys, pulley, greatest_n, torque_nm):
    yield "greatest load", greatest_n, pulley["greatest_shaft_load_n"] * (1 + FORCE_TOLERANCE)
    yield "shaft load", greatest_n, keys.get("max_shaft_load_n", math.inf) * (1 + FORCE_TOLERANCE)
    if pulley["keyway_width_mm"] and not pulley["bush"]:
        frame, bore_mm = _iec_frame(keys), pulley["bore_mm"]
        length_mm = min(pulley["hub_length_mm"], frame[0] if frame else math.inf)
        pressure_mpa = 2000 * torque_nm / bore_mm / (_up_to(bore_mm, KEY_HEIGHTS_MM) / 2 * length_mm)
        yield "key", pressure_mpa, KEY_PRESSURES_MPA[pulley["material"]] * (1 + FORCE_TOLERANCE)


def _motor(spec, result, states):
    """The maker's figure stands for a bearing's life, so it is held against the running load."""
    keys, pulley = _keys_of(spec, 0), result["pulleys"][0]
    if (frame := _iec_frame(keys)) and "max_shaft_load_n" not in keys:
        length_mm, pulls_n = frame
        overhang_mm = abs(keys["shoulder_mm"]) if "shoulder_mm" in keys else pulley["face_width_mm"] / 2
        allowed_n = _between(overhang_mm, (0, length_mm / 2, length_mm), pulls_n)
        running_n = max(each.shaft_loads_n()[0] for each in states if each.load == "running" and not each.is_new)
        yield "motor", running_n, allowed_n * (1 + FORCE_TOLERANCE)


def _belt_lengths_mm(belt):
    """The shortest new belt, and the longest with the least stretch that any guide allows for."""
    length_mm = belt["length_mm"]
    if belt["family"] == "synchronous":  # Optibelt's rubber belts; Elatech's polyurethane ones
        tolerance_mm = 0.0005 * length_mm if belt["section"] in CORDS_N else 2 * (0.17 + 0.00012 * length_mm)
        return length_mm - tolerance_mm, 1.002 * length_mm + tolerance_mm
    plus_mm = minus_mm = 0.01 * length_mm if belt["family"] == "narrow" else 0
    if belt["family"] == "classical":
        table = CLASSICAL_TOLERANCES_MM
        plus_mm, minus_mm = (_between(length_mm, table, column) for column in zip(*table.values(), strict=True))
    return length_mm - minus_mm, 1.01 * length_mm + plus_mm


def _reach_mm(pulley):
    rims = [pulley, *pulley["other_rims"]]
    return max(max(rim["outside_diameter_mm"], rim["flange_diameter_mm"] or 0) for rim in rims) / 2


def _travel(spec, result):
    """The shortest belt must lift over the last rim without force, and the longest must come tight."""
    belt, pulleys, rig, take_up = result["belt"], result["pulleys"], _drawn_rig(result), result["take_up"]
    if take_up:
        n = _index(result, take_up["pulley"])
        places = [take_up["fitting_mm"], take_up["stretched_mm"]]
        yield "travel", places.count(None), 0
        ends = [rig.moved(n, complex(*place)) for place in places if place]
    elif range_mm := result["installation"]["centre_range_mm"]:
        ends = [rig.moved(1, rig.centres_mm[0] + mm) for mm in range_mm]
        least_mm, most_mm = spec.get("limits", {}).get("centre_range_mm", (0, math.inf))
        # The limit is on the centres of the new belt. A travel beyond it is a warning, and must be one.
        if all(check["code"] != "travel-limits" for check in result["checks"]):
            yield "travel", max(least_mm - range_mm[0], range_mm[1] - most_mm), LENGTH_TOLERANCE_MM
    else:
        return
    for end, (a, b) in product(ends, combinations(range(len(pulleys)), 2)):
        if not result["speeds"]:  # cones overlap, each step facing its mate
            apart_mm = abs(end.centres_mm[a] - end.centres_mm[b])
            yield "collision", _reach_mm(pulleys[a]) + _reach_mm(pulleys[b]), apart_mm
    if len(ends) == 2:
        shortest_mm, longest_mm = _belt_lengths_mm(belt)
        under_mm = belt["height_mm"] - belt["back_offset_mm"]
        lifts_mm = [
            max(each["outside_diameter_mm"], each["flange_diameter_mm"] or 0) / 2 - each["running_radius_mm"] + under_mm
            for each in pulleys
        ]
        lifted_mm = [ends[0].grown(n, mm).length_mm() for n, mm in enumerate(lifts_mm) if not pulleys[n]["idler"]]
        yield "fitting", min(lifted_mm), shortest_mm + LENGTH_TOLERANCE_MM
        yield "take-up", longest_mm, ends[1].length_mm() + LENGTH_TOLERANCE_MM


def _ratio(spec, result):
    if wanted := spec["duty"].get("ratio"):
        driver_mm, driven_mm = (each["pitch_diameter_mm"] for each in result["pulleys"] if not each["idler"])
        yield "ratio", abs(wanted * driver_mm / driven_mm - 1), 0.03 + 1e-9


def _closed_belt(spec, result):
    states, belt = states_of(spec, result), result["belt"]
    yield from _capacity(spec, result, states)
    yield from _grip(result, states)
    yield from _cords(belt, max(max(each.taut_n()) + each.centrifugal_n for each in states))
    yield from _belt_speed(belt["section"], max(_speed_m_s(spec, each.rig) for each in states))
    for n, pulley in enumerate(result["pulleys"]):
        greatest_n = max(each.shaft_loads_n()[n] for each in states)
        torque_nm = max(each.pulls_n[n] * each.rig.pitch_radii_mm[n] for each in states) / 1000
        yield from _shaft(_keys_of(spec, n), pulley, greatest_n, torque_nm)
    yield from _motor(spec, result, states)
    yield from _travel(spec, result)
    yield from _ratio(spec, result)


def _open_belt(spec, result):
    """With the carriage at an end, the short side takes all of the pull, or gives all of it up."""
    carriage, duty, belt = spec["carriage"], spec.get("duty", {}), result["belt"]
    driver = next(each for each in result["pulleys"] if not each["idler"])
    radius_m, tension_n = driver["pitch_diameter_mm"] / 2000, result["rating"]["static_tension_n"]
    acceleration_m_s2 = carriage.get("acceleration_m_s2", 0) + 9.81 * carriage.get("vertical", False)
    pull_n = carriage["mass_kg"] * acceleration_m_s2 + carriage.get("force_n", 0)
    design_n, peak_n = pull_n * duty.get("service_factor", 1.4), duty.get("peak_torque_nm", 0) / radius_m
    for load_n, speed_m_s in ((design_n, carriage["speed_m_s"]), (peak_n, 0)):
        allowed_n = _toothed_pull_n(belt, driver["teeth"], math.radians(driver["wrap_deg"]), speed_m_s)
        yield "capacity", load_n, allowed_n * (1 + TABLE_TOLERANCE)
    most_n = max(design_n, peak_n)
    yield "slack", max(pull_n, peak_n), tension_n * (1 + FORCE_TOLERANCE)
    yield from _cords(belt, tension_n + most_n)
    yield from _belt_speed(belt["section"], carriage["speed_m_s"])
    for keys, pulley in zip(spec["pulley"], result["pulleys"], strict=True):
        other_n = tension_n + most_n * pulley["idler"]
        load_n = abs(tension_n + most_n - cmath.rect(other_n, math.radians(pulley["wrap_deg"])))
        yield from _shaft(keys, pulley, load_n, 0 if pulley["idler"] else most_n * radius_m)


def broken_limits(spec, result):
    """Each limit that the drive breaks, with the worst figure and what is allowed."""
    rows = _open_belt(spec, result) if "carriage" in spec else _closed_belt(spec, result)
    broken = sorted((row for row in rows if row[1] > row[2]), key=lambda row: row[1] - row[2])
    return {name: (figure, allowed) for name, figure, allowed in broken}
