"""Eigenvalues of the linearised system, which decide how long a step may be. Dense."""

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.banded.space.conditions import boundary_conditions
from burgers_core.solvers.banded.space.scheme import Scheme


def eigenvalues(
    scheme: Scheme, eps: float, state: Floats, boundary_values: tuple[float, float] = (0, 0)
) -> NDArray[np.complex128]:
    """Return the growth rates of disturbances of `state` that meet the ties and boundaries."""
    first, second = scheme.first @ state, scheme.second @ state
    active = first >= 0 if scheme.rectified else np.ones(first.size)
    advection = scheme.tests @ (
        sparse.diags_array(active * second) @ scheme.first
        + sparse.diags_array(active * first) @ scheme.second
    )
    conditions = boundary_conditions(scheme)
    fixed = [c.row(scheme, eps or 1.0, boundary_values[c.side]) for c in conditions]
    if scheme.ties is not None:
        fixed.append(scheme.ties)
    free = np.eye(state.size)
    if fixed:
        rows = sparse.vstack(fixed).toarray()
        free = linalg.null_space(rows / np.abs(rows).max(axis=1, keepdims=True))
    rates = np.linalg.solve(scheme.mass @ free, (eps * scheme.diffusion - advection) @ free)
    return np.linalg.eigvals(rates).astype(complex)


def spectral_radii(scheme: Scheme) -> tuple[float, float]:
    """The largest |λ| of diffusion alone at ε = 1, and of advection alone at u = 1."""
    basis = scheme.basis
    values = basis.rows(basis.mesh.gauss_points(len(basis.shapes.series))).toarray()
    one = np.linalg.lstsq(values, np.ones(len(values)))[0]
    diffusion, advection = eigenvalues(scheme, 1, 0 * one), eigenvalues(scheme, 0, one)
    return float(np.abs(diffusion).max()), float(np.abs(advection).max())
