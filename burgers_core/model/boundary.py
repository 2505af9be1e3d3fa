"""A boundary with its condition: Dirichlet, Neumann or periodic."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.formulas.overflow import evaluate_widely
from burgers_core.model.formulas.tree import Node, names_in
from burgers_core.model.inputs.functions import (
    LARGEST,
    Unusable,
    blamed_on,
    fit_expression,
    fit_function,
)
from burgers_core.model.inputs.interpolant import interpolant
from burgers_core.model.inputs.samples import Samples
from burgers_core.model.problems.problem import Problem
from burgers_core.model.readers import WHOLE_LINE, BoundaryKind, BoundaryReader, BoundarySetting
from burgers_core.model.specification import Specification
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import concatenated, rescaled

_ON_BOTH_SIDES = ("periodic", WHOLE_LINE)
_LABELS = {"dirichlet": "Dirichlet", "neumann": "Neumann", "periodic": "periodic"}


@dataclass(frozen=True)
class Boundary:
    name: str  # "left" or "right"
    x: float
    setting: BoundarySetting
    history: Piecewise  # the imposed u or u_x as a function of t; zero when periodic

    @property
    def kind(self) -> BoundaryKind:
        return self.setting.kind

    @property
    def is_dirichlet(self) -> bool:
        return self.kind == "dirichlet"

    @property
    def is_neumann(self) -> bool:
        return self.kind == "neumann"

    @property
    def is_periodic(self) -> bool:
        return self.kind == "periodic"

    @property
    def label(self) -> str:
        """The kind, as it is written in a sentence."""
        return _LABELS[self.kind]

    @property
    def order(self) -> int:
        """Which derivative of u the condition sets: 1 for Neumann, else 0."""
        return int(self.is_neumann)

    @property
    def quantity(self) -> str:
        """What the condition sets, for messages."""
        return "u_x" if self.is_neumann else "u"

    @property
    def outward(self) -> int:
        """The outward normal."""
        return -1 if self.name == "left" else 1

    @property
    def is_stated(self) -> bool:
        """Whether the user chose this condition, as opposed to leaving the problem's default."""
        return self.setting.is_stated

    @property
    def follows_formula(self) -> bool:
        """Whether u is taken from the problem's closed form."""
        return self.setting.text == "exact"

    @property
    def constant(self) -> float | None:
        """The imposed value, if it does not depend on t."""
        source = self.setting.source
        steady = isinstance(source, Node) and "t" not in names_in(source)
        return float(self.history.coefficients[0, 0]) if steady else None

    @property
    def guesses(self) -> list[Notice]:
        """A notice if its samples had an index that may have been meant as their times."""
        data = self.setting.source
        if not (isinstance(data, Samples) and data.has_unused_index):
            return []
        message = (
            f"The index of the {self.name} boundary's samples was not used, and they were spread "
            "evenly over the run. If it holds their times, make it plain numbers and name it t."
        )
        return [Notice("assumed", message)]

    def rescaled(self, factor: float, shift: float) -> "Boundary":
        """Return the same condition for factor·u + shift."""
        history = rescaled(self.history, factor, shift if self.is_dirichlet else 0.0)
        return replace(self, history=history)

    def trace(self, profile: Piecewise) -> float:
        """Return a profile's u or u_x at this boundary, whichever the condition sets."""
        return float((profile.derivative() if self.is_neumann else profile)(self.x))


def boundary_settings(problem: Problem, settings: Mapping[str, Any]) -> list[BoundarySetting]:
    """Return the left and the right setting. `periodic` and `whole-line` hold on both sides."""
    given = {name: settings[name] for name in ("left", "right") if name in settings}
    if shared := next((s for s in given.values() if s.text in _ON_BOTH_SIDES), None):
        for name, setting in given.items():
            if setting.text != shared.text:
                reason = f"when one boundary is {shared.text}, both must be."
                raise SettingsError(name, setting.text, reason)
        return [shared, shared]
    defaults = {"left": problem.left, "right": problem.right}
    if given and problem.left == WHOLE_LINE:
        defaults = dict.fromkeys(defaults, "outflow")
    elif given and problem.left == "periodic":
        defaults = dict.fromkeys(defaults, "exact" if problem.formula else "0")
    return [given.get(name) or _default(text) for name, text in defaults.items()]


@cache
def _default(text: str) -> BoundarySetting:
    return BoundaryReader()(text)._replace(is_stated=False)


def build_boundary(
    name: str, setting: BoundarySetting, spec: Specification, initial: Piecewise
) -> Boundary:
    data = setting.source
    if isinstance(data, Samples) and data.x is None:  # a later final time must not stretch them
        times = np.linspace(*spec.domain.t, data.values.size)
        setting = setting._replace(source=replace(data, x=times))
    with blamed_on(name, setting.text):
        return Boundary(name, spec.edge(name), setting, _history(name, setting, spec, initial))


def _history(
    name: str, setting: BoundarySetting, spec: Specification, initial: Piecewise
) -> Piecewise:
    data, span = setting.source, spec.domain.t
    if isinstance(data, Samples):
        return interpolant(data, *span, setting=name)
    if setting.kind == "periodic":
        return Piecewise.constant(0, *span)
    if isinstance(data, Node) and "t" not in names_in(data):
        value = float(evaluate_widely(data, spec.values))
        if not abs(value) <= LARGEST:
            reason = "it must be finite, and at most 1e6 in magnitude: change the units if need be."
            raise Unusable(reason)
        return Piecewise.constant(value, *span)
    # Boundary data that are tiny beside the initial condition need no digits of their own.
    scale = float(np.abs(initial.coefficients).max())
    if data is not None:
        return fit_expression(data, "t", spec.values, span, scale)[0]
    if setting.kind == "neumann":
        raise Unusable("a slope can follow only the setting `exact`. Give that, or a formula in t.")
    if not spec.problem.formula:
        reason = f"`{spec.problem.name}` has no closed form to follow."
        raise Unusable(f"{reason} Give a value or a formula in t.")
    return fit_function(partial(spec.closed_form, spec.edge(name)), span, "t", scale=scale)[0]


def continued(boundary: Boundary, spec: Specification, initial: Piecewise) -> Boundary:
    """Extend a boundary to another final time. What has been fitted stays as it is."""
    name, setting, last = boundary.name, boundary.setting, float(boundary.history.breaks[-1])
    is_fitted = boundary.constant is None and not boundary.is_periodic
    if isinstance(setting.source, Samples) or not is_fitted or spec.t_end <= last * (1 + 1e-9):
        return build_boundary(name, setting, spec, initial)
    rest = replace(spec, problem=replace(spec.problem, t_start=last))
    later = build_boundary(name, setting, rest, initial)
    return replace(boundary, history=concatenated([boundary.history, later.history]))
