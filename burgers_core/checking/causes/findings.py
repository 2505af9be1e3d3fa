"""The verdict on a solution, and why it is off: a cause that is shown, or else the symptoms."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from burgers_core.checking.causes.explanations import finding_of
from burgers_core.checking.causes.hypotheses import (
    Tried,
    as_stated,
    best_fitting,
    closest_eps,
    refitted,
)
from burgers_core.checking.causes.symptoms import blow_up, first_frame, symptoms
from burgers_core.checking.causes.trials import Trial, Trials
from burgers_core.checking.comparison import Comparison
from burgers_core.checking.inference.inferring import fit_viscosity
from burgers_core.errors import Notice, SettingsError
from burgers_core.model.inputs.functions import LARGEST
from burgers_core.model.wording import figure, plain
from burgers_core.references.base import ReferenceUnavailable

Verdict = Literal["right", "plausible", "wrong", "unsure"]

_MARGIN = 2  # between our sound schemes' errors and what is held against another's
_PROOF = 3  # a cause must divide by this the misfit that sound schemes leave
_ORDINARY = 0.25  # the share of a sound run's error that our own schemes' errors may leave
_LEAST_ORDER = 0.3  # monotone schemes converge at order ½ or better
_WILD = 4  # times the largest |u|: an error that only an unstable run makes
_SYMPTOMS = ("boundary-mismatch", "entropy-violation", "shock-position", "mass-drift", "overshoot")
_EXACT = 1e-3  # the share of the error that is left if the data are another ε's exact solution


@dataclass(frozen=True)
class Examination:
    verdict: Verdict
    reason: str
    findings: list[Notice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    causes: tuple[str, ...] = ()  # the names of the hypotheses that fit
    viscosity_doubt: float = 0.0  # how far u moves if a fitted ε has taken up a scheme's error


def examine(comparison: Comparison, inferred: tuple[str, ...]) -> Examination:
    """Give the verdict and the findings. `inferred` names the settings taken from the data."""
    solution, case = comparison.solution, comparison.case
    later = np.flatnonzero(solution.times > case.t_start)
    mismatch, notes = first_frame(comparison)
    is_wild = comparison.max_error > _WILD * max(case.scale, np.abs(comparison.exact).max())
    if solution.blow_up is not None or comparison.max_error > LARGEST or (is_wild and not mismatch):
        findings = mismatch + blow_up(comparison) + symptoms(comparison, ("overshoot",))
        return Examination("wrong", "The values do not stay bounded.", findings, notes)
    if not later.size:
        return Examination("unsure", "There is no frame after the initial time.", mismatch, notes)
    if not comparison.is_off.any():
        return Examination("right", "The data equal the solution to within rounding.", [], notes)
    try:
        if mismatch:
            found = _from_another_start(Trials(comparison, np.r_[0, later], ()), mismatch)
        else:
            found = _weighed(Trials(comparison, later, inferred))
    except (ReferenceUnavailable, SettingsError) as error:
        reason = f"The trials of our own schemes were cut short: {str(error).rstrip('.')}."
        found = Examination("unsure", reason, mismatch or symptoms(comparison, _SYMPTOMS))
    return replace(found, notes=notes + found.notes)


def full_reason(found: Examination, order: float | None, is_inferred: bool) -> str:
    """Add to the reason what would settle the verdict, or what the other meshes say of it."""
    sentences = [found.reason]
    if found.verdict == "plausible" and order is None:
        sentences.append("A run on a second mesh would settle it, if the error falls.")
    elif found.verdict == "plausible" and order:
        stalled = "It hardly falls as the mesh is refined. If Δt falls too, look for a mistake."
        sentences.append("It falls as the mesh is refined." if order > _LEAST_ORDER else stalled)
    if is_inferred and found.verdict != "wrong":
        sentences.append("This is for the problem inferred from the data: state yours to be sure.")
    return " ".join(sentences)


def _from_another_start(trials: Trials, mismatch: list[Notice]) -> Examination:
    """Explain a wrong first frame by a lag, or by another ε in its formula. Nothing else can."""
    stated = as_stated(trials)
    alike = _exact_viscosity(trials, closest_eps(trials)) or best_fitting(trials, stated)
    best = alike[0]
    if (best.trial.lag or best.trial.eps_in_data) and _is_shown(trials, best, stated):
        return _with_cause(trials, alike)
    reason = "The first frame is not the initial condition, so the problem or the reading is off."
    return Examination("unsure", reason, mismatch)


def _weighed(trials: Trials) -> Examination:
    """Judge by what is left of the error once all that sound schemes may do is taken off."""
    comparison, sound = trials.comparison, trials.yardstick(trials.stated)
    is_fitted = "eps" in trials.inferred
    viscous = None if is_fitted else closest_eps(trials)
    if viscous and (alike := _exact_viscosity(trials, viscous)):
        return _with_cause(trials, alike)
    stated = as_stated(trials)
    moved = np.abs(trials.values(stated.trial) - trials.values(trials.stated)).max()
    doubt = float(moved) if is_fitted else 0.0
    is_spiked = comparison.max_error > _MARGIN * sound.largest + comparison.floor
    left = stated.misfit - comparison.floor
    is_large = trials.error > sound.first_order
    is_large &= left > min(_ORDINARY * trials.error, sound.first_order / _MARGIN)

    # Where ε is fitted, it takes up most of a scheme's error, and the rest says little.
    usual = sound.first_order / 2 if stated.uncertainties else sound.second_order
    least = _ORDINARY * max(_ORDINARY * trials.error, usual)
    # A mistake in the equation would show in more than one of several frames.
    is_one_frame = comparison.is_off.size > 3 and comparison.is_off.sum() == 1
    if left > least and not is_one_frame:
        alike = best_fitting(trials, stated)
        # The more of the error that sound schemes account for, the closer a cause must fit.
        size = max(trials.error, sound.first_order) if is_fitted else trials.error
        caution = max(_ORDINARY * size / left, 1)
        is_mistake = is_large or not _is_sound(trials, alike[0])
        if is_mistake and _is_shown(trials, alike[0], stated, caution):
            return _long_step(trials, stated) or _with_cause(trials, alike)

    mesh = f"on this mesh of {trials.cells:,} cells"
    sizes = (
        f"{mesh}. Its typical size is {figure(trials.error)}, where ours of first order have "
        f"{figure(sound.first_order)}, and of second order {figure(sound.second_order)}."
    )
    if not (is_large or is_spiked):
        findings = symptoms(comparison, ("entropy-violation", "mass-drift", "overshoot"))
        reason = f"A sound scheme can make this error {sizes}"
        notes = _numerical_viscosity(trials, viscous) if viscous else []
        return Examination("plausible", reason, findings, notes, (), doubt)
    if long_step := _long_step(trials, stated):
        return long_step
    if not is_large:
        sizes = f"{mesh}, where the largest error of ours is {figure(sound.largest)}."
    reason = (
        f"No sound scheme makes this error {sizes} Another ε, quadratic flux, clock or boundary "
        "does not account for it, nor does a nonconservative scheme or a missing entropy fix. "
        "The equation that was solved may differ."
    )
    verdict: Verdict = "unsure" if "u0" in trials.inferred else "wrong"
    return Examination(verdict, reason, symptoms(comparison, _SYMPTOMS), [], (), doubt)


def _long_step(trials: Trials, stated: Tried) -> Examination | None:
    """Acquit a run if the errors of a semi-implicit step account for nearly all that is left."""
    if not trials.case.eps:
        return None
    misfit = refitted(trials, stated, semi_implicit=True).misfit
    if misfit > min(trials.error / _PROOF**2, stated.misfit / _MARGIN):
        return None
    reason = "The error is like that of an implicit or semi-implicit step, so shorten Δt too."
    return Examination("plausible", reason)


def _is_sound(trials: Trials, best: Tried) -> bool:
    """Whether a sound scheme may do this: shift ε a little or, given ε, converge with no fix."""
    if best.name == "viscosity":
        return -trials.euler_viscosity < best.trial.eps - trials.case.eps < trials.most_viscosity
    return best.trial.from_points and trials.case.eps > 0


def _is_shown(trials: Trials, best: Tried, stated: Tried, caution: float = 1) -> bool:
    """Whether the data are far closer to `best` than to `stated`, and as close as a sound run."""
    allowed = trials.yardstick(best.trial).first_order / _MARGIN + trials.comparison.floor
    is_close = best.misfit < allowed + _MARGIN * trials.own_error
    return is_close and _PROOF * caution * best.score < stated.score


def _with_cause(trials: Trials, alike: list[Tried]) -> Examination:
    finding = finding_of(alike, trials.comparison, trials.error)
    reason = "A trial with a mistake in it reproduces the data, and no sound scheme does."
    return Examination("wrong", reason, [finding], [], tuple(each.name for each in alike))


def _exact_viscosity(trials: Trials, closest: Tried) -> list[Tried]:
    """Test whether the data are another ε's exact solution, which no scheme gives by chance."""
    is_quick = closest.trial.eps_in_data and trials.posed.reference.kind != "computed"
    is_quick &= not trials.case.exact
    if closest.misfit > trials.error / 10 or not is_quick:
        return []
    probe = trials.comparison.solution.probe()
    eps, uncertainty, misfit = fit_viscosity(trials.posed, probe, [closest.trial.eps])
    found = Tried("viscosity", Trial(eps, eps_in_data=True), misfit, {"eps": uncertainty})
    return [found] if misfit <= _EXACT * trials.error else []


def _numerical_viscosity(trials: Trials, closest: Tried) -> list[str]:
    """Give a note if the error is mostly that of a larger ε."""
    excess = (closest.trial.eps - trials.case.eps) / trials.numerical_viscosity
    if closest.misfit > trials.error / 2 or excess < 0.1:
        return []
    return [
        f"The data are closest to ε = {plain(closest.trial.eps, 2)}. The excess is "
        f"{figure(excess)}·max|u|·Δx, like the numerical viscosity of a first-order scheme, which "
        "halves with Δx. If yours is of higher order, check its ε."
    ]
