"""The loop that chooses each step and mends the mesh."""

import numpy as np

from burgers_core.adaptive.motion import after, longest_step
from burgers_core.adaptive.radau import MOMENTS, STAGES, attempt, lay_out
from burgers_core.adaptive.refinement import JOIN, adapt
from burgers_core.adaptive.state import Progress, Setup
from burgers_core.adaptive.tolerance import allowances, judge
from burgers_core.compiled import kernel
from burgers_core.piecewise import Piecewise, evaluate_at

_WORK = 1000  # elements × attempts between looks at the clock: about 15 ms
_MOST_GROWTH = 5.0
_CONTRACTION = 0.25  # the slowest convergence of Newton's iteration that is worth a longer step


@kernel
def advance(
    setup: Setup,
    left: Piecewise,
    right: Piecewise,
    progress: Progress,
    begin: float,
    elapsed: float,
    finish: float,
    next_frame: float,
) -> tuple[Progress, float]:
    """Go on for a while through [begin, finish], in which the ends' histories are smooth.

    Time is counted as `elapsed` since `begin`, so that the steps after a jump can be tiny.
    """
    mesh, drift, dt, steps, most_elements = progress
    span, ends = finish - begin, np.empty((STAGES + 1, 2))
    work, growth = 0, _MOST_GROWTH
    while elapsed < span and work < _WORK:
        work += mesh.widths.size
        remaining = span - elapsed
        parts = max(1.0, np.ceil(remaining / min(dt, longest_step(mesh)) - 0.1))
        dt = remaining / parts  # equal steps leave no sliver at the end
        wait = next_frame - finish + (remaining - dt)
        for moment in range(STAGES + 1):
            t = min(begin + (elapsed + MOMENTS[moment] * dt), np.nextafter(finish, begin))
            ends[moment, 0] = evaluate_at(left.breaks, left.coefficients, t)
            ends[moment, 1] = evaluate_at(right.breaks, right.coefficients, t)

        step, allowed = lay_out(mesh, dt, ends), allowances(setup, mesh, wait)
        time_error, contraction = attempt(setup, mesh, step, allowed)
        if not time_error < np.inf:
            dt, growth = 0.4 * dt, 1.0
            continue
        later = after(setup, mesh, step, allowed)
        shares, space_error = judge(setup, later, ends[STAGES, 0], ends[STAGES, 1], wait), 0.0
        for share in shares:
            space_error = max(space_error, abs(share))
        factor = min(growth, 0.8 * time_error ** (-1 / (STAGES + 2)), _CONTRACTION / contraction)

        if space_error > 1 or time_error > 1:
            if space_error > 1:
                mesh = adapt(setup, mesh, shares, wait, 0.0)
            dt, growth = dt * max(0.1, min(factor, 1.0)), 1.5
            continue
        drift += dt * (mesh.speeds[0] + dt / 2 * mesh.accelerations[0])
        mesh = adapt(setup, later, shares, wait, JOIN)
        elapsed = elapsed + dt if parts > 1 else span
        dt, growth = dt * max(0.5, factor), _MOST_GROWTH
        steps, most_elements = steps + 1, max(most_elements, mesh.widths.size)
    return Progress(mesh, drift, dt, steps, most_elements), elapsed
