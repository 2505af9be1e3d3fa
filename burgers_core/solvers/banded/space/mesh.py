"""A uniform mesh, and points on it."""

from typing import NamedTuple

import numpy as np
from scipy.special import roots_legendre

from burgers_core.model.boundary import BoundaryKind
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers


class Points(NamedTuple):
    elements: Integers
    local: Floats  # from 0 to 1 within the element
    weights: Floats  # the length that each stands for


class Mesh(NamedTuple):
    x_min: float
    x_max: float
    elements: int
    boundaries: tuple[BoundaryKind, BoundaryKind]

    @classmethod
    def of(cls, case: Case, elements: int) -> "Mesh":
        return cls(case.x_min, case.x_max, elements, (case.left.kind, case.right.kind))

    @property
    def h(self) -> float:
        return (self.x_max - self.x_min) / self.elements

    @property
    def periodic(self) -> bool:
        return self.boundaries[0] == "periodic"

    @property
    def imposed_orders(self) -> list[int]:
        """Which derivative of u each boundary condition sets."""
        return [int(kind == "neumann") for kind in self.boundaries]

    @property
    def nodes(self) -> Floats:
        return np.linspace(self.x_min, self.x_max, self.elements + 1)

    def x(self, points: Points) -> Floats:
        return self.x_min + self.h * (points.elements + points.local)

    def gauss_points(self, count: int) -> Points:
        roots, weights = roots_legendre(count)
        local = np.tile((roots + 1) / 2, self.elements)
        lengths = np.tile(weights * self.h / 2, self.elements)
        return Points(np.arange(self.elements).repeat(count), local, lengths)

    def at(self, nodes: Integers | list[int]) -> Points:
        """Nodes by number, each seen from the element on its right if it has one."""
        numbers = np.asarray(nodes, dtype=np.int64)
        elements = np.minimum(numbers, self.elements - 1)
        return Points(elements, (numbers - elements) * 1.0, np.full(numbers.size, self.h))

    def inner_nodes(self) -> Integers:
        """The numbers of the nodes that no boundary condition settles."""
        return np.arange(0 if self.periodic else 1, self.elements)
