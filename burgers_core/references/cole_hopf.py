"""The Cole–Hopf solution, for an initial condition that has been extended to the whole line."""

from functools import cached_property

import numpy as np

from burgers_core.hopf.cole_hopf import ViscousWave
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise_algebra import mean_of, rescaled, with_constant_ends
from burgers_core.references.base import Analytic
from burgers_core.references.zero_boundaries import has_zero_boundaries, odd_extension

_AT_ONCE = 1e-25  # an elapsed time for which the initial condition is the answer


class ColeHopf(Analytic):
    """The solution between periodic boundaries, or zero ones, whose odd extension is periodic."""

    kind = "cole-hopf"

    @staticmethod
    def applies(case: Case) -> bool:
        return case.periodic or has_zero_boundaries(case)

    def values(self, x: Floats, t: Floats) -> Floats:
        elapsed = t - self.case.t_start
        begun = elapsed > _AT_ONCE
        u = self.case.initial(x) if not begun.all() else np.empty(x.size)
        if begun.any():
            u[begun] = self._solution(x[begun], elapsed[begun])
        return u

    def _solution(self, x: Floats, elapsed: Floats) -> Floats:
        wave, mean = self._wave
        if mean:  # seen from a frame that moves with the mean, the potential is periodic too
            x = self.case.x_min + (x - self.case.x_min - mean * elapsed) % wave.period
        return mean + wave(x, elapsed, self.check_deadline)

    @cached_property
    def _wave(self) -> tuple[ViscousWave, float]:
        """One period of u₀ less its mean, and that mean."""
        case = self.case
        mean = mean_of(case.initial) if case.periodic else 0.0
        initial = rescaled(case.initial, 1, -mean) if case.periodic else odd_extension(case.initial)
        return ViscousWave(initial, case.eps, float(np.ptp(initial.breaks))), mean


class OnWholeLine(ColeHopf):
    """The solution for `whole-line`, where the interval is only a window."""

    _later: tuple[float, ViscousWave] | None = None  # it holds up to that time, after the final one

    @staticmethod
    def applies(case: Case) -> bool:
        return case.line is not None

    @property
    def accuracy(self) -> float:
        # A fit errs in proportion to its largest value, and that may lie outside the window.
        line = (self._later[1] if self._later else self._until_end).initial
        return super().accuracy * max(1.0, np.abs(line.bounds()).max() / self.case.scale)

    @property
    def _travel(self) -> float:
        return float(np.ptp((self._later[1] if self._later else self._until_end).initial.breaks))

    def _solution(self, x: Floats, elapsed: Floats) -> Floats:
        case, u = self.case, np.empty(x.size)
        early, latest = elapsed <= case.duration, case.t_start + elapsed.max()
        u[early] = self._until_end(x[early], elapsed[early], self.check_deadline)
        if not early.all():
            later = self._later  # another thread may replace it
            if not later or latest > later[0]:
                later = self._later = latest, ViscousWave(case.line_until(latest), case.eps)
            u[~early] = later[1](x[~early], elapsed[~early], self.check_deadline)
        return u

    @cached_property
    def _until_end(self) -> ViscousWave:
        return ViscousWave(self.case.line_until(self.case.t_end), self.case.eps)


class ConstantEnds(ColeHopf):
    """u₀ continued by its boundary values: the solution until a wave reaches a boundary."""

    @staticmethod
    def applies(case: Case) -> bool:
        return False

    @staticmethod
    def may_apply(case: Case) -> bool:
        return all(side.is_dirichlet and side.constant is not None for side in case.boundaries)

    @property
    def _travel(self) -> float:
        return 2 * self.case.scale * self.case.duration

    def _solution(self, x: Floats, elapsed: Floats) -> Floats:
        case, longest = self.case, elapsed.max()
        margin = case.length + 2 * case.scale * longest + 20 * np.sqrt(case.eps * longest)
        left, right = (boundary.history(case.t_start) for boundary in case.boundaries)
        initial = with_constant_ends(case.initial, left, right, margin)
        return ViscousWave(initial, case.eps)(x, elapsed, self.check_deadline)
