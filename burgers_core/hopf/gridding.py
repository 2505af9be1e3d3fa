"""The Cole–Hopf integral for a smooth periodic u₀ and moderate ε, several times as fast.

The trapezoid rule is then exact to rounding. On its grid, exp(−∫u₀/2ε) is a table, and the Gaussian
is another times powers of one number (Greengard and Lee's fast Gaussian gridding). Every term is
positive, so nothing cancels.
"""

from typing import NamedTuple

import numpy as np

from burgers_core.hopf.panel_tree import NEGLIGIBLE
from burgers_core.numerics.compiled import Floats, kernel
from burgers_core.numerics.piecewise import Piecewise

_POINTS = 4096  # a power of two, so that every coarser grid is part of this one
_MOST_MODES = 200
_WIDEST_RANGE = 400.0  # of the table's exponent; more would come near underflow


class Grid(NamedTuple):
    first: float
    period: float
    eps: float
    table: Floats  # columns θ₀ = exp(−∫u₀/2ε) and u₀·θ₀
    exponent_range: float
    fastest: float
    # The rule errs by exp(−2π·height/spacing) times the integrand's growth at that complex height.
    heights: Floats
    growth: Floats  # of log θ₀, at each height


def grid_for(wave: Piecewise, potential: Piecewise, eps: float) -> Grid | None:
    """Tabulate the wave, or return None if it is too rough or ε too small."""
    first, period = wave.breaks[0], wave.breaks[-1] - wave.breaks[0]
    if np.diff(wave.breaks).min() < period / _POINTS / 4:  # a spike could lie between the points
        return None
    y = first + period * np.arange(_POINTS) / _POINTS
    u, exponent = wave(y), potential(y) / (2 * eps)
    fastest, amplitudes = np.abs(u).max(), 2 * np.abs(np.fft.rfft(u)) / _POINTS
    modes = 1 + np.flatnonzero(amplitudes[1:] > 2e-15 * fastest)
    if not modes.size or modes[-1] > _MOST_MODES or np.ptp(exponent) > _WIDEST_RANGE:
        return None
    k = 2 * np.pi * modes / period
    heights = np.geomspace(period / 2000, min(period, 30 / k[-1]), 24)
    growth = (np.cosh(np.outer(heights, k)) - 1) @ (amplitudes[modes] / k) / (2 * eps)
    theta = np.exp(exponent.min() - exponent)
    return Grid(
        first, period, eps, np.c_[theta, u * theta], np.ptp(exponent), fastest, heights, growth
    )


@kernel(fastmath={"contract"})
def gridded_means(grid: Grid, x: Floats, t: Floats) -> Floats:
    """Return u at each (x, t), or NaN where the grid is too coarse or the Gaussian too wide."""
    u, gaussian, table = np.full(x.size, np.nan), np.empty(_POINTS), grid.table
    stride, reach, spacing, sharpness = 0, 0, 0.0, 0.0
    for i in range(x.size):
        if i == 0 or t[i] != t[i - 1]:
            sharpness, widest = 1 / (4 * grid.eps * t[i]), 0.0
            for j in range(grid.heights.size):
                rise = NEGLIGIBLE + grid.growth[j] + sharpness * grid.heights[j] ** 2
                widest = max(widest, 2 * np.pi * grid.heights[j] / rise)
            stride = _POINTS // 8
            while stride * grid.period > widest * _POINTS:
                stride //= 2
            spacing = stride * grid.period / _POINTS
            window = min(
                grid.fastest * t[i] + np.sqrt(NEGLIGIBLE / sharpness),
                np.sqrt((NEGLIGIBLE + grid.exponent_range) / sharpness),
            )
            reach = int(window / spacing) + 2 if window < spacing * (_POINTS / 8) else 0
            for j in range(reach):
                gaussian[j] = np.exp(-sharpness * (j * spacing) ** 2)
        if not reach:
            continue
        nearest = round((x[i] - grid.first) / spacing)
        ratio = np.exp(2 * sharpness * spacing * (x[i] - grid.first - nearest * spacing))
        centre = (nearest * stride) % _POINTS
        total, moment = table[centre, 0], table[centre, 1]
        ahead, behind, inverse = 1.0, 1.0, 1 / ratio
        for j in range(1, reach):
            ahead, behind = ahead * ratio, behind * inverse
            right, left = ((nearest + j) * stride) % _POINTS, ((nearest - j) * stride) % _POINTS
            total += gaussian[j] * (ahead * table[right, 0] + behind * table[left, 0])
            moment += gaussian[j] * (ahead * table[right, 1] + behind * table[left, 1])
        u[i] = moment / total
    return u
