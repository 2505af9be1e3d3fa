"""Evaluate a formula whose parts leave the range of floating point, though its value does not.

An example is (exp(x/ε) − 1)/(exp(1/ε) − 1). Each part is then held as mantissa·exp(shift).
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import erfcx

from burgers_core.model.formulas.tree import APPLY, COMPARISONS, CONSTANTS, Node, value_of, walk

_REACH = 300.0  # numbers within exp(±300) keep the shift 0, and a product of two is still finite


class Wide(NamedTuple):
    mantissa: Any
    shift: Any = 0.0

    @staticmethod
    def of(number: Any) -> "Wide":
        return number if isinstance(number, Wide) else Wide(number)

    @property
    def value(self) -> Any:
        return np.where(self.mantissa == 0, 0.0, self.mantissa * np.exp(self.shift))


def evaluate_widely(formula: Node, values: Mapping[str, Any]) -> Any:
    """Evaluate a formula, even where one of its parts overflows or underflows."""
    named = {**CONSTANTS, **values}
    on_underflow: Any = "raise" if _magnifies(formula) else "ignore"
    with suppress(FloatingPointError), np.errstate(all="ignore", over="raise", under=on_underflow):
        found = value_of(formula, named)
        if on_underflow == "ignore" or np.isfinite(found).all():  # erfc underflows in silence
            return found
    with np.errstate(all="ignore"):
        return Wide.of(value_of(formula, named, APPLY_WIDELY)).value


@lru_cache(maxsize=64)
def _magnifies(formula: Node) -> bool:
    """Whether a part that underflows may be a divisor or have its logarithm taken."""
    parts = (n.operands[-1] for n in walk(formula) if n.kind in ("/", "log", "log2", "log10"))
    vanishing = ("exp", "sech", "erfc", "^", "pow")
    return any(node.kind in vanishing for part in parts for node in walk(part))


def _within_reach(kind: str, *operands: Any) -> Wide:
    """Apply one operation, and move a very large or small mantissa into the shift."""
    mantissa, shift = _applied(kind, [Wide.of(operand) for operand in operands])
    size = np.log(np.abs(mantissa))
    is_far = np.isfinite(size) & (np.abs(size) > _REACH)
    return Wide(np.where(is_far, np.sign(mantissa), mantissa), shift + np.where(is_far, size, 0))


APPLY_WIDELY = {kind: partial(_within_reach, kind) for kind in APPLY}


def _applied(kind: str, operands: list[Wide]) -> Wide:
    first, last, apply = operands[0], operands[-1], APPLY[kind]
    match kind:
        case "exp" | "expm1" | "sinh" | "cosh" | "sech":
            return _exponential(kind, first.value)
        case "erfc":
            z = first.value
            is_far = np.isfinite(z) & (z > _REACH**0.5)
            return Wide(np.where(is_far, erfcx(z), apply(z)), np.where(is_far, -z * z, 0))
        case "log" | "log2" | "log10":
            return Wide(apply(first.mantissa) + first.shift * apply(np.e))
        case "*":
            return Wide(apply(first.mantissa, last.mantissa), first.shift + last.shift)
        case "/":
            return Wide(apply(first.mantissa, last.mantissa), first.shift - last.shift)
        case "^" | "pow" | "sqrt":
            return _power(first, 0.5 if kind == "sqrt" else last.value)
        case "where":
            return Wide(*(apply(first.mantissa, *p) for p in zip(*operands[1:], strict=True)))
    if kind in ("+", "-", "negate", "abs", "min", "max", *COMPARISONS):
        shifts = [np.where(part.mantissa == 0, -np.inf, part.shift) for part in operands]
        common = np.nan_to_num(np.max(np.broadcast_arrays(*shifts), axis=0), neginf=0)
        result = apply(*(Wide(part.mantissa, part.shift - common).value for part in operands))
        return Wide(result, 0.0 if kind in COMPARISONS else common)
    return Wide(apply(*(part.value for part in operands)))


def _exponential(kind: str, z: Any) -> Wide:
    """Apply exp or one of its relatives, each of which is a multiple of exp(±z) far out."""
    factor, shift = {
        "exp": (1.0, z),
        "expm1": (1.0, z),
        "sinh": (np.sign(z) / 2, np.abs(z)),
        "cosh": (0.5, np.abs(z)),
        "sech": (2.0, -np.abs(z)),
    }[kind]
    is_far = np.isfinite(z) & ((z if kind == "expm1" else np.abs(z)) > _REACH)
    return Wide(np.where(is_far, factor, APPLY[kind](z)), np.where(is_far, shift, 0))


def _power(base: Wide, exponent: Any) -> Wide:
    size = exponent * np.log(np.abs(base.mantissa))
    is_far = np.isfinite(size) & (np.abs(size) > _REACH)
    mantissa = np.where(is_far, np.sign(base.mantissa), base.mantissa) ** exponent
    shift = np.where(base.shift == 0, 0, base.shift * exponent)  # the exponent may be infinite
    return Wide(mantissa, shift + np.where(is_far, size, 0))
