"""What can be seen in the frames. A symptom names no cause."""

import numpy as np

from burgers_core.checking.comparison import Comparison, averages
from burgers_core.checking.problem import covers
from burgers_core.checking.solution import cell_edges, cells_between
from burgers_core.diagnostics.faults.expansion import expansion_shock
from burgers_core.diagnostics.faults.frames import Fault
from burgers_core.diagnostics.faults.mass import mass_drift
from burgers_core.diagnostics.faults.overshoot import overshoot, ringing
from burgers_core.diagnostics.faults.shocks import misplaced_shock
from burgers_core.errors import Notice
from burgers_core.model.boundary import Boundary
from burgers_core.model.wording import plain

_MOST_FRAMES = 60
_MISMATCH = 0.002  # of the range: data that miss a given value by less are taken to meet it


def symptoms(comparison: Comparison, codes: tuple[str, ...]) -> list[Notice]:
    """Run the detectors with these codes, and give what they find."""
    solution, case, noise = comparison.solution, comparison.case, 4 * comparison.floor
    if not solution.has_profiles:
        return []
    chosen = comparison.some_frames(_MOST_FRAMES)
    frames, speeds = [*map(comparison.frame, chosen)], [*map(comparison.speeds, chosen)]
    times, extremes = solution.times[chosen], np.array([(f.u.min(), f.u.max()) for f in frames]).T
    detectors = {
        "boundary-mismatch": lambda: _missed_boundary(comparison),
        "entropy-violation": lambda: expansion_shock(case.standard, speeds),
        "shock-position": lambda: misplaced_shock(case.standard, speeds),
        "mass-drift": lambda: mass_drift(case, frames, noise) if covers(solution, case) else None,
        "overshoot": lambda: (
            overshoot(case, times, extremes, noise) or ringing(case, frames, noise)
        ),
    }
    faults = {code: detectors[code]() for code in codes}
    return [Notice(code, f"{fault.text}.") for code, fault in faults.items() if fault]


def boundary_miss(comparison: Comparison, side: Boundary, end: int) -> float:
    """Measure how far that end of the last frame is from a Dirichlet value, or NaN if none is due.

    None is due at a point off the boundary, nor at ε = 0, where the value need not hold.
    """
    case = comparison.case
    _, x, u, exact = comparison.frame(comparison.solution.times.size - 1)
    is_due = side.is_dirichlet and case.eps and abs(x[end] - side.x) <= 1e-6 * case.length
    return float(abs(u[end] - exact[end])) if is_due else np.nan


def _missed_boundary(comparison: Comparison) -> Fault | None:
    """Find a Dirichlet value that the last frame misses."""
    t, _, u, exact = comparison.frame(comparison.solution.times.size - 1)
    for side, i in zip(comparison.case.boundaries, (0, -1), strict=True):
        if boundary_miss(comparison, side, i) > _MISMATCH * comparison.height + comparison.floor:
            seen = f"At the {side.name} boundary, u is {plain(u[i])} at t = {t:g}"
            return Fault(t, f"{seen}, where the Dirichlet condition asks for {plain(exact[i])}")
    return None


def blow_up(comparison: Comparison) -> list[Notice]:
    solution = comparison.solution
    if solution.blow_up is None:
        return []
    message = (
        f"The data have NaN or Inf at t = {plain(solution.blow_up, 6)}, so the run blew up or a "
        f"value is missing. Only the frames up to t = {plain(solution.times[-1], 6)} are judged."
    )
    return [Notice("blow-up", message)]


def first_frame(comparison: Comparison) -> tuple[list[Notice], list[str]]:
    """Give a finding if the first frame is off, or a note if it only mixes up points and cells."""
    solution, case = comparison.solution, comparison.case
    x, u, error = solution.grid(0), solution.frame(0), comparison.norms[0, 0]
    if not comparison.begins_at_start or comparison.starts_right or x.size < 4:
        return [], []
    if solution.averaged:
        other = case.initial(x.clip(case.x_min, case.x_max))
        hint = "point values of the initial condition, but is read as cell averages"
    else:
        with np.errstate(all="ignore"):
            other = averages(case.initial, cells_between(cell_edges(x)), case)
        hint = "cell averages of the initial condition. If all frames do, turn on cell_averages"
    if np.abs(u - other).mean() * case.length < error / 20 and not case.jumps:
        return [], [f"The first frame holds {hint}."]
    jumps = len(case.jumps) + len(case.mismatches)  # each may be placed a cell away
    if error <= comparison.height * (_MISMATCH * case.length + jumps * solution.spacing):
        return [], []
    i = int(np.abs(comparison.error(0)).argmax())
    message = (
        f"The first frame is not the initial condition: at x = {plain(x[i])} it has {plain(u[i])}, "
        f"not {plain(comparison.exact_frame(0)[i])}. Is this the problem that was solved, and are "
        "x, t and u read rightly? Until then, the later errors say nothing of the solver."
    )
    return [Notice("initial-mismatch", message)], []
