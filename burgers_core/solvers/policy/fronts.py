"""How thin a front to expect, judged from the characteristics before anything is solved."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.policy.forced_fronts import forecast_fronts, starts_a_layer
from burgers_core.solvers.switches import switches

_SAMPLES = 97


class Front(NamedTuple):
    """The sharpest feature expected, as a front tanh(x/width)."""

    width: float
    crossings: float  # how many of its own widths a moving front travels
    initial_width: float  # of the initial and boundary data alone
    pace: float  # the time in which the boundary data or the source change


def expected_front(case: Case, wait: float) -> Front:
    """Estimate the sharpest front. A jump in the data spreads for `wait` before it is seen."""
    slopes = case.initial.derivative().bounds()
    half_range = max(case.u_range.spread / 2, case.u_range.gain / 2, 1e-9 * case.scale)
    spread = 2 * np.sqrt(case.eps * wait)
    initial_width = half_range / max(-slopes[0], slopes[1], half_range / case.length)
    initial_width = max(initial_width, min(spread, case.eps / case.scale))
    if case.jumps or case.mismatches or switches(case) or begins_flat(case):
        initial_width = min(initial_width, spread)
    pace = np.inf
    for boundary in case.boundaries:
        if (change := max(np.abs(boundary.history.derivative().bounds()))) > 1e-100:
            # Data that change in a time τ diffuse √(ετ) inwards, or are carried u·τ.
            period = half_range / change / case.length**boundary.order
            reach = max(np.sqrt(case.eps * period), case.scale * period, spread / 2)
            initial_width, pace = min(initial_width, reach), min(pace, period)

    if case.source:  # characteristics bend, so the data do not tell where they will meet
        initial_width = min(initial_width, max(case.source.width, spread / 2))
        moving, speed, layer = forecast_fronts(case)
        moving = min(moving, initial_width)
        crossings, pace = speed * case.duration / moving, min(pace, case.source.pace)
        return Front(min(moving, layer), crossings, initial_width, pace)

    x = np.union1d(np.linspace(case.x_min, case.x_max, _SAMPLES), _some_of(case.initial.breaks))
    u = case.initial(x)
    half_jump, speed = _strongest_shock(case, x, u)
    layer = _strongest_layer(case, x, u)
    steepened = max(initial_width * (1 + slopes[0] * case.duration), 2 * case.eps / half_range)
    moving = min(initial_width, 2 * case.eps / half_jump) if half_jump else initial_width
    width = min(moving, steepened, 2 * case.eps / layer if layer else np.inf)
    crossings = (speed if half_jump else case.scale) * case.duration / moving
    return Front(width, crossings, initial_width, pace)


def unforeseen_layer(case: Case) -> float:
    """Return the least width of a layer where a boundary follows a formula that is no solution."""
    follows = any(boundary.follows_formula for boundary in case.boundaries)
    return 2 * case.eps / case.scale if follows and not case.problem.formula_solves else np.inf


def begins_flat(case: Case) -> bool:
    """Whether the first frames hold nothing but the thin layer that a boundary has sent in."""
    if starts_a_layer(case):
        return True
    if all(boundary.constant is not None or boundary.is_periodic for boundary in case.boundaries):
        return False
    low, high = case.initial.bounds()
    return high - low < 0.01 * case.u_range.height


def cells_for_detail(case: Case) -> float:
    """Estimate the cells needed without viscosity: twenty for each rise or fall of the data."""
    height = replace(case.u_range, gain=0).height

    def swings(function: Piecewise) -> float:
        return float(np.abs(np.diff(function.sample(9).ravel())).sum()) / height

    crossings = max(case.scale * case.duration / case.length, 0.1)
    entering = sum(swings(b.history) for b in case.boundaries if b.is_dirichlet) / crossings
    slopes = case.initial.derivative().bounds()
    steepest = max(-slopes[0], slopes[1]) * case.length / height
    # One steep place may be a smoothed jump, which needs no more cells than a true one.
    return max(20 * (swings(case.initial) + entering), min(4 * steepest, 1600))


def _some_of(breaks: Floats) -> Floats:
    return breaks[:: 1 + breaks.size // _SAMPLES]


def _strongest_shock(case: Case, x: Floats, u: Floats) -> tuple[float, float]:
    """Return half the largest drop between characteristics that meet inside, and its speed."""
    if case.periodic:
        x, u = np.r_[x, x + case.length], np.r_[u, u]
    if case.left.is_dirichlet:
        x, u = np.r_[case.x_min, x], np.r_[case.left.history.bounds()[1], u]
    if case.right.is_dirichlet:
        x, u = np.r_[x, case.x_max], np.r_[u, case.right.history.bounds()[0]]
    drop, gap = u[:, None] - u, x - x[:, None]
    meet = (gap >= 0) & (drop * case.duration > gap)
    if not case.periodic:
        place = x[:, None] + u[:, None] * gap / np.where(meet, drop, 1)
        meet &= np.abs(place - (case.x_min + case.x_max) / 2) < 0.499 * case.length
    if not meet.any():
        return 0.0, 0.0
    behind, ahead = np.unravel_index(np.argmax(np.where(meet, drop, 0)), drop.shape)
    return drop[behind, ahead] / 2, abs(u[behind] + u[ahead]) / 2


def _strongest_layer(case: Case, x: Floats, u: Floats) -> float:
    """Return the speed of the fastest flow into a Dirichlet boundary with another value."""
    fastest = 0.0
    for boundary, other, outward in ((case.left, case.right, -1), (case.right, case.left, 1)):
        if not boundary.is_dirichlet or boundary.follows_formula:
            continue
        inflow = other.history.bounds() if other.is_dirichlet else (0, 0)
        places, speeds = np.r_[x, other.x, other.x], np.r_[u, inflow]
        held = np.array(boundary.history.bounds())
        arrives = outward * speeds * case.duration > np.abs(boundary.x - places)
        arrives &= np.abs(speeds[:, None] - held).max(axis=1) > 0.01 * case.scale
        if arrives.any():
            fastest = max(fastest, np.abs(speeds[arrives]).max(), np.abs(held).max())
    return fastest
