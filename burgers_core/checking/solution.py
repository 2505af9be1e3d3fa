"""The solution to be judged, as frames in order of time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from burgers_core.files.contents import Array, DataError, counted
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.precision import rounding_of

FEWEST_POINTS = 8  # that make a frame a profile, with a shape and two ends
_BATCH = 100_000  # values that are worked on at once


class Points(NamedTuple):
    """Values with their places, as flat arrays of one length in order of time."""

    x: Floats
    t: Floats
    u: Floats
    cells: Floats | None  # for averages, the rows left edge and right edge


@dataclass(frozen=True)
class Solution:
    """Frame k is u[starts[k] : starts[k + 1]], at rising x. All of it is finite."""

    times: Floats
    starts: Integers
    x: Floats  # one grid for all frames, or else as long as u
    u: Floats
    rounding: float  # of u
    blow_up: float | None = None  # the time of the first NaN or Inf, where the frames stop
    averaged: bool = False  # the values are cell averages

    @property
    def has_one_grid(self) -> bool:
        return self.x.size == self.starts[1]

    @cached_property
    def counts(self) -> Integers:
        return np.diff(self.starts)

    @cached_property
    def spacing(self) -> float:
        """The mean gap between the points of a frame."""
        return float(np.ptp(self.x) / max(self.counts.mean() - 1, 1))

    @property
    def has_profiles(self) -> bool:
        return bool(self.counts.min() >= FEWEST_POINTS)

    @property
    def is_scattered(self) -> bool:
        return bool(self.counts.max() < FEWEST_POINTS)

    @property
    def size_in_words(self) -> str:
        least, most = self.counts.min(), self.counts.max()
        points = counted(most, "point") if least == most else f"{least:,} to {most:,} points"
        return f"{points} × {counted(self.times.size, 'time')}"

    @property
    def missing_points(self) -> str | None:
        """A sentence, if the first short frame lacks a stretch of the usual grid."""
        full, usual = int(self.counts.argmax()), self.counts.max()
        short = np.flatnonzero(self.counts < usual)
        if self.is_scattered or not 0 < short.size <= self.times.size / 2:
            return None
        k = short[0]
        lacking = np.flatnonzero(~np.isin(self.grid(full), self.grid(k)))
        if np.ptp(lacking) + 1 != usual - self.counts[k]:
            return None
        return (
            f"The frame at t = {self.times[k]:g} has only {self.counts[k]:,} of the "
            f"{usual:,} points. Is the file cut short?"
        )

    def part(self, k: int) -> slice:
        return slice(self.starts[k], self.starts[k + 1])

    def grid(self, k: int) -> Floats:
        return self.x if self.has_one_grid else self.x[self.part(k)]

    def frame(self, k: int) -> Floats:
        return self.u[self.part(k)]

    def points(self, frames: Integers) -> Points:
        grids = [self.grid(k) for k in frames]
        cells = np.hstack([cells_between(cell_edges(x)) for x in grids]) if self.averaged else None
        t = self.times[frames].repeat(self.counts[frames])
        return Points(np.concatenate(grids), t, np.concatenate([*map(self.frame, frames)]), cells)

    def batches(self) -> Iterator[tuple[Integers, slice]]:
        """Yield the numbers of a few frames at a time, with the part of u that they fill."""
        cuts = np.flatnonzero(np.diff(self.starts[:-1] // _BATCH)) + 1
        for frames in np.split(np.arange(self.times.size), cuts):
            yield frames, slice(self.starts[frames[0]], self.starts[frames[-1] + 1])

    def probe(self, first_frame: int = 0, most_frames: int = 6, most_points: int = 256) -> Points:
        """Pick a small sample of the points for fitting, with the steepest among them."""
        if self.is_scattered:
            most_frames *= most_points // FEWEST_POINTS
        points = self.points(first_frame + spread(self.times.size - first_frame, most_frames))
        (x, t, u, cells), most = points, most_frames * most_points
        if u.size <= most:
            return points
        steps = np.abs(np.diff(u)) * (np.diff(t) == 0)
        steepest = np.argpartition(steps, -most // 8)[-most // 8 :]
        kept = np.union1d(spread(u.size, most), steepest)
        return Points(x[kept], t[kept], u[kept], None if cells is None else cells[:, kept])

    def first_frames(self, count: int) -> "Solution":
        times, starts = self.times[:count], self.starts[: count + 1]
        x, u = self.x[: starts[-1]], self.u[: starts[-1]]
        return replace(self, times=times, starts=starts, x=x, u=u)

    def only_at(self, inside: Array) -> "Solution":
        """Keep the points that this mask of x selects. A frame that has none left is dropped."""
        kept = np.tile(inside, self.times.size) if self.has_one_grid else inside
        counts = np.add.reduceat(kept, self.starts[:-1], dtype=np.int64)
        starts = np.r_[0, counts[counts > 0].cumsum()]
        times = self.times[counts > 0]
        return replace(self, times=times, starts=starts, x=self.x[inside], u=self.u[kept])


def spread(count: int, most: int) -> Integers:
    """Pick at most `most` of `count` indices, evenly, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def cells_between(edges: Floats) -> Floats:
    """Give the left edges of the cells as one row, and their right edges as another."""
    return np.array([edges[:-1], edges[1:]])


