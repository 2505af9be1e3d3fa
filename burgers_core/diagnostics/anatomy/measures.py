"""What is measured on one profile."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import fft

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references.zero_boundaries import has_zero_boundaries

_NODES, _WEIGHTS = leggauss(17)  # exact for the square of a piece
_SAMPLES, _HIGHEST_MODE = 8192, 1000
_BINS = np.unique(np.geomspace(1, _HIGHEST_MODE + 1, 45).round().astype(int))
WAVENUMBERS = np.sqrt(_BINS[:-1] * (_BINS[1:] - 1.0))
# Between the half-height points of the slope of −(Δu/2)·tanh(Δu·x/4ε), in units of ε/Δu.
TANH_WIDTH = 8 * float(np.arctanh(0.5**0.5))


class Measures(NamedTuple):
    slope: float  # of the steepest descent, as a positive number
    place: float  # of that
    width: float  # over which the descent is at least half as steep
    mass: float
    energy: float
    dissipation: float


def measure(case: Case, profile: Piecewise) -> tuple[Measures, Floats]:
    """Measure a profile, and sample it as the rows x, u, −u·u_x and ε·u_xx."""
    derivative, count = profile.derivative(), 24 + 400 // profile.breaks.size
    x, u = profile.places(count).ravel(), profile.sample(count).ravel()
    slopes, curvatures = (p.sample(count).ravel() for p in (derivative, derivative.derivative()))
    half_widths = np.diff(profile.breaks)[:, None] / 2
    if not case.eps:  # the slope of a sliver is mostly rounding
        slopes *= (half_widths > 1e-9 * case.length).repeat(count)
    points = profile.breaks[:-1, None] + half_widths * (_NODES + 1)
    weights, values = half_widths * _WEIGHTS, profile(points)
    measures = Measures(
        *_steepest(case, x, -slopes, curvatures),
        mass=(weights * values).sum(),
        energy=(weights * values**2).sum() / 2,
        dissipation=case.eps * (weights * derivative(points) ** 2).sum(),
    )
    return measures, np.array([x, u, -u * slopes, case.eps * curvatures])


def spectrum(case: Case, profile: Piecewise) -> Floats:
    """Return the envelope of the squared amplitudes at WAVENUMBERS, and NaN for mere rounding."""
    u = profile(np.linspace(case.x_min, case.x_max, _SAMPLES + 1))
    if case.periodic:
        amplitudes = 2 * np.abs(fft.rfft(u[:-1]))[1:]
    elif not case.eps and has_zero_boundaries(case):  # a shock at a boundary counts too
        amplitudes = fft.dst(u[1:-1], 1)
    else:
        amplitudes = fft.dst((u - np.linspace(u[0], u[-1], u.size))[1:-1], 1)
    # The modes of a jump oscillate under an envelope of 1/k, so take the largest in each band.
    weighted = amplitudes[:_HIGHEST_MODE] * np.arange(1, _HIGHEST_MODE + 1) / _SAMPLES
    power = (np.maximum.reduceat(np.abs(weighted), _BINS[:-1] - 1) / WAVENUMBERS) ** 2
    return np.where(power > (1e-8 * case.scale) ** 2, power, np.nan)


def _steepest(
    case: Case, x: Floats, descent: Floats, curvatures: Floats
) -> tuple[float, float, float]:
    if case.periodic:  # a front may lie across the boundary
        count = x.size
        x, descent, curvatures = (
            np.r_[x - case.length, x, x + case.length],
            np.tile(descent, 3),
            np.tile(curvatures, 3),
        )
        peak = count + int(descent[:count].argmax())
    else:  # of two equal fronts, always the right one
        peak = int((descent * (1 + 1e-7 * np.linspace(0, 1, x.size))).argmax())
    slope = descent[peak]
    if slope <= 1e-9 * case.scale / case.length:
        return np.nan, np.nan, np.nan
    near = slice(max(peak - 2, 0), peak + 3)
    place = np.interp(0, curvatures[near], x[near]) if 0 < peak < x.size - 1 else x[peak]
    reaches = []
    for side in (slice(peak, None), slice(peak, None, -1)):
        if (gentle := np.flatnonzero(descent[side] < slope / 2)).size:
            pair = [gentle[0], gentle[0] - 1]
            reaches.append(abs(np.interp(slope / 2, descent[side][pair], x[side][pair]) - place))
    # Against a boundary only one side is there, and its mirror image is the other.
    return slope, float(place), 2 * float(np.mean(reaches)) if reaches else np.nan
