"""Boundaries without viscosity: they give characteristics only while the flow enters.

A Dirichlet value g holds in the sense of Bardos, le Roux and Nédélec. Let p be its inward part
(max(g, 0) on the left) and G = ∫p²/2 dt. The flux through the boundary is at least p²/2, and more
while a stronger wave leaves. So the potential there is

    V(t) = min over s ≤ t of [W(s) + G(s)] − G(t),

where W is the potential that arrives from the other sources. The running minimum is constant
while the flow enters, and takes a new value each time that inflow resumes.

A Neumann value h gives u_t = −u·h while the flow enters. Once a shock has left through that
boundary, nothing enters there again.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from burgers_core.hopf.hopf_lax import seen_from
from burgers_core.hopf.sources import NEGLIGIBLE, Segments, Sources, initial_segments, joined
from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import TooRough, fit, fit_on
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import product, roots, split_at
from burgers_core.numerics.series import edge_values, spans_of
from burgers_core.references.base import ReferenceUnavailable

_MOST_GROWTH = 1e6  # of the value at a Neumann boundary
_MOST_PIECES = 400_000  # of the arriving wave; each shock in it takes about a hundred


@dataclass(frozen=True)
class _Inlet:
    """A boundary at which the flow may enter."""

    boundary: Boundary
    inward: int  # the sign of a speed that enters
    speed: Piecewise  # p
    first_level: float  # the potential in the corner

    def segments(self, resumptions: Floats) -> Segments:
        """Return its sources. `resumptions` holds times, and the running minimum from each."""
        times, levels = resumptions
        speed = split_at(self.speed, times)
        tau, potential = spans_of(speed.breaks), -_flux_integral(speed).coefficients
        phase = np.searchsorted(times, tau[:, 0], side="right")
        potential[:, 0] += np.r_[self.first_level, levels][phase]
        y = np.full(tau.shape, self.boundary.x)
        segments = Segments(y, tau, self.inward * speed.coefficients, potential)
        if self.boundary.is_neumann:
            segments = Segments(*(column[phase == 0] for column in segments))
        return segments.reversed() if self.inward > 0 else segments


def bounded_sources(case: Case, t_end: float, check_deadline: Callable[[], None]) -> Sources:
    """The sources of a case that is not periodic, up to its final time or a later one."""
    if case.line:
        line = case.line_until(t_end)
        scale = max(case.scale, *np.abs(line.bounds()))
        return joined([initial_segments(line, case.t_start, scale)], scale)
    case = case.until(t_end) if t_end > case.t_end else case
    initial = initial_segments(case.initial, case.t_start, case.scale)
    corners = 0.0, float(initial.potential[-1].sum())
    inlets = {
        inward: _Inlet(boundary, inward, speed, corner)
        for boundary, inward, corner in zip(case.boundaries, (1, -1), corners, strict=True)
        if (speed := _inward_speed(case, boundary, inward)).coefficients.any()
    }
    scale = max([case.scale, *(inlet.speed.bounds()[1] for inlet in inlets.values())])
    resumptions: dict[int, Floats] = dict.fromkeys(inlets, np.empty((2, 0)))

    def sources_from(*sides: int) -> Sources:
        parts = {side: inlets[side].segments(resumptions[side]) for side in sides if side in inlets}
        return joined([part for part in (parts.get(1), initial, parts.get(-1)) if part], scale)

    # Each boundary depends on the other's past only, so every round settles a longer time.
    unsettled = list(inlets)
    while unsettled:
        side = unsettled.pop()
        found = _resumptions(case, inlets[side], sources_from(-side), check_deadline)
        known, resumptions[side] = resumptions[side], found
        noise = NEGLIGIBLE * scale * (case.length + scale * case.duration) / 10
        if -side in inlets and not _have_same_levels(found, known, noise):
            unsettled = [-side]
    return sources_from(1, -1)


def _have_same_levels(first: Floats, second: Floats, noise: float) -> bool:
    return first.shape == second.shape and bool((np.abs(first[1] - second[1]) <= noise).all())


def _inward_speed(case: Case, boundary: Boundary, inward: int) -> Piecewise:
    """Return p(t), cut so that the time at which characteristics cross is monotone on a piece."""
    value = _neumann_value(case, boundary, inward) if boundary.is_neumann else boundary.history
    noise = NEGLIGIBLE * case.scale
    breaks, series = split_at(value, roots(value, noise / 100))
    enters = inward * series[:, 0] > noise
    speed = Piecewise(breaks, np.where(enters[:, None], inward * series, 0.0))
    if series.shape[1] == 1:
        return speed
    # Characteristics from time τ cross at τ + p/p′, whose derivative is (2p′² − p·p″)/p′².
    slope, widths = speed.derivative(), np.diff(breaks)
    squared, mixed = product(slope, slope), product(speed, slope.derivative())
    terms = min(squared.coefficients.shape[1], mixed.coefficients.shape[1])
    turning = 2 * squared.coefficients[:, :terms] - mixed.coefficients[:, :terms]
    turns = roots(Piecewise(breaks, turning), noise * np.abs(series).max(axis=1) / widths**2)
    return split_at(speed, np.r_[turns, roots(slope, noise / widths)])


def _neumann_value(case: Case, boundary: Boundary, inward: int) -> Piecewise:
    """The value at a Neumann boundary for as long as the flow enters there."""
    value, exponent = float(case.initial(boundary.x)), boundary.history.antiderivative()
    if inward * value <= NEGLIGIBLE * case.scale or not exponent.coefficients.any():
        return Piecewise.constant(value, case.t_start, case.t_end)
    if -exponent.bounds()[0] > np.log(_MOST_GROWTH):
        raise ReferenceUnavailable(
            f"the Neumann condition on the {boundary.name} makes the inflow grow a millionfold"
        )
    try:
        return fit(lambda t: value * np.exp(-exponent(t)), list(exponent.breaks))[0]
    except TooRough:
        raise ReferenceUnavailable(f"the inflow on the {boundary.name} is too rough") from None


def _flux_integral(speed: Piecewise) -> Piecewise:
    """Return G = ∫p²/2 dt."""
    return Piecewise(speed.breaks, product(speed, speed).coefficients / 2).antiderivative()


def _resumptions(
    case: Case, inlet: _Inlet, others: Sources, check_deadline: Callable[[], None]
) -> Floats:
    """Return the time and the level of each local minimum of W + G that is the lowest so far."""
    if not (inlet.inward * others.u_range < -NEGLIGIBLE * others.scale).any():
        return np.empty((2, 0))  # nothing travels towards this boundary
    x, mass = inlet.boundary.x, others.scale * case.length

    def arriving(times: Floats) -> tuple[Floats, Floats]:
        check_deadline()
        return seen_from(others, x, inlet.inward * 1e-7 * case.length, times)

    def change(times: Floats) -> Floats:
        """Return (W + G)′ times each piece's duration, so that halving ends where that is nil."""
        speed, durations = arriving(times)[0], np.ptp(times, axis=1, keepdims=True)
        return (inlet.speed(times) ** 2 - speed**2) / 2 * durations

    spans = spans_of(split_at(inlet.speed, _arrival_times(others, x)).breaks)
    try:
        fitted = fit_on(change, spans, NEGLIGIBLE, mass, _MOST_PIECES)
    except TooRough:
        reason = f"too many shocks reach the {inlet.boundary.name} boundary"
        raise ReferenceUnavailable(reason) from None
    fitted = split_at(fitted, roots(fitted, NEGLIGIBLE * mass / 1000))
    enters = fitted.coefficients[:, 0] > 0
    times = fitted.breaks[1:-1][enters[1:] & ~enters[:-1]]
    levels = arriving(times)[1] + _flux_integral(inlet.speed)(times)
    lowest_before = np.minimum.accumulate(np.r_[inlet.first_level, levels])[:-1]
    return np.array([times, levels])[:, levels < lowest_before - NEGLIGIBLE * mass / 10]


def _arrival_times(sources: Sources, x: float) -> Floats:
    """Return the times at which the segments' edges would reach x, so no pulse is overlooked."""
    with np.errstate(divide="ignore", invalid="ignore"):
        travel = (x - sources.y) / np.column_stack(edge_values(sources.u))
    return (sources.tau + travel)[travel > 0]
