"""Zero Dirichlet values on both sides, for which the odd extension of the solution is periodic."""

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import mirrored


def has_zero_boundaries(case: Case) -> bool:
    return all(boundary.is_dirichlet and _is_zero(case, boundary) for boundary in case.boundaries)


def odd_extension(profile: Piecewise) -> Piecewise:
    """One period: the mirror image in the left boundary, and then the profile itself."""
    breaks, series = profile
    return Piecewise(np.r_[2 * breaks[0] - breaks[:0:-1], breaks], np.r_[-mirrored(series), series])


def _is_zero(case: Case, boundary: Boundary) -> bool:
    """Whether the value is set to zero, or follows a closed form that vanishes there for ever."""
    if boundary.follows_formula:
        return not case.formula(boundary.x, case.t_start + np.geomspace(1e-6, 1e6, 49)).any()
    return boundary.constant == 0
