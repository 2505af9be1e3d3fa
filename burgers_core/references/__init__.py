"""Choose the best reference that a case has."""

import math
from functools import partial

from burgers_core.model.case import Case
from burgers_core.references.base import Reference
from burgers_core.references.closed_form import ClosedForm
from burgers_core.references.cole_hopf import ColeHopf, ConstantEnds, OnWholeLine
from burgers_core.references.computed import Computed
from burgers_core.references.entropy.reference import Entropy
from burgers_core.references.in_users_u import InUsersU
from burgers_core.references.provisional import Provisional
from burgers_core.references.typed import Typed
from burgers_core.references.vanishing_viscosity import VanishingViscosity

_BEST_FIRST = (Entropy, ClosedForm, ColeHopf, OnWholeLine, ConstantEnds)


def reference_for(
    case: Case, judged_tol: float | None = None, deadline: float = math.inf
) -> Reference:
    """The best reference for the user's u.

    `judged_tol` is the tolerance of the adaptive run that it will judge, if there is one.
    """
    best = _best_for(case.standard, judged_tol, deadline)
    return best if case.flux.is_standard else InUsersU(best)


def _best_for(case: Case, judged_tol: float | None, deadline: float) -> Reference:
    if Typed.applies(case):
        return Typed(case, deadline)
    computed = partial(Computed, case, judged_tol, deadline)
    if case.source.may_act:  # the other exact references all solve the equation without one
        return computed() if case.eps else VanishingViscosity(case, deadline)
    for reference in _BEST_FIRST:
        if reference.applies(case):
            return reference(case, deadline)
    for reference in _BEST_FIRST:
        if reference.may_apply(case):
            return Provisional(reference(case, deadline), computed)
    return computed()
