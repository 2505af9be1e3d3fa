"""Refuse what has two readings: in typed mathematics, or between the languages that people paste.

Each check gets what has been parsed, and notes a doubt with a way to say either meaning.
"""

from burgers_core.model.formulas.tokens import Cursor, FormulaError, Token
from burgers_core.model.formulas.tree import (
    CONDITIONS,
    Node,
    Whole,
    evaluate,
    name,
    names_in,
    varies,
    walk,
)

_ARITHMETIC = ("+", "-", "*", "negate")


def _leaves_of_arithmetic(node: Node) -> list[Node]:
    pending, leaves = [node], []
    while pending:
        node = pending.pop()
        if node.kind in _ARITHMETIC:
            pending += node.operands
        else:
            leaves.append(node)
    return leaves


def condition(node: Node, sign: Token) -> Node:
    """Require a comparison beside and, or, not: for numbers, Python and C give other results."""
    leaves = _leaves_of_arithmetic(node)
    if not all(leaf.kind in CONDITIONS or leaf.value in (0, 1) for leaf in leaves):
        raise FormulaError(f"“{sign.text}” applies to comparisons, such as (x > 0)", sign.position)
    return node


def check_chain(middle: Node, sign: Token, cursor: Cursor) -> None:
    if any(node.kind in CONDITIONS for node in walk(middle)):
        # A chain holds its middle term twice, so chains within it would double each time.
        raise FormulaError("the middle of a chain cannot hold a comparison", sign.position)
    if cursor.dialect in ("c", "matlab") or sign.kind in ("==", "!="):
        reason = "C and MATLAB read a < x < b as (a < x) < b: write (a < x) & (x < b)"
        cursor.doubt(reason, sign)


def check_sum(terms: tuple[Node, Node], sign: Token, cursor: Cursor) -> None:
    if cursor.dialect == "matlab" and name("eps") in terms and sign.kind == "+":
        reason = "MATLAB's eps is 2.2e-16, and here it is the viscosity: write 1*eps, or a number"
        cursor.doubt(reason, sign)


def check_integer_division(quotient: Node, sign: Token, cursor: Cursor) -> None:
    if cursor.dialect not in ("c", "fortran"):
        return
    leaves = [leaf for operand in quotient.operands for leaf in _leaves_of_arithmetic(operand)]
    are_whole = all(leaf.kind in CONDITIONS or isinstance(leaf.value, Whole) for leaf in leaves)
    if are_whole and (names_in(quotient) or float(evaluate(quotient, {})) % 1):
        reason = "in C and Fortran 1/2 is 0, because both are integers: write 1.0/2"
        cursor.doubt(reason, sign)


def check_joined_divisor(quotient: Node, factors: Node, first: Token, cursor: Cursor) -> None:
    """Doubt `x/2π` and `sin(x)/2x`. Only the like of `1/2x` surely goes from left to right."""
    dividend, divisor = quotient.operands
    if first.kind == "name":
        is_coefficient = divisor.kind == "number" and not varies(dividend)
    else:
        is_coefficient = first.kind == "function" or not varies(divisor)
    if cursor.dialect == "code" or not (is_coefficient and varies(factors)):
        cursor.doubt("a/bc has two readings: write a/(b*c) or a/b*c", first)


def check_power(power: Node, sign: Token, cursor: Cursor, factor_follows: bool) -> None:
    """Doubt a power whose exponent has no clear end. The cursor stands just after it."""
    base, exponent = power.operands
    if base.kind in CONDITIONS and exponent.kind in CONDITIONS:
        cursor.doubt("for an exclusive or, write (a) != (b)", sign)
    is_open = cursor.last.kind != ")" and sign.text.endswith(("^", "*"))
    if not (factor_follows and is_open) or cursor.dialect == "mathematica":
        return
    if base == name("e") and varies(exponent):
        is_doubtful = cursor.is_joined and cursor.next.kind == "name"
    elif base == name("e"):
        is_doubtful = cursor.is_joined or exponent.kind == "negate"
    else:  # 2^2x, but not 10^-3x or x^2(1 - x)
        is_number = base.kind == "number" and base.value != 10 and not varies(exponent)
        is_doubtful = cursor.is_joined and (is_number or cursor.dialect == "code")
    if is_doubtful:
        cursor.doubt("a^bc has two readings: write a^(b*c) or a^b*c", cursor.next)


def check_tower(lower: Token, upper: Token, cursor: Cursor) -> None:
    is_dotted = ".^" in (lower.text, upper.text)
    if cursor.dialect == "matlab" or (is_dotted and cursor.dialect != "julia"):
        reason = "MATLAB reads a^b^c as (a^b)^c, and the others as a^(b^c): add the brackets"
        cursor.doubt(reason, upper)
