"""The Hopf–Lax formula, solved to rounding.

    V(x, t) = min over the sources of V(y, τ) + (x − y)² / 2(t − τ),    u = V_x

The minimum is taken by a characteristic that reaches x: one with X = y + (t − τ)·u = x. Where X
rises along the source curve it makes a branch, and where it falls the wave has overturned. The
minimiser moves along the curve as x grows, so one pass with a stack finds the lowest branches.
Their surviving parts are the arcs of the solution. Where two branches cross there is a shock,
and equal potentials on its two sides are the equal-area rule.
"""

import numpy as np

from burgers_core.hopf.sources import Sources
from burgers_core.numerics.compiled import Floats, Integers, inner_kernel, kernel

# The columns of an arc: its span in x, its segment, and r and u at both edges of the span.
START, END, SEGMENT, R_START, R_END, U_START, U_END, TIME, SHIFT = range(9)
_COLUMNS = 9
_ROUNDING = float(np.finfo(float).eps)
_MOST_ITERATIONS = 100


def seen_from(sources: Sources, x: float, reach: float, times: Floats) -> tuple[Floats, Floats]:
    """Return u and the potential at x at each time. They are limits from the side x + `reach`."""
    low, high = sorted((x, x + reach))
    arcs, firsts = find_arcs(sources, times.ravel(), low, high, np.zeros(times.size))
    owners, places = np.arange(times.size), np.full(times.size, x)
    u, potential, _ = evaluate_arcs(sources, arcs, firsts, owners, places)
    return u.reshape(times.shape), potential.reshape(times.shape)


@kernel
def find_arcs(
    sources: Sources, times: Floats, low: float, high: float, slivers: Floats
) -> tuple[Floats, Integers]:
    """The arcs that cover [low, high] at each time, and the row at which each time's arcs begin.

    An arc that is no wider than its time's entry in `slivers` is left to its neighbour.
    """
    stack = np.empty((sources.y.shape[0] + 1, _COLUMNS))
    arcs, firsts = np.empty((16 * times.size, _COLUMNS)), np.zeros(times.size + 1, dtype=np.int64)
    used = 0
    for i in range(times.size):
        t, shift = times[i], 0.0
        if sources.period:
            shift = sources.drift * (t - sources.tau[0, 0])
            shift -= sources.period * np.rint(shift / sources.period)
        height = _lowest_branches(sources, t, low - shift, high - shift, stack)
        if not height:
            raise ArithmeticError("no characteristic reaches the interval")
        if used + height > arcs.shape[0]:
            arcs = np.concatenate((arcs, np.empty((used + height, _COLUMNS))))
        start = low
        for k in range(height):
            arc = stack[k]
            is_only = k == height - 1 and used == firsts[i]
            if arc[END] - arc[START] > slivers[i] or is_only:
                for column in range(R_END + 1):
                    arcs[used, column] = arc[column]
                arcs[used, R_START], u_start, _ = _on_arc(sources, arc, t, arc[START])
                arcs[used, R_END], u_end, _ = _on_arc(sources, arc, t, arc[END])
                arcs[used, U_START] = u_start + sources.drift
                arcs[used, U_END] = u_end + sources.drift
                arcs[used, START], arcs[used, END] = start, arc[END] + shift
                arcs[used, TIME], arcs[used, SHIFT] = t, shift
                start, used = arcs[used, END], used + 1
        arcs[used - 1, END], firsts[i + 1] = high, used
    return arcs[:used], firsts


@kernel
def evaluate_arcs(
    sources: Sources, arcs: Floats, firsts: Integers, owners: Integers, x: Floats
) -> tuple[Floats, Floats, Integers]:
    """Return u, the potential and the arc at each x. `owners` gives the index of its time."""
    u, potential, found = np.empty(x.size), np.empty(x.size), np.empty(x.size, dtype=np.int64)
    for i in range(x.size):
        low, high = firsts[owners[i]], firsts[owners[i] + 1] - 1
        while low < high:
            middle = (low + high + 1) // 2
            if arcs[middle, START] <= x[i]:
                low = middle
            else:
                high = middle - 1
        arc = arcs[low]
        fraction = (x[i] - arc[START]) / (arc[END] - arc[START])
        _, speed, potential[i] = _solve(sources, arc, arc[TIME], x[i] - arc[SHIFT], fraction)
        u[i], found[i] = speed + sources.drift, low
    return u, potential, found


