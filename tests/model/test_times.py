"""Another initial time, and boundary data as samples."""

import pickle

import numpy as np
import pandas as pd
import pytest

from burgers_core import SettingsError, solve

FAN = {"u0": "x/2", "left": 0, "right": "1/t", "t_start": 2, "t_end": 4}  # u = x/t
T = np.linspace(2, 4, 41)


@pytest.mark.parametrize(
    "method", [{"method": "hermite"}, {"method": "adaptive"}, {"method": "weno5", "eps": 0}]
)
def test_formulas_and_frames_are_in_the_users_time(method):
    run = solve(**FAN, **method)
    assert (run.times[0], run.times[-1]) == (2, 4)
    assert run(0.6, 4) == pytest.approx(0.15, abs=1e-5)
    assert run.reference(0.6, 3) == pytest.approx(0.2, abs=1e-8)
    assert solve(**run.settings)(0.6, 4) == run(0.6, 4)


@pytest.mark.parametrize("method", ["hermite", "fourier", "muscl"])
def test_a_late_start_only_shifts_the_time(method):
    settings = {"u0": "sin(2*pi*x)", "left": "periodic", "method": method, "elements": 64}
    late, early = solve(**settings, t_start=1000), solve(**settings)
    assert late(0.3, 1001) == pytest.approx(early(0.3, 1), abs=1e-6)


def test_a_closed_form_is_joined_later():
    run = solve(problem="tanh-front", t_start=4, t_end=6)
    assert run(17, 4) == pytest.approx(0.5, abs=1e-4)  # the front is at 15 + t/2
    assert run(18, 6) == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize(
    "right",
    [(T, 1 / T), 1 / T, ("neumann", (T, 1 / T)), pd.DataFrame({"u": 1 / T, "time": T})],
)
def test_a_boundary_follows_its_samples(right):
    run = pickle.loads(pickle.dumps(solve(**FAN | {"right": right})))
    assert run(0.6, 4) == pytest.approx(0.15, abs=1e-6)
    assert run.reference(1, 3.01) == pytest.approx(1 / 3.01, abs=1e-8)
    with pytest.raises(SettingsError, match="they cover t from 2 to 4"):
        run.reference(1, 5)


def test_samples_set_the_final_time_and_must_reach_back_to_the_initial_one():
    assert solve(u0="x/2", right=(T, 1 / T), t_start=2).times[-1] == 4
    with pytest.raises(SettingsError, match="not the time from 0 to 4"):
        solve(u0="x/2", right=(T, 1 / T))


@pytest.mark.parametrize(
    "text", ["(1/4), sqrt(1/4)", "(0.25, 1/(1+1))", "[0,25; 0,5]", "( .25 .5 )", "(1)/4, 1/(2)"]
)
def test_typed_times_may_begin_or_end_with_a_bracket_of_their_own(text):
    assert solve(times=text, elements=8, eps=1).times.tolist()[-2:] == [0.25, 0.5]
