"""A periodic Gaussian random field, by default that of the neural-operator data sets.

    u₀(s) = amplitude · Σ √(2λₖ) · (aₖ cos 2πks + bₖ sin 2πks),   k = 1 … 128,

where s runs from 0 to 1 across the interval, aₖ and bₖ are standard normal, and
λₖ = 625·((2πk)² + 25)⁻² are the eigenvalues of the covariance 625(−Δ + 25)⁻². `roughness` is added
to the exponent −2, and λ is then scaled to keep its sum, which is the field's variance. A
`covariance` gives λₖ directly, as its value at Δ = −(2πk)².
"""

import hashlib
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.surroundings import rewritten
from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.formulas.tree import evaluate
from burgers_core.model.problems.problem import Problem, Values
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.trigonometric import Modes

MODES = 128
_LAPLACIAN = -((2 * np.pi * np.arange(1, MODES + 1)) ** 2)  # its eigenvalue for each mode
_MOST_VARIANCE = 1e4  # with the largest amplitude, the field then stays below 1e6
_SPELLED_OUT = r"(?i)\\?delta|laplacian|∆|∇(?:²|\^2)"
_NORMAL = re.compile(r"(\s*(?:N|𝒩)\s*\(\s*0\s*,)(.*)\)\s*", re.DOTALL)


@dataclass(frozen=True, eq=False)
class Covariance:
    text: str
    eigenvalues: Floats


class CovarianceReader:
    allowed = "a formula in Δ (or Delta) and I, such as 2401(-Δ + 49I)^-2.5"

    def __call__(self, given: Any) -> Covariance:
        if not isinstance(given, str):
            raise FormulaError(f"it must be {self.allowed}")
        text = rewritten(given, _SPELLED_OUT, "Δ")
        text = re.sub(r"(\^\d+)\(", r"\1*(", text)  # σ^2(…) is a factor here, beyond doubt
        if normal := _NORMAL.fullmatch(text):
            text = " " * len(normal[1]) + normal[2]
        values = np.full(MODES, evaluate(parse(text, ("δ", "i")), {"δ": _LAPLACIAN, "i": 1.0}))
        if (faulty := np.flatnonzero(~(values >= 0))).size:
            k = faulty[0] + 1
            raise FormulaError(f"for mode {k}, where Δ = −({2 * k}π)², it is not a positive number")
        if not 2 * values.sum() <= _MOST_VARIANCE:
            reason = f"the field's variance would be {2 * values.sum():.3g}, and 10,000 is the most"
            raise FormulaError(f"{reason}. Put a large factor into amplitude")
        return Covariance(given.strip(), values)


@dataclass(frozen=True, kw_only=True)
class FourierProblem(Problem):
    """A problem that starts from a trigonometric polynomial, which `initial` only describes."""

    covariance: Covariance | None = None

    def modes(self, values: Values) -> Modes:
        """Return c₀ … c₁₂₈ of u₀(s) = Re Σ cₖ·exp(2πiks). The mean c₀ is zero."""
        if self.covariance:
            variances = self.covariance.eigenvalues
        else:
            roughness = values["roughness"]
            variances = (25 - _LAPLACIAN) ** (roughness - 2.0) * _factor(roughness)
        sizes = values["amplitude"] * np.sqrt(2 * variances)
        return np.r_[0, sizes * _normal_pairs(int(values["seed"]))]

    def covariance_text(self, values: Values) -> str:
        """Return the covariance that was given, or else the one that the roughness makes."""
        if self.covariance:
            return self.covariance.text
        return f"{_factor(values['roughness']):.6g}(-Δ + 25)^{values['roughness'] - 2:g}"


def with_covariance(problem: Problem, covariance: Covariance, roughness: float) -> Problem:
    assert isinstance(problem, FourierProblem)
    if roughness:
        reason = "it changes the default covariance. Put the exponent into your own instead."
        raise SettingsError("roughness", roughness, reason, fixes=({"roughness": 0},))
    return replace(problem, covariance=covariance)


def _factor(roughness: float) -> float:
    """Return the factor on (−Δ + 25)^(roughness − 2) that keeps the default's variance."""
    shifted = 25 - _LAPLACIAN
    return float((625 / shifted**2).sum() / (shifted ** (roughness - 2.0)).sum())


def _normal_pairs(seed: int) -> Modes:
    """Draw aₖ − i·bₖ by Box–Muller from a standard hash. Links depend on this: never change it."""
    stream = hashlib.shake_128(f"burgers-lab random {seed:d}".encode()).digest(16 * MODES)
    uniform = ((np.frombuffer(stream, dtype="<u8") >> 12) + 0.5) / 2**52
    return np.sqrt(-2 * np.log(uniform[0::2])) * np.exp(-2j * np.pi * uniform[1::2])


RANDOM = FourierProblem(
    name="random",
    title="Random field",
    summary="Every fall steepens into a shock, and the shocks merge. A seed fixes the field.",
    source="Li et al., 2021",
    initial="Σ √(2λₖ)·(aₖ cos 2πkx + bₖ sin 2πkx)",
    eps=0.01,
    t_end=1,
    left="periodic",
    right="periodic",
    parameters={"seed": 0, "amplitude": 1, "roughness": 0},
)
