"""Choose `elements` and `dt`. Work is estimated, never timed, so a choice is the same anywhere."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from burgers_core.case import Case
from burgers_core.fronts import Front, expected_front
from burgers_core.methods.method import Method
from burgers_core.space.mesh import Mesh
from burgers_core.space.spectrum import spectral_radii
from burgers_core.steppers.stepper import Stepper

MOST_INTERACTIVE = 5000  # elements
_SECONDS_PER_UNIT = 2.5e-8  # for one element of `cubic`, one evaluation of F and one solve
_BRISK, _BEARABLE = 0.25, 3.5  # seconds
_ANGLES = np.linspace(0, np.pi, 25)[1:]
_ROUND_COUNTS = np.outer(10 ** np.arange(7), [10, 12, 16, 20, 25, 32, 40, 50, 64, 80]).ravel()


@dataclass(frozen=True)
class Chooser:
    case: Case
    method: Method
    options: Mapping[str, Any]
    stepper: Stepper

    @cached_property
    def front(self) -> Front:
        return expected_front(self.case)

    @property
    def least_elements(self) -> float:
        """With fewer, the expected front is out by more than a few per cent."""
        return self._elements_for(self.method.least_per_width)

    @property
    def most_elements(self) -> int:
        return min(self.method.most_elements, MOST_INTERACTIVE)

    @property
    def needed_elements(self) -> int:
        return _round_count(max(1.25 * self.least_elements, 16 * self.method.ample_per_width))

    def resolving_elements(self, above: int = 0) -> int | None:
        """Ample if that is brisk, else fewer, as long as they resolve. None if no count will do."""
        needed = min(self.needed_elements, self.most_elements)
        needed = max(needed, _round_count(1.5 * above) if needed <= above else 0)
        if not self.least_elements <= needed <= self.most_elements:
            return None
        if self.seconds(needed) > _BEARABLE:
            return None
        ample = min(
            _round_count(self._elements_for(self.method.ample_per_width)), self.most_elements
        )
        counts = [ample, *_ROUND_COUNTS[_ROUND_COUNTS < ample][::-1].tolist()]
        return next((n for n in counts if n > needed and self.seconds(n) <= _BRISK), needed)

    def elements(self) -> int:
        """Where no mesh will do, a modest one shows the trouble quickly."""
        if resolving := self.resolving_elements():
            return resolving
        modest = min(_round_count(200 * self.method.least_per_width), self.most_elements)
        counts = _ROUND_COUNTS[_ROUND_COUNTS <= modest][::-1].tolist()
        return next((n for n in counts if self.seconds(n) <= _BEARABLE), counts[-1])

    def dt(self, elements: int) -> float:
        """Stable, and short enough that the error in time does not spoil the picture."""
        case, front, h = self.case, self.front, self.case.length / elements
        step = case.duration / 100
        if self.stepper.controlled:
            return _round_step(step)
        # The times in which the solution changes: by moving, by steepening, and by decay.
        blur = max(1, h * self.method.least_per_width / front.width)
        moving = case.duration / max(front.crossings / blur, 1e-9)
        steepening = np.sqrt(front.start_width * front.width * blur) / case.size
        decay = max(front.start_width, h) ** 2 / (4 * case.eps)
        fraction = {1: 0.02, 2: 0.1}.get(self.stepper.order, 0.4)
        accurate = fraction * min(2 * moving, 2 * steepening, 2 * decay)
        if self.stepper.explicit:
            accurate = min(accurate, 0.8 * self.stable_dt(elements))
        else:  # a solution that has long since decayed needs no more steps than this
            accurate = max(accurate, min(fraction * moving, case.duration / 20_000))
        return _round_step(min(step, accurate))

    def stable_dt(self, elements: int) -> float:
        """The longest step that keeps an ellipse round the spectrum in the stability region."""
        if not self.stepper.explicit:
            return math.inf
        case, h = self.case, self.case.length / elements
        diffusion, advection = self._radii(elements)
        across = advection * (case.size + case.inflow) / h
        along = diffusion * case.eps / h**2 + (0 if self.method.polynomial else 2 * across)
        spectrum = along * (np.cos(_ANGLES) - 1) / 2 + 1j * across * np.sin(_ANGLES)
        steps = np.geomspace(1e-5, 6, 300) / max(along, across)
        stable = np.abs(self.stepper.growth(np.outer(steps, spectrum))).max(axis=1) <= 1 + 1e-12
        return float(steps[max(np.argmin(stable) - 1, 0)])

    def seconds(self, elements: int) -> float:
        steps = self.case.duration / self.dt(elements)
        if self.stepper.controlled:
            steps = 1.5 * steps + 4 * min(self.front.crossings, 4 * elements)
        cost = self.method.cost * (elements / 8 if self.method.dense else 1)
        cost *= 1.5 if self.case.periodic else 1
        return steps * self.stepper.cost * (cost * elements + 20) * _SECONDS_PER_UNIT

    def _elements_for(self, per_width: float) -> float:
        return per_width * self.case.length / self.front.width

    def _radii(self, elements: int) -> tuple[float, float]:
        """In units of h. A short mesh has the same ones, unless the method is global."""
        h = self.case.length / elements
        scaled = {k: _tension(v * h) if k == "p" else v for k, v in self.options.items()}
        count = elements if self.method.dense else min(elements, 16)
        mesh = Mesh(0, count, count, (self.case.left.kind, self.case.right.kind))
        return _radii_on(self.method, mesh, tuple(scaled.items()))


@lru_cache(maxsize=256)
def _radii_on(
    method: Method, mesh: Mesh, options: tuple[tuple[str, Any], ...]
) -> tuple[float, float]:
    assert method.scheme is not None
    return spectral_radii(method.scheme(mesh, **dict(options)))


def _tension(ph: float) -> float:
    """Rounded up, so that meshes share a cache entry."""
    return 0.25 * 1.25 ** math.ceil(math.log(min(max(ph, 0.25), 1e15) / 0.25, 1.25))


def _round_count(count: float) -> int:
    return int(
        _ROUND_COUNTS[min(np.searchsorted(_ROUND_COUNTS, count * 0.999), _ROUND_COUNTS.size - 1)]
    )


def _round_step(step: float) -> float:
    """Down to a step that divides round times."""
    power = math.floor(math.log10(step * (1 + 1e-9)))
    steps = (float(f"{lead}e{power}") for lead in (5, 4, 2.5, 2, 1.25, 1))
    return next((s for s in steps if s <= step * (1 + 1e-9)), step)
