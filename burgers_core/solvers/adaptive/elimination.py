"""Solve (shift·width − Jacobian)·x = b element by element, leaving one unknown at each node.

The shifts are complex. A complex row is held as two real ones, at the indices RE and IM.
"""

from typing import NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats, allocating_kernel, inner_kernel
from burgers_core.numerics.simd import filled, row, without
from burgers_core.solvers.adaptive.boundaries import is_free, is_periodic
from burgers_core.solvers.adaptive.chain import Complexes, factor_chain, reciprocal, solve_chain
from burgers_core.solvers.adaptive.element import (
    DIVERGENCE,
    EDGE_SLOPE,
    EDGE_VALUE,
    GAUSS,
    LIFT,
    POINTS,
    SLOPE_LIFT,
    TO_SLOPES,
)
from burgers_core.solvers.adaptive.space import FLOW, PENALTY
from burgers_core.solvers.adaptive.state import Setup

RE, IM = range(2)

_DIFFUSION = (
    TO_SLOPES @ DIVERGENCE
    + np.outer(EDGE_VALUE[0], SLOPE_LIFT[0])
    - np.outer(EDGE_VALUE[1], SLOPE_LIFT[1])
)
_UNIT = np.eye(POINTS)


class Factors(NamedTuple):
    inverses: Floats  # [shift, element, RE or IM]: of its own block, with its nodes held still
    responses: Floats  # [shift, element, side, RE or IM]: how it follows a change at that node
    pulls: Floats  # [element, side]: how its values pull at that node
    links: Complexes  # [shift, element, side, side]: what is left between its two nodes
    chains: Complexes  # [shift]: the factored system of the nodes
    loads: Complexes  # room for a right-hand side of that system


@allocating_kernel
def new_factors(shifts: int, count: int) -> Factors:
    return Factors(
        np.empty((shifts, count, 2, POINTS, POINTS)),
        np.empty((shifts, count, 2, 2, POINTS)),
        np.empty((count, 2, POINTS)),
        np.empty((shifts, count, 2, 2), dtype=np.complex128),
        np.empty((shifts, count + 1, 4), dtype=np.complex128),
        np.empty(count + 1, dtype=np.complex128),
    )


@inner_kernel
def factor(
    setup: Setup,
    widths: Floats,
    speeds: Floats,
    values: Floats,
    edges: Floats,
    eigenvalues: Complexes,
    dt: float,
    factors: Factors,
) -> None:
    """Fill `factors` for the shifts eigenvalue/dt."""
    inverses, responses, pulls, links, chains, _ = factors
    for e in range(widths.size):
        stiffness = setup.eps / widths[e]
        for side in range(2):
            slope = (2 * side - 1) * stiffness * row(EDGE_SLOPE, side)
            pulls[e, side] = edges[e, side, PENALTY] * row(EDGE_VALUE, side) - slope
        for j in range(POINTS):
            flow = values[e, j] - speeds[e] - GAUSS[j] * (speeds[e + 1] - speeds[e])
            column = stiffness * row(_DIFFUSION, j) - flow * row(DIVERGENCE, j)
            column = column + pulls[e, 0, j] * row(LIFT, 0) + pulls[e, 1, j] * row(LIFT, 1)
            diagonal = widths[e] / dt * row(_UNIT, j)
            for s in range(eigenvalues.size):
                inverses[s, e, RE, j] = column + eigenvalues[s].real * diagonal
                inverses[s, e, IM, j] = eigenvalues[s].imag * diagonal
        _invert(inverses, e)
        for side in range(2):
            outward, penalty = 2 * side - 1, edges[e, side, PENALTY]
            push = (penalty - outward * edges[e, side, FLOW]) * row(LIFT, side)
            push -= outward * stiffness * row(SLOPE_LIFT, side)
            for s in range(eigenvalues.size):
                real, imag = push @ inverses[s, e, RE], push @ inverses[s, e, IM]
                responses[s, e, side, RE], responses[s, e, side, IM] = real, imag
                for node in range(2):
                    pull, own = row(pulls, e, node), penalty if node == side else 0.0
                    links[s, e, node, side] = complex(own - pull @ real, -(pull @ imag))
    for s in range(eigenvalues.size):
        left_free, right_free = is_free(setup.left), is_free(setup.right)
        factor_chain(links[s], left_free, right_free, is_periodic(setup), chains[s])


@inner_kernel
def solve(setup: Setup, factors: Factors, s: int, x: Floats) -> None:
    """Overwrite the right-hand side `x[element, RE or IM]` with the solution for shift number s."""
    inverses, responses, pulls, _, chains, loads = factors
    loads[0] = 0j
    for e in range(x.shape[0]):
        real_real = imag_imag = real_imag = imag_real = filled(0.0)
        for j in range(POINTS):
            real, imag = row(inverses, s, e, RE, j), row(inverses, s, e, IM, j)
            real_real += x[e, RE, j] * real
            imag_imag += x[e, IM, j] * imag
            real_imag += x[e, RE, j] * imag
            imag_real += x[e, IM, j] * real
        real, imag = real_real - imag_imag, real_imag + imag_real
        x[e, RE], x[e, IM] = real, imag
        left_pull, right_pull = row(pulls, e, 0), row(pulls, e, 1)
        loads[e] += complex(left_pull @ real, left_pull @ imag)
        loads[e + 1] = complex(right_pull @ real, right_pull @ imag)
    solve_chain(chains[s], is_periodic(setup), loads)
    for e in range(x.shape[0]):
        total_real, total_imag = row(x, e, RE), row(x, e, IM)
        for side in range(2):
            node = loads[e + side]
            real, imag = row(responses, s, e, side, RE), row(responses, s, e, side, IM)
            total_real = total_real + node.real * real - node.imag * imag
            total_imag = total_imag + node.real * imag + node.imag * real
        x[e, RE], x[e, IM] = total_real, total_imag


@inner_kernel
def _invert(blocks: Floats, e: int) -> None:
    """Invert element e's blocks in place, by Gauss–Jordan. A resolved element needs no pivoting."""
    for k in range(POINTS):
        for s in range(blocks.shape[0]):
            pivot = reciprocal(complex(blocks[s, e, RE, k, k], blocks[s, e, IM, k, k]))
            own_real = without(row(blocks, s, e, RE, k), k) + row(_UNIT, k)
            own_imag = without(row(blocks, s, e, IM, k), k)
            real = pivot.real * own_real - pivot.imag * own_imag
            imag = pivot.real * own_imag + pivot.imag * own_real
            for i in range(POINTS):
                a, b = blocks[s, e, RE, i, k], blocks[s, e, IM, i, k]
                blocks[s, e, RE, i] = without(row(blocks, s, e, RE, i), k) - a * real + b * imag
                blocks[s, e, IM, i] = without(row(blocks, s, e, IM, i), k) - a * imag - b * real
            blocks[s, e, RE, k], blocks[s, e, IM, k] = real, imag
