"""Lines through the domain, on which a typed solution is examined."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.tree import Node
from burgers_core.model.inputs.functions import fit_expression
from burgers_core.model.readers import Expression
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.cross_approximation import GOLDEN, spread_samples

_SHARES = {"x": (0.003, 0.05, 0.17, 0.37, 0.59, 0.79, 0.997), "t": (0.11, 0.47, 0.89)}
_EVEN, _PER_PIECE = 128, 5  # samples
_EVEN_LINES = 40
_SLIVER = 1e-8  # of a line; a narrower piece closes in on a singular point


class Line(NamedTuple):
    variable: str  # along which it runs
    fixed: float  # the other one
    breaks: Floats  # of the solution's fit. They close in on its fronts, kinks and jumps.

    def at(self, points: Any) -> dict[str, Any]:
        return {self.variable: points, "t" if self.variable == "x" else "x": self.fixed}

    @property
    def length(self) -> float:
        return float(self.breaks[-1] - self.breaks[0])

    def samples(self) -> Floats:
        return spread_samples(self.breaks, _EVEN, _PER_PIECE, _SLIVER)

    def place(self, point: float) -> str:
        x, t = (round(float(self.at(point)[variable]), 10) for variable in "xt")
        return f"x = {x:.4g}, t = {t:.4g}"


@lru_cache(maxsize=16)  # a slider asks for the same solution again and again
def lines_through(
    setting: Expression, constants: tuple[tuple[str, float], ...], t_start: float
) -> list[Line]:
    """Profiles at several times, and histories at a few places. A pole on one is refused.

    The first is a profile, and the last a history.
    """
    assert isinstance(setting.source, Node)
    values = dict(constants)
    spans = {"x": (values["x_min"], values["x_max"]), "t": (t_start, values["t_end"])}
    lines = []
    for variable, other in ("xt", "tx"):
        low, high = spans[other]
        for share in _SHARES[variable]:
            fixed = low + (high - low) * (share + 1e-3 * GOLDEN)
            known = {**values, other: fixed}
            try:
                fitted, _ = fit_expression(
                    setting.source, variable, known, spans[variable], "exact", setting.text
                )
            except SettingsError as error:
                reason = f"where {other} = {fixed:.4g}, {error.reason}"
                raise SettingsError("exact", setting.text, reason) from None
            lines.append(Line(variable, fixed, fitted.breaks))
    return lines


def even_lines(fitted: list[Line]) -> list[Line]:
    """Profiles at many more times, which cost little because they are not fitted."""
    interval, (t_start, t_end) = fitted[0].breaks[[0, -1]], fitted[-1].breaks[[0, -1]]
    shares = (np.arange(_EVEN_LINES) + GOLDEN) / _EVEN_LINES
    return [Line("x", t, interval) for t in t_start + (t_end - t_start) * shares]
