"""What every reference offers."""

import math
import time
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.model.case import Case
from burgers_core.model.inputs.samples import Samples
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.fitting.chebyshev_fit import TooRough, fit_many
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import spans_of
from burgers_core.references.conditioning import Conditioning

ROUNDING = float(np.finfo(float).eps)
TOO_MANY_FRONTS = "the reference has too many fronts to sample"
_MANY_BREAKS = 100


class ReferenceUnavailable(RuntimeError):
    """The reference could not be had within the time or memory allowed."""


class Reference(ABC):
    """The solution that errors are measured against. Call it as `exact(x, t)`."""

    def __init__(self, case: Case, deadline: float = math.inf) -> None:
        self.case = case
        self.deadline = deadline  # of time.monotonic()

    @staticmethod
    def applies(case: Case) -> bool:
        """Whether it is the solution of this case for all time."""
        return False

    @staticmethod
    def may_apply(case: Case) -> bool:
        """Whether it is the solution for as long as it happens to meet the boundary conditions."""
        return False

    @property
    def standard(self) -> "Reference":
        """The reference for `case.standard`, which gives the wave speed."""
        return self

    @property
    @abstractmethod
    def kind(self) -> str:
        """One of "closed-form", "cole-hopf", "entropy" and "computed"."""

    @property
    @abstractmethod
    def accuracy(self) -> float:
        """A bound on its absolute error, up to the final time and any later one asked for."""

    @abstractmethod
    def values(self, x: Floats, t: Floats) -> Floats:
        """Return u at points of the interval, each with its time. Both are flat and as long."""

    @abstractmethod
    def frames(self, times: Floats) -> list[Piecewise]:
        """Return the whole profile at each time, to `accuracy`."""

    def conditioning(self, times: Floats) -> Conditioning:
        """The accuracy of each of those frames, and whether the problem magnifies errors there."""
        return Conditioning(np.full(times.size, self.accuracy), np.zeros(times.size, dtype=bool))

    def roughly(self, share: float) -> "Reference":
        """Return one that may err by that share of each frame's range, if that saves work."""
        return self

    def __call__(self, x: ArrayLike, t: ArrayLike) -> Any:
        """Return u at any x of the interval and t from the initial time on. They broadcast."""
        places, times = np.broadcast_arrays(inside(self.case, x), np.asarray(t, dtype=float))
        if (bad := times[~(np.isfinite(times) & (times >= self.case.t_start))]).size:
            initial = f"the initial time, t = {self.case.t_start:.15g}"
            raise ValueError(f"t = {bad[0]:.15g} is not a time from {initial}, on.")
        if not places.size:
            return np.empty(places.shape)
        return self.values(places.flatten(), times.flatten()).reshape(places.shape)[()]

    def __repr__(self) -> str:
        return f"<Reference for {self.case.problem.name}: {self.kind}>"

    def check_deadline(self) -> None:
        if time.monotonic() > self.deadline:
            raise ReferenceUnavailable("the reference ran out of time")

    def _one_time(self, t: float) -> Floats:
        """Check the argument of `shocks`, and return it as an array of times."""
        if np.ndim(t):
            raise ValueError("shocks(t) takes one time. For several, call it with each in turn.")
        self(self.case.x_min, t)  # refuses a bad time
        return np.array([t], dtype=float)


