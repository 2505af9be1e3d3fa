"""A rough solution of a forced problem, which shows how large and how steep u will get.

The data alone do not tell. The maximum principle gives max u₀ + ∫ max s dt, but viscosity and
outflow can hold u far below that. So this takes Godunov's scheme, with implicit diffusion, on a
few hundred cells. Neumann slopes count as zero, since `Range.gain` accounts for them.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.source import Source
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats, inner_kernel, loop_kernel
from burgers_core.numerics.piecewise import Piecewise, evaluate_at, piece_at
from burgers_core.numerics.separable import Forcing, add_forcing

_FEWEST_CELLS, _MOST_CELLS = 256, 1024
_SNAPSHOTS = 32
_FEWEST_STEPS = 256
_STEPS_PER_MESH = 4000  # after which a long run goes on with half as many cells
_CFL = 0.9


class Forecast(NamedTuple):
    low: float  # the least u at any time
    high: float
    snapshots: list[tuple[float, Floats]]  # times, each with the averages over equal cells
    tallest: float  # the largest range of u at one time


class _Setup(NamedTuple):
    eps: float
    h: float
    periodic: bool
    dirichlet: tuple[bool, bool]
    left: Piecewise
    right: Piecewise
    strongest: float  # the largest |s|
    longest: float  # step


def forecast(
    initial: Piecewise, boundaries: Sequence[Boundary], source: Source, eps: float
) -> Forecast:
    (left, right), (t, t_end) = boundaries, source.terms.t_breaks[[0, -1]].tolist()
    length, longest = right.x - left.x, (t_end - t) / _FEWEST_STEPS
    cells = 2 ** int(np.log2(np.clip(4 * length / source.width, _FEWEST_CELLS, _MOST_CELLS)))
    u = cell_averages(initial, np.linspace(left.x, right.x, cells + 1))
    extremes, snapshots = np.array([u.min(), u.max()]), []
    targets = np.linspace(t, t_end, _SNAPSHOTS + 1)[1:].tolist()
    sides = left.is_periodic, (left.is_dirichlet, right.is_dirichlet), left.history, right.history
    while targets and u.size > 2:
        averages = partial(cell_averages, edges=np.linspace(left.x, right.x, u.size + 1))
        forcing = source.terms.forcing(averages, u.size)
        setup = _Setup(eps, length / u.size, *sides, source.largest, longest)
        work, steps = np.empty((3, u.size + 1)), _STEPS_PER_MESH
        while targets and steps:
            t, steps = _advance(setup, forcing, u, work, extremes, t, targets[0], steps)
            if t >= targets[0]:
                snapshots.append((targets.pop(0), u.copy()))
        u = u.reshape(-1, 2).mean(axis=1)
    if targets and not (left.is_dirichlet or right.is_dirichlet):  # nothing holds the mean
        whole = np.array([left.x, right.x])
        gain = source.terms.history(lambda h: cell_averages(h, whole)[0]).antiderivative()
        extremes = np.sort(np.r_[extremes, u.mean() - gain(t) + gain.bounds()])[[0, -1]]
    tallest = max((float(np.ptp(u)) for _, u in snapshots), default=0.0)
    return Forecast(float(extremes[0]), float(extremes[1]), snapshots, tallest)


def forecast_from(solution: Callable[[Floats, Floats], Floats], source: Source) -> Forecast:
    """Take the forecast from a known solution's values at the centres of cells."""
    (x_min, x_max), breaks = source.terms.x_breaks[[0, -1]], source.terms.t_breaks
    x = x_min + (x_max - x_min) * (np.arange(_MOST_CELLS) + 0.5) / _MOST_CELLS
    # The middles of the source's pieces catch a pulse, and the crests of an oscillation.
    middles = ((breaks[:-1] + breaks[1:]) / 2)[:: 1 + breaks.size // _MOST_CELLS * 4]
    times = np.r_[np.linspace(breaks[0], breaks[-1], _SNAPSHOTS + 1)[1:], middles]
    u = solution(x, times[:, None])
    snapshots = list(zip(times[:_SNAPSHOTS], u, strict=False))
    return Forecast(float(u.min()), float(u.max()), snapshots, float(np.ptp(u, axis=1).max()))


@loop_kernel
def _advance(
    setup: _Setup,
    forcing: Forcing,
    u: Floats,
    work: Floats,
    extremes: Floats,
    t: float,
    target: float,
    steps: int,
) -> tuple[float, int]:
    """Step towards `target`, widening `extremes`. Return the time reached and the steps left."""
    cells, h, flux, source = u.size, setup.h, work[0], work[1, :-1]
    while t < target and steps:
        left = evaluate_at(setup.left.breaks, setup.left.coefficients, t)
        right = evaluate_at(setup.right.breaks, setup.right.coefficients, t)
        before = left if setup.dirichlet[0] else u[-1 if setup.periodic else 0]
        after = right if setup.dirichlet[1] else u[0 if setup.periodic else -1]
        fastest = 0.0
        for j in range(cells + 1):
            speed = max(u[j - 1] if j else before, -u[j] if j < cells else -after, 0.0)
            flux[j], fastest = speed * speed / 2, max(fastest, speed)
        # The CFL condition holds for the speed that the source gives by the end of the step.
        dt = 2 * _CFL * h / (fastest + np.sqrt(fastest**2 + 4 * _CFL * h * setup.strongest))
        piece = piece_at(forcing.breaks, t)
        begins, ends = forcing.breaks[piece], forcing.breaks[piece + 1]
        later = t + min(dt, setup.longest, (ends - begins) / 16)
        later = min(max(later, np.nextafter(t, target)), target, ends)
        dt = later - t
        source.fill(0.0)
        add_forcing(forcing, t + dt / 2, source)
        for i in range(cells):
            u[i] += dt * (source[i] - (flux[i + 1] - flux[i]) / h)
        if setup.eps:
            _diffuse(setup, setup.eps * dt / h**2, left, right, u, work[1], work[2])
        for i in range(cells):
            extremes[0], extremes[1] = min(extremes[0], u[i]), max(extremes[1], u[i])
        t, steps = later, steps - 1
    return t, steps


@inner_kernel
def _diffuse(
    setup: _Setup, ratio: float, left: float, right: float, u: Floats, pivots: Floats, seam: Floats
) -> None:
    """Take a backward Euler step by Thomas's algorithm. `ratio` is ε·Δt/Δx².

    `seam` becomes the response to a unit flux from the last cell into the first.
    """
    last = u.size - 1
    at_left, at_right = 2 * ratio * setup.dirichlet[0], 2 * ratio * setup.dirichlet[1]
    u[0] += at_left * left
    u[last] += at_right * right
    excess = 1 + at_left  # of a pivot over the link to the next cell, which keeps its digits
    pivots[0], seam[0] = 1 / (excess + ratio), 1.0
    for i in range(1, last + 1):
        carried = ratio * pivots[i - 1]
        excess = 1 + carried * excess
        pivots[i] = 1 / (excess + (ratio if i < last else at_right))
        u[i], seam[i] = u[i] + carried * u[i - 1], carried * seam[i - 1]
    u[last], seam[last] = u[last] * pivots[last], (seam[last] - 1) * pivots[last]
    for i in range(last - 1, -1, -1):
        u[i] = (u[i] + ratio * u[i + 1]) * pivots[i]
        seam[i] = (seam[i] + ratio * seam[i + 1]) * pivots[i]
    if setup.periodic:
        through = ratio * (u[last] - u[0]) / (1 + ratio * (seam[0] - seam[last]))
        for i in range(last + 1):
            u[i] += through * seam[i]
