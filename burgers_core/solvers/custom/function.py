"""`CustomMethod`: any Python function that makes one step."""

import inspect
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.errors import SettingsError
from burgers_core.model.boundary import Boundary
from burgers_core.model.case import Case
from burgers_core.model.formulas.tree import evaluate
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.custom.mesh import Mesh
from burgers_core.solvers.custom.plan import EqualStepsPlan
from burgers_core.solvers.experiments import NotApplicable, Spectrum
from burgers_core.solvers.frame_loop import Take
from burgers_core.solvers.method import Flaw, Method, Plan

_MOST_LINEARISED = 500  # elements, since the step's Jacobian is dense
_NUDGE = 1e-6  # of the scale


class Grid:
    """What a step is told of the problem. Every value is in the user's u."""

    _u: Floats  # the array that the step was given, and may be changing

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, self._case = mesh, mesh.case
        self.x = mesh.x.view()
        self.x.flags.writeable = False
        self.dx, self.eps, self.periodic = mesh.dx, mesh.case.eps, mesh.case.periodic
        self._has_given_source = False

    def left(self, t: float, u: Floats | None = None) -> float:
        """Return u at the left boundary: if it is Neumann, the value that gives u its slope."""
        return self._value(self._case.left, t, u)

    def right(self, t: float, u: Floats | None = None) -> float:
        """Return u at the right boundary: if it is Neumann, the value that gives u its slope."""
        return self._value(self._case.right, t, u)

    def flux(self, u: ArrayLike) -> Floats:
        """Return f(u), which is u²/2 unless the setting `flux` gives another."""
        return np.asarray(evaluate(self._case.flux.formula, {"u": np.asarray(u)}))

    def source(self, t: float) -> Floats:
        """Return the source at `x`, or its mean over each cell. Zeros if there is none."""
        self._has_given_source = True
        if not self._case.source:
            return np.zeros(self.x.size)
        return self._forcing.at(t) / self._case.flux.a

    @cached_property
    def _forcing(self) -> Any:
        return self._mesh.forcing()

    def _value(self, boundary: Boundary, t: float, u: Floats | None) -> float:
        if self.periodic:
            raise ValueError(f"the interval is periodic, so it has no {boundary.name} boundary")
        flux = self._case.flux
        speeds = flux.to_speed(self._u if u is None else np.asarray(u))
        return float(flux.to_u(self._mesh.boundary_value(boundary, speeds, t)))


Step = Callable[[Floats, float, float, Grid], ArrayLike]


class CustomMethod(Method):
    """Your own scheme, for `method=` and for the studies' lists of methods.

    Parameters
    ----------
    step : callable
        `step(u, t, dt, grid)` returns u at t + dt, boundary values included. It may change the u
        that it is given. `grid` has `x`, `dx`, `eps`, `periodic`, `left(t)`, `right(t)`, `flux(u)`
        and `source(t)`. At a Neumann boundary, pass any other array as in `left(t, new)`.
    name : str, optional
        For tables and messages. By default, that of the function.
    cell_averages : bool, optional
        Whether u holds the means over `elements` cells. By default it holds the values at
        `elements` + 1 nodes, or at `elements` nodes of a periodic interval.

    Examples
    --------
    >>> from burgers_core import solve
    >>> def upwind(u, t, dt, grid):
    ...     u[1:] -= dt / grid.dx * (u[1:] ** 2 - u[:-1] ** 2) / 2
    ...     return u
    >>> solve(method=CustomMethod(upwind), problem="riemann", eps=0).notices
    []
    """

    step: Step
    may_misplace_shocks: ClassVar[bool] = True

    def __init__(self, step: Step, name: str | None = None, cell_averages: bool = False) -> None:
        if not callable(step):
            raise SettingsError("step", step, "it must be a function of (u, t, dt, grid).")
        name = getattr(step, "__name__", "step").strip("<>") if name is None else name
        if not isinstance(name, str) or not name.strip():
            raise SettingsError("name", name, "it must be text.")
        super().__init__(
            name=name,
            title=name,
            summary="a step written in Python",
            source="",
            order=None,
            stepper="its own",
            conservative=None,
            inviscid=True,
            is_judged_at_nodes=not cell_averages,
        )
        vars(self).update(step=step, holds_averages=bool(cell_averages))

    def __repr__(self) -> str:
        return f"<CustomMethod {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the step by value, so that a lambda or a notebook's function can be sent too."""
        import loky

        step = loky.wrap_non_picklable_objects(self.step, keep_wrapper=False)
        return CustomMethod, (step, self.name, self.holds_averages)

    @property
    def setting(self) -> "CustomMethod":
        return self

    def plan(self, case: Case, settings: Mapping[str, Any]) -> Plan:
        return _FunctionPlan(case, self, settings)


