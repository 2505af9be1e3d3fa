"""The Papers page: the verdicts on one paper, or one table in full."""

from itertools import groupby

from burgers_core.errors import SettingsError
from burgers_core.model.problems import PROBLEMS
from burgers_core.papers import frames, labels
from burgers_core.papers.catalogue import Keys, Paper, Series, Table, papers
from burgers_core.papers.figures import shared_digits
from burgers_core.papers.recompute import Entry, Result, result_of
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.plan import make_plan, spelled_out
from callbacks.address import write_query
from callbacks.channel import Payload, Request


def verdicts(request: Request) -> Payload:
    """Judge one paper's tables. The overview fills while the next paper is worked out."""
    name = request.text("paper")
    if name not in papers():
        raise SettingsError("paper", name, f"it must be one of {', '.join(papers())}.")
    return {"verdicts": [_judged(result_of(table.name)) for table in papers()[name].tables]}


def paper_table(request: Request) -> Payload:
    result = result_of(frames.table_named(request.text("table")))
    table, paper = result.table, papers()[result.table.name[0]]
    cells: list[list[Payload | None]] = [[None] * len(table.columns) for _ in table.rows]
    for entry in result.entries:
        cells[entry.cell.row][entry.cell.column] = _cell(entry)
    frame = frames.table(table.name)
    return {
        **_judged(result),
        "title": table.title,
        "settings": labels.phrase(table.settings),
        "cause": table.cause,
        "assumed": table.assumed,
        "citation": paper.citation,
        "reference": result.reference_kind,
        "errors": any(cell.is_error for cell in table.cells),
        "against_formula": table.settings.get("against") == "formula",
        "series": {name: _series(result, name) for name in table.series},
        "keys": [labels.heading(key) for key in table.rows[0]],
        "columns": [{"series": c.get("series"), "label": labels.phrase(c)} for c in table.columns],
        "rows": [
            {
                "series": row.get("series"),
                "keys": [labels.row_label(table, *item) for item in row.items()],
                "cells": row_cells,
            }
            for row, row_cells in zip(table.rows, cells, strict=True)
        ],
        "plots": _plots(paper),
        "download": {"columns": list(frame), "rows": frame.to_numpy(dtype=object).tolist()},
    }


def _judged(result: Result) -> Payload:
    return {"name": result.table.name, "verdict": result.verdict, "wrong_exact": result.wrong_exact}


def _cell(entry: Entry) -> Payload:
    printed = entry.cell.printed.text if entry.cell.printed else ""
    return {
        "printed": printed,
        "recomputed": entry.text,
        "shared": shared_digits(printed, entry.text) if printed else len(entry.text),
        "worse": entry.cell.series.role == "own" and entry.verdict == "differs",
        "wrong": entry.wrong_exact,
    }


def _series(result: Result, name: str) -> Payload:
    series = result.table.series[name]
    # A verdict on a reconstruction would judge our guesses, not the paper.
    is_judged = series.role == "quoted" and series.computable and not series.reconstruction
    return {
        "label": series.label,
        "role": series.role,
        "note": series.note,
        "printed": series.printed,
        "computable": series.computable,
        "reconstruction": series.reconstruction,
        "verdict": result.verdict_of(name) if is_judged else None,
        "links": _runs(result.table, series),
    }


def _runs(table: Table, series: Series) -> list[Payload]:
    """Link to each run behind the series, opened at the last time that the table needs."""
    if series.role == "exact" or not series.computable or "against" in series.settings:
        return []
    last_times = {
        tuple(cell.settings.items()): cell.t
        for cell in sorted(table.cells, key=lambda cell: (cell.t, cell.row))
        if cell.series is series
    }
    names = labels.distinctions([dict(settings) for settings in last_times])
    return [
        {"label": name, "query": f"{_query({**dict(settings), 't_end': t})}&t={t:.12g}"}
        for name, (settings, t) in zip(names, last_times.items(), strict=True)
    ]


def _plots(paper: Paper) -> list[Payload]:
    groups = []
    for (problem, method), group in groupby(
        paper.plots, lambda plot: (plot.settings["problem"], plot.settings["method"])
    ):
        links = [
            {
                "label": f"Fig. {plot.figures}: {labels.phrase({'eps': plot.settings['eps']})}",
                "query": _query(plot.settings),
            }
            for plot in group
        ]
        is_own = method == paper.plots[0].settings["method"]
        title = PROBLEMS[problem].title + ("" if is_own else f", {METHODS[method].title}")
        groups.append({"label": title, "links": links})
    return groups


def _query(settings: Keys) -> str:
    plan = make_plan(settings)
    return write_query(spelled_out(plan), list(plan.automatic))


HANDLERS = {"verdicts": verdicts, "paper-table": paper_table}
