"""Small runs that between them call every kernel. They follow from the tables of methods and
settings, so a new method or solver family needs no line here."""

import logging
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from burgers_core.diagnostics.norms import compare
from burgers_core.errors import SettingsError
from burgers_core.model.readers import Choice
from burgers_core.numerics.decimate import decimate_errors
from burgers_core.references import reference_for
from burgers_core.solvers.method import Plan
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.plan import integrate, make_plan, spelled_out
from burgers_core.solvers.settings import METHOD_SETTINGS
from burgers_core.views.picture import draw

Step = tuple[Callable[[Plan], object], dict[str, Any]]

_log = logging.getLogger("burgers_lab")
_FIRST_VISIT: dict[str, Any] = {"method": "auto"}
_SMALL = {"elements": 16, "eps": 0.1, "times": [0.01]}
# Every method takes at least one of these.
_CASES: tuple[dict[str, Any], ...] = (
    {},
    {"u0": "sin(2*pi*x)", "left": "periodic"},
    {"problem": "riemann", "eps": 0},
)


def first_picture() -> list[Step]:
    return [(draw, _FIRST_VISIT)]


def first_errors() -> list[Step]:
    """List the part of the first picture that needs no solver, for a second compiler to take."""
    return [(_compare_with_itself, _FIRST_VISIT)]


def in_order_of_need() -> Iterator[Step]:
    """Yield every sample. After the first picture, a visitor drags ε down, then tries problems.

    They come one by one, because to list them is to make plans, and that calls kernels.
    """
    yield from first_picture()
    yield _solve, _FIRST_VISIT | {"eps": 1e-4, "times": [0.01]}
    yield from ((draw, settings) for settings in _picture_samples())
    yield from ((_solve, settings) for settings in solver_samples())


def run(steps: Iterable[Step]) -> None:
    for step, settings in steps:
        try:
            step(make_plan(settings))
        except Exception as error:  # one broken method must not keep the server from starting
            _log.error("The sample %s failed: %r", settings, error)


def solver_samples() -> Iterator[dict[str, Any]]:
    """Yield settings for each method on each kind of case, and for each value of its menus."""
    menus = {s.name: s.reader for s in METHOD_SETTINGS if isinstance(s.reader, Choice)}
    del menus["method"]
    tried = set()
    for method in METHODS:
        for case in _CASES:
            settings = _SMALL | case | {"method": method}
            if (used := _as_used(settings)) is None:
                continue
            yield settings
            for name in sorted(menus.keys() & used.keys()):
                for value in menus[name].names:
                    if (name, value) not in tried and _as_used(varied := settings | {name: value}):
                        tried.add((name, value))
                        yield varied


def _picture_samples() -> Iterator[dict[str, Any]]:
    """Yield settings for each kind of reference, with the norms and decimation of a picture."""
    yield from (_SMALL | case for case in _CASES)
    # Inflow through a Neumann boundary, for which a computed reference encloses its error.
    yield _SMALL | {"u0": "1-x^2", "left": "neumann:0", "right": "sin(t)", "times": [0.2]}
    for name in ("sine", "humps"):  # two ways to the Cole–Hopf integral
        yield {"problem": name, "t_end": 0.01}
    # The third is for an initial condition of many pieces.
    yield _SMALL | {"u0": "floor(128*x)/128", "left": "periodic"}
    # A source, for the forecast of its effect.
    yield _SMALL | {"source": "x*t"}
    # The loop of a typed update.
    yield _SMALL | {"update": "u[i]"}
    # A blow-up, after which the exact curve is decimated alone.
    yield _SMALL | {"stepper": "euler", "dt": 0.05, "times": [0, 0.5]}


def _as_used(settings: dict[str, Any]) -> dict[str, str] | None:
    try:
        return spelled_out(make_plan(settings))
    except SettingsError:
        return None


def _solve(plan: Plan) -> None:
    plan.precompile()
    integrate(plan)


def _compare_with_itself(plan: Plan) -> None:
    *_, exact = reference_for(plan.case, plan.promised_tol).frames(plan.frame_times())
    decimate_errors(compare(exact, exact, exact.breaks).samples, 1.0, 1.0)
