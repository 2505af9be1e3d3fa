import hashlib
import math

import numpy as np
import pytest

from burgers_core import SettingsError, reference, solve
from burgers_core.model.problems.random_field import RANDOM
from burgers_core.solvers.methods import METHODS

K = np.arange(1, 129)
EIGENVALUES = 625 / ((2 * np.pi * K) ** 2 + 25) ** 2


def random_modes(seed, amplitude, roughness):
    return RANDOM.modes({"seed": seed, "amplitude": amplitude, "roughness": roughness})


def spectral_solve(u, eps, t_end, steps):
    """Integrating-factor RK4 on the samples' own grid, with nothing from the product."""
    k, dt = 2 * np.pi * np.arange(u.size // 2 + 1), t_end / steps
    half, v = np.exp(-eps * k**2 * dt / 2), np.fft.rfft(u)

    def step(v):
        return -0.5j * dt * k * np.fft.rfft(np.fft.irfft(v) ** 2)

    for _ in range(steps):
        a = step(v)
        b = step(half * (v + a / 2))
        c = step(half * v + b / 2)
        d = step(half**2 * v + half * c)
        v = half**2 * v + (half**2 * a + 2 * half * (b + c) + d) / 6
    return np.fft.irfft(v)


@pytest.mark.parametrize("points", [1024, 8192])
@pytest.mark.parametrize("given", ["seed", "samples"])
def test_a_random_field_agrees_with_a_spectral_solve(points, given):
    x = np.arange(points) / points
    if given == "seed":
        settings = {"problem": "random", "seed": points}
        u = reference(**settings)(x, 0)
    else:  # as a data set makes it: every mode of the grid, with a mean
        k, normal = np.arange(points // 2 + 1), np.random.default_rng(points).normal
        modes = (normal(size=k.size) + 1j * normal(size=k.size)) / ((2 * np.pi * k) ** 2 + 25)
        u = np.fft.irfft(25 * modes, norm="forward") / 2**0.5
        settings = {"u0": u, "left": "periodic"}
    expected = spectral_solve(u, 0.01, 0.2, 800)
    exact = reference(**settings, t_end=0.2)
    assert exact.kind == "cole-hopf" and exact(x, 0) == pytest.approx(u, abs=1e-12)
    assert exact(x, 0.2) == pytest.approx(expected, abs=1e-6)
    run = solve(**settings, method="adaptive", tol=1e-8, times=[0.2])
    assert run(x, 0.2) == pytest.approx(expected, abs=1e-6)


def test_a_seed_gives_the_field_that_the_manual_defines():
    stream = hashlib.shake_128(b"burgers-lab random 3").digest(2048)
    words = [int.from_bytes(stream[i : i + 8], "little") for i in range(0, 2048, 8)]
    uniform = [(word // 4096 + 0.5) / 2**52 for word in words]
    expected = sum(
        math.sqrt(-4 * variance * math.log(p)) * math.cos(2 * math.pi * (k * 0.3 - q))
        for k, variance, p, q in zip(K, EIGENVALUES, uniform[::2], uniform[1::2], strict=True)
    )
    assert reference(problem="random", seed=3)(0.3, 0) == pytest.approx(expected, abs=1e-13)
    moved = reference(problem="random", seed=3, amplitude=2, x_min=-1, x_max=1)
    assert moved(-0.4, 0) == pytest.approx(2 * expected, abs=1e-13)


@pytest.mark.parametrize("roughness", [0, 1, 2])
def test_the_modes_are_independent_with_the_stated_variances(roughness):
    variances = EIGENVALUES ** (1 - roughness / 2)
    variances *= EIGENVALUES.sum() / variances.sum()
    modes = np.array([random_modes(seed, 1, roughness)[1:] for seed in range(2000)])
    normals = np.c_[modes.real, modes.imag] / np.sqrt(2 * np.r_[variances, variances])
    assert normals.T @ normals / 2000 == pytest.approx(np.eye(256), abs=0.15)  # 5 deviations
    assert np.mean(normals**4) == pytest.approx(3, abs=0.1)


def test_a_rough_field_at_small_viscosity_agrees_with_the_plain_integral():
    exact, eps, t = reference(problem="random", roughness=2, eps=1e-4), 1e-4, 0.05
    modes, y = random_modes(0, 1, 2), np.arange(2**16) / 2**16
    u, potential = (
        np.fft.ifft(series, y.size, norm="forward").real
        for series in (modes, np.r_[0, modes[1:] / (2j * np.pi * K)])
    )
    x = np.linspace(0, 1, 41)
    exponents = -(((x[:, None] - y + 0.5) % 1 - 0.5) ** 2 / (2 * t) + potential) / (2 * eps)
    weights = np.exp(exponents - exponents.max(axis=1, keepdims=True))
    assert exact(x, t) == pytest.approx(weights @ u / weights.sum(axis=1), abs=exact.accuracy)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_solves_it_or_says_why_not(method):
    try:
        run = solve(problem="random", seed=1, method=method, eps=0.05, times=[0.1])
    except SettingsError as error:
        assert error.setting == "method"
    else:
        assert run.errors().linf[0] < 0.03 * run.reference.case.scale or run.notices


@pytest.mark.parametrize(
    ("covariance", "sigma", "tau", "gamma"),
    [
        ("2401(-Δ + 49)^-2.5", 49, 7, 2.5),
        ("N(0, 625²(−Delta + 25I)⁻⁴)", 625, 5, 4),
        ("625*(-laplacian+25)**(-2)", 25, 5, 2),
    ],
)
def test_a_covariance_gives_each_mode_its_deviation(covariance, sigma, tau, gamma):
    x, k = np.arange(512) / 512, np.arange(1, 9)
    usual, stated = (
        np.fft.rfft(reference(problem="random", seed=3, **more)(x, 0))[k]
        for more in ({}, {"covariance": covariance})
    )
    deviations = sigma * ((2 * np.pi * k) ** 2 + tau**2) ** (-gamma / 2)
    assert stated / usual == pytest.approx(deviations * ((2 * np.pi * k) ** 2 + 25) / 25, rel=1e-7)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"covariance": "(Δ + 49)^-2.5"}, "for mode 2.*not a positive number"),
        ({"covariance": "-Δ"}, "variance would be"),
        ({"covariance": "1/(1-Δ)", "roughness": 1}, "Put the exponent into your own"),
        ({"covariance": "1/(1-Δ)", "problem": "sine"}, "belongs to random"),
    ],
)
def test_a_covariance_that_is_none_is_refused(settings, words):
    with pytest.raises(SettingsError, match=words):
        reference(**{"problem": "random"} | settings)
