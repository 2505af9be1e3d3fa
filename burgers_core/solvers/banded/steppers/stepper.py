"""What defines a stepper."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.banded.space.system import System


class Control(NamedTuple):
    dt: float
    tol: float
    scale: float  # what `tol` is relative to


# It changes the unknowns in place. It maps (t, Δt, count) to the number of steps that went well or,
# if the stepper is controlled, (t, target, most steps) to (t, steps taken, whether it failed).
Advance = Callable[[float, float, int], Any]


@dataclass(frozen=True, kw_only=True)
class Stepper:
    name: str
    title: str
    order: int
    begin: Callable[[System, Floats, Control], Advance]
    growth: Callable[[Any], Any]  # what one step multiplies a mode by, given Δt·λ
    cost: float  # of a step, in evaluations of F with a banded solve
    explicit: bool = False
    controlled: bool = False  # chooses its own steps, to a tolerance
    needs_polynomial: bool = False  # F must be a polynomial in c
