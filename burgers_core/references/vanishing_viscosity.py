"""The reference for ε = 0 under a source, where no formula gives the entropy solution.

That solution is the limit of viscous ones, and the adaptive method follows a thin front at little
cost. So this solves with a tiny viscosity, and turns the viscous layers into jumps.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import split_at
from burgers_core.references.base import Reference, ReferenceUnavailable, nearest_inside
from burgers_core.references.computed import Answer, Computed, Request, Solve
from burgers_core.references.entropy.reference import Shock

_VISCOSITIES = (1e-5, 1e-6, 1e-7, 1e-8)  # in units of scale·length
_MOST_WORK = 60_000  # steps times elements of one solve, foreseen from the two before it
_TOL = 1e-2  # inside a layer. The adaptive method allows far less outside, or the layer would move.
_SIDES = np.array([[-1], [1]])
_WEAKEST_SHOCK = 1e-3  # of the scale; a weaker one stays a smooth front


class VanishingViscosity(Computed):
    """The entropy solution of the case's data and source, whatever its ε.

    `accuracy` is the distance between this graph and that of a ten times more viscous solve, with
    x measured in units of length/scale. So it bounds the error in u where the slope is moderate,
    and a shock lies within `accuracy`·length/scale of its place.
    """

    def __init__(self, case: Case, deadline: float = math.inf) -> None:
        super().__init__(case, None, deadline)
        self._by_viscosity: dict[float, Solve] = {}

    def shocks(self, t: float) -> list[Shock]:
        """The shocks at time t from left to right, without any that stands against a boundary."""
        return shocks_in(self.case, self.frames(self._one_time(t))[0])

    def roughly(self, share: float) -> Reference:
        return self  # its work is bounded already

    def _best_answers(self, request: Request) -> list[Answer]:
        """Solve with the least viscosity that is worth its work, and that there is time for."""
        solved = [(v, self._viscous(v, request)) for v in _VISCOSITIES[:2]]
        with suppress(ReferenceUnavailable):
            for viscosity in _VISCOSITIES[2:]:
                earlier, last = (self._by_viscosity[v].work for v, _ in solved[-2:])
                if last**2 > _MOST_WORK * earlier:
                    break
                solved.append((viscosity, self._viscous(viscosity, request)))
        (coarser, rough), (viscosity, fine) = solved[-2:]
        # A layer is about ε/Δu wide, and this is far wider for all but the weakest.
        reach = 0.1 * math.sqrt(viscosity) * self.case.length
        frames = [_without_layers(self.case, frame, reach) for frame in fine]
        return [
            Answer(frame, _distance(self.case, other, frame, coarser) * self.case.scale, False)
            for other, frame in zip(rough, frames, strict=True)
        ]

    def _viscous(self, viscosity: float, request: Request) -> list[Piecewise]:
        eps = viscosity * self.case.scale * self.case.length
        solve = self._by_viscosity.setdefault(viscosity, Solve(_TOL))
        viscous = replace(request.case, values={**request.case.values, "eps": eps})
        return solve.frames(request._replace(case=viscous))


def shocks_in(case: Case, frame: Piecewise) -> list[Shock]:
    """The steps down between a frame's pieces."""
    edges = frame.sample(2)
    left, right = np.roll(edges[:, 1], 1), edges[:, 0]
    found = left - right > _WEAKEST_SHOCK * case.scale
    found[0] &= case.periodic
    return [Shock(*row) for row in np.c_[frame.breaks[:-1], left, right][found].tolist()]


def _distance(case: Case, rough: Piecewise, fine: Piecewise, least: float) -> float:
    """The least d, of a doubling series, that puts each point of `fine` within d of `rough`."""
    x = np.r_[fine.places(7).ravel(), rough.places(7).ravel()]
    u, distance = fine(x), least
    below = above = rough(x) - u  # the extremes of that, so far, around each point
    while distance < 1:
        gaps = rough(nearest_inside(case, x + distance * case.length * _SIDES)) - u
        below, above = np.minimum(below, gaps.min(axis=0)), np.maximum(above, gaps.max(axis=0))
        is_far = np.maximum(below, -above) > distance * case.scale
        if not is_far.any():
            break
        x, u, below, above = (values[is_far] for values in (x, u, below, above))
        distance *= 2
    return distance


