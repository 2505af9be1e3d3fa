"""One element: a polynomial on [0, 1], held as a row of its values at the Gauss points."""

from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre

from burgers_core.numerics.compiled import Floats, inner_kernel
from burgers_core.numerics.simd import LENGTH, Row, filled

POINTS = LENGTH


def acting_on_rows(matrix: Any) -> Floats:
    """Transpose a matrix, and lay it out for `values @ matrix`."""
    return np.ascontiguousarray(matrix.T)


_roots, _weights = legendre.leggauss(POINTS)
GAUSS, WEIGHTS = (_roots + 1) / 2, _weights / 2

_from_modes = legendre.legvander(_roots, POINTS - 1)
_to_modes = np.linalg.inv(_from_modes)
_to_slopes = legendre.legvander(_roots, POINTS - 2) @ legendre.legder(_to_modes, scl=2)

# `values @ TO_SLOPES` gives the slopes, and so on. The modes are Legendre coefficients.
FROM_MODES, TO_MODES, TO_SLOPES = map(acting_on_rows, (_from_modes, _to_modes, _to_slopes))
TO_CHEBYSHEV = acting_on_rows(np.linalg.inv(chebyshev.chebvander(_roots, POINTS - 1)))

# A row of weights for each mode, or for the left and the right edge.
MODE = np.ascontiguousarray(_to_modes)
EDGE_VALUE = legendre.legvander(np.array([-1.0, 1.0]), POINTS - 1) @ _to_modes
EDGE_SLOPE = EDGE_VALUE @ _to_slopes

# With these, −∂f/∂x = f @ DIVERGENCE + LIFT[0]·(flux at the left edge) − LIFT[1]·(at the right).
DIVERGENCE = acting_on_rows(_to_slopes.T * WEIGHTS / WEIGHTS[:, None])
LIFT = EDGE_VALUE / WEIGHTS
SLOPE_LIFT = EDGE_SLOPE / WEIGHTS

_BONNET = np.array([((2 * m + 1) / (m + 1), m / (m + 1)) for m in range(POINTS - 1)])


@inner_kernel
def legendre_at(places: Row, out: Floats) -> None:
    """Fill row m with the Legendre polynomial of degree m, at places in [0, 1]."""
    x, lower, polynomial = 2 * places - 1, filled(0.0), filled(1.0)
    out[0] = polynomial
    for m in range(POINTS - 1):
        lower, polynomial = polynomial, _BONNET[m, 0] * x * polynomial - _BONNET[m, 1] * lower
        out[m + 1] = polynomial
