"""Numerical fluxes for f(u) = u²/2. A decorator is all that a new one needs to be usable.

`u` has three ghost cells on each side, so face j lies between u[j + 2] and u[j + 3]. The loops have
no branch that would keep them from being vectorised.
"""

from collections.abc import Callable
from typing import NamedTuple

import numba

from burgers_core.numerics.compiled import Floats, inlined_kernel, inner_kernel
from burgers_core.solvers.finite_volume.limiters import UNLIMITED, limit_slopes

GHOSTS = 3
_WENO_EPSILON = 1e-6  # Jiang and Shu's, for a wave of height 1
# Its code becomes part of the loop that calls it, and is cached with that.
_spliced = numba.njit(
    _nrt=False,
    error_model="numpy",
    no_cpython_wrapper=True,
    no_cfunc_wrapper=True,
    fastmath={"contract"},
)


class Step(NamedTuple):
    """What a flux may depend on, besides the cells."""

    ratio: float  # Δt/Δx
    mesh_speed: float  # Δx/Δt, of a full step
    height: float  # of the wave, as a power of ten
    limiter: int


# (u, step, two rows of scratch, the fluxes to fill)
Faces = Callable[[Floats, Step, Floats, Floats], None]
_FLUXES: list[Faces] = []


def of_all_faces(faces: Faces) -> int:
    """Register a flux that fills every face at once. Returns its number."""
    _FLUXES.append(_spliced(faces))
    return len(_FLUXES) - 1


def of_two_cells(formula: Callable[[float, float, Step], float]) -> int:
    """Register a flux of the cells left and right of a face. Returns its number."""
    at_face = _spliced(formula)

    def faces(u: Floats, step: Step, scratch: Floats, flux: Floats) -> None:
        for j in range(flux.size):
            flux[j] = at_face(u[j + 2], u[j + 3], step)

    return of_all_faces(faces)


@inlined_kernel
def f(u: float) -> float:
    return u * u / 2


@inlined_kernel
def riemann_flux(left: float, right: float) -> float:
    """Return f of the exact solution of the Riemann problem, at the face."""
    return f(max(left, -right, 0.0))


@of_two_cells
def godunov(left: float, right: float, step: Step) -> float:
    return riemann_flux(left, right)


@of_two_cells
def engquist_osher(left: float, right: float, step: Step) -> float:
    return f(max(left, 0.0)) + f(min(right, 0.0))


@of_two_cells
def roe(left: float, right: float, step: Step) -> float:
    return f(left if left + right >= 0 else right)


@of_two_cells
def lax_friedrichs(left: float, right: float, step: Step) -> float:
    return (f(left) + f(right) - step.mesh_speed * (right - left)) / 2


@of_two_cells
def rusanov(left: float, right: float, step: Step) -> float:
    return (f(left) + f(right) - max(abs(left), abs(right)) * (right - left)) / 2


@of_two_cells
def lax_wendroff(left: float, right: float, step: Step) -> float:
    return f((left + right - step.ratio * (f(right) - f(left))) / 2)


@of_two_cells
def maccormack(left: float, right: float, step: Step) -> float:
    predicted = left - step.ratio * (f(right) - f(left))
    return (f(predicted) + f(right)) / 2


@of_two_cells
def no_flux(left: float, right: float, step: Step) -> float:
    """Give no flux, for the nonconservative scheme, which takes `upwind_product` instead."""
    return 0.0


@inlined_kernel
def _between(value: float, a: float, b: float) -> float:
    return min(max(value, min(a, b)), max(a, b))


@inlined_kernel
def _least_outflow(upstream: float, u: float, mesh_speed: float) -> float:
    """Return the least flux out of a cell that keeps it from rising above the one upstream."""
    return f(upstream) - mesh_speed * (upstream - u) if upstream > max(u, 0.0) else 0.0


