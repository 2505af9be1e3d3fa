"""The changes of settings that may mend a run: which to try, which to offer, and their names."""

from collections.abc import Sequence

from burgers_core.model.wording import size_text
from burgers_core.solvers.method import DEFAULT_TOL, Change, Fix, Plan
from burgers_core.solvers.policy.budgets import BEARABLE, MOST_INTERACTIVE
from burgers_core.solvers.policy.round_numbers import most_within, round_count, round_step
from burgers_core.solvers.policy.trials import Evidence, Outcome, Symptom

_STEP_SETTINGS = ("dt", "cfl")
_WORDS = {
    "method": "`{}`",
    "elements": "{:,} elements",
    "dt": "Δt = {:g}",
    "cfl": "CFL number {:g}",
    "dealias": "dealiasing {}",
    "weights": "the {} weights",
    "limiter": "the {} limiter",
}
_FEWEST_TO_COARSEN = 40  # elements


def automatic_step(plan: Plan) -> Fix:
    """Unset the step or the CFL number, where one was given."""
    return {name: "auto" for name in _STEP_SETTINGS if name in plan.given}


def shorter_step(plan: Plan, automatic: Plan) -> Fix | None:
    """Ask for a shorter step: that of the automatic plan, or else half of this plan's.

    None if this one is so much shorter already that it cannot be to blame.
    """
    if plan.dt < automatic.dt / 4:
        return None
    if not automatic.cfl:
        return {"dt": automatic.dt if plan.dt > automatic.dt else round_step(plan.dt / 2)}
    if not plan.cfl:  # a fixed Δt does not shrink as u grows
        return automatic_step(plan)
    return {"cfl": automatic.cfl if plan.cfl > automatic.cfl else plan.cfl / 2}


def other_mesh(plan: Plan, elements: int) -> Fix:
    """Ask for another mesh. At ε = 0 the CFL number is kept, since ringing depends on it."""
    if plan.case.eps:
        return {"elements": elements} | automatic_step(plan)
    if "dt" in plan.given:
        return {"elements": elements, "dt": float(f"{plan.dt * plan.elements / elements:.3g}")}
    return {"elements": elements}


def other_scheme(plan: Plan, name: str) -> Fix:
    """Ask for that method on the same mesh, with its own step and its limiter on."""
    fix: Fix = {} if plan.method.name == name else {"method": name}
    if name == "muscl" and plan.given.get("limiter") == "none":
        fix["limiter"] = "mc"
    return fix | {"elements": plan.elements} | automatic_step(plan)


def adaptive(plan: Plan, safe_tol: float = DEFAULT_TOL) -> Fix:
    fix: Fix = {"method": "adaptive"}
    if plan.given.get("stepper", "stiff") != "stiff":
        fix["stepper"] = "stiff"
    if plan.given.get("tol", DEFAULT_TOL) > safe_tol:
        fix["tol"] = safe_tol
    return fix


def ending_at(plan: Plan, t: float) -> Fix:
    if plan.times:
        return {"times": [earlier for earlier in plan.times if earlier < t] + [t]}
    return {"t_end": t}


def quicker(plan: Plan) -> tuple[Fix, ...]:
    """List remedies for a run that passed its time limit."""
    if plan.promised_tol:
        return ({"tol": 1e-4},) if plan.promised_tol < 1e-5 else ()
    given = [name for name in ("elements", *_STEP_SETTINGS) if name in plan.given]
    fixes: list[Fix] = [dict.fromkeys(given, "auto")] if given else []
    if plan.case.eps:
        fixes.append(adaptive(plan))
    elif not given and plan.elements > _FEWEST_TO_COARSEN:
        fixes.append({"elements": round_count(plan.elements / 4)})
    return tuple(fixes)


def scheme_change(plan: Plan, symptom: Symptom) -> Change | None:
    """Choose another scheme to try, on the same mesh and if possible of the same order."""
    case, method = plan.case, plan.method
    muscl = other_scheme(plan, "muscl")
    alike = other_scheme(plan, "godunov") if method.order == 1 else muscl
    if symptom.kind == "expansion-shock":
        cause = "This scheme breaks the entropy condition: it has no viscosity at a sonic point"
        return Change("entropy-violation", cause, alike)
    if method.conservative is None and symptom.kind == "misplaced-shock":
        cause = "A scheme does that if it is not conservative, or if it has a wrong factor"
        return Change("not-conservative", cause, alike)
    if method.conservative is False and (symptom.kind == "misplaced-shock" or not case.eps):
        cause = "This scheme does not conserve mass, so shocks move at the wrong speed"
        return Change("not-conservative", cause, alike)
    # With viscosity every scheme converges, so a wiggle is a matter for the mesh.
    if not case.eps and symptom.kind in ("wiggle", "blow-up") and (flaw := plan.inviscid_flaw):
        return Change("unstable" if symptom.kind == "blow-up" else flaw.code, flaw.cause, muscl)
    if method.order == 1 and symptom.kind == "miss" and not symptom.is_within_cells:
        origin, viscosity = plan.numerical_viscosity()
        beside = f", beside ε = {case.eps:g}" if case.eps else ""
        cause = (
            "The numerical viscosity of this first-order scheme smears it. That is of the order of "
            f"{size_text(viscosity)} ({origin}){beside}"
        )
        return Change("under-resolved", cause, muscl) if viscosity > 0 else None
    return None


def most_elements(plan: Plan) -> int:
    """Return the finest mesh to offer. A run beyond the page's limit is not held to it."""
    most = plan.method.most_elements
    return most if plan.elements > MOST_INTERACTIVE else min(most, MOST_INTERACTIVE)


def remedies_for(
    evidence: Evidence, kept: Fix, symptom: Symptom, cures: Sequence[Outcome], muscl_failed: bool
) -> tuple[Fix, ...]:
    """List what cured a whole run, then what is sure to work, and then what may.

    `kept` are the changes that have helped without curing.
    """
    plan = evidence.plan
    proved = [cure.fix for cure in cures if cure.until is None]
    likely = [cure.fix for cure in cures if cure.until is not None]
    if plan.promised_tol:
        return ({"tol": evidence.safe_tol},)
    if plan.case.eps:
        return (*proved, adaptive(plan, evidence.safe_tol), *likely)
    if proved:
        return (*proved, *likely)
    remedies = [fix for fix in likely if evidence.planned(fix).seconds <= BEARABLE]

    muscl = kept | other_scheme(plan, "muscl")
    ample = min(round_count(8 * max(plan.elements, plan.needed_elements)), most_elements(plan))
    finest = most_within(
        ample, lambda elements: evidence.planned(muscl | {"elements": elements}).seconds, BEARABLE
    )
    is_new_scheme = not muscl_failed and bool({"method", "limiter"} & muscl.keys())
    if finest >= 2 * plan.elements or is_new_scheme:
        remedies.append(muscl | {"elements": max(finest, plan.elements)})
    if (age := symptom.t - plan.case.t_start) > 0:
        remedies.append(kept | ending_at(plan, plan.case.t_start + round_step(age / 2)))
    return tuple(remedies)


def described(fix: Fix) -> str:
    """Put settings in words, such as "p = 0 and 400 elements", leaving out automatic ones."""
    parts = [
        _WORDS.get(name, f"{name} = {{}}").format(value)
        for name, value in fix.items()
        if value != "auto"
    ]
    return " and ".join(parts) or "an automatic step"
