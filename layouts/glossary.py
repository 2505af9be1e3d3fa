"""A sentence for each norm, notice and setting. The page and the manual's tables show these."""

from burgers_core.solvers.settings import SETTINGS

NORMS = {
    "l1": "The integral of |u − exact|, or for finite volumes Δx times the summed errors of the "
    "cell averages; unlike L∞, it converges at a shock.",
    "l2": "The root of the integral of (u − exact)², for a run between its mesh points too.",
    "linf": "The largest |u − exact|, for a run even inside a shock that is thinner than its mesh.",
    "l2_nodes": "√(h·Σe²) over the mesh points alone, as most papers give it; h is the mean of the "
    "gaps beside a point.",
    "linf_nodes": "The largest |u − exact| at the mesh points alone, which can miss a thin shock.",
    "relative_l2": "‖u − exact‖₂ / ‖exact‖₂ without weights, as machine-learning papers give it.",
    "total_variation": "The sum of all rises and falls of u, which wiggles raise.",
    "mass": "The integral of u, which only a flux through a boundary or a source can change.",
}
# Of a run.
NOTICES = {
    "unstable": "The time step is beyond its stability limit, or a shorter one cures the run, or "
    "no step is stable.",
    "under-resolved": "The mesh, the tolerance or the scheme is too coarse for the solution.",
    "inconsistent": "As it is set, the scheme approximates another equation.",
    "not-conservative": "The scheme does not keep the integral of u, so its shocks move at the "
    "wrong speed on any mesh.",
    "entropy-violation": "A rising jump stands where the solution has a rarefaction fan.",
    "ringing": "A scheme without a limiter oscillates beside a shock, on any mesh.",
    "ill-conditioned": "The problem itself magnifies small errors, whatever the method.",
    "unbounded": "Inflow through a Neumann boundary has made u grow until the run had to stop.",
    "rounding": "Double precision cannot meet this tolerance at this viscosity.",
    "too-fine": "The solution has more thin fronts than the adaptive mesh can hold.",
    "time-limit": "Time ran out, and the frames so far are kept.",
    "corner-mismatch": "The initial condition and a boundary condition disagree where they meet.",
    "manufactured": "The typed solution does not solve the equation, so the source that makes it "
    "one is added.",
    "boundary-not-met": "The typed solution misses a boundary condition, so it is not the "
    "reference.",
    "assumed": "The input could be read in more than one way, and the likelier was taken.",
    "no-reference": "No reference solution could be had, so the run is unchecked.",
}
# Of Check, beside those of a run.
FINDINGS = {
    "wrong-viscosity": "The data solve the equation with another ε.",
    "wrong-advection": "The data solve the equation with another flux, such as a factor on u·u_x.",
    "time-offset": "The data are the solution at other times than they state.",
    "wrong-source": "The data solve the equation with the source left out, negated or scaled.",
    "initial-mismatch": "The first frame is not the initial condition of the problem.",
    "shock-position": "A shock is further from its place than smearing explains.",
    "overshoot": "u wiggles, or leaves the range that the maximum principle allows.",
    "mass-drift": "The integral of u changes by more than the boundaries let through.",
    "boundary-mismatch": "The data do not meet a boundary condition.",
    "blow-up": "The data hold NaN or Inf, so only the frames before that are judged.",
}
# Of the page alone.
PAGE_NOTICES = {
    "bad-setting": "A setting cannot be used, so the last good picture stays.",
    "refused": "The request could not be carried out, and nothing was changed.",
    "failed": "The server met a fault of its own, so the last good picture stays.",
    "bad-data": "The file could not be read as a solution.",
    "bad-link": "A part of the link could not be read, and was left out.",
    "ambiguous-link": "A formula in the link has two readings, and the likelier was taken.",
    "newer-link": "A later release made this link, so it may not show the same picture here.",
    "too-many-pins": "Pinned curves live in the link, whose length is limited.",
    "busy": "The server has other work first, and the page asks again by itself.",
    "offline": "The server does not answer, and the page keeps its picture and settings.",
}


def glossary() -> dict[str, str]:
    """Return every sentence, under the `data-term` of what it explains."""
    settings = {name: setting.sentence.replace("`", "") for name, setting in SETTINGS.items()}
    return settings | NORMS | NOTICES | FINDINGS | PAGE_NOTICES
