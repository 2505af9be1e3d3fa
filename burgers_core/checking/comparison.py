"""The exact values at a solution's own points, and the norms of the difference."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from burgers_core.checking.problem import Posed
from burgers_core.checking.solution import Points, Solution, cell_edges, spread
from burgers_core.diagnostics.faults.frames import Frame
from burgers_core.files.contents import Array
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.references.base import Reference, inside

_WORTH_A_FIT = 1500  # points in a frame, beyond which its whole profile is the cheaper way
_FRAMES_AT_ONCE = 128
_SINGLE_PRECISION = 1.2e-7  # which a reference can attest


@dataclass(frozen=True)
class Comparison:
    """A solution beside the exact values of a problem."""

    solution: Solution
    posed: Posed
    exact: Floats  # as long as the solution's u
    norms: Floats  # a row per time: L1, L2, L∞, and L2 relative to the exact frame's
    relative_l2: float  # over all values, without weights

    @property
    def case(self) -> Case:
        return self.posed.case

    @property
    def max_error(self) -> float:
        return float(self.norms[:, 2].max())

    @cached_property
    def worst(self) -> tuple[int, int]:
        """The frame and the point of the largest error. Of two mirror images, the left is taken."""
        k = int(self.norms[:, 2].argmax())
        return k, int(np.argmax(np.abs(self.error(k)) >= (1 - 1e-6) * self.max_error))

    @property
    def floor(self) -> float:
        """The error below which nothing can be said about the solver."""
        return self.posed.reference.accuracy + self.solution.rounding

    @property
    def is_off(self) -> Array:
        """For each frame, whether it errs by more than the data's rounding and float32's."""
        rounding = 3 * self.solution.rounding + _SINGLE_PRECISION * self.case.scale
        return ~(self.norms[:, 2] <= rounding)

    @property
    def begins_at_start(self) -> bool:
        return bool(self.solution.times[0] <= self.case.t_start)

    @property
    def starts_right(self) -> bool:
        """Whether there is a first frame that is the initial condition, to rounding."""
        return self.begins_at_start and not self.is_off[0]

    @property
    def height(self) -> float:
        """The range of the problem's data."""
        return self.case.u_range.spread or self.case.scale

    def some_frames(self, most: int) -> Integers:
        """Pick at most that many frames evenly, and add the one with the largest error."""
        return np.union1d(spread(self.solution.times.size, most), [self.worst[0]])

    def exact_frame(self, k: int) -> Floats:
        return self.exact[self.solution.part(k)]

    def frame(self, k: int) -> Frame:
        solution = self.solution
        return Frame(solution.times[k], solution.grid(k), solution.frame(k), self.exact_frame(k))

    def speeds(self, k: int) -> Frame:
        """Give frame k in wave speeds, as the detectors of shocks take it with `case.standard`."""
        t, x, u, exact = self.frame(k)
        return Frame(t, x, self.case.flux.to_speed(u), self.case.flux.to_speed(exact))

    def error(self, k: int) -> Floats:
        return self.solution.frame(k) - self.exact_frame(k)


def compare(solution: Solution, posed: Posed) -> Comparison:
    case, reference, exact = posed.case, posed.reference, np.empty(solution.u.size)
    rows, sizes = [], []
    shared = _weights(solution, case, 0) if solution.has_one_grid else None
    for frames, part in solution.batches():
        reference.check_deadline()
        points, starts = solution.points(frames), solution.starts[frames] - part.start
        exact[part] = values = _lenient_at_jumps(reference, points, exact_at(reference, points))
        if shared is None:
            weights = np.concatenate([_weights(solution, case, k) for k in frames])
        else:
            weights = np.tile(shared, frames.size)
        norms, plain = _norms(np.abs(points.u - values), values, weights, starts)
        rows.append(norms)
        sizes.append(plain)
    with np.errstate(over="ignore"):
        error_size, exact_size = np.hypot.reduce(np.concatenate(sizes), axis=0)
        relative = float(_ratio(error_size, exact_size))
    return Comparison(solution, posed, exact, np.concatenate(rows), relative)


