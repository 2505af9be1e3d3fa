"""The papers' tables and plotted cases, read from data/. docs/papers.md describes the files."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

from burgers_core.model.readers import read_number
from burgers_core.papers.figures import Printed
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.settings import SETTINGS

_DATA = Path(__file__).parent / "data"
_BLANK = "-"

Keys = Mapping[str, Any]


@dataclass(frozen=True)
class Series:
    """One method's figures in a table. An `aside` is a run of ours that the paper lacks."""

    label: str
    role: Literal["own", "quoted", "exact", "aside"]
    note: str = ""
    settings: Keys = field(default_factory=dict)
    printed: bool = True
    stand_in: bool = False  # the method named is only akin to theirs
    times: Keys = field(default_factory=dict)  # where its figures are for other times than headed

    @property
    def computable(self) -> bool:
        return self.role != "quoted" or "method" in self.settings

    @property
    def reconstruction(self) -> bool:
        method = METHODS.get(self.settings.get("method", ""))
        return self.stand_in or bool(method and method.varied(self.settings).reconstruction)


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    series: Series
    printed: Printed | None
    settings: Keys  # of `solve`
    t: float
    x: float | None
    measure: Literal["value", "relative", "l2", "linf"]
    points: Literal["six", "nodes", "inner"]  # where a norm samples
    against: Literal["solution", "formula", "zero"]  # what a norm subtracts

    @property
    def is_norm(self) -> bool:
        return self.measure != "value"

    @property
    def is_error(self) -> bool:
        return self.is_norm and self.against != "zero"


@dataclass(frozen=True)
class Table:
    name: str  # "B6"
    title: str
    settings: Keys
    assumed: tuple[str, ...]
    cause: str
    rows: tuple[Keys, ...]
    columns: tuple[Keys, ...]
    series: Mapping[str, Series]
    figures: tuple[tuple[str, ...], ...]  # as printed, a row each

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(_cells(self))


@dataclass(frozen=True)
class Plot:
    figures: str  # their numbers in the paper
    settings: Keys


@dataclass(frozen=True)
class Paper:
    name: str
    title: str
    citation: str
    plots: tuple[Plot, ...]
    tables: tuple[Table, ...]


@cache
def papers() -> dict[str, Paper]:
    return {path.parent.name: _paper(path) for path in sorted(_DATA.glob("*/paper.toml"))}


@cache
def tables() -> dict[str, Table]:
    return {table.name: table for paper in papers().values() for table in paper.tables}


def _load(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _paper(path: Path) -> Paper:
    data = _load(path)
    plots = [
        Plot(plot["figures"], _solve_settings(data["settings"] | plot)) for plot in data["plots"]
    ]
    files = sorted(path.parent.glob("[0-9]*.toml"), key=lambda file: int(file.stem))
    own = tuple(_table(file, data) for file in files)
    return Paper(path.parent.name, data["title"], data["citation"], tuple(plots), own)


def _table(path: Path, paper: Keys) -> Table:
    data = _load(path)
    known = paper["series"] | data.get("series", {})
    lines = [line.split() for line in data["figures"].splitlines()]
    count, columns = len(data["keys"]), tuple(data["columns"])
    rows = tuple(dict(zip(data["keys"], line[:count], strict=True)) for line in lines)
    used = (keys["series"] for keys in (*rows, *columns) if "series" in keys)
    return Table(
        path.parent.name + path.stem,
        data["title"],
        paper["settings"] | data["settings"],
        (*data.get("assumed", ()), *paper.get("assumed", ())),
        data.get("cause", ""),
        rows,
        columns,
        {name: Series(**known[name]) for name in used},
        tuple(tuple(line[count:]) for line in lines),
    )


def _cells(table: Table) -> Iterator[Cell]:
    """Yield the cells. The settings of column, row, series and table prevail in that order."""
    for i, row in enumerate(table.rows):
        unread = list(reversed(table.figures[i]))
        for j, column in enumerate(table.columns):
            series = table.series[{**row, **column}["series"]]
            only_ours = series.role == "aside" or not series.printed
            text = _BLANK if only_ours and "series" in column else unread.pop()
            if text != _BLANK or only_ours:
                keys = {**table.settings, **series.settings, **row, **column}
                yield _cell(i, j, series, text, keys)
        if unread:
            raise ValueError(f"Row {i + 1} of Table {table.name} has too many figures.")


def _cell(row: int, column: int, series: Series, text: str, keys: dict[str, Any]) -> Cell:
    if keys.get("x") in ("l2", "linf"):  # norms printed beneath the values
        keys["measure"] = keys.pop("x")
    printed = None if text == _BLANK else Printed.read(text)
    if printed and text == "0":  # a bare zero does not show its last digit
        printed = replace(printed, unit=keys["zero_below"])
    return Cell(
        row,
        column,
        series,
        printed,
        _solve_settings(keys),
        read_number(series.times.get(str(keys["t"]), keys["t"])),
        read_number(keys["x"]) if "x" in keys else None,
        keys.get("measure", "value"),
        keys.get("points", "nodes"),
        keys.get("against", "solution"),
    )


def _solve_settings(keys: Keys) -> Keys:
    """Pick out the settings of `solve`, leaving out the options of other methods."""
    foreign = {name for method in METHODS.values() for name in method.options}
    foreign -= METHODS[keys["method"]].options.keys()
    return {name: keys[name] for name in SETTINGS if name in keys and name not in foreign}
