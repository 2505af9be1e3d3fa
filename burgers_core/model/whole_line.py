"""The interval as a window on the solution for the whole line.

The initial condition is continued as far as it can be felt in the window by the final time. The
exact solution from there gives the values at the window's two edges, which a method is held to.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from burgers_core.errors import SettingsError
from burgers_core.hopf.traces import trace
from burgers_core.model.boundary import Boundary
from burgers_core.model.formulas.features import resolving_edges
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import Node, number
from burgers_core.model.inputs.callables import pointwise
from burgers_core.model.inputs.functions import as_function, blamed_on, fit_expression
from burgers_core.model.problems.problem import Values
from burgers_core.model.problems.random_field import FourierProblem
from burgers_core.model.readers import WHOLE_LINE, BoundarySetting, Expression
from burgers_core.model.specification import Specification
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import concatenated, rescaled

_NEAREST, _FARTHEST = -4, 14  # powers of ten of the window's length, at which data are looked at
_PER_DECADE = 200
_NEIGHBOURS = 8  # on each side of a look
_NEGLIGIBLE = 40  # a point that weighs exp(−40) adds nothing


def continued_initial(spec: Specification, window: Piecewise) -> Piecewise:
    """Continue the initial condition as far as it matters. Data without a solution are refused."""
    left, right = (_Side(spec, window, outward).fit() for outward in (-1, 1))
    return concatenated([left, window, right])


def window_boundaries(
    spec: Specification, line: Piecewise, setting: BoundarySetting
) -> list[Boundary]:
    """Return the two boundaries, whose data are the exact solution from `continued_initial`."""
    speeds, boundaries = rescaled(line, spec.flux.a, spec.flux.c), []
    for name, inward in (("left", 1), ("right", -1)):
        x = spec.edge(name)
        history = trace(speeds, spec.eps, x, inward, *spec.domain.t)
        boundaries.append(Boundary(name, x, setting, rescaled(history, *spec.flux.inverse)))
    return boundaries


@dataclass(frozen=True)
class _Side:
    """The initial condition beyond one edge of the window."""

    spec: Specification
    window: Piecewise  # the initial condition on the interval
    outward: int

    @property
    def edge(self) -> float:
        return self.spec.x_max if self.outward > 0 else self.spec.x_min

    @property
    def values(self) -> Values:
        return {**self.spec.values, "t": self.spec.t_start}

    @cached_property
    def source(self) -> Node | Callable[..., Any]:
        """The initial condition as a formula or a function. Samples and sketches stay constant."""
        spec, problem, window = self.spec, self.spec.problem, self.window
        if isinstance(spec.u0, Expression):
            return spec.u0.source
        if spec.u0:
            return number(window(self.edge))
        if isinstance(problem, FourierProblem):
            return lambda x: window(spec.x_min + (x - spec.x_min) % spec.length)
        if callable(problem.formula):
            return partial(spec.closed_form, t=spec.t_start)
        return parse(problem.formula or problem.initial, ("x", *self.values))

    def fit(self) -> Piecewise:
        end = self.edge + self.outward * self._reach()
        scale = float(np.abs(self.window.coefficients).max())
        preface = f"the initial condition is needed out to x = {end:.4g}, and "
        with blamed_on("left", WHOLE_LINE, preface):
            return fit_expression(self.source, "x", self.values, sorted((self.edge, end)), scale)[0]

    def _reach(self) -> float:
        """Return the distance from which the data can be felt at the edge by the final time."""
        spec, source = self.spec, self.source
        length, duration, eps = spec.length, spec.duration, spec.eps
        reach, looks, decades = 0.0, [], 3 if isinstance(source, Node) else 1
        for power in range(_NEAREST, _FARTHEST, decades):
            span = length * np.logspace(power, power + decades, decades * _PER_DECADE)
            distances, u = self._looks(span)
            # The soonest to arrive among its neighbours stands for what lies between the looks.
            rates = -self.outward * spec.flux.to_speed(u.clip(-1e100, 1e100)) / distances
            rates = np.pad(rates, _NEIGHBOURS, mode="edge")
            rates = np.fmax.reduce(sliding_window_view(rates, 2 * _NEIGHBOURS + 1), axis=1)
            looks.append((distances, distances * np.nan_to_num(rates)))
            reach = distances[distances < duration * looks[-1][1]].max(initial=reach)
            # A function need not make sense far out, and it cannot be searched for pulses anyway.
            diffused = math.sqrt(eps * duration)
            if not isinstance(source, Node) and distances[0] > 100 * max(reach, length, diffused):
                break
        if reach == distances[-1]:
            nearer, farther = (
                (far / speed.clip(1e-100))[-_PER_DECADE:].min() for far, speed in looks[-2:]
            )
            raise _too_fast(spec.t_start, nearer, farther, self.outward)
        # Beyond the last characteristic that arrives, G in the weight exp(−G/2ε) only rises.
        distances, inward = map(np.concatenate, zip(*looks, strict=True))
        beyond = distances > reach
        slopes = (distances / duration - inward)[beyond]
        rises = np.cumsum(slopes[:-1] * np.diff(distances[beyond]))
        last = min(int(np.searchsorted(rises, 2 * eps * _NEGLIGIBLE)), rises.size - 1)
        return 1.05 * float(distances[beyond][last + 1]) + 0.01 * length

    def _looks(self, distances: Floats) -> tuple[Floats, Floats]:
        """Return distances from the edge, with more added at a formula's features, and u₀ there."""
        source, values, edge, outward = self.source, self.values, self.edge, self.outward
        low, high = sorted(edge + outward * distances[[0, -1]])
        if not isinstance(source, Node):
            with suppress(Exception):  # if those places matter, the fit reports the failure
                return distances, pointwise(source, low, high)(edge + outward * distances)
            return distances, np.full(distances.size, np.nan)
        # Farther out, not even the largest value that data may have would arrive.
        if distances[0] <= 1e6 * abs(self.spec.flux.a) * self.spec.duration:
            edges = resolving_edges(source, "x", values, low, high)
            distances = np.union1d(distances, outward * (edges - edge))
        return distances, as_function(source, "x", values)(edge + outward * distances)


def _too_fast(t_start: float, nearer: float, farther: float, outward: int) -> SettingsError:
    """Refuse data that grow too fast, given the wave's travel times from two vast distances."""
    reason = (
        f"towards x = {'+' if outward > 0 else '−'}∞ the initial condition grows so fast that "
        "characteristics come in from infinitely far"
    )
    if not (farther > 0 and math.isclose(nearer, farther, rel_tol=0.01)):
        reason += " at once, so no solution exists. Give boundary values instead."
        return SettingsError("left", WHOLE_LINE, reason)
    lasting = float(f"{farther:.3g}")
    reason += f" at t = {t_start + lasting:.12g}, and the solution ends there."
    sooner = float(f"{t_start + 0.9 * lasting:.12g}")
    return SettingsError("left", WHOLE_LINE, reason, fixes=({"t_end": sooner},))
