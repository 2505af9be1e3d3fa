"""Formulas as a list of steps in which every part stands once.

As a tree, the second derivative of a long formula can have a million nodes. As steps it has a few
thousand. Sums and products are tidied as they are made, so that a result can be read.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.formulas.overflow import APPLY_WIDELY, Wide
from burgers_core.model.formulas.tree import APPLY, CONSTANTS, VARIABLES, Node, Operations

_MOST_MERGED = 8  # operands of a sum or a product that is taken apart to join another


class Step(NamedTuple):
    """A `Node` whose operands are the numbers of earlier steps.

    A "sum" may have any number of them. So may a "product", whose `value` is its coefficient.
    """

    kind: str
    operands: tuple[int, ...] = ()
    value: Any = None


class Program:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.varies: list[bool] = []  # whether each depends on x or t
        self._numbers: dict[Step, int] = {}
        self.zero, self.one = self.number(0), self.number(1)

    def add(self, formula: Node, meanings: Mapping[str, int] | None = None) -> int:
        """Add a formula, and return its step. `meanings` has the steps that names stand for."""
        if formula.kind == "number":
            return self.number(formula.value)
        if formula.kind == "name":
            return (meanings or {}).get(formula.value, self._find(Step("name", (), formula.value)))
        return self.apply(formula.kind, *(self.add(node, meanings) for node in formula.operands))

    def number(self, value: float) -> int:
        short = float(f"{value:.12g}")  # 3·0.1 is 0.3
        is_rounding = abs(value - short) <= np.spacing(abs(value))
        return self._find(Step("number", (), (short if is_rounding else float(value)) + 0.0))

    def apply(self, kind: str, *operands: int) -> int:
        first, last = operands[0], operands[-1]
        match kind:
            case "+":
                return self.sum(*operands)
            case "-":
                return self.sum(first, self.apply("negate", last))
            case "negate":
                return self.product(self.number(-1), first)
            case "*":
                return self.product(*operands)
            case "/":
                return self._quotient(first, last)
            case "^" | "pow":
                trivial = {self.zero: self.one, self.one: first}
                return trivial[last] if last in trivial else self._find(Step("^", operands))
            case "min" | "max" if len(operands) > 2:
                return self.apply(kind, self.apply(kind, *operands[:-1]), last)
            case "where" if operands[1] == last:
                return last
        return self._find(Step(kind, operands))

    def sum(self, *terms: int) -> int:
        coefficients: dict[int, float] = defaultdict(float)
        for term in terms:
            step = self.steps[term]
            is_merged = step.kind == "sum" and len(step.operands) <= _MOST_MERGED
            for part in step.operands if is_merged else (term,):
                coefficient, factors = self._factors(part)
                coefficients[self.product(*factors)] += coefficient
        kept = [self.product(self.number(c), rest) for rest, c in coefficients.items() if c]
        if len(kept) < 2:
            return kept[0] if kept else self.zero
        return self._find(Step("sum", tuple(kept)))

    def product(self, *factors: int) -> int:
        coefficient = 1.0
        flat: list[int] = []
        for factor in factors:
            own, parts = self._factors(factor)
            coefficient *= own
            flat += parts
        if not (coefficient and flat):
            return self.number(coefficient)
        if coefficient == 1 and len(flat) == 1:
            return flat[0]
        flat.sort(key=lambda index: (self.varies[index], index))
        return self._find(Step("product", tuple(flat), self.steps[self.number(coefficient)].value))

    def needed_by(self, results: Sequence[int]) -> list[int]:
        """Return the results and all the steps that they depend on, in order."""
        needed = set(results)
        for index in range(max(results), -1, -1):
            if index in needed:
                needed.update(self.steps[index].operands)
        return sorted(needed)

    def evaluate(self, results: Sequence[int], values: Mapping[str, Any]) -> list[Any]:
        """Return the values of some steps, even where a part of a formula overflows."""
        named = {**CONSTANTS, **values}
        with suppress(FloatingPointError), np.errstate(all="ignore", over="raise"):
            found = self._run(results, named, APPLY)
            if all(np.isfinite(value).all() for value in found):  # 0/0 may come of underflow
                return found
        with np.errstate(all="ignore"):
            return [Wide.of(value).value for value in self._run(results, named, APPLY_WIDELY)]

    def _run(self, results: Sequence[int], named: Mapping[str, Any], apply: Operations) -> list:
        order = self.needed_by(results)
        last_use = {operand: index for index in order for operand in self.steps[index].operands}
        found: dict[int, Any] = {}
        for index in order:
            kind, operands, value = self.steps[index]
            given = [found[operand] for operand in operands]
            if not operands:
                found[index] = value if kind == "number" else named[value]
            elif kind == "sum":
                found[index] = reduce(apply["+"], given)
            elif kind == "product":
                found[index] = reduce(apply["*"], given, value)
            else:
                found[index] = apply[kind](*given)
            for operand in {o for o in operands if last_use[o] == index and o not in results}:
                del found[operand]  # on a grid, each takes megabytes
        return [found[index] for index in results]

    def _quotient(self, dividend: int, divisor: int) -> int:
        kind, _, value = self.steps[divisor]
        if kind == "number" and value and 1 / value == float(f"{1 / value:.4g}"):
            return self.product(self.number(1 / value), dividend)
        if divisor == self.zero:  # it marks where no case of a definition applies
            return self._find(Step("/", (dividend, divisor)))
        coefficient, factors = self._factors(dividend)
        quotient = self._find(Step("/", (self.product(*factors), divisor)))
        return self.product(self.number(coefficient), quotient)

    def _factors(self, index: int) -> tuple[float, tuple[int, ...]]:
        """Split a step into its coefficient and its other factors."""
        kind, operands, value = self.steps[index]
        if kind == "number" or (kind == "product" and len(operands) <= _MOST_MERGED):
            return value, operands
        return 1.0, (index,)

    def _find(self, step: Step) -> int:
        if step not in self._numbers:
            self._numbers[step] = len(self.steps)
            self.steps.append(step)
            is_variable = step.kind == "name" and step.value in VARIABLES
            self.varies.append(is_variable or any(self.varies[i] for i in step.operands))
        return self._numbers[step]
