"""Join files that each hold other times of one solution."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from burgers_core.files import labels
from burgers_core.files.contents import Array, Contents, DataError, Remark
from burgers_core.files.layouts import Coordinate, Source, layouts_of
from burgers_core.files.layouts.layout import Layout

# The word before the number in a file's name.
_NUMBERS_FRAMES = {"t", "time", "step", "frame", "snap", "snapshot", "it", "iter", "q"}
_NUMBERS_RUNS = {
    *("run", "case", "trial", "seed", "sample", "v", "mesh", "level", "order", "p", "nx", "nt"),
    *("dt", "dx", "h", "cfl", "eps", "nu", "re"),
}
_EARLIER = 2 / 3  # of the last time: a run that ends before this did not just miss a step
_RUNS_AGREE = 0.05  # of their range: a change of time step or scheme moves u less than this


def joined_frames(sources: Sequence[Source]) -> Source | None:
    """Return the files as one solution, or None if each is a solution of its own."""
    if len(sources) < 2:
        return None
    given = _shared_times(sources)
    try:
        found = [_by_variable(each if given is None else each._replace(t=None)) for each in sources]
    except DataError:
        return None
    parts = [next(iter(layouts.values())) for layouts in found]
    times, guesses = _times(parts, [source.name for source in sources], given)
    if times is None:
        return None
    order = sorted(range(len(parts)), key=lambda k: times[k].min())
    common = [name for name in found[0] if all(name in each for each in found)]
    variables = {name: [found[k][name] for k in order] for name in common}
    if next(iter(found[0])) not in common:  # the files name their solution differently
        variables = {"u": [parts[k] for k in order]}
    first, arrays = sources[order[0]], _arrays(variables, [times[k] for k in order])
    if arrays is None:
        return None
    if "x" in arrays and first.x is None:  # edges or ghost points are matched to u again
        arrays["x"] = _own_mesh(first.contents, arrays["x"])
    counts_steps = guesses and labels.number_in_name(first.name) is None
    contents = replace(
        first.contents,
        arrays=arrays,
        tables=[],
        facts=first.contents.facts | ({"t/units": "steps"} if counts_steps else {}),
        axes=dict.fromkeys(variables, "[t,x]"),
        origin=f"from {len(sources):,} files",
        remarks=[each for each in first.contents.remarks if each[0] != "guess"] + guesses,
    )
    return Source(f"{first.name} and {len(sources) - 1} more", contents, None, given)


def _shared_times(sources: Sequence[Source]) -> Coordinate:
    """Return the list or span of times that was given for all of the files, if one was."""
    times = [np.asarray(source.t) for source in sources]
    is_shared = times[0].size > 1 and all(np.array_equal(each, times[0]) for each in times)
    return sources[0].t if is_shared else None


def _by_variable(source: Source) -> dict[str, Layout]:
    """Return each variable's likeliest layout, the likeliest first. One frame wins a tie."""
    usual = [layout for layout in layouts_of(source) if not layout.is_fallback]
    usual.sort(key=lambda layout: (layout.rank, len(layout.u) > 1))
    found: dict[str, Layout] = {}
    for layout in usual:
        if layout.u.shape == usual[0].u.shape:
            found.setdefault(layout.variable or "u", layout)
    if not found:
        raise DataError("It has no usual layout.")
    return found


def _times(
    parts: list[Layout], names: list[str], given: Coordinate
) -> tuple[list[Array] | None, list[Remark]]:
    """Return each part's times, as it states them or else by its name, with any guess made."""
    if all(part.t is not None for part in parts):
        return [part.t for part in parts if part.t is not None], []
    if not all(part.is_matrix and len(part.u) == 1 for part in parts):
        return None, []
    stated = [part.final_time if part.t is None else float(part.t[0]) for part in parts]
    if None not in stated and len(set(stated)) == len(parts):
        return [np.array([time]) for time in stated], []
    if len({part.u.shape for part in parts}) > 1:
        return None, []
    word, numbers = labels.frame_numbers(names) or ("", [])
    if isinstance(given, np.ndarray):  # a time for each file, in the order of their numbers
        return [np.array([number]) for number in numbers or range(len(parts))], []
    is_unnamed = names[0] == "solution 1"  # arrays in a list
    if not numbers or word in _NUMBERS_RUNS or is_unnamed:
        return None, []
    u = np.array([part.u[0] for part in parts])
    is_alike = np.ptp(u, axis=0).max() <= _RUNS_AGREE * np.ptp(u)
    if is_alike and word not in _NUMBERS_FRAMES and 0 not in numbers:
        return None, []
    guess = "The times are guessed from the numbers in the files' names. Give t to be sure."
    is_sure = given is not None or (word == "t" and any(number % 1 for number in numbers))
    return [np.array([number]) for number in numbers], [] if is_sure else [("guess", guess)]


def _arrays(variables: dict[str, list[Layout]], times: list[Array]) -> dict[str, Array] | None:
    """Stack the parts, given in order of time, or lay them end to end if their meshes differ."""
    parts = next(iter(variables.values()))
    spans = [(each.min(), each.max()) for each in times]
    # A restart may save its first frame again.
    if not all(a[1] <= b[0] and a[0] < b[0] and a[1] < b[1] for a, b in pairwise(spans)):
        return None
    first = parts[0]
    if all(p.is_matrix and p.u.shape[1] == first.u.shape[1] and _same(p.x, first.x) for p in parts):
        arrays = {name: np.concatenate([p.u for p in each]) for name, each in variables.items()}
        return arrays | {"t": np.concatenate(times)} | ({} if first.x is None else {"x": first.x})
    # Runs on several meshes may end a step apart, and those are not frames.
    is_one_mesh = all(_same(part.x, first.x) for part in parts)
    is_spread = spans[0][1] < _EARLIER * spans[-1][1]
    if any(part.x is None for part in parts) or not (is_one_mesh or is_spread):
        return None
    arrays = {name: np.concatenate([p.u.ravel() for p in each]) for name, each in variables.items()}
    x = [np.broadcast_to(part.x, part.u.shape).ravel() for part in parts]  # type: ignore[arg-type]
    t = [t.repeat(part.u.size // t.size) for part, t in zip(parts, times, strict=True)]
    return arrays | {"x": np.concatenate(x), "t": np.concatenate(t)}


def _same(x: Array | None, other: Array | None) -> bool:
    return x is other if x is None or other is None else np.array_equal(x, other)


def _own_mesh(contents: Contents, x: Array) -> Array:
    """Return the file's own x if it is the cells' edges or has both ends beyond u, else `x`."""
    named = (values for name, values in contents.arrays.items() if labels.role_of(name) == "x")
    return next((each for each in named if each.shape in ((x.size + 1,), (x.size + 2,))), x)
