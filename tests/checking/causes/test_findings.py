"""Each planted mistake is called wrong and named, and its sound twin is plausible."""

import numpy as np
import pytest

from benchmarks.check_causes import outcomes, tally
from burgers_core import check, reference
from burgers_core.model.problems import PROBLEMS
from harness.planted import FAMILIAR, HELD_OUT, MISTAKES, pair
from harness.small_solvers import basdevant, forced, insulated, riemann, run, sine, wave

UPWIND, SMALL = {"scheme": "upwind"}, {"cells": 40}
PLANTED = [
    ("wrong-viscosity", sine(), SMALL, {"viscosity_factor": 2}, "2 times"),
    ("wrong-viscosity", wave(), {}, {"viscosity_factor": 0.9}, "not 0.02"),
    ("time-offset", sine(), {}, {"extra_time": 0.02}, "0.02 ahead of"),
    ("time-offset", wave(), SMALL, {"clock": 0.8}, "updated in place"),
    ("wrong-advection", insulated(), SMALL, {"flux_factor": 2, "viscosity_factor": 0.5}, "not 0.1"),
    ("wrong-advection", riemann(), UPWIND, {"flux_factor": 2}, "also fit a clock"),
    ("wrong-source", forced(), SMALL, {"source_factor": 0}, "no source"),
    ("shock-position", riemann(), UPWIND, {"scheme": "nonconservative"}, "speed 0, and"),
    ("boundary-mismatch", sine(), SMALL, {"boundaries": (0.05, 0)}, "u = 0.05 at the left"),
    ("entropy-violation", riemann(0, -1, 1), UPWIND | {"centred": True}, {"scheme": "roe"},
     "from -1 to 1"),
]  # fmt: skip
MORE_PLANTED = [
    ("wrong-viscosity", sine(0.1), {}, {"viscosity_factor": 1 / np.pi}, "1/π times"),
    ("wrong-viscosity", insulated(), {"cells": 30}, {"viscosity_factor": 0.5}, "not 0.1"),
    ("time-offset", wave(), {}, {"extra_time": -0.01}, "behind"),
    ("time-offset", basdevant(), {"scheme": "muscl"}, {"extra_time": 0.03}, "ahead of"),
    ("shock-position", wave(0), UPWIND, {"scheme": "nonconservative"}, "conservation form"),
    ("boundary-mismatch", sine(), {"centred": True}, {"boundaries": (0, "neumann")}, "right"),
    ("boundary-mismatch", insulated(), {"cells": 30}, {"boundaries": (1, "neumann")}, "Neumann"),
    ("boundary-mismatch", wave(), {}, {"boundaries": (0.5, 0.5)}, "periodic"),
    ("boundary-mismatch", wave(), {}, {"boundaries": ("neumann", "neumann")}, "u_x = 0"),
]


@pytest.mark.parametrize(
    ("code", "setup", "sound", "mistake", "words"),
    PLANTED + [pytest.param(*row, marks=pytest.mark.slow) for row in MORE_PLANTED],
)
def test_a_mistake_is_named_and_its_twin_is_not(code, setup, sound, mistake, words):
    twin = check(run(setup, **sound), **setup.settings)
    assert (twin.verdict, twin.findings) == ("plausible", [])
    assert "second mesh" in twin.reason
    report = check(run(setup, **sound | mistake), **setup.settings)
    assert (report.verdict, [finding.code for finding in report.findings]) == ("wrong", [code])
    assert words in report.findings[0].message


@pytest.mark.parametrize("first_seed", [0, pytest.param(10, marks=pytest.mark.slow)])
def test_a_round_of_the_seeded_mistakes(first_seed):
    found = []
    for seed in range(first_seed, first_seed + len(MISTAKES)):
        twins = pair(seed, FAMILIAR, meshes=(40, 50, 64))
        found += outcomes(twins, twins.sound(), twins.planted(), stated=True)
    sound, planted = tally(found[::2]), tally(found[1::2])
    assert sound["wrong"] == planted["misnamed"] == 0
    assert planted["wrong"] >= planted["named"] >= 0.7 * planted["matter"] > 0


def test_a_conservative_scheme_with_another_flux_is_not_blamed_for_its_form():
    data = run(riemann()._replace(t_end=0.5), 200, "upwind", centred=True, flux_factor=2)
    report = check(data, **riemann().settings)
    assert report.to_dict()["causes"] == ["flux", "clock"]
    assert check(data, **riemann().settings | report.findings[0].fix).verdict == "plausible"


def test_what_no_hypothesis_fits_gets_its_symptom_and_no_cause():
    report = check(run(wave(), 64, leak=0.5), **wave().settings)
    assert (report.verdict, report.to_dict()["causes"]) == ("wrong", [])
    assert "equation that was solved may differ" in report.reason
    (drift,) = [finding for finding in report.findings if finding.code == "mass-drift"]
    assert f"is {0.5 * np.exp(-0.5 * 0.6):.2f}, not 0.5" in drift.message


