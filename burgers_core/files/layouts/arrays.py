"""The layouts that named arrays may have."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from burgers_core.files import labels
from burgers_core.files.cells import number_in
from burgers_core.files.contents import (
    Array,
    Contents,
    Table,
    is_mesh,
    is_monotone,
    is_real,
    real_values,
)
from burgers_core.files.layouts.layout import Layout
from burgers_core.files.layouts.tables import matrix_layouts, table_layouts

_MOST_VARIABLES = 20
_MOST_COORDINATES = 3

Candidates = list[tuple[str, Array]]  # for x or for t, each with its name


def array_layouts(contents: Contents) -> Iterator[Layout]:
    """Yield the layouts of each array that may be u, ranked by its name."""
    arrays = contents.arrays
    ranks = {
        name: labels.rank_as_solution(name)
        for name in arrays
        if labels.role_of(name) not in ("x", "t")
    }
    for name in sorted(ranks, key=lambda name: (ranks[name], -arrays[name].ndim))[:_MOST_VARIABLES]:
        is_likely = ranks[name] == min(ranks.values())
        if arrays[name].dtype.kind == "c" and not is_likely and not is_real(arrays[name]):
            continue  # Fourier coefficients beside the solution
        u, others = real_values(arrays[name], name), {n: a for n, a in arrays.items() if n != name}
        for layout in _layouts_of(u, name or "u", others, contents):
            # A square matrix with no times to go with it is more likely an operator.
            is_operator = ranks[name] > 0 and layout.t is None and u.shape == (len(u), len(u))
            rank = layout.rank + ranks[name] + (3 if is_operator else 0)
            yield replace(layout, variable=name, rank=rank)


def scalar_in(facts: Mapping[str, str], pattern: str) -> float | None:
    """Find the number whose name matches the pattern, in any letter case and in any group."""
    for name, text in facts.items():
        if re.fullmatch(pattern, re.split(r"[/.]", name)[-1], re.IGNORECASE):
            value = number_in(text)
            if value is not None and np.isfinite(value):
                return value
    return None


def _layouts_of(
    u: Array, name: str, others: Mapping[str, Array], contents: Contents
) -> Iterator[Layout]:
    xs, ts = (_likeliest(others, role, u.shape) for role in ("x", "t"))
    if pointwise := list(_pointwise(u, name, xs, ts)):
        yield from (replace(each, how=contents.origin or each.how) for each in pointwise)
        return
    meshes = {name: a for name, a in others.items() if a.ndim == 1 and is_mesh(a.real)}
    unnamed = _likeliest(meshes, "", u.shape)
    if u.ndim == 1:
        yield from _from_vector(u, name, xs or unnamed, ts, contents.facts)
        return
    if not (xs or ts or unnamed):
        if contents.sample_count:  # a sample of a data set has no coordinates in its margins
            for layout in matrix_layouts(Table(u)):
                yield replace(layout, rank=1 if layout.has_a_mesh else 2)
        else:
            yield from (replace(each, rank=each.rank + 1) for each in table_layouts(Table(u)))
        return
    for axes, frames in (("[x,t]", u.T), ("[t,x]", u)):
        how = contents.origin or f"from a matrix {axes.replace(',', ', ')}"
        is_against_file = contents.axes.get(name, axes) != axes
        layout = Layout(name + axes, frames, None, None, how, rank=4 if is_against_file else 0)
        yield from _with_coordinates(layout, xs, ts, unnamed)


def _likeliest(arrays: Mapping[str, Array], role: str, shape: tuple[int, ...]) -> Candidates:
    """List a few different arrays with that role, those that suit an axis of u first."""
    named = [(name, a.real) for name, a in arrays.items() if labels.role_of(name) == role]
    named.sort(key=lambda pair: not any(0 <= len(pair[1]) - length <= 2 for length in shape))
    kept: Candidates = []
    for name, values in named:
        is_copy = not role and any(np.array_equal(values, other) for _, other in kept)
        if len(kept) < _MOST_COORDINATES and not is_copy:
            kept.append((name, values))
    return kept


def _pointwise(u: Array, name: str, xs: Candidates, ts: Candidates) -> Iterator[Layout]:
    """Yield layouts with x and t for every value: a meshgrid, a moving mesh, a network's inputs."""
    how = "with x and t for each value"
    for (_, x), (_, t) in product(xs, ts):
        is_alike = x.shape == t.shape == u.shape
        if is_alike and (u.ndim == 2 or not (is_monotone(x) and is_monotone(t))):
            yield Layout(f"{name}(x,t)", u.ravel(), x.ravel(), t.ravel(), how)
            return
    for (_, x), (_, t) in product(xs, ts):
        for axes, t_axis in (("[t,x]", 0), ("[x,t]", 1)):
            if u.ndim == 2 and x.shape == u.shape and t.shape == (u.shape[t_axis],):
                times = np.broadcast_to(np.expand_dims(t, 1 - t_axis), u.shape)
                yield Layout(name + axes, u.ravel(), x.ravel(), times.ravel(), how)
    for _, pairs in xs:
        if u.ndim == 1 and pairs.shape == (u.size, 2):
            for order, (x, t) in (("x,t", pairs.T), ("t,x", pairs.T[::-1])):
                yield Layout(f"{name}({order})", u, x, t, f"with a pair {order} for each value")


