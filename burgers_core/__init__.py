"""Solvers and exact solutions for the viscous Burgers equation, u_t + u·u_x = ε·u_xx.

The names exported here are the public interface. Submodules may change.
"""

from burgers_core.errors import SettingsError
from burgers_core.run import reference, solve

__all__ = ["SettingsError", "reference", "solve"]
