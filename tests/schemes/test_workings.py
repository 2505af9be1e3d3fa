"""Every method shows how it works, and Edit gives the same results."""

import numpy as np
import pytest

from burgers_core import solve, studies
from burgers_core.solvers.banded.steppers import STEPPERS
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.plan import make_plan
from burgers_core.views.workings import workings
from tests.schemes.test_typed import VISCOUS, gap
from tests.schemes.textbook import FTCS, RING, SHOCK

TYPABLE = ("godunov", "roe", "lax-friedrichs", "rusanov", "lax-wendroff", "maccormack", "upwind")


def facts(**settings):
    return {fact["name"]: fact["text"] for fact in workings(make_plan(settings))["facts"]}


def test_every_method_and_stepper_has_its_formulas(call):
    for query in (*(f"method={m}" for m in METHODS), *(f"stepper={s}" for s in STEPPERS)):
        lines = call("workings", query=query)["lines"]
        assert lines and all(mathml.startswith("<math>") for _, mathml in lines)
        assert not any(mark in mathml for _, mathml in lines for mark in "\\{}_^")
        assert "method" in query or lines[-1][0].startswith("In time")


@pytest.mark.parametrize(
    "case", [RING | {"t_end": 0.15}, VISCOUS, {"problem": "green-light", "t_end": 0.2}]
)
@pytest.mark.parametrize("name", [*TYPABLE, "ftcs"])
def test_edit_gives_the_same_results(name, case):
    settings = case | {"method": name, "elements": 40}
    edit = workings(make_plan(settings))["edit"]
    assert edit["method"] == "custom"
    assert gap(solve(**settings), solve(**case | edit)) < 1e-10


def test_what_cannot_be_typed_has_no_edit():
    for settings in ({"method": "muscl"}, {"method": "ftcs", "stepper": "rk4"}, {}):
        assert "edit" not in workings(make_plan(settings))


@pytest.mark.parametrize(
    ("name", "order", "viscosity", "stable"),
    [
        ("godunov", "1 in space and 1 in time.", "(1 − C)·", "from −1 to 1"),
        ("lax-friedrichs", "1 in space and 1 in time.", "(1/C − C)·", "from −1 to 1"),
        ("lax-wendroff", "2 in space and time.", "None", "from −1 to 1"),
        ("ftcs", "2 in space and 1 in time.", "(−C)·", "no step is stable"),
        ("nonconservative", "1 in space and 1 in time.", "(1 − C)·", "from −1 to 1"),
    ],
)
def test_the_facts_are_the_textbooks(name, order, viscosity, stable):
    found = facts(method=name, **SHOCK)
    assert (found["Consistent"], found["Order"]) == ("Yes.", order)
    assert (found["Conservative"] == "Yes.") == (name != "nonconservative")
    assert found["Numerical viscosity"].startswith(viscosity)
    assert stable in found["Stable"]


def test_the_amplification_factor_of_upwind_beyond_its_limit():
    factor = workings(make_plan(SHOCK | {"method": "godunov", "cfl": 1.25}))["amplification"]
    assert (factor["step"][-1], factor["half_step"][-1]) == pytest.approx((1.5, 0.25))


@pytest.mark.parametrize(("name", "functions", "points"), [("hermite", 18, 4), ("galerkin", 7, 5)])
def test_a_basis_has_the_gauss_points_of_each_element(name, functions, points):
    basis = workings(make_plan({"method": name}))["basis"]
    roots = np.polynomial.legendre.leggauss(points)[0]
    assert basis["points"][:points] == pytest.approx((roots + 1) / 8)
    assert len(basis["functions"]) == functions
    if name == "galerkin":
        assert basis["functions"].sum(axis=0) == pytest.approx(1, abs=1e-3)


def test_no_stability_is_stated_about_a_constant_that_the_scheme_changes():
    slip = {"update": FTCS.replace("-2*u", "-u"), "eps": 0.1}  # it grows at any step
    assert list(facts(**slip)) == ["Consistent"]
    assert "constant state" in studies.stability(["custom"], **slip).status[0]
