"""Tables in text files: CSV, TSV, .txt and .dat, in any common encoding and dialect."""

import csv
import io
import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterable
from itertools import islice, product
from typing import IO, NamedTuple

from burgers_core.files.cells import number_in
from burgers_core.files.contents import Array, Budget, Contents, DataError
from burgers_core.files.formats import READABLE
from burgers_core.files.formats.record import Record
from burgers_core.files.formats.rows import Rows
from burgers_core.files.labels import role_of
from burgers_core.files.variables import Pick

_PLAIN = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("\u00a0\u2009\u202f\u3000", " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", ""),
    **dict.fromkeys("“”", '"'),
    **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
}
_COMMENT = re.compile(r'\s*"?(?:#(?!n/a|num!|div/0!|value!)|%|!|//)+', re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r"\s[#%!](?:\s|[a-z]{2}(?!m!|v/0!|lue!)).*", re.IGNORECASE)
_BRACKETED = re.compile(r"\s*\[+([^\[\]]*)\]+[,;]?\s*")
_TOUCHING = re.compile(r"(?<=[ED][-+]\d\d)(?=-\d?\.\d)")  # Fortran columns with no room to spare
_NUMBER_FIRST = re.compile(r"^[ \t\"'\[(|,;]*[-+.]*\d", re.MULTILINE)
_LABEL_FIRST = re.compile(r'^"?\w[^\n\d]{0,80}\d', re.MULTILINE)
_COLUMN_NUMBERS = re.compile(r"0(?=\n[^\s,;]+\n)|0[,\t ]1(?=\n)")
_BARE_INTEGER = re.compile(r"[\s,]-?\d+(?=[\s,]|$)")
_PRINTED = re.compile(r"\b([A-Za-z]\w{0,20})\s{0,20}[=:]\s{0,20}((?:[^\s,;=]|,(?=\d))+)")
# A spreadsheet would begin a cell at the separator, and run what follows as a formula.
_FORMULA_CELL = re.compile(r"([,;] *)([-+=@])")
_SAMPLED_LINES, _SAMPLED_CHARACTERS = 60, 2000


class Dialect(NamedTuple):
    separator: str | None  # None for runs of blanks
    decimal: str

    def split(self, line: str) -> list[str]:
        if self.separator is None and '"' not in line:
            return _TOUCHING.sub(" ", line).split()
        if '"' not in line:
            return line.split(self.separator)
        line = line if self.separator else line.strip().replace("\t", " ")
        try:
            return next(csv.reader([line], delimiter=self.separator or " ", skipinitialspace=True))
        except csv.Error:
            return [line]


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    text = _with_printed_rows_as_a_table(_without_column_numbers(decode(stream.read())))
    if text.startswith("# Created by Octave") and text.count("\n# name: ") > 1:
        raise DataError("It is Octave's text format, which is not read. Use save -v7 u.mat.")
    dialect = _dialect_of(text)
    rows = Rows(budget, dialect.decimal)
    separator, has_commas = dialect.separator, dialect.decimal == ","
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > 100_000:  # count its cells before splitting allocates them
            marks = re.finditer(re.escape(separator) if separator else r"\S+", line)
            budget.require(sum(1 for _ in marks) - 1)
        if line.isspace() and not (separator and separator in line):
            continue
        try:
            plain = line.replace(",", ".") if has_commas else line.replace("D", "E")
            is_foreign = "_" in line or (has_commas and "." in line)  # float() would misread it
            numbers = None if is_foreign else list(map(float, plain.split(separator)))
        except ValueError:
            numbers = None
        if numbers:
            rows.add_numbers(number, numbers)
        else:
            _add_unusual_line(rows, number, line.rstrip("\n"), dialect)
    if (table := rows.table()) is None:
        raise DataError(
            "There is no table of numbers in it, with one separator and one decimal mark."
        )
    return Contents(tables=[table])


def decode(data: bytes) -> str:
    """Decode, and normalise signs and line ends. Any 8-bit code page gives the right digits."""
    head = data[:2000]
    encoding: str = json.detect_encoding(data)
    if encoding not in ("utf-16", "utf-32"):  # only these two come from a byte order mark
        wide = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        encoding = wide if head.count(0) > len(head) / 4 else "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")
    if not text.isascii() or "\x1a" in text:
        for sign, plain in _PLAIN.items():
            text = text.replace(sign, plain)
    text = text.rstrip("\0").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise DataError(
            f"It has no known format. Read raw binary with np.fromfile, or save {READABLE}."
        )
    return text


def _without_column_numbers(text: str) -> str:
    """Drop a first line "0" or "0,1" that is pandas' header. Data would be written "0.0,1.0"."""
    if not (found := _COLUMN_NUMBERS.match(text)):
        return text
    rest = text[found.end() :]
    is_header = re.search(r"\d\.0(?![\deE])", rest) and not _BARE_INTEGER.search(rest)
    return rest if is_header else text


