"""What the compiled loops pass to one another."""

from typing import NamedTuple

from burgers_core.compiled import Floats

VALUE, SLOPE, PERIODIC = range(3)


class Setup(NamedTuple):
    """What stays the same throughout a run."""

    eps: float
    length: float
    left: int  # VALUE, SLOPE or PERIODIC
    right: int
    size: float
    tol: float  # relative


class Mesh(NamedTuple):
    """The solution at one time. In a thin front, widths keep digits that positions would lose."""

    widths: Floats
    values: Floats  # [element, Gauss point]
    speeds: Floats  # of the nodes, both ends included
    accelerations: Floats


class Progress(NamedTuple):
    """All that is needed to go on."""

    mesh: Mesh
    drift: float  # how far the first node has moved, which it does only between periodic ends
    dt: float  # the next step to try
    steps: int
    most_elements: int
