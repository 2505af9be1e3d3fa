"""Piecewise Chebyshev series: the one form of initial data, boundary data and frames."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from burgers_core.numerics.compiled import VECTORISED, Floats, kernel
from burgers_core.numerics.series import differentiated, places_in


class Piecewise(NamedTuple):
    """Row i of `coefficients` is a Chebyshev series on [breaks[i], breaks[i + 1]]."""

    breaks: Floats
    coefficients: Floats

    @classmethod
    def constant(cls, value: float, low: float, high: float) -> "Piecewise":
        return cls(np.array([low, high], dtype=float), np.array([[value]], dtype=float))

    def __call__(self, x: ArrayLike) -> Any:
        points = np.asarray(x, dtype=float)
        values = _evaluate(self.breaks, self.coefficients, points.flatten())
        return values.reshape(points.shape)[()]

    def derivative(self) -> "Piecewise":
        """The derivative within each piece; a jump between pieces adds nothing."""
        return Piecewise(self.breaks, differentiated(self.breaks, self.coefficients))

    def antiderivative(self) -> "Piecewise":
        """The integral from the first break."""
        series = chebyshev.chebint(self.coefficients, lbnd=-1, axis=1)
        series = np.ascontiguousarray(series * np.diff(self.breaks)[:, None] / 2)
        series[1:, 0] += np.cumsum(series.sum(axis=1))[:-1]
        return Piecewise(self.breaks, series)

    def bounds(self) -> tuple[float, float]:
        """The least and the greatest value."""
        return _bounds(self.breaks, self.coefficients)

    def places(self, per_piece: int) -> Floats:
        """Evenly spaced x, a row per piece, both edges included."""
        return places_in(self.breaks, np.linspace(0, 1, per_piece))

    def sample(self, per_piece: int) -> Floats:
        """The values at `places`, each from its own piece."""
        return self.coefficients @ _even_table(per_piece, self.coefficients.shape[1])


@lru_cache(maxsize=256)
def _even_table(points: int, terms: int) -> Floats:
    return chebyshev.chebvander(np.linspace(-1, 1, points), terms - 1).T


@kernel
def piece_at(breaks: Floats, x: float) -> int:
    """The piece that holds x; the outer pieces reach beyond the interval."""
    low, high = 0, breaks.size - 2
    while low < high:
        middle = (low + high + 1) // 2
        if breaks[middle] <= x:
            low = middle
        else:
            high = middle - 1
    return low


@kernel(inline="always")
def clenshaw(series: Floats, local: Any) -> Any:
    """Sum a series at a point of [−1, 1], or at a `simd.Row` of points."""
    near = far = 0.0 * local
    for k in range(series.size - 1, 0, -1):
        near, far = series[k] - far + 2 * local * near, near
    return series[0] - far + local * near


@kernel(allocates=False)
def evaluate_piece(breaks: Floats, coefficients: Floats, piece: int, x: float) -> float:
    local = 2 * (x - breaks[piece]) / (breaks[piece + 1] - breaks[piece]) - 1
    return clenshaw(coefficients[piece], local)


@kernel
def evaluate_at(breaks: Floats, coefficients: Floats, x: float) -> float:
    return evaluate_piece(breaks, coefficients, piece_at(breaks, x), x)


@kernel(fastmath=VECTORISED)
def evaluate_series(series: Floats, local: Floats, values: Floats, scratch: Floats) -> None:
    """Fill `values` with the series at many points of [−1, 1], in loops that vectorise."""
    for j in range(local.size):
        values[j], scratch[j] = 0.0, 0.0
    for k in range(series.size - 1, 0, -1):
        term = series[k]
        for j in range(local.size):
            values[j], scratch[j] = term - scratch[j] + 2 * local[j] * values[j], values[j]
    for j in range(local.size):
        values[j] = series[0] - scratch[j] + local[j] * values[j]


@kernel
def _evaluate(breaks: Floats, coefficients: Floats, x: Floats) -> Floats:
    values = np.empty(x.size)
    piece = 0
    for i in range(x.size):
        if not breaks[piece] <= x[i] < breaks[piece + 1]:
            piece = piece_at(breaks, x[i])
        values[i] = evaluate_piece(breaks, coefficients, piece, x[i])
    return values


@kernel
def _bounds(breaks: Floats, coefficients: Floats) -> tuple[float, float]:
    count = 4 * coefficients.shape[1]
    local, values, scratch = np.empty(count), np.empty(count), np.empty(count)
    extremes = np.full(2, -np.inf)
    for piece in range(breaks.size - 1):
        for side in range(2):
            sign, low, high = 2.0 * side - 1, -1.0, 1.0
            for _ in range(3):  # each pass zooms in on the best sample of the last
                spacing = (high - low) / (count - 1)
                for j in range(count):
                    local[j] = low + j * spacing
                evaluate_series(coefficients[piece], local, values, scratch)
                best = 0
                for j in range(count):
                    if sign * values[j] > sign * values[best]:
                        best = j
                extremes[side] = max(extremes[side], sign * values[best])
                low, high = local[max(best - 1, 0)], local[min(best + 1, count - 1)]
    return -extremes[0], extremes[1]
