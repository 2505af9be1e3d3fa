"""Consistency, conservation and order of a typed scheme, from its step on known data."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.typed.stencil import OFFSETS, Stencil

_STATES = 7
_SLOWEST = 1e-3  # of the greatest speed: nearer to a sonic point, a scheme's switches blur all
_FINE = 1e-3  # Δx, as a share of the probe's length, from which a rate is extrapolated to Δx = 0
_TOLERANCE = 1e-4  # relative: far above what that extrapolation leaves
_HIGHEST_ORDER = 6  # that seven points allow


class Orders(NamedTuple):
    space: int  # as Δt → 0
    together: int  # as Δt and Δx shrink in proportion, without viscosity


@dataclass(frozen=True)
class Accuracy:
    """A typed scheme's properties on any mesh, for the speeds that a case has."""

    stencil: Stencil
    eps: float
    low: float
    high: float
    speed: float  # the greatest, and never 0
    length: float

    @cached_property
    def states(self) -> Floats:
        states = np.linspace(self.low, self.high, _STATES)
        states = states[np.abs(states) > _SLOWEST * self.speed]
        return states if states.size else np.array([self.speed])

    @property
    def _probe_length(self) -> float:
        """The length of the test data: one on which viscosity and convection both show."""
        return max(10 * self.eps / self.speed, 1e-5 * self.length) if self.eps else self.length

    @cached_property
    def fault_at_constants(self) -> str | None:
        """A sentence on why it does not keep a constant, which all else is measured about."""
        rates = self._measured[0]
        if not np.isfinite(rates).all():
            return "It has no finite value where neighbours are equal, as after a division by zero"
        if np.abs(rates).max() > _TOLERANCE * self.speed**2 / self.length:
            return "It changes a constant state, which the equation keeps"
        return None

    @cached_property
    def inconsistency(self) -> str | None:
        """A sentence on how it differs from the equation as Δt and Δx → 0. None if it does not."""
        if self.fault_at_constants:
            return self.fault_at_constants
        w, speed, length, stencil = self.states, self.speed, self._probe_length, self.stencil
        # Another mesh and Courant number tell a wrong factor from a misplaced Δt or Δx.
        found, other = self._measured, self._coefficients(_FINE / 2, 0.15)
        wanted = np.array([0 * w, w, self.eps + 0 * w])
        slack = _TOLERANCE * speed * np.array([[speed / length], [1], [length]])
        is_wrong, drifts = ~(np.abs(found - wanted) <= slack), ~(np.abs(found - other) <= 2 * slack)
        for term, words in ((1, "The speed of its waves"), (2, "Its viscosity")):
            if is_wrong[term].any() and drifts[term].any():
                return f"{words} depends on Δt and Δx, however small they are"
            if is_wrong[term].any():
                values = np.where(np.abs(found[term]) > slack[term], found[term], 0.0)
                return self._wrong_speed(values) if term == 1 else self._wrong_viscosity(values)
        if stencil.is_flux:
            excess = stencil.face_flux(w, w, length / speed, length) - w**2 / 2
            if np.abs(excess).max() > _TOLERANCE * speed**2:
                return "Its flux between two equal states u is not f(u)"
        return None

    @cached_property
    def viscosity(self) -> float:
        """How much of ε it has: all, unless it is an update whose viscous term is wrong."""
        if self.stencil.is_flux or not self.inconsistency:
            return self.eps
        return float(np.fmin(np.abs(self._measured[2]).max(), self.eps))

    @cached_property
    def _measured(self) -> Floats:
        """The rows s, c and ν on the usual probe, by which consistency is judged."""
        return self._coefficients(_FINE, 0.25)

    def _coefficients(self, share: float, courant: float) -> Floats:
        """Measure s, c and ν at each state, as if it solved u_t + c·u_x = ν·u_xx + s."""
        length = self._probe_length
        slope, curvature = self.speed / length, self.speed / length**2
        size = np.abs(self.states) / self.speed  # so that no data pass a sonic point

        def rates(dx: float) -> Floats:
            x, dt = OFFSETS[:, None] * dx, courant * dx / self.speed
            shapes = np.stack([0 * x, slope * x, slope * x + curvature * x**2 / 2], axis=1)
            return self.stencil.change(self.states + size * shapes, dt, dx, self.eps) / dt

        flat, line, parabola = 2 * rates(share * length) - rates(2 * share * length)
        return np.array([flat, -line / (size * slope), (parabola - line) / (size * curvature)])

    def _wrong_speed(self, speeds: Floats) -> str:
        ratios = speeds / self.states
        if np.ptp(ratios) > 0.01 * np.abs(ratios).max():
            worst = np.abs(speeds - self.states).argmax()
            w = self.states[worst]
            return (
                f"Where u = {self.stencil.flux.to_u(w) + 0:.3g} it moves a wave at speed "
                f"{speeds[worst]:.3g}, and the equation at {w:.3g}"
            )
        ratio = float(f"{ratios[0]:.3g}") + 0  # never −0
        if ratio == -1:
            return "It moves waves the wrong way, as a wrong sign does"
        hint = ", as a missing ½ does" if ratio == 2 else ""
        return f"It moves waves at {ratio:g} times their speed{hint}"

    def _wrong_viscosity(self, viscosities: Floats) -> str:
        worst = viscosities[np.abs(viscosities - self.eps).argmax()]
        found = f"Its viscosity is {worst:.3g}" if worst else "It has no viscous term"
        return f"{found}, and ε is {self.eps:g}"

    @cached_property
    def rough_data(self) -> Floats:
        """Seven rows of neighbours on a ring, with values all over the case's range."""
        low, high = self.low, max(self.high, self.low + 0.1 * self.speed)
        ring = np.random.default_rng(0).uniform(low, high, 128)
        return ring[(np.arange(ring.size) + OFFSETS[:, None]) % ring.size]

    def rough_change(self, data: Floats, eps: float, factor: float = 1.0) -> Floats:
        """Return the change in a short step on a coarse mesh, with u scaled by `factor`."""
        dx = self.length / 10
        dt = 0.1 * dx / (self.speed + 2 * eps / dx)
        return self.stencil.change(factor * data, dt / factor, dx, factor * eps) / factor

    @cached_property
    def is_conservative(self) -> bool:
        """Whether the changes around a ring add up to nothing, as differences of a flux do."""
        changes = self.rough_change(self.rough_data, self.eps)
        return not abs(changes.sum()) > 1e-9 * np.abs(changes).sum() + 1e-13 * self.speed

    @cached_property
    def is_monotone(self) -> bool:
        """Whether, in a short step without viscosity, raising a value never lowers another."""
        data, nudge = self.rough_data[:, None], 1e-6 * self.speed
        raised = self.rough_change(data + nudge * np.eye(OFFSETS.size)[:, :, None], 0.0)
        slopes = (raised - self.rough_change(data, 0.0)) / nudge + (OFFSETS == 0)[:, None]
        return bool(slopes.min() > -1e-6)

    @cached_property
    def has_own_speed(self) -> bool:
        """Whether a number in it acts as a speed, so that its step may not grow as u decays."""
        changes, scaled = (
            self.rough_change(self.rough_data, self.eps, factor) for factor in (1.0, 0.5)
        )
        return bool(np.abs(changes - scaled).max() > 1e-6 * np.abs(changes).max())

    @cached_property
    def smears_in_any_step(self) -> bool:
        """Whether it changes u however short the step, as Lax–Friedrichs does."""
        change = self.stencil.change(self.rough_data, 1e-30, self.length, 0.0)
        return bool(np.abs(change).max() > 1e-9 * self.speed)

    @cached_property
    def orders(self) -> Orders:
        """The orders that the truncation error shows at two spacings; 0 if it is inconsistent."""
        if self.inconsistency:
            return Orders(0, 0)
        coarse, fine = (self._truncation_errors(spacing) for spacing in (0.12, 0.06))
        with np.errstate(all="ignore"):
            found = np.nan_to_num(np.log2(coarse / fine), nan=1).clip(0, _HIGHEST_ORDER).round()
        # A viscosity that is typed as a number stays at ε = 0, and gives order 0 there.
        return Orders(*found.clip(min=1).astype(int).tolist())

    @property
    def order(self) -> int:
        """The order in Δx with the automatic step, which goes as Δx² if there is viscosity."""
        space, together = self.orders
        return max(min(space, 2 * together if self.eps else together), 1)

    def _truncation_errors(self, spacing: float) -> Floats:
        """Measure two truncation errors, on a wave with no extremum for a limiter to act at.

        One is as Δt → 0, and the other at a fixed Courant number without viscosity.
        """
        width, eps = self._probe_length / (2 * np.pi), self.eps
        signs = np.unique(np.sign(self.states))[:, None]
        phase, dx, height = np.linspace(0.6, 1.0, 3), spacing * width, signs * self.speed / 4

        def wave(angle: Floats) -> Floats:
            return np.asarray(height * (3 + np.sin(angle)))

        data, w = wave(phase + spacing * OFFSETS[:, None, None]), wave(phase)
        brief, dt = 1e-3 * dx / self.speed, 0.4 * dx / self.speed
        exact = -height * (w * np.cos(phase) + eps * np.sin(phase) / width) / width
        one, two = (self.stencil.change(data, k * brief, dx, eps) / (k * brief) for k in (1, 2))
        later = w
        for _ in range(10):  # along the characteristics
            later = wave(phase - later * dt / width)
        together = (self.stencil.change(data, dt, dx, 0.0) + w - later) / dt
        return np.abs([2 * one - two - exact, together]).max(axis=(1, 2))
