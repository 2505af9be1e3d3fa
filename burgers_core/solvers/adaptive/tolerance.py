"""How much error each element may have, and how much it has."""

import numpy as np

from burgers_core.numerics.compiled import Floats, allocating_kernel, inner_kernel, loop_kernel
from burgers_core.numerics.simd import Row, row
from burgers_core.solvers.adaptive.boundaries import is_free
from burgers_core.solvers.adaptive.element import MODE, POINTS
from burgers_core.solvers.adaptive.space import GAP, couple
from burgers_core.solvers.adaptive.state import MovingMesh, Setup

_NOISE = 2e-13  # relative: the least error that an estimate can tell from rounding
_OMITTED = 0.3  # the first mode left out, beside the last one kept


@loop_kernel
def allowance(setup: Setup, width: float, reach: float, height: float, wait: float) -> float:
    """Return an element's allowed error, for |u| up to `height` and a frame `wait` away.

    `reach` is the length over which that error extends, which is mostly the element's width.
    """
    layer = setup.eps / height  # about the width of the thinnest front
    # An error ends up in a front and moves it by its integral, so a wide one is allowed less.
    strictness = 1 + reach / (20 * layer)
    # A very narrow error diffuses away before it is seen. That is how a run can start from a jump.
    spread = min(layer, setup.length, np.sqrt(setup.eps * wait))
    leniency = max(1.0, (spread / (10 * width)) ** 2)
    return height * max(setup.tol * leniency / strictness, _NOISE)


@allocating_kernel
def allowances(setup: Setup, mesh: MovingMesh, wait: float) -> Floats:
    count, height = mesh.widths.size, height_of(setup, mesh)
    allowed = np.empty(count)
    for e in range(count):
        allowed[e] = allowance(setup, mesh.widths[e], mesh.widths[e], height, wait)
    # Where u flows in through a free boundary, an error stays, and the flow keeps carrying it in.
    # The same goes for the elements that diffusion ties to that boundary.
    for kind, e, inward in ((setup.left, 0, 1), (setup.right, count - 1, -1)):
        inflow, distance = inward * mesh.values[e, -1 if inward < 0 else 0], 0.0
        if not is_free(kind) or inflow <= 0:
            continue
        carried = 5 * setup.length * inflow / height
        while 0 <= e < count and distance < 20 * setup.eps / inflow:
            width = mesh.widths[e]
            allowed[e] = allowance(setup, width, max(width, carried), height, wait)
            distance, e = distance + width, e + inward
    return allowed


@inner_kernel
def height_of(setup: Setup, mesh: MovingMesh) -> float:
    """Estimate the largest |u|. It is at least the scale of the data."""
    height = setup.scale
    for e in range(mesh.widths.size):
        height = max(height, abs(mesh.values[e, 0]), abs(mesh.values[e, POINTS - 1]))
    return height


@inner_kernel
def error_of(values: Row, gap: float) -> float:
    """Estimate an element's error from a gap, and from two modes, as one may vanish by symmetry."""
    last, before = values @ row(MODE, POINTS - 1), values @ row(MODE, POINTS - 2)
    return _OMITTED * max(abs(last), abs(before) / 5, gap)


@inner_kernel
def judge(
    setup: Setup,
    mesh: MovingMesh,
    boundary_data: Floats,
    allowed: Floats,
    edges: Floats,
    shares: Floats,
) -> float:
    """Fill `shares` with each element's error over its allowance, and give the largest.

    A share is negative if the error lies towards the element's left edge. `edges` is overwritten.
    """
    couple(setup, mesh.widths, mesh.speeds, mesh.values, boundary_data[0], boundary_data[1], edges)
    worst = 0.0
    for e in range(mesh.widths.size):
        left_gap, right_gap = abs(edges[e, 0, GAP]), abs(edges[e, 1, GAP])
        share = error_of(row(mesh.values, e), max(left_gap, right_gap)) / allowed[e]
        shares[e], worst = -share if left_gap > right_gap else share, max(worst, share)
    return worst
