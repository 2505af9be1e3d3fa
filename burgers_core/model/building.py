"""Build a case from settings, and refuse those that do not fit together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.boundary import boundary_settings, build_boundary
from burgers_core.model.case import Case
from burgers_core.model.exact.solution import EXACT_BOUNDARIES, Exact
from burgers_core.model.flux import FluxReader
from burgers_core.model.initial import initial_condition
from burgers_core.model.inputs.coverage import coverage
from burgers_core.model.inputs.functions import LARGEST
from burgers_core.model.inputs.samples import Samples
from burgers_core.model.inviscid_limit import inviscid_problem
from burgers_core.model.problems import PROBLEMS
from burgers_core.model.problems.problem import Problem
from burgers_core.model.problems.random_field import with_covariance
from burgers_core.model.readers import WHOLE_LINE, BoundarySetting, read_expression
from burgers_core.model.source import build_source
from burgers_core.model.specification import Specification
from burgers_core.model.whole_line import continued_initial, window_boundaries

_PARAMETERS = {name for problem in PROBLEMS.values() for name in problem.parameters}
_read_flux = cache(FluxReader().__call__)  # reading one takes a tenth of a quick solve


def is_custom(settings: Mapping[str, Any]) -> bool:
    """Whether the settings give an initial condition of the user's own."""
    return "u0" in settings or "exact" in settings


def build_case(settings: Mapping[str, Any]) -> Case:
    """Build the case for settings that have been read. The problem supplies those left out."""
    spec = _specification(settings)
    try:
        return _case(spec, settings)
    except SettingsError as error:
        if times := settings.get("times"):
            error.fixes = tuple(_with_times(fix, times, spec.t_start) for fix in error.fixes)
        raise


def _with_times(fix: Mapping[str, Any], times: Sequence[float], t_start: float) -> dict[str, Any]:
    """Restate a fix for settings that have `times`, since `t_end` cannot stand beside those."""
    restated = dict(fix)
    if t_end := restated.pop("t_end", None):
        delay = fix.get("t_start", t_start) - t_start
        restated["times"] = [t + delay for t in times[:-1] if t + delay < t_end] + [t_end]
    return restated


def _case(spec: Specification, settings: Mapping[str, Any]) -> Case:
    exact = Exact(settings["exact"], spec.flux, spec.domain) if "exact" in settings else None
    if exact:
        spec = replace(spec, problem=exact.as_problem(spec.problem), u0=None)
    left, right = boundary_settings(spec.problem, settings)
    periodic = left.kind == "periodic"
    spec, guesses = _with_interval(spec, settings, periodic)
    if spec.eps == 0:
        spec = replace(spec, problem=inviscid_problem(spec, settings))
    problem, flux = spec.problem, spec.flux
    if problem.check:
        problem.check(spec.values)
    initial, tolerance = exact.initial() if exact else initial_condition(spec, periodic)
    forcing = read_expression(problem.forcing, "x", "t") if problem.forcing else None
    source = build_source(settings.get("source", forcing), spec.domain)
    if exact:
        left, right = exact.boundary(left, spec.x_min), exact.boundary(right, spec.x_max)
        exact = exact.examined(source)
        source = exact.manufactured_source() if exact.needed else source
    elif problem.has_closed_form and not source and not flux.is_like(_read_flux(problem.flux)):
        spec = replace(spec, problem=replace(problem, formula_solves=False))
        left, right = _without_closed_form(problem, left, right)
    line = None
    if left.text != WHOLE_LINE:
        first = build_boundary("left", left, spec, initial)
        last = build_boundary("right", right, spec, initial)
    elif source.may_act:
        reason = "it has no exact solution with a source. Give the interval boundary conditions."
        fix = {"left": "outflow", "right": "outflow"}
        raise SettingsError("left", WHOLE_LINE, reason, fixes=(fix,))
    else:
        line = continued_initial(spec, initial)
        first, last = window_boundaries(spec, line, left)
    guesses += (*first.guesses, *last.guesses)
    given = spec.problem, spec.values, spec.u0, flux
    case = Case(*given, initial, tolerance, first, last, source, guesses, line, exact)
    if not flux.is_standard and case.standard.scale > LARGEST:
        reason = "the wave speed f′(u) of these data is above 1e6. Use a shorter unit of time."
        raise SettingsError("flux", flux.text, reason)
    return case


