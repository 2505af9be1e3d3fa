"""A reference from the adaptive method."""

from burgers_core.case import Case
from burgers_core.references.base import Reference


def computed_reference(case: Case, judged_tol: float | None, deadline: float) -> Reference:
    """`judged_tol` is the tolerance of the adaptive run that it will judge, if there is one."""
    raise NotImplementedError
