"""Explicit Runge–Kutta steppers: each is a Butcher table, and the stepping exists once."""

from typing import Any

import numpy as np

from burgers_core.numerics.banded import Factors, back_substitute
from burgers_core.numerics.compiled import Floats, loop_kernel, with_fixed
from burgers_core.solvers.banded.space.system import System, rate
from burgers_core.solvers.banded.steppers.explicit_boundaries import impose_boundaries, invert_mass
from burgers_core.solvers.banded.steppers.stepper import Advance, Control, Stepper


def _runge_kutta(name: str, title: str, order: int, rows: list[list[float]]) -> Stepper:
    """Make a stepper from the rows of its table: from the second stage on, and then the weights."""
    stages = len(rows)
    table = np.array([row + [0] * (stages - len(row)) for row in rows], dtype=float)

    def begin(system: System, c: Floats, control: Control) -> Advance:
        work = np.empty((stages + 1, c.size))
        return with_fixed(_take, system, table, *invert_mass(system), work, c)

    def growth(z: Any) -> Any:
        values = [np.ones_like(z)]
        for row in rows:
            values.append(1 + z * sum(a * value for a, value in zip(row, values, strict=True)))
        return values[-1]

    return Stepper(
        name=name, title=title, order=order, begin=begin, growth=growth, cost=stages, explicit=True
    )


@loop_kernel
def _take(
    system: System,
    table: Floats,
    mass: Factors,
    influence: Floats,
    work: Floats,
    c: Floats,
    t: float,
    dt: float,
    count: int,
) -> int:
    stages = table.shape[0]
    stage = work[stages]
    rate(system, c, t, work[0])
    for step in range(count):
        for s in range(stages):
            back_substitute(mass, work[s])
            fraction = 0.0
            for i in range(c.size):
                stage[i] = c[i]
            for earlier in range(s + 1):
                weight = dt * table[s, earlier]
                fraction += table[s, earlier]
                if weight:
                    for i in range(c.size):
                        stage[i] += weight * work[earlier, i]
            now = t + (step + fraction) * dt
            impose_boundaries(system.boundaries, influence, stage, now)
            bounded = rate(system, stage, now, work[(s + 1) % stages])
        if not bounded:
            return step
        for i in range(c.size):
            c[i] = stage[i]
    return count


EULER = _runge_kutta("euler", "Forward Euler", 1, [[1]])
RK4 = _runge_kutta(
    "rk4", "Runge–Kutta 4", 4, [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]]
)
# Strong-stability-preserving tables of Kraaijevanger (1991) and of Spiteri and Ruuth (2002).
SSP_RK43 = _runge_kutta(
    "ssp-rk43",
    "SSP Runge–Kutta 4(3)",
    3,
    [[1 / 2], [1 / 2, 1 / 2], [1 / 6, 1 / 6, 1 / 6], [1 / 6, 1 / 6, 1 / 6, 1 / 2]],
)
SSP_RK54 = _runge_kutta(
    "ssp-rk54",
    "SSP Runge–Kutta 5(4)",
    4,
    [
        [0.39175222657189],
        [0.217669096261169, 0.368410593050371],
        [0.082692086657811, 0.139958502191895, 0.251891774271694],
        [0.067966283637115, 0.115034698504632, 0.207034898597386, 0.544974750228521],
        [
            0.146811876084787,
            0.248482909444976,
            0.104258830331981,
            0.274438900901351,
            0.226007483236906,
        ],
    ],
)
