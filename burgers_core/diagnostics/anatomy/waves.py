"""The entropy solution as curves to draw: the overturned wave, its equal-area cuts and shocks."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.diagnostics.anatomy.plane import GAP, characteristics, shock_paths
from burgers_core.hopf.hopf_lax import (
    R_END,
    R_START,
    SEGMENT,
    SHIFT,
    START,
    U_END,
    U_START,
    find_arcs,
)
from burgers_core.hopf.sources import Sources, periodic_sources
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.decimate import decimate
from burgers_core.references.entropy.inflow import bounded_sources
from burgers_core.references.zero_boundaries import has_zero_boundaries, odd_extension

_MARGIN = 0.35  # of the interval: how far a mirror image is drawn
_WEAKEST_SHOCK = 1e-3  # of the scale
_MOST_CROSSINGS = 80
_SAMPLES = 3000  # along the whole source curve


@dataclass
class Waves:
    """The inviscid solution as curves, which are rows x and u with NaN for a gap.

    Each list has an entry for each frame.
    """

    x_range: tuple[float, float]
    shocks: list[Floats] = field(default_factory=list)  # rows x, the jump and the speed
    overturned: list[Floats] = field(default_factory=list)
    entropy: list[Floats] = field(default_factory=list)
    lobes: list[Floats] = field(default_factory=list)  # what each equal-area cut removes and adds
    characteristics: Floats = field(default_factory=GAP.copy)  # rows x and t
    paths: Floats = field(default_factory=GAP.copy)  # of the shocks, likewise
    caveat: str = ""  # why there are no curves


def breaking_time(case: Case) -> float | None:
    """Return when the initial condition breaks: after −1/min u₀′, at once at a step, or None."""
    steps = [step for _, step in case.jumps] + [
        (imposed - initial) * boundary.outward
        for boundary, initial, imposed in case.mismatches
        if not boundary.is_neumann
    ]
    if min(steps, default=0) < -_WEAKEST_SHOCK * case.scale:
        return case.t_start
    slope = case.initial.derivative().bounds()[0]
    return case.t_start - 1 / slope if slope < -1e-9 * case.scale / case.length else None


def waves_of(case: Case, times: Floats, check_deadline: Callable[[], None]) -> Waves:
    """Work out the solution that the case's data would have without viscosity."""
    sources, (low, high) = _sources_and_window(case, check_deadline)
    arcs, firsts = find_arcs(sources, times, low, high, np.full(times.size, 1e-12 * case.length))
    frames = np.split(arcs, firsts[1:-1])
    jumps = [_arcs_after_shocks(case, sources, frame) for frame in frames]
    shocks = [_shock_rows(frame, after) for frame, after in zip(frames, jumps, strict=True)]
    waves = Waves(_x_range(case, shocks[-1][0]), shocks)
    if sources.period and case.scale * case.duration > _MOST_CROSSINGS * case.length:
        waves.caveat = (
            "The wave crosses the interval too often to draw. Take an earlier final time."
        )
        return waves
    for t, frame, after in zip(times, frames, jumps, strict=True):
        check_deadline()
        _add_curves(case, sources, t, frame, after, waves)
    waves.characteristics = characteristics(case, sources, times, arcs, firsts)
    waves.paths = shock_paths(case, times, shocks)
    return waves


def _sources_and_window(
    case: Case, check_deadline: Callable[[], None]
) -> tuple[Sources, tuple[float, float]]:
    """Return the sources of the characteristics, and the span of x in which to solve.

    The span reaches past a periodic or zero boundary, to take in a shock that stands there.
    """
    if case.periodic:
        sources, margin = periodic_sources(case.initial, case.t_start, case.scale), 1e-6
    elif has_zero_boundaries(case):
        mirrored = odd_extension(case.initial)
        sources, margin = periodic_sources(mirrored, case.t_start, case.scale), _MARGIN
    else:
        sources, margin = bounded_sources(case, case.t_end, check_deadline), 0.0
    return sources, (case.x_min - margin * case.length, case.x_max + margin * case.length)


def _arcs_after_shocks(case: Case, sources: Sources, arcs: Floats) -> Integers:
    x, slack = arcs[1:, START], 1e-7 * case.length
    last = case.x_max - slack if case.periodic else case.x_max + slack
    is_shock = arcs[:-1, U_END] - arcs[1:, U_START] > _WEAKEST_SHOCK * sources.scale
    return 1 + np.flatnonzero(is_shock & (case.x_min - slack <= x) & (x < last))


def _shock_rows(arcs: Floats, after: Integers) -> Floats:
    left, right = arcs[after - 1, U_END], arcs[after, U_START]
    return np.array([arcs[after, START], left - right, (left + right) / 2])


