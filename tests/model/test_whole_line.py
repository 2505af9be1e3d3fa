"""The interval as a window on the whole line."""

import pickle

import numpy as np
import pytest
from scipy.optimize import brentq

from burgers_core import SettingsError, check, export, reference, solve

X = np.linspace(0, 6, 13)
WAVE = {"u0": "sin(x)+2", "x_max": 6, "left": "whole-line", "t_end": 2}


def by_characteristics(x, t):
    """sin y + 2 from y, in the frame of the mean. The shock stands at odd multiples of π there."""
    z = (x - 2 * t + np.pi) % (2 * np.pi) - np.pi
    fold = np.arccos(-1 / t) if t > 1 else np.pi
    return 2 + np.sin(brentq(lambda y: y + t * np.sin(y) - z, -fold, fold, xtol=1e-14))


def by_quadrature(u0, potential, eps, x, t):
    y = np.linspace(-60, 60, 120_001)[:, None]
    exponent = -((x - y) ** 2 / (2 * t) + potential(y)) / (2 * eps)
    weights = np.exp(exponent - exponent.max(axis=0))
    return (u0(y) * weights).sum(axis=0) / weights.sum(axis=0)


@pytest.mark.parametrize("t", [0.5, 2, 30])
def test_a_sine_on_a_current_without_viscosity(t):
    exact = reference(**WAVE, eps=0)
    assert exact(X, t) == pytest.approx([by_characteristics(x, t) for x in X], abs=exact.accuracy)
    assert exact.kind == "entropy" and exact.accuracy < 1e-10


@pytest.mark.parametrize("t", [0.5, 2, 12])
def test_and_with_viscosity(t):
    exact = reference(**WAVE, eps=0.05)
    expected = by_quadrature(lambda y: np.sin(y) + 2, lambda y: 2 * y - np.cos(y), 0.05, X, t)
    assert exact(X, t) == pytest.approx(expected, abs=exact.accuracy)
    assert exact.kind == "cole-hopf" and exact.accuracy < 1e-10


@pytest.mark.parametrize(
    ("method", "eps", "error"),
    [("muscl", 0, 1e-3), ("weno5", 0, 1e-3), ("hermite", 0.05, 1e-3), ("adaptive", 0.05, 1e-5)],
)
def test_a_method_gets_its_boundary_values_from_it(method, eps, error):
    run = pickle.loads(pickle.dumps(solve(**WAVE, method=method, eps=eps)))
    assert run(X, 2) == pytest.approx(run.reference(X, 2), abs=error) and not run.notices
    assert run.settings["right"] == "whole-line"


@pytest.mark.parametrize("eps", [0, 0.1])
@pytest.mark.parametrize("slope", [1, -1])
@pytest.mark.parametrize("as_function", [False, True])
def test_data_may_grow_linearly(eps, slope, as_function):
    u0 = (lambda x: slope * x) if as_function else f"{slope}*x"
    exact = reference(u0=u0, left="whole-line", eps=eps, t_end=0.9)
    assert exact(0.5, 0.9) == pytest.approx(0.5 * slope / (1 + 0.9 * slope), abs=1e-10)


def test_it_is_offered_first_for_a_boundary_that_was_not_stated():
    settings = {"u0": "sin(x)+2", "eps": 0, "x_max": "2pi", "t_end": 2}
    (gap,) = (notice for notice in solve(**settings).notices if notice.code == "corner-mismatch")
    assert gap.fix["left"] == "whole-line"
    assert solve(**settings, **gap.fix)(1, 2) == pytest.approx(by_characteristics(1, 2), abs=1e-3)
    assert "whole-line" not in str([notice.fixes for notice in solve(u0="1 + x^2").notices])


def test_a_narrow_pulse_arrives_from_afar():
    """It becomes the fan (x + 50)/t, which ends in a shock at −50 + √(2·mass·t)."""
    settings = {"u0": "1e5 if -50<x<-49.99 else 0", "left": "whole-line", "eps": 0, "t_end": 2}
    assert reference(**settings)(0.5, [1, 2]) == pytest.approx([0, 50.5 / 2])


