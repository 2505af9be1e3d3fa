"""Δt times the eigenvalues of the linearised system, beside the stepper's stability region."""

from typing import Any

import numpy as np

from burgers_core.solvers.experiments import Spectrum
from burgers_core.studies.runner import Outcome, Runner

COLUMNS = ("real", "imaginary", "growth", "stable")


def stability(runner: Runner) -> Outcome:
    """Linearise about the exact solution half-way, so a run that blows up has an answer too."""
    plan = runner.plan
    halfway = np.array([plan.case.t_start + plan.case.duration / 2])
    profile = runner.reference.standard.frames(halfway)[0]
    spectrum = plan.spectrum(profile)
    z = np.sort_complex(spectrum.z)
    growth = np.abs(spectrum.growth(z))
    # A mode that grows in the equation itself may grow as fast in the stepper.
    stable = growth <= np.exp(2 * z.real.clip(0, spectrum.may_grow)) + 1e-9
    table = zip(z.real.tolist(), z.imag.tolist(), growth.tolist(), stable.tolist(), strict=True)
    facts = {"stepper": spectrum.stepper, "dt": spectrum.dt, "elements": plan.elements}
    drawing = facts | {"window": spectrum.window, **_region(spectrum)}
    return Outcome([dict(zip(COLUMNS, row, strict=True)) for row in table], drawing=drawing)


def _region(spectrum: Spectrum) -> dict[str, Any]:
    """Give |growth| on a grid that holds the eigenvalues, finest where regions have their edge."""
    z = spectrum.z
    left, top = 1.1 * max(-z.real.min(), 3.5), 1.15 * max(z.imag.max(), 3.5)
    x = np.sinh(np.linspace(np.arcsinh(-left), np.arcsinh(max(0.2 * left, z.real.max() * 1.1)), 70))
    y = np.sinh(np.linspace(-1, 1, 61) * np.arcsinh(top))
    with np.errstate(all="ignore"):
        growth = np.nan_to_num(np.abs(spectrum.growth(x + 1j * y[:, None])), nan=9)
    return {"x": x, "y": y, "growth": growth.clip(max=9).round(4)}
