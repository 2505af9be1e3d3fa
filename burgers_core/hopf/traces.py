"""A solution on the whole line at one place, as a function of time."""

from collections.abc import Callable

import numpy as np

from burgers_core.hopf.cole_hopf import ViscousWave
from burgers_core.hopf.hopf_lax import seen_from
from burgers_core.hopf.sources import initial_segments, joined
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import TooRough, fit, fit_on
from burgers_core.numerics.fitting.interpolation import interpolate
from burgers_core.numerics.fitting.many_pieces import merged
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import spans_of

Trace = Callable[[Floats], Floats]

_MOST_FIRST_PIECES = 256
_MOST_PIECES = 4000  # tried with viscosity
_MOST_WORK = 5e6  # times × segments without viscosity, which is a second or two
_SAMPLES = 2049  # of a trace with too many fronts to fit
_INSIDE = 1e-14  # of the data's extent
_NOISE = 100  # roundings, by which the Hopf–Lax formula may be off


def trace(
    initial: Piecewise, eps: float, x: float, inward: int, t_start: float, t_end: float
) -> Piecewise:
    """Return u(x, t) as a function of t, seen from the side that `inward` points to.

    It is fitted to rounding or, if too many fronts pass for that, interpolated between samples.
    """
    scale = float(np.abs(initial.bounds()).max()) or 1.0
    times = _arrivals(initial, x, t_start, t_end)
    if eps:
        at = _viscous(initial, eps, x, t_start)
    else:
        at = _inviscid(initial, x, inward, t_start, scale)
    try:
        if not eps:
            return _fit_with_jumps(_rationed(at, _MOST_WORK / initial.breaks.size), times, scale)
        # Rounding moves a front by a fraction of how far the data reach, and a front is steep.
        tolerance = max(1e-12, 2e-16 * np.abs(initial.breaks).max() * scale / eps)
        return fit_on(at, spans_of(times), tolerance, scale, _MOST_PIECES)
    except TooRough:
        times = np.linspace(t_start, t_end, _SAMPLES)
        return merged(interpolate(times, at(times)), 1e-12 * scale)


def _arrivals(initial: Piecewise, x: float, t_start: float, t_end: float) -> Floats:
    """Return the times at which the data's breaks would reach x, so that no pulse is overlooked."""
    with np.errstate(divide="ignore", invalid="ignore"):
        waits = (x - initial.breaks) / initial(initial.breaks) / (t_end - t_start)
    waits = np.unique(waits[(waits > 1e-8) & (waits < 1 - 1e-8)].round(8))
    waits = waits[:: 1 + waits.size // _MOST_FIRST_PIECES]
    return np.unique(np.r_[t_start, t_start + (t_end - t_start) * waits, t_end])


def _viscous(initial: Piecewise, eps: float, x: float, t_start: float) -> Trace:
    wave = ViscousWave(initial, eps)
    return lambda t: wave(np.full(t.size, x), (t.ravel() - t_start).clip(1e-25)).reshape(t.shape)


def _inviscid(initial: Piecewise, x: float, inward: int, t_start: float, scale: float) -> Trace:
    sources = joined([initial_segments(initial, t_start, scale)], scale)
    extent = inward * float(np.ptp(initial.breaks))
    x += _INSIDE * extent  # or rounding decides on which side of a standing shock it lies
    return lambda t: seen_from(sources, x, 1e-7 * extent, t)[0]


def _rationed(at: Trace, allowance: float) -> Trace:
    """Wrap a trace so that it raises TooRough after it has been asked for `allowance` times."""

    def rationed(t: Floats) -> Floats:
        nonlocal allowance
        if (allowance := allowance - t.size) < 0:
            raise TooRough
        return at(t)

    return rationed


def _fit_with_jumps(at: Trace, times: Floats, scale: float) -> Piecewise:
    """Fit a trace after finding its shocks by bisection, which is far cheaper than halving."""
    t = np.unique(np.linspace(times[:-1], times[1:], 9))
    u = at(t)
    steps = np.pad(np.abs(np.diff(u)), 1)
    (cells,) = (steps[1:-1] > 2 * np.maximum(steps[:-2], steps[2:]) + 1e-7 * scale).nonzero()
    early, late, before, after = t[cells], t[cells + 1], u[cells], u[cells + 1]
    blur = _NOISE * np.spacing(times[-1])  # so near to a shock, rounding decides on the side
    while cells.size and (late - early).max() > blur / 10:
        between = at(middle := (early + late) / 2)
        is_later = np.abs(after - between) > np.abs(between - before)
        early, before = np.where(is_later, (middle, between), (early, before))
        late, after = np.where(is_later, (late, after), (middle, between))
    jumps = late[(np.abs(after - before) > 1e-7 * scale) & (late > times[0] + 4 * blur)]
    jumps = jumps[jumps < times[-1] - 4 * blur]
    fences = np.r_[-np.inf, jumps, np.inf]

    def beside_jumps(t: Floats) -> Floats:
        following = np.searchsorted(fences, t)
        return at(t.clip(fences[following - 1] + blur, fences[following] - blur))

    is_apart = np.abs(times[:, None] - jumps).min(axis=1, initial=np.inf) > 2 * blur
    return fit(beside_jumps, np.union1d(times[is_apart], jumps).tolist(), scale=_NOISE * scale)[0]
