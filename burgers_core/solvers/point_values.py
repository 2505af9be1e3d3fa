"""Sample a profile that may jump, for methods whose unknowns are values at points."""

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise


def point_values(
    profile: Piecewise,
    jumps: list[tuple[float, float]],
    x: Floats,
    highs: Floats,
    widths: Floats | float,
) -> Floats:
    """Sample the profile at x. The point beside a jump takes a mean, to keep the integral.

    Each point stands for a stretch of that width, which ends at `highs`.
    """
    values: Floats = profile(x)
    for place, step in jumps:
        values += step * (np.clip((highs - place) / widths, 0, 1) - (x >= place))
    return values
