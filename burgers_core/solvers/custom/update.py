"""`method=custom`: a typed update of u[i] on nodes, or else a typed flux."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.custom.mesh import Mesh
from burgers_core.solvers.custom.plan import EqualStepsPlan
from burgers_core.solvers.custom.stepping import Setup, Side, take_steps
from burgers_core.solvers.experiments import NotApplicable, TimeLadder
from burgers_core.solvers.frame_loop import Take
from burgers_core.solvers.method import Method, Plan
from burgers_core.solvers.typed.notation import REACH
from burgers_core.solvers.typed.plan import SAFETY, TypedPlan
from burgers_core.solvers.typed.program import program_of
from burgers_core.solvers.typed.stability import accuracy_of, stability_of


@dataclass(frozen=True, kw_only=True, eq=False)
class TypedMethod(Method):
    """The method `custom`, which runs an update, and leaves a flux to the finite-volume family."""

    with_flux: Method

    may_misplace_shocks: ClassVar[bool] = True

    def varied(self, settings: Mapping[str, Any]) -> Method:
        if settings.get("update") and settings.get("numerical_flux"):
            reason = "give a numerical flux or an update, not both."
            raise SettingsError("update", settings["update"], reason)
        return self if settings.get("update") else self.with_flux

    def options_in(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {"update": settings["update"]}

    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        accuracy = accuracy_of(settings["update"], False, case)
        method = replace(
            self,
            order=accuracy.order,
            conservative=accuracy.is_conservative,
            is_judged_at_nodes=accuracy.order > 2,
        )
        return _UpdatePlan(case, method, settings, accuracy)


class _UpdatePlan(TypedPlan, EqualStepsPlan):
    usual_cfl = SAFETY
    step_cost = (400.0, 4.0)

    @property
    def mesh(self) -> Mesh:
        return Mesh(self.case, self.elements, False, self.accuracy.orders.space > 1)

    def safe_dt(self, elements: int) -> float:
        """Keep within the stable limit. With none, a short step lets one watch the failure grow."""
        limit = stability_of(self.accuracy, elements).limit
        return min(SAFETY * limit, self.dt_at(SAFETY, elements)) or self.dt_at(0.1, elements)

    def stepper(self, mesh: Mesh, u: Floats) -> Take:
        case = self.case
        program = program_of(self.accuracy.stencil.formula, {"dx": mesh.dx, "eps": case.eps})
        left, right = (Side(*b.history, mesh.boundary_weights(b)) for b in case.boundaries)
        centring, blow_up = 0.5 if self.accuracy.orders.together > 1 else 0.0, float(self.blow_up)
        setup = Setup(program, case.periodic, left, right, mesh.forcing(), centring, blow_up)
        return partial(take_steps, setup, u, np.empty((2, u.size + 2 * REACH)))

    def precompile(self) -> None:
        mesh = Mesh(self.case, self.method.fewest_elements, False)
        self.stepper(mesh, mesh.initial())(0.0, 1.0, 0)

    def time_ladder(self) -> TimeLadder:
        if self.accuracy.smears_in_any_step:
            raise NotApplicable("smears more as Δt shrinks, so it has no limit on a fixed mesh")
        if self.accuracy.orders.together > 1:
            raise NotApplicable("shows its order only as h and Δt shrink together")
        return super().time_ladder()._replace(order=1)
