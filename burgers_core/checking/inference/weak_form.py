"""The coefficients that balance the equation's weak form: first guesses, which cost no solve."""

import numpy as np

from burgers_core.checking.solution import Solution, spread
from burgers_core.model.flux import Flux
from burgers_core.numerics.compiled import Floats

_TEST_FUNCTIONS = 9


def weak_balance(solution: Solution) -> tuple[float, float]:
    """Find the ε that best balances the weak form, and the share that stays unbalanced.

    It needs no initial or boundary condition, and holds across shocks, but is only as accurate as
    the trapezoid rule between the saved times.
    """
    change, flux, _, diffusion = _weak_terms(solution)
    with np.errstate(all="ignore"):
        eps = max(float((change - flux) @ diffusion / (diffusion @ diffusion)), 0.0)
        share = float(np.linalg.norm(change - flux - eps * diffusion) / np.linalg.norm(change))
    return (eps, min(share, 1.0)) if np.isfinite(eps + share) else (0.0, 1.0)


def weak_coefficients(solution: Solution, flux: Flux, drifts: bool) -> tuple[float, float, float]:
    """Fit a, c and ε in u_t + a·f_x + c·u_x = ε·u_xx. Without `drifts`, c is held at 0."""
    change, square, drift, diffusion = _weak_terms(solution)
    terms = np.column_stack([flux.a * square + flux.c * drift, drift * drifts, diffusion])
    a, c, eps = np.linalg.lstsq(terms, change)[0].tolist()
    return a, c, min(max(eps, 0.0), 100.0)


def _weak_terms(solution: Solution) -> Floats:
    """Integrate u_t, −u·u_x, −u_x and u_xx against bumps between pairs of frames, a row each."""
    terms = [np.zeros((4, 1))]
    for k in spread(solution.times.size - 1, 24):
        before, after = _moments(solution, k), _moments(solution, k + 1)
        change = (after[0] - before[0]) / (solution.times[k + 1] - solution.times[k])
        terms.append(np.vstack([change, (after[1:] + before[1:]) / 2]))
    return np.hstack(terms)


def _moments(solution: Solution, k: int) -> Floats:
    """Give ∫φu, ∫φ′u²/2, ∫φ′u and ∫φ″u in frame k, for overlapping bumps φ = (1 − s²)⁴."""
    x, u = solution.grid(k), solution.frame(k).clip(-1e7, 1e7)
    if x.size < 4:
        return np.zeros((4, _TEST_FUNCTIONS))
    every = max(1, x.size // 4000)
    x, u = x[::every], u[::every]
    radius = np.ptp(solution.x) / 4
    centres = np.linspace(solution.x.min() + radius, solution.x.max() - radius, _TEST_FUNCTIONS)
    s = ((x - centres[:, None]) / radius).clip(-1, 1)
    bump, weighted = 1 - s**2, u * np.gradient(x)
    slope, curvature = -8 * s * bump**3 / radius, bump**2 * (56 * s**2 - 8) / radius**2
    return np.array(
        [bump**4 @ weighted, slope @ (weighted * u / 2), slope @ weighted, curvature @ weighted]
    )
