"""Initial conditions from samples and from Python functions."""

import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from burgers_core import SettingsError, reference, solve
from tests.exact_values import exact_value

FINE = np.linspace(0, 1, 1237)
UNEVEN = np.sort(np.r_[0, np.random.default_rng(1).random(200), 1])


def wave(x):
    return np.exp(np.sin(2 * np.pi * x))


@pytest.mark.parametrize(
    ("x", "dtype", "accuracy"),
    [
        (np.linspace(0, 1, 33), float, 1e-9),
        (UNEVEN, float, 1e-9),
        (np.linspace(0, 1, 1025), np.float32, 1e-6),
        (np.linspace(0, 1, 100_000), float, 1e-12),
    ],
)
def test_a_sampled_sine_has_the_solution_of_the_sine(x, dtype, accuracy):
    exact = reference(u0=(x.astype(dtype), np.sin(np.pi * x).astype(dtype)), eps=0.01)
    assert exact.kind == "cole-hopf"
    assert exact(FINE, 0) == pytest.approx(np.sin(np.pi * FINE), abs=accuracy)
    expected = exact_value("sine", 0.01, 0.4, 0.25)
    assert exact(0.25, 0.4) == pytest.approx(expected, abs=max(accuracy, 1e-10))


@pytest.mark.parametrize("count", [32, 33])
@pytest.mark.parametrize("endpoint", [True, False])
@pytest.mark.parametrize("with_x", [True, False])
def test_even_periodic_samples_are_spectrally_accurate(count, endpoint, with_x):
    x = np.linspace(0, 1, count + endpoint, endpoint=endpoint)
    exact = reference(u0=(x, wave(x)) if with_x else wave(x), left="periodic")
    assert (exact.case.x_min, exact.case.x_max) == (0, 1)
    assert exact(FINE, 0) == pytest.approx(wave(FINE), abs=1e-12)


@pytest.mark.parametrize("left", ["periodic", "neumann"])
@pytest.mark.parametrize("x", [np.linspace(0, 1, 65), UNEVEN])
def test_a_sampled_jump_does_not_overshoot(x, left):
    values = 1.0 * ((x > 0.3) & (x < 0.6))
    case = reference(u0=(x, values), left=left).case
    assert case.initial(x) == pytest.approx(values, abs=1e-12)
    assert (case.u_range.low, case.u_range.high) == pytest.approx((0, 1), abs=1e-12)


def test_noise_is_passed_through():
    values = np.random.default_rng(2).normal(size=UNEVEN.size)
    assert reference(u0=(UNEVEN, values))(UNEVEN, 0) == pytest.approx(values, abs=1e-10)


def test_without_viscosity_a_sampled_ramp_makes_its_shock():
    x = np.linspace(-1, 3, 4001)
    settings = {"u0": (x, np.clip(1 - x, 0, 1)), "left": 1, "eps": 0, "times": [0.5, 2]}
    for solution, accuracy in ((reference(**settings), 1e-6), (solve(**settings), 0.01)):
        assert solution(0.75, 0.5) == pytest.approx(0.5, abs=accuracy)
        assert solution([1.45, 1.55], 2) == pytest.approx([1, 0], abs=accuracy)


@pytest.mark.parametrize(
    ("u0", "words"),
    [
        (([0, 0.5, 1], [0, np.nan, 0]), r"values\[1\], at x = 0.5, is NaN"),
        (([0, 0.7, 0.5, 1], [0, 1, 1, 0]), r"x\[2\] = 0.5 follows x\[1\] = 0.7"),
        (([0, 0.5, 0.5, 1], [0, 1, 1, 0]), r"0.5 is repeated, at x\[1\] and x\[2\]"),
        (([0, 0.5, 1], [0, 1]), "3 points, but there are 2 values"),
        (np.zeros((3, 4)), r"shape is \(3, 4\)"),
        (np.zeros(200_000), "2 to 100,000"),
        (lambda x: np.sin(x) - np.sin(x).mean(), "depends on the other points"),
        (lambda x: 1 / 0, "division by zero"),
        (lambda x: None, "not a real number"),
    ],
)
def test_a_fault_is_named_with_its_place(u0, words):
    with pytest.raises(SettingsError, match=words):
        solve(u0=u0)


def harmonics(x):
    return sum(np.sin(2 * j * np.pi * x) / j for j in (1, 2, 3))


KNOTS = np.linspace(0, 1, 1025)
FUNCTIONS = {
    "sum": (lambda x: np.sum([np.sin(2 * j * np.pi * x) / j for j in (1, 2, 3)]), harmonics),
    "sum and x": (lambda x: x + np.sum([x**2, x**3]), lambda x: x + x**2 + x**3),
    "largest of a list": (lambda x: np.max([x, 0.5]), lambda x: np.maximum(x, 0.5)),
    "norm": (lambda x: np.linalg.norm(x - 0.5), lambda x: np.abs(x - 0.5)),
    "branch": (lambda x: math.sin(x) if x < 0.4 else 0, lambda x: np.sin(x) * (x < 0.4)),
    "column": (lambda x: wave(x[:, 0:1]), wave),
    "row": (lambda x: wave(x[0]), wave),
    "constant": (lambda x: 2, lambda x: 2 + 0 * x),
    "hole": (lambda x: math.sin(x) / x, lambda x: np.sinc(x / np.pi)),
    "np.interp": (lambda x: np.interp(x, KNOTS, wave(KNOTS)),) * 2,
    "spline": (CubicSpline(KNOTS, wave(KNOTS) + 1e-3 * np.cos(1e4 * KNOTS**2)),) * 2,
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_is_called_as_it_was_written(name):
    given, meant = FUNCTIONS[name]
    exact = reference(u0=given)
    assert exact(FINE, 0) == pytest.approx(meant(FINE), abs=max(exact.accuracy, 1e-10))
    assert exact.accuracy < 1e-7


def test_so_is_a_function_at_a_boundary():
    run = solve(u0=0, left=lambda t: np.sum([t, t**2]), times=[0.5])
    assert run(0, 0.5) == pytest.approx(0.75)


@pytest.mark.slow
def test_noisy_samples_have_a_computed_reference_too():
    x = np.linspace(0, 1, 8192)
    values = np.sin(np.pi * x) * (1 + 0.01 * np.random.default_rng(3).normal(size=x.size))
    computed = reference(u0=values, right="1e-9*t", t_end=0.3)
    assert computed(FINE, 0.3) == pytest.approx(reference(u0=values)(FINE, 0.3), abs=1e-6)
    assert computed.kind == "computed" and computed.accuracy < 1e-5


@pytest.mark.parametrize(
    "settings",
    [
        {"u0": lambda x: math.sqrt(0.5 - x)},
        {"left": lambda t: math.sqrt(0.5 - t) if t > 0.1 else 0},
        {"u0": lambda x: x.clip(0) * math.sqrt(-1)},
        {"source": lambda x, t: x.clip(0) * math.sqrt(0.5 - t)},
        {"source": lambda x, t: math.sqrt(0.5 - x) * t},
    ],
)
def test_a_failing_function_is_reported_with_its_own_error(settings):
    with pytest.raises(ValueError) as own:
        math.sqrt(-1)
    with pytest.raises(SettingsError, match="ValueError: " + str(own.value).split(",")[0]):
        solve(**settings)
