"""Which interval samples cover, and whether periodic ones repeat their first point at the end."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.inputs.samples import Samples
from burgers_core.numerics.compiled import Floats

_SURE = 1.5  # log₁₀ of the odds from which a reading goes without saying
_MOST_DIGITS = 4  # of a number that counts as round
_UNUSED_INDEX = (
    "The samples' index was taken for row numbers, and they were spread evenly from 0 to 1. If it "
    "holds their places, name it x. If not, give x_min and x_max."
)


class Coverage(NamedTuple):
    low: float
    high: float
    guess: Notice | None = None  # where another reading is plausible too


def coverage(samples: Samples, given: Mapping[str, float], periodic: bool) -> Coverage:
    """Return x_min and x_max: those that are `given`, and otherwise the samples' own."""
    x = samples.x
    if x is None:
        guess = _guess_without_places(samples) if periodic else None
        if samples.has_unused_index and not given:
            guess = Notice("assumed", _UNUSED_INDEX)
        return Coverage(given.get("x_min", 0.0), given.get("x_max", 1.0), guess)
    low = given.get("x_min", _shortest(x[0], samples.rounding))
    high = given.get("x_max", _shortest(x[-1], samples.rounding))
    if given.keys() == {"x_min", "x_max"}:
        return Coverage(low, high)
    if not periodic:
        return Coverage(low, high, None if given else _guess_at_cell_centres(samples, low, high))
    if samples.is_even:
        return _even_period(samples, given, low, high)
    return Coverage(low, high) if "x_max" in given else _uneven_period(samples, given, low, high)


def places(samples: Samples, low: float, high: float, periodic: bool) -> Floats:
    """Return the x of each sample. One that misses a boundary by rounding is moved onto it."""
    if samples.x is None:
        closed = not periodic or _odds_of_repeat(samples) > 0
        return np.linspace(low, high, samples.values.size, endpoint=closed)
    x = samples.x.copy()
    for boundary in (low, high):
        nearest = np.abs(x - boundary).argmin()
        if abs(x[nearest] - boundary) <= samples.rounding:
            x[nearest] = boundary
    return x


def _even_period(samples: Samples, given: Mapping[str, float], low: float, high: float) -> Coverage:
    assert samples.x is not None
    x, step, slack = samples.x, samples.spacing, 2 * samples.slack
    rounding = 2 * samples.rounding
    closed, opened = float(x[-1] - x[0]), _shortest(step * x.size, rounding)  # the two periods
    # An end that was given at most a cell beyond the samples shows that no point is repeated.
    beyond = high - x[-1] if "x_max" in given else x[0] - low
    if "x_max" in given and not -slack <= beyond < step - slack:
        return Coverage(low, high)
    odds = -math.inf if slack < beyond <= step + slack else _odds_of_repeat(samples)
    if "x_max" in given:
        name, ends = "x_min", [low, _shortest(high - opened, rounding)]
    else:
        name, ends = "x_max", [high, _shortest(low + opened, rounding)]
    end, other = ends if odds > 0 else reversed(ends)
    low, high = (end, high) if name == "x_min" else (low, end)
    if abs(odds) >= _SURE and (odds < 0 or _ends_agree(samples.values)):
        return Coverage(low, high)
    message = (
        f"The last sample was taken to {'be' if odds > 0 else 'lie one step before'} the first "
        f"one again, so the period is {high - low:.9g}. It may be "
        f"{opened if odds > 0 else closed:.9g} instead. Give x_min and x_max to say which."
    )
    fix = {"x_min": low, "x_max": high, name: other}
    return Coverage(low, high, Notice("assumed", message, (fix,)))


