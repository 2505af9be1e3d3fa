"""A problem with all its numbers filled in: what a method solves and a reference answers."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.errors import Notice
from burgers_core.model.boundary import Boundary, continued
from burgers_core.model.equation import Range
from burgers_core.model.exact.solution import Exact, Miss
from burgers_core.model.forecast import Forecast, forecast, forecast_from
from burgers_core.model.inputs.pickling import picklable
from burgers_core.model.problems.random_field import FourierProblem
from burgers_core.model.source import Source, build_source
from burgers_core.model.specification import Specification
from burgers_core.model.whole_line import continued_initial, window_boundaries
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import rescaled
from burgers_core.numerics.trigonometric import Modes


@dataclass(frozen=True)
class Case(Specification):
    initial: Piecewise
    initial_tolerance: float  # the relative accuracy of `initial`
    left: Boundary
    right: Boundary
    source: Source
    guesses: tuple[Notice, ...] = ()  # readings of the input that may not be the ones meant
    line: Piecewise | None = None  # for `whole-line`: the initial condition, as far as it matters
    exact: Exact | None = None  # a typed solution, which is then the problem's closed form
    is_in_speeds: bool = False  # its data have been turned from u into the wave speed f′(u)

    @cached_property
    def standard(self) -> "Case":
        """The case for the wave speed f′(u), which solves Burgers' own equation.

        Methods, references and detectors see only this one.
        """
        if self.is_in_speeds or self.flux.is_standard:
            return self
        standard = replace(self._rescaled(self.flux.a, self.flux.c), is_in_speeds=True)
        vars(standard)["stated"] = self  # which the way back would give only to rounding
        return standard

    @cached_property
    def stated(self) -> "Case":
        """The case for the user's u."""
        if not self.is_in_speeds:
            return self
        return replace(self._rescaled(*self.flux.inverse), is_in_speeds=False)

    def _rescaled(self, factor: float, shift: float) -> "Case":
        return replace(
            self,
            initial=rescaled(self.initial, factor, shift),
            left=self.left.rescaled(factor, shift),
            right=self.right.rescaled(factor, shift),
            source=replace(self.source, terms=self.source.terms.scaled(factor)),
            line=self.line and rescaled(self.line, factor, shift),
        )

    @property
    def boundaries(self) -> tuple[Boundary, Boundary]:
        return self.left, self.right

    @property
    def periodic(self) -> bool:
        return self.left.is_periodic

    @property
    def modes(self) -> Modes | None:
        """The Fourier coefficients that define the initial condition, if the problem has them."""
        if not isinstance(self.problem, FourierProblem):
            return None
        modes = self.problem.modes(self.values)
        if self.is_in_speeds:
            modes = np.r_[self.flux.to_speed(modes[0]), self.flux.a * modes[1:]]
        return modes

    @cached_property
    def u_range(self) -> Range:
        of_data = Range.of(self.initial, self.boundaries)
        if not self.source:
            return of_data
        foreseen = np.array([self.standard.forecast.low, self.standard.forecast.high])
        ends = foreseen if self.is_in_speeds else self.flux.to_u(foreseen)
        return of_data.forced(*sorted(ends.tolist()))

    @cached_property
    def forecast(self) -> Forecast:
        """A rough solution. Only a standard case with a source has one."""
        if self.exact and not self.unmet_by_exact:
            return forecast_from(self.formula, self.source)
        return forecast(self.initial, self.boundaries, self.source, self.eps)

    @cached_property
    def unmet_by_exact(self) -> Miss | None:
        """The boundary condition that keeps a typed solution from being this case's."""
        return self.exact.unmet(self.stated.boundaries) if self.exact else None

    @property
    def notices_of_exact(self) -> list[Notice]:
        return self.exact.notices(self.unmet_by_exact) if self.exact else []

    def limits(self, times: Floats) -> Floats:
        """Return the least and the greatest u that the maximum principle allows, as two rows.

        It holds unless a Neumann slope gives the range a gain.
        """
        of_data = Range.of(self.initial, self.boundaries) if self.source else self.u_range
        reach = self.source.reach(times) if self.source else np.zeros((2, times.size))
        return np.c_[[of_data.low, of_data.high]] + reach

    @property
    def scale(self) -> float:
        """The largest |u| of the data. Tolerances are relative to it."""
        return self.u_range.scale

    @cached_property
    def jumps(self) -> list[tuple[float, float]]:
        """The place and the height of each jump of the initial condition inside the interval."""
        return self.jumps_in(self.initial)

    def jumps_in(self, data: Piecewise, factor: float = 1.0) -> list[tuple[float, float]]:
        """Return the place and the height of each jump in factor·data that is not negligible."""
        edges = data.sample(2) * factor
        steps = edges[1:, 0] - edges[:-1, 1]
        found = np.flatnonzero(np.abs(steps) > 1e-7 * self.scale)
        return [(float(data.breaks[i + 1]), float(steps[i])) for i in found]

    @cached_property
    def mismatches(self) -> list[tuple[Boundary, float, float]]:
        """Where the initial and the boundary condition disagree: the boundary, and both values."""
        if self.periodic:
            pairs = [(self.right, self.initial(self.x_max), self.initial(self.x_min))]
        else:
            pairs = [(b, b.trace(self.initial), b.history(self.t_start)) for b in self.boundaries]
        return [
            (boundary, float(initial), float(imposed))
            for boundary, initial, imposed in pairs
            if abs(initial - imposed) * self.length**boundary.order > 1e-6 * self.scale
        ]

    def __getstate__(self) -> dict[str, Any]:
        """Return the fields to pickle, with its fit in the place of a user's lambda."""
        state = {field.name: getattr(self, field.name) for field in fields(self)}
        stated = self.stated  # a function gives u
        state["u0"] = picklable(self.u0, stated.line or stated.initial, "x")
        for side, in_u in zip(self.boundaries, stated.boundaries, strict=True):
            state[side.name] = replace(side, setting=picklable(side.setting, in_u.history, "t"))
        forcing = picklable(self.source.setting, stated.source.terms, "t")
        state["source"] = replace(self.source, setting=forcing)
        return state

    def formula(self, x: Any, t: Any) -> Floats:
        """Evaluate the closed form, whether or not it meets these boundary conditions."""
        u = self.closed_form(x, t)
        return self.flux.to_speed(u) if self.is_in_speeds else u

    def line_until(self, t: float) -> Piecewise:
        """Return the initial condition of `whole-line`, as far as it matters up to time t."""
        assert self.line
        if t <= self.t_end:
            return self.line
        later = replace(self, values={**self.values, "t_end": t})
        line = continued_initial(later, self.stated.initial)
        return rescaled(line, self.flux.a, self.flux.c) if self.is_in_speeds else line

    def until(self, t_end: float) -> "Case":
        """Return the same case with another final time."""
        if self.is_in_speeds:
            return self.stated.until(t_end).standard
        later = replace(self, values={**self.values, "t_end": t_end})
        if self.line:
            line = continued_initial(later, self.initial)
            left, right = window_boundaries(later, line, self.left.setting)
            return replace(later, left=left, right=right, line=line)
        left, right = (continued(boundary, later, self.initial) for boundary in self.boundaries)
        source, exact = build_source(self.source.setting, later.domain), self.exact
        if exact:
            exact = Exact(exact.setting, self.flux, later.domain).examined(source)
            source = exact.manufactured_source() if exact.needed else source
        return replace(later, left=left, right=right, source=source, exact=exact)
