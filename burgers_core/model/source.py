"""The source s(x, t) on the right-hand side of the equation."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.features import spots
from burgers_core.model.formulas.overflow import evaluate_widely
from burgers_core.model.formulas.tree import Node, names_in, walk
from burgers_core.model.inputs.callables import NotPointwise, on_grids
from burgers_core.model.inputs.functions import Unusable, cells_for
from burgers_core.model.readers import Expression
from burgers_core.model.specification import Domain
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import OFF_CENTRE, TooRough
from burgers_core.numerics.fitting.cross_approximation import OnGrid, fit_separable
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.separable import Separable
from burgers_core.numerics.series import places_in

_LARGEST = 1e9  # a larger |s| is taken for a pole
_MOST_WORK = 2e8  # operations in fitting a formula, which is a second or two
_WEAKEST_JUMP = 1e-7  # of the largest |s|
_BETWEEN_SAMPLES = 1.1  # how much larger it may be there than at the samples
_SLIVER = 1e-4  # of the span


@dataclass(frozen=True)
class Source:
    """A fitted source. It is false where the equation has none, or one that is zero."""

    setting: Expression | None = None  # None too for one that `exact` has given rise to
    terms: Separable = field(default_factory=Separable.zero)

    def __bool__(self) -> bool:
        return self.terms.rank > 0

    @property
    def may_act(self) -> bool:
        """Whether it is other than zero, or may become so after the final time."""
        given = self.setting.source if self.setting else None
        may_change = "t" in names_in(given) if isinstance(given, Node) else callable(given)
        return bool(self) or may_change

    @cached_property
    def largest(self) -> float:
        """An estimate of the largest |s|."""
        terms = self.terms
        values = terms.on_grid(_inner_points(terms.x_breaks), _inner_points(terms.t_breaks))
        return float(np.abs(values).max())

    @cached_property
    def pace(self) -> float:
        """The shortest time in which s changes by its own size, jumps apart. It may be ∞."""
        return self._shortest_change(self.terms)

    @cached_property
    def width(self) -> float:
        """The shortest distance over which s changes by its own size, jumps apart."""
        return self._shortest_change(self.terms.transposed())

    @cached_property
    def switches(self) -> list[float]:
        """The times at which s jumps."""
        return self._jumps(self.terms)

    @cached_property
    def edges(self) -> list[float]:
        """The places inside the interval at which s jumps."""
        return self._jumps(self.terms.transposed())

    def acts_at(self, x: float) -> bool:
        """Whether the source is ever other than zero at x."""
        if not self:
            return False
        values = self.terms.on_grid(x, _inner_points(self.terms.t_breaks))
        return bool(np.abs(values).max() > _WEAKEST_JUMP * self.largest)

    def reach(self, times: Floats) -> Floats:
        """Return the most that s can have taken from u and added to u by those times, as rows."""
        terms = self.terms
        edges = np.union1d(_inner_points(terms.t_breaks), terms.t_breaks)
        x = np.r_[_inner_points(terms.x_breaks), terms.x_breaks]
        values = terms.on_grid(x, (edges[:-1] + edges[1:]) / 2)
        rates = np.array([values.min(axis=1, initial=0), values.max(axis=1, initial=0)])
        totals = np.pad(np.cumsum(rates * np.diff(edges), axis=1), ((0, 0), (1, 0)))
        return _BETWEEN_SAMPLES * totals[:, np.searchsorted(edges, times).clip(max=edges.size - 1)]

    def jumps_of(self, profile: Piecewise) -> list[tuple[float, float]]:
        """Return the place and the height of each jump in one of the source's profiles."""
        return [(x, profile(x) - profile(np.nextafter(x, -np.inf))) for x in self.edges]

    def next_stop(self, t: float, target: float) -> float:
        """Return the first switch after t, or `target` if no switch comes clearly before it."""
        slack = 1e-12 * target
        return next((s for s in self.switches if t + slack < s < target - slack), target)

    def pulse_times(self, dt: float) -> list[float]:
        """Return times at which to stop, so that no step of length dt passes over a pulse."""
        breaks = self.terms.t_breaks
        is_brief = np.diff(breaks) < dt
        return breaks[1:-1][is_brief[:-1] | is_brief[1:]].tolist()

    def _shortest_change(self, terms: Separable) -> float:
        if not self:
            return np.inf
        x, t = _inner_points(terms.x_breaks), _inner_points(terms.t_breaks)
        widths = np.diff(terms.t_breaks)
        rates = np.abs(terms.time_derivative().on_grid(x, t)).reshape(widths.size, -1).max(axis=1)
        # Slivers that hold little change only close in on a singular point, as that of √t.
        matters = (widths > _SLIVER * widths.sum()) | (rates * widths > self.largest / 10)
        fastest = rates[matters].max(initial=0)
        return float(self.largest / fastest) if fastest else np.inf

    def _jumps(self, terms: Separable) -> list[float]:
        x, t = _inner_points(terms.x_breaks), terms.t_breaks[1:-1]
        if not t.size:
            return []
        steps = terms.on_grid(x, t) - terms.on_grid(x, np.nextafter(t, -np.inf))
        return t[np.abs(steps).max(axis=1) > _WEAKEST_JUMP * self.largest].tolist()


