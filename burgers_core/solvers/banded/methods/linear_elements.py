"""Three ways to treat u·u_x on hat functions."""

from dataclasses import replace

from scipy import sparse

from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.space.basis import Basis, b_splines
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, differences, galerkin


def _standard(mesh: Mesh) -> Scheme:
    return galerkin(Basis(mesh, b_splines(1)), gauss_points=2)


def _product_approximation(mesh: Mesh) -> Scheme:
    """Interpolate the flux u²/2 at the nodes, like u itself."""
    scheme = _standard(mesh)
    values = sparse.eye_array(scheme.basis.size, format="csr")
    return replace(scheme, tests=scheme.tests @ scheme.second / 2, first=values, second=values)


def _skeel_berzins(mesh: Mesh) -> Scheme:
    """Take the flux and the source once at each element's middle, and lump the mass."""
    return replace(galerkin(Basis(mesh, b_splines(1)), gauss_points=1), mass=differences(mesh).mass)


SGA = BandedMethod(
    name="sga",
    title="Standard Galerkin",
    summary="hat functions with exact integrals",
    source="paper E's SGA",
    reconstruction=True,
    order=2,
    stepper="midpoint",
    scheme=_standard,
    boundaries=("dirichlet", "periodic"),
    least_per_width=2,
    cost=1.5,
)
PAG = replace(
    SGA,
    name="pag",
    title="Product approximation",
    summary="hat functions, with the flux u²/2 interpolated at the nodes",
    source="paper E's PAG",
    scheme=_product_approximation,
)
SKEEL_BERZINS = replace(
    SGA,
    name="skeel-berzins",
    title="Skeel–Berzins (pdepe)",
    summary="hat functions with the midpoint rule and a lumped mass",
    source="Skeel and Berzins (1990), the scheme of MATLAB's pdepe in paper B",
    stepper="stiff",
    scheme=_skeel_berzins,
)
