"""What the plan of a typed scheme knows from its formula, whichever family runs it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burgers_core.errors import Notice
from burgers_core.model.case import Case
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.experiments import NotApplicable, Spectrum
from burgers_core.solvers.method import Fix, Flaw, Method, StepLimit, Typed
from burgers_core.solvers.policy.budgets import DRAGGABLE
from burgers_core.solvers.policy.uniform import UniformPlan
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.solvers.typed.accuracy import Accuracy
from burgers_core.solvers.typed.stability import LEAST_CFL, Stability, stability_of

SAFETY = 0.9  # the automatic step's share of the stability limit
_MODES = 128


class TypedPlan(UniformPlan):
    budget = DRAGGABLE

    def __init__(
        self, case: Case, method: Method, settings: Mapping[str, Any], accuracy: Accuracy
    ) -> None:
        self.accuracy = accuracy
        super().__init__(case, method, settings)

    @property
    def stability(self) -> Stability:
        return stability_of(self.accuracy, self.elements)

    def typed(self) -> Typed:
        return Typed(self.accuracy.stencil.text, self.accuracy.stencil.is_flux)

    @property
    def inviscid_flaw(self) -> Flaw | None:
        if self.accuracy.is_monotone:
            return None
        return Flaw("This scheme is not monotone: raising one value can lower another")

    def numerical_viscosity(self) -> tuple[str, float]:
        at = self.stability.numerical_viscosity
        viscosities = [at(self.longest_step, state)[0] for state in self.accuracy.states]
        return "by its modified equation", float(max(viscosities))

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        stability, longest = self.stability, self.longest_step
        if not stability.limit:
            return StepLimit(self._never_stable(), is_proven=not stability.has_limiter)
        if longest <= stability.limit or stability.is_stable(longest)[0]:
            return None
        text = (
            f"By von Neumann's analysis this scheme is stable on this mesh up to "
            f"Δt = {stability.limit:.3g}, and the step is {longest:.4g}"
        )
        return StepLimit(text, is_proven=not stability.has_limiter)

    def own_notices(self, trajectory: Trajectory) -> list[Notice]:
        """Report a scheme that is inconsistent or never stable, which no mesh or step mends."""
        case, stability = self.case, self.stability
        fixes: tuple[Fix, ...] = ({"method": "hermite" if case.eps else "godunov"},)
        blew_up = trajectory.stop == "blow-up"
        stop = f" It blew up at t = {trajectory.ended_at:.4g}." if blew_up else ""
        if fault := self.accuracy.inconsistency:
            if fault.startswith("It has no viscous term"):
                fixes = ({"eps": 0}, *fixes)
            message = f"This scheme is not consistent with the equation. {fault}.{stop}"
            return [Notice("inconsistent", message, fixes)]
        if not stability.limit and not stability.has_limiter:
            return [Notice("unstable", f"{self._never_stable()}.{stop}", fixes)]
        return []

    def spectrum(self, profile: Piecewise) -> Spectrum:
        """Make von Neumann's analysis at the profile's least and greatest state."""
        if fault := self.accuracy.fault_at_constants:
            raise NotApplicable(f"cannot be linearised about a constant. {fault}")
        if self.stability.has_limiter:
            raise NotApplicable("has a limiter, which is not linear however small the disturbance")
        states = [w for w in profile.bounds() if abs(w) > 1e-3 * self.case.scale] or [0.0]
        dt, angles = self.step_at(max(states, key=abs)), 2 * np.pi * np.arange(_MODES) / _MODES
        z = self.stability.amplification(dt, states, angles).ravel() - 1
        return Spectrum(z, lambda z: 1 + z, "Forward Euler", dt, self.elements, may_grow=0)

    def _never_stable(self) -> str:
        stability, states = self.stability, self.accuracy.states
        dt = 0.01 / stability.cfl_per_dt
        growth = np.abs(stability.amplification(dt, states)).max(axis=(0, 2))
        w = float(states[growth.argmax()])
        weights = stability.weights(dt, w).ravel()
        left, right = weights[:3], weights[4:]
        upwind, downwind = (left, right) if w > 0 else (right, left)
        text = (
            "By von Neumann's analysis this scheme is unstable on this mesh at any Δt from a CFL "
            f"number of {LEAST_CFL:g} up, where u = {self.case.flux.to_u(w) + 0:.3g}"
        )
        if np.abs(upwind).max() < 1e-3 * np.abs(downwind).max():
            text += ". There it takes its difference downwind, from the side that the wave moves to"
        return text
