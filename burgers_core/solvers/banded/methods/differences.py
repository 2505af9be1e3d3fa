"""Finite differences: central under a Taylor series in time, and upwind."""

from dataclasses import replace

from scipy import sparse

from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, differences, neighbours
from burgers_core.solvers.typed.notation import DIFFUSION


def _upwind(mesh: Mesh) -> Scheme:
    """Engquist and Osher's flux: max(u, 0)²/2 from the left and min(u, 0)²/2 from the right."""
    scheme = differences(mesh)
    before, here, after = neighbours(scheme.basis)
    tests = sparse.hstack([here - before, after - here], format="csr") / (2 * mesh.h)
    values = sparse.eye_array(scheme.basis.size, format="csr")
    signed = sparse.vstack([values, -values], format="csr")
    return replace(scheme, tests=tests, first=signed, second=signed, rectified=True)


TAYLOR = BandedMethod(
    name="taylor",
    title="Taylor series",
    summary="central differences, advanced by a Taylor series found by recurrence",
    source="Asaithambi (2010), as paper A quotes it",
    reconstruction=True,
    order=2,
    stepper="taylor",
    scheme=differences,
    boundaries=("dirichlet", "periodic"),
    least_per_width=2.5,
    cost=0.7,
)
UPWIND = BandedMethod(
    name="upwind",
    title="Upwind",
    summary="conservative one-sided differences, which never wiggle but smear a front",
    source="Engquist and Osher (1981)",
    order=1,
    stepper="euler",
    scheme=_upwind,
    update="u[i] - dt/dx*(f(max(u[i], 0)) - f(max(u[i-1], 0))"
    " + f(min(u[i+1], 0)) - f(min(u[i], 0)))" + DIFFUSION,
    polynomial=False,
    least_per_width=8,
    ample_per_width=25,
)
