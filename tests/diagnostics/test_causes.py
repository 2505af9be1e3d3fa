"""A notice names a cause only if a trial has shown it."""

import math
import re

import numpy as np
import pytest

from benchmarks import planted_causes
from burgers_core import solve, studies
from burgers_core.references import computed
from burgers_core.solvers.policy import trials


def only_notice(settings):
    (notice,) = [n for n in solve(**settings).notices if n.code != "corner-mismatch"]
    return notice


WALLS = {"problem": "sine", "eps": 0.1, "elements": 100}
WIND = {"u0": "300+sin(2*pi*x/1e4)", "x_max": 1e4, "left": "periodic", "eps": 10, "t_end": 1e3}


def test_weno5_is_unstable_at_a_wall_below_a_cfl_number_of_one():
    settings = WALLS | {"method": "weno5", "cfl": 0.9}
    notice = only_notice(settings)
    assert notice.code == "unstable" and "mesh" not in notice.message
    mended = solve(**settings | notice.fix)
    assert mended.errors().linf.max() < 4e-4 and solve(**settings).errors().linf.max() > 0.02
    assert not studies.stability(["weno5"], **WALLS, cfl=0.9).stable.all()
    assert studies.stability(["weno5"], **WALLS, cfl=0.8).stable.all()


@pytest.mark.parametrize("method", ["weno5", "muscl", "godunov", "lax-wendroff", "maccormack"])
@pytest.mark.parametrize(
    "case",
    [
        {"eps": 0.1},
        {"eps": 1, "right": "outflow"},
        {"eps": 0.02, "u0": "1 + sin(pi*x)^2/2", "left": 1, "right": 1},
    ],
    ids=str,
)
def test_the_stated_cfl_limit_is_true(method, case):
    settings = case | {"method": method, "elements": 80, "times": [0.3]}
    told = re.search(r"limit of ([\d.]+)", solve(**settings, cfl=1.01).notices[0].message)
    at_limit, safe = (solve(**settings, cfl=cfl) for cfl in (0.998 * float(told[1]), 0.5))
    centres = (np.arange(80) + 0.5) / 80
    zigzags = [np.abs(np.diff(run(centres, 0.3), 4)).max() for run in (at_limit, safe)]
    assert zigzags[0] < 2 * zigzags[1] + 1e-6


def test_the_cfl_limit_allows_for_steps_that_grow_as_u_decays():
    settings = {"eps": 0.01, "elements": 100, "method": "weno5", "t_end": 20, "cfl": 0.855}
    told = re.search(r"limit of (0\.\d{2,3}) ", only_notice(settings).message)
    assert solve(**settings | {"cfl": 0.998 * float(told[1])}).errors().linf.iloc[-1] < 4e-6


def test_no_order_is_fitted_to_unstable_runs():
    table = studies.convergence(["weno5"], problem="sine", eps=0.1, cfl=0.9)
    assert table.fitted_order.isna().all() and not table.in_fit.any()
    assert "unstable" in table.status[0] and table.error.notna().all()


def test_no_order_is_fitted_to_errors_that_rise(monkeypatch):
    errors = iter([1e-2, 1e-3, 1e-4, 1e-3, 1e-2])
    monkeypatch.setattr("burgers_core.studies.runner.Runner.error", lambda *_: next(errors))
    table = studies.convergence(["muscl"], u0="1+sin(2*pi*x)/9", left="periodic", eps=1e-2)
    assert len(table) > 3 and table.fitted_order.isna().all() and "rises" in table.status[0]


@pytest.mark.parametrize(("mean", "side"), [(1, "left"), (-2, "right")])
def test_flow_that_enters_through_outflow_is_named(mean, side):
    settings = {"u0": f"{mean}+0.5*sin(2*pi*x)", "left": "outflow", "right": "outflow"}
    settings |= {"t_end": 3, "eps": 0}
    notice = only_notice(settings)
    assert f"enters through the {side} boundary" in notice.message
    assert not any("elements" in fix for fix in notice.fixes)
    mended = solve(**settings | notice.fix)
    assert mended.notices == [] and mended(0.5, 3) == pytest.approx(mean, abs=1e-9)


