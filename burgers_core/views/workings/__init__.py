"""How a method works: its formulas, its basis and, if it can be typed, what the analysis finds."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.formulas.tree import Node, name
from burgers_core.model.formulas.writing import to_mathml
from burgers_core.solvers.method import Plan, Typed
from burgers_core.solvers.methods import CUSTOM
from burgers_core.solvers.plan import spelled_out
from burgers_core.solvers.typed.reading import read_scheme
from burgers_core.solvers.typed.stability import accuracy_of, stability_of
from burgers_core.solvers.typed.stencil import for_flux
from burgers_core.views.workings.analysis import amplification, facts
from burgers_core.views.workings.markup import latex_to_mathml

Line = tuple[str, str]  # words, and the MathML that follows them


@cache
def _formulas() -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "formulas.toml").read_text(encoding="utf-8"))


def workings(plan: Plan) -> dict[str, Any]:
    typed, entry = _typed(plan), _formulas()["methods"].get(plan.method.name, {})
    shown: dict[str, Any] = {"title": plan.method.title, "remarks": _remarks(plan, typed)}
    if not typed:
        stepper = _formulas()["steppers"].get(plan.stepper_name)
        lines = _typeset(entry["lines"])
        if stepper:
            lines += _typeset(
                [(f"In time, the unknowns c obey ċ = R(c). {stepper[0]}", stepper[1])]
            )
        basis = plan.basis() if "points" in entry else None
        drawn = {**basis._asdict(), "marks": entry["points"]} if basis else None
        return shown | {"lines": lines, "basis": drawn}
    accuracy = accuracy_of(typed.text, typed.is_flux, plan.case)
    stability = stability_of(accuracy, plan.elements)
    return shown | {
        "lines": _typed_lines(typed),
        "facts": facts(stability, plan.dt),
        "amplification": None if accuracy.fault_at_constants else amplification(stability, plan.dt),
        "edit": None if plan.method.name == CUSTOM.name else _as_custom(plan, typed),
        "is_same": typed.is_same,
    }


def _typed(plan: Plan) -> Typed | None:
    """Write the scheme in the user's u. None if it cannot be typed within a formula's length."""
    typed = plan.typed()
    if not typed or plan.method.name == CUSTOM.name:
        return typed
    text = for_flux(typed.text, typed.is_flux, plan.case.flux)
    try:
        read_scheme(text, typed.is_flux)
    except FormulaError:
        return None
    return typed._replace(text=text)


def _typeset(lines: Any) -> list[Line]:
    return [(words, latex_to_mathml(formula)) for words, formula in lines]


def _typed_lines(typed: Typed) -> list[Line]:
    tree = read_scheme(typed.text, typed.is_flux)
    if not typed.is_flux:
        return [("The new value at each point is", to_mathml(tree))]
    flux = to_mathml(Node("==", (Node("F", (name("a"), name("b"))), tree)))
    return [*_typeset(_formulas()["shared"]["finite-volume"]), ("Its numerical flux is", flux)]


def _as_custom(plan: Plan, typed: Typed) -> dict[str, str]:
    """Return the settings that run this scheme as `custom`, with the same mesh and step."""
    used = spelled_out(plan)
    kept = {key: used[key] for key in ("elements", "cfl" if "cfl" in used else "dt")}
    return {
        "method": CUSTOM.name,
        "numerical_flux" if typed.is_flux else "update": typed.text,
        **kept,
    }


def _remarks(plan: Plan, typed: Typed | None) -> list[str]:
    case, remarks = plan.case, []
    if not case.flux.is_standard:
        remarks.append(
            f"Here f(u) = {case.flux.text}."
            if typed
            else "Here u stands for the wave speed f′(u), which obeys Burgers' own equation."
        )
    elif typed and "f" in typed.text:
        remarks.append("Here f(u) = u²/2.")
    if case.source:
        remarks.append("The source is added to the right-hand side.")
    if typed and case.eps and accuracy_of(typed.text, typed.is_flux, case).stencil.has_pole:
        remarks.append(
            "With viscosity, its Δx/Δt is multiplied by max |u| / (max |u| + 2ε/Δx). Otherwise no "
            "step would be stable."
        )
    if typed and not typed.is_same:
        remarks.append("This method is on cells. Typed, it runs on nodes, and differs a little.")
    return remarks
