"""The DXF and PDF files of a design. Nothing here needs the CAD kernel."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from beltcad.drawing.casting_sheet import casting_sheet
from beltcad.drawing.fitting_page import fitting_page
from beltcad.drawing.layout_sheet import layout_sheet
from beltcad.drawing.lettering import is_printable
from beltcad.drawing.marks import texts_of
from beltcad.drawing.pulley_sheet import pulley_sheet
from beltcad.drawing.sheet import Sheet
from beltcad.findings import Code, Finding, warning
from beltcad.geometry.path import BeltPath
from beltcad.model import Design, Gauge, PulleyResult, contour_files, drives_of
from beltcad.parts.features import Part
from beltcad.spec.types import Drawing


class Printed(NamedTuple):
    pulleys: list[list[Gauge]]
    castings: list[list[Gauge]]
    layout: list[Gauge]
    findings: list[Finding]


def write_sheet(sheet: Sheet, folder: Path, stem: str, formats: Collection[str]) -> None:
    if "dxf" in formats:
        from beltcad.drawing.dxf import sheet_bytes

        (folder / f"{stem}.dxf").write_bytes(sheet_bytes(sheet))
    if "pdf" in formats:
        from beltcad.drawing.pdf import pdf_bytes

        (folder / f"{stem}.pdf").write_bytes(pdf_bytes(sheet))


def part_sheets(
    part: Part, pulley: PulleyResult, drawing: Drawing, stamp: str, alone: bool, with_contours: bool
) -> tuple[dict[str, Sheet], list[Gauge]]:
    """Its sheets by their files' stems, and what can be measured on its own."""
    sheets: dict[str, Sheet] = {}
    gauges: list[Gauge] = []
    if not part.existing:
        contours = contour_files(pulley) if with_contours else {}
        sheets[part.file_stem], gauges = pulley_sheet(part, drawing, stamp, alone, contours)
    if part.casting:
        sheets[f"{part.file_stem}.casting"] = casting_sheet(part, part.casting, drawing, alone)
    return sheets, gauges


def write_drawings(
    design: Design, parts: list[Part], paths: list[BeltPath], drawing: Drawing, folder: Path, formats: Collection[str]
) -> Printed:
    printed = Printed([], [], [], [])
    sheets: dict[str, Sheet] = {}
    for part, pulley in zip(parts, design.pulleys, strict=True):
        for index, name in contour_files(pulley).items() if "dxf" in formats else ():
            from beltcad.drawing.dxf import contour_bytes

            (folder / name).write_bytes(contour_bytes(part.contour(index)))
        own, gauges = part_sheets(part, pulley, drawing, design.stamp, not paths, "dxf" in formats)
        sheets |= own
        printed.pulleys.append(gauges)
        printed.castings.append(own[f"{part.file_stem}.casting"].gauges if part.casting else [])
    if paths:
        sheets["layout"], printed.layout[:] = layout_sheet(design, paths, drawing)
        # A pulley of that name keeps its own sheet.
        stem = "fitting.page" if "fitting" in map(str.casefold, sheets) else "fitting"
        if "pdf" in formats:
            from beltcad.drawing.pdf import pdf_bytes

            pages = (fitting_page(each, drawing) for each in drives_of(design))
            (folder / f"{stem}.pdf").write_bytes(pdf_bytes(*pages))
    for stem, sheet in sheets.items():
        write_sheet(sheet, folder, stem, formats)
    if texts := [
        each.text for sheet in sheets.values() for each in texts_of(sheet.marks) if not is_printable(each.text)
    ]:
        message = f"the PDF cannot set the script of {texts[0]!r}: the DXF and the report have it right"
        printed.findings.append(warning(Code.LETTERING, "drawing", message, "drawing"))
    return printed
