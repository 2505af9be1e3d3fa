"""The adaptive family behind the solver protocol. It has one method."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.case import Case
from burgers_core.model.wording import time_text
from burgers_core.solvers.adaptive.integrator import (
    MOST_ELEMENTS,
    integrate,
    promised_error,
    rounding_error,
)
from burgers_core.solvers.adaptive.sensitivity import enclosing_shift
from burgers_core.solvers.experiments import Rung
from burgers_core.solvers.method import AUTOMATIC, DEFAULT_TOL, Method, Plan
from burgers_core.solvers.policy.fixes import quicker
from burgers_core.solvers.trajectory import Trajectory

_SECONDS, _SECONDS_PER_PIECE = 0.1, 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class AdaptiveMethod(Method):
    moves_mesh: ClassVar[bool] = True

    @property
    def steppers(self) -> tuple[str, ...]:
        return (self.stepper,)

    def plan(self, case: Case, settings: Mapping[str, Any]) -> "AdaptivePlan":
        if (stepper := settings.get("stepper", self.stepper)) != self.stepper:
            reason = f"`{self.name}` controls its own error in time, so it takes only `stiff`."
            raise SettingsError("stepper", stepper, reason)
        return AdaptivePlan(case, self, settings)


class AdaptivePlan(Plan):
    tol: float

    def __init__(self, case: Case, method: Method, settings: Mapping[str, Any]) -> None:
        super().__init__(case, method, settings)
        self.promised_tol = self.tol = settings.get("tol", DEFAULT_TOL)
        self.promised_error = promised_error(case, self.tol)

    @property
    def seconds(self) -> float:
        """A rough estimate of the work, which grows with the pieces of the data."""
        data = (self.case.initial, *(boundary.history for boundary in self.case.boundaries))
        return _SECONDS + _SECONDS_PER_PIECE * sum(function.breaks.size for function in data)

    def resolution_settings(self) -> dict[str, Any]:
        return {"tol": self.tol}

    def integrate(self, deadline: float) -> Trajectory:
        return integrate(self.case, self.times_due(), self.tol, deadline)

    def precompile(self) -> None:
        super().precompile()
        enclosing_shift(self.case, self.tol)

    def own_notices(self, trajectory: Trajectory) -> list[Notice]:
        notices, stopped = [], f"Stopped at t = {time_text(self.case, trajectory.ended_at)}"
        if trajectory.stop == "blow-up":
            cause = "fed through a Neumann boundary, the solution itself has grown a millionfold"
            notices.append(Notice("unbounded", f"{stopped}: {cause}."))
        if trajectory.stop == "too-fine":
            message = (
                f"{stopped}: the solution has more detail than {MOST_ELEMENTS:,} elements, or the "
                "memory for its frames, can hold. Try a larger ε, a looser tolerance or fewer "
                "times."
            )
            notices.append(Notice("too-fine", message, quicker(self)))
        if (floor := rounding_error(self.case)) > 10 * self.tol:
            message = (
                f"Rounding may cost up to {floor:.0e} of the solution's scale here, chiefly by "
                f"moving a thin front, so the tolerance of {self.tol:g} may not be met."
            )
            reachable = float(f"1e{math.ceil(math.log10(floor / 10))}")
            fixes = ({"tol": reachable},) if reachable <= 0.1 else ()
            notices.append(Notice("rounding", message, fixes))
        return notices

    def work_ladder(self) -> list[Rung]:
        return [Rung({"tol": 10.0**-digits}, 0) for digits in range(2, 9)]


ADAPTIVE = AdaptiveMethod(
    name="adaptive",
    title="Adaptive collocation",
    group=AUTOMATIC,
    summary="polynomials of degree 11 on a mesh that moves with the fronts, to a tolerance",
    source="the Gauss collocation of papers A and B, carried further",
    order=None,
    stepper="stiff",
)
