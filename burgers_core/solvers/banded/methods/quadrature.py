"""Differential quadrature with B-splines: u_x and u_xx as weighted sums of nodal values."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline

from burgers_core.errors import SettingsError
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.method import Discretisation, of_degree
from burgers_core.solvers.banded.space.basis import Basis, b_splines, centred_b_splines
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, collocation
from burgers_core.solvers.method import MAIN


def _scheme(mesh: Mesh, weights: str, degree: int) -> Scheme:
    """Collocate at the nodes. Solving for the spline applies the not-a-knot weights in O(N)."""
    n = mesh.elements
    if degree % 2:
        basis = Basis(mesh, b_splines(degree))
        ties = basis.not_a_knot(degree, degree // 2)
    else:  # the knots lie between the nodes, and not-a-knot removes the outer two on each side
        basis, before = Basis(mesh, centred_b_splines(degree)), np.array([0, 1, n - 2, n - 1])
        jumps = basis.rows(mesh.at(before + 1), degree) - basis.rows(mesh.at(before), degree)
        ties = None if mesh.periodic else jumps * mesh.h**degree
    scheme = collocation(basis, mesh.at(mesh.inner_nodes()), ties)
    if weights == "not-a-knot":
        return scheme
    values = basis.rows(mesh.at(np.arange(n + 1)))
    slope, curvature = (sparse.csr_array(_printed(n + 1, r)[1:-1] / mesh.h**r) for r in (1, 2))
    return replace(scheme, second=slope @ values, diffusion=curvature @ values)


def _printed(nodes: int, derivative: int) -> Floats:
    """Solve paper C's system (7) for every node, and drop the weights of the points outside."""
    spline = BSpline.basis_element(np.arange(-3.0, 4), extrapolate=False)

    def table(points: Floats, centres: Floats, order: int) -> Floats:
        return np.nan_to_num(spline(points - centres[:, None], order))

    inside, points = np.arange(1.0, nodes + 1), np.arange(-3.0, nodes + 5)
    centres = np.arange(-1.0, nodes + 3)
    outer = centres[[0, 1, -2, -1]]
    matrix = np.vstack([table(points, centres, 0), table(points, outer, 1)])
    known = np.vstack([table(inside, centres, derivative), table(inside, outer, derivative + 1)])
    return np.linalg.solve(matrix, known)[4:-4].T


def _variant(weights: str, degree: int) -> Discretisation:
    if weights != "printed":
        return of_degree(_BY_DEGREE, degree)
    if degree != 5:
        reason = "paper C prints weights for degree 5 only."
        raise SettingsError("degree", degree, reason, fixes=({"weights": "not-a-knot"},))
    return PRINTED


QUADRATURE = BandedMethod(
    name="quadrature",
    title="Differential quadrature",
    group=MAIN,
    summary="derivatives from the spline through the nodal values, of `degree` 5, 4 or 3",
    source="paper C",
    order=4,
    stepper="rk4",
    scheme=_scheme,
    options={"weights": "not-a-knot", "degree": 5},
    variant=_variant,
    fewest_elements=6,
    least_per_width=1.5,
    ample_per_width=4,
    cost=1.6,
)
_BY_DEGREE = {
    3: replace(QUADRATURE, reconstruction=True, order=2, ample_per_width=10, cost=1),
    4: replace(QUADRATURE, reconstruction=True, ample_per_width=5),
    5: QUADRATURE,
}
PRINTED: BandedMethod = replace(
    QUADRATURE,
    order=1,
    boundaries=("dirichlet",),
    most_elements=200,
    dense=True,
    option_warning=lambda h, weights, degree: (
        "The printed weights are wrong near the boundaries, badly so where u is not zero there",
        {"weights": "not-a-knot"},
    ),
)
