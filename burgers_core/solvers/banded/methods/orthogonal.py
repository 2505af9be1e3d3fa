"""Orthogonal collocation: one polynomial for the whole interval, or one on each element."""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial
from scipy.special import roots_legendre

from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.space.basis import Basis, polynomial_shapes, series_shapes
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, collocation


def _global(mesh: Mesh) -> Scheme:
    """Collocate with Chebyshev polynomials, which are better conditioned than Lagrange's."""
    degree, whole = mesh.elements, mesh._replace(elements=1)
    points = whole.gauss_points(degree - 1)
    scheme = collocation(Basis(whole, series_shapes(np.eye(degree + 1), degree + 1)), points)
    return replace(scheme, nodes=np.r_[mesh.x_min, whole.x(points), mesh.x_max])


def _lagrange(points: list[float]) -> list[Polynomial]:
    products = [Polynomial.fromroots(points[:i] + points[i + 1 :]) for i in range(len(points))]
    return [product / product(point) for product, point in zip(products, points, strict=True)]


_CUBICS = polynomial_shapes(_lagrange([0, *(roots_legendre(2)[0] + 1) / 2, 1]), stride=3)


def _on_elements(mesh: Mesh) -> Scheme:
    basis = Basis(mesh, _CUBICS)
    return collocation(basis, mesh.gauss_points(2), ties=basis.jumps(mesh.inner_nodes(), 1))


OCM = BandedMethod(
    name="ocm",
    title="Global collocation",
    summary="one polynomial that meets the equation at the Gauss points",
    source="paper B's OCM",
    reconstruction=True,
    order=None,
    stepper="stiff",
    scheme=_global,
    boundaries=("dirichlet", "neumann"),
    most_elements=200,
    dense=True,
    least_per_width=2.5,
    ample_per_width=4,
)
OCFE = BandedMethod(
    name="ocfe",
    title="Collocation on elements",
    summary="Lagrange cubics at two Gauss points an element, with u_x tied across the nodes",
    source="paper B's OCFE",
    reconstruction=True,
    order=4,
    stepper="stiff",
    scheme=_on_elements,
    fewest_elements=2,
    least_per_width=0.7,
    ample_per_width=3,
    cost=3,
)
