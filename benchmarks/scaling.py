"""Time and memory of the fixed-mesh methods, which should grow as the elements do."""

import math
import time

from benchmarks.measuring import peak_bytes
from burgers_core import solve

_GROUPS = {
    ("hermite", "quadrature", "exponential", "galerkin"): (1_000, 10_000, 100_000),
    ("godunov", "muscl", "weno5"): (10_000, 100_000, 1_000_000),
}
_STEPS = 50


def _steps(method: str, elements: int) -> int:
    dt = 1e-9 if elements <= 100_000 else 1e-10  # stable for an explicit stepper
    run = solve(method=method, eps=1e-3, elements=elements, dt=dt, times=[_STEPS * dt])
    assert run.completed
    return run.steps


def _seconds_per_step(method: str, elements: int) -> float:
    began = time.process_time()
    steps = _steps(method, elements)
    return (time.process_time() - began) / steps


def _row(meshes: tuple[int, ...], costs: list[float], unit: float) -> str:
    """The cost of an element on each mesh, and the power of the elements by which it all grows."""
    power = math.log(costs[-1] / costs[0], meshes[-1] / meshes[0])
    each = "".join(f"{cost / unit / n:10.1f}" for cost, n in zip(costs, meshes, strict=True))
    return f"{each}{power:7.2f}"


def main() -> None:
    print(f"`sine`, about {_STEPS} steps and the set-up. A power of 1 is linear growth.")
    print(f"{'':12}{'CPU ns per element and step':>37}{'peak bytes per element':>37}")
    for methods, meshes in _GROUPS.items():
        heads = "".join(f"{n:10,}" for n in meshes) + f"{'power':>7}"
        print(f"{'elements':12}{heads}{heads}")
        for method in methods:
            _steps(method, meshes[0])  # loads the compiled loops
            seconds = [min(_seconds_per_step(method, n) for _ in range(2)) for n in meshes]
            memory = [float(peak_bytes(_steps, method, n)) for n in meshes]
            print(f"{method:12}{_row(meshes, seconds, 1e-9)}{_row(meshes, memory, 1)}", flush=True)


if __name__ == "__main__":
    main()
