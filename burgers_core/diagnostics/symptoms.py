"""Look at a run's frames for the gravest sign that it has gone wrong."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from burgers_core.diagnostics.faults.expansion import expansion_shock
from burgers_core.diagnostics.faults.frames import Frame
from burgers_core.diagnostics.faults.overshoot import overshoot, ringing
from burgers_core.diagnostics.faults.shocks import misplaced_shock
from burgers_core.diagnostics.norms import LINF, compare
from burgers_core.model.wording import time_text
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats, kernel
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.method import Plan
from burgers_core.solvers.policy.trials import Symptom
from burgers_core.solvers.policy.yardsticks import NOTHING, VISIBLE
from burgers_core.solvers.switches import same_instant, switches
from burgers_core.solvers.trajectory import Trajectory

_FLAT = 1e-9  # of the scale: a smaller range is lost in rounding
_FAR_OFF = 0.1  # a mean error, of the frame's range, that no smeared shock explains on any mesh
_SMEARED_CELLS = 12  # that smeared shocks may put off by the whole range
_FEWEST_SAMPLES = 2048


class Errors(NamedTuple):
    """The largest error of each frame of a run, and the ranges that it is judged against."""

    linf: Floats
    ranges: Floats  # of the exact u
    extremes: Floats  # rows of the least and the greatest u of the run


def extremes(frame: Piecewise) -> tuple[float, float]:
    return _least_and_greatest(frame.sample(frame.coefficients.shape[1] + 1))


@kernel
def _least_and_greatest(u: Floats) -> tuple[float, float]:
    """Return both extremes. For a short array this is far quicker than NumPy's two calls."""
    return u.min(), u.max()


@kernel
def exact_range(samples: Floats) -> float:
    """Return the range of the exact u, given the rows x, u and u − exact."""
    low, high = np.inf, -np.inf
    for i in range(samples.shape[1]):
        exact = samples[1, i] - samples[2, i]
        low, high = min(low, exact), max(high, exact)
    return high - low


