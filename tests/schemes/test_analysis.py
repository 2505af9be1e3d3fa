"""The analysis finds the facts that textbooks give, and the slips that students make."""

import numpy as np
import pytest

from burgers_core import solve
from burgers_core.solvers.plan import make_plan
from burgers_core.solvers.typed.notation import DIFFUSION
from tests.schemes import textbook
from tests.schemes.textbook import FAN, FTCS, NONCONSERVATIVE, RING, SHOCK, UPWIND

BEAM_WARMING = (
    "u[i] - dt/(2*dx)*(3*f[i] - 4*f[i-1] + f[i-2])"
    "+ (dt/dx)^2/4*((u[i]+u[i-1])*(f[i]-f[i-1]) - (u[i-1]+u[i-2])*(f[i-1]-f[i-2]))"
)
FOURTH_ORDER = "u[i] - dt/(12*dx)*(8*(f[i+1] - f[i-1]) - f[i+2] + f[i-2])"


def minmod(i):
    a, b = f"(u[i{i:+}]-u[i{i - 1:+}])", f"(u[i{i + 1:+}]-u[i{i:+}])"
    return f"(sign{a}+sign{b})/2*min(abs{a},abs{b})"


MINMOD = f"u[i] - dt/dx*(f(u[i] + {minmod(0)}/2) - f(u[i-1] + {minmod(-1)}/2))"


def plan_of(text, **settings):
    return make_plan({"update" if "u[" in text else "numerical_flux": text, **settings})


@pytest.mark.parametrize(
    ("text", "orders", "limit", "viscosity", "squared_factor"),
    [  # at the Courant number c, in units of |u|·Δx/2, and with s = sin²(θ/2)
        (textbook.GODUNOV, (1, 1), 1, lambda c: 1 - c, lambda c, s: 1 - 4 * c * (1 - c) * s),
        (NONCONSERVATIVE, (1, 1), 1, lambda c: 1 - c, lambda c, s: 1 - 4 * c * (1 - c) * s),
        (
            textbook.LAX_FRIEDRICHS,
            (1, 1),
            1,
            lambda c: 1 / c - c,
            lambda c, s: 1 - 4 * (1 - c**2) * s * (1 - s),
        ),
        (
            textbook.LAX_WENDROFF,
            (2, 2),
            1,
            lambda c: 0,
            lambda c, s: 1 - 4 * c**2 * (1 - c**2) * s**2,
        ),
        (
            BEAM_WARMING,
            (2, 2),
            2,
            lambda c: 0,
            lambda c, s: 1 - 4 * c * (2 - c) * (1 - c) ** 2 * s**2,
        ),
        (FTCS, (2, 1), 0, lambda c: -c, lambda c, s: 1 + 4 * c**2 * s * (1 - s)),
    ],
)
def test_textbook_facts(text, orders, limit, viscosity, squared_factor):
    plan = plan_of(text, **SHOCK, u_left=3, elements=100)
    accuracy, stability, dx = plan.accuracy, plan.stability, plan.case.length / 100
    assert (accuracy.inconsistency, accuracy.orders) == (None, orders)
    assert accuracy.is_conservative == (text != NONCONSERVATIVE)
    assert accuracy.is_monotone == (orders == (1, 1))
    assert not stability.has_limiter
    assert stability.limit * 3 / dx == pytest.approx(limit, abs=1e-3)
    dt, angles = 0.4 * dx / 3, np.linspace(0, np.pi, 9)
    assert stability.numerical_viscosity(dt, 3) / (3 * dx / 2) == pytest.approx(
        viscosity(0.4), abs=1e-5
    )
    found = np.abs(stability.amplification(dt, 3, angles).ravel()) ** 2
    assert found == pytest.approx(squared_factor(0.4, np.sin(angles / 2) ** 2), abs=1e-5)


@pytest.mark.parametrize("eps", [0.1, 0.001])
def test_ftcs_is_stable_up_to_the_lesser_of_two_limits(eps):
    plan = plan_of(FTCS, problem="sine", eps=eps, elements=50)
    assert (plan.accuracy.inconsistency, plan.method.order) == (None, 2)
    assert plan.stability.limit == pytest.approx(min(0.02**2 / (2 * eps), 2 * eps), rel=2e-3)


def test_wide_stencils_and_limiters():
    assert plan_of(FOURTH_ORDER, **RING).accuracy.orders == (4, 1)
    limited = plan_of(MINMOD, **SHOCK)
    assert (limited.accuracy.orders, limited.stability.has_limiter) == ((2, 1), True)
    assert solve(update=MINMOD, cfl=0.4, **SHOCK).notices == []