@inner_kernel
def _lowest_branches(sources: Sources, t: float, low: float, high: float, stack: Floats) -> int:
    """Fill `stack` with the lower envelope of the branches, and return its height."""
    height, new = 0, stack[-1]
    for segment in range(sources.y.shape[0]):
        if not _find_branch(sources, segment, t, low, high, new):
            continue
        # Of two branches, the later one gains as x grows. So it wins at its right edge or nowhere.
        top = height - 1
        while top > 0 and stack[top, START] >= new[END]:
            top -= 1
        is_covered = top >= 0 and new[END] <= stack[top, END]
        if is_covered and _lead(sources, stack[top], new, t, new[END])[0] <= 0:
            continue
        while (
            top >= 0
            and stack[top, START] >= new[START]
            and _lead(sources, stack[top], new, t, stack[top, START])[0] >= 0
        ):
            top -= 1
        start = low
        if top >= 0:
            start = stack[top, END] = _crossing(sources, stack[top], new, t)
        for column in range(R_END + 1):
            stack[top + 1, column] = new[column]
        stack[top + 1, START], height = start, top + 2
    return height


@inner_kernel
def _find_branch(
    sources: Sources, segment: int, t: float, low: float, high: float, branch: Floats
) -> bool:
    """Put the rising part of a segment into `branch`. False if none of it is in [low, high]."""
    y, tau = sources.y[segment], sources.tau[segment]
    oldest, youngest = t - min(tau[0], tau[1]), max(t - max(tau[0], tau[1]), 0.0)
    slowest, fastest = sources.u_range[segment, 0], sources.u_range[segment, 1]
    if (
        oldest < 0
        or y[1] + max(oldest * fastest, youngest * fastest) <= low
        or y[0] + min(oldest * slowest, youngest * slowest) >= high
    ):
        return False
    first, last = -1.0, 1.0
    if tau[0] > t:
        first = 2 * (t - tau[0]) / (tau[1] - tau[0]) - 1
    if tau[1] > t:
        last = 2 * (t - tau[0]) / (tau[1] - tau[0]) - 1
    # Where inflow sets in smoothly the spacing is zero, and rounding must not make it positive.
    noise = 1e-12 * sources.scale * oldest if tau[0] != tau[1] else 0.0
    start, first_spacing, _, _ = _characteristic(sources, segment, t, first)
    end, last_spacing, _, _ = _characteristic(sources, segment, t, last)
    if first_spacing <= noise:
        if last_spacing <= noise or end <= low:
            return False
        first, start = _fold(sources, segment, t, last, first)
    elif last_spacing <= noise:
        if start >= high:
            return False
        last, end = _fold(sources, segment, t, first, last)
    branch[START], branch[END] = max(start, low), min(end, high)
    branch[SEGMENT], branch[R_START], branch[R_END] = segment, first, last
    return bool(branch[START] < branch[END])


@inner_kernel
def _fold(
    sources: Sources, segment: int, t: float, rising: float, falling: float
) -> tuple[float, float]:
    """Return r and X where X turns. X is stationary there, so r needs only half of its digits."""
    x = 0.0
    for _ in range(34):
        middle = (rising + falling) / 2
        x, spacing, _, _ = _characteristic(sources, segment, t, middle)
        if spacing > 0:
            rising = middle
        else:
            falling = middle
    return middle, x


