"""Advance a scheme on a fixed mesh from frame to frame."""

import numpy as np

from burgers_core.solvers.banded.space.assembly import Assembly
from burgers_core.solvers.banded.steppers.stepper import Control, Stepper
from burgers_core.solvers.frame_loop import fixed_steps, march
from burgers_core.solvers.method import DEFAULT_TOL, Plan
from burgers_core.solvers.switches import same_instant, switches
from burgers_core.solvers.trajectory import Trajectory

_WORK_BETWEEN_LOOKS = 4_000_000  # entries of the band × evaluations, between looks at the clock


def integrate(plan: Plan, stepper: Stepper, assembly: Assembly, deadline: float) -> Trajectory:
    case = plan.case
    system, c = assembly.system(case), assembly.initial(case)
    step = stepper.begin(system, c, Control(plan.dt, plan.tol or DEFAULT_TOL, case.scale))
    if not stepper.controlled:
        step = fixed_steps(step, plan.dt)
    entries = system.size * (system.lower + system.upper + 1)
    batch = 1 + int(_WORK_BETWEEN_LOOKS / (entries * stepper.cost))
    stops = {switch.t for switch in switches(case)} | set(case.source.switches)
    if stepper.controlled:  # its error estimate cannot see a pulse between two stages
        stops |= set(case.source.pulse_times(plan.dt))
    jumps = [*sorted(stops), np.inf]
    window = system.boundaries.window
    window[1] = np.nextafter(jumps[0], -np.inf)

    def advance(t: float, target: float) -> tuple[float, int, bool]:
        """Step towards the target, but not across a jump in the data.

        A frame at a jump has the data before it.
        """
        while same_instant(case, t, jumps[0]):
            window[:] = jumps.pop(0), np.nextafter(jumps[0], -np.inf)
            if not stepper.controlled:  # a step of no length meets the new data
                step(0.0, 1e-12 * min(plan.dt, case.duration), 1)
        if jumps[0] < target and not same_instant(case, target, jumps[0]):
            target = jumps[0]
        return step(t, target, batch)

    scheme = assembly.scheme
    nodes = scheme.basis.mesh.nodes if scheme.nodes is None else scheme.nodes
    return march(plan, advance, c, deadline, assembly.profiler, nodes, system.size)
