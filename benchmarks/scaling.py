"""Time and memory of the four fixed-mesh methods, which should grow as the elements do."""

import math
import time
import tracemalloc

from burgers_core import solve

_METHODS = ("hermite", "quadrature", "exponential", "galerkin")
_ELEMENTS = (1_000, 10_000, 100_000)
_STEPS = 50
_DT = 1e-9  # stable for the explicit stepper on the finest mesh


def _steps(method: str, elements: int) -> int:
    run = solve(method=method, eps=1e-3, elements=elements, dt=_DT, times=[_STEPS * _DT])
    assert run.completed
    return run.steps


def _seconds_per_step(method: str, elements: int) -> float:
    began = time.process_time()
    steps = _steps(method, elements)
    return (time.process_time() - began) / steps


def _peak_bytes(method: str, elements: int) -> int:
    tracemalloc.start()  # it sees the arrays of NumPy and of the compiled loops
    try:
        _steps(method, elements)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _row(costs: list[float], unit: float) -> str:
    """The cost of an element on each mesh, and the power of the elements by which it all grows."""
    power = math.log(costs[-1] / costs[0], _ELEMENTS[-1] / _ELEMENTS[0])
    each = "".join(f"{cost / unit / n:9.0f}" for cost, n in zip(costs, _ELEMENTS, strict=True))
    return f"{each}{power:7.2f}"


def main() -> None:
    print(f"`sine`, about {_STEPS} steps and the set-up. A power of 1 is linear growth.")
    heads = "".join(f"{n:9,}" for n in _ELEMENTS) + f"{'power':>7}"
    print(f"{'':12}{'CPU ns per element and step':>34}{'peak bytes per element':>34}")
    print(f"{'elements':12}{heads}{heads}")
    for method in _METHODS:
        _steps(method, _ELEMENTS[0])  # loads the compiled loops
        seconds = [min(_seconds_per_step(method, n) for _ in range(2)) for n in _ELEMENTS]
        memory = [float(_peak_bytes(method, n)) for n in _ELEMENTS]
        print(f"{method:12}{_row(seconds, 1e-9)}{_row(memory, 1)}", flush=True)


if __name__ == "__main__":
    main()
