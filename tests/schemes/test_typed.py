"""Typed schemes run as the built-in ones do, and as a plain NumPy loop does."""

import pickle

import numpy as np
import pytest

from burgers_core import SettingsError, solve, studies
from tests.schemes import textbook
from tests.schemes.textbook import FAN, FTCS, RING, SHOCK

VISCOUS = {"u0": "1-x", "left": "1+sin(5*t)/2", "right": "neumann:-1", "eps": 0.02, "t_end": 0.3}
FORCED = RING | {"source": "x*t", "eps": 0.01}


def gap(one, other):
    assert np.array_equal(one.times, other.times)
    x = np.linspace(*one.nodes(one.times[0])[[0, -1]], 173)
    return max(np.abs(one(x, t) - other(x, t)).max() for t in one.times[::10])


@pytest.mark.parametrize("case", [SHOCK, FAN, RING, VISCOUS, FORCED, RING | {"dt": 0.002}])
@pytest.mark.parametrize("name", ["lax-friedrichs", "lax-wendroff", "godunov", "rusanov"])
def test_a_typed_flux_matches_the_built_in_one(name, case):
    text = getattr(textbook, name.upper().replace("-", "_"))
    typed = solve(
        method="custom", numerical_flux=text, elements=300 - 240 * bool(case["eps"]), **case
    )
    assert gap(typed, solve(**typed.settings | {"method": name})) < 1e-11


@pytest.mark.parametrize("case", [SHOCK | {"eps": 0.05}, VISCOUS, FORCED, {"problem": "sine"}])
def test_typed_ftcs_matches_the_built_in_one(case):
    built_in = solve(method="ftcs", elements=40, **case)
    assert gap(solve(**built_in.settings | {"method": "custom", "update": FTCS}), built_in) < 1e-12


def test_every_operation_on_seven_points_matches_numpy():
    update = (
        "u[i] + dt*(tanh(u[i-3])*exp(-u[i+3]^2) - log(2 + sqrt(abs(u[i+2]))) + sign(u[i-2])"
        "+ min(u[i-1], u[i+1], 0.2)/(3 + u[i]) + heaviside(u[i]) + copysign(2, u[i+1])"
        "+ (u[i]^3 if u[i] > 0.5 or u[i-1] != u[i-1] else -1) + (u[i] >= 0 and u[i+1] < 1))"
    )
    run = solve(
        update=update, elements=600, dt=0.01, times=[0, 0.01], u0=RING["u0"], left="periodic"
    )
    x = np.arange(600) / 600
    u = {k: np.roll(run(x, 0), -k) for k in range(-3, 4)}
    rate = (
        np.tanh(u[-3]) * np.exp(-(u[3] ** 2)) - np.log(2 + np.sqrt(np.abs(u[2]))) + np.sign(u[-2])
    )
    rate += np.minimum(np.minimum(u[-1], u[1]), 0.2) / (3 + u[0]) + (u[0] > 0) + 2 * np.sign(u[1])
    rate += np.where(u[0] > 0.5, u[0] ** 3, -1) + ((u[0] >= 0) & (u[1] < 1))
    assert run(x, 0.01) == pytest.approx(u[0] + 0.01 * rate, abs=1e-12)


@pytest.mark.parametrize(
    "typed",
    [
        {"numerical_flux": "(f(a)+f(b))/2 - (b-a)/2"},
        {"numerical_flux": "(2+a*(1-a) + 2+b*(1-b))/2 - (b-a)/2"},
        {"update": "u[i] - dt/(2*dx)*(f[i+1]-f[i-1] - (u[i+1]-2*u[i]+u[i-1]))"},
    ],
)
def test_under_another_flux_a_scheme_is_in_the_users_u(typed):
    case = RING | {"flux": "2 + u*(1-u)", "u0": "0.4 + sin(2*pi*x)/4", "t_end": 0.2}
    run = solve(**case, **typed, elements=50, dt=0.01)
    x = (np.arange(50) + 0.5 * ("update" not in typed)) / 50
    u = run(x, 0)
    for _ in range(20):
        ahead = np.roll(u, -1)
        flux = (u * (1 - u) + ahead * (1 - ahead) - (ahead - u)) / 2
        u = u - 0.01 * 50 * (flux - np.roll(flux, 1))
    assert run(x, 0.2) == pytest.approx(u, abs=1e-13)


