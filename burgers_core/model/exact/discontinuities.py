"""Jumps and kinks of a typed solution, which its derivatives do not show.

With viscosity a solution has neither. Without, a jump must be a shock that moves at the
Rankine–Hugoniot speed. No source can make up for a fault here, since it would be infinite.
"""

import numpy as np

from burgers_core.model.exact.lines import Line
from burgers_core.model.exact.residual import Residual
from burgers_core.model.specification import Domain
from burgers_core.numerics.compiled import Floats

_BESIDE = 1e-10  # of a line: how near a break its two sides are taken
_WEAKEST = 1e-6  # jump, as a share of the largest value on the line
_MOMENT = 1e-6  # of the duration: the time over which a shock's speed is measured
_SPEED_ERROR = 1e-5  # of the largest speed
_MOST_SHOCKS = 8  # to follow on one line


def fault(residual: Residual, lines: list[Line], domain: Domain) -> str | None:
    """Return the reason why a jump or a kink keeps the formula from being a solution, or None."""
    for line in lines:
        for point in _jumps(residual, residual.u, line)[:_MOST_SHOCKS]:
            if line.eps:
                return f"it jumps at {line.place(point)}, which viscosity forbids. Take eps = 0"
            if reason := _shock_fault(residual, line, point, domain):
                return f"its jump at {line.place(point)} {reason}"
    for line in lines:
        if line.eps and line.variable == "x" and (kinks := _jumps(residual, residual.slope, line)):
            return f"it has a kink at {line.place(kinks[0])}, which viscosity forbids. Take eps = 0"
    return None


def _jumps(residual: Residual, step: int, line: Line) -> list[float]:
    """Return the breaks across which a step changes as much, however closely one looks."""
    breaks, gap = line.breaks[1:-1], _gap(line)
    breaks = breaks[np.minimum(breaks - line.breaks[0], line.breaks[-1] - breaks) > 8 * gap]
    sides = breaks + gap * np.c_[[-4, -1, 1, 4]]
    far_left, left, right, far_right = residual.value(step, line.at(sides))
    largest = np.abs(residual.value(step, line.at(line.samples()))).max()
    least = np.maximum(0.9 * np.abs(far_right - far_left), _WEAKEST * largest)
    return breaks[np.abs(right - left) > least].tolist()


def _shock_fault(residual: Residual, line: Line, point: float, domain: Domain) -> str | None:
    """Say how the jump at that point fails to be a shock, or return None if it is one."""

    def speeds(x: Floats | float, t: Floats | float) -> Floats:
        return residual.value(residual.speed, {"x": x, "t": t, "eps": line.eps})

    length, duration = np.ptp(domain.x), np.ptp(domain.t)
    sides = np.array([-1, 1]) * _gap(line)
    if line.variable == "t":  # a shock that passes does so at this instant only here
        here, elsewhere = np.diff(speeds(line.fixed + length * np.c_[[0, 1e-4]], point + sides))
        if abs(elsewhere) > abs(here) / 2 and _gap(line) * np.abs(here) < 1e-5 * length:
            return "is one in time, which no source can make"
        return None
    left, right = speeds(point + sides, line.fixed).tolist()
    if left < right:
        return "is an expansion shock, which the entropy condition forbids: it opens into a fan"
    moment, mean = _MOMENT * duration, (left + right) / 2
    fastest = max(abs(left), abs(right))
    # At the right speed, it lies between these two places a moment later, and a moment earlier.
    reach = _SPEED_ERROR * fastest * moment + 100 * np.spacing(np.abs(line.breaks).max())
    offsets = []
    for lag in (-moment, moment):
        low, high = point + np.array([-1, 1]) * (1e3 * fastest * moment + 1e-5 * length)
        while high - low > reach / 4:
            x = np.linspace(low, high, 33)
            first = int(np.abs(np.diff(speeds(x, line.fixed + lag))).argmax())
            low, high = x[first : first + 2]
        offsets.append(low)
    if abs((travel := offsets[1] - offsets[0]) - 2 * moment * mean) > 2 * reach:
        return (
            f"moves at the speed {round(travel / (2 * moment), 6) + 0:.5g}, and the "
            f"Rankine–Hugoniot condition gives {mean:.5g}"
        )
    return None


def _gap(line: Line) -> float:
    return _BESIDE * line.length + 16 * float(np.spacing(np.abs(line.breaks).max()))
