"""Banded LU with partial pivoting, real or complex.

Entry (i, j) is kept at band[i, j − i + lower]. Unlike LAPACK's, this skips the zeros that the
staircase matrices of collocation have inside the band, and it can be cached by numba.
"""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Integers, loop_kernel

_TINY = 1e-280  # tails decay into subnormal numbers, which are slow


class Factors(NamedTuple):
    band: Any  # has `lower` spare columns, for the fill that pivoting brings
    flat: Any  # the same entries in one row
    pivots: Integers
    extents: Integers  # how far right of the diagonal each row of U reaches
    lower: int


def empty_factors(size: int, lower: int, upper: int, dtype: type = float) -> Factors:
    band: Any = np.zeros((size, 2 * lower + upper + 1), dtype=dtype)
    return Factors(
        band, band.ravel(), np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int64), lower
    )


@loop_kernel
def factorise(factors: Factors) -> None:
    """Factorise in place. A singular matrix gives infinities, which are met as a blow-up."""
    band, flat, pivots, extents, lower = factors
    size, width = band.shape
    for i in range(size):
        last = width - 1 - lower
        while last > lower and band[i, last] == 0:
            last -= 1
        extents[i] = last - lower
    for k in range(size):
        below, diagonal = min(lower, size - 1 - k), k * width + lower
        pivot, largest = 0, -1.0
        for r in range(below + 1):
            entry = flat[np.uint64(diagonal + r * (width - 1))]
            if abs(entry.real) + abs(entry.imag) > largest:
                pivot, largest = r, abs(entry.real) + abs(entry.imag)
        pivots[k] = pivot
        if pivot:
            other = diagonal + pivot * (width - 1)
            extents[k], extents[k + pivot] = extents[k + pivot] + pivot, max(extents[k] - pivot, 0)
            for j in range(max(extents[k], extents[k + pivot] + pivot) + 1):
                a, b = np.uint64(diagonal + j), np.uint64(other + j)
                flat[a], flat[b] = flat[b], flat[a]
        entry, extent = flat[diagonal], extents[k]
        inverse = flat[diagonal] = entry.conjugate() * (1 / (entry.real**2 + entry.imag**2))
        for r in range(1, below + 1):
            other = diagonal + r * (width - 1)
            if flat[np.uint64(other)] != 0:
                multiplier = flat[np.uint64(other)] = flat[np.uint64(other)] * inverse
                extents[k + r] = max(extents[k + r], extent - r)
                for j in range(1, extent + 1):
                    flat[np.uint64(other + j)] -= multiplier * flat[np.uint64(diagonal + j)]


@loop_kernel
def back_substitute(factors: Factors, x: Any) -> None:
    """Overwrite the right-hand side x with the solution."""
    band, flat, pivots, extents, lower = factors
    size, width = band.shape
    for k in range(size):
        here, other = np.uint64(k), np.uint64(k + pivots[k])
        value = x[other]
        x[other] = x[here]
        x[here] = value
        if abs(value.real) + abs(value.imag) < _TINY:
            continue
        for r in range(1, min(lower, size - 1 - k) + 1):
            x[np.uint64(k + r)] -= flat[np.uint64(k * width + lower + r * (width - 1))] * value
    for k in range(size - 1, -1, -1):
        value, diagonal = x[np.uint64(k)], k * width + lower
        for j in range(extents[k], 0, -1):
            value -= flat[np.uint64(diagonal + j)] * x[np.uint64(k + j)]
        if abs(value.real) + abs(value.imag) < _TINY:
            value = 0
        x[np.uint64(k)] = value * flat[np.uint64(diagonal)]
