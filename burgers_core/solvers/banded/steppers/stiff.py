"""Radau IIA of order 5 with error control, after Hairer and Wanner, Solving ODEs II, IV.8."""

from typing import Any

import numpy as np

from burgers_core.numerics.banded import Factors, back_substitute
from burgers_core.numerics.compiled import (
    Floats,
    inlined_kernel,
    inner_kernel,
    loop_kernel,
    with_fixed,
)
from burgers_core.numerics.radau import radau_iia
from burgers_core.numerics.separable import add_forcing
from burgers_core.solvers.banded.space.system import (
    System,
    boundary_rates,
    factorise_shifted,
    in_window,
    jacobian,
    rate,
    row_times,
    row_times_three,
    three_rates,
)
from burgers_core.solvers.banded.steppers.stepper import Advance, Control, Stepper

# In the eigenvectors of the tableau, Newton's matrix splits into one complex and one real band.
_MOMENTS, _, _shifts, _split, _join = radau_iia(3)
_FRACTIONS = _MOMENTS[1:]
_COMPLEX_SHIFT, _TO_COMPLEX, _FROM_COMPLEX = complex(_shifts[0]), _split[0], _join[:, 0].copy()
_REAL_SHIFT, _TO_REAL = float(_shifts[1].real), _split[1].real.copy()
_FROM_REAL = _join[:, 1].real.copy()
_ERROR = np.array([-13 - 7 * np.sqrt(6), -13 + 7 * np.sqrt(6), -1]) / 3  # of the embedded formula

_MOST_ITERATIONS = 8
_MOST_FORCED = 30  # steps of the least length in a row: enough to cross a jump in boundary data
_PROPOSED, _LAST, _FACTORED, _FORCED = range(4)  # what is remembered between calls


def _begin(system: System, c: Floats, control: Control) -> Advance:
    memory = np.array([control.dt, 0.0, 0.0, 0.0])
    factors = system.new_factors(), system.new_factors(complex)
    room = *factors, system.new_jacobian(), np.zeros((15, c.size)), np.empty(c.size, dtype=complex)
    # The estimate is of order 3 and the step of order 5, so the estimate may be larger than tol.
    allowed = min(0.1 * control.tol ** (2 / 3), 100 * control.tol)
    # With a tolerance so loose that Δt alone sets the step, Newton's error must not hide the order.
    settled = 0.1 * control.tol if control.tol < 0.01 else 1e-14
    limits = control.dt, allowed * control.scale, settled * control.scale
    return with_fixed(_advance, system, *room, memory, c, *limits)


@loop_kernel
def _advance(
    system: System,
    real: Factors,
    imaginary: Factors,
    band: Floats,
    work: Floats,
    complex_work: Any,
    memory: Floats,
    c: Floats,
    longest: float,
    allowed: float,
    settled: float,
    t: float,
    target: float,
    most: int,
) -> tuple[float, int, bool]:
    """Try at most `most` steps. Return the time reached, the steps taken and whether it failed.

    `work` has three rows each for the stages (as changes in c), the last step's stages, c at the
    stages and F there. Three single rows follow.
    """
    stages, last_stages = work[0:3], work[3:6]
    trial, start_rate, estimate = work[12], work[13], work[14]
    shortest, steps = min(1e-13 * target, longest), 0
    rate(system, c, t, start_rate)
    for _ in range(most):
        h = max(min(memory[_PROPOSED], longest), shortest)
        remaining = np.ceil((target - t) / h - 1e-9)
        h = (target - t) / max(remaining, 1.0)
        fresh = abs(h - memory[_FACTORED]) > 1e-6 * h
        _predict(last_stages, h / memory[_LAST] if memory[_LAST] else 0.0, stages)
        if fresh:  # about the middle of the step, where it serves all three stages best
            for i in range(c.size):
                trial[i] = c[i] + stages[1, i]
            jacobian(system, trial, t + _FRACTIONS[1] * h, band)
            factorise_shifted(system.mass, _REAL_SHIFT / h, band, real)
            factorise_shifted(system.mass, _COMPLEX_SHIFT / h, band, imaginary)
        ratio = _iterate(system, real, imaginary, work, complex_work, c, t, h, settled, allowed)
        memory[_FACTORED] = h if ratio < 0.003 else 0.0
        forced = h <= 1.01 * shortest
        if not ratio < 1:
            if forced and fresh and not memory[_LAST]:
                return t, steps, True
            memory[_PROPOSED], memory[_LAST] = h / 2 if fresh else h, 0.0
            continue

        for i in range(c.size):
            combined = _mix(_ERROR, row_times_three(system.mass, i, stages))
            estimate[i], trial[i] = start_rate[i] + combined / h, c[i] + stages[2, i]
        back_substitute(real, estimate)
        error = 1e-10
        for point in range(system.products.shape[1]):  # in u itself, of which `tol` speaks
            error = max(error, abs(row_times(system.first, point, estimate)) / allowed)
        memory[_PROPOSED] = h * min(max(0.85 * error**-0.25, 0.1), 6.0)
        if error > 1 and not forced:
            continue
        memory[_FORCED] = memory[_FORCED] + 1 if error > 1 else 0
        if not rate(system, trial, t + h, start_rate) or memory[_FORCED] > _MOST_FORCED:
            return t, steps, True
        for i in range(c.size):
            c[i] = trial[i]
            for s in range(3):
                last_stages[s, i] = stages[s, i]
        t, steps, memory[_LAST] = t + h, steps + 1, h
        if remaining <= 1:
            return target, steps, False
    return t, steps, False


