"""What the detectors are given, and what they give back."""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats


class Frame(NamedTuple):
    """Values at rising places, beside the exact ones. Both may be averages over cells."""

    t: float
    x: Floats
    u: Floats
    exact: Floats


class Fault(NamedTuple):
    t: float  # when it is first seen
    text: str  # one or more sentences, without the last full stop


def unrolled(frame: Frame, case: Case) -> Frame:
    """Add a period on each side of a periodic frame, so that no front is cut in two."""
    if not case.periodic:
        return frame
    t, x, u, exact = frame
    once = x < x[0] + case.length * (1 - 1e-9)  # the last point may repeat the first
    places = np.concatenate([x[once] + turn * case.length for turn in (-1, 0, 1)])
    return Frame(t, places, np.tile(u[once], 3), np.tile(exact[once], 3))


def separation(case: Case, x: Any, origin: Floats | float) -> Any:
    """Return x − origin, the shorter way round if the interval is periodic."""
    if case.periodic:
        return (x - origin + case.length / 2) % case.length - case.length / 2
    return x - origin
