"""All that the finite-volume schemes know of boundaries: ghost cells, and the boundary flux.

Each boundary is treated as a left one, in v = inward·u and the distance ξ from it in cells. The
equation and its flux keep their form, and v > 0 means that the flow enters.

The ghost cells continue a polynomial that has the averages of the nearest cells and meets the
boundary condition. Its degree suits the scheme's order where those cells are smooth, and is the
lowest possible where they are not.

The convective flux through a Dirichlet boundary is Godunov's, between the given value and the
value just inside, for every scheme. So the given value binds only where the flow enters, as
Bardos, le Roux and Nédélec require at ε = 0. Viscosity makes it bind everywhere.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats, inlined_kernel, inner_kernel
from burgers_core.numerics.piecewise import evaluate_at
from burgers_core.numerics.separable import Forcing
from burgers_core.solvers.finite_volume.fluxes import GHOSTS, riemann_flux

DIRICHLET, NEUMANN, FREE, PERIODIC = range(4)
_KINDS = {"dirichlet": DIRICHLET, "neumann": NEUMANN, "periodic": PERIODIC}
_FACE_VALUE, _FACE_SLOPE = GHOSTS, GHOSTS + 1  # rows of a stencil, after those of the ghost cells
_STENCIL = 5  # cells
# Third differences, as a share of the first, beyond which the cells are not smooth. A smeared
# shock must count as rough, and a viscous layer that is barely resolved as smooth.
_ROUGH, _ROUGH_IF_VISCOUS = 0.08, 0.25
_PACES = 40  # so that on 400 cells a step is a tenth of the time in which the source changes


class Side(NamedTuple):
    kind: int
    inward: int
    breaks: Floats  # and `series`: the imposed u or u_x in time
    series: Floats
    stencils: Floats  # [smooth or not, condition, row, the datum and then each cell]


def sides(case: Case, order: int) -> tuple[Side, Side]:
    left, right = (
        Side(_KINDS[boundary.kind], -boundary.outward, *boundary.history, _stencils(order))
        for boundary in case.boundaries
    )
    return left, right


def source_averages(case: Case, edges: Floats) -> Forcing:
    """Average the source over each cell. Ghost cells continue its slope, or the next period."""
    padding: Any = {"mode": "wrap"} if case.periodic else {"mode": "reflect", "reflect_type": "odd"}
    return case.source.terms.forcing(
        lambda profile: np.pad(cell_averages(profile, edges), GHOSTS, **padding),
        edges.size - 1 + 2 * GHOSTS,
    )


def boundary_speed(case: Case) -> float:
    """Return the largest |u| that a Dirichlet boundary imposes, or that a source brings about.

    A step allows for it at all times. A source that changes quickly counts as a high speed.
    """
    speed = max(case.scale, case.length / (_PACES * case.source.pace)) if case.source else 0.0
    for boundary in case.boundaries:
        if boundary.is_dirichlet:
            entering = [-boundary.outward * value for value in boundary.history.bounds()]
            speed = max(speed, *(map(abs, entering) if case.eps else entering))
    return float(speed)


@cache
def _stencils(order: int) -> Floats:
    rough = [_stencil(DIRICHLET, 1), _stencil(NEUMANN, 1), _stencil(FREE, 1)]
    rough[DIRICHLET][:GHOSTS] = np.eye(1, 1 + _STENCIL)  # a line could overshoot the given value
    if order == 1:
        return np.array([rough, rough])
    smooth = [_stencil(DIRICHLET, order - 1), _stencil(NEUMANN, order), _stencil(FREE, order)]
    return np.array([rough, smooth])


def _stencil(condition: int, cells: int) -> Floats:
    """Find the weights of the datum and the cells in each ghost cell, and in v and v_ξ at 0."""
    has_datum = condition != FREE
    powers = np.arange(cells + has_datum)
    edges = np.arange(-GHOSTS, cells + 1.0)[:, None]
    averages = np.diff(edges ** (powers + 1) / (powers + 1), axis=0)
    at_face = np.eye(2, powers.size)
    known = np.vstack([at_face[condition : condition + 1], averages[GHOSTS:]])
    wanted = np.vstack([averages[GHOSTS - 1 :: -1], at_face])
    weights = np.zeros((GHOSTS + 2, 1 + _STENCIL))
    weights[:, 1 - has_datum : 1 + cells] = wanted @ np.linalg.inv(known)
    return weights


@inlined_kernel
def _change(weights: Floats, datum: float, inner: tuple[float, float, float, float]) -> float:
    """Sum a stencil over differences from the nearest cell, so that a constant stays exact."""
    total = weights[0] * datum
    for k in range(_STENCIL - 1):
        total += weights[k + 2] * inner[k]
    return total


@inner_kernel
def wrap(u: Floats) -> None:
    cells = u.size - 2 * GHOSTS
    for k in range(GHOSTS):  # outwards, so that one or two cells wrap several times
        u[GHOSTS - 1 - k] = u[GHOSTS - 1 - k + cells]
        u[GHOSTS + cells + k] = u[GHOSTS + k]


@inner_kernel
def close(
    side: Side, u: Floats, h: float, viscous: bool, t: float, lead: float, source: float
) -> tuple[float, float]:
    """Fill one side's ghost cells. Returns the convective flux, if it is Dirichlet, and Δx·u_x.

    The flux is that at t + lead, which is the middle of the step for a second-order scheme.
    """
    inward, first = side.inward, GHOSTS if side.inward > 0 else u.size - 1 - GHOSTS
    nearest = inward * u[first]
    a = b = c = d = allowed = 0.0
    smooth = False
    if u.size >= _STENCIL + 2 * GHOSTS:
        a, b = inward * u[first + inward] - nearest, inward * u[first + 2 * inward] - nearest
        c, d = inward * u[first + 3 * inward] - nearest, inward * u[first + 4 * inward] - nearest
        allowed = abs(a) + abs(b - a) + abs(c - b) + abs(d - c)
        allowed *= _ROUGH_IF_VISCOUS if viscous else _ROUGH
        smooth = abs(c - 3 * (b - a)) + abs(d - a - 3 * (c - b)) <= allowed
    inner, free = (a, b, c, d), side.stencils[1 if smooth else 0, FREE]
    inside = nearest + _change(free[_FACE_VALUE], 0.0, inner)
    slope_inside = _change(free[_FACE_SLOPE], 0.0, inner)

    condition, given, flux = side.kind, evaluate_at(side.breaks, side.series, t), 0.0
    if condition == DIRICHLET:
        later = inward * evaluate_at(side.breaks, side.series, t + lead)
        flux = riemann_flux(later, inside * (1 - lead / h * slope_inside) + inward * lead * source)
        value = inward * given if viscous else max(inward * given, 0.0)
        binds, datum, gap = viscous or value + inside > 0, value - nearest, value - inside
    else:
        binds, datum, gap = viscous or nearest > 0, h * given, h * given - slope_inside
    if binds:
        smooth = smooth and abs(gap) <= allowed
    else:
        condition = FREE
        # Below fifth order, a Neumann outflow is the textbook's copy of the last cell.
        smooth = smooth and (side.kind == DIRICHLET or free[_FACE_VALUE, _STENCIL] != 0)

    stencil = side.stencils[1 if smooth else 0, condition]
    for k in range(GHOSTS):
        u[first - (k + 1) * inward] = inward * (nearest + _change(stencil[k], datum, inner))
    return flux, _change(stencil[_FACE_SLOPE], datum, inner)
