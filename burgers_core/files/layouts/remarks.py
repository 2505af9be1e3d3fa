"""What a layout leaves unexplained: columns and variables that it does not use."""

from collections.abc import Iterator

import numpy as np

from burgers_core.files import labels
from burgers_core.files.contents import Array, Contents, Remark, is_monotone, resembles
from burgers_core.files.layouts.layout import Layout, are_whole, is_counter

_MOST_NAMES = 4


def remarks_on(contents: Contents, layout: Layout, is_confirmed: bool) -> list[Remark]:
    """List the file's remarks, and what the layout leaves over unless the user has chosen it."""
    if is_confirmed:
        return [(kind, text) for kind, text in contents.remarks if kind != "guess"]
    remarks = [*contents.remarks, *_unused_coordinates(contents, layout)]
    rivals, others = _unused_variables(contents, layout)
    question = f"If the right one was judged, confirm it with reading={layout.key}."
    if columns := list(_unused_columns(contents, layout)):
        remarks.append(("doubt", f"Nothing explains the {_named('column', columns)}. {question}"))
    if rivals:
        remarks.append(
            ("doubt", f"The {_named('variable', rivals)} may be the solution. {question}")
        )
    if others:
        remarks.append(("note", f"No use is made of the {_named('variable', others)}."))
    return remarks


def _named(noun: str, names: list[str]) -> str:
    listed = ", ".join(f"“{name}”" for name in names[:_MOST_NAMES])
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return f"{noun} {listed}" if len(names) == 1 else f"{noun}s {listed}{more}"


def _is_used(values: Array, layout: Layout) -> bool:
    used = (part.ravel() for part in (layout.u, layout.x, layout.t) if part is not None)
    return any(np.array_equal(values.ravel(), part, equal_nan=True) for part in used)


def _is_explained(name: str, values: Array, u: Array) -> bool:
    """Whether a name says that it is not the result, and the values do not belie that."""
    is_belied = labels.is_unlike_u(name) and values.shape == u.shape and resembles(values, u)
    return labels.is_self_explanatory(name) and not is_belied


def _unused_columns(contents: Contents, layout: Layout) -> Iterator[str]:
    """Yield the unexplained columns beside u, apart from any that are constant or count rows."""
    for table in contents.tables:
        if len(table.values) != layout.u.size:
            continue
        columns = table.values.T
        if not any(np.array_equal(each, layout.u.ravel(), equal_nan=True) for each in columns):
            continue
        for name, values in zip(table.header, columns, strict=False):
            role = labels.role_of(name)
            is_coordinate = role in ("x", "t") and getattr(layout, role) is not None
            is_plain = np.unique(values).size == 1 or is_counter(values) or _is_used(values, layout)
            is_plain |= not name and are_whole(values)  # the row numbers of a sorted table
            is_mesh = layout.x is not None and np.array_equal(values[: layout.x.size], layout.x)
            is_explained = _is_explained(name, values, layout.u.ravel())
            if not (is_coordinate or is_plain or is_mesh or is_explained):
                yield name


def _unused_variables(contents: Contents, layout: Layout) -> tuple[list[str], list[str]]:
    """Return the variables that may be the solution instead, and the others of its shape."""
    rivals: list[str] = []
    others: list[str] = []
    if (judged := contents.arrays.get(layout.variable)) is None:
        return rivals, others
    rank = labels.rank_as_solution(layout.variable)
    for name, values in contents.arrays.items():
        is_known = labels.role_of(name) in ("x", "t") or _is_explained(name, values, judged)
        if values is judged or is_known or _is_used(values, layout):
            continue
        is_better_named = labels.rank_as_solution(name) < rank
        if values.shape != judged.shape:
            if is_better_named and values.size >= judged.size:
                rivals.append(name)
        elif not np.array_equal(values, judged, equal_nan=True):
            is_rival = is_better_named or resembles(values, judged) or not judged.any()
            (rivals if is_rival else others).append(name)
    return rivals, others


def _unused_coordinates(contents: Contents, layout: Layout) -> Iterator[Remark]:
    """Remark on a likely x or t that does not fit u, where one is assumed in its place."""
    missing = [role for role in ("x", "t") if getattr(layout, role) is None]
    if not missing:
        return
    for name, values in contents.arrays.items():
        role = labels.role_of(name)
        is_coordinate = role in missing or (
            not role and values.ndim == 1 and is_monotone(values.real)
        )
        is_counted = values.ndim == 1 and values.size in layout.u.shape
        if is_coordinate and not is_counted and name != layout.variable:
            size = " × ".join(f"{length:,}" for length in values.shape)
            yield "guess", f"“{name}” ({size}) does not fit u, so {missing[-1]} is assumed."
