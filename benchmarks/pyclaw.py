"""Time `godunov`, `muscl` and `weno5` and, where PYCLAW_PYTHON is set, Clawpack's Fortran.

Ours is the whole warm call, from reading the settings to the cell averages.
"""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.pyclaw_case import REPEATS, ROWS, T_END, l1_error
from burgers_core import solve


def _ours(scheme: str, cells: int) -> dict[str, float]:
    seconds = []
    for _ in range(1 + REPEATS):  # the first loads the compiled loops
        began = time.process_time()
        run = solve(
            u0="1/2 + sin(2*pi*x)",
            left="periodic",
            eps=0,
            method=scheme,
            elements=cells,
            times=[T_END],
        )
        averages = run((np.arange(cells) + 0.5) / cells, T_END)
        seconds.append(time.process_time() - began)
    return {"l1": l1_error(averages), "seconds": min(seconds)}


def _theirs(python: str) -> list[dict[str, float]]:
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent.parent)}
    command = [os.path.abspath(python) if os.sep in python else python, "-B"]
    with tempfile.TemporaryDirectory() as folder:  # PyClaw writes its log into the current folder
        command += ["-m", "benchmarks.pyclaw_peer"]
        return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


def main() -> None:
    python = os.environ.get("PYCLAW_PYTHON")
    peer = _theirs(python) if python else []
    print("CPU time in ms, and the L1 error of the cell averages; a ratio is ours over PyClaw's")
    heads = f"{'PyClaw':>9}{'L1':>10}{'time ratio':>12}{'L1 ratio':>10}" if peer else ""
    print(f"{'scheme':8}{'cells':>6}{'ours':>9}{'L1':>10}{heads}")
    for index, (scheme, cells) in enumerate(ROWS):
        ours = _ours(scheme, cells)
        line = f"{scheme:8}{cells:6}{1e3 * ours['seconds']:9.1f}{ours['l1']:10.2e}"
        if peer:
            theirs = peer[index]
            line += f"{1e3 * theirs['seconds']:9.1f}{theirs['l1']:10.2e}"
            line += f"{ours['seconds'] / theirs['seconds']:12.3f}{ours['l1'] / theirs['l1']:10.2f}"
        print(line, flush=True)
    if not peer:
        print("PyClaw was left out, because PYCLAW_PYTHON is not set. See docs/figures.md.")


if __name__ == "__main__":
    main()
