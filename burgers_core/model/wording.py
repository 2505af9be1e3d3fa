"""Times, places and values as a message shows them: with the digits that tell them apart."""

import math
import re

from burgers_core.model.case import Case


def rounded_text(value: float, resolution: float) -> str:
    """Round to the power of ten at or below `resolution`, so that 9505 is not 9.5e+03."""
    decimals = -math.floor(math.log10(max(resolution, 1e-12 * abs(value), 1e-300)))
    return f"{round(float(value), decimals) + 0:.13g}"


def size_text(size: float) -> str:
    """Write a size with two digits, and as 1200 rather than 1.2e+03."""
    return f"{float(f'{size:.2g}'):g}"


def time_text(case: Case, t: float) -> str:
    return rounded_text(t, (t - case.t_start or case.duration) / 1000)


def place_text(case: Case, x: float, gap: float) -> str:
    """Write a place with enough digits to show the distance `gap`."""
    if case.periodic:
        x = case.x_min + (x - case.x_min) % case.length
    return rounded_text(x, min(gap / 10, case.length / 100))


def value_text(case: Case, u: float, gap: float, derivative: int = 0) -> str:
    """Write a value or a slope in the user's u, with enough digits to show `gap`."""
    if case.is_in_speeds:
        u, gap = u / case.flux.a if derivative else case.flux.to_u(u), gap / abs(case.flux.a)
    return rounded_text(u, gap / 10)


def speed_symbol(case: Case) -> str:
    return "u" if case.flux.is_standard else "f′(u)"


def value_setting(case: Case, u: float) -> str:
    """Write a value of u for a boundary condition, so closely that it makes no mismatch."""
    return value_text(case, u, 1e-6 * case.scale)


def figure(value: float, digits: int = 2) -> str:
    """Write a measured size with its trailing zeros, as 0.088, 0.40 or 4.2e-11."""
    if not math.isfinite(value):
        return "infinite"
    if value and not 1e-3 <= abs(value) < 1e4:
        return _tidied(f"{value:.{digits - 1}e}")
    rounded = float(f"{value:.{digits}g}")
    decimals = digits - 1 - math.floor(math.log10(abs(rounded))) if rounded else 0
    return _tidied(f"{rounded:.{max(decimals, 0)}f}")


def plain(value: float, digits: int = 4) -> str:
    """Write a place, a time or a setting without trailing zeros, as −0.02 or 0.4."""
    return _tidied(f"{0.0 if abs(value) < 1e-14 else value:.{digits}g}")


def interval(low: float, high: float) -> str:
    return f"[{plain(low, 6)}, {plain(high, 6)}]"


def _tidied(text: str) -> str:
    return re.sub(r"^-", "−", re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text))
