"""Narrow features of a formula are found, and its parts may overflow."""

import numpy as np
import pytest
from scipy.special import erfcx, expit

from burgers_core import reference, solve

INLET = {"u0": "0", "right": "outflow", "x_max": 100, "eps": 0}


@pytest.mark.parametrize(
    ("pulse", "x", "height", "mass"),
    [
        ("300 if 3000<x<3001 else 0", 3000.5, 300, 300),
        ("heaviside(x-3000.1) - heaviside(x-3000.1001)", 3000.10005, 1, 1e-4),
        ("exp(-((x-3000.3)/1e-3)^2)", 3000.3, 1, 1e-3 * np.pi**0.5),
        ("exp(-100*(x^2 - 61*x + 30.5^2))", 30.5, 1, 0.1 * np.pi**0.5),
        ("sech(500*(x-777.7))^2", 777.7, 1, 2 / 500),
        ("tanh(1e3*(x-41.1)) - tanh(1e3*(x-41.2))", 41.15, 2, 0.2),
        ("max(0, 1 - 100*abs(x-5432.1))", 5432.1, 1, 0.01),
        ("abs(x-70) - 2*abs(x-70.25) + abs(x-70.5)", 70.25, 0.5, 0.125),
        ("mod(x + 7, 1000) < 0.01", 993.005, 1, 0.1),
        ("sin(pi*x/1e4) > 1 - 1e-9", 5000, 1, 2e4 / np.pi * 2e-9**0.5),
        ("floor(100*x) == 300020", 3000.205, 1, 0.01),
        ("0 if round(100*x) != 7007 else 2", 70.07, 2, 0.02),
        ("floor(x/3000.2) - floor(x/3000.3)", 3000.25, 1, 0.6),
    ],
)
@pytest.mark.parametrize("ground", ["0", "1000*cos(pi*x/1e4)"])
def test_a_narrow_pulse_keeps_its_height_and_its_mass(pulse, x, height, mass, ground):
    initial = reference(u0=f"{ground} + ({pulse})", x_max=1e4).case.initial
    below = 0 if ground == "0" else 1000 * np.cos(np.pi * x / 1e4)
    assert initial(x) - below == pytest.approx(height, rel=1e-5)
    assert initial.antiderivative()(1e4) == pytest.approx(mass, rel=1e-3)


def test_a_pulse_beside_a_removable_singularity_is_kept():
    exact = reference(u0="sin(x)/x + (0.1 < x < 0.10001)", x_min=-1)
    assert exact(0.100005, 0) == pytest.approx(1 + np.sin(0.100005) / 0.100005)


@pytest.mark.parametrize("t_end", [100, 1e4, 1e6])
def test_a_short_inflow_leaves_a_fan(t_end):
    exact = reference(**INLET, left="1 if 1<t<2 else 0", t_end=t_end)
    assert exact(5, 100) == pytest.approx(5 / 98, abs=1e-9)


@pytest.mark.parametrize("left", ["1 if 1<t<2 else 0", lambda t: 1.0 * (1 < t < 2)])
@pytest.mark.parametrize("eps", [0, 0.5])
def test_a_later_question_changes_no_earlier_answer(left, eps):
    exact = reference(**INLET | {"eps": eps}, left=left, t_end=100)
    first = exact(5, [100, 200])
    assert exact(5, 1e4) >= 0 and first.min() > 1e-3
    assert exact(5, [100, 200]).tolist() == first.tolist()
    assert exact(5, 99) > first[0]


def test_nor_does_a_wave_that_reaches_the_boundary_later():
    exact = reference(problem="ramp")
    first = exact(7, 3)
    exact(7, 30)
    assert exact.kind == "computed" and exact(7, 3) == first


def test_a_pulse_at_the_boundary_ends_a_closed_form():
    front = "(1 - tanh((-15 - t/2)/(4*eps)))/2"
    assert reference(problem="tanh-front", left=front).kind == "closed-form"
    assert reference(problem="tanh-front", left=f"{front} + (1<t<1.001)").kind == "computed"


@pytest.mark.parametrize("left", ["1 if 1<t<1.01 else 0", "exp(-((t-1)/0.005)^2)"])
@pytest.mark.parametrize("method", ["adaptive", "hermite"])
def test_a_method_does_not_step_over_a_pulse(left, method):
    """Heat from a brief source at the wall: u = ∫g·x·exp(−x²/4εs)/√(4πεs³) dτ, with s = t − τ."""
    run = solve(u0=0, left=f"1e-4*({left})", x_max=100, eps=1, times=[100], method=method)
    area = 1e-4 * (0.01 if "if" in left else 0.005 * np.pi**0.5)
    expected = area * 10 * np.exp(-100 / (4 * 99)) / (4 * np.pi * 99**3) ** 0.5
    assert run(10, 100) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("u0", "meant"),
    [
        ("(exp(x/eps)-1)/(exp(1/eps)-1)", lambda x, eps: np.exp((x - 1) / eps)),
        ("sinh(x/eps)/sinh(1/eps)", lambda x, eps: np.exp((x - 1) / eps)),
        ("e^(x/eps)/(e^(x/eps) + e^(0.9/eps))", lambda x, eps: expit((x - 0.9) / eps)),
        ("exp(-x/eps)/(exp(-x/eps) + exp(-0.9/eps))", lambda x, eps: expit((0.9 - x) / eps)),
        ("log(erfc(40*x))/1600", lambda x, eps: np.log(erfcx(40 * x)) / 1600 - x**2),
        (
            "eps*log(cosh(x/eps))",
            lambda x, eps: x + eps * np.log(0.5 + np.exp(-2 * x / eps) / 2),
        ),
    ],
)
@pytest.mark.parametrize("eps", [1e-3, 1 / 710, 1e-5])
def test_parts_may_overflow_where_the_whole_does_not(u0, meant, eps):
    x = np.r_[np.linspace(0, 1, 11), 1 - eps, 0.9 + eps]
    assert reference(u0=u0, eps=eps)(x, 0) == pytest.approx(meant(x, eps), abs=1e-9)
