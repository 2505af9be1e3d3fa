"""Runs that get finer and finer: convergence in h and in Δt, and work against precision.

A ladder's length comes from estimated work, so it is the same on every machine.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from burgers_core.solvers.experiments import NO_MESH, TIGHTEST_TOL, Rung
from burgers_core.solvers.policy.budgets import EXTRA_RUNG, NEEDED_RUNG
from burgers_core.studies.orders import fit_finest, fit_in_space, without_order
from burgers_core.studies.runner import OK, OUT_OF_TIME, Outcome, Runner, TimedRun, failure

CONVERGENCE_COLUMNS = ("elements", "h", "dt", "error", "in_fit", "fitted_order", "declared_order")
WORK_COLUMNS = ("elements", "dt", "tol", "steps", "seconds", "error")
_FEWEST_RUNGS = 3


def in_space(runner: Runner) -> Outcome:
    """Refine the mesh, with the error in time held well below the error of the mesh."""
    plan, outcome = runner.plan, Outcome()
    scale, order, tol = runner.scale * runner.norm_of_one, plan.method.order, 1e-5
    beyond_limit = None
    for elements in plan.meshes():
        rung = plan.space_rung(elements, tol)
        if not _affordable(rung.seconds, outcome):
            break
        run = runner.run(**rung.settings)
        if (limit := run.plan.broken_limit(run.trajectory)) and limit.is_proven:
            beyond_limit = limit.text
        controlled = run.plan.tol and not run.trajectory.stop
        if controlled and (error := runner.error(run)) < 30 * tol * scale:
            tol = max(min(error / scale, tol) / 100, TIGHTEST_TOL)  # it was better than expected
            run = runner.run(**plan.space_rung(elements, tol).settings)
        if _stops(run, outcome):
            break
        if not run.trajectory.stop:
            error = runner.error(run)
            floor = max(_reference_floor(runner), 10 * (run.plan.tol or 0) * scale)
            outcome.rows.append(_row(run, error, floor) | {"dt": None})
            tol = min(max(error / scale / 2 ** (order or 8) / 100, TIGHTEST_TOL), 1e-5)
    if outcome.rows and (faults := _inconsistencies(run)):
        return without_order(outcome, f"inconsistent, so no order is fitted. {faults[0]}", None)
    if beyond_limit:
        return without_order(outcome, f"unstable, so no order is fitted. {beyond_limit}", order)
    return fit_in_space(runner, outcome)


def in_time(runner: Runner) -> Outcome:
    """Refine the step, and measure against a far shorter one so that the mesh's error drops out."""
    ladder, outcome = runner.plan.time_ladder(), Outcome()
    settled = runner.run(**ladder.settled)
    if reason := failure(settled):
        return Outcome(status=reason)
    floor = 10 * TIGHTEST_TOL * runner.scale * runner.norm_of_one
    for run in _finished_runs(runner, ladder.rungs, outcome):
        error = runner.error(run, settled.trajectory.frames[-1])
        outcome.rows.append(_row(run, error, floor))
        if not error > floor:
            break
    return fit_finest(runner, outcome, "dt", ladder.order)


def work_precision(runner: Runner) -> Outcome:
    """Make ever more accurate runs, until one is as accurate as the reference."""
    outcome, runs = Outcome(), []
    for run in _finished_runs(runner, runner.plan.work_ladder(), outcome):
        error = runner.error(run)
        row = {
            "elements": run.trajectory.meshes[-1].size - 1,
            "dt": run.plan.dt or None,
            "tol": run.plan.tol,
            "steps": run.trajectory.steps,
            "seconds": run.seconds,
            "error": error,
        }
        outcome.rows.append(row)
        runs.append(run)
        if error < _reference_floor(runner):
            break
    for row, seconds in zip(outcome.rows, runner.best_seconds(runs), strict=True):
        row["seconds"] = seconds
    return outcome


def _finished_runs(runner: Runner, rungs: Iterable[Rung], outcome: Outcome) -> Iterator[TimedRun]:
    """Run the rungs while they are affordable, and yield the runs that reach the final time."""
    for settings, seconds in rungs:
        if not _affordable(seconds, outcome):
            return
        run = runner.run(**settings)
        if _stops(run, outcome):
            return
        if not run.trajectory.stop:
            yield run


def _affordable(seconds: float, outcome: Outcome) -> bool:
    """Whether the next rung is worth its time. If not even the first is, that is the status."""
    enough = len(outcome.rows) >= _FEWEST_RUNGS
    if not outcome.rows and seconds > NEEDED_RUNG:
        outcome.status = NO_MESH
    return seconds <= (EXTRA_RUNG if enough else NEEDED_RUNG)


def _stops(run: TimedRun, outcome: Outcome) -> bool:
    """Record how a rung ended, and say whether time is up. After a blow-up a finer one may hold."""
    outcome.status = failure(run) or OK
    return outcome.status == OUT_OF_TIME


def _inconsistencies(run: TimedRun) -> list[str]:
    notices = run.plan.own_notices(run.trajectory)
    return [notice.message for notice in notices if notice.code == "inconsistent"]


def _reference_floor(runner: Runner) -> float:
    return 3 * runner.reference.accuracy * runner.norm_of_one


def _row(run: TimedRun, error: float, floor: float) -> dict[str, Any]:
    elements = run.plan.elements
    sizes = {"elements": elements, "h": run.plan.case.length / elements, "dt": run.plan.dt}
    return sizes | {"error": error, "in_fit": error > floor}
