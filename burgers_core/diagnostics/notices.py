"""Collect a run's notices."""

from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.mismatches import corner_mismatches
from burgers_core.errors import Notice
from burgers_core.model.wording import time_text
from burgers_core.solvers.method import DEFAULT_TOL
from burgers_core.solvers.policy.causes import explain
from burgers_core.solvers.policy.fixes import quicker


def diagnose(examination: Examination) -> list[Notice]:
    plan, trajectory = examination.plan, examination.trajectory
    notices = _faults(examination) + corner_mismatches(plan.case)
    if trajectory.stop == "time-limit":
        message = (
            f"Stopped at t = {time_text(plan.case, trajectory.ended_at)} of {plan.case.t_end:g}, "
            f"because the time limit of {plan.time_limit:g} s ran out. The frames so far are kept."
        )
        notices.insert(0, Notice("time-limit", message, quicker(plan)))
    return [
        *notices,
        *plan.case.guesses,
        *plan.case.notices_of_exact,
        *examination.reference.notices,
    ]


def _faults(examination: Examination) -> list[Notice]:
    """List the notices for what has gone wrong in the run, in the order in which it shows."""
    plan, doubt = examination.plan, examination.ill_conditioned
    doubts = [doubt.notice] if doubt else []
    if (own := plan.own_notices(examination.trajectory)) or _keeps_promise(examination):
        return doubts + own
    symptom = examination.inspection.symptom
    if doubt and symptom and symptom.kind == "miss" and symptom.t >= doubt.t:
        symptom = None  # the problem is to blame, and no setting
    causes = explain(examination, symptom, plan.broken_limit(examination.trajectory))
    return causes + doubts if doubt and symptom and symptom.t < doubt.t else doubts + causes


def _keeps_promise(examination: Examination) -> bool:
    """Tell whether the run's tolerance makes a reference needless.

    It does if it is tight enough, or if the user has loosened it.
    """
    tol = examination.plan.promised_tol
    return tol is not None and (tol > DEFAULT_TOL or tol <= examination.safe_tol)
