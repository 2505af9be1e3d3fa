"""Round numbers of elements and round time steps, for the settings that are chosen."""

import math
from collections.abc import Callable

import numpy as np

ROUND_COUNTS = np.outer(10 ** np.arange(7), [10, 12, 16, 20, 25, 32, 40, 50, 64, 80]).ravel()


def round_count(count: float) -> int:
    """Round a number of elements up to the next of ROUND_COUNTS."""
    index = int(np.searchsorted(ROUND_COUNTS, count * 0.999))
    return int(ROUND_COUNTS[min(index, ROUND_COUNTS.size - 1)])


def most_within(limit: int, seconds: Callable[[int], float], budget: float) -> int:
    """Return the largest round count up to the limit that fits the budget, or else the least."""
    counts = ROUND_COUNTS[limit >= ROUND_COUNTS][::-1].tolist()
    return int(next((n for n in counts if seconds(n) <= budget), ROUND_COUNTS[0]))


def round_step(step: float) -> float:
    """Round a step down to one that divides round times."""
    power = math.floor(math.log10(step * (1 + 1e-9)))
    steps = (float(f"{lead}e{power}") for lead in (5, 4, 2.5, 2, 1.25, 1))
    return next((s for s in steps if s <= step * (1 + 1e-9)), step)
