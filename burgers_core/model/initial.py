"""The initial condition of a case, as a piecewise polynomial."""

from functools import partial

from burgers_core.model.formulas.parser import parse
from burgers_core.model.inputs.functions import (
    as_function,
    blamed_on,
    cells_for,
    fit_expression,
    fit_function,
)
from burgers_core.model.inputs.interpolant import interpolant
from burgers_core.model.inputs.samples import Samples
from burgers_core.model.inputs.sketch import Sketch
from burgers_core.model.problems.random_field import FourierProblem
from burgers_core.model.specification import Specification
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.trigonometric import as_piecewise


def initial_condition(spec: Specification, periodic: bool) -> tuple[Piecewise, float]:
    """Return the fit of `u0`, or else of the problem's own start, and its relative accuracy."""
    problem, u0, values, (x_min, x_max) = spec.problem, spec.u0, spec.values, spec.domain.x
    if isinstance(u0, Samples):
        return _built(interpolant(u0, x_min, x_max, periodic))
    if isinstance(u0, Sketch):
        return _built(u0.curve(x_min, x_max, periodic))
    if isinstance(problem, FourierProblem):
        return _built(as_piecewise(problem.modes(values), x_min, x_max))
    kinks = [x for x in problem.kinks if x_min < x < x_max]
    breaks = [x_min, *(kinks or [(x_min + x_max) / 2]), x_max]
    if u0:
        with blamed_on("u0", u0.text):
            return fit_expression(u0.source, "x", values, breaks)
    formula = parse(problem.initial, ("x", *values))
    function = as_function(formula, "x", values)
    if problem.formula:
        function = partial(spec.closed_form, t=spec.t_start)
    # On its own interval, a problem is known to have no narrow feature.
    is_own = (x_min, x_max) == (problem.x_min, problem.x_max) and "t_start" not in values
    cells = None if is_own else cells_for(formula, "x", values, x_min, x_max)
    with blamed_on("problem", problem.name):
        return fit_function(function, breaks, "x", cells)


def _built(initial: Piecewise) -> tuple[Piecewise, float]:
    """Pair a series that needed no fit with its accuracy: rounding, added up over its pieces."""
    return initial, max(2e-15, 5e-16 * initial.breaks.size**0.5)
