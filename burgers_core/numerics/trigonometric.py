"""Trigonometric polynomials, u(s) = Re Σ cₖ·exp(2πiks) for k = 0, 1, … and s from 0 to 1."""

from math import ceil, factorial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import DEGREE, POINTS
from burgers_core.numerics.piecewise import Piecewise

Modes: TypeAlias = NDArray[np.complexfloating[Any, Any]]


def modes_of(values: Floats) -> Modes:
    """The interpolant of equally spaced samples of one period, without its end point."""
    modes = fft.rfft(values) / values.size
    modes[1 : (values.size + 1) // 2] *= 2
    return modes


def on_grid(modes: Modes, count: int) -> Floats:
    """Return the values at s = 0, 1/count, …, which are exact however coarse that grid is.

    The modes lie along the last axis.
    """
    folds = ceil(modes.shape[-1] / count)
    padded = np.zeros((*modes.shape[:-1], folds * count), dtype=complex)
    padded[..., : modes.shape[-1]] = modes
    folded = padded.reshape(*modes.shape[:-1], folds, count).sum(axis=-2)
    return fft.ifft(folded, norm="forward").real


def as_piecewise(modes: Modes, low: float, high: float) -> Piecewise:
    """Fit one period from `low` to `high` to rounding, on as few equal pieces as that takes."""
    k, amplitudes = np.arange(modes.size), np.abs(modes)
    # On P pieces, mode k's first neglected Chebyshev term is at most 2·(πk/2P)ⁿ/n!.
    terms = DEGREE + 1
    neglected = 2 * amplitudes @ (np.pi * k / 2) ** terms / factorial(terms)
    allowed = 3e-16 * amplitudes.sum() + 1e-300
    pieces = fft.next_fast_len(max(2, ceil((neglected / allowed) ** (1 / terms))))
    shifts = np.exp(1j * np.pi / pieces * np.outer(POINTS.local + 1, k))
    series = POINTS.series(on_grid(modes * shifts, pieces).T)
    return Piecewise(np.linspace(low, high, pieces + 1), series)


def without_noise(modes: Modes, values: Floats, noise: float) -> Modes:
    """Drop the high modes, if the rest still meets the samples to within `noise`."""
    significant = np.flatnonzero(np.abs(modes) > 2 * noise / np.sqrt(values.size))
    last = significant[-1] if significant.size else 0
    for count in (last + 1, last + last // 4 + 3, 2 * last + 8):
        if np.abs(on_grid(modes[:count], values.size) - values).max() <= noise:
            return modes[:count]
    return modes


def suits(values: Floats, noise: float) -> bool:
    """Whether periodic samples are free of the jumps and kinks at which the interpolant rings."""
    count, amplitudes = values.size, np.abs(modes_of(values))
    if count < 4:
        return False
    middle = amplitudes[max(count // 8, 1) : count // 4 + 1].max()
    top = amplitudes[3 * count // 8 + (count < 8) :].max()
    if top <= max(0.005 * middle, 2 * noise / np.sqrt(count)):  # faster than a kink's decay
        return True
    wrapped = np.r_[values, values[:4]]
    second, fourth = np.abs(np.diff(wrapped, 2)), np.abs(np.diff(wrapped, 4))
    is_piecewise_linear = np.mean(second <= 4 * noise) > 0.3
    if is_piecewise_linear or fourth.max() > 12 * np.median(fourth):
        return False
    # Equally rough everywhere: a random field, or a few waves near the grid's limit.
    return bool(fourth.max() < np.ptp(values) / 2 or amplitudes[-1] <= noise)
