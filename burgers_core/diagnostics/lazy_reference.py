"""A run's reference, which is made only when it is needed and may turn out to be unavailable."""

import math
import time
from collections.abc import Callable
from typing import Self, TypeVar

import numpy as np

from burgers_core.errors import Notice
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references import reference_for
from burgers_core.references.base import Reference, ReferenceUnavailable
from burgers_core.solvers.method import Plan
from burgers_core.solvers.policy.budgets import REFERENCE_SHARE

Result = TypeVar("Result")


class LazyReference:
    """A reference that keeps the frames it has given, and does not try again after failing."""

    def __init__(self, make: Callable[[], Reference]) -> None:
        self._make = make
        self._made: Reference | None = None
        self._frames: dict[float, Piecewise] = {}
        self.failure: ReferenceUnavailable | None = None

    @classmethod
    def for_plan(cls, plan: Plan, seconds: float | None = None) -> Self:
        """Give a plan's reference `seconds` from its first use, or its share of the time limit."""
        allowed = seconds or REFERENCE_SHARE * (plan.time_limit or math.inf)
        return cls(lambda: reference_for(plan.case, plan.promised_tol, time.monotonic() + allowed))

    def __call__(self) -> Reference:
        self._made = self._made or self._make()
        return self._made

    def attempt(self, use: Callable[[Reference], Result]) -> Result | None:
        """Return what `use` gets from the reference, or None if that is unavailable."""
        if self.failure:
            return None
        try:
            return use(self())
        except ReferenceUnavailable as error:
            self.failure = error
            return None

    def frames(self, times: Floats) -> list[Piecewise]:
        """Return the exact u at each of those times, or an empty list if it is unavailable."""
        if new := [t for t in times.tolist() if t not in self._frames]:
            if not (frames := self.attempt(lambda exact: exact.frames(np.array(new)))):
                return []
            self._frames |= zip(new, frames, strict=True)
        return [self._frames[t] for t in times.tolist()]

    @property
    def notices(self) -> list[Notice]:
        """Say that the run is unchecked, if the reference failed before it gave any frame."""
        if not self.failure or self._frames:
            return []
        message = (
            f"The errors are unknown, because {self.failure}. A larger ε or a shorter run may help."
        )
        return [Notice("no-reference", message)]