def _specification(settings: Mapping[str, Any]) -> Specification:
    problem = PROBLEMS[settings.get("problem", "custom" if is_custom(settings) else "sine")]
    _refuse_other_problems_settings(problem, settings)
    defaults = {name: getattr(problem, name) for name in ("eps", "x_min", "x_max")}
    values = {k: float(settings.get(k, v)) for k, v in {**defaults, **problem.parameters}.items()}
    if "covariance" in settings:
        problem = with_covariance(problem, settings["covariance"], values["roughness"])
    if "t_start" in settings:
        problem = _starting_at(problem, settings["t_start"])
        values["t_start"] = problem.t_start
    values["t_end"] = float(_final_time(problem, settings))
    own = read_expression(problem.initial, "x") if problem.name == "custom" else None
    u0 = settings.get("u0", own)
    return Specification(problem, values, u0, settings.get("flux", _read_flux(problem.flux)))


def _with_interval(
    spec: Specification, settings: Mapping[str, Any], periodic: bool
) -> tuple[Specification, tuple[Notice, ...]]:
    """Let samples supply x_min and x_max unless those are given. Return any guess too."""
    given = {name: spec.values[name] for name in ("x_min", "x_max") if name in settings}
    low, high, guess = spec.x_min, spec.x_max, None
    if isinstance(spec.u0, Samples):
        low, high, guess = coverage(spec.u0, given, periodic)
        spec = replace(spec, values={**spec.values, "x_min": low, "x_max": high})
    if high - low < 1e-6 * max(1, abs(low), abs(high)):
        name, value = ("x_max", high) if "x_max" in given else ("x_min", low)
        reason = f"x_max must lie clearly above x_min, and they are {high:g} and {low:g}."
        raise SettingsError(name, value, reason)
    return spec, (guess,) if guess else ()


def _without_closed_form(
    problem: Problem, left: BoundarySetting, right: BoundarySetting
) -> tuple[BoundarySetting, BoundarySetting]:
    """Turn `exact` boundaries into `whole-line`, since another flux has no closed form."""
    exact = [name for name, side in (("left", left), ("right", right)) if side.text == "exact"]
    if len(exact) == 1:
        reason = f"the closed form of `{problem.name}` needs its own flux. Give a value instead."
        raise SettingsError(exact[0], "exact", reason, fixes=EXACT_BOUNDARIES)
    if exact:
        left = right = left._replace(text=WHOLE_LINE)
    return left, right


def _refuse_other_problems_settings(problem: Problem, settings: Mapping[str, Any]) -> None:
    for name, what in (("u0", "initial condition"), ("exact", "solution")):
        if name in settings and problem.name != "custom":
            reason = f"`{problem.name}` has its own {what}. Yours needs problem = custom."
            raise SettingsError(name, settings[name].text, reason)
    if "exact" in settings and "u0" in settings:
        reason = "`exact` gives the initial condition. Leave out one of the two."
        raise SettingsError("u0", settings["u0"].text, reason)
    if "covariance" in settings and problem.name != "random":
        reason = f"it belongs to random, not {problem.name}."
        raise SettingsError("covariance", settings["covariance"].text, reason)
    if name := min((_PARAMETERS & settings.keys()) - problem.parameters.keys(), default=""):
        owners = " and ".join(p.name for p in PROBLEMS.values() if name in p.parameters)
        raise SettingsError(name, settings[name], f"it belongs to {owners}, not {problem.name}.")


def _starting_at(problem: Problem, t_start: float) -> Problem:
    """Shift the problem to start at another time. A closed form then gives its profile."""
    if t_start == 0 and problem.t_start > 0:
        raise SettingsError("t_start", 0, f"the closed form of `{problem.name}` needs t > 0.")
    t_end = min(t_start + (problem.t_end - problem.t_start), 1e6)
    return replace(problem, t_start=t_start, t_end=t_end)


def _final_time(problem: Problem, settings: Mapping[str, Any]) -> float:
    """Return the final time: as given, or where a boundary's samples end, or the problem's."""
    data = [settings[side].source for side in ("left", "right") if side in settings]
    ends = [float(d.x[-1]) for d in data if isinstance(d, Samples) and d.x is not None]
    times, t_end = settings.get("times"), settings.get("t_end", min(ends, default=problem.t_end))
    if times and "t_end" in settings:
        raise SettingsError("t_end", t_end, "give times or t_end, not both.")
    earliest = problem.t_start + 1e-12 * max(1, problem.t_start)
    if times and not (problem.t_start <= times[0] and times[-1] <= 1e6):
        reason = f"`{problem.name}` starts at t = {problem.t_start:g}; times lie from there to 1e6."
        raise SettingsError("times", list(times), reason)
    if t_end < earliest:
        reason = f"it must lie after the problem's initial time, t = {problem.t_start:g}."
        raise SettingsError("t_end", t_end, reason)
    return max(times[-1], earliest) if times else t_end
