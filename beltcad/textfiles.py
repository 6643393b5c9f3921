"""Text and tables as people, Windows and spreadsheets save them."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

from beltcad.errors import InputError

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEADER_WITHIN_LINES = 30
_HEADER_WITHIN_CHARACTERS = 5000
_WITH_MARK = re.compile(r"[+-]?\d+([.,])\d+")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def read_text(path: Path, max_bytes: int) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path") from None
    if len(data) > max_bytes:
        raise InputError(f"{path} is larger than the limit of {max_bytes / 1e6:g} MB: make it smaller")
    return decoded_text(data, str(path))


def decoded_text(data: bytes, name: str) -> str:
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text or data.startswith(b"PK\x03\x04"):
        raise InputError(f"{name} is not a text file: save it as plain text (TOML or CSV) in UTF-8")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, name in _BOMS:
        if data.startswith(mark):
            return name
    head = data[:200]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def key_name(text: str) -> str:
    """A key or column heading in its one spelling.

    >>> key_name(" Center Distance (mm) ")
    'centre_distance_mm'
    """
    words = re.sub(r"[\s\-()\[\]_\u200b]+", "_", text.strip().lower()).strip("_")
    return re.sub(r"(?<![a-z])center(?![a-z])", "centre", words)


class Row(NamedTuple):
    line: int
    cells: dict[str, str]  # the cells that are not empty
    surplus: list[str]  # cells under no heading


class Table(NamedTuple):
    columns: list[str]
    rows: list[Row]
    delimiter: str


def read_table(path: Path, is_column: Callable[[str], bool], max_bytes: int, max_rows: int) -> Table:
    """The rows under the line that has the most known headings, whatever the delimiter."""
    text = read_text(path, max_bytes)
    lines = text.split("\n", _HEADER_WITHIN_LINES)[:_HEADER_WITHIN_LINES]

    def known(number: int, delimiter: str) -> int:
        cells = lines[number][:_HEADER_WITHIN_CHARACTERS].split(delimiter)
        return sum(is_column(key_name(cell.strip().strip('"'))) for cell in cells if cell)

    start, delimiter = max(((n, d) for n in range(len(lines)) for d in ",;\t|"), key=lambda at: known(*at))
    if not known(start, delimiter):
        raise InputError(f"{path} has no header: put the names of the columns in its first row")
    body = io.StringIO(text.split("\n", start)[-1])
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    rows: list[Row] = []
    try:
        columns = [cell and key_name(cell) for cell in next(reader)]
        if twice := _repeated(name for name in columns if name):
            raise InputError(f"{path} has the column {twice} twice: remove one")
        for record in reader:
            cells = [cell.strip().strip("\u200b") for cell in record]
            if not any(cells) or (key_name(cells[0]) == columns[0] and list(map(key_name, cells)) == columns):
                continue
            if len(rows) == max_rows:
                raise InputError(f"{path} has more than the limit of {max_rows:,} rows: split it")
            names = chain(columns, repeat(""))
            filled = [(name, cell) for name, cell in zip(names, cells, strict=False) if cell]
            surplus = [cell for name, cell in filled if not name]
            rows.append(Row(start + reader.line_num, {name: cell for name, cell in filled if name}, surplus))
    except csv.Error as error:
        raise InputError(f"{path}, line {start + reader.line_num}: {error}. Check its quotes") from None
    return Table([name for name in columns if name], rows, delimiter)


def settle_numbers(table: Table, is_numeric: Callable[[str], bool]) -> None:
    """Rewrites cells such as 1,250 and 1.250 by the decimal mark that the table's other numbers show."""
    numeric = set(filter(is_numeric, table.columns))
    marks, doubtful = set(), []
    for row in table.rows:
        for name, cell in row.cells.items():
            if name in numeric and (found := _WITH_MARK.fullmatch(cell)):
                if _MAYBE_THOUSANDS.fullmatch(cell):
                    doubtful.append((row.cells, name))
                else:
                    marks.add(found[1])
    # Spreadsheets part cells by semicolons because the comma is their decimal mark.
    if table.delimiter == ";" and any("," in cells[name] for cells, name in doubtful):
        marks.add(",")
    if len(marks) == 1:
        thousands = "." if "," in marks else ","
        for cells, name in doubtful:
            cells[name] = cells[name].replace(thousands, "").replace(",", ".")


def _repeated(names: Iterable[str]) -> str | None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def read_number(text: str) -> float:
    """A number with a decimal point or comma. Raises ValueError with the reason.

    >>> read_number("7,5"), read_number("1 450"), read_number("1.234,5"), read_number("0,125")
    (7.5, 1450.0, 1234.5, 0.125)
    """
    digits = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text.strip().lstrip("'")).replace("−", "-")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        thousands, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"{text!r} may mean {thousands} or {decimal}: write one of those")
    if re.fullmatch(r"[+-]?\d{1,3}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    elif re.fullmatch(r"[+-]?\d{1,3}(,\d{3})+\.\d+", digits):
        digits = digits.replace(",", "")
    digits = digits.replace(",", ".")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", digits, re.ASCII):
        raise ValueError(f"{text!r} is not a number: write one such as 12.5")
    return float(digits)
