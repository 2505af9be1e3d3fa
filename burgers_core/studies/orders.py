"""Fit an order of convergence to a ladder of runs, and say why it falls short if it does."""

from itertools import combinations, pairwise
from math import inf, log
from typing import Any

import numpy as np

from burgers_core.studies.runner import OK, Outcome, Runner

Rows = list[dict[str, Any]]
_SLACK = 0.6  # by which a fitted order may fall short of the declared one
_LEVEL = 0.8  # an error that stays above this part of the last one has stopped falling
_ROUNDING = 1e-8  # of the scale: what rounding may add up to on the finest meshes


def fit_in_space(runner: Runner, outcome: Outcome) -> Outcome:
    """Fit the order in h. At a shock, it is the median slope of all pairs of runs."""
    declared = runner.plan.method.order
    if runner.plan.case.eps or not outcome.rows or _is_smooth(runner):
        return fit_finest(runner, outcome, "h", declared)
    # The error varies severalfold with a shock's place in its cell, so one run must not decide.
    rows = [row for row in outcome.rows if row["in_fit"]]
    slopes = [log(a["error"] / b["error"], a["h"] / b["h"]) for a, b in combinations(rows, 2)]
    order = float(np.median(slopes)) if slopes else None
    _record(outcome, rows, order, declared)
    if outcome.status == OK and _has_levelled_off(runner, rows):
        outcome.status = "does not converge to the entropy solution in this norm"
    elif outcome.status == OK and _falls_short(order, declared):
        outcome.status = "a shock or a kink in the solution costs order"
    return outcome


def without_order(outcome: Outcome, reason: str, declared: int | None) -> Outcome:
    outcome.status = reason if outcome.status == OK else outcome.status
    _record(outcome, [], None, declared)
    return outcome


def fit_finest(runner: Runner, outcome: Outcome, step: str, declared: int | None) -> Outcome:
    """Fit the slope through the three finest runs that are above the floor and still falling."""
    rows: Rows = []
    for row in outcome.rows:
        if len(rows) > 1 and row["error"] > _LEVEL * rows[-1]["error"]:
            break
        if row["in_fit"]:
            rows.append(row)
    rows, order = rows[-3:], None
    if rows and _rises(runner, outcome.rows[outcome.rows.index(rows[0]) :]):
        reason = "the error rises on refining, so no order is fitted"
        return without_order(outcome, reason, declared)
    if len(rows) > 1:
        logs = np.log([(row[step], row["error"]) for row in rows])
        order = float(np.polyfit(logs[:, 0], logs[:, 1], 1)[0])
    _record(outcome, rows, order, declared)
    if outcome.status == OK and step == "h" and _has_levelled_off(runner, outcome.rows):
        outcome.status = "the error does not fall as these meshes are refined"
    is_rough = runner.plan.case.jumps or runner.plan.case.mismatches
    if is_rough and outcome.status == OK and _falls_short(order, declared):
        outcome.status = "the initial condition is not smooth, which costs order"
    return outcome


def _rises(runner: Runner, rows: Rows) -> bool:
    """Whether a finer run is clearly worse than the one before, by more than rounding explains."""
    noise = _ROUNDING * runner.scale * runner.norm_of_one
    return any(
        finer["in_fit"] and finer["error"] > max(coarser["error"] / _LEVEL, noise)
        for coarser, finer in pairwise(rows)
    )


def _record(outcome: Outcome, fitted: Rows, order: float | None, declared: int | None) -> None:
    """Write the orders into every row, and mark the rows that were fitted."""
    if outcome.status == OK and len(outcome.rows) == len(fitted) == 1:
        outcome.status = "only one run is quick enough, so there is no order to fit"
    for row in outcome.rows:
        in_fit = order is not None and row in fitted
        row |= {"in_fit": in_fit, "fitted_order": order, "declared_order": declared}


def _falls_short(order: float | None, declared: int | None) -> bool:
    return order is not None and order < (declared or inf) - _SLACK


def _is_smooth(runner: Runner) -> bool:
    """Whether the exact solution has no jump and no kink at the final time."""
    case, exact = runner.plan.case, runner.exact
    is_wide = np.diff(exact.breaks) > 1e-6 * case.length  # the slope of a sliver is mostly rounding
    for profile, unit in ((exact, runner.scale), (exact.derivative(), runner.scale / case.length)):
        first, last = profile.sample(2)[is_wide].T
        steps = (np.roll(first, -1) - last)[: None if case.periodic else -1]
        if np.abs(steps).max(initial=0) > 1e-3 * max(unit, np.abs(first).max()):
            return False
    return True


def _has_levelled_off(runner: Runner, rows: Rows) -> bool:
    """Whether two refinements leave an error that is more than one wrong cell explains."""
    errors, case = [row["error"] for row in rows[-3:]], runner.plan.case
    if len(errors) < 3:
        return False
    one_cell = runner.scale * runner.norm_of_one * rows[-1]["h"] / case.length
    return bool(errors[-1] > max(_LEVEL * errors[0], one_cell))
