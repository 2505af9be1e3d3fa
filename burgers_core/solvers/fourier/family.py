"""The Fourier family behind the solver protocol. It has one method."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.experiments import RUNGS, NotApplicable, Rung, Spectrum, TimeLadder
from burgers_core.solvers.fourier.integrator import integrate
from burgers_core.solvers.method import FRAMES, Change, Flaw, Method, Plan, StepLimit
from burgers_core.solvers.policy.fronts import cells_for_detail
from burgers_core.solvers.policy.round_numbers import round_count, round_step
from burgers_core.solvers.policy.uniform import UniformPlan
from burgers_core.solvers.trajectory import Trajectory

_ZERO = 1e-13  # of the scale: a Dirichlet value that is zero but for rounding
_STABLE = 2 * math.sqrt(2)  # how far RK4's stability region reaches along the imaginary axis
_POINTS_PER_WIDTH = 3
_SECONDS_PER_STEP, _SECONDS_PER_POINT = 1e-4, 1e-7
_DRAWN_MODES = 129


@dataclass(frozen=True, kw_only=True, eq=False)
class FourierMethod(Method):
    def refusal(self, case: Case) -> str | None:
        if reason := super().refusal(case):
            return reason
        if any(np.abs(b.history.bounds()).max() > _ZERO * case.scale for b in case.boundaries):
            still = f"{case.flux.to_u(0.0) + 0.0:g}"  # where the wave speed is zero
            return f"takes only periodic boundaries, or the Dirichlet value {still} at both"
        if any(b.is_dirichlet and case.source.acts_at(b.x) for b in case.boundaries):
            return "takes a source between Dirichlet boundaries only if it is 0 at both"
        return None

    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        return FourierPlan(case, self, settings)


class FourierPlan(UniformPlan):
    unit = "points"
    diffusion_weight = 0.0  # diffusion is integrated exactly

    @cached_property
    def speed(self) -> float:
        """The largest |u| in the frame that moves with the mean flow."""
        case = self.case
        if case.source:  # a source is at rest, so it passes that frame at the mean speed
            return max(case.scale, case.u_range.spread)
        whole = case.initial.breaks[[0, -1]]
        mean = cell_averages(case.initial, whole)[0] if case.periodic else 0.0
        return float(max(case.u_range.high - mean, mean - case.u_range.low, 1e-12 * case.scale))

    def stable_dt(self, elements: int) -> float:
        """Return the longest step that is stable without the help of viscosity."""
        return _STABLE * self.case.length / (math.pi * elements * self.speed)

    def automatic_dt(self, elements: int) -> float:
        """Choose a step with room for an overshoot, which at a shock without viscosity is large."""
        share = 0.6 if self.case.eps else 0.3
        longest = min(self.case.duration / FRAMES, self.case.source.pace)
        return round_step(min(share * self.stable_dt(elements), longest))

    def seconds_on(self, elements: int, dt: float = 0.0) -> float:
        period = elements * (1 if self.case.periodic else 2)
        steps = self.case.duration / (dt or self.automatic_dt(elements))
        return steps * (_SECONDS_PER_STEP + period * _SECONDS_PER_POINT)

    @cached_property
    def wanted_elements(self) -> float:
        case = self.case
        if case.eps == 0:
            return max(self.usual_elements, cells_for_detail(case) / 2)
        return _POINTS_PER_WIDTH * max(case.length / self.front.width, 16)

    def integrate(self, deadline: float) -> Trajectory:
        return integrate(self, deadline)

    @property
    def inviscid_flaw(self) -> Flaw:
        return Flaw(
            "A Fourier series rings at a jump, by 9 to 14% of it however many points it has (the "
            "Gibbs phenomenon), and without viscosity the energy that a shock should lose stays in "
            "that ringing"
        )

    def doubtful_option(self) -> Change | None:
        if self.options["dealias"] == "on":
            return None
        cause = "Without dealiasing, modes too fine for the grid come back as coarse ones"
        return Change("under-resolved", cause, {"dealias": "on"})

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        limit = self.stable_dt(self.elements)
        if self.dt <= limit:
            return None
        text = f"Δt = {self.dt:.4g} is above the stable limit of {limit:.2g} on this grid"
        return StepLimit(text, is_proven=False)  # viscosity may keep it stable

    def meshes(self) -> list[int]:
        return [round_count(self.wanted_elements / 4 * 1.6**k) for k in range(RUNGS)]

    def space_rung(self, elements: int, tol: float) -> Rung:
        return self.rung(elements, self.automatic_dt(elements) / 2)

    def time_ladder(self) -> TimeLadder:
        return self.fixed_step_ladder(order=4, settled_share=1 / 32)

    def spectrum(self, profile: Piecewise) -> Spectrum:
        """Return the modes at the largest speed. At ε = 0 the stepper is the classical RK4."""
        if self.case.eps:
            raise NotApplicable("integrates diffusion exactly, so it has no one stability region")
        dt = min(self.dt, self.case.duration)
        reach = math.pi * self.elements / self.case.length * self.speed * dt
        z = np.linspace(
            -1j * reach, 1j * reach, min(self.elements + 1, _DRAWN_MODES), dtype=np.complex128
        )
        taylor = np.polynomial.Polynomial([1, 1, 1 / 2, 1 / 6, 1 / 24])
        return Spectrum(z, taylor, "Runge–Kutta 4", dt, self.elements)


FOURIER = FourierMethod(
    name="fourier",
    title="Fourier pseudo-spectral",
    group="Spectral",
    summary="Fourier modes, products on the grid, and an exponential integrator of order 4",
    source="Orszag, 1971; Cox and Matthews, 2002",
    order=None,
    stepper="etdrk4",
    boundaries=("dirichlet", "periodic"),
    inviscid=True,
    options={"dealias": "on"},
    fewest_elements=2,
)
