"""A run made ready to draw: thinned curves, norms and notices, within a time limit."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from burgers_core.diagnostics.conservation import balances
from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.norms import LINF, NORMS, Comparison, compare, l1_error
from burgers_core.diagnostics.notices import diagnose
from burgers_core.diagnostics.symptoms import Errors, exact_range, extremes
from burgers_core.errors import Notice
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.decimate import decimate, decimate_errors
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references import reference_for
from burgers_core.references.base import Reference, ReferenceUnavailable
from burgers_core.solvers.method import Plan
from burgers_core.solvers.plan import integrate
from burgers_core.solvers.policy.budgets import REFERENCE_SHARE
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.views.plot_style import has_jumps, spread

_CURVE_TOLERANCE, _ERROR_TOLERANCE = 6e-4, 1e-2  # of their axes: under half a pixel, and about one
_FAINT = 6  # curves over a run, as in assets/js/explore/profile.js


class Balances(NamedTuple):
    """L₁ error, total variation and mass for each frame. NaN where a reference is lacking."""

    l1: Floats
    of_run: Floats  # columns of total variation and mass
    of_exact: Floats


@dataclass(frozen=True)
class Picture:
    trajectory: Trajectory
    curves: list[Floats]  # for each frame, the rows x, u and u − exact
    onward: list[Floats]  # after a blow-up, the rows x and exact at each of `onward_times`
    onward_times: Floats
    norms: Floats  # a row per frame; NaN without a reference
    balances: Balances | None  # without viscosity, and for methods that hold cell averages
    u_range: tuple[float, float]  # for axes that hold still
    error_range: float
    reference: Reference | None
    accuracy: float  # of the reference, over these frames
    notices: list[Notice]
    cut_short: bool  # by the clock, so that another try may give more


class Glimpse(NamedTuple):
    picture: Picture  # of one frame, and without notices
    earlier: list[Floats]  # the rows x and u of the faint curves behind it


def draw(plan: Plan) -> Picture:
    case, trajectory = plan.case, integrate(plan)
    missed = plan.frame_times()[trajectory.times.size :]
    onward_times = missed if trajectory.stop == "blow-up" else missed[:0]
    times = np.r_[trajectory.times, onward_times]
    lazy = LazyReference.for_plan(plan)
    exact = lazy.frames(times)
    reference = lazy() if exact else None
    floor = lazy.attempt(lambda reference: reference.accuracy) or case.stated.scale

    deadline = time.monotonic() + REFERENCE_SHARE * (plan.time_limit or math.inf)
    curves: list[Floats] = []
    norms, ranges, spans = [], [], []
    for index, profile in enumerate(trajectory.frames):
        if curves and time.monotonic() > deadline:
            trajectory = trajectory.cut_short(index)
            break
        compared = compare(profile, exact[index] if exact else profile, trajectory.meshes[index])
        curves.append(_thinned(case, compared, floor))
        norms.append(compared.norms)
        ranges.append(exact_range(compared.samples))
        spans.append(extremes(profile))

    later = exact[trajectory.times.size :] if trajectory.stop == "blow-up" else []
    onward = [_bare_curve(case, frame) for frame in later]
    table = np.array(norms) if reference else np.full((len(norms), len(NORMS)), np.nan)
    largest_errors = table[:, LINF]
    errors = Errors(largest_errors, np.array(ranges), np.transpose(spans))
    examination = Examination(plan, trajectory, lazy, errors)
    notices = diagnose(examination)
    cut_short = trajectory.stop == "time-limit" or not reference or examination.was_hurried
    return Picture(
        trajectory,
        curves,
        onward,
        onward_times[: len(onward)],
        table,
        _balances(plan, trajectory, exact),
        _u_range(plan, curves, onward),
        max(floor, _error_range(largest_errors)),
        reference,
        floor,
        notices,
        cut_short,
    )


def glimpse(plan: Plan, t: float, pause: Callable[[], None] = lambda: None) -> Glimpse | None:
    """Draw only the frame nearest to t, with the numbers that `draw` gives for it.

    The run takes the same steps and ends there. None if it or its reference runs out of time.
    `pause` is called between the run and its reference, and may raise to call the rest off.
    """
    case, times = plan.case, plan.frame_times()
    shown = int(np.abs(times - t).argmin())
    deadline = time.monotonic() + (plan.time_limit or math.inf)
    run = integrate(plan.amended(frame_count=shown + 1))
    if run.stop not in (None, "blow-up") or not run.times.size:
        return None
    pause()
    last = run.times.size - 1
    onward_times = times[[shown]] if last < shown else times[:0]
    wanted = np.r_[times[last], onward_times]
    try:
        reference = reference_for(case, plan.promised_tol, deadline)
        # A computed reference takes the steps that it takes for `draw` only if it stops as often.
        passed = times[: shown + 1] if reference.kind == "computed" else wanted
        accuracy = float(reference.conditioning(passed).accuracy.max())
        exact = reference.frames(wanted)
    except ReferenceUnavailable:
        return None

    frame = replace(run, times=times[[last]], frames=[run.frames[last]], meshes=[run.meshes[last]])
    compared = compare(frame.frames[0], exact[0], frame.meshes[0])
    curves = [_thinned(case, compared, accuracy)]
    onward = [_bare_curve(case, profile) for profile in exact[1:]]
    faint = [index for index in spread(times.size, _FAINT) if index < shown and index <= last]
    earlier = [_bare_curve(case, run.frames[index]) for index in faint]
    picture = Picture(
        frame,
        curves,
        onward,
        onward_times,
        np.array([compared.norms]),
        _balances(plan, frame, exact),
        _u_range(plan, curves, onward + earlier[:1]),
        max(accuracy, compared.norms[LINF]),
        reference,
        accuracy,
        notices=[],
        cut_short=False,
    )
    return Glimpse(picture, earlier)


def probe(plan: Plan, x: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the times, and u and the exact solution at x with a row for each time.

    The exact solution is NaN without a reference.
    """
    trajectory = integrate(plan)
    times, numerical = trajectory.times, np.array([frame(x) for frame in trajectory.frames])
    exact = LazyReference.for_plan(plan).attempt(lambda reference: reference(x, times[:, None]))
    return times, numerical, np.full(numerical.shape, np.nan) if exact is None else exact


