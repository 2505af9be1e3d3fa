"""Fit a few numbers to data, where each residual is costly and some errors are allowed for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats

_MOST_STEPS = 12
_DIFFERENCE = 1e-3  # the step of a difference quotient
_WORTHWHILE = 0.97  # a step must promise to leave less than this share of the misfit


class Allowance(NamedTuple):
    """Errors that the data may have at no cost: each column, times a weight within its bounds."""

    errors: Floats
    low: Floats
    high: Floats

    def absorb(self, residual: Floats) -> tuple[float, Floats]:
        """Fit the weights to the residual. Return the root mean square left, and the weights."""
        from scipy.optimize import lsq_linear  # here, because it is slow to import

        # The triangle poses the same problem in a few rows, and unit columns condition it.
        both = np.column_stack([self.errors, residual])
        sizes = np.linalg.norm(both, axis=0)
        sizes = np.maximum(sizes, 1e-9 * sizes[-1] + 1e-100)
        triangle = np.asarray(np.linalg.qr(both / sizes, mode="r"))
        unit = sizes[:-1] / sizes[-1]
        weights = np.zeros(0)
        if unit.size:
            bounds = self.low * unit, self.high * unit
            weights = lsq_linear(triangle[:, :-1], triangle[:, -1], bounds, "bvls").x / unit
        return root_mean_square(residual - self.errors @ weights), weights


class Fit(NamedTuple):
    values: Floats
    misfit: float  # the root mean square of what is left
    uncertainties: Floats  # the change of each value that would account for all of that


def root_mean_square(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def fit(
    residual: Callable[[Floats], Floats], count: int, allowance: Allowance | None = None
) -> Fit:
    """Fit `count` values by Gauss–Newton from 0. They are scaled so that a step of 1 is long.

    Each residual costs a solve. So the allowance's weights are found within each step, which
    takes a fraction of the solves that SciPy's `least_squares` would.
    """
    values, reach = np.zeros(count), np.ones(count)
    left = residual(values)
    free = allowance or Allowance(np.empty((left.size, 0)), np.empty(0), np.empty(0))
    misfit, has_moved = free.absorb(left)[0], True
    if not count:
        return Fit(values, misfit, values)
    for _ in range(_MOST_STEPS):
        if has_moved:
            nearby = [residual(values + _DIFFERENCE * unit) for unit in np.eye(count)]
            slopes = (left[:, None] - np.column_stack(nearby)) / _DIFFERENCE
        linear = Allowance(
            np.column_stack([slopes, free.errors]), np.r_[-reach, free.low], np.r_[reach, free.high]
        )
        promised, weights = linear.absorb(left)
        if promised >= _WORTHWHILE * misfit:
            break
        stepped = residual(values + weights[:count])
        reached = free.absorb(stepped)[0]
        if has_moved := reached < misfit:
            values, left, misfit = values + weights[:count], stepped, reached
        else:
            reach = np.full(count, np.abs(weights[:count]).max() / 3)
    sensitivities = np.sqrt(np.mean(slopes**2, axis=0))
    return Fit(values, misfit, misfit / np.maximum(sensitivities, 1e-100))
