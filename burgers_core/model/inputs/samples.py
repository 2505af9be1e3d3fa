"""Data given as samples: an initial condition over x, or boundary data over t."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.inputs.columns import columns, has_own_index
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.precision import rounding_of

MOST_SAMPLES = 100_000
_SINGLE, DOUBLE = float(np.finfo(np.float32).eps), float(np.finfo(float).eps)
_FARTHEST = {"x": 10_000, "t": 1_000_000}
_PRINTED_DIGITS = 9


@dataclass(frozen=True, eq=False)
class Samples:
    x: Floats | None  # the places or times; None for an even grid on the interval
    values: Floats
    precision: float  # the rounding unit of the type that they came in
    has_unused_index: bool = False  # which may have been meant as places

    @property
    def text(self) -> str:
        return f"{self.values.size:,} samples"

    @cached_property
    def slack(self) -> float:
        """How far an x may lie from a number that stands for it, such as 6.283185 for 2π."""
        if self.x is None:
            return 0.0
        reach, gaps = float(np.abs(self.x).max()), np.diff(self.x)
        slack = max(2 * _precision(self.x) * reach, min(1e-6 * reach, 1e-3 * float(gaps.min())))
        if slack < self._unevenness <= 2 * (printed := rounding_of(self.x)) <= self.spacing / 10:
            return max(printed, self._unevenness)  # an even grid, printed with few digits
        return slack

    @cached_property
    def rounding(self) -> float:
        """How far an x has been moved, by single precision or by printing, as far as they show."""
        if self.x is None:
            return 0.0
        reach = float(np.abs(self.x).max())
        least = 8 * DOUBLE * reach
        printed = self.x.round(_PRINTED_DIGITS - math.floor(math.log10(reach)))
        is_short = _precision(self.x) == _SINGLE or np.mean(printed == self.x) > 0.5
        return self.slack if is_short and self._unevenness > least else least

    @property
    def is_even(self) -> bool:
        return self.x is None or self._unevenness <= min(self.slack, self.spacing / 10)

    @property
    def spacing(self) -> float:
        """The mean gap between the places."""
        assert self.x is not None
        return float(self.x[-1] - self.x[0]) / (self.x.size - 1)

    @property
    def _unevenness(self) -> float:
        assert self.x is not None
        return float(np.abs(self.x - np.linspace(self.x[0], self.x[-1], self.x.size)).max())


def read_samples(given: Any, variable: str = "x") -> Samples:
    if hasattr(given, "iloc") and given.ndim == 2 and len(given) == 1:
        given = given.iloc[0]  # a table of one row, whose columns may be the places
    x, values = columns(given, variable)
    if not 2 <= values.size <= MOST_SAMPLES + 1:  # one more for a periodic end point
        reason = f"it takes from 2 to {MOST_SAMPLES:,} samples, and has {values.size:,}"
        if values.size > MOST_SAMPLES:
            reason += f". Thin them, as with [::{math.ceil(values.size / MOST_SAMPLES)}]"
        raise FormulaError(reason)
    if x is not None:
        if x.size != values.size:
            raise FormulaError(
                f"{variable} has {x.size:,} points, but there are {values.size:,} values"
            )
        _check_places(x, variable)
    if (bad := np.flatnonzero(~(np.abs(values) <= 1e6))).size:
        place = "" if x is None else f", at {variable} = {x[bad[0]]:.9g},"
        raise FormulaError(
            f"values[{bad[0]}]{place} is {_shown(values[bad[0]])}. "
            "Each must be finite, and at most 1e6 in magnitude: change the units if need be"
        )
    return Samples(x, values, _precision(values), x is None and has_own_index(given))


def _check_places(x: Floats, name: str) -> None:
    if (bad := np.flatnonzero(~(np.abs(x) <= _FARTHEST[name]))).size:
        raise FormulaError(
            f"{name}[{bad[0]}] is {_shown(x[bad[0]])}. Each must lie within "
            f"±{_FARTHEST[name]:,}: shift {name} or change its units if need be"
        )
    gaps = np.diff(x)
    if (bad := np.flatnonzero(gaps <= 8 * DOUBLE * np.abs(x).max())).size:
        i = bad[0]
        if gaps[i] >= 0:
            raise FormulaError(
                f"{name} = {x[i]:.9g} is repeated, at {name}[{i}] and {name}[{i + 1}]"
            )
        raise FormulaError(
            f"{name} must be sorted in increasing order, but {name}[{i + 1}] = {x[i + 1]:.9g} "
            f"follows {name}[{i}] = {x[i]:.9g}"
        )


def _shown(value: float) -> str:
    return "NaN" if math.isnan(value) else f"{value:g}"


def _precision(numbers: Floats) -> float:
    """Tell the rounding unit from the digits, since single precision is often converted."""
    is_single = np.array_equal(numbers.astype(np.float32), numbers)
    return _SINGLE if is_single else DOUBLE
