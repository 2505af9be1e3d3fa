"""The fastest SciPy set-ups found for each case and error, by the method of lines with `odeint`.

Prints one JSON list with the seconds and the error of each. `benchmarks.peers` runs it.
"""

import json
import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import odeint

from benchmarks.peer_cases import EPS, X, measure, start, wave

Profile = tuple[np.ndarray, np.ndarray]
Field = Callable[[float, np.ndarray], np.ndarray]


def _ends(case: str, t: float) -> tuple[float, float]:
    return (wave(0.0, t, math.tanh), wave(1.0, t, math.tanh)) if case == "W3" else (0.0, 0.0)


def _integrate(rate: Field, jacobian: Field, u: np.ndarray, tol: float, **band: Any) -> np.ndarray:
    return odeint(
        rate, u, [0.0, 1.0], Dfun=jacobian, rtol=tol, atol=tol, tfirst=True, mxstep=10**6, **band
    )[-1]


def _central_weights(reach: int) -> tuple[np.ndarray, np.ndarray]:
    """For the first and the second derivative on a unit grid, of order 2 × `reach`."""
    k = np.arange(1, reach + 1)
    ratios = np.array([math.comb(2 * reach, reach + j) / math.comb(2 * reach, reach) for j in k])
    first = (-1.0) ** (k + 1) * ratios / k
    second = 2 * first / k
    return np.r_[-first[::-1], 0.0, first], np.r_[second[::-1], -2 * second.sum(), second]


def differences(case: str, n: int, tol: float, order: int, stretch: float = 1.0) -> Profile:
    """Central differences in conservation form, on a grid `stretch` times finer at x = 1.

    Ghost values are odd reflections about the end values, which keeps the order on these cases.
    """
    eps, reach, inner = EPS[case], order // 2, n - 1
    first, second = _central_weights(reach)
    angle = np.linspace(0, np.pi / 2, n + 1)
    sin, cos = np.sin(angle), np.cos(angle)
    x = 2 / np.pi * np.arctan2(stretch * sin, cos)
    s_x = ((cos**2 + (stretch * sin) ** 2) / stretch)[1:-1]
    s_xx = s_x * (np.pi * (stretch**2 - 1) / stretch * sin * cos)[1:-1]
    advection, diffusion, drift = -0.5 * n * s_x, eps * (n * s_x) ** 2, eps * n * s_xx
    uniform_first, uniform_second = -0.5 * n * first, eps * n * n * second
    padded = np.empty(inner + 2 * reach)

    def pad(t: float, u: np.ndarray) -> None:
        left, right = _ends(case, t)
        padded[reach:-reach], padded[reach - 1], padded[-reach] = u, left, right
        padded[: reach - 1] = 2 * left - u[reach - 2 :: -1]
        padded[1 - reach :] = 2 * right - u[:-reach:-1]

    def rate(t: float, u: np.ndarray) -> np.ndarray:
        pad(t, u)
        squares, along = padded * padded, np.correlate
        if stretch == 1:
            return along(squares, uniform_first) + along(padded, uniform_second)
        flux = advection * along(squares, first)
        return flux + diffusion * along(padded, second) + drift * along(padded, first)

    def jacobian(t: float, u: np.ndarray) -> np.ndarray:
        pad(t, u)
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

    u = _integrate(rate, jacobian, start(case, x[1:-1]), tol, ml=reach, mu=reach)
    left, right = _ends(case, 1.0)
    return x, np.concatenate(([left], u, [right]))


def chebyshev(case: str, n: int, tol: float) -> Profile:
    """Global collocation with a dense Jacobian, for zero ends."""
    x = np.sin(np.pi * np.arange(n + 1) / (2 * n)) ** 2
    weights = (-1.0) ** np.arange(n + 1)
    weights[[0, -1]] /= 2
    derivative = weights / weights[:, None] / (x[:, None] - x + np.eye(n + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    first, second = derivative[1:-1, 1:-1], EPS[case] * derivative[1:-1] @ derivative[:, 1:-1]
    both = np.vstack((first, second))

    def rate(t: float, u: np.ndarray) -> np.ndarray:
        terms = both.dot(u)
        return terms[n - 1 :] - u * terms[: n - 1]

    def jacobian(t: float, u: np.ndarray) -> np.ndarray:
        matrix = second - u[:, None] * first
        matrix.flat[::n] -= first.dot(u)
        return matrix

    u = np.zeros(n + 1)
    u[1:-1] = _integrate(rate, jacobian, start(case, x[1:-1]), tol)
    gaps = X[:, None] - x
    gaps[gaps == 0] = 1e-100  # so that the barycentric formula gives a node its own value
    inverse = 1 / gaps
    return X, inverse.dot(weights * u) / inverse.dot(weights)


# For the errors 1e-4, 1e-6 and 1e-8. The grids of W2 are stretched towards its known layer.
TUNED = [
    partial(chebyshev, "W1", n=32, tol=6e-5),
    partial(chebyshev, "W1", n=48, tol=1e-6),
    partial(chebyshev, "W1", n=66, tol=3e-9),
    partial(differences, "W2", n=119, tol=6e-5, order=8, stretch=14),
    partial(differences, "W2", n=226, tol=6e-7, order=8, stretch=14),
    partial(differences, "W2", n=309, tol=2e-9, order=10, stretch=14),
    partial(differences, "W3", n=500, tol=3e-5, order=10),
    partial(differences, "W3", n=880, tol=1e-7, order=10),
    partial(differences, "W3", n=1216, tol=1e-9, order=16),
]


def main() -> None:
    print(json.dumps([measure(solve.args[0], solve) for solve in TUNED]))


if __name__ == "__main__":
    main()
