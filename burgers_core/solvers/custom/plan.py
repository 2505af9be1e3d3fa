"""What a typed update and a Python step share: equal steps on a uniform mesh."""

from abc import abstractmethod

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.custom.mesh import Mesh
from burgers_core.solvers.experiments import TimeLadder
from burgers_core.solvers.frame_loop import Take, fixed_steps, march
from burgers_core.solvers.policy.round_numbers import round_count, round_step
from burgers_core.solvers.policy.uniform import UniformPlan
from burgers_core.solvers.trajectory import Trajectory

_BLOW_UP = 1e4  # times the speed to expect


class EqualStepsPlan(UniformPlan):
    usual_cfl: float
    step_cost: tuple[float, float]  # in nanoseconds: of a step, and of each point in it

    @abstractmethod
    def stepper(self, mesh: Mesh, u: Floats) -> Take:
        """Return a function that takes steps, and changes u in place."""

    @property
    def mesh(self) -> Mesh:
        return Mesh(self.case, self.elements, self.method.holds_averages)

    @property
    def blow_up(self) -> float:
        return _BLOW_UP * self.case.u_range.speed

    def safe_dt(self, elements: int) -> float:
        """Return the longest step that may be chosen for that mesh."""
        return self.dt_at(self.usual_cfl, elements)

    def automatic_dt(self, elements: int) -> float:
        return round_step(self.safe_dt(elements))

    def seconds_on(self, elements: int, dt: float = 0.0) -> float:
        dt = dt or self.dt_at(self.given.get("cfl", self.usual_cfl), elements)
        of_step, of_point = self.step_cost
        return max(self.case.duration / dt, 1) * (of_step + of_point * elements) * 1e-9

    @property
    def wanted_elements(self) -> int:
        order = self.method.order or 2
        return round_count(self.cells_for_picture(order, 40 if order == 1 else 10))

    def integrate(self, deadline: float) -> Trajectory:
        mesh = self.mesh
        u = mesh.initial()
        steps = self.in_batches(fixed_steps(self.stepper(mesh, u), self.dt))
        return march(self, steps, u, deadline, mesh.profile, mesh.edges, u.size)

    def ladder_dt(self, elements: int) -> float:
        """Choose a step that is not rounded, which would vary the CFL number and blur the order."""
        cfl = self.given.get("cfl")
        return self.halved_steps(self.dt_at(cfl, elements) if cfl else self.safe_dt(elements))[0]

    def time_ladder(self) -> TimeLadder:
        return self.fixed_step_ladder(order=None, settled_share=1 / 128)
