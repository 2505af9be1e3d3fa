"""The mistakes that are tried. Each is solved, fitted to the data, and compared with the others."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from burgers_core.checking.causes.symptoms import boundary_miss
from burgers_core.checking.causes.trials import Trial, Trials
from burgers_core.checking.inference.weak_form import weak_coefficients
from burgers_core.checking.problem import MOST_EPS
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.least_squares import Allowance, fit

_PER_NUMBER = 1.5  # each fitted number must divide the misfit by this, to be worth having
_NOISE = 0.05  # of a first-order scheme's error
_ALIKE = 2  # misfits within this factor do not tell two hypotheses apart
_USUAL_FACTORS = (2.0, 0.5, -1.0, 0.0)  # a lost ½, a ½ too many, a sign, a lost term


class Hypothesis(NamedTuple):
    name: str
    starts: list[Trial]  # the one that fits best is taken
    free: tuple[str, ...] = ()  # its numbers that are then fitted


class Tried(NamedTuple):
    name: str
    trial: Trial
    misfit: float  # what neither it nor a sound scheme's error accounts for
    uncertainties: dict[str, float]  # of the numbers that were fitted

    @property
    def score(self) -> float:
        return self.misfit * _PER_NUMBER ** len(self.uncertainties)


def _hypotheses(trials: Trials, stated: Trial) -> Iterator[Hypothesis]:
    """Yield the mistakes to try. Of two that fit equally well, the earlier is the likelier."""
    case, solution, inferred = trials.case, trials.comparison.solution, trials.inferred

    def varied(name: str, values: Any, **others: Any) -> list[Trial]:
        return [replace(stated, **{name: value}, **others) for value in values]

    a, _, eps = weak_coefficients(solution, case.flux, drifts=False)
    is_free = "eps" in inferred or not case.eps
    known = [0.0, eps, stated.eps] if is_free else [stated.eps]
    for name, method in (("no entropy fix", "roe"), ("nonconservative", "nonconservative")):
        for e in (0.0, eps) if "eps" in inferred else (case.eps,):
            starts = varied("cfl", (0.3, 0.7), eps=e, method=method, from_points=True)
            yield Hypothesis(name, starts)
    usual = [trial for e in known for trial in varied("a", _USUAL_FACTORS, eps=e)]
    yield Hypothesis("flux", usual)
    if case.source:
        yield Hypothesis("source", sources := varied("source", _USUAL_FACTORS))
        yield Hypothesis("source", [*sources, stated], ("source",))
    if "left" not in inferred:
        yield Hypothesis("boundary", sides := _other_boundaries(trials, stated))
        yield Hypothesis("boundary", sides, ("left", "right"))
    if "eps" not in inferred:
        viscosities = [eps, stated.eps / 3, stated.eps, 3 * stated.eps]
        yield Hypothesis("viscosity", varied("eps", viscosities), ("eps",))
        if case.eps and not trials.comparison.starts_right:
            yield Hypothesis("viscosity", varied("eps", viscosities, eps_in_data=True), ("eps",))

    balanced = replace(stated, a=a, eps=eps if is_free else case.eps)
    fluxes = [*usual, *varied("a", (0.8, 1, 1.25)), balanced]
    flux = Hypothesis("flux", fluxes, ("a",))
    clock = Hypothesis("clock", varied("clock", (0.5, 0.8, 1, 1.25, 2, abs(a))), ("clock",))
    lags = [case.duration * share for share in (-0.1, -0.03, 0, 0.03, 0.1, 0.3)]
    lag = Hypothesis("lag", varied("lag", lags), ("lag",))
    yield from (flux, clock, lag) if inferred else (clock, flux, lag)
    if not is_free:
        yield Hypothesis(
            "flux and viscosity", [*fluxes, replace(stated, a=a, eps=eps)], ("a", "eps")
        )
    a, c, eps = weak_coefficients(solution, case.flux, drifts=True)
    drifting = replace(stated, a=a, c=c, eps=eps if is_free else case.eps)
    yield Hypothesis("flux", [drifting], ("a", "c"))


def _other_boundaries(trials: Trials, stated: Trial) -> list[Trial]:
    """List the pairs of a zero slope, 0 and the data's last value that differ from the stated."""
    solution, choices = trials.comparison.solution, []
    last = solution.frame(solution.times.size - 1)
    for side, end in zip(trials.case.boundaries, (0, -1), strict=True):
        others: list[str | float] = ["neumann", 0.0, float(last[end])]
        if boundary_miss(trials.comparison, side, end) <= trials.comparison.floor:
            others = []  # the data hold the stated value
        elif side.constant == 0:
            own = "neumann" if side.is_neumann else 0.0
            others = [choice for choice in others if choice != own]
        choices.append(others if side.is_periodic else [None, *others])
    pairs = [pair for pair in product(*choices) if pair != (None, None)]
    if not trials.case.periodic:
        pairs.append(("periodic", "periodic"))
    return [replace(stated, left=left, right=right) for left, right in pairs]


