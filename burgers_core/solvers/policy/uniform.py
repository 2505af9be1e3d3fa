"""What the plans of all families share if their mesh is uniform: choices, and ladders of runs."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.experiments import NO_MESH, RUNGS, NotApplicable, Rung, TimeLadder
from burgers_core.solvers.frame_loop import Advance, Steps
from burgers_core.solvers.method import Method, Plan, frame_times
from burgers_core.solvers.policy import budgets
from burgers_core.solvers.policy.fronts import Front, cells_for_detail, expected_front
from burgers_core.solvers.policy.round_numbers import most_within, round_count
from burgers_core.solvers.switches import shortest_wait

USUAL_CELLS = 400


class UniformPlan(Plan):
    """Chooses `elements` and `dt`, from three estimates that a family gives."""

    budget = budgets.BEARABLE  # in seconds, for a run on the automatic mesh
    usual_elements = 200  # taken even where fewer would do, if that is instant
    unit = "elements"  # what a message calls them
    takes_cfl = True
    diffusion_weight = 2.0  # of ε·Δt/Δx² in the CFL number, as for three-point differences
    inviscid_rungs = RUNGS + 2  # at ε = 0 runs are cheap, and a shock's place scatters their errors

    def __init__(self, case: Case, method: Method, settings: Mapping[str, Any]) -> None:
        super().__init__(case, method, settings)
        given = self.given
        self.elements = given.get("elements") or self.automatic_elements()
        self.check_elements()
        self.dt, self.cfl = self.dt_and_cfl()
        name = "dt" if "dt" in given else "cfl"
        if self.dt < 1e-15 * case.t_end and name in given:
            reason = "such a step is too short to change t in double precision."
            raise SettingsError(name, given[name], reason)
        chosen = self.resolution_settings().keys() - given.keys()
        self.automatic = tuple(name for name in ("elements", "dt", "cfl") if name in chosen)

    @property
    @abstractmethod
    def wanted_elements(self) -> float:
        """The number of elements that gives a right picture, whatever it costs."""

    @abstractmethod
    def automatic_dt(self, elements: int) -> float:
        """Choose the step for that mesh."""

    @abstractmethod
    def seconds_on(self, elements: int, dt: float = 0.0) -> float:
        """Estimate the work of a run on that mesh, with the automatic step unless one is given."""

    def automatic_elements(self) -> int:
        """Choose the mesh. Where no affordable one will do, a modest one shows that quickly."""
        ample = round_count(self.wanted_elements)
        best = most_within(budgets.MOST_INTERACTIVE, self.seconds_on, self.budget)
        usual = self.usual_elements
        if best < ample / 3:
            return most_within(usual, self.seconds_on, min(budgets.TRIAL, self.budget))
        return min(best, max(ample, most_within(usual, self.seconds_on, budgets.INSTANT)))

    def check_elements(self) -> None:
        if self.elements < (fewest := self.method.fewest_elements):
            reason = f"`{self.method.name}` takes at least {fewest} {self.unit}."
            raise SettingsError("elements", self.elements, reason)

    def dt_and_cfl(self) -> tuple[float, float | None]:
        """Choose the step, and return it with the CFL number that sets it, if one does."""
        cfl = self.given.get("cfl") if self.takes_cfl else None
        by_cfl = self.dt_at(cfl, self.elements) if cfl else None
        dt = self.given.get("dt") or by_cfl or self.automatic_dt(self.elements)
        return dt, cfl if dt == by_cfl else None

    def cfl_per_dt(self, elements: int) -> float:
        h = self.case.length / elements
        return self.case.u_range.speed / h + self.diffusion_weight * self.case.eps / h**2

    def dt_at(self, cfl: float, elements: int) -> float:
        """Return the step that has this CFL number on that mesh, or the duration if it is less."""
        rate = self.cfl_per_dt(elements)
        return min(cfl / rate if rate else math.inf, self.case.duration)

    def step_at(self, state: float) -> float:
        """Return the step that is taken while this is the fastest state."""
        return self.dt

    @cached_property
    def wait(self) -> float:
        """How long a jump in the data has to spread before a frame shows it."""
        return shortest_wait(self.case, frame_times(self.case, self.times))

    @cached_property
    def front(self) -> Front:
        return expected_front(self.case, self.wait)

    def cells_for_picture(self, order: int, cells_per_width: float) -> float:
        """Estimate the mesh on which an explicit scheme's picture is right to the eye."""
        if self.case.eps == 0:
            return max(USUAL_CELLS, cells_for_detail(self.case) * (3 - min(order, 2)))
        # The error in a front's place adds up as it travels.
        drift = np.clip(self.front.crossings / 30, 1, 16) ** (1 / max(order, 2))
        return float(cells_per_width * max(drift * self.case.length / self.front.width, 4))

    @property
    def needed_elements(self) -> int:
        return round_count(self.wanted_elements)

    @property
    def seconds(self) -> float:
        return self.seconds_on(self.elements, self.dt)

    @property
    def steps_between_looks(self) -> int:
        """How many steps to take before the next look at the clock."""
        one_step = self.seconds_on(self.elements, self.case.duration)
        return 1 + int(budgets.BETWEEN_LOOKS / one_step)

    def in_batches(self, steps: Steps) -> Advance:
        """Make a loop return for each look at the clock, and at each jump of the source."""
        source, batch = self.case.source, self.steps_between_looks
        return lambda t, target: steps(t, source.next_stop(t, target), batch)

    @property
    def longest_step(self) -> float:
        """The longest step that is taken: Δt, unless the frames are closer than that."""
        return float(min(self.dt, np.diff(self.frame_times(), prepend=self.case.t_start).max()))

    def frame_times(self) -> Floats:
        return frame_times(self.case, self.times, self.dt)

    def resolution_settings(self) -> dict[str, Any]:
        return {"elements": self.elements, "dt": self.dt} | ({"cfl": self.cfl} if self.cfl else {})

    def meshes(self) -> list[int]:
        coarsest = round_count(self.wanted_elements / (4 if self.case.eps else 8))
        return [coarsest * 2**k for k in range(RUNGS if self.case.eps else self.inviscid_rungs)]

    def ladder_dt(self, elements: int) -> float:
        """Choose the step that a study takes on that mesh."""
        return self.automatic_dt(elements)

    def rung(self, elements: int, dt: float) -> Rung:
        return Rung({"elements": elements, "dt": dt}, self.seconds_on(elements, dt))

    def space_rung(self, elements: int, tol: float) -> Rung:
        return self.rung(elements, self.ladder_dt(elements))

    def work_ladder(self) -> list[Rung]:
        return [self.rung(elements, self.ladder_dt(elements)) for elements in self.meshes()]

    def halved_steps(self, longest: float) -> list[float]:
        """List steps that divide the duration, each half as long as the one before."""
        first = self.case.duration / math.ceil(self.case.duration / longest)
        return [first / 2**k for k in range(RUNGS)]

    def fixed_step_ladder(self, order: int | None, settled_share: float) -> TimeLadder:
        """Build runs with ever shorter steps, and a settled one with a share of the first step."""
        elements = self.given.get("elements") or self.meshes()[0]
        steps = self.halved_steps(self.ladder_dt(elements))
        settled = self.rung(elements, steps[0] * settled_share)
        if settled.seconds > 2 * budgets.NEEDED_RUNG:
            raise NotApplicable(NO_MESH)
        return TimeLadder(settled.settings, [self.rung(elements, dt) for dt in steps[:-1]], order)
