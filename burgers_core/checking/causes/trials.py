"""Run our own schemes on the user's mesh, for the stated problem or for a variant of it."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from burgers_core.checking.comparison import Comparison
from burgers_core.checking.solution import spread
from burgers_core.errors import SettingsError
from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.model.flux import Flux
from burgers_core.model.readers import BoundaryReader
from burgers_core.model.source import Source
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.least_squares import Allowance, root_mean_square
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import concatenated
from burgers_core.numerics.separable import Separable
from burgers_core.references.base import ReferenceUnavailable, nearest_inside
from burgers_core.solvers.plan import plan_for

_FRAMES, _SCATTERED_FRAMES, _POINTS = 6, 48, 512  # that are compared, and points in each
_FEWEST_CELLS = 8
_USUAL_WORK, _MOST_WORK = 4e5, 4e6  # steps × cells of a trial; the first is a few milliseconds
_STEP_COST = 200  # in cells
_STAGES = 24  # spans of time, in each of which the source of a late term is constant
_MOST_REYNOLDS = 10  # of a cell; beyond it, a nonconservative scheme is no longer sound
_LEAST_CFL = 0.15  # of a sound Lax–Friedrichs run, which is stable only at ε = 0
_BLUR = 1.5  # cells; schemes differ in the shape of a shock, but agree on its place
_LEAST_FLUX = 1e-4  # stands for a = 0, since u follows from the wave speed


@dataclass(frozen=True)
class Trial:
    """u_t + a·f(u)_x + c·u_x = ε·u_xx + source·s, with the frame for t taken at clock·t + lag."""

    eps: float
    a: float = 1.0
    c: float = 0.0
    source: float = 1.0
    clock: float = 1.0
    lag: float = 0.0
    left: str | float | None = None  # a kind of boundary or a Dirichlet value; None is as stated
    right: str | float | None = None
    eps_in_data: bool = False  # formulas for u₀ and the boundaries take this ε too
    method: str = "weno5"
    cfl: float = 0.6
    from_points: bool = False  # it starts from u₀ at the user's points, so a jump stays sharp
    delays: tuple[float, float] | None = None  # how much earlier u·u_x takes its u and its u_x


class Yardstick(NamedTuple):
    """The errors of our sound schemes."""

    first_order: float  # the root mean square, blurred, of the worst
    second_order: float
    largest: float  # of any scheme, at any point


class Trials:
    """Runs trials, and compares them with the data at a sample of the data's own points."""

    def __init__(self, comparison: Comparison, frames: Integers, inferred: tuple[str, ...]) -> None:
        solution, case = comparison.solution, comparison.case
        self.comparison, self.posed, self.case = comparison, comparison.posed, case
        self.inferred = inferred  # the settings that came from the data
        worst = frames[comparison.norms[frames, 0].argmax()]
        most = _SCATTERED_FRAMES if solution.is_scattered else _FRAMES
        frames = np.union1d(frames[spread(frames.size, most)], [worst])
        # Neighbours are averaged and not skipped, or one point in a shock would stand for many.
        counts, (x, t, u, _) = solution.counts[frames], solution.points(frames)
        within = np.concatenate([*map(np.arange, counts)])
        firsts = np.flatnonzero(within % math.ceil(counts.max() / _POINTS) == 0)
        exact = np.concatenate([*map(comparison.exact_frame, frames)])
        sums = np.add.reduceat([x, u, exact], firsts, axis=1)
        self.x, self.u, self.exact = sums / np.diff(np.r_[firsts, x.size])
        self._times, self._frame_of = np.unique(t[firsts], return_inverse=True)

        gaps = np.diff(solution.grid(frames[-1]))
        if solution.is_scattered or not gaps.size:
            count = solution.u.size**0.5
        else:
            count = case.length * gaps.sum() / (gaps @ gaps)  # long gaps weigh more
        self.cells = max(round(count), _FEWEST_CELLS)
        self.spacing = case.length / self.cells
        # Rusanov's flux adds half of max|u|·Δx, and Lax–Friedrichs adds that over its CFL number.
        self.numerical_viscosity = speed_dx = case.standard.scale * self.spacing
        self.most_viscosity = self.numerical_viscosity * (0.6 if case.eps else 0.5 / _LEAST_CFL)
        # Forward Euler takes away u²·Δt/2, here at its longest stable step.
        self.euler_viscosity = speed_dx**2 / (2 * speed_dx + 4 * case.eps)
        longest_gap = np.diff(solution.times, prepend=case.t_start).max()
        self._longest_step = min(longest_gap, case.duration / 10)  # of an implicit scheme
        self.stated = Trial(case.eps)
        self._run, self._until = cache(self._solve), cache(case.until)
        points_per_cell = firsts.size / frames.size / self._affordable_cells(case.standard)
        self._blur = _BLUR * max(points_per_cell * case.length / float(np.ptp(solution.x) or 1), 1)
        self.error = self.size(self.u - self.exact)
        self.own_error = self.size(self.values(self.stated) - self.exact)

    def blurred(self, values: Floats) -> Floats:
        from scipy.ndimage import gaussian_filter1d  # here, because it is slow to import

        return gaussian_filter1d(values, min(self._blur, _POINTS / 16), axis=0)

    def size(self, error: Floats) -> float:
        return root_mean_square(self.blurred(error))

    def values(self, trial: Trial) -> Floats:
        return self._run(trial)[0]

    def residual(self, trial: Trial) -> Floats:
        return self.blurred(self.u - self.values(trial))

    def sound_errors(self, trial: Trial) -> dict[str, tuple[Floats, float, float]]:
        """Give each way in which a sound scheme errs here, with its least and largest weight."""
        best = replace(trial, method="weno5", cfl=Trial.cfl, from_points=False)
        cells, h = self._affordable_cells(self._case_of(best)), self.spacing
        values, (slopes, curvatures) = self.values(best), self._run(trial)[1]
        coarsening = self.cells / cells
        speed = abs(trial.a) * self.case.standard.scale + abs(trial.c)

        def error(method: str, order: int, viscosity: float = 0, cfl: float = 0.6) -> Floats:
            eps = trial.eps + viscosity * speed * h * coarsening
            other = replace(best, method=method, eps=eps, cfl=cfl, eps_in_data=False)
            return (self._run(other, cells)[0] - values) / coarsening**order

        errors: dict[str, tuple[Floats, float, float]] = {
            "upwind": (error("godunov", 1, cfl=0.3), 0, 1.2),
            "Rusanov": (error("muscl", 1, viscosity=0.5), 0, 1.2),
            "limiter": (error("muscl", 2), -3, 3),
            "averaging": (curvatures * h**2 / 8, -1, 1),  # or linear interpolation
        }
        if self.case.eps:
            errors["central"] = (error("lax-wendroff", 2, cfl=0.3), -2, 2)
            if abs(trial.a) * self.case.standard.u_range.height * h < _MOST_REYNOLDS * trial.eps:
                errors["nonconservative"] = (error("nonconservative", 1), 0, 1.2)
        # Euler's error is linear in Δt. An implicit step has the other sign, and may be long.
        (long, _, dt), (short, _, half) = (
            self._run(replace(best, method="godunov", cfl=cfl), cells) for cfl in (0.6, 0.3)
        )
        if dt > half:
            step = h / max(speed, self.case.standard.scale)
            most = max(self._longest_step / step, 1)
            errors["time step"] = ((long - short) / (dt - half) * step, -most, 1)
        # A first-order boundary, or a jump between two points, moves things by up to a cell.
        across = (self.x - self.case.x_min) / self.case.length
        elapsed = (self._times[self._frame_of] - self.case.t_start) / self.case.duration
        for name, share in {"left": 1 - across, "right": across, "later": elapsed}.items():
            errors[f"shift {name}"] = (slopes * h * share, -1, 1)
        return errors

    def yardstick(self, trial: Trial) -> Yardstick:
        sound, ours = self.sound_errors(trial), self.values(self.stated) - self.exact
        coarsening = self.cells / self._affordable_cells(self.case.standard)
        second = self.size(sound["limiter"][0] + ours / coarsening**2)
        first = max(self.size(e) for name, (e, *_) in sound.items() if name != "nonconservative")
        largest = max(np.abs(error).max() for error, *_ in sound.values())
        return Yardstick(first + second, second, coarsening * largest + np.abs(ours).max())

    def _late_errors(self) -> dict[str, tuple[Floats, float, float]]:
        """Give the errors of a semi-implicit step, which takes u, or u·u_x, at the old time."""
        step = self.euler_viscosity / self.case.standard.scale**2  # short, so its effect is linear
        on_time, speed, advection = (
            self.values(replace(self.stated, method="muscl", delays=delays))
            for delays in ((0, 0), (step, 0), (step, step))
        )
        most = self._longest_step / step
        return {"speed": (speed - on_time, 0, most), "advection": (advection - on_time, 0, most)}

    def allowance(self, trial: Trial | None, semi_implicit: bool = False) -> Allowance:
        """Allow the data to lack our best scheme's error, and to have the trial's sound errors."""
        errors = self.sound_errors(trial) if trial else {}
        errors |= self._late_errors() if semi_implicit else {}
        errors["ours"] = (self.exact - self.values(self.stated), 0, 1)
        if trial and trial.method != "weno5":  # the same mistake may be made at a higher order
            errors["upwind"] = (errors["upwind"][0], -1, 1)
        columns, low, high = map(np.array, zip(*errors.values(), strict=True))
        return Allowance(self.blurred(columns.T), low, high)

    def _case_of(self, trial: Trial) -> Case:
        """Pose the trial's problem for the wave speed, which solves Burgers' own equation."""
        case, t_end = self.case, float(self._clock(trial)[-1])
        if trial.eps_in_data and not case.exact:
            case = self.posed.with_viscosity(trial.eps).case
        elif t_end > case.t_end:
            longer = math.ceil(4 * (t_end - case.t_start) / case.duration) / 4
            with suppress(SettingsError):  # samples end with the run
                case = self._until(case.t_start + longer * case.duration)
        factor = math.copysign(max(abs(trial.a), _LEAST_FLUX), trial.a)
        return replace(
            case,
            values={**case.values, "eps": trial.eps, "t_end": t_end},
            left=_boundary(case.left, trial.left, t_end),
            right=_boundary(case.right, trial.right, t_end),
            source=replace(case.source, terms=case.source.terms.scaled(trial.source)),
            flux=Flux("", factor * case.flux.a, factor * case.flux.c + trial.c),
        ).standard

    def _clock(self, trial: Trial) -> Floats:
        """Give the times at which the trial's frames are really taken."""
        elapsed = trial.clock * (self._times - self.case.t_start) + trial.lag
        return self.case.t_start + elapsed.clip(1e-9 * self.case.duration, 4 * self.case.duration)

    def _affordable_cells(self, case: Case) -> int:
        """Give the user's count of cells, or fewer if that is slow. Errors are then scaled."""
        cells = self.cells
        while cells > _FEWEST_CELLS and _work(case, cells) > _USUAL_WORK:
            cells = max(4 * cells // 5, _FEWEST_CELLS)
        return cells

    def _solve(self, trial: Trial, cells: int = 0) -> tuple[Floats, Floats, float]:
        """Run a trial. Return u at the points, the rows u_x and u_xx, and the mean time step."""
        from scipy.interpolate import make_interp_spline  # here, because it is slow to import

        self.posed.reference.check_deadline()
        case = self._case_of(trial)
        times, place = np.unique(self._clock(trial), return_inverse=True)
        cells = cells or self._affordable_cells(case)
        if _work(case, cells) > _MOST_WORK:
            if trial == self.stated:
                raise ReferenceUnavailable("the run is too long for them")
            return 0 * self.u, np.zeros((2, self.u.size)), 0.0
        edges = np.linspace(case.x_min, case.x_max, cells + 1)
        if trial.delays:
            case = replace(case, source=self._with_delays(case, edges, *trial.delays))
        if trial.from_points:
            first, centres = self.x[0], _between(edges)
            nearest = first + self.spacing * np.round((centres - first) / self.spacing - 1e-6)
            values = case.initial(nearest.clip(case.x_min, case.x_max))
            values[np.abs(values) < 1e-9 * case.scale] = 0  # these schemes magnify rounding
            case = replace(case, initial=Piecewise(edges, values[:, None]))
        given = {"method": trial.method, "elements": cells, "cfl": trial.cfl, "times": tuple(times)}
        run = plan_for(case, given).integrate(self.posed.deadline)
        averages = np.zeros((cells + 1, times.size))  # a trial that blows up fits nothing
        for k, frame in enumerate(run.frames):
            averages[1:, k] = case.flux.to_u(frame.coefficients[:, 0])
        integral = make_interp_spline(edges, averages.cumsum(axis=0) * case.length / cells, k=5)
        x, index = np.unique(nearest_inside(case, self.x), return_inverse=True)
        at = index, place[self._frame_of]
        u, *derivatives = (integral(x, n)[at] for n in (1, 2, 3))
        return u, np.array(derivatives), case.duration / max(run.steps, 1)

    def _with_delays(self, case: Case, edges: Floats, of_speed: float, of_slope: float) -> Source:
        """Add to the source what u·u_x lacks if its two factors are taken so much earlier."""
        times = np.linspace(case.t_start, case.t_end, _STAGES + 1)
        u = case.flux.to_speed(self.posed.reference(edges, times[:, None]))
        rate, mean = np.diff(u, axis=0) / (times[1] - times[0]), _between(u.T).T
        lack = of_speed * _between(rate) * np.diff(mean) + of_slope * _between(mean) * np.diff(rate)
        values = lack / np.diff(edges) + case.source.terms.on_grid(_between(edges), _between(times))
        return Source(None, Separable(edges, values[..., None], times, np.eye(_STAGES)[..., None]))


def _between(values: Floats) -> Floats:
    """Average each two neighbours along the last axis."""
    return (values[..., 1:] + values[..., :-1]) / 2


def _work(case: Case, cells: int) -> float:
    """Estimate the steps × cells of a trial."""
    h = case.length / cells
    return case.duration * (case.scale + 3 * case.eps / h) / (Trial.cfl * h) * (cells + _STEP_COST)


def _boundary(side: Boundary, choice: str | float | None, t_end: float) -> Boundary:
    """Give a boundary the chosen condition, if any, and hold its last value up to `t_end`."""
    first, last = side.history.breaks[[0, -1]]
    if choice is not None:
        history = Piecewise.constant(0 if isinstance(choice, str) else choice, first, last)
        side = replace(side, setting=BoundaryReader()(choice), history=history)
    if t_end <= last:
        return side
    held = Piecewise.constant(side.history(last), last, t_end)
    return replace(side, history=concatenated([side.history, held]))
