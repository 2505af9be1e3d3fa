"""A whole-line solution holds on the interval while it meets the boundary conditions."""

from collections.abc import Callable
from copy import copy

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references.base import Reference
from burgers_core.references.conditioning import Conditioning

_LOOKS = 256


class Provisional(Reference):
    """Answers from `candidate` while that is known to hold, and from `otherwise()` after."""

    def __init__(self, candidate: Reference, otherwise: Callable[[], Reference]) -> None:
        super().__init__(candidate.case, candidate.deadline)
        self._candidate, self._latest, self._otherwise = candidate, candidate, otherwise
        self._valid_until = candidate.case.t_start
        self._look_until(candidate.case.t_end)

    @property
    def kind(self) -> str:
        return self._latest.kind

    @property
    def accuracy(self) -> float:
        has_answered = self._valid_until > self.case.t_start
        return max(self._latest.accuracy, self._candidate.accuracy if has_answered else 0.0)

    def values(self, x: Floats, t: Floats) -> Floats:
        u = np.empty(x.size)
        for reference, its in self._shares(t):
            u[its] = reference.values(x[its], t[its])
        return u

    def frames(self, times: Floats) -> list[Piecewise]:
        found: dict[float, Piecewise] = {}
        for reference, its in self._shares(times):
            found |= zip(times[its].tolist(), reference.frames(times[its]), strict=True)
        return [found[t] for t in times.tolist()]

    def conditioning(self, times: Floats) -> Conditioning:
        accuracy, magnified = np.empty(times.size), np.empty(times.size, dtype=bool)
        for reference, its in self._shares(times):
            accuracy[its], magnified[its] = reference.conditioning(times[its])
        return Conditioning(accuracy, magnified)

    def roughly(self, share: float) -> Reference:
        rough = copy(self)
        rough._latest = self._latest.roughly(share)
        return rough

    def _shares(self, times: Floats) -> list[tuple[Reference, np.ndarray]]:
        """Each reference that is needed, with a mask of the times that it answers."""
        self._look_until(times.max(initial=0))
        early = (times <= self._valid_until) & (self._valid_until > self.case.t_start)
        shares = [(self._candidate, early), (self._latest, ~early)]
        return [(reference, its) for reference, its in shares if its.any()]

    def _look_until(self, t: float) -> None:
        if t > self._valid_until and self._latest is self._candidate:
            if self._meets_boundaries(t):
                self._valid_until = t
            else:
                self._latest = self._otherwise()

    def _meets_boundaries(self, t: float) -> bool:
        case = self.case if t <= self.case.t_end else self.case.until(t)
        # A gap at a boundary lets mass in, which moves a front of slope scale²/ε.
        leverage = max(1.0, case.scale**2 * (t - case.t_start) / case.eps)
        allowed = max(2e-15 * case.scale, self._candidate.accuracy / (10 * leverage))
        # A wave may pass the boundary early in a long run, and the data may hold a short pulse.
        waits = (t - case.t_start) * np.geomspace(1e-9, 1 / _LOOKS, _LOOKS // 4)
        looks = np.r_[np.linspace(self._valid_until, t, _LOOKS), case.t_start + waits]
        for boundary in case.boundaries:
            if boundary.follows_formula and self._candidate.kind == "closed-form":
                continue
            times = np.r_[looks, boundary.history.places(3).ravel()]
            times = times[(self._valid_until <= times) & (times <= t)]
            gaps = np.abs(self._candidate(boundary.x, times) - boundary.history(times))
            if not gaps.max() <= allowed:
                return False
        return True
