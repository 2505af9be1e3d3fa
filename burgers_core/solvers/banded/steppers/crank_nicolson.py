"""The θ-method, with the nonlinear term a share θ into the step: linearised, or iterated.

θ = ½ is Crank–Nicolson, and θ = 1 is backward Euler.

One Newton step from the old solution is Rubin and Graves's linearisation (paper D). Iterating to
convergence gives the implicit midpoint rule, which is what paper E's inner iteration converges to.
"""

from functools import partial

import numpy as np

from burgers_core.numerics.banded import Factors, back_substitute
from burgers_core.numerics.compiled import Floats, loop_kernel, with_fixed
from burgers_core.solvers.banded.space.system import (
    System,
    boundary_rates,
    factorise_shifted,
    jacobian,
    rate,
    row_times,
)
from burgers_core.solvers.banded.steppers.stepper import Advance, Control, Stepper

_MOST_ITERATIONS = 30
_NEGLIGIBLE = 1e-14  # of the scale
_ROUNDING_FLOOR = 1e-7  # on a very fine mesh, corrections stop shrinking somewhere below this


def _begin(theta: float, iterated: bool, system: System, c: Floats, control: Control) -> Advance:
    room = system.new_factors(), system.new_jacobian(), np.empty((4, c.size))
    return with_fixed(_take, system, theta, iterated, control.scale, *room, c)


@loop_kernel
def _take(
    system: System,
    theta: float,
    iterated: bool,
    scale: float,
    factors: Factors,
    band: Floats,
    work: Floats,
    c: Floats,
    t: float,
    dt: float,
    count: int,
) -> int:
    change, middle, new, correction = work[0], work[1], work[2], work[3]
    mass, weight, lead = system.mass, 1 / theta, theta * dt
    shift = 1 / lead
    first = 0.0
    rate(system, c, t + lead, correction)
    for step in range(count):
        after, previous, refresh, settled = t + (step + 1) * dt, np.inf, True, False
        for i in range(c.size):
            change[i], middle[i], new[i] = 0.0, c[i], c[i]
            correction[i] *= weight
        for iteration in range(_MOST_ITERATIONS):
            if refresh:
                jacobian(system, middle, after, band)
                factorise_shifted(mass, shift, band, factors)
            boundary_rates(system.boundaries, new, after, correction)
            back_substitute(factors, correction)
            largest = 0.0
            for i in range(c.size):
                change[i] += correction[i]
                middle[i], new[i] = c[i] + theta * change[i], c[i] + change[i]
                largest = max(largest, abs(correction[i]) / scale)
            ratio, previous = largest / previous, largest
            if iteration == 0:
                first = largest
            remaining = largest * min(ratio, 1.0) if iteration else largest
            settled = not iterated or remaining < 1e-7 * first + _NEGLIGIBLE
            settled |= ratio > 0.5 and largest < _ROUNDING_FLOOR
            if settled:
                break
            refresh = ratio > 0.1
            rate(system, middle, after - (dt - lead), correction)
            for i in range(c.size):
                correction[i] = weight * correction[i] - shift * row_times(mass, i, change)
        # With the source at its time in the next step, this is that step's first F.
        if not (settled and rate(system, new, after + lead, correction)):
            return step
        for i in range(c.size):
            c[i] = new[i]
    return count


_centred = partial(Stepper, order=2, growth=lambda z: (2 + z) / (2 - z))
CRANK_NICOLSON = _centred(
    name="crank-nicolson",
    title="Crank–Nicolson, linearised",
    begin=partial(_begin, 0.5, False),
    cost=4,
)
MIDPOINT = _centred(
    name="midpoint", title="Crank–Nicolson, iterated", begin=partial(_begin, 0.5, True), cost=6
)
BACKWARD_EULER = Stepper(
    name="backward-euler",
    title="Backward Euler",
    order=1,
    begin=partial(_begin, 1.0, True),
    growth=lambda z: 1 / (1 - z),
    cost=6,
)
