"""Jumps and pulses in the boundary data. Each begins a layer, as rough initial data do."""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats

_BRIEF = 0.01  # of the duration, which is the gap between two frames
_MOST_PULSE_PIECES = 200  # data with more are rough all over, which any step will meet


class Switch(NamedTuple):
    t: float
    boundary: Boundary
    height: float  # of the jump in u; for a Neumann boundary, that in u_x times the length


def switches(case: Case) -> list[Switch]:
    """Return the jumps in the boundary data, in the order of time."""
    found = []
    for boundary in case.boundaries:
        if len(boundary.history.coefficients) > 1:
            jumps = case.jumps_in(boundary.history, case.length**boundary.order)
            found += [Switch(t, boundary, height) for t, height in jumps]
    return sorted(found, key=lambda switch: switch.t)


def pulse_times(case: Case) -> list[float]:
    """Return the breaks within brief pulses, in order. A step across them could miss one."""
    found: set[float] = set()
    for boundary in case.boundaries:
        history, brief = boundary.history, _BRIEF * case.duration
        if len(history.coefficients) == 1:
            continue
        spans = history.places(2)
        around = history(np.clip(spans + np.array([-brief, brief]), case.t_start, case.t_end))
        within = history.sample(9)
        rise = np.maximum(within.max(1) - around.max(1), around.min(1) - within.min(1))
        stands_out = rise > 1e-6 * np.ptp(within) + 1e-9 * np.abs(within).max()
        pulses = spans[stands_out & (spans[:, 1] - spans[:, 0] < brief)]
        if len(pulses) <= _MOST_PULSE_PIECES:
            found.update(pulses.ravel().tolist())
    return sorted(found)


def same_instant(case: Case, times: Any, t: float) -> Any:
    """Tell which of `times` equal t, but for rounding."""
    return abs(times - t) <= 1e-12 * case.t_end


def shortest_wait(case: Case, frame_times: Floats) -> float:
    """Return the least time from the initial time or a switch to the next frame."""
    wait = case.duration
    for t in (case.t_start, *(switch.t for switch in switches(case))):
        later = frame_times[(frame_times > t) & ~same_instant(case, frame_times, t)]
        wait = min(wait, later[0] - t) if later.size else wait
    return float(wait)
