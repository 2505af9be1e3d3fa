"""Step from frame to frame, with an eye on the clock."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.method import Plan
from burgers_core.solvers.switches import pulse_times, same_instant
from burgers_core.solvers.trajectory import LazyFrames, Stop, Trajectory

# (t, target) → the time reached, the steps taken and whether u blew up. It returns within a moment.
Advance = Callable[[float, float], tuple[float, int, bool]]
Steps = Callable[[float, float, int], tuple[float, int, bool]]  # the same, with the most steps
Take = Callable[[float, float, int], int]  # (t, dt, count) → how many of those steps went well


def march(
    plan: Plan,
    advance: Advance,
    state: np.ndarray,
    deadline: float,
    profile: Callable[[Any, float], Piecewise],
    nodes: Floats,
    unknowns: int,
) -> Trajectory:
    """Integrate on a fixed mesh. `advance` changes `state`, and `profile` makes a frame of it."""
    case = plan.case
    t, steps, states = case.t_start, 0, []
    times: list[float] = []
    stop: Stop | None = None
    pulses = pulse_times(case)
    for target in plan.times_due().tolist():
        while t < target and not stop:
            while pulses and (pulses[0] < t or same_instant(case, pulses[0], t)):
                pulses.pop(0)
            is_next = pulses and pulses[0] < target and not same_instant(case, pulses[0], target)
            t, taken, blew_up = advance(t, pulses[0] if is_next else target)
            steps += taken
            if blew_up:
                stop = "blow-up"
            elif t < case.t_end and time.monotonic() > deadline:
                stop = "time-limit"
        shows_progress = stop == "time-limit" and not plan.times and t > times[-1]
        if (t == target and stop != "blow-up") or shows_progress:
            times.append(t)
            states.append(state.copy())
        if stop:
            break
    frames, meshes = LazyFrames(profile, states, np.array(times)), [nodes] * len(times)
    holds_averages = plan.method.holds_averages
    return Trajectory(frames.times, frames, meshes, steps, unknowns, stop, t, holds_averages)


def fixed_steps(take: Take, dt: float) -> Steps:
    """Step by dt towards a target, with a shorter step to reach it."""

    def advance(t: float, target: float, most: int) -> tuple[float, int, bool]:
        slack = min(1e-9 * dt + 8 * math.ulp(target), 0.01 * dt)
        count = int(min((target - t + slack) / dt, most))
        step, count = (dt, count) if count else (target - t, 1)
        done = take(t, step, count)
        t += done * step
        return target if done and t >= target - slack else t, done, done < count

    return advance
