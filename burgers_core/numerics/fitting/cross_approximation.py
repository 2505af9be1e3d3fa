"""Fit a function of x and t by a sum of products, as Chebfun2 does (Townsend and Trefethen, 2013).

Gaussian elimination on a grid of samples picks a few places and times. The
function along those lines, fitted piecewise, then gives it everywhere.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy import linalg

from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.fitting.chebyshev_fit import DEGREE, TooRough
from burgers_core.numerics.fitting.many_pieces import fit_any
from burgers_core.numerics.separable import Separable
from burgers_core.numerics.series import ChebyshevPoints, places_in

# (x, t) → the values on their grid, with a row for each time.
OnGrid = Callable[[Floats, Floats], Floats]

# None lies on an edge, so a piece sees only its own side of a jump or a kink.
_POINTS = ChebyshevPoints(DEGREE + 1)
_MOST_PRODUCTS = 400
_MOST_SAMPLES = 1_500_000  # on a grid
_TOLERANCE = 1e-13  # relative: a smaller pivot may be rounding
_SLACK = 100  # by which the error between the samples may exceed the last pivot
_FIRST_LINES = 12  # in each direction, to look for narrow features
_EVEN_SAMPLES = 64  # in each direction, of the first grid
_SLIVER = 1e-7  # of the span. In a narrower piece, at a singular point, rounding x matters.
GOLDEN = (5**0.5 - 1) / 2  # its multiples are spread evenly, and avoid round numbers


def fit_separable(
    function: OnGrid,
    x_cells: Floats,
    t_cells: Floats,
    scale: float = 0.0,
    spots: Sequence[tuple[float, float]] = (),
    tabulated: bool = False,
) -> Separable:
    """Fit to about 1e-12 of max(`scale`, the largest value), or to the function's own noise.

    The rising edges of the cells span the domain. No feature as wide as its cell is missed, but one
    that is narrow in both x and t must have a point among the `spots`.
    Raises TooRough if it needs too many pieces or products, as a jump that moves does. A function
    that may be `tabulated`, as by `np.interp`, is allowed far more pieces.
    """

    def swapped(t: Floats, x: Floats) -> Floats:
        return function(x, t).T

    resolving = partial(_resolving, tabulated=tabulated)
    x = np.r_[_first_lines(x_cells), [place for place, _ in spots]]
    t = np.r_[_first_lines(t_cells), [time for _, time in spots]]
    scale = max(scale, np.abs(function(x, t)).max())
    x_breaks, x_noise = resolving(function, x_cells[[0, -1]], t, scale, x_cells)
    t_breaks, t_noise = resolving(swapped, t_cells[[0, -1]], x, scale, t_cells)
    tolerance, density = max(_TOLERANCE, x_noise, t_noise), 1
    x, t = (spread_samples(breaks, _EVEN_SAMPLES, 2) for breaks in (x_breaks, t_breaks))

    while x.size * t.size <= _MOST_SAMPLES:
        values = function(x, t)
        scale = max(scale, np.abs(values).max())
        rows, columns = _pivots(values, tolerance * scale)
        if not rows.size:
            return Separable.zero()
        fitted = None
        if len(rows) < 0.75 * min(values.shape):  # or else the grid is too coarse to tell
            x_breaks, _ = resolving(function, x_breaks, t[rows], scale)
            t_breaks, _ = resolving(swapped, t_breaks, x[columns], scale)
            fitted = _through_lines(function, x[columns], t[rows], x_breaks, t_breaks)
        density *= 2
        x, t = (spread_samples(b, density * _EVEN_SAMPLES, 3) for b in (x_breaks, t_breaks))
        if fitted and _largest_gap(fitted, function, x, t) <= _SLACK * tolerance * scale:
            return fitted
    raise TooRough


def _first_lines(cells: Floats) -> Floats:
    """Return places spread evenly, and more among the narrowest cells, where features are."""
    widths, shares = np.diff(cells), (np.arange(_FIRST_LINES) + GOLDEN) / _FIRST_LINES
    narrow = (cells[:-1] + widths / 2)[widths < widths.max() / 20]
    among_narrow = narrow[(shares * narrow.size).astype(int)] if narrow.size else narrow
    return np.r_[cells[0] + shares * widths.sum(), among_narrow]


def spread_samples(breaks: Floats, even: int, per_piece: int, sliver: float = _SLIVER) -> Floats:
    """Return points spread evenly over the whole span, and some in every piece but slivers."""
    spread = breaks[0] + (breaks[-1] - breaks[0]) * (np.arange(even) + GOLDEN) / even
    fractions = np.arange(1, per_piece + 1) * GOLDEN % 1
    widths, within = np.diff(breaks), places_in(breaks, fractions)
    return np.r_[spread, within[widths > sliver * widths.sum()].ravel()]


def _resolving(
    function: OnGrid,
    breaks: Floats,
    lines: Floats,
    scale: float,
    cells: Floats | None = None,
    *,
    tabulated: bool,
) -> tuple[Floats, float]:
    """Return breaks that resolve the function along all the lines, and the tolerance met.

    Irregular weights keep the features of one line from cancelling those of another.
    """
    weights = (1 + np.arange(lines.size) * GOLDEN % 1) * (-1.0) ** np.arange(lines.size)
    weights /= np.sqrt(lines.size)

    def blend(points: Floats) -> Floats:
        return (weights @ function(points.ravel(), lines)).reshape(points.shape)

    fitted, tolerance = fit_any(blend, breaks.tolist(), cells, 4 * scale, tabulated)
    return fitted.breaks, tolerance


def _pivots(values: Floats, negligible: float) -> tuple[Integers, Integers]:
    """The rows and the columns that elimination takes, until all that is left is negligible.

    Complete pivoting is slow. Partial pivoting on random mixtures of the columns finds rows that
    are as good (Dong and Martinsson, 2023), and then on those rows finds the columns.
    """
    for count in (8, 32, 128, _MOST_PRODUCTS):
        mixtures = np.random.default_rng(0).standard_normal((values.shape[1], count))
        rows = _eliminated(values @ mixtures)[0][: min(count, *values.shape)]
        columns, pivots = _eliminated(values[rows].T)
        rank = int(np.argmax(np.r_[pivots, 0] <= negligible))
        if rank < count:
            return rows[:rank], columns[:rank]
    raise TooRough


def _eliminated(matrix: Floats) -> tuple[Integers, Floats]:
    """The order in which partial pivoting takes the rows, and the sizes of the pivots."""
    places, _, upper = linalg.lu(matrix, p_indices=True, check_finite=False)
    return np.argsort(places), np.abs(upper.diagonal())


def _through_lines(
    function: OnGrid, places: Floats, times: Floats, x_breaks: Floats, t_breaks: Floats
) -> Separable:
    """Fit the products, by repeating the elimination along the pivots' whole lines."""
    count = places.size
    x, t = (places_in(breaks, _POINTS.fractions).ravel() for breaks in (x_breaks, t_breaks))
    in_x = function(np.r_[places, x], times).copy()
    in_t = function(places, np.r_[times, t]).T.copy()
    for k in range(count):  # each line loses what the earlier products account for
        weights_in_x, weights_in_t = in_t[:k, k].copy(), in_x[:k, k].copy()
        in_x[k] -= weights_in_x @ in_x[:k]
        in_t[k] -= weights_in_t @ in_t[:k]
        in_x[k] /= in_x[k, k]
    sizes = np.abs(in_t).max(axis=1) / np.abs(in_t).max()
    x_series = _series(in_x[:, count:], sizes)
    t_series = _series(in_t[:, count:], np.full(count, 1 / np.abs(in_t).max()))
    return Separable(x_breaks, x_series, t_breaks, t_series)


def _series(values: Floats, weights: Floats) -> Floats:
    """Return the products' series, without last terms that `weights` make negligible in all."""
    series = _POINTS.series(values.reshape(len(values), -1, DEGREE + 1))
    sizes = (np.abs(series).max(axis=1) * weights[:, None]).max(axis=0)
    return np.ascontiguousarray(series[..., : np.flatnonzero(sizes > 1e-15).max(initial=0) + 1])


def _largest_gap(fitted: Separable, function: OnGrid, x: Floats, t: Floats) -> float:
    if x.size * t.size > 4 * _MOST_SAMPLES:
        raise TooRough
    return float(np.abs(fitted.on_grid(x, t) - function(x, t)).max())
