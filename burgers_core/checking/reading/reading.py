"""One way to read a file, and how well it fits the problem."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from burgers_core.checking.comparison import Comparison, compare, exact_at
from burgers_core.checking.inference.weak_form import weak_balance
from burgers_core.checking.problem import Posed, confined
from burgers_core.checking.solution import Solution
from burgers_core.files.layouts.layout import Layout


@dataclass(frozen=True)
class Reading:
    name: str  # of the file
    sample_count: int
    layout: Layout
    key: str  # the value of `reading` that reads it this way
    solution: Solution
    statement: str
    posed: Posed | None = None  # None if the problem is still to be inferred
    notes: list[str] = field(default_factory=list)
    choices: dict[str, str] = field(default_factory=dict)  # other values of `reading`
    doubts: list[str] = field(default_factory=list)  # what makes the verdict unsure

    def against(self, posed: Posed) -> "Reading":
        """Confine the solution to this problem, and let the problem end when the solution does."""
        solution, notes = confined(self.solution, posed.case)
        if (last := float(solution.times[-1])) not in (posed.case.t_start, posed.case.t_end):
            posed = posed.changed(t_end=last)
        return replace(self, solution=solution, posed=posed, notes=self.notes + notes)

    def saying(self, sentence: str) -> "Reading":
        """Add a sentence to the statement."""
        return replace(self, statement=f"{self.statement} {sentence}")

    @cached_property
    def comparison(self) -> Comparison:
        assert self.posed
        return compare(self.solution, self.posed)

    @cached_property
    def misfit(self) -> float:
        """The distance from the problem, in which the first frame weighs as much as all frames."""
        solution = self.solution
        if self.posed is None:
            return weak_balance(solution)[1] + 1e-3 if solution.times.size > 1 else math.inf
        # On a sliver of the interval, anything may fit.
        uncovered = max(0.0, 0.5 - float(np.ptp(solution.x)) / self.posed.case.length)
        return math.sqrt(self.distance(frames=1) * self.distance()) + uncovered

    def distance(self, frames: int | None = None) -> float:
        """Measure the mean error over the scale of u, in all frames or in so many first ones."""
        assert self.posed
        solution = self.solution.first_frames(frames) if frames else self.solution
        probe, scale = solution.probe(0, 5, 100), self.posed.case.scale
        error = np.abs(probe.u - exact_at(self.posed.reference, probe))
        return float(error.clip(max=scale).mean() / scale) + 1e-6

    def is_same_as(self, other: "Reading") -> bool:
        """Whether both give one solution. An inferred problem may begin at any time."""
        ours, theirs = self.solution, other.solution
        if not (np.array_equal(ours.x, theirs.x) and np.array_equal(ours.u, theirs.u)):
            return False
        lag = 0 if self.posed else ours.times[0] - theirs.times[0]
        return np.allclose(ours.times, theirs.times + lag, 0, 1e-6 * np.ptp(ours.times))
