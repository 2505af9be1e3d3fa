"""Turn a function's name and arguments into a tree of our own operations."""

from collections.abc import Callable, Sequence

from burgers_core.model.formulas.spellings import DISAGREEMENTS, argument_counts, meanings
from burgers_core.model.formulas.tokens import FormulaError, Token
from burgers_core.model.formulas.tree import UNDEFINED, Node, filled, name, number, varies

Arguments = Sequence[Node]
Parse = Callable[[str, tuple[str, ...]], Node]
# What only the functions in WITH_LISTS take.
NOT_VALUES = ("list", "none", "min=", "max=")


def build_call(function: Token, arguments: Arguments, parse: Parse) -> Node:
    called, count = function.text, len(arguments)
    if formula := meanings(called, function.dialect).get(count):
        return filled(parse(formula, ("a", "b", "c")), dict(zip("abc", arguments, strict=False)))
    if called in _LIST_READERS:
        read, usage = _LIST_READERS[called]
        try:
            return read(arguments)
        except ValueError:  # the arguments do not unpack
            raise FormulaError(f"write it as {usage}", function.position) from None
    counts = [1] if called == "f" else argument_counts(called, function.dialect)  # a scheme's flux
    if count not in counts:
        if called in DISAGREEMENTS:
            raise FormulaError(DISAGREEMENTS[called], function.position)
        span = str(counts[0]) if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
        reason = f"{called} takes {span} argument{'s' if counts[-1] > 1 else ''}"
        raise FormulaError(reason, function.position)
    if called == "heaviside" and count == 2 and varies(arguments[1]):
        raise FormulaError("heaviside's second argument is its value at 0", function.position)
    return Node(called, tuple(arguments))


def first_that_holds(rows: Sequence[Arguments], otherwise: Node = UNDEFINED) -> Node:
    """Choose the first value whose condition holds. Each row is a value and its condition."""
    for value, condition in reversed(rows):
        is_always = condition == number(1)
        otherwise = value if is_always else Node("where", (condition, value, otherwise))
    return otherwise


def _items(node: Node) -> Arguments:
    """Return a list's items. A list of one has been parsed as that item in brackets."""
    return node.operands if node.kind == "list" else (node,)


def _clip(arguments: Arguments) -> Node:
    node, *given = arguments
    if len(given) == 1 and given[0].kind == "list":
        given = list(given[0].operands)
    bounds = {bound.kind: bound.operands[0] for bound in given if bound.kind.endswith("=")}
    places = [bound for bound in given if not bound.kind.endswith("=")]
    if not bounds and len(places) != 2:
        raise ValueError
    bounds |= zip(("min=", "max=")[: len(places)], places, strict=True)
    for keyword, limiter in (("min=", "max"), ("max=", "min")):
        if keyword in bounds and bounds[keyword].kind != "none":
            node = Node(limiter, (node, bounds[keyword]))
    return node


def _piecewise(arguments: Arguments) -> Node:
    first, *rest = arguments
    if first in (name("x"), name("t")):  # NumPy, where a later condition overrides an earlier one
        conditions, values = map(_items, rest)
        (otherwise,) = values[len(conditions) :] or [number(0)]
        rows = list(zip(values[: len(conditions)], conditions, strict=True))
        return first_that_holds(rows[::-1], otherwise)
    if first.kind != "list":  # MATLAB
        return _alternating(arguments)
    if rest and rest[0].kind == "list":  # SymPy
        return first_that_holds([row.operands for row in arguments])
    (otherwise,) = rest or [number(0)]  # Mathematica
    listed = first.operands if first.operands[0].kind == "list" else [first]
    return first_that_holds([_items(row) for row in listed], otherwise)


def _select(arguments: Arguments) -> Node:
    conditions, values, *rest = arguments
    (otherwise,) = rest or [number(0)]
    return first_that_holds(list(zip(_items(values), _items(conditions), strict=True)), otherwise)


def _alternating(arguments: Arguments) -> Node:
    """Read cases that are listed as condition, value, condition, value, …, default."""
    if len(arguments) < 2:
        raise ValueError
    rows = list(zip(arguments[1::2], arguments[::2], strict=False))
    return first_that_holds(rows, arguments[-1] if len(arguments) % 2 else UNDEFINED)


_LIST_READERS = {
    "clip": (_clip, "clip(x, low, high)"),
    "piecewise": (_piecewise, "Piecewise[{{value, condition}, …}, otherwise]"),
    "select": (_select, "select([conditions], [values], otherwise)"),
    "which": (_alternating, "Which[condition, value, …]"),
}
