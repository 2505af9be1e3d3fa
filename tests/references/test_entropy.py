"""The entropy solution, against closed forms and computations that share nothing with it."""

import itertools
import time

import numpy as np
import pytest
from scipy.optimize import brentq

from burgers_core import reference
from burgers_core.references import reference_for
from burgers_core.references.base import ReferenceUnavailable

X = (np.arange(400) + 0.381966) / 400  # in [0, 1], and on no shock


def entropy(**settings):
    exact = reference(eps=0, **settings)
    assert exact.kind == "entropy"
    return exact


def assert_solves(exact, x, t, expected, shocks=None):
    """Point values, the frame and the shocks are all within the stated accuracy."""
    (frame,) = exact.frames(np.array([float(t)]))
    close = {"abs": exact.accuracy, "rel": 0}
    assert exact.accuracy <= 1e-10
    assert exact(x, t) == pytest.approx(expected, **close)
    assert frame(x) == pytest.approx(expected, **close)
    if shocks is not None:
        for found, (place, left, right) in zip(exact.shocks(t), shocks, strict=True):
            reach = min(1e-10, exact.accuracy * exact.case.length / (left - right))
            assert abs(found.x - place) <= reach
            assert found[1:] == pytest.approx((left, right), **close)
            assert exact(place, t) == pytest.approx((left + right) / 2, **close)
            assert np.abs(frame.breaks - place).min() <= reach


def riemann(left, right, x, t):
    if left > right:
        return np.where(x < (left + right) / 2 * t, left, right)
    return np.clip(x / t, left, right)


@pytest.mark.parametrize(
    ("left", "right"), list(itertools.product([-1, -0.3, 0, 0.6, 1], repeat=2))
)
def test_riemann_problems_of_every_sign_pattern(left, right):
    x, speed = 2 * X - 1, (left + right) / 2
    typed = {"u0": f"{left} if x < 0 else {right}", "x_min": -1}
    for exact in (
        entropy(problem="riemann", u_left=left, u_right=right),
        entropy(**typed, left=left, right=right),
        entropy(**typed, left="outflow", right="outflow"),
    ):
        for t in (1e-9, 0.7, 30):  # by the last, the waves have left
            inside = left > right and abs(speed * t) < 1
            shocks = [(speed * t, left, right)] * inside
            assert_solves(exact, x, t, riemann(left, right, x, t), shocks)


def test_the_transonic_rarefaction_is_a_fan_through_zero():
    x = 2 * X - 1
    assert_solves(entropy(problem="transonic"), x, 0.75, np.clip(x / 0.75, -0.5, 1), [])


def test_the_ramp_before_at_and_after_breaking():
    exact, x = entropy(problem="ramp"), 12 * X
    assert_solves(exact, x, 0.99, np.clip((6 - x) / 0.01, 0, 1), [])
    for t in (1, 1 + 1e-9, 4):
        assert_solves(exact, x, t, 1.0 * (x < 5.5 + t / 2), [(5.5 + t / 2, 1, 0)])


@pytest.mark.parametrize("t", [0.5, 8, 90])
def test_an_n_wave_spreads_as_the_root_of_time(t):
    exact, x = entropy(u0="x if abs(x) < 1 else 0", x_min=-10, x_max=10), 20 * X - 10
    edge = np.sqrt(1 + t)
    shocks = [(-edge, 0, -1 / edge), (edge, 1 / edge, 0)]
    assert_solves(exact, x, t, np.where(np.abs(x) < edge, x / (1 + t), 0), shocks)


def test_a_fan_catches_up_with_the_shock_of_a_box():
    exact, x = entropy(u0="0 < x and x < 1", x_min=-1, x_max=5), 6 * X - 1
    assert_solves(exact, x, 1, np.clip(x, 0, 1) * (x < 1.5), [(1.5, 1, 0)])
    assert_solves(exact, x, 8, np.clip(x / 8, 0, 1) * (x < 4), [(4, 0.5, 0)])


def test_colliding_shocks_merge():
    exact, x = entropy(problem="collision"), 4 * X
    assert_solves(exact, x, 0.5, 1.0 * (x < 1.25) + (x < 1.75), [(1.25, 2, 1), (1.75, 1, 0)])
    for t in (1, 2):
        assert_solves(exact, x, t, 2.0 * (x < 1 + t), [(1 + t, 2, 0)])


def sine_wave(x, t):
    """For u₀ = sin πx and x in [0, 1], the foot is the first root of y + t·sin πy = x."""
    fold = np.arccos(max(-1, -1 / (np.pi * t))) / np.pi
    feet = [brentq(lambda y, x=x: y + t * np.sin(np.pi * y) - x, 0, fold, xtol=1e-18) for x in x]
    return np.sin(np.pi * np.array(feet))


