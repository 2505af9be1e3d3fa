"""Thin sampled curves to the points that a plot needs, keeping every front and wiggle."""

import numpy as np

from burgers_core.numerics.compiled import Floats, Integers, kernel

_MOST_POINTS = 1600


def decimate(x: Floats, curves: Floats, tolerances: Floats) -> Integers:
    """Pick samples between which straight lines stay within each curve's tolerance.

    Distance is measured vertically, so a front keeps its shape however far one zooms in on x.
    """
    kept = _within_cones(x, curves, tolerances)
    return kept if kept.size <= _MOST_POINTS else kept[envelope(curves[:, kept])]


def decimate_errors(samples: Floats, curve_tolerance: float, error_tolerance: float) -> Floats:
    """Keep those columns of the rows x, u and u − exact that u, the exact u and the error need."""
    kept = _errors_within_cones(samples, curve_tolerance, error_tolerance)
    if kept.shape[1] <= _MOST_POINTS:
        return kept
    _, u, error = kept
    return kept[:, envelope(np.array([u, u - error, error]))]


@kernel
def _errors_within_cones(samples: Floats, curve_tolerance: float, error_tolerance: float) -> Floats:
    """Call `_within_cones` for a frame. In NumPy, the copying would slow a picture by 4%."""
    count = samples.shape[1]
    x, curves, tolerances = np.empty(count), np.empty((3, count)), np.empty(3)
    tolerances[0], tolerances[1], tolerances[2] = curve_tolerance, curve_tolerance, error_tolerance
    for i in range(count):
        x[i], u, error = samples[0, i], samples[1, i], samples[2, i]
        curves[0, i], curves[1, i], curves[2, i] = u, u - error, error
    columns = _within_cones(x, curves, tolerances)
    kept = np.empty((3, columns.size))
    for row in range(3):
        for i in range(columns.size):
            kept[row, i] = samples[row, columns[i]]
    return kept


def envelope(curves: Floats, most: int = _MOST_POINTS) -> Integers:
    """Pick about `most` samples: the ends, and each curve's highest and lowest in each stretch."""
    count, size = curves.shape
    length = -(-size * 2 * count // most)
    stretches = np.pad(curves, ((0, 0), (0, -size % length)), "edge").reshape(count, -1, length)
    firsts = length * np.arange(stretches.shape[1])
    extremes = np.r_[firsts + stretches.argmin(axis=2), firsts + stretches.argmax(axis=2)]
    return np.union1d(extremes, [0, size - 1])


@kernel
def _within_cones(x: Floats, curves: Floats, tolerances: Floats) -> Integers:
    """Keep a sample when the next leaves the cone of slopes that pass near all since the last."""
    kept, count = np.zeros(x.size, dtype=np.int64), 1
    lows, highs = np.full(tolerances.size, -np.inf), np.full(tolerances.size, np.inf)
    i = 1
    while i < x.size:
        anchor, inside = kept[count - 1], True
        per_x = 1 / max(x[i] - x[anchor], 1e-200)
        for curve in range(tolerances.size):
            slope = (curves[curve, i] - curves[curve, anchor]) * per_x
            inside &= lows[curve] <= slope <= highs[curve]
            lows[curve] = max(lows[curve], slope - tolerances[curve] * per_x)
            highs[curve] = min(highs[curve], slope + tolerances[curve] * per_x)
        if inside or i == anchor + 1:
            i += 1
        else:
            kept[count], count = i - 1, count + 1
            lows.fill(-np.inf)
            highs.fill(np.inf)
    kept[count] = x.size - 1
    return kept[: count + 1]
