"""Evaluate and fit the functions that initial and boundary conditions are given as."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.features import resolving_edges
from burgers_core.model.formulas.overflow import evaluate_widely
from burgers_core.model.formulas.tree import Node, names_in, varies, walk
from burgers_core.model.inputs.callables import NotPointwise, pointwise
from burgers_core.model.problems.problem import Values
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import TooRough
from burgers_core.numerics.fitting.many_pieces import fit_any
from burgers_core.numerics.fitting.removable import with_holes_filled
from burgers_core.numerics.piecewise import Piecewise

LARGEST = 1e6  # a larger |u| in the data is taken for a pole
_CLEAN = 1e-13  # a fit that is this close has found every knot
_CELLS = 4096  # of a Python function, which can only be sampled


class Unusable(ValueError):
    """Data cannot be used, for the reason given. `blamed_on` says which setting gave them."""


@contextmanager
def blamed_on(setting: str, text: str, preface: str = "") -> Iterator[None]:
    """Turn Unusable into a SettingsError for that setting."""
    try:
        yield
    except Unusable as error:
        raise SettingsError(setting, text, f"{preface}{error}") from error.__cause__


def fit_expression(
    source: Node | Callable[..., Any],
    variable: str,
    values: Values,
    breaks: Sequence[float],
    scale: float = 0.0,
) -> tuple[Piecewise, float]:
    """Fit a user's formula or Python function. Return the fit and its relative accuracy."""
    low, high = breaks[0], breaks[-1]
    cells = cells_for(source, variable, values, low, high)
    if isinstance(source, Node):
        function = as_function(source, variable, values)
        divisors = [as_function(node, variable, values) for node in _divisors(source)]
        filled = with_holes_filled(function, cells, divisors)
        return fit_function(filled, breaks, variable, cells, scale)
    reported = _failures_reported(variable)
    function = reported(pointwise)(source, low, high)
    filled = with_holes_filled(reported(function), cells)
    return fit_function(filled, breaks, variable, cells, scale, tabulated=True)


def as_function(formula: Node, variable: str, values: Values) -> Callable[[Floats], Floats]:
    return lambda x: np.full(x.shape, evaluate_widely(formula, {**values, variable: x}))


def cells_for(source: object, variable: str, values: Values, low: float, high: float) -> Floats:
    """Return the edges of cells that resolve any feature of a formula, to check its fit in."""
    if not isinstance(source, Node):
        return np.linspace(low, high, _CELLS + 1)
    used = tuple((name, values[name]) for name in sorted(names_in(source) - {variable}))
    return _cells_of(source, variable, used, low, high)


@lru_cache(maxsize=16)  # a slider asks for the same formula again and again
def _cells_of(
    formula: Node, variable: str, values: tuple[tuple[str, float], ...], low: float, high: float
) -> Floats:
    edges = resolving_edges(formula, variable, dict(values), low, high)
    return np.union1d(np.linspace(low, high, _CELLS + 1), edges)


def fit_function(
    function: Callable[[Floats], Floats],
    breaks: Sequence[float],
    variable: str,
    cells: Floats | None = None,
    scale: float = 0.0,
    tabulated: bool = False,
) -> tuple[Piecewise, float]:
    """Return a function's fit and its relative accuracy, or raise Unusable.

    Without `cells`, it is known to have no narrow feature.
    A function that may be `tabulated`, as by `np.interp`, is allowed far more pieces.
    """

    def checked(points: Floats) -> Floats:
        values = np.full(points.shape, function(points), dtype=float)
        if not np.abs(values).max() <= LARGEST:
            place = round(points.flat[np.abs(values).argmax()], 12)
            reason = f"it is not finite, or above 1e6, at {variable} = {place:.6g}."
            if np.isfinite(values).all():
                reason += " If that is no pole, use units in which u is smaller."
            raise Unusable(reason)
        return values

    if cells is not None:
        checked(np.linspace(breaks[0], breaks[-1], 1001))
    try:
        fitted, tolerance = fit_any(checked, breaks, cells, scale, tabulated)
    except TooRough:
        raise Unusable(
            "it changes too often or too wildly to be sampled: the limit is 1,000 polynomial "
            "pieces, or about 80 jumps. Take a shorter span or run. On an interval, Python also "
            "takes samples of it."
        ) from None
    if cells is not None:  # a weak singularity shows only at the very point
        checked(fitted.breaks.round(10).clip(breaks[0], breaks[-1]))
    if tabulated and tolerance > _CLEAN:
        tolerance = max(tolerance, _measured_error(checked, fitted, scale))
    return fitted, tolerance


def _measured_error(function: Callable[[Floats], Floats], fitted: Piecewise, scale: float) -> float:
    """Measure a fit's relative error at fresh points: at a spline's knots, its tail hides it."""
    widths = np.diff(fitted.breaks)
    x = fitted.places(9)[widths > 1e-8 * widths.sum(), 1:-1]
    values = function(x)
    return float(np.abs(fitted(x) - values).max() / max(scale, np.abs(values).max(), 1e-200))


def _divisors(formula: Node) -> list[Node]:
    quotients = [node.operands[1] for node in walk(formula) if node.kind == "/"]
    powers = [node.operands for node in walk(formula) if node.kind in ("^", "pow")]
    bases = [base for base, exponent in powers if exponent.kind == "negate"]
    return [node for node in dict.fromkeys(quotients + bases) if varies(node)]


@contextmanager
def _failures_reported(variable: str) -> Iterator[None]:
    """Turn whatever a user's function of that variable raises into Unusable."""
    try:
        yield
    except NotPointwise:
        reason = (
            "its value at a point depends on the other points that it is given, or on chance. "
            "Evaluate it on your grid, and give the samples as u0 = (x, values)."
        )
        if variable == "t":
            reason = "its value at a time depends on the other times it is given, or on chance."
        raise Unusable(reason) from None
    except Exception as error:  # a user's function may raise anything
        raise Unusable(f"it failed with “{type(error).__name__}: {error}”.") from error
