"""Mass and total variation, of any run or of the exact solution.

The equation changes the mass only through the boundaries, and never raises the total variation
unless a boundary sends more in.
"""

from collections.abc import Iterable

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise

_FEWEST_SAMPLES = 8192  # a smooth extremum is then missed by about 1e-7 of its height


def mass(profile: Piecewise) -> float:
    """Return ∫u dx."""
    even = profile.coefficients[:, ::2]
    means = even @ (1 / (1 - (2.0 * np.arange(even.shape[1])) ** 2))
    return float(means @ np.diff(profile.breaks))


def total_variation(profile: Piecewise, periodic: bool, of_averages: bool = False) -> float:
    """Return ∫|u_x| dx with every jump or, with `of_averages`, that of the cell averages."""
    pieces, terms = profile.coefficients.shape
    if of_averages:
        u = profile.coefficients[:, 0]
    else:
        u = profile.sample(max(terms, 2 ** (_FEWEST_SAMPLES // pieces).bit_length()) + 1).ravel()
    seam = abs(u[0] - u[-1]) if periodic else 0.0
    return float(np.abs(np.diff(u)).sum() + seam)


def balances(frames: Iterable[Piecewise], periodic: bool, of_averages: bool = False) -> Floats:
    """Return a row for each frame, with its total variation and its mass."""
    rows = [(total_variation(frame, periodic, of_averages), mass(frame)) for frame in frames]
    return np.reshape(rows, (-1, 2))
