"""Collect the rows of a text file or a sheet into a table."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from burgers_core.files.cells import number_in
from burgers_core.files.contents import (
    Array,
    Budget,
    DataError,
    Table,
    counted,
    is_monotone,
    printable,
)
from burgers_core.files.labels import role_of, stated_times

_MOST_COMMENTS = 200_000
_MOST_HEADERS = 50
_SUMMARY = re.compile(r"\s*(?:total|sum|summe|mean|average|min|max)\b", re.IGNORECASE)

Splittings = Callable[[], list[list[str]]]  # the ways to cut a line, in case it is the header


class Rows:
    """A table that is filled line by line, with numbers or comments. No data are passed over."""

    def __init__(self, budget: Budget, decimal: str = ".", word: str = "Line") -> None:
        self._budget, self.decimal, self._word = budget, decimal, word
        self._values = array("d")
        self._widths, self._lines = array("i"), array("i")
        self._blank_tails: Counter[int] = Counter()  # rows, by the empty cells that they end in
        self._empty_rows = 0  # as wide as the last row of numbers, and below it
        self._text_columns: set[int] = set()
        self._comments: list[tuple[int, str]] = []
        self._headers: list[list[str]] = []  # every line above the data that may be the header

    def add_numbers(self, line: int, numbers: Sequence[float]) -> None:
        self._budget.spend(len(numbers))
        self._values.extend(numbers)
        self._widths.append(len(numbers))
        self._lines.append(line)
        self._empty_rows = 0

    def add_comment(self, text: str, splittings: Splittings) -> None:
        if len(self._comments) == _MOST_COMMENTS:
            raise DataError(f"There are more than {_MOST_COMMENTS:,} lines of text, not numbers.")
        self._comments.append((len(self._widths), text))
        if len(self._widths) <= 2:  # a line of counts may stand above the header
            self._headers = [*self._headers[-_MOST_HEADERS:], *reversed(splittings())]

    def add_cells(self, line: int, cells: list[str], splittings: Splittings = list) -> None:
        self._budget.require(len(cells) - 1)
        filled = [cell for cell in cells if cell.strip()]
        if not filled:
            if self._widths and len(cells) == self._widths[-1]:
                self._empty_rows += 1
            return
        numbers = [number_in(cell, self.decimal) for cell in cells]
        if not self._widths and None in numbers:
            self._text_columns = self._columns_of_text(numbers)
        if any(number is not None for number in numbers):
            numbers = [math.nan if k in self._text_columns else n for k, n in enumerate(numbers)]
        if None not in numbers:
            last = max(column for column, cell in enumerate(cells) if cell.strip())
            self._blank_tails[len(cells) - 1 - last] += 1
            self.add_numbers(line, numbers)  # type: ignore[arg-type]
            return
        text = " ".join(filled)
        if self._is_damaged_data(cells, numbers, text):
            column = numbers.index(None)
            raise DataError(
                f"{self._word} {line}, column {column + 1}: “{printable(cells[column], 30)}” is "
                f"not a number{' with a decimal comma' if self.decimal == ',' else ''}."
            )
        self.add_comment(text, lambda: [cells, *splittings()])

    def _columns_of_text(self, numbers: list[float | None]) -> set[int]:
        """Find the columns that hold text, such as a scheme's name, in the first row of data."""
        columns = {column for column, number in enumerate(numbers) if number is None}
        if len(numbers) - len(columns) < 2:
            return set()
        header = self._header(len(numbers))
        if not _names_x_or_t(header):
            return set()
        names = [header[column] for column in columns]
        is_data = any(role_of(name) in ("x", "t", "u") or re.search(r"\d", name) for name in names)
        return set() if is_data else columns

    def _is_damaged_data(self, cells: list[str], numbers: list[float | None], text: str) -> bool:
        filled = [n for cell, n in zip(cells, numbers, strict=True) if cell.strip()]
        count = len(filled) - filled.count(None)
        if filled[0] is not None:
            return bool(self._widths) or 2 * count >= len(filled)
        if stated_times(text) or _SUMMARY.match(text):
            return False
        if not self._widths:  # a second line of headings has no digit in its first cell
            has_digits = count > 0 and bool(re.search(r"\d", cells[0]))
            return has_digits and _names_x_or_t(self._header(len(cells)))
        return self._widths[-1] == len(cells) and 2 * count >= len(filled)

    def table(self, name: str = "") -> Table | None:
        """Return the rows collected, or None if none of them has numbers."""
        if not self._widths:
            return None
        values, widths = np.frombuffer(self._values), np.frombuffer(self._widths, dtype=np.intc)
        width = int(np.bincount(widths, weights=widths).argmax())
        regular = widths == width
        if not regular.all():
            self._explain_other_rows(values, widths, width)
            values = values[regular.repeat(widths)]
        values = values.reshape(-1, width)
        rows_above = np.r_[0, np.cumsum(regular)]
        comments = [(int(rows_above[row]), text) for row, text in self._comments]

        # Margins and trailing separators leave empty columns. Those with a heading are data.
        used = ~np.isnan(values).all(axis=0)
        if not used.any():
            return None
        first, end = int(used.argmax()), width
        if self._blank_tails.total() >= len(values):
            end -= min(self._blank_tails)
        header = self._header(width)
        self._refuse_data_as_header(header)
        if not header and (inner := self._header(end - first)):
            header = [""] * first + inner
        end = max([end, *(column + 1 for column, cell in enumerate(header) if cell)])
        if self._text_columns:
            kept = [column for column in range(first, end) if column not in self._text_columns]
            names = [header[column] for column in kept] if header else []
            return Table(values[:, kept], name, names, comments)
        empty_rows = self._empty_rows if self._empty_rows * width <= self._budget.left else 0
        self._budget.spend(empty_rows * width)  # they may be read as NaN
        return Table(
            values[:, first:end], name, header[first:end], comments, empty_rows, width - end
        )

    def _refuse_data_as_header(self, header: list[str]) -> None:
        """Refuse a header of unordered numbers: it is a row of data whose first cell is damaged."""
        numbers = [number_in(cell, self.decimal) for cell in header[1:] if cell]
        if len(numbers) < 3 or None in numbers or stated_times(header[0]):
            return
        is_damaged = re.search(r"\d", header[0]) and number_in(header[0], self.decimal) is None
        if is_damaged and not is_monotone(np.array(numbers)):
            raise DataError(f"The first row begins with “{header[0]}”, which is not a number.")

    def _explain_other_rows(self, values: Array, widths: Array, width: int) -> None:
        """Take each row of another width for a time, a header or a line of counts, or refuse it."""
        starts, first = np.cumsum(widths) - widths, int(np.argmax(widths == width))
        lone_times = first > 0 and widths[first - 1] == 1 and (widths[first:] == 1).any()
        for row in np.flatnonzero(widths != width):
            numbers = values[starts[row] : starts[row] + widths[row]]
            heads_block = row + 1 < widths.size and widths[row + 1] == width
            is_rising = is_monotone(numbers) and numbers[0] < numbers[-1]
            if numbers.size == 1 and heads_block and lone_times:
                self._comments.append((int(row), f"t = {float(numbers[0])!r}"))
            elif row == first - 1 and numbers.size == width - 1 and is_rising:
                self._headers.append(["", *map(repr, numbers.tolist())])
            elif row >= first or first > 2 or not _is_preamble(numbers, widths):
                raise DataError(
                    f"{self._word} {self._lines[row]} has {counted(numbers.size, 'value')}, "
                    f"but {self._word.lower()} {self._lines[first]} has {width}. "
                    "Is the file cut short, or a value missing?"
                )

    def _header(self, width: int) -> list[str]:
        """Find the nearest line above with a cell per column, preferring one that names x or t."""
        fitting = []
        for cells in reversed(self._headers):
            cells = [printable(cell.strip().strip("\"'"), 80) for cell in cells]
            while len(cells) > width and not cells[-1]:
                cells.pop()
            is_assignment = "=" in cells or any(cell.endswith((":", "=")) for cell in cells)
            if len(cells) == width and not is_assignment and sum(map(bool, cells)) >= width / 2:
                fitting.append(cells)
        return max(fitting, key=_names_x_or_t, default=[])


def _names_x_or_t(header: list[str]) -> bool:
    return any(role_of(cell) in ("x", "t") for cell in header[:8])


def _is_preamble(numbers: Array, widths: Array) -> bool:
    """Whether a line, such as "101 11", counts the rows or the columns below it."""
    rows = np.count_nonzero(widths == widths[-1])
    counts = [rows, rows - 1, *([widths[-1], widths[-1] - 1] if widths[-1] > 3 else [])]
    with np.errstate(all="ignore"):
        return bool(np.isin(numbers, counts).any() or numbers[:2].prod() == rows)
