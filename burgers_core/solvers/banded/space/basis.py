"""A basis is the same few shapes on every element, with unknowns shared between neighbours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy import sparse
from scipy.interpolate import BSpline

from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import stacked
from burgers_core.solvers.banded.space.mesh import Mesh, Points


@dataclass(frozen=True)
class Shapes:
    """Functions on [0, 1]. Element e uses unknowns e·stride, e·stride + 1, …, one per shape."""

    stride: int
    evaluate: Callable[[Floats, int], Floats]  # (points, derivative) → a row per point
    breaks: Floats  # polynomials need only 0 and 1
    series: Floats  # Chebyshev coefficients by shape, piece and term


def polynomial_shapes(polynomials: Sequence[Polynomial], stride: int) -> Shapes:
    rows: list[Any] = [p.convert(domain=[0, 1], kind=Chebyshev).coef[None] for p in polynomials]
    return series_shapes(stacked(rows), stride)


def series_shapes(series: Floats, stride: int) -> Shapes:
    """Make shapes from a row of Chebyshev coefficients for each."""

    @cache
    def differentiated(derivative: int) -> Floats:
        return chebyshev.chebder(series.T, derivative, scl=2)

    def evaluate(local: Floats, derivative: int) -> Floats:
        terms = differentiated(derivative)
        return chebyshev.chebvander(2 * local - 1, len(terms) - 1) @ terms

    return Shapes(stride, evaluate, np.array([0.0, 1.0]), series[:, None])


@cache
def b_splines(degree: int) -> Shapes:
    """Uniform B-splines. Those of degree 1 are the hat functions, whose unknowns are values."""
    spline = BSpline.basis_element(np.arange(degree + 2.0))
    taylor = np.cumprod([1, *range(1, degree + 1)])
    pieces = [
        Polynomial([spline(piece, k) for k in range(degree + 1)] / taylor)
        for piece in range(degree, -1, -1)
    ]
    return polynomial_shapes(pieces, stride=1)


@cache
def centred_b_splines(degree: int) -> Shapes:
    """Uniform B-splines of even degree, with their knots midway between the nodes."""
    spline = BSpline.basis_element(np.arange(degree + 2.0) - (degree + 1) / 2, extrapolate=False)
    centres = np.arange(degree + 2) - degree // 2

    def evaluate(local: Floats, derivative: int) -> Floats:
        return np.nan_to_num(spline(local[:, None] - centres, derivative))

    points = chebyshev.chebpts1(degree + 1)
    halves = [chebyshev.chebfit(points, evaluate((points + k) / 4, 0), degree) for k in (1, 3)]
    return Shapes(1, evaluate, np.array([0, 0.5, 1]), np.transpose(halves, (2, 0, 1)))


@dataclass(frozen=True)
class Profiler:
    """Turns unknowns into u(x). It holds arrays only, so a run can be pickled."""

    breaks: Floats
    by_element: Integers  # a row of unknowns for each element
    series: Floats  # as in `Shapes`

    def __call__(self, unknowns: Floats, _time: float) -> Piecewise:
        shapes, _, terms = self.series.shape
        series = unknowns[self.by_element] @ self.series.reshape(shapes, -1)
        return Piecewise(self.breaks, series.reshape(-1, terms))


@dataclass(frozen=True)
class Basis:
    mesh: Mesh
    shapes: Shapes

    @property
    def size(self) -> int:
        shared = 0 if self.mesh.periodic else len(self.shapes.series) - self.shapes.stride
        return self.mesh.elements * self.shapes.stride + shared

    def rows(self, points: Points, derivative: int = 0) -> sparse.csr_array:
        """The matrix that takes the unknowns to u, or a derivative of it, at the points."""
        distinct, which = np.unique(points.local, return_inverse=True)
        table = self.shapes.evaluate(distinct, derivative)
        table[np.abs(table) < 1e-14 * np.abs(table).max(axis=1, keepdims=True, initial=0)] = 0
        values, columns = table[which] / self.mesh.h**derivative, self._unknowns(points.elements)
        starts = np.arange(which.size + 1) * table.shape[1]
        rows = sparse.csr_array((values.ravel(), columns.ravel(), starts), (which.size, self.size))
        rows.eliminate_zeros()
        return rows

    def jumps(self, nodes: Integers, derivative: int) -> sparse.csr_array:
        """The rows of a derivative's jump across inner nodes."""
        after = self.mesh.at(nodes)
        before = after._replace(elements=(nodes - 1) % self.mesh.elements, local=after.local + 1)
        jumps = self.rows(after, derivative) - self.rows(before, derivative)
        return jumps * self.mesh.h**derivative

    def not_a_knot(self, degree: int, count: int) -> sparse.csr_array | None:
        """Ties that remove a spline's first `count` inner knots at each boundary."""
        if self.mesh.periodic:
            return None
        nodes = np.arange(1, count + 1)
        return self.jumps(np.r_[nodes, self.mesh.elements - nodes[::-1]], degree)

    def profiler(self, places: Integers) -> "Profiler":
        """Make the profiler of a system in which unknown k of the basis stands at `places[k]`."""
        lefts = self.mesh.nodes[:-1, None] + self.mesh.h * self.shapes.breaks[:-1]
        by_element = places[self._unknowns(np.arange(self.mesh.elements))]
        return Profiler(np.append(lefts, self.mesh.x_max), by_element, self.shapes.series)

    def _unknowns(self, elements: Integers) -> Integers:
        first = elements[:, None] * self.shapes.stride
        return (first + np.arange(len(self.shapes.series))) % self.size
