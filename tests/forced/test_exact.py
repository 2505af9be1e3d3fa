"""A typed solution: what it gives, when it needs a source, and when it is refused."""

import pickle
import re

import numpy as np
import pytest

from burgers_core import SettingsError, check, export, reference, solve
from burgers_core.references.base import ReferenceUnavailable
from callbacks import explore, share
from callbacks.channel import Request
from tests.solvers.test_orders import orders

X = np.linspace(0, 1, 101)
DECAYING = "sin(pi*x)*exp(-t)"
ITS_SOURCE = "exp(-t)*sin(pi*x)*(-1 + pi*exp(-t)*cos(pi*x) + eps*pi^2)"
RIEMANN = "1/(1 + erfc(-x/sqrt(4*eps*t))*exp((x - t/2)/(2*eps))/erfc((x - t)/sqrt(4*eps*t)))"
pytestmark = pytest.mark.filterwarnings("ignore:.*The formula does not")


def codes(run):
    return [notice.code for notice in run.notices]


@pytest.mark.parametrize(
    "settings",
    [
        {"exact": "x/t", "t_start": 1, "t_end": 2},
        {"exact": "x/(2*t)", "flux": "u^2", "t_start": 1},
        {"exact": "0.5 + eps*(sqrt(3) - sinh(x - t/2))/(cosh(x - t/2) + 2)", "eps": 1},
        {"exact": "2*eps*pi*sin(pi*x)/(2*exp(pi^2*eps*t) + cos(pi*x))", "left": 0, "right": 0},
        {"exact": "1/(1 + exp((x - 0.3 - t/2)/(2*eps)))", "eps": 1e-5},  # which overflows
        {"exact": RIEMANN, "x_min": -1},  # whose erfc underflows
        {"exact": DECAYING, "source": ITS_SOURCE},
        {"exact": "x/t", "t_start": 1, "eps": 0, "right": "outflow"},
        {"exact": "x/(t + 1) if x < sqrt(t + 1)/2 else 0", "eps": 0},
        {"exact": "min(max((x - 0.2)/t, 0), 0.5)", "eps": 0},
        {"exact": "5 if x < 3 - t/2 else 10", "flux": "u*(1 - u/10)", "eps": 0, "x_max": 4},
    ],
    ids=lambda settings: settings["exact"],
)
def test_a_solution_is_simply_used(settings):
    run = solve(**settings, method="auto")
    assert run.notices == [] and run.reference.kind == "closed-form"
    assert run.errors("l1").l1.max() < (0.02 if settings.get("eps") == 0 else 1e-7)


def test_it_gives_the_initial_condition_the_boundaries_and_the_reference():
    run = solve(exact="x/t", t_start=1, t_end=2, x_min=-1)
    assert run(X, 1) == pytest.approx(X) and run(X, 2) == pytest.approx(X / 2)
    assert run.reference(X, 8) == pytest.approx(X / 8, abs=1e-15)
    assert "u0" not in run.settings and solve(**run.settings)(X, 2).tolist() == run(X, 2).tolist()


def test_paper_as_printed_wave_is_no_solution():
    def printed(x, t):
        return 0.5 + (np.sqrt(3) - np.sinh(x - t / 2)) / np.cosh(x - t / 2 + 2)

    x, t, h = X, X[:, None], 1e-4
    u, left, right = printed(x, t), printed(x - h, t), printed(x + h, t)
    residual = (printed(x, t + h) - printed(x, t - h) + u * (right - left)) / (2 * h)
    residual -= (left - 2 * u + right) / h**2

    run = solve(exact="0.5 + eps*(sqrt(3) - sinh(x - t/2))/cosh(x - t/2 + 2)", eps=1)
    (notice,) = run.notices
    size = float(re.search(r"reaches ([\d.]+),", notice.message)[1])
    assert notice.code == "manufactured" and size == pytest.approx(abs(residual).max(), rel=0.03)
    assert run(X, 1) == pytest.approx(printed(X, 1), abs=1e-8)


