"""The cost of a data set's sample, beside the usual way to make one: integrating-factor RK4."""

import os
import tempfile
import time
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path

import h5py
import numpy as np

from benchmarks.measuring import cpu_seconds
from burgers_core import export, reference
from burgers_core.numerics.compiled import Floats

_POINTS, _STEPS = 1024, 1000
_SEEDS, _CHECKED, _LARGE_SET = 40, 4, 2000
_ROWS = ((0.01, 2), (0.01, 11), (0.01, 101), (0.1, 2), (0.001, 2), (0.001, 101))  # ε and times


def integrating_factor_rk4(u0: Floats, eps: float, t_end: float, steps: int) -> Floats:
    """Solve on the period 1, without dealiasing."""
    k, dt = 2 * np.pi * np.arange(u0.size // 2 + 1), t_end / steps
    half = np.exp(-eps * k**2 * dt / 2)
    whole, gain = half**2, -0.5j * k * dt

    def increment(modes: np.ndarray) -> np.ndarray:
        return gain * np.fft.rfft(np.fft.irfft(modes) ** 2)

    modes = np.fft.rfft(u0)
    for _ in range(steps):
        a = increment(modes)
        b = increment(half * (modes + a / 2))
        c = increment(half * modes + b / 2)
        d = increment(whole * modes + half * c)
        modes = whole * modes + (whole * a + 2 * half * (b + c) + d) / 6
    return np.fft.irfft(modes)


def _row(path: Path, eps: float, count: int) -> str:
    times, x = np.linspace(0, 1, count), np.arange(_POINTS) / _POINTS
    u0 = reference(problem="random")(x, 0)
    stepping = min(cpu_seconds(integrating_factor_rk4, u0, 0.01, 1, _STEPS) for _ in range(3))
    # One thread of this process, so that its clock sees all the work, the writing included.
    with ThreadPoolExecutor(1) as executor:
        began = time.process_time()
        written = export(
            path,
            seeds=range(_SEEDS),
            eps=eps,
            points=_POINTS,
            times=times,
            executor=executor,
            progress=False,
        )
        seconds = (time.process_time() - began) / _SEEDS
    began = time.process_time()
    exact = [
        reference(problem="random", seed=seed, eps=eps)(x, times[:, None])
        for seed in range(_CHECKED)
    ]
    integral = (time.process_time() - began) / _CHECKED
    with h5py.File(path) as file:
        gap = np.abs(file["u"][:_CHECKED] - exact).max()
    costs = "".join(f"{1e3 * cost:10.1f}" for cost in (seconds, integral, stepping))
    return f"{eps:<7g}{count:6}{costs}{seconds / stepping:8.3f}{written.accuracy:10.0e}{gap:10.0e}"


def _wall_seconds(path: Path, executor: Executor | None) -> float:
    began = time.perf_counter()
    times = np.linspace(0, 1, 11)
    seeds = range(_LARGE_SET)
    export(path, seeds=seeds, points=_POINTS, times=times, executor=executor, progress=False)
    return time.perf_counter() - began


def main() -> None:
    print(f"`random` at {_POINTS:,} points up to t = 1: CPU ms a sample, over {_SEEDS} seeds.")
    print(f"`integral` is reference() at the same points; `RK4` is {_STEPS:,} steps in NumPy.")
    print("`ratio` is export / RK4. Its target at ε = 0.01 is 0.25, with `stated` below 1e-8.")
    heads = "".join(f"{head:>10}" for head in ("export", "integral", "RK4"))
    print(f"{'ε':7}{'times':>6}{heads}{'ratio':>8}{'stated':>10}{'gap':>10}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "set.h5")
        for eps in {eps for eps, _ in _ROWS}:  # loads the kernels
            reference(problem="random", eps=eps)(0.5, [1e-3, 1])
        for eps, count in _ROWS:
            print(_row(path, eps, count), flush=True)
        with ThreadPoolExecutor(1) as executor:
            alone = _wall_seconds(path, executor)
        together = _wall_seconds(path, None)
    print(
        f"{_LARGE_SET:,} seeds at 11 times: {alone:.1f} s on one core, and {together:.1f} s "
        f"on all {os.cpu_count()}."
    )


if __name__ == "__main__":
    main()
