"""The one loop that advances every scheme."""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.numerics.compiled import Floats, inlined_kernel, inner_kernel, loop_kernel
from burgers_core.numerics.separable import Forcing, add_forcing
from burgers_core.numerics.stencil_program import NO_PROGRAM, Program, run_program
from burgers_core.solvers.finite_volume.boundaries import DIRICHLET, PERIODIC, Side, close, wrap
from burgers_core.solvers.finite_volume.fluxes import (
    GHOSTS,
    Step,
    add_viscous_flux,
    convective_flux,
    upwind_product,
)

WORK_ROWS = 5
_FLUX, _BEFORE, _SOURCE, _SCRATCH = range(4)  # the last two rows are scratch
_UNDERFLOW = 1e-140  # a smaller |u| becomes 0, since subnormal squares are slow on many CPUs


class Setup(NamedTuple):
    flux: int
    conservative: bool
    sixth_order_diffusion: bool
    limiter: int
    stages: Floats  # in Shu and Osher's form: each row has a stage's time and its weight
    centring: float  # the fraction of a step at which its flux holds
    left: Side
    right: Side
    h: float
    eps: float
    height: float  # of the wave, as a power of ten: 1 from 0.1 to 10
    dt: float  # 0 where `cfl` sets each step
    cfl: float
    viscous_speed: float  # what diffusion adds to max |u| in the CFL number
    boundary_speed: float
    blow_up: float  # the |u| at which to give up
    t_end: float
    # The source's mean over each cell, the ghost cells included.
    forcing: Forcing = Forcing(np.arange(2.0), np.zeros((0, 1, 1)), np.zeros((0, 0)))
    program: Program = NO_PROGRAM  # a typed flux, which takes the place of `flux`


@loop_kernel
def fill_ghosts(
    setup: Setup, u: Floats, t: float, lead: float, sources: tuple[float, float]
) -> tuple[tuple[float, float], tuple[float, float]]:
    """Fill the ghost cells. Returns the convective flux and Δx·u_x at each boundary.

    `sources` is the source in the first cell and in the last.
    """
    if setup.left.kind == PERIODIC:
        wrap(u)
        return (0.0, 0.0), (0.0, 0.0)
    h, viscous = setup.h, setup.eps > 0
    left = close(setup.left, u, h, viscous, t, lead, sources[0])
    return left, close(setup.right, u, h, viscous, t, lead, sources[1])


@inner_kernel
def _euler_step(
    setup: Setup, u: Floats, t: float, dt: float, mesh_speed: float, work: Floats
) -> None:
    cells, ratio, conductance = u.size - 2 * GHOSTS, dt / setup.h, setup.eps / setup.h
    flux, conservative = work[_FLUX, : cells + 1], setup.conservative
    is_forced, source, lead = setup.forcing.loads.size > 0, work[_SOURCE], setup.centring * dt
    outer = (source[GHOSTS], source[-1 - GHOSTS]) if is_forced else (0.0, 0.0)
    (first, left_slope), (last, right_slope) = fill_ghosts(setup, u, t, lead, outer)
    if is_forced:  # a flux at the middle of the step must see half of the source's effect
        for i in range(u.size):
            u[i] += lead * source[i]
    step = Step(ratio, mesh_speed, setup.height, setup.limiter)
    if setup.program.code.size:
        run_program(setup.program, u, GHOSTS - 1, (dt, mesh_speed), flux)
    else:
        convective_flux(setup.flux, u, step, work[_SCRATCH:], flux)
    first = first if conservative and setup.left.kind == DIRICHLET else flux[0]
    last = last if conservative and setup.right.kind == DIRICHLET else flux[cells]
    if conductance:
        add_viscous_flux(u, conductance, setup.sixth_order_diffusion, flux)
    if setup.left.kind != PERIODIC:
        flux[0], flux[cells] = first - conductance * left_slope, last - conductance * right_slope
    if not conservative:
        product = work[_SCRATCH]
        for i in range(cells):
            product[i] = upwind_product(u[i + 2], u[i + 3], u[i + 4])
        for i in range(cells):
            u[i + GHOSTS] -= ratio * product[i]
    if is_forced:
        for i in range(u.size):
            u[i] += (dt - lead) * source[i]
    for i in range(cells):
        value = u[i + GHOSTS] - ratio * (flux[i + 1] - flux[i])
        u[i + GHOSTS] = 0.0 if abs(value) < _UNDERFLOW else value


@inlined_kernel
def _fastest(u: Floats) -> float:
    """Return max |u|, or NaN. It compares integers, as a maximum of floats does not vectorise."""
    bits: Any = 0
    for i in range(u.size - 2 * GHOSTS):
        bits = max(bits, np.float64(abs(u[i + GHOSTS])).view(np.int64))
    return np.int64(bits).view(np.float64)


@loop_kernel
def advance(
    setup: Setup, u: Floats, work: Floats, t: float, target: float, most_steps: int
) -> tuple[float, int, bool]:
    """Step towards `target`. Returns the time reached, the steps taken and whether u blew up."""
    began, steps, before, stages = t, 0, work[_BEFORE], setup.stages
    while True:
        speed = _fastest(u)
        blew_up = not speed <= setup.blow_up
        if blew_up or t >= target or steps == most_steps:
            return t, steps, blew_up
        speed = max(speed, setup.boundary_speed)
        full_step = setup.dt or setup.cfl * setup.h / (speed + setup.viscous_speed)
        arrives = target - t <= full_step + min(1e-9 * full_step + 2e-15 * t, 0.01 * full_step)
        dt = target - t if arrives else full_step
        # Lax–Friedrichs smears as much in a short step as in a long one. A step that is cut
        # for a frame counts as a part of a full one, or more frames would mean more smearing.
        mesh_speed = setup.h / (
            dt if setup.dt or (arrives and target == setup.t_end) else full_step
        )
        if setup.eps:  # the classical Δx/Δt leaves no room for diffusion, and would be unstable
            mesh_speed *= speed / (speed + setup.viscous_speed)

        if len(stages) > 1:
            for i in range(u.size):
                before[i] = u[i]
        for stage in range(len(stages)):
            now = t + stages[stage, 0] * dt
            if setup.forcing.loads.size:  # short of the target, where the source may jump
                middle = min(now + setup.centring * dt, np.nextafter(target, t))
                work[_SOURCE].fill(0.0)
                add_forcing(setup.forcing, middle, work[_SOURCE])
            _euler_step(setup, u, now, dt, mesh_speed, work)
            weight = stages[stage, 1]
            if weight < 1:
                for i in range(u.size):
                    u[i] = before[i] + weight * (u[i] - before[i])
        steps += 1
        later = began + steps * dt if setup.dt else t + dt  # a fixed step gathers no rounding
        t = target if arrives else later
