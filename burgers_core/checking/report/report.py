"""What `check` returns."""

import math
import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from burgers_core.checking.causes.findings import Verdict
from burgers_core.checking.inference.boundaries import History
from burgers_core.checking.reading.reading import Reading
from burgers_core.checking.report.order import NORM_NAMES, Convergence
from burgers_core.checking.solution import spread
from burgers_core.diagnostics.faults.shocks import shocks_in
from burgers_core.errors import Notice
from burgers_core.model.wording import figure, plain
from burgers_core.numerics.compiled import Floats

if TYPE_CHECKING:
    import pandas as pd

_PRINTED_TIMES = 11


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """How far a solution is from the reference, and why. Print it to read all of it.

    Of several solutions, the figures are those of the finest, or of the worst if they have no
    order of convergence.

    Attributes
    ----------
    verdict : str
        "right": within the data's own rounding. "plausible": no worse than a sound scheme on that
        mesh. "wrong". "unsure": the reading or the problem is in doubt.
    reason : str
        Why that is the verdict, and what would settle it.
    findings : list of Notice
        Why it is off, each with a `code`, a `message` and a `fix`. Empty for right data, and for
        ordinary discretisation error.
    notes : list of str
        What else bears on the figures, such as the limit of an inferred problem.
    inferred : tuple of str
        The settings that were taken from the data.
    suggestion : dict
        The settings of a built-in problem that an inferred one looks like, if there is one.
    """

    verdict: Verdict
    reason: str
    findings: list[Notice]
    notes: list[str]
    inferred: tuple[str, ...]
    suggestion: dict[str, Any]
    _causes: tuple[str, ...]  # the names of the hypotheses that fit
    _main: Reading
    _all: list[Reading]
    _convergence: Convergence | None
    _limit: float
    _shortfall: str = ""  # how the data stop short of the final time, if they do

    @property
    def max_error(self) -> float:
        """The largest |u − exact| over all points and times."""
        return self._main.comparison.max_error

    @property
    def relative_l2(self) -> float:
        """‖u − exact‖₂ / ‖exact‖₂ over all values, as machine-learning papers quote it."""
        return self._main.comparison.relative_l2

    @property
    def order(self) -> float | None:
        """The order of convergence of several solutions: in L2, or in L1 at ε = 0."""
        return self._convergence.order if self._convergence else None

    @property
    def settings(self) -> dict[str, Any]:
        """The problem that it was judged against, inferred parts included.

        An inferred boundary that moves is a function of t.
        """
        posed = self._main.comparison.posed
        settings = posed.settings()
        for side in posed.case.boundaries:
            if side.name in self.inferred and isinstance(settings[side.name], tuple):
                times, values = settings[side.name]
                settings[side.name] = History(times, values, side.history)
        return settings

    @property
    def accuracy(self) -> float:
        """The error below which nothing can be said: the reference's, or the inference's."""
        return max(self._main.comparison.posed.reference.accuracy, self._limit)

    @property
    def completed(self) -> bool:
        """False if any solution has NaN or Inf."""
        return all(each.solution.blow_up is None for each in self._all)

    @property
    def reading(self) -> str:
        """How the data were read, a line for each solution."""
        return "\n".join(f"{each.name}: {each.statement}" for each in self._all)

    @property
    def summary(self) -> str:
        """The largest error and its place, in one sentence."""
        comparison = self._main.comparison
        solution, (k, i) = comparison.solution, comparison.worst
        sentence = "No error: every value equals the reference"
        if self.max_error:
            x = solution.grid(k)[i]
            digits = 4 + max(0, int(math.log10(abs(x) / comparison.case.length + 1)))
            sentence = (
                f"Largest error {figure(self.max_error)}, at x = {plain(x, digits)}, "
                f"t = {plain(solution.times[k])}{self._place_in_words()}"
            )
        if solution.blow_up is not None:
            sentence += f", before NaN or Inf at t = {plain(solution.blow_up, 6)}"
        return sentence + "."

    def errors(self) -> "pd.DataFrame":
        """A row per time: t, l1, l2, linf. The integrals are taken on the solution's own points."""
        import pandas as pd  # here, because it is slow to import

        return pd.DataFrame(self._rows()[:, :4], columns=["t", "l1", "l2", "linf"])

    def to_dict(self, most_times: int | None = None) -> dict[str, Any]:
        """The whole report in plain types, as `burgers-lab check --json` prints it."""
        comparison, order = self._main.comparison, self._convergence
        (k, i), reference = comparison.worst, comparison.posed.reference
        columns = ("t", "l1", "l2", "linf", "relative_l2")
        rows = self._rows(most_times)
        findings = [{"code": f.code, "message": f.message, "fix": f.fix} for f in self.findings]
        whole = {
            "verdict": self.verdict,
            "reason": self.reason,
            "summary": self.summary,
            "max_error": self.max_error,
            "relative_l2": self.relative_l2,
            "x": float(comparison.solution.grid(k)[i]),
            "t": float(comparison.solution.times[k]),
            "completed": self.completed,
            "order": self.order,
            "order_in": order and order.step,
            "findings": findings,
            "causes": list(self._causes),
            "suggestion": self.suggestion,
            "notes": self.notes,
            "problem": self._problem_in_words,
            "settings": comparison.posed.texts(),
            "inferred": list(self.inferred),
            "reference": {"kind": reference.kind, "accuracy": reference.accuracy},
            "accuracy": self.accuracy,
            "files": [
                {
                    "name": each.name,
                    "read_as": each.statement,
                    "reading": each.key,
                    "samples": each.sample_count or 1,
                    "other_readings": each.choices,
                    "max_error": each.comparison.max_error,
                    "relative_l2": each.comparison.relative_l2,
                    "blow_up": each.solution.blow_up,
                }
                for each in self._all
            ],
            "convergence": order and order.rows,
            "errors": [dict(zip(columns, row, strict=True)) for row in rows.tolist()],
        }
        return _finite(whole)

    def __repr__(self) -> str:
        return f"<Report: {self.verdict}. {self.summary}>"

    def __str__(self) -> str:
        lines = textwrap.wrap(f"{self.verdict.capitalize()}. {self.reason}", 100)
        lines += ["", self.summary, *self._figures]
        facts = [("Finding", f"{f.code}: {f.message}{_to_set(f.fix)}") for f in self.findings]
        facts += [("Read", line) for line in self.reading.splitlines()]
        if others := list(self._main.choices)[:6]:
            keys = "  ".join(f'"{key}"' for key in others)
            facts.append(("", f"Other values of reading: {keys}"))
        facts += [("Problem", self._problem_in_words), *(("Note", note) for note in self.notes)]
        if name := self.suggestion.get("problem"):
            facts.append(("Note", f"The data look like `{name}`.{_to_set(self.suggestion)}"))
        lines.append("")
        for label, text in facts:
            indents = {"initial_indent": f"{label:<10}", "subsequent_indent": " " * 10}
            lines += textwrap.wrap(text, 100, break_on_hyphens=False, **indents)  # type: ignore[arg-type]
        rows, count = self._rows(_PRINTED_TIMES), self._main.solution.times.size
        lines += ["", _row(["t", *NORM_NAMES, "relative L2"])]
        lines += [_row([f"{t:.6g}", *(f"{norm:.2e}" for norm in norms)]) for t, *norms in rows]
        if len(rows) < count:
            lines.append(f"({len(rows)} of {count:,} times)")
        if self._convergence:
            lines += ["", _row([self._convergence.step, *NORM_NAMES, "order"]) + "  solution"]
            for row in self._convergence.rows:
                norms = [f"{row[name]:.2e}" for name in ("l1", "l2", "linf")]
                order = "" if row["order"] is None else f"{row['order']:.2f}"
                lines.append(_row([f"{row['step']:.4g}", *norms, order]) + f"  {row['name']}")
        return "\n".join(lines)

    @property
    def _figures(self) -> list[str]:
        order = [self._convergence.sentence] if self._convergence else []
        return [f"Relative L2 error {figure(self.relative_l2)}.", *order]

    @property
    def _problem_in_words(self) -> str:
        posed = self._main.comparison.posed
        names = {"x_min": "the interval", "left": "the boundaries", "right": "the boundaries"}
        names |= {"u0": "the initial condition", "eps": "ε"}
        parts = dict.fromkeys(names[name] for name in self.inferred if name in names)
        inferred = f" Inferred from the data: {', '.join(parts)}." if parts else ""
        kind, accuracy = posed.reference.kind, figure(posed.reference.accuracy, 1)
        return f"{posed.in_words()}.{inferred} The reference ({kind}) is accurate to {accuracy}."

    def _rows(self, most: int | None = None) -> Floats:
        """Give t and the norms at all times, or at no more than `most` of them."""
        rows = np.column_stack([self._main.solution.times, self._main.comparison.norms])
        return rows[spread(len(rows), most)] if most else rows

    def _place_in_words(self) -> str:
        """Say what the largest error lies in or near, as the end of a sentence."""
        comparison = self._main.comparison
        solution, case, (k, i) = comparison.solution, comparison.case, comparison.worst
        if self.max_error <= 2 * comparison.floor:
            is_data = 2 * solution.rounding > comparison.floor
            limit = "rounding of the data" if is_data else "accuracy of the reference"
            return f", within the {limit}"
        if self.max_error <= self._limit and not self.findings:
            return ", within the accuracy of the inferred problem"
        if solution.times[k] <= case.t_start:
            return ", in the initial condition"
        x = solution.grid(k)[i]
        for side in case.boundaries:
            if not case.periodic and abs(x - side.x) <= 1e-9 * case.length:
                return f", at the {side.name} boundary"
        turns = (-case.length, 0, case.length) if case.periodic else (0,)
        for shock in shocks_in(case.standard, comparison.speeds(k)):
            away = min(abs(x - shock.x + turn) for turn in turns)
            if away <= shock.width + 1.01 * solution.spacing:
                return ", inside the shock"
            if away <= 3 * shock.width + 5 * solution.spacing:
                return ", beside the shock"
        return ""


def _to_set(fix: dict[str, Any]) -> str:
    settings = " ".join(f"{n}={v if isinstance(v, str) else f'{v:.10g}'}" for n, v in fix.items())
    return f" To judge against that, set {settings}." if settings else ""


def _row(cells: list[str]) -> str:
    return "".join(f"{cell:>13}" for cell in cells)


def _finite(value: Any) -> Any:
    """Replace every NaN and Inf in a nested value with None, since JSON has neither."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
