"""The Radau IIA collocation methods, in the form that Hairer and Wanner's RADAU solves.

Within a step the solution is a polynomial, held by its changes from the start to each stage. In the
eigenvectors of the matrix that differentiates it, Newton's system splits into one system for each
real eigenvalue and one for each conjugate pair (Solving ODEs II, IV.8).
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from burgers_core.numerics.compiled import Floats


class Tableau(NamedTuple):
    """A method with s stages, of order 2s − 1. For odd s the last eigenvalue is the real one."""

    moments: Floats  # the start of the step and its stages, as fractions of it
    to_rates: Floats  # gives Δt × the rate of change at each moment, from the values at all of them
    eigenvalues: NDArray[np.complex128]  # one of each pair
    split: NDArray[np.complex128]  # [eigenvalue, stage]: from the stages to the eigenvectors
    join: NDArray[np.complex128]  # [stage, eigenvalue]: back again, taking the real part


def radau_iia(stages: int) -> Tableau:
    roots = legendre.legroots(np.r_[np.zeros(stages - 1), -1, 1]).real  # complex in NumPy 2.5
    moments = np.r_[0, (roots[:-1] + 1) / 2, 1]
    to_series = np.linalg.inv(legendre.legvander(2 * moments - 1, stages))
    to_rates = legendre.legvander(2 * moments - 1, stages - 1) @ legendre.legder(to_series, scl=2)
    eigenvalues, vectors = np.linalg.eig(to_rates[1:, 1:])
    kept = np.argsort(-eigenvalues.imag)[: (stages + 1) // 2]
    join = vectors[:, kept] * np.where(eigenvalues[kept].imag > 0, 2, 1)
    split = np.linalg.inv(vectors)[kept]
    return Tableau(moments, to_rates, eigenvalues[kept], split, np.ascontiguousarray(join))
