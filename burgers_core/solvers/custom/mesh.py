"""The uniform mesh of a user's scheme: nodes, or cells that hold averages."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.separable import Forcing
from burgers_core.solvers.point_values import point_values


@dataclass(frozen=True)
class Mesh:
    case: Case
    elements: int
    holds_averages: bool
    has_second_order_slopes: bool = True  # at a Neumann boundary

    @property
    def dx(self) -> float:
        return self.case.length / self.elements

    @cached_property
    def edges(self) -> Floats:
        return np.linspace(self.case.x_min, self.case.x_max, self.elements + 1)

    @cached_property
    def x(self) -> Floats:
        """Where the unknowns lie."""
        if self.holds_averages:
            return (self.edges[:-1] + self.edges[1:]) / 2
        return self.edges[:-1] if self.case.periodic else self.edges

    def unknowns(self, profile: Piecewise, jumps: list[tuple[float, float]]) -> Floats:
        if self.holds_averages:
            return cell_averages(profile, self.edges)
        values = point_values(profile, jumps, self.x, self.x + self.dx / 2, self.dx)
        if self.case.periodic:
            values[0] = (values[0] + profile(self.case.x_max)) / 2
        return values

    def initial(self) -> Floats:
        case = self.case
        u = self.unknowns(case.initial, case.jumps)
        if not (self.holds_averages or case.periodic):
            u[[0, -1]] = [self.boundary_value(side, u, case.t_start) for side in case.boundaries]
        return u

    def forcing(self) -> Forcing:
        source = self.case.source
        return source.terms.forcing(lambda h: self.unknowns(h, source.jumps_of(h)), self.x.size)

    def boundary_weights(self, boundary: Boundary) -> tuple[float, float, float]:
        """Return the weights of the datum and the two nearest inner unknowns in u there."""
        step = boundary.outward * self.dx
        if not boundary.is_neumann:
            return 1.0, 0.0, 0.0
        if self.holds_averages:
            return step / 2, 1.0, 0.0
        return (2 * step / 3, 4 / 3, -1 / 3) if self.has_second_order_slopes else (step, 1.0, 0.0)

    def boundary_value(self, boundary: Boundary, u: Floats, t: float) -> float:
        inwards = u[:: -boundary.outward]
        near, far = inwards[:2] if self.holds_averages else inwards[1:3]
        of_datum, of_near, of_far = self.boundary_weights(boundary)
        return float(of_datum * boundary.history(t) + of_near * near + of_far * far)

    def profile(self, u: Floats, t: float) -> Piecewise:
        """Draw a constant in each cell, or straight lines between the nodes."""
        if self.holds_averages:
            return Piecewise(self.edges, u.reshape(-1, 1))
        u = np.append(u, u[0]) if self.case.periodic else u
        return Piecewise(self.edges, np.column_stack([u[1:] + u[:-1], u[1:] - u[:-1]]) / 2)