def _uneven_period(
    samples: Samples, given: Mapping[str, float], low: float, high: float
) -> Coverage:
    assert samples.x is not None
    x = samples.x
    is_round = _digits(x[-1] - x[0], 2 * samples.slack) <= _MOST_DIGITS
    fits_unit = x[0] >= 0 and x[-1] <= 1 and x[0] + 1 - x[-1] <= 3 * np.diff(x).max()
    if _ends_agree(samples.values) and (is_round or not fits_unit):
        is_sure = is_round or float(np.ptp(samples.values[[0, 1, -2]])) > _small(samples.values)
    elif fits_unit:
        low, high, is_sure = given.get("x_min", 0.0), 1.0, False
    else:
        reason = "the period of uneven samples without their end point is unknown. Give x_max."
        raise SettingsError("u0", samples.text, reason)
    message = (
        f"Uneven samples do not show their period. It was taken to run from {low:.9g} to "
        f"{high:.9g}. Give x_min and x_max to say where it does."
    )
    return Coverage(low, high, None if is_sure else Notice("assumed", message))


def _guess_without_places(samples: Samples) -> Notice | None:
    if abs(odds := _odds_of_repeat(samples)) >= _SURE:
        return None
    message = (
        f"The last of the {samples.text} was taken to lie "
        f"{'at' if odds > 0 else 'one step before'} x_max. Give them as (x, values) to say where."
    )
    return Notice("assumed", message)


def _guess_at_cell_centres(samples: Samples, low: float, high: float) -> Notice | None:
    """Return a notice if the samples may be at cells' centres, half a cell short of each end."""
    half, slack = samples.spacing / 2, 2 * samples.slack
    wider = [low - half, high + half]
    digits = [sum(_digits(end, slack) for end in ends) for ends in ((low, high), wider)]
    if not samples.is_even or digits[0] - digits[1] < _SURE:
        return None
    x_min, x_max = (_shortest(end, slack) for end in wider)
    message = (
        f"The boundaries were put at the outer samples, x = {low:.9g} and {high:.9g}. If those are "
        f"the centres of cells, the interval runs from {x_min:.9g} to {x_max:.9g}."
    )
    return Notice("assumed", message, ({"x_min": x_min, "x_max": x_max},))


def _odds_of_repeat(samples: Samples) -> float:
    """Return log₁₀ of the odds that the last of even periodic samples repeats the first."""
    values = samples.values
    # Counts such as 101 and 257 include both ends, and 100 and 256 do not.
    odds = 0.5 if values.size % 2 else -0.5
    # The wrong reading leaves a kink where the ends are joined.
    noise = max(64 * samples.precision * float(np.abs(values).max()), 1e-300)
    as_open = _roughness_at_seam(values)
    as_closed = min(_roughness_at_seam(values[:-1]), _roughness_at_seam(values[1:]))
    smoother = 2 * (math.log10(max(as_open, noise)) - math.log10(max(as_closed, noise)))
    if not _ends_agree(values):
        odds += min(smoother, 0) - 1
    elif np.ptp(np.r_[values[:2], values[-2:]]) > _small(values):  # flat ends agree either way
        odds += smoother + 1
    if samples.x is not None:  # people choose a round period
        closed, opened = (samples.spacing * count for count in (values.size - 1, values.size))
        odds += _digits(opened, 2 * samples.slack) - _digits(closed, 2 * samples.slack)
    return odds


def _small(values: Floats) -> float:
    """Return the largest difference that printing with six decimals explains."""
    return 2e-6 * float(np.abs(values).max())


def _ends_agree(values: Floats) -> bool:
    return abs(values[-1] - values[0]) <= max(_small(values), 1e-3 * abs(values[1] - values[0]))


def _roughness_at_seam(values: Floats) -> float:
    """Return the largest fourth difference across the join of the last sample and the first."""
    return float(np.abs(np.diff(values.take(np.arange(-4, 4), mode="wrap"), 4)).max())


def _shortest(value: float, slack: float) -> float:
    return _rounded(value, slack)[0]


def _digits(value: float, slack: float) -> int:
    return _rounded(value, slack)[1]


def _rounded(value: float, slack: float) -> tuple[float, int]:
    """Return the shortest decimal, or such a multiple of π, within `slack`, and its digits."""
    if abs(value) <= slack:
        return 0.0, 0
    for digits in range(1, _MOST_DIGITS + 1):
        for unit in (1.0, math.pi) if digits < 3 else (1.0,):
            short = float(f"{value / unit:.{digits}g}") * unit
            if abs(short - value) <= slack:
                return short, digits
    return float(value), _MOST_DIGITS + 1
