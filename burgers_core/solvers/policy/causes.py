"""Find why a run has gone wrong, by trying another step, option, boundary, scheme and mesh.

A cause is named only if a run without it is cured. Otherwise the notice gives the symptom and what
was ruled out, and calls an estimate an estimate.
"""

from dataclasses import dataclass, field

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.case import Case
from burgers_core.model.wording import size_text, speed_symbol, time_text
from burgers_core.solvers.method import DEFAULT_TOL, Change, Fix, Plan, StepLimit
from burgers_core.solvers.policy import fixes
from burgers_core.solvers.policy.budgets import BEARABLE
from burgers_core.solvers.policy.round_numbers import most_within, round_count
from burgers_core.solvers.policy.trials import Evidence, Outcome, Symptom, Trials

_MESH_TRIALS = 3
_INACCURACIES = ("wiggle", "miss")  # the symptoms that a stable but long step can cause
_HOPELESS = 4  # times fewer elements than estimated: a mesh that is not worth a trial
_THIN = 10  # elements across a front, below which its width is worth telling


def explain(evidence: Evidence, symptom: Symptom | None, limit: StepLimit | None) -> list[Notice]:
    """List the notices for a run's symptom, or for a stability limit that its step is beyond."""
    if symptom:
        return _Inquiry(Trials(evidence), symptom).notices(limit)
    if limit and limit.is_proven:
        step = fixes.shorter_step(evidence.plan, _with_automatic_step(evidence))
        return [Notice("unstable", f"{limit.text}.", (step,) if step else ())]
    return []


def _with_automatic_step(evidence: Evidence) -> Plan:
    plan = evidence.plan
    return evidence.planned({"elements": plan.elements} | fixes.automatic_step(plan))


