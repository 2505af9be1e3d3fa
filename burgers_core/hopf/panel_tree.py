"""The Cole–Hopf integral, for any ε and any number of pieces.

    u(x, t) = ∫ u₀(y)·w(y) dy / ∫ w(y) dy,   w = exp(−G/2ε),   G(y) = (x − y)²/2t + ∫ʸ u₀

For small ε the weight lives in narrow windows round the lowest minima of G. They are found by
branch and bound in a binary tree of panels: groups of pieces of u₀, then the pieces, and then
their halves. Each window is summed with the least G subtracted, so nothing overflows or cancels.

Within a piece, a panel takes a Gauss rule. A group has a rule with the rough factor exp(−∫u₀/2ε)
built into its weights, which is exact for the smooth factor that remains. So a point costs about
log(pieces), however rough the data are.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from burgers_core.numerics.compiled import VECTORISED, Floats, Integers, kernel
from burgers_core.numerics.piecewise import Piecewise, evaluate_series

_NODES = 32
_ROOTS, _WEIGHTS = legendre.leggauss(_NODES)
_GAUSS = (_ROOTS + 1) / 2
# From the integrals of a function against the Legendre polynomials, to weights at the Gauss points.
_TO_WEIGHTS = (np.arange(_NODES) + 0.5)[:, None] * legendre.legvander(_ROOTS, _NODES - 1).T
_TO_WEIGHTS = np.ascontiguousarray(_TO_WEIGHTS * _WEIGHTS)

NEGLIGIBLE = 36.0  # an exponent this far below the largest adds nothing
# The change of exponent across a panel that a Gauss rule integrates to rounding, the change that
# its points interpolate to rounding, and the range of the rough factor's exponent in a rule.
_INTEGRATED, _INTERPOLATED, _ROUGH = 110.0, 20.0, 4.0
_SAG = 0.3  # of width × the range of u₀: a bound on how far ∫u₀ strays from its chord
_FLAT = 1.1  # at εt/period² beyond this, the periodic heat kernel is constant to rounding
_MANY_PIECES = 100  # with fewer, rules for the groups would cost more than they save
_GROUP = 8  # the fewest pieces that have a rule of their own
_MOST_HALVINGS = 50  # of a piece
_SLOTS = 2039  # for panels within pieces, which are kept from point to point. It is prime.

# A panel begins OFFSET beyond the break at LEFT, where ∫u₀ is POTENTIAL. From there, ∫u₀ stays
# between DIP and BULGE above a line of slope CHORD.
_LEFT, _OFFSET, _WIDTH, _POTENTIAL, _CHORD, _DIP, _BULGE = range(7)
_FACTS = 7
# The rows of a rule: at each Gauss point, the part of ∫u₀ that is not built into the weights, and
# the weights for ∫w and for ∫u₀·w.
_HEIGHT, _TOTAL, _MOMENT = range(3)


class PanelTree(NamedTuple):
    """Panel 1 is the whole line, and panel k has the halves 2k and 2k + 1."""

    panels: Floats  # a row of facts for each, down to the pieces, which fill the second half
    rules: Floats  # for the groups that have one
    initial: Floats  # the series of u₀
    potential: Floats  # the series of ∫u₀
    eps: float
    deepest: int  # panels from this number on are not halved


def panel_tree(wave: Piecewise, potential: Floats, eps: float) -> PanelTree:
    """Build the tree for u₀ = `wave`, given the series of its integral."""
    levels = (len(potential) - 1).bit_length()
    panels = np.zeros((2 << levels, _FACTS))
    sags = np.abs(wave.coefficients[:, 1:]).sum(axis=1) * np.diff(wave.breaks) / 2
    _bound_panels(wave.breaks, np.append(0, potential.sum(axis=1)), sags, panels)
    groups = len(panels) // _GROUP if len(potential) >= _MANY_PIECES else 0
    deepest = 1 << min(levels + _MOST_HALVINGS, 62)
    tree = PanelTree(
        panels, np.zeros((groups, 3, _NODES)), wave.coefficients, potential, eps, deepest
    )
    if groups:
        _build_rules(tree)
    return tree


def weighted_means(tree: PanelTree, period: float, x: Floats, t: Floats) -> Floats:
    """Return u at each (x, t). The initial condition repeats with `period`, unless that is 0."""
    u, stack = np.zeros(x.size), np.empty(64, dtype=np.int64)
    kept = (
        np.zeros(_SLOTS, dtype=np.int64),
        np.empty((_SLOTS, _FACTS)),
        np.empty((_SLOTS, 3, _NODES)),
    )
    _descend(tree, period, x, t, u, stack, kept, np.empty((2, _NODES)))
    return u


@kernel(allocates=False)
def _bound_panels(breaks: Floats, heights: Floats, sags: Floats, panels: Floats) -> None:
    """Fill in the facts, from ∫u₀ at the breaks and how far it may sag within each piece."""
    count = 1  # of panels on this level
    while count < len(panels):
        step = len(panels) // (2 * count)
        for first in range(0, sags.size, step):
            panel, stop = panels[count + first // step], min(first + step, sags.size)
            panel[_LEFT], panel[_POTENTIAL] = breaks[first], heights[first]
            panel[_WIDTH] = breaks[stop] - breaks[first]
            panel[_CHORD] = (heights[stop] - heights[first]) / panel[_WIDTH]
            low = high = sag = 0.0
            for i in range(first, stop):
                above = heights[i] - heights[first] - panel[_CHORD] * (breaks[i] - breaks[first])
                low, high, sag = min(low, above), max(high, above), max(sag, sags[i])
            panel[_DIP], panel[_BULGE] = low - sag, high + sag
        count *= 2


@kernel(fastmath=VECTORISED)
def _build_rules(tree: PanelTree) -> None:
    """Make the smallest groups' rules from their pieces', and each other from its two halves'."""
    panels, rules, sharpness = tree.panels, tree.rules, 0.5 / tree.eps
    of_piece, facts = np.empty((3, _NODES)), np.empty(_FACTS)
    work, moments = np.empty((5, _NODES)), np.empty((2, _NODES))
    weight, u, place, older, newer = work[0], work[1], work[2], work[3], work[4]
    for k in range(len(rules) - 1, 0, -1):
        group, rule, parts = panels[k], rules[k], _GROUP if 2 * k >= len(rules) else 2
        if (group[_BULGE] - group[_DIP]) * sharpness > 3 * _ROUGH:
            rule.fill(np.nan)  # and so is the rule of every group that holds this one
            continue
        moments.fill(0.0)
        for child in range(parts * k, parts * (k + 1)):
            part = panels[child]
            if part[_WIDTH] == 0:
                continue
            if parts == _GROUP:
                _sample(tree, child, facts, of_piece, work)
            own = of_piece if parts == _GROUP else rules[child]
            for j in range(_NODES):
                offset = (part[_LEFT] - group[_LEFT]) + part[_WIDTH] * _GAUSS[j]
                dip = group[_POTENTIAL] - own[_HEIGHT, j] + group[_CHORD] * offset
                factor = np.exp(dip * sharpness)
                weight[j], u[j] = own[_TOTAL, j] * factor, own[_MOMENT, j] * factor
                place[j], older[j], newer[j] = 2 * offset / group[_WIDTH] - 1, 0.0, 1.0
            for m in range(_NODES):  # `newer` is the Legendre polynomial of degree m
                total, moment, rise, fall = 0.0, 0.0, (2 * m + 1) / (m + 1), m / (m + 1)
                for j in range(_NODES):
                    total, moment = total + weight[j] * newer[j], moment + u[j] * newer[j]
                    older[j], newer[j] = newer[j], rise * place[j] * newer[j] - fall * older[j]
                moments[0, m] += total
                moments[1, m] += moment
        for m in range(_NODES):
            rule[_HEIGHT, m] = group[_POTENTIAL] + group[_CHORD] * group[_WIDTH] * _GAUSS[m]
            for j in range(_NODES):
                rule[_TOTAL, j] += moments[0, m] * _TO_WEIGHTS[m, j]
                rule[_MOMENT, j] += moments[1, m] * _TO_WEIGHTS[m, j]


