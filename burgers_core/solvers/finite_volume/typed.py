"""A typed numerical flux, in the loop that runs the built-in ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from burgers_core.errors import Notice
from burgers_core.model.case import Case
from burgers_core.model.formulas.tree import names_in
from burgers_core.solvers.experiments import Rung
from burgers_core.solvers.finite_volume import fluxes
from burgers_core.solvers.finite_volume.family import FiniteVolumeMethod, FiniteVolumePlan
from burgers_core.solvers.finite_volume.schemes import (
    GODUNOV,
    LAX_FRIEDRICHS,
    LAX_WENDROFF,
    RUSANOV_FLUX,
)
from burgers_core.solvers.method import Plan, take_one_step
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.solvers.typed.plan import SAFETY, TypedPlan
from burgers_core.solvers.typed.stability import accuracy_of
from burgers_core.solvers.typed.stencil import for_flux


@dataclass(frozen=True, kw_only=True, eq=False)
class _TypedFlux(FiniteVolumeMethod):
    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        """Plan for a scheme that has the facts which the analysis finds."""
        text = settings.get("numerical_flux") or for_flux(
            self.options["numerical_flux"], True, case.flux
        )
        accuracy = accuracy_of(text, True, case)
        stencil, order = accuracy.stencil, min(accuracy.order, 2)
        alike = LAX_WENDROFF if order == 2 else GODUNOV
        if stencil.has_pole:
            alike = LAX_FRIEDRICHS
        method = replace(
            self,
            options={"numerical_flux": text},
            formula=stencil.formula,
            order=order,
            flux=alike.flux,
            cells_per_width=alike.cells_per_width,
            time_order=None if "dt" in names_in(stencil.formula) else 1,
            keeps_step=accuracy.has_own_speed,
        )
        return _TypedFluxPlan(case, method, settings, accuracy)


class _TypedFluxPlan(TypedPlan, FiniteVolumePlan):
    def dt_and_cfl(self) -> tuple[float, float | None]:
        """Choose the step, after lowering the usual CFL number if this mesh needs that."""
        if 0 < (limit := self.stability.limit * self.cfl_per_dt(self.elements)) < 0.99:
            self.method = replace(self.method, cfl=float(f"{SAFETY * limit:.2g}"))
        return super().dt_and_cfl()

    def precompile(self) -> None:
        take_one_step(GODUNOV, GODUNOV.stepper)  # the loop is the same

    def own_notices(self, trajectory: Trajectory) -> list[Notice]:
        return super().own_notices(trajectory) or FiniteVolumePlan.own_notices(self, trajectory)

    def rung_at_cfl(self, cfl: float, elements: int) -> Rung:
        """Leave the CFL number to the run, since the stable one may depend on the mesh."""
        return Rung({"elements": elements, "dt": None}, self.seconds_on(elements))


TYPED_FLUX = _TypedFlux(
    name="custom",
    title="Your own scheme",
    summary="a numerical flux that you type",
    source="",
    order=1,
    flux=fluxes.no_flux,
    options={"numerical_flux": RUSANOV_FLUX},
    cells_per_width=40,
    cost=3.5,
)
