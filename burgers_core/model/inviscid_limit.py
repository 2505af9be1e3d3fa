"""At ε = 0, data whose formula contains `eps` take their limit, or are refused."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.tree import Node, evaluate, names_in
from burgers_core.model.problems.problem import Problem
from burgers_core.model.specification import Specification
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import OFF_CENTRE

_PROBES = 2**16


def inviscid_problem(spec: Specification, settings: Mapping[str, Any]) -> Problem:
    """Return the problem's limit as ε → 0. Refuse it or a typed formula if there is none."""
    for name in ("u0", "left", "right", "source", "exact"):
        formula = getattr(settings.get(name), "source", None)
        if isinstance(formula, Node) and "eps" in names_in(formula):
            shares = (np.arange(_PROBES) + OFF_CENTRE) / _PROBES  # a limit may jump at a round x
            x = np.interp(shares, (0, 1), spec.domain.x)
            t = np.interp(np.random.default_rng(0).permutation(shares), (0, 1), spec.domain.t)
            length = spec.duration if name in ("left", "right") else spec.length
            if fault := _fault(formula, {"x": x, "t": t}, length):
                reason = f"{fault}. Type its limit as ε → 0, or a number in place of eps."
                raise SettingsError(name, settings[name].text, reason)
    return spec.problem.without_viscosity()


def _fault(formula: Node, points: Mapping[str, Floats], length: float) -> str | None:
    """Return the reason why a formula's value at ε = 0 is not its limit, or None."""

    def at(eps: float) -> Floats:
        return np.asarray(evaluate(formula, {**points, "eps": eps}), dtype=float)

    limit = at(0.0)
    if not np.isfinite(limit).all():
        return "it has no value at ε = 0"
    scale = np.abs(limit).max()
    far, near = (np.abs(at(eps) - limit).max() for eps in (1e-6, 1e-12))
    if not (near <= 1e-9 * scale or near <= far / 10):
        return "its value at ε = 0 is not what it tends to for small ε"
    # A spike that narrows as it grows keeps its mass, though it vanishes at every probe.
    heights = [np.abs(at(length * fraction)).max() for fraction in (1e-2, 1e-3, 1e-4)]
    if heights[2] > 2 * max(heights[1], scale) and heights[1] > 2 * heights[0]:
        return "it grows without bound as ε → 0"
    return None