def cell_edges(centres: Floats) -> Floats:
    """Find the edges of cells that have these centres. Where none fit, they lie halfway."""
    if centres.size < 2:
        raise DataError("Cell averages need at least two cells at each time.")
    middles = (centres[1:] + centres[:-1]) / 2
    halfway = np.r_[2 * centres[0] - middles[0], middles, 2 * centres[-1] - middles[-1]]
    gaps = np.diff(centres)
    if np.ptp(gaps) <= 1e-9 * gaps[0]:
        return halfway
    # Each edge mirrors the one before in a centre. The free first edge makes the widths smoothest.
    signs = (-1.0) ** np.arange(centres.size + 1)
    edges = signs * np.r_[0, np.cumsum(2 * centres * signs[1:])]
    order = min(4, centres.size)
    edges -= signs * np.median(np.diff(edges, order) / np.diff(signs, order))
    return edges if (np.abs(edges - halfway)[1:] < np.diff(halfway) / 4).all() else halfway


def from_matrix(u: Array, x: Array, t: Array) -> Solution:
    """Make a solution of u[t, x]. The coordinates may come in any order."""
    _require_finite(x, t)
    by_x, by_t = np.argsort(x, kind="stable"), np.argsort(t, kind="stable")
    x, t = x[by_x], t[by_t]
    if (np.diff(by_x) != 1).any() or (np.diff(by_t) != 1).any():
        u = u[np.ix_(by_t, by_x)]
    if (x[1:] == x[:-1]).any() or (t[1:] == t[:-1]).any():
        return from_points(u.ravel(), np.tile(x, t.size), t.repeat(x.size))
    return _until_blow_up(t, x.size * np.arange(t.size + 1), x, u.ravel())


def from_points(u: Array, x: Array, t: Array) -> Solution:
    """Make a solution of flat arrays in any order. A point that is there twice counts once."""
    _require_finite(x, t)
    if not ((t[1:] > t[:-1]) | ((t[1:] == t[:-1]) & (x[1:] > x[:-1]))).all():
        order = np.lexsort((x, t))
        u, x, t = u[order], x[order], t[order]
    again = np.r_[False, (t[1:] == t[:-1]) & (x[1:] == x[:-1])]
    if again.any():
        differs = again[1:] & (u[1:] != u[:-1]) & np.isfinite(u[1:])
        if differs.any():
            k = int(differs.argmax())
            raise DataError(
                f"There are two values at x = {x[k]:.9g}, t = {t[k]:.9g}: {u[k]:.9g} and "
                f"{u[k + 1]:.9g}. Save one run in a file, with enough digits for x and t."
            )
        u, x, t = u[~again], x[~again], t[~again]
    starts = np.r_[0, 1 + np.flatnonzero(t[1:] != t[:-1]), t.size]
    if np.ptp(np.diff(starts)) == 0 and (x.reshape(-1, starts[1]) == x[: starts[1]]).all():
        x = x[: starts[1]].copy()
    return _until_blow_up(t[starts[:-1]], starts, x, u)


def _require_finite(x: Array, t: Array) -> None:
    for name, values in (("x", x), ("t", t)):
        if not (usable := np.abs(values) <= np.float64(1e12)).all():
            place = int(usable.argmin())
            raise DataError(f"Value {place + 1:,} of {name} is missing or out of range.")


def _until_blow_up(times: Array, starts: Integers, x: Array, u: Array) -> Solution:
    """Make a solution of the frames that come before the first NaN or Inf."""
    solution = Solution(times, starts, x, u, 0.0)
    if not (finite := np.isfinite(u)).all():
        count = int(np.searchsorted(starts, finite.argmin(), side="right")) - 1
        if not count:
            raise DataError(
                f"The first frame, at t = {times[0]:g}, already has NaN, Inf or an empty cell, so "
                "there is nothing to judge."
            )
        solution = replace(solution.first_frames(count), blow_up=float(times[count]))
    # A run on its way to a blow-up, or one of a few round values, says nothing of its digits.
    early = solution.first_frames((solution.times.size + 2) // 2).u
    rounding = min(rounding_of(early), 2e-3 * float(np.abs(solution.frame(0)).max()))
    return replace(solution, u=np.asarray(solution.u, dtype=float), rounding=rounding)
