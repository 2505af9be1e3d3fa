"""The figures, the inferred problem, the order of convergence, and the command."""

import json
import subprocess
import sys

import numpy as np
import pytest

from burgers_core import SettingsError, check, reference
from burgers_core.checking.command import main
from harness.small_solvers import insulated, riemann, run, sine, wave
from tests.checking.saved import ERROR, PROBLEM, ROWS, T, U, X, exact, lines


def test_the_norms_of_a_known_error():
    x = np.linspace(0, 1, 401)
    truth = exact(x, T[:, None])
    error = 1e-3 * T[:, None] * np.sin(np.pi * x)
    report = check(truth + error, x=x, t=T, **PROBLEM)
    table = report.errors()
    assert list(table) == ["t", "l1", "l2", "linf"]
    for norm, size in {"l1": 2 / np.pi, "l2": 0.5**0.5, "linf": 1}.items():
        assert table[norm].to_numpy() == pytest.approx(1e-3 * T * size, rel=1e-5, abs=1e-14)
    assert report.relative_l2 == pytest.approx(np.linalg.norm(error) / np.linalg.norm(truth))
    assert report.summary == "Largest error 5.0e-4, at x = 0.5, t = 0.5."
    assert report.order is None


def test_a_periodic_grid_without_its_end_point_weighs_the_whole_period():
    x = np.arange(16) / 16
    report = check(np.full(16, 1.25), x=x, t=1, u0=1, left="periodic")
    assert report.errors().iloc[0].tolist() == pytest.approx([1, 0.25, 0.25, 0.25])


def test_the_sentence_says_where():
    x, t = np.linspace(-1, 1, 101), np.linspace(0, 1, 11)
    u = reference(problem="basdevant")(x, t[:, None])
    u[4, 49] -= 0.088
    summary = check(u, problem="basdevant").summary
    assert summary == "Largest error 0.088, at x = −0.02, t = 0.4, inside the shock."


INFERRED = [
    ({"problem": "basdevant"}, np.linspace(-1, 1, 256), (-1, 1, "0", "0"), 1e-10),
    ({"problem": "sine", "eps": 0.03}, (np.arange(64) + 0.5) / 64, (0, 1, "0", "0"), 1e-8),
    ({"u0": "exp(-(x+2)^2)", "x_min": -8, "x_max": 8, "left": "periodic", "eps": 0.1, "t_end": 10},
     np.arange(-128, 128) / 16, (-8, 8, "periodic", "periodic"), 1e-10),
    ({"problem": "random", "seed": 2}, np.linspace(0, 1, 513),
     (0, 1, "periodic", "periodic"), 1e-9),
    ({"problem": "ramp"}, np.linspace(0, 12, 241), (0, 12, "1", "0"), 1e-2),
    ({"problem": "n-wave", "eps": 0}, np.linspace(-6, 6, 200), (-6, 6, "0", "0"), 1e-6),
    (insulated().settings, np.linspace(0, 1, 81), (0, 1, "slope:0", "slope:0"), 1e-6),
]  # fmt: skip


@pytest.mark.parametrize(("settings", "x", "expected", "tolerance"), INFERRED)
def test_with_no_problem_it_is_inferred(settings, x, expected, tolerance):
    truth = reference(**settings)
    t = np.linspace(0, truth.case.t_end, 21)
    report = check(truth(x, t[:, None]), x=x, t=t)
    found = report.settings
    assert (float(found["x_min"]), float(found["x_max"]), found["left"], found["right"]) == expected
    assert float(found["eps"]) == pytest.approx(truth.case.eps, rel=max(tolerance, 1e-6))
    assert report.max_error < min(tolerance, 3 * report.accuracy)
    assert report.findings == []
    assert "eps" in report.inferred
    assert "limits the comparison" in report.notes[0]
    assert reference(**found)(x, t[-1]) == pytest.approx(truth(x, t[-1]), abs=tolerance)


def test_inference_begins_at_the_first_frame_and_follows_moving_boundaries():
    x, t = np.linspace(0.2, 0.7, 61), np.linspace(2, 3, 21)
    report = check(exact(x, t[:, None]), x=x, t=t)
    assert float(report.settings["eps"]) == pytest.approx(0.1, rel=1e-4)
    assert report.max_error < 1e-7
    assert "u from the data" in str(report)
    json.dumps(report.to_dict(), allow_nan=False)
    left, right = report.settings["left"], report.settings["right"]
    assert left(2.42) == pytest.approx(exact(0.2, 2.42), abs=1e-7)
    assert right([1, 2.42, 9]) == pytest.approx(exact(0.7, np.array([2, 2.42, 3])), abs=1e-7)
    longer = reference(**report.settings | {"t_end": 4})
    assert longer(x, 3) == pytest.approx(exact(x, 3), abs=1e-6)


def test_inference_sees_the_error_of_a_solver_and_the_axes_of_a_square():
    data = run(wave(), 40, frames=39)
    stated, inferred = check(data, **wave().settings), check(data | {"u": data["u"].T})
    assert "[x, t]" in inferred.reading
    assert 0.3 < inferred.max_error / stated.max_error < 1.5


def test_noise_is_not_taken_for_a_boundary_condition_and_widens_the_limit():
    x, t = np.linspace(-1, 1, 128), np.linspace(0, 1, 21)
    u = reference(problem="basdevant", eps=0.02)(x, t[:, None])
    report = check(u + 0.002 * np.random.default_rng(0).standard_normal(u.shape), x=x, t=t)
    assert [report.settings[name] for name in ("x_max", "left", "right")] == ["1", "0", "0"]
    assert report.max_error < report.accuracy < 0.2


