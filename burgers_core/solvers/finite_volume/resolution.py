"""The facts that define a finite-volume scheme, and the mesh and step that follow from them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from burgers_core.model.formulas.tree import Node
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.solvers.experiments import RUNGS
from burgers_core.solvers.finite_volume.boundaries import boundary_speed
from burgers_core.solvers.method import Method, Typed
from burgers_core.solvers.policy.uniform import USUAL_CELLS, UniformPlan
from burgers_core.solvers.trajectory import Trajectory

# In Shu and Osher's form: a forward Euler step from each time, mixed in with each weight.
ONE_STEP = ((0.0, 1.0),)
SSP_RK3 = ((0.0, 1.0), (1.0, 1 / 4), (1 / 2, 2 / 3))
SSP_RK3_REACH = 2.5127  # of its stability region, along the negative real axis
CFL_LIMIT = 1.0
# Beside a Dirichlet boundary diffusion weighs half as much again, and this keeps it monotone.
_VISCOUS_CFL = 0.6
_BLOW_UP = MOST_GROWTH = 100.0
_OVERHEAD = 200  # of a step, in cells


@dataclass(frozen=True, kw_only=True, eq=False)
class Scheme(Method):
    order: int
    flux: int  # one of `fluxes`
    typed: Typed | None = None
    formula: Node | None = None  # a user's flux, which takes the place of `flux`
    keeps_step: bool = False  # its flux has a speed of its own, so Δt must not grow as u decays
    group: str = "Finite volumes"
    stepper: str = "euler"
    inviscid: bool = True
    fewest_elements: int = 1
    stages: tuple[tuple[float, float], ...] = ONE_STEP
    time_order: int | None = 1  # on a fixed mesh; None where the flux itself depends on Δt
    cfl: float = 0.9  # unless it is given
    diffusion_weight: float = 2.0  # of ε·Δt/Δx² in the CFL number
    # The largest eigenvalue of its u_xx at a Dirichlet boundary, in 1/Δx², where that is above
    # those inside. Only a closure of high order has one, and so a scheme with SSP_RK3.
    wall_stiffness: float = 0.0
    has_slopes: bool = False  # whether it is drawn with a limited line in each cell
    cells_per_width: float  # that keep a viscous front within a per cent or two
    cost: float = 1.0  # of a cell and a step, in nanoseconds

    holds_averages: ClassVar[bool] = True


class Resolution(UniformPlan):
    """The part of a finite-volume plan that chooses the mesh and the step.

    Unless `dt` was given, it is the step while u is largest, and `cfl` sets each one anew.
    """

    method: Scheme
    usual_elements = USUAL_CELLS
    inviscid_rungs = RUNGS + 4

    @property
    def cfl_number(self) -> float:
        """The CFL number that is given, or else the scheme's usual one."""
        usual = min(self.method.cfl, _VISCOUS_CFL) if self.case.eps else self.method.cfl
        return self.given.get("cfl") or usual

    def dt_and_cfl(self) -> tuple[float, float | None]:
        if "dt" in self.given:
            return self.given["dt"], None
        return self.automatic_dt(self.elements), self.cfl_number

    def resolution_settings(self) -> dict[str, Any]:
        return {"elements": self.elements} | ({"cfl": self.cfl} if self.cfl else {"dt": self.dt})

    @cached_property
    def boundary_speed(self) -> float:
        """The least speed that a step allows for."""
        speed = boundary_speed(self.case)
        return max(speed, self.case.scale) if self.method.keeps_step else speed

    @cached_property
    def speed(self) -> float:
        """The largest |u| of the data that bind. Only a Neumann boundary lets u outgrow it."""
        low, high = self.case.initial.bounds()
        return max(-low, high, self.boundary_speed)

    @cached_property
    def _mean_speed(self) -> float:
        """The mean of max |u| over the run. What nothing keeps up decays as length/t."""
        case = self.case
        if any(boundary.is_neumann for boundary in case.boundaries):
            return self.speed
        mean = cell_averages(case.initial, case.initial.breaks[[0, -1]])[0]
        lasting = abs(mean) if case.periodic else self.boundary_speed
        crossing = case.length / case.duration
        return float(min(self.speed, lasting + crossing * (1 + math.log1p(self.speed / crossing))))

    @cached_property
    def growth(self) -> float:
        """The most by which a Neumann inflow multiplies u, as u_t = −u·u_x there, up to a limit."""
        slopes = [b.history.bounds()[0] for b in self.case.boundaries if b.is_neumann]
        exponent = -min(slopes, default=0) * self.case.duration
        return MOST_GROWTH if exponent > math.log(MOST_GROWTH) else math.exp(max(exponent, 0))

    @property
    def blow_up(self) -> float:
        """The |u| at which to give up. Steps shrink as u grows, so an overflow may never come."""
        case = self.case
        diffused = case.u_range.gain * case.eps * case.duration / case.length**2
        return _BLOW_UP * self.growth * (case.u_range.speed + diffused)

    def viscous_speed(self, elements: int) -> float:
        return self.method.diffusion_weight * self.case.eps * elements / self.case.length

    def cfl_per_dt(self, elements: int, speed: float | None = None) -> float:
        speed = self.speed if speed is None else speed
        return (speed + self.viscous_speed(elements)) * elements / self.case.length

    @property
    def wall_rate(self) -> float:
        """The decay rate of the mode at a Dirichlet boundary, if none inside is as fast. Else 0."""
        case = self.case
        if not any(boundary.is_dirichlet for boundary in case.boundaries):
            return 0.0
        return self.method.wall_stiffness * case.eps * (self.elements / case.length) ** 2

    def cfl_limit(self, trajectory: Trajectory) -> float:
        """Return the largest stable CFL number: 1, or less for the mode at a Dirichlet boundary."""
        if not self.wall_rate:
            return CFL_LIMIT
        speed = self.speed
        if self.cfl:  # the steps grow as u decays
            later = (np.abs(frame.coefficients[:, 0]).max() for frame in trajectory.frames)
            speed = max(min(later, default=speed), self.boundary_speed)
        at_wall = speed * self.elements / self.case.length + self.wall_rate / SSP_RK3_REACH
        return min(CFL_LIMIT, self.cfl_per_dt(self.elements, speed) / at_wall)

    def automatic_dt(self, elements: int) -> float:
        return self.dt_at(self.cfl_number, elements)

    def seconds_on(self, elements: int, dt: float = 0.0) -> float:
        per_time = 1 / dt if dt else self.cfl_per_dt(elements, self._mean_speed) / self.cfl_number
        steps = max(self.case.duration * per_time, 1)
        return steps * (elements + _OVERHEAD) * self.method.cost * 1e-9

    @property
    def seconds(self) -> float:
        return self.seconds_on(self.elements, self.given.get("dt", 0.0))

    @cached_property
    def wanted_elements(self) -> float:
        return self.cells_for_picture(self.method.order, self.method.cells_per_width)
