"""A typed solution gives the initial condition, the boundary data and, if need be, a source."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.boundary import Boundary
from burgers_core.model.exact.code import source_code
from burgers_core.model.exact.discontinuities import fault
from burgers_core.model.exact.lines import Line, even_lines, lines_through
from burgers_core.model.exact.residual import Gap, Residual, largest_gap, residual_of
from burgers_core.model.flux import Flux
from burgers_core.model.formulas.overflow import evaluate_widely
from burgers_core.model.formulas.tree import Node
from burgers_core.model.inputs.functions import Unusable, blamed_on, fit_expression
from burgers_core.model.problems.problem import Problem, Values
from burgers_core.model.readers import WHOLE_LINE, BoundarySetting, Expression
from burgers_core.model.source import Source, fit_source
from burgers_core.model.specification import Domain
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import TooRough
from burgers_core.numerics.piecewise import Piecewise

_TOO_DETAILED = (
    "it has more detail than can be sampled. That can come of a jump, a kink or a very thin front "
    "that moves, or of a 0/0 near which the derivatives lose their digits."
)
EXACT_BOUNDARIES = ({"left": "exact", "right": "exact"},)  # as the fixes of a message
_MET, _NOTICEABLE = 1e-11, 1e-6  # of the largest |u|, in a boundary condition


class Miss(NamedTuple):
    """How far a typed solution is from meeting a boundary condition."""

    share: float  # of the largest |u|
    words: str


@dataclass(frozen=True)
class Exact:
    setting: Expression
    flux: Flux
    domain: Domain
    needed: Gap | None = None  # the residual, if that serves as the source
    scale: float = 1.0  # about the largest |u|

    @property
    def formula(self) -> Node:
        assert isinstance(self.setting.source, Node)
        return self.setting.source

    @property
    def residual(self) -> Residual:
        return residual_of(self.formula, self.flux.a, self.flux.c, self.domain.eps > 0)

    def notices(self, miss: Miss | None) -> list[Notice]:
        notices = []
        if gap := self.needed:
            message = (
                f"The formula does not solve the equation: its residual reaches {gap.size:.3g}, at "
                f"{gap.place}. That residual is added as a source, which makes it a solution."
            )
            notices.append(Notice("manufactured", message))
        if miss and miss.share > _NOTICEABLE:
            message = (
                f"The formula does not meet {miss.words}. So it is not the solution of this "
                "problem, and errors are not measured against it."
            )
            notices.append(Notice("boundary-not-met", message, EXACT_BOUNDARIES))
        return notices

    def as_problem(self, problem: Problem) -> Problem:
        """Return the problem with this solution as its closed form."""
        return replace(problem, formula=self._at, flux=self.flux.text, left="exact", right="exact")

    def initial(self) -> tuple[Piecewise, float]:
        """Return the fit of the initial condition and its relative accuracy."""
        (low, high), (t_start, t_end), eps = self.domain

        def profile(t: float) -> tuple[Piecewise, float]:
            breaks = low, (low + high) / 2, high
            return fit_expression(self.formula, "x", {"t": t, "eps": eps}, breaks)

        try:
            return profile(t_start)
        except Unusable as error:
            reason = f"at the initial time, t = {t_start:g}, {error}"
        with suppress(Unusable):  # a later start is offered only if it helps
            profile(t_start + 1)
            fix = {"t_start": t_start + 1, "t_end": t_end + 1}
            raise self._refusal(f"{reason} Begin later, with t_start.", fix)
        raise self._refusal(reason)

    def boundary(self, setting: BoundarySetting, x: float) -> BoundarySetting:
        """Give a boundary's setting this solution's values at x, if it is to follow them."""
        if setting.text == WHOLE_LINE:
            reason = "`exact` gives the values on the boundaries itself."
            raise SettingsError("left", WHOLE_LINE, reason, fixes=EXACT_BOUNDARIES)
        if setting.kind == "periodic" or setting.source is not None:
            return setting
        trace = partial(self._trace, x, setting.kind == "neumann")
        return setting._replace(source=trace, is_stated=True)

    def examined(self, given: Source) -> "Exact":
        """Return a copy with `needed` and `scale` measured. Refuse what no source can mend."""
        with blamed_on("exact", self.setting.text):
            lines = lines_through(self.formula, self.domain)
        if reason := fault(self.residual, lines, self.domain):
            raise self._refusal(f"{reason}.")
        gap = largest_gap(self.residual, even_lines(self.domain) + lines, given)
        if not np.isfinite(gap.size):
            raise self._refusal(f"its derivatives are not finite at {gap.place}.")
        if gap.is_rounding:
            return replace(self, scale=gap.largest_u or 1.0)
        if given.setting:
            reason = (
                f"it differs by up to {gap.size:.3g} from the source that makes `exact` a "
                f"solution. At {gap.place} that is {gap.residual:.6g}, and yours is "
                f"{gap.source:.6g}. Leave it out to have the right one."
            )
            raise SettingsError("source", given.setting.text, reason)
        return replace(self, needed=gap, scale=gap.largest_u)

    def manufactured_source(self) -> Source:
        assert self.needed
        try:
            return _fitted_residual(self, self.needed.largest_term)
        except (Unusable, TooRough) as error:
            reason = error if isinstance(error, Unusable) else _TOO_DETAILED
            raise self._refusal(
                f"it is no solution, with a residual of {self.needed.size:.3g} at "
                f"{self.needed.place}. And that cannot serve as a source: {reason}"
            ) from None

    def source_code(self) -> dict[str, str]:
        """Write the source that makes this a solution as a function in several languages."""
        return source_code(self.residual.program, self.residual.total, self.domain.eps)

    def unmet(self, boundaries: Sequence[Boundary]) -> Miss | None:
        """Return the largest miss of a boundary condition, or None if it is only rounding."""
        left, right = boundaries
        if not right.is_periodic:
            misses = [self._miss(side, side.order, side.history.__call__) for side in boundaries]
        else:
            orders = (0, 1) if self.domain.eps else (0,)
            misses = [self._miss(right, k, partial(self._trace, left.x, k)) for k in orders]
        return max(misses) if max(misses).share > _MET else None

    def _miss(self, boundary: Boundary, order: int, imposed: Callable[[Floats], Floats]) -> Miss:
        t = Line("t", boundary.x, self.domain.eps, boundary.history.breaks).samples()
        own = self._trace(boundary.x, order, t)
        gaps = np.abs(own - imposed(t)) * self._binds(boundary, t)
        share = gaps.max() / max(self.scale / np.ptp(self.domain.x) ** order, np.abs(own).max())
        words = (
            f"the {boundary.name} boundary condition: at t = {t[gaps.argmax()]:.4g} its "
            f"{'slope' if order else 'value'} is off by {gaps.max():.3g}"
        )
        return Miss(float(share), words)

    def _binds(self, boundary: Boundary, t: Floats) -> Floats | bool:
        """Tell when a condition binds: at ε = 0, only a flow that enters or is turned back."""
        if self.domain.eps or boundary.is_periodic:
            return True
        leaving = boundary.outward * self.flux.to_speed(self._trace(boundary.x, 0, t))
        entering = -boundary.outward * self.flux.to_speed(boundary.history(t))
        return leaving < np.maximum(entering * boundary.is_dirichlet, 0)

    def _at(self, x: Floats, t: Floats, _values: Values) -> Floats:
        return self._of(0, x, t)

    def _trace(self, x: float, order: int, t: Floats) -> Floats:
        """Return u (order 0) or u_x (order 1) at one place, at those times."""
        return self._of(order, np.full(np.shape(t), x), t)

    def _of(self, order: int, x: Floats, t: Floats) -> Floats:
        """Evaluate u (order 0) or u_x (order 1) at places and times of the same shape."""

        def at(x: Floats) -> Floats:
            known = {"x": x, "t": t, "eps": self.domain.eps}
            if order:
                return self.residual.value(self.residual.slope, known)
            return np.full(x.shape, evaluate_widely(self.formula, known))

        values = at(x)
        if (undefined := np.isnan(values)).any():  # perhaps 0/0, as sin(x)/x is at one point
            values = np.where(undefined, at(x + 4 * np.spacing(np.maximum(np.abs(x), 1))), values)
        return values

    def _refusal(self, reason: str, *fixes: Mapping[str, float]) -> SettingsError:
        return SettingsError("exact", self.setting.text, reason, fixes=fixes)


@lru_cache(maxsize=16)  # a slider asks for the same source again and again
def _fitted_residual(exact: Exact, largest_term: float) -> Source:
    residual, domain = exact.residual, exact.domain
    on_grid = partial(residual.on_grid, domain.eps)
    operations = len(residual.program.needed_by([residual.total]))
    return Source(terms=fit_source(on_grid, exact.formula, operations, domain, largest_term))
