"""Evaluate and fit the functions that initial and boundary conditions are given as."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.features import resolving_edges
from burgers_core.model.formulas.overflow import evaluate_widely
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import Node, evaluate, names_in, varies, walk
from burgers_core.model.inputs.callables import NotPointwise, pointwise
from burgers_core.model.problems.problem import Problem, Values
from burgers_core.numerics.chebyshev_fit import TooRough
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.many_pieces import fit_any
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.removable import with_holes_filled

LARGEST = 1e6  # a larger |u| in the data is taken for a pole
_CLEAN = 1e-13  # a fit that is this close has found every knot
_CELLS = 4096  # of a Python function, which can only be sampled


def closed_form(problem: Problem, values: Mapping[str, float], x: Any, t: Any) -> Floats:
    """The problem's own u(x, t)."""
    assert problem.formula is not None
    if isinstance(problem.formula, str):
        return evaluate(parse(problem.formula, ("x", "t", *values)), {**values, "x": x, "t": t})
    x, t = np.broadcast_arrays(x, t)
    return problem.formula(x, t, values)


def fit_expression(
    source: Node | Callable[..., Any],
    variable: str,
    values: Mapping[str, float],
    breaks: Sequence[float],
    setting: str,
    text: str,
    scale: float = 0.0,
) -> tuple[Piecewise, float]:
    """Fit a user's formula or Python function. Gives the fit and its relative accuracy."""
    low, high = breaks[0], breaks[-1]
    cells = cells_for(source, variable, values, low, high)
    with _failures_reported(setting, text):
        if isinstance(source, Node):
            function = as_function(source, variable, values)
            divisors = [as_function(node, variable, values) for node in _divisors(source)]
        else:
            function, divisors = pointwise(source, low, high), []

    def reported(points: Floats) -> Floats:
        with _failures_reported(setting, text):
            return function(points)

    filled = with_holes_filled(reported, cells, divisors)
    tabulated = not isinstance(source, Node)
    return fit_setting(filled, breaks, setting, text, variable, cells, scale, tabulated)


def as_function(
    formula: Node, variable: str, values: Mapping[str, float]
) -> Callable[[Floats], Floats]:
    return lambda x: np.full(x.shape, evaluate_widely(formula, {**values, variable: x}))


def cells_for(source: object, variable: str, values: Values, low: float, high: float) -> Floats:
    """The edges of the cells in which a fit is checked. They resolve any feature of a formula."""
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


def fit_setting(
    function: Callable[[Floats], Floats],
    breaks: Sequence[float],
    setting: str,
    text: str,
    variable: str,
    cells: Floats | None = None,
    scale: float = 0.0,
    tabulated: bool = False,
) -> tuple[Piecewise, float]:
    """The fit and its relative accuracy. A function that cannot be fitted is a SettingsError.

    Without `cells`, it is known to have no narrow feature.
    A function that may be `tabulated`, as by `np.interp`, is allowed far more pieces.
    """

    def checked(points: Floats) -> Floats:
        values = np.full(points.shape, function(points), dtype=float)
        if not np.abs(values).max() <= LARGEST:
            worst = np.argmax(np.nan_to_num(np.abs(values), nan=np.inf))
            place = f"{variable} = {round(points.flat[worst], 12):.6g}"
            reason = f"it is not finite, or above 1e6, at {place}."
            if np.isfinite(values).all():
                reason += " If that is no pole, use units in which u is smaller."
            raise SettingsError(setting, text, reason)
        return values

    if cells is not None:
        checked(np.linspace(breaks[0], breaks[-1], 1001))
    try:
        fitted, tolerance = fit_any(checked, breaks, cells, scale, tabulated)
    except TooRough:
        reason = (
            "it changes too often or too wildly to be sampled: the limit is 1,000 polynomial "
            "pieces, or about 80 jumps. Take a shorter span, or give samples of it in Python."
        )
        raise SettingsError(setting, text, reason) from None
    if cells is not None:  # a weak singularity shows only at the very point
        checked(fitted.breaks.round(10).clip(breaks[0], breaks[-1]))
    if tabulated and tolerance > _CLEAN:
        tolerance = max(tolerance, _measured_error(checked, fitted, scale))
    return fitted, tolerance


def _measured_error(function: Callable[[Floats], Floats], fitted: Piecewise, scale: float) -> float:
    """The fit's relative error at fresh points. Across a spline's knots, its tail cannot tell."""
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
def _failures_reported(setting: str, text: str) -> Iterator[None]:
    try:
        yield
    except NotPointwise:
        reason = (
            "its value at a point depends on the other points that it is given, or on chance. "
            "Evaluate it on your grid, and give the samples as u0 = (x, values)."
        )
        if setting != "u0":
            reason = "its value at a time depends on the other times it is given, or on chance."
        raise SettingsError(setting, text, reason) from None
    except Exception as error:  # a user's function may raise anything
        reason = f"it failed with “{type(error).__name__}: {error}”."
        raise SettingsError(setting, text, reason) from error
