"""All that the adaptive kernels know about each kind of boundary.

A Dirichlet boundary fixes u at its node. A Neumann boundary fixes the diffusive flux, and leaves u
free. Periodic boundaries are one node, which lies between the last element and the first.
"""

from burgers_core.numerics.compiled import inlined_kernel
from burgers_core.solvers.adaptive.state import Setup

_DIRICHLET, _NEUMANN, _PERIODIC = range(3)
KINDS = {"dirichlet": _DIRICHLET, "neumann": _NEUMANN, "periodic": _PERIODIC}


@inlined_kernel
def is_periodic(setup: Setup) -> bool:
    return setup.left == _PERIODIC


@inlined_kernel
def is_free(kind: int) -> bool:
    """Whether u at the boundary is an unknown, so that nothing corrects an error in it."""
    return kind == _NEUMANN


@inlined_kernel
def boundary_gap(
    setup: Setup, side: int, given: float, value: float, diffusive_flux: float, penalty: float
) -> float:
    """Return the outer element's edge value less u at a boundary that is not periodic."""
    if (setup.right if side else setup.left) == _DIRICHLET:
        return value - given
    return (1 - 2 * side) * (diffusive_flux + setup.eps * given) / penalty
