"""The driver of SciPy: the method of lines with `odeint` and an exact Jacobian.

Finite differences are judged at their own nodes, which spares them an interpolation.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import odeint

from benchmarks.peer_cases import Case, X, exact

Profiles = tuple[np.ndarray, np.ndarray]
Field = Callable[[float, np.ndarray], np.ndarray]


def solve(case: Case, **settings: Any) -> Profiles:
    return (_differences if "order" in settings else _chebyshev)(case, **settings)


def _integrate(
    case: Case, rate: Field, jacobian: Field, x: np.ndarray, tol: float, **band: Any
) -> np.ndarray:
    """A row of u for each output time, the boundary values included."""
    options = {"rtol": tol, "atol": tol, "tfirst": True, "mxstep": 50_000, **band}
    inner = odeint(rate, exact(case, x[1:-1], 0.0), [0.0, *case.times], Dfun=jacobian, **options)
    u = np.empty((case.outputs, x.size))
    u[:, 1:-1], (u[:, 0], u[:, -1]) = inner[1:], case.boundary_values
    return u


def _central_weights(reach: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the weights for u_x and u_xx on a unit grid, of order 2 × `reach`."""
    k = np.arange(1, reach + 1)
    ratios = np.array([math.comb(2 * reach, reach + j) / math.comb(2 * reach, reach) for j in k])
    first = (-1.0) ** (k + 1) * ratios / k
    second = 2 * first / k
    return np.r_[-first[::-1], 0.0, first], np.r_[second[::-1], -2 * second.sum(), second]


def _differences(case: Case, n: int, tol: float, order: int, stretch: float = 1.0) -> Profiles:
    """Central differences in conservation form, on a grid `stretch` times finer at x = 1.

    Ghost values are odd reflections about the boundary values, which keeps the order here.
    """
    eps, reach, inner = case.eps, order // 2, n - 1
    left, right = case.boundary_values
    first, second = _central_weights(reach)
    angle = np.linspace(0, np.pi / 2, n + 1)
    sin, cos = np.sin(angle), np.cos(angle)
    x = 2 / np.pi * np.arctan2(stretch * sin, cos)
    s_x = ((cos**2 + (stretch * sin) ** 2) / stretch)[1:-1]
    s_xx = s_x * (np.pi * (stretch**2 - 1) / stretch * sin * cos)[1:-1]
    advection, diffusion, drift = -0.5 * n * s_x, eps * (n * s_x) ** 2, eps * n * s_xx
    uniform_first, uniform_second = -0.5 * n * first, eps * n * n * second
    padded = np.empty(inner + 2 * reach)

    def pad(u: np.ndarray) -> None:
        padded[reach:-reach], padded[reach - 1], padded[-reach] = u, left, right
        padded[: reach - 1] = 2 * left - u[reach - 2 :: -1]
        padded[1 - reach :] = 2 * right - u[:-reach:-1]

    def rate(t: float, u: np.ndarray) -> np.ndarray:
        pad(u)
        squares, along = padded * padded, np.correlate
        if stretch == 1:
            return along(squares, uniform_first) + along(padded, uniform_second)
        flux = advection * along(squares, first)
        return flux + diffusion * along(padded, second) + drift * along(padded, first)

    def jacobian(t: float, u: np.ndarray) -> np.ndarray:
        pad(u)
        band = np.zeros((2 * reach + 1, inner))  # band[reach + i − j, j], as LAPACK keeps it
        for k in range(-reach, reach + 1):
            shifted = padded[reach + k : reach + k + inner]
            row = (2 * advection * shifted + drift) * first[reach + k]
            row += diffusion * second[reach + k]
            band[reach - k, max(k, 0) : inner + min(k, 0)] += row[max(-k, 0) : inner - max(k, 0)]
            for i in range(abs(k) - 1):  # the rows whose stencil reaches a ghost
                j = abs(k) - 2 - i
                if k > 0:
                    i, j = inner - 1 - i, inner - 1 - j
                band[reach + i - j, j] -= row[i]
        return band

    return x, _integrate(case, rate, jacobian, x, tol, ml=reach, mu=reach)


def _chebyshev(case: Case, n: int, tol: float) -> Profiles:
    """Global collocation with a dense Jacobian, for zero boundary values."""
    x = np.sin(np.pi * np.arange(n + 1) / (2 * n)) ** 2
    weights = (-1.0) ** np.arange(n + 1)
    weights[[0, -1]] /= 2
    derivative = weights / weights[:, None] / (x[:, None] - x + np.eye(n + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    first, second = derivative[1:-1, 1:-1], case.eps * derivative[1:-1] @ derivative[:, 1:-1]
    both = np.vstack((first, second))

    def rate(t: float, u: np.ndarray) -> np.ndarray:
        terms = both.dot(u)
        return terms[n - 1 :] - u * terms[: n - 1]

    def jacobian(t: float, u: np.ndarray) -> np.ndarray:
        matrix = second - u[:, None] * first
        matrix.flat[::n] -= first.dot(u)
        return matrix

    u = _integrate(case, rate, jacobian, x, tol)
    gaps = X[:, None] - x
    gaps[gaps == 0] = 1e-100  # so that the barycentric formula gives a node its own value
    inverse = 1 / gaps
    return X, (weights * u).dot(inverse.T) / inverse.dot(weights)
