"""Products, differences, roots and finer breaks for piecewise Chebyshev series."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import ChebyshevPoints, stacked

_NOISE = 1e-14  # relative to the largest coefficient of its piece
_points = cache(ChebyshevPoints)


def product(first: Piecewise, second: Piecewise) -> Piecewise:
    """The product of two functions that have the same breaks."""
    points = _points(first.coefficients.shape[1] + second.coefficients.shape[1] - 1)
    left, right = (chebyshev.chebval(points.local, f.coefficients.T) for f in (first, second))
    return Piecewise(first.breaks, points.series(left * right))


def difference(first: Piecewise, second: Piecewise) -> Piecewise:
    """The difference of two functions on the same interval. It has the breaks of both."""
    (breaks, plus), (_, minus) = split_at(first, second.breaks), split_at(second, first.breaks)
    both = stacked([plus, minus])
    return Piecewise(breaks, both[: len(plus)] - both[len(plus) :])


def split_at(function: Piecewise, places: Floats) -> Piecewise:
    """The same function, with breaks at `places` too."""
    old = function.breaks
    breaks = np.union1d(old, places[(places > old[0]) & (places < old[-1])])
    piece = np.searchsorted(old, breaks[:-1], side="right") - 1
    width = old[piece + 1] - old[piece]
    low, high = (2 * (x - old[piece]) / width - 1 for x in (breaks[:-1], breaks[1:]))
    series = function.coefficients[piece]
    cut = (low > -1) | (high < 1)
    if cut.any():
        points = _points(series.shape[1])
        local = low[cut] + (high - low)[cut] * points.fractions[:, None]
        series[cut] = points.series(chebyshev.chebval(local, series[cut].T, tensor=False).T)
    return Piecewise(breaks, series)


def rescaled(function: Piecewise, factor: float, shift: float = 0.0) -> Piecewise:
    """Return factor·function + shift."""
    series = factor * function.coefficients
    series[:, 0] += shift
    return Piecewise(function.breaks, series)


def mean_of(function: Piecewise) -> float:
    return float(function.antiderivative()(function.breaks[-1]) / np.ptp(function.breaks))


def with_constant_ends(function: Piecewise, left: float, right: float, margin: float) -> Piecewise:
    """The function, continued by a constant for `margin` on each side."""
    low, high = function.breaks[[0, -1]]
    before = Piecewise.constant(left, low - margin, low)
    return concatenated([before, function, Piecewise.constant(right, high, high + margin)])


def concatenated(parts: list[Piecewise]) -> Piecewise:
    """One function from several, each of which begins where the one before it ends."""
    breaks = [parts[0].breaks[:1], *(part.breaks[1:] for part in parts)]
    return Piecewise(np.concatenate(breaks), stacked([part.coefficients for part in parts]))


def roots(function: Piecewise, floor: Floats | float = 0.0) -> Floats:
    """The zeros inside the pieces, from the eigenvalues of their colleague matrices.

    Coefficients below `floor` (one number, or one for each piece) count as rounding noise.
    """
    sizes = np.abs(function.coefficients)
    significant = sizes > np.maximum(floor, _NOISE * sizes.max(axis=1))[:, None]
    may_vanish = (sizes[:, 0] < sizes[:, 1:].sum(axis=1)) & significant[:, 1:].any(axis=1)
    degrees = sizes.shape[1] - 1 - significant[:, ::-1].argmax(axis=1)
    found = [np.empty(0)]
    for degree in np.unique(degrees[may_vanish]).tolist():
        pieces = np.flatnonzero(may_vanish & (degrees == degree))
        local = np.linalg.eigvals(_colleagues(function.coefficients[pieces, : degree + 1]))
        low, high = function.breaks[pieces, None], function.breaks[pieces + 1, None]
        is_inside = (np.abs(local.imag) < 1e-7) & (np.abs(local.real) < 1 - 1e-13)
        found.append((low + (high - low) * (local.real + 1) / 2)[is_inside])
    return np.sort(np.concatenate(found))


def _colleagues(series: Floats) -> Floats:
    """Return a matrix for each row, whose eigenvalues are that row's roots."""
    degree = series.shape[1] - 1
    if degree == 1:
        return -(series[:, :1] / series[:, 1:])[:, None]
    # Only the last column depends on the series, and it does so linearly.
    plain, weights = chebyshev.chebcompanion(np.eye(degree + 1)[-1]), np.full(degree, 0.5)
    weights[0] = 0.5**0.5
    matrices = np.tile(plain, (len(series), 1, 1))
    matrices[:, :, -1] -= weights * series[:, :-1] / series[:, -1:]
    return matrices[:, ::-1, ::-1]  # as NumPy turns them, for a smaller error
