"""Values and swings that the solution cannot have."""

from collections.abc import Iterable

import numpy as np

from burgers_core.diagnostics.faults.frames import Fault, Frame
from burgers_core.model.case import Case
from burgers_core.model.wording import time_text, value_text
from burgers_core.numerics.compiled import Floats

_OVERSHOOT = 0.01  # of the data's range
_SURPLUS = 0.06  # of a frame's range: a swing of 3 %, there and back


def overshoot(case: Case, times: Floats, extremes: Floats, noise: float = 0.0) -> Fault | None:
    """Find where u leaves the range that the maximum principle allows.

    `extremes` has rows of the least and the greatest u at each time. `noise` is their rounding.
    """
    if case.u_range.gain:
        return None
    limits = case.limits(times)
    below, above = limits[0] - extremes[0], extremes[1] - limits[1]
    beyond = np.maximum(below, above)
    faulty = np.flatnonzero(beyond > _OVERSHOOT * case.u_range.height + noise)
    if not faulty.size:
        return None
    worst = int(beyond.argmax())
    is_high = above[worst] > below[worst]
    value, bound = extremes[int(is_high), worst], limits[int(is_high), worst]
    t = float(times[faulty[0]])
    return Fault(
        t,
        f"The solution wiggles from t = {time_text(case, t)}, and reaches "
        f"{value_text(case, value, beyond[worst])} where it cannot pass "
        f"{value_text(case, bound, beyond[worst])}",
    )


def ringing(case: Case, frames: Iterable[Frame], noise: float = 0.0) -> Fault | None:
    """Find where u swings visibly more than the exact solution, even within the data's range."""
    for t, _, u, exact in frames:
        height = max(float(np.ptp(exact)), 0.1 * case.u_range.height)
        if case.periodic:
            u, exact = np.r_[u, u[0]], np.r_[exact, exact[0]]
        else:
            inner = _between_outer_turns(u)
            u, exact = u[inner], exact[inner]
        surplus = np.abs(np.diff(u)).sum() - np.abs(np.diff(exact)).sum()
        if surplus > _SURPLUS * height + noise * u.size:
            return Fault(t, f"The solution wiggles from t = {time_text(case, t)}")
    return None


def _between_outer_turns(u: Floats) -> slice:
    """Return the slice from the first turning point of u to the last.

    This leaves out the tail of a smeared shock, which is still inside when the exact one has left.
    """
    signs = np.sign(np.diff(u))
    turns = np.flatnonzero(signs[1:] != signs[:-1]) + 1
    return slice(turns[0], turns[-1] + 1) if turns.size else slice(0)
