"""What a typed scheme is, in words, and its amplification factor."""

from typing import Any

import numpy as np

from burgers_core.solvers.typed.accuracy import Accuracy
from burgers_core.solvers.typed.stability import LEAST_CFL, Stability

_ANGLES = np.linspace(0, np.pi, 65)
_COURANT_NUMBERS = np.array([0.2, 0.4, 0.6, 0.9])


def facts(stability: Stability, dt: float) -> list[dict[str, Any]]:
    """List the properties: each with a name, a text, and whether it is good (None: neither)."""
    accuracy = stability.accuracy
    fault, is_conservative = accuracy.inconsistency, accuracy.is_conservative
    rows: list[tuple[str, str, bool | None]] = [
        ("Consistent", f"No. {fault}." if fault else "Yes.", not fault),
        (
            "Conservative",
            "Yes." if is_conservative else "No, so its shocks may move at the wrong speed.",
            is_conservative,
        ),
    ]
    if accuracy.fault_at_constants:
        return [{"name": rows[0][0], "text": rows[0][1], "good": False}]
    if not fault:
        monotone = (
            "Yes, in a short step." if accuracy.is_monotone else "No, so it may wiggle at a jump."
        )
        rows += [("Order", _order(accuracy), None), ("Monotone", monotone, None)]
    if not fault and not stability.has_limiter:
        rows.append(("Numerical viscosity", _viscosity(stability, dt), None))
    rows.append(("Stable", _limits(stability, dt), bool(stability.is_stable(dt)[0])))
    return [{"name": name, "text": text, "good": good} for name, text, good in rows]


def amplification(stability: Stability, dt: float) -> dict[str, Any]:
    """Sample |G| from the longest wave to the shortest, at the state where it grows most."""
    states = stability.accuracy.states
    sizes = np.abs(stability.amplification([dt, dt / 2], states, _ANGLES))
    sizes = np.nan_to_num(sizes, nan=0.0, posinf=9.0)
    worst = sizes[0].max(axis=1).argmax() if sizes[0].max() > 1.0001 else np.abs(states).argmax()
    return {
        "step": sizes[0, worst].round(5),
        "half_step": sizes[1, worst].round(5),
        "exact": np.exp(-stability.eps * dt * (_ANGLES / stability.dx) ** 2).round(5),
        "u": float(stability.accuracy.stencil.flux.to_u(states[worst])),
        "courant": float(abs(states[worst]) * dt / stability.dx),
    }


def _order(accuracy: Accuracy) -> str:
    space, together = accuracy.orders
    if together == 1 or together < space:
        return f"{space} in space and {together} in time."
    if accuracy.eps:
        return f"{together} in space and time without viscosity. The step for ε is of order 1."
    return f"{together} in space and time."


def _viscosity(stability: Stability, dt: float) -> str:
    """Describe the numerical viscosity, with its form in C if that is α/C + β + γ·C."""
    accuracy, dx, c = stability.accuracy, stability.dx, _COURANT_NUMBERS
    state = float(max(accuracy.states, key=abs))
    unit = abs(state) * dx / 2
    value = float(stability.numerical_viscosity(dt, state)[0])
    here = f"{value:.2g}" if abs(value) > 1e-4 * unit + 1e-7 * stability.eps else "0"
    u = accuracy.stencil.flux.to_u(state) + 0  # never −0
    here = f"{here.replace('-', '−')} in this run, where u = {u:.3g}"
    inviscid = Stability(accuracy, dx, 0.0).numerical_viscosity(c * dx / abs(state), state) / unit
    terms, misfit, *_ = np.linalg.lstsq(np.c_[1 / c, c**0, c], inviscid)
    if accuracy.has_own_speed or not misfit.sum() < 1e-8:
        return f"{here}."
    parts = [
        ("− " if term < 0 else "+ ") + (alone if abs(term) == 1 else f"{abs(term):g}{after}")
        for term, alone, after in zip(
            terms.round(3), ("1/C", "1", "C"), ("/C", "", "·C"), strict=True
        )
        if term
    ]
    if not parts:
        return "None: its leading error is of higher order."
    form = " ".join(parts).removeprefix("+ ")
    form = "−" + form[2:] if form.startswith("−") else form
    return f"({form})·|f′(u)|·Δx/2, with the Courant number C. It is {here}."


def _limits(stability: Stability, dt: float) -> str:
    accuracy, limit = stability.accuracy, stability.limit
    if not limit:
        text = f"No, at no Δt on this mesh, from a CFL number of {LEAST_CFL:g} up."
    elif limit == np.inf:
        text = "Yes, at every Δt that was tried."
    else:
        answer = "Yes," if stability.is_stable(dt)[0] else "No, only"
        text = f"{answer} up to Δt = {limit:.3g} on this mesh, and the step is {dt:.3g}."
    if not (accuracy.inconsistency or accuracy.has_own_speed):
        inviscid, speed = Stability(accuracy, stability.dx, 0.0), accuracy.speed
        back, forth = (inviscid.limit_at(w) * speed / stability.dx for w in (-speed, speed))
        span = f"from {-back + 0:.3g} to {forth:.3g}".replace("-", "−")
        text += " Without viscosity, " + (
            f"the Courant number f′(u)·Δt/Δx may lie {span}."
            if back or forth
            else "no step is stable."
        )
    if stability.has_limiter:
        text += " It has a limiter, so von Neumann's analysis is only a guide."
    return text
