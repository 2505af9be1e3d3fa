"""The finite-volume methods. Their fluxes are in `fluxes`."""

from burgers_core.solvers.finite_volume import fluxes
from burgers_core.solvers.finite_volume.family import FiniteVolumeMethod
from burgers_core.solvers.finite_volume.resolution import SSP_RK3
from burgers_core.solvers.method import Typed
from burgers_core.solvers.typed.notation import DIFFUSION

MUSCL = FiniteVolumeMethod(
    name="muscl",
    title="MUSCL–Hancock",
    summary="limited slopes, a half step and Godunov's flux: sharp shocks with no ringing",
    source="van Leer, 1979 and 1984",
    order=2,
    flux=fluxes.muscl_hancock,
    options={"limiter": "mc"},
    stepper="hancock",
    time_order=None,
    cfl=0.8,
    has_slopes=True,
    cells_per_width=6,
    cost=2.0,
)
GODUNOV = FiniteVolumeMethod(
    name="godunov",
    title="Godunov",
    summary="the flux of the exact Riemann solution at each face",
    source="Godunov, 1959",
    order=1,
    flux=fluxes.godunov,
    typed=Typed("max(f(max(a, 0)), f(min(b, 0)))", is_flux=True),
    cells_per_width=40,
)
WENO5 = FiniteVolumeMethod(
    name="weno5",
    title="WENO5",
    summary="weighted essentially non-oscillatory face values, Godunov's flux and SSP-RK3",
    source="Jiang and Shu, 1996",
    order=5,
    flux=fluxes.weno5,
    stepper="ssp-rk3",
    stages=SSP_RK3,
    time_order=3,
    cfl=0.6,
    diffusion_weight=3.0,
    wall_stiffness=9.1,
    has_slopes=True,
    cells_per_width=4,
    cost=9.0,
)
ROE = FiniteVolumeMethod(
    name="roe",
    title="Roe, no entropy fix",
    summary="upwind by the Roe speed, which leaves a jump standing where a fan crosses u = 0",
    source="Roe, 1981",
    order=1,
    flux=fluxes.roe,
    typed=Typed("f(a) if a + b >= 0 else f(b)", is_flux=True),
    cells_per_width=40,
)
LAX_FRIEDRICHS = FiniteVolumeMethod(
    name="lax-friedrichs",
    title="Lax–Friedrichs",
    summary="a central flux with the viscosity Δx²/2Δt: robust, and the most smeared",
    source="Lax, 1954",
    order=1,
    flux=fluxes.lax_friedrichs,
    typed=Typed("(f(a) + f(b))/2 - dx/(2*dt)*(b - a)", is_flux=True),
    time_order=None,
    cells_per_width=100,
)
RUSANOV_FLUX = "(f(a) + f(b))/2 - max(abs(a), abs(b))*(b - a)/2"
RUSANOV = FiniteVolumeMethod(
    name="rusanov",
    title="Rusanov",
    summary="local Lax–Friedrichs: a central flux, damped by the faster of the two cells' speeds",
    source="Rusanov, 1961",
    order=1,
    flux=fluxes.rusanov,
    typed=Typed(RUSANOV_FLUX, is_flux=True),
    cells_per_width=40,
)
LAX_WENDROFF = FiniteVolumeMethod(
    name="lax-wendroff",
    title="Lax–Wendroff",
    summary="Richtmyer's two steps: second order, and it rings behind a shock",
    source="Lax and Wendroff, 1960; Richtmyer, 1963",
    order=2,
    flux=fluxes.lax_wendroff,
    typed=Typed("f((a + b)/2 - dt/(2*dx)*(f(b) - f(a)))", is_flux=True),
    stepper="two-step",
    time_order=None,
    cells_per_width=30,
)
MACCORMACK = FiniteVolumeMethod(
    name="maccormack",
    title="MacCormack",
    summary="a forward predictor and a backward corrector: second order, and it rings",
    source="MacCormack, 1969",
    order=2,
    flux=fluxes.maccormack,
    typed=Typed("(f(b) + f(a - dt/dx*(f(b) - f(a))))/2", is_flux=True),
    stepper="two-step",
    time_order=None,
    cells_per_width=30,
)
NONCONSERVATIVE = FiniteVolumeMethod(
    name="nonconservative",
    title="Nonconservative upwind",
    summary="upwind differences of u·u_x, which move a shock at the wrong speed",
    source="Courant, Isaacson and Rees, 1952",
    order=1,
    flux=fluxes.no_flux,
    typed=Typed(
        "u[i] - dt/dx*u[i]*(u[i] - u[i-1] if u[i] > 0 else u[i+1] - u[i])" + DIFFUSION,
        is_flux=False,
        is_same=False,
    ),
    conservative=False,
    cells_per_width=60,
)
# It has no place of its own in the menu: the banded `upwind` takes this form at ε = 0.
INVISCID_UPWIND = FiniteVolumeMethod(
    name="upwind",
    title="Upwind",
    summary="the flux split by the sign of u",
    source="Engquist and Osher, 1981",
    order=1,
    flux=fluxes.engquist_osher,
    typed=Typed("f(max(a, 0)) + f(min(b, 0))", is_flux=True),
    cells_per_width=40,
)
FINITE_VOLUMES = (
    MUSCL,
    GODUNOV,
    WENO5,
    ROE,
    LAX_FRIEDRICHS,
    RUSANOV,
    LAX_WENDROFF,
    MACCORMACK,
    NONCONSERVATIVE,
)
