"""The source, projected on the polynomials of each moving element.

Its values at the Gauss points alone would miss a narrow source, and misplace a jump.
"""

import numpy as np

from burgers_core.numerics.compiled import Floats, allocating_kernel, inner_kernel
from burgers_core.numerics.piecewise import clenshaw, evaluate_piece, piece_at
from burgers_core.numerics.separable import Separable
from burgers_core.numerics.simd import filled, row
from burgers_core.solvers.adaptive.element import FROM_MODES, GAUSS, POINTS, WEIGHTS, legendre_at


@allocating_kernel
def project_source(source: Separable, t: float, drift: float, widths: Floats, out: Floats) -> None:
    """Fill `out` with width·s. The first node lies `drift` beyond x_min, on a ring if not 0."""
    breaks, series = source.x_breaks, np.empty(source.x_series.shape[1:])
    _profile_at(source, t, series)
    basis, last = np.empty((POINTS, POINTS)), breaks.size - 2
    x = breaks[0] + drift % (breaks[-1] - breaks[0])
    piece = piece_at(breaks, x)
    inside = x - breaks[piece]  # how far into its piece the next part of an element begins
    for e in range(widths.size):
        load, done = filled(0.0), 0.0
        while done < widths[e]:
            span = breaks[piece + 1] - breaks[piece]
            leaves = span - inside < widths[e] - done and (piece < last or drift != 0)
            part = span - inside if leaves else widths[e] - done
            values = clenshaw(series[piece], (inside + part * row(GAUSS)) * (2 / span) - 1)
            if part == widths[e]:
                load = part * values
            else:
                legendre_at((done + part * row(GAUSS)) * (1 / widths[e]), basis)
                for m in range(POINTS):
                    moment = (row(WEIGHTS) * values) @ row(basis, m)
                    load += (2 * m + 1) * part * moment * row(FROM_MODES, m)
            if leaves:
                done, inside, piece = done + part, 0.0, piece + 1 if piece < last else 0
            else:
                done, inside = widths[e], inside + part
        out[e] = load


@inner_kernel
def _profile_at(source: Separable, t: float, series: Floats) -> None:
    series.fill(0.0)
    now = piece_at(source.t_breaks, t)
    for k in range(source.x_series.shape[0]):
        weight = evaluate_piece(source.t_breaks, source.t_series[k], now, t)
        for piece in range(series.shape[0]):
            for term in range(series.shape[1]):
                series[piece, term] += weight * source.x_series[k, piece, term]
