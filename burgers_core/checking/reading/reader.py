"""Choose among a file's layouts, supply the coordinates that it lacks, and say what was done."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.checking.comparison import exact_at
from burgers_core.checking.inference.boundaries import infer_boundaries, interval_of
from burgers_core.checking.problem import Posed, is_stated
from burgers_core.checking.reading.reading import Reading
from burgers_core.checking.solution import Solution, from_matrix, from_points
from burgers_core.errors import SettingsError
from burgers_core.files.contents import DataError, printable
from burgers_core.files.layouts import Source, layouts_of
from burgers_core.files.layouts.layout import Layout, element_sides
from burgers_core.files.layouts.remarks import remarks_on
from burgers_core.files.rounding import GRIDS, even_grid, evened
from burgers_core.model.inputs.columns import is_sampled
from burgers_core.model.wording import interval, plain
from burgers_core.references.base import ReferenceUnavailable
from burgers_core.solvers.settings import read_settings

_CLEARLY = 0.3  # a reading is taken unasked if its misfit is below this share of any other's
_NO_DOUBT = 3e-5  # a misfit below which no fallback is tried
_GOOD_FIT = 0.02  # the most that a fallback's may be
_MOST_CHOICES = 12


@dataclass(frozen=True)
class Reader:
    source: Source
    settings: Mapping[str, Any]
    averaged: bool
    deadline: float

    @cached_property
    def posed(self) -> Posed | None:
        """The problem, if the settings state one."""
        return Posed(self.settings, deadline=self.deadline) if is_stated(self.settings) else None

    def read(self, asked: str | None) -> Reading:
        """Choose a layout, and say what is doubtful about it."""
        contents, reading = self.source.contents, self._choose(layouts_of(self.source), asked)
        solution, layout = reading.solution, reading.layout
        if sides := element_sides(layout):
            solution = self._worse_side(sides, reading)
        packing = contents.rounding.get(layout.variable, 0.0)
        solution = replace(solution, rounding=max(solution.rounding, packing))
        reading = replace(reading, solution=solution)
        if solution.missing_points:
            reading.doubts.append(solution.missing_points)
        for kind, text in remarks_on(contents, layout, is_confirmed=bool(asked)):
            is_doubt = kind == "doubt" or (kind == "guess" and not _fits(reading))
            (reading.doubts if is_doubt else reading.notes).append(text)
        if contents.sample_count > 1:
            which = f"{contents.sample} of {contents.sample_count:,}"
            return reading.saying(f"It is sample {which}, counted from 0.")
        return reading

    def _worse_side(self, sides: tuple[Layout, Layout], reading: Reading) -> Solution:
        """At each edge between elements, keep the value that is farther from the exact one."""
        if reading.posed is None:
            reading.notes.append(
                "At each edge between elements, the mean of u's two values is used."
            )
            return reading.solution
        left, right = (self._read(side).solution for side in sides)
        exact = exact_at(reading.posed.reference, left.points(np.arange(left.times.size)))
        is_worse = np.abs(left.u - exact) > np.abs(right.u - exact)
        return replace(left, u=np.where(is_worse, left.u, right.u))

    def _choose(self, layouts: list[Layout], asked: str | None) -> Reading:
        """Read the best layout, or the key or variable asked for. `@` and a grid may follow it."""
        by_key = {_squeezed(layout.key): layout for layout in layouts}
        if asked:
            key, _, grid = _squeezed(asked).rpartition("@")
            if grid not in GRIDS:
                key, grid = _squeezed(asked), ""
            variable = key.removeprefix("x,")  # the key for one file of a series names it so
            named = [layout for layout in layouts if variable == _squeezed(layout.variable) != ""]
            if key not in by_key and not named:
                message = f"There is no reading “{printable(asked)}”. These are possible:"
                raise DataError(message, _listed(layouts))
            reading = self._read(by_key[key], grid) if key in by_key else self._best(named)
        else:
            reading = self._best(layouts)
        others = [pair for pair in _listed(layouts) if pair[0] != reading.key.split("@")[0]]
        return replace(reading, choices=dict(others) | reading.choices)

    def _best(self, layouts: list[Layout]) -> Reading:
        """Read the layout that fits clearly best. If there is none, raise a question."""
        usual = [layout for layout in layouts if not layout.is_fallback] or layouts
        lowest = min(layout.rank for layout in usual)
        rivals = [layout for layout in usual if layout.rank == lowest]
        if len({layout.variable for layout in rivals}) > 1:
            raise DataError("More than one variable may be the solution. Which?", _listed(rivals))
        readings, faults = [], []
        for layout in rivals:
            try:
                readings.append(self._read(layout))
            except SettingsError as fault:
                faults.append(fault)
        fallbacks = [layout for layout in layouts if layout.is_fallback and layout.rank <= lowest]
        if better := self._fallback(fallbacks, readings):
            return better
        if not readings:
            raise faults[0]
        if len(readings) == 1:
            return readings[0]
        least = np.min([each.misfit for each in readings])
        fitting = [each for each in readings if not _CLEARLY * each.misfit > least]
        if not all(fitting[0].is_same_as(other) for other in fitting[1:]):
            question = "It can be read in more than one way. Which is meant?"
            if self.posed and least > 5 * _GOOD_FIT:
                question += " None fits the problem, so check that it is the one that was solved."
            raise DataError(question, _listed([each.layout for each in fitting]))
        basis = "the problem" if self.posed else "the equation"
        return fitting[0].saying(f"No other reading fits {basis}.")

    def _fallback(self, layouts: list[Layout], usual: list[Reading]) -> Reading | None:
        """Read the best fallback, if it fits well and clearly better than the usual readings."""
        if not layouts:
            return None
        misfit = min((each.misfit for each in usual), default=math.inf)
        if misfit <= _NO_DOUBT or (misfit == math.inf and not self.posed):
            return None
        best, least = None, min(_CLEARLY * misfit, _GOOD_FIT)
        for layout in layouts:
            with suppress(SettingsError, ReferenceUnavailable):
                if (reading := self._read(layout)).misfit < least:
                    best, least = reading, reading.misfit
        return best and best.saying("That reading fits best.")

    def _read(self, layout: Layout, grid: str = "") -> Reading:
        """Read one layout. An x or a t that it lacks is taken from the problem."""
        if sides := element_sides(layout):
            mean = replace(sides[0], u=(sides[0].u + sides[1].u) / 2)
            return replace(self._read(mean, grid), layout=layout)
        known: dict[str, Any]
        if self.posed:
            known = {"t_start": self.posed.case.t_start, **self.posed.case.values}
        else:
            known = {"t_start": 0.0, **read_settings(self.settings)}
        if goes_by_file := self._trusts_final_time(layout):
            known["t_end"] = layout.final_time
        for name, needed in (("x", {"x_min", "x_max"}), ("t", {"t_end"})):
            if getattr(layout, name) is None and not needed <= known.keys():
                raise DataError(
                    f"It has no {name}, and no problem is stated. State the problem, or give "
                    f"{name} (as {name}=first:last)."
                )
        t, taken = layout.t, []
        if t is None:
            t = np.linspace(known["t_end"], known["t_start"], len(layout.u))[::-1]
            if layout.shares is not None:
                t = t[0] + layout.shares * (t[-1] - t[0])
            even = "even " if np.allclose(np.diff(t, 2), 0) else ""
            span = f"{even}from {plain(t[0])} to " if t.size > 1 else "the final time, "
            whose = ", going by the file" if goes_by_file else ""
            taken.append(f"t is taken as {span}{plain(t[-1])}{whose}")
        if layout.x is not None:
            return self._built(layout, layout.x, t, known, taken)

        def on(mark: str) -> Reading:
            words = f"x is taken as even over {interval(known['x_min'], known['x_max'])}"
            said = [f"{words}, {GRIDS[mark][0]}", *taken]
            x = even_grid(mark, known["x_min"], known["x_max"], layout.u.shape[1])
            reading = self._built(layout, x, t, known, said)
            choices = {f"{layout.key}@{m}": f"x {w}" for m, (w, *_) in GRIDS.items() if m != mark}
            return replace(reading, key=f"{layout.key}@{mark}", choices=choices)

        if grid:
            return on(grid)
        usual = on("centres" if self.averaged else "ends")
        if not self.averaged and _lacks_end_point(usual):
            usual = on("open")
        return _on_best_grid(usual, [on(mark) for mark in GRIDS]) if self.posed else usual

    def _trusts_final_time(self, layout: Layout) -> bool:
        """Whether a layout without t is to end at the time that its file states."""
        if layout.t is not None or layout.final_time is None:
            return False
        # A snapshot's own time is a fact. The span of several frames is the user's to correct.
        return len(layout.u) == 1 or ("t_end" not in self.settings and layout.final_time > 0)

    def _built(self, layout: Layout, x: Any, t: Any, known: Mapping, taken: list[str]) -> Reading:
        """Make the reading with these coordinates. `taken` says how they were assumed."""
        solution = (from_matrix if layout.is_matrix else from_points)(layout.u, x, t)
        x_span = [(known["x_min"], known["x_max"])] if {"x_min", "x_max"} <= known.keys() else []
        t_span = [(known["t_start"], known["t_end"])] if "t_end" in known else []
        x = evened(solution.x, x_span) if solution.has_one_grid else solution.x.astype(float)
        times = evened(solution.times, t_span)
        for name, even, saved in (("x", x, solution.x), ("t", times, solution.times)):
            if not np.array_equal(even, saved):
                taken = [*taken, f"{name} is taken as exactly even, from which it was rounded"]
        solution = replace(solution, x=x, times=times, averaged=self.averaged)
        statement = layout.described(solution.size_in_words)
        statement += ", as cell averages." if self.averaged else "."
        statement += f" {'; '.join(taken)}." if taken else ""
        name, samples = self.source.name, self.source.contents.sample_count
        reading = Reading(name, samples, layout, layout.key, solution, statement)
        if not (posed := self.posed):
            return reading
        is_open = not {"problem", "x_min", "x_max"} & self.settings.keys()
        if is_open and layout.x is not None and not is_sampled(self.settings.get("u0", "")):
            low, high = interval_of(solution, posed.case.periodic)
            if (low, high) != (posed.case.x_min, posed.case.x_max):
                posed = posed.changed(x_min=low, x_max=high)
                reading.notes.append(f"The interval {interval(low, high)} is taken from the grid.")
        return reading.against(posed)


def _squeezed(key: str) -> str:
    return "".join(key.split())


def _listed(layouts: list[Layout]) -> list[tuple[str, str]]:
    """List the keys and descriptions of the likeliest layouts."""
    likeliest = sorted(layouts, key=lambda layout: (layout.is_fallback, layout.rank))
    return [(layout.key, layout.described()) for layout in likeliest[:_MOST_CHOICES]]


def _lacks_end_point(reading: Reading) -> bool:
    """Whether the data are periodic, and their last point does not repeat the first."""
    solution = reading.solution
    if reading.posed:
        u = solution.frame(solution.times.size // 2)
        is_open = abs(u[0] - u[-1]) > 0.1 * abs(u[1 % u.size] - u[0]) + 2 * solution.rounding
        return reading.posed.case.periodic and is_open
    if solution.times.size < 2 or not solution.has_profiles:
        return False
    found, _ = infer_boundaries(solution)
    is_longer = found["x_max"] - found["x_min"] > np.ptp(solution.x) + solution.spacing / 2
    return bool(found["left"] == "periodic" and is_longer)


def _on_best_grid(usual: Reading, readings: list[Reading]) -> Reading:
    """Choose the grid by the first frame or, where that ties as for a step, by the later ones."""
    first = {each.key: each.distance(frames=1) for each in readings}
    best = min(readings, key=lambda each: first[each.key])
    if first[best.key] < _CLEARLY * first[usual.key]:
        return best
    tied = [each for each in readings if first[each.key] < _NO_DOUBT and each.key != usual.key]
    if not tied:
        return usual
    best = min(tied, key=lambda each: each.misfit)
    ratio = (best.misfit / usual.misfit) ** 2  # squared, since a misfit is a geometric mean
    if ratio < _CLEARLY:
        return best
    if ratio > 1 / _CLEARLY:
        return usual
    key = next((r.key for r in tied if r.key.endswith("@centres")), best.key)
    note = f"The data fit about as well with {usual.choices[key]}, which is the reading {key}."
    return replace(usual, notes=[*usual.notes, note])


def _fits(reading: Reading) -> bool:
    return (reading.distance() if reading.posed else reading.misfit) < _GOOD_FIT
