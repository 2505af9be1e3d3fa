"""Run every method of a table again, and judge what was printed."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from burgers_core.model.building import build_case
from burgers_core.papers.catalogue import Cell, Table, tables
from burgers_core.papers.figures import Pairing, Verdict, scientific, verdict, written_like
from burgers_core.papers.measures import Truth, least_error, measured, true_value
from burgers_core.run import solve
from burgers_core.solvers.settings import PROBLEM_SETTINGS, read_settings

_OF_PROBLEM = {setting.name for setting in PROBLEM_SETTINGS}

Frozen = tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class Entry:
    cell: Cell
    # In an exact column, the true value. None where we lack the method, NaN where it blew up.
    recomputed: float | None
    true: float
    floor: float = 0.0  # an error below this is lost in the reference's own

    @property
    def pairing(self) -> Pairing | None:
        if self.cell.printed is None or self.recomputed is None:
            return None
        return Pairing(self.cell.printed, self.recomputed, self.true, self.cell.is_norm)

    @property
    def verdict(self) -> Verdict | None:
        """The verdict on this entry alone, or None if it has nothing to compare."""
        return verdict([self.pairing]) if self.pairing else None

    @property
    def wrong_exact(self) -> bool:
        return self.cell.series.role == "exact" and self.verdict not in (None, "reproduced")

    @property
    def text(self) -> str:
        """The recomputed figure, written to stand beneath the printed one."""
        if self.recomputed is None:
            return ""
        if math.isnan(self.recomputed):
            return "blows up"
        if self.recomputed < self.floor and self.cell.is_error:
            return f"< {scientific(self.floor, 1)}"
        if self.cell.printed is None and not self.cell.is_error:
            return scientific(self.recomputed, 6)
        return written_like(self.recomputed, self.cell.printed, is_norm=self.cell.is_norm)


@dataclass(frozen=True)
class Result:
    table: Table
    entries: tuple[Entry, ...]
    reference_kind: str  # behind the true values; empty if none was needed

    @property
    def verdict(self) -> Verdict:
        """The verdict on the paper's own method."""
        return self.verdict_of("own")

    @property
    def wrong_exact(self) -> int:
        return sum(entry.wrong_exact for entry in self.entries)

    def verdict_of(self, series: str) -> Verdict:
        wanted = self.table.series[series]
        return verdict(e.pairing for e in self.entries if e.cell.series is wanted and e.pairing)


@cache  # bounded by the number of tables, since an unknown name raises
def result_of(name: str) -> Result:
    return recompute(tables()[name])


def recompute(table: Table) -> Result:
    groups: dict[Frozen, list[Cell]] = defaultdict(list)
    for cell in table.cells:
        groups[tuple(cell.settings.items())].append(cell)
    last = max(cell.t for cell in table.cells)

    @cache
    def truth_of(problem: Frozen) -> Truth:
        return Truth(build_case(read_settings({**dict(problem), "t_end": last})))

    entries, kinds = [], set()
    for settings, cells in groups.items():
        truth = truth_of(tuple(item for item in settings if item[0] in _OF_PROBLEM))
        entries += _entries(cells, truth)
        if any(cell.against != "formula" for cell in cells):
            kinds.add(truth.exact.kind)
    entries.sort(key=lambda entry: (entry.cell.row, entry.cell.column))
    return Result(table, tuple(entries), ", ".join(sorted(kinds)))


def _entries(cells: list[Cell], truth: Truth) -> list[Entry]:
    """Recompute cells that have the same settings, from one run."""
    run = solve(**cells[0].settings, times=sorted({cell.t for cell in cells}))
    entries = []
    for cell in cells:
        true = true_value(cell, truth)
        if cell.series.role == "exact":
            entries.append(Entry(cell, true, true))
        elif cell.series.computable:
            entries.append(Entry(cell, measured(cell, run, truth), true, least_error(cell, truth)))
        else:
            entries.append(Entry(cell, None, true))
    return entries
