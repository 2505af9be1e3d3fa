"""A report made ready to draw, and one of our own methods beside it."""

import time
from typing import Any

import numpy as np

from burgers_core.checking.comparison import Comparison, averages, compare
from burgers_core.checking.report.report import Report
from burgers_core.checking.solution import Solution, cells_between, spread
from burgers_core.errors import SettingsError
from burgers_core.model.wording import figure, plain
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.decimate import envelope
from burgers_core.solvers.methods import METHODS, default_method
from burgers_core.solvers.plan import integrate, plan_for
from burgers_core.solvers.policy.budgets import MOST_INTERACTIVE
from burgers_core.solvers.settings import read_settings

_MOST_FRAMES, _MOST_POINTS, _EXACT_POINTS = 120, 520, 301
_MAP_ROWS, _MAP_COLUMNS, _SCATTERED_BINS = 120, 260, 40
_METHOD_SECONDS = 5.0


def draw_report(report: Report) -> dict[str, Any]:
    """Give the curves, the norms and the map of the error that the page shows."""
    comparison = report._main.comparison
    solution, case, frames = (
        comparison.solution,
        comparison.case,
        comparison.some_frames(_MOST_FRAMES),
    )
    times, even = solution.times[frames], np.linspace(case.x_min, case.x_max, _EXACT_POINTS)
    curves = [_curve(comparison, k) for k in frames]
    values = comparison.posed.reference(even, times[:, None])
    exact = []
    for (x, _, _), smooth, k in zip(curves, values, frames, strict=True):
        if not solution.averaged:  # their mesh may be finer than ours, at a shock above all
            at_theirs = np.interp(x, solution.grid(k), comparison.exact_frame(k))
            places, first = np.unique(np.r_[even, x], return_index=True)
            exact.append(np.array([places, np.r_[smooth, at_theirs][first]]))
        else:
            exact.append(np.array([even, smooth]))
    low, high = values.min(), values.max()
    height = high - low or case.scale
    # A run that blows up leaves the picture, and does not flatten it.
    low, high = np.clip(
        [solution.u.min(), solution.u.max()], [low - height, high], [low, high + height]
    )
    able = [
        name
        for name, m in METHODS.items()
        if not (m.moves_mesh or m.refusal(case) or name in ("auto", "custom"))
    ]
    return {
        "figures": report._figures,  # the sentences that follow the summary
        "times": times,
        "worst": int(np.searchsorted(frames, comparison.worst[0])),
        "curves": curves,  # for each time, the rows x, u and u − exact
        "exact": exact,  # for each time, the rows x and u
        "norms": comparison.norms[frames],
        "u_range": (low - 0.06 * height, high + 0.06 * height),
        **_error_map(comparison),
        "methods": sorted(able, key=lambda name: name != default_method(case)),  # the usual first
    }


def run_ours(report: Report, method: str) -> dict[str, Any]:
    """Run one of our methods on a uniform mesh of the data's spacing, to the drawing's times."""
    theirs = report._main.comparison
    solution, case, frames = theirs.solution, theirs.case, theirs.some_frames(_MOST_FRAMES)
    elements = round(case.length / solution.spacing) if solution.counts.min() > 2 else 0
    if not 0 < elements <= MOST_INTERACTIVE:
        reason = f"the page runs ours on a mesh of up to {MOST_INTERACTIVE:,} intervals."
        raise SettingsError("method", method, reason)
    seconds = min(_METHOD_SECONDS, max(theirs.posed.deadline - time.monotonic(), 0.2) / 2)
    given = {"method": method, "elements": elements, "time_limit": seconds}
    plan = plan_for(case, read_settings(given | {"times": solution.times[frames]}))
    run = integrate(plan)
    is_averaged, grids, values = run.holds_averages or solution.averaged, [], []
    for k, profile, mesh in zip(frames, run.frames, run.meshes, strict=False):
        if is_averaged:
            grids.append((mesh[1:] + mesh[:-1]) / 2)
            values.append(averages(profile, cells_between(mesh), case))
        else:
            grids.append(solution.grid(k).clip(case.x_min, case.x_max))
            values.append(profile(grids[-1]))
    if not grids:
        raise SettingsError("method", method, "on this mesh it ends before the first time.")
    starts = np.cumsum([0, *(grid.size for grid in grids)])
    x, u = np.concatenate(grids), np.concatenate(values)
    ours = compare(Solution(run.times, starts, x, u, 0.0, None, is_averaged), theirs.posed)
    ending = f" It stopped at t = {plain(run.ended_at)} ({run.stop})." if run.stop else ""
    size = f"{elements:,} intervals, in cell averages" if is_averaged else f"{elements:,} intervals"
    when = ", at the times on show" if frames.size < solution.times.size else ""
    errors = f"largest error {figure(ours.max_error)}, relative L2 {figure(ours.relative_l2)}"
    sentence = f"Our {plan.method.name} on {size}: {errors}{when}.{ending}"
    curves = [_curve(ours, k) for k in range(len(grids))]  # for the times that it reached
    return {"method": plan.method.name, "sentence": sentence, "curves": curves, "norms": ours.norms}


def _curve(comparison: Comparison, k: int) -> Floats:
    """Give x, u and the error of frame k, thinned to the error's extremes, within float32."""
    _, x, u, exact = comparison.frame(k)
    rows = np.array([x, u, u - exact])
    if x.size > _MOST_POINTS:
        rows = rows[:, envelope(rows[2:], _MOST_POINTS)]
    return rows.clip(-1e12, 1e12)


def _error_map(comparison: Comparison) -> dict[str, Floats]:
    """Give x and t of a coarse grid, and the largest error near each of its points, or NaN."""
    solution = comparison.solution
    rows, columns = _MAP_ROWS, min(_MAP_COLUMNS, int(solution.counts.min()))
    if solution.is_scattered:
        rows = columns = _SCATTERED_BINS
    if solution.has_one_grid and not solution.is_scattered:
        x = solution.x[spread(solution.x.size, columns)]
    else:
        x = np.linspace(solution.x.min(), solution.x.max(), max(columns, 2))
    t = solution.times[spread(solution.times.size, rows)]
    largest = np.full(t.size * x.size, -1.0)
    for frames, part in solution.batches():
        points = solution.points(frames)
        error = np.abs(points.u - comparison.exact[part])
        np.maximum.at(largest, _nearest(t, points.t) * x.size + _nearest(x, points.x), error)
    errors = np.where(largest < 0, np.nan, largest.clip(max=1e12))
    return {"map_x": x, "map_t": t, "map": errors.reshape(t.size, x.size)}


def _nearest(centres: Floats, values: Floats) -> Integers:
    return np.searchsorted((centres[1:] + centres[:-1]) / 2, values)