def exact_at(reference: Reference, points: Points) -> Floats:
    """Evaluate the reference at the points, or average it over their cells if they have any."""
    case, cuts = reference.case, np.flatnonzero(np.diff(points.t)) + 1
    x, cells = inside(case, points.x), points.cells
    is_dense = x.size > _WORTH_A_FIT * (cuts.size + 1) and reference.kind == "cole-hopf"
    if cells is None and not is_dense:
        return reference(x, points.t)
    values, starts, stops = np.empty(x.size), np.r_[0, cuts], np.r_[cuts, x.size]
    for first in range(0, starts.size, _FRAMES_AT_ONCE):
        batch = slice(first, first + _FRAMES_AT_ONCE)
        profiles = reference.frames(points.t[starts[batch]])
        for profile, part in zip(profiles, map(slice, starts[batch], stops[batch]), strict=True):
            values[part] = (
                profile(x[part]) if cells is None else averages(profile, cells[:, part], case)
            )
    return values


def _lenient_at_jumps(reference: Reference, points: Points, exact: Floats) -> Floats:
    """Change the exact values on a jump to the data's, if those lie between its two sides."""
    case = reference.case
    may_jump = points.t <= case.t_start if case.eps else np.full(points.t.size, True)
    doubted = np.flatnonzero(may_jump & (np.abs(points.u - exact) > 1e-3 * case.scale))
    if points.cells is not None or not doubted.size:
        return exact
    x, t, step = points.x[doubted], points.t[doubted], 1e-10 * case.length
    beside = x + np.array([[-step], [step]])
    sides = reference(beside if case.periodic else beside.clip(case.x_min, case.x_max), t)
    for outer, boundary in zip(sides, case.boundaries, strict=True):
        if boundary.is_dirichlet:
            on_it = np.abs(x - boundary.x) <= step
            outer[on_it] = boundary.history(t[on_it])
    low, high = sides.min(axis=0), sides.max(axis=0)
    jumps = high - low > 1e-3 * case.scale
    exact[doubted[jumps]] = points.u[doubted].clip(low, high)[jumps]
    return exact


def averages(profile: Piecewise, cells: Floats, case: Case) -> Floats:
    """Average the profile over cells, which are given as rows of left and of right edges."""
    integral = profile.antiderivative()
    if case.periodic:
        turns, within = np.divmod(cells - case.x_min, case.length)
        left, right = integral(case.x_min + within) + turns * integral(case.x_max)
    else:
        cells = cells.clip(case.x_min, case.x_max)
        left, right = integral(cells)
    return (right - left) / (cells[1] - cells[0])


def _weights(solution: Solution, case: Case, k: int) -> Floats:
    """Give the length that each point of frame k stands for, by the trapezoid rule or its cell."""
    x = solution.grid(k)
    if x.size == 1:
        return np.array([case.length])
    edges = cell_edges(x) if solution.averaged else np.r_[x[0], (x[1:] + x[:-1]) / 2, x[-1]]
    gaps = np.array([x[0] - case.x_min, case.x_max - x[-1]])
    if case.periodic and gaps.sum() <= 1.5 * max(x[1] - x[0], x[-1] - x[-2]):
        edges[[0, -1]] = x[0] - gaps.sum() / 2, x[-1] + gaps.sum() / 2
    elif not case.periodic:
        reached = gaps <= 1.01 * np.array([x[1] - x[0], x[-1] - x[-2]])
        edges[[0, -1]] = np.where(reached, [case.x_min, case.x_max], edges[[0, -1]])
    return np.diff(edges)


def _norms(
    error: Floats, exact: Floats, weights: Floats, starts: Integers
) -> tuple[Floats, Floats]:
    """Give each frame's norms, and the plain 2-norms of its error and of its exact values."""
    total = partial(np.add.reduceat, indices=starts)
    # Scaled, because the squares of a run that is blowing up would overflow.
    largest = np.maximum.reduceat(error, starts)
    scaled = error / np.maximum(largest, 1e-300).repeat(np.diff(np.r_[starts, error.size]))
    with np.errstate(over="ignore"):
        l1, l2 = largest * total(weights * scaled), largest * np.sqrt(total(weights * scaled**2))
        sizes = largest * np.sqrt(total(scaled**2)), np.sqrt(total(exact**2))
        return np.column_stack([l1, l2, largest, _ratio(*sizes)]), np.column_stack(sizes)


def _ratio(error: Floats, exact: Floats) -> Floats:
    return np.where(exact > 0, error / np.maximum(exact, 1e-300), np.where(error > 0, np.inf, 0))
