"""Choose `elements`, `dt` and `tol`. Work is estimated, not timed, so all machines agree."""

import math
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.banded.linear_modes import (
    MODES,
    LinearModes,
    linear_modes,
    sine_amplitudes,
)
from burgers_core.solvers.banded.method import Discretisation
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.spectrum import spectral_radii
from burgers_core.solvers.banded.steppers import STEPPERS
from burgers_core.solvers.method import DEFAULT_TOL, FRAMES
from burgers_core.solvers.policy.budgets import MOST_INTERACTIVE
from burgers_core.solvers.policy.fronts import begins_flat, unforeseen_layer
from burgers_core.solvers.policy.round_numbers import (
    ROUND_COUNTS,
    most_within,
    round_count,
    round_step,
)
from burgers_core.solvers.policy.uniform import UniformPlan
from burgers_core.solvers.policy.yardsticks import VISIBLE
from burgers_core.solvers.switches import switches

_SECONDS_PER_UNIT = 2.5e-8  # for one element of `cubic`, one evaluation of F and one solve
# This family's own budgets, in seconds, on which its automatic choices in links depend: for a run
# that `auto` keeps, for a mesh finer than is needed, and for any mesh.
_INSTANT, _FOR_AMPLE, _BEARABLE = 0.04, 0.25, 3.5
_LOOSE_TOL = 1e-3
_FINE_DETAIL = 1e-3  # of the height: more than this in waves too short for the mesh would show
_MOST_SHORTENINGS = 16  # of Δt, each to about 0.7
_SUBSTEPS = (1, 2, 4, 8, 16, 32, 64, 128)
_ANGLES = np.linspace(0, np.pi, 25)[1:]


