"""What a source does, against solutions that are known, and how it is read and passed on."""

import math
import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from burgers_core import SettingsError, check, export, reference, solve
from burgers_core.diagnostics.anatomy.dissection import dissect
from callbacks import explore, share
from callbacks.channel import Request

X = np.linspace(0, 1, 200, endpoint=False) + 1.9e-3
FAMILIES = {"hermite": 1e-5, "cubic": 3e-3, "adaptive": 1e-5, "muscl": 3e-3, "fourier": 1e-6}
WAVE = {"u0": "sin(2*pi*x)", "left": "periodic"}


def steady_state(x, inflow=4.5):
    return np.sqrt(inflow**2 + 2 * np.expm1(0.02 * x))


@pytest.mark.parametrize("method", FAMILIES)
@pytest.mark.parametrize(
    ("source", "gain", "travel"),
    [
        ("2", 2, 1),
        ("3*(t < 0.305)", 0.915, 0.915 * (1 - 0.1525)),
        ("cos(t)", np.sin(1), 1 - np.cos(1)),
    ],
)
def test_a_uniform_force_only_accelerates_the_frame(method, source, gain, travel):
    run = solve(**WAVE, eps=0.02, source=source, method=method)
    unforced = reference(**WAVE, eps=0.02)
    assert np.abs(run(X, 1) - unforced(X - travel, 1) - gain).max() < FAMILIES[method]
    assert run.notices == []


@pytest.mark.parametrize(
    ("u0", "eps", "poorest"),
    [("sin(2*pi*x)", 0.01, 1e-7), ("sin(2*pi*x)", 0, 1e-4), ("x > 0.5", 0, 2e-3)],
)
def test_the_reference_is_computed_and_keeps_its_accuracy(u0, eps, poorest):
    settings = {"u0": u0, "left": "periodic", "eps": eps}
    forced, unforced = reference(**settings, source=2), reference(**settings)
    assert forced.kind == "computed" and forced.accuracy < poorest
    for t in (0.1, 0.6, 1, 1.5):
        assert np.abs(forced(X, t) - unforced(X - t**2, t) - 2 * t).max() < forced.accuracy


def test_rewienski_has_its_shock_path_and_then_its_steady_state():
    def ahead(x, t):
        """u before the shock, by shooting for the characteristic that reaches (x, t)."""
        start = x - t
        for _ in range(30):
            path = solve_ivp(
                lambda _, y: [y[1], 0.02 * np.exp(0.02 * y[0])],
                (0, t),
                [start, 1],
                rtol=1e-10,
                atol=1e-12,
            ).y[:, -1]
            if abs(path[0] - x) < 1e-8:
                break
            start -= (path[0] - x) / (1 + 2e-4 * t**2)
        return path[1]

    speed = lambda t, x: (steady_state(x) + (ahead(x[0], t) if t else 1)) / 2  # noqa: E731
    place = solve_ivp(speed, (0, 20), [0], rtol=1e-8).y[0, -1]
    exact = reference(problem="rewienski")
    (shock,) = exact.shocks(20)
    assert exact.accuracy < 1e-3 and shock.x == pytest.approx(place, abs=1e-4)
    assert shock[1:] == pytest.approx([steady_state(place), ahead(place, 20)], abs=1e-5)
    x = np.linspace(0, 100, 101)
    assert np.abs(exact(x, 35) - steady_state(x)).max() < 1e-6
    run = solve(problem="rewienski")
    assert np.abs(run(x, 35) - steady_state(x))[:-1].max() < 1e-4 and run.notices == []


def test_at_zero_viscosity_an_outflow_boundary_keeps_no_layer():
    """u = min(t, √(2x)): the value 0 at the right never binds."""
    exact = reference(u0=0, source=1, eps=0)
    x = np.array([0.02, 0.3, 0.9, 1])
    assert exact(x, 1) == pytest.approx(np.minimum(1, np.sqrt(2 * x)), abs=exact.accuracy)
    assert exact.accuracy < 1e-3