@dataclass
class Inspection:
    plan: Plan
    trajectory: Trajectory
    exact: Callable[[Floats], list[Piecewise]]  # at some times; empty if it cannot be had
    accuracy: Callable[[Floats], Floats]  # of those frames
    known_errors: Errors | None = None

    @cached_property
    def symptom(self) -> Symptom | None:
        case = self.plan.case
        if self.trajectory.stop == "blow-up":
            t = self.trajectory.ended_at
            return Symptom("blow-up", t, f"The solution blew up at t = {time_text(case, t)}")
        if not case.eps:
            return self._wrong_solution() or self._wiggle() or self._mean_miss()
        if symptom := self._wiggle() or self._miss():
            return self._wrong_solution() or symptom
        return None

    @property
    def height(self) -> float:
        return self.plan.case.u_range.judged_height

    @cached_property
    def judged(self) -> np.ndarray:
        """Mark the frames that count. No continuous function can match the instant of a jump."""
        case, times = self.plan.case, self.trajectory.times
        judged = np.ones(times.size, dtype=bool)
        if case.jumps or case.mismatches:
            judged &= times > case.t_start
        for switch in switches(case):
            judged &= ~same_instant(case, times, switch.t)
        return judged

    @cached_property
    def extremes(self) -> Floats:
        """Return two rows, with the least and the greatest u in each frame."""
        if self.known_errors:
            return self.known_errors.extremes
        return np.reshape([extremes(frame) for frame in self.trajectory.frames], (-1, 2)).T

    @cached_property
    def errors(self) -> Errors:
        """Measure the error of each frame. The arrays are empty without a reference."""
        if self.known_errors:
            return self.known_errors
        linf, ranges, run = [], [], self.trajectory
        for frame, exact, mesh in zip(run.frames, self._exact, run.meshes, strict=False):
            samples, norms = compare(frame, exact, mesh)
            linf.append(norms[LINF])
            ranges.append(exact_range(samples))
        return Errors(np.array(linf), np.array(ranges), self.extremes)

    def yardsticks(self, ranges: Any) -> Floats:
        """Return what each frame's error is judged against: its own range, while it has one.

        A source can swing u through a flat profile, so with one it is the run's largest range.
        """
        if self.plan.case.source:
            ranges = np.maximum(ranges, self.plan.case.forecast.tallest)
        nothing = max(NOTHING * self.height, _FLAT * self.plan.case.scale)
        return np.where(ranges > nothing, ranges, self.height)

    @cached_property
    def _exact(self) -> list[Piecewise]:
        return self.exact(self.trajectory.times)

    def _averages(self, edges: Floats) -> Iterator[Frame]:
        """Yield for each frame the averages over those cells, of the run and of the exact u."""
        x, times = (edges[:-1] + edges[1:]) / 2, self.trajectory.times.tolist()
        for t, frame, exact in zip(times, self.trajectory.frames, self._exact, strict=False):
            yield Frame(t, x, cell_averages(frame, edges), cell_averages(exact, edges))

    @cached_property
    def _fine_edges(self) -> Floats:
        """Return the edges of cells so fine that they show what a coarse mesh cannot hold."""
        case, elements = self.plan.case, self.plan.elements
        parts = -(-_FEWEST_SAMPLES // elements)
        return np.linspace(case.x_min, case.x_max, elements * parts + 1)

    @property
    def _edges(self) -> Floats:
        trajectory = self.trajectory
        has_cells = trajectory.holds_averages and trajectory.times.size
        return trajectory.meshes[0] if has_cells else self._fine_edges

    def _wrong_solution(self) -> Symptom | None:
        """Look for a sign that the scheme converges to something other than the solution."""
        case, method = self.plan.case, self.plan.method
        if not (method.holds_averages or method.may_misplace_shocks):
            return None
        if method.conservative is not False and (fault := expansion_shock(case, self._unknowns())):
            return Symptom("expansion-shock", *fault)
        if not method.conservative and (fault := misplaced_shock(case, self._unknowns())):
            return Symptom("misplaced-shock", *fault)
        return None

    def _unknowns(self) -> Iterator[Frame]:
        """Yield for each frame the cell averages or the nodal values, beside the exact ones."""
        trajectory = self.trajectory
        if trajectory.holds_averages:
            yield from self._averages(self._edges)
            return
        rows = trajectory.times.tolist(), trajectory.meshes, trajectory.frames, self._exact
        for t, nodes, frame, exact in zip(*rows, strict=False):
            x = nodes[:-1] if self.plan.case.periodic else nodes
            yield Frame(t, x, frame(x), exact(x))

    def _wiggle(self) -> Symptom | None:
        case, times, judged = self.plan.case, self.trajectory.times, self.judged
        if not case.eps and not self.plan.inviscid_flaw:
            return None
        rounding = 0.01 * (self.height - case.u_range.height)
        fault = overshoot(case, times[judged], self.extremes[:, judged], rounding)
        if not fault and not case.eps:
            fault = ringing(case, self._averages(self._edges))
        return Symptom("wiggle", *fault) if fault else None

    def _miss(self) -> Symptom | None:
        """Find the first frame in which u is visibly off the reference."""
        linf, ranges, _ = self.errors
        allowed, times = VISIBLE * self.yardsticks(ranges), self.trajectory.times
        if not ranges.size or not (linf > allowed).any():
            return None
        # A gap that the reference's own error could explain proves nothing.
        faulty = self.judged & (linf > np.maximum(allowed, 2 * self.accuracy(times)))
        if not faulty.any():
            return None
        t, worst = float(times[faulty][0]), int(np.where(faulty, linf / allowed, 0).argmax())
        text = f"The solution is visibly off from t = {time_text(self.plan.case, t)}"
        if not self.trajectory.holds_averages:
            return Symptom("miss", t, text)
        frames = self.trajectory.frames[worst], self._exact[worst]
        u, exact = (cell_averages(frame, self._edges) for frame in frames)
        return Symptom("miss", t, text, is_within_cells=np.abs(u - exact).max() < linf[worst] / 2)

    def _mean_miss(self) -> Symptom | None:
        """Find the first frame whose mean error is too large. At a true jump u is always off.

        A smeared wave is still inside when the exact one has left. So an error in only a part of
        the interval is set against the range that u had while the flow last crossed it.
        """
        case = self.plan.case
        share = np.clip(_SMEARED_CELLS / self.plan.elements, VISIBLE, _FAR_OFF)
        times, ranges = [case.t_start], [self.height]
        for t, _, u, exact in self._averages(self._fine_edges):
            times.append(t)
            ranges.append(float(self.yardsticks(np.ptp(exact))))
            errors = np.abs(u - exact)
            if errors.mean() <= share * ranges[-1]:
                continue
            entered = t - case.length / max(np.abs(exact).max(), _FLAT * case.scale)
            lately = max(ranges[max(bisect_left(times, entered) - 1, 0) :])
            is_everywhere = case.periodic or np.median(errors) > share * ranges[-1]
            if is_everywhere or errors.mean() > share * lately:
                text = (
                    f"From t = {time_text(case, t)} the solution is off by more than {share:.0%} "
                    "of its range on average, which is more than a smeared shock explains"
                )
                return Symptom("miss", t, text)
        return None
