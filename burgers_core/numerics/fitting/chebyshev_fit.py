"""Fit functions by piecewise Chebyshev series, halving each piece until its series has decayed."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.numerics.compiled import Floats, Integers, kernel
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import ChebyshevPoints, spans_of

DEGREE = 16
# The edges are among the points, so a front cannot hide between two pieces.
POINTS = ChebyshevPoints(DEGREE + 1, with_edges=True)
_ROUNDING = float(np.finfo(float).eps)
_TOLERANCES = (2e-15, 1e-13, 1e-11, 1e-9)  # later ones are for formulas that cancel
_MOST_TRIED, _MOST_KEPT = 8000, 1000  # pieces; closing in on a jump tries about a hundred
OFF_CENTRE = 0.381966  # of a cell; it keeps a check off round numbers
_OVERLOOKED = 1e-8  # of the scale: a lower feature cannot be told from a formula's rounding
_MOST_ROUNDS = 8  # of checks; one feature may stand on another
_SLIVER = 1e-10  # of the interval: halving goes this far only at a jump or a kink


class TooRough(ArithmeticError):
    """The function needs more pieces than are allowed."""


def fit_many(
    function: Callable[[Floats, Integers], Floats],
    spans: Floats,
    owners: Integers,
    tolerance: float,
    scale: float = 0.0,
    most_pieces: int = _MOST_TRIED,
    layer: float = math.inf,
) -> list[Piecewise]:
    """Fit several functions at once, each to `tolerance` × max(`scale`, the largest value seen).

    Row i of `spans` is a first piece of function `owners[i]`. `function(x, owners)` gets a row of
    points for each piece. `most_pieces` is the allowance for one function.

    `layer` says that a front of height Δ has died away at the distance `layer`/Δ. Pieces are then
    cut there, which saves closing in by halves. It affects only the cost.
    """
    done: list[tuple[Floats, Floats, Integers]] = []
    allowance, reach = most_pieces * (int(owners[-1]) + 1), float(np.abs(spans).max())
    # Any other type or layout would have the kernels compiled again, in the middle of a run.
    owners, scale = np.ascontiguousarray(owners), float(scale)
    while owners.size:
        allowance -= owners.size
        if allowance < 0:
            raise TooRough
        x = _points_in(spans, POINTS.local)
        values = np.ascontiguousarray(function(x, owners), dtype=float)
        series, settled, scale = _judge(spans, values, POINTS.to_series, tolerance, scale, reach)
        kept, spans, owners = _sorted_out(spans, series, owners, settled, _cuts(x, values, layer))
        done.append(kept)
    spans, series, owners = map(np.concatenate, zip(*done, strict=True))
    order = np.lexsort((spans[:, 0], owners))
    spans, series = spans.take(order, axis=0), series.take(order, axis=0)
    return [
        Piecewise(np.concatenate((spans[first:stop, 0], spans[stop - 1, 1:])), series[first:stop])
        for first, stop in pairwise([0, *np.bincount(owners).cumsum().tolist()])
    ]


def fit_on(
    function: Callable[[Floats], Floats],
    spans: Floats,
    tolerance: float,
    scale: float,
    most_pieces: int = _MOST_TRIED,
) -> Piecewise:
    """Fit a single function in the same way, beginning with the pieces `spans`."""
    owners = np.zeros(len(spans), dtype=np.int64)
    return fit_many(lambda x, _: function(x), spans, owners, tolerance, scale, most_pieces)[0]


def fit(
    function: Callable[[Floats], Floats],
    breaks: Sequence[float],
    cells: Floats | None = None,
    scale: float = 0.0,
) -> tuple[Piecewise, float]:
    """Fit one function as closely as rounding lets. Return the fit and the relative tolerance.

    Jumps and kinks become breaks. The fit is checked once between each two of the rising `cells`,
    so that it misses no feature which is as wide as its cell.
    """
    scale = max(scale, 1e-200)  # below this, underflow takes digits
    for tolerance in _TOLERANCES:
        try:
            fitted = _fit(function, np.array(breaks, dtype=float), cells, tolerance, scale)
        except TooRough:
            continue
        if fitted.breaks.size <= _MOST_KEPT:
            return fitted, tolerance
    raise TooRough


def _fit(
    function: Callable[[Floats], Floats],
    breaks: Floats,
    cells: Floats | None,
    tolerance: float,
    scale: float,
) -> Piecewise:
    fitted = fit_on(function, spans_of(breaks), tolerance, scale)
    if cells is not None:
        widths = np.diff(cells)
        values = function(x := cells[:-1] + OFF_CENTRE * widths)
        for _ in range(_MOST_ROUNDS):
            if not (missed := _missed(fitted, x, values, widths, scale)).size:
                break
            breaks = np.union1d(breaks, missed)
            fitted = fit_on(function, spans_of(breaks), tolerance, scale)
        else:
            raise TooRough

    # Halving has closed in on each jump and kink. Starting again from there needs far fewer pieces.
    gaps = _singular_gaps(function, fitted.breaks)
    if not gaps.size:
        return fitted
    breaks = np.union1d(breaks, _jumps_hit(fitted, scale))
    lows, highs = np.sort(np.r_[breaks[:-1], gaps[:, 1]]), np.sort(np.r_[breaks[1:], gaps[:, 0]])
    fitted = fit_on(function, np.column_stack((lows, highs))[highs > lows], tolerance, scale)
    for before, after in gaps:  # the piece before a gap is continued across it
        piece = int(np.searchsorted(fitted.breaks, before)) - 1
        if 0 <= piece < len(fitted.coefficients) - 1:
            stretch = (after - fitted.breaks[piece]) / (before - fitted.breaks[piece])
            series = fitted.coefficients[piece]
            if stretch < 1.001:
                series[:] = POINTS.series(
                    chebyshev.chebval((POINTS.local + 1) * stretch - 1, series)
                )
    fitted.breaks[[0, -1]] = breaks[[0, -1]]
    return fitted


def _missed(fitted: Piecewise, x: Floats, values: Floats, widths: Floats, scale: float) -> Floats:
    """Return one x from each run of checks that the fit fails. `widths` are of their cells."""
    gaps = np.abs(fitted(x) - values)
    (off,) = (gaps > _OVERLOOKED * max(scale, np.abs(values).max())).nonzero()
    # A piece that is as narrow as the cell has looked more closely than this, and so has a break.
    piece = np.searchsorted(fitted.breaks, x[off]).clip(1, fitted.breaks.size - 1)
    is_coarse = fitted.breaks[piece] - fitted.breaks[piece - 1] > widths[off]
    off = off[is_coarse & ~np.isin(x[off], fitted.breaks)]
    return x[[run[np.argmax(gaps[run] * widths[run])] for run in _runs(off)]]


def _jumps_hit(fitted: Piecewise, scale: float) -> Floats:
    """Return the breaks that fell right on a jump, so that no slivers mark it."""
    edges, widths = fitted.sample(2), np.diff(fitted.breaks)
    is_jump = np.abs(edges[1:, 0] - edges[:-1, 1]) > _OVERLOOKED * max(scale, np.abs(edges).max())
    is_wide = widths >= _SLIVER * widths.sum()
    return fitted.breaks[1:-1][is_jump & is_wide[1:] & is_wide[:-1]]


def _singular_gaps(function: Callable[[Floats], Floats], breaks: Floats) -> Floats:
    """Return a span round each kink or jump, as narrow as the runs of slivers there allow."""
    widths = breaks[1:] - breaks[:-1]
    (slivers,) = (widths < _SLIVER * (breaks[-1] - breaks[0])).nonzero()
    gaps = []
    for run in _runs(slivers):
        narrowest = run[widths[run] < 1.5 * widths[run].min()]
        x = np.unique(np.linspace(breaks[narrowest[0]], breaks[narrowest[-1] + 1], 1025))
        steps = np.abs(np.diff(function(x)))
        large = np.flatnonzero(steps > steps.sum() / 4)  # two, where the jump has a middle value
        gaps.append((x[large[0]], x[large[-1] + 1]) if large.size else (x[0], x[-1]))
    return np.array(gaps)


def _runs(indices: Integers) -> list[Integers]:
    """Split rising indices into runs of consecutive ones."""
    return np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1) if indices.size else []


@kernel
def _points_in(spans: Floats, points: Floats) -> Floats:
    x = np.empty((spans.shape[0], points.size))
    for i in range(spans.shape[0]):
        low, high = spans[i, 0], spans[i, 1]
        for j in range(points.size):
            x[i, j] = low + (high - low) * (points[j] + 1) / 2
        # One step inside, so that a jump at a break is seen from this piece's side.
        x[i, 0], x[i, -1] = np.nextafter(low, high), np.nextafter(high, low)
        if low == 0:
            x[i, 0] = high * _ROUNDING / 16
        if high == 0:
            x[i, -1] = low * _ROUNDING / 16
    return x


@kernel
def _judge(
    spans: Floats, values: Floats, to_series: Floats, tolerance: float, scale: float, reach: float
) -> tuple[Floats, np.ndarray, float]:
    """Return each piece's series, whether it has decayed, and the largest value so far."""
    pieces, terms = values.shape
    series = np.zeros((pieces, terms))
    settled = np.empty(pieces, dtype=np.bool_)
    for i in range(pieces):
        for j in range(terms):
            scale = max(scale, abs(values[i, j]))
    for i in range(pieces):
        low = high = values[i, 0]
        for j in range(terms):
            low, high = min(low, values[i, j]), max(high, values[i, j])
            for k in range(terms):
                series[i, k] += to_series[k, j] * (values[i, j] - values[i, 0])
        series[i, 0] += values[i, 0]
        tail = max(abs(series[i, -1]), abs(series[i, -2]), abs(series[i, -3]) / 8)
        # On a steep piece, the rounding of x alone moves the values by this much.
        noise = _ROUNDING * reach * (high - low) / (spans[i, 1] - spans[i, 0])
        settled[i] = not tail > tolerance * scale + noise
    return series, settled, scale


