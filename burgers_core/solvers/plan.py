"""From settings to a plan, and back."""

import math
import time
from collections.abc import Mapping
from typing import Any

from burgers_core.errors import SettingsError
from burgers_core.model.building import build_case
from burgers_core.model.case import Case
from burgers_core.model.formulas.writing import number_text
from burgers_core.model.problems.random_field import FourierProblem
from burgers_core.solvers.method import Method, Plan
from burgers_core.solvers.methods import AUTO, CUSTOM, METHODS, default_method, method_of
from burgers_core.solvers.settings import SETTINGS, read_settings
from burgers_core.solvers.trajectory import Trajectory


def make_plan(given: Mapping[str, Any]) -> Plan:
    settings = read_settings(given)
    return plan_for(build_case(settings), settings)


def plan_for(case: Case, settings: Mapping[str, Any]) -> Plan:
    """Make a plan from settings that have been read. It holds the case for the wave speed."""
    case = case.standard
    unnamed = CUSTOM.name if CUSTOM.options.keys() & settings.keys() else default_method(case)
    method = method_of(settings.get("method") or unnamed).varied(settings)
    if case.eps == 0 and method.inviscid_form:
        method = method.inviscid_form
    if reason := method.refusal(case):
        able = [m.name for m in METHODS.values() if m not in (AUTO, CUSTOM) and not m.refusal(case)]
        able.sort(key=lambda name: name != default_method(case))  # not `ftcs` first at ε = 0
        raise SettingsError(
            "method",
            method.name,
            f"{_named(method, settings)} {reason}. These fit: {', '.join(able)}.",
            fixes=({"method": default_method(case)},),
        )
    return method.plan(case, settings)


def integrate(plan: Plan) -> Trajectory:
    """Carry out the plan. The frames hold the user's u."""
    if plan.time_limit:  # compiling does not count against it
        plan.precompile()
    trajectory = plan.integrate(time.monotonic() + (plan.time_limit or math.inf))
    return trajectory.rescaled(*plan.case.flux.inverse)


def spelled_out(plan: Plan, implied: bool = False) -> dict[str, str]:
    """Write every setting that affects the result, as text that gives the same result again.

    A method's name implies its usual degree, and a problem's its initial time and flux. Those are
    left out unless `implied`, so that the settings still fit when only the name is changed.
    """
    values = {"method": plan.method.name, **plan.options, **plan.resolution_settings()}
    if not implied and values.get("degree") == plan.method.options.get("degree"):
        values.pop("degree", None)
    if implied:
        values |= {"t_start": plan.case.t_start, "flux": plan.case.flux.text}
        if isinstance(problem := plan.case.problem, FourierProblem):
            values["covariance"] = problem.covariance_text(plan.case.values)
    return case_settings(plan.case, **values)


def case_settings(case: Case, **others: Any) -> dict[str, str]:
    """Write the settings of this case, and the others, as text in the order of a link."""
    values = {"problem": case.problem.name, **case.values, **others}
    values |= {boundary.name: boundary.setting.text for boundary in case.boundaries}
    if case.u0:
        values["u0"] = case.u0.text
    if case.exact:
        values["exact"] = case.exact.setting.text
    if case.source.setting:
        values["source"] = case.source.setting.text
    if case.flux.text != case.problem.flux or not case.flux.is_standard:
        values["flux"] = case.flux.text
    if isinstance(case.problem, FourierProblem) and case.problem.covariance:
        values["covariance"] = case.problem.covariance.text
    order = ["problem", "method", *SETTINGS]
    return {
        name: value if isinstance(value, str) else number_text(value)
        for name, value in sorted(values.items(), key=lambda item: order.index(item[0]))
    }


def _named(method: Method, settings: Mapping[str, Any]) -> str:
    if method is method_of(method.setting):
        return f"`{method.name}`"
    given = (f"{name} = {settings[name]}" for name in method.options if name in settings)
    return f"`{method.name}` with {', '.join(given)}"
