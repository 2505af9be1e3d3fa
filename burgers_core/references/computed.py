"""A reference from the adaptive method, which takes its accuracy from further solves."""

import math
import time
from contextlib import suppress
from copy import copy
from typing import NamedTuple

import numpy as np

from burgers_core.model.case import Case
from burgers_core.model.wording import time_text
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import places_in
from burgers_core.references.base import Reference, ReferenceUnavailable
from burgers_core.references.conditioning import Conditioning, may_magnify_errors
from burgers_core.solvers.adaptive.element import GAUSS
from burgers_core.solvers.adaptive.integrator import Reached, Solver, blow_up_height, promised_error
from burgers_core.solvers.adaptive.sensitivity import enclosing_shift, is_magnified, tightest_tol
from burgers_core.solvers.adaptive.state import State

_TOL = 1e-9
_RATIO = 20  # between one tolerance and the next
_LOOSEST = 5e-3
_POOR = 100  # times the promised error: an accuracy that is worth three tighter solves
_LARGE = 100  # times the scale
_ASTRAY = 4  # times the largest |u| of the answer: a checking solve is not followed further
_MOST_KEPT = 128  # states of each solve, and answers beside the latest
_BATCH = 128  # frames held at once while evaluating


class Request(NamedTuple):
    case: Case  # with its boundary data up to the last of the times
    times: list[float]  # rising
    deadline: float


class Answer(NamedTuple):
    frame: Piecewise
    accuracy: float
    magnified: bool


class Solve:
    """The solution at one tolerance. It continues from the latest state that it has kept."""

    def __init__(self, tol: float, shift: float = 0.0) -> None:
        self._tol, self._shift = tol, shift
        self._states: dict[float, State] = {}
        self.highest = 0.0  # about the largest |u| that it has met
        self.work = 0  # steps times elements, from the initial time to the latest frame

    def frames(self, request: Request, ceiling: float = math.inf) -> list[Piecewise]:
        case, times, deadline = request
        solver, known = Solver(case, self._tol, self._shift, ceiling), self._states
        latest = max((t for t in known if t <= times[0]), default=None)
        state = solver.initial_state() if latest is None else known[latest]
        reached = solver.onward(state, np.array(times), deadline)
        if reached.stop:
            return self._after_stop(case, reached, len(times))
        if len(known) >= _MOST_KEPT:
            known = {t: known[t] for t in sorted(known)[1::2]}
        self._states = known | {times[-1]: reached.state}  # a new dict, as threads may share it
        self.highest = max(self.highest, reached.state.highest)
        self.work = reached.state.steps * reached.state.most_elements
        return reached.frames

    def _after_stop(self, case: Case, reached: Reached, count: int) -> list[Piecewise]:
        if reached.stop == "blow-up" and self._shift:  # the enclosure is open on this side
            height = math.copysign(blow_up_height(case), self._shift)
            far = Piecewise.constant(height, case.x_min, case.x_max)
            return reached.frames + [far] * (count - len(reached.frames))
        reason = "ran out of time" if reached.stop == "time-limit" else "could not go on"
        raise ReferenceUnavailable(f"the reference {reason} at t = {time_text(case, reached.t)}")


