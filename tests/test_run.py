"""What a run offers beside its values: broadcasting, pickling, and keywords that explain it."""

import inspect
import math
import multiprocessing
import pickle
import re

import numpy as np
import pytest

from burgers_core import SettingsError, reference, solve
from burgers_core.model.problems import PROBLEMS
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.settings import SETTINGS

X = np.linspace(0, 1, 7)


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


def test_x_and_t_broadcast():
    run = solve(problem="rational", times=[0.1, 0.2, 0.5])
    table = run(X[:, None], run.times)
    assert table == pytest.approx(run.reference(X[:, None], run.times), abs=1e-6)
    assert run(0.5, run.times[::-1]).tolist() == table[3, ::-1].tolist()
    assert run(X[:3], run.times).tolist() == table.diagonal().tolist()
    with pytest.raises(ValueError, match=r"no frame at t = 0\.3"):
        run(0.5, [0.1, 0.3])


def test_a_place_or_time_just_outside_is_named_with_its_digits():
    run = solve(u0="sin(pi x)", x_min=-1, times=[0.1])
    for function in (run, run.reference):
        with pytest.raises(ValueError, match=r"x = 1\.0000001 lies outside the interval \[-1, 1\]"):
            function([0, 1.0000001], 0.1)
    with pytest.raises(ValueError, match=r"t = 0\.9999999 is not a time from .* t = 1,"):
        reference(problem="fading-shock")(0.5, [2, 0.9999999])


@pytest.mark.parametrize(
    "settings",
    [{"method": name, "u0": "sin(pi x)"} for name in METHODS]
    + [{"problem": name} for name in PROBLEMS]
    + [{"method": "cubic", "degree": 4}, {"eps": 0}, {"u0": (X, X * (1 - X))}],
    ids=str,
)
def test_a_run_can_be_pickled(settings):
    run = solve(**settings, elements=20, t_end=1.05)
    errors, notices = run.errors(), run.notices
    again = through_pickle(run)
    assert again.settings == run.settings and again.notices == notices
    assert again.errors().equals(errors)


def test_a_run_of_lambdas_can_be_pickled_and_does_not_extrapolate_them():
    run = solve(u0=lambda x: math.sin(math.pi * x), left=lambda t: t**2, eps=0.1, times=[0.5])
    again = through_pickle(run)
    assert again(X, 0.5).tolist() == run(X, 0.5).tolist()
    assert again.reference(0, 0.4) == pytest.approx(0.16)
    assert through_pickle(run.reference)(0, 0.4) == pytest.approx(0.16)
    with pytest.raises(SettingsError, match=r"known only up to t = 0\.5"):
        again.reference(0, 2)


def _solve_by(method):
    return solve(problem="rational", method=method, times=[0.5])


def test_a_pool_returns_runs_and_errors():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        for run in pool.map(_solve_by, ["hermite", "exponential"]):
            assert run(X, 0.5) == pytest.approx(reference(problem="rational")(X, 0.5), abs=1e-3)
        with pytest.raises(SettingsError, match="Did you mean “hermite”"):
            pool.map(_solve_by, ["hermit"])


@pytest.mark.parametrize("function", [solve, reference])
def test_help_lists_and_describes_every_setting(function):
    parameters = inspect.signature(function).parameters
    assert list(parameters) == list(SETTINGS)
    assert all(
        p.kind is p.KEYWORD_ONLY and p.annotation is not p.empty for p in parameters.values()
    )
    section = function.__doc__.split("Parameters\n----------\n")[1].split("\nReturns")[0]
    assert re.findall(r"^(\w+) : .*\n    \S", section, re.MULTILINE) == list(SETTINGS)


def test_a_run_can_be_pickled_when_a_lambda_disagrees_with_the_initial_condition():
    run = solve(u0=0, left=lambda t: 1 + t, eps=0.1, times=[0.1])
    assert "corner-mismatch" in [notice.code for notice in run.notices]
    assert through_pickle(run).notices == run.notices