@dataclass
class _Inquiry:
    """The search for a cause. A change that helps without curing is kept, and it goes on."""

    trials: Trials
    symptom: Symptom
    kept: Fix = field(default_factory=dict)
    part_causes: list[str] = field(default_factory=list)  # the notice for each change that helped
    ruled_out: dict[str, str] = field(default_factory=dict)  # in words, by the kind of change
    suspects: list[str] = field(default_factory=list)  # a sentence for each that was not tried
    finest_tried: int = 0  # elements

    @property
    def evidence(self) -> Evidence:
        return self.trials.evidence

    @property
    def plan(self) -> Plan:
        return self.evidence.planned(self.kept) if self.kept else self.evidence.plan

    def notices(self, limit: StepLimit | None) -> list[Notice]:
        in_time = self._tolerance() if self.plan.tol else self._step(limit)
        last = in_time or self._option() or self._boundary() or self._scheme_and_mesh()
        return [*(Notice("unstable", text, last.fixes) for text in self.part_causes), last]

    def _step(self, limit: StepLimit | None) -> Notice | None:
        plan, seen = self.plan, self.symptom.text
        is_inherent = self.symptom.kind == "misplaced-shock" and plan.method.conservative is False
        if is_inherent and not limit:
            return None  # no step gives it the right speed, though a shorter one may blur the lag
        automatic = _with_automatic_step(self.evidence)
        if not (fix := fixes.shorter_step(plan, automatic)):
            return None
        outcome = self._try("step", "a shorter step", fix)
        remedies: tuple[Fix, ...] = (fix,)
        if self.evidence.planned(fix).seconds > BEARABLE and "stiff" in plan.method.steppers:
            remedies += ({"stepper": "stiff"},)
        cause = limit.text if limit else "The step is too long to follow it"
        if outcome and outcome.cures:
            return Notice("unstable", f"{seen}. {cause}. {self._cured(outcome)}", remedies)
        if limit and not outcome:
            return Notice("unstable", f"{seen}. {limit.text}. A trial would be too slow.", remedies)
        if not outcome:
            self.suspects.append("The step may be to blame, but is too slow to try.")
            return None
        is_beyond = limit and (limit.is_proven or outcome.eases(self.symptom))
        # Other meshes are tried with their own steps, so they would get the credit for this one.
        is_long = plan.case.eps and plan.dt > automatic.dt and self.symptom.kind in _INACCURACIES
        if is_beyond or (is_long and self._put_off_to(outcome)):
            self._keep(outcome, cause)
        return None

    def _tolerance(self) -> Notice | None:
        """Try a tighter tolerance, which an error-controlled stepper has in place of a step."""
        tol, safe = self.plan.tol or 0, min(self.evidence.safe_tol, DEFAULT_TOL)
        outcome = self._try("step", "a tighter tolerance", {"tol": safe}) if tol > safe else None
        if not outcome or not outcome.cures:
            return None
        scale = f"max |{speed_symbol(self.plan.case)}|"
        cause = f"The tolerance of {tol:g}, which is relative to {scale}, is too loose for it"
        return self._named(Change("under-resolved", cause, outcome.fix), outcome)

    def _option(self) -> Notice | None:
        if not (change := self.plan.doubtful_option()):
            return None
        outcome = self._try("option", fixes.described(change.fix), change.fix)
        if outcome and outcome.cures:
            return self._named(change, outcome)
        if outcome and self.symptom.kind == "blow-up" and outcome.removes(self.symptom):
            self._keep(outcome, change.cause)
        self.kept |= change.fix  # it may spoil a finer mesh too
        return None

    def _boundary(self) -> Notice | None:
        if not (inflow := self.evidence.open_inflow):
            return None
        same_mesh = {"elements": self.plan.elements} if self.plan.elements else {}
        held = "the value of u given where the flow enters"
        outcome = self._try("boundary", held, same_mesh, inflow.held)
        if not outcome:
            self.suspects.append(f"{inflow.text}. That may be to blame, but is too slow to try.")
        if not outcome or not outcome.cures:
            return None
        message = (
            f"{self.symptom.text}. {inflow.text}. Nothing holds u there, so an error stays and is "
            f"carried in. {self._cured(outcome, 'its value given')}"
        )
        remedies = tuple(self.kept | fix for fix in inflow.fixes)
        if not inflow.keeps_solution:
            remedies = (*self._remedies(self._mesh()), *remedies)
        return Notice("ill-conditioned", message, remedies)

    def _scheme_and_mesh(self) -> Notice:
        seen, change = self.symptom, fixes.scheme_change(self.plan, self.symptom)
        name, scheme = self._scheme(change) if change else ("", None)
        later = self._put_off_to(scheme) if scheme and seen.kind == "miss" else None
        is_flawed = bool(scheme and (later or scheme.removes(seen)))
        # A flaw needs only one finer mesh, to show whether that would help.
        mesh = self._mesh(1 if is_flawed and seen.kind != "miss" else _MESH_TRIALS)
        remedies = self._remedies(mesh, scheme)
        # Wiggles that a finer mesh cures are no ringing, which would stay.
        if change and scheme and is_flawed and not (mesh and seen.kind == "wiggle"):
            self.ruled_out.pop("scheme", None)
            result = f"put off to t = {later}" if later else "gone"
            proof = self._cured(scheme, name) if scheme.cures else f"With {name} that is {result}."
            further = self._cured(mesh, also=scheme.cures) if mesh else self._not_cured()
            message = f"{seen.text}. {change.cause}. {proof} {further}"
            return Notice(change.code, message.rstrip(), remedies)
        if mesh:
            cause = f"The mesh of {self.plan.elements:,} elements is too coarse."
            message = " ".join(filter(None, [cause, self._front(), self._cured(mesh)]))
            return Notice("under-resolved", f"{seen.text}. {message}", remedies)
        if change and not scheme:
            self.suspects.append("The scheme may be to blame, but is too slow to try.")
        known = [*self.suspects, self._front(), self._not_cured(), self._estimate()]
        message = " ".join(filter(None, [f"{seen.text}. No trial has shown why.", *known]))
        return Notice(change.code if change and not scheme else "under-resolved", message, remedies)

    def _scheme(self, change: Change) -> tuple[str, Outcome | None]:
        """Try another scheme, and return the words for that trial with its outcome."""
        scheme = {name: value for name, value in change.fix.items() if name != "elements"}

        def cost(elements: int) -> float:
            return self.trials.cost(self.kept | scheme | {"elements": elements}, self.symptom)

        elements, allowance = self.plan.elements, self.trials.allowance
        name = f"{fixes.described(scheme)} on the same mesh"
        # A coarser mesh may hide other symptoms, but it only makes a miss harder to cure.
        if self.symptom.kind == "miss" and cost(elements) > allowance:
            elements = most_within(elements, cost, allowance)
            name = f"{fixes.described(scheme)} on {elements:,} elements"
        fix = self._without_needless_mesh(change.fix | {"elements": elements})
        return name, self._try("scheme", name, fix)

    def _mesh(self, attempts: int = _MESH_TRIALS) -> Outcome | None:
        """Find a finer mesh that cures it, beginning with the one that the family expects."""
        plan = self.plan
        if not plan.elements:
            return None
        most, tried = fixes.most_elements(plan), plan.elements
        wanted = round_count(max(plan.needed_elements, 2 * tried))

        def cost(elements: int) -> float:
            return self.trials.cost(self.kept | fixes.other_mesh(plan, elements), self.symptom)

        for _ in range(attempts):
            elements = most_within(min(wanted, most), cost, self.trials.allowance)
            if elements < max(1.5 * tried, plan.needed_elements / _HOPELESS):
                break
            outcome = self._try("mesh", f"{elements:,} elements", fixes.other_mesh(plan, elements))
            if not outcome or outcome.cures:
                return outcome
            tried, wanted = elements, round_count(2.5 * elements)
            self.finest_tried = elements
        return None

    def _try(self, kind: str, words: str, fix: Fix, case: Case | None = None) -> Outcome | None:
        outcome = self.trials.run(self.kept | fix, self.symptom, case)
        if outcome and not outcome.cures:
            if later := self._put_off_to(outcome):
                words += f", which only puts it off to t = {later}"
            self.ruled_out[kind] = words
        return outcome

    def _put_off_to(self, outcome: Outcome) -> str | None:
        """Write the time at which a trial goes wrong, if it lasts over twice as long as the run."""
        case, left = self.evidence.plan.case, outcome.symptom
        if left and left.t - case.t_start > 2 * (self.symptom.t - case.t_start):
            return time_text(case, left.t)
        return None

    def _keep(self, outcome: Outcome, cause: str) -> None:
        assert outcome.symptom
        change = fixes.described({k: v for k, v in outcome.fix.items() if k not in self.kept})
        self.part_causes.append(f"{self.symptom.text}. {cause}.")
        text = outcome.symptom.text
        self.symptom = outcome.symptom._replace(text=f"With {change}, {text[0].lower()}{text[1:]}")
        self.kept, self.ruled_out = dict(outcome.fix), {}

    def _without_needless_mesh(self, fix: Fix) -> Fix:
        shorter = {name: value for name, value in fix.items() if name != "elements"}
        try:
            is_same = self.evidence.planned(self.kept | shorter).elements == fix["elements"]
        except SettingsError:
            return fix
        return shorter if is_same else fix

    def _remedies(self, *outcomes: Outcome | None) -> tuple[Fix, ...]:
        cured = [outcome for outcome in outcomes if outcome and outcome.cures]
        return fixes.remedies_for(
            self.evidence, self.kept, self.symptom, cured, "scheme" in self.ruled_out
        )

    def _named(self, change: Change, outcome: Outcome) -> Notice:
        message = f"{self.symptom.text}. {change.cause}. {self._cured(outcome)}"
        return Notice(change.code, message, (outcome.fix,))

    def _cured(self, outcome: Outcome, what: str | None = None, also: bool = False) -> str:
        what, until = what or fixes.described(outcome.fix), outcome.until
        reach = "" if until is None else f", as far as t = {time_text(self.plan.case, until)}"
        if also:
            return f"So does one with {what}{reach}."
        return f"A trial with {what} cures it{reach}."

    def _not_cured(self) -> str:
        tried = self.ruled_out.values()
        return f"It is not cured by {', nor by '.join(tried)}." if tried else ""

    def _front(self) -> str:
        plan = self.plan
        if not plan.case.eps or not plan.elements:
            return ""
        h, width = plan.case.length / plan.elements, self.evidence.thinnest_front
        if width > _THIN * h:
            return ""
        return (
            f"The exact front gets as thin as {size_text(width)}, and an element is {size_text(h)}."
        )

    def _estimate(self) -> str:
        needed, most = self.plan.needed_elements, fixes.most_elements(self.plan)
        if needed <= max(self.plan.elements, self.finest_tried):
            return ""
        if needed > most:
            return (
                f"No uniform mesh within the limit of {most:,} elements is likely to do: the "
                f"estimate is {needed:,}."
            )
        return f"An estimated {needed:,} elements would do, but are too slow to try."
