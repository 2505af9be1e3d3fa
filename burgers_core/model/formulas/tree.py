"""A parsed formula, the operations that it may hold, and its value."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from scipy import special


class Node(NamedTuple):
    """A leaf ("number" or "name", with its `value`), or an operation on `operands`."""

    kind: str
    operands: tuple["Node", ...] = ()
    value: Any = None


class Whole(float):
    """A number that was written without a point, which C and Fortran divide as an integer."""


class Function(NamedTuple):
    """A function of the language. Its formulas are in its arguments a and b, and its value y."""

    apply: Callable[..., Any]
    by_a: str = "0"  # the derivative between its jumps; min, max and where have their own rules
    by_b: str = "0"
    counts: Sequence[int] = (1,)  # how many arguments it may have
    portable: str = ""  # how to write it in other languages, none of which has it


def _as_number(test: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *operands: test(*operands) * 1.0


VARIABLES = ("x", "t")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONDITIONS = (*COMPARISONS, "and", "or")
UNDEFINED = Node("/", (Node("number", value=0.0),) * 2)  # where no case of a definition applies
CONSTANTS = {"pi": np.pi, "e": np.e}
Operations = Mapping[str, Callable[..., Any]]
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
    "<": _as_number(np.less),
    "<=": _as_number(np.less_equal),
    ">": _as_number(np.greater),
    ">=": _as_number(np.greater_equal),
    "==": _as_number(np.equal),
    "!=": _as_number(np.not_equal),
    "and": _as_number(np.logical_and),
    "or": _as_number(np.logical_or),
}
FUNCTIONS = {
    "sin": Function(np.sin, "cos(a)"),
    "cos": Function(np.cos, "-sin(a)"),
    "tan": Function(np.tan, "1 + y^2"),
    "sinh": Function(np.sinh, "cosh(a)"),
    "cosh": Function(np.cosh, "sinh(a)"),
    "tanh": Function(np.tanh, "1 - y^2"),
    "asin": Function(np.asin, "1/sqrt(1 - a^2)"),
    "acos": Function(np.acos, "-1/sqrt(1 - a^2)"),
    "atan": Function(np.atan, "1/(1 + a^2)"),
    "asinh": Function(np.asinh, "1/sqrt(a^2 + 1)"),
    "acosh": Function(np.acosh, "1/sqrt(a^2 - 1)"),
    "atanh": Function(np.atanh, "1/(1 - a^2)"),
    "exp": Function(np.exp, "y"),
    "log": Function(np.log, "1/a"),
    "log10": Function(np.log10, "1/(log(10)*a)"),
    "log2": Function(np.log2, "1/(log(2)*a)"),
    "log1p": Function(np.log1p, "1/(1 + a)"),
    "expm1": Function(np.expm1, "exp(a)"),
    "cbrt": Function(np.cbrt, "1/(3*y^2)"),
    "trunc": Function(np.trunc),
    "rint": Function(np.rint),
    "sqrt": Function(np.sqrt, "0.5/y"),
    "abs": Function(np.abs, "sign(a)"),
    "sign": Function(np.sign),
    "floor": Function(np.floor),
    "ceil": Function(np.ceil),
    "sec": Function(lambda a: 1 / np.cos(a), "y*tan(a)", portable="1/cos(a)"),
    "cot": Function(lambda a: 1 / np.tan(a), "-(1 + y^2)", portable="1/tan(a)"),
    "sech": Function(lambda a: 1 / np.cosh(a), "-y*tanh(a)", portable="1/cosh(a)"),
    "coth": Function(lambda a: 1 / np.tanh(a), "1 - y^2", portable="1/tanh(a)"),
    "erf": Function(special.erf, "2*exp(-a^2)/sqrt(pi)"),
    "erfc": Function(special.erfc, "-2*exp(-a^2)/sqrt(pi)"),
    "erfcx": Function(special.erfcx, "2*a*y - 2/sqrt(pi)"),
    "erfinv": Function(special.erfinv, "0.5*sqrt(pi)*exp(y^2)"),
    "normal_sinc": Function(np.sinc, "(cos(pi*a) - y)/a", portable="sin(pi*a)/(pi*a)"),
    "round": Function(lambda a: np.trunc(a + np.copysign(0.5, a))),
    "heaviside": Function(lambda a, b=0.5: np.heaviside(a, b), counts=(1, 2), portable="a > 0"),
    "mod": Function(np.mod, "1", "-floor(a/b)", counts=(2,)),
    "fmod": Function(np.fmod, "1", "-trunc(a/b)", counts=(2,)),
    "ieee_remainder": Function(
        lambda a, b: a - b * np.rint(np.divide(a, b)), "1", "-rint(a/b)", (2,), "a - b*rint(a/b)"
    ),
    "atan2": Function(np.atan2, "b/(a^2 + b^2)", "-a/(a^2 + b^2)", counts=(2,)),
    "hypot": Function(np.hypot, "a/y", "b/y", counts=(2,)),
    "copysign": Function(np.copysign, "sign(a)*copysign(1, b)", counts=(2,)),
    "pow": Function(np.power, "b*a^(b - 1)", "y*log(a)", counts=(2,)),
    "min": Function(lambda *a: reduce(np.minimum, a), counts=range(2, 21)),
    "max": Function(lambda *a: reduce(np.maximum, a), counts=range(2, 21)),
    "where": Function(np.where, counts=(3,)),
}
APPLY = OPERATORS | {name: function.apply for name, function in FUNCTIONS.items()}


def number(value: float) -> Node:
    return Node("number", value=float(value))


def name(text: str) -> Node:
    return Node("name", value=text)


def evaluate(node: Node, values: Mapping[str, Any]) -> Any:
    """Evaluate a formula in floating point, where an overflow quietly gives an infinity."""
    with np.errstate(all="ignore"):
        return value_of(node, {**CONSTANTS, **values})


def value_of(node: Node, values: Mapping[str, Any], apply: Operations = APPLY) -> Any:
    """Evaluate under the caller's `np.errstate`. `values` must hold the constants too."""
    if node.kind == "number":
        return node.value
    if node.kind == "name":
        return values[node.value]
    return apply[node.kind](*[value_of(operand, values, apply) for operand in node.operands])


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        yield (node := pending.pop())
        pending += node.operands