@pytest.mark.parametrize("method", ["hermite", "exponential", "adaptive", "muscl"])
@pytest.mark.parametrize(
    ("source", "mass"),
    [
        ("1 if 0.3 < x < 0.52 else 0", 0.22),
        ("5*exp(-((x - 0.3)/0.02)^2)", 0.1 * np.pi**0.5),
        ("100*exp(-((t - 0.505)/0.001)^2)*sin(pi*x)^2", 0.05 * np.pi**0.5),
    ],
)
def test_a_jump_or_a_pulse_adds_its_whole_mass(method, source, mass):
    run = solve(u0=0, left="periodic", source=source, method=method, eps=0.02)
    assert run.balances().mass.iloc[-1] == pytest.approx(mass, rel=2e-4)


@pytest.mark.parametrize("method", ["hermite", "galerkin", "muscl"])
def test_the_automatic_mesh_foresees_the_shock_that_a_source_builds(method):
    run = solve(u0=0, left="periodic", source="sin(2*pi*x)", eps=0.003, method=method)
    assert run.errors().linf.max() < 5e-3 and run.notices == []


def test_the_scale_is_that_of_the_solution_and_not_of_the_maximum_principle():
    """u settles near x(1 − x)/2, though the source adds up to 50."""
    exact = reference(u0=0, source=1, eps=1, t_end=50)
    assert exact.case.scale == pytest.approx(1 / 8, rel=0.01) and exact.accuracy < 1e-8


def test_a_force_that_acts_for_a_million_crossings_is_no_blow_up():
    run = solve(u0=0, left="periodic", source=1, t_end=2000)
    assert run(0.5, 2000) == pytest.approx(2000) and run.notices == []


@pytest.mark.parametrize(("method", "eps"), [("upwind", 0.01), ("godunov", 0)])
def test_a_swing_through_a_flat_profile_is_no_fault(method, eps):
    assert solve(u0=0, source="sin(pi*x)*sin(40*t)", method=method, eps=eps).notices == []


def test_too_coarse_a_mesh_for_a_source_is_found_out():
    run = solve(u0=0, left="periodic", source="sin(2*pi*x)", eps=0.002, method="cubic", elements=20)
    assert [notice.code for notice in run.notices] == ["under-resolved"]


def test_a_forced_run_that_wiggles_is_still_told_so():
    run = solve(**WAVE, source="0.1*cos(2*pi*x)", eps=0, method="lax-wendroff")
    assert [notice.code for notice in run.notices] == ["ringing"]


def test_a_source_of_zero_keeps_the_exact_reference():
    run = solve(problem="rewienski", source=0)
    assert run.reference.kind == "entropy" and run.settings["source"] == "0"
    assert "source" not in solve().settings


@pytest.mark.parametrize(
    "function",
    [
        lambda x, t: np.sin(3 * x) * (t < 0.5),
        lambda x, t: math.sin(3 * x) * (t < 0.5),
        lambda x, t: np.sin(3 * x) if t < 0.5 else 0,
    ],
)
def test_a_function_gives_what_its_formula_does_and_can_be_pickled(function):
    run = pickle.loads(pickle.dumps(solve(source=function, elements=40)))
    typed = solve(source="sin(3*x) if t < 0.5 else 0", elements=40)
    assert run(X, 1) == pytest.approx(typed(X, 1), abs=1e-6)
    assert run.errors().linf.max() < 0.03


@pytest.mark.parametrize(
    "text",
    ["exp(-((x - t)/0.05)^2)", "sqrt(t)*abs(x - 0.2) + x*t^2", "sin(x - 0.5)/(x - 0.5)*exp(-x*t)"],
)
def test_the_fit_is_close_everywhere(text):
    x, t = X, np.linspace(0.003, 1, 57)[:, None]
    names = {"x": x, "t": t, "exp": np.exp, "sqrt": np.sqrt, "sin": np.sin}
    fitted = reference(source=text).case.source.terms.on_grid(x, t)
    assert np.abs(fitted - eval(text.replace("^", "**"), names)).max() < 1e-11


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"source": "1/(x - 0.5)"}, "not finite.* at x = 0.5"),
        ({"source": "1 if abs(x - t) < 0.1 else 0"}, "a jump or a kink that moves"),
        ({"source": "sin(x/eps)", "eps": 0}, "no value at ε = 0"),
        ({"source": lambda x: x}, r"called as source\(x, t\)"),
        ({"source": lambda x, t: x - np.mean(x)}, "depends on the other points"),
        ({"source": [1, 2, 3]}, "a formula in x, t and eps"),
        ({"source": "-u"}, "cannot depend on u"),
    ],
)
def test_a_source_that_cannot_be_used_is_refused_with_the_reason(settings, words):
    with pytest.raises(SettingsError, match=f"^source = .*{words}"):
        solve(**settings)


