"""Everyday habits of saving, where a misreading would turn right data into findings."""

import numpy as np
import pandas as pd
import pytest

from burgers_core import SettingsError, check, reference
from burgers_core.checking.command import main
from tests.checking.saved import PROBLEM, ROWS, T, U, X, assert_found, exact, lines

PROFILE = np.c_[X, U[-1]]
CENTRES = (X[1:] + X[:-1]) / 2
OPEN_ENDED = {name: value for name, value in PROBLEM.items() if name != "t_end"}
FRAME = pd.DataFrame(ROWS, columns=["t", "x", "u"])


def checked(folder, text, name="data.csv", settings=PROBLEM):
    (folder / name).write_text(text)
    return check(folder / name, **settings)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize(
    ("values", "times"),
    [(U[-1], 1), (PROFILE, 1), (ROWS, 6), (ROWS[:, [1, 0, 2]], 6), (U, 6), (U.T, 6)],
)
def test_the_column_numbers_of_pandas_are_no_data(tmp_path, values, times, index):
    assert_found(checked(tmp_path, pd.DataFrame(values).to_csv(index=index)), times)


@pytest.mark.parametrize("values", [np.c_[CENTRES, exact(CENTRES, 0.5) + 0.2], X + 0.5])
def test_column_numbers_are_no_data_even_where_nothing_fits(tmp_path, values):
    text = pd.DataFrame(values).to_csv(index=False)
    assert f" {len(values)} points" in checked(tmp_path, text).reading


def test_a_first_row_of_0_and_1_may_be_data(tmp_path):
    text = lines(np.c_[X, 1 + 0 * X], form="{:g}")
    report = checked(tmp_path, text, settings={"u0": "1", "left": 1, "right": 1})
    assert "21 points" in report.reading


SAVED = {
    "a list with whole boundary values": ("0\n" + lines(U[-1, 1:-1, None]) + "0\n", 1),
    "a series": (pd.Series(U[-1], index=X).to_csv(), 1),
    "a pivot with t in the corner": (FRAME.pivot(index="x", columns="t").to_csv(), 6),
    "step numbers as headings": ("x,u_0,u_200,u_500\n" + lines(np.c_[X, U[[0, 2, 5]].T]), 3),
    "no initial frame": (lines(U[1:]), 5),
    "only the first and the last frame": (lines(U[[0, -1]]), 2),
    "printed rows": ("".join(f"x = {x}, u = {u}\n" for x, u in PROFILE.tolist()), 1),
    "printed with times": ("".join(f"t={t} x={x}, u: {u}\n" for t, x, u in ROWS.tolist()), 6),
}


@pytest.mark.parametrize("habit", SAVED)
def test_habits_of_saving(tmp_path, habit):
    text, times = SAVED[habit]
    assert_found(checked(tmp_path, text), times)


@pytest.mark.parametrize(
    ("name", "text", "times"),
    [
        ("a.csv", "# t_final = 0.5\n" + lines(PROFILE), 1),
        ("a.csv", "# Zeit: 0.5\n" + lines(PROFILE), 1),
        ("a.csv", "# nx=21, tmax=0.5\n" + lines(U), 6),
        ("a.csv", "# T = 0.5\n" + lines(U), 6),
        ("a.csv", "# dt = 0.1\n" + lines(U), 6),
        ("a.csv", "# dt = 0.1\n" + lines(U[1:]), 5),
        ("u_t0.5.csv", lines(PROFILE), 1),
        ("dt0.01_t=0.50.csv", lines(PROFILE), 1),
    ],
    ids=range(8),
)
def test_a_final_time_or_step_that_the_file_states_is_used(tmp_path, name, text, times):
    assert_found(checked(tmp_path, text, name, OPEN_ENDED), times)


@pytest.mark.parametrize("name", ["u_dt0.1.csv", "u_t200.csv", "test0.2.csv", "delta_t0.1.csv"])
def test_other_numbers_in_a_name_are_no_time(tmp_path, name):
    assert checked(tmp_path, lines(np.c_[X, exact(X, 1)]), name, OPEN_ENDED).max_error < 1e-12