@inner_kernel
def _crossing(sources: Sources, old: Floats, new: Floats, t: float) -> float:
    """Find where the new branch takes over, by Newton's method within the overlap of the two."""
    low, high = max(old[START], new[START]), min(old[END], new[END])
    if low >= high:
        return high
    x = (low + high) / 2
    for _ in range(_MOST_ITERATIONS):
        lead, jump, noise = _lead(sources, old, new, t, x)
        if lead > 0:
            high = x
        else:
            low = x
        better = x - lead / jump
        if abs(lead) <= noise or better == x:
            return better if low <= better <= high else x
        x = better if low < better < high else (low + high) / 2
        if not low < x < high:
            break
    return x


@inner_kernel
def _lead(
    sources: Sources, old: Floats, new: Floats, t: float, x: float
) -> tuple[float, float, float]:
    """Return the old branch's potential less the new one's, and that gap's slope and rounding."""
    _, old_u, old_potential = _on_arc(sources, old, t, x)
    _, new_u, new_potential = _on_arc(sources, new, t, x)
    noise = 2 * _ROUNDING * (abs(old_potential) + abs(new_potential))
    return old_potential - new_potential, old_u - new_u, noise


@inner_kernel
def _on_arc(sources: Sources, arc: Floats, t: float, x: float) -> tuple[float, float, float]:
    return _solve(sources, arc, t, x, 0.5)


@inner_kernel
def _solve(
    sources: Sources, arc: Floats, t: float, x: float, fraction: float
) -> tuple[float, float, float]:
    """Return r, u and the potential of the characteristic through x. `fraction` guesses at r."""
    segment, low, high = int(arc[SEGMENT]), arc[R_START], arc[R_END]
    y, tau = sources.y[segment], sources.tau[segment]
    r = low + (high - low) * min(max(fraction, 0.0), 1.0)
    reached, u = x, 0.0
    low_tried = high_tried = False
    for _ in range(_MOST_ITERATIONS):
        reached, spacing, u, u_slope = _characteristic(sources, segment, t, r)
        if reached > x:
            high, high_tried = r, True
        else:
            low, low_tried = r, True
        step = (x - reached) / spacing
        is_inside = low <= r + step <= high
        if is_inside and abs(step) < 1e-11:  # the step's own error is of second order
            r, u, reached = r + step, u + u_slope * step, x
            break
        if abs(x - reached) <= _ROUNDING * abs(x) / 2 or high - low <= 2 * _ROUNDING:
            break
        # The root is often at an edge of the arc, which halving would approach only slowly.
        if low < r + step < high:
            r += step
        elif not (low_tried and high_tried):
            r = low if high_tried else high
        else:
            r = (low + high) / 2
    elapsed = t - (tau[0] + (tau[1] - tau[0]) * (r + 1) / 2)
    travelled = x - (y[0] + (y[1] - y[0]) * (r + 1) / 2)
    # Equal to (x − y)²/2(t − τ) up to the square of the miss, and finite at t = τ.
    cost = u * (travelled - elapsed * u / 2)
    return r, u, _series(sources.potential[segment], r)[0] + cost


@inner_kernel
def _characteristic(
    sources: Sources, segment: int, t: float, r: float
) -> tuple[float, float, float, float]:
    """Return X, its spacing dX/dr, u and du/dr for the characteristic that starts at r."""
    y, tau = sources.y[segment], sources.tau[segment]
    y_slope, tau_slope = (y[1] - y[0]) / 2, (tau[1] - tau[0]) / 2
    elapsed = (t - tau[0]) - tau_slope * (r + 1)
    u, u_slope = _series(sources.u[segment], r)
    spacing = y_slope + elapsed * u_slope - tau_slope * u
    return y[0] + (y_slope * (r + 1) + elapsed * u), spacing, u, u_slope


@inner_kernel
def _series(series: Floats, r: float) -> tuple[float, float]:
    """A Chebyshev series and its derivative, by Clenshaw's recurrence."""
    near = far = near_slope = far_slope = 0.0
    for k in range(series.size - 1, 0, -1):
        near_slope, far_slope = 2 * near - far_slope + 2 * r * near_slope, near_slope
        near, far = series[k] - far + 2 * r * near, near
    return series[0] - far + r * near, near - far_slope + r * near_slope
