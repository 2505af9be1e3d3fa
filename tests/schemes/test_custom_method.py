"""A Python step is taken wherever a method's name is."""

import pickle
import traceback

import numpy as np
import pytest
from scipy.linalg import solve_banded

from burgers_core import CustomMethod, SettingsError, check, export, solve, studies
from tests.schemes.textbook import FAN, RING, SHOCK, ftcs_step

MINE = CustomMethod(ftcs_step, name="mine")
SINE = {"problem": "sine", "eps": 0.1, "t_end": 0.1}


def godunov(u, t, dt, grid):
    ends = [u[-1], u[0]] if grid.periodic else [grid.left(t), grid.right(t)]
    v = np.r_[ends[0], u, ends[1]]
    flux = np.maximum(grid.flux(v[:-1].clip(min=0)), grid.flux(v[1:].clip(max=0)))
    return u - dt / grid.dx * np.diff(flux)


@pytest.mark.parametrize("more", [{}, {"left": "sin(t)", "source": "x*t"}])
def test_on_nodes_it_matches_the_built_in_scheme(more):
    settings, x = SINE | more | {"elements": 20, "dt": 0.001}, np.linspace(0, 1, 33)
    mine, ftcs = solve(method=MINE, **settings), solve(method="ftcs", **settings)
    assert mine(x, 0.1) == pytest.approx(ftcs(x, 0.1), abs=1e-13)
    assert np.allclose(mine.errors(), ftcs.errors())


@pytest.mark.parametrize("case", [SHOCK, RING | {"left": "periodic"}, FAN | {"left": "outflow"}])
def test_on_cells_it_matches_the_built_in_scheme(case):
    settings, x = case | {"elements": 100, "dt": 0.004, "t_end": 0.2}, np.linspace(0, 1, 33)
    mine = solve(method=CustomMethod(godunov, cell_averages=True), **settings)
    assert mine(x, 0.2) == pytest.approx(solve(method="godunov", **settings)(x, 0.2), abs=1e-13)
    assert mine.settings["method"] == "godunov (yours)"


def test_an_implicit_step_takes_long_steps():
    def implicit(u, t, dt, grid):
        c, d = dt * u / (2 * grid.dx), grid.eps * dt / grid.dx**2
        bands = np.array([np.roll(c - d, 1), 1 + 2 * d + 0 * u, np.roll(-c - d, -1)])
        bands[1, [0, -1]], bands[0, 1], bands[2, -2] = 1, 0, 0
        return solve_banded((1, 1), bands, u)

    run = solve(method=CustomMethod(implicit), elements=200, dt=0.002, **SINE)
    assert (run.steps, run.notices) == (50, [])
    assert run.errors().linf.iloc[-1] < 2e-3


def test_under_another_flux_the_step_has_the_users_u():
    def rusanov(u, t, dt, grid):
        v = np.r_[grid.left(t), u, grid.right(t)]
        traffic = v * (1 - v)
        assert np.abs(grid.flux(v) - traffic).max() < 1e-14
        return u - dt / grid.dx * np.diff(traffic[1:] + traffic[:-1] - np.diff(v)) / 2

    run = solve(method=CustomMethod(rusanov, "own", True), problem="green-light", t_end=0.3, eps=0)
    assert run.errors("l1").l1.iloc[-1] < 0.02


def test_plot_export_check_and_pickle_take_it(tmp_path):
    method = CustomMethod(lambda *given: ftcs_step(*given), name="<mine>")
    run = solve(method=method, elements=40, **SINE)
    assert "<mine>" not in run._repr_html_()
    assert run.plot().data
    again = pickle.loads(pickle.dumps(run))
    assert (again(0.5, 0.1), again.notices) == (run(0.5, 0.1), [])
    export(tmp_path / "run.npz", method=method, elements=40, points=41, **SINE)
    assert np.load(tmp_path / "run.npz")["u"][-1, 20] == run(0.5, 0.1)
    assert check(tmp_path / "run.npz").max_error < 1e-3
    diffuse = CustomMethod(lambda u, t, dt, grid: u / 2, name="halves")
    with pytest.warns(UserWarning, match="seed"):
        export(tmp_path / "set.npz", method=diffuse, elements=16, seeds=[1, 2], t_end=0.01)