def test_the_accuracy_covers_what_a_fitted_viscosity_hides():
    data = run(sine(0.01), 60, "upwind")
    true, report = check(data, **sine(0.01).settings).max_error, check(data)
    assert report.max_error < true / 2
    assert true < report.max_error + report.accuracy < 5 * true
    assert report.suggestion == {"problem": "sine", "eps": 0.01}
    assert "set problem=sine eps=0.01" in " ".join(str(report).split())
    assert check(run(wave(), 30)).suggestion == {}


def test_boundaries_that_are_not_stated_come_from_the_data():
    x, t = np.linspace(0.01, 3.99, 200), np.linspace(0, 1, 6)
    step = 1.0 * (x < 2 + t[:, None] / 2)
    report = check(step, x=x, t=t, u0="1 if x<2 else 0", eps=0)
    assert (report.verdict, report.findings, report.inferred) == ("right", [], ("left",))
    assert "taken from the data: left = 1" in report.notes[0]
    assert check(step, x=x, t=t, u0="1 if x<2 else 0", eps=0, left=0).verdict == "wrong"


def test_a_period_and_a_viscosity_that_are_not_stated_come_from_the_data():
    report = check(run(wave(0.05), 50), u0="0.5 + sin(2*pi*x)")
    assert (report.verdict, report.findings) == ("plausible", [])
    assert (report.settings["left"], report.settings["x_max"]) == ("periodic", "1")
    assert float(report.settings["eps"]) == pytest.approx(0.05, rel=0.02)
    assert "eps" in report.inferred


def test_a_time_too_many_needs_no_question_where_only_elapsed_time_matters():
    assert check({"x": X, "t": np.r_[T, 0.6], "u": U}).max_error == pytest.approx(ERROR, rel=0.1)


def test_a_viscosity_in_the_file_is_held_to():
    report = check(run(sine(0.1), viscosity_factor=1 / np.pi) | {"nu": 0.1})
    assert report.settings["eps"] == "0.1"
    assert report.findings[0].fix["eps"] == pytest.approx(0.1 / np.pi, rel=0.01)


@pytest.mark.parametrize(("given", "cause"), [({"x": X, "t": 0.5}, "two times"), ({}, "no x")])
def test_too_little_to_infer_from(given, cause):
    with pytest.raises(SettingsError, match=f"{cause}.*State the problem"):
        check(U[-1], **given)


@pytest.mark.parametrize(
    ("setup", "scheme", "order"),
    [(sine(0.1), "central", 2), (sine(0.1), "upwind", 1), (riemann(), "upwind", 1)],
)
def test_the_order_from_several_meshes_in_any_order(setup, scheme, order):
    runs = [run(setup, cells, scheme, centred=not setup.eps) for cells in (40, 20, 80)]
    report = check(runs, **setup.settings)
    assert report.order == pytest.approx(order, abs=0.15)
    assert report.max_error == check(runs[2], **setup.settings).max_error
    assert "Observed order" in str(report)
    assert (report.verdict, "It falls as the mesh" in report.reason) == ("plausible", True)


def test_the_order_in_time_on_one_mesh():
    times = [np.linspace(0, 0.5, steps + 1) for steps in (5, 10, 20)]
    runs = [exact(X, t[:, None]) + t[1] ** 3 * np.outer(t, X * (1 - X)) for t in times]
    assert check(runs, x=X, t=times, **PROBLEM).order == pytest.approx(3)


def test_no_order_from_one_mesh_twice():
    report = check([U, U], **PROBLEM)
    assert report.order is None
    assert "different mesh" in report.notes[0]


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "eps=0.1.csv"
    path.write_text("t,x,u\n" + lines(ROWS))
    return str(path)


def test_the_command_prints_the_report_or_json(saved, capsys):
    assert main([saved, "problem=rational", "eps=1/10"]) == 0
    assert capsys.readouterr().out == f"{check(saved, problem='rational')}\n"
    assert main(["--json", saved, "--max-error", "0.01", "problem=rational"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["max_error"], printed["passed"]) == (pytest.approx(ERROR), True)


def test_the_exit_status_serves_a_grader(saved, capsys):
    assert main([saved, "problem=rational", "--max-error=1e-3"]) == 1
    with open(saved, "a") as file:
        file.write("0.6,0,nan\n")
    assert main([saved, "problem=rational", "--max-error=1"]) == 1
    assert main([saved, "problem=rationl"]) == 2
    assert main([saved + "x"]) == 2
    errors = capsys.readouterr().err
    for words in ("is above 0.001", "NaN or Inf", "Did you mean “rational”", "No such file"):
        assert words in errors


@pytest.mark.slow
def test_the_installed_command_reads_standard_input():
    command = [sys.executable, "-m", "burgers_lab", "check", "-", "problem=rational", "t=0:0.5"]
    done = subprocess.run(command, input=lines(U), capture_output=True, text=True, check=True)
    assert done.stdout.startswith("Plausible. ")
    assert "Largest error 0.0030, at x = 0.3, t = 0.5" in done.stdout


@pytest.mark.slow
def test_importing_the_core_does_not_import_the_checker():
    program = "import sys, burgers_core; sys.exit('burgers_core.checking' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
