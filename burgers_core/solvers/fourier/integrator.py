"""Advance the Fourier modes of u.

Zero Dirichlet values are met by solving for the odd extension, on twice the interval. The mean of
u is taken out by moving with it, so a mean flow costs neither accuracy nor steps. The mean of a
source accelerates that frame.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy import fft

from burgers_core.model.case import Case
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import split_at
from burgers_core.numerics.trigonometric import Modes, as_piecewise
from burgers_core.solvers.fourier.etdrk4 import stepper
from burgers_core.solvers.frame_loop import march
from burgers_core.solvers.method import Plan
from burgers_core.solvers.trajectory import Trajectory

Nonlinear = Callable[[Modes, float], Modes]
_BLOW_UP = 100.0  # of the scale


@dataclass(frozen=True)
class Interpolant:
    """Makes a profile of the state, which is the real FFT of one period in the moving frame."""

    x_min: float
    x_max: float
    t_start: float
    points: int  # in a period
    odd: bool
    gain: Piecewise | None  # what the source has added to the mean, by time

    def __call__(self, state: Modes, t: float) -> Piecewise:
        length, modes = self.x_max - self.x_min, state.copy()
        modes[1 : (self.points + 1) // 2] *= 2
        if not self.odd:
            travel = state[0].real * (t - self.t_start)
            if self.gain:
                modes[0] += self.gain(t)
                travel += self.gain.antiderivative()(t)
            turns = travel / length % 1
            modes *= np.exp(-2j * np.pi * turns * np.arange(modes.size))
            return as_piecewise(modes, self.x_min, self.x_max)
        whole = as_piecewise(modes, self.x_min, self.x_max + length)
        pieces = len(whole.coefficients)
        if pieces % 2:
            whole = split_at(whole, np.array([self.x_max]))
        half = (pieces + 1) // 2
        return Piecewise(np.r_[whole.breaks[:half], self.x_max], whole.coefficients[:half])


def integrate(plan: Plan, deadline: float) -> Trajectory:
    case, dt = plan.case, plan.dt
    nodes = np.linspace(case.x_min, case.x_max, plan.elements + 1)
    state, odd = _modes(case.initial, case.jumps, nodes, case.periodic), not case.periodic
    copies = 2 if odd else 1  # of the interval, in a period
    points = copies * plan.elements
    wavenumbers = 2 * np.pi / (copies * case.length) * np.arange(state.size)
    nonlinear = _nonlinear_term(wavenumbers, points, odd, plan.options["dealias"] == "on")
    source = _MovingSource(case, nodes, wavenumbers, state[0].real) if case.source else None
    if source:
        nonlinear = partial(source.added_to, nonlinear)
    step_of = lru_cache(maxsize=2)(partial(stepper, case.eps * wavenumbers**2, nonlinear))

    def advance(t: float, target: float) -> tuple[float, int, bool]:
        if source:
            target = source.until = case.source.next_stop(t, target)
        slack = min(1e-7 * dt + 8 * math.ulp(target), 0.01 * dt)
        with np.errstate(over="ignore", invalid="ignore"):
            state[:] = step_of(dt if target - t > dt - slack else target - t)(state, t)
            blew_up = not np.vdot(state, state).real <= (_BLOW_UP * case.scale) ** 2
        return target if target - t <= dt + slack else t + dt, 1, blew_up

    gain = source.gain if source else None
    interpolant = Interpolant(case.x_min, case.x_max, case.t_start, points, odd, gain)
    return march(plan, advance, state, deadline, interpolant, nodes, plan.elements)


class _MovingSource:
    """The modes of the source less its mean, seen from the frame that moves with u's mean."""

    def __init__(self, case: Case, nodes: Floats, wavenumbers: Floats, mean: float) -> None:
        source, terms, whole = case.source, case.source.terms, nodes[[0, -1]]
        self.until = case.t_end  # no later source is seen, so that a step sees no jump at its end

        def load(profile: Piecewise) -> Any:  # complex
            return _modes(profile, source.jumps_of(profile), nodes, case.periodic)

        self._forcing = terms.forcing(load, wavenumbers.size)
        self._forcing.loads[:, 0] = 0
        if case.periodic and nodes.size % 2:  # the highest mode of an even grid cannot be shifted
            self._forcing.loads[:, -1] = 0
        self.gain = terms.history(
            lambda h: cell_averages(h, whole)[0] if case.periodic else 0.0
        ).antiderivative()
        self._travel = self.gain.antiderivative()
        self._wavenumbers, self._mean, self._t_start = wavenumbers, mean, case.t_start
        self._last = math.nan, np.zeros(0, dtype=complex)

    def added_to(self, nonlinear: Nonlinear, state: Modes, t: float) -> Modes:
        t = min(t, math.nextafter(self.until, -math.inf))
        if t != self._last[0]:  # stages come in pairs at one time
            travel = self._mean * (t - self._t_start) + self._travel(t)
            self._last = t, self._forcing.at(t) * np.exp(1j * travel * self._wavenumbers)
        return nonlinear(state, t) + self._last[1]


def _modes(
    profile: Piecewise, jumps: list[tuple[float, float]], nodes: Floats, periodic: bool
) -> Modes:
    """Return the real FFT of one period. At a jump the series takes the mean of both sides."""
    u = profile(nodes)
    for place, height in jumps:
        u[np.abs(nodes - place) <= 1e-13 * (nodes[-1] - nodes[0])] = profile(place) - height / 2
    if periodic:
        return fft.rfft(np.r_[(u[0] + u[-1]) / 2, u[1:-1]], norm="forward")
    return 1j * fft.rfft(np.r_[0, u[1:-1], 0, -u[-2:0:-1]], norm="forward").imag


def _nonlinear_term(wavenumbers: Floats, points: int, odd: bool, dealias: bool) -> Nonlinear:
    """Build the term −(u²/2)_x. To dealias it, u is squared on 3/2 as many points."""
    grid = fft.next_fast_len(math.ceil(1.5 * points), real=True) if dealias else points
    # The highest mode of an even grid has no derivative on it.
    kept = (points + 1) // 2
    derivative = np.where(np.arange(wavenumbers.size) < kept, -0.5j * wavenumbers, 0)
    squared = kept if dealias else wavenumbers.size
    padded = np.zeros(grid // 2 + 1, dtype=complex)

    def nonlinear(state: Modes, _t: float) -> Modes:
        padded[1:squared] = state[1:squared]
        u = fft.irfft(padded, grid, norm="forward")
        square = fft.rfft(u * u, norm="forward")[: state.size]
        return derivative * (square.real if odd else square)

    return nonlinear
