"""Move the nodes so that the solution, seen from them, changes as little as possible.

Any motion gives the right answer. A good one lets the steps be long.
"""

import numpy as np
from numba import boolean, int64

from burgers_core.numerics.compiled import Floats, allocating_kernel, inlined_kernel, inner_kernel
from burgers_core.numerics.simd import filled, row
from burgers_core.solvers.adaptive.boundaries import is_periodic
from burgers_core.solvers.adaptive.chain import factor_chain, solve_chain
from burgers_core.solvers.adaptive.element import GAUSS, POINTS, TO_MODES, TO_SLOPES
from burgers_core.solvers.adaptive.elimination import Factors
from burgers_core.solvers.adaptive.radau import MOMENTS, STAGES, TO_RATES, Step
from burgers_core.solvers.adaptive.state import MovingMesh, Setup
from burgers_core.solvers.adaptive.tolerance import height_of

_SPRING = 0.15  # of the scale: detail much fainter than this does not stretch its element
_MOST_STRETCH = 1.5  # in one step. Newton's matrix, built once, serves for no more.

# A change of level or of slope is easy to follow in time, and the last two modes are error.
_modes = np.arange(POINTS)
_TO_WEIGHED = TO_MODES * np.sqrt(_modes) * ((_modes >= 2) & (_modes < POINTS - 2))
# The weighed modes of u_x times the hat function of each node.
_DRAG_LEFT, _DRAG_RIGHT = (TO_SLOPES * hat @ _TO_WEIGHED for hat in (1 - GAUSS, GAUSS))


@allocating_kernel
def after(setup: Setup, mesh: MovingMesh, step: Step, allowed: Floats, room: Factors) -> MovingMesh:
    """The mesh at the end of a step, with its motion for the next. `room` is overwritten."""
    count, height = allowed.size, height_of(setup, mesh)
    earlier, speeds, accelerations = np.empty(count + 1), np.empty(count + 1), np.empty(count + 1)
    _steadiest(setup, mesh, step, allowed, int64(STAGES - 1), room, earlier)
    _steadiest(setup, mesh, step, allowed, int64(STAGES), room, speeds)
    for node in range(count + 1):
        # Nothing travels faster than the largest |u|. A node that would is chasing diffusion.
        speeds[node] = _clip(speeds[node], 1.5 * height)
        gain = (speeds[node] - _clip(earlier[node], 1.5 * height)) / (1 - MOMENTS[STAGES - 1])
        accelerations[node] = _clip(gain, 0.3 * height) / step.dt
    values = np.empty((count, POINTS))
    for e in range(count):
        values[e] = row(mesh.values, e) + row(step.changes, STAGES, e)
    return MovingMesh(step.widths[STAGES], values, speeds, accelerations)


@inner_kernel
def _steadiest(
    setup: Setup,
    mesh: MovingMesh,
    step: Step,
    allowed: Floats,
    moment: int,
    room: Factors,
    out: Floats,
) -> None:
    """Fill `out` with the speeds that best meet u_t + speed·u_x = 0. Springs resist stretching."""
    count, widths, speeds = allowed.size, step.widths[moment], step.speeds[moment]
    links, chain, loads = room.links[0], room.chains[0], room.loads
    per_height = 1 / height_of(setup, mesh)
    loads[0] = 0j
    for e in range(count):
        rates = filled(0.0)
        for stage in range(1, STAGES + 1):
            rates += TO_RATES[moment, stage] * row(step.changes, stage, e)
        rates = rates * (per_height / step.dt) @ _TO_WEIGHED
        values = (row(mesh.values, e) + row(step.changes, moment, e)) * (per_height / widths[e])
        left, right = values @ _DRAG_LEFT, values @ _DRAG_RIGHT
        # Stiffer where more error is allowed, so that the nodes do not follow the error.
        spring = ((_SPRING + 100 * allowed[e] * per_height) / widths[e]) ** 2
        tension = spring * (speeds[e + 1] - speeds[e])
        loads[e] += tension - left @ rates
        loads[e + 1] = -tension - right @ rates
        # The slight excess keeps a node at its old speed where nothing else decides.
        links[e, 0, 0] = (spring + left @ left) * (1 + 1e-12)
        links[e, 1, 1] = (spring + right @ right) * (1 + 1e-12)
        links[e, 0, 1] = links[e, 1, 0] = left @ right - spring
    free = boolean(False)
    factor_chain(links, free, free, is_periodic(setup), chain)
    solve_chain(chain, is_periodic(setup), loads)
    for node in range(count):
        out[node] = speeds[node] + loads[node].real
    out[count] = out[0]  # both boundaries rest, or they are one node


@inner_kernel
def longest_step(mesh: MovingMesh) -> float:
    """How long the nodes can keep their motion before an element changes its width too much."""
    urgency = 1e-300
    for e in range(mesh.widths.size):
        rate = (mesh.speeds[e + 1] - mesh.speeds[e]) / mesh.widths[e]
        bend = (mesh.accelerations[e + 1] - mesh.accelerations[e]) / mesh.widths[e]
        for per_strain in (_MOST_STRETCH / (1 - _MOST_STRETCH), 1 / (_MOST_STRETCH - 1)):
            # One over the first time at which rate·t + bend·t²/2 = strain.
            discriminant = (rate * per_strain) ** 2 + 2 * bend * per_strain
            if discriminant > 0:
                urgency = max(urgency, (rate * per_strain + np.sqrt(discriminant)) / 2)
    return 1 / urgency


@inlined_kernel
def _clip(value: float, limit: float) -> float:
    return max(-limit, min(value, limit))
