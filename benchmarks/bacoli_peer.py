"""BACOLI, the Fortran adaptive collocation code, with the fastest settings found for each case.

Prints one JSON list with the seconds and the error of each. `benchmarks.peers` runs it in an
interpreter that has `bacoli_py` and the compiled bacoli_callbacks.f90; see docs/adaptive.md.
"""

from __future__ import annotations

import json
from functools import partial

import bacoli_callbacks as fortran
import bacoli_py
import numpy as np

from benchmarks.peer_cases import EPS, X, measure

# For the errors 1e-4, 1e-6 and 1e-8: the integrator (Radau or BDF), the points in an element, the
# error estimate, the tolerance and the points of the first mesh.
TUNED = [
    ("W1", "r", 5, "loi", 3e-4, 11),
    ("W1", "r", 5, "sci", 1e-5, 11),
    ("W1", "r", 7, "sci", 1e-8, 11),
    ("W2", "b", 4, "loi", 1e-4, 11),
    ("W2", "r", 6, "sci", 3e-6, 11),
    ("W2", "r", 7, "loi", 1e-8, 2),
    ("W3", "r", 5, "loi", 1e-4, 2),
    ("W3", "r", 8, "sci", 1e-6, 2),
    ("W3", "r", 8, "sci", 3e-9, 2),
]
_CALLBACKS = ("rate", "left_end", "right_end", "start", "rate_slopes", "end_slopes", "end_slopes")


def solve(
    case: str, integrator: str, points: int, estimate: str, tol: float, nodes: int
) -> tuple[np.ndarray, np.ndarray]:
    fortran.choose(EPS[case], int(case == "W3"))
    pointers = (getattr(fortran, name)._cpointer for name in _CALLBACKS)
    problem = bacoli_py.ProblemDefinition(1, *pointers)
    solver = bacoli_py.Solver(nint_max=100, kcol=points, t_int=integrator, s_est=estimate)
    mesh = np.linspace(0, 1, nodes)
    result = solver.solve(
        problem, 0.0, mesh, [1.0], X, atol=tol, rtol=tol, dirichlet=True, compiled_callbacks=True
    )
    return X, result.u[0, 0]


def main() -> None:
    print(json.dumps([measure(settings[0], partial(solve, *settings)) for settings in TUNED]))


if __name__ == "__main__":
    main()
