"""Join frames that one file holds as numbered variables, groups or sheets."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from burgers_core.files import labels
from burgers_core.files.cells import number_in
from burgers_core.files.contents import Array, Contents, Table, is_monotone

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def with_sheets_joined(tables: list[Table]) -> list[Table]:
    """Join sheets of one shape that are named for their times, as the blocks of one table."""
    times = [labels.number_in_name(table.name) for table in tables]
    forms = {(table.values.shape, tuple(table.header)) for table in tables}
    if len(tables) < 2 or len(forms) > 1 or None in times or len(set(times)) < len(times):
        return tables
    first = tables[0]
    if "t" in map(labels.role_of, first.header) or first.values.shape[1] > 4:
        return tables
    comments = [(k * len(first.values), f"t = {time!r}") for k, time in enumerate(times)]
    return [Table(np.concatenate([table.values for table in tables]), "", first.header, comments)]


def with_series_stacked(contents: Contents) -> Contents:
    """Stack u_000, u_001, … or step_0/u, step_1/u, … as one matrix, with any times they state."""
    arrays = _with_ragged_series_joined(contents)
    for (pattern, _), members in _series(arrays, by_size=True).items():
        if len(members) < 3:
            continue
        stacked = np.array([arrays.pop(name) for name in members])
        if labels.role_of(pattern) == "x":
            arrays["x"] = stacked[0] if (stacked == stacked[0]).all() else stacked
            continue
        is_timed = labels.role_of(pattern) == "t" and not is_monotone(stacked[-1].real)
        arrays["u" if is_timed and "u" not in arrays else pattern] = stacked  # as "t=0.5" names u
        has_times = any(labels.role_of(name) == "t" for name in arrays)
        if not has_times and (times := _times_of(members, contents.facts)) is not None:
            arrays["t"] = times
    return replace(contents, arrays=arrays)


def _series(arrays: Mapping[str, Array], by_size: bool) -> dict[tuple[str, int], dict[str, float]]:
    """Group the vectors whose names differ in one number. Each group is in that number's order."""
    found = defaultdict(list)
    for name, values in arrays.items():
        numbers = _NUMBER.findall(name)
        if values.ndim == 1 and len(numbers) == 1 and not name.startswith("arr_"):
            key = name.replace(numbers[0], "*"), values.size if by_size else 0
            found[key].append((float(numbers[0]), name))
    return {key: {name: n for n, name in sorted(members)} for key, members in found.items()}


def _with_ragged_series_joined(contents: Contents) -> dict[str, Array]:
    """Lay frames end to end, with x and t for each value, if each has a mesh of its own size."""
    arrays, series = dict(contents.arrays), _series(contents.arrays, by_size=False)
    sizes = {key: [arrays[name].size for name in members] for key, members in series.items()}
    mesh = next((key for key in series if labels.role_of(key[0]) == "x"), None)
    if mesh is None or len(set(sizes[mesh])) == 1:
        return arrays
    on_mesh = [key for key in series if sizes[key] == sizes[mesh]]
    t_name = next((name for name in arrays if labels.role_of(name) == "t"), "t")
    stated = (_times_of(series[key], contents.facts) for key in on_mesh)
    times = arrays.get(t_name, next((each for each in stated if each is not None), None))
    if times is None or times.shape != (len(sizes[mesh]),) or np.unique(times).size < times.size:
        return arrays  # then they may be one time on several meshes
    for key in on_mesh:
        arrays[key[0]] = np.concatenate([arrays.pop(name) for name in series[key]])
    return arrays | {t_name: times.repeat(sizes[mesh])}


def _times_of(members: Mapping[str, float], facts: Mapping[str, str]) -> Array | None:
    """Return the times in the members' attributes, or else their numbers unless they only count."""
    times = [_time_of(name, facts) for name in members]
    if None not in times:
        return np.array(times)
    numbers = np.array(list(members.values()))
    return numbers if (numbers % 1).any() or np.diff(numbers, 2).any() else None


def _time_of(name: str, facts: Mapping[str, str]) -> float | None:
    """Return the time in a variable's attributes, or beside it in its group or struct."""
    group = re.sub(r"[^/.]*$", "", name)
    for prefix in (f"{name}/", group):
        for word in ("t", "time", "Time"):
            if prefix and prefix + word in facts:
                return number_in(facts[prefix + word])
    return None
