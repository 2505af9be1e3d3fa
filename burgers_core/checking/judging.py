"""From contents to a report. Python, the command and the page all come through here."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from burgers_core.checking.causes.findings import Examination, examine, full_reason
from burgers_core.checking.causes.symptoms import blow_up
from burgers_core.checking.inference.inferring import Inference, built_in_problem, completed, infer
from burgers_core.checking.problem import PROBLEM_NAMES, Posed, is_stated
from burgers_core.checking.reading.reader import Reader
from burgers_core.checking.reading.reading import Reading
from burgers_core.checking.report.order import Convergence, convergence
from burgers_core.checking.report.report import Report
from burgers_core.errors import Notice, SettingsError
from burgers_core.files.contents import DataError, within_memory
from burgers_core.files.layouts import Source, stated_settings
from burgers_core.files.layouts.several import assembled
from burgers_core.files.variables import Pick
from burgers_core.model.wording import figure, plain
from burgers_core.solvers.settings import read_settings


@dataclass(frozen=True)
class Options:
    """How to read the data."""

    reading: str | None = None
    pick: Pick = Pick()  # noqa: RUF009 (it is immutable)
    cell_averages: bool = False
    deadline: float = math.inf  # of time.monotonic()


@within_memory()
def judge(sources: Sequence[Source], given: Mapping[str, Any], options: Options) -> Report:
    """Judge the sources. Of the given settings of `solve`, only those of the problem count."""
    read_settings(given)
    asked = {name: given[name] for name in PROBLEM_NAMES if given.get(name) is not None}
    sources = assembled(sources, options.pick)
    if options.pick.sample and not any(source.contents.sample_count for source in sources):
        raise SettingsError("sample", options.pick.sample, f"{sources[0].name} is no data set.")
    settings, notes = _with_the_files_own(asked, sources[0])
    readings = [_read(source, settings, options) for source in sources]

    finest = min(readings, key=lambda r: (r.solution.blow_up is not None, r.solution.spacing))
    solution, posed = finest.solution, finest.posed
    if not posed:
        return _report(readings, asked, notes, infer(solution, settings, options.deadline))

    # Of a problem of the user's own, what is not stated is taken from the data.
    report = _report(readings, asked, notes, completed(solution, posed, settings, {}))
    fix = report.findings[-1].fix if report.findings and posed.case.u0 else {}
    if fix and fix.keys() <= {"eps", "left", "right"} - settings.keys():
        return _report(readings, asked, notes, completed(solution, posed, settings, fix))
    return report


def _report(
    readings: list[Reading], asked: Mapping[str, Any], notes: list[str], inference: Inference
) -> Report:
    parts, notes = inference.parts, [*notes]
    if parts:
        readings = [each.against(inference.posed) for each in readings]
    main, order, remarks = _main_and_order(readings, "eps" in parts)
    blown = [
        replace(finding, message=f"{other.name}: {finding.message}")
        for other in readings
        if other is not main
        for finding in blow_up(other.comparison)
    ]
    comparison = main.comparison
    found = examine(comparison, parts if "u0" in parts else ())

    unread = dict.fromkeys(doubt for reading in readings for doubt in reading.doubts)
    guessed = _blamed_on_assumed_times(main, found, "t_end" in asked)
    doubts = [Notice("assumed", doubt) for doubt in (*unread, *guessed)]
    doubts += comparison.case.guesses
    verdict, reason = found.verdict, full_reason(found, order and order.order, "u0" in parts)
    if doubts:
        verdict, reason = "unsure", "The data or the problem may be misread. Settle that first."
    elif blown:
        verdict, reason = "wrong", "One of the runs does not stay bounded."

    limit, suggestion = inference.limit + found.viscosity_doubt, {}
    notes += [inference.note.format(limit=figure(limit, 1))] if parts else []
    if "u0" in parts and not found.causes:  # a cause has spoilt the fit of ε
        suggestion = built_in_problem(comparison.solution, comparison.case, inference.eps_doubt)
    notes += [*remarks, *dict.fromkeys(main.notes), *found.notes]
    if shortfall := _shortfall(readings, asked):
        notes.append(f"The data {shortfall}.")
    if comparison.case.eps == 0 and comparison.max_error > 0.05 * comparison.height:
        notes.append("At ε = 0 the largest error at a shock does not fall with Δx. Go by L1.")
    findings = doubts + found.findings + blown
    figures = main, readings, order, limit, shortfall
    return Report(verdict, reason, findings, notes, parts, suggestion, found.causes, *figures)


def _blamed_on_assumed_times(reading: Reading, found: Examination, has_t_end: bool) -> list[str]:
    """Give a doubt if the data state no times, and other times could account for the error."""
    layout, solution = reading.layout, reading.solution
    if layout.t is not None or found.verdict != "wrong" or solution.blow_up is not None:
        return []
    is_end_assumed = not has_t_end and layout.final_time is None
    if found.causes:
        may_be_times = is_end_assumed and not {"clock", "lag"}.isdisjoint(found.causes)
    else:  # the frames may also be uneven in time
        may_be_times = is_end_assumed or solution.times.size > 2
    doubt = "The data state no times, and the error may come from those assumed. Give t to be sure."
    return [doubt] if may_be_times else []


def _main_and_order(
    readings: list[Reading], is_fitted: bool
) -> tuple[Reading, Convergence | None, list[str]]:
    """Choose the solution whose figures are reported. Return it, the order, and notes on both."""
    if len(readings) == 1:
        return readings[0], None, []
    whole = [each for each in readings if each.solution.blow_up is None]
    order = convergence(whole)
    if isinstance(order, str):
        main = max(readings, key=lambda each: each.comparison.max_error)
        notes = [f"There is no order of convergence: {order}."]
        return main, None, [*notes, f"The figures are those of {main.name}, the worst."]
    main = min(whole, key=lambda each: (each.solution.spacing, -each.solution.times.size))
    notes = [*order.doubts, f"The figures are those of {main.name}, the finest."]
    if is_fitted:
        notes.append("ε is fitted to the finest, which flatters it. State ε for a true order.")
    return main, order, notes


def _shortfall(readings: list[Reading], asked: Mapping[str, Any]) -> str:
    """Say how the data fall short of what was asked for, which no error would show."""
    case, solutions = readings[0].comparison.case, [each.solution for each in readings]
    if any(solution.blow_up is not None for solution in solutions):
        return ""
    if any(solution.missing_points for solution in solutions):
        return "have a frame that lacks points"
    last = max(float(solution.times[-1]) for solution in solutions)
    if last <= case.t_start:
        return "hold only the initial condition"
    t_end = read_settings({"t_end": asked.get("t_end")}).get("t_end", last)
    if t_end - last > 0.03 * (t_end - case.t_start):  # a run may stop a step early
        return f"end at t = {plain(last)}, before t_end = {plain(t_end)}"
    return ""


def _with_the_files_own(asked: dict[str, Any], source: Source) -> tuple[dict[str, Any], list[str]]:
    """Add the settings that the file states to the user's, which come first. Give notes on it."""
    own = {n: v for n, v in stated_settings(source.contents).items() if n in PROBLEM_NAMES}
    try:
        eps, notes = read_settings({"eps": own.get("eps")}).get("eps"), []
    except SettingsError as error:
        eps, notes = None, [f"The file's own ε is passed over: {error}"]
    if is_stated(asked):
        if eps is not None and not math.isclose(eps, Posed(asked).case.eps, rel_tol=0.005):
            notes = [f"The file states ε = {plain(eps, 6)}, which is not the problem's."]
        is_its_own = "seed" in own and own.get("problem") == asked.get("problem")
        return ({"seed": own["seed"]} if is_its_own else {}) | asked, notes
    with suppress(SettingsError):  # such as an initial condition that was a function
        if is_stated(own):
            Posed(own | asked).case  # noqa: B018 (it raises if they do not fit)
            return own | asked, ["The problem is the one that the file states."]
    if eps is None or "eps" in asked:
        return asked, notes
    return {"eps": eps} | asked, [f"ε = {plain(eps, 6)} is the value that the file states."]


def _read(source: Source, settings: Mapping[str, Any], options: Options) -> Reading:
    """Read a source. An error in its data is raised with its name in front."""
    reader = Reader(source, settings, options.cell_averages, options.deadline)
    try:
        return reader.read(options.reading)
    except DataError as error:
        raise DataError(f"{source.name}: {error.reason}", list(error.choices.items())) from None
