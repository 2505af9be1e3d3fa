"""The Cole–Hopf solution on an even periodic grid, by FFT, with a bound on its error at each point.

With θ₀ = exp(−∫u₀/2ε) and G the heat kernel, u = G∗(u₀θ₀) / G∗θ₀, and a convolution with G damps
each Fourier mode. But an FFT rounds relative to the largest θ, and θ may span many decades. If
G∗θ₀ errs by E, and so G∗(u₀θ₀) by E·max|u₀|, the quotient errs by at most 2E·max|u₀|/θ. Points at
which that is too much are left to the usual reference.
"""

import math

import numpy as np
from scipy import fft

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.trigonometric import Modes, on_grid
from burgers_core.references.base import ROUNDING, Reference

_UNIT = ROUNDING / 2  # the largest relative error of one operation
_NEGLIGIBLE = 50.0  # exp(−50) is below the rounding of the mean of θ₀, which is at least 1/samples
_MOST_SAMPLES = 2**15
_BATCH = 2**17  # values that are transformed at once


def on_periodic_grid(
    reference: Reference, x: Floats, times: Floats, tol: float
) -> tuple[Floats, float]:
    """Return u with a row per time, and a bound on its error. `x` is a period without its end.

    The FFT gives the points at which it provably errs by at most `tol` times the scale.
    """
    case = reference.standard.case
    modes = case.modes if case.periodic and case.eps > 0 and not case.source else None
    # Other lengths take Bluestein's algorithm, for which `_fft_rounding` does not hold.
    has_fft = modes is not None and modes[0] == 0 and fft.next_fast_len(x.size) == x.size
    u, worst = np.empty((times.size, x.size)), 0.0
    rows = max(1, _BATCH // x.size)
    for first in range(0, times.size, rows):
        reference.check_deadline()
        block, t = u[first : first + rows], times[first : first + rows]
        is_proven = np.zeros(block.shape, dtype=bool)
        if modes is not None and has_fft:
            eps, elapsed = case.eps / case.length, (t - case.t_start) / case.length
            block[:], bounds = cole_hopf_by_fft(modes, case.scale, eps, x.size, elapsed)
            is_proven = bounds <= tol * case.scale
            worst = max(worst, float(bounds.max(initial=0, where=is_proven)) / abs(case.flux.a))
            block[:] = case.flux.to_u(block)
        row, column = np.nonzero(~is_proven)
        block[row, column] = reference(x[column], t[row])
    return u, reference.accuracy + worst


def cole_hopf_by_fft(
    modes: Modes, scale: float, eps: float, points: int, times: Floats
) -> tuple[Floats, Floats]:
    """Return u and a bound on its error, at x = j/points of the period 1, with a row per time.

    `modes` are those of u₀, whose mean is zero and whose magnitude is at most `scale`. The bound
    is infinite where nothing can be said.
    """
    u, bounds = np.zeros((times.size, points)), np.full((times.size, points), np.inf)
    total = np.abs(modes).sum()
    u[times == 0] = on_grid(modes, points)
    bounds[times == 0] = _fft_rounding(points, modes.size) * total

    k = 2 * np.pi * np.arange(modes.size)
    exponent_modes = np.r_[0, modes[1:] / (2j * eps * k[1:])]
    # The modes that the heat kernel has not yet damped away must all lie on the grid.
    undamped = np.sqrt(_NEGLIGIBLE / np.maximum(eps * times, 1e-100)) / (2 * np.pi) + 2
    later = np.flatnonzero(2 * undamped <= _MOST_SAMPLES)
    needed = _samples_against_aliasing(modes, exponent_modes, scale)
    if not later.size or needed > _MOST_SAMPLES:
        return u, bounds
    samples = 2 ** math.ceil(math.log2(max(needed, 2 * undamped[later].max(), 2 * modes.size)))

    initial, exponent = on_grid(np.array([modes, exponent_modes]), samples)
    theta = np.exp(exponent.min() - exponent)
    spectra = fft.rfft([theta, initial * theta], norm="forward")
    forward = _fft_rounding(samples, samples)
    # G is positive, so relative errors in the samples of θ₀ only shift the weights of a mean.
    relative = 2 * (forward + 8 * _UNIT) * np.abs(exponent_modes).sum() + 4 * _UNIT
    floor = 2 * relative * scale + forward * total

    for rows in np.array_split(later, math.ceil(later.size * undamped[later].max() / _BATCH)):
        kept = int(undamped[rows].max())
        damping = np.exp(-np.outer(eps * times[rows], (2 * np.pi * np.arange(kept)) ** 2))
        damping[:, 1:] *= 2  # for the negative wavenumbers
        weight, moment = on_grid(spectra[:, None, :kept] * damping, points)
        rounding = forward + _fft_rounding(points, kept) + 10 * _UNIT
        absolute = rounding * theta.mean() * damping.sum(axis=1, keepdims=True)
        has_digits = weight > absolute
        weight[~has_digits] = 1
        u[rows] = moment / weight
        bounds[rows] = np.where(has_digits, floor + 2 * scale * absolute / weight, np.inf)
    return u, bounds


def _samples_against_aliasing(modes: Modes, exponent_modes: Modes, scale: float) -> float:
    """Return how many samples of θ₀ and u₀θ₀ leave no aliasing that matters.

    Both are entire. If M bounds one at height a, its mode k is at most M·exp(−2πka).
    """
    heights = np.geomspace(1e-4, 8 / modes.size, 16)
    stretch = np.cosh(2 * np.pi * np.outer(heights, np.arange(modes.size)))
    # The factor allows for a peak of θ₀ between two samples.
    growth = 1.01 * (stretch - 1) @ np.abs(exponent_modes)
    growth += np.log(1 + stretch @ np.abs(modes) / scale) - np.log(-np.expm1(-2 * np.pi * heights))
    return float(((_NEGLIGIBLE + growth) / (np.pi * heights)).min())


def _fft_rounding(length: int, terms: int) -> float:
    """A bound on the error of any one output, relative to the sum of the inputs' magnitudes.

    An input reaches an output through one butterfly for each prime factor p of the length, which
    costs a twiddle factor and a sum of p terms. More terms than `length` are first folded onto it.
    """
    operations = math.ceil(terms / length)
    for prime in (2, 3, 5, 7, 11):
        while length % prime == 0:
            operations, length = operations + prime + 3, length // prime
    return operations * _UNIT
