"""All that the banded family knows of each kind of boundary condition."""

from typing import NamedTuple

from scipy import sparse

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import difference, split_at
from burgers_core.solvers.banded.space.initial_data import held_slope
from burgers_core.solvers.banded.space.scheme import Scheme, boundary_row


class Condition(NamedTuple):
    """A row own·c = g(t), or the equation at a Dirichlet boundary, ε·own·c − g·u_x = ġ − s."""

    side: int
    own: sparse.csr_array
    is_equation: bool = False

    def row(self, scheme: Scheme, eps: float, datum: float) -> sparse.csr_array:
        """Return its left-hand side, where g = `datum`."""
        if not self.is_equation:
            return self.own
        return eps * self.own - datum * boundary_row(scheme.basis, self.side, 1)


def boundary_conditions(scheme: Scheme) -> list[Condition]:
    """List the scheme's conditions. Those that are the equation at a boundary come last."""
    basis = scheme.basis
    if basis.mesh.periodic:
        return []
    conditions, equations = [], []
    for side, order in enumerate(basis.mesh.imposed_orders):
        if order and scheme.boundary_slopes is not None:
            conditions.append(Condition(side, scheme.boundary_slopes[[side]]))
        else:
            conditions.append(Condition(side, boundary_row(basis, side, order)))
        if scheme.equation_at_boundaries and not order:
            equations.append(Condition(side, boundary_row(basis, side, 2), is_equation=True))
    return conditions + equations


def right_hand_sides(case: Case, boundary: Boundary) -> tuple[Piecewise, Piecewise]:
    """Return g and ġ − s at a boundary, as functions of t with the same breaks."""
    datum = boundary.history
    if not case.source:
        return datum, datum.derivative()
    source = case.source.terms.history(lambda profile: profile(boundary.x))
    rate = difference(datum.derivative(), source)
    return split_at(datum, rate.breaks), rate


def initial_rows(scheme: Scheme, conditions: list[Condition], case: Case) -> list[sparse.csr_array]:
    """Return the rows that u₀'s unknowns meet at the boundaries: if clamped, of u and of u_x."""
    rows = []
    for condition in conditions:
        boundary = case.boundaries[condition.side]
        rows.append(condition.row(scheme, case.eps, boundary.history(case.t_start)))
        if scheme.clamped_initial:
            rows.append(boundary_row(scheme.basis, condition.side, 1 - boundary.order))
    return rows


def initial_targets(scheme: Scheme, conditions: list[Condition], case: Case) -> list[float]:
    """The right-hand sides of `initial_rows`."""
    targets = []
    for condition in conditions:
        boundary = case.boundaries[condition.side]
        datum, rate = right_hand_sides(case, boundary)
        targets.append(rate(case.t_start) if condition.is_equation else datum(case.t_start))
        if scheme.clamped_initial and boundary.is_dirichlet:
            targets.append(held_slope(case, boundary, scheme.basis.mesh.h))
        elif scheme.clamped_initial:
            targets.append(case.initial(boundary.x))
    return targets
