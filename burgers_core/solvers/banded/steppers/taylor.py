"""The Taylor series in time, whose terms follow from each other because F is quadratic."""

from math import factorial
from typing import Any

import numpy as np

from burgers_core.numerics.banded import Factors, back_substitute
from burgers_core.numerics.compiled import Floats, loop_kernel, with_fixed
from burgers_core.numerics.separable import Forcing, add_forcing
from burgers_core.numerics.series import derivatives
from burgers_core.solvers.banded.space.system import (
    System,
    boundary_datum,
    boundary_target,
    in_window,
    multiply,
    rate,
    row_times,
)
from burgers_core.solvers.banded.steppers.explicit_boundaries import (
    impose_boundaries,
    invert_mass,
    meet_targets,
)
from burgers_core.solvers.banded.steppers.stepper import Advance, Control, Stepper

_ORDER = 4


def _begin(system: System, c: Floats, control: Control) -> Advance:
    sources = derivatives(system.forcing.breaks, system.forcing.series, _ORDER)
    factors, terms = np.empty((_ORDER, *system.products.shape)), np.empty((_ORDER + 1, c.size))
    return with_fixed(_take, system, sources, *invert_mass(system), factors, terms, c)


@loop_kernel
def _take(
    system: System,
    sources: Floats,
    mass: Factors,
    influence: Floats,
    factors: Floats,
    terms: Floats,
    c: Floats,
    t: float,
    dt: float,
    count: int,
) -> int:
    """Take `count` steps, and return how many went well. Products follow Leibniz's rule.

    terms[k] is the k-th derivative of c, and sources[k] holds those of the source's factors.
    """
    boundaries, targets, product = system.boundaries, system.boundaries.targets, system.products[0]
    for step in range(count):
        now = t + step * dt
        for i in range(c.size):
            terms[0, i] = c[i]
        for k in range(_ORDER):
            multiply(system.first, terms[k], factors[k, 0])
            multiply(system.second, terms[k], factors[k, 1])
            product.fill(0.0)
            binomial = 1.0
            for j in range(k + 1):
                for point in range(product.size):
                    product[point] += binomial * factors[j, 0, point] * factors[k - j, 1, point]
                binomial *= (k - j) / (j + 1)
            known, new = terms[k], terms[k + 1]
            for i in range(c.size):
                new[i] = row_times(system.diffusion, i, known) - row_times(system.tests, i, product)
            if sources.size:
                forcing = Forcing(system.forcing.breaks, sources[k], system.forcing.loads)
                add_forcing(forcing, in_window(boundaries, now), new)
            back_substitute(mass, new)
            for boundary in range(boundaries.rows.size):
                targets[boundary] = boundary_target(boundaries, boundary, k + 1, now)
                if boundary < boundaries.plain:
                    continue
                binomial = 1.0
                for j in range(1, k + 2):
                    binomial *= (k + 2 - j) / j
                    slope = row_times(boundaries.slope, boundary, terms[k + 1 - j])
                    datum = boundary_datum(boundaries, boundary, j, now)
                    targets[boundary] += binomial * datum * slope
            meet_targets(boundaries, influence, new, now)
        for k in range(_ORDER, 0, -1):
            for i in range(c.size):
                terms[k - 1, i] += terms[k, i] * (dt / k)
        impose_boundaries(boundaries, influence, terms[0], now + dt)
        if not rate(system, terms[0], now + dt, terms[1]):
            return step
        for i in range(c.size):
            c[i] = terms[0, i]
    return count


def _growth(z: Any) -> Any:
    return sum(z**k / factorial(k) for k in range(_ORDER + 1))


TAYLOR = Stepper(
    name="taylor",
    title="Taylor series",
    order=_ORDER,
    begin=_begin,
    growth=_growth,
    cost=_ORDER + 1,
    explicit=True,
    needs_polynomial=True,
)
