"""Interpolate samples to high order where they are smooth, and without overshoot elsewhere.

Each cell takes the polynomial through the smoothest eight neighbouring samples, as in ENO schemes,
so a jump or a kink spoils only its own cell. A cell with no smooth stencil, or whose polynomial
overshoots, takes the monotone cubic of Fritsch and Butland (PCHIP).
"""

from math import factorial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import ChebyshevPoints

DEGREE = 7
_POINTS = ChebyshevPoints(DEGREE + 1, with_edges=True)
# The highest differences over the second ones: at least 1 at a jump, and 0.9 for a sine with six
# samples to its wavelength.
_SMOOTH = 0.9


def interpolate(x: Floats, values: Floats) -> Piecewise:
    """Return the interpolant, with one piece for each cell between the rising `x`."""
    # At each cell's Chebyshev points, the height above the cell's first sample.
    rises = _monotone_rises(x, values)
    degree = min(DEGREE, x.size - 1)
    if degree > 3:
        with np.errstate(all="ignore"):  # what overflows on a tiny cell is not smooth
            differences = _divided_differences(x, values, degree)
            first, smooth = _stencils(x, differences)
            polynomial = _newton_rises(x, differences, first)
            smooth &= ~_overshoots(x, differences, polynomial)
        rises[smooth] = polynomial[smooth]
    rises[:, 0], rises[:, -1] = 0, np.diff(values)
    series = _POINTS.series(rises)
    series[:, 0] += values[:-1]
    return Piecewise(x, series)


def _monotone_rises(x: Floats, values: Floats) -> Floats:
    from scipy.interpolate import PchipInterpolator  # here, because it is slow to import

    with np.errstate(all="ignore"):
        cubic, square, linear, _ = PchipInterpolator(x, values).c[:, :, None]
    offsets = np.outer(np.diff(x), _POINTS.fractions)
    return offsets * (linear + offsets * (square + offsets * cubic))


def _divided_differences(x: Floats, values: Floats, degree: int) -> list[Floats]:
    differences = [values]
    for order in range(1, degree + 1):
        differences.append(np.diff(differences[-1]) / (x[order:] - x[:-order]))
    return differences


def _stencils(x: Floats, differences: list[Floats]) -> tuple[Integers, np.ndarray]:
    """Return the first sample of each cell's best stencil, and whether that is smooth."""
    degree = len(differences) - 1
    spacing = (x[degree:] - x[:-degree]) / degree

    def largest(order: int) -> Floats:
        """The largest undivided difference of this order within each stencil."""
        within = sliding_window_view(np.abs(differences[order]), degree - order + 1).max(axis=1)
        return within * factorial(order) * spacing**order

    highest = np.maximum(largest(degree), largest(degree - 1))
    is_smooth = highest <= _SMOOTH * largest(2)
    cells, middles = np.arange(x.size - 1), (x[1:] + x[:-1]) / 2
    firsts = np.clip(cells - np.arange(degree)[:, None], 0, spacing.size - 1)
    errors = np.where(is_smooth, highest, np.inf)[firsts]
    for node in range(degree + 1):  # the node polynomial favours a centred stencil
        errors *= np.abs(middles - x[firsts + node]) / spacing[firsts]
    first = firsts[np.nan_to_num(errors, nan=np.inf).argmin(axis=0), cells]
    return first, is_smooth[first]


def _newton_rises(x: Floats, differences: list[Floats], first: Integers) -> Floats:
    offsets = np.outer(np.diff(x), _POINTS.fractions)
    heights = np.zeros(offsets.shape)
    for order in range(len(differences) - 1, 0, -1):
        heights += differences[order][first, None]
        heights *= offsets + (x[:-1] - x[first + order - 1])[:, None]
    return heights - heights[:, :1]


def _overshoots(x: Floats, differences: list[Floats], rises: Floats) -> np.ndarray:
    """Mark the cells that leave their samples' range by more than the curvature explains."""
    curvatures = np.pad(differences[2], 1, mode="edge")
    sags = np.array([curvatures[:-1], curvatures[1:]]) * np.diff(x) ** 2 / 2
    steps, inner = np.diff(differences[0]), rises[:, 1:-1]
    highest = np.maximum(steps, 0) + np.maximum(-sags.max(axis=0), 0)
    lowest = np.minimum(steps, 0) - np.maximum(sags.min(axis=0), 0)
    return ~((inner.max(axis=1) <= highest) & (inner.min(axis=1) >= lowest))
