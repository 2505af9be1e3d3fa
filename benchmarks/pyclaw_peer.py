"""PyClaw's Fortran solvers. Prints JSON: for each row, the L1 error and the best CPU time.

`benchmarks.pyclaw` runs it in an interpreter that has `clawpack`; see docs/figures.md.
"""

from __future__ import annotations

import json
import logging
import time

import numpy as np
from clawpack import pyclaw, riemann

from benchmarks.pyclaw_case import REPEATS, ROWS, T_END, l1_error, potential


def solve(scheme: str, cells: int) -> tuple[np.ndarray, float]:
    """Run PyClaw, and return its solution and the seconds that the stepping alone took."""
    if scheme == "weno5":
        solver = pyclaw.SharpClawSolver1D(riemann.burgers_1D)
    else:
        solver = pyclaw.ClawSolver1D(riemann.burgers_1D)
        solver.order = 1 if scheme == "godunov" else 2
        solver.limiters = pyclaw.limiters.tvd.MC
    solver.bc_lower[0] = solver.bc_upper[0] = pyclaw.BC.periodic
    solver.max_steps = 10**7
    domain = pyclaw.Domain(pyclaw.Dimension(0.0, 1.0, cells, name="x"))
    state = pyclaw.State(domain, 1)
    state.q[0] = np.diff(potential(np.linspace(0, 1, cells + 1))) * cells
    state.problem_data["efix"] = True
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    solver.dt = 0.5 / cells
    began = time.process_time()
    solver.evolve_to_time(solution, T_END)
    return solution.state.q[0], time.process_time() - began


if __name__ == "__main__":
    logging.disable(logging.CRITICAL)
    rows = []
    for row in ROWS:
        runs = [solve(*row) for _ in range(REPEATS)]
        rows.append({"l1": l1_error(runs[0][0]), "seconds": min(seconds for _, seconds in runs)})
    print(json.dumps(rows))
