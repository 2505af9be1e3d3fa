"""Drive the compiled loop from Python, within the limits of time and memory."""

import math
import time
from typing import NamedTuple

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import rescaled
from burgers_core.solvers.adaptive.boundaries import KINDS
from burgers_core.solvers.adaptive.control import advance
from burgers_core.solvers.adaptive.element import POINTS
from burgers_core.solvers.adaptive.refinement import first_mesh
from burgers_core.solvers.adaptive.state import Setup, State
from burgers_core.solvers.trajectory import Stop, Trajectory

_PROMISE = 10  # the error is at most this × tol × the scale
MOST_ELEMENTS = 4000
_MOST_KEPT = 2_000_000  # elements in all the frames of a run: about 200 MB
_MOST_GROWTH = 1e6  # of |u|, which boundary data for the slope can feed without limit
_WORK = 2000  # elements × attempts between looks at the clock: under 10 ms
_ROUNDING = float(np.finfo(float).eps)


class Reached(NamedTuple):
    frames: list[Piecewise]
    state: State
    t: float
    stop: Stop | None  # why it did not get as far as asked


def rounding_error(case: Case) -> float:
    """What rounding may cost, relative to the scale: it moves a front, which is steep."""
    travel = case.scale * case.duration if case.periodic else 0.0
    return 5e-12 + 20 * _ROUNDING * (case.extent + travel) * case.scale / case.eps


def promised_error(case: Case, tol: float) -> float:
    """The error that a run at this tolerance stays within, relative to the scale."""
    return max(_PROMISE * tol, rounding_error(case))


def blow_up_height(case: Case) -> float:
    u = case.u_range
    return math.inf if u.is_bounded else _MOST_GROWTH * max(u.scale, u.gain)


def setup_for(case: Case, tol: float, ceiling: float = math.inf) -> Setup:
    # To ask for much less than rounding gives would only shorten the steps.
    tol += min(rounding_error(case) / 20, 1e-4)
    # An inflow soon swamps tiny initial data.
    scale = max(case.scale, case.u_range.gain / _MOST_GROWTH)
    most_height = min(ceiling, blow_up_height(case))
    interval = case.x_min, case.x_max, case.length
    kinds = KINDS[case.left.kind], KINDS[case.right.kind]
    # Rough samples need an element for each cell, but only until viscosity has smoothed them.
    most_elements = max(MOST_ELEMENTS, 3 * case.initial.breaks.size // 2)
    if tol < 1e-6:  # each of their kinks would be refined for minutes
        most_elements = min(most_elements, 4 * MOST_ELEMENTS)
    return Setup(case.eps, *interval, *kinds, scale, tol, most_height, most_elements)


def _raised_history(case: Case, boundary: Boundary, shift: float) -> Piecewise:
    """The boundary's data, changed so as to raise u by about `shift`."""
    if boundary.is_neumann:  # the flow carries a change of slope in for the whole run
        shift *= boundary.outward / (case.length + case.scale * case.duration)
    return rescaled(boundary.history, 1, shift)


class Solver:
    """Takes any state of a case on to later times.

    `shift` raises the initial and boundary data. A larger |u| than `ceiling` counts as a blow-up.
    """

    def __init__(
        self, case: Case, tol: float, shift: float = 0.0, ceiling: float = math.inf
    ) -> None:
        self._t_start, self._setup = case.t_start, setup_for(case, tol, ceiling)
        self._initial = rescaled(case.initial, 1, shift)
        left, right = (_raised_history(case, b, shift) for b in case.boundaries)
        self._data = left, right, case.source.terms

    def initial_state(self) -> State:
        setup, mesh = self._setup, first_mesh(self._setup, self._initial)
        narrowest = min(mesh.widths.tolist())
        crossing = narrowest / (setup.scale + setup.eps / narrowest)
        # Even a jump needs no shorter first step than this.
        shortest = setup.tol / 100 * min(setup.eps / setup.scale, setup.length) ** 2 / setup.eps
        dt = max(crossing / 5, shortest)
        return State(mesh, 0.0, self._t_start, 0.0, dt, 0, mesh.widths.size, setup.scale)

    def onward(self, state: State, times: Floats, deadline: float) -> Reached:
        """Take a frame at each of the rising `times`, until `time.monotonic()` is too late."""
        times, kept = np.array(times, dtype=float), 0
        frames: list[Piecewise] = []
        stop: Stop | None = None
        while len(frames) < times.size and not stop:
            work = _WORK if time.monotonic() <= deadline else 0  # a frame that is due needs none
            rest = times[len(frames) :]
            state, taken = advance(self._setup, *self._data, state, rest, work)
            for frame in taken:
                if kept > _MOST_KEPT:
                    return Reached(frames, state, float(times[len(frames) - 1]), "too-fine")
                frames.append(frame)
                kept += frame.breaks.size
            if len(frames) < times.size:
                stop = self._limit_reached(state) if work else "time-limit"
        return Reached(frames, state, state.t + state.elapsed, stop)

    def _limit_reached(self, state: State) -> Stop | None:
        setup, mesh = self._setup, state.mesh
        if state.highest > setup.most_height:
            return "blow-up"
        if mesh.widths.size > setup.most_elements or not state.elapsed + state.dt > state.elapsed:
            return "too-fine"
        return None


def integrate(case: Case, times: Floats, tol: float, deadline: float = math.inf) -> Trajectory:
    solver = Solver(case, tol)
    frames, state, ended_at, stop = solver.onward(solver.initial_state(), times, deadline)
    return Trajectory(
        times=times[: len(frames)],
        frames=frames,
        meshes=[frame.breaks for frame in frames],
        steps=state.steps,
        unknowns=POINTS * state.most_elements,
        stop=stop,
        ended_at=ended_at,
    )