class Analytic(Reference):
    """A reference that can be evaluated anywhere, and errs by rounding alone."""

    _last_frames: tuple[bytes, list[Piecewise]] | None = None

    @property
    def accuracy(self) -> float:
        # Rounding moves a front by a fraction of how far out it lies, and a front is steep.
        case = self.case
        moved = max(2 * ROUNDING, case.initial_tolerance / 10) * (case.extent + self._travel)
        open_boundaries = case.periodic or all(
            boundary.follows_formula for boundary in case.boundaries
        )
        half_jump = case.u_range.spread / 2 if open_boundaries else case.scale
        floor = case.scale * max(1e-12, 10 * case.initial_tolerance)
        return max(floor, moved * half_jump**2 / (2 * case.eps))

    @property
    def _travel(self) -> float:
        """How far beyond the interval its arithmetic reaches."""
        return self.case.scale * self.case.duration if self.case.periodic else 0.0

    def frames(self, times: Floats) -> list[Piecewise]:
        """Fit the frames, and keep the last: a run's errors and its notices ask for the same."""
        key, last = times.tobytes(), self._last_frames
        if not last or last[0] != key:
            last = self._last_frames = key, self._fitted_frames(times)
        return list(last[1])

    def _fitted_frames(self, times: Floats) -> list[Piecewise]:
        case = self.case
        later = times[times > case.t_start]
        if not later.size:
            return [case.initial] * times.size

        def sample(x: Floats, owners: Integers) -> Floats:
            self.check_deadline()
            return self.values(x.ravel(), later[owners].repeat(x.shape[1])).reshape(x.shape)

        tolerance = 0.8 * self.accuracy / case.scale
        layer = -2 * case.eps * math.log(min(tolerance, 1e-3))  # a shock's tail is exp(−Δu·x/2ε)
        try:
            pieces = self._first_pieces(later)
            fitted = iter(fit_many(sample, *pieces, tolerance, case.scale, 4000, layer))
        except TooRough:
            raise ReferenceUnavailable(TOO_MANY_FRONTS) from None
        return [next(fitted) if begun else case.initial for begun in times > case.t_start]

    def _first_pieces(self, times: Floats) -> tuple[Floats, Integers]:
        """Return the spans that fitting begins with, and the number of the time of each.

        The initial breaks are carried along characteristics, so that no narrow pulse is missed.
        """
        case, elapsed = self.case, times - self.case.t_start
        initial = case.line or case.initial
        breaks = initial.breaks
        if breaks.size > _MANY_BREAKS and case.eps:
            # Viscosity has widened every pulse to √(εt), which a piece ten times as wide shows.
            counts = np.ceil(case.length / (10 * np.sqrt(case.eps * elapsed)))
            if counts.mean() < breaks.size:
                spans = [spans_of(np.linspace(case.x_min, case.x_max, int(n) + 1)) for n in counts]
                return np.concatenate(spans), np.arange(times.size).repeat(counts.astype(int))
        carried = (breaks - case.x_min + np.outer(elapsed, initial(breaks))) / case.length
        carried = carried % 1 if case.periodic else carried.clip(0, 1)
        fractions = np.sort(np.c_[np.zeros(times.size), carried.round(8), np.ones(times.size)])
        x = np.where(fractions == 1, case.x_max, case.x_min + case.length * fractions)
        owners, pieces = np.nonzero(np.diff(x, axis=1) > 0)
        return np.column_stack((x[owners, pieces], x[owners, pieces + 1])), owners


def inside(case: Case, x: ArrayLike) -> Floats:
    """Wrap x into a periodic interval. For any other, raise ValueError if x lies outside."""
    x = np.asarray(x, dtype=float)
    if not x.size or (case.x_min <= x.min() and x.max() <= case.x_max):
        return x
    within = np.clip(x, case.x_min, case.x_max)
    # An end of the interval may be the round number that a sample's place stood for.
    rounding = case.u0.rounding if isinstance(case.u0, Samples) and not case.periodic else 0.0
    stray = ~(np.abs(x - within) <= 1e-9 * case.length + rounding)
    if case.periodic and np.isfinite(x).all():
        return np.where(stray, case.x_min + (x - case.x_min) % case.length, within)
    if stray.any():
        place, low, high = (f"{v:.15g}" for v in (x[stray].flat[0], case.x_min, case.x_max))
        raise ValueError(f"x = {place} lies outside the interval [{low}, {high}].")
    return within


def nearest_inside(case: Case, x: Floats) -> Floats:
    """Wrap x into a periodic interval, or clip it to any other."""
    return inside(case, x) if case.periodic else x.clip(case.x_min, case.x_max)