@inner_kernel
def _predict(last: Floats, stretch: float, stages: Floats) -> None:
    """Guess the stages from the last step's cubic, unless the new step reaches far beyond it."""
    stages.fill(0.0)
    if stretch > 8:
        return
    for s in range(3):
        for earlier in range(3):
            above, below = 1.0, 1.0  # of Lagrange's polynomial for that stage of the last step
            for other in range(4):
                if other != earlier + 1:
                    above *= 1 + stretch * _FRACTIONS[s] - _MOMENTS[other]
                    below *= _FRACTIONS[earlier] - _MOMENTS[other]
            weight = above / below - (earlier == 2)  # changes count from the last step's end
            for i in range(stages.shape[1]):
                stages[s, i] += weight * last[earlier, i]


@inner_kernel
def _iterate(
    system: System,
    real: Factors,
    imaginary: Factors,
    work: Floats,
    complex_part: Any,
    c: Floats,
    t: float,
    h: float,
    settled: float,
    allowed: float,
) -> float:
    """Find the stages by Newton's iteration. Return its rate of contraction, or 1 if it failed."""
    stages, trials, rates, real_part = work[0:3], work[6:9], work[9:12], work[14]
    real_shift, complex_shift = _REAL_SHIFT / h, _COMPLEX_SHIFT / h
    previous = largest = np.inf
    for iteration in range(_MOST_ITERATIONS):
        for s in range(3):
            for i in range(c.size):
                trials[s, i] = c[i] + stages[s, i]
        three_rates(system, trials, rates)
        for s in range(3):
            now = t + _FRACTIONS[s] * h
            if system.forcing.loads.size:
                add_forcing(system.forcing, in_window(system.boundaries, now), rates[s])
            boundary_rates(system.boundaries, trials[s], now, rates[s])
        for i in range(c.size):
            masses = row_times_three(system.mass, i, stages)
            f = rates[0, i], rates[1, i], rates[2, i]
            real_part[i] = _mix(_TO_REAL, f) - real_shift * _mix(_TO_REAL, masses)
            complex_part[i] = _mix(_TO_COMPLEX, f) - complex_shift * _mix(_TO_COMPLEX, masses)
        back_substitute(real, real_part)
        back_substitute(imaginary, complex_part)
        largest = 0.0
        for i in range(c.size):
            for s in range(3):
                pair = (_FROM_COMPLEX[s] * complex_part[i]).real
                stages[s, i] += _FROM_REAL[s] * real_part[i] + pair
            change = abs(real_part[i]) + abs(complex_part[i].real) + abs(complex_part[i].imag)
            largest = max(largest, change if change < np.inf else np.inf)  # NaN too
        ratio, previous = largest / previous, largest
        if largest * (min(ratio, 1.0) if iteration else 1.0) <= settled:
            return min(ratio, 0.5)
        if not ratio < 0.7:  # either rounding has been reached, or the step is too long
            break
    return 0.5 if largest < max(0.01 * allowed, 1e-10 * system.limit) else 1.0


@inlined_kernel
def _mix(weights: Any, three: tuple[float, float, float]) -> Any:
    return weights[0] * three[0] + weights[1] * three[1] + weights[2] * three[2]


def _growth(z: Any) -> Any:
    return (1 + 2 * z / 5 + z**2 / 20) / (1 - 3 * z / 5 + 3 * z**2 / 20 - z**3 / 60)


STIFF = Stepper(
    name="stiff",
    title="Stiff, error-controlled",
    order=5,
    begin=_begin,
    growth=_growth,
    cost=16,
    controlled=True,
)
