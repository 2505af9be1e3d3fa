"""The values of u₀ and of the source, and the slopes of u₀, that a scheme takes."""

import numpy as np

from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.banded.space.mesh import Mesh, Points
from burgers_core.solvers.banded.space.scheme import Scheme
from burgers_core.solvers.point_values import point_values


def initial_values(scheme: Scheme, case: Case) -> Floats:
    return _sampled(case.initial, case.jumps, scheme.basis.mesh, scheme.initial_points)


def source_load(scheme: Scheme, case: Case, profile: Piecewise) -> Floats:
    """What one profile of the source adds to each of the scheme's equations."""
    mesh, jumps = scheme.basis.mesh, case.source.jumps_of(profile)
    values = _sampled(profile, jumps, mesh, scheme.source_points)
    return values if scheme.source_tests is None else scheme.source_tests @ values


def _sampled(
    profile: Piecewise, jumps: list[tuple[float, float]], mesh: Mesh, points: Points
) -> Floats:
    x = mesh.x(points)
    at_nodes = points.local[0] == 0
    highs = x + mesh.h / 2 if at_nodes else mesh.x_min + np.cumsum(points.weights)
    values = point_values(profile, jumps, x, highs, points.weights)
    if mesh.periodic and at_nodes:
        values[0] = (values[0] + profile(mesh.x_max)) / 2
    return values


def held_slope(case: Case, boundary: Boundary, h: float) -> float:
    """Return u₀′ at a boundary, or a mean slope if no element can hold it, as with √x."""
    slope, inward = float(case.initial.derivative()(boundary.x)), -boundary.outward * h
    u = case.initial(boundary.x + inward * np.arange(4) / 3)
    of_cubic = float(u @ [-5.5, 9, -4.5, 1]) / inward
    if (abs(slope) - abs(of_cubic)) * h > 0.03 * case.u_range.spread:
        slope = of_cubic
    return float(np.clip(slope, -4 * case.scale / h, 4 * case.scale / h))
