"""The finite-volume family behind the solver protocol."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from burgers_core.errors import Notice
from burgers_core.model.case import Case
from burgers_core.model.wording import speed_symbol, time_text
from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats, with_fixed
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.stencil_program import NO_PROGRAM
from burgers_core.solvers.experiments import NotApplicable, Rung, Spectrum, TimeLadder
from burgers_core.solvers.finite_volume.boundaries import PERIODIC, sides, source_averages
from burgers_core.solvers.finite_volume.fluxes import GHOSTS, lax_friedrichs
from burgers_core.solvers.finite_volume.limiters import LIMITERS, limit_slopes
from burgers_core.solvers.finite_volume.resolution import (
    CFL_LIMIT,
    MOST_GROWTH,
    ONE_STEP,
    Resolution,
    Scheme,
)
from burgers_core.solvers.finite_volume.stepping import WORK_ROWS, Setup, advance, fill_ghosts
from burgers_core.solvers.frame_loop import march
from burgers_core.solvers.method import FRAMES, Flaw, Plan, StepLimit, Typed, frame_times
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.solvers.typed.program import program_of

_FRAME_STRIDES = (1, 2, 5, 10, 25, 50, 100)  # each divides FRAMES
_MODES = 128
_DISTURBANCE = 1e-6  # of the scale: so small that WENO keeps its linear weights


@dataclass(frozen=True, kw_only=True, eq=False)
class FiniteVolumeMethod(Scheme):
    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        return FiniteVolumePlan(case, self, settings)


class FiniteVolumePlan(Resolution):
    def frame_times(self) -> Floats:
        if self.times or "dt" in self.given:
            return super().frame_times()
        # Frames closer than a step would cut every step short, and `cfl` would mean nothing.
        # An instability takes several full steps in a row to show.
        steps = 1 if self.cfl_number <= CFL_LIMIT else 5
        least = min(0.999 * steps * self.dt / self.case.duration, 1) * FRAMES
        if not self.speed:
            least = 1
        stride = next(stride for stride in _FRAME_STRIDES if stride >= least)
        return frame_times(self.case, None)[::stride]

    def _setup(self) -> Setup:
        case, scheme = self.case, self.method
        left, right = sides(case, scheme.order)
        h = case.length / self.elements
        return Setup(
            flux=scheme.flux,
            conservative=bool(scheme.conservative),
            sixth_order_diffusion=scheme.order > 2,
            limiter=LIMITERS.index(self.options.get("limiter", "mc")),
            stages=np.array(scheme.stages),
            centring=0.5 if scheme.order == 2 else 0.0,
            left=left,
            right=right,
            h=h,
            eps=case.eps,
            height=10.0 ** math.trunc(math.log10(case.u_range.height)),
            dt=float(self.given.get("dt", 0)),
            cfl=float(self.cfl_number),
            viscous_speed=self.viscous_speed(self.elements),
            boundary_speed=self.boundary_speed,
            blow_up=float(self.blow_up),
            t_end=case.t_end,
            program=program_of(scheme.formula, {"dx": h}) if scheme.formula else NO_PROGRAM,
        )

    def integrate(self, deadline: float) -> Trajectory:
        case, setup = self.case, self._setup()
        edges = np.linspace(case.x_min, case.x_max, self.elements + 1)
        u = _with_ghosts(setup, cell_averages(case.initial, edges), case.t_start)
        forced = setup._replace(forcing=source_averages(case, edges))
        steps = self.in_batches(with_fixed(advance, forced, u, np.empty((WORK_ROWS, u.size))))
        profile = partial(_profile, setup, edges, self.method.has_slopes)
        return march(self, steps, u[GHOSTS:-GHOSTS], deadline, profile, edges, self.elements)

    @property
    def _has_limiter(self) -> bool:
        return bool(self.options.get("limiter", "none") != "none")

    @property
    def inviscid_flaw(self) -> Flaw | None:
        if self.method.order == 1 or self._has_limiter:
            return None
        return Flaw("Ringing belongs to this scheme, which is of high order and has no limiter")

    def numerical_viscosity(self) -> tuple[str, float]:
        origin, viscosity = super().numerical_viscosity()
        if self.method.flux != lax_friedrichs:
            return origin, viscosity
        cfl = self.cfl or self.longest_step * self.cfl_per_dt(self.elements)
        return "speed·Δx/(2·CFL)", viscosity / (cfl or 1)

    def broken_limit(self, trajectory: Trajectory) -> StepLimit | None:
        case, cfl, limit = self.case, self.cfl_number, self.cfl_limit(trajectory)
        opening = "The CFL number is"
        if "dt" in self.given:
            speeds = np.zeros(trajectory.times.size)
            if not case.u_range.is_bounded:
                speeds += [np.abs(frame.coefficients[:, 0]).max() for frame in trajectory.frames]
            if not case.u_range.gain:  # what u cannot reach is a symptom, and no cause
                speeds = speeds.clip(max=np.abs(case.limits(trajectory.times)).max(axis=0))
            cfl = self.longest_step * self.cfl_per_dt(self.elements, speeds.max(initial=self.speed))
            opening = f"With Δt = {self.dt:g} the CFL number reaches"
        if cfl <= limit * (1 + 1e-9):
            return None
        weight = self.method.diffusion_weight
        crossing = f"max |{speed_symbol(case)}|/Δx"
        meaning = f"Δt·({crossing} + {weight:g}ε/Δx²)" if case.eps else f"Δt·{crossing}"
        digits = next(n for n in range(3, 17) if f"{cfl:.{n}g}" != f"{limit:.{n}g}")
        where = " beside a Dirichlet boundary" if limit < CFL_LIMIT else ""
        text = (
            f"{opening} {cfl:.{digits}g}, above the limit of {limit:.{digits}g} up to which this "
            f"scheme is stable{where}. That number is {meaning}"
        )
        return StepLimit(text, is_proven=True)

    def own_notices(self, trajectory: Trajectory) -> list[Notice]:
        """Report a run that a Neumann boundary has fed without limit."""
        is_fed = trajectory.stop == "blow-up" and self.growth >= MOST_GROWTH
        if not is_fed or "dt" in self.given or self.broken_limit(trajectory):
            return []
        message = (
            f"Stopped at t = {time_text(self.case, trajectory.ended_at)}: fed through a Neumann "
            "boundary, the solution has grown ten-thousandfold."
        )
        return [Notice("unbounded", message)]

    def typed(self) -> Typed | None:
        return self.method.typed

    def work_ladder(self) -> list[Rung]:
        return [self.rung_at_cfl(self.cfl_number, elements) for elements in self.meshes()]

    def rung_at_cfl(self, cfl: float, elements: int) -> Rung:
        seconds = self.seconds_on(elements) * self.cfl_number / cfl
        return Rung({"elements": elements, "cfl": cfl, "dt": None}, seconds)

    def space_rung(self, elements: int, tol: float) -> Rung:
        """Describe a run at the usual CFL number, or a lower one if the stepper costs order."""
        cfl, order, time_order = self.cfl_number, self.method.order, self.method.time_order
        if self.case.eps == 0 and time_order and time_order < order:
            cfl *= min(self.meshes()[0] / elements, 1) ** (order / time_order - 1)
        return self.rung_at_cfl(cfl, elements)

    def time_ladder(self) -> TimeLadder:
        order = self.method.time_order
        if self.method.flux == lax_friedrichs:
            raise NotApplicable("smears more as Δt shrinks, so it has no limit on a fixed mesh")
        if order is None:
            raise NotApplicable(
                "has Δt in its flux, so its order shows only as h and Δt shrink together"
            )
        return self.fixed_step_ladder(order, settled_share=1 / 512 if order == 1 else 1 / 64)

    def step_at(self, state: float) -> float:
        rate = self.cfl_per_dt(self.elements, max(abs(state), self.boundary_speed))
        dt = self.cfl_number / rate if rate and "dt" not in self.given else self.dt
        return min(dt, self.case.duration)

    def spectrum(self, profile: Piecewise) -> Spectrum:
        """Make von Neumann's analysis at the fastest state, from one step of the scheme itself.

        That cannot see a mode that clings to a boundary, so this one is added.
        """
        if self._has_limiter:
            raise NotApplicable("has a limiter, which is not linear however small the disturbance")
        setup, state = self._setup(), max(profile.bounds(), key=abs)
        dt = self.step_at(state)
        ring = setup.left._replace(kind=PERIODIC)
        one_step, scale = np.array(ONE_STEP), float(self.case.scale)
        setup = setup._replace(left=ring, right=ring, stages=one_step, dt=dt, height=scale)

        def stepped(disturbance: float) -> np.ndarray:
            u = np.full(_MODES + 2 * GHOSTS, float(state))
            u[GHOSTS] += disturbance
            advance(setup, u, np.empty((WORK_ROWS, u.size)), 0.0, dt, 1)
            return u[GHOSTS:-GHOSTS]

        size = _DISTURBANCE * scale
        response = (stepped(size) - stepped(-size)) / (2 * size)
        factors = np.fft.fft(response)
        z = factors - factors[0]
        if self.wall_rate:
            z = np.append(z, -self.wall_rate * dt)
        stages = self.method.stages

        def growth(z: Any) -> Any:
            factor = np.ones_like(z)
            for _, weight in stages:
                factor = 1 + weight * (factor * (1 + z) - 1)
            return factor

        title = "Forward Euler" if stages == ONE_STEP else "SSP Runge–Kutta 3"
        return Spectrum(z, growth, title, dt, self.elements, may_grow=0)


def _profile(
    setup: Setup, edges: Floats, has_slopes: bool, averages: Floats, t: float
) -> Piecewise:
    """Draw a constant or a limited line in each cell, whose mean is the cell's value."""
    if not has_slopes:
        return Piecewise(edges, averages.reshape(-1, 1))
    u, slopes = _with_ghosts(setup, averages, t), np.empty(averages.size)
    limit_slopes(setup.limiter, u[GHOSTS - 1 : 1 - GHOSTS], slopes)
    return Piecewise(edges, np.column_stack([averages, slopes / 2]))


def _with_ghosts(setup: Setup, averages: Floats, t: float) -> Floats:
    u = np.zeros(averages.size + 2 * GHOSTS)
    u[GHOSTS:-GHOSTS] = averages
    fill_ghosts(setup, u, float(t), 0.0, (0.0, 0.0))
    return u
