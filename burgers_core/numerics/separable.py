"""A function of x and t as a short sum of products g(t)·h(x) of piecewise Chebyshev series."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.numerics.compiled import Floats, inner_kernel
from burgers_core.numerics.piecewise import Piecewise, evaluate_piece, piece_at
from burgers_core.numerics.series import differentiated


class Forcing(NamedTuple):
    """Σ g(t)·load, where a load is what one h(x) adds to each equation of a method."""

    breaks: Floats  # in time
    series: Floats  # of each g, by product, piece and term
    loads: Floats  # a row for each product

    def at(self, t: float) -> Floats:
        """Return the sum at time t, for a method that is not compiled."""
        piece = min(max(int(self.breaks.searchsorted(t, "right")), 1), self.breaks.size - 1) - 1
        low, high = self.breaks[piece : piece + 2]
        angle = math.acos(min(max(2 * (t - low) / (high - low) - 1, -1), 1))
        return self.series[:, piece] @ np.cos(angle * np.arange(self.series.shape[2])) @ self.loads


class Separable(NamedTuple):
    """A sum of products, perhaps of none. The series are indexed by product, piece and term."""

    x_breaks: Floats
    x_series: Floats
    t_breaks: Floats
    t_series: Floats

    @classmethod
    def zero(cls) -> "Separable":
        unit, nothing = np.array([0.0, 1.0]), np.zeros((0, 1, 1))
        return cls(unit, nothing, unit, nothing)

    @property
    def rank(self) -> int:
        return len(self.x_series)

    def on_grid(self, x: ArrayLike, t: ArrayLike) -> Floats:
        """The values, with a row for each time."""
        in_time = _each_at(self.t_breaks, self.t_series, t)
        return in_time.T @ _each_at(self.x_breaks, self.x_series, x)

    def history(self, measure: Callable[[Piecewise], float]) -> Piecewise:
        """A linear measure of the profile, such as its mean or one value, as a function of t."""
        weights = [measure(Piecewise(self.x_breaks, series)) for series in self.x_series]
        return Piecewise(self.t_breaks, np.tensordot(weights, self.t_series, 1))

    def forcing(self, load: Callable[[Piecewise], Floats], size: int) -> Forcing:
        """Prepare it for a method whose linear map `load` turns a profile into `size` numbers."""
        loads = [load(Piecewise(self.x_breaks, series)) for series in self.x_series]
        return Forcing(self.t_breaks, self.t_series, np.reshape(loads, (self.rank, size)))

    def scaled(self, factor: float) -> "Separable":
        return self._replace(t_series=factor * self.t_series)

    def transposed(self) -> "Separable":
        """Return the function with x and t in each other's place."""
        return Separable(self.t_breaks, self.t_series, self.x_breaks, self.x_series)

    def time_derivative(self) -> "Separable":
        return self._replace(t_series=differentiated(self.t_breaks, self.t_series))


def _each_at(breaks: Floats, series: Floats, points: ArrayLike) -> Floats:
    flat = np.ravel(points)
    return np.reshape([Piecewise(breaks, own)(flat) for own in series], (len(series), flat.size))


@inner_kernel
def add_forcing(forcing: Forcing, t: float, out: Floats) -> None:
    """Add the sum at time t to `out`."""
    breaks, series, loads = forcing
    piece = piece_at(breaks, t)
    for k in range(loads.shape[0]):
        weight = evaluate_piece(breaks, series[k], piece, t)
        for i in range(out.size):
            out[i] += weight * loads[k, i]