@pytest.mark.slow
@pytest.mark.parametrize("eps", [0, 1e-3])
def test_noisy_samples_may_leave_the_window(eps):
    x = np.linspace(0, 1, 2000)
    values = 1 + 0.1 * np.random.default_rng(0).normal(size=x.size)
    case = reference(u0=(x, values), left="whole-line", eps=eps, t_end=3).case
    assert case.right.history(3) == pytest.approx(values[0], abs=1e-6)


def test_the_edge_meets_each_passing_shock():
    history = reference(**WAVE | {"t_end": 20}, eps=0).case.left.history
    t = np.r_[np.linspace(0.1, 20, 30), 2.5 * np.pi + np.array([-1e-9, 1e-9])]
    assert history(t) == pytest.approx([by_characteristics(0, s) for s in t], abs=1e-10)


def test_a_shock_may_stand_at_the_edge():
    run = solve(u0="-sign(x)", left="whole-line", eps=0)
    assert run([0.01, 0.5], 1) == pytest.approx(-1) and not run.notices


def test_data_may_grow_fast_where_they_move_away():
    exact = reference(u0="exp(x)", left="whole-line", eps=10, t_end=1)
    assert exact(X / 6, 1) == pytest.approx(by_quadrature(np.exp, np.exp, 10, X / 6, 1), abs=1e-8)


def test_samples_go_on_as_constants():
    x = np.linspace(-1, 1, 2001)
    exact = reference(u0=(x, np.clip(1.5 - 5 * x, 1, 2)), left="whole-line", eps=0)
    assert exact([0.7, 0.8], 0.5) == pytest.approx([2, 1]) and exact(1, 50) == pytest.approx(2)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"u0": "x^2"}, "−∞.*no solution exists"),
        ({"u0": "-exp(x)"}, r"\+∞.*no solution exists"),
        ({"u0": lambda x: -(x**3)}, "no solution exists"),
        ({"u0": "-2*x"}, "at t = 0.5, and the solution ends"),
        ({"u0": "2*x", "flux": "u*(1-u)"}, "at t = 0.25, and the solution ends"),
        ({"u0": "2*x*sin(x)"}, "at t = 0.5, and the solution ends"),
        ({"u0": "-x", "t_start": 5e4, "t_end": 6e4}, "at t = 50001, and the solution ends"),
        ({"u0": "sqrt(x)"}, "needed out to x = -.*not finite"),
        ({"u0": "1/(x + 1)"}, "not finite.* at x = -1"),
        ({"source": "x"}, "with a source"),
        ({"right": "outflow"}, "both must be"),
    ],
)
def test_data_without_a_solution_are_refused(settings, words):
    with pytest.raises(SettingsError, match=words):
        reference(left="whole-line", **settings)


@pytest.mark.parametrize(
    "settings",
    [
        WAVE | {"t_start": 1, "flux": "u^2", "eps": 0.1},
        {"problem": "green-light", "eps": 0},
        {"problem": "random", "covariance": "625^2(-Δ + 25)^-4", "t_end": 0.1},
    ],
)
def test_an_export_is_checked_against_the_same_problem(settings, tmp_path):
    export(tmp_path / "u.csv", **settings, points=64)
    assert check(tmp_path / "u.csv").errors().linf.max() < 1e-8


@pytest.mark.parametrize("eps", [0, 0.01])
def test_a_solution_is_had_until_shortly_before_it_ends(eps):
    exact = reference(u0="-x", left="whole-line", eps=eps, t_end=0.99)
    assert exact(X / 6, 0.99) == pytest.approx(-X / 6 / 0.01, abs=exact.accuracy)


def test_the_fix_for_a_solution_that_ends_keeps_the_earlier_times():
    settings = {"u0": "-x", "left": "whole-line", "times": [0.5, 2]}
    with pytest.raises(SettingsError) as caught:
        solve(**settings)
    assert solve(**settings | caught.value.fixes[0]).times.tolist() == [0.5, 0.9]
