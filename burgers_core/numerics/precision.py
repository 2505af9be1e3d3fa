"""How many digits numbers have kept."""

import math

import numpy as np

from burgers_core.numerics.compiled import Floats

_SAMPLED = 4000


def rounding_of(values: Floats) -> float:
    """Estimate the most by which printing, or a short type, may have changed any of the values."""
    flat = values.ravel()
    sizes = np.abs(flat[:: max(1, flat.size // _SAMPLED) | 1].astype(float))
    sizes = np.unique(sizes[(sizes > 1e-30) & (sizes < 1e30)])
    if not sizes.size:
        return 0.0
    top, unit = float(sizes[-1]), float(np.finfo(values.dtype).eps)
    if sizes.size < 3:
        return top * unit / 2
    if np.array_equal(sizes.astype(np.float32), sizes) and (sizes * 4096 % 1).any():
        unit = max(unit, float(np.finfo(np.float32).eps))
    # Within one decade, a fixed number of decimals and of significant digits look alike.
    decade = 10.0 ** math.floor(math.log10(sizes[3 * (sizes.size - 1) // 4]))
    alike = sizes[(sizes >= decade) & (sizes < 10 * decade)]
    for digits in range(12):
        scaled = alike / decade * 10**digits
        if (np.abs(scaled - scaled.round()) <= 1e-15 * scaled).all():
            return max(top * unit, decade / 10**digits * (10 if top > 10 * decade else 1)) / 2
    return top * unit / 2