def test_scalars_beside_a_matrix_give_its_times():
    assert_found(check({"x": X, "u": U, "T": 0.5, "dt": 1e-3}, **OPEN_ENDED))
    assert_found(check({"x": X, "u": U, "dt": 0.1}, **OPEN_ENDED))
    with pytest.raises(SettingsError, match="no t"):  # not every step need have been saved
        check({"x": X, "u": U, "dt": 1e-3})


def test_a_sheet_per_time_is_one_solution(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for t, u in zip(T, U, strict=True):
            pd.DataFrame({"x": X, "u": u}).to_excel(book, sheet_name=f"t={t:g}")
    assert_found(check(tmp_path / "a.xlsx", **OPEN_ENDED))


@pytest.mark.parametrize("data", [(X, T, U), (U.T, T, X)])
def test_a_matrix_with_its_axes_is_one_solution(data):
    assert_found(check(data, **PROBLEM))


@pytest.mark.parametrize("order", [[0, 1, 2], [1, 0, 2]])
def test_scattered_points_without_a_header(tmp_path, order):
    x, t = np.random.default_rng(1).uniform(0, [[1], [0.5]], (2, 200))
    assert checked(tmp_path, lines(np.c_[x, t, exact(x, t)][:, order])).max_error < 1e-12


@pytest.mark.parametrize("seed", [2, 3, 7])
@pytest.mark.parametrize("times", [2, 11])
def test_a_rough_first_frame_does_not_hide_a_missing_end_point(seed, times):
    x, t = np.arange(256) / 256, np.linspace(0, 1, times)
    u = reference(problem="random", seed=seed)(x, t[:, None])
    pairs = {"a": u[[0, 0]], "u": u[[-1, -1]]}
    report = check(u, x=x, t=t) if times > 2 else check(pairs, x_min=0, x_max=1, t_end=1)
    assert (report.settings["left"], report.settings["x_max"]) == ("periodic", "1")
    assert report.max_error < 1e-4
    assert not report.findings


def with_advection(factor):
    """Central differences for u_t + factor·u·u_x = 0.05·u_xx, from sin πx."""
    x = np.linspace(0, 1, 51)
    u, frames = np.sin(np.pi * x), []
    for step in range(1001):
        frames += [u.copy()] * (step % 100 == 0)
        u[1:-1] += 1e-3 * (125 * np.diff(u, 2) - 25 * factor * u[1:-1] * (u[2:] - u[:-2]))
    return check(np.array(frames), problem="sine", eps=0.05)


@pytest.mark.parametrize(
    ("factor", "words"), [(2, "+ 2·u·u_x"), (0.5, "u·u_x/2"), (-1, "sign"), (0, "heat equation")]
)
def test_a_wrong_nonlinear_term_is_named(factor, words):
    findings = with_advection(factor).findings
    assert [finding.code for finding in findings] == ["wrong-advection"]
    assert words in findings[0].message


def test_the_right_nonlinear_term_gets_no_finding():
    assert not with_advection(1).findings


def test_a_wrong_first_frame_that_decays_is_no_drift_of_mass():
    u = exact(X, T[:, None])
    u[0] *= 0.5
    assert "mass-drift" not in [finding.code for finding in check(u, x=X, t=T, **PROBLEM).findings]


@pytest.mark.parametrize(("errors", "is_doubted"), [((16, 4, 1), False), ((16, 15, 1), True)])
def test_an_order_that_has_not_settled_says_so(errors, is_doubted):
    grids = [np.linspace(0, 1, cells + 1) for cells in (10, 20, 40)]
    runs = [
        {"x": x, "u": exact(x, 0.5) + 1e-5 * error * np.sin(np.pi * x)}
        for x, error in zip(grids, errors, strict=True)
    ]
    assert any("not settled" in note for note in check(runs, **PROBLEM).notes) == is_doubted


@pytest.mark.parametrize(
    ("frames", "t_end", "status"), [(1, [], 1), (3, ["t_end=0.5"], 1), (3, [], 0), (6, [], 0)]
)
def test_data_that_stop_short_do_not_pass(tmp_path, frames, t_end, status):
    np.savez(tmp_path / "a.npz", x=X, t=T[:frames], u=U[:frames])
    words = [str(tmp_path / "a.npz"), "problem=rational", *t_end, "--max-error", "0.01"]
    assert main(words) == status


def test_a_file_per_time_is_one_solution(tmp_path):
    paths = [tmp_path / f"u_t{t:.2f}.txt" for t in T]
    for path, u in zip(paths, U, strict=True):
        np.savetxt(path, np.c_[X, u])
    assert_found(check(paths[::-1], **PROBLEM))
    assert float(check(paths).settings["eps"]) == pytest.approx(0.1, rel=0.02)


def test_the_heat_equation_at_small_viscosity_is_no_stopped_clock():
    x, t = np.linspace(-1, 1, 129), np.linspace(0, 1, 6)
    u = -np.sin(np.pi * x) * np.exp(-0.01 * np.pi * t[:, None])
    findings = check(u, x=x, t=t, problem="basdevant").findings
    assert [finding.code for finding in findings] == ["wrong-advection"]


@pytest.mark.parametrize(
    "x", [np.linspace(-1, 1, 40), np.linspace(-0.975, 0.975, 40)], ids=["nodes", "centres"]
)
def test_later_frames_tell_the_grid_of_a_bare_step(x):
    t = np.linspace(0, 1, 11)[:, None]
    fan = np.clip(x / np.maximum(t, 1e-300), 0, 1)
    report = check(fan, problem="riemann", u_left=0, u_right=1, eps=0)
    assert report.max_error < 1e-10 and not report.notes


def test_a_grid_that_the_data_cannot_tell_is_pointed_out():
    standing = np.repeat([[1.0] * 20 + [-1.0] * 20], 11, axis=0)
    report = check(standing, problem="riemann", u_left=1, u_right=-1, eps=0)
    assert any("about as well" in note for note in report.notes)


@pytest.mark.parametrize("values", [exact(X, 0.5), exact(X, np.array([[0], [0.05], [0.1], [1]]))])
def test_times_that_were_assumed_are_doubted_before_the_solver(values):
    report = check(values, x=X, **OPEN_ENDED)
    assert (report.verdict, report.findings[0].code) == ("unsure", "assumed")


@pytest.mark.parametrize("words", ["Execution time: 0.82 s", "t = 0.5\n# solver_time = 3"])
def test_the_time_that_a_run_took_is_not_its_t(tmp_path, words):
    assert_found(checked(tmp_path, f"# {words}\nx,u\n" + lines(PROFILE)), 1)


@pytest.mark.parametrize("name", ["u_t=5.00e-01.csv", "u_t0.05e+01.csv"])
def test_a_time_in_a_name_keeps_its_exponent(tmp_path, name):
    assert_found(checked(tmp_path, lines(PROFILE), name, OPEN_ENDED), 1)


def test_frames_in_a_folder_for_each_time(tmp_path):
    for t, u in zip(T, U, strict=True):
        (tmp_path / f"{t:g}").mkdir()
        (tmp_path / f"{t:g}" / "U.xy").write_text(lines(np.c_[X, u]))
    assert_found(check(list(tmp_path.glob("*/U.xy")), **PROBLEM))


@pytest.mark.parametrize("name", ["u_hat", "u_central_diff"])
def test_a_result_with_the_name_of_a_by_product_is_not_passed_over(name):
    report = check({"x": X, "t": T, "u": exact(X, T[:, None]), name: 1.1 * U}, **PROBLEM)
    assert (report.verdict, name in report.findings[0].message) == ("unsure", True)


@pytest.mark.parametrize("name", ["finite_difference", "finite_volume"])
def test_a_scheme_s_name_is_not_that_of_an_error_or_of_initial_data(name):
    assert_found(check({"x": X, "t": T, "u_exact": exact(X, T[:, None]), name: U}, **PROBLEM))


@pytest.mark.parametrize("names", [("u_0", "u_200", "u_500"), ("t=0", "t=0.2", "t=0.5")])
def test_variables_named_for_uneven_steps_or_times(names):
    assert_found(check({"x": X, **dict(zip(names, U[[0, 2, 5]], strict=True))}, **PROBLEM), 3)


def test_a_series_with_t_and_x_in_its_index():
    assert_found(check(FRAME.set_index(["t", "x"])["u"], **PROBLEM))


def test_the_row_numbers_of_a_sorted_table_are_no_doubt(tmp_path):
    report = checked(tmp_path, FRAME.sort_values("x").to_csv())
    assert "assumed" not in [finding.code for finding in report.findings]
