"""Collocation with exponential cubic B-splines: splines under tension p."""

from functools import lru_cache, partial
from math import factorial
from typing import Any

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import POINTS, fit
from burgers_core.numerics.series import places_in
from burgers_core.solvers.banded.family import BandedMethod
from burgers_core.solvers.banded.space.basis import Basis, Shapes
from burgers_core.solvers.banded.space.mesh import Mesh
from burgers_core.solvers.banded.space.scheme import Scheme, knot_collocation
from burgers_core.solvers.method import MAIN


def _tail(z: float, s: Floats, derivative: int) -> Floats:
    """A derivative of (sinh zs − zs) / 2z(cosh z − 1), which is s³/6 at z = ph = 0."""
    if z < 2:  # the closed form cancels
        powers = range(3, 29, 2)
        series: Any = sum(
            z ** (k - 3) * s ** (k - derivative) / factorial(k - derivative) for k in powers
        )
        return series / sum(2 * z ** (k - 3) / factorial(k - 1) for k in powers)
    hyperbolic = np.exp(z * (s - 1)) - (-1) ** derivative * np.exp(-z * (s + 1))  # scaled by e⁻ᶻ
    linear = (z * s, z, 0)[derivative] * 2 * np.exp(-z)
    return (z**derivative * hyperbolic - linear) / (2 * z * np.expm1(-z) ** 2)


def _evaluate(z: float, s: Floats, derivative: int) -> Floats:
    rising, falling = _tail(z, s, derivative), (-1) ** derivative * _tail(z, 1 - s, derivative)
    up, down = (s, 1, 0)[derivative], (1 - s, -1, 0)[derivative]
    return np.stack([falling, down - 2 * falling + rising, up - 2 * rising + falling, rising], -1)


@lru_cache(maxsize=32)
def _shapes(z: float) -> Shapes:
    evaluate = partial(_evaluate, z)
    breaks = fit(lambda s: evaluate(s, 0)[..., 1], [0, 1], scale=1)[0].breaks
    series = POINTS.series(np.moveaxis(evaluate(places_in(breaks, POINTS.fractions), 0), 2, 0))
    terms = np.flatnonzero(np.abs(series).max(axis=(0, 1)) > 1e-15)[-1] + 1
    return Shapes(1, evaluate, breaks, series[..., :terms].copy())


def _scheme(mesh: Mesh, p: float) -> Scheme:
    return knot_collocation(Basis(mesh, _shapes(min(p * mesh.h, 1e15))))


def _tension_warning(h: float, p: float) -> tuple[str, dict[str, Any]] | None:
    if p * h < 0.7:
        return None
    reason = f"With p·h = {p * h:.3g} the tension adds viscosity, and it must be well below 1"
    return reason, {"p": 1 if h < 0.1 else 0}


EXPONENTIAL = BandedMethod(
    name="exponential",
    title="Exponential B-splines",
    group=MAIN,
    summary="C² splines under tension p that meet the equation at the knots",
    source="paper D",
    order=2,
    stepper="crank-nicolson",
    scheme=_scheme,
    options={"p": 1.0},
    option_warning=_tension_warning,
    least_per_width=1.5,
)
