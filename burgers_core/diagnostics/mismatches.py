"""Where the initial condition and a boundary condition disagree."""

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.model.readers import WHOLE_LINE
from burgers_core.model.whole_line import continued_initial
from burgers_core.model.wording import value_setting, value_text
from burgers_core.solvers.method import Fix

_SAME = 1e-6  # of the scale


def corner_mismatches(case: Case) -> list[Notice]:
    if case.line:  # a jump at the window's edge is a part of the initial condition
        return []
    unplanned = [found for found in case.mismatches if not _is_by_design(case, found[0])]
    felt = [found for found in unplanned if case.eps or _binds(case, *found)]
    fixes = _likely_boundaries(case, [boundary for boundary, *_ in felt if not boundary.is_stated])
    notices = []
    for boundary, initial, given in felt:
        gap = abs(initial - given)
        slope = "slope " if boundary.is_neumann else ""
        first, second = (value_text(case, v, gap / 100, boundary.order) for v in (initial, given))
        other = "its periodic image" if case.periodic else "the boundary condition"
        message = (
            f"At the {boundary.name} boundary, the initial condition ({slope}{first}) and {other} "
            f"({slope}{second}) disagree. "
        )
        if case.eps:
            message += "Viscosity smooths the gap at once; expect larger errors there at first."
        else:
            message += "The gap enters as a shock or a fan."
        if not boundary.is_stated:
            message += " That boundary condition was not stated, and is only the default."
        notices.append(Notice("corner-mismatch", message, () if boundary.is_stated else fixes))
    return notices


def periodic_fix(case: Case) -> list[Fix]:
    """Offer periodic boundaries, if the initial condition joins up in value and slope."""
    ends = [case.x_min, case.x_max]
    (left, right), slopes = case.initial(ends), case.initial.derivative()(ends)
    gap = max(abs(left - right), abs(slopes[0] - slopes[1]) * case.length / 1000)
    return [{"left": "periodic", "right": "periodic"}] if gap <= _SAME * case.scale else []


def _is_by_design(case: Case, boundary: Boundary) -> bool:
    """Tell whether a named problem means this boundary to start a shock."""
    problem = case.problem
    is_left = boundary.name == "left"
    own = (problem.x_min, problem.left) if is_left else (problem.x_max, problem.right)
    return problem.sudden_inflow and (boundary.x, boundary.setting.text) == own


def _binds(case: Case, boundary: Boundary, initial: float, given: float) -> bool:
    """Tell whether the inviscid Riemann problem at a Dirichlet boundary sends a wave in."""
    if not boundary.is_dirichlet:
        return False
    inside, outside = -boundary.outward * initial, max(-boundary.outward * given, 0.0)
    still = _SAME * case.scale
    return abs(outside - inside) > still and outside + inside > still


def _likely_boundaries(case: Case, unstated: list[Boundary]) -> tuple[Fix, ...]:
    """Offer the boundaries that an initial condition alone suggests, likeliest first."""
    if not unstated or case.periodic:
        return ()
    is_free = not any(boundary.is_stated for boundary in case.boundaries)
    held = {b.name: value_setting(case, float(case.initial(b.x))) for b in unstated}
    return (*_whole_line_fix(case), *(periodic_fix(case) if is_free else ()), held)


def _whole_line_fix(case: Case) -> list[Fix]:
    """Offer the whole line, if the initial condition has a solution there."""
    if case.source.may_act:
        return []
    try:
        continued_initial(case, case.stated.initial)
    except SettingsError:
        return []
    return [{"left": WHOLE_LINE, "right": WHOLE_LINE}]