@pytest.mark.parametrize(
    "boundaries",
    [{}, {"left": "neumann:exact", "right": "neumann:exact"}, {"left": "periodic"}],
    ids=str,
)
@pytest.mark.parametrize("flux", ["u^2/2", "u*(1 - u/4)"])
def test_a_method_has_its_order_on_a_manufactured_solution(boundaries, flux):
    settings = {"exact": "1 + t*sin(2*pi*(x - t))/2", "eps": 0.1, "flux": flux, **boundaries}
    runs = [
        solve(**settings, method="galerkin", stepper="stiff", tol=1e-11, elements=n)
        for n in (24, 48)
    ]
    errors = [np.abs(run(X, 1) - 1 - np.sin(2 * np.pi * X) / 2).max() for run in runs]
    assert orders(errors)[0] == pytest.approx(4, abs=0.3) and errors[1] < 1e-6
    assert codes(runs[1]) == ["manufactured"] and runs[1].reference.kind == "closed-form"


def test_a_slip_in_a_constant_is_seen():
    wave = "2*eps*3.14159*sin(pi*x)/(2*exp(pi^2*eps*t) + cos(pi*x))"
    with pytest.warns(UserWarning, match=r"residual reaches \d\.\d+e-09"):
        reference(exact=wave)


def test_a_narrow_pulse_that_grows_from_nothing_is_in_the_reference():
    run = solve(exact="t*exp(-((x - 0.3)/0.001)^2)", method="auto")
    assert run(0.3, 1) == pytest.approx(1, abs=1e-5) and run.errors().linf.max() < 1e-5


def test_a_wrong_source_is_refused_with_the_size_and_the_place():
    """With the wrong sign of ε·u_xx, the gap is 2επ²·sin(πx)·exp(−t)."""
    with pytest.raises(
        SettingsError, match=r"^source = .* up to 0\.197 .* x = 0\.49\d*, t = 0\.00"
    ):
        solve(exact=DECAYING, source=ITS_SOURCE.replace("+ eps", "- eps"))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"exact": "x*t", "source": 0}, "source = 0: it differs"),
        ({"exact": "1 if x < 0.2 + t/2 else 0"}, "it jumps at x = 0.2.*viscosity"),
        ({"exact": "abs(x - 0.5)"}, "a kink at x = 0.5"),
        ({"exact": "1 if x < 0.2 + 0.6*t else 0", "eps": 0}, "speed 0.6, .*Hugoniot.* 0.5"),
        ({"exact": "0 if x < 0.2 + t/2 else 1", "eps": 0}, "expansion shock"),
        ({"exact": "1 if t < 0.5 else 2", "eps": 0}, "t = 0.5 is one in time"),
        ({"exact": "x/(t - 0.5)"}, "not finite.* t = 0.5"),
        ({"exact": "sqrt(x)"}, "cannot serve as a source"),
        ({"exact": "x", "u0": "x"}, "`exact` gives the initial condition"),
        ({"exact": "x", "problem": "sine"}, "needs problem = custom"),
        ({"exact": lambda x, t: x}, "as text"),
        ({"exact": "__import__('os').getcwd()"}, "^exact = "),
        ({"left": "neumann:exact"}, "only the setting `exact`"),
    ],
)
def test_what_cannot_be_a_solution_is_refused_with_the_reason(settings, words):
    with pytest.raises(SettingsError, match=words):
        solve(**settings)


def test_a_pole_at_the_initial_time_is_answered_with_a_later_start():
    with pytest.raises(SettingsError, match="t_start") as refusal:
        solve(exact="x/t")
    assert solve(exact="x/t", **refusal.value.fixes[0]).notices == []


@pytest.mark.parametrize(("exact", "x_max"), [("sin(2*pi*(x - t))", 1e4), ("t + 1/(x - 0.3)", 1)])
def test_a_later_start_is_not_offered_where_it_would_not_help(exact, x_max):
    with pytest.raises(SettingsError, match="at the initial time") as refusal:
        solve(exact=exact, x_max=x_max)
    assert "t_start" not in str(refusal.value) and not refusal.value.fixes


