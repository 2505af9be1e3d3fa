"""The solution as Fourier modes that decay and ride on the mean flow, with no steepening.

The width of a front says nothing of errors that add up over time: a small wave that is carried
round and round, or one that decays by many powers of ten. In this model they can be foretold.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.policy.yardsticks import NOTHING, VISIBLE

MODES = 511
# A central scheme of order p gets a mode's rate λ wrong by about this times |λ|·(kh)ᵖ.
_RATE_ERRORS = {1: 1 / 2, 2: 1 / 6, 3: 1 / 24, 4: 1 / 180, 6: 1e-6}
_ALLOWED = VISIBLE / 3  # for each of space and time


@dataclass(frozen=True)
class LinearModes:
    wavenumbers: Floats
    amplitudes: Floats
    speed: float  # of the mean flow
    eps: float
    times: Floats  # a column: when the error is judged
    allowed: Floats  # the error at each of those times

    @property
    def rates(self) -> Any:
        return -self.eps * self.wavenumbers**2 - 1j * self.speed * self.wavenumbers

    def widest_element(self, order: int | None) -> float:
        """Return the mesh width at which a method of that order keeps within the allowed error."""
        if order not in _RATE_ERRORS:
            return np.inf
        k, alive = self.wavenumbers, self.amplitudes * np.exp(self.rates.real * self.times)
        advection, diffusion = abs(self.speed) * k, self.eps * k**2
        even = order + order % 2  # diffusion is always treated centrally
        widest = np.inf
        for rates, power, share in ((advection, order, 1.0), (diffusion, even, 0.5)):
            errors = share * _RATE_ERRORS[power] * (alive * self.times * rates * k**power).sum(1)
            worst = max((errors / self.allowed).max(initial=0), 1e-300)
            widest = min(widest, worst ** (-1 / power))
        return float(widest)

    def finer_than(self, h: float) -> float:
        """Sum the amplitudes of the modes with under about one and a half elements to a wave."""
        return float(self.amplitudes[self.wavenumbers * h > 4].sum())

    def follows(self, growth: Callable[[Any], Any], dt: float, highest: float) -> bool:
        """Whether steps of dt keep within the allowed error, up to that wavenumber."""
        held = self.wavenumbers <= highest
        rates, steps = self.rates[held], np.ceil(self.times / dt)
        with np.errstate(all="ignore"):
            gaps = np.abs(growth(rates * dt) ** steps - np.exp(rates * dt * steps))
            return bool((gaps @ self.amplitudes[held] <= self.allowed).all())


def linear_modes(case: Case, first_frame: float) -> LinearModes:
    """Split the data into modes. `first_frame` is how long it takes to the first frame."""
    data = case.u_range
    counts = np.arange(1, MODES + 1)
    if case.periodic:
        u = case.initial(np.linspace(case.x_min, case.x_max, 2 * MODES + 2, endpoint=False))
        amplitudes = np.abs(fft.rfft(u)[1:-1]) / (MODES + 1)
        k, speed, lasting, horizon = 2 * np.pi * counts / case.length, u.mean(), 0.0, case.duration
    else:
        amplitudes, lasting = sine_amplitudes(case)
        k, speed = np.pi * counts / case.length, float(np.clip(0, data.low, data.high))
        # The flow carries each wave out of the interval.
        horizon = min(case.duration, case.length / abs(speed)) if speed else case.duration
        if any(boundary.constant is None for boundary in case.boundaries) or not data.is_bounded:
            lasting = data.spread + data.gain

    times = np.geomspace(min(first_frame, horizon), horizon, 12)[:, None]
    alive = amplitudes * np.exp(-case.eps * k**2 * times)
    sides = 2 if case.periodic else 1  # of its mean on which a wave lies
    ranges = np.maximum(sides * np.sqrt((alive**2).sum(axis=1)), lasting)
    judged = ranges > NOTHING / 3 * data.judged_height
    present = amplitudes > 1e-12 * amplitudes.max()
    return LinearModes(
        k[present], amplitudes[present], speed, case.eps, times[judged], _ALLOWED * ranges[judged]
    )


def sine_amplitudes(case: Case) -> tuple[Floats, float]:
    """Return the sine modes of u₀ less the line through its boundary values, and its rise."""
    u = case.initial(np.linspace(case.x_min, case.x_max, MODES + 2))
    left, right = (
        boundary.history(case.t_start) if boundary.is_dirichlet else u[edge]
        for boundary, edge in zip(case.boundaries, (0, -1), strict=True)
    )
    wave = (u - np.linspace(left, right, u.size))[1:-1]
    return np.abs(fft.dst(wave, 1)) / (MODES + 1), float(abs(right - left))
