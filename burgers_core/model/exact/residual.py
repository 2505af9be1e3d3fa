"""What a typed solution leaves of the equation: u_t + f′(u)·u_x − ε·u_xx."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.exact.derivatives import derivative
from burgers_core.model.exact.lines import Line
from burgers_core.model.exact.program import Program
from burgers_core.model.formulas.tree import Node, name
from burgers_core.model.source import Source
from burgers_core.numerics.compiled import Floats

# What rounding may leave: shares of the terms at the same point, and of their largest anywhere.
_LOCAL_NOISE, _GLOBAL_NOISE = 1e-10, 1e-12
_FIT_ERROR = 1e-9  # of a given source's largest value
_BATCH = 50_000  # points that are evaluated at once


class Residual(NamedTuple):
    """The program of a residual, and the numbers of the steps that give its parts."""

    program: Program
    u: int
    slope: int
    speed: int  # f′(u)
    terms: tuple[int, ...]  # of the equation, each on its left-hand side
    total: int

    def value(self, step: int, known: dict[str, Any]) -> Floats:
        """Evaluate one step, to an array with the shape of x and t together."""
        shape = np.broadcast_shapes(np.shape(known["x"]), np.shape(known["t"]))
        return np.full(shape, self.program.evaluate([step], known)[0], dtype=float)

    def on_grid(self, eps: float, x: Floats, t: Floats) -> Floats:
        """Evaluate the residual on a grid, with a row for each time."""
        batches = np.array_split(t[:, None], min(1 + x.size * t.size // _BATCH, t.size))
        return np.vstack([self.value(self.total, {"x": x, "t": b, "eps": eps}) for b in batches])


class Gap(NamedTuple):
    """The largest difference between the residual and a source."""

    size: float  # NaN if a derivative is not finite
    place: str
    residual: float  # there
    source: float  # there
    is_rounding: bool  # everywhere
    largest_term: float
    largest_u: float


@lru_cache(maxsize=16)
def residual_of(formula: Node, a: float, c: float, is_viscous: bool) -> Residual:
    """Differentiate a formula to get its residual, for the flux a·u²/2 + c·u."""
    program = Program()
    u = program.add(formula)
    slope = derivative(program, u, "x")
    speed = program.sum(program.product(program.number(a), u), program.number(c))
    terms = [derivative(program, u, "t"), program.product(speed, slope)]
    if is_viscous:
        curvature = derivative(program, slope, "x")
        terms.append(program.product(program.number(-1), program.add(name("eps")), curvature))
    return Residual(program, u, slope, speed, tuple(terms), program.sum(*terms))


def largest_gap(residual: Residual, lines: list[Line], source: Source) -> Gap:
    """Compare the residual with a source along some lines, the last of which is a history."""
    points = [line.at(line.samples()) for line in lines]
    x, t = np.hstack([np.broadcast_arrays(point["x"], point["t"]) for point in points])
    known = {"x": x, "t": t, "eps": lines[0].eps}
    found = residual.program.evaluate([residual.u, *residual.terms], known)
    u, *terms = (np.full(x.size, value) for value in found)
    total, sizes = np.sum(terms, axis=0), np.abs(terms).sum(axis=0)
    given = np.concatenate([source.terms.on_grid(p["x"], p["t"]).ravel() for p in points])
    gaps, height = np.abs(total - given), float(np.abs(u).max())
    # A steady state has no term to go by, so u over the duration serves as the least.
    largest = max(sizes.max(), height / lines[-1].length)
    source_error = _FIT_ERROR * source.largest if source else 0.0
    noise = _LOCAL_NOISE * sizes + _GLOBAL_NOISE * largest + source_error
    worst = int(np.nan_to_num(gaps, nan=np.inf, posinf=np.inf).argmax())
    place = f"x = {x[worst]:.4g}, t = {t[worst]:.4g}"
    is_rounding = bool((gaps <= noise).all())
    return Gap(gaps[worst], place, total[worst], given[worst], is_rounding, largest, height)
