"""The banded family behind the solver protocol."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.banded.auto_resolution import AutoResolution
from burgers_core.solvers.banded.integrator import integrate
from burgers_core.solvers.banded.method import Discretisation
from burgers_core.solvers.banded.space.assembly import Assembly
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.spectrum import eigenvalues
from burgers_core.solvers.banded.steppers import STEPPERS
from burgers_core.solvers.experiments import (
    NO_MESH,
    RUNGS,
    TIGHTEST_TOL,
    NotApplicable,
    Rung,
    Spectrum,
    TimeLadder,
)
from burgers_core.solvers.method import BasisPicture, Change, StepLimit, Typed, frame_times
from burgers_core.solvers.policy.budgets import NEEDED_RUNG
from burgers_core.solvers.trajectory import Trajectory

_MOST_UNKNOWNS = 220  # in a spectrum, whose cost is the cube of this
_STEPS_PER_PIECE = 8  # of the boundary data, for a stepper that controls its error


@dataclass(frozen=True, kw_only=True, eq=False)
class BandedMethod(Discretisation):
    @property
    def steppers(self) -> tuple[str, ...]:
        return tuple(n for n, s in STEPPERS.items() if self.polynomial or not s.needs_polynomial)

    def plan(self, case: Case, settings: Mapping[str, Any]) -> "BandedPlan":
        return BandedPlan(case, self, settings)


class BandedPlan(AutoResolution):
    @property
    def stepper_name(self) -> str:
        return self.stepper.name

    @property
    def seconds(self) -> float:
        """The estimated work, with the steps that each kink in the boundary data costs."""
        if not self.stepper.controlled:
            return super().seconds
        kinks = sum(len(boundary.history.coefficients) - 1 for boundary in self.case.boundaries)
        return super().seconds + self.seconds_of_steps(self.elements, _STEPS_PER_PIECE * kinks)

    def frame_times(self) -> Floats:
        return frame_times(self.case, self.times, 0.0 if self.stepper.controlled else self.dt)

    def resolution_settings(self) -> dict[str, Any]:
        used = {"stepper": self.stepper.name, **super().resolution_settings()}
        return used | ({"tol": self.tol} if self.tol else {})

    def integrate(self, deadline: float) -> Trajectory:
        is_small = self.elements <= _MOST_SHARED and not self.method.dense
        assemble = _shared_assembly if is_small else _assembly
        assembly = assemble(self.method, Mesh.of(self.case, self.elements), **self.options)
        return integrate(self, self.stepper, assembly, deadline)

    @property
    def needed_elements(self) -> int:
        return self.resolving_elements() or self.wanted_elements

    def doubtful_option(self) -> Change | None:
        if not self.method.option_warning:
            return None
        found = self.method.option_warning(self.case.length / self.elements, **self.options)
        return Change("inconsistent", *found) if found else None

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        limit = self.stable_dt(self.elements)
        if self.dt <= limit:
            return None
        text = (
            f"With Δt = {self.dt:.4g}, {self.stepper.title} is unstable on this mesh, where its "
            f"limit is about {limit:.2g}"
        )
        return StepLimit(text, is_proven=False)

    def typed(self) -> Typed | None:
        update = self.method.update
        return Typed(update, is_flux=False) if update and self.stepper.name == "euler" else None

    def basis(self) -> BasisPicture:
        """Sample the basis on elements as wide as the run's, since a tension depends on that."""
        count, x = max(self.method.fewest_elements, 4), np.linspace(0, 1, 241)
        length = count * self.case.length / self.elements
        mesh = Mesh(0.0, length, count, ("dirichlet", "dirichlet"))
        scheme = self.method.scheme(mesh, **self.options)
        basis = scheme.basis
        profile = basis.profiler(np.arange(basis.size))
        functions = np.array([profile(unit, 0.0)(length * x) for unit in np.eye(basis.size)])
        points = basis.mesh.x(scheme.source_points)
        return BasisPicture(x, functions.round(4), basis.mesh.nodes / length, points / length)

    def meshes(self) -> list[int]:
        """List ever finer meshes, from the coarsest that resolves the front."""
        method = self.method
        coarsest = max(self.least_elements, method.fewest_elements, 3 * method.least_per_width)
        if method.dense:
            coarsest = min(coarsest / 2, method.most_elements / 4)
        first = max(math.ceil(coarsest), method.fewest_elements)
        ratio = 2**0.5 if method.dense else 2
        counts = [round(first * ratio**k) for k in range(RUNGS)]
        return [n for n in counts if n <= method.most_elements] or [method.most_elements]

    def space_rung(self, elements: int, tol: float) -> Rung:
        """Describe a run on that mesh with the stiff stepper, whatever the method's own is."""
        dt = self.case.duration / 10
        seconds = self.amended(stepper=STEPPERS["stiff"]).seconds_at(elements, tol)
        return Rung({"elements": elements, "stepper": "stiff", "tol": tol, "dt": dt}, seconds)

    def time_ladder(self) -> TimeLadder:
        duration = self.case.duration
        # A coarse mesh lets an explicit stepper take steps long enough for their error to be seen.
        elements = self.given.get("elements") or self.meshes()[0]
        seconds, usual_dt = self.seconds_on(elements), self.automatic_dt(elements)
        if elements < self.least_elements / 2 or seconds > NEEDED_RUNG:
            raise NotApplicable(NO_MESH)
        longest = min(0.9 * self.stable_dt(elements), 4 * usual_dt)
        if self.stepper.controlled:
            longest = min(longest, 2 * duration / max(self.front.crossings, 1))
        # The tolerance is so loose that Δt alone sets the step.
        rungs = [
            Rung({"elements": elements, "dt": dt, "tol": 0.1}, seconds * usual_dt / dt)
            for dt in self.halved_steps(longest)
        ]
        settled = {"elements": elements, "stepper": "stiff", "tol": TIGHTEST_TOL}
        return TimeLadder(settled | {"dt": duration / 100}, rungs, self.stepper.order)

    def work_ladder(self) -> list[Rung]:
        """List ever finer runs with the method's own stepper, whose error falls with the mesh's."""
        stepper, counts, rungs = self.stepper, self.meshes(), []
        for elements in counts:
            shrunk = (counts[0] / elements) ** (self.method.order or 12)
            tol = max(3e-4 * shrunk, TIGHTEST_TOL)
            dt = usual_dt = self.automatic_dt(elements)
            if not stepper.controlled:
                dt = min(dt, 2 * self.automatic_dt(counts[0]) * shrunk ** (1 / stepper.order))
            seconds = self.seconds_at(elements, tol) * usual_dt / dt
            longest = self.case.duration / 10 if stepper.controlled else dt
            rungs.append(Rung({"elements": elements, "dt": longest, "tol": tol}, seconds))
        return rungs

    def spectrum(self, profile: Piecewise) -> Spectrum:
        mesh = self._window(profile)
        scheme = self.method.scheme(mesh, **self.options)
        basis = scheme.basis
        points = basis.mesh.gauss_points(len(basis.shapes.series))
        rows = basis.rows(points)
        state = np.linalg.solve((rows.T @ rows).toarray(), rows.T @ profile(basis.mesh.x(points)))
        boundary_values = float(profile(mesh.x_min)), float(profile(mesh.x_max))
        dt = min(self.dt, self.case.duration)  # no step is longer than the run
        z = dt * eigenvalues(scheme, self.case.eps, state, boundary_values)
        return Spectrum(z, self.stepper.growth, self.stepper.title, dt, mesh.elements)

    def _window(self, profile: Piecewise) -> Mesh:
        """Return the whole mesh or, if that is large, its stretch round the steepest place."""
        whole = Mesh.of(self.case, self.elements)
        if self.method.dense:
            return whole
        stride = self.method.scheme(whole._replace(elements=8), **self.options).basis.shapes.stride
        elements = _MOST_UNKNOWNS // stride
        if whole.elements <= elements:
            return whole
        x, slopes = profile.places(9), profile.derivative().sample(9)
        steepest = round((x.flat[np.abs(slopes).argmax()] - whole.x_min) / whole.h)
        first = min(max(steepest - elements // 2, 0), whole.elements - elements)
        x_min = whole.x_min + first * whole.h
        return Mesh(x_min, x_min + elements * whole.h, elements, ("dirichlet", "dirichlet"))


def _assembly(method: Discretisation, mesh: Mesh, **options: Any) -> Assembly:
    return Assembly(method.scheme(mesh, **options))


# On a small mesh, assembling takes longer than solving, and a slider keeps to a few meshes.
_MOST_SHARED = 256
_shared_assembly = lru_cache(maxsize=24)(_assembly)