@pytest.mark.parametrize(
    ("text", "case", "code", "words"),
    [
        ("u[i] - dt/dx*(u[i]^2 - u[i-1]^2)", SHOCK, "inconsistent", "missing ½"),
        ("f(a) + f(b) - dx/(2*dt)*(b-a)", RING, "inconsistent", "missing ½"),
        (FTCS.replace("(2*dx)", "dx"), {"eps": 1}, "inconsistent", "missing ½"),
        (UPWIND.replace("- dt", "+ dt"), SHOCK, "inconsistent", "wrong sign"),
        (
            FTCS.replace("+ nu", "- nu"),
            {"eps": 0.1},
            "inconsistent",
            "viscosity is -0.1, and ε is 0.1",
        ),
        (FTCS.replace("dx^2", "dx"), {"eps": 0.1}, "inconsistent", "no viscous term"),
        (FTCS.replace("nu", "0.07"), {"eps": 0.1}, "inconsistent", "viscosity is 0.07"),
        (UPWIND, SHOCK | {"eps": 1e-5}, "inconsistent", "no viscous term"),
        (FTCS.replace("nu", "2*nu"), RING | {"eps": 1e-5}, "inconsistent", "viscosity is 2e-05"),
        (FTCS.replace("-2*u", "-u"), {"eps": 0.1}, "inconsistent", "changes a constant"),
        (UPWIND.replace("dt/dx", "dx/dt"), SHOCK, "inconsistent", "depends on Δt and Δx"),
        (
            "u[i] - dt/dx*(u[i] - u[i-1])",
            RING,
            "inconsistent",
            "at speed 1, and the equation at -0.7",
        ),
        (NONCONSERVATIVE, {"problem": "red-light"}, "inconsistent", "Where u = "),
        ("f(a) + 1", SHOCK, "inconsistent", "is not f(u)"),
        ("f(a)*(b-a)/(b-a)", SHOCK, "inconsistent", "no finite value where neighbours are equal"),
        ("u[i] - dt/dx*(f[i+1] - f[i])", SHOCK, "unstable", "downwind"),
        (UPWIND, RING, "unstable", "where u = -0.7. There it takes its difference downwind"),
        ("(f(a)+f(b))/2 + dx/(2*dt)*(b-a)", SHOCK, "unstable", "at any Δt"),
        (UPWIND, SHOCK | {"elements": 100, "dt": 0.03}, "unstable", "up to Δt = 0.02,"),
        (textbook.GODUNOV, SHOCK | {"cfl": 1.2}, "unstable", "von Neumann"),
        (NONCONSERVATIVE, SHOCK | {"u_right": 0.2}, "not-conservative", "Rankine–Hugoniot"),
        ("f(a) if a + b > 0 else f(b)", FAN, "entropy-violation", "a fan should have opened"),
    ],
)
def test_a_slip_gets_its_notice_and_the_fix_mends_it(text, case, code, words):
    settings = {"update" if "u[" in text else "numerical_flux": text, **case}
    notice = solve(**settings).notices[0]
    assert notice.code == code
    assert words in notice.message
    if "eps" not in notice.fix:
        assert code not in [other.code for other in solve(**settings | notice.fix).notices]


@pytest.mark.parametrize(
    ("text", "case"),
    [
        (UPWIND, SHOCK | {"cfl": 1}),
        (FTCS.replace("nu", "0.07"), {"eps": 0.07}),
        (FTCS, {"u0": "1000*sin(pi*x/5000)", "x_max": 5000, "eps": 100, "t_end": 0.5}),
        (textbook.GODUNOV, FAN),
        (textbook.RUSANOV, SHOCK | {"u_left": 1e-3, "t_end": 1000}),
        ("(f(a)+f(b))/2", {"problem": "sine", "eps": 0.1, "t_end": 0.1}),
    ],
)
def test_a_right_scheme_has_no_notice(text, case):
    assert solve(**{"update" if "u[" in text else "numerical_flux": text}, **case).notices == []


@pytest.mark.parametrize("eps", [1e-6, 1e-3, 1])
def test_consistency_and_order_do_not_depend_on_the_size_of_the_viscosity(eps):
    fitted = FTCS.replace("nu", "(u[i]*dx/2/tanh(u[i]*dx/(2*nu)))")  # Il'in's scheme
    for text in (fitted, FOURTH_ORDER + DIFFUSION):
        accuracy = plan_of(text, **RING | {"eps": eps}).accuracy
        assert (accuracy.inconsistency, accuracy.orders.space) == (None, 2)


@pytest.mark.parametrize(("text", "courant"), [(UPWIND, 1), (BEAM_WARMING, 2), (FOURTH_ORDER, 0)])
def test_a_viscosity_that_the_scheme_lacks_does_not_set_its_limit(text, courant):
    plan = plan_of(text, **RING | {"u0": "1", "eps": 1}, elements=400)
    assert plan.stability.limit * 400 == pytest.approx(courant, rel=1e-2, abs=0)
