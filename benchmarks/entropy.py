"""What the entropy reference costs: `python -m benchmarks entropy`."""

from typing import Any

import numpy as np

from benchmarks.measuring import cpu_seconds
from burgers_core import reference

CASES: dict[str, dict[str, Any]] = {
    "`riemann`": {"problem": "riemann"},
    "`sine`": {"problem": "sine"},
    "`n-wave`": {"problem": "n-wave"},
    "100 merging shocks": {"u0": "sin(200*pi*x) + 0.3*sin(14*pi*x)", "left": "periodic"},
    "inflow and outflow by turns, t = 3": {"u0": "-sin(pi*x)", "left": "sin(5*t)", "t_end": 3},
    "the same on both sides, t = 200": {
        "u0": 0,
        "left": "sin(t)",
        "right": "-cos(1.3*t)",
        "t_end": 200,
    },
}


def milliseconds(settings: dict[str, Any]) -> float:
    """The CPU time for 101 frames from a new reference."""
    exact = reference(eps=0, **settings)
    times = np.linspace(exact.case.t_start, exact.case.t_end, 101)
    return 1e3 * cpu_seconds(exact.frames, times)


def main() -> None:
    print("| Case | 101 frames |\n|---|---|")
    for name, settings in CASES.items():
        print(f"| {name} | {min(milliseconds(settings) for _ in range(3)):,.0f} ms |")


if __name__ == "__main__":
    main()
