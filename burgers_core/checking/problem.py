"""The problem that a solution is judged against."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.checking.solution import Solution
from burgers_core.files.contents import DataError
from burgers_core.model.boundary import Boundary
from burgers_core.model.building import build_case, is_custom
from burgers_core.model.case import Case
from burgers_core.model.inputs.samples import Samples
from burgers_core.model.wording import interval, plain
from burgers_core.references import reference_for
from burgers_core.references.base import Reference
from burgers_core.solvers.plan import case_settings
from burgers_core.solvers.settings import PROBLEM_SETTINGS, read_settings

PROBLEM_NAMES = tuple(setting.name for setting in PROBLEM_SETTINGS)
LEAST_EPS, MOST_EPS = 1e-6, 100.0  # that a problem with viscosity may have
_MOST_GHOST_CELLS = 4  # on each side


@dataclass(frozen=True)
class Posed:
    """Settings as a user gives them, with their case and its reference."""

    given: Mapping[str, Any]
    t_start: float | None = None  # where the first frame is the initial condition
    deadline: float = math.inf

    @cached_property
    def case(self) -> Case:
        if self.t_start is None:
            return build_case(read_settings(self.given))
        duration = self.given["t_end"] - self.t_start
        settings = read_settings({**self.given, "t_end": duration})  # the data's may be negative
        if self.t_start:
            settings |= {"t_start": self.t_start, "t_end": self.given["t_end"]}
        return build_case(settings)

    @cached_property
    def reference(self) -> Reference:
        reference = reference_for(self.case, deadline=self.deadline)
        reference.check_deadline()
        return reference

    def changed(self, **settings: Any) -> "Posed":
        return replace(self, given={**self.given, **settings})

    def with_viscosity(self, eps: float) -> "Posed":
        """Change ε to the nearest positive value that a problem may have."""
        return self.changed(eps=min(max(eps, LEAST_EPS), MOST_EPS))

    def texts(self) -> dict[str, str]:
        """Give all the problem's settings as text."""
        texts = case_settings(self.case)
        return {name: texts[name] for name in PROBLEM_NAMES if name in texts}

    def settings(self) -> dict[str, Any]:
        """Give all the settings as `reference` takes them: samples and functions are not text."""
        settings: dict[str, Any] = self.texts()
        for name in ("u0", "left", "right", "source"):
            if not isinstance(self.given.get(name, ""), str | int | float):
                settings[name] = self.given[name]
        return settings

    def in_words(self) -> str:
        case = self.case
        name = f"u₀ = {case.u0.text}" if case.u0 else case.problem.name
        if case.exact:
            name = f"the solution u = {case.exact.setting.text}"
        if self.t_start is not None:
            name = f"the first frame (t = {plain(self.t_start)}) as the initial condition"
        parameters = [f"{p} = {plain(case.values[p], 10)}" for p in case.problem.parameters]
        if not case.flux.is_standard:
            parameters.append(f"the flux {case.flux.text}")
        if case.source.setting:
            parameters.append(f"the source s = {case.source.setting.text}")
        elif case.source:
            parameters.append("the source that makes it a solution")
        left, right = map(_condition, case.boundaries)
        both = f"{left} on the left and {right} on the right"
        if left == right:
            both = "periodic" if case.periodic else f"{left} at both boundaries"
        where = f"on {interval(case.x_min, case.x_max)}"
        return ", ".join([name, *parameters, f"ε = {plain(case.eps, 6)}", where, both])


def _condition(side: Boundary) -> str:
    if side.follows_formula or isinstance(side.setting.source, Samples):
        return f"{side.quantity} from the {'closed form' if side.follows_formula else 'data'}"
    return f"{side.quantity} = {side.setting.text.removeprefix('slope:')}"


def is_stated(settings: Mapping[str, Any]) -> bool:
    return "problem" in settings or is_custom(settings)


def confined(solution: Solution, case: Case) -> tuple[Solution, list[str]]:
    """Fit the solution into the case's interval and time. Return it with notes on what was done."""
    if solution.times[0] < case.t_start - 1e-6 * max(1, abs(case.t_start)):
        raise DataError(
            f"The data begin at t = {plain(solution.times[0])}, before the problem does, at "
            f"t = {plain(case.t_start)}."
        )
    if solution.times[0] - case.t_start <= 1e-12:
        solution = replace(solution, times=np.maximum(solution.times, case.t_start))
        solution.times[0] = case.t_start
    low, high, gap = solution.x.min(), solution.x.max(), solution.spacing
    covered = f"The data cover x in {interval(low, high)}"
    whole = interval(case.x_min, case.x_max)
    if solution.is_scattered:
        gap = min(gap, case.length / 50)
    reach = min((_MOST_GHOST_CELLS + 0.1) * gap, 0.3 * case.length)
    if high - low > case.length + 2 * reach or (
        not case.periodic and (low < case.x_min - reach or high > case.x_max + reach)
    ):
        raise DataError(
            f"{covered}, but the problem is on {whole}. Choose the problem that was solved, or "
            "give x_min and x_max."
        )
    notes, slack = [], 0.05 * gap
    if not case.periodic:
        inside = (solution.x >= case.x_min - slack) & (solution.x <= case.x_max + slack)
        if not inside.any():
            raise DataError(f"{covered}, which is outside the problem's {whole}.")
        if not inside.all():
            solution = solution.only_at(inside)
            notes.append(f"{covered}. The points outside {whole} are left out, as ghost cells.")
        solution = replace(solution, x=solution.x.clip(case.x_min, case.x_max))
    if not covers(solution, case):
        notes.append(f"{covered}, which is only a part of the problem's {whole}.")
    return solution, notes


def covers(solution: Solution, case: Case) -> bool:
    return bool(np.ptp(solution.x) >= case.length - 2.5 * solution.spacing)
