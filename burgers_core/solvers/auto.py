"""`method=auto`: take the method that gives a right picture soonest."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from burgers_core.model.case import Case
from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.method import Method, Plan


@dataclass(frozen=True, kw_only=True, eq=False)
class AutoMethod(Method):
    """A method of no family, whose plan is that of the method it takes."""

    uniform: BandedMethod
    adaptive: Method
    finite_volume: Method

    @property
    def steppers(self) -> tuple[str, ...]:
        return self.uniform.steppers

    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        plan, reason = self._choose(case, settings)
        return plan.amended(automatic=("method", *plan.automatic), reason=reason)

    def _choose(self, case: Case, settings: Mapping[str, Any]) -> tuple[Plan, str]:
        if case.eps == 0:
            return self.finite_volume.plan(case, settings), "without viscosity a shock is a jump"
        uniform = self.uniform.plan(case, settings)
        if "elements" in settings or "dt" in settings or not uniform.stepper.controlled:
            return uniform, "a mesh, a step or a stepper was given"
        if doubt := uniform.shortcoming():
            return self.adaptive.plan(case, settings), doubt
        return uniform, "a uniform mesh resolves this quickly"
