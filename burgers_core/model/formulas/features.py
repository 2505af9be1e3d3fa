"""Find a formula's narrow features from its tree, by interval arithmetic.

A cell is split for as long as some part of the formula may change much within it. The bounds that
say so hold for the whole cell, so a pulse cannot hide between two samples.
"""

from collections.abc import Mapping
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np

from burgers_core.model.formulas.tree import APPLY, CONSTANTS, Node, names_in, number, walk
from burgers_core.numerics.compiled import Floats

_FIRST_CELLS, _PARTS = 256, 32
_NARROWEST = 1e-12  # of the interval
_MUCH = 1 / 8  # of the range that a part of the formula has been seen to take
_MOST_SPLIT = 512  # cells; a part that changes much in more of them is rough all over, not narrow
_FEW, _ROUNDS = 16, 6  # boxes that hold a spot, and how often they are divided
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec")
_REMAINDERS = ("mod", "fmod", "ieee_remainder")


def resolving_edges(
    formula: Node, variable: str, values: Mapping[str, float], low: float, high: float
) -> Floats:
    """Divide [low, high] into cells in which the formula changes little. Return their edges."""
    watched = (formula, *_corners(formula))
    seen: dict[int, tuple[float, float]] = {}
    edges, found = np.linspace(low, high, _FIRST_CELLS + 1)[None, :], []
    while True:
        found.append(edges.ravel())
        cells = np.array([edges[:, :-1].ravel(), edges[:, 1:].ravel()])
        if cells[1, 0] - cells[0, 0] < _NARROWEST * (high - low):
            break
        parts: dict[int, tuple[Floats, Floats]] = {}
        with np.errstate(all="ignore"):
            for node in watched:
                _enclosed(node, {**CONSTANTS, **values, variable: cells}, parts)
            split = np.zeros(cells.shape[1], dtype=bool)
            for key, (at_edges, bounds) in parts.items():
                least, most = seen[key] = _widened(seen.get(key, (np.inf, -np.inf)), at_edges)
                changes = bounds[1] - bounds[0] > _MUCH * max(most - least, 0)
                if np.count_nonzero(changes) <= _MOST_SPLIT:
                    split |= changes
        if not split.any():
            break
        edges = np.linspace(cells[0, split], cells[1, split], _PARTS + 1, axis=1)
    return np.unique(np.concatenate(found))


def spots(
    formula: Node, x: tuple[float, float], t: tuple[float, float], eps: float
) -> list[tuple[float, float]]:
    """Return a point (x, t) on the flank of each feature that is narrow in both variables.

    Such a part of the formula changes much in only a few boxes. Those in which it changes most
    are divided again and again. A part that is unbounded, or steepest at an edge, is no spot.
    """

    def changes(part: Node, boxes: Floats, parts: dict[int, tuple[Floats, Floats]]) -> Floats:
        with np.errstate(all="ignore"):
            values = {**CONSTANTS, "eps": eps, "x": boxes[0], "t": boxes[1]}
            least, most = _enclosed(part, values, parts)[1]
            return np.nan_to_num(most - least, posinf=np.inf)

    whole = np.array([x, t], dtype=float)
    grid, found = _divided(whole[..., None], _PARTS), set()
    on_grid: dict[int, tuple[Floats, Floats]] = {}
    for part in walk(formula):
        if not {"x", "t"} <= names_in(part):
            continue
        change = changes(part, grid, on_grid)
        boxes = grid[..., change > _MUCH * change.max()]
        if 0 < boxes.shape[-1] <= _FEW:
            for _ in range(_ROUNDS):
                boxes = _divided(boxes, 8)
                boxes = boxes[..., np.argsort(-changes(part, boxes, {}), kind="stable")[:_FEW]]
            if not (boxes[..., 0] == whole).any():
                found.add(tuple(boxes[..., 0].mean(axis=1).tolist()))
    return sorted(found)


def _divided(boxes: Floats, count: int) -> Floats:
    """Divide each box into count² smaller ones. The axes are: x or t, low or high, and the box."""
    x, t = np.linspace(boxes[:, 0], boxes[:, 1], count + 1, axis=1)
    i, j = np.divmod(np.arange(count**2), count)
    return np.array([[x[i], x[i + 1]], [t[j], t[j + 1]]]).reshape(2, 2, -1)


def _corners(formula: Node) -> list[Node]:
    """Return comparisons that flip at corners and equalities, which the bounds do not show."""
    pairs = []
    for node in walk(formula):
        if node.kind in ("min", "max", "==", "!="):
            pairs += list(combinations(node.operands, 2))
        elif node.kind == "abs":
            pairs.append((node.operands[0], number(0)))
    return [Node("<", pair) for pair in pairs]


def _widened(known: tuple[float, float], values: Floats) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    return finite.min(initial=known[0]), finite.max(initial=known[1])


def _enclosed(
    node: Node, values: Mapping[str, Any], parts: dict[int, tuple[Floats, Floats]]
) -> tuple[Any, Any]:
    """Return a node's values at the cells' edges and its bounds in them, as two rows or a number.

    A variable's value is the two rows of those edges. `parts` collects both results for every
    operation that varies, by the node's id.
    """
    if not node.operands:
        value = node.value if node.kind == "number" else values[node.value]
        return value, value
    if id(node) in parts:
        return parts[id(node)]
    operands = [_enclosed(operand, values, parts) for operand in node.operands]
    at_edges = APPLY[node.kind](*(at for at, _ in operands))
    if not np.ndim(at_edges):
        return at_edges, at_edges
    parts[id(node)] = at_edges, _bounds(node.kind, [bounds for _, bounds in operands])
    return parts[id(node)]


def _bounds(kind: str, operands: list[Any]) -> Floats:
    """Return the least and the greatest value of an operation, given those of its operands."""
    if kind in ("min", "max"):
        return APPLY[kind](*operands)
    tried = []
    for axis, bounds in enumerate(operands):
        points = _turning_points(kind, bounds) if np.ndim(bounds) else np.full((1, 1), bounds)
        tried.append(np.expand_dims(points, [k for k in range(len(operands)) if k != axis]))
    results = APPLY[kind](*tried)
    results = list(results.reshape(-1, results.shape[-1]))
    if kind in _REMAINDERS:  # it jumps by the divisor where the quotient passes a whole or a half
        halves = np.floor(2 * _bounds("/", operands))
        step = (halves[0] != halves[1]) * np.abs(tried[1]).max(axis=(0, 1))
        results.append(results[0] + step)
    return np.array([reduce(np.fmin, results), reduce(np.fmax, results)])


def _turning_points(kind: str, bounds: Floats) -> Floats:
    """Return points between which an operation is monotone: the bounds, and 0 or each kπ/2."""
    if kind in _TRIGONOMETRIC:
        turns = np.pi / 2 * (np.ceil(bounds[0] / (np.pi / 2)) + np.arange(4)[:, None])
    else:
        turns = np.zeros((1, 1))
    return np.concatenate([bounds, np.minimum(np.maximum(turns, bounds[0]), bounds[1])])
