"""Whether a problem magnifies errors, and what a reference knows of that in each frame."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats

_LONG = 2.0  # crossings of the interval by the flow


class Conditioning(NamedTuple):
    """What a reference knows of its frames, with an entry for each time."""

    accuracy: Floats  # a bound on the reference's error
    magnified: NDArray[np.bool_]  # whether a tiny change in the data was seen to grow unusually


def may_magnify_errors(case: Case) -> bool:
    """Return False where an error is known to stay about as small as it was made.

    The integral of |error| can grow only through a boundary. It can grow exponentially where u
    flows in through a Neumann boundary. And a shock that stands between two Dirichlet inflows is
    moved by every error in their fluxes, for as long as the run lasts.
    """
    dirichlet_inflows = []
    for boundary in case.boundaries:
        if boundary.is_neumann:
            u = case.u_range
            inflow = max(0.0, -boundary.outward * u.low, -boundary.outward * u.high) + u.gain
            steepest = u.speed / case.eps + 1 / case.length  # |u_x / u|
            if inflow * steepest * case.duration > 1:
                return True
        elif boundary.is_dirichlet:
            dirichlet_inflows.append(max(-boundary.outward * u for u in boundary.history.bounds()))
    is_held = len(dirichlet_inflows) == 2
    return is_held and min(dirichlet_inflows) * case.duration > _LONG * case.length
