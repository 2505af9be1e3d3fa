"""The results as DataFrames."""

import math
from typing import TYPE_CHECKING

from burgers_core.errors import SettingsError
from burgers_core.papers.catalogue import papers, tables
from burgers_core.papers.recompute import result_of
from burgers_core.solvers.settings import SETTINGS

if TYPE_CHECKING:
    import pandas as pd


def table_named(given: object) -> str:
    """Give the name as the catalogue has it, so that “b 6” finds B6."""
    name = "".join(str(given).split()).upper()
    if name not in tables():
        spans = (f"{p.tables[0].name} to {p.tables[-1].name}" for p in papers().values())
        raise SettingsError("table", given, f"there is no such table. They are {', '.join(spans)}.")
    return name


def table(name: str) -> "pd.DataFrame":
    """One table, recomputed, with a row for each entry.

    >>> table("D2").query("wrong_exact")[["x", "t", "printed", "true"]].round(5)
          x    t  printed     true
    7  0.25  0.6  0.22896  0.26896

    `series` and `role` say whose entry it is. The settings that vary follow, then `x`, `t` and
    `measure`. `printed` is text, so that it keeps its digits. `recomputed` is NaN where the
    method blows up, `true` is 0 for an error, and `verdict` is the rule for that entry.
    """
    import pandas as pd

    result = result_of(table_named(name))
    keys = (*result.table.rows, *result.table.columns)
    varying = [setting for setting in SETTINGS if any(setting in given for given in keys)]
    return pd.DataFrame(
        {
            "series": entry.cell.series.label,
            "role": entry.cell.series.role,
            **{name: SETTINGS[name].read(entry.cell.settings[name]) for name in varying},
            "x": math.nan if entry.cell.x is None else entry.cell.x,
            "t": entry.cell.t,
            "measure": entry.cell.measure,
            "printed": entry.cell.printed.text if entry.cell.printed else "",
            "recomputed": math.nan if entry.recomputed is None else entry.recomputed,
            "true": entry.true,
            "verdict": entry.verdict if entry.cell.series.role in ("own", "quoted") else None,
            "wrong_exact": entry.wrong_exact,
        }
        for entry in result.entries
    )


def verdicts() -> "pd.DataFrame":
    """A row for each table: table, title, verdict, wrong_exact (a count) and cause.

    The verdict is "reproduced", "more accurate" or "differs". The first call takes some seconds.
    """
    import pandas as pd

    return pd.DataFrame(
        {
            "table": result.table.name,
            "title": result.table.title,
            "verdict": result.verdict,
            "wrong_exact": result.wrong_exact,
            "cause": result.table.cause,
        }
        for result in map(result_of, tables())
    )
