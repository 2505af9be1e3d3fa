"""The loop that advances a typed update on nodes."""

from typing import NamedTuple

from burgers_core.numerics.compiled import Floats, inner_kernel, loop_kernel
from burgers_core.numerics.piecewise import evaluate_at
from burgers_core.numerics.separable import Forcing, add_forcing
from burgers_core.numerics.stencil_program import Program, run_program
from burgers_core.solvers.typed.notation import REACH

_UNDERFLOW = 1e-140  # a smaller |u| becomes 0, since subnormal squares are slow on many CPUs


class Side(NamedTuple):
    """At a boundary node, u = weights · (the datum, the next node, the one after it)."""

    breaks: Floats  # and `series`: the imposed u or u_x in time
    series: Floats
    weights: tuple[float, float, float]


class Setup(NamedTuple):
    program: Program
    periodic: bool
    left: Side
    right: Side
    forcing: Forcing
    centring: float  # the share of the source that is added before the update
    blow_up: float  # the |u| at which to give up


@inner_kernel
def _boundary_value(side: Side, t: float, near: float, far: float) -> float:
    of_datum, of_near, of_far = side.weights
    return of_datum * evaluate_at(side.breaks, side.series, t) + of_near * near + of_far * far


@loop_kernel
def take_steps(setup: Setup, u: Floats, work: Floats, t: float, dt: float, count: int) -> int:
    """Take steps, and return how many went well. `work` has room for the ghost nodes."""
    n, old, source = u.size, work[0], work[1]
    is_forced, lead = setup.forcing.loads.size > 0, setup.centring * dt
    for step in range(count):
        if is_forced:
            source.fill(0.0)
            add_forcing(setup.forcing, t + step * dt + lead, source[:n])
            for i in range(n):
                u[i] += lead * source[i]
        for i in range(n):
            old[i + REACH] = u[i]
        for k in range(1, REACH + 1):  # the next period, or the slope at the boundary continued
            old[REACH - k] = u[n - k] if setup.periodic else 2 * u[0] - u[k]
            old[REACH + n - 1 + k] = u[k - 1] if setup.periodic else 2 * u[n - 1] - u[n - 1 - k]
        run_program(setup.program, old, REACH, (dt, 0.0), u)
        if is_forced:
            for i in range(n):
                u[i] += (dt - lead) * source[i]
        if not setup.periodic:
            after = t + (step + 1) * dt
            u[0] = _boundary_value(setup.left, after, u[1], u[2])
            u[n - 1] = _boundary_value(setup.right, after, u[n - 2], u[n - 3])
        bounded = 0
        for i in range(n):
            bounded += abs(u[i]) <= setup.blow_up
            u[i] = 0.0 if abs(u[i]) < _UNDERFLOW else u[i]
        if bounded < n:
            return step
    return count
