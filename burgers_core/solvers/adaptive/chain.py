"""A tridiagonal system for the nodes, assembled from a 2 × 2 block for each element.

On a periodic interval it is cyclic: the first node and the last are one, the seam.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from burgers_core.numerics.compiled import inlined_kernel, inner_kernel

Complexes: TypeAlias = NDArray[np.complex128]

# A sweep to the right gives x[n] = PIVOT·(load − BACK·x[n − 1]) + ONWARD·x[n + 1] + SEAM·x[last].
_PIVOT, _BACK, _ONWARD, _SEAM = range(4)


@inner_kernel
def factor_chain(
    links: Complexes, left_free: bool, right_free: bool, cyclic: bool, chain: Complexes
) -> None:
    """Fill `chain`, with four columns for each node. An outer node that is not free stays zero."""
    count = links.shape[0]
    pivot = reciprocal(links[0, 0, 0]) if left_free else 0j
    onward, seam = -pivot * links[0, 0, 1], 1 + 0j if cyclic else 0j
    chain[0, _PIVOT], chain[0, _ONWARD], chain[0, _SEAM] = pivot, onward, seam
    for node in range(1, count):
        back = links[node - 1, 1, 0]
        pivot = reciprocal(links[node - 1, 1, 1] + links[node, 0, 0] + back * onward)
        onward, seam = -pivot * links[node, 0, 1], -pivot * back * seam
        chain[node, _PIVOT], chain[node, _BACK] = pivot, back
        chain[node, _ONWARD], chain[node, _SEAM] = onward, seam

    back = links[count - 1, 1, 0]
    diagonal = links[count - 1, 1, 1] + back * (onward + seam)
    if cyclic:
        share = 1 + 0j  # how node 1 follows the seam
        for node in range(count - 1, 0, -1):
            share = chain[node, _SEAM] + chain[node, _ONWARD] * share
        diagonal += links[0, 0, 0] + links[0, 0, 1] * share
    chain[count, _PIVOT] = reciprocal(diagonal) if right_free or cyclic else 0j
    chain[count, _BACK], chain[count, _ONWARD] = back, links[0, 0, 1]


@inner_kernel
def solve_chain(chain: Complexes, cyclic: bool, x: Complexes) -> None:
    """Overwrite x, which holds the load on each node, with the solution."""
    count, first_load = x.size - 1, x[0]
    swept = x[0] = chain[0, _PIVOT] * first_load
    for node in range(1, count):
        swept = x[node] = chain[node, _PIVOT] * (x[node] - chain[node, _BACK] * swept)
    load = x[count] - chain[count, _BACK] * swept
    if cyclic:
        second = 0j  # node 1, were the seam zero
        for node in range(count - 1, 0, -1):
            second = x[node] + chain[node, _ONWARD] * second
        load += first_load - chain[count, _ONWARD] * second
    last = swept = x[count] = chain[count, _PIVOT] * load
    for node in range(count - 1, -1, -1):
        swept = x[node] = x[node] + chain[node, _SEAM] * last + chain[node, _ONWARD] * swept


@inlined_kernel
def reciprocal(z: complex) -> complex:
    """Return 1/z, but NaN for zero instead of raising, so that the step is merely refused."""
    scale = 1 / (z.real * z.real + z.imag * z.imag)
    return complex(z.real * scale, -z.imag * scale)
