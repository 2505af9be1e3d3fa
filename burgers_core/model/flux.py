"""The flux f(u) of u_t + f(u)_x = ε·u_xx, which may be any quadratic.

With f(u) = a·u²/2 + c·u, the wave speed w = f′(u) = a·u + c solves Burgers' own equation.
"""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import polynomial

from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.surroundings import rewritten
from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.formulas.tree import Node, evaluate, names_in
from burgers_core.numerics.compiled import Floats

_LEAST, _MOST = 1e-12, 1e12  # of |a|
_HIGHEST_DEGREE = 24  # up to which a power is multiplied out
_ARITHMETIC = {"+": polynomial.polyadd, "-": polynomial.polysub, "*": polynomial.polymul}
_DERIVATIVE = re.compile(r"u_?\{?x|uₓ|∂|\bdu\b|\)_x")
_DENSITY = r"\\?rho|ρ"
_ONLY_QUADRATICS = "Only a quadratic flux gives Burgers' equation, such as u^2 or u*(1 - u)"


@dataclass(frozen=True)
class Flux:
    text: str = "u^2/2"
    a: float = 1.0  # f″
    c: float = 0.0  # f′(0)

    @property
    def is_standard(self) -> bool:
        return (self.a, self.c) == (1, 0)

    @property
    def formula(self) -> Node:
        return _parsed(self.text)

    @property
    def inverse(self) -> tuple[float, float]:
        """The factor and the shift that give u from w."""
        return 1 / self.a, -self.c / self.a

    def is_like(self, other: "Flux") -> bool:
        return (self.a, self.c) == (other.a, other.c)

    def to_speed(self, u: Any) -> Any:
        return self.a * u + self.c

    def to_u(self, speed: Any) -> Any:
        return (speed - self.c) / self.a


class FluxReader:
    allowed = "a quadratic in u, such as u^2 or u*(1 - u)"

    def __call__(self, given: Any) -> Flux:
        if not isinstance(given, str):
            raise FormulaError(f"it must be a formula, as text: {self.allowed}")
        if found := _DERIVATIVE.search(given):
            reason = "give the flux and not its derivative: for a·u·u_x it is a*u^2/2"
            raise FormulaError(reason, found.start())
        _, c, half_a, *higher = np.r_[_powers(_parsed(given)), 0, 0]
        if not np.isfinite([c, half_a, *higher]).all():
            raise FormulaError("its coefficients are not finite")
        if any(higher):
            degree = 3 + np.flatnonzero(higher)[-1]
            raise FormulaError(f"it is of degree {degree} in u. {_ONLY_QUADRATICS}")
        if not half_a:
            kind = "linear, so waves would not steepen" if c else "constant, so nothing would flow"
            raise FormulaError(f"it is {kind}. {_ONLY_QUADRATICS}")
        if not _LEAST <= abs(2 * half_a) <= _MOST:
            raise FormulaError("|f″| must lie from 1e-12 to 1e12. Change the units of u")
        return Flux(given.strip(), float(2 * half_a), float(c) + 0.0)


def _parsed(text: str) -> Node:
    """Parse a flux, whose unknown may be called ρ, as in traffic."""
    return parse(rewritten(text, _DENSITY, "u"), ("u",))


def _powers(node: Node) -> Floats:
    """Return a formula's coefficients of 1, u, u², …. Raise FormulaError for no polynomial."""
    if "u" not in names_in(node):
        return np.array([evaluate(node, {})], dtype=float)
    if node.kind == "name":
        return np.array([0.0, 1.0])
    first, last = _powers(node.operands[0]), _powers(node.operands[-1])
    with np.errstate(all="ignore"):
        match node.kind:
            case "negate":
                return -first
            case "+" | "-" | "*":
                return np.asarray(_ARITHMETIC[node.kind](first, last))
            case "/" if last.size == 1:
                return first / last[0]
            case "^" | "pow" if last.size == 1 and 0 <= last[0] * first.size <= _HIGHEST_DEGREE:
                if last[0] % 1 == 0:
                    return np.asarray(polynomial.polypow(first, int(last[0]), None))
    raise FormulaError(f"it is not a polynomial of degree 2 in u. {_ONLY_QUADRATICS}")