def _without_layers(case: Case, frame: Piecewise, reach: float) -> Piecewise:
    """Within `reach` of each shock and boundary, continue the outer solution as a line."""
    lines = []
    for centre in _shock_centres(case, frame, reach):
        low, high = centre - reach, centre + reach
        left, left_slope = _outer_line(case, frame, low, -reach)
        right, right_slope = _outer_line(case, frame, high, reach)
        # The jump stands where it keeps the mass.
        share = (_mean(case, frame, low, high) - right) / (left - right)
        place = low + 2 * reach * min(max(share, 0.0), 1.0)
        for shift in (-case.length, 0, case.length) if case.periodic else (0,):
            after = right - right_slope * (high - place)
            lines += [(low + shift, place + shift, left, left_slope)]
            lines += [(place + shift, high + shift, after, right_slope)]
    if case.periodic:
        return _overwritten(frame, lines)
    for boundary in case.boundaries:
        edge = boundary.x - boundary.outward * reach
        value, slope = _outer_line(case, frame, edge, -boundary.outward * reach)
        low, high = sorted((edge, boundary.x))
        lines.append((low, high, value + slope * (low - edge), slope))
    return _overwritten(frame, lines)


def _shock_centres(case: Case, frame: Piecewise, reach: float) -> list[float]:
    """The steepest places of those drops that lie almost wholly within `reach` of them."""
    edges, widths = frame.sample(2), np.diff(frame.breaks)
    steepest_first = np.argsort((edges[:, 1] - edges[:, 0]) / widths)
    pieces = steepest_first[widths[steepest_first] < reach]
    x = frame.breaks[pieces] + widths[pieces] / 2
    u = frame(nearest_inside(case, x + reach * np.r_[2 * _SIDES, _SIDES]))
    x = x[u[2] - u[3] > np.maximum(0.9 * (u[0] - u[1]), _WEAKEST_SHOCK * case.scale)]
    if not case.periodic:  # a boundary's own layer is dealt with apart
        x = x[np.minimum(x - case.x_min, case.x_max - x) > reach]
    centres = []
    while x.size:
        centres.append(float(x[0]))
        apart = np.abs(x - x[0])
        x = x[np.minimum(apart, case.length - apart if case.periodic else apart) > 2 * reach]
    return centres


def _outer_line(case: Case, frame: Piecewise, edge: float, step: float) -> tuple[float, float]:
    """Return u at a layer's edge, and the gentler of two slopes beyond: one may span a shock."""
    here, near, far = frame(nearest_inside(case, edge + step * np.arange(3))).tolist()
    return here, min(near - here, far - near, key=abs) / step


def _mean(case: Case, frame: Piecewise, low: float, high: float) -> float:
    """Return the mean over a span that may reach across a periodic boundary."""
    total = 0.0
    for shift in (-case.length, 0, case.length):
        span = np.clip([low + shift, high + shift], case.x_min, case.x_max)
        if span[1] > span[0]:
            total += (span[1] - span[0]) * cell_averages(frame, span)[0]
    return total / (high - low)


def _overwritten(frame: Piecewise, lines: list[tuple[float, float, float, float]]) -> Piecewise:
    """Replace parts of a frame by lines, each given as (low, high, value at low, slope)."""
    if not lines:
        return frame
    breaks, series = split_at(frame, np.array(lines)[:, :2].ravel())
    is_kept = np.ones(len(series), dtype=bool)
    for low, high, value, slope in lines:
        first, stop = np.searchsorted(breaks, [low, high]).clip(max=len(series))
        if stop > first:
            half = (breaks[stop] - breaks[first]) / 2
            series[first:stop] = 0
            series[first, :2] = value + slope * (breaks[first] + half - low), slope * half
            is_kept[first], is_kept[first + 1 : stop] = True, False
    return Piecewise(np.r_[breaks[:-1][is_kept], breaks[-1]], series[is_kept])
