"""Cox and Matthews' exponential Runge–Kutta step of order 4, for v′ = −decay·v + N(v, t)."""

from collections.abc import Callable
from math import factorial

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.trigonometric import Modes

_TERMS = 18  # of a Taylor series that is used for |z| < 1


def phi(order: int, z: Floats) -> Floats:
    """Return Σ zᵏ/(k + order)!, whose closed form cancels near 0."""
    near = np.abs(z) < 1
    far = np.where(near, 1.0, z)
    value = np.exp(far)
    for k in range(order):
        value = (value - 1 / factorial(k)) / far
    value[near] = np.polyval([1 / factorial(k + order) for k in range(_TERMS)][::-1], z[near])
    return value


def stepper(
    decay: Floats, nonlinear: Callable[[Modes, float], Modes], dt: float
) -> Callable[[Modes, float], Modes]:
    z = -dt * decay
    whole, half, to_middle = np.exp(z), np.exp(z / 2), dt / 2 * phi(1, z / 2)
    phi1, phi2, phi3 = (dt * phi(order, z) for order in (1, 2, 3))
    first, middle, last = phi1 - 3 * phi2 + 4 * phi3, 2 * phi2 - 4 * phi3, 4 * phi3 - phi2

    def step(v: Modes, t: float) -> Modes:
        at_v, decayed = nonlinear(v, t), half * v
        a = decayed + to_middle * at_v
        at_a = nonlinear(a, t + dt / 2)
        at_b = nonlinear(decayed + to_middle * at_a, t + dt / 2)
        at_c = nonlinear(half * a + to_middle * (2 * at_b - at_v), t + dt)
        return whole * v + first * at_v + middle * (at_a + at_b) + last * at_c

    return step