def _from_vector(
    u: Array, name: str, xs: Candidates, ts: Candidates, facts: Mapping[str, str]
) -> Iterator[Layout]:
    """Yield the layouts of a list of values: a flattened matrix, or a single frame."""
    for (_, x), (_, t) in product(xs, ts):
        if x.ndim == t.ndim == 1 and t.size > 1 and u.size == x.size * t.size:
            for axes, frames in (("t,x", u.reshape(t.size, -1)), ("x,t", u.reshape(x.size, -1).T)):
                yield Layout(f"{name}[{axes}]", frames, x, t, f"from a flattened matrix [{axes}]")
    stated = scalar_in(facts, f"t|time|sim_time|{labels.FINAL_TIME}")
    if stated is None and len(unnamed := [name for name in facts if name.startswith("arr_")]) == 1:
        stated = number_in(facts[unnamed[0]])  # from np.savez(name, x, t, u)
    how = "from one list"
    if ts:
        stated, how = ts[0][1].max(), f"{how}, taken at the last time"
    times = [] if stated is None else [("t", np.array([stated]))]
    yield from _with_coordinates(Layout(name, u[None], None, None, how, rank=2), xs, times, [])


def _with_coordinates(
    layout: Layout, xs: Candidates, ts: Candidates, unnamed: Candidates
) -> Iterator[Layout]:
    """Pair the layout with each x and t that fit: those named so, or else any monotone vector."""
    others: list[tuple[str, Array | None]] = [*unnamed, ("", None)]
    for (x_name, x), (t_name, t) in product(xs or others, ts or others):
        if x_name and x_name == t_name:
            continue
        found = replace(layout, x=x, t=t, rank=layout.rank + (x is None) + (t is None))
        for role, name, named in (("x", x_name, xs), ("t", t_name, ts)):
            if name and len(named) != 1:
                found = found.varied(f"{role}={name}", f"{role} from {name}")
        for fitted in _fitted(found, "x", x, x_name):
            yield from _fitted(fitted, "t", t, t_name)


def _fitted(layout: Layout, role: str, values: Array | None, name: str) -> Iterator[Layout]:
    """Yield the layout if its x or t fits u, or else each way to shorten that until it does."""
    count = layout.u.shape[1 if role == "x" else 0]
    demoted = replace(layout, rank=layout.rank + 1)
    if values is None or values.shape == (count,):
        yield layout
    elif role == "t" and values.shape == (count + 1,):
        yield demoted.varied("first-times", "without the last t", t=values[:-1])
        yield demoted.varied("last-times", "without the first t", t=values[1:])
    elif role == "x" and values.shape == (count + 1,):
        yield demoted.varied("edges", "x being the cells' edges", x=(values[1:] + values[:-1]) / 2)
        if not re.search("edge|face", name, re.IGNORECASE):
            yield demoted.varied("open", "without the last x", x=values[:-1])
    elif role == "x" and values.shape == (count + 2,):
        yield demoted.varied("interior", "without the first and the last x", x=values[1:-1])
