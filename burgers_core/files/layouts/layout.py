"""One way to take a file's numbers for x, t and u."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from burgers_core.files.contents import (
    Array,
    Table,
    counted,
    is_monotone,
    onward_gaps,
    repeated_edges,
)

_FEWEST_STEPS = 20  # uneven whole numbers below this are times
_BLOWN_UP = 1e6  # the growth of max |u|


@dataclass(frozen=True)
class Layout:
    """One reading of a file. `u` is a matrix [t, x], or else x, t and u are flat and equally long.

    A coordinate that the file does not give is None.
    """

    key: str  # the value of `reading` that asks for it
    u: Array
    x: Array | None
    t: Array | None
    how: str  # in words, after "256 points × 100 times"
    variable: str = ""  # whose values these are; a fit may choose axes, but never a variable
    rank: int = 0  # only the lowest is taken unasked
    is_fallback: bool = False  # taken only if it fits well, and clearly better than the others
    final_time: float | None = None  # that the file states, for when there is no t
    shares: Array | None = None  # of the time span, for when there is no t; even if None

    @property
    def is_matrix(self) -> bool:
        return self.u.ndim == 2

    @property
    def has_a_mesh(self) -> bool:
        return self.u.shape[-1] > 3

    def described(self, size: str = "") -> str:
        if not size and self.is_matrix:
            size = f"{self.u.shape[1]:,} points × {counted(len(self.u), 'time')}"
        name = "" if self.variable in ("", "u") else f"{self.variable}: "
        return f"{name}{size or counted(self.u.size, 'value')}, {self.how}"

    def varied(self, mark: str, words: str, **changes: Any) -> "Layout":
        """Return a changed copy, with `mark` added to its key and `words` to its description."""
        return replace(self, key=f"{self.key} {mark}", how=f"{self.how}, {words}", **changes)


def as_fallbacks(layouts: Iterable[Layout]) -> Iterator[Layout]:
    return (replace(layout, is_fallback=True) for layout in layouts)


def is_counter(values: Array) -> bool:
    """Whether the values are 0, 1, 2, … or 1, 2, 3, …"""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(values.size))


def with_counters_doubted(layout: Layout, step: float | None, counts: bool) -> Iterator[Layout]:
    """Yield the layout, and variants in which whole-number x or t only count points or steps.

    `step` is the file's dt. With `counts`, t is more likely a count than a time.
    """
    options = [layout]
    if layout.is_matrix and layout.x is not None and is_counter(layout.x):
        options.append(layout.varied("numbered-points", "the points only numbered", x=None))
    t = layout.t
    if t is None or not (layout.is_matrix and t.size > 1 and are_whole(t)):
        yield from options
        return
    yield from as_fallbacks(options) if counts else options
    for option in options:
        if np.ptp(np.diff(t)) == 0:
            yield option.varied("numbered-times", "the times only numbered", t=None)
        elif t.min() >= 0 and (counts or t.max() >= _FEWEST_STEPS) and is_monotone(t):
            yield option.varied("steps", "the times as steps", t=None, shares=t / t.max())
        if step and step > 0:
            yield option.varied(
                "dt-steps", "the times as steps of dt", t=t * step, is_fallback=True
            )


def are_whole(values: Array) -> bool:
    return bool(np.isfinite(values).all()) and np.array_equal(values, values.round())


def with_empty_frames(layout: Layout, table: Table) -> Iterator[Layout]:
    """Yield the layout, and a variant that takes empty cells at the table's end as NaN frames.

    Where the times are assumed to be even, the number of frames changes all of them.
    """
    count, values = 0, table.values
    if layout.is_matrix and layout.t is None and len(layout.u) > 1:
        last = layout.u[-1]
        for edge, empty in ((values[-1], table.empty_rows), (values[:, -1], table.empty_columns)):
            if empty and np.array_equal(last, edge[-last.size :], equal_nan=True):
                count = empty
    is_blown_up = count > 0 and _has_blown_up(layout.u)
    if count < 2 and not is_blown_up:  # one separator too many is common
        yield layout
        return
    u = np.pad(layout.u, ((0, count), (0, 0)), constant_values=np.nan)
    padded = layout.varied("empty", "the empty cells at its end as NaN", u=u)
    likely, unlikely = (padded, layout) if is_blown_up else (layout, padded)
    yield from (likely, replace(unlikely, is_fallback=True))


def _has_blown_up(u: Array) -> bool:
    """Whether the last frame is far larger than the first, or either has a NaN."""
    return not np.abs(u[-1]).max() <= _BLOWN_UP * (1 + np.abs(u[0]).max())


def with_other_times(layout: Layout, step: float | None, number: float | None) -> Iterator[Layout]:
    """Yield the layout and, if it has no times, variants that skip t = 0 or are `step` apart.

    `number` is one that may be the time of a single frame, such as the 2 in "u_t2.csv".
    """
    yield layout
    count = len(layout.u)
    if layout.t is None and layout.final_time is None and count == 1 and number is not None:
        yield layout.varied(
            "named", "at the time in its name", t=np.array([number]), is_fallback=True
        )
    if layout.t is not None or layout.shares is not None or count < 2 or layout.is_fallback:
        return
    fallback, shares = replace(layout, is_fallback=True), np.arange(1, count + 1) / count
    yield fallback.varied("later", "without the initial frame", shares=shares)
    if step and step > 0:
        yield fallback.varied("dt", "a frame for each dt", final_time=step * (count - 1))
        words = "a frame after each dt"
        yield fallback.varied("dt-later", words, final_time=step * count, shares=shares)


def element_sides(layout: Layout) -> tuple[Layout, Layout] | None:
    """Split DG output, which has two values at each edge between elements, into its two sides.

    Each side has one value at each x. Return None for other layouts.
    """
    x = layout.x
    if x is None or x.size < 4 or not np.isfinite(x).all():
        return None
    is_edge = repeated_edges(x)
    if not layout.is_matrix and layout.t is not None:
        is_edge &= layout.t[1:] == layout.t[:-1]
    edges = np.flatnonzero(is_edge)
    if not edges.size:
        return None
    gaps, points = onward_gaps(x), edges[0] + 1
    is_inner = ~is_edge & (gaps > 0)
    is_regular = not ((edges + 1) % points).any() and not is_inner[points - 1 :: points].any()
    # Too few digits also repeat an x here and there, and then the smallest gap is a power of 10.
    exponent = np.log10(gaps[is_inner].min())
    if not is_regular and abs(exponent - round(exponent)) < 1e-6:
        return None
    t = layout.t if layout.is_matrix or layout.t is None else np.delete(layout.t, edges)
    merged = replace(layout, x=np.delete(x, edges), t=t, how=f"{layout.how}, in elements")
    left, right = (replace(merged, u=np.delete(layout.u, k, axis=-1)) for k in (edges + 1, edges))
    return left, right
