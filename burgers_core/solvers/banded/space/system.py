"""The system M·ċ = F(c, t) as compiled code sees it. This is all that a stepper knows of space.

A boundary condition is a row of zeros in M, whose F is minus the condition's defect.
"""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.numerics.banded import Factors, empty_factors, factorise
from burgers_core.numerics.compiled import (
    Floats,
    Integers,
    inlined_kernel,
    inner_kernel,
    loop_kernel,
)
from burgers_core.numerics.piecewise import evaluate_at
from burgers_core.numerics.separable import Forcing, add_forcing

BOUNDARY_DERIVATIVES = 5  # in time, of the boundary data: as many as the Taylor stepper needs


class Rows(NamedTuple):
    """A sparse matrix by rows."""

    starts: Integers
    columns: Integers
    values: Floats


class BoundaryRows(NamedTuple):
    """Condition k is  own·c = g(t),  or, for the equation there,  own·c − g·slope·c = ġ(t) − s(t).

    Those of the first form come first.
    """

    rows: Integers
    sides: Integers
    targets: Floats  # room for a number per condition
    window: Floats  # g and s are read between these two times, so that a step sees no later jump
    plain: int  # how many have the first form
    own: Rows
    slope: Rows
    breaks: tuple[Floats, Floats]  # of g on each side
    series: tuple[Floats, Floats]  # by derivative, form, piece and term: the right-hand sides


class System(NamedTuple):
    mass: Rows
    diffusion: Rows  # times ε
    tests: Rows
    first: Rows
    second: Rows
    rectified: bool
    forcing: Forcing
    boundaries: BoundaryRows
    lower: int
    upper: int
    limit: float  # a larger |u| is a blow-up
    products: Floats  # room for three values at each point of the nonlinear term

    @property
    def size(self) -> int:
        return self.mass.starts.size - 1

    def new_factors(self, dtype: type = float) -> Factors:
        return empty_factors(self.size, self.lower, self.upper, dtype)

    def new_jacobian(self) -> Floats:
        return np.zeros((self.size, self.lower + self.upper + 1))


@inlined_kernel
def row_times(rows: Rows, row: int, x: Floats) -> float:
    total = 0.0
    for entry in range(rows.starts[row], rows.starts[row + 1]):
        total += rows.values[entry] * x[rows.columns[entry]]
    return total


@inner_kernel
def multiply(rows: Rows, x: Floats, out: Floats) -> None:
    for row in range(out.size):
        out[row] = row_times(rows, row, x)


@inlined_kernel
def in_window(boundaries: BoundaryRows, t: float) -> float:
    return min(max(t, boundaries.window[0]), boundaries.window[1])


@inner_kernel
def rate(system: System, c: Floats, t: float, out: Floats) -> bool:
    """Fill `out` with F(c, t), with zeros in the boundary rows. Return False if u has blown up."""
    first, second, diffusion, tests = system.first, system.second, system.diffusion, system.tests
    product, bounded = system.products[0], True
    for point in range(product.size):
        value = row_times(first, point, c)
        bounded &= abs(value) <= system.limit
        if system.rectified and value < 0:
            value = 0.0
        product[point] = value * row_times(second, point, c)
    for row in range(out.size):
        out[row] = row_times(diffusion, row, c) - row_times(tests, row, product)
    if system.forcing.loads.size:
        add_forcing(system.forcing, in_window(system.boundaries, t), out)
    return bounded


@inlined_kernel
def row_times_three(rows: Rows, row: int, x: Floats) -> tuple[float, float, float]:
    """Multiply a row by the three rows of x, for little more than the cost of one."""
    a, b, c = 0.0, 0.0, 0.0
    for entry in range(rows.starts[row], rows.starts[row + 1]):
        value, column = rows.values[entry], rows.columns[entry]
        a, b, c = a + value * x[0, column], b + value * x[1, column], c + value * x[2, column]
    return a, b, c