@kernel
def _cuts(x: Floats, values: Floats, layer: float) -> Floats:
    """Return for each piece the two sides of a thin front between neighbouring points, or NaN."""
    cuts, last = np.full((x.shape[0], 2), np.nan), x.shape[1] - 1
    for i in range(x.shape[0]):
        at, height = 0, 0.0
        for j in range(last):
            if abs(values[i, j + 1] - values[i, j]) > height:
                at, height = j, abs(values[i, j + 1] - values[i, j])
        before = abs(values[i, at] - values[i, max(at - 1, 0)])
        after = abs(values[i, min(at + 2, last)] - values[i, at + 1])
        if height > 2 * max(before, after):
            low, high = x[i, at] - layer / height, x[i, at + 1] + layer / height
            if min(high, x[i, last]) - max(low, x[i, 0]) < 0.4 * (x[i, last] - x[i, 0]):
                cuts[i, 0], cuts[i, 1] = low, high
    return cuts


@kernel
def _sorted_out(
    spans: Floats, series: Floats, owners: Integers, settled: np.ndarray, cuts: Floats
) -> tuple[tuple[Floats, Floats, Integers], Floats, Integers]:
    """Return the settled pieces, which are moved up within `series`, and the others' parts.

    A piece is split at those of its `cuts` that lie well inside it, or else in half.
    """
    count, kept, made = owners.size, 0, 0
    kept_spans, kept_owners = np.empty((count, 2)), np.empty(count, dtype=np.int64)
    parts, part_owners = np.empty((3 * count, 2)), np.empty(3 * count, dtype=np.int64)
    for i in range(count):
        low, high = spans[i, 0], spans[i, 1]
        if settled[i]:
            kept_spans[kept, 0], kept_spans[kept, 1], kept_owners[kept] = low, high, owners[i]
            for k in range(series.shape[1]):
                series[kept, k] = series[i, k]
            kept += 1
            continue
        margin = (high - low) / 1000
        first = cuts[i, 0] if cuts[i, 0] > low + margin else low
        second = cuts[i, 1] if cuts[i, 1] < high - margin else high
        if first == low and second == high:
            first = (low + high) / 2
        for start, end in ((low, first), (first, second), (second, high)):
            if start < end:
                parts[made, 0], parts[made, 1], part_owners[made] = start, end, owners[i]
                made += 1
    done = kept_spans[:kept], series[:kept], kept_owners[:kept]
    return done, parts[:made], part_owners[:made]