def _balances(plan: Plan, trajectory: Trajectory, exact: list[Piecewise]) -> Balances | None:
    if not has_jumps(plan):
        return None
    frames, of_averages, periodic = trajectory.frames, trajectory.holds_averages, plan.case.periodic
    of_run = balances(frames, periodic, of_averages)
    if not exact:
        return Balances(np.full(len(frames), np.nan), of_run, np.full(of_run.shape, np.nan))
    exact = exact[: len(frames)]
    l1 = [l1_error(*pair, of_averages) for pair in zip(frames, exact, strict=True)]
    return Balances(np.array(l1), of_run, balances(exact, periodic))


def _curve_tolerance(case: Case) -> float:
    u = case.stated.u_range
    height = u.height - 0.75 * u.gain  # the gain is a generous bound
    return height * _CURVE_TOLERANCE


def _thinned(case: Case, compared: Comparison, accuracy: float) -> Floats:
    """Return the rows x, u and u − exact, at the points that the eye needs."""
    error_tolerance = max(compared.norms[LINF], accuracy) * _ERROR_TOLERANCE
    return decimate_errors(compared.samples, _curve_tolerance(case), error_tolerance)


def _bare_curve(case: Case, frame: Piecewise) -> Floats:
    """Return the rows x and u, at the points that the eye needs."""
    x, u, _ = compare(frame, frame, frame.breaks[:0]).samples
    return np.array([x, u])[:, decimate(x, np.array([u]), np.array([_curve_tolerance(case)]))]


def _error_range(largest_errors: Floats) -> float:
    """Give the reach of the error's axis, less a brief peak from rough initial data."""
    known = np.nan_to_num(largest_errors)
    later, overall = known[known.size // 10 :].max(), known.max()
    return float(overall if overall < 4 * later else later)


def _u_range(plan: Plan, curves: list[Floats], onward: list[Floats]) -> tuple[float, float]:
    """Give the u axis: the exact solution's range, with room for wiggles but not a blow-up."""
    _, numerical, error = np.concatenate(curves, axis=1)
    exact = np.concatenate([numerical - error, *(u for _, u in onward)])
    low, high = exact.min(), exact.max()
    scale = plan.case.stated.scale
    room = max(high - low, 1e-9 * scale) / 2
    low, high = (
        np.clip(numerical.min(), low - room, low),
        np.clip(numerical.max(), high, high + room),
    )
    margin = max(0.06 * (high - low), 1e-9 * scale) if high > low else scale / 2
    return float(low - margin), float(high + margin)