def test_numerical_viscosity_is_not_called_fine_detail():
    settings = WIND | {"method": "godunov"}
    notice = only_notice(settings)
    assert "numerical viscosity" in notice.message and "too coarse" not in notice.message
    # The crest rides at 301, and ε lowers it by ε·k²·t.
    crest = solve(**settings | notice.fix)((2500 + 301e3) % 1e4, 1e3)
    assert crest == pytest.approx(301 - 10 * (2 * math.pi / 1e4) ** 2 * 1e3, abs=0.01)


def test_numerical_viscosity_is_named_where_muscl_needs_a_finer_mesh_too():
    notice = only_notice(WIND | {"method": "upwind", "elements": 32, "t_end": 200, "dt": 0.5})
    assert "numerical viscosity" in notice.message and "is put off to t = " in notice.message


def test_numerical_viscosity_is_named_where_the_mesh_is_too_fine_for_a_trial(monkeypatch):
    monkeypatch.setattr(trials, "TRIAL", 0.02)
    notice = only_notice(WIND | {"method": "godunov", "elements": 2000, "t_end": 700})
    assert "numerical viscosity" in notice.message and "same mesh" not in notice.message


def test_the_steps_between_cells_are_not_called_numerical_viscosity():
    """Half a cell times the slope π is 4 % of the range, and ε is 80 times the scheme's own."""
    message = only_notice({"method": "godunov", "eps": 1, "elements": 40, "t_end": 0.1}).message
    assert "too coarse" in message and "viscosity" not in message


@pytest.mark.parametrize("step", [{"dt": 2e-4}, {"cfl": 0.02}], ids=str)
def test_lax_friedrichs_smears_more_with_a_shorter_step(step):
    """Its viscosity is Δx²/(2Δt)."""
    notice = only_notice({"method": "lax-friedrichs", "eps": 0, "elements": 100} | step)
    assert "of the order of 0.25 " in notice.message


def test_a_typed_scheme_has_the_viscosity_of_its_modified_equation():
    """That is Δx²/(4Δt), less u²·Δt/2."""
    update = "(u[i+1]+2*u[i]+u[i-1])/4 - dt/(2*dx)*(f[i+1]-f[i-1])"
    notice = only_notice({"update": update, "eps": 0, "elements": 100, "dt": 2.5e-4})
    assert "of the order of 0.1 " in notice.message


@pytest.mark.parametrize("pulse", ["0.5 < t < 0.7", "0.3 < t <= 0.5", "0.25 <= t < 0.9"])
def test_a_pulse_that_switches_at_a_round_time_is_no_fault(pulse):
    assert solve(u0=0, left=f"1 if {pulse} else 0", eps=0.05, method="hermite").notices == []


def test_a_step_that_spoils_a_run_is_named_though_a_shorter_one_is_not_enough():
    """The midpoint rule lags by (ωΔt)²/12, here 0.3 %, which is 0.55 radians by the end."""
    wind = WIND | {"method": "galerkin", "dt": 1}
    first, *_ = solve(**wind, elements=50).notices
    assert first.code == "unstable" and "step is too long" in first.message
    assert "The step may be to blame" in only_notice(wind | {"elements": 400}).message


def test_ringing_does_not_count_towards_the_cfl_number():
    """|u| stays below 1.001, so the CFL number is 0.9."""
    forced = {"u0": "x < 0.3", "left": 1, "source": 0.001, "t_end": 0.5, "eps": 0}
    notice = only_notice(forced | {"method": "lax-wendroff", "elements": 100, "dt": 0.009})
    assert notice.code == "ringing"


def test_muscl_is_not_said_to_cure_muscl():
    notice = only_notice({"problem": "riemann", "eps": 0, "method": "muscl", "limiter": "none"})
    assert "A trial with the mc limiter on the same mesh cures it" in notice.message


def test_notices_of_rough_boundary_data_take_few_steps(monkeypatch):
    """Every kink costs steps, in a trial and all the more in a reference of nine digits."""
    t, values = np.linspace(0, 1, 100), np.random.default_rng(0).random(100)
    rough = {"u0": 0, "left": lambda s: np.interp(s, t, values), "flux": "u^2"}
    run, tols, frames = solve(**rough, elements=16), [], computed.Solve.frames
    monkeypatch.setattr(
        computed.Solve, "frames", lambda self, *a: tols.append(self._tol) or frames(self, *a)
    )
    assert run.notices[0].code == "under-resolved" and min(tols) > 1e-6
    spent = run._plan.seconds_of_steps(16, run.steps)
    assert spent / 2 < run._plan.seconds < 2 * spent


