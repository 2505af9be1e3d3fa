"""A rising jump, where the entropy condition asks for a fan."""

from collections.abc import Iterable

import numpy as np

from burgers_core.diagnostics.faults.frames import Fault, Frame, unrolled
from burgers_core.model.case import Case
from burgers_core.model.wording import place_text, time_text, value_text
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.policy.yardsticks import VISIBLE

# Oleinik's condition lets u rise by Δx/t between two points. Godunov's scheme takes 4 of those.
_OLEINIK = 5
_NEAR = 4  # points on each side, among which the exact fan must pass through zero


def expansion_shock(case: Case, frames: Iterable[Frame]) -> Fault | None:
    """Find the first rise through the sonic point that is too steep for a fan of its age."""
    for frame in frames:
        if frame.t <= case.t_start or not frame.u.min() < 0 < frame.u.max():
            continue
        t, x, u, exact = unrolled(frame, case)
        for i in np.flatnonzero((u[:-1] < 0) & (u[1:] > 0)).tolist():
            jump, gap = u[i + 1] - u[i], x[i + 1] - x[i]
            fan_rise = gap / (t - case.t_start)
            is_steep = jump > max(_OLEINIK * fan_rise, VISIBLE * case.u_range.height)
            if is_steep and _is_fan(exact[max(i - _NEAR, 0) : i + _NEAR + 2], fan_rise, jump):
                return Fault(
                    t,
                    f"At t = {time_text(case, t)} a jump from {value_text(case, u[i], jump)} to "
                    f"{value_text(case, u[i + 1], jump)} stands at "
                    f"x = {place_text(case, x[i] + gap / 2, gap)}, where a fan should have opened",
                )
    return None


def _is_fan(exact: Floats, fan_rise: float, jump: float) -> bool:
    """Tell whether these exact values rise through zero, far more gently than that jump.

    Ringing at a shock crosses zero too, and a boundary may send in a young and steep fan.
    """
    rises = np.diff(exact)
    is_gentle = -fan_rise / 10 < rises.min() and fan_rise / 10 < rises.max() < jump / _OLEINIK
    return bool(is_gentle and np.abs(exact).min() <= rises.max())
