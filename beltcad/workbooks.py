"""The cells of an Excel workbook, as the text that a CSV file would hold."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl

from beltcad.errors import InputError

MAX_UNPACKED_BYTES = 100_000_000
_MAX_COLUMNS = 500
_MAX_LINES = 1_048_576  # Excel's own


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that it passes over
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets any error of its parsers through
        raise InputError(f"{path} is not an Excel workbook, or is damaged: save it again as .xlsx or CSV") from None


def visible_sheets(path: Path, data: bytes) -> list[tuple[str, Iterator[tuple[int, list[str]]]]]:
    """Each one's title, and its rows with their numbers."""
    with _reading(path):
        # zipfile unpacks no more than these sizes, whatever the data hold.
        if sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB: split it")
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
            for computed in (True, False)
        )
        sheets = zip(values.worksheets, formulas.worksheets, strict=True)
        return [(own.title, _records(path, own, other)) for own, other in sheets if own.sheet_state == "visible"]


def _records(path: Path, values: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state them wrong
    rows = zip(values.iter_rows(), formulas.iter_rows(), strict=False)
    for line in range(1, _MAX_LINES + 1):
        with _reading(path):
            if (row := next(rows, None)) is None:
                return
            cells = [_text(*pair) for pair in zip(row[0][:_MAX_COLUMNS], row[1], strict=False)]
        yield line, cells


def _text(cell: Any, formula: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that no program has worked out yet must not pass for an empty cell.
        return str(formula.value) if formula.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if not isinstance(value, float):
        return str(value)
    # With a fourth place, 1.125 cannot be taken for a thousand and something.
    return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}")
