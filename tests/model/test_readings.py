"""Samples are read as they were meant, a guess is said aloud, and a refusal shows the way out."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from burgers_core import SettingsError, export, reference, solve

SHAPES = {
    "bump": lambda s: np.exp(-((10 * s - 3) ** 2)),
    "narrow bump": lambda s: np.exp(-((30 * s - 3.2) ** 2)),
    "sine": lambda s: np.sin(2 * np.pi * s),
    "cosine": lambda s: np.cos(2 * np.pi * s),
    "box": lambda s: 1.0 * (abs(s - 0.4) < 0.1),
    "sawtooth": lambda s: s,
    "noisy": lambda s: np.sin(2 * np.pi * s) + np.random.default_rng(0).normal(0, 0.01, s.size),
}


def read(**settings):
    """The reference, and what it warned of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return reference(**settings), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("period", [1, 10, 2 * np.pi])
@pytest.mark.parametrize("grid", ["closed 101", "closed 128", "open 100", "open 64", "centres 64"])
def test_even_samples_get_their_period(shape, period, grid):
    kind, count = grid.split()
    s = np.linspace(0, 1, int(count), endpoint=kind == "closed") + (kind == "centres") / 128
    exact, _ = read(u0=(period * s, SHAPES[shape](s)), left="periodic")
    assert exact.case.length == pytest.approx(period, rel=1e-14)


def test_a_guessed_period_is_said_aloud_with_the_other_reading(tmp_path):
    x = np.linspace(0, 10, 101)
    settings = {"u0": (x, np.exp(-((x - 3) ** 2))), "left": "periodic"}
    assert "the period is 10. It may be 10.1" in read(**settings)[1][0]
    with pytest.warns(UserWarning, match="the period is 10"):
        export(tmp_path / "u.npz", **settings, times=[0.1])
    (guess,) = (notice for notice in solve(**settings).notices if notice.code == "assumed")
    exact, warned = read(**settings, **guess.fix)
    assert exact.case.x_max == 10.1 and not warned


@pytest.mark.parametrize("given", [{}, {"x_min": 0}, {"x_max": 1}, {"x_min": 0, "x_max": 1}])
@pytest.mark.parametrize("offset", [0.5, 1, 0.123456789])
def test_samples_are_not_shifted(given, offset):
    x = (np.arange(64) + offset) / 64
    exact, warned = read(u0=(x, np.sin(2 * np.pi * x)), left="periodic", **given)
    formula = reference(u0="sin(2*pi*x)", left="periodic")
    assert exact(x, 0.2) == pytest.approx(formula(x, 0.2), abs=1e-11)
    assert not warned


def test_cell_centres_between_walls_get_an_offer():
    x = (np.arange(50) + 0.5) / 50
    notices = solve(u0=(x, np.sin(np.pi * x))).notices
    assert [n.fix for n in notices if n.code == "assumed"] == [{"x_min": 0, "x_max": 1}]


X = np.arange(2, 13)
U = X / 20  # it rises too, so a swap is not refused as unsorted


@pytest.mark.parametrize(
    "u0",
    [
        pd.Series(U, index=pd.Index(X, name="x")),
        pd.DataFrame({"u": U, "x": X}),
        pd.DataFrame({"speed": U, "X [m]": X}),
        pd.DataFrame({"t": 0, "u": U, "x": X}),
        pd.DataFrame({"x": X, "error": 0, "u": U}).set_index("x"),
        (pd.Series(U, name="u"), pd.Series(X, name="x")),
        pd.DataFrame({"t": 0, "x": X, "u": U}).set_index(["t", "x"]).u,
        pd.DataFrame({"u": U, "error": U**2}, index=1.0 * X),
        pd.DataFrame([U], index=[0.0], columns=1.0 * X),
        {"u": U, "x": X},
        np.rec.fromarrays([U, X], names="u,x"),
    ],
)
def test_labels_say_which_column_is_x(u0):
    exact = reference(u0=u0)
    assert (exact.case.x_min, exact.case.x_max) == (2, 12)
    assert exact(7.5, 0) == pytest.approx(7.5 / 20)


