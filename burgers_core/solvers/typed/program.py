"""Turn a scheme's tree into a list of operations, which one compiled loop carries out."""

from collections.abc import Mapping

import numpy as np

from burgers_core.model.formulas.tree import CONSTANTS, Node, evaluate
from burgers_core.numerics.stencil_program import BLOCK, OPERATIONS, Program
from burgers_core.solvers.typed.notation import NEIGHBOURS, SIDES

PARAMETERS = ("dt", "mesh_speed")  # the names whose values change from step to step
_OFFSETS = {name: offset for offset, name in (*NEIGHBOURS.items(), *enumerate(SIDES))}
_MIRRORED = {">": "<", ">=": "<="}
_REWRITTEN = ("negate", "pow", "!=", "and", "or", "heaviside")
KNOWN_OPERATIONS = ("number", "name", *OPERATIONS, *_MIRRORED, *_REWRITTEN)


def program_of(tree: Node, constants: Mapping[str, float]) -> Program:
    """Translate a tree. `constants` gives each name that is no neighbour and no parameter."""
    builder = _Builder({**CONSTANTS, **constants})
    result = builder.row_of(tree)
    if not builder.code or builder.code[-1][1] != result:  # a constant: the last line must fill it
        builder.apply("where", builder.apply("neighbour"), result, result)
    rows = np.zeros((len(builder.rows), BLOCK))
    for row, value in builder.values.items():
        rows[row] = value
    return Program(np.array(builder.code, dtype=np.int64), rows)


class _Builder:
    """Gives each distinct operation one row, and does those on constants at once."""

    def __init__(self, constants: Mapping[str, float]) -> None:
        self.constants = constants
        self.rows: dict[object, int] = {}
        self.values: dict[int, float] = {}  # of the constant rows
        self.code: list[tuple[int, ...]] = []

    def constant(self, value: float) -> int:
        row = self.rows.setdefault(float(value).hex(), len(self.rows))
        self.values[row] = float(value)
        return row

    def apply(self, operation: str, *operands: int, number: int = 0) -> int:
        if operands and all(row in self.values for row in operands):
            leaves = tuple(Node("number", value=self.values[row]) for row in operands)
            return self.constant(evaluate(Node(operation, leaves), {}))
        key = operation, operands, number
        if key not in self.rows:
            row = self.rows[key] = len(self.rows)
            self.code.append((OPERATIONS.index(operation), row, *(*operands, 0, 0, 0)[:3], number))
        return self.rows[key]

    def row_of(self, node: Node) -> int:
        if node.kind == "number":
            return self.constant(node.value)
        if node.kind != "name":
            return self.operation(node.kind, [self.row_of(operand) for operand in node.operands])
        if node.value in self.constants:
            return self.constant(self.constants[node.value])
        if node.value in PARAMETERS:
            return self.apply("parameter", number=PARAMETERS.index(node.value))
        return self.apply("neighbour", number=_OFFSETS[node.value])

    def operation(self, kind: str, rows: list[int]) -> int:
        apply, first, last = self.apply, rows[0], rows[-1]
        zero, one = self.constant(0.0), self.constant(1.0)
        match kind:
            case "negate":
                return apply("-", zero, first)
            case "^" | "pow":
                is_square = self.values.get(last) == 2
                return apply("*", first, first) if is_square else apply("^", first, last)
            case "/" if self.values.get(last) in (2, 4, 8):  # as exact, and quicker
                return apply("*", first, self.constant(1 / self.values[last]))
            case ">" | ">=":
                return apply(_MIRRORED[kind], last, first)
            case "!=":
                return apply("-", one, apply("==", first, last))
            case "and":
                return apply("where", first, apply("where", last, one, zero), zero)
            case "or":
                return apply("where", first, one, apply("where", last, one, zero))
            case "heaviside":
                at_zero = last if len(rows) == 2 else self.constant(0.5)
                return apply("where", first, apply("<", zero, first), at_zero)
            case "min" | "max" if len(rows) > 2:
                return apply(kind, self.operation(kind, rows[:-1]), last)
        return apply(kind, *rows)