def _with_printed_rows_as_a_table(text: str) -> str:
    """Rewrite lines such as "x = 0.1, u = 0.3" as a table, if all have the same names."""
    if _NUMBER_FIRST.search(text):
        return text
    lines, header = [], None
    for line in io.StringIO(text):
        pairs = _PRINTED.findall(line) if len(line) < _SAMPLED_CHARACTERS else []
        names = [name for name, _ in pairs]
        if len(names) < 2 or "x" not in map(role_of, names):
            lines.append(line)
            continue
        if header is None:
            header = names
            lines.append(" ".join(names) + "\n")
        if names != header:
            return text
        lines.append(" ".join(value.rstrip(",") for _, value in pairs) + "\n")
    return "".join(lines)


def _add_unusual_line(rows: Rows, number: int, line: str, dialect: Dialect) -> None:
    if mark := _COMMENT.match(line):
        comment = line[mark.end() :].strip()
        names = re.sub(r"^\s*(?:columns?|variables|fields)\s*[:=]", "", comment, flags=re.I)
        rows.add_comment(comment, lambda: [dialect.split(names), *_other_splittings(names)])
        return
    line = _data_part(line)
    rows.add_cells(number, dialect.split(line), lambda: _other_splittings(line))


def _data_part(line: str) -> str:
    """Strip a trailing comment, and the brackets of a printed array."""
    line = _TRAILING_COMMENT.sub("", line)
    return bracketed[1] if (bracketed := _BRACKETED.fullmatch(line)) else line


def _other_splittings(line: str) -> list[list[str]]:
    """Split a line in the common ways, since a header often has another dialect than its data."""
    words = " ".join(line.split())
    joined = re.sub(r" ?= ?", "=", re.sub(r" (?=[\[(])", "", words))
    return [
        re.split(r"\s\s+|\t", line.strip()),
        joined.split(),
        re.split(r"[,;](?![^(]{0,20}\))", words),
    ]


def _dialect_of(text: str) -> Dialect:
    """Find the dialect in which most lines of a sample are rows of several numbers."""
    lines = _sampled_lines(text)

    def score(dialect: Dialect) -> tuple[int, int]:
        rows = numbers = 0
        for line, is_cut in lines:
            cells = [cell for cell in dialect.split(line)[: -1 if is_cut else None] if cell.strip()]
            found = sum(number_in(cell, dialect.decimal) is not None for cell in cells)
            rows += found == len(cells) > 1
            numbers += found
        return rows, numbers

    present = [mark for mark in ";\t,|" if any(mark in line for line, _ in lines)]
    dialects = [Dialect(*pair) for pair in product([*present, None], ".,")]
    best = max(dialects, key=score)
    if best.decimal == "." and best.separator != "," and not any("." in line for line, _ in lines):
        # The sample had only whole numbers.
        return Dialect(best.separator, "," if re.search(r"\d,\d", text[-len(text) // 2 :]) else ".")
    # Several tabs in a row line up columns, unless they stand for empty cells in some rows.
    blanks = Dialect(None, best.decimal)
    is_full = len({len(line.split()) for line, is_cut in lines if not is_cut}) == 1
    is_lined_up = best.separator == "\t" and any("\t\t" in line.strip() for line, _ in lines)
    return blanks if is_lined_up and is_full and score(blanks) == score(best) else best


def _sampled_lines(text: str) -> list[tuple[str, bool]]:
    """Return the beginnings of lines from all over the text, each with whether it was cut."""

    def line_at(start: int) -> str:
        return text[start : start + _SAMPLED_CHARACTERS].lstrip("\n").split("\n")[0]

    starts, position = [], 0
    for k in range(_SAMPLED_LINES):
        starts.append(position)
        position = text.find("\n", max(position, k * len(text) // _SAMPLED_LINES)) + 1
        if not position:
            break
    lines = [line for line in map(line_at, starts) if _NUMBER_FIRST.match(line)]
    if len(lines) < 3:  # few rows among many comments, or rows that begin with a label
        found = [*islice(_NUMBER_FIRST.finditer(text), _SAMPLED_LINES)]
        found = found or [*islice(_LABEL_FIRST.finditer(text), _SAMPLED_LINES)]
        lines = [line_at(match.start()) for match in found]
    return [(_data_part(line), len(line) > _SAMPLED_CHARACTERS - 10) for line in lines]


def write(stream: IO[bytes], record: Record, rows: Iterable[Array]) -> None:
    places = [f"{x!r}," for x in record.x.tolist()]
    # The accuracy stands above the rows, but is known only after them. They wait beside the
    # target, since the system's temporary folder may be small.
    target = getattr(stream, "name", None)
    folder = os.path.dirname(target) if isinstance(target, str) else None
    with tempfile.TemporaryFile(dir=folder) as body:
        for index, u in enumerate(rows):
            seed = "" if record.seeds is None else f"{record.seeds[index]},"
            for t, profile in zip(record.t.tolist(), u, strict=True):
                lead, cells = f"{seed}{t!r},", zip(places, profile.tolist(), strict=True)
                body.write("".join([f"{lead}{x}{value!r}\n" for x, value in cells]).encode())
        for name, fact in record.facts().items():
            text = _FORMULA_CELL.sub(lambda m: f"{m[1]}\\u{ord(m[2]):04x}", str(fact))
            stream.write(f"# {name}: {text}\n".encode())
        stream.write(b"t,x,u\n" if record.seeds is None else b"seed,t,x,u\n")
        body.seek(0)
        shutil.copyfileobj(body, stream)