def test_fourier_refuses_a_source_at_a_dirichlet_boundary_and_offers_a_method():
    with pytest.raises(SettingsError, match="only if it is 0 at both") as refusal:
        solve(source=1, method="fourier")
    assert solve(source=1, **refusal.value.fixes[0]).notices == []


def test_the_shock_page_keeps_what_still_holds():
    """Under a uniform force 2, the shock of sin 2πx is at ½ + t², and moves at 2t."""
    found = dissect(reference(**WAVE, source=2, eps=0.002, t_end=0.6).case, frames=20)
    assert found.breaking_time is None and found.first_shock == pytest.approx(0.18)
    assert found.series["theory_speed"][-1] == pytest.approx(1.2, abs=1e-4)
    assert found.series["place"][-1] == pytest.approx(0.86, abs=1e-3)
    assert found.profiles[-1][4] == pytest.approx(2)
    x, t = found.waves.characteristics[:, :4]
    assert x == pytest.approx(x[0] + np.sin(2 * np.pi * x[0]) * t + t**2)


def test_a_link_and_its_script_keep_the_source(capsys):
    opened = explore.solve(Request({"query": "source=sin(pi*x)%2Bt&eps=0.1", "link": True}, 60))
    assert opened["settings"]["source"] == "sin(pi*x)+t" and opened["notices"] == []
    assert opened["as_custom"]["source"] == "sin(pi*x)+t"
    names = {}
    exec(share.export(Request({"query": opened["query"], "kind": "script"}, 60))["text"], names)
    expected = reference(source="sin(pi*x)+t", eps=0.1)(names["x"], 1)
    assert names["u"][-1] == pytest.approx(expected, abs=1e-4)


def test_an_export_has_the_source_and_check_reads_it(tmp_path):
    """A periodic random field would otherwise take the unforced shortcut by FFT."""
    path, times = tmp_path / "forced.npz", np.linspace(0, 1, 11)
    export(path, problem="random", source=1, eps=0.05, points=64, times=times)
    assert np.load(path)["u"].mean(axis=1) == pytest.approx(times, abs=1e-3)
    report = check(path)
    assert report.findings == [] and "the source s = 1" in str(report)
    assert check(path, problem="random", eps=0.05).findings != []


@pytest.mark.parametrize("eps", [0, 0.1])
@pytest.mark.parametrize("source", ["1 if t > 2 else 0", lambda x, t: 1.0 * (t > 2)])
def test_a_source_that_begins_after_the_final_time_acts_then(source, eps):
    exact = reference(u0=1, left="periodic", source=source, eps=eps, t_end=1)
    assert exact(0.3, [1, 5]) == pytest.approx([1, 4], abs=1e-6)


@pytest.mark.parametrize(
    ("source", "mass"),
    [
        ("1e6*exp(-(x - 0.3)^2/1e-6)*exp(-(t - 0.5)^2/1e-6)", np.pi),
        ("sin(2*pi*(x - t)) + 1e8*exp(-((x - 0.33)^2 + (t - 0.55)^2)/1e-8)", np.pi),
        ("1e8*exp(-((x - t + 0.2)^2 + (x + t - 0.8)^2)/1e-8)", np.pi / 2),
        ("sin(x - t)/(x - t)", 2 * (0.946083070367183 + np.cos(1) - 1)),  # that number is Si(1)
    ],
)
def test_a_spot_or_a_removable_singularity_adds_its_mass(source, mass):
    exact = reference(u0=0, left="periodic", source=source, eps=0.1)
    assert exact(X, 1).mean() == pytest.approx(mass, abs=1e-6)


def test_a_spot_that_cannot_be_fitted_is_refused_and_not_lost():
    with pytest.raises(SettingsError, match="more detail"):
        reference(source="1e6 if (x - 0.3)^2 + (t - 0.5)^2 < 1e-6 else 0")


def test_the_whole_line_is_not_offered_for_a_source_that_begins_later():
    fixes = solve(u0=1, source="t > 2").notices[0].fixes
    assert [fix["left"] for fix in fixes] == ["periodic", "1"]