def try_out(trials: Trials, hypothesis: Hypothesis, allowance: Allowance) -> Tried:
    """Fit a hypothesis to the data, from the best of its starts."""
    case, starts = trials.case, hypothesis.starts
    start = min(starts, key=lambda trial: np.linalg.norm(trials.residual(trial)))
    free = [name for name in hypothesis.free if isinstance(getattr(start, name), int | float)]
    # ε is fitted in its logarithm, from an offset that lets it reach zero.
    offset = 0.2 * trials.numerical_viscosity
    units = dict.fromkeys(("left", "right"), case.scale / 2) | {"lag": case.duration / 10}
    units |= {"a": 0.5, "c": case.standard.scale / 2, "clock": 0.3, "source": 1.0}

    def number(name: str, steps: float) -> float:
        if name == "eps":
            return min(max((start.eps + offset) * math.exp(steps) - offset, 0.0), MOST_EPS)
        return getattr(start, name) + units[name] * steps

    def trial_at(values: Floats) -> Trial:
        changes = {name: number(name, float(v)) for name, v in zip(free, values, strict=True) if v}
        return replace(start, **changes)  # type: ignore[arg-type]

    found = fit(lambda values: trials.residual(trial_at(values)), len(free), allowance)
    trial = trial_at(found.values)
    units["eps"] = trial.eps + offset
    uncertainties = {n: units[n] * float(u) for n, u in zip(free, found.uncertainties, strict=True)}
    return Tried(hypothesis.name, trial, found.misfit, uncertainties)


def as_stated(trials: Trials) -> Tried:
    """Fit the stated problem with a sound scheme's errors. At ε = 0, they include a viscosity."""
    is_fitted = "eps" in trials.inferred
    free = ("eps",) if is_fitted or not trials.case.eps else ()
    smeared = [] if trials.case.eps else [Trial(trials.most_viscosity / n) for n in (8, 3, 1.5)]
    start = Hypothesis("", [trials.stated, *smeared], free)
    found = try_out(trials, start, trials.allowance(trials.stated))
    found = refitted(trials, found) if free else found
    if is_fitted or found.trial.eps <= trials.case.eps + trials.most_viscosity:
        return found
    most = Tried("", Trial(trials.most_viscosity), math.inf, {})
    return refitted(trials, most)._replace(uncertainties=found.uncertainties)


def closest_eps(trials: Trials) -> Tried:
    """Fit ε with no allowance for a scheme's error."""
    start = Trial(trials.case.eps, eps_in_data=bool(trials.case.eps))
    return try_out(trials, Hypothesis("viscosity", [start], ("eps",)), trials.allowance(None))


def refitted(trials: Trials, tried: Tried, semi_implicit: bool = False) -> Tried:
    """Fit a hypothesis again, with the errors that sound schemes make on its own problem."""
    again = Hypothesis(tried.name, [tried.trial], tuple(tried.uncertainties))
    return try_out(trials, again, trials.allowance(tried.trial, semi_implicit))


def best_fitting(trials: Trials, stated: Tried) -> list[Tried]:
    """List the hypotheses that fit best and cannot be told apart, the simplest first."""
    allowance = trials.allowance(stated.trial)
    tried = []
    for name, starts, free in _hypotheses(trials, stated.trial):
        numbers = tuple(dict.fromkeys([*free, *stated.uncertainties]))
        tried.append(try_out(trials, Hypothesis(name, starts, numbers), allowance))
    least, usual = min(each.misfit for each in tried), trials.yardstick(stated.trial).first_order
    promising = min(_ALIKE * least + usual / 2, 0.9 * stated.misfit)
    tried = [
        refitted(trials, each)
        for each in tried
        if each.misfit <= promising or (each.trial.from_points and stated.misfit > usual / 10)
    ] or tried
    # The user's scheme is none of ours, so misfits far below a scheme's error rank nothing.
    noise = max(trials.comparison.floor, _NOISE * min(usual + trials.own_error, stated.misfit))
    best = min(tried, key=lambda each: each._replace(misfit=max(each.misfit, noise)).score)
    if not trials.case.eps and "eps" not in trials.inferred:
        # At ε = 0 every hypothesis fits an ε too. If ε alone fits as well, they add nothing to it.
        viscous = [each for each in tried if each.name == "viscosity"]
        is_enough = viscous and viscous[0].misfit <= _ALIKE * max(best.misfit, noise)
        if is_enough and best.trial.eps > trials.most_viscosity:
            return viscous
    alike: dict[str, Tried] = {}
    for each in sorted(tried, key=lambda each: len(each.uncertainties)):
        adds_nothing = any(name in each.name for name in alike)  # as "flux and viscosity" to "flux"
        # How far a faulty scheme strays depends on its details, so ours need only come near.
        is_near = each.trial.from_points and each.misfit < min(usual, stated.misfit) / _ALIKE**2
        if (each.misfit <= _ALIKE * max(best.misfit, noise) or is_near) and not adds_nothing:
            alike[each.name] = each
    # A clock is a flux and an ε scaled alike, and a scheme's own viscosity may make up the rest.
    if both := alike.get("flux" if "eps" in trials.inferred else "flux and viscosity"):
        a, doubt, eps = both.trial.a, both.uncertainties.get("a", 0), trials.case.eps
        for name, number, its_eps in (("flux", "a", eps), ("clock", "clock", a * eps)):
            fits = both.name == "flux" or abs(both.trial.eps - its_eps) < trials.most_viscosity
            if fits and a > 0 and not both.trial.c:
                alone = replace(trials.stated, **{number: a})  # type: ignore[arg-type]
                alike.setdefault(name, Tried(name, alone, both.misfit, {number: doubt}))
    return list(alike.values())
