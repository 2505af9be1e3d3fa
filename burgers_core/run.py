"""Solve, and what comes back."""

import math
import warnings
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.diagnostics.conservation import balances
from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.norms import NORMS, norm_names, norms_of
from burgers_core.diagnostics.notices import diagnose
from burgers_core.errors import Notice
from burgers_core.model.building import build_case
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.references import reference_for
from burgers_core.references.base import Reference, inside
from burgers_core.solvers.keywords import takes_settings
from burgers_core.solvers.method import Plan
from burgers_core.solvers.plan import integrate, make_plan, plan_for, spelled_out
from burgers_core.solvers.policy.yardsticks import VISIBLE
from burgers_core.solvers.settings import Keywords, read_settings
from burgers_core.solvers.trajectory import Trajectory

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


class Run:
    """A numerical solution, as `solve` returns it. Call it as `run(x, t)`."""

    def __init__(self, plan: Plan, trajectory: Trajectory) -> None:
        self._plan = plan
        self._trajectory = trajectory
        self._norms: dict[tuple[str, ...], Floats] = {}

    def __call__(self, x: ArrayLike, t: ArrayLike) -> Any:
        """The method's own interpolant.

        Parameters
        ----------
        x : array_like
            Places in the interval.
        t : array_like
            Times among `times`. It broadcasts against x.

        Returns
        -------
        ndarray or float
        """
        places, frames = inside(self._plan.case, x), self._trajectory.frames
        if np.ndim(t) == 0:
            return frames[self._frame(t)](places)
        distinct, which = np.unique(np.asarray(t, dtype=float), return_inverse=True)
        places, which = np.broadcast_arrays(places, which.reshape(np.shape(t)))
        flat, u = places.ravel(), np.empty(places.size)
        order = np.argsort(which, axis=None, kind="stable")
        groups = np.split(order, np.bincount(which.ravel(), minlength=distinct.size).cumsum())
        for instant, group in zip(distinct, groups[:-1], strict=True):
            u[group] = frames[self._frame(instant)](flat[group])
        return u.reshape(places.shape)

    def __repr__(self) -> str:
        plan, ending = self._plan, self._trajectory.stop or "completed"
        return f"<Run of {plan.case.problem.name} by {plan.method.name}: {ending}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the case and the settings. The plan holds code, so it is made again from them."""
        plan = self._plan
        in_case = ("u0", "left", "right", "source")
        given = {k: v for k, v in plan.given.items() if k not in in_case}
        return _unpickled, (plan.case, given, self._trajectory)

    @property
    def times(self) -> Floats:
        """The times reached."""
        return self._trajectory.times.copy()

    @property
    def completed(self) -> bool:
        """False if it blew up or ran out of time. The frames before that are kept."""
        return self._trajectory.stop is None

    @property
    def steps(self) -> int:
        """The number of time steps."""
        return self._trajectory.steps

    @property
    def settings(self) -> dict[str, str]:
        """The settings as they were used, chosen ones included, written as in an address."""
        return spelled_out(self._plan)

    @cached_property
    def notices(self) -> list[Notice]:
        """Why it cannot be trusted, if it cannot. Asking may cost a reference."""
        plan = self._plan
        exact = LazyReference.for_plan(plan) if plan.time_limit else lambda: self.reference
        reference = LazyReference(lambda: exact().roughly(VISIBLE / 10))
        return diagnose(Examination(plan, self._trajectory, reference))

    @cached_property
    def reference(self) -> Reference:
        """What `errors` measures against."""
        return reference_for(self._plan.case, self._plan.promised_tol)

    def nodes(self, t: float) -> Floats:
        """The mesh at time t."""
        return self._trajectory.meshes[self._frame(t)].copy()

    def errors(self, norms: str | Iterable[str] | None = None) -> "pd.DataFrame":
        """A row per time: t, and the error in each norm.

        Parameters
        ----------
        norms : list of str, optional
            Any of l1, l2, linf, l2_nodes and linf_nodes; by default, all but l1. For a
            finite-volume method, l1 is of the cell averages.
        """
        import pandas as pd  # here, because it doubles the time that importing the package takes

        names = NORMS if norms is None else norm_names(norms)
        if names not in self._norms:
            self._norms[names] = norms_of(self._trajectory, self.reference, names)
        table = np.column_stack([self.times, self._norms[names]])
        return pd.DataFrame(table, columns=["t", *names])

    def plot(
        self,
        kind: Literal["profile", "surface", "error"] = "profile",
        times: ArrayLike | None = None,
    ) -> "go.Figure":
        """A Plotly figure in the style of the page.

        Parameters
        ----------
        kind : str
            "profile" is u over x beside the reference, and "surface" is u over x and t. "error" is
            u − exact over x, and its norms over t.
        times : array_like, optional
            Those of `times` to draw. By default they are spread over the run.
        """
        from burgers_core.views.plot import figure_of  # here, so that only a plot loads Plotly

        frames = None if times is None else [self._frame(t) for t in np.ravel(times)]
        return figure_of(self, kind, frames)

    def _repr_html_(self) -> str:
        from burgers_core.views.summary import summary_html

        return summary_html(self)

    def balances(self) -> "pd.DataFrame":
        """A row per time: t, total_variation (of the cell averages, if it has them) and mass."""
        import pandas as pd

        trajectory = self._trajectory
        rows = balances(trajectory.frames, self._plan.case.periodic, trajectory.holds_averages)
        table = np.column_stack([self.times, rows])
        return pd.DataFrame(table, columns=["t", "total_variation", "mass"])

    def _frame(self, t: Any) -> int:
        times = self._trajectory.times
        if not times.size:
            raise ValueError(f"There is no frame at t = {t}: the run ended before its first time.")
        gaps = np.abs(times - float(t))
        nearest = int(gaps.argmin())
        rounding = max(_rounding_of(float(t)), _rounding_of(float(times[nearest])))
        if not gaps[nearest] <= 1e-10 * self._plan.case.duration + rounding:
            named = " and ".join(f"{s:.12g}" for s in np.sort(times[np.argsort(gaps)[:2]]))
            raise ValueError(f"There is no frame at t = {t}. The nearest times are {named}.")
        return nearest