@pytest.mark.parametrize("t", [0.1, 1 / np.pi, 0.32, 1, 1000])
@pytest.mark.parametrize("mean", [0, 0.37, -3])
def test_the_sine_wave_in_a_mean_flow(mean, t):
    exact = entropy(u0=f"{mean} + sin(pi*x)", x_min=-1, left="periodic", t_end=t)
    shocks = []
    if t > 1 / np.pi:
        (height,) = sine_wave([1], t)
        shocks = [((2 + mean * t) % 2 - 1, mean + height, mean - height)]
    x = (np.r_[X, -X] + mean * t + 1) % 2 - 1
    expected = mean + np.r_[sine_wave(X, t), -sine_wave(X, t)]
    assert_solves(exact, x, t, expected, None if t == 1 / np.pi else shocks)


def test_the_latest_time_loses_no_digits():
    assert_solves(entropy(problem="sine", t_end=1e6), X, 1e6, sine_wave(X, 1e6), [])


def test_at_a_zero_boundary_the_value_is_the_mean_with_the_mirror_image():
    exact = entropy(problem="sine")
    assert_solves(exact, X, 0.8, sine_wave(X, 0.8), [])
    assert exact(1, 0.8) == 0
    assert exact.frames(np.array([0.8]))[0](1) == pytest.approx(sine_wave([1], 0.8)[0], abs=1e-12)


def test_a_shock_on_the_periodic_boundary_is_seen_from_both_sides():
    exact = entropy(u0="1 + x", left="periodic")
    assert exact.shocks(2) == [pytest.approx((0, 5 / 3, 4 / 3), abs=1e-12)]
    assert exact([0, 1], [[0], [2]]) == pytest.approx(1.5, abs=1e-12)


@pytest.mark.parametrize("t", [0.004, 0.05, 0.6])
def test_many_merging_shocks_against_a_search_for_the_minimum(t):
    random = np.random.default_rng(7)
    k, phase = 2 * np.pi * np.arange(1, 41), random.uniform(0, 6, 40)
    height = random.normal(size=40) / 5

    def u0(y):
        return np.sin(np.multiply.outer(y, k) + phase) @ height

    def cost(x, y):
        return (x - y) ** 2 / (2 * t) - np.cos(np.multiply.outer(y, k) + phase) @ (height / k)

    grid = np.linspace(-0.6, 1.6, 40_001)
    reached = grid + t * u0(grid)

    def minimum(x):
        cells = np.flatnonzero((reached[:-1] < x) & (x <= reached[1:]))
        feet = [brentq(lambda y: y + t * u0(y) - x, *grid[i : i + 2], xtol=1e-17) for i in cells]
        return u0(min(feet, key=lambda y: cost(x, y)))

    exact, x = entropy(u0=u0, left="periodic"), X[::8]
    assert_solves(exact, x, t, [minimum(point) for point in x])
    assert exact.shocks(t)
    for place, left, right in exact.shocks(t):
        states = minimum(place - 1e-11), minimum(place + 1e-11)
        assert states == pytest.approx((left, right), abs=1e-6)


def test_a_staircase_moves_as_its_fronts_do():
    """Sixty falling steps of unequal heights, whose shocks are followed and merged one by one."""
    states = np.sort(np.random.default_rng(1).uniform(-1, 1, 61))[::-1]
    exact = entropy(
        u0=lambda x: states[np.clip(np.floor(x).astype(int) + 31, 0, 60)],
        x_min=-40,
        x_max=40,
        left=states[0],
        right=states[-1],
    )
    places, left, now = np.arange(-30.0, 30), states.copy(), 0
    for t in (5, 25, 35):
        while True:
            speeds = (left[:-1] + left[1:]) / 2
            waits = np.diff(places) / -np.diff(speeds)
            step = min(waits.min(initial=np.inf), t - now)
            places, now = places + step * speeds, now + step
            if step < waits.min(initial=np.inf):
                break
            places, left = np.delete(places, waits.argmin()), np.delete(left, waits.argmin() + 1)
        expected = np.column_stack((places, left[:-1], left[1:]))
        assert np.array(exact.shocks(t)) == pytest.approx(expected, abs=1e-10)
    assert len(places) < 20


def test_frames_keep_the_mass_and_agree_with_point_values():
    exact = entropy(u0="0.3 + abs(sin(7*x)) - (x > 0.6) + sqrt(x)", left="periodic", t_end=2)
    times = np.linspace(0, 2, 41)
    mass = 0.3 + (5 - np.cos(7)) / 7 - 0.4 + 2 / 3
    for t, frame in zip(times, exact.frames(times), strict=True):
        assert frame.antiderivative()(1) == pytest.approx(mass, abs=exact.accuracy)
        assert frame(X) == pytest.approx(exact(X, t), abs=exact.accuracy)


def test_what_cannot_be_had_says_why():
    with pytest.raises(ValueError, match="t = -1"):
        entropy().shocks(-1)
    with pytest.raises(ReferenceUnavailable, match="ran out of time"):
        reference_for(entropy().case, deadline=time.monotonic() - 1).frames(np.array([1.0]))
    with pytest.raises(ReferenceUnavailable, match="grow a millionfold"):
        entropy(u0=1, left="neumann:-1", t_end=20)(0.5, 20)


@pytest.mark.parametrize("source", [None, "x"])
def test_shocks_at_several_times_are_refused_in_words(source):
    with pytest.raises(ValueError, match="takes one time"):
        reference(problem="riemann", eps=0, source=source).shocks([0.5, 1])
