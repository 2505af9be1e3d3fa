"""One step of Radau IIA, on a mesh whose nodes accelerate evenly."""

from typing import NamedTuple

import numpy as np
from numba import int64

from burgers_core.numerics.compiled import Floats, allocating_kernel, inlined_kernel, inner_kernel
from burgers_core.numerics.radau import radau_iia
from burgers_core.numerics.simd import Row, filled, largest, row
from burgers_core.solvers.adaptive.element import POINTS
from burgers_core.solvers.adaptive.elimination import IM, RE, Factors, factor, new_factors, solve
from burgers_core.solvers.adaptive.space import couple, rates
from burgers_core.solvers.adaptive.state import MovingMesh, Setup
from burgers_core.solvers.adaptive.tolerance import height_of

STAGES = 4  # for order 7. Being even, it gives eigenvalues in conjugate pairs.
MOMENTS, TO_RATES, _EIGENVALUES, _SPLIT, _JOIN = radau_iia(STAGES)
_PAIRS = STAGES // 2
_MOST_ITERATIONS = 16
_SETTLED = 0.005  # of the allowance. A larger remainder would mislead the error estimate.


class Step(NamedTuple):
    """One step in time. Each array has the moment as its first index."""

    dt: float
    boundary_data: Floats  # [moment, side]: the imposed value or slope
    widths: Floats
    speeds: Floats
    changes: Floats  # in the values, since the start of the step
    loads: Floats  # the source times the widths; without a source it has no elements


class Room(NamedTuple):
    """Working arrays. They serve for as long as the number of elements stays the same."""

    factors: Factors
    values: Floats  # at one moment
    edges: Floats  # likewise
    defects: Floats  # [moment, element]
    split: Floats  # [pair, element, RE or IM]: defects or corrections in the eigenvectors


@allocating_kernel
def new_room(count: int) -> Room:
    return Room(
        new_factors(int64(_PAIRS), count),
        np.empty((count, POINTS)),
        np.empty((count, 2, 4)),
        np.empty((STAGES + 1, count, POINTS)),
        np.empty((_PAIRS, count, 2, POINTS)),
    )


@allocating_kernel
def lay_out(mesh: MovingMesh, dt: float, boundary_data: Floats, is_forced: bool) -> Step:
    """Return a step with the places of the nodes filled in, and no change in the values yet."""
    count = mesh.widths.size
    widths, speeds = np.empty((STAGES + 1, count)), np.empty((STAGES + 1, count + 1))
    changes = np.empty((STAGES + 1, count, POINTS))
    for moment in range(STAGES + 1):
        elapsed = MOMENTS[moment] * dt
        for node in range(count + 1):
            speeds[moment, node] = mesh.speeds[node] + elapsed * mesh.accelerations[node]
        for e in range(count):
            opening = mesh.speeds[e + 1] - mesh.speeds[e]
            opening += elapsed / 2 * (mesh.accelerations[e + 1] - mesh.accelerations[e])
            widths[moment, e] = mesh.widths[e] + elapsed * opening
            changes[moment, e] = filled(0.0)
    loads = np.empty((STAGES + 1, count if is_forced else 0, POINTS))
    return Step(dt, boundary_data, widths, speeds, changes, loads)


