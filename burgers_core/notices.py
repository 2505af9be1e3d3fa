"""Say in words why a run cannot be trusted, and what will mend it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from burgers_core.adaptive.march import MOST_ELEMENTS, rounding_error
from burgers_core.case import Case
from burgers_core.compiled import Floats
from burgers_core.methods import METHODS
from burgers_core.plan import Plan
from burgers_core.references.base import ReferenceUnavailable
from burgers_core.trajectory import Trajectory

_OVERSHOOT = 0.01  # of the solution's range, beyond what the maximum principle allows
_VISIBLE = 0.03  # of that range: an error that shows in the picture

Errors = Callable[[], Floats]  # gives L∞ for each frame


@dataclass(frozen=True)
class Notice:
    code: str
    message: str
    fixes: tuple[Mapping[str, Any], ...] = ()  # each is settings that mend it

    @property
    def fix(self) -> dict[str, Any]:
        """The settings of the first remedy; empty if there is none."""
        return dict(self.fixes[0]) if self.fixes else {}


def diagnose(plan: Plan, trajectory: Trajectory, largest_errors: Errors) -> list[Notice]:
    """`largest_errors` costs a reference, so it is called only for a doubtful mesh or step."""
    notices = _corner_mismatches(plan.case)
    if plan.method.scheme:
        notices = _fixed_mesh_trouble(plan, trajectory, largest_errors) + notices
    else:
        notices = _adaptive_trouble(plan, trajectory) + notices
    if trajectory.stop == "time-limit":
        message = (
            f"Stopped at t = {trajectory.ended_at:.4g} of {plan.case.t_end:g}, because the time "
            f"limit of {plan.time_limit:g} s ran out. The frames so far are kept."
        )
        notices.insert(0, Notice("time-limit", message, _quicker(plan)))
    return notices


def _corner_mismatches(case: Case) -> list[Notice]:
    notices = []
    for end, has, asks in case.mismatches:
        has, asks = (value * (abs(value) > 1e-12 * case.size) + 0.0 for value in (has, asks))
        digits = next(d for d in range(4, 12) if f"{has:.{d}g}" != f"{asks:.{d}g}" or d == 11)
        asker = "its periodic image on the left is" if case.periodic else "that end asks for"
        message = (
            f"At the {end.name} end the start has {'slope' if end.kind == 'slope' else 'value'} "
            f"{has:.{digits}g}, but {asker} {asks:.{digits}g}. Viscosity smooths the gap at once; "
            "expect larger errors there at first."
        )
        notices.append(Notice("corner-mismatch", message))
    return notices


def _adaptive_trouble(plan: Plan, trajectory: Trajectory) -> list[Notice]:
    notices, stopped = [], f"Stopped at t = {trajectory.ended_at:.4g}"
    if trajectory.stop == "blow-up":
        message = (
            f"{stopped}: fed through a slope end, the solution itself has grown a millionfold."
        )
        notices.append(Notice("unbounded", message))
    if trajectory.stop == "too-fine":
        message = (
            f"{stopped}: the solution has more detail than {MOST_ELEMENTS:,} elements, or the "
            "memory for its frames, can hold. Try a larger ε, a looser tolerance or fewer times."
        )
        notices.append(Notice("too-fine", message, _quicker(plan)))
    if (floor := rounding_error(plan.case)) > 10 * plan.tol:
        message = (
            f"Rounding may cost up to {floor:.0e} of the solution's size here, chiefly by moving a "
            f"thin front, so the tolerance of {plan.tol:g} may not be met."
        )
        reachable = float(f"1e{math.ceil(math.log10(floor / 10))}")
        notices.append(Notice("rounding", message, ({"tol": reachable},) * (reachable <= 0.1)))
    return notices


def _fixed_mesh_trouble(plan: Plan, trajectory: Trajectory, largest_errors: Errors) -> list[Notice]:
    chooser = plan.chooser
    coarse, safe_dt = plan.elements < chooser.least_elements, chooser.dt(plan.elements)
    marginal = plan.elements < 2 * chooser.least_elements
    doubtful = marginal or (plan.dt > 2 * safe_dt and not plan.stepper.controlled)
    if trajectory.stop == "blow-up":
        symptom = f"The solution blew up at t = {trajectory.ended_at:.4g}"
    elif (t := _first_wiggle(plan.case, trajectory)) is not None:
        symptom = f"The solution wiggles from t = {t:.4g}"
    elif doubtful and (t := _first_miss(plan.case, trajectory.times, largest_errors)) is not None:
        symptom = f"The solution is visibly off from t = {t:.4g}"
    else:
        return []

    if plan.stepper.explicit:
        # On a coarse mesh, only a step well beyond the estimate is to blame as well.
        too_long = plan.dt > (1.3 * chooser.stable_dt(plan.elements) if coarse else safe_dt)
    else:
        too_long = not coarse and not plan.stepper.controlled and plan.dt > safe_dt
    if too_long and not coarse:
        return [_unstable(plan, symptom, safe_dt, ({"dt": safe_dt},))]
    thin = _under_resolved(plan, symptom)
    return [_unstable(plan, symptom, safe_dt, thin.fixes), thin] if too_long else [thin]


def _unstable(plan: Plan, symptom: str, dt: float, fixes: tuple[Mapping[str, Any], ...]) -> Notice:
    cause = (
        f"{plan.stepper.title} is unstable with Δt = {plan.dt:g} on this mesh"
        if plan.dt > plan.chooser.stable_dt(plan.elements)
        else f"Δt = {plan.dt:g} is too long to follow it"
    )
    return Notice("unstable", f"{symptom}: {cause}. A step of {dt:g} is safe here.", fixes)


def _under_resolved(plan: Plan, symptom: str) -> Notice:
    chooser, fixes = plan.chooser, []
    cause = (
        f"its front, about {2 * chooser.front.width:.2g} wide, is too thin for elements "
        f"{plan.case.length / plan.elements:.2g} wide. A shorter Δt will not help."
    )
    if elements := chooser.resolving_elements(above=plan.elements):
        remedy = f"{elements:,} elements resolve it."
        fix: dict[str, Any] = {"elements": elements}
        if "dt" not in plan.automatic and plan.dt > chooser.dt(elements):
            fix["dt"] = chooser.dt(elements)
        fixes.append(fix)
    else:
        needed = max(chooser.needed_elements, 2 * plan.elements)
        remedy = (
            f"No uniform mesh within the limits ({chooser.most_elements:,} elements, a few "
            f"seconds) will do: it needs about {needed:,}."
        )
    return Notice("under-resolved", f"{symptom}: {cause} {remedy}", (*fixes, *_adaptive(plan)))


def _adaptive(plan: Plan) -> tuple[dict[str, Any], ...]:
    stepper = {} if plan.stepper.controlled else {"stepper": "stiff"}
    return ({"method": "adaptive", **stepper},) if "adaptive" in METHODS else ()


def _quicker(plan: Plan) -> tuple[Mapping[str, Any], ...]:
    if plan.method.march:
        return ({"tol": 1e-4},) if plan.tol < 1e-5 else ()
    if not {"elements", "dt"} <= {*plan.automatic} and plan.chooser.resolving_elements():
        return ({"elements": "auto", "dt": "auto"},)
    return _adaptive(plan)


def _first_wiggle(case: Case, trajectory: Trajectory) -> float | None:
    """When u first leaves the range of the start and the ends, as the true u never does."""
    if case.inflow:
        return None
    low, high = case.bounds
    margin = _OVERSHOOT * max(high - low, 1e-6 * case.size)
    for t, frame in zip(trajectory.times, trajectory.frames, strict=True):
        if t > case.t_start:
            values = frame.sample(frame.coefficients.shape[1] + 1)
            if values.min() < low - margin or values.max() > high + margin:
                return float(t)
    return None


def _first_miss(case: Case, times: Floats, largest_errors: Errors) -> float | None:
    """When u is first visibly off the reference."""
    try:
        errors = largest_errors()
    except ReferenceUnavailable:
        return None
    allowed = _VISIBLE * max(case.bounds[1] - case.bounds[0] + case.inflow, 1e-6 * case.size)
    missed = times[(errors > allowed) & (times > case.t_start)]
    return float(missed[0]) if missed.size else None
