"""Evaluate a formula of neighbouring values at every point, with no compiling for each formula.

The formula is a list of operations. Each fills a row of a table from earlier rows, for a block of
points at once, so that its loop vectorises and the cost of choosing it is shared.
"""

from typing import NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats, Integers, inner_kernel

BLOCK = 256  # points
OPERATIONS = (
    *("neighbour", "parameter", "+", "-", "*", "/", "min", "max", "abs", "<", "<=", "=="),
    *("where", "sign", "copysign", "sqrt", "^", "exp", "log", "tanh"),
)
_NEIGHBOUR, _PARAMETER, _ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _MIN, _MAX, _ABS, _LESS = range(10)
_AT_MOST, _EQUAL, _WHERE, _SIGN, _COPYSIGN, _SQRT, _POWER, _EXP, _LOG, _TANH = range(10, 20)


class Program(NamedTuple):
    """A formula as lines of code, the last of which gives the result."""

    # A line holds an operation, the row to fill, the rows of three operands, and a number: the
    # offset of a neighbour, or the index of a parameter.
    code: Integers
    rows: Floats  # BLOCK wide. Those that no line fills hold constants.


NO_PROGRAM = Program(np.zeros((0, 6), dtype=np.int64), np.zeros((0, BLOCK)))


@inner_kernel
def run_program(
    program: Program, u: Floats, first: int, parameters: tuple[float, float], out: Floats
) -> None:
    """Fill out[j] with the formula's value about u[first + j]."""
    code, rows = program
    for start in range(0, out.size, BLOCK):
        count = min(BLOCK, out.size - start)
        for line in range(len(code)):
            operation, row, number = code[line, 0], rows[code[line, 1]], code[line, 5]
            if operation == _NEIGHBOUR:
                _copy(u[first + start + number :], row, count)
            elif operation == _PARAMETER:
                row.fill(parameters[number])
            else:
                a, b, c = rows[code[line, 2]], rows[code[line, 3]], rows[code[line, 4]]
                _apply(operation, a, b, c, row, count)
        _copy(rows[code[-1, 1]], out[start:], count)


@inner_kernel
def _copy(values: Floats, out: Floats, count: int) -> None:
    for j in range(count):
        out[j] = values[j]


@inner_kernel
def _apply(operation: int, a: Floats, b: Floats, c: Floats, out: Floats, count: int) -> None:
    if operation == _ADD:
        for j in range(count):
            out[j] = a[j] + b[j]
    elif operation == _SUBTRACT:
        for j in range(count):
            out[j] = a[j] - b[j]
    elif operation == _MULTIPLY:
        for j in range(count):
            out[j] = a[j] * b[j]
    elif operation == _DIVIDE:
        for j in range(count):
            out[j] = a[j] / b[j]
    elif operation == _MIN:
        for j in range(count):
            out[j] = np.minimum(a[j], b[j])
    elif operation == _MAX:
        for j in range(count):
            out[j] = np.maximum(a[j], b[j])
    elif operation == _ABS:
        for j in range(count):
            out[j] = abs(a[j])
    elif operation == _WHERE:
        for j in range(count):
            then, otherwise = b[j], c[j]
            out[j] = then if a[j] else otherwise
    elif operation == _LESS:
        for j in range(count):
            out[j] = a[j] < b[j]
    elif operation == _AT_MOST:
        for j in range(count):
            out[j] = a[j] <= b[j]
    else:
        for j in range(count):
            out[j] = _rarer(operation, a[j], b[j])


@inner_kernel
def _rarer(operation: int, a: float, b: float) -> float:
    if operation == _EQUAL:
        return 1.0 if a == b else 0.0
    if operation == _SIGN:
        return np.sign(a)
    if operation == _COPYSIGN:
        return np.copysign(a, b)
    if operation == _SQRT:
        return np.sqrt(a)
    if operation == _POWER:
        return a**b
    if operation == _EXP:
        return np.exp(a)
    return np.log(a) if operation == _LOG else np.tanh(a)
