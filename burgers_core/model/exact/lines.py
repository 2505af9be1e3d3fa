"""Lines through the domain, on which a typed solution is examined."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.formulas.features import spots
from burgers_core.model.formulas.tree import Node
from burgers_core.model.inputs.functions import Unusable, fit_expression
from burgers_core.model.specification import Domain
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.cross_approximation import GOLDEN, spread_samples

_SHARES = {"x": (0.003, 0.05, 0.17, 0.37, 0.59, 0.79, 0.997), "t": (0.11, 0.47, 0.89)}
_EVEN, _PER_PIECE = 128, 5  # samples
_EVEN_LINES = 40
_SLIVER = 1e-8  # of a line; a narrower piece closes in on a singular point


class Line(NamedTuple):
    variable: str  # along which it runs
    fixed: float  # the other one
    eps: float
    breaks: Floats  # of the solution's fit. They close in on its fronts, kinks and jumps.

    def at(self, points: Any) -> dict[str, Any]:
        """Return the values of a formula's names at those points of the line."""
        return {"x": self.fixed, "t": self.fixed, "eps": self.eps} | {self.variable: points}

    @property
    def length(self) -> float:
        return float(self.breaks[-1] - self.breaks[0])

    def samples(self) -> Floats:
        return spread_samples(self.breaks, _EVEN, _PER_PIECE, _SLIVER)

    def place(self, point: float) -> str:
        x, t = (round(float(self.at(point)[variable]), 10) for variable in "xt")
        return f"x = {x:.4g}, t = {t:.4g}"


@lru_cache(maxsize=16)  # a slider asks for the same solution again and again
def lines_through(formula: Node, domain: Domain) -> list[Line]:
    """Fit profiles at several times, and then histories at a few places. A pole is Unusable."""
    lines, found = [], spots(formula, *domain)
    for variable, other in ("xt", "tx"):
        span, (low, high) = getattr(domain, variable), getattr(domain, other)
        spread = [low + (high - low) * (share + 1e-3 * GOLDEN) for share in _SHARES[variable]]
        for fixed in spread + [spot["xt".index(other)] for spot in found]:
            try:
                fit, _ = fit_expression(formula, variable, {other: fixed, "eps": domain.eps}, span)
            except Unusable as error:
                raise Unusable(f"where {other} = {fixed:.4g}, {error}") from None
            lines.append(Line(variable, fixed, domain.eps, fit.breaks))
    return lines


def even_lines(domain: Domain) -> list[Line]:
    """Return profiles at many more times, which cost little because they are not fitted."""
    t_start, t_end = domain.t
    times = t_start + (t_end - t_start) * ((np.arange(_EVEN_LINES) + GOLDEN) / _EVEN_LINES)
    return [Line("x", t, domain.eps, np.array(domain.x)) for t in times]
