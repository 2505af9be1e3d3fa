"""Fill in a function at isolated points where it is 0/0, such as sin(x)/x at 0."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.series import ChebyshevPoints

Function = Callable[[Floats], Floats]
_MOST_HOLES = 64
_POINTS = ChebyshevPoints(24)  # an even number, so that none falls on the hole


class _Bridge(NamedTuple):
    """A polynomial across a hole. Near one, (1 − cos x)/x² has lost all its digits."""

    centre: float
    radius: float
    series: Floats


def with_holes_filled(
    function: Function, cells: Floats, divisors: Sequence[Function] = ()
) -> Function:
    """The same function with its limits at holes. A pole stays, and so does an undefined span.

    Holes are looked for at round numbers, and at the zeros of `divisors`. The rising `cells` span
    the interval, and resolve the function.
    """
    low, high = cells[0], cells[-1]
    grid = _round_places(low, high)
    holes = grid[~np.isfinite(function(grid))].tolist()
    for zero in (zero for divisor in divisors for zero in _zeros(divisor, low, high)):
        if all(abs(zero - hole) > 1e-6 * (high - low) for hole in holes[:_MOST_HOLES]):
            holes.append(zero)
    bridges = [_bridge(function, x, cells) for x in holes[:_MOST_HOLES]]

    def filled(x: Floats) -> Floats:
        values = function(x)
        for centre, radius, series in filter(None, bridges):
            near = np.abs(x - centre) < radius
            values[near] = chebyshev.chebval((x[near] - centre) / radius, series)
        if (undefined := ~np.isfinite(values)).any():
            values[undefined] = _limits(function, x[undefined], low, high)
        return values

    return filled


def _round_places(low: float, high: float) -> Floats:
    grid = np.linspace(low, high, 201)
    places = np.unique([grid, *(grid.round(digits) for digits in (0, 1, 2))])
    return places[(low <= places) & (places <= high)]


def _zeros(function: Function, low: float, high: float) -> list[float]:
    """Find where |function| dips to nothing, whether or not it changes sign."""
    step = (high - low) / 2048
    x = low + step * np.arange(-1, 2050)
    heights = np.abs(function(x))
    here, beside = heights[1:-1], np.array([heights[:-2], heights[2:]])
    dips = x[1:-1][(here <= beside.min(axis=0)) & (here < beside.max(axis=0) / 2)][:_MOST_HOLES]
    while dips.size and step > 1e-13 * (high - low):
        around = dips[:, None] + step * np.linspace(-1, 1, 33)
        lowest = np.abs(function(around)).argmin(axis=1)
        dips, step = around[np.arange(dips.size), lowest], step / 16
    is_zero = np.abs(function(dips)) <= 1e-6 * np.abs(function(dips + (high - low) / 2048))
    return dips[is_zero].tolist()


def _bridge(function: Function, centre: float, cells: Floats) -> _Bridge | None:
    """Return the widest polynomial about `centre` that fits, or None at a pole or a jump."""
    for radius in (cells[-1] - cells[0]) / 2.0 ** np.arange(2, 22):
        try:
            values = function(centre + radius * _POINTS.local)
        except ValueError:  # it need not be defined outside its interval
            continue
        if not np.isfinite(values).all():
            continue
        series, scale = _POINTS.series(values), np.abs(values).max()
        if np.abs(series[-4:]).max() <= 1e-13 * scale:
            # A narrow peak, on the hole or beside it, could hide between the points.
            closer = np.r_[2.0 ** -np.arange(5, 9), (cells - centre) / radius]
            closer = closer[(np.abs(closer) >= 2.0**-8) & (np.abs(closer) < 1)]
            gaps = chebyshev.chebval(closer, series) - function(centre + radius * closer)
            if scale > 0 and np.abs(gaps).max() <= 1e-6 * scale:
                return _Bridge(centre, radius, series)
    return None


def _limits(function: Function, x: Floats, low: float, high: float) -> Floats:
    """The limit from inside the interval at each x, or NaN where the values do not settle."""
    inward = np.where(x < high, 1.0, -1.0) * max(high - low, abs(low), abs(high))
    near, nearer = (function(x + step * inward) for step in (1e-12, 1e-15))
    with np.errstate(invalid="ignore"):
        settled = np.abs(near - nearer) <= 1e-4 * np.maximum(np.abs(near), 1)
    return np.where(settled, nearer, np.nan)