@kernel(fastmath=VECTORISED, allocates=False)
def _descend(
    tree: PanelTree,
    period: float,
    x: Floats,
    t: Floats,
    u: Floats,
    stack: Integers,
    kept: tuple[Integers, Floats, Floats],
    work: Floats,
) -> None:
    """Fill `u`. In each slot, `kept` has the number of a panel, its facts and its rule."""
    panels, rules, sharpness = tree.panels, tree.rules, 0.5 / tree.eps
    numbers, kept_panels, kept_rules = kept
    for i in range(x.size):
        time, rate, images = t[i], 1 / t[i], 0
        if period > 0:
            if tree.eps * time > _FLAT * period**2:
                continue
            images = int(np.sqrt(0.25 + 4 * NEGLIGIBLE * tree.eps * time / period**2)) + 1
        # The least G is at most `least`. The sums are of a weight that is 1 at G = `floor`.
        least, floor, total, moment = 1e200, 1e200, 0.0, 0.0
        for turn in range(2 * images + 1):
            image = -(turn + 1) // 2 if turn % 2 else turn // 2  # the nearest first: 0, −1, 1, …
            centre = x[i] - image * period
            stack[0], top = 1, 1
            while top:
                top -= 1
                k = stack[top]
                if k < len(panels) and panels[k, _WIDTH] == 0:  # beyond the last piece
                    continue
                is_group, slot = 2 * k < len(panels), np.uint64(k) % np.uint64(_SLOTS)
                if not is_group and numbers[slot] != k:
                    numbers[slot] = k
                    _sample(tree, k, kept_panels[slot], kept_rules[slot], work)
                panel = panels[k] if is_group else kept_panels[slot]

                # The least G on the panel, with the chord in place of ∫u₀.
                near = (panel[_LEFT] - centre) + panel[_OFFSET]
                width, chord = panel[_WIDTH], panel[_CHORD]
                distance = min(max(-time * chord, near), near + width)
                estimate = 0.5 * rate * distance**2 + panel[_POTENTIAL] + chord * (distance - near)
                least = min(least, estimate + panel[_BULGE])
                excess = (estimate + panel[_DIP] - least) * sharpness
                if excess > NEGLIGIBLE:
                    continue

                slope = (near + 0.5 * width) * rate + chord
                change = (abs(slope) + width * rate) * width * sharpness
                rough = (panel[_BULGE] - panel[_DIP]) * sharpness
                if is_group:
                    has_rule = k < len(rules) and np.isfinite(rules[k, _TOTAL, 0])
                    is_resolved = has_rule and change <= _INTERPOLATED and rough <= _ROUGH
                else:  # a panel that weighs little needs fewer digits
                    allowed = _INTEGRATED + 2 * max(excess, 0.0)
                    is_resolved = change + rough / (2 * _SAG) <= allowed or k >= tree.deepest
                if not is_resolved:
                    downhill = int(slope < 0)  # is taken first, to tighten `least` early
                    stack[top], stack[top + 1] = 2 * k + 1 - downhill, 2 * k + downhill
                    top += 2
                    continue

                if estimate < floor:
                    rescale = _decay((floor - estimate) * sharpness)
                    total, moment, floor = total * rescale, moment * rescale, estimate
                rule = rules[k] if is_group else kept_rules[slot]
                sums = _apply(rule, near, width, rate, floor, sharpness)
                total, moment = total + sums[0], moment + sums[1]
        u[i] = moment / total