def test_a_faint_frame_is_still_judged_by_its_own_range():
    """A ripple of 3e-5 is all that there is at first, and four elements cannot hold it."""
    late = {"u0": "3e-5*sin(13*pi*x)", "left": "t^8", "eps": 0.02, "times": [0.01, 1]}
    assert "visibly off from t = 0.01." in only_notice(late | {"elements": 4}).message


def test_a_mesh_within_the_limit_is_not_said_to_be_beyond_it():
    hump = {"u0": "20/sqrt(5*pi)*exp(-(x-5)^2/5)", "x_max": 10, "t_end": 10}
    notice = only_notice(hump | {"left": "neumann", "right": "neumann"})
    assert "No uniform mesh" not in notice.message
    assert any(64 < fix.get("elements", 0) <= 5000 for fix in notice.fixes)


@pytest.mark.parametrize("method", ["godunov", "lax-friedrichs", "muscl"])
@pytest.mark.parametrize("states", [(1, 2), (-2, -1), (0.3, 2), (3, 2)], ids=str)
def test_a_wave_that_leaves_is_no_fault(method, states):
    riemann = {"problem": "riemann", "u_left": states[0], "u_right": states[1]}
    assert solve(**riemann, t_end=5, eps=0, method=method).notices == []


def test_a_place_far_from_the_origin_keeps_its_digits():
    step = {"u0": "x < 9505", "x_min": 9500, "x_max": 9510, "left": 1, "eps": 0, "t_end": 4}
    notice = only_notice(step | {"method": "nonconservative"})
    assert "is at x = 9505, and belongs at 9507" in notice.message


def test_without_a_trial_no_cause_is_stated(monkeypatch):
    settings = {"method": "galerkin", "eps": 0.002, "elements": 40}
    assert "too coarse" in only_notice(settings).message
    monkeypatch.setattr(trials, "TRIAL", 0)
    message = only_notice(settings).message
    assert "No trial has shown why" in message and "too coarse" not in message


def test_a_sound_run_costs_no_trial(monkeypatch):
    monkeypatch.setattr(trials.Trials, "run", lambda *_: pytest.fail("a trial was run"))
    for settings in ({}, {"eps": 0}, {"method": "fourier"}, {"method": "adaptive"}):
        assert solve(**settings).notices == []


def test_a_loose_tolerance_is_told_from_a_coarse_mesh():
    ripple = {"u0": "1+0.001*sin(2*pi*x)", "left": "periodic", "eps": 1e-3}
    notice = only_notice(ripple | {"elements": 64, "tol": 0.1, "dt": 20, "times": [20]})
    assert "tolerance" in notice.message and list(notice.fix) == ["tol"]


def test_notices_keep_to_the_time_limit(monkeypatch):
    """The clock is made to jump, so that the reference has no time at all."""
    run = solve(u0="0", left="sin(9*t)^2", eps=0.1, time_limit=40)
    ticks = iter(np.arange(0, 1e6, 100))
    monkeypatch.setattr("time.monotonic", lambda: next(ticks))
    assert [notice.code for notice in run.notices] == ["no-reference"]


SEEDS = [range(3), pytest.param(range(3, 15), marks=pytest.mark.slow)]


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
@pytest.mark.parametrize("cause", planted_causes.CAUSES)
def test_no_planted_cause_is_named_wrongly(cause, seeds):
    outcomes = {planted_causes.outcome(cause, seed) for seed in seeds}
    assert "named" in outcomes and not outcomes & {"SILENT", "NAMED WRONGLY"}


def test_a_step_that_only_hides_a_wrong_shock_speed_is_not_blamed():
    """A shorter step smears this shock more, so that its lag is no longer detected."""
    run = solve(
        problem="riemann",
        u_left=-0.27,
        u_right=-0.87,
        eps=0,
        t_end=0.6,
        method="nonconservative",
        elements=100,
    )
    assert [notice.code for notice in run.notices] == ["not-conservative"]
