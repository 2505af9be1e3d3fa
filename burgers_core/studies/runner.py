"""What the studies share: one method on one case, run as often as a time limit allows."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from burgers_core.diagnostics.norms import Comparison, compare, l1_error
from burgers_core.errors import SettingsError
from burgers_core.model.building import build_case
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references import reference_for
from burgers_core.references.base import Reference, ReferenceUnavailable
from burgers_core.solvers.experiments import NotApplicable
from burgers_core.solvers.method import Method, Plan
from burgers_core.solvers.plan import integrate, plan_for
from burgers_core.solvers.settings import read_settings
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.studies.timing import best_times, timed

Norm = Literal["l1", "l2", "linf"]
NORMS: tuple[Norm, ...] = get_args(Norm)
OK, OUT_OF_TIME = "ok", "ran out of time"


@dataclass
class Outcome:
    rows: list[dict[str, Any]] = field(default_factory=list)
    status: str = OK
    drawing: dict[str, Any] = field(default_factory=dict)  # what the page needs beyond the rows


class TimedRun(NamedTuple):
    changes: Mapping[str, Any]  # to the runner's settings
    plan: Plan
    trajectory: Trajectory
    seconds: float


@dataclass(frozen=True)
class Runner:
    """Runs one method on one case with changed settings, and measures the runs."""

    plan: Plan  # with the settings as given
    settings: Mapping[str, Any]
    norm: Norm
    deadline: float

    @cached_property
    def reference(self) -> Reference:
        judged_tol = self.plan.promised_tol and min(self.plan.promised_tol, 1e-8)
        return reference_for(self.plan.case, judged_tol, self.deadline)

    @cached_property
    def exact(self) -> Piecewise:
        return self.reference.frames(np.array([self.plan.case.t_end]))[0]

    @property
    def scale(self) -> float:
        """What a method's tolerances are relative to, in the units of u."""
        return self.plan.case.scale / abs(self.plan.case.flux.a)

    @property
    def norm_of_one(self) -> float:
        """The norm of an error of 1 everywhere. It turns a pointwise bound into one on the norm."""
        return self.plan.case.length ** {"l1": 1, "l2": 0.5, "linf": 0}[self.norm]

    def run(self, **changes: Any) -> TimedRun:
        """Solve to the final time with some settings changed, and no frames between."""
        case, left = self.plan.case, max(self.deadline - time.monotonic(), 1e-6)
        ending = {"times": (case.t_end,), "time_limit": left}
        plan = plan_for(
            case, {**self.settings, "method": self.plan.method.setting, **changes, **ending}
        )
        plan.precompile()
        return TimedRun(changes, plan, *timed(partial(integrate, plan)))

    def best_seconds(self, runs: Sequence[TimedRun]) -> list[float]:
        """Time ever larger runs again, and give the least of a few repeats of each."""

        def time_again(index: int) -> float:
            again = self.run(**runs[index].changes)
            return math.inf if again.trajectory.stop else again.seconds

        return best_times([run.seconds for run in runs], time_again)

    def comparison(self, run: TimedRun, against: Piecewise | None = None) -> Comparison:
        return compare(run.trajectory.frames[-1], against or self.exact, run.trajectory.meshes[-1])

    def norms(self, run: TimedRun, against: Piecewise | None = None) -> dict[Norm, float]:
        """Measure the error at the final time, against the reference unless a profile is given."""
        found, at_nodes = self.comparison(run, against).norms, self.plan.method.is_judged_at_nodes
        l2, linf = found[2:4] if at_nodes else found[:2]
        norms: dict[Norm, float] = {}
        frame, exact = run.trajectory.frames[-1], against or self.exact
        if self.norm == "l1" and at_nodes:
            x = run.trajectory.meshes[-1]
            norms["l1"] = float(np.trapezoid(np.abs(frame(x) - exact(x)), x))
        elif self.norm == "l1":
            norms["l1"] = l1_error(frame, exact, run.trajectory.holds_averages)
        return norms | {"l2": l2, "linf": linf}

    def error(self, run: TimedRun, against: Piecewise | None = None) -> float:
        return self.norms(run, against)[self.norm]


Study = Callable[[Runner], Outcome]


def run_study(study: Study, method: str | Method, given: Mapping[str, Any], norm: Norm) -> Outcome:
    """Study one method. A fault in the settings raises, and one of this method is its status."""
    settings = read_settings({**given, "method": method})
    case = build_case(settings)
    try:
        plan = plan_for(case, settings)
    except SettingsError as error:
        return Outcome(status=f"refused: {error.reason}")
    deadline = time.monotonic() + (plan.time_limit or math.inf)
    try:
        return study(Runner(plan, settings, norm, deadline))
    except NotApplicable as reason:
        return Outcome(status=str(reason))
    except ReferenceUnavailable as reason:
        is_late = time.monotonic() > deadline
        return Outcome(status=OUT_OF_TIME if is_late else f"has no reference, because {reason}")


def failure(run: TimedRun) -> str | None:
    if run.trajectory.stop == "blow-up":
        return f"blew up at t = {run.trajectory.ended_at:.3g}"
    return OUT_OF_TIME if run.trajectory.stop else None