def _x_range(case: Case, final_places: Floats) -> tuple[float, float]:
    """Return the span of x to draw. A shock at a zero boundary is drawn with its mirror image."""

    def margin(x: float) -> float:
        has_shock = any(np.abs(final_places - x) < 1e-6 * case.length)
        return _MARGIN * case.length if has_shock and has_zero_boundaries(case) else 0.0

    return case.x_min - margin(case.x_min), case.x_max + margin(case.x_max)


def _add_curves(
    case: Case, sources: Sources, t: float, arcs: Floats, after: Integers, waves: Waves
) -> None:
    low, high = waves.x_range
    shift, count = arcs[0, SHIFT], int(np.clip(_SAMPLES // len(sources.y), 2, 65))
    spans = arcs[:, SEGMENT].astype(int), arcs[:, R_START], arcs[:, R_END]
    solution, along_solution = _carried(sources, t, shift, *spans, count)
    folded, along = _carried(sources, t, shift, *_emitted(sources, t), count)

    lobes = [GAP]
    for arc in after:
        edges = [arc * count - 1, arc * count]
        first, stop = np.searchsorted(along, along_solution[edges])
        lobe = np.c_[solution[:, edges[0]], folded[:, first:stop], solution[:, edges[1]]]
        if sources.period or _has_equal_areas(lobe):
            lobes += [_simplified(case, lobe), GAP]
    cuts = np.concatenate(lobes, axis=1)
    if case.periodic:  # a neighbouring period's fold may reach in
        cuts = _repeated(cuts, case.length, 1)
    if sources.period:
        one_period = np.searchsorted(
            sources.y[:, 0], sources.y[0, 0] + sources.period * np.r_[1, 2]
        )
        folded = _simplified(case, folded[:, one_period[0] * count : one_period[1] * count])
        folded = _repeated(folded, sources.period, int(np.ptp(folded[0]) / sources.period) + 2)
    waves.overturned.append(_simplified(case, _within(folded, low, high)))
    waves.entropy.append(_simplified(case, _within(solution, low, high)))
    waves.lobes.append(cuts)


def _emitted(sources: Sources, t: float) -> tuple[Integers, Floats, Floats]:
    """Find the segments whose characteristics have entered by time t, and their ranges of r."""
    segments = np.flatnonzero(sources.tau.min(axis=1) <= t)
    first, last = sources.tau[segments].T
    now = 2 * (t - first) / np.where(first == last, 1, last - first) - 1
    return segments, np.where(first > t, now, -1), np.where(last > t, now, 1)


def _carried(
    sources: Sources,
    t: float,
    shift: float,
    segments: Integers,
    first: Floats,
    last: Floats,
    count: int,
) -> tuple[Floats, Floats]:
    """Follow `count` characteristics of each segment to time t.

    Return the rows x and u, and each point's position along the source curve.
    """
    r = np.linspace(first, last, count)
    fraction = (r + 1) / 2
    y, tau = (
        z[0] + (z[1] - z[0]) * fraction for z in (sources.y[segments].T, sources.tau[segments].T)
    )
    u = chebyshev.chebval(r, sources.u[segments].T, tensor=False)
    rows = np.array([y + shift + (t - tau) * u, u + sources.drift])
    return rows.transpose(0, 2, 1).reshape(2, -1), (segments + fraction).T.ravel()


def _has_equal_areas(lobe: Floats) -> bool:
    """Tell whether a cut removes what it adds. It does not if its fold has crossed a boundary."""
    overhang, u = lobe[0] - lobe[0, 0], lobe[1]
    areas = (overhang[1:] + overhang[:-1]) * np.diff(u)
    return bool(abs(areas.sum()) <= 0.01 * np.ptp(overhang) * np.ptp(u))


def _repeated(curve: Floats, period: float, reach: int) -> Floats:
    copies = [curve + np.array([[k * period], [0]]) for k in range(-reach, reach + 1)]
    return np.concatenate(copies, axis=1)


def _within(curve: Floats, low: float, high: float) -> Floats:
    """Trim a curve to its part between `low` and `high`, and one more point on each side."""
    first, last = np.argmax(curve[0] >= low), curve.shape[1] - np.argmax(curve[0, ::-1] <= high)
    return curve[:, max(int(first) - 1, 0) : last + 1]


def _simplified(case: Case, curve: Floats) -> Floats:
    """Drop the points that a curve can do without, though it may turn back on itself."""
    scales = np.array([case.length, case.scale])
    along = np.r_[0, np.cumsum(np.abs(np.diff(curve)).T @ (1 / scales))]
    return curve[:, decimate(along, np.ascontiguousarray(curve), 1e-4 * scales)]