def test_a_flux_with_a_speed_of_its_own_keeps_its_step_as_u_decays():
    case = RING | {"u0": "sin(2*pi*x)", "t_end": 3}
    run = solve(numerical_flux="(f(a)+f(b))/2 - (b-a)/2", elements=100, **case)
    assert run.completed
    assert np.abs(run(np.linspace(0, 1, 101), 3)).max() < 1 / 6  # the sawtooth's height


def test_settings_give_the_run_again():
    run = solve(update=textbook.UPWIND, **SHOCK)
    assert (run.settings["method"], run.settings["update"]) == ("custom", textbook.UPWIND)
    assert gap(run, solve(**run.settings)) == gap(run, pickle.loads(pickle.dumps(run))) == 0
    with pytest.raises(SettingsError, match="not both"):
        solve(update=FTCS, numerical_flux="f(a)")


def test_it_takes_part_in_the_studies():
    table = studies.convergence(["custom", "hermite"], problem="sine", eps=0.1, update=FTCS)
    orders = table.groupby("method")[["fitted_order", "declared_order"]].first()
    assert list(orders.loc["custom"]) == pytest.approx([2, 2], abs=0.15)
    assert list(studies.compare(["custom"], numerical_flux="a^2", **SHOCK).status) == [
        "inconsistent"
    ]
    for typed in (
        {"numerical_flux": "f(b)"},
        {"update": textbook.UPWIND.replace("-1", "+1").replace("- dt", "+ dt")},
    ):
        assert not studies.stability(["custom"], **typed, **SHOCK).stable.all()
    assert studies.stability(["custom"], update=textbook.UPWIND, **SHOCK).stable.all()


SMOOTH = {"u0": "1 + sin(2*pi*x)/2", "left": "periodic", "eps": 0, "t_end": 0.1}


def test_a_source_costs_a_second_order_update_no_order():
    update = "u[i] - dt/dx*(f((u[i]+u[i+1] - dt/dx*(f[i+1]-f[i]))/2)"
    update += " - f((u[i-1]+u[i] - dt/dx*(f[i]-f[i-1]))/2))"
    errors = [
        solve(update=update, exact="1 + sin(2*pi*x + 3*t)/2", elements=n, dt=0.25 / n, **case)
        .errors()
        .linf.iloc[-1]
        for case in ({"left": "periodic", "eps": 0, "t_end": 0.1}, {"eps": 0, "t_end": 0.1})
        for n in (200, 400)
    ]
    assert errors[0] / errors[1] == pytest.approx(4, abs=0.3)
    assert errors[2] / errors[3] == pytest.approx(4, abs=0.3)


def test_the_stability_study_sees_a_flux_fail_at_the_slower_state():
    assert not studies.stability(["custom"], numerical_flux="f(a)", **RING).stable.all()
    table = studies.stability(["custom"], numerical_flux="f(a)*(b-a)/(b-a)", **RING)
    assert "no finite value" in table.status[0]


def test_the_studies_state_no_order_that_a_scheme_lacks():
    row = studies.convergence(["custom"], update="u[i] - dt/dx*(u[i]-u[i-1])", **SMOOTH).iloc[0]
    assert (row.fitted_order, row.declared_order) == (None, None)
    assert "not consistent" in row.status
    smearing = "(u[i-1] + u[i+1])/2 - dt/(2*dx)*(f[i+1] - f[i-1])"
    assert "no limit" in studies.convergence(["custom"], "dt", update=smearing, **SMOOTH).status[0]
