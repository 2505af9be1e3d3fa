"""Infer the interval and the boundary conditions from the frames."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.checking.solution import Solution, spread
from burgers_core.files.rounding import shortest
from burgers_core.model.formulas.writing import number_text
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.precision import rounding_of

_MOST_FRAMES = 200
_EDGE = 10  # points on each side that are looked at


@dataclass(frozen=True, eq=False)
class History:
    """The data's own values at a boundary, as a function of t. Outside their times it is flat."""

    times: Floats
    values: Floats
    fitted: Piecewise

    def __call__(self, t: ArrayLike) -> Floats:
        return self.fitted(np.clip(t, self.times[0], self.times[-1]))

    def __repr__(self) -> str:
        return f"the data's values at {self.times.size:,} times"


def infer_boundaries(solution: Solution) -> tuple[dict[str, Any], float]:
    """Give the settings x_min, x_max, left and right, and how far the data depart from them."""
    frames = spread(solution.times.size, _MOST_FRAMES)
    edge = min(_EDGE, solution.counts.min() // 2)
    left = np.array([solution.frame(k)[:edge] for k in frames])
    right = np.array([solution.frame(k)[: -edge - 1 : -1] for k in frames])  # inwards too
    scale = float(np.abs(solution.frame(0)).max()) or 1.0
    noise, x = 2 * solution.rounding + 1e-13 * scale, solution.grid(0)
    noise = max(noise, 7 * _scatter(np.array([left, right])))

    def on(grid: str, first: Any, last: Any) -> dict[str, Any]:
        x_min, x_max = _grid_interval(x, grid)
        return {"x_min": x_min, "x_max": x_max, "left": first, "right": last}

    if max(np.ptp(_settled(side)[:, 0]) for side in (left, right)) > noise or solution.averaged:
        if _repeats_end_point(left, right, noise):
            return on("nodes", "periodic", "periodic"), np.abs(left[:, 0] - right[:, 0]).max()
        if _joins_smoothly(solution, frames, left, right, noise):
            return on("periodic", "periodic", "periodic"), 0.0
    if _is_cell_centred(x) or solution.averaged:
        walls = [_wall(_settled(side), noise, scale) for side in (left, right)]
        if walls[0] and walls[1]:
            return on("cells", walls[0][0], walls[1][0]), max(walls[0][1], walls[1][1])
    (first, doubt), (last, other) = (
        _steady(_settled(side), noise, scale) or ((solution.times[frames], side[:, 0]), 0.0)
        for side in (left, right)
    )
    return on("nodes", first, last), max(doubt, other)


def interval_of(solution: Solution, periodic: bool) -> tuple[float, float]:
    """Infer the interval from the grid, where it is known whether the problem is periodic."""
    x, u = solution.grid(0), solution.frame(solution.times.size - 1)
    if not (solution.has_profiles and solution.has_one_grid):
        return float(solution.x.min()), float(solution.x.max())
    if not periodic:
        return _grid_interval(x, "cells" if solution.averaged or _is_cell_centred(x) else "nodes")
    closed, open_ = _grid_interval(x, "nodes"), _grid_interval(x, "periodic")
    digits = [shortest(high - low, 1e-11 * (high - low))[1] for low, high in (closed, open_)]
    if digits[0] == digits[1]:
        return closed if abs(u[0] - u[-1]) <= 0.1 * abs(u[1] - u[0]) else open_
    return closed if digits[0] < digits[1] else open_


def _settled(side: Floats) -> Floats:
    """Drop the first of several frames, since it need not meet the boundary conditions."""
    return side[1:] if len(side) > 3 else side


def _scatter(sides: Floats) -> float:
    """Estimate the standard deviation of noise, which alone survives differences in x and t."""
    if min(sides.shape[1:]) < 8:
        return 0.0
    differences = np.diff(np.diff(sides, 4, axis=2), 4, axis=1)
    return float(np.median(np.abs(differences))) / (0.674 * 70)


def _grid_interval(x: Floats, kind: str) -> tuple[float, float]:
    """Give the interval that the points stand for, as "nodes", "cells" or a "periodic" turn."""
    first, last = x[1] - x[0], x[-1] - x[-2]
    is_even = np.ptp(np.diff(x)) <= 1e-9 * first
    slack = 1e-12 * np.abs(x).max() if is_even else min(rounding_of(x), 1e-3 * min(first, last))
    options = {
        "nodes": [(0.0, 0.0)],
        "cells": [(first / 2, last / 2)],
        "periodic": [(0, (first + last) / 2), (first / 2, last / 2), ((first + last) / 2, 0)],
    }[kind]
    ends = [(shortest(x[0] - a, slack), shortest(x[-1] + b, slack)) for a, b in options]
    (low, _), (high, _) = min(ends, key=lambda pair: pair[0][1] + pair[1][1])
    return float(low), float(high)


def _is_cell_centred(x: Floats) -> bool:
    """Whether half a cell further out on each side gives rounder numbers."""

    def digits(kind: str) -> int:
        return sum(shortest(end, 1e-11 * np.abs(x).max())[1] for end in _grid_interval(x, kind))

    return digits("cells") < digits("nodes")


def _repeats_end_point(left: Floats, right: Floats, noise: float) -> bool:
    """Whether the last point is the first again. A row is a frame, from that side inwards."""
    gap = np.abs(left[:, 0] - right[:, 0]).max()
    step = np.abs(left[:, 1] - left[:, 0]).max()
    slopes_agree = np.abs(left[:, 1] + right[:, 1] - 2 * left[:, 0]).mean() <= step + 2 * noise
    # Without the end point, the gap across the seam is a step like its neighbours.
    across, expected = left[:, 0] - right[:, 0], (left[:, 1] - right[:, 1]) / 3
    if gap > noise and np.mean(np.abs(across - expected) < 0.2 * np.abs(across)) >= 0.5:
        return False
    return bool(slopes_agree and gap <= max(noise, min(0.02 * np.ptp(left[:, 0]), 0.3 * step)))


def _joins_smoothly(
    solution: Solution, frames: Integers, left: Floats, right: Floats, noise: float
) -> bool:
    """Whether the first point follows on from the last, as on a periodic grid without its end."""
    quieter, livelier = sorted(np.ptp(side[:, :2], axis=0).max() for side in (left, right))
    if livelier > 5 * quieter + 1e-5 * np.ptp(solution.frame(0)) + noise:
        return False
    order = min(4, left.shape[1] - 2)
    across = np.abs(np.diff(np.c_[right[:, order - 1 :: -1], left[:, :order]], order)).max(axis=1)
    beside = np.maximum(*(np.abs(np.diff(side, order)).max(axis=1) for side in (left, right)))
    smooth = across <= 5 * beside + 2**order * noise
    if smooth.all():
        return True
    # A sharp shock on the seam spoils a frame. Then the mean tells: it is conserved.
    means = [solution.frame(int(k)).mean() for k in frames]
    height = np.ptp(solution.frame(0))
    is_conserved = np.ptp(means) <= height * (1e-3 + 1 / solution.counts.min())
    return bool(is_conserved and (smooth[:2].all() or smooth.mean() > 0.7))


def _steady(side: Floats, noise: float, scale: float) -> tuple[str, float] | None:
    """Find a constant or a zero slope at the outermost point, and how far the data miss it."""
    value, change = float(np.median(side[:, 0])), float(np.ptp(side[:, 0]))
    step = np.abs(side[:, 1] - side[:, 0]).max()
    if change <= max(noise, min(0.01 * scale, 0.3 * step), 1e-7 * scale):
        constant = shortest(value, max(change, noise))[0]
        return number_text(constant), float(np.abs(side[:, 0] - constant).max())
    return ("neumann", 0.0) if _is_flat(side, 0.0, noise) else None


def _wall(side: Floats, noise: float, scale: float) -> tuple[str, float] | None:
    """Find a constant or a zero slope half a cell beyond the outermost point, with its doubt."""
    if np.ptp(side[:, 0]) <= max(noise, 1e-7 * scale):
        return _steady(side, noise, scale)
    outside = (15 * side[:, 0] - 10 * side[:, 1] + 3 * side[:, 2]) / 8
    doubt = np.abs(np.diff(side[:, :3], 2)).ravel() + np.abs(side[:, 1] - side[:, 0]) / 10
    constant = shortest(outside[doubt.argmin()], doubt.min() + noise)[0]
    is_steep = np.abs(side[:, 0] - constant) > 0.1 * scale  # a layer within the first cell
    if ((np.abs(outside - constant) <= doubt + 4 * noise) | is_steep).all() and not is_steep[0]:
        return number_text(constant), 0.0
    return ("neumann", 0.0) if _is_flat(side, 0.5, noise) else None


def _is_flat(side: Floats, offset: float, noise: float) -> bool:
    """Whether the slope is zero, to first order at least, `offset` cells beyond the first point."""
    first, second = side[:, 1] - side[:, 0], side[:, 2] - 2 * side[:, 1] + side[:, 0]
    slope = np.minimum(np.abs(first), np.abs(first - (0.5 + offset) * second))
    return bool(slope.sum() <= 0.1 * np.abs(side[:, 3] - side[:, 2]).sum() + noise * len(side))