def names_in(node: Node) -> set[str]:
    return {leaf.value for leaf in walk(node) if leaf.kind == "name"} - CONSTANTS.keys()


def varies(node: Node) -> bool:
    return not names_in(node).isdisjoint(VARIABLES)


def mapped(node: Node, change: Callable[[Node], Node]) -> Node:
    """Rebuild a tree from the leaves up, with `change` applied to each node."""
    return change(node._replace(operands=tuple([mapped(part, change) for part in node.operands])))


def filled(node: Node, replacements: Mapping[str, Node]) -> Node:
    """Replace names by formulas."""
    return mapped(node, lambda n: replacements.get(n.value, n) if n.kind == "name" else n)


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    """Replace names, and simplify what that leaves, such as 0·x or x + 0."""
    return mapped(filled(node, replacements), _tidied)


def _tidied(node: Node) -> Node:
    zero, one = number(0), number(1)
    if node.kind == "where" and not names_in(node.operands[0]):
        return node.operands[1] if evaluate(node.operands[0], {}) else node.operands[2]
    if node.operands and all(operand.kind == "number" for operand in node.operands):
        value = float(evaluate(node, {}))
        if abs(value) < 1e6 and value == round(value, 6):  # 1/3 reads better than its digits
            return number(value)
    if len(node.operands) != 2:
        return node
    left, right = node.operands
    if (node.kind == "*" and zero in node.operands) or (node.kind, left) == ("/", zero):
        return zero
    if (node.kind, right) in (("+", zero), ("-", zero), ("*", one), ("/", one)):
        return left
    if (node.kind, left) in (("+", zero), ("*", one)):
        return right
    return Node("negate", (right,)) if (node.kind, left) == ("-", zero) else node