class AutoResolution(UniformPlan):
    """The part of a banded plan that chooses the mesh, the step and the tolerance."""

    method: Discretisation

    def __init__(self, case: Case, method: Discretisation, settings: Mapping[str, Any]) -> None:
        stepper = STEPPERS[settings.get("stepper", method.stepper)]
        if stepper.name not in method.steppers:
            reason = "switches with the sign of u, so it has no Taylor series."
            raise SettingsError("stepper", stepper.name, f"the flux of `{method.name}` {reason}")
        self.stepper, self.takes_cfl = stepper, stepper.explicit
        super().__init__(case, method, settings)
        if stepper.controlled:
            self.tol = self.tol_on(self.elements)
            if self.tol != self.given.get("tol", DEFAULT_TOL):
                self.automatic += ("tol",)

    def check_elements(self) -> None:
        method = self.method
        if not method.fewest_elements <= self.elements <= method.most_elements:
            span = f"from {method.fewest_elements} to {method.most_elements:,} elements"
            why = ", because its matrices are dense" if method.dense else ""
            raise SettingsError("elements", self.elements, f"`{method.name}` takes {span}{why}.")

    @cached_property
    def wait(self) -> float:
        usual, wait = self.case.duration / FRAMES, super().wait
        return wait if wait < 0.99 * usual else usual

    @cached_property
    def _modes(self) -> LinearModes:
        first = self.times[0] - self.case.t_start if self.times else 0.0
        return linear_modes(self.case, max(first, self.wait))

    @cached_property
    def least_elements(self) -> float:
        """The number of elements below which the error is expected to pass a few per cent."""
        across_front = self.method.least_per_width * self.case.length / self.front.width
        return max(across_front, self.case.length / self._modes.widest_element(self.method.order))

    @property
    def _drift(self) -> float:
        """The factor of more elements that a front needs, as its error adds up while it travels."""
        return min(max(self.front.crossings / 100, 1) ** (1 / 6), 1.5)

    @property
    def most_elements(self) -> int:
        return min(self.method.most_elements, MOST_INTERACTIVE)

    @property
    def wanted_elements(self) -> int:
        return round_count(
            max(1.25 * self._drift * self.least_elements, 6 * self.method.ample_per_width)
        )

    def resolving_elements(self) -> int | None:
        """Return the finest mesh within the budget that resolves the front, if there is one."""
        needed = min(self.wanted_elements, self.most_elements)
        if not self.least_elements <= needed <= self.most_elements:
            return None
        if self.seconds_on(needed) > _BEARABLE:
            return None
        widths = max(self.case.length / self.front.width, 16)
        ample = min(round_count(self.method.ample_per_width * widths), self.most_elements)
        counts = [ample, *ROUND_COUNTS[ample > ROUND_COUNTS][::-1].tolist()]
        return next((n for n in counts if n > needed and self.seconds_on(n) <= _FOR_AMPLE), needed)

    def automatic_elements(self) -> int:
        """Choose the mesh. Where none will do, a modest one shows the trouble quickly."""
        if resolving := self.resolving_elements():
            return resolving
        modest = min(round_count(200 * self.method.least_per_width), self.most_elements)
        return most_within(modest, self.seconds_on, _BEARABLE)

    def automatic_dt(self, elements: int) -> float:
        """Choose a step that is stable, and so short that its error does not spoil the picture."""
        case, front, h = self.case, self.front, self.case.length / elements
        step = case.duration / 100
        if self.stepper.controlled:
            return round_step(step)
        # The times in which the solution changes: by moving, by steepening, and at a boundary.
        width = max(front.width, h * self.method.least_per_width)
        moving = case.duration / max(front.crossings * front.width / width, 1e-9)
        steepening = np.sqrt(max(front.initial_width, width) * width) / case.scale
        fraction = {1: 0.04, 2: 0.2}.get(self.stepper.order, 0.8)
        # Where the mesh only just resolves the front, its error hides that of a longer step.
        fraction *= np.clip(np.sqrt(h * self.method.ample_per_width / front.width), 1, 2)
        accurate = fraction * min(moving, steepening, max(front.pace / 2, step / 200))
        if self.stepper.explicit:
            dt = round_step(min(step, accurate, 0.8 * self.stable_dt(elements)))
        else:
            dt = round_step(min(accurate, self._damping_dt(elements)))
        if switches(case) or begins_flat(case):  # a new layer needs a few steps to its first frame
            dt = min(dt, round_step(self.wait / 4))
        highest = np.pi * self._modes_held(elements) / case.length
        if self.stepper.explicit:  # its highest modes are the business of `stable_dt`
            highest = min(highest, 1 / np.sqrt(case.eps * dt), 1 / (case.scale * dt))
        for _ in range(_MOST_SHORTENINGS):
            if self._modes.follows(self.stepper.growth, dt, highest):
                break
            dt = round_step(0.7 * dt)
        return dt

    def _modes_held(self, elements: int) -> int:
        return round(elements * max(1, 1.2 / self.method.least_per_width))

    def _damping_dt(self, elements: int) -> float:
        """Return the longest step with which diffusion damps short waves about as it should."""
        modes = self._modes_held(elements)
        enough = self._damping_errors[:, min(modes, MODES) - 1] < 1e-3 * self._height
        if modes > MODES and self._tallest_jump:
            # The modes of a jump fall as 1/k, so those of a fine mesh still add up.
            counts = np.geomspace(MODES, modes, 16)
            ringing = self._damping_gaps(counts).mean(axis=1) * np.log(modes / MODES)
            enough &= 2 / np.pi * self._tallest_jump * ringing < VISIBLE / 3 * self._height
        substeps = _SUBSTEPS[np.argmax(enough) if enough.any() else -1]
        return self._damping_time / substeps

    @cached_property
    def _damping_errors(self) -> Floats:
        """The summed error at the first frame, by the steps to it and the highest mode held."""
        case, counts = self.case, np.arange(1, MODES + 1)
        tallest = max((abs(switch.height) for switch in switches(case)), default=0.0)
        amplitudes = np.maximum(sine_amplitudes(case)[0], 2 * tallest / (np.pi * counts))
        return np.cumsum(amplitudes * self._damping_gaps(counts), axis=1)

    def _damping_gaps(self, counts: Any) -> Floats:
        """Return each sine mode's error at the first frame, a row for each number of steps."""
        decay = -self.case.eps * self._damping_time * (np.pi * counts / self.case.length) ** 2
        steps = np.array(_SUBSTEPS)[:, None]
        return np.abs(self.stepper.growth(decay / steps) ** steps - np.exp(decay))

    @cached_property
    def _tallest_jump(self) -> float:
        case = self.case
        heights = [height for _, height in case.jumps] + [s.height for s in switches(case)]
        heights += [held - given for side, held, given in case.mismatches if not side.order]
        return max(map(abs, heights), default=0.0)

    @cached_property
    def _damping_time(self) -> float:
        """The time by which short waves must be damped: an early frame's, if data are rough."""
        usual = self.case.duration / FRAMES
        is_rough = self.front.initial_width <= 2.01 * np.sqrt(self.case.eps * usual)
        return self.wait if is_rough else usual

    @property
    def _height(self) -> float:
        """What errors are judged against: the scale, unless a mean flow makes up most of it."""
        u = self.case.u_range
        is_constant = u.is_bounded and not u.spread
        return u.scale if is_constant else min(u.scale, max(10 * u.height, 1e-5 * u.scale))

    def stable_dt(self, elements: int) -> float:
        """Return the longest step that keeps an ellipse round the spectrum stable."""
        if not self.stepper.explicit:
            return math.inf
        case, h = self.case, self.case.length / elements
        diffusion, advection = self._radii(elements)
        across = advection * case.u_range.speed / h
        along = diffusion * case.eps / h**2 + (0 if self.method.polynomial else 2 * across)
        spectrum = along * (np.cos(_ANGLES) - 1) / 2 + 1j * across * np.sin(_ANGLES)
        steps = np.geomspace(1e-5, 6, 300) / max(along, across)
        stable = np.abs(self.stepper.growth(np.outer(steps, spectrum))).max(axis=1) <= 1 + 1e-12
        return float(steps[max(int(np.argmin(stable)) - 1, 0)])

    def shortcoming(self) -> str | None:
        """Say why the mesh may be slow or inaccurate. None if it is surely neither."""
        elements = self.elements
        if self.case.jumps or self.case.mismatches or switches(self.case):
            return "the data have a jump"
        if self._modes.finer_than(self.case.length / elements) > _FINE_DETAIL * self._height:
            return "the initial condition has fine detail"
        width = min(self.front.width, unforeseen_layer(self.case))
        ample = self.method.ample_per_width * self.case.length / width
        if elements < 0.999 * ample or self.seconds_on(elements) > _INSTANT:
            return "a uniform mesh would be too coarse or too slow for this front"
        return None

    def tol_on(self, elements: int) -> float:
        """Choose the tolerance: the default, or a looser one if the mesh's error hides that."""
        if "tol" in self.given:
            return float(self.given["tol"])
        marginal = elements < 2 * self._drift * self.least_elements
        slow = self.stepper.controlled and marginal and self.seconds_at(elements, DEFAULT_TOL) > 1
        # A tolerance is relative to the scale, of which a wave on a mean flow is a small part.
        share = 10.0 ** math.floor(math.log10(self._height / self.case.scale))
        return float(f"{(_LOOSE_TOL if slow else DEFAULT_TOL) * share:.0e}")

    def seconds_on(self, elements: int, dt: float = 0.0) -> float:
        return self.seconds_at(elements, self.tol_on(elements), dt)

    def seconds_at(self, elements: int, tol: float, dt: float = 0.0) -> float:
        steps = self.case.duration / (dt or self.automatic_dt(elements))
        if self.stepper.controlled:
            steps += 0.35 * tol ** (-1 / 6) * min(self.front.crossings, 4 * elements)
        return self.seconds_of_steps(elements, steps)

    def seconds_of_steps(self, elements: int, steps: float) -> float:
        cost = self.method.cost * (elements / 8 if self.method.dense else 1)
        cost *= 1.5 if self.case.periodic else 1
        return steps * self.stepper.cost * (cost * elements + 20) * _SECONDS_PER_UNIT

    def _radii(self, elements: int) -> tuple[float, float]:
        """Return the spectral radii of u_xx and u_x in units of h, as found on a short mesh."""
        h = self.case.length / elements
        scaled = {k: _tension(v * h) if k == "p" else v for k, v in self.options.items()}
        count = elements if self.method.dense else min(elements, 16)
        mesh = Mesh(0, count, count, (self.case.left.kind, self.case.right.kind))
        return _radii_on(self.method, mesh, tuple(scaled.items()))


@lru_cache(maxsize=256)
def _radii_on(
    method: Discretisation, mesh: Mesh, options: tuple[tuple[str, Any], ...]
) -> tuple[float, float]:
    return spectral_radii(method.scheme(mesh, **dict(options)))


def _tension(ph: float) -> float:
    """Round the tension p·h up, so that meshes share a cache entry."""
    return 0.25 * 1.25 ** math.ceil(math.log(min(max(ph, 0.25), 1e15) / 0.25, 1.25))
