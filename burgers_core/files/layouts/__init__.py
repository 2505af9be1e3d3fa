"""Every way to read a file's contents, and what the file says about its problem."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from burgers_core.files import labels
from burgers_core.files.cells import number_in
from burgers_core.files.contents import Array, Contents, DataError, is_monotone
from burgers_core.files.layouts.arrays import array_layouts, scalar_in
from burgers_core.files.layouts.layout import (
    Layout,
    with_counters_doubted,
    with_empty_frames,
    with_other_times,
)
from burgers_core.files.layouts.tables import table_layouts

_MOST_LAYOUTS = 60
_STEP = "dt|delta_?t|Δt"


class Span(NamedTuple):
    """An even coordinate, with as many values as the data need."""

    first: float
    last: float


Coordinate = Array | Span | None


class Source(NamedTuple):
    """A file or an object to be judged, with any x and t that are to replace its own."""

    name: str
    contents: Contents
    x: Coordinate = None
    t: Coordinate = None


def layouts_of(source: Source) -> list[Layout]:
    """List every way to read a source. Raise a DataError if there is none."""
    file_name, contents, x, t = source
    found = _completed(contents, x, t)
    given = {name: c for name, c in (("x", x), ("t", t)) if isinstance(c, np.ndarray)}
    if not found and given:  # they may be a meshgrid, cell edges, or one pair for each value
        arrays = {n: a for n, a in contents.arrays.items() if labels.role_of(n) not in given}
        arrays |= {table.name: np.atleast_1d(table.values.squeeze()) for table in contents.tables}
        spans = (None if name in given else c for name, c in (("x", x), ("t", t)))
        found = _completed(Contents(arrays | given, facts=contents.facts), *spans)
    if not found and t is None:  # t may list every step, where u holds only some
        found = _without_times(contents, x)
    if not found:
        shapes = {name or "the array": a.shape for name, a in contents.arrays.items()}
        shapes |= {table.name or "the table": table.values.shape for table in contents.tables}
        shapes |= {f"the given {name}": values.shape for name, values in given.items()}
        listed = (f"{n} ({' × '.join(map(str, shape))})" for n, shape in islice(shapes.items(), 8))
        raise DataError(f"No u fits x and t among {', '.join(listed)}.")
    if (final_time := labels.time_in_name(file_name)) is None:
        final_time = _stated(contents, f"(?-i:T)|{labels.FINAL_TIME}")
    if final_time is None and (clock := contents.facts.get("t")):  # as the time loop left it
        final_time = scalar_in({"t": clock}, "t")
    step, number = _stated(contents, _STEP), labels.number_in_name(file_name)
    found = [replace(f, final_time=final_time) if f.final_time is None else f for f in found]
    return [option for layout in found for option in with_other_times(layout, step, number)]


def _without_times(contents: Contents, x: Coordinate) -> list[Layout]:
    """List the layouts without the file's t, of which only the last value is kept."""
    times = {n: a for n, a in contents.arrays.items() if labels.role_of(n) == "t" and a.ndim == 1}
    others = {name: values for name, values in contents.arrays.items() if name not in times}
    if not times or not is_monotone(listed := next(iter(times.values())).real):
        return []
    found = _completed(replace(contents, arrays=others), x, None)
    return [replace(layout, final_time=float(listed.max())) for layout in found]


def _stated(contents: Contents, names: str) -> float | None:
    """Find a number that the file holds under one of those names, or gives in a comment."""
    values = [scalar_in(contents.facts, names)]
    values += [labels.stated_value(text, names) for text in contents.comments]
    return next((value for value in values if value is not None), None)


def _completed(contents: Contents, x: Coordinate, t: Coordinate) -> list[Layout]:
    """List the file's layouts that the given x and t fit, with those in place of its own."""
    found: dict[str, Layout] = {}
    step = _stated(contents, _STEP)
    counts = t is None and contents.facts.get("t/units") == "steps"
    for layout in islice(_as_saved(contents), _MOST_LAYOUTS):
        if (completed := _with_given(layout, x, t)) is None:
            continue
        is_given = x is not None and t is not None
        for option in [completed] if is_given else with_counters_doubted(completed, step, counts):
            if (x is None or option.x is not None) and (t is None or option.t is not None):
                found.setdefault(option.key, option)
    return list(found.values())


def _as_saved(contents: Contents) -> Iterator[Layout]:
    tables = contents.tables
    for table in tables:
        is_alone, time = len(tables) == 1 and not contents.arrays, labels.time_in_name(table.name)
        for layout in table_layouts(replace(table, name="") if is_alone else table):
            yield from with_empty_frames(replace(layout, final_time=time), table)
    yield from array_layouts(contents)


def _with_given(layout: Layout, x: Coordinate, t: Coordinate) -> Layout | None:
    """Put any given x and t into the layout. Return None if they do not fit it."""
    if not layout.is_matrix:
        return layout if x is None and t is None else None
    for name, given, count in zip("tx", (t, x), layout.u.shape, strict=True):
        if isinstance(given, Span):
            given = np.linspace(*given, count) if count > 1 else np.array([given.last])
        if given is not None:
            if given.shape != (count,):
                return None
            layout = replace(layout, **{name: given})  # type: ignore[arg-type]
    return layout


def stated_settings(contents: Contents) -> dict[str, str]:
    """Return the settings that `export` wrote into the file, or else only a stated ε."""
    written = [c.removeprefix("settings:") for c in contents.comments if c.startswith("settings:")]
    for text in (contents.facts.get("settings", ""), *written):
        with suppress(ValueError, RecursionError):
            settings = json.loads(text)
            if isinstance(settings, dict) and isinstance(settings.get("problem"), str):
                return {k: v for k, v in settings.items() if isinstance(v, str)} | _seed(contents)
    eps = _stated(contents, labels.VISCOSITY)
    return {} if eps is None else {"eps": repr(eps)}


def _seed(contents: Contents) -> dict[str, str]:
    """Return the seed of the sample that was taken as a setting, if the file states it."""
    seeds = contents.arrays.get("seeds")
    if seeds is not None and seeds.shape == (contents.sample_count,):
        return {"seed": f"{seeds[contents.sample].real:.17g}"}
    seed = contents.facts.get("seeds") or contents.facts.get("seed")
    return {"seed": seed} if seed and number_in(seed) is not None else {}