@of_all_faces
def muscl_hancock(u: Floats, step: Step, scratch: Floats, flux: Floats) -> None:
    """Each cell's two face values go half a step forward, and meet in Godunov's flux.

    Limited slopes alone do not keep the total variation down, since f is not linear: the half
    step overshoots at the foot of a fan at u = 0, and behind a shock when the CFL number is above
    0.8. The two bounds act only there.
    """
    ratio, slopes, limited = step.ratio, scratch[0], step.limiter != UNLIMITED
    mesh_speed = 1 / ratio
    limit_slopes(step.limiter, u, slopes)
    for j in range(flux.size):
        a, b = u[j + 2], u[j + 3]
        left = a + (1 - ratio * a) * slopes[j + 1] / 2
        right = b - (1 + ratio * b) * slopes[j + 2] / 2
        least = max(
            _least_outflow(u[j + 1], a, mesh_speed), _least_outflow(-u[j + 4], -b, mesh_speed)
        )
        bounded = max(riemann_flux(_between(left, a, b), _between(right, a, b)), least)
        flux[j] = bounded if limited else riemann_flux(left, right)


@of_all_faces
def weno5(u: Floats, step: Step, scratch: Floats, flux: Floats) -> None:
    """Take Godunov's flux between Jiang and Shu's face values, each from four differences."""
    at_left, at_right, height = scratch[0], scratch[1], step.height
    per_height = 1 / height
    for i in range(flux.size + 1):
        a, b = (u[i + 1] - u[i]) * per_height, (u[i + 2] - u[i + 1]) * per_height
        c, d = (u[i + 3] - u[i + 2]) * per_height, (u[i + 4] - u[i + 3]) * per_height
        behind = (_WENO_EPSILON + 13 / 12 * (b - a) ** 2 + (3 * b - a) ** 2 / 4) ** 2
        centred = (_WENO_EPSILON + 13 / 12 * (c - b) ** 2 + (b + c) ** 2 / 4) ** 2
        ahead = (_WENO_EPSILON + 13 / 12 * (d - c) ** 2 + (3 * c - d) ** 2 / 4) ** 2
        # The reciprocals of those three, times their product, which saves divisions.
        w0, w1, w2 = centred * ahead, 6 * behind * ahead, behind * centred
        rise = w0 * (5 * b - 2 * a) + w1 * (b + 2 * c) + 3 * w2 * (4 * c - d)
        fall = w2 * (5 * c - 2 * d) + w1 * (c + 2 * b) + 3 * w0 * (4 * b - a)
        at_right[i] = u[i + 2] + height / 6 * rise / (w0 + w1 + 3 * w2)
        at_left[i] = u[i + 2] - height / 6 * fall / (w2 + w1 + 3 * w0)
    for j in range(flux.size):
        flux[j] = riemann_flux(at_right[j], at_left[j + 1])


@inlined_kernel
def upwind_product(behind: float, u: float, ahead: float) -> float:
    """Return u·u_x·Δx, which is the difference of no flux."""
    return u * (u - behind if u > 0 else ahead - u)


@inner_kernel
def add_viscous_flux(u: Floats, conductance: float, sixth_order: bool, flux: Floats) -> None:
    """Add −ε·u_x by central differences. `conductance` is ε/Δx."""
    if sixth_order:
        for j in range(flux.size):
            near, middle, far = u[j + 3] - u[j + 2], u[j + 4] - u[j + 1], u[j + 5] - u[j]
            flux[j] -= conductance / 180 * (245 * near - 25 * middle + 2 * far)
    else:
        for j in range(flux.size):
            flux[j] -= conductance * (u[j + 3] - u[j + 2])


Chooser = Callable[[int, Floats, Step, Floats, Floats], None]


def _chooser(last: int) -> Chooser:
    """Compiled code cannot index a list of functions, so this builds an `if` for each of them."""
    if last < 0:
        return _no_such_flux
    faces, earlier = _FLUXES[last], _chooser(last - 1)

    def choose(number: int, u: Floats, step: Step, scratch: Floats, flux: Floats) -> None:
        if number == last:
            faces(u, step, scratch, flux)
        else:
            earlier(number, u, step, scratch, flux)

    return _spliced(choose)


@inner_kernel
def _no_such_flux(number: int, u: Floats, step: Step, scratch: Floats, flux: Floats) -> None:
    raise ValueError("There is no such numerical flux.")


convective_flux = _chooser(len(_FLUXES) - 1)
