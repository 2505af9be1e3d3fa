"""Small solvers as students write them, in NumPy alone, for `check` to judge.

They share no code with the project's own solvers. Each keyword of `run` plants one mistake.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]


class Setup(NamedTuple):
    settings: dict[str, Any]  # the same problem, as `check` takes it
    u0: Callable[[Values], Any]
    interval: tuple[float, float]
    boundaries: Any  # "periodic", or a left and a right one: a value or "neumann"
    eps: float
    t_end: float
    source: Callable[[Values], Any] | None = None


def sine(eps: float = 0.05) -> Setup:
    settings = {"problem": "sine", "eps": eps}
    return Setup(settings, lambda x: np.sin(np.pi * x), (0, 1), (0, 0), eps, 1)


def basdevant(eps: float = 0.01 / np.pi) -> Setup:
    settings = {"problem": "basdevant", "eps": eps}
    return Setup(settings, lambda x: -np.sin(np.pi * x), (-1, 1), (0, 0), eps, 1)


def riemann(eps: float = 0.0, left: float = 1.0, right: float = 0.0) -> Setup:
    settings = {"problem": "riemann", "eps": eps, "u_left": left, "u_right": right}
    t_end = 0.8 if abs(left + right) <= 1 else 0.8 / abs(left + right)
    settings |= {"left": left, "right": right} if eps else {}
    sides = (left, right)
    return Setup(settings, lambda x: np.where(x < 0, left, right), (-1, 1), sides, eps, t_end)


def wave(eps: float = 0.02, mean: float = 0.5) -> Setup:
    settings = {"u0": f"{mean} + sin(2*pi*x)", "left": "periodic", "eps": eps}
    return Setup(settings, lambda x: mean + np.sin(2 * np.pi * x), (0, 1), "periodic", eps, 0.6)


def insulated(eps: float = 0.1) -> Setup:
    settings = {"u0": "0.5 + cos(pi*x)/2", "left": "neumann", "right": "neumann", "eps": eps}
    return Setup(settings, lambda x: 0.5 + np.cos(np.pi * x) / 2, (0, 1), ("neumann",) * 2, eps, 1)


def pulse(eps: float = 0.02, height: float = 1.0) -> Setup:
    settings = {"u0": f"1 + {height}*exp(-8*(x-1.5)^2)", "x_min": 0, "x_max": 4, "eps": eps}
    settings |= {"left": 1, "right": "outflow"}
    sides = (1, "neumann")
    return Setup(
        settings, lambda x: 1 + height * np.exp(-8 * (x - 1.5) ** 2), (0, 4), sides, eps, 1
    )


def forced(eps: float = 0.02, force: float = 0.5) -> Setup:
    unforced = wave(eps)
    settings = unforced.settings | {"source": f"{force}*cos(2*pi*x)"}
    return unforced._replace(settings=settings, source=lambda x: force * np.cos(2 * np.pi * x))


def ramp(eps: float = 0.05) -> Setup:
    settings = {"problem": "ramp", "eps": eps}
    return Setup(settings, lambda x: np.clip(6 - x, 0, 1), (0, 12), (1, 0), eps, 4)


def _godunov(left: Values, right: Values) -> Values:
    return np.maximum(np.maximum(left, 0) ** 2, np.minimum(right, 0) ** 2) / 2


def _rusanov(left: Values, right: Values) -> Values:
    return (left**2 + right**2) / 4 - np.maximum(abs(left), abs(right)) * (right - left) / 2


def _limited(w: Values, theta: float) -> tuple[Values, Values]:
    """Return the values on both sides of each face, by the generalised minmod limiter."""
    behind, ahead = np.diff(w)[:-1], np.diff(w)[1:]
    size = np.minimum(theta * np.minimum(abs(behind), abs(ahead)), abs(behind + ahead) / 2)
    slopes = size * (np.sign(behind) + np.sign(ahead)) / 2
    return w[1:-2] + slopes[:-1] / 2, w[2:-1] - slopes[1:] / 2


def _flux(scheme: str, w: Values, ratio: float) -> Values:
    """Return the flux at each face, from u with two ghost points a side. `ratio` is Δt/Δx."""
    before, a, b, after = w[:-3], w[1:-2], w[2:-1], w[3:]
    match scheme:
        case "central" | "ftcs" | "semi-implicit" | "crank-nicolson":
            return (a**2 + b**2) / 4
        case "advective-central":  # differences of this are u·(u[i+1] − u[i−1])/2
            return a * b / 2
        case "fourth-order":
            return (7 * (a**2 + b**2) - before**2 - after**2) / 24
        case "upwind":
            return _godunov(a, b)
        case "engquist-osher":
            return (np.maximum(a, 0) ** 2 + np.minimum(b, 0) ** 2) / 2
        case "roe":
            return np.where(a + b > 0, a**2, b**2) / 2
        case "rusanov":
            return _rusanov(a, b)
        case "global-rusanov":
            return (a**2 + b**2) / 4 - abs(w).max() * (b - a) / 2
        case "lax-friedrichs":
            return (a**2 + b**2) / 4 - (b - a) / (2 * ratio)
        case "lax-wendroff":
            return ((a + b) / 2 - ratio * (b**2 - a**2) / 4) ** 2 / 2
        case "maccormack":
            return ((a - ratio * (b**2 - a**2) / 2) ** 2 + b**2) / 4
        case "muscl":
            return _godunov(*_limited(w, 1))
        case "kurganov-tadmor":
            return _rusanov(*_limited(w, 2))
        case "quick":
            return _godunov((6 * a + 3 * b - before) / 8, (6 * b + 3 * a - after) / 8)
    raise ValueError(f"There is no scheme {scheme}.")


def _advection(scheme: str, w: Values, ratio: float) -> Values:
    """Return Δx·u·u_x at the points."""
    if scheme == "nonconservative":
        u = w[2:-2]
        return u * np.where(u > 0, u - w[1:-3], w[3:-1] - u)
    return np.diff(_flux(scheme, w, ratio))


# Strong-stability-preserving Runge–Kutta: the share of the old u in each stage after the first.
_STAGES = dict.fromkeys(("central", "muscl", "crank-nicolson"), (1 / 2,))
_STAGES |= dict.fromkeys(("fourth-order", "kurganov-tadmor", "quick"), (3 / 4, 1 / 3))  # type: ignore[arg-type]
_IMPLICITNESS = {"semi-implicit": 1.0, "crank-nicolson": 0.5}  # θ of the viscous term


def run(
    setup: Setup,
    cells: int = 100,
    scheme: str = "central",
    *,
    centred: bool = False,
    frames: int = 10,
    cfl: float = 0.4,
    viscosity_factor: float = 1.0,
    flux_factor: float = 1.0,
    source_factor: float = 1.0,
    extra_time: float = 0.0,
    clock: float = 1.0,
    boundaries: Any = None,
    shift: float = 0.0,
    leak: float = 0.0,
    cubic: float = 0.0,
) -> dict[str, Values]:
    """Return x, t and u[t, x].

    `leak` adds −leak·u to u_t, and `cubic` adds cubic·u³/3 to the flux.
    """
    (low, high), sides = setup.interval, boundaries or setup.boundaries
    h, eps = (high - low) / cells, setup.eps * viscosity_factor
    count = cells + (not centred and setup.boundaries != "periodic")
    x = low + h * (np.arange(count) + centred / 2)
    u, t = setup.u0(x - shift).astype(float), np.linspace(0, setup.t_end, frames + 1)
    source = source_factor * setup.source(x) if setup.source else 0.0
    theta = _IMPLICITNESS.get(scheme, 0.0)
    held = [] if sides == "periodic" or centred else list(zip((0, -1), sides, strict=True))
    held = [(end, side) for end, side in held if side != "neumann"]

    def padded(u: Values) -> Values:
        if sides == "periodic":
            return np.concatenate([u[-2:], u, u[:2]])
        left, right = (u[1::-1], u[:-3:-1]) if centred else (u[2:0:-1], u[-2:-4:-1])
        w = np.concatenate([left, u, right])
        for ghosts, side in zip((slice(2), slice(-2, None)), sides, strict=True):
            if side != "neumann":
                w[ghosts] = 2 * side - w[ghosts] if setup.eps else side
        return w

    def diffusion(u: Values) -> Values:
        return eps * np.diff(padded(u)[1:-1], 2) / h**2

    def euler(u: Values, dt: float) -> Values:
        rate = source - leak * u + (0 if theta else diffusion(u))
        if flux_factor:
            rate = rate - _advection(scheme, flux_factor * padded(u), dt / h) / (flux_factor * h)
        if cubic:
            rate = rate - cubic * np.diff(padded(u)[1:-2] ** 3) / (3 * h)
        u = u + dt * rate
        for end, side in held:
            u[end] = side
        return u

    def advance(u: Values, duration: float) -> Values:
        steps = int(np.ceil(duration / longest))
        dt = duration / steps
        if theta:
            forcing = diffusion(0 * u)
            matrix = np.array([diffusion(unit) - forcing for unit in np.eye(count)]).T
            for end, _ in held:
                matrix[end] = forcing[end] = 0
            inverse = np.linalg.inv(np.eye(count) - theta * dt * matrix)
        for _ in range(steps):
            stepped = euler(u, dt)
            for share in _STAGES.get(scheme, ()):
                stepped = share * u + (1 - share) * euler(stepped, dt)
            u = stepped
            if theta:
                u = u + inverse @ (dt * (matrix @ u + forcing))
        return u

    top = np.abs(u).max() + np.abs(source).max() * setup.t_end
    speed = top * max(abs(flux_factor), 1) + cubic * top**2
    longest = cfl / (speed / h + (0 if theta else 2 * eps / h**2))
    saved = [u]
    with np.errstate(all="ignore"):
        for k, gap in enumerate(np.diff(t)):
            saved.append(advance(saved[-1], gap * clock + extra_time * (k == 0)))
    return {"x": x, "t": t, "u": np.array(saved)}