@inner_kernel
def three_rates(system: System, c: Floats, out: Floats) -> None:
    """Fill `out` with F for each of the three rows of c, without the source and the boundaries."""
    first, second, diffusion, tests = system.first, system.second, system.diffusion, system.tests
    products = system.products
    for point in range(products.shape[1]):
        values, slopes = row_times_three(first, point, c), row_times_three(second, point, c)
        for s in range(3):
            counts = not (system.rectified and values[s] < 0)
            products[s, point] = values[s] * slopes[s] if counts else 0.0
    for row in range(out.shape[1]):
        gains, losses = row_times_three(diffusion, row, c), row_times_three(tests, row, products)
        for s in range(3):
            out[s, row] = gains[s] - losses[s]


@inner_kernel
def boundary_datum(boundaries: BoundaryRows, condition: int, derivative: int, t: float) -> float:
    """Return a time derivative of g, the datum of this condition's boundary."""
    side, t = boundaries.sides[condition], in_window(boundaries, t)
    return evaluate_at(boundaries.breaks[side], boundaries.series[side][derivative, 0], t)


@inner_kernel
def boundary_target(boundaries: BoundaryRows, condition: int, derivative: int, t: float) -> float:
    """Return a time derivative of the condition's right-hand side."""
    side, t = boundaries.sides[condition], in_window(boundaries, t)
    form = 1 if condition >= boundaries.plain else 0
    return evaluate_at(boundaries.breaks[side], boundaries.series[side][derivative, form], t)


@inner_kernel
def boundary_rates(boundaries: BoundaryRows, c: Floats, t: float, out: Floats) -> None:
    """Fill in the boundary rows in F(c, t)."""
    for k in range(boundaries.rows.size):
        target = boundary_target(boundaries, k, 0, t)
        if k >= boundaries.plain:
            target += boundary_datum(boundaries, k, 0, t) * row_times(boundaries.slope, k, c)
        out[boundaries.rows[k]] = target - row_times(boundaries.own, k, c)


@inlined_kernel
def _add_row(band: Any, row: int, lower: int, rows: Rows, source: int, weight: Any) -> None:
    for entry in range(rows.starts[source], rows.starts[source + 1]):
        column = np.uint64(np.int64(rows.columns[entry]) - row + lower)
        band[row, column] += weight * rows.values[entry]


@inner_kernel
def jacobian(system: System, c: Floats, t: float, band: Floats) -> None:
    """Fill `band` with ∂F/∂c."""
    first, second, tests, boundaries = system.first, system.second, system.tests, system.boundaries
    diffusion, lower, products = system.diffusion, system.lower, system.products
    multiply(first, c, products[0])
    multiply(second, c, products[1])
    band.fill(0.0)
    for row in range(c.size):
        _add_row(band, row, lower, diffusion, row, 1.0)
        for entry in range(tests.starts[row], tests.starts[row + 1]):
            point, weight = tests.columns[entry], -tests.values[entry]
            if not (system.rectified and products[0, point] < 0):
                _add_row(band, row, lower, first, point, weight * products[1, point])
                _add_row(band, row, lower, second, point, weight * products[0, point])
    for k in range(boundaries.rows.size):
        _add_row(band, boundaries.rows[k], lower, boundaries.own, k, -1.0)
        if k >= boundaries.plain:
            datum = boundary_datum(boundaries, k, 0, t)
            _add_row(band, boundaries.rows[k], lower, boundaries.slope, k, datum)


@loop_kernel
def factorise_shifted(mass: Rows, shift: Any, jacobian_band: Floats, factors: Factors) -> None:
    """Factorise shift·M − J."""
    band = factors.band
    band.fill(0)
    for row in range(band.shape[0]):
        for column in range(jacobian_band.shape[1]):
            band[row, column] = -jacobian_band[row, column]
        _add_row(band, row, factors.lower, mass, row, shift)
    factorise(factors)