def test_a_spike_is_wrong_though_the_mean_error_is_small():
    data = run(sine(), 64)
    data["u"][5, 20] += 0.5
    report = check(data, **sine().settings)
    assert (report.verdict, report.to_dict()["causes"]) == ("wrong", [])


def test_ringing_is_pointed_out_but_is_no_mistake():
    report = check(run(riemann(), 100, "lax-wendroff"), **riemann().settings)
    assert (report.verdict, [f.code for f in report.findings]) == ("plausible", ["overshoot"])


def test_numerical_viscosity_is_a_note():
    report = check(run(sine(0.01), 60, "upwind"), **sine(0.01).settings)
    assert (report.verdict, report.findings) == ("plausible", [])
    assert "numerical viscosity" in report.notes[0]


def test_with_no_problem_the_flux_is_fitted_along_with_the_viscosity():
    data = run(sine(), 50, flux_factor=2)
    report = check(data)
    assert (report.verdict, report.findings[0].fix) == ("wrong", {"flux": "1*u^2"})
    again = check(data, **report.findings[0].fix)
    assert again.verdict == "plausible"
    assert float(again.settings["eps"]) == pytest.approx(0.05, rel=0.02)


def test_mistakes_are_found_under_a_stated_flux():
    """Density ρ = 5·(1 − u) has the flux ρ·(1 − ρ/10) if u solves Burgers' equation."""
    settings = {"flux": "u*(1-u/10)", "u0": "2.5-5*sin(2*pi*x)", "left": "periodic", "eps": 0.02}
    for mistake, causes in (({}, []), ({"viscosity_factor": 3}, ["viscosity"])):
        data = run(wave(), 64, **mistake)
        report = check(data | {"u": 5 * (1 - data["u"])}, **settings)
        assert (report.verdict == "wrong", report.to_dict()["causes"]) == (bool(causes), causes)


@pytest.mark.parametrize(
    ("setup", "cells", "scheme"),
    [
        (sine(1.0)._replace(t_end=0.1), 10, "central"),
        (basdevant(), 150, "muscl"),
        (riemann(0.02), 100, "central"),
    ],
)
def test_ordinary_error_that_resembles_a_mistake_is_none(setup, cells, scheme):
    """In turn: a slower decay, a wider shock, and a jump that begins half a cell away."""
    report = check(run(setup, cells, scheme), **setup.settings)
    assert (report.verdict, report.findings) == ("plausible", [])


def test_the_fix_holds_the_viscosity_that_was_used():
    data = run(sine(), viscosity_factor=1.6)
    (finding,) = check(data, **sine().settings).findings
    assert finding.fix == {"eps": pytest.approx(0.08, rel=0.01)}
    assert check(data, **sine().settings | finding.fix).findings == []


@pytest.mark.parametrize("problem", ["travelling-wave", "rational", "sawtooth", "riemann"])
def test_exact_data_for_another_viscosity(problem):
    used = 1.25 * PROBLEMS[problem].eps
    (finding,) = check(reference(problem=problem, eps=used), problem=problem).findings
    assert finding.fix == {"eps": pytest.approx(used, rel=1e-6)}


def test_a_wrong_viscosity_in_the_equation_alone_when_the_initial_condition_has_one():
    setup = sine(0.1)._replace(
        u0=lambda x: 0.2 * np.pi * np.sin(np.pi * x) / (2 + np.cos(np.pi * x))
    )
    (finding,) = check(run(setup, 40, viscosity_factor=1.5), problem="rational").findings
    assert finding.fix == {"eps": pytest.approx(0.15, rel=0.01)}


@pytest.mark.parametrize("problem", PROBLEMS)
def test_right_data_get_no_finding_however_they_are_rounded(problem):
    exact = reference(problem=problem)
    x = np.linspace(exact.case.x_min, exact.case.x_max, 41)
    t = np.linspace(exact.case.t_start, exact.case.t_end, 5)
    for decimals in (3, 16):
        report = check(exact(x, t[:, None]).round(decimals), x=x, t=t, problem=problem)
        assert (report.verdict, report.findings, report.notes) == ("right", [], [])


@pytest.mark.slow
@pytest.mark.parametrize(("cells", "centred"), [(20, True), (50, False)])
@pytest.mark.parametrize("scheme", ["central", "muscl", "upwind"])
def test_ordinary_error_gets_no_finding(scheme, cells, centred):
    viscous = [sine(0.1), sine(0.01), basdevant(), riemann(0.02), wave(), insulated()]
    for setup in [*viscous, riemann(), riemann(0, -0.5, 1), wave(0)]:
        if scheme != "central" or np.ptp(setup.interval) / cells < 2 * setup.eps:
            report = check(run(setup, cells, scheme, centred=centred), **setup.settings)
            assert (report.verdict, report.findings) == ("plausible", [])


