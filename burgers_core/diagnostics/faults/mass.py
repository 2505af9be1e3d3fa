"""Mass that appears or vanishes."""

from collections.abc import Sequence

import numpy as np

from burgers_core.diagnostics.faults.frames import Fault, Frame
from burgers_core.model.case import Case
from burgers_core.model.wording import rounded_text, time_text
from burgers_core.numerics.compiled import Floats

_VISIBLE = 1e-3  # of the data's range times the interval's length
_CELLS = 1.5  # ordinary error at a boundary or a front lets in about a cell's worth


def mass_drift(case: Case, frames: Sequence[Frame], noise: float = 0.0) -> Fault | None:
    """Find where ∫u dx parts from the exact solution's. The frames must cover the interval."""

    def mass(x: Floats, u: Floats) -> float:
        if case.periodic:
            x, u = np.r_[x, x[0] + case.length], np.r_[u, u[0]]
        return float(np.diff(x) @ (u[1:] + u[:-1]) / 2)

    theirs, exact = np.array([(mass(x, u), mass(x, exact)) for _, x, u, exact in frames]).T
    height, gaps = case.u_range.height, np.diff(frames[0].x)
    slack = _CELLS * gaps.mean()
    if case.periodic and not case.source and frames[0].t <= case.t_start:
        exact[:], slack = theirs[0], np.ptp(gaps)  # on an even mesh, even the sum is conserved
    allowed = (_VISIBLE * height + noise) * case.length + slack * height
    drift = theirs - exact
    faulty, worst = np.flatnonzero(np.abs(drift) > allowed), int(np.abs(drift).argmax())
    if not faulty.size:
        return None
    found, due = (rounded_text(m[worst], abs(drift[worst]) / 10) for m in (theirs, exact))
    return Fault(
        frames[faulty[0]].t,
        f"Mass is {'gained' if drift[worst] > 0 else 'lost'}: at "
        f"t = {time_text(case, frames[worst].t)}, ∫u dx is {found}, not {due}",
    )
