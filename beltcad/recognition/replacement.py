"""What `inspect -o` writes: the measured profile over the standard one, and the spec of a correct pulley."""

import math
from pathlib import Path
from typing import Any

from beltcad.building.folders import write_whole
from beltcad.catalogue.rows import TaperBush
from beltcad.catalogue.tables import Catalogue
from beltcad.core.errors import InputError
from beltcad.core.result import PulleyResult
from beltcad.core.text import say
from beltcad.geometry.curves import Arc, Chain, Line, placed
from beltcad.inputs.load import load_spec
from beltcad.inputs.part import part_spec
from beltcad.inputs.toml import spec_as_toml
from beltcad.machine.flow import design_drive
from beltcad.outputs.drawing.dxf import sheet_bytes
from beltcad.outputs.drawing.overlay import overlay_sheet
from beltcad.outputs.drawing.pdf import pdf_bytes
from beltcad.recognition.matching import Match
from beltcad.recognition.measured_keys import round_bore_key, toothed_face_keys
from beltcad.recognition.results import Deviation, Inspection
from beltcad.verification.measure.contour import Contour
from beltcad.verification.measure.specimen import FoundHole, Specimen

# A measured keyway within these of the standard one takes the same key.
_KEY_WIDTH_MM = 0.1
_KEY_DEPTH_MM = 0.3


def write_findings(
    catalogue: Catalogue, specimen: Specimen, match: Match | None, result: Inspection, out: Path
) -> None:
    files = {}
    if specimen.teeth or specimen.grooves:
        rows = [_row(each) for each in (match.candidate.deviations if match else ())]
        notes = [result.verdict, *(match.candidate.cautions if match else ())]
        sheet = overlay_sheet(*_profiles(specimen, match), match.candidate.label if match else None, rows, notes)
        files = {"overlay.dxf": sheet_bytes(sheet), "overlay.pdf": pdf_bytes(sheet)}
    if match is None:
        result.notes.append(
            "No spec is written without a section" + (say(": name one with {@--as}.") if files else ".")
        )
    elif text := _replacement(catalogue, specimen, match, result):
        files["replacement.toml"] = text.encode()
    for name, data in files.items():
        if kept := write_whole(out / name, data, keep=True):
            result.notes.append(f"The earlier {name} is kept as {kept.name}.")
        result.files.append(name)


def _row(d: Deviation) -> tuple[str, ...]:
    sizes = (f"{d.measured:.3f}", f"{d.nominal:.3f}", f"{d.deviation:+.3f} {d.unit}")
    return d.name, *sizes, d.tolerance, d.mark


def _chain(contour: Contour) -> Chain:
    return tuple(Arc(*piece) if piece.sweep else Line(piece.start, piece.end) for piece in contour.pieces)


def _profiles(specimen: Specimen, match: Match | None) -> tuple[Chain, Chain]:
    """Measured and standard, with the radius up the page."""
    top = specimen.outside_diameter_mm / 2
    if teeth := specimen.teeth:
        middles = teeth.outline.at(0.5)
        shown = teeth.outline.where(middles.imag > abs(middles) * math.cos(2.8 * math.pi / teeth.teeth))
        return _chain(shown), match.rim.teeth.three_grooves if match and match.rim.teeth else ()
    assert specimen.grooves and specimen.root_diameter_mm
    section, wedges = specimen.grooves.section, specimen.grooves.wedges
    measured = _chain(section.where(section.at(0.5).real > specimen.root_diameter_mm / 2 - 0.01))
    middle = (wedges[0].centre_mm(top) + wedges[-1].centre_mm(top)) / 2
    return placed(measured, 1j, middle), placed(match.rim.profile, 1j) if match else ()


def _replacement(catalogue: Catalogue, specimen: Specimen, match: Match, result: Inspection) -> str | None:
    section, face_mm = match.standard.section, round(result.face_width_mm, 2)
    keys: dict[str, Any] = {"section": section.spec_name, "name": "replacement"}
    if specimen.teeth:
        keys |= {"teeth": result.teeth, "flanges": result.flanges} | toothed_face_keys(section, face_mm)
        keys["tooth_form"] = "involute" if match.standard.tooth_form == "involute" else None
    else:
        keys |= {"diameter_mm": match.rim.diameter_mm, "grooves": result.grooves}
        keys["groove_standard"] = None if match.standard.groove_standard == "iso" else match.standard.groove_standard
    measured = _bore_keys(catalogue, specimen.hole) if specimen.hole else {}
    for bore in (measured, {}) if measured else ({},):
        try:
            design = design_drive(catalogue, load_spec(part_spec(keys | bore))).design
            problems = [check.text for check in design.failed]
        except InputError as error:
            problems = list(error.problems)
        if problems:
            result.notes.append(
                ("The spec leaves the bore open: " if bore else "No spec is written: ") + problems[0] + "."
            )
            continue
        heading = "# `beltcad build` makes this pulley. Its hub and body are beltcad's own, not the measured ones.\n"
        if difference := _bore_difference(specimen.hole, bool(bore), design.pulleys[0]):
            # As a note of the drawing it reaches whoever makes the part.
            bore = bore | {"notes": [str(difference)]}
            result.notes.append("replacement.toml: " + difference)
            result.status = "failed" if result.status == "failed" else "warning"
        return heading + spec_as_toml(load_spec(part_spec(keys | bore)))
    return None


def _bore_keys(catalogue: Catalogue, hole: FoundHole) -> dict[str, Any]:
    if hole.shape == "taper":
        bushes = [bush.bush for bush in catalogue.rows(TaperBush) if abs(bush.large_end_mm - hole.diameter_mm) <= 0.5]
        return {"bush": bushes[0]} if bushes else {}
    if hole.shape == "hexagon":
        return {"bore_hex_mm": round(hole.diameter_mm, 2)}
    if hole.shape == "other":
        # A pilot within the measured shape leaves the metal from which that can still be cut.
        return {"bore_mm": math.floor(hole.diameter_mm * 10 + 0.01) / 10, "keyway": False}
    size = round_bore_key(hole.diameter_mm)
    return size | ({"bore_flat_mm": round(hole.flat_mm, 2)} if hole.flat_mm else {"keyway": bool(hole.keyway_width_mm)})


def _bore_difference(hole: FoundHole | None, is_given: bool, made: PulleyResult) -> str | None:
    """How the replacement's bore differs from the measured one. `is_given` is whether its spec states a bore."""
    if hole is None or not is_given:
        why = "none could be measured" if hole is None else "the measured one cannot be made"
        return f"The bore is not the original's, as {why}. Check it against the shaft before making the part."
    if hole.greatest_mm:
        wording = (
            "The bore is only a round pilot. The original's is not round, and runs from Ø{least_mm!n:.2f} to "
            "Ø{greatest_mm:.2f}: cut that shape to suit the shaft."
        )
        return say(wording, least_mm=hole.diameter_mm, greatest_mm=hole.greatest_mm)
    if hole.keyway_width_mm and hole.over_keyway_mm:
        width_mm, over_mm = made.keyway_width_mm or 0.0, made.over_keyway_mm or 0.0
        if abs(width_mm - hole.keyway_width_mm) > _KEY_WIDTH_MM or abs(over_mm - hole.over_keyway_mm) > _KEY_DEPTH_MM:
            wording = (
                "The keyway is the standard one. The original's is {width_mm:.2f} wide and measures "
                "{over_mm:.2f} over the bore: check it against the shaft's key."
            )
            return say(wording, width_mm=hole.keyway_width_mm, over_mm=hole.over_keyway_mm)
    return None
