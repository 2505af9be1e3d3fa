"""The fronts that a source builds or keeps from forming, read off the case's forecast."""

import numpy as np

from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats

_SMEAR = 4  # cells over which the forecast spreads a front that it cannot resolve
_WEAKEST = 0.03  # of the range of u: a lower front may be the forecast's own error


def forecast_fronts(case: Case) -> tuple[float, float, float]:
    """Return the least width of a front inside, its speed, and the least width of a layer."""
    fronts, layers = [(np.inf, case.scale)], [np.inf]
    for t, u in case.forecast.snapshots:
        if u.size > 8 * _SMEAR:
            fronts += _fronts(case, u)
            layers += _layers(case, t, u)
    width, speed = min(fronts)
    return width, speed, min(layers)


def starts_a_layer(case: Case) -> bool:
    """Whether the source drives flat data apart, against a Dirichlet boundary or across a jump."""
    source, (low, high) = case.source, case.initial.bounds()
    if not source or high - low > _WEAKEST * case.u_range.height:
        return False
    held = [boundary.x for boundary in case.boundaries if boundary.is_dirichlet]
    return bool(source.edges) or any(source.acts_at(x) for x in held)


def _fronts(case: Case, u: Floats) -> list[tuple[float, float]]:
    """List the width and speed of the steepest slope, and of the strongest unresolved drop."""
    least, found = _WEAKEST * case.u_range.height, []
    if steepest := np.abs(np.diff(u)).max() * u.size / case.length:
        found.append((max(float(np.ptp(u)), least) / 2 / steepest, np.abs(u).max()))
    u = np.pad(u, 2 * _SMEAR, "wrap" if case.periodic else "edge")
    before, after = u[: -4 * _SMEAR], u[4 * _SMEAR :]
    near = u[3 * _SMEAR // 2 : -5 * _SMEAR // 2] - u[5 * _SMEAR // 2 : -3 * _SMEAR // 2]
    drops = np.where(near > np.maximum((before - after) / 2, least), before - after, 0)
    drops = np.where(drops != 0, np.maximum(drops, near), 0)
    if not case.periodic:  # there the padding makes any slope look like a front
        drops[:_SMEAR] = drops[-_SMEAR:] = 0
    if drops[i := drops.argmax()] > 0:
        found.append((4 * case.eps / drops[i], abs(before[i] + after[i]) / 2))
    return found


def _layers(case: Case, t: float, u: Floats) -> list[float]:
    """List the width of each layer between a Dirichlet value and a flow that does not meet it."""
    widths = []
    for boundary, inward in zip(case.boundaries, (u, u[::-1]), strict=True):
        outer, held = 2 * inward[_SMEAR // 2] - inward[_SMEAR], boundary.history(t)
        if boundary.is_dirichlet and abs(outer - held) > _WEAKEST * case.u_range.height:
            widths.append(2 * case.eps / max(abs(outer), abs(held)))
    return widths
