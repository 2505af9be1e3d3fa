"""What a family hands to the studies."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

RUNGS = 5  # runs in a ladder
TIGHTEST_TOL = 1e-12
NO_MESH = "no mesh that is quick enough resolves this front"


class NotApplicable(Exception):
    """A study has no meaning for a method. The message says why, in words that follow its name."""


class Rung(NamedTuple):
    """One run of a ladder."""

    settings: Mapping[str, Any]  # in place of the given ones; None unsets one
    seconds: float  # estimated, never timed, so a ladder is as long on every machine


class TimeLadder(NamedTuple):
    """Ever shorter steps on one mesh."""

    settled: Mapping[str, Any]  # the settings of a run on that mesh with no error in time
    rungs: list[Rung]
    order: int | None


class Spectrum(NamedTuple):
    z: NDArray[np.complex128]  # Δt times each eigenvalue
    growth: Callable[[Any], Any]  # what one step multiplies a mode by, given its z
    stepper: str  # its title
    dt: float
    window: int  # the elements that were examined: a large mesh is examined in part
    may_grow: float = 1  # the largest z that the equation's own growth explains; at a constant, 0
