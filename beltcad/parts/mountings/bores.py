"""Sizes a bore that goes straight onto its shaft, and gives it what locks it."""

import math
from dataclasses import replace

from beltcad.errors import Impossible, InputError
from beltcad.findings import Code, warning
from beltcad.parts.mountings.base import hole_limits, room_mm, thin_wall
from beltcad.parts.mountings.keyed import Keyed, Keyway, ansi_row, find_keyway
from beltcad.parts.mountings.plain import Flatted, Hexagon, Pilot, Plain
from beltcad.parts.mountings.screws import make_screws
from beltcad.parts.mountings.shafts import SHAFT_SHEAR_MPA, likely_shaft_mm, shaft_sizes_mm
from beltcad.parts.request import PartRequest
from beltcad.spec.units import MM_PER_INCH

_LEAST_KEYED_MM = 8.0
_CHAMFERS_MM = ((8, 0.2, 0.254), (18, 0.5, 0.508), (50, 1.0, 1.016), (math.inf, 2.0, 2.032))  # up to a bore: mm, inch


def open_bore(request: PartRequest) -> Plain:
    spec, wanted = request.spec, likely_shaft_mm(request)
    finished = request.torque_nm or spec.keyway or spec.set_screws
    least_keyed_mm = next(size for size in shaft_sizes_mm(request) if size >= _LEAST_KEYED_MM)
    if not finished:
        wanted = max(wanted / 2, min(wanted, 3))
    elif (
        spec.keyway is not False
        and not spec.set_screws
        and _takes(request, least_keyed_mm, find_keyway(request, least_keyed_mm))
    ):
        wanted = max(wanted, least_keyed_mm)  # so that something locks it
    sizes = [size for size in shaft_sizes_mm(request) if size <= wanted and _takes(request, size, None)]
    if not sizes:
        raise Impossible(
            Code.WALL, request.name, "the pulley is too small for any bore: use a larger one", request.size_key
        )
    if not finished:
        request.log.note(f"No bore and no torque were given, so {request.name} has a pilot bore of {sizes[-1]:g} mm.")
        return Pilot(diameter_mm=sizes[-1], shaft_mm=None)
    size = ([size for size in sizes if _takes(request, size, find_keyway(request, size))] or sizes)[-1]
    basis = f"the torque ({SHAFT_SHEAR_MPA:g} MPa of shear in the shaft)" if request.torque_nm else "the pulley's size"
    request.log.note(f"The {size:g} mm bore of {request.name} is chosen from {basis}: give bore_mm for the real shaft.")
    if size < wanted and request.torque_nm:
        message = f"the torque asks for a shaft of {wanted:g} mm, but {size:g} mm is the largest that fits"
        request.log.add(warning(Code.BORE, request.name, message, request.size_key))
    return fitted_bore(request, size)


def _reach_mm(made_mm: float, keyway: Keyway | None) -> float:
    return keyway.outermost_mm(made_mm) if keyway else made_mm / 2


def _takes(request: PartRequest, size_mm: float, keyway: Keyway | None) -> bool:
    return _reach_mm(size_mm + request.spec.bore_play_mm, keyway) <= room_mm(request) + 1e-9


def _keyway(request: PartRequest, size_mm: float) -> Keyway | None:
    """That which the spec asks for, or else the standard's if there is room."""
    spec = request.spec
    plain = spec.keyway is False or spec.bore_flat_mm is not None or (spec.is_idler and not spec.keyway)
    keyway = None if plain else find_keyway(request, size_mm)
    if spec.keyway and keyway is None:
        standard = "ANSI B17.1" if spec.keyway_standard == "ansi" else "DIN 6885"
        raise InputError(f"{request.where}keyway: {standard} has none for a bore of {size_mm:g} mm. Use set_screws")
    if keyway and not spec.keyway and not _takes(request, size_mm, keyway):
        if not spec.set_screws and _takes(request, size_mm, None):
            message = (
                "the wall is too thin for a keyway, so nothing locks the pulley: add set_screws, or use a smaller bore"
            )
            request.log.add(warning(Code.KEYWAY, request.name, message, {request.key("set_screws"): 2}))
        return None
    return keyway


def fitted_bore(request: PartRequest, size_mm: float) -> Plain:
    spec, keyway = request.spec, _keyway(request, size_mm)
    if not _takes(request, size_mm, keyway):
        raise _too_thin(request, size_mm, keyway)
    if spec.bore_flat_mm is not None and not 0.6 * size_mm <= spec.bore_flat_mm < size_mm:
        raise InputError(
            f"{request.where}bore_flat_mm runs from the flat to the far wall: "
            f"give between {0.6 * size_mm:g} and the bore's {size_mm:g}"
        )
    fit = "" if spec.bore_clearance_mm else spec.bore_fit or "H7"
    chamfer_mm = next(row[2 if request.inch else 1] for row in _CHAMFERS_MM if size_mm <= row[0])
    step_mm = 0.254 if request.inch else 0.1
    chamfer_mm = min(chamfer_mm, round(math.floor(request.rims.least_wall_mm / 2 / step_mm + 1e-9) * step_mm, 9))
    screws = make_screws(request, size_mm, ansi_row(request, size_mm))
    plain = Plain(
        diameter_mm=size_mm + spec.bore_play_mm,
        shaft_mm=size_mm,
        inch=spec.keyway_standard == "ansi",
        fit=fit,
        tolerance=hole_limits(request, size_mm, fit),
        chamfer_mm=chamfer_mm,
        screws=screws and replace(screws, mouth_mm=(size_mm + spec.bore_play_mm) / 2 + chamfer_mm),
        may_be_keyed=find_keyway(request, size_mm) is not None,
    )
    if spec.bore_flat_mm is not None:
        return Flatted(**vars(replace(plain, chamfer_mm=0.0)), flat_mm=spec.bore_flat_mm + spec.bore_play_mm)
    return Keyed(**vars(plain), keyway=keyway) if keyway else plain


def hex_bore(request: PartRequest, flats_mm: float) -> Hexagon:
    spec = request.spec
    fit = "" if spec.bore_clearance_mm else spec.bore_fit or "H11"
    bore = Hexagon(
        diameter_mm=flats_mm + spec.bore_play_mm,
        shaft_mm=flats_mm,
        fit=fit,
        tolerance=hole_limits(request, flats_mm, fit),
        screws=make_screws(request, flats_mm, None),
    )
    if bore.outermost_mm > room_mm(request) + 1e-9:
        cure = f"the largest that fits is {math.floor(math.sqrt(3) * room_mm(request) - spec.bore_play_mm):g} mm"
        raise thin_wall(request, f"a hexagon of {flats_mm:g} mm", bore.outermost_mm, cure, request.key("bore_hex_mm"))
    return bore


def _too_thin(request: PartRequest, size_mm: float, keyway: Keyway | None) -> Impossible:
    step = MM_PER_INCH / 16 if request.spec.keyway_standard == "ansi" else 1.0 if size_mm > 10 else 0.5
    smaller = (n * step for n in range(math.ceil(size_mm / step) - 1, 0, -1))
    largest = next((s for s in smaller if _takes(request, s, keyway and find_keyway(request, s))), None)
    cure = f"the largest bore that fits is {largest:g} mm" if largest else "use a larger pulley"
    what = f"the keyway of a {size_mm:g} mm bore" if keyway else f"the {size_mm:g} mm bore"
    remedy = {request.key("bore_mm"): largest} if largest and not request.spec.bore_flat_mm else request.size_key
    return thin_wall(request, what, _reach_mm(size_mm, keyway), cure, remedy)
