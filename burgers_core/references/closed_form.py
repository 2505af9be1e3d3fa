"""A problem's own formula."""

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.references.base import Analytic


class ClosedForm(Analytic):
    kind = "closed-form"

    @staticmethod
    def applies(case: Case) -> bool:
        problem, texts = case.problem, tuple(boundary.setting.text for boundary in case.boundaries)
        same_interval = (case.x_min, case.x_max) == (problem.x_min, problem.x_max)
        as_defined = same_interval and texts == (problem.left, problem.right)
        return problem.has_closed_form and (as_defined or texts == ("exact", "exact"))

    @staticmethod
    def may_apply(case: Case) -> bool:
        is_dirichlet = all(boundary.is_dirichlet for boundary in case.boundaries)
        return case.problem.has_closed_form and is_dirichlet

    def values(self, x: Floats, t: Floats) -> Floats:
        return self.case.formula(x, t) + 0 * x  # a formula may be constant
