"""The piecewise polynomial through samples."""

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.errors import SettingsError
from burgers_core.model.inputs.coverage import places
from burgers_core.model.inputs.samples import DOUBLE, Samples
from burgers_core.numerics import trigonometric
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.interpolation import DEGREE, interpolate
from burgers_core.numerics.fitting.many_pieces import merged
from burgers_core.numerics.piecewise import Piecewise

_LOCAL = chebyshev.chebpts1(DEGREE + 1)
# Above this many samples, the rounding noise of single precision is not worth a piece per cell.
_FOLLOWED_EXACTLY = 2049


def interpolant(
    samples: Samples, low: float, high: float, periodic: bool = False, setting: str = "u0"
) -> Piecewise:
    """Interpolate samples on [low, high]. Raise SettingsError if they fall short of that."""
    x, values = places(samples, low, high, periodic), samples.values
    period, noise = high - low, _noise(x, values, samples.precision)
    tolerance = noise if x.size > _FOLLOWED_EXACTLY else _noise(x, values, DOUBLE)
    closing = x[0] + period - x[-1]  # the cell that would join the last sample to the first
    closed = abs(closing) <= samples.slack
    if periodic and closed and abs(values[-1] - values[0]) <= noise and x.size > 2:
        x, values, closing, closed = x[:-1], values[:-1], x[-1] - x[-2], False
    if periodic and closing > 0 and not closed:
        _check_gap(samples, closing, 3 * np.diff(x).max(), low, high, setting)
        closes_evenly = abs(closing - period / x.size) <= 3 * samples.slack + 1e-9 * period
        if samples.is_even and closes_evenly and trigonometric.suits(values, noise):
            modes = trigonometric.without_noise(trigonometric.modes_of(values), values, tolerance)
            shift = np.exp(2j * np.pi * np.arange(modes.size) * (low - x[0]) / period)
            return trigonometric.as_piecewise(modes * shift, low, high)
        x, values = _wrapped(x, values, low, high)
    else:
        widest = np.diff(x).max() * (1 + 1e-9) + samples.slack
        _check_gap(samples, max(x[0] - low, high - x[-1]), widest, low, high, setting)
    return merged(_restricted(interpolate(x, values), low, high), tolerance)


def _noise(x: Floats, values: Floats, precision: float) -> float:
    """Estimate what rounding has done to the values, by itself and through x."""
    scale = float(np.abs(values).max())
    slope = float(np.quantile(np.abs(np.diff(values) / np.diff(x)), 0.9))
    through_x = min(slope * float(np.abs(x).max()), 30 * scale)
    return (scale + through_x) * max(precision, 16 * DOUBLE)


def _check_gap(
    samples: Samples, gap: float, widest: float, low: float, high: float, setting: str
) -> None:
    if samples.x is None or gap <= widest:
        return
    variable, span, way_out = (
        ("x", "interval", "Change x_min and x_max, or leave them out.")
        if setting == "u0"
        else ("t", "time", "Change t_start and t_end, or give more samples.")
    )
    reason = (
        f"they cover {variable} from {samples.x[0]:.9g} to {samples.x[-1]:.9g}, which is not the "
        f"{span} from {low:.9g} to {high:.9g}. {way_out}"
    )
    raise SettingsError(setting, samples.text, reason)


def _wrapped(x: Floats, values: Floats, low: float, high: float) -> tuple[Floats, Floats]:
    """Repeat the samples periodically, until they cover the interval with a stencil to spare."""
    period = high - low
    turns = np.floor((low - x[0]) / period)
    first = int(turns) * x.size + int(np.searchsorted(x, low - turns * period))
    turn, index = np.divmod(np.arange(first - DEGREE - 1, first + x.size + DEGREE + 1), x.size)
    return x[index] + turn * period, values[index]


def _restricted(whole: Piecewise, low: float, high: float) -> Piecewise:
    """Cut the outer pieces back to the interval, or continue them up to it."""
    margin = 4 * DOUBLE * max(abs(low), abs(high))
    first = max(int(np.searchsorted(whole.breaks, low + margin, side="right")) - 1, 0)
    stop = min(int(np.searchsorted(whole.breaks, high - margin)), whole.breaks.size - 1)
    first, stop = min(first, whole.breaks.size - 2), max(stop, 1)
    breaks, series = whole.breaks[first : stop + 1].copy(), whole.coefficients[first:stop].copy()
    breaks[0], breaks[-1] = low, high
    for piece in {0, len(series) - 1}:
        old, new = whole.breaks[first + piece : first + piece + 2], breaks[piece : piece + 2]
        if not np.array_equal(old, new):
            values = whole(np.interp(_LOCAL, (-1, 1), new))
            series[piece] = chebyshev.chebfit(_LOCAL, values, DEGREE)
    return Piecewise(breaks, series)
