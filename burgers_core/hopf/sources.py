"""Where characteristics enter the domain: the initial line, and the two boundaries.

The sources form one curve in the x–t plane: down the left boundary, along the initial line and
up the right boundary. Each point (y, τ) of it has a speed u and a potential V, where V_x = u and
V_t = −u²/2. The curve is cut into segments, each with a parameter r from −1 to 1. A jump up in u
is a segment too: a fan, along which only u changes.
"""

from typing import NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import mean_of, rescaled, roots, split_at
from burgers_core.numerics.series import edge_values, mirrored, spans_of, stacked

NEGLIGIBLE = 1e-13  # of the scale: a speed or a jump this small is rounding


class Segments(NamedTuple):
    """A row per segment. On each, the characteristics' spacing changes sign at most once."""

    y: Floats  # at r = −1 and r = 1, and linear between
    tau: Floats  # likewise
    u: Floats  # a Chebyshev series in r
    potential: Floats  # likewise

    def reversed(self) -> "Segments":
        """The same curve, followed the other way."""
        u, potential = mirrored(self.u), mirrored(self.potential)
        return Segments(self.y[::-1, ::-1], self.tau[::-1, ::-1], u, potential)


class Sources(NamedTuple):
    """The whole curve. Periodic data are held in a frame that moves with their mean."""

    y: Floats
    tau: Floats
    u: Floats  # less `drift`
    potential: Floats
    u_range: Floats  # bounds on each segment, to pass over it quickly
    scale: float
    drift: float
    period: float  # 0 unless periodic


def initial_segments(initial: Piecewise, t_start: float, scale: float) -> Segments:
    """Cut u₀ at its inflection points, so that 1 + t·u₀′ is monotone on each segment."""
    curvature = initial.derivative().derivative()
    noise = NEGLIGIBLE * scale / np.diff(initial.breaks) ** 2
    initial = split_at(initial, roots(curvature, noise))
    y = spans_of(initial.breaks)
    potential = initial.antiderivative().coefficients
    return Segments(y, np.full(y.shape, t_start), initial.coefficients, potential)


def periodic_sources(initial: Piecewise, t_start: float, scale: float) -> Sources:
    """Join three periods. In the moving frame, no survivor travels over half a period."""
    period, mean = float(np.ptp(initial.breaks)), mean_of(initial)
    one = initial_segments(rescaled(initial, 1, -mean), t_start, scale)
    copies = [one._replace(y=one.y + k * period) for k in (-1, 0, 1)]
    return joined(copies, scale)._replace(drift=mean, period=period)


def joined(parts: list[Segments], scale: float) -> Sources:
    """Join the parts in order, with a fan wherever u jumps up. Outside them u counts as 0."""
    y, tau = np.concatenate([p.y for p in parts]), np.concatenate([p.tau for p in parts])
    u, potential = stacked([p.u for p in parts], terms=2), stacked([p.potential for p in parts])
    (u_first, u_last), (v_first, v_last) = edge_values(u), edge_values(potential)
    before, after = np.r_[0, u_last], np.r_[u_first, 0]
    at = np.flatnonzero(after - before > NEGLIGIBLE * scale)
    fan_u, fan_potential = np.zeros((at.size, u.shape[1])), np.zeros((at.size, potential.shape[1]))
    fan_u[:, 0], fan_u[:, 1] = (after + before)[at] / 2, (after - before)[at] / 2
    fan_potential[:, 0] = np.minimum(np.r_[np.inf, v_last], np.r_[v_first, np.inf])[at]
    y, tau = (np.insert(z, at, np.r_[z[:, 0], z[-1, 1]][at, None], axis=0) for z in (y, tau))
    u, potential = np.insert(u, at, fan_u, axis=0), np.insert(potential, at, fan_potential, axis=0)
    u_range = u[:, :1] + np.abs(u[:, 1:]).sum(axis=1, keepdims=True) * [-1, 1]
    y, tau, u, potential = map(np.ascontiguousarray, (y, tau, u, potential))
    return Sources(y, tau, u, potential, u_range, float(scale), 0.0, 0.0)
