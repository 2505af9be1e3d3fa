"""A hypothesis that has been shown, as a finding in words."""

import math
from typing import Any

from burgers_core.checking.causes.hypotheses import Tried
from burgers_core.checking.causes.symptoms import symptoms
from burgers_core.checking.comparison import Comparison
from burgers_core.checking.problem import LEAST_EPS
from burgers_core.errors import Notice
from burgers_core.files.rounding import shortest
from burgers_core.model.case import Case
from burgers_core.model.wording import plain

_CODES = {
    "viscosity": "wrong-viscosity",
    "flux": "wrong-advection",
    "flux and viscosity": "wrong-advection",
    "clock": "time-offset",
    "lag": "time-offset",
    "source": "wrong-source",
    "boundary": "boundary-mismatch",
    "nonconservative": "shock-position",
    "no entropy fix": "entropy-violation",
}
_HINTS = {
    "clock": "These look alike: a Δt that does not match the saved times, a Δx that is off, "
    "and u updated in place, so that a step reads its own new values.",
    "lag": "Look for a step too many or too few before a frame is saved.",
    "nonconservative": "Difference the flux u²/2, or a shock moves at the wrong speed.",
    "no entropy fix": "It leaves a jump standing where a fan must cross u = 0.",
}
_FLUX_HINTS = {  # by the factor on u·u_x
    2.0: "The flux is u²/2, and a central difference divides by 2Δx.",
    0.5: "Look for a factor 1/2 that is applied twice.",
    -1.0: "Check the sign of the nonlinear term.",
    0.0: "That is the heat equation: the nonlinear term is missing, or far too small.",
}
_USUAL_RATIOS = {2: "2", 0.5: "0.5", math.pi: "π", 1 / math.pi: "1/π"}


def finding_of(alike: list[Tried], comparison: Comparison, error: float) -> Notice:
    """Name the first cause and list the rest. `error` is what there was to explain."""
    best, left, case = alike[0], alike[0].misfit / error, comparison.case
    share = "all" if left < 0.005 else f"{1 - left:.0%}"
    sentences = [f"The data fit {_in_words(best, case)}: that explains {share} of the error."]
    if share != "all":
        sentences.append("The rest may be the scheme's, or the mistake may only act like this one.")
    if others := [_in_words(other, case) for other in alike[1:]]:
        sentences.append(f"They also fit {'; and '.join(others)}. These data cannot tell which.")
    if best.name.startswith("flux") and not best.trial.c:
        sentences.append(_FLUX_HINTS.get(_rounded(best, "a"), ""))
    sentences.append(_HINTS.get(best.name, ""))
    if best.name == "viscosity" and not case.eps:
        sentences.append("Lax–Friedrichs adds Δx²/2Δt of its own, which a longer step reduces.")
    if best.trial.from_points:
        sentences += [seen.message for seen in symptoms(comparison, (_CODES[best.name],))]
    fix = _settings(best, case)
    return Notice(_CODES[best.name], " ".join(filter(None, sentences)), (fix,) if fix else ())


def _rounded(tried: Tried, name: str) -> float:
    """Give one of the trial's numbers without the digits that the fit does not fix."""
    value = getattr(tried.trial, name)
    slack = 3 * tried.uncertainties.get(name, 0)
    return shortest(value, min(slack, 0.01 * abs(value) or slack) + 1e-13 * abs(value))[0]


def _settings(tried: Tried, case: Case) -> dict[str, Any]:
    """Give the settings that state the problem that was solved, if there are any."""
    settings: dict[str, Any] = {}
    if "viscosity" in tried.name:
        settings["eps"] = eps if (eps := _rounded(tried, "eps")) >= LEAST_EPS else 0.0
    if "flux" in tried.name and (terms := _flux(tried, case))[0]:
        settings["flux"] = f"{terms[0] / 2:.6g}*u^2" + (f"{terms[1]:+.6g}*u" if terms[1] else "")
    for side in ("left", "right"):
        if (choice := getattr(tried.trial, side)) is not None:
            settings[side] = choice if isinstance(choice, str) else _rounded(tried, side)
    return settings


def _in_words(tried: Tried, case: Case) -> str:
    match tried.name:
        case "viscosity":
            return _viscosity(tried, case)
        case "flux":
            fitted = f", with ε = {plain(_rounded(tried, 'eps'))}"
            return _equation(tried, case) + (fitted if case.eps not in (0, tried.trial.eps) else "")
        case "flux and viscosity":
            return f"{_equation(tried, case)}, with {_viscosity(tried, case)}"
        case "clock":
            clock = _rounded(tried, "clock")
            pace = f"{plain(100 * abs(clock - 1), 3)}% too {'fast' if clock > 1 else 'slowly'}"
            return f"a clock that runs {pace} ({_example(case, (clock - 1) * case.duration)})"
        case "lag":
            lag = _rounded(tried, "lag")
            side = "ahead of" if lag > 0 else "behind"
            return f"frames {plain(abs(lag), 3)} {side} their stated time ({_example(case, lag)})"
        case "source":
            factor = _rounded(tried, "source")
            scaled = f"{plain(factor, 3)} times the source"
            return scaled if factor else "the equation with no source"
        case "boundary":
            return _boundaries(_settings(tried, case), case)
        case "nonconservative":
            return "a scheme that is not in conservation form (upwind differences of u·u_x)"
    return "a scheme without an entropy fix (Roe's flux)"


def _viscosity(tried: Tried, case: Case) -> str:
    eps = _rounded(tried, "eps")
    if not (case.eps and eps):
        return f"ε = {plain(eps)}, not {plain(case.eps, 6)}"
    ratio = eps / case.eps
    digits = 4 if abs(ratio - 1) > 0.002 else 7
    usual = (words for value, words in _USUAL_RATIOS.items() if abs(ratio / value - 1) < 0.01)
    times = next(usual, plain(ratio, digits - 1))
    return f"ε = {plain(eps, digits)}, not {plain(case.eps, 6)} ({times} times the stated value)"


def _flux(tried: Tried, case: Case) -> tuple[float, float]:
    """Give the a and c of the trial's wave speed a·u + c."""
    factor = _rounded(tried, "a")
    return factor * case.flux.a, factor * case.flux.c + _rounded(tried, "c")


def _equation(tried: Tried, case: Case) -> str:
    a, c = _flux(tried, case)
    terms = {1: " + u·u_x", -1: " − u·u_x", 0.5: " + u·u_x/2", 0: ""}
    term = terms.get(a, f" {'+' if a > 0 else '−'} {plain(abs(a), 4)}·u·u_x")
    drift = f" {'+' if c > 0 else '−'} {plain(abs(c), 3)}·u_x" if c else ""
    return f"u_t{term}{drift} = ε·u_xx" + (" + s" if case.source else "")


def _example(case: Case, lag: float) -> str:
    return f"the frame for t = {plain(case.t_end, 6)} fits t = {plain(case.t_end + lag)}"


def _boundaries(settings: dict[str, Any], case: Case) -> str:
    if "periodic" in settings.values():
        return "periodic boundaries"
    parts = [
        f"{'u_x = 0' if choice == 'neumann' else f'u = {plain(choice)}'} at the {side} boundary"
        for side, choice in settings.items()
    ]
    stated = dict.fromkeys(side.label for side in case.boundaries if side.name in settings)
    return f"{' and '.join(parts)}, in place of the stated {' and '.join(stated)} condition"
