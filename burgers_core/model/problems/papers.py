"""The problems of the papers: arches, a hyperbolic wave, and moving fronts."""

from dataclasses import replace
from math import acosh, pi

from burgers_core.errors import SettingsError
from burgers_core.model.problems.problem import Limit, Problem, Values


def _refuse_pole(values: Values) -> None:
    theta3 = values["theta3"]
    if theta3 > 0:
        return
    first = -acosh(-theta3)
    last = first + values["theta1"] * values["t_end"]
    if min(first, last) <= values["x_max"] and max(first, last) >= values["x_min"]:
        raise SettingsError(
            "theta3",
            theta3,
            f"the solution has a pole, which moves from x = {first:.4g} to {last:.4g} and so "
            "meets the interval. Take ϑ₃ ≥ 1, a lower ϑ₁ or an earlier final time.",
        )


_HYPERBOLIC = Problem(
    name="hyperbolic",
    title="Hyperbolic wave",
    summary="A gentle slope that travels at speed ϑ₁ and keeps its shape.",
    source="A 5.2, corrected",
    initial="theta1 + eps*(sqrt(theta3^2 - 1) - sinh(x))/(cosh(x) + theta3)",
    # The same function without the 0/0 that the quotient has for ϑ₃ < −1.
    formula="theta1 + eps*(tanh((acosh(theta3) - x + theta1*t)/2) if theta3 > 0"
    " else -coth((acosh(-theta3) + x - theta1*t)/2))",
    eps=1,
    t_end=1,
    left="exact",
    right="exact",
    parameters={"theta1": 0.5, "theta3": 2},
    check=_refuse_pole,
    limit="its height is proportional to ε, so at ε = 0 only the constant ϑ₁ is left",
)
FROM_THE_PAPERS = (
    Problem(
        name="sine",
        title="Sine wave",
        summary="The crest overtakes the foot and piles up against the right boundary.",
        source="B, D",
        initial="sin(pi*x)",
        eps=0.01,
        t_end=1,
    ),
    Problem(
        name="parabola",
        title="Parabola",
        summary="Like the sine wave, but steeper at the boundaries, so it breaks sooner.",
        source="B",
        initial="4*x*(1 - x)",
        eps=0.01,
        t_end=1,
    ),
    Problem(
        name="double-sine",
        title="Double sine",
        summary="Two arches run into each other and form a standing shock.",
        source="C",
        initial="sin(2*pi*x)",
        eps=pi / 100,
        t_end=0.5,
    ),
    Problem(
        name="rational",
        title="Rational wave",
        summary="A lopsided arch that only decays. It leans more as σ nears 1.",
        source="A 5.1",
        initial="2*eps*pi*sin(pi*x)/(sigma + cos(pi*x))",
        formula="2*eps*pi*sin(pi*x)/(sigma*exp(pi^2*eps*t) + cos(pi*x))",
        eps=0.1,
        t_end=1,
        parameters={"sigma": 2},
        limit="its height is proportional to ε, so at ε = 0 it is zero everywhere",
    ),
    _HYPERBOLIC,
    replace(
        _HYPERBOLIC,
        name="hyperbolic-printed",
        title="Hyperbolic, as printed",
        summary="The printed formula is no solution, so the wave drifts away from it.",
        source="A 5.2",
        initial="theta1 + eps*(sqrt(theta3^2 - 1) - sinh(x))/cosh(x + theta3)",
        formula="theta1 + eps*(sqrt(theta3^2 - 1) - sinh(x - theta1*t))"
        "/cosh(x - theta1*t + theta3)",
        formula_solves=False,
        check=None,
    ),
    Problem(
        name="ramp",
        title="Ramp",
        summary="The ramp folds into a shock at t = 1, which then moves at speed ½.",
        source="A 5.3",
        initial="1 if x < 5 else 6 - x if x < 6 else 0",
        eps=0.05,
        t_end=4,
        x_max=12,
        left="1",
        kinks=(5, 6),
    ),
    Problem(
        name="humps",
        title="Two humps",
        summary="A tall hump swallows a low one, and one shock goes on.",
        source="A 5.4",
        initial="sin(pi*x) if x < 1 else -sin(pi*x)/2 if x < 2 else 0",
        eps=0.01,
        t_end=5,
        x_max=5,
        kinks=(1, 2),
    ),
    Problem(
        name="fading-shock",
        title="Fading shock",
        summary="A shock that slows, widens and fades. Time starts at 1.",
        source="A 5.5, C, D, E",
        initial="x/(1 + exp((x^2 - 1/4)/(4*eps)))",
        formula="x/t/(1 + sqrt(t)*exp((x^2/t - 1/4)/(4*eps)))",
        eps=0.005,
        t_start=1,
        t_end=3.6,
        left="exact",
        right="exact",
        limit=Limit(initial="x if abs(x) < 1/2 else 0", formula="x/t if abs(x) < sqrt(t)/2 else 0"),
    ),
    Problem(
        name="tanh-front",
        title="Tanh front",
        summary="Steepening and viscosity in balance: a front of fixed shape at speed ½.",
        source="E",
        initial="(1 - tanh((x - 15)/(4*eps)))/2",
        formula="(1 - tanh((x - 15 - t/2)/(4*eps)))/2",
        eps=0.125,
        t_end=10,
        x_max=30,
        left="exact",
        right="exact",
        limit=Limit(initial="1 if x < 15 else 0", formula="1 if x < 15 + t/2 else 0"),
    ),
    Problem(
        name="travelling-wave",
        title="Travelling wave",
        summary="A front of half-height α that starts at γ and moves at speed μ.",
        source="D, E",
        initial="mu - alpha*tanh(alpha*(x - gamma)/(2*eps))",
        formula="mu - alpha*tanh(alpha*(x - gamma - mu*t)/(2*eps))",
        eps=0.01,
        t_end=1,
        left="exact",
        right="exact",
        parameters={"alpha": 0.4, "mu": 0.6, "gamma": 0.125},
        limit=Limit(
            initial="mu - abs(alpha)*sign(x - gamma)",
            formula="mu - abs(alpha)*sign(x - gamma - mu*t)",
        ),
    ),
)
