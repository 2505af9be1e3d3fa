"""From the arguments of `export` to a job, with every refusal made before the work begins."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.files.contents import MOST_VALUES
from burgers_core.files.export.samples import Job, even_grid
from burgers_core.files.export.seeds import read_seeds
from burgers_core.files.formats.record import Record
from burgers_core.model.building import build_case, is_custom
from burgers_core.model.case import Case
from burgers_core.model.readers import Number, list_items
from burgers_core.model.setting_names import unknown_setting
from burgers_core.numerics.compiled import Floats
from burgers_core.references.base import inside
from burgers_core.solvers.method import frame_times
from burgers_core.solvers.methods import method_of
from burgers_core.solvers.plan import case_settings, plan_for, spelled_out
from burgers_core.solvers.settings import METHOD_SETTINGS, SETTINGS, read_as, read_settings

_INTERVALS = 256
_POINTS = Number(2, 10_000_000, whole=True)
_PLACE = Number(-1e6, 1e6)


def prepare(given: Mapping[str, Any], points: Any, x: Any, seeds: Any) -> tuple[Job, Record]:
    _refuse_unknown(given)
    settings = read_settings(given)
    listed = None if seeds is None else read_seeds(seeds)
    if listed is None:
        case = build_case(settings)
    else:
        settings = _for_data_set(settings, seeds)
        case = build_case(settings | {"seed": int(listed[0])})

    t, used = frame_times(case, settings.get("times")), case_settings(case)
    if "method" not in settings:
        _refuse_method_settings(settings)
    elif listed is None:
        plan = plan_for(case, settings)
        t, used = plan.frame_times(), spelled_out(plan)
    else:
        # What is left open is chosen for each seed, and the times must not follow its time step.
        settings = {n: v for n, v in settings.items() if n != "t_end"} | {"times": tuple(t)}
        chosen = spelled_out(plan_for(case, settings))
        named = [s.name for s in METHOD_SETTINGS if s.name in settings and s.name in chosen]
        used |= {name: chosen[name] for name in named}
        used["method"] = method_of(settings["method"]).name
    if listed is not None:
        del used["seed"]

    grid = _grid(case, points, x)
    if grid.size * t.size > MOST_VALUES:  # a sample is held in memory
        reason = f"with {t.size:,} times, a solution would have over {MOST_VALUES:,} values."
        raise SettingsError("points" if x is None else "x", grid.size, reason)
    is_one_period = case.periodic and np.array_equal(grid, even_grid(case, grid.size))
    return Job(settings, grid, t, is_one_period), Record(grid, t, used, listed)


def _refuse_unknown(given: Mapping[str, Any]) -> None:
    """Refuse an unknown name, with suggestions that include the arguments of `export`."""
    if "t" in given:
        raise SettingsError("t", given["t"], "there is no such setting. Did you mean “times”?")
    if unknown := [name for name in given if name not in SETTINGS]:
        name, known = unknown[0], ["points", "x", "seeds", *SETTINGS]
        raise unknown_setting(name, given[name], known, "there is no such setting.", listed=True)


def _for_data_set(settings: dict[str, Any], seeds: Any) -> dict[str, Any]:
    if "seed" in settings:
        raise SettingsError("seed", settings["seed"], "give seed or seeds, not both.")
    problem = settings.get("problem", "custom" if is_custom(settings) else "random")
    if problem != "random":
        raise SettingsError("seeds", seeds, f"it belongs to random, not {problem}.")
    return settings | {"problem": problem}


def _refuse_method_settings(settings: Mapping[str, Any]) -> None:
    """Refuse a method's setting without a method: the reference would be taken for a run."""
    for setting in METHOD_SETTINGS:
        if setting.name in settings and setting.name != "tol":
            reason = "it belongs to a method. Name the method, or leave it out for the reference."
            raise SettingsError(setting.name, settings[setting.name], reason)


def _grid(case: Case, points: Any, x: Any) -> Floats:
    if x is None:
        default = _INTERVALS if case.periodic else _INTERVALS + 1
        return even_grid(case, default if points is None else read_as("points", _POINTS, points))
    if points is not None:
        raise SettingsError("points", points, "give points or x, not both.")
    if isinstance(x, str):
        x = [read_as("x", _PLACE, part) for part in list_items(x)]
    try:
        grid = np.atleast_1d(np.squeeze(x)).astype(float, casting="same_kind")
    except (TypeError, ValueError):
        raise SettingsError("x", x, "it must be a list of real numbers.") from None
    if grid.ndim != 1 or not grid.size:
        raise SettingsError("x", x, f"it must be a list of places, and its shape is {grid.shape}.")
    try:
        inside(case, grid)
    except ValueError as error:
        raise SettingsError("x", x, str(error)) from None
    return grid