def test_the_studies_take_it_and_see_an_order_above_two():
    def fourth(u, t, dt, grid):
        def rate(v):
            def slope(w):
                near, far = (np.roll(w, -k) - np.roll(w, k) for k in (1, 2))
                return (8 * near - far) / (12 * grid.dx)

            return slope(grid.eps * slope(v) - v**2 / 2)

        return u + dt * rate(u + dt / 2 * rate(u))

    case = RING | {"eps": 0.1, "t_end": 0.02}
    table = studies.convergence([CustomMethod(fourth), "hermite"], **case)
    assert table.groupby("method").fitted_order.first()["fourth"] == pytest.approx(4, abs=0.2)
    table = studies.convergence(CustomMethod(fourth), norm="l1", **case)
    assert table.fitted_order[0] == pytest.approx(4, abs=0.2)
    assert studies.convergence(MINE, "dt", **SINE).fitted_order[0] == pytest.approx(1, abs=0.1)
    assert list(studies.compare([MINE], **SINE).status) == ["ok"]
    assert len(studies.work_precision([MINE], **SINE)) >= 3
    for dt, is_stable in ((0.012, True), (0.014, False)):  # Δx²/2ε is 0.0125
        assert studies.stability([MINE], elements=20, dt=dt, **SINE).stable.all() == is_stable


def test_its_faults_get_notices():
    def nonconservative(u, t, dt, grid):
        u[1:] -= dt / grid.dx * u[1:] * np.diff(u)
        return u

    (notice,) = solve(method=CustomMethod(nonconservative), **SHOCK).notices
    assert notice.code == "not-conservative"
    settings = SINE | {"method": MINE, "elements": 40, "dt": 0.005, "t_end": 0.3}
    (notice,) = solve(**settings).notices
    assert notice.code == "unstable"
    assert solve(**settings | notice.fix).notices == []


def test_a_step_that_raises_shows_its_own_line():
    def broken(u, t, dt, grid):
        return u[u.size]

    with pytest.raises(SettingsError, match="raised IndexError at t = 0") as caught:
        solve(method=CustomMethod(broken))
    assert "return u[u.size]" in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("step", "more", "reason"),
    [
        (lambda u, *_: u[1:], {}, r"shape \(10,\), and u has \(11,\)"),
        (lambda u, *_: u.astype(int), {}, "int64, which would have cut off"),
        (lambda u, *_: u + 0j, {}, "complex"),
        (lambda u, *_: None, {}, "returned None"),
        (lambda u: u, {}, "TypeError"),
        (lambda u, *_: u, {"source": "1"}, r"grid.source\(t\)"),
        (ftcs_step, {"u0": "sin(2*pi*x)", "left": "periodic"}, "periodic"),
    ],
)
def test_a_wrong_step_is_refused(step, more, reason):
    with pytest.raises(SettingsError, match=rf"schemes.\w+\.py.*{reason}"):
        solve(method=CustomMethod(step), elements=10, **more)


def test_a_bare_function_is_refused():
    with pytest.raises(SettingsError, match=r"CustomMethod\(step\)"):
        solve(method=ftcs_step)


def test_a_neumann_boundary_takes_the_new_values():
    def copying(u, t, dt, grid):
        new = ftcs_step(u.copy(), t, dt, grid)
        new[0], new[-1] = grid.left(t + dt, new), grid.right(t + dt, new)
        return new

    case = {"u0": "cos(pi*x)/4", "left": "neumann:0", "right": "neumann:t", "flux": "u*(1-u)"}
    settings, x = case | {"eps": 0.1, "t_end": 0.1, "elements": 20, "dt": 0.001}, np.arange(21) / 20
    for method in (MINE, CustomMethod(copying)):
        u = solve(method=method, **settings)(x, 0.1)
        slopes = np.gradient(u, x, edge_order=2)[[0, -1]]
        assert slopes == pytest.approx([0, 0.1], abs=1e-12)


def test_the_studies_find_its_slips():
    downwind = CustomMethod(lambda u, t, dt, grid: u - dt / grid.dx * u * (np.roll(u, -1) - u))
    case = RING | {"u0": "2 + sin(2*pi*x)", "t_end": 0.02}
    assert not studies.stability(downwind, elements=40, **case).stable.all()
    twice = CustomMethod(lambda u, t, dt, grid: ftcs_step(u, t, 2 * dt, grid))
    assert "does not fall" in studies.convergence(twice, **SINE | {"t_end": 0.02}).status[0]


def test_a_step_that_gives_nan_is_not_said_to_wiggle():
    (notice,) = solve(method=CustomMethod(lambda u, *_: u * np.nan), **SHOCK).notices
    assert "blew up" in notice.message and "wiggle" not in notice.message
