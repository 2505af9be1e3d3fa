"""The notice for a run whose errors the problem itself has magnified."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from burgers_core.errors import Notice
from burgers_core.model.wording import time_text
from burgers_core.numerics.compiled import Floats
from burgers_core.references.base import Reference, ReferenceUnavailable
from burgers_core.solvers.method import Plan
from burgers_core.solvers.policy.fixes import ending_at

_MARGIN = 4  # by which a frame must meet its limit for a shorter run to be sure of meeting it too
# Of the time to the first doubt. What is magnified may be rounding, which differs in the next run.
_SAFE_SHARE = 2 / 3


class IllConditioned(NamedTuple):
    t: float  # the first frame in doubt
    notice: Notice


def ill_conditioned(
    plan: Plan, reference: Reference, times: Floats, errors: Floats, limits: Floats
) -> IllConditioned | None:
    """Find the first frame whose magnified error may pass its limit, and word the notice."""
    accuracy, magnified = reference.conditioning(times)
    if plan.promised_tol:  # nothing else breaks the promise, so a proven miss counts too
        magnified = magnified | (_MARGIN * accuracy < limits)
    bounds = errors + accuracy
    doubtful = np.flatnonzero(magnified & (bounds > limits))
    if not doubtful.size:
        return None
    first, case = int(doubtful[0]), plan.case
    worst = np.maximum(errors, accuracy)[first:].max() / abs(case.flux.a)
    outcome = (
        f"the tolerance of {plan.promised_tol:g} may not be met"
        if plan.promised_tol
        else "the solution may be visibly off"
    )
    cause = (
        "u flows in through a Neumann boundary, where nothing holds its value"
        if any(boundary.is_neumann for boundary in case.boundaries)
        else "a shock stands between two inflows, and the least imbalance keeps moving it"
    )
    message = (
        f"From t = {time_text(case, times[first])} {outcome}, because the problem itself "
        f"magnifies every error: {cause}. The error may reach about {worst:.1g}. A shorter run "
        "avoids this."
    )
    sound = times[:first][(_MARGIN * bounds < limits)[:first]]
    latest = case.t_start + _SAFE_SHARE * (times[first] - case.t_start)
    sound = sound[(sound > case.t_start) & (sound <= latest)]
    fixes = _shorter_run(plan, reference, sound, float(times[first]))
    return IllConditioned(float(times[first]), Notice("ill-conditioned", message, fixes))


def _shorter_run(
    plan: Plan, reference: Reference, sound: Floats, doubtful: float
) -> tuple[Mapping[str, Any], ...]:
    """Offer to end at the last sound frame, or else well before errors are magnified."""
    if not sound.size:
        t_start = plan.case.t_start
        earlier = t_start + (doubtful - t_start) * 0.5 ** np.arange(20, -1, -1)
        with suppress(ReferenceUnavailable):
            calm = earlier[: np.argmax(reference.conditioning(earlier).magnified)][:-1]
            sound = np.array([t for t in (float(f"{t:.2g}") for t in calm[-1:]) if t > t_start])
    if not sound.size:
        return ()
    return (ending_at(plan, float(sound[-1])),)
