"""What is known of one run, and the trials that are run for it."""

import math
import time
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burgers_core.diagnostics.conditioning import IllConditioned, ill_conditioned
from burgers_core.diagnostics.inflow import open_inflow
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.symptoms import Errors, Inspection
from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import rescaled
from burgers_core.references.base import ReferenceUnavailable
from burgers_core.references.conditioning import may_magnify_errors
from burgers_core.solvers.method import Fix, Plan
from burgers_core.solvers.plan import plan_for
from burgers_core.solvers.policy.budgets import TRIALS_SHARE
from burgers_core.solvers.policy.trials import Inconclusive, OpenInflow, Symptom
from burgers_core.solvers.policy.yardsticks import NOTHING, VISIBLE
from burgers_core.solvers.trajectory import Trajectory


@dataclass
class Examination:
    """The `Evidence` about a run. Each part is worked out only when it is asked for."""

    plan: Plan
    trajectory: Trajectory
    reference: LazyReference
    known_errors: Errors | None = None  # from a caller that has them anyway
    was_hurried: bool = False  # the clock stopped a trial, so another try may tell more

    def __post_init__(self) -> None:
        """Turn the user's u into the wave speed, on which a run is judged."""
        flux = self.plan.case.flux
        self.trajectory = self.trajectory.rescaled(flux.a, flux.c)
        if self.known_errors:
            linf, ranges, extremes = self.known_errors
            extremes = np.sort(flux.to_speed(extremes), axis=0)
            self.known_errors = Errors(abs(flux.a) * linf, abs(flux.a) * ranges, extremes)

    @cached_property
    def inspection(self) -> Inspection:
        return self._inspect(self.plan, self.trajectory, self.known_errors)

    @cached_property
    def ill_conditioned(self) -> IllConditioned | None:
        """Find where the problem magnifies errors. Only a case that may do so costs a reference."""
        case, inspection = self.plan.case, self.inspection
        if case.eps == 0 or not may_magnify_errors(case):
            return None
        linf, ranges, extremes = inspection.errors
        if not linf.size or self.reference.failure:
            return None
        if promised := self.plan.promised_error:
            limits = promised * np.abs(extremes).max(axis=0).clip(min=case.scale)
        else:
            limits = VISIBLE * inspection.yardsticks(ranges)
        times, limits = self.trajectory.times, np.where(inspection.judged, limits, np.inf)
        try:
            return ill_conditioned(self.plan, self.reference().standard, times, linf, limits)
        except ReferenceUnavailable:
            return None

    @cached_property
    def safe_tol(self) -> float:
        inspection, height = self.inspection, self.plan.case.u_range.height
        low, high = inspection.extremes
        # A run that has gone wrong may not show how small the true range gets.
        ranges = high - low if self.plan.promised_tol else inspection.errors.ranges
        least = inspection.yardsticks(ranges)[inspection.judged[: ranges.size]].min(
            initial=math.inf
        )
        least = min(least, inspection.height)
        if self.trajectory.stop:
            least = min(least, 100 * NOTHING * height)
        # The adaptive method may err by ten times its tolerance.
        digits = math.floor(math.log10(VISIBLE * least / (10 * self.plan.case.scale)))
        return float(f"1e{max(digits, -12)}")

    @cached_property
    def thinnest_front(self) -> float:
        widths = [math.inf]
        for frame in self._exact(self._planned_times):
            if steepest := np.abs(frame.derivative().bounds()).max():
                widths.append(np.ptp(frame.bounds()) / steepest)
        return float(min(widths))

    @cached_property
    def open_inflow(self) -> OpenInflow | None:
        return open_inflow(self.plan.case, self._exact)

    def planned(self, fix: Fix, case: Case | None = None) -> Plan:
        settings = {**self.plan.given, "method": self.plan.method.setting, **fix}
        given = {
            name: v for name, v in settings.items() if not (isinstance(v, str) and v == "auto")
        }
        return plan_for(case or self.plan.case, given)

    def symptom_of(self, other: Plan) -> Symptom | None:
        if other.time_limit:  # compiling does not count against it
            began = time.monotonic()
            other.precompile()
            self._deadline += time.monotonic() - began
        try:
            trajectory = other.integrate(self._deadline)
        except SettingsError:  # a user's step may be written for one mesh
            raise Inconclusive from None
        if trajectory.stop in ("time-limit", "too-fine"):
            self.was_hurried |= trajectory.stop == "time-limit"
            raise Inconclusive
        symptom = self._inspect(other, trajectory).symptom
        if not symptom and self.reference.failure:
            raise Inconclusive
        return symptom

    @cached_property
    def _deadline(self) -> float:
        return time.monotonic() + TRIALS_SHARE * (self.plan.time_limit or math.inf)

    @property
    def _planned_times(self) -> Floats:
        """Return the times of the later frames, with those that a blow-up has cut off."""
        times = (
            self.plan.frame_times() if self.trajectory.stop == "blow-up" else self.trajectory.times
        )
        return times[times > self.plan.case.t_start]

    def _inspect(
        self, plan: Plan, trajectory: Trajectory, errors: Errors | None = None
    ) -> Inspection:
        def accuracy(times: Floats) -> Floats:
            return self.reference().standard.conditioning(times).accuracy

        return Inspection(plan, trajectory, self._exact, accuracy, errors)

    def _exact(self, times: Floats) -> list[Piecewise]:
        """Return the exact wave speed at those times, or an empty list if it is unavailable."""
        flux, frames = self.plan.case.flux, self.reference.frames(times)
        return frames if flux.is_standard else [rescaled(u, flux.a, flux.c) for u in frames]