@kernel(fastmath=True, allocates=False, forceinline=True)
def _apply(
    rule: Floats, near: float, width: float, rate: float, floor: float, sharpness: float
) -> tuple[float, float]:
    """Return ∫w and ∫u₀·w over a panel that begins at y = x + `near`."""
    total, moment = 0.0, 0.0
    for j in range(rule.shape[1]):
        height = rule[_HEIGHT, j] + 0.5 * rate * (near + width * _GAUSS[j]) ** 2
        factor = _decay((height - floor) * sharpness)
        total, moment = total + rule[_TOTAL, j] * factor, moment + rule[_MOMENT, j] * factor
    return total, moment


@kernel(fastmath=VECTORISED, allocates=False)
def _sample(tree: PanelTree, k: int, panel: Floats, rule: Floats, work: Floats) -> None:
    """Fill in the facts and the Gauss rule of panel k, which is a piece or a part of one."""
    whole, parts = k, 1
    while whole >= len(tree.panels):
        whole, parts = whole // 2, 2 * parts
    piece, part = whole - len(tree.panels) // 2, k - whole * parts
    width, local, u = tree.panels[whole, _WIDTH] / parts, work[0], rule[_MOMENT]
    for j in range(_NODES):
        local[j] = 2 * (part + _GAUSS[j]) / parts - 1
    evaluate_series(tree.potential[piece], local, rule[_HEIGHT], work[1])
    evaluate_series(tree.initial[piece], local, u, work[1])
    low, high, mean = u[0], u[0], 0.0
    for j in range(_NODES):
        low, high, mean = min(low, u[j]), max(high, u[j]), mean + u[j] * _WEIGHTS[j] / 2
        rule[_TOTAL, j] = width * _WEIGHTS[j] / 2
        rule[_MOMENT, j] = u[j] * rule[_TOTAL, j]
    panel[_LEFT], panel[_OFFSET], panel[_WIDTH] = tree.panels[whole, _LEFT], part * width, width
    panel[_POTENTIAL], panel[_CHORD] = rule[_HEIGHT, 0] - mean * width * _GAUSS[0], mean
    panel[_DIP], panel[_BULGE] = -_SAG * (high - low) * width, _SAG * (high - low) * width


@kernel(inline="always")
def _decay(z: float) -> float:
    """Return exp(−z) by scaling and squaring, which vectorises where `exp` does not."""
    s = min(z, 90.0) * (-1 / 128)
    high = 1 / 362880 + s * (1 / 3628800 + s * (1 / 39916800 + s * (1 / 479001600)))
    middle = 1 / 120 + s * (1 / 720 + s * (1 / 5040 + s * (1 / 40320 + s * high)))
    value = 1 + s * (1 + s * (1 / 2 + s * (1 / 6 + s * (1 / 24 + s * middle))))
    for _ in range(7):
        value *= value
    return value
