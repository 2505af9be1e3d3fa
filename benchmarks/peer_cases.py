"""The three cases on which `adaptive` and its peers are timed: on [0, 1], to t = 1.

W1 and W2 start from sin πx with zero ends, and W3 is the travelling wave. Like the peers' drivers,
this file uses nothing of the package and runs on Python 3.8, which BACOLI's wrapper needs.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import numpy as np

EPS = {"W1": 1e-2, "W2": 1e-3, "W3": 1e-3}
TARGETS = (1e-4, 1e-6, 1e-8)
X = np.linspace(0, 1, 1001)


def wave(x: Any, t: float, tanh: Callable[[Any], Any] = np.tanh) -> Any:
    return 0.6 - 0.4 * tanh(0.2 * (x - 0.6 * t - 0.125) / EPS["W3"])


def start(case: str, x: np.ndarray) -> np.ndarray:
    return wave(x, 0.0) if case == "W3" else np.sin(np.pi * x)


def error(case: str, x: np.ndarray, u: np.ndarray) -> float:
    """The largest error at t = 1. For the sine, the Cole–Hopf integral by the trapezoid rule."""
    if case == "W3":
        return float(np.abs(u - wave(x, 1.0)).max())
    y = np.linspace(-2.5, 3.5, 1001)
    distance = x[:, None] - y
    exponent = -(distance**2 / 4 + (1 - np.cos(np.pi * y)) / (2 * np.pi)) / EPS[case]
    weights = np.exp(exponent - exponent.max(axis=1, keepdims=True))
    return float(np.abs(u - (distance * weights).sum(axis=1) / weights.sum(axis=1)).max())


def measure(case: str, solve: Callable[[], tuple[np.ndarray, np.ndarray]]) -> dict[str, float]:
    """The error of a solver that gives x and u, and its least CPU time over repeated calls."""
    x, u = solve()
    seconds: list[float] = []
    while len(seconds) < 3 or sum(seconds) < 0.3:
        began = time.process_time()
        solve()
        seconds.append(time.process_time() - began)
    return {"seconds": min(seconds), "error": error(case, x, u)}
