"""An initial condition drawn by hand, as text for a link: `sketch:COUNT:UNIT:DIGITS`.

The COUNT points are evenly spaced from x_min to x_max. Each has two base-36 digits n, and the
value UNIT × (n − 648). Links depend on this format and on the curve below: change neither.
assets/js/draw/points.js writes the text, and shows the same curve.
"""

import re
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise

_MOST_POINTS = 200
_ZERO = int("i0", 36)
_FORMAT = re.compile(r"sketch:([0-9]{1,3}):([0-9]{1,4}(?:\.[0-9]+)?(?:e-[0-9]+)?):([0-9a-z]*)")
# The cubic Hermite basis on [−1, 1], as Chebyshev series: two values, and two slopes per cell.
_HERMITE = np.array(
    [
        chebyshev.poly2cheb(powers)
        for powers in np.array([[4, -6, 0, 2], [4, 6, 0, -2], [1, -1, -1, 1], [-1, -1, 1, 1]]) / 8
    ]
)


class Sketch(NamedTuple):
    text: str
    values: Floats

    def curve(self, low: float, high: float, periodic: bool) -> Piecewise:
        """Join the points by cubics that never overshoot, with harmonic means as slopes."""
        rises = np.diff(self.values)
        joined = periodic and self.values[0] == self.values[-1]
        around = np.pad(rises, 1, mode="wrap" if joined else "edge")
        before, after = around[:-1], around[1:]
        slopes = np.zeros(self.values.size)
        np.divide(2 * before * after, before + after, out=slopes, where=before * after > 0)
        cells = np.column_stack((self.values[:-1], self.values[1:], slopes[:-1], slopes[1:]))
        return Piecewise(np.linspace(low, high, self.values.size), cells @ _HERMITE)


def is_sketch(given: object) -> bool:
    return isinstance(given, str) and given.strip().lower().startswith("sketch:")


def read_sketch(given: str) -> Sketch:
    text = given.strip().lower()
    if not (found := _FORMAT.fullmatch(text)):
        raise FormulaError("a sketch is written sketch:COUNT:UNIT:DIGITS, as Draw makes it")
    count, unit, digits = int(found[1]), float(found[2]), found[3]
    if not (2 <= count <= _MOST_POINTS and 1e-12 <= unit <= 1000):
        raise FormulaError(f"a sketch has 2 to {_MOST_POINTS} points, and a unit of 1e-12 to 1000")
    if len(digits) != 2 * count:
        reason = f"its {count} points need {2 * count} digits, and it has {len(digits)}"
        if len(digits) < 2 * count:
            reason += ". Was the link cut short?"
        raise FormulaError(reason)
    steps = [int(digits[i : i + 2], 36) - _ZERO for i in range(0, len(digits), 2)]
    return Sketch(text, unit * np.array(steps, dtype=float))
