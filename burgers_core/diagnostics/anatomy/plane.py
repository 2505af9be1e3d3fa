"""Lines in the x–t plane: characteristics, and the paths of the shocks. Rows are x and t."""

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.diagnostics.faults.frames import separation
from burgers_core.hopf.hopf_lax import evaluate_arcs
from burgers_core.hopf.sources import Sources
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.series import edge_values

GAP = np.full((2, 1), np.nan)
CHARACTERISTICS = 36  # across the interval


def characteristics(
    case: Case, sources: Sources, times: Floats, arcs: Floats, firsts: Integers
) -> Floats:
    """Draw evenly spread characteristics, each until it meets a shock or leaves the interval."""
    y, tau, u = _spread_out(case, sources)
    if case.line:
        y, tau, u = _from_the_window(case, y, tau, u)
    x = y + (times[:, None] - tau) * u
    if case.periodic:
        x = case.x_min + (x - case.x_min) % case.length
    inside = x.clip(case.x_min, case.x_max)
    owners = np.arange(times.size).repeat(u.size)
    found = evaluate_arcs(sources, arcs, firsts, owners, inside.ravel())[0].reshape(x.shape)
    ended = (times[:, None] > tau) & ((np.abs(found - u) > 1e-6 * sources.scale) | (x != inside))
    # It ends somewhere between two frames.
    half_step = (times[1] - times[0]) / 2
    stop = np.where(ended.any(axis=0), times[ended.argmax(axis=0)] - half_step, times[-1])
    return _lines(case, y, tau, y + (stop - tau).clip(min=0) * u, np.maximum(stop, tau))


def shock_paths(case: Case, times: Floats, shocks: list[Floats]) -> Floats:
    """Join each shock to the one in the next frame that is nearest to where it was heading."""
    paths = [GAP]
    for frame, step in enumerate(np.diff(times)):
        (x, _, speed), later = shocks[frame], shocks[frame + 1][0]
        heading = x + speed * step
        if later.size and x.size:
            misses = separation(case, later[:, None], heading)
            miss = misses[np.abs(misses).argmin(axis=0), np.arange(x.size)]
            heading += np.where(np.abs(miss) <= case.scale * step, miss, 0)  # else it has left
        now = np.full(x.size, times[frame])
        paths.append(_lines(case, x, now, heading, now + step))
    return np.concatenate(paths, axis=1)


def _spread_out(case: Case, sources: Sources) -> tuple[Floats, Floats, Floats]:
    """Choose y, τ and u of sources whose characteristics lie about equally far apart."""
    (y, y_last), (tau, tau_last) = sources.y.T, sources.tau.T
    u_first, u_last = edge_values(sources.u)
    widths = y_last - y + np.abs((tau_last - tau) * sources.u[:, 0])
    is_fan = (y == y_last) & (tau == tau_last)
    spread = (u_last - u_first) * (case.t_end - tau)
    widths[is_fan] = spread[is_fan].clip(max=case.length) / 2
    slack = 1e-12 * case.length
    if not case.line:
        widths *= (y >= case.x_min - slack) & (y_last <= case.x_max + slack)
    edges = np.r_[0, widths.cumsum()]
    spacing = max(case.length, edges[-1] / 3) / CHARACTERISTICS
    chosen = np.arange(spacing / 2, edges[-1], spacing)
    k = np.searchsorted(edges, chosen) - 1
    fraction = (chosen - edges[k]) / widths[k]
    u = chebyshev.chebval(2 * fraction - 1, sources.u[k].T, tensor=False) + sources.drift
    return y[k] + (y_last - y)[k] * fraction, tau[k] + (tau_last - tau)[k] * fraction, u


def _from_the_window(case: Case, y: Floats, tau: Floats, u: Floats) -> tuple[Floats, ...]:
    """Keep the whole line's characteristics that enter the window, and start them there."""
    entry = y.clip(case.x_min, case.x_max)
    with np.errstate(divide="ignore", invalid="ignore"):
        wait = np.where(entry == y, 0, (entry - y) / u)
    enters = (wait >= 0) & (tau + wait < case.t_end)
    return entry[enters], (tau + wait)[enters], u[enters]


def _lines(case: Case, x: Floats, t: Floats, x_end: Floats, t_end: Floats) -> Floats:
    """Draw straight lines. One that crosses a periodic boundary is drawn for each period."""
    gaps = np.full(x.size, np.nan)
    lines = np.array([[x, x_end, gaps], [t, t_end, gaps]])
    if case.periodic and x.size:
        turns = (lines[0, :2] - case.x_min) // case.length
        least, most = turns.min(axis=0), turns.max(axis=0)
        copies = [
            lines[..., (least <= k) & (k <= most)] - np.array([[[k * case.length]], [[0]]])
            for k in range(int(least.min()), int(most.max()) + 1)
        ]
        lines = np.concatenate(copies, axis=2)
    else:  # stop at a boundary
        inside = x_end.clip(case.x_min, case.x_max)
        left = np.abs(x_end - inside) > 1e-6 * case.length
        lines[0, 1, left] = inside[left]
        lines[1, 1, left] = (t + (t_end - t) * (inside - x) / np.where(left, x_end - x, 1))[left]
    return lines.transpose(0, 2, 1).reshape(2, -1)
