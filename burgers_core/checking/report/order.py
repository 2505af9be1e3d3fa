"""The observed order of convergence, from solutions of one problem on several meshes."""

from typing import Any, NamedTuple

import numpy as np

from burgers_core.checking.reading.reading import Reading
from burgers_core.model.wording import plain
from burgers_core.numerics.compiled import Floats

NORM_NAMES = ("L1", "L2", "L∞")
_FITTED = 3  # the finest; coarser ones are seldom in the asymptotic range


class Convergence(NamedTuple):
    step: str  # "Δx" or "Δt"
    sizes: Floats  # of that step, falling
    errors: Floats  # a row for each size: L1, L2 and L∞ at `time`
    names: list[str]  # of the solutions
    time: float
    norm: int  # the column that `order` is of
    order: float

    @property
    def pair_orders(self) -> Floats:
        """The order from each solution to the next."""
        with np.errstate(all="ignore"):
            return np.diff(np.log(self.errors[:, self.norm])) / np.diff(np.log(self.sizes))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """A row for each solution, in plain types."""
        orders = [None, *self.pair_orders.tolist()]
        rows = zip(self.names, self.sizes.tolist(), *self.errors.T.tolist(), orders, strict=True)
        columns = ("name", "step", "l1", "l2", "linf", "order")
        return [dict(zip(columns, row, strict=True)) for row in rows]

    @property
    def doubts(self) -> list[str]:
        """A note, if the orders of the pairs that `order` is fitted to disagree."""
        orders = self.pair_orders[1 - _FITTED :]
        if not np.ptp(orders) > max(0.5, 0.25 * abs(self.order)):
            return []
        cause = (
            "A shock's place within its cell changes the error: compare finer meshes too."
            if NORM_NAMES[self.norm] == "L1"
            else "The meshes may be too coarse, or another error may take over."
        )
        pairs = " and ".join(plain(round(float(order), 2)) for order in orders)
        return [f"The order has not settled: successive pairs give {pairs}. {cause}"]

    @property
    def sentence(self) -> str:
        count = min(self.sizes.size, _FITTED)
        of = f"the finest {count} of {self.sizes.size}" if count < self.sizes.size else f"{count}"
        spacing = ", taken as the gap between saved times" if self.step == "Δt" else ""
        return (
            f"Observed order {plain(round(self.order, 2))} in {self.step}{spacing}, from the "
            f"{NORM_NAMES[self.norm]} errors of {of} solutions at t = {plain(self.time)}."
        )


def convergence(readings: list[Reading]) -> Convergence | str:
    """Return the order of runs that reached their end, or the reason why it cannot be measured."""
    if len(readings) < 2:
        return "fewer than two of the runs reached their end"
    case, solutions = readings[0].comparison.case, [each.solution for each in readings]
    step, sizes = "Δx", np.array([solution.spacing for solution in solutions])
    if np.ptp(sizes) <= 1e-6 * sizes.max():
        step = "Δt"
        sizes = np.array([np.ptp(s.times) / max(s.times.size - 1, 1) for s in solutions])
    ranked = np.argsort(-sizes, kind="stable")
    if not (sizes[ranked][1:] < 0.98 * sizes[ranked][:-1]).all() or not sizes.min():
        return "that takes a different mesh in each solution"
    times, slack = solutions[0].times, 1e-6 * case.duration
    for solution in solutions:
        after = np.searchsorted(solution.times, times - slack).clip(max=solution.times.size - 1)
        times = times[(np.abs(solution.times[after] - times) <= slack) & (times > case.t_start)]
    ends = [solution.times[-1] for solution in solutions]
    # Runs with their own steps seldom end at the same time. Each is judged at its own.
    time = max(ends) if np.ptp(ends) <= 0.03 * case.duration else times.max(initial=-np.inf)
    if not time > case.t_start:
        return "the solutions have no later time in common"
    compared = [each.comparison for each in readings]
    errors = np.array([c.norms[np.abs(c.solution.times - time).argmin(), :3] for c in compared])
    telling = [k for k in ranked if errors[k, 2] > 3 * compared[k].floor]
    if len(telling) < 2:
        return "the errors are within rounding"
    names, sizes, errors = [readings[k].name for k in telling], sizes[telling], errors[telling]
    norm = 0 if case.eps == 0 else 1
    order = np.polyfit(np.log(sizes[-_FITTED:]), np.log(errors[-_FITTED:, norm]), 1)[0]
    return Convergence(step, sizes, errors, names, float(time), norm, float(order))
