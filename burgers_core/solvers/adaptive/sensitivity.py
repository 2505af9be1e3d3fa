"""Bound the error where the problem itself magnifies it.

Burgers' equation obeys a comparison principle: if the initial and boundary data are raised, the
solution is higher for ever after. So the solutions from data shifted down and up by more than a
solve's own errors enclose the true one. Solves that differ only in their tolerance prove less,
because all of them can leave an unstable state on the same side.
"""

import sys

from burgers_core.model.case import Case
from burgers_core.solvers.adaptive.integrator import setup_for
from burgers_core.solvers.adaptive.tolerance import allowance

_SHIFT = 0.5  # of the error allowed in an element as wide as the interval
_UNUSUAL = 30  # times the ordinary effect of a shift


def enclosing_shift(case: Case, tol: float) -> float:
    """A shift of the data that outweighs the errors of a solve at this tolerance."""
    allowed = allowance(setup_for(case, tol), case.length, case.length, case.scale, 0.0)
    return max(_SHIFT * allowed, case.scale * case.initial_tolerance)


def tightest_tol(case: Case, height: float) -> float:
    """The tolerance below which rounding in the fluxes moves a standing shock most of all."""
    return 1e-12 + sys.float_info.epsilon * height**2 * case.duration / case.eps


def is_magnified(case: Case, shift: float, effect: float) -> bool:
    """Whether a shift has done far more than to move a front while that crosses the interval."""
    return effect > _UNUSUAL * shift * (1 + case.scale * case.length / case.eps)