def test_an_unnamed_index_of_whole_numbers_is_not_dropped_in_silence():
    assert "name it x" in read(u0=pd.Series(U, index=X))[1][0]
    assert not read(u0=pd.Series(U))[1]


def test_printed_places_keep_a_round_period():
    x = (np.arange(64) + 0.5) / 64
    exact, _ = read(u0=(x.round(6), np.sin(2 * np.pi * x)), left="periodic")
    assert exact.case.length == pytest.approx(1, abs=1e-14)


def test_times_in_single_precision_answer_to_both_spellings():
    times = np.float32([0.1, 0.2])
    run = solve(times=times)
    assert run(0.5, 0.1) == run(0.5, times[0]) == run(0.5, run.times[0])
    assert solve(times=[0.1, 0.2])(0.5, times[0]) == pytest.approx(run(0.5, 0.1))
    with pytest.raises(ValueError, match="no frame"):
        run(0.5, 0.100001)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"left": "robin:1,1"}, "no robin condition"),
        ({"left": ("robin", 1, 1)}, "a pair is"),
        ({"left": "2u + u_x = 1"}, "no Robin condition"),
        ({"left": "flux:1"}, "it must be dirichlet:g"),
        ({"y_min": 0}, "one space dimension"),
        ({"u0": "sin(x)*sin(y)"}, "one space dimension"),
        ({"v0": "x"}, "no system"),
        ({"u0": Path("u0.csv")}, "np.loadtxt"),
        ({"u0": "start.npy"}, "np.loadtxt"),
        ({"u0": {"a": U, "b": U, "c": U}}, "Name one x and one u"),
        ({"x_max": 1e5}, "10,000.*change the units"),
        ({"eps": 1e-9}, "1e-6.*change the units"),
        ({"tol": 1e-14}, "1e-12.*reference"),
        ({"elements": 1e7}, "1,000,000.*adaptive"),
        ({"u0": "1e7*x"}, "1e6.*units"),
        ({"u0": "sign(sin(3000*x))"}, "80 jumps.*samples"),
        ({"u0": np.zeros(250_000)}, r"100,000.*\[::3\]"),
    ],
)
def test_a_refusal_names_the_cause_and_no_lookalike(settings, words):
    with pytest.raises(SettingsError, match=words) as refusal:
        solve(**settings)
    assert "Did you mean" not in str(refusal.value)


@pytest.mark.parametrize("form", ["%g", "%.5g", "%.4f"])
@pytest.mark.parametrize(("count", "offset"), [(100, 0), (35, 0.5), (500, 1)])
def test_an_even_grid_printed_with_few_digits_keeps_its_period(form, count, offset):
    x = 2 * np.pi * (np.arange(count) + offset) / count
    exact, warned = read(u0=(np.char.mod(form, x).astype(float), np.cos(x)), left="periodic")
    assert exact.case.length == pytest.approx(2 * np.pi, abs=1e-4) and not warned
    assert exact(x, 0) == pytest.approx(np.cos(x), abs=1e-4)


@pytest.mark.parametrize(
    "x", [np.linspace(0, np.pi, 33).round(6), np.linspace(-0.3, 0.3, 33).astype(np.float32)]
)
def test_a_run_can_be_asked_at_the_places_of_its_samples(x):
    u = np.sin(np.pi * x / x[-1])
    assert solve(u0=(x, u), times=[0, 0.1])(x, 0) == pytest.approx(u, abs=1e-5)


@pytest.mark.parametrize(
    "index",
    [X, pd.to_timedelta(X, unit="s"), X.astype(str), pd.MultiIndex.from_arrays([0 * X, X])],
    ids=["whole", "timedelta", "text", "levels"],
)
def test_no_index_is_dropped_in_silence(index):
    samples = pd.Series(U, index=index)
    assert "name it x" in read(u0=samples)[1][0]
    assert "name it t" in read(u0=0.1, right=("neumann", samples))[1][0]
