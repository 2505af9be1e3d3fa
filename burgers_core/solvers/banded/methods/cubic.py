"""Collocation with B-splines of degree 2 to 4, and with Mittal and Jain's modified cubics."""

from dataclasses import replace

from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.method import of_degree
from burgers_core.solvers.banded.space.basis import Basis, b_splines
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, collocation, knot_collocation


def _scheme(mesh: Mesh, degree: int) -> Scheme:
    """Collocate at the knots, or at midpoints for an even degree, which knots do not settle."""
    basis = Basis(mesh, b_splines(degree))
    if degree == 3:
        return knot_collocation(basis)
    ties = basis.not_a_knot(degree, 1) if degree == 4 else None
    return collocation(basis, mesh.gauss_points(1), ties)


def _natural(mesh: Mesh) -> Scheme:
    """Collocate with splines that have u_xx = 0 at the boundaries, like the modified basis."""
    basis = Basis(mesh, b_splines(3))
    ties = None if mesh.periodic else basis.rows(mesh.at([0, mesh.elements]), 2) * mesh.h**2
    return collocation(basis, mesh.at(mesh.inner_nodes()), ties)


CUBIC = BandedMethod(
    name="cubic",
    title="Cubic B-spline collocation",
    summary="C² cubics that meet the equation at the knots; or splines of `degree` 2 or 4",
    source="Dağ, Irk and Saka (2005), as paper D quotes it",
    order=2,
    stepper="crank-nicolson",
    scheme=_scheme,
    options={"degree": 3},
    variant=lambda degree: of_degree(_BY_DEGREE, degree),
    least_per_width=1.5,
)
_BY_DEGREE: dict[int, BandedMethod] = {
    2: replace(
        CUBIC, title="Quadratic B-spline collocation", reconstruction=True, least_per_width=2
    ),
    3: CUBIC,
    4: replace(
        CUBIC,
        title="Quartic B-spline collocation",
        reconstruction=True,
        order=4,
        ample_per_width=5,
        cost=1.3,
    ),
}
MODIFIED_CUBIC = BandedMethod(
    name="modified-cubic",
    title="Modified cubic B-splines",
    summary="natural cubic splines that meet the equation at the inner knots",
    source="Mittal and Jain (2012), as paper A quotes it",
    order=2,
    stepper="ssp-rk43",
    scheme=_natural,
    boundaries=("dirichlet", "periodic"),
    least_per_width=1.5,
)
