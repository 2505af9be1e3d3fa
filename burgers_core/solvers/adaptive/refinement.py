"""Split elements whose error is too large, and join neighbours whose error is small.

Both keep the integral of u, on which the position of a front depends.
"""

import numpy as np
from numba import int64

from burgers_core.numerics.compiled import Floats, allocating_kernel, inner_kernel, kernel
from burgers_core.numerics.piecewise import Piecewise, clenshaw
from burgers_core.numerics.simd import largest, row
from burgers_core.solvers.adaptive.boundaries import is_free, is_periodic
from burgers_core.solvers.adaptive.element import (
    EDGE_VALUE,
    FROM_MODES,
    GAUSS,
    POINTS,
    TO_MODES,
    WEIGHTS,
    legendre_at,
)
from burgers_core.solvers.adaptive.state import MovingMesh, Setup
from burgers_core.solvers.adaptive.tolerance import allowance, allowances, error_of, height_of

# Shares of the allowance. Splitting early saves refused steps, and joining late saves splits.
_SPLIT, JOIN = 0.3, 0.04
_MOST_PARTS = 16  # for one piece of the initial condition, whose series has already decayed


@kernel
def first_mesh(setup: Setup, initial: Piecewise) -> MovingMesh:
    """Sample each piece of the initial condition on as many equal elements as it needs, at rest."""
    breaks, series = initial
    mesh, taken = blank_mesh(_MOST_PARTS * (breaks.size - 1)), int64(0)
    has_free_boundary = is_free(setup.left) or is_free(setup.right)
    for piece in range(breaks.size - 1):
        part, parts = 0, 1
        while part < parts:
            e, gap = taken + part, 0.0
            mesh.widths[e] = (breaks[piece + 1] - breaks[piece]) / parts
            # Fractions of a thin piece are exact where its x are not.
            values = clenshaw(series[piece], (part + row(GAUSS)) * (2 / parts) - 1)
            mesh.values[e] = values
            for side in range(2):
                edge = clenshaw(series[piece], (part + side) * (2 / parts) - 1)
                gap = max(gap, abs(edge - values @ row(EDGE_VALUE, side)))
            reach = setup.length if has_free_boundary else mesh.widths[e]  # as in `allowances`
            allowed = _SPLIT / 2 * allowance(setup, mesh.widths[e], reach, setup.scale, 0.0)
            if error_of(values, gap) > allowed and parts < _MOST_PARTS:
                part, parts = 0, 2 * parts
            else:
                part += 1
        taken += parts
    mesh, shares = _trimmed(mesh, taken), np.empty(taken)
    for e in range(taken):
        shares[e] = 0.0
    return adapt(setup, mesh, shares, allowances(setup, mesh, 0.0), 0.0, JOIN)


@allocating_kernel
def adapt(
    setup: Setup, mesh: MovingMesh, shares: Floats, allowed: Floats, wait: float, join_below: float
) -> MovingMesh:
    """Return the mesh with elements split and joined, by the `shares` that `judge` gives."""
    count, height = mesh.widths.size, height_of(setup, mesh)
    result, slot, joinable = blank_mesh(3 * count), int64(0), False
    room = np.empty((3, POINTS, POINTS))
    for e in range(count):
        low = 0.0
        if abs(shares[e]) > _SPLIT:
            for cut in _cuts(setup, mesh.widths, e, shares[e]):
                if cut > low:
                    take(mesh, e, low, cut, result, slot, room)
                    low, slot = cut, slot + 1
        take(mesh, e, low, 1.0, result, slot, room)
        good = abs(shares[e]) < join_below
        if joinable and good:
            width = result.widths[slot - 1] + result.widths[slot]
            least = min(allowed[e - 1], allowed[e], allowance(setup, width, width, height, wait))
            if _join(result, slot - 1, join_below * least, room):
                continue
        joinable, slot = good, slot + 1
    return _trimmed(result, slot)


@inner_kernel
def _cuts(setup: Setup, widths: Floats, e: int, share: float) -> tuple[float, float]:
    """Cut in the middle, and near the worse edge too if that seems to hold a jump or a front."""
    foot = 1 / 8 if abs(share) > 100 else 1.0
    beside = e - 1 if share < 0 else e + 1
    if 0 <= beside < widths.size or is_periodic(setup):
        foot = min(foot, 2 * widths[beside % widths.size] / widths[e])
    if foot >= 1 / 4:
        return 0.5, 0.5
    foot = max(foot, 1e-9)  # so that 1 − foot keeps some digits
    return (foot, 0.5) if share < 0 else (0.5, 1 - foot)


@inner_kernel
def take(
    source: MovingMesh, e: int, low: float, high: float, target: MovingMesh, slot: int, room: Floats
) -> None:
    """Put the part [low, high] of an element into a slot of another mesh."""
    target.widths[slot] = (high - low) * source.widths[e]
    for node, place in ((slot, low), (slot + 1, high)):
        target.speeds[node] = (1 - place) * source.speeds[e] + place * source.speeds[e + 1]
        target.accelerations[node] = (1 - place) * source.accelerations[e]
        target.accelerations[node] += place * source.accelerations[e + 1]
    values = row(source.values, e)
    if high - low < 1:
        legendre_at(low + (high - low) * row(GAUSS), room[0])
        level = source.values[e, 0]
        values = level + (values - level) @ TO_MODES @ room[0]
    target.values[slot] = values


@inner_kernel
def _join(mesh: MovingMesh, e: int, allowed: float, room: Floats) -> bool:
    """Replace an element and the next by their projection, if its error is allowed."""
    width, level = mesh.widths[e] + mesh.widths[e + 1], mesh.values[e, 0]
    share, rest = mesh.widths[e] / width, mesh.widths[e + 1] / width
    left_basis, right_basis, modes = room[0], room[1], room[2, 0]
    legendre_at(share * row(GAUSS), left_basis)
    legendre_at(share + rest * row(GAUSS), right_basis)
    left, right = row(mesh.values, e) - level, row(mesh.values, e + 1) - level
    left_mass, right_mass = share * row(WEIGHTS) * left, rest * row(WEIGHTS) * right
    for m in range(POINTS):
        moment = left_mass @ row(left_basis, m) + right_mass @ row(right_basis, m)
        modes[m] = (2 * m + 1) * moment
    gap = max(largest(row(modes) @ left_basis - left), largest(row(modes) @ right_basis - right))
    joined = level + row(modes) @ FROM_MODES
    if error_of(joined, gap) > allowed:
        return False
    mesh.values[e], mesh.widths[e] = joined, width
    mesh.speeds[e + 1], mesh.accelerations[e + 1] = mesh.speeds[e + 2], mesh.accelerations[e + 2]
    return True


@allocating_kernel
def blank_mesh(count: int) -> MovingMesh:
    speeds, accelerations = np.empty(count + 1), np.empty(count + 1)
    for node in range(count + 1):
        speeds[node] = accelerations[node] = 0.0
    return MovingMesh(np.empty(count), np.empty((count, POINTS)), speeds, accelerations)


@allocating_kernel
def _trimmed(mesh: MovingMesh, count: int) -> MovingMesh:
    speeds, accelerations = mesh.speeds[: count + 1], mesh.accelerations[: count + 1]
    return MovingMesh(mesh.widths[:count], mesh.values[:count], speeds, accelerations)
