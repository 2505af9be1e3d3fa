"""What numbers were before saving rounded them."""

import math
from collections.abc import Iterable

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.precision import rounding_of

# The usual ways to put points on an interval: in words, and the gaps before and after them.
GRIDS = {
    "ends": ("with both ends", 0, 0),
    "open": ("without the right end", 0, 1),
    "centres": ("at cell centres", 0.5, 0.5),
    "right": ("without the left end", 1, 0),
    "inner": ("without the ends", 1, 1),
}


def shortest(value: float, slack: float) -> tuple[float, int]:
    """Return the simplest number within `slack`, such as 0.1, 2π or 0.01/π, and its digit count."""
    if abs(value) <= slack:
        return 0.0, 0
    for digits in range(1, 16):
        if abs((plain := float(f"{value:.{digits}g}")) - value) <= slack:
            return plain, digits
        if digits < 3 and slack < 1e-4 * abs(value):  # or π would turn up by chance
            multiple = float(f"{value / math.pi:.{digits}g}") * math.pi
            fraction = float(f"{value * math.pi:.{digits}g}") / math.pi
            for short in (multiple, fraction):
                if abs(short - value) <= slack:
                    return short, digits + 1
    return value, 17


def even_grid(kind: str, low: float, high: float, count: int) -> Floats:
    _, before, after = GRIDS[kind]
    gap = (high - low) / max(count - 1 + before + after, 1)
    return np.linspace(low + before * gap, high - after * gap, count)


def evened(saved: Floats, spans: Iterable[tuple[float, float]]) -> Floats:
    """Return the even grid from which these rising values were rounded, or else the values.

    Beside a shock, the sixth decimal of x is the fourth of u. `spans` are likely intervals.
    """
    values, count = saved.astype(float), saved.size
    if count < 4:
        return values
    gap, reach = (values[-1] - values[0]) / (count - 1), float(np.abs(values).max())
    unevenness = np.abs(values - np.linspace(values[0], values[-1], count)).max()
    slack = min(1.01 * rounding_of(saved), gap * (0.2 if count >= 16 else 0.005))
    if saved.dtype.itemsize < 8:  # computed in single precision, not only saved in it
        slack = min(4 * slack, 0.2 * gap)
    if unevenness <= 1e-13 * reach or unevenness > 2 * slack:
        return values
    simple = [
        (shortest(values[0] - before * gap, slack), shortest(values[-1] + after * gap, slack))
        for _, before, after in GRIDS.values()
    ]
    simple.sort(key=lambda ends: ends[0][1] + ends[1][1])
    fitted = np.polyval(np.polyfit(np.arange(count), values, 1), [0, count - 1])
    for low, high in [*spans, *((a, b) for (a, _), (b, _) in simple), (fitted[0], fitted[1])]:
        for kind in GRIDS:
            grid = even_grid(kind, low, high, count)
            if np.abs(grid - values).max() <= slack:
                return grid
    return values
