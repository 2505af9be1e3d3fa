"""A run's frames as lines: thinned to what can be seen, within a range that ignores a blow-up."""

from collections.abc import Sequence

import numpy as np

from burgers_core.diagnostics.norms import compare
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.decimate import decimate
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.trajectory import Trajectory

_SAMPLES = 10_000  # before thinning


def curve(
    trajectory: Trajectory, frame: int, exact: Piecewise | None = None, tolerance: float = 1e-4
) -> Floats:
    """Sample a frame as the rows x, u and u − exact, to `tolerance` of their range.

    The last row is 0 without `exact`.
    """
    profile = trajectory.frames[frame]
    samples = compare(profile, exact or profile, trajectory.meshes[frame]).samples
    # Those suffice for a norm, but straight lines between them would show corners.
    parts = np.linspace(0, 1, max(_SAMPLES // samples.shape[1], 1), endpoint=False)[1:]
    gaps = np.flatnonzero(np.diff(samples[0]) > 1e-12 * np.abs(samples[0]).max())
    more = (samples[0, gaps, None] + np.outer(np.diff(samples[0])[gaps], parts)).ravel()
    between = [more, profile(more), profile(more) - (exact or profile)(more)]
    samples = np.insert(samples, (gaps + 1).repeat(parts.size), between, axis=1)
    x, u, error = samples
    rows = np.array([u, u - error, error])
    allowed = np.ptp(rows, axis=1) * tolerance * np.array([1, 1, 10])
    return samples[:, decimate(x, rows, allowed + 1e-15 * np.abs(u).max())]


def u_range(case: Case, trajectory: Trajectory, curves: Sequence[Floats]) -> tuple[float, float]:
    case = case.stated
    low, high = min(u.min() for _, u, _ in curves), max(u.max() for _, u, _ in curves)
    if trajectory.stop == "blow-up":
        data = case.u_range
        room = data.spread / 2 + data.gain
        low, high = np.clip([low, high], data.low - room, data.high + room)
    for _, u, error in curves:
        if error.any():
            low, high = min(low, (u - error).min()), max(high, (u - error).max())
    margin = 0.06 * (high - low) if high - low > 1e-9 * case.scale else case.scale / 2
    return float(low - margin), float(high + margin)


def along_curve(x: Floats, u: Floats, span: tuple[float, float], count: int) -> Floats:
    """Resample at equal steps along the curve, so that a thin front gets its share of points."""
    u = u.clip(*span)
    steps = np.hypot(np.diff(x) / (x[-1] - x[0]), 0.6 * np.diff(u) / (span[1] - span[0]))
    distance = np.r_[0, steps.cumsum()]
    places = np.linspace(0, distance[-1], count)
    return np.array([np.interp(places, distance, x), np.interp(places, distance, u)])
