"""A shock that is not where the exact one is."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from burgers_core.diagnostics.faults.frames import Fault, Frame, separation, unrolled
from burgers_core.model.case import Case
from burgers_core.model.wording import place_text, rounded_text, time_text

_MOST_SHOCKS = 6  # to look at in a frame
_WIDEST = 0.2  # of the interval; a gentler fall is no shock
_WEAKEST = 0.05  # of the data's range
_TAIL = 0.03  # of its steepest slope: where a shock ends
_FEWEST_POINTS = 8


class Shock(NamedTuple):
    """An exact shock in one frame, and the same one in the data."""

    t: float
    x: float  # where the exact u is halfway down
    speed: float  # that value of u, by the Rankine–Hugoniot condition
    shift: float  # from x to where the data fall through that value
    blur: float  # the spacing of the points, and what smearing alone may shift it by
    width: float  # the exact jump over its steepest slope


def misplaced_shock(case: Case, frames: Iterable[Frame], cells: float = 2) -> Fault | None:
    """Find the shock that strays furthest, if it is that many cells off in several frames."""
    history = [found for frame in frames if (found := list(shocks_in(case, frame)))]
    strays = [s for found in history for s in found if abs(s.shift) > cells * s.blur]
    if not strays or len({shock.t for shock in strays}) < min(2, len(history)):
        return None
    worst = max(strays, key=lambda shock: abs(shock.shift))
    text = (
        f"At t = {time_text(case, worst.t)} the shock is at "
        f"x = {place_text(case, worst.x + worst.shift, abs(worst.shift))}, and belongs at "
        f"{place_text(case, worst.x, abs(worst.shift))}"
    )
    t, _, speeds, shifts, *_ = np.array(_path(case, worst, history)).T
    lag = np.polyfit(t, shifts, 1)[0] if t.size > 2 else 0.0
    if abs(lag) * np.ptp(t) > abs(worst.shift) / 2:  # it has strayed bit by bit
        theirs, true = (rounded_text(speeds.mean() + gap, abs(lag) / 10) for gap in (lag, 0))
        text += f". It moves at speed {theirs}, and the Rankine–Hugoniot condition gives {true}"
    return Fault(strays[0].t, text)


def shocks_in(case: Case, frame: Frame) -> Iterator[Shock]:
    """Yield a frame's shocks, steepest first. A layer that a boundary holds in place is none."""
    if frame.x.size < _FEWEST_POINTS:
        return
    t, x, u, exact = unrolled(frame, case)
    slopes = np.diff(exact) / np.maximum(np.diff(x), 1e-300)
    turn = x.size // 3 if case.periodic else 0
    unseen = slopes.copy()
    unseen[:turn] = unseen[x.size - turn :] = 0
    for _ in range(_MOST_SHOCKS):
        steepest = int(unseen.argmin())
        if not unseen[steepest] < 0:
            return
        gentle = np.flatnonzero(slopes > _TAIL * slopes[steepest])
        top = int(gentle[gentle < steepest].max(initial=-1)) + 1
        foot = int(gentle[gentle > steepest].min(initial=slopes.size))
        faces = np.arange(top, foot)
        unseen[faces % turn + turn if turn else faces] = 0
        jump, level = exact[top] - exact[foot], (exact[top] + exact[foot]) / 2
        width = jump / -slopes[steepest]
        place = np.interp(-level, -exact[top : foot + 1], x[top : foot + 1])
        is_layer = steepest in (0, slopes.size - 1) or min(place - x[0], x[-1] - place) < width
        if is_layer or jump < _WEAKEST * case.u_range.height or width > _WIDEST * case.length:
            continue
        falls = np.flatnonzero((u[:-1] >= level) & (u[1:] < level))
        if falls.size:
            i = falls[np.abs(x[falls] - place).argmin()]
            gap, drop = x[i + 1] - x[i], u[i] - u[i + 1]
            # Smearing moves the middle of a front that is not symmetric.
            blur = gap + abs(jump * gap / drop - width) / 4
            shift = x[i] + gap * (u[i] - level) / drop - place
            yield Shock(t, float(place), float(level), float(shift), float(blur), float(width))


def _path(case: Case, last: Shock, history: list[list[Shock]]) -> list[Shock]:
    """Follow a shock back in time. In each frame it is the one that was heading nearest to it."""
    path = [last]

    def miss(earlier: Shock) -> float:
        heading = earlier.x + earlier.speed * (path[-1].t - earlier.t)
        return abs(separation(case, path[-1].x, heading))

    for found in reversed(history):
        if found[0].t < last.t:
            path.append(min(found, key=miss))
    return path
