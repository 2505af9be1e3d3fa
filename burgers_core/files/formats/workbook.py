"""Excel's .xlsx: a table from each sheet that has one."""

import re
import zipfile
from collections.abc import Iterator
from typing import IO

from python_calamine import CalamineWorkbook

from burgers_core.files.contents import Budget, Contents, DataError, printable
from burgers_core.files.formats.rows import Rows
from burgers_core.files.variables import Pick

_BYTES_PER_CELL = 60  # of a sheet's XML
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})["']""")
# Formatting alone writes cells and rows without values, which are not allocated.
_EMPTY_CELL = re.compile(rb"<c\s[^<>]{0,200}(?:/>|></c>)")
_EMPTY_ROW = re.compile(rb"<row\s[^<>]{0,400}(?:/>|>\s{0,40}</row>)")
_PIECE = 1 << 22


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    _check_size(zipfile.ZipFile(stream), budget)
    stream.seek(0)
    workbook, contents = CalamineWorkbook.from_filelike(stream), Contents()
    for name in workbook.sheet_names:
        cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows = Rows(budget, _decimal_mark(cells), f"Sheet {printable(name)}, row")
        for number, row in enumerate(cells, 1):
            if row and all(type(cell) in (float, int) for cell in row):
                rows.add_numbers(number, row)  # type: ignore[arg-type]
            else:
                rows.add_cells(number, [_as_text(cell, rows.decimal) for cell in row])
        table = rows.table(printable(name))
        if table is not None and table.values.size > 2:
            contents.tables.append(table)
    if not contents.tables:
        raise DataError(
            "No sheet has a table of numbers. If its cells are formulas, open and save it in a "
            "spreadsheet program, so that their values are stored."
        )
    return contents


def _as_text(cell: object, decimal: str) -> str:
    text = str(cell).replace("−", "-")
    return text.replace(".", decimal) if isinstance(cell, float) else text


def _decimal_mark(cells: list[list]) -> str:
    """Return the decimal mark of the numbers that are stored as text."""
    texts = (cell for row in cells[-20:] for cell in row if isinstance(cell, str))
    return "," if any(re.fullmatch(r"\s*-?\d+,\d+(?:[eE].\d+)?\s*", t) for t in texts) else "."


def _check_size(archive: zipfile.ZipFile, budget: Budget) -> None:
    """Refuse a workbook that is too large. Each sheet takes the whole rectangle round its cells."""
    budget.require((sum(m.file_size for m in archive.infolist()) - 1e6) / _BYTES_PER_CELL)
    area = 0
    for member in archive.infolist():
        rows, columns = 0, {b""}
        for piece in _pieces(archive, member):
            addresses = _ADDRESS.findall(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", piece)))
            columns.update(letters.upper() for letters, _ in addresses)
            rows = max([rows, *map(int, {digits for _, digits in addresses})])
        area += rows * max(map(_column_number, columns))
    budget.require((area - 1000) / 1.1)  # headers and titles are no values


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """Yield a member's XML in pieces that end before a row, or at least before a tag."""
    tail = b""
    with archive.open(member) as stream:
        while piece := stream.read(_PIECE):
            text = tail + piece
            row_start = text.rfind(b"<row")
            cut = row_start if row_start > 0 else max(text.rfind(b"<"), 0)
            yield text[:cut]
            tail = text[cut:]
    yield tail


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
