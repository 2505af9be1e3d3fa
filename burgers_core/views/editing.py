"""A case as formulas: typeset to show how it was read, or as settings of `custom` to edit."""

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import Node, name, number, substitute, walk
from burgers_core.model.formulas.writing import (
    number_text,
    on_one_line,
    text_as_mathml,
    to_mathml,
    to_text,
)
from burgers_core.model.inputs.sketch import Sketch
from burgers_core.model.readers import Expression
from burgers_core.solvers.method import Plan
from burgers_core.solvers.typed.reading import read_scheme

_LONGEST_IN_HEADING = 24  # characters


def typeset(case: Case) -> dict[str, str]:
    """Give MathML for the initial condition, the source, and each boundary formula in t."""
    sources = {"u0": _initial(case)} | {
        boundary.name: boundary.setting.source
        for boundary in case.boundaries
        if boundary.constant is None
    }
    if not case.flux.is_standard:
        sources["flux"] = case.flux.formula
    described = {"u0": text_as_mathml(_in_words(case))}
    if forcing := case.source.setting:
        sources["source"] = forcing.source
    if case.exact:
        sources["exact"] = case.exact.formula
    return described | {k: to_mathml(node) for k, node in sources.items() if isinstance(node, Node)}


def advection(case: Case) -> str | None:
    """Give MathML for f(u)ₓ in the page's heading, with a short flux in full. None for u·uₓ."""
    if case.flux.is_standard:
        return None
    formula = case.flux.formula
    shown = formula if len(to_text(formula)) <= _LONGEST_IN_HEADING else Node("f", (name("u"),))
    return to_mathml(Node("derivative", (on_one_line(shown), name("x"))))


def typeset_scheme(plan: Plan) -> dict[str, str]:
    """Give MathML for the flux or the update that the user has typed."""
    texts = {key: plan.options.get(key) for key in ("numerical_flux", "update")}
    return {k: to_mathml(read_scheme(text, k != "update")) for k, text in texts.items() if text}


def added_source(case: Case) -> str | None:
    """Give MathML for the source in the page's heading: a short one in full, or s(x, t)."""
    if not case.source:
        return None
    formula = case.source.setting.source if case.source.setting else None
    shown = Node("s", (name("x"), name("t")))
    if isinstance(formula, Node) and len(to_text(formula)) <= _LONGEST_IN_HEADING:
        is_tall = any(node.kind in ("where", "/") for node in walk(formula))
        shown = shown if is_tall else formula
    return to_mathml(Node("+", (name(""), shown)))


def as_custom(case: Case) -> dict[str, str]:
    """Give the settings of the same case as a `custom` problem, or none if it has no formula."""
    if (initial := _initial(case)) is None:
        return {}
    case = case.stated
    forms = (_formula(case, t=number(case.t_start)), _with_parameters(case, initial))
    return {
        "problem": "custom",
        "u0": min((to_text(form) for form in forms if form), key=len),
        "eps": number_text(case.eps),
        "x_min": number_text(case.x_min),
        "x_max": number_text(case.x_max),
        **({"t_start": number_text(case.t_start)} if case.t_start else {}),
        **({} if case.flux.is_standard else {"flux": case.flux.text}),
        "t_end": number_text(case.t_end),
        **{boundary.name: _boundary_text(case, boundary) for boundary in case.boundaries},
        **({"source": case.source.setting.text} if case.source.setting else {}),
    }


def _in_words(case: Case) -> str:
    if case.exact:
        return "the exact solution at that time"
    if isinstance(case.u0, Sketch):
        return f"a sketch of {case.u0.values.size} points"
    if case.problem.formula and "t_start" in case.values:
        return "the closed form at that time"
    return case.u0.text if case.u0 else case.problem.initial


def _initial(case: Case) -> Node | None:
    if isinstance(case.u0, Expression) and isinstance(case.u0.source, Node):
        return case.u0.source
    if case.u0 or case.exact or case.modes is not None:
        return None
    if case.problem.formula and "t_start" in case.values:
        return _formula(case, t=number(case.t_start))
    return parse(case.problem.initial, ("x", *case.values))


def _with_parameters(case: Case, node: Node, **variables: Node) -> Node:
    parameters = {key: number(case.values[key]) for key in case.problem.parameters}
    return substitute(node, parameters | variables)


def _formula(case: Case, **variables: Node) -> Node | None:
    if not isinstance(case.problem.formula, str):
        return None
    return _with_parameters(
        case, parse(case.problem.formula, ("x", "t", *case.values)), **variables
    )


def _boundary_text(case: Case, boundary: Boundary) -> str:
    if boundary.follows_formula:
        # A closed form that cannot be typed is replaced by its initial value.
        held = number(round(float(boundary.history(case.t_start)), 14))
        return to_text(_formula(case, x=number(boundary.x)) or held)
    return boundary.setting.text
