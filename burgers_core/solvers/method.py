"""The protocol behind which every solver family stands: a `Method`, and the `Plan` it makes.

A family is a folder with one subclass of each. The `Method` says which cases and settings it
takes. The `Plan` chooses a resolution, integrates, states the facts with which `policy/` finds the
cause of a bad run, and serves the studies. `policy/uniform.py` does much of that on a uniform mesh.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from burgers_core.errors import Notice
from burgers_core.model.boundary import BoundaryKind
from burgers_core.model.building import build_case
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.experiments import NotApplicable, Rung, Spectrum, TimeLadder
from burgers_core.solvers.trajectory import Trajectory

MAIN, AUTOMATIC, OTHER = "From the papers", "Automatic", "For comparison"
DEFAULT_TOL = 1e-6
FRAMES = 100

Fix = dict[str, Any]  # settings to change; "auto" unsets one


class Change(NamedTuple):
    """A trial, and the notice to give if it cures the run."""

    code: str
    cause: str  # a sentence, without its full stop
    fix: Fix


class Flaw(NamedTuple):
    """Why a scheme wiggles at a jump, on any mesh."""

    cause: str
    code: str = "ringing"


class StepLimit(NamedTuple):
    """A stability limit that the step is beyond."""

    text: str  # a sentence that says so, without its full stop
    is_proven: bool  # then it gets a notice even before anything shows


class Typed(NamedTuple):
    """A scheme as a user would type it. A built-in one is written for the flux u²/2."""

    text: str
    is_flux: bool
    is_same: bool = True  # whether `custom` gives the same results with it


class BasisPicture(NamedTuple):
    """The basis functions on a few elements, with x from 0 to 1."""

    x: Floats
    functions: Floats  # a row for each
    nodes: Floats
    points: Floats  # where the equation is taken


@dataclass(frozen=True, kw_only=True, eq=False)
class Method(ABC):
    """A way to solve the equation, as the menus and the docs list it."""

    name: str
    title: str
    group: str = OTHER
    summary: str
    source: str
    reconstruction: bool = False  # its source gives too little, so this is the textbook form
    order: int | None  # in h; None where the error falls faster than any power
    stepper: str  # how it advances time, unless another of `steppers` is asked for
    boundaries: tuple[BoundaryKind, ...] = ("dirichlet", "neumann", "periodic")
    conservative: bool | None = True  # whether its shocks move at the right speed; None: unknown
    inviscid: bool = False  # whether it takes ε = 0
    inviscid_form: "Method | None" = None  # the same scheme in another family, which serves ε = 0
    options: Mapping[str, Any] = field(default_factory=dict)  # its own settings and their defaults
    fewest_elements: int = 4
    most_elements: int = 1_000_000
    # The lines drawn between its nodes may hide its order, so the studies look only at the nodes.
    is_judged_at_nodes: bool = False

    moves_mesh: ClassVar[bool] = False
    holds_averages: ClassVar[bool] = False  # its unknowns are the means of u over its cells
    may_misplace_shocks: ClassVar[bool] = False  # so they are examined, even if it is on nodes

    @property
    def setting(self) -> "str | Method":
        """The value of the setting `method` that selects this method."""
        return self.name

    @property
    def steppers(self) -> tuple[str, ...]:
        """The values of the setting `stepper` that it takes."""
        return ()

    def options_in(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        return {name: settings.get(name, default) for name, default in self.options.items()}

    def varied(self, settings: Mapping[str, Any]) -> "Method":
        """Return the method that these settings select: another if its options change its facts."""
        return self

    def refusal(self, case: Case) -> str | None:
        """Say why it cannot solve this case, in words that follow its name. None if it can."""
        if case.eps == 0 and not (self.inviscid or self.inviscid_form):
            return "needs viscosity, and ε is 0"
        for boundary in case.boundaries:
            if boundary.kind not in self.boundaries:
                kind = "periodic" if case.periodic else boundary.kind.title()
                return f"takes no {kind} boundary"
        return None

    @abstractmethod
    def plan(self, case: Case, settings: Mapping[str, Any]) -> "Plan":
        """Check the settings that it uses, choose those left open, and ignore the rest."""


class Plan(ABC):
    """Everything that a solve needs, with nothing left open. It is not changed once it is made."""

    elements = 0  # 0 where the method chooses as it goes, and so is `dt`
    dt = 0.0
    cfl: float | None = None  # if that is what sets the step
    tol: float | None = None  # None where nothing is controlled by a tolerance
    promised_tol: float | None = None  # if the whole error is held to it. A reference must beat it.
    promised_error: float | None = None  # what that tolerance allows, relative to the scale
    automatic: tuple[str, ...] = ()  # the settings that were chosen for this case
    reason = ""  # why `auto` chose this method
    frame_count: int | None = None  # ends the run after so many frames, and changes none of them

    def __init__(self, case: Case, method: Method, settings: Mapping[str, Any]) -> None:
        self.case, self.method = case, method
        self.given = {name: value for name, value in settings.items() if value is not None}
        self.options = method.options_in(self.given)
        self.times: tuple[float, ...] | None = self.given.get("times")
        self.time_limit: float | None = self.given.get("time_limit")

    def amended(self, **attributes: Any) -> Self:
        """Return a copy with other attributes. No choice or estimate is made anew."""
        plan = copy(self)
        vars(plan).update(attributes)
        return plan

    @property
    def stepper_name(self) -> str:
        return self.method.stepper

    @property
    @abstractmethod
    def seconds(self) -> float:
        """The estimated work of `integrate`."""

    def frame_times(self) -> Floats:
        return frame_times(self.case, self.times)

    def times_due(self) -> Floats:
        """Return the frame times that `integrate` must reach."""
        return self.frame_times()[: self.frame_count]

    @abstractmethod
    def resolution_settings(self) -> dict[str, Any]:
        """Return the values that it uses for `stepper`, `elements`, `dt`, `cfl` and `tol`."""

    @abstractmethod
    def integrate(self, deadline: float) -> Trajectory:
        """Make a frame at each of `times_due`, until `time.monotonic()` passes the deadline."""

    def precompile(self) -> None:
        """Compile or load the kernels that `integrate` calls. A second call costs nothing."""
        take_one_step(self.method, self.stepper_name)

    # What it knows that bears on a bad run. It names no cause: that takes a trial.

    @property
    def needed_elements(self) -> int:
        """An estimate of the mesh that gives a right picture."""
        return self.elements

    @property
    def inviscid_flaw(self) -> Flaw | None:
        """Its flaw at ε = 0. None for a scheme that never wiggles there."""
        return None

    def numerical_viscosity(self) -> tuple[str, float]:
        """Estimate the viscosity that a first-order scheme adds, as its origin and its value."""
        return "speed·Δx/2", self.case.scale * self.case.length / self.elements / 2

    def doubtful_option(self) -> Change | None:
        """Suggest better values for its own options, if the given ones may spoil the answer."""
        return None

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        """Return the stability limit that the step is beyond, if there is one."""
        return None

    def own_notices(self, trajectory: Trajectory) -> list[Notice]:
        """List what its integrator has found for itself, which needs no reference and no trial."""
        return []

    # What shows how it works.

    def typed(self) -> Typed | None:
        return None

    def basis(self) -> BasisPicture | None:
        return None

    # What it offers to the studies. One that does not apply raises NotApplicable with the reason.

    def meshes(self) -> list[int]:
        """List rising numbers of elements for convergence in h, from the coarsest useful one."""
        raise NotApplicable("chooses its own mesh and steps")

    def space_rung(self, elements: int, tol: float) -> Rung:
        """Describe a run on that mesh, with its error in time below `tol` if that is controlled."""
        raise NotApplicable("chooses its own mesh and steps")

    def time_ladder(self) -> TimeLadder:
        raise NotApplicable("chooses its own mesh and steps")

    @abstractmethod
    def work_ladder(self) -> list[Rung]:
        """List ever more accurate runs, each about as cheap as its accuracy allows."""

    def spectrum(self, profile: Piecewise) -> Spectrum:
        """Return the spectrum of the discrete system, linearised about `profile`."""
        raise NotApplicable("chooses its own mesh and steps")


@cache
def take_one_step(method: Method, stepper: str) -> None:
    """Make a tiny run, once, so that the kernels of this method and stepper are loaded."""
    settings = {"stepper": stepper, "elements": 8, "dt": 1e-4, "times": (1e-4,)}
    method.plan(build_case({}), settings).integrate(math.inf).frames[0]


def frame_times(case: Case, times: tuple[float, ...] | None, fixed_dt: float = 0.0) -> Floats:
    """Return the given times, or about FRAMES even ones that fall on multiples of a fixed step."""
    if times:
        return np.array(times)
    return _even_times(case.t_start, case.t_end, fixed_dt).copy()


@lru_cache(maxsize=64)
def _even_times(t_start: float, t_end: float, fixed_dt: float) -> Floats:
    gap = (t_end - t_start) / FRAMES
    if fixed_dt > 1e-12 * gap:
        gap = fixed_dt * max(1, round(gap / fixed_dt))
    count = max(1, math.ceil((t_end - t_start) / gap - 1e-9))
    # Rounded, so that the third frame is at 0.3 and not at 0.30000000000000004.
    inner = [float(f"{t_start + k * gap:.15g}") for k in range(count)]
    return np.unique([*inner, t_end])
