"""A problem as it is asked for, before any of its data are fitted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.flux import Flux
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import evaluate
from burgers_core.model.problems.problem import Problem, Values
from burgers_core.model.readers import InitialSetting
from burgers_core.numerics.compiled import Floats


class Domain(NamedTuple):
    """All that the fit of a formula in x, t and eps depends on. It is the key of cached fits."""

    x: tuple[float, float]
    t: tuple[float, float]
    eps: float


@dataclass(frozen=True)
class Specification:
    problem: Problem
    values: Values  # eps, the interval, t_end and the problem's parameters
    u0: InitialSetting | None  # of `custom`
    flux: Flux

    @property
    def eps(self) -> float:
        return self.values["eps"]

    @property
    def x_min(self) -> float:
        return self.values["x_min"]

    @property
    def x_max(self) -> float:
        return self.values["x_max"]

    @property
    def t_start(self) -> float:
        return float(self.problem.t_start)

    @property
    def t_end(self) -> float:
        return self.values["t_end"]

    @property
    def length(self) -> float:
        return self.x_max - self.x_min

    @property
    def extent(self) -> float:
        """The size to which the rounding of x is relative."""
        return max(abs(self.x_min), abs(self.x_max), self.length)

    @property
    def duration(self) -> float:
        return self.t_end - self.t_start

    @cached_property
    def domain(self) -> Domain:
        return Domain((self.x_min, self.x_max), (self.t_start, self.t_end), self.eps)

    def edge(self, side: str) -> float:
        return self.x_min if side == "left" else self.x_max

    def closed_form(self, x: Any, t: Any) -> Floats:
        """Evaluate the problem's own u(x, t)."""
        formula, values = self.problem.formula, self.values
        assert formula is not None
        if isinstance(formula, str):
            return evaluate(parse(formula, ("x", "t", *values)), {**values, "x": x, "t": t})
        x, t = np.broadcast_arrays(x, t)
        return formula(x, t, values)
