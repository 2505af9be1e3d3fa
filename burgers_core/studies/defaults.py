"""Which methods a study takes, and which norm, when it is not told."""

from collections.abc import Iterable, Mapping
from typing import Any

from burgers_core.solvers.method import Method
from burgers_core.solvers.methods import MAIN_METHODS, method_of
from burgers_core.studies.runner import Norm

# First order, smearing, ringing, limited and high order.
INVISCID_METHODS = ("godunov", "lax-friedrichs", "lax-wendroff", "muscl", "weno5")


def default_methods(inviscid: bool) -> tuple[str, ...]:
    return INVISCID_METHODS if inviscid else MAIN_METHODS


def default_norm(
    methods: Iterable[str | Method], inviscid: bool, settings: Mapping[str, Any]
) -> Norm:
    """Choose L∞, or L1 at a shock and for cell averages, where L∞ does not show the order."""
    typed = {"update": settings.get("update")}
    has_cells = any(method_of(name).varied(typed).holds_averages for name in methods)
    return "l1" if inviscid or has_cells else "linf"
