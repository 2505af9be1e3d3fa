"""Von Neumann's analysis of a typed scheme, about each constant state that a case has."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.typed.accuracy import Accuracy
from burgers_core.solvers.typed.stencil import OFFSETS, Stencil

_NUDGE = 1e-6  # of the speed
_NOISE = 1e-5  # of the weights, which come from differences across a kink such as that of |u|
_ANGLES = np.r_[0.01, 0.03, np.linspace(0, np.pi, 33)[1:]]  # k·Δx of the modes
LEAST_CFL, _MOST_CFL = 1e-3, 8.0  # CFL numbers between which a limit is sought


@dataclass(frozen=True)
class Stability:
    accuracy: Accuracy
    dx: float
    eps: float

    @property
    def cfl_per_dt(self) -> float:
        viscosity = min(self.eps, self.accuracy.viscosity)
        return (self.accuracy.speed + 2 * viscosity / self.dx) / self.dx

    def weights(self, dt: Any, states: Any) -> Floats:
        """Return each neighbour's weight in the change of a disturbance, by step and state."""
        return self._response(np.eye(OFFSETS.size), dt, states)

    def _response(self, shapes: Floats, dt: Any, states: Any) -> Floats:
        speed, steps = self.accuracy.speed, np.reshape(dt, (-1, 1))
        nudges = _NUDGE * speed * np.stack([shapes, -shapes], axis=1)[..., None, None]
        smearing = speed / (self.cfl_per_dt * self.dx)  # as the finite-volume loop has it
        data = np.ravel(states) + nudges
        up, down = self.accuracy.stencil.change(data, steps, self.dx, self.eps, smearing)
        return np.asarray((up - down) / (2 * _NUDGE * speed))

    def amplification(self, dt: Any, states: Any, angles: Floats = _ANGLES) -> Any:
        """Return one step's factor G on the mode exp(i·angle·x/Δx), by step, state and angle."""
        return 1 + np.tensordot(self.weights(dt, states), _modes(angles), (0, 0))

    def is_stable(self, dt: Any, states: Any = None) -> Any:
        """Say for each step whether no mode grows at any of the states."""
        weights = self.weights(dt, self.accuracy.states if states is None else states)
        z = np.tensordot(weights, _modes(_ANGLES), (0, 0))
        noise = _NOISE * np.abs(weights).sum(axis=0)[..., None] * _ANGLES**2
        return (2 * z.real + z.real**2 + z.imag**2 <= noise).all(axis=(1, 2))

    def limit_at(self, states: Any = None) -> float:
        """Find the step up to which no mode grows: 0 if there is none, inf if none is too long."""
        steps = np.geomspace(LEAST_CFL, _MOST_CFL, 14) / self.cfl_per_dt
        for _ in range(4):
            is_stable = self.is_stable(steps, states)
            if is_stable.all() or not is_stable[0]:
                return np.inf if is_stable[0] else 0.0
            first = int(is_stable.argmin())
            steps = np.linspace(steps[first - 1], steps[first], 14)
        return float(steps[0])

    @cached_property
    def limit(self) -> float:
        return self.limit_at()

    @cached_property
    def has_limiter(self) -> bool:
        """Whether it is not linear however small the disturbance. Then G is only a guide."""
        shapes, dt = np.cos(np.outer(OFFSETS + 0.3, [0.4, 1.1, 2.3])), 0.5 / self.cfl_per_dt
        weights = self.weights(dt, self.accuracy.states)
        gap = self._response(shapes, dt, self.accuracy.states) - np.tensordot(shapes.T, weights, 1)
        return bool(np.abs(gap).max() > 100 * _NOISE * np.abs(weights).max())

    def numerical_viscosity(self, dt: Any, state: float) -> Floats:
        """Return what the modified equation adds to ε, for each step."""
        drift, spread = np.array([OFFSETS, OFFSETS**2]) @ self.weights(dt, state)[..., 0]
        return np.asarray((spread - drift**2) * self.dx**2 / (2 * np.ravel(dt)) - self.eps)


def _modes(angles: Floats) -> Any:
    """Return the modes less 1, so that noise in the weights' sum cannot make a constant grow."""
    return np.expm1(1j * np.outer(OFFSETS, angles))


# An analysis that is asked for again has its results already.
_accuracy = lru_cache(maxsize=64)(Accuracy)


def accuracy_of(text: str, is_flux: bool, case: Case) -> Accuracy:
    u, stencil = case.u_range, Stencil(text, is_flux, case.flux)
    return _accuracy(stencil, case.eps, u.low, u.high, u.speed, case.length)


@lru_cache(maxsize=64)
def stability_of(accuracy: Accuracy, elements: int) -> Stability:
    return Stability(accuracy, accuracy.length / elements, accuracy.eps)