def test_an_unstable_run_is_judged_up_to_its_blow_up():
    report = check(run(basdevant(), 120, "muscl", cfl=1.5), problem="basdevant")
    assert [finding.code for finding in report.findings] == ["blow-up", "overshoot"]
    assert report.verdict == "wrong"
    assert np.isfinite(report.errors().to_numpy()).all()


@pytest.mark.parametrize("change", ["problem", "zeros", "shift"])
def test_a_first_frame_that_is_not_the_initial_condition_is_the_only_finding(change):
    data = run(sine(), 30, shift=0.1 * (change == "shift"))
    data["u"][0] *= change != "zeros"
    report = check(data, problem="double-sine" if change == "problem" else "sine", eps=0.05)
    assert (report.verdict, [f.code for f in report.findings]) == ("unsure", ["initial-mismatch"])


def test_frames_that_are_all_a_step_late_are_no_other_problem():
    data = run(sine(), 40, frames=20)
    report = check(data | {"t": data["t"][:-1], "u": data["u"][1:]}, **sine().settings)
    assert report.verdict == "wrong"
    assert "0.05 ahead" in report.findings[0].message


@pytest.mark.parametrize(("seed", "mistake"), [(1033, "clock"), (1041, "flux")])
def test_a_scheme_s_own_viscosity_does_not_hide_a_clock_or_a_flux(seed, mistake):
    """Rusanov's flux adds viscosity, and a semi-implicit step takes some away."""
    twins = pair(seed, HELD_OUT)
    report = check(twins.planted(), reading="u[t,x]", **twins.setup.settings)
    assert twins.mistake == mistake and mistake in report.to_dict(1)["causes"]


def test_a_cell_centre_far_from_the_origin_is_not_taken_for_the_boundary():
    problem = {"u0": "sin(pi*(x-4000))", "x_min": 4000, "x_max": 4001, "left": 0, "right": 0}
    x, t = 4000 + (np.arange(40) + 0.5) / 40, np.linspace(0, 0.5, 11)
    damped = reference(**problem, eps=0.05)(x, t[:, None]) * np.exp(-t[:, None])
    report = check(damped, x=x, t=t, **problem, eps=0.05)
    assert [finding.code for finding in report.findings] == ["mass-drift"]


def semi_implicit(late, steps, frames, cells=120, eps=0.05):
    """Backward Euler on `sine`, which takes the speed, all of u·u_x, or nothing at the old time."""
    x, one, dt = np.linspace(0, 1, cells + 1), np.eye(cells + 1), 1 / steps
    up, down, inner = np.eye(cells + 1, k=1), np.eye(cells + 1, k=-1), (x % 1 > 0)[:, None]
    slope, diffusion = inner * (up - down) * cells / 2, inner * (up - 2 * one + down) * cells**2
    u = [np.sin(np.pi * x)]
    for _ in range(steps):
        old = u[-1]
        new, known = {
            "speed": (old[:, None] * slope, 0),
            "advection": (0, -old * (slope @ old)),
            "nothing": (slope * old, slope @ old**2 / 2),
        }[late]
        u.append(np.linalg.solve(one + dt * (new - eps * diffusion), old + dt * known))
    return {"x": x, "t": np.linspace(0, 1, steps + 1)[frames], "u": np.array(u)[frames]}


@pytest.mark.parametrize(
    ("late", "frames"), [("speed", slice(None)), ("advection", -1), ("nothing", -1)]
)
def test_a_long_implicit_step_is_no_mistake(late, frames):
    report = check(semi_implicit(late, 15, frames), problem="sine", eps=0.05)
    assert report.verdict == "plausible"


def test_viscous_data_for_an_inviscid_problem_get_no_other_cause():
    x, t = np.linspace(-1, 1, 200), np.linspace(0, 0.5, 6)
    u = reference(problem="riemann", eps=0.06)(x, t[:, None]) + 1e-3 * t[:, None] * np.sin(9 * x)
    report = check(u, x=x, t=t, problem="riemann", eps=0)
    assert report.to_dict()["causes"] == ["viscosity"]


def test_a_boundary_that_the_data_hold_is_not_blamed():
    x = np.linspace(0, 1, 401)
    u = reference(problem="sine", eps=0.05)(x, 1 / 3)
    report = check(u, x=x, t=0.33, problem="sine", eps=0.05)
    assert "boundary" not in report.to_dict()["causes"]


def test_a_cause_that_leaves_some_of_the_error_is_not_given_as_certain():
    x = np.linspace(0, 1, 41)
    u = 1.3 * reference(problem="sine", eps=0.05)(x, 0.5)
    (finding,) = check(u, x=x, t=0.5, problem="sine", eps=0.05).findings
    assert "may only act like this one" in finding.message
