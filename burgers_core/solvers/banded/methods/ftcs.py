"""Forward in time, central in space. It takes ε = 0 so that a class can watch it fail there."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from burgers_core.model.case import Case
from burgers_core.solvers.banded.family import BandedMethod, BandedPlan
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, differences, one_sided_slopes
from burgers_core.solvers.experiments import NotApplicable
from burgers_core.solvers.method import DEFAULT_TOL, FRAMES, Flaw, StepLimit
from burgers_core.solvers.policy.round_numbers import round_step
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.solvers.typed.notation import DIFFUSION

_INVISCID_ELEMENTS, _INVISCID_CFL = 200, 0.1


def _scheme(mesh: Mesh) -> Scheme:
    scheme = differences(mesh)
    return replace(scheme, boundary_slopes=one_sided_slopes(scheme.basis))


@dataclass(frozen=True, kw_only=True, eq=False)
class _Ftcs(BandedMethod):
    def plan(self, case: Case, settings: Mapping[str, Any]) -> BandedPlan:
        return super().plan(case, settings) if case.eps else _InviscidPlan(case, self, settings)


class _InviscidPlan(BandedPlan):
    """At ε = 0 no front has a width to choose a mesh by, and no step is stable."""

    def automatic_elements(self) -> int:
        return _INVISCID_ELEMENTS

    def automatic_dt(self, elements: int) -> float:
        crossing = self.case.length / elements / self.case.u_range.speed
        return round_step(min(_INVISCID_CFL * crossing, self.case.duration / FRAMES))

    def tol_on(self, elements: int) -> float:
        return float(self.given.get("tol", DEFAULT_TOL))

    @property
    def seconds(self) -> float:
        return self.seconds_of_steps(self.elements, self.case.duration / self.dt)

    @property
    def needed_elements(self) -> int:
        return self.elements

    @property
    def inviscid_flaw(self) -> Flaw:
        cause = "Without viscosity, nothing damps the short waves of central differences"
        if self.stepper.name == "euler":
            cause += ", and forward Euler amplifies them at any Δt"
        return Flaw(f"{cause}. No mesh or step will cure it", "unstable")

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        return None

    def _refuse_study(self, *_: Any, **__: Any) -> NoReturn:
        raise NotApplicable("is unstable without viscosity")

    meshes = space_rung = time_ladder = work_ladder = _refuse_study


FTCS = _Ftcs(
    name="ftcs",
    title="Forward time, central space",
    summary="central differences for u_x and u_xx, with forward Euler",
    source="",
    order=2,
    stepper="euler",
    scheme=_scheme,
    update="u[i] - dt/(2*dx)*u[i]*(u[i+1] - u[i-1])" + DIFFUSION,
    inviscid=True,
    least_per_width=2.5,
    cost=0.7,
)
