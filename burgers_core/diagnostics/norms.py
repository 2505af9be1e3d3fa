"""The error as a function of x, sampled within every element and every piece of the reference."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from burgers_core.errors import SettingsError, suggestion
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import VECTORISED, Floats, kernel
from burgers_core.numerics.piecewise import Piecewise, evaluate_at, evaluate_series
from burgers_core.references.base import Reference
from burgers_core.solvers.trajectory import Trajectory

NORMS = ("l2", "linf", "l2_nodes", "linf_nodes")
ALL_NORMS = ("l1", *NORMS)
LINF = NORMS.index("linf")
_FEWEST_SPANS = 32  # so that a coarse mesh is still drawn smoothly
_MOST_SEARCHES = 16
_PARTS = 128  # of a span in which the error changes sign; they give L1 to about three digits
_BATCH = 4096  # spans


class Comparison(NamedTuple):
    samples: Floats  # rows x, u and u − exact
    norms: tuple[float, float, float, float]


def compare(profile: Piecewise, exact: Piecewise, nodes: Floats) -> Comparison:
    terms = profile.coefficients.shape[1]
    rule = _lobatto(max(12, min(terms + 4, 16), terms // 4))
    samples, l2, linf = _sample(*profile, *exact, rule)
    return Comparison(samples, (l2, linf, *_at_nodes(*profile, *exact, nodes)))


def l1_error(profile: Piecewise, exact: Piecewise, of_averages: bool) -> float:
    """Return ∫|u − exact| dx or, with `of_averages`, Σ h·|mean of u − mean of exact|."""
    if of_averages:
        gaps = cell_averages(profile, profile.breaks) - cell_averages(exact, profile.breaks)
        return float(np.abs(gaps) @ np.diff(profile.breaks))
    count = max(profile.coefficients.shape[1], exact.coefficients.shape[1], 12)
    x, _, error = _sample(*profile, *exact, _lobatto(count))[0].reshape(3, -1, count)
    means = np.abs(error @ _lobatto(count)[1])
    # |error| has a kink wherever the sign changes, which no rule of high order can integrate.
    crossing = np.flatnonzero((error.min(axis=1) < 0) & (error.max(axis=1) > 0))
    for spans in np.split(crossing, range(_BATCH, crossing.size, _BATCH)):
        means[spans] = np.abs(error[spans] @ _means_of_parts(count)).mean(axis=1)
    return float(means @ (x[:, -1] - x[:, 0]))


def norm_names(given: str | Iterable[str]) -> tuple[str, ...]:
    """Read the name of one norm or of several, and refuse an unknown one."""
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names or [""]:
        if name not in ALL_NORMS:
            hint = suggestion(str(name), ALL_NORMS)
            reason = f"there is no such norm.{hint} There are {', '.join(ALL_NORMS)}."
            raise SettingsError("norms", name, reason)
    return tuple(dict.fromkeys(names))


def norms_of(trajectory: Trajectory, reference: Reference, names: Sequence[str] = NORMS) -> Floats:
    """Return the errors, with a row for each frame and a column for each norm in `names`."""
    exact = reference.frames(trajectory.times) if trajectory.times.size else []
    found = {}
    if "l1" in names:
        pairs = zip(trajectory.frames, exact, strict=True)
        found["l1"] = np.array([l1_error(*pair, trajectory.holds_averages) for pair in pairs])
    if set(names) & set(NORMS):
        norms = [c.norms for c in map(compare, trajectory.frames, exact, trajectory.meshes)]
        found |= zip(NORMS, np.reshape(norms, (-1, len(NORMS))).T, strict=True)
    return np.column_stack([found[name] for name in names])


@cache
def _means_of_parts(count: int) -> Floats:
    """Return the matrix from values at the Lobatto points to means over equal parts of [0, 1]."""
    to_series = np.linalg.inv(legendre.legvander(2 * _lobatto(count)[0] - 1, count - 1))
    integrals = legendre.legval(np.linspace(-1, 1, _PARTS + 1), legendre.legint(to_series))
    return np.diff(integrals) * _PARTS / 2


@cache
def _lobatto(count: int) -> Floats:
    """Return the points and the weights of the Gauss–Lobatto rule on [0, 1]."""
    last = legendre.Legendre.basis(count - 1)
    points = np.r_[-1, last.deriv().roots().real, 1]
    return np.array([(points + 1) / 2, 1 / (count * (count - 1) * last(points) ** 2)])


@kernel(fastmath=VECTORISED)
def _sample(
    breaks: Floats, series: Floats, exact_breaks: Floats, exact_series: Floats, rule: Floats
) -> tuple[Floats, float, float]:
    count, length = rule.shape[1], breaks[-1] - breaks[0]
    samples = np.empty((3, count * (breaks.size + exact_breaks.size + _FEWEST_SPANS)))
    local, scratch = np.empty(count), np.empty(count)
    low, piece, exact_piece, used = breaks[0], 0, 0, 0
    squares = 0.0
    while low < breaks[-1]:
        while breaks[piece + 1] <= low:
            piece += 1
        while exact_piece < exact_breaks.size - 2 and exact_breaks[exact_piece + 1] <= low:
            exact_piece += 1
        high = breaks[piece + 1]
        if exact_piece < exact_breaks.size - 2:
            high = min(high, exact_breaks[exact_piece + 1])
        if high - low > 1.5 * length / _FEWEST_SPANS:
            high = low + length / _FEWEST_SPANS
        x, u = samples[0, used : used + count], samples[1, used : used + count]
        error = samples[2, used : used + count]
        scale = 2 / (breaks[piece + 1] - breaks[piece])
        for j in range(count):
            x[j] = low + (high - low) * rule[0, j]
            local[j] = (x[j] - breaks[piece]) * scale - 1
        evaluate_series(series[piece], local, u, scratch)
        scale = 2 / (exact_breaks[exact_piece + 1] - exact_breaks[exact_piece])
        for j in range(count):
            local[j] = (x[j] - exact_breaks[exact_piece]) * scale - 1
        evaluate_series(exact_series[exact_piece], local, error, scratch)
        for j in range(count):
            error[j] = u[j] - error[j]
            squares += (high - low) * rule[1, j] * error[j] ** 2
        low, used = high, used + count

    # The greatest error lies between samples: close in on the peaks that may hold it.
    heights, largest = samples[2, :used], 0.0
    for i in range(used):
        largest = max(largest, abs(heights[i]))
    sampled, searches = largest, 0
    for i in range(1, used - 1):
        height = abs(heights[i])
        is_peak = height >= max(abs(heights[i - 1]), abs(heights[i + 1]), 0.8 * sampled)
        if is_peak and (searches < _MOST_SEARCHES or height == sampled) and sampled > 0:
            searches += 1
            low, high = samples[0, max(i - 2, 0)], samples[0, min(i + 2, used - 1)]
            largest = max(largest, _peak(breaks, series, exact_breaks, exact_series, low, high))
    return samples[:, :used], np.sqrt(squares), largest


@kernel
def _peak(
    breaks: Floats,
    series: Floats,
    exact_breaks: Floats,
    exact_series: Floats,
    low: float,
    high: float,
) -> float:
    """Find the greatest |error| between two samples, by golden-section search."""
    best_x, best = low, -1.0
    for _ in range(14):
        far = high if high - best_x > best_x - low else low
        x = best_x + 0.381966 * (far - best_x)
        height = abs(evaluate_at(breaks, series, x) - evaluate_at(exact_breaks, exact_series, x))
        if height > best:
            low, high = (best_x, high) if x > best_x else (low, best_x)
            best_x, best = x, height
        else:
            low, high = (low, x) if x > best_x else (x, high)
    return best


@kernel
def _at_nodes(
    breaks: Floats, series: Floats, exact_breaks: Floats, exact_series: Floats, nodes: Floats
) -> tuple[float, float]:
    """Return √(Σh·e²) and the largest |e|, where h is the mean of the gaps beside a node."""
    squares, largest = 0.0, 0.0
    for i in range(nodes.size):
        before, after = max(i - 1, 0), min(i + 1, nodes.size - 1)
        x = nodes[i]
        error = evaluate_at(breaks, series, x) - evaluate_at(exact_breaks, exact_series, x)
        squares += error**2 * (nodes[after] - nodes[before]) / (after - before)
        largest = max(largest, abs(error))
    return np.sqrt(squares), largest
