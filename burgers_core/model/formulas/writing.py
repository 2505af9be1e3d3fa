"""Write a tree out again: as text that parses back, and as MathML to show how it was read."""

from html import escape
from typing import TypeAlias

from burgers_core.model.formulas.tree import COMPARISONS, UNDEFINED, Node, mapped

Markup: TypeAlias = list["Markup | str"]  # a MathML element as [tag, child, …]

_RANK = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 3), "+": 4, "-": 4}
_RANK |= {"*": 5, "/": 5, "slash": 5, "negate": 5, "^": 7}
_ATOM = 8
_SYMBOLS = {"pi": "π", "eps": "ε", "sigma": "σ", "alpha": "α", "mu": "μ", "gamma": "γ"}
_SYMBOLS |= {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "theta1": "ϑ₁", "theta3": "ϑ₃"}
_SYMBOLS["slash"] = "/"  # a quotient that is set on one line
_SYMBOLS |= {"dt": "Δt", "dx": "Δx"}
_INDEXED = {"u_left": "L", "u_right": "R"}


def number_text(value: float) -> str:
    """Return the shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0").replace("e-0", "e-").replace("e+", "e")


def _rank(node: Node) -> int:
    if node.kind == "number" and node.value < 0:
        return _RANK["negate"]
    return _RANK.get(node.kind, _ATOM)


def _signed(node: Node) -> bool:
    """Whether a formula is written with a minus sign in front."""
    if node.kind in ("*", "/"):
        return _signed(node.operands[0])
    return node.kind == "negate" or (node.kind == "number" and node.value < 0)


def bracketed(node: Node) -> list[bool]:
    """Tell for each operand of an operator whether it needs brackets."""
    rank, last = _RANK[node.kind], node.operands[-1]
    needs_last = _rank(last) <= rank or (_signed(last) and rank > _RANK["<"])
    if node.kind == "negate":
        return [needs_last]
    if rank in (_RANK["<"], _RANK["^"]):  # these do not group from the left
        return [_rank(node.operands[0]) <= rank, needs_last]
    return [_rank(node.operands[0]) < rank, needs_last]


def to_text(node: Node) -> str:
    if node.kind == "number":
        return number_text(node.value)
    if node.kind == "name":
        return str(node.value)
    parts = [to_text(operand) for operand in node.operands]
    if node.kind not in _RANK:
        return f"{node.kind}({', '.join(parts)})"
    parts = [f"({p})" if needs else p for p, needs in zip(parts, bracketed(node), strict=True)]
    if node.kind == "negate":
        return f"-{parts[0]}"
    return (node.kind if _RANK[node.kind] >= _RANK["*"] else f" {node.kind} ").join(parts)


def to_mathml(node: Node) -> str:
    """Write MathML from the tree alone, so that nothing typed can reach the page as markup."""
    return serialised(["math", _markup(node)])


def on_one_line(node: Node) -> Node:
    """Mark each quotient, so that `to_mathml` writes a slash and not a stacked fraction."""
    return mapped(node, lambda part: part._replace(kind="slash") if part.kind == "/" else part)


def text_as_mathml(text: str) -> str:
    return serialised(["math", ["mtext", text]])


def serialised(markup: Markup | str) -> str:
    if isinstance(markup, str):
        return escape(markup)
    return f"<{markup[0]}>{''.join(map(serialised, markup[1:]))}</{markup[0]}>"


def _markup(node: Node) -> Markup:
    if node.kind == "number":
        return _number_markup(node.value)
    if node.kind == "name":
        if node.value in _INDEXED:
            return ["msub", ["mi", "u"], ["mtext", _INDEXED[node.value]]]
        if node.value.startswith("u["):  # a scheme's neighbour
            return ["msub", ["mi", "u"], ["mtext", node.value[2:-1].replace("-", "−")]]
        return ["mi", _SYMBOLS.get(node.value, node.value)]
    if node.kind == "where":
        return ["mtable", *_cases(node)]
    parts = [_markup(operand) for operand in node.operands]
    if node.kind == "/":
        return ["mfrac", *parts]
    if node.kind == "derivative":  # of the first operand, by the second
        return ["msub", _fenced(parts[0]), parts[1]]
    if node.kind == "sqrt":
        return ["msqrt", parts[0]]
    if node.kind == "abs":
        return _fenced(parts[0], "||")
    if node.kind not in _RANK:
        comma: Markup = ["mo", ","]
        listed = [item for part in parts for item in (comma, part)][1:]
        return ["mrow", ["mi", node.kind], _fenced(["mrow", *listed])]
    fenced = [_fenced(p) if needs else p for p, needs in zip(parts, bracketed(node), strict=True)]
    if node.kind == "^":
        return ["msup", fenced[0], parts[1]]
    if node.kind == "negate":
        return ["mrow", ["mo", "−"], parts[0] if node.operands[0].kind in ("*", "/") else fenced[0]]
    if node.kind == "*" and (bracketed(node)[1] or not to_text(node.operands[1])[0].isdigit()):
        return ["mrow", fenced[0], ["mtext", "\u2009"], fenced[1]]
    sign = "·" if node.kind == "*" else _SYMBOLS.get(node.kind, node.kind)
    return ["mrow", fenced[0], ["mo", sign], fenced[1]]


def _number_markup(value: float) -> Markup:
    digits, _, exponent = number_text(value).replace("-", "−").partition("e")
    if not exponent:
        return ["mn", digits]
    return ["mrow", ["mn", digits], ["mo", "×"], ["msup", ["mn", "10"], ["mn", exponent]]]


def _fenced(inner: Markup, fences: str = "()") -> Markup:
    return ["mrow", ["mo", fences[0]], inner, ["mo", fences[1]]]


def _cases(node: Node) -> list[Markup]:
    if node == UNDEFINED:
        return []
    if node.kind != "where":
        return [["mtr", ["mtd", _markup(node)], ["mtd", ["mtext", "otherwise"]]]]
    condition, then, otherwise = node.operands
    when: Markup = ["mtd", ["mtext", "if\u00a0"], _markup(condition)]
    return [["mtr", ["mtd", _markup(then)], when], *_cases(otherwise)]
