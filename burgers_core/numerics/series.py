"""Tables of Chebyshev series, with a row for each piece, and the points that give them."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.numerics.compiled import Floats


class ChebyshevPoints:
    """The points at which a piece is sampled: of the second kind `with_edges`, else the first."""

    def __init__(self, count: int, with_edges: bool = False) -> None:
        self.local = chebyshev.chebpts2(count) if with_edges else chebyshev.chebpts1(count)
        self.fractions = (self.local + 1) / 2  # from 0 to 1, where `local` is from −1 to 1
        self.to_series = np.linalg.inv(chebyshev.chebvander(self.local, count - 1))

    def series(self, values: Floats) -> Floats:
        """Return the series through each row of values at these points. A constant stays exact."""
        series = (values - values[..., :1]) @ self.to_series.T
        series[..., 0] += values[..., 0]
        return np.ascontiguousarray(series)


def spans_of(breaks: Floats) -> Floats:
    """Return a row for each piece, with its two edges."""
    return np.column_stack((breaks[:-1], breaks[1:]))


def places_in(breaks: Floats, fractions: Floats) -> Floats:
    """Return a row for each piece, with the x at those fractions of its width."""
    return breaks[:-1, None] + np.outer(np.diff(breaks), fractions)


def edge_values(series: Floats) -> tuple[Floats, Floats]:
    """Return the value of each piece at its left edge, and at its right edge."""
    return series @ (-1.0) ** np.arange(series.shape[1]), series.sum(axis=1)


def mirrored(series: Floats) -> Floats:
    """Return the pieces as they are seen from right to left."""
    return series[::-1] * (-1.0) ** np.arange(series.shape[1])


def stacked(tables: Sequence[Floats], terms: int = 1) -> Floats:
    """Return the rows of all the tables, padded with zeros to one length of at least `terms`."""
    rows, first = np.zeros((sum(map(len, tables)), max(terms, *(t.shape[1] for t in tables)))), 0
    for table in tables:
        rows[first : first + len(table), : table.shape[1]] = table
        first += len(table)
    return rows


def differentiated(breaks: Floats, series: Floats) -> Floats:
    """Return the derivative within each piece. The last two axes are the piece and the term."""
    return np.ascontiguousarray(chebyshev.chebder(series, axis=-1) * 2 / np.diff(breaks)[:, None])


def derivatives(breaks: Floats, series: Floats, count: int) -> Floats:
    """Return the derivatives of order 0 to `count` − 1, along a new first axis."""
    result = np.zeros((count, *series.shape))
    result[0] = series
    for order in range(1, min(count, series.shape[-1])):
        result[order, ..., :-1] = differentiated(breaks, result[order - 1])
    return result