def test_it_is_not_the_reference_for_boundaries_that_it_misses():
    run = solve(exact="x/t", t_start=1, right=1, eps=0.1)
    assert codes(run) == ["boundary-not-met"] and run.reference.kind == "computed"
    assert run.reference(1, 2) == pytest.approx(1)
    front = reference(exact="1/(1 + exp((x - 0.3 - t/2)/(2*eps)))", eps=0.002, left=1, right=0)
    assert front.kind == "closed-form"
    with pytest.raises(ReferenceUnavailable, match="right boundary"):
        front(0.5, 2)


def test_a_run_can_be_pickled():
    run = pickle.loads(pickle.dumps(solve(exact=DECAYING, left="neumann:exact", eps=0.1)))
    assert run.errors().linf.max() < 1e-7 and run.reference(0.5, 3) == pytest.approx(np.exp(-3))


def test_a_link_and_its_script_keep_it():
    opened = explore.solve(Request({"query": f"exact={DECAYING}", "link": True}, 60))
    again = explore.solve(Request({"query": opened["query"], "link": True}, 60))
    assert again["settings"] == opened["settings"] and "source" not in again["settings"]
    assert list(again["source_code"]) == ["Python", "C", "Fortran", "MATLAB"]
    names = {}
    exec(share.export(Request({"query": opened["query"], "kind": "script"}, 60))["text"], names)
    assert names["u"][-1] == pytest.approx(np.sin(np.pi * names["x"]) / np.e, abs=1e-7)


def test_an_export_keeps_it_and_check_reads_it(tmp_path):
    path = tmp_path / "made.npz"
    written = export(path, exact=DECAYING, eps=0.1, points=65)
    assert [notice["code"] for notice in written.notices] == ["manufactured"]
    report = check(path)
    assert report.findings == [] and "the source that makes it a solution" in str(report)


@pytest.mark.parametrize("share_of_source", [1, 0])
def test_check_verifies_a_code_that_uses_the_copied_source(share_of_source):
    names = {}
    exec(reference(exact=DECAYING, eps=0.1).case.exact.source_code()["Python"], names)

    def ftcs(cells):
        x, steps = np.linspace(0, 1, cells + 1), cells**2
        frames, dt, h = [np.sin(np.pi * x)], 1 / steps, 1 / cells
        for step in range(steps):
            u = frames[-1].copy()
            rate = 0.1 * np.diff(u, 2) / h**2 - u[1:-1] * (u[2:] - u[:-2]) / (2 * h)
            u[1:-1] += dt * (rate + share_of_source * names["source"](x[1:-1], step * dt))
            frames.append(u)
        return {"x": x, "t": np.linspace(0, 1, 11), "u": np.array(frames[:: steps // 10])}

    report = check([ftcs(cells) for cells in (20, 40, 80)], exact=DECAYING, eps=0.1)
    if share_of_source:
        assert report.findings == [] and report.order == pytest.approx(2, abs=0.1)
    else:
        assert report.findings != []


@pytest.mark.parametrize("span", [{"t_end": 3}, {"times": [2.5, 3]}])
@pytest.mark.parametrize("start", [0, 2])
def test_the_fix_to_begin_later_works(start, span):
    settings = {"exact": f"x/(t - {start})", "t_start": start, **span}
    with pytest.raises(SettingsError, match="Begin later") as caught:
        solve(**settings)
    run = solve(**settings | caught.value.fixes[0])
    assert run(X, 4) == pytest.approx(X / (4 - start), abs=1e-6)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"exact": "1 if x < t else (1-x)/(1-t) if x < 1 else 0", "eps": 0}, "Rankine"),
        ({"exact": "1 + max(t - 1, 0)^3"}, "no longer solves"),
        ({"exact": "t", "source": "1 if t < 1 else 0"}, "differs"),
    ],
)
def test_a_formula_that_stops_being_a_solution_is_no_reference_after_that(settings, words):
    exact = reference(**settings, x_max=3, t_end=0.5)
    assert np.isfinite(exact(0.5, 0.7))
    with pytest.raises((SettingsError, ReferenceUnavailable), match=words):
        exact(0.5, 2)


def test_a_narrow_spot_does_not_pass_for_a_solution():
    with pytest.raises(SettingsError, match="differs"):
        reference(exact="1 + exp(-((x - 0.3)^2 + (t - 0.5)^2)/1e-8)", source=0)
