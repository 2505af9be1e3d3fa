"""The driver of BACOLI, the Fortran adaptive collocation code, with compiled callbacks.

It needs an interpreter that has `bacoli_py` and bacoli_callbacks.f90; see docs/figures.md.
"""

from __future__ import annotations

import bacoli_callbacks as fortran
import bacoli_py
import numpy as np

from benchmarks.peer_cases import SHAPES, Case, X

_CALLBACKS = ("rate", "left_gap", "right_gap", "initial", "rate_slopes", "gap_slopes", "gap_slopes")


def solve(
    case: Case, integrator: str, points: int, estimate: str, nodes: int, tol: float
) -> tuple[np.ndarray, np.ndarray]:
    """Run BACOLI by Radau ("r") or BDF ("b"), with `points` an element and `nodes` at first."""
    fortran.choose(case.eps, SHAPES.index(case.shape), *case.boundary_values)
    pointers = (getattr(fortran, name)._cpointer for name in _CALLBACKS)
    problem = bacoli_py.ProblemDefinition(1, *pointers)
    solver = bacoli_py.Solver(nint_max=100, kcol=points, t_int=integrator, s_est=estimate)
    options = {"atol": tol, "rtol": tol, "dirichlet": True, "compiled_callbacks": True}
    try:
        return X, solver.solve(problem, 0.0, np.linspace(0, 1, nodes), case.times, X, **options).u[
            0
        ]
    except (RuntimeError, NameError):  # the wrapper fails while it looks up a failure's message
        return X, np.full((case.outputs, X.size), np.inf)