class _FunctionPlan(EqualStepsPlan):
    method: CustomMethod

    usual_cfl = 0.5
    step_cost = (20_000.0, 15.0)
    steps_between_looks = 1  # nothing tells how long one takes
    inviscid_flaw = Flaw("The cause lies in the scheme itself")

    def stepper(self, mesh: Mesh, u: Floats) -> Take:
        grid, flux, blow_up = Grid(mesh), self.case.flux, self.blow_up

        def take(t: float, dt: float, count: int) -> int:
            given = grid._u = u.copy() if flux.is_standard else flux.to_u(u)
            new = self._checked_step(given, t, dt, grid)
            u[:] = new if flux.is_standard else flux.to_speed(new)
            return int(np.abs(u).max() <= blow_up)

        return take

    def _checked_step(self, u: Floats, t: float, dt: float, grid: Grid) -> Floats:
        try:
            with np.errstate(all="ignore"):  # a blow-up gets a notice
                returned = self.method.step(u, t, dt, grid)
            new = np.asarray(returned)
        except Exception as error:  # whatever a user's code raises
            raise self._fault(f"raised {type(error).__name__} at t = {t:g}: {error}") from error
        if returned is None:
            raise self._fault("returned None. It must return the next u")
        if new.shape != grid.x.shape:
            raise self._fault(f"returned the shape {new.shape}, and u has {grid.x.shape}")
        if new.dtype.kind != "f":
            why = ", which would have cut off its fractions" if new.dtype.kind in "iub" else ""
            raise self._fault(f"returned an array of {new.dtype}{why}. It must hold real floats")
        if self.case.source and not grid._has_given_source:
            raise self._fault("leaves out this problem's source. Add dt*grid.source(t) to u")
        return new

    def _fault(self, what: str) -> SettingsError:
        code = getattr(inspect.unwrap(self.method.step), "__code__", None)
        place = f' (File "{code.co_filename}", line {code.co_firstlineno})' if code else ""
        return SettingsError("method", self.method.name, f"its step{place} {what}.")

    def precompile(self) -> None:
        """Do nothing: there is no kernel, and the user's step must not see another case."""

    def spectrum(self, profile: Piecewise) -> Spectrum:
        """Return the eigenvalues of one step's Jacobian, less 1."""
        if self.elements > _MOST_LINEARISED:
            raise NotApplicable(f"is linearised on at most {_MOST_LINEARISED} elements")
        mesh, case = self.mesh, self.case
        state = mesh.unknowns(profile, [])
        u = state.copy()
        take = self.stepper(mesh, u)

        def stepped(start: Floats) -> Floats:
            u[:] = start
            take(case.t_start + case.duration / 2, self.dt, 1)
            return u.copy()

        size = _NUDGE * case.scale
        rows = [stepped(state + nudge) - stepped(state - nudge) for nudge in size * np.eye(u.size)]
        if not np.isfinite(rows).all():
            raise NotApplicable("gives no finite step from the exact solution")
        z = np.linalg.eigvals(np.array(rows) / (2 * size)).astype(complex) - 1
        # A step may be the wrong one, so its own growth does not show what the equation allows.
        may_grow = self.dt * case.u_range.speed / case.length
        return Spectrum(z, lambda z: 1 + z, "One step", self.dt, self.elements, may_grow)
