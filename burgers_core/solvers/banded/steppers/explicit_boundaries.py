"""How an explicit stepper meets the boundary conditions.

With each condition's own row put into M, the rate M⁻¹F leaves the conditions as they are. Column k
of that M⁻¹ changes condition k and no equation, so adding such columns restores them exactly.
"""

import numpy as np

from burgers_core.numerics.banded import Factors, back_substitute
from burgers_core.numerics.compiled import Floats, inner_kernel
from burgers_core.solvers.banded.space.system import (
    BoundaryRows,
    System,
    boundary_datum,
    boundary_target,
    factorise_shifted,
    row_times,
)


def invert_mass(system: System) -> tuple[Factors, Floats]:
    """The factors of that M, and the columns of its inverse that belong to the boundaries."""
    boundaries, band, factors = system.boundaries, system.new_jacobian(), system.new_factors()
    rows = boundaries.rows.repeat(np.diff(boundaries.own.starts))
    band[rows, boundaries.own.columns - rows + system.lower] = -boundaries.own.values
    factorise_shifted(system.mass, 1.0, band, factors)
    influence = np.zeros((boundaries.rows.size, system.size))
    for column, row in zip(influence, boundaries.rows, strict=True):
        column[row] = 1
        back_substitute(factors, column)
        column[np.abs(column) < 1e-30 * np.abs(column).max()] = 0
    return factors, influence


@inner_kernel
def impose_boundaries(boundaries: BoundaryRows, influence: Floats, c: Floats, t: float) -> None:
    for k in range(boundaries.rows.size):
        boundaries.targets[k] = boundary_target(boundaries, k, 0, t)
    meet_targets(boundaries, influence, c, t)


@inner_kernel
def meet_targets(boundaries: BoundaryRows, influence: Floats, c: Floats, t: float) -> None:
    """Make the left-hand side of each condition equal to its target."""
    targets, own, slope = boundaries.targets, boundaries.own, boundaries.slope
    for k in range(boundaries.plain):
        _add(c, targets[k] - row_times(own, k, c), influence[k])
    if boundaries.rows.size == boundaries.plain:
        return
    # The equations at the two boundaries feel each other's correction.
    j, k = boundaries.plain, boundaries.rows.size - 1
    g_j, g_k = boundary_datum(boundaries, j, 0, t), boundary_datum(boundaries, k, 0, t)
    defect_j = targets[j] + g_j * row_times(slope, j, c) - row_times(own, j, c)
    jj = 1 - g_j * row_times(slope, j, influence[j])
    if j == k:
        _add(c, defect_j / jj, influence[j])
        return
    defect_k = targets[k] + g_k * row_times(slope, k, c) - row_times(own, k, c)
    kk = 1 - g_k * row_times(slope, k, influence[k])
    jk = -g_j * row_times(slope, j, influence[k])
    kj = -g_k * row_times(slope, k, influence[j])
    _add(c, (defect_j * kk - jk * defect_k) / (jj * kk - jk * kj), influence[j])
    _add(c, (defect_k * jj - kj * defect_j) / (jj * kk - jk * kj), influence[k])


@inner_kernel
def _add(c: Floats, weight: float, column: Floats) -> None:
    for i in range(c.size):
        c[i] += weight * column[i]
