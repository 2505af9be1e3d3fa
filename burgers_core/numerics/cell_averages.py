"""The exact mean of a piecewise polynomial over each cell of a mesh."""

import numpy as np

from burgers_core.numerics.compiled import Floats, inlined_kernel, loop_kernel
from burgers_core.numerics.piecewise import Piecewise


def cell_averages(function: Piecewise, edges: Floats) -> Floats:
    """Return the means to rounding, which in narrow cells an antiderivative would not give."""
    averages = np.empty(edges.size - 1)
    # A jump that misses an edge by rounding alone must not leak into the next cell.
    sliver = min(4 * np.spacing(max(-edges[0], edges[-1])), (edges[1] - edges[0]) / 100)
    _average(*function, edges, float(sliver), averages)
    return averages


@inlined_kernel
def _series_mean(series: Floats, a: float, b: float) -> float:
    """Return the mean over [a, b], by the recurrence for the divided differences Tₖ[a, b]."""
    mean = series[0]
    if series.size > 1:
        mean += series[1] * (a + b) / 2
    earlier, difference = 1.0, 2 * (a + b)
    earlier_at_a, at_a = a, 2 * a * a - 1
    for k in range(2, series.size):
        later = 2 * (b * difference + at_a) - earlier
        mean += series[k] * (later / (k + 1) - earlier / (k - 1)) / 2
        earlier, difference = difference, later
        earlier_at_a, at_a = at_a, 2 * a * at_a - earlier_at_a
    return mean


@loop_kernel
def _average(
    breaks: Floats, coefficients: Floats, edges: Floats, sliver: float, averages: Floats
) -> None:
    piece, last = 0, breaks.size - 2
    for cell in range(averages.size):
        low, covered, mean = edges[cell], 0.0, 0.0
        while low < edges[cell + 1]:
            while piece < last and breaks[piece + 1] <= low:
                piece += 1
            high = min(edges[cell + 1], breaks[piece + 1]) if piece < last else edges[cell + 1]
            if high - low > sliver:
                origin, scale = breaks[piece], 2 / (breaks[piece + 1] - breaks[piece])
                a, b = (low - origin) * scale - 1, (high - origin) * scale - 1
                covered += high - low
                mean += (high - low) / covered * (_series_mean(coefficients[piece], a, b) - mean)
            low = high
        averages[cell] = mean