class Computed(Reference):
    """The reference of a case that has neither a closed form nor a Cole–Hopf solution."""

    kind = "computed"

    def __init__(self, case: Case, judged_tol: float | None, deadline: float) -> None:
        super().__init__(case, deadline)
        self._tols = [min(_TOL, judged_tol / 50) if judged_tol else _TOL]  # loosest first
        while self._tols[0] * _RATIO < _LOOSEST:
            self._tols.insert(0, self._tols[0] * _RATIO)
        self._solves: dict[tuple[float, float], Solve] = {}
        self._answers: dict[float, Answer] = {}
        self._horizon = case  # with the boundary data as far as they have been needed
        self._accuracy = 0.0
        self._enough = 0.0  # of a frame's range: an accuracy that needs no tighter solve
        self._checked_until = -math.inf

    @property
    def accuracy(self) -> float:
        case = self.case
        if self._checked_until < case.t_end:
            try:
                self.frames(np.linspace(case.t_start, case.t_end, 5))
            except ReferenceUnavailable:
                if not self._accuracy:  # otherwise it still holds for every answer given
                    raise
        return self._accuracy

    def values(self, x: Floats, t: Floats) -> Floats:
        order, u = np.argsort(t), np.empty(x.size)
        times, firsts = np.unique(t[order], return_index=True)
        groups = np.split(order, firsts[1:])
        for first in range(0, times.size, _BATCH):
            batch = slice(first, first + _BATCH)
            for frame, group in zip(self.frames(times[batch]), groups[batch], strict=True):
                u[group] = frame(x[group])
        return u

    def frames(self, times: Floats) -> list[Piecewise]:
        return [answer.frame for answer in self._answers_at(times)]

    def conditioning(self, times: Floats) -> Conditioning:
        answers = self._answers_at(times)
        magnified = np.array([answer.magnified for answer in answers], dtype=bool)
        return Conditioning(np.array([answer.accuracy for answer in answers]), magnified)

    def roughly(self, share: float) -> Reference:
        if may_magnify_errors(self.case):
            return self
        rough = copy(self)  # it begins with the answers that are known
        rough._enough, rough._solves = share, {}
        return rough

    def _answers_at(self, times: Floats) -> list[Answer]:
        case, known = self.case, self._answers
        if new := sorted({float(t) for t in times if t > case.t_start} - known.keys()):
            if new[-1] > self._horizon.t_end:
                self._horizon = self._horizon.until(new[-1])
            covering = case if new[-1] <= case.t_end else self._horizon
            answers = self._best_answers(Request(covering, new, self.deadline))
            self._accuracy = max(self._accuracy, *(answer.accuracy for answer in answers))
            self._checked_until = max(self._checked_until, new[-1])
            kept = [*list(known)[-_MOST_KEPT:], *known.keys() & set(times.tolist())]
            known = {t: known[t] for t in kept} | dict(zip(new, answers, strict=True))
            self._answers = known
        initial = Answer(case.initial, case.scale * case.initial_tolerance, False)
        return [known.get(t, initial) for t in times.tolist()]

    def _best_answers(self, request: Request) -> list[Answer]:
        """Solve at the tightest tolerance that is needed and that there is time for."""
        tols, now = self._useful_tols(request), time.monotonic()
        if not self._enough:
            with suppress(ReferenceUnavailable):  # nearly always, a part of the time is enough
                hurried = request._replace(deadline=now + (request.deadline - now) / 3)
                answers = self._checked(hurried, tols[-1], self._solve(tols[-2]).frames(hurried))
                return self._sharpened(request, tols[-1], answers)
        answers = self._checked(request, tols[1], self._solve(tols[0]).frames(request))
        with suppress(ReferenceUnavailable):
            for tol in tols[2:]:
                is_poor = [a.accuracy > self._enough * np.ptp(a.frame.bounds()) for a in answers]
                if not (count := np.flatnonzero(is_poor).max(initial=-1) + 1):
                    break
                early = request._replace(times=request.times[:count])
                answers[:count] = self._checked(early, tol, [a.frame for a in answers[:count]])
        return answers

    def _useful_tols(self, request: Request) -> list[float]:
        """The tolerances to try. Where an inflow makes u large, the tightest would never end."""
        case, loosest = request.case, self._solve(self._tols[0])
        if case.u_range.is_bounded or not may_magnify_errors(case):
            return self._tols
        loosest.frames(request)
        is_large = loosest.highest > _LARGE * case.scale
        least = tightest_tol(case, loosest.highest) / 100 if is_large else 0.0
        return self._tols[:2] + [tol for tol in self._tols[2:] if tol >= least]

    def _sharpened(self, request: Request, tol: float, answers: list[Answer]) -> list[Answer]:
        """Solve again at the tightest tolerance, if magnified errors have spoilt an answer."""
        case = request.case
        tight = tightest_tol(case, self._solve(tol).highest)
        poor = any(
            a.magnified and a.accuracy > _POOR * _promised(case, tol, a.frame) for a in answers
        )
        if not poor or _RATIO * tight > tol:
            return answers
        try:
            frames = self._solve(tight).frames(request, self._ceiling(case, tol))
            sharper = self._enclosed(request, tight, frames)
        except ReferenceUnavailable:
            return answers
        return [
            Answer(new.frame, max(new.accuracy, _promised(case, tol, new.frame)), True)
            if old.magnified
            else old
            for old, new in zip(answers, sharper, strict=True)
        ]

    def _checked(self, request: Request, tol: float, rough: list[Piecewise]) -> list[Answer]:
        """Solve at `tol`. The accuracy is the gap from `rough`, and at least the promised one."""
        case, frames = request.case, self._solve(tol).frames(request)
        enclosed = self._enclosed(request, tol, frames)
        return [
            Answer(frame, max(_promised(case, tol, frame), width, _gap(other, frame)), magnified)
            for other, (frame, width, magnified) in zip(rough, enclosed, strict=True)
        ]

    def _enclosed(self, request: Request, tol: float, frames: list[Piecewise]) -> list[Answer]:
        """Bound the frames' errors by solves from lower and higher data, where errors may grow."""
        case = request.case
        if not may_magnify_errors(case):
            return [Answer(frame, 0.0, False) for frame in frames]
        shift, ceiling = enclosing_shift(self.case, tol), self._ceiling(case, tol)
        lower, upper = (self._solve(tol, s).frames(request, ceiling) for s in (-shift, shift))
        widths = map(max, map(_gap, lower, frames), map(_gap, upper, frames))
        return [
            Answer(frame, width, is_magnified(case, shift, width))
            for frame, width in zip(frames, widths, strict=True)
        ]

    def _solve(self, tol: float, shift: float = 0.0) -> Solve:
        return self._solves.setdefault((tol, shift), Solve(tol, shift))

    def _ceiling(self, case: Case, tol: float) -> float:
        """The |u| at which a checking solve stops. Following a blow-up takes 100,000 steps."""
        return math.inf if case.u_range.is_bounded else _ASTRAY * self._solve(tol).highest


def _promised(case: Case, tol: float, frame: Piecewise) -> float:
    height = 0.0 if case.u_range.is_bounded else float(np.abs(frame.sample(2)).max())
    return max(case.scale, height) * promised_error(case, tol)


def _gap(other: Piecewise, fine: Piecewise) -> float:
    x = places_in(fine.breaks, GAUSS)
    return float(np.abs(other(x) - fine(x)).max())
