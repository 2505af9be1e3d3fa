"""The loop that chooses each step, adapts the mesh and takes the frames."""

import numpy as np
from numba import int64

from burgers_core.numerics.compiled import Floats, allocating_kernel, inner_kernel, kernel
from burgers_core.numerics.piecewise import Piecewise, evaluate_at, piece_at
from burgers_core.numerics.separable import Separable
from burgers_core.numerics.simd import row
from burgers_core.solvers.adaptive.element import POINTS, TO_CHEBYSHEV
from burgers_core.solvers.adaptive.motion import after, longest_step
from burgers_core.solvers.adaptive.radau import MOMENTS, STAGES, attempt, lay_out, new_room
from burgers_core.solvers.adaptive.refinement import JOIN, adapt, blank_mesh, take
from burgers_core.solvers.adaptive.source import project_source
from burgers_core.solvers.adaptive.state import MovingMesh, Setup, State
from burgers_core.solvers.adaptive.tolerance import allowances, height_of, judge

_MOST_GROWTH = 5.0  # of the step
_CONTRACTION = 0.25  # the slowest convergence of Newton's iteration that is worth a longer step
_INSTANT = 1e-40  # nothing changes in so short a time, and its reciprocal would overflow


@kernel
def advance(
    setup: Setup,
    left: Piecewise,
    right: Piecewise,
    source: Separable,
    state: State,
    times: Floats,
    work: int,
) -> tuple[State, list[Piecewise]]:
    """Take a frame at each of `times`, with the boundary data `left` and `right`.

    It returns early after about `work` elements × attempts, or at one of the limits in `setup`.
    """
    mesh, drift, t, elapsed, dt, steps, most_elements, highest = state
    boundary_data, room = np.empty((STAGES + 1, 2)), new_room(mesh.widths.size)
    frames = []  # type: ignore[var-annotated]
    growth, is_forced = _MOST_GROWTH, source.t_series.size > 0
    while len(frames) < times.size:
        count, next_frame = mesh.widths.size, times[len(frames)]
        # No step crosses a break in the data, so none can miss a jump or a pulse in them.
        finish = min(next_frame, _next_break(left.breaks, t), _next_break(right.breaks, t))
        if is_forced:
            finish = min(finish, _next_break(source.t_breaks, t))
        remaining = finish - t - elapsed
        if remaining <= _INSTANT:
            t, elapsed = finish, 0.0
            if finish == next_frame:
                frames.append(_frame_of(setup, mesh, drift))
            continue
        if work <= 0 or count > setup.most_elements or highest > setup.most_height:
            break
        work -= count
        if room.values.shape[0] != count:
            room = new_room(count)

        parts = max(1.0, np.ceil(remaining / min(dt, longest_step(mesh)) - 0.1))
        dt = remaining / parts  # equal steps leave no sliver before the finish
        wait = next_frame - finish + (remaining - dt)
        step, allowed = lay_out(mesh, dt, boundary_data, is_forced), allowances(setup, mesh, wait)
        for moment in range(STAGES + 1):
            now = min(t + (elapsed + MOMENTS[moment] * dt), np.nextafter(finish, t))
            boundary_data[moment, 0] = evaluate_at(left.breaks, left.coefficients, now)
            boundary_data[moment, 1] = evaluate_at(right.breaks, right.coefficients, now)
            if is_forced:
                moved = drift + _travel(mesh, MOMENTS[moment] * dt)
                project_source(source, now, moved, step.widths[moment], step.loads[moment])
        time_error, contraction = attempt(setup, mesh, step, allowed, room)
        if not time_error < np.inf:
            dt, growth = 0.4 * dt, 1.0
            continue

        later = after(setup, mesh, step, allowed, room.factors)
        allowed_later, shares = allowances(setup, later, wait), np.empty(count)
        space_error = judge(setup, later, boundary_data[STAGES], allowed_later, room.edges, shares)
        factor = min(growth, 0.8 * time_error ** (-1 / (STAGES + 2)), _CONTRACTION / contraction)
        if space_error > 1 or time_error > 1:
            if space_error > 1:
                mesh = adapt(setup, mesh, shares, allowed, wait, 0.0)
            dt, growth = dt * max(0.1, min(factor, 1.0)), 1.5
            continue
        drift += _travel(mesh, dt)
        mesh = adapt(setup, later, shares, allowed_later, wait, JOIN)
        elapsed = elapsed + dt if parts > 1 else finish - t
        dt, growth = dt * max(0.5, factor), _MOST_GROWTH
        steps, most_elements = steps + 1, max(most_elements, mesh.widths.size)
        highest = max(highest, height_of(setup, mesh))
    return State(mesh, drift, t, elapsed, dt, steps, most_elements, highest), frames


@inner_kernel
def _travel(mesh: MovingMesh, dt: float) -> float:
    """Return how far the first node moves in the time dt."""
    return dt * (mesh.speeds[0] + dt / 2 * mesh.accelerations[0])


@inner_kernel
def _next_break(breaks: Floats, t: float) -> float:
    following = breaks[piece_at(breaks, t) + 1]
    return following if following > t else np.inf


@allocating_kernel
def _frame_of(setup: Setup, mesh: MovingMesh, drift: float) -> Piecewise:
    """Return the series from x_min to x_max. The first node lies `drift` beyond x_min."""
    seam = -drift % setup.length
    if seam:
        mesh = _reopened(mesh, seam)
    count, kept, distance = mesh.widths.size, int64(0), 0.0
    breaks, series = np.empty(count + 1), np.empty((count, POINTS))
    breaks[0] = setup.x_min
    for e in range(count):
        distance += mesh.widths[e]
        x = min(setup.x_min + distance, setup.x_max) if e < count - 1 else setup.x_max
        if x > breaks[kept]:  # an element can be narrower than the rounding of x
            series[kept], breaks[kept + 1] = row(mesh.values, e) @ TO_CHEBYSHEV, x
            kept += 1
    return Piecewise(breaks[: kept + 1], series[:kept])


@allocating_kernel
def _reopened(mesh: MovingMesh, seam: float) -> MovingMesh:
    """Cut a ring of elements at the distance `seam` from its first node, and begin there."""
    count, cut, right = mesh.widths.size, int64(0), mesh.widths[0]
    while right < seam and cut < count - 1:
        cut += 1
        right += mesh.widths[cut]
    place = 1 - min(max((right - seam) / mesh.widths[cut], 0.0), 1.0)
    result, room = blank_mesh(count + 1), np.empty((1, POINTS, POINTS))
    for slot in range(count + 1):
        low, high = place if slot == 0 else 0.0, place if slot == count else 1.0
        take(mesh, (cut + slot) % count, low, high, result, slot, room)
    return result
