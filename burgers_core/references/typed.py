"""The solution that the user typed as `exact`."""

from functools import cached_property

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.series import spans_of
from burgers_core.references.base import ROUNDING, Analytic, ReferenceUnavailable

_STEEPEST = 1e4  # times scale/length. An initial slope beyond that is at a singular point.


class Typed(Analytic):
    kind = "closed-form"

    @staticmethod
    def applies(case: Case) -> bool:
        return case.exact is not None and not case.unmet_by_exact

    @cached_property
    def accuracy(self) -> float:
        """A bound on what the rounding of x does to u on the steepest slope."""
        case = self.case
        reach = case.extent + case.scale * case.duration
        steepest = min(
            max(map(abs, case.initial.derivative().bounds())), _STEEPEST * case.scale / case.length
        )
        if case.eps:
            steepest = max(steepest, case.u_range.spread**2 / (8 * case.eps))
        floor = case.scale * max(1e-12, 10 * case.initial_tolerance)
        return max(floor, 2 * ROUNDING * reach * steepest)

    def values(self, x: Floats, t: Floats) -> Floats:
        if t.max() > self.case.t_end and (fault := self._fault_until(float(t.max()))):
            raise ReferenceUnavailable(f"after the final time, the formula {fault}")
        return self.case.formula(x, t)

    def _fault_until(self, t: float) -> str | None:
        """Say how the formula stops being the solution by a later time, or return None."""
        later = self.case.until(t)
        assert later.exact and self.case.exact
        if (gap := later.exact.needed) and not self.case.exact.needed:
            return f"no longer solves the equation: its residual is {gap.size:.3g} at {gap.place}"
        return f"misses {later.unmet_by_exact.words}" if later.unmet_by_exact else None

    def _first_pieces(self, times: Floats) -> tuple[Floats, Integers]:
        """Begin with the source's breaks too, since it may raise a narrow pulse anywhere."""
        case = self.case
        if not case.source:
            return super()._first_pieces(times)
        spans = spans_of(np.union1d(case.initial.breaks, case.source.terms.x_breaks))
        return np.tile(spans, (times.size, 1)), np.arange(times.size).repeat(len(spans))
