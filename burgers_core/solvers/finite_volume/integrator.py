"""From a plan to frames of cell averages, and from cell averages to a profile."""

import math
from dataclasses import dataclass

import numpy as np

from burgers_core.numerics.cell_averages import cell_averages
from burgers_core.numerics.compiled import Floats, with_fixed
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.stencil_program import NO_PROGRAM
from burgers_core.solvers.finite_volume.boundaries import sides, source_averages
from burgers_core.solvers.finite_volume.fluxes import GHOSTS
from burgers_core.solvers.finite_volume.limiters import LIMITERS, limit_slopes
from burgers_core.solvers.finite_volume.resolution import Resolution
from burgers_core.solvers.finite_volume.stepping import WORK_ROWS, Setup, advance, fill_ghosts
from burgers_core.solvers.frame_loop import LazyFrames, march
from burgers_core.solvers.method import Plan
from burgers_core.solvers.trajectory import Trajectory
from burgers_core.solvers.typed.program import program_of

_SECONDS_BETWEEN_LOOKS = 0.01  # at the clock


@dataclass(frozen=True)
class Reconstruction:
    """A constant or a limited line in each cell, whose mean is the cell's value."""

    setup: Setup
    edges: Floats
    has_slopes: bool

    def __call__(self, averages: Floats, t: float) -> Piecewise:
        if not self.has_slopes:
            return Piecewise(self.edges, averages.reshape(-1, 1))
        u = with_ghosts(self.setup, averages, t)
        slopes = np.empty(averages.size)
        limit_slopes(self.setup.limiter, u[GHOSTS - 1 : 1 - GHOSTS], slopes)
        return Piecewise(self.edges, np.column_stack([averages, slopes / 2]))


def with_ghosts(setup: Setup, averages: Floats, t: float) -> Floats:
    u = np.zeros(averages.size + 2 * GHOSTS)
    u[GHOSTS:-GHOSTS] = averages
    fill_ghosts(setup, u, float(t), 0.0, (0.0, 0.0))
    return u


def set_up(plan: Plan, resolution: Resolution) -> Setup:
    case, scheme = plan.case, resolution.scheme
    left, right = sides(case, scheme.order)
    h = case.length / plan.elements
    return Setup(
        flux=scheme.flux,
        conservative=bool(scheme.conservative),
        sixth_order_diffusion=scheme.order > 2,
        limiter=LIMITERS.index(plan.options.get("limiter", "mc")),
        stages=np.array(scheme.stages),
        centring=0.5 if scheme.order == 2 else 0.0,
        left=left,
        right=right,
        h=h,
        eps=case.eps,
        height=10.0 ** math.trunc(math.log10(case.u_range.height)),
        dt=float(plan.given.get("dt", 0)),
        cfl=float(resolution.cfl),
        viscous_speed=resolution.viscous_speed(plan.elements),
        boundary_speed=resolution.boundary_speed,
        blow_up=float(resolution.blow_up),
        t_end=case.t_end,
        program=program_of(scheme.formula, {"dx": h}) if scheme.formula else NO_PROGRAM,
    )


def integrate(plan: Plan, resolution: Resolution, deadline: float) -> Trajectory:
    case, cells, setup = plan.case, plan.elements, set_up(plan, resolution)
    edges = np.linspace(case.x_min, case.x_max, cells + 1)
    u = with_ghosts(setup, cell_averages(case.initial, edges), case.t_start)
    forced = setup._replace(forcing=source_averages(case, edges))
    step = with_fixed(advance, forced, u, np.empty((WORK_ROWS, u.size)))
    batch = 1 + int(_SECONDS_BETWEEN_LOOKS / resolution.seconds(cells, case.duration))
    times, states, steps, stop, ended_at = march(
        plan,
        lambda t, target: step(t, case.source.next_stop(t, target), batch),
        u[GHOSTS:-GHOSTS],
        deadline,
    )
    frames = LazyFrames(Reconstruction(setup, edges, resolution.scheme.has_slopes), states, times)
    meshes = [edges] * times.size
    return Trajectory(times, frames, meshes, steps, cells, stop, ended_at, holds_averages=True)
