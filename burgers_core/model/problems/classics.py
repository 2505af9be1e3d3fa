"""Problems that courses and benchmarks use, and the one that the user types."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, log_ndtr, softmax

from burgers_core.model.problems.problem import Limit, Problem, Values
from burgers_core.model.problems.random_field import RANDOM
from burgers_core.numerics.compiled import Floats


def _sawtooth(x: Floats, t: Floats, values: Values) -> Floats:
    """Evaluate Cole–Hopf for a row of Gaussians, 2π apart, that drifts at speed 4."""
    spread = values["eps"] * (t + 1)
    offset = np.remainder(x - 4 * t + np.pi, 2 * np.pi) - np.pi
    # Beyond this the row is flat to rounding, and more images would only cost time.
    reach = int(np.sqrt(160 * min(float(np.max(spread)), 45)) / (2 * np.pi)) + 1
    distance = offset[..., None] - 2 * np.pi * np.arange(-reach, reach + 1)
    weights = softmax(-(distance**2) / (4 * np.asarray(spread)[..., None]), axis=-1)
    return 4 + (spread < 45) * (weights * distance).sum(axis=-1) / (t + 1)


def _riemann(x: Floats, t: Floats, values: Values) -> Floats:
    """Evaluate Cole–Hopf on the whole line: each state has its share of the heat kernel."""
    left, right, eps = values["u_left"], values["u_right"], values["eps"]
    spread = np.sqrt(2 * eps * np.maximum(t, 1e-200))
    lead = (right - left) * (x - (left + right) / 2 * t) / (2 * eps)
    lead = lead + log_ndtr((left * t - x) / spread) - log_ndtr((x - right * t) / spread)
    return right + (left - right) * expit(lead)


_RIEMANN = Problem(
    name="riemann",
    title="Riemann problem",
    summary="A step down is a shock at the mean speed. A step up spreads into a fan.",
    initial="u_left if x < 0 else u_right",
    formula=_riemann,
    eps=0.01,
    t_end=1,
    x_min=-1,
    left="exact",
    right="exact",
    parameters={"u_left": 1, "u_right": 0},
    kinks=(0,),
    limit=Limit(
        initial="u_left if x < 0 else u_right",
        formula="(u_left if x < (u_left + u_right)*t/2 else u_right) if u_left > u_right"
        " else u_left if x <= u_left*t else u_right if x >= u_right*t else x/t",
    ),
)
CLASSICS = (
    Problem(
        name="basdevant",
        title="Basdevant’s benchmark",
        summary="A standing shock whose slope peaks at −152 near t = 0.51.",
        source="Basdevant et al., 1986",
        initial="-sin(pi*x)",
        eps=0.01 / np.pi,
        t_end=1,
        x_min=-1,
    ),
    Problem(
        name="sawtooth",
        title="Periodic sawtooth",
        summary="The shock leaves on the right and comes back on the left. The mean stays 4.",
        initial="4 + x - pi - pi*tanh(pi*(x - pi)/(2*eps))",
        formula=_sawtooth,
        eps=0.07,
        t_end=1,
        x_max=2 * np.pi,
        left="periodic",
        right="periodic",
        limit=Limit(
            initial="4 + mod(x + pi, 2*pi) - pi",
            formula="4 + (mod(x - 4*t + pi, 2*pi) - pi)/(t + 1)",
        ),
    ),
    _RIEMANN,
    replace(
        _RIEMANN,
        name="transonic",
        title="Transonic rarefaction",
        summary="A step up through u = 0 must open into a fan. Some schemes leave a jump standing.",
        t_end=0.5,  # before the fan is felt at a boundary
        parameters={"u_left": -0.5, "u_right": 1},
    ),
    Problem(
        name="n-wave",
        title="N-wave",
        summary="Two shocks move apart with a straight line between them, as in a sonic boom.",
        initial="2*x*exp(-x^2)",
        eps=0.02,
        t_end=6,
        x_min=-6,
        x_max=6,
    ),
    Problem(
        name="collision",
        title="Colliding shocks",
        summary="A fast shock catches a slow one at t = 1, and they go on as one.",
        initial="1 - tanh((x - 0.5)/(4*eps))/2 - tanh((x - 1.5)/(4*eps))/2",
        # The mean of the states 2, 1 and 0 with exponential weights, arranged not to overflow.
        formula="2/(1 + exp((x - 0.5 - 1.5*t)/(2*eps)) + exp((x - 1 - t)/eps))"
        " + 1/(1 + exp((0.5 + 1.5*t - x)/(2*eps)) + exp((x - 1.5 - t/2)/(2*eps)))",
        eps=0.02,
        t_end=2,
        x_max=4,
        left="exact",
        right="exact",
        limit=Limit(
            initial="2 if x < 0.5 else 1 if x < 1.5 else 0",
            formula="2 if x < min(0.5 + 1.5*t, 1 + t) else 1 if x < 1.5 + t/2 else 0",
        ),
    ),
    Problem(
        name="rewienski",
        sudden_inflow=True,
        title="Rewieński’s benchmark",
        summary="A shock sweeps through a forced flow, and leaves the steady state behind it.",
        source="Rewieński, 2003",
        forcing="0.02*exp(0.02*x)",
        initial="1",
        eps=0,
        t_end=35,
        x_max=100,
        left="4.5",
        right="outflow",
    ),
    RANDOM,
)
CUSTOM = Problem(
    name="custom",
    title="Your own formula",
    summary="Type an initial condition, an interval and two boundary conditions.",
    initial="exp(-200*(x - 0.3)^2)",
    eps=0.01,
    t_end=1,
)