def _rounding_of(t: float) -> float:
    """Bound a time's rounding error, which is larger if its digits show single precision."""
    with np.errstate(over="ignore"):
        single = np.float32(t)
    was_single = float(single) == t != float(str(single))
    return 2 * float(np.spacing(single)) if was_single else 8 * math.ulp(t)


def _unpickled(case: Case, given: dict[str, Any], trajectory: Trajectory) -> Run:
    return Run(plan_for(case, given), trajectory)


@takes_settings()
def solve(**settings: Unpack[Keywords]) -> Run:
    """Solve u_t + u·u_x = ε·u_xx, or the same with another quadratic `flux`.

    Every setting is optional and may be text. What is unset comes from the problem or is chosen.

    Parameters
    ----------
    **settings

    Returns
    -------
    Run
        A run that blows up, wiggles or runs out of time does not raise. It says so in `notices`,
        with the settings that mend it.

    Raises
    ------
    SettingsError
        For a setting that cannot be used.

    Examples
    --------
    >>> run = solve(problem="sine", method="hermite", eps=0.01, elements=40, times=[0.4, 1.0])
    >>> print(f"{run(0.25, 0.4):.6f}")
    0.341915
    """
    plan = make_plan(settings)
    return Run(plan, integrate(plan))


@takes_settings()
def reference(**settings: Unpack[Keywords]) -> Reference:
    """The solution to measure against.

    It takes the settings of `solve`, and ignores those that concern only the method.

    Parameters
    ----------
    **settings

    Returns
    -------
    Reference
        Call it as `exact(x, t)`. It states its `kind` and its `accuracy`.

    Raises
    ------
    SettingsError
        For a setting that cannot be used.

    Warns
    -----
    UserWarning
        Where the input has two plausible readings, as the period of samples may have, or
        where `exact` is no solution as it stands.
    """
    case = build_case(read_settings(settings))
    for notice in (*case.guesses, *case.notices_of_exact):
        warnings.warn(notice.message, stacklevel=2)
    return reference_for(case)
