"""Piecewise series with thousands of pieces: fit them to a function, and merge what can be."""

from collections.abc import Callable, Sequence

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import DEGREE, POINTS, TooRough, fit, fit_on
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import spans_of, stacked

_TOLERANCES = (1e-6, 1e-9, 1e-12)  # the first is for a function in single precision
_MOST_TRIED = 400_000
_FIRST_PIECES = 256  # their points are as dense as the probes of an ordinary fit
_CORNER_GRIDS = (2**16, 2**20)


def merged(fine: Piecewise, tolerance: float) -> Piecewise:
    """Replace runs of pieces by one, wherever that changes no value by more than `tolerance`."""
    looks = fine.places(5)[:, :-1]
    expected, runs = fine.sample(5)[:, :-1], np.array([[0, fine.breaks.size - 1]])
    series = stacked([fine.coefficients], DEGREE + 1)
    kept = np.ones(len(series), dtype=bool)
    while (runs := runs[runs[:, 1] - runs[:, 0] > 1]).size:
        first, counts = runs[:, 0], runs[:, 1] - runs[:, 0]
        lows, highs = fine.breaks[runs.T]
        values = fine(lows[:, None] + np.outer(highs - lows, POINTS.fractions))
        values[:, -1] = fine.coefficients[runs[:, 1] - 1].sum(axis=1)  # from inside the run
        trial = POINTS.series(values)

        offsets = counts.cumsum() - counts
        members = np.arange(counts.sum()) + np.repeat(first - offsets, counts)
        # The runs need not touch, so every other piece of `candidate` is a filler.
        candidate = Piecewise(fine.breaks[runs].ravel(), trial.repeat(2, axis=0)[:-1])
        gaps = np.abs(candidate(looks[members]) - expected[members]).max(axis=1)
        good = np.maximum.reduceat(gaps, offsets) <= tolerance
        kept[members[good.repeat(counts)]] = False
        kept[first[good]], series[first[good]] = True, trial[good]
        first, stop = runs[~good].T
        middle = (first + stop) // 2
        runs = np.column_stack((first, middle, middle, stop)).reshape(-1, 2)
    return Piecewise(np.append(fine.breaks[:-1][kept], fine.breaks[-1]), series[kept])


def fit_any(
    function: Callable[[Floats], Floats],
    breaks: Sequence[float],
    cells: Floats | None,
    scale: float,
    tabulated: bool,
) -> tuple[Piecewise, float]:
    """Call `fit`, but allow far more pieces if the function may be `tabulated`, as by np.interp."""
    try:
        return fit(function, breaks, cells, scale)
    except TooRough:
        if not tabulated:
            raise
    return _fit_tabulated(function, breaks[0], breaks[-1], scale)


def _fit_tabulated(
    function: Callable[[Floats], Floats], low: float, high: float, scale: float = 0.0
) -> tuple[Piecewise, float]:
    """Fit a function with many knots, such as a spline. Return the relative tolerance too."""
    breaks = _corners(function, low, high)
    scale = max(scale, float(np.abs(function(breaks)).max()), 1e-200)
    best = None
    for tolerance in _TOLERANCES:
        try:
            best = fit_on(function, spans_of(breaks), tolerance, scale, _MOST_TRIED), tolerance
        except TooRough:
            break
    if best is None:
        raise TooRough
    return merged(best[0], best[1] * scale), best[1]


def _corners(function: Callable[[Floats], Floats], low: float, high: float) -> Floats:
    """Return the ends and corners of a broken line, or an even grid for any other function."""
    for cells in _CORNER_GRIDS:
        x = np.linspace(low, high, cells + 1)
        values = function(x)
        slopes = np.abs(np.diff(values)) / (x[1] - x[0])
        reach = max(abs(low), abs(high))
        noise = 1e-15 * (np.abs(values).max() + reach * np.maximum(slopes[1:], slopes[:-1]))
        bends = np.abs(np.diff(values, 2))
        bent = bends > noise
        if bent.any() and bent.mean() < 0.25:
            # A corner shares its second difference between the two nodes beside it, by nearness.
            corner = np.cumsum(bent & ~np.r_[False, bent[:-1]])[bent] - 1
            weights = bends[bent]
            places = np.bincount(corner, weights * x[1:-1][bent]) / np.bincount(corner, weights)
            return np.r_[low, places, high]
    return np.linspace(low, high, _FIRST_PIECES + 1)
