"""Solvers and exact solutions for Burgers' equation, u_t + u·u_x = ε·u_xx.

The names exported here are the public interface. Submodules may change.
"""

from typing import TYPE_CHECKING, Any

from burgers_core.errors import Notice, SettingsError
from burgers_core.files.export import export
from burgers_core.references.base import Reference
from burgers_core.run import Run, reference, solve
from burgers_core.solvers.custom.function import CustomMethod

if TYPE_CHECKING:
    from burgers_core.checking.api import check

__all__ = [
    "CustomMethod",
    "Notice",
    "Reference",
    "Run",
    "SettingsError",
    "check",
    "export",
    "reference",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Import `check` when it is first asked for, so that solving does not wait for it."""
    if name != "check":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from burgers_core.checking.api import check

    return check


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
