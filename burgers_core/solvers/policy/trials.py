"""Run a faulty plan again with some settings changed, within a budget of estimated work."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.solvers.method import Fix, Plan
from burgers_core.solvers.policy.budgets import ALL_TRIALS, TRIAL

_BEYOND = 1.5  # times the age of a symptom: a trial that gets this far without one is free of it


class Symptom(NamedTuple):
    kind: Literal["blow-up", "misplaced-shock", "expansion-shock", "wiggle", "miss"]
    t: float  # when it is first seen
    text: str  # how a notice begins
    is_within_cells: bool = False  # most of a miss lies in how cells are drawn, not in their means


class OpenInflow(NamedTuple):
    """Where the flow enters through a boundary that sets only the slope."""

    text: str  # a clause that says so
    held: Case  # with the same solution, but with u given there
    fixes: tuple[Fix, ...]  # boundary conditions that hold the value
    keeps_solution: bool  # whether the first of them does


class Inconclusive(Exception):
    """A trial ran out of time, or had no reference."""


class Evidence(Protocol):
    """What `diagnostics` knows of a run, and does for a trial."""

    @property
    def plan(self) -> Plan: ...

    @property
    def safe_tol(self) -> float:
        """A tolerance, relative to the scale, at which no frame would be visibly off."""

    @property
    def thinnest_front(self) -> float:
        """The exact solution's range over its steepest slope, in the frame where that is least."""

    @property
    def open_inflow(self) -> OpenInflow | None: ...

    def planned(self, fix: Fix, case: Case | None = None) -> Plan:
        """Make the run's plan with some settings changed."""

    def symptom_of(self, other: Plan) -> Symptom | None:
        """Run another plan for the same solution, and examine it. Raises Inconclusive."""


class Outcome(NamedTuple):
    fix: Fix
    symptom: Symptom | None
    until: float | None = None  # how far it went, if the budget did not reach to the final time

    @property
    def cures(self) -> bool:
        return self.symptom is None

    def removes(self, earlier: Symptom) -> bool:
        """Whether that symptom is gone, even if a lesser one is left."""
        return not self.symptom or self.symptom.kind not in (earlier.kind, "blow-up")

    def eases(self, earlier: Symptom) -> bool:
        return self.removes(earlier) or bool(self.symptom and self.symptom.t > earlier.t)


@dataclass
class Trials:
    evidence: Evidence
    seconds_left: float = ALL_TRIALS

    def run(self, fix: Fix, symptom: Symptom, case: Case | None = None) -> Outcome | None:
        """Try a fix to a little past the symptom, where most trials fail, and then to the end.

        None if not even the first part fits the budget.
        """
        try:
            whole = self.evidence.planned(fix, case)
        except SettingsError:
            return None
        times, share = self._past(whole, symptom)
        outcome = None
        try:
            if share < 1 and self._spend(share * whole.seconds):
                early = self.evidence.planned(fix | {"times": times}, case)
                outcome = Outcome(fix, self.evidence.symptom_of(early), times[-1])
            if (not outcome or outcome.cures) and self._spend(whole.seconds):
                outcome = Outcome(fix, self.evidence.symptom_of(whole))
        except Inconclusive:
            self.seconds_left = 0
        return outcome

    def cost(self, fix: Fix, symptom: Symptom) -> float:
        """Estimate the work of trying a fix to a little past the symptom."""
        try:
            whole = self.evidence.planned(fix)
        except SettingsError:
            return math.inf
        return self._past(whole, symptom)[1] * whole.seconds

    @property
    def allowance(self) -> float:
        return min(TRIAL, self.seconds_left)

    def _spend(self, seconds: float) -> bool:
        is_affordable = seconds <= self.allowance
        if is_affordable:
            self.seconds_left -= seconds
        return is_affordable

    @staticmethod
    def _past(plan: Plan, symptom: Symptom) -> tuple[tuple[float, ...], float]:
        """Return the frame times to well past the symptom, and their share of the run."""
        start, times = plan.case.t_start, plan.frame_times()
        last = times.searchsorted(start + _BEYOND * (symptom.t - start), side="right")
        kept = times[: last + 1]
        share = 1.0 if kept.size == times.size else (kept[-1] - start) / plan.case.duration
        return tuple(kept.tolist()), float(share)
