"""Fitting thin fronts, with and without a hint of their width."""

import math

import numpy as np
import pytest

from burgers_core.numerics.fitting import chebyshev_fit
from burgers_core.numerics.fitting.chebyshev_fit import fit_many

WIDTH = 1e-6


def fitted_front(centre, layer):
    """The largest error, and the number of pieces that were sampled."""
    sampled = []

    def front(x, owners=()):
        sampled.append(len(owners))
        return x / 3 - np.tanh((x - centre) / WIDTH)

    (fit,) = fit_many(front, np.array([[0.0, 1.0]]), np.zeros(1, dtype=np.int64), 1e-9, layer=layer)
    x = np.r_[np.linspace(0, 1, 1001), centre + WIDTH * np.linspace(-40, 40, 1001)].clip(0, 1)
    return np.abs(fit(x) - front(x)).max(), sum(sampled)


@pytest.mark.parametrize("centre", [0, 0.3, 0.5, 0.99999, 1])
def test_the_width_of_a_front_changes_the_cost_and_not_the_accuracy(centre):
    right = WIDTH * math.log(1e9)
    errors, costs = zip(
        *(fitted_front(centre, layer) for layer in (right, math.inf, right / 100, right * 100)),
        strict=True,
    )
    assert max(errors) < 1e-8
    assert costs[0] < 0.8 * costs[1]


def test_no_layout_or_type_of_input_needs_a_kernel_that_start_up_has_not_compiled():
    def every_other(x, _):
        return np.stack([x, np.exp(30 * x)], axis=-1)[..., 1]

    (fit,) = fit_many(
        every_other, np.array([[0.0, 1.0]]), np.zeros(4, dtype=np.int64)[::4], 1e-9, 1
    )
    assert fit(0.9) == pytest.approx(math.exp(27))
    assert len(chebyshev_fit._judge.signatures) == len(chebyshev_fit._sorted_out.signatures) == 1
