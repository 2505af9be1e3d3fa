"""The inviscid waves under a source, which bends the characteristics: x′ = u and u′ = s."""

import numpy as np

from burgers_core.diagnostics.anatomy.plane import CHARACTERISTICS, GAP, shock_paths
from burgers_core.diagnostics.anatomy.waves import Waves
from burgers_core.diagnostics.faults.frames import separation
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.decimate import decimate
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references.base import nearest_inside
from burgers_core.references.vanishing_viscosity import shocks_in

_SUBSTEPS = 2  # between two frames
_ABSORBED = 0.03  # of the range of u: so far off the solution, a characteristic has met a shock


def forced_waves(case: Case, times: Floats, frames: list[Piecewise]) -> Waves:
    """Find the waves in the frames of an entropy solution. It has no overturned wave to cut."""
    waves = Waves((case.x_min, case.x_max))
    for frame in frames:
        x, left, right = np.reshape(shocks_in(case, frame), (-1, 3)).T
        waves.shocks.append(np.array([x, left - right, (left + right) / 2]))
        curve = np.array([frame.places(24).ravel(), frame.sample(24).ravel()])
        waves.entropy.append(curve[:, decimate(curve[0], curve[1:], np.r_[1e-3 * case.scale])])
        waves.overturned.append(GAP)
        waves.lobes.append(GAP)
    waves.characteristics = _characteristics(case, times, frames)
    waves.paths = shock_paths(case, times, waves.shocks)
    return waves


def _characteristics(case: Case, times: Floats, frames: list[Piecewise]) -> Floats:
    """Follow each characteristic until it meets a shock or leaves, and start new ones in gaps."""
    lines: list[list[tuple[float, float]]] = []
    x: Floats = np.empty(0)
    owners = np.empty(0, dtype=int)
    for t, later, frame, next_frame in zip(times, times[1:], frames, frames[1:], strict=False):
        new = _in_gaps(case, x)
        x, owners = np.r_[x, new], np.r_[owners, len(lines) + np.arange(new.size)]
        lines += [[(place, t)] for place in new]
        moved, u = _followed(case, x, frame(x), t, later)
        x = nearest_inside(case, moved)
        goes_on = np.abs(next_frame(x) - u) < _ABSORBED * case.u_range.height
        goes_on &= case.periodic | (x == moved)
        for owner, place, unwrapped in zip(*(a[goes_on] for a in (owners, x, moved)), strict=True):
            seam = [(np.nan, np.nan)] if place != unwrapped else []
            lines[owner] += [*seam, (place, later)]
        x, owners = x[goes_on], owners[goes_on]
    return np.transpose([point for line in lines for point in (*line, (np.nan, np.nan))])


def _in_gaps(case: Case, x: Floats) -> Floats:
    spacing = case.length / CHARACTERISTICS
    candidates = case.x_min + spacing * (np.arange(CHARACTERISTICS) + 0.5)
    nearest = np.abs(separation(case, candidates[:, None], x)).min(axis=1, initial=np.inf)
    return candidates[nearest > spacing]


def _followed(case: Case, x: Floats, u: Floats, t: float, later: float) -> tuple[Floats, Floats]:
    """Follow the characteristics of a forced case, by the leapfrog rule."""
    dt = (later - t) / _SUBSTEPS
    for middle in t + dt * (np.arange(_SUBSTEPS) + 0.5):
        x = x + dt / 2 * u
        u = u + dt * case.source.terms.on_grid(nearest_inside(case, x), middle)[0]
        x = x + dt / 2 * u
    return x, u
