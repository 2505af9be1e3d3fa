"""Infer the problem from the solution itself, and say how far that can be trusted."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from burgers_core.checking.comparison import exact_at
from burgers_core.checking.inference.boundaries import infer_boundaries, interval_of
from burgers_core.checking.inference.weak_form import weak_balance
from burgers_core.checking.problem import LEAST_EPS, MOST_EPS, Posed, confined
from burgers_core.checking.solution import FEWEST_POINTS, Points, Solution, cell_edges, spread
from burgers_core.errors import SettingsError
from burgers_core.files.contents import DataError
from burgers_core.files.rounding import shortest
from burgers_core.model.case import Case
from burgers_core.model.inputs.samples import MOST_SAMPLES
from burgers_core.model.problems import PROBLEMS
from burgers_core.model.wording import figure
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.interpolation import interpolate
from burgers_core.numerics.least_squares import fit, root_mean_square
from burgers_core.solvers.settings import read_settings

_ALIKE = 0.01  # of max|u|: first frames that differ by less look like the same problem


class Inference(NamedTuple):
    posed: Posed
    parts: tuple[str, ...]  # the settings that came from the data
    limit: float  # an error below this may be the inference's own
    note: str  # in which {limit} is still to be filled in
    eps_doubt: float = 0.0  # how far a fitted ε may be from the one that was meant


def infer(solution: Solution, stated: Mapping[str, Any], deadline: float) -> Inference:
    """Take the initial condition from the first frame, and infer whatever else is not stated."""
    calm = _until_wild(solution)
    if calm.times.size < 2 or not calm.has_profiles:
        raise DataError(
            f"The problem cannot be inferred from {calm.size_in_words}: that takes "
            f"{FEWEST_POINTS} points at two times or more. State the problem."
        )
    found, doubt = _boundary_settings(calm, stated)
    for name in ("left", "right"):  # the values are held once the run has gone wild
        if isinstance(side := found[name], tuple) and side[0][-1] < solution.times[-1]:
            found[name] = np.r_[side[0], solution.times[-1]], np.r_[side[1], side[1][-1]]
    found["u0"] = _initial_samples(calm)
    given = {**found, **stated, "t_end": float(solution.times[-1])}
    posed = Posed(given, float(solution.times[0]), deadline)
    probe = confined(calm, posed.case)[0].probe(first_frame=1)
    if "eps" not in stated:
        posed, hidden = _with_fitted_viscosity(posed, probe, calm)
    # Data that miss their boundary values are about as far off at first, which moves a front.
    onward = np.diff(probe.x) > 0
    steepest = float(np.abs(np.diff(probe.u)[onward] / np.diff(probe.x)[onward]).max(initial=0))
    doubt *= 1 + steepest * float(np.ptp(calm.times)) / 4
    limit = doubt + 2 * solution.rounding + _interpolation_error(posed, probe, stated)
    note = "Taking the problem from the data limits the comparison to about {limit}. "
    note += "An error in the first frame is taken for part of the problem."
    parts = tuple(name for name in (*found, "eps") if name not in stated)
    if "eps" in stated:
        return Inference(posed, parts, limit, note)
    limit += _distance(posed, posed.with_viscosity(posed.case.eps + hidden), probe)
    note += (
        f" So is one that acts like a change of ε, such as numerical viscosity: ε is fitted "
        f"to within {figure(hidden, 1)}."
    )
    numerical = posed.case.standard.scale * solution.spacing / 2
    if 0 < posed.case.eps < numerical < 50 * hidden:
        note += " If you solved without viscosity, state eps=0."
    return Inference(posed, parts, limit, note, hidden + numerical)


def completed(
    solution: Solution, posed: Posed, stated: Mapping[str, Any], shown: dict[str, Any]
) -> Inference:
    """Complete a user's own problem with the data's boundaries, and with what trials have shown."""
    case, calm, taken = posed.case, _until_wild(solution), {}
    names = [side.name for side in case.boundaries if not side.is_stated]
    if case.u0 and names and calm.times.size > 1 and calm.has_profiles:
        found = _boundary_settings(calm, stated)[0]
        names += ["x_min", "x_max"] if found["left"] == "periodic" else []
        changes = {name: found[name] for name in names if name not in stated and found[name] != "0"}
        probe = calm.probe()
        with suppress(SettingsError):
            if changes and _misfit(posed.changed(**changes), probe) < _misfit(posed, probe):
                taken = changes
    taken |= shown
    texts = (f"{n} = {'its own values' if isinstance(v, tuple) else v}" for n, v in taken.items())
    note = f"These were not stated, and are taken from the data: {', '.join(texts)}."
    return Inference(posed.changed(**taken), tuple(taken), 0.0, note)


def built_in_problem(solution: Solution, case: Case, doubt: float) -> dict[str, Any]:
    """Find a built-in problem with this first frame. Its usual ε is taken if within `doubt`."""
    x, u = solution.grid(0), solution.frame(0)
    for name, problem in PROBLEMS.items():
        gaps = problem.x_min - case.x_min, problem.x_max - case.x_max
        if name == "custom" or max(map(abs, gaps)) > solution.spacing:
            continue
        eps = problem.eps if case.eps and abs(problem.eps - case.eps) <= doubt else case.eps
        with suppress(SettingsError):
            known = Posed({"problem": name, "eps": eps}).case
            misses = np.abs(known.initial(x.clip(known.x_min, known.x_max)) - u)
            # A point on a jump may hold either value.
            miss = np.sort(misses)[-1 - len(known.jumps)]
            if known.t_start == case.t_start and miss <= _ALIKE * case.scale + solution.rounding:
                return {"problem": name, "eps": eps}
    return {}


def _misfit(posed: Posed, probe: Points) -> float:
    return root_mean_square(probe.u - exact_at(posed.reference, probe))


def _distance(posed: Posed, other: Posed, probe: Points) -> float:
    """Measure the largest difference between the solutions of two problems."""
    return float(np.abs(exact_at(posed.reference, probe) - exact_at(other.reference, probe)).max())


def _until_wild(solution: Solution) -> Solution:
    """Drop the last frames of a run that is blowing up, which would spoil every fit."""
    sizes = np.maximum.reduceat(np.abs(solution.u), solution.starts[:-1])
    wild = sizes > 3 * max(sizes[:2].max(), np.median(sizes[: sizes.size // 4 + 1]))
    return solution.first_frames(int(wild.argmax())) if wild.any() else solution


def _boundary_settings(solution: Solution, stated: Mapping[str, Any]) -> tuple[dict, float]:
    """Infer the interval and the boundaries, periodic or not as stated, and give their doubt."""
    found, doubt = infer_boundaries(solution)
    sides = read_settings({name: stated[name] for name in ("left", "right") if name in stated})
    is_periodic = any(side.kind == "periodic" for side in sides.values())
    if sides and is_periodic != (found["left"] == "periodic"):
        found["x_min"], found["x_max"] = interval_of(solution, is_periodic)
        found["left"] = found["right"] = "periodic"
        if not is_periodic:
            ends = (solution.starts[:-1], solution.starts[1:] - 1)
            found["left"], found["right"] = ((solution.times, solution.u[e]) for e in ends)
    return found, 0.0 if len(sides) == 2 or is_periodic else doubt


def _initial_samples(solution: Solution) -> tuple[Floats, Floats]:
    x, u = solution.grid(0), solution.frame(0)
    if solution.averaged:  # the integral is known at the edges, and u is its derivative
        edges = cell_edges(x)
        u = interpolate(edges, np.r_[0, np.cumsum(u * np.diff(edges))]).derivative()(x)
    kept = spread(x.size, MOST_SAMPLES)
    return x[kept], u[kept]


def fit_viscosity(posed: Posed, probe: Points, guesses: list[float]) -> tuple[float, float, float]:
    """Fit ε to the data with the reference. Return it, its uncertainty and the misfit left."""

    @cache
    def residual(eps: float) -> Floats:
        return probe.u - exact_at(posed.changed(eps=eps).reference, probe)

    def viscosity(start: float, steps: float = 0.0) -> float:
        return min(max(start * math.exp(1.5 * steps), LEAST_EPS), MOST_EPS)

    start = min(map(viscosity, guesses), key=lambda eps: np.linalg.norm(residual(eps)))
    best = fit(lambda steps: residual(viscosity(start, steps[0])), count=1)
    eps = viscosity(start, best.values[0])
    return eps, eps * min(1.5 * float(best.uncertainties[0]), 10), best.misfit


def _with_fitted_viscosity(posed: Posed, probe: Points, solution: Solution) -> tuple[Posed, float]:
    """Give the problem with a fitted ε, which may be 0, and the uncertainty of that ε."""
    case, (guess, unbalanced) = posed.case, weak_balance(solution)
    numerical = case.standard.scale * solution.spacing
    guesses = [max(guess, numerical / 8)]
    if unbalanced > 0.05:
        guesses += [case.standard.scale * case.length * share for share in (0.003, 0.03)]
    eps, uncertainty, misfit = fit_viscosity(posed, probe, guesses)
    inviscid = posed.changed(eps=0)
    if eps < numerical / 4 and _misfit(inviscid, probe) <= 1.05 * misfit:
        return inviscid, eps
    short = shortest(eps, min(0.3 * uncertainty + 1e-14 * eps, 0.2 * eps))[0]
    return posed.with_viscosity(short), uncertainty


def _interpolation_error(posed: Posed, probe: Points, stated: Mapping[str, Any]) -> float:
    """Measure how far the solution moves if every other sample of its data is left out."""
    x, u = posed.given["u0"]
    kept = np.arange(0, x.size, 2)
    if not posed.case.periodic or x.size % 2:
        kept = np.union1d(kept, [x.size - 1])
    coarser: dict[str, Any] = {"u0": (x[kept], u[kept])}
    for name in ("left", "right"):
        if name not in stated and isinstance(posed.given[name], tuple):
            t, values = posed.given[name]
            kept = np.union1d(np.arange(0, t.size, 2), [t.size - 1])
            coarser[name] = t[kept], values[kept]
    try:
        return _distance(posed, posed.changed(**coarser), probe)
    except SettingsError:  # too few samples are left to cover the interval
        return float(np.abs(np.diff(u, 2)).max())