@inner_kernel
def attempt(
    setup: Setup, mesh: MovingMesh, step: Step, allowed: Floats, room: Room
) -> tuple[float, float]:
    """Find `step.changes`, given the error that each element is allowed.

    Gives the error as a share of what is allowed, which is infinite if Newton's iteration fails,
    and the factor by which an iteration shrank the correction.
    """
    factors, _, edges, defects, split = room
    widths, speeds = step.widths[STAGES // 2], step.speeds[STAGES // 2]
    left, right = step.boundary_data[0, 0], step.boundary_data[0, 1]
    couple(setup, widths, speeds, mesh.values, left, right, edges)
    factor(setup, widths, speeds, mesh.values, edges, _EIGENVALUES, step.dt, factors)

    # Narrow elements get no leniency here, because the nodes' motion would follow the remainder.
    ceiling = setup.tol * height_of(setup, mesh)
    first = previous = contraction = 0.0
    for iteration in range(_MOST_ITERATIONS):
        _find_defects(setup, mesh, step, int64(1), int64(STAGES), room)
        _split(defects, split)
        for pair in range(_PAIRS):
            solve(setup, factors, pair, split[pair])
        size = remainder = _correct(step, split, allowed, ceiling)
        if not size < np.inf:
            break
        if iteration == 0:
            first = size
        else:
            contraction = (size / first) ** (1 / iteration)
            # A rapid fall in one place can hide a slow one elsewhere, so it is trusted only so far.
            remainder *= min(1.0, max(2 * size / previous, 2 * contraction, 0.1))
        if remainder < _SETTLED:
            _find_defects(setup, mesh, step, int64(0), int64(0), room)
            _conserve(step, split, widths)
            return _error(setup, step.dt, widths, allowed, room), contraction
        if iteration > 1 and size * contraction ** (_MOST_ITERATIONS - iteration) > _SETTLED:
            break
        previous = size
    return np.inf, 1.0


@inner_kernel
def _find_defects(
    setup: Setup, mesh: MovingMesh, step: Step, first: int, last: int, room: Room
) -> None:
    """Find by how much the polynomial in time misses the equation at moments `first` to `last`."""
    _, values, edges, defects, _ = room
    count, per_time = mesh.widths.size, 1 / step.dt
    for moment in range(first, last + 1):
        widths, speeds = step.widths[moment], step.speeds[moment]
        left, right = step.boundary_data[moment, 0], step.boundary_data[moment, 1]
        for e in range(count):
            values[e] = row(mesh.values, e) + row(step.changes, moment, e)
        couple(setup, widths, speeds, values, left, right, edges)
        rates(setup, widths, speeds, values, edges, defects[moment])
        for e in range(count):
            gain = filled(0.0)
            for stage in range(1, STAGES + 1):
                weight = TO_RATES[moment, stage] * step.widths[stage, e]
                gain += weight * row(step.changes, stage, e)
            stretching = (speeds[e + 1] - speeds[e]) * row(mesh.values, e)
            defects[moment, e] = row(defects, moment, e) - (gain * per_time + stretching)
        for e in range(step.loads.shape[1]):
            defects[moment, e] = row(defects, moment, e) + row(step.loads, moment, e)


@inner_kernel
def _split(defects: Floats, split: Floats) -> None:
    """Fill `split` with the defects at the stages, in the eigenvectors of the tableau."""
    for e in range(defects.shape[1]):
        for pair in range(_PAIRS):
            real = imag = filled(0.0)
            for stage in range(STAGES):
                defect = row(defects, stage + 1, e)
                real += _SPLIT[pair, stage].real * defect
                imag += _SPLIT[pair, stage].imag * defect
            split[pair, e, RE], split[pair, e, IM] = real, imag


@inlined_kernel
def _joined(split: Floats, stage: int, e: int) -> Row:
    """The correction to one element at a stage, counted from 0."""
    correction = filled(0.0)
    for pair in range(_PAIRS):
        correction += _JOIN[stage, pair].real * row(split, pair, e, RE)
        correction -= _JOIN[stage, pair].imag * row(split, pair, e, IM)
    return correction


@inner_kernel
def _correct(step: Step, split: Floats, allowed: Floats, ceiling: float) -> float:
    """Add a Newton correction to the changes, and give its size as a share of what is allowed."""
    size = 0.0
    for e in range(allowed.size):
        per_unit, squares = 1 / min(allowed[e], ceiling), 0.0
        for stage in range(STAGES):
            correction = _joined(split, stage, e)
            step.changes[stage + 1, e] = row(step.changes, stage + 1, e) + correction
            correction *= per_unit
            squares += correction @ correction
        if not squares < np.inf:
            return np.inf
        size = max(size, squares)
    return np.sqrt(size / (STAGES * POINTS))


@inner_kernel
def _conserve(step: Step, split: Floats, assumed: Floats) -> None:
    """Rescale the last correction from the widths that Newton's matrix assumed to the true ones.

    The integral of u is then kept to rounding, however early the iteration stopped.
    """
    for e in range(assumed.size):
        excess = (assumed[e] / step.widths[STAGES, e] - 1) * _joined(split, int64(STAGES - 1), e)
        step.changes[STAGES, e] = row(step.changes, STAGES, e) + excess


@inner_kernel
def _error(setup: Setup, dt: float, widths: Floats, allowed: Floats, room: Room) -> float:
    """The error at the end of the step, from the defect at its start.

    One solve gives the error inside the step. What is slow beside the step is far more accurate
    at its end, so two more solves filter that out, and only a tenth of it is counted.
    """
    count, pair, shift = widths.size, int64(0), _EIGENVALUES[0] * (1 / dt)
    fast, slow, inside = room.split[0], room.split[1], room.values
    for e in range(count):
        fast[e, RE], fast[e, IM] = row(room.defects, 0, e), filled(0.0)
    solve(setup, room.factors, pair, fast)
    for e in range(count):
        real, imag = row(fast, e, RE) * (0.1 / allowed[e]), row(fast, e, IM) * (0.1 / allowed[e])
        inside[e] = real * real + imag * imag
    for _ in range(2):
        for e in range(count):
            real, imag = row(fast, e, RE) * widths[e], row(fast, e, IM) * widths[e]
            slow[e, RE] = shift.real * real - shift.imag * imag
            slow[e, IM] = shift.real * imag + shift.imag * real
        solve(setup, room.factors, pair, slow)
        for e in range(count):
            for part in range(2):
                fast[e, part] = row(fast, e, part) - row(slow, e, part)
    worst = 0.0
    for e in range(count):
        real, imag = row(fast, e, RE) * (0.5 / allowed[e]), row(fast, e, IM) * (0.5 / allowed[e])
        worst = max(worst, largest(real * real + imag * imag + row(inside, e)))
    return np.sqrt(worst)