def build_source(setting: Expression | None, domain: Domain) -> Source:
    """Fit a formula or a Python function over the interval and the whole run."""
    if setting is None:
        return Source()
    given = setting.source
    try:
        if isinstance(given, Node):
            needed = domain if "eps" in names_in(given) else domain._replace(eps=0.0)
            return _of_formula(setting.text, given, needed)
        function = _refusing_poles(on_grids(given, domain.x, domain.t), domain)
        x_cells, t_cells = (cells_for(given, "", {}, *span) for span in (domain.x, domain.t))
        return Source(setting, fit_separable(function, x_cells, t_cells, tabulated=True))
    except Unusable as error:
        reason = str(error)
    except TooRough:
        reason = (
            "it has more detail than can be sampled, as a jump or a kink that moves does. "
            "A moving edge can be smoothed with tanh."
        )
    except NotPointwise:
        reason = "its value at a point depends on the other points that it is given, or on chance."
    except Exception as error:  # a user's function may raise anything
        reason = f"called as source(x, t), it failed with “{type(error).__name__}: {error}”."
    raise SettingsError("source", setting.text, reason)


@lru_cache(maxsize=16)  # a slider asks for the same source again and again
def _of_formula(text: str, formula: Node, domain: Domain) -> Source:
    def on_grid(x: Floats, t: Floats) -> Any:
        return evaluate_widely(formula, {"x": x, "t": t[:, None], "eps": domain.eps})

    terms = fit_source(on_grid, formula, len([*walk(formula)]), domain)
    return Source(Expression(text, formula), terms)


def fit_source(
    on_grid: OnGrid, formula: Node, operations: int, domain: Domain, scale: float = 0.0
) -> Separable:
    """Fit a function whose narrow features are those of the formula.

    It takes that many `operations` at each point. Where it is a small difference of large terms,
    `scale` is the size of those.
    """
    found = spots(formula, *domain)
    middle = [low + OFF_CENTRE * (high - low) for low, high in (domain.x, domain.t)]
    x_cells = t_cells = np.empty(0)
    for x, t in (middle, *found):
        known = {"x": x, "t": t, "eps": domain.eps}
        x_cells = np.union1d(x_cells, cells_for(formula, "x", known, *domain.x))
        t_cells = np.union1d(t_cells, cells_for(formula, "t", known, *domain.t))
    work = 0

    def within_limit(x: Floats, t: Floats) -> Floats:
        nonlocal work
        if (work := work + x.size * t.size * operations) > _MOST_WORK:
            raise TooRough
        return on_grid(x, t)

    return fit_separable(_refusing_poles(within_limit, domain), x_cells, t_cells, scale, found)


def _refusing_poles(function: OnGrid, domain: Domain) -> OnGrid:
    def checked(x: Floats, t: Floats) -> Floats:
        values = np.full((t.size, x.size), function(x, t), dtype=float)
        if (undefined := np.isnan(values)).any():  # perhaps 0/0, as sin(x)/x is at one point
            # The steps differ, so that they lead off a line such as x = t too.
            beside = function(_nudged(x, domain.x, 4), _nudged(t, domain.t, 11))
            values = np.where(undefined, beside, values)
        if not np.abs(values).max() <= _LARGEST:
            row, column = divmod(np.abs(values).argmax(), x.size)
            place = f"x = {round(x[column], 12):.6g}, t = {round(t[row], 12):.6g}"
            raise Unusable(f"it is not finite, or above 1e9, at {place}.")
        return values

    return checked


def _nudged(points: Floats, span: tuple[float, float], roundings: int) -> Floats:
    step = roundings * np.spacing(np.abs(span).max())
    return points + np.where(points + step < span[1], step, -step)


def _inner_points(breaks: Floats) -> Floats:
    """Return evenly spaced points inside each piece, equally many in all."""
    count = max(5, 64 // (breaks.size - 1))
    return places_in(breaks, (np.arange(count) + 0.5) / count).ravel()
