"""The reference for ε = 0."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from burgers_core.hopf.hopf_lax import END, START, TIME, U_END, U_START, evaluate_arcs, find_arcs
from burgers_core.hopf.sources import NEGLIGIBLE, Sources, periodic_sources
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.fitting.chebyshev_fit import TooRough, fit_many
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references.base import ROUNDING, TOO_MANY_FRONTS, Reference, ReferenceUnavailable
from burgers_core.references.entropy.inflow import bounded_sources
from burgers_core.references.zero_boundaries import has_zero_boundaries

_WEAKEST_SHOCK = 1e-7  # of the scale; a smaller one is not listed as a shock
_BATCH = 1024  # times, between looks at the clock


class Shock(NamedTuple):
    """A shock's position, and the states on its two sides."""

    x: float
    left: float
    right: float

    @property
    def speed(self) -> float:
        """The speed that the Rankine–Hugoniot condition gives."""
        return (self.left + self.right) / 2


class Entropy(Reference):
    """The entropy solution, by the Hopf–Lax formula. At a shock it is the mean of the two states.

    `accuracy` bounds the error in u away from shocks. A shock with the jump Δu lies within
    `accuracy`·length/Δu of its true position, so it adds at most `accuracy`·length to an L1 error.
    """

    kind = "entropy"

    def __init__(self, case: Case, deadline: float = math.inf) -> None:
        super().__init__(case, deadline)
        # Sources, each after the time up to which they hold. A time keeps those that first held it.
        self._stages: list[tuple[float, Sources]] = []

    @staticmethod
    def applies(case: Case) -> bool:
        return case.eps == 0

    @property
    def accuracy(self) -> float:
        horizon, sources = self._stages_until(self.case.t_end)[-1]
        # Without inflow the solution flattens like 1/t, which makes up for the growing rounding.
        has_inflow = np.ptp(sources.tau) > 0 or self.case.line is not None
        latest = np.array(horizon if has_inflow else self.case.t_start)
        moved = 4 * float(self._resolution(sources, latest)) / self.case.length
        return sources.scale * max(1e-12, 10 * self.case.initial_tolerance, moved)

    def shocks(self, t: float) -> list[Shock]:
        """The shocks at time t from left to right, without any that stands against a boundary."""
        sources, arcs, firsts = self._arcs(self._one_time(t))
        left = self._states_before(arcs, firsts)
        found = left - arcs[:, U_START] > _WEAKEST_SHOCK * sources.scale
        rows = np.column_stack((arcs[:, START], left, arcs[:, U_START]))[found]
        return [Shock(*row) for row in rows.tolist()]

    def values(self, x: Floats, t: Floats) -> Floats:
        times, owners = np.unique(t, return_inverse=True)
        u = np.empty(x.size)
        for first, stop in self._batches(times):
            batch = (owners >= first) & (owners < stop)
            u[batch] = self._values(x[batch], times[first:stop], owners[batch] - first)
        if has_zero_boundaries(self.case):  # the mean of a state and its mirror image
            u[((x == self.case.x_min) | (x == self.case.x_max)) & (t > self.case.t_start)] = 0
        return u

    def frames(self, times: Floats) -> list[Piecewise]:
        later = np.unique(times[times > self.case.t_start]).astype(float)
        found: dict[float, Piecewise] = {}
        for first, stop in self._batches(later):
            found |= zip(later[first:stop], self._frames(later[first:stop]), strict=True)
        return [found.get(t, self.case.initial) for t in times.tolist()]

    def _batches(self, times: Floats) -> Iterable[tuple[int, int]]:
        """Split the rising `times` into ranges, each short and within one stage."""
        if not times.size:
            return []
        horizons = [horizon for horizon, _ in self._stages_until(times[-1])]
        stops = np.searchsorted(times, horizons, side="right")
        return pairwise(np.union1d(stops, np.arange(0, times.size, _BATCH)).tolist())

    def _frames(self, later: Floats) -> list[Piecewise]:
        sources, arcs, firsts = self._arcs(later)

        def sample(x: Floats, owners: Integers) -> Floats:
            self.check_deadline()
            u = evaluate_arcs(sources, arcs, firsts, owners.repeat(x.shape[1]), x.ravel())[0]
            return u.reshape(x.shape)

        counts, tolerance = np.diff(firsts), 0.2 * self.accuracy / sources.scale
        spans, owners = arcs[:, [START, END]].copy(), np.arange(later.size).repeat(counts)
        allowance = 8000 + 200 * int(counts.max())
        try:
            return fit_many(sample, spans, owners, tolerance, sources.scale, allowance)
        except TooRough:
            raise ReferenceUnavailable(TOO_MANY_FRONTS) from None

    def _arcs(self, times: Floats) -> tuple[Sources, Floats, Integers]:
        """The sources, and the smooth arcs of the solution as `find_arcs` gives them."""
        self.check_deadline()
        latest = times.max()
        sources = next(held for horizon, held in self._stages_until(latest) if latest <= horizon)
        slivers = self._resolution(sources, times)
        return sources, *find_arcs(sources, times, self.case.x_min, self.case.x_max, slivers)

    def _values(self, x: Floats, times: Floats, owners: Integers) -> Floats:
        sources, arcs, firsts = self._arcs(times)
        u, _, arc = evaluate_arcs(sources, arcs, firsts, owners, x)
        left, right = self._states_before(arcs, firsts), arcs[:, U_START]
        jump = np.abs(left - right) / sources.scale
        # The position of a weaker shock is less sharply defined.
        blur = self._resolution(sources, arcs[:, TIME]) / np.clip(jump, 1e-2, 1)
        following = np.arange(1, len(arcs) + 1)
        following[firsts[1:] - 1] = firsts[:-1]
        for edge, distance in ((arc, x - arcs[arc, START]), (following[arc], arcs[arc, END] - x)):
            at_jump = (jump[edge] > NEGLIGIBLE) & (distance <= blur[edge])
            u[at_jump] = (left + right)[edge[at_jump]] / 2
        return u

    def _states_before(self, arcs: Floats, firsts: Integers) -> Floats:
        """Return u just left of each arc."""
        states = np.roll(arcs[:, U_END], 1)
        if self.case.periodic:
            states[firsts[:-1]] = arcs[firsts[1:] - 1, U_END]
        else:
            states[firsts[:-1]] = arcs[firsts[:-1], U_START]
        return states

    def _resolution(self, sources: Sources, times: Floats) -> Floats:
        """Return how far rounding may have moved a characteristic by each time."""
        case = self.case
        return ROUNDING * (32 * case.extent + 4 * sources.scale * (times - case.t_start))

    def _stages_until(self, t: float) -> list[tuple[float, Sources]]:
        stages, case = self._stages, self.case  # another thread may replace the list
        if not stages and case.periodic:
            stages = [(math.inf, periodic_sources(case.initial, case.t_start, case.scale))]
        elif not stages:
            stages = [(case.t_end, bounded_sources(case, case.t_end, self.check_deadline))]
        if t > stages[-1][0]:
            stages = [*stages, (t, bounded_sources(case, t, self.check_deadline))]
        self._stages = stages
        return stages
