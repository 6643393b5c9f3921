"""The results of the smaller commands, as lines of text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from beltcad.core.quantity import Units, number
from beltcad.core.result import required, widest_rim_mm
from beltcad.core.text import in_units, say
from beltcad.outputs.report.summary import belts_words, centres_words, columns

if TYPE_CHECKING:
    from beltcad.belts.listing import Profiles
    from beltcad.belts.rating.fit import Fit
    from beltcad.machine.search import Search
    from beltcad.recognition.results import Candidate, Identification, Inspection

_MOST_ROWS = 12


def search_lines(found: "Search") -> Iterator[str]:
    if not found.drives:
        return
    yield f"Ranked by {found.rule}; the best of each section comes in before the second best of any."
    units = Units(found.drives[0].units)
    power, force = units.name("kW"), f"shaft {units.name('N')} at rest"
    rows = [("", "belt", "pulleys", "outside Ø", "width", "centres", "rpm", power, force, "warnings")]
    for n, design in enumerate(found.drives, 1):
        pulleys = design.pulleys
        bushes = (
            f", bushes {'/'.join(each.bush or '-' for each in pulleys)}"
            if any(p.buy and p.bush for p in pulleys)
            else ""
        )
        sizes = "/".join(str(pulley.teeth or units.number(pulley.diameter_mm, "mm", 5)) for pulley in pulleys)
        rows.append(
            (
                str(n),
                belts_words(design),
                f"{sizes} {'teeth' if pulleys[0].teeth else pulleys[0].diameter_kind}{bushes}",
                units.number(max(required(pulley.outside_diameter_mm) for pulley in pulleys), "mm", 4),
                units.number(widest_rim_mm(design), "mm", 4),
                centres_words(design, required(design.centre_distance_mm)),
                number(pulleys[1].speed_rpm, 4),
                units.number(design.rating.capacity_kw, "kW"),
                units.number(pulleys[0].static_shaft_load_n, "N"),
                ", ".join(dict.fromkeys(check.name for check in design.warnings)),
            )
        )
    yield from columns(rows, "")
    yield "Write one as a spec with --pick N -o FILE.toml; `design` on that shows its notes and warnings."


def fit_lines(fit: "Fit") -> Iterator[str]:
    errors = f"{fit.rms_percent:.2f} % RMS, {fit.worst_percent:.2f} % at worst"
    yield f"# {len(fit.residuals)} rows: {errors}. The largest residuals:"
    for r in sorted(fit.residuals, key=lambda residual: -abs(residual.error_percent))[:5]:
        where = f"{r.diameter_mm:g} mm, {r.speed_rpm:g} rpm, ratio {r.ratio:g}"
        yield f"#   line {r.line}: {where}: {r.power_kw:g} kW, fitted {r.fitted_kw:.4g} ({r.error_percent:+.2f} %)"
    yield from fit.toml.splitlines()


def profile_lines(found: "Profiles") -> Iterator[str]:
    rows = [(s.section, " ".join(s.aliases), s.family, s.diameter_kind, s.rating, s.confidence) for s in found.sections]
    yield from columns([("section", "also", "family", "diameter", "rating", "confidence"), *rows], "")
    yield from (caution for section in found.sections for caution in section.cautions)
    yield f"\nRows by confidence: {_counts(found.rows_by_confidence)}"
    for table in found.tables:
        count = "1 row" if table.row_count == 1 else f"{table.row_count} rows"
        yield f"\n{table.table}: {count} [{_counts(table.rows_by_confidence)}]"
        yield from (f"  source: {source}" for source in table.sources)
        if not table.rows:
            continue
        yield from (f"  note: {note}" for note in table.notes)
        filled = (name for name in table.rows[0] if any(row[name] not in (None, "") for row in table.rows))
        names = [name for name in filled if name not in ("source", "note", "confidence")]
        cells = [[_cell(row[name]) for name in names] for row in table.rows[:_MOST_ROWS]]
        yield from columns([names, *cells] if len(cells) > 1 else list(zip(names, cells[0], strict=True)), "    ")
        if len(table.rows) > _MOST_ROWS:
            yield f"    and {len(table.rows) - _MOST_ROWS} more: --json has them all"


def _counts(by_confidence: dict[str, int]) -> str:
    return "; ".join(f"{count} {confidence}" for confidence, count in by_confidence.items())


def _cell(value: object) -> str:
    return number(value, 7) if isinstance(value, float) or value is None else str(value)


def _deviations(candidate: "Candidate", units: Units) -> list[str]:
    rows = [
        (
            d.name,
            units.number(d.measured, d.unit, 6),
            units.number(d.nominal, d.unit, 6),
            f"{units.value(d.deviation, d.unit):+.{3 + (units.system == 'in')}f} {units.name(d.unit)}",
            f"{d.tolerance} [{d.unit}]" if units.name(d.unit) != d.unit else d.tolerance,
            d.mark,
        )
        for d in candidate.deviations
    ]
    return columns([("", "measured", "nominal", "deviation", "tolerance", ""), *rows])


def inspection_lines(found: "Inspection", units: Units) -> Iterator[str]:
    yield from _rim_lines(found, units)
    for count, rim in enumerate(found.other_rims, 2):
        apart_mm = abs(rim.face_centre_mm - found.face_centre_mm)
        yield in_units(say("Rim {count}, {apart_mm:.4g} from the first:", count=count, apart_mm=apart_mm), units)
        yield from _rim_lines(rim, units)
    yield from found.notes
    yield from (f"Wrote {name}" for name in found.files)


def _rim_lines(found: "Inspection", units: Units) -> Iterator[str]:
    yield in_units(found.verdict, units)
    yield from columns(found.sizes(units))
    for candidate in found.candidates[:1]:
        yield f"Against {candidate.label}"
        yield from _deviations(candidate, units)
        yield from (f"  {caution}" for caution in candidate.cautions)
    if others := found.candidates[1:]:
        yield f"Next: {', '.join(candidate.label for candidate in others)}"


def identification_lines(found: "Identification", units: Units) -> Iterator[str]:
    def cells(candidate: "Candidate") -> tuple[str, str, str]:
        places = 3 if units.system == "in" else 2
        sizes = (
            f"{d.name} {units.number(d.nominal, 'mm', 5)} ({units.value(d.deviation, 'mm'):+.{places}f})"
            for d in candidate.deviations
        )
        diameter = f"Ø{units.size(candidate.diameter_mm)}" if candidate.diameter_mm else ""
        return candidate.label, diameter, "; ".join(sizes)

    yield in_units(found.verdict, units)
    yield from columns(list(map(cells, found.candidates)))
    yield from (in_units(note, units) for note in (found.next_measurement, *found.notes) if note)
    yield from (f"Wrote {name}" for name in found.files)
