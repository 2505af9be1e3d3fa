"""The layouts that a table may have."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations

import numpy as np

from burgers_core.files import labels
from burgers_core.files.cells import number_in
from burgers_core.files.contents import (
    Array,
    DataError,
    Table,
    is_mesh,
    is_monotone,
    repeated_edges,
)
from burgers_core.files.layouts.layout import Layout, as_fallbacks, is_counter

_MOST_VARIABLES = 12  # columns that are offered one by one


def table_layouts(table: Table) -> Iterator[Layout]:
    """Yield the layouts that suit the columns which the header names x and t, if it names any."""
    table = _without_counters(table)
    roles = [labels.role_of(cell) for cell in table.header]
    x, t = (roles.index(role) if roles.count(role) == 1 else None for role in ("x", "t"))
    # Beside a row of numbers, the name in the corner may belong to that row and not to its column.
    has_corner = len(roles) > 3 and None not in map(number_in, table.header[1:])
    if x is not None and t is not None:
        found = _rows(table, t, x)
    elif x is not None:
        found = chain(_beside_x(table, x), as_fallbacks(_beside_t(table, 0) if has_corner else ()))
    elif t is not None:
        found = chain(_beside_t(table, t), as_fallbacks(_beside_x(table, 0) if has_corner else ()))
    else:
        found = _below_column_numbers(table)
    for layout in found:
        if table.name:
            variable = f"{table.name} {layout.variable}".strip()
            layout = replace(layout, key=f"{table.name}:{layout.key}", variable=variable)
        yield layout


def _without_counters(table: Table) -> Table:
    """Drop the row numbers that pandas and many loops write first."""
    values, header = table.values, table.header
    roles = [labels.role_of(cell) for cell in header]
    if min(values.shape) < 3 or not ("x" in roles or "t" in roles):
        return table
    kept = [
        column
        for column, role in enumerate(roles)
        if not (role == "index" and (column < 3 or header[column].islower()))
        and not (column == 0 and not header[0] and is_counter(values[:, 0]))
    ]
    if len(kept) == len(header) or len(kept) < 2:
        return table
    return replace(table, values=values[:, kept], header=[header[column] for column in kept])


def _below_column_numbers(table: Table) -> Iterator[Layout]:
    """Yield the layouts of an unnamed table, whose first row may be pandas' header 0, 1, 2, …"""
    values = table.values
    has_index = bool(np.isnan(values[0, 0]))
    first = values[0, 1:] if has_index else values[0]
    if table.header or len(values) < 4 or not np.array_equal(first, np.arange(first.size or 1)):
        yield from _unnamed(table)
        return
    is_counted = has_index and is_counter(values[1:, 0])
    comments = [(max(row - 1, 0), text) for row, text in table.comments]
    below = replace(table, values=values[1:, 1:] if is_counted else values[1:], comments=comments)
    if is_counted or (has_index and first.size == 1):
        yield from _unnamed(below)
        yield from as_fallbacks(_with_margins(table))
    elif has_index or first.size > 6:
        yield from _unnamed(table)
    elif first.size > 1 and _has_coordinates(below.values) and _first_row_is_apart(values):
        yield from _unnamed(below)
    else:
        yield from _unnamed(table)
        for layout in _unnamed(below):
            yield layout.varied("headed", "below a row of column numbers", is_fallback=True)


def _first_row_is_apart(values: Array) -> bool:
    """Whether the first row spoils the table's coordinates, or makes the first column uneven."""
    return not _has_coordinates(values) or (_is_even(values[1:, 0]) and not _is_even(values[:, 0]))


def _is_even(values: Array) -> bool:
    return is_monotone(values) and np.allclose(np.diff(values), values[1] - values[0], 0.01, 0)


def _has_coordinates(values: Array) -> bool:
    return is_mesh(values[:, 0]) or (values.shape[1] > 2 and bool(_coordinate_columns(values)))


def _variables(table: Table, taken: tuple[int, ...]) -> Iterator[tuple[Array, str, int]]:
    """Yield each column that is not taken as a candidate for u, with its name and its rank."""
    others = [column for column in range(table.values.shape[1]) if column not in taken]
    for column in others[:_MOST_VARIABLES]:
        name = table.header[column] if table.header else ""
        rank = 1 if table.header and not name else labels.rank_as_solution(name)
        if not name or table.header.count(name) > 1:
            name = "u" if len(others) == 1 else f"column {column + 1}"
        yield table.values[:, column], name, rank


def _rows(table: Table, t: int, x: int) -> Iterator[Layout]:
    order = "t,x" if t < x else "x,t"
    for u, name, rank in _variables(table, (t, x)):
        how = f"from rows of {order.replace(',', ', ')}, {name}"
        yield Layout(f"{order},{name}", u, table.values[:, x], table.values[:, t], how, name, rank)


def _beside_x(table: Table, column: int) -> Iterator[Layout]:
    """Yield the layouts in which that column is x, and the others are times or variables."""
    x = table.values[:, column]
    if (starts := _block_starts(x)) is not None:
        yield from _blocks(table, column, starts)
        return
    count = table.values.shape[1] - 1
    header = table.header[:column] + table.header[column + 1 :]
    times = _column_times(table, header, count)
    if times is None and count > 1:
        _refuse_miscounted_times(table, count)
    are_variables = times is None and len(set(header)) == count
    if count > 1:
        frames = np.delete(table.values, column, axis=1).T
        how = "from x and a column per time"
        yield Layout("x,u(t)", frames, x, times, how, rank=5 if are_variables else 0)
    if count == 1 or times is None:
        time = times if count == 1 else _column_times(table, [], 1)
        # Without a header, a few columns may as well be a result beside its exact solution.
        penalty = 0 if count <= 2 or are_variables or (count == 3 and time is not None) else 6
        for u, name, rank in _variables(table, (column,)):
            how = f"from columns x, {name}"
            yield Layout(f"x,{name}", u[None], x, time, how, name, rank + penalty)


def _refuse_miscounted_times(table: Table, count: int) -> None:
    """Refuse a table whose comment lists nearly as many times as its `count` columns of u."""
    for _, comment in table.comments[:200]:
        stated = len(set(labels.stated_times(comment)))
        if stated > 2 and abs(stated - count) <= 2 and stated != len(table.values):
            raise DataError(f"It names {stated} times, but has {count} columns beside x.")


def _beside_t(table: Table, column: int) -> Iterator[Layout]:
    """Yield the layouts in which that column is t."""
    header = table.header[:column] + table.header[column + 1 :]
    t, frames = table.values[:, column], np.delete(table.values, column, axis=1)
    if not is_monotone(t) and t.size > 1 and frames.shape[1] > 1:  # x has a name of its own
        yield from _rows(table, column, 1 if column == 0 else 0)
    elif frames.shape[1] > 2:
        x = labels.header_numbers(header)
        yield Layout("t,u(x)", frames, x, t, "from t and a column per point")


def _column_times(table: Table, header: list[str], count: int) -> Array | None:
    """Return a time for each column, from the header or else from the nearest comment."""
    numbers = labels.header_numbers(header)
    if numbers is not None and labels.header_role(header) == "t":
        return numbers
    comments = [text for _, text in reversed(table.comments[:200])]
    listed = map(labels.listed_times, comments if count > 1 else [])
    for times in chain(map(labels.stated_times, comments), listed):
        if len(times) == count == len(set(times)):
            return np.array(times)
    if count == 1:  # the number in "u1" or "N=100" is no time
        is_time = numbers is not None and labels.is_timed_heading(header[0])
        return numbers if is_time else None
    return numbers if numbers is not None and is_monotone(numbers) else None


def _block_starts(x: Array) -> Array | None:
    """Return the first row of each block, if x begins again for each time."""
    if x.size < 6 or not np.isfinite(x).all():
        return None
    steps = np.diff(x) * np.sign(x[1] - x[0])
    starts = np.r_[0, 1 + np.flatnonzero((steps < 0) & ~repeated_edges(x))]
    if starts.size < 2 or np.diff(np.r_[starts, x.size])[:-1].min() < 3:
        return None
    return starts if np.ptp(x[starts]) < np.ptp(x) / 4 else None


def _blocks(table: Table, column: int, starts: Array) -> Iterator[Layout]:
    x, lengths = table.values[:, column], np.diff(np.r_[starts, len(table.values)])
    stated = {
        row: found[0]
        for row, text in table.comments
        if len(found := labels.stated_times(text)) == 1
    }
    for rows in (starts.tolist(), (starts + lengths).tolist()):  # above each block, or below it
        if all(row in stated for row in rows):
            times: Array | None = np.array([stated[row] for row in rows])
            break
    else:
        times = _column_times(table, [], starts.size)
    is_regular = np.ptp(lengths) == 0 and (x.reshape(starts.size, -1) == x[: lengths[0]]).all()
    for u, name, rank in _variables(table, (column,)):
        key, how = f"blocks x,{name}", f"from a block of x, {name} per time"
        if is_regular:
            yield Layout(key, u.reshape(starts.size, -1), x[: lengths[0]], times, how, name, rank)
        elif times is not None:
            yield Layout(key, u, x, times.repeat(lengths), how, name, rank)


def _unnamed(table: Table) -> Iterator[Layout]:
    """Yield every layout that the numbers allow, for the fit or the user to choose from."""
    values, header = table.values, table.header
    rows, columns = values.shape
    if min(rows, columns) == 1:
        yield Layout("u", values.reshape(1, -1), None, _column_times(table, [], 1), "from one list")
        return
    if 3 <= columns <= 4 and rows > 2 and _is_numbering(values[:, 0]) and is_mesh(values[:, 1]):
        numbered = replace(table, values=values[:, 1:], header=header[1:])
        yield from (replace(found, key=f"i,{found.key}") for found in _beside_x(numbered, 0))
        return
    if 3 <= columns <= 6 and (pair := _coordinate_columns(values)):
        yield from _rows(table, *pair)
        yield from _rows(table, *pair[::-1])
        return
    repeats = np.unique(values[:, 0]).size <= 0.6 * rows
    if columns <= 4 and repeats and _block_starts(values[:, 0]) is not None:
        yield from _beside_x(table, 0)
        return
    found = list(_with_margins(table))
    if not (np.isnan(values[0, 0]) and found):  # an empty corner is the sign of margins
        is_narrow = min(rows, columns) <= 3 and any(layout.has_a_mesh for layout in found)
        found += [replace(layout, rank=3 if is_narrow else 0) for layout in matrix_layouts(table)]
    if columns == 3 and rows > 8 and not is_mesh(values[:, 0]):  # scattered points
        found += as_fallbacks(chain(_rows(table, 0, 1), _rows(table, 1, 0)))
    yield from (each if each.has_a_mesh else replace(each, rank=each.rank + 4) for each in found)


def _is_numbering(values: Array) -> bool:
    """Whether a column counts the rows, or the elements that they belong to."""
    steps = np.diff(values)
    return bool(values[0] in (0, 1) and np.isin(steps, (0, 1)).all() and steps.sum() > 1)


def _with_margins(table: Table) -> Iterator[Layout]:
    """Yield the layouts with coordinates in the first column, the first row, or both."""
    values = table.values
    down, across, inner = values[1:, 0], values[0, 1:], values[1:, 1:]
    if is_mesh(down) and is_mesh(across):
        yield Layout("x\\t", inner.T, down, across, "with x down the side and t along the top")
        yield Layout("t\\x", inner, across, down, "with t down the side and x along the top")
    if is_mesh(values[:, 0]):
        if len(values) > 2:
            yield from _beside_x(table, 0)
        # Two or three values are in order by chance, so they count no more than a bare matrix.
        if is_monotone(values[:, 0]):
            rank = 3 if len(values) <= 3 else 0
            yield from (replace(layout, rank=rank) for layout in _beside_t(table, 0))
    elif values.shape[1] == 2 and len(values) > 4 and np.unique(values[:, 0]).size == len(values):
        yield from _beside_x(table, 0)  # in no order
    if values.shape[1] > 3 and is_mesh(values[0]) and not table.header:
        times = _column_times(table, [], len(values) - 1)
        yield Layout("x;u", values[1:], values[0], times, "from a row of x and a row per time")
        yield Layout("t;u", values[1:].T, None, values[0], "from a row of t and a row per point")
    if len(values) == 3 and values.shape[1] > 3 and (pair := _coordinate_columns(values.T)):
        for order in (pair, pair[::-1]):
            yield from _rows(Table(values.T), *order)


def matrix_layouts(table: Table) -> Iterator[Layout]:
    """Yield the whole table as u, in each order of the axes that its header allows."""
    values = table.values
    role = labels.header_role(table.header) if table.header else ""
    numbers = labels.header_numbers(table.header)
    if role != "x":
        times = _column_times(table, table.header, values.shape[1])
        yield Layout("[x,t]", values.T, None, times, "from a matrix [x, t]")
    if role != "t":
        times = _column_times(table, [], len(values))
        x = numbers if numbers is not None and is_monotone(numbers) else None
        yield Layout("[t,x]", values, x, times, "from a matrix [t, x]")


def _coordinate_columns(values: Array) -> tuple[int, int] | None:
    """Find two columns that make a grid, or of which one holds still while the other rises."""
    if len(values) < 6:
        return None
    finite = [c for c in range(3) if np.isfinite(values[:, c]).all()]
    counts = {column: np.unique(values[:, column]).size for column in finite}
    for a, b in combinations(finite, 2):
        few, many = sorted((counts[a], counts[b]))
        is_grid = few * many - many < len(values) <= few * many  # the last frame may be cut short
        if is_grid and few > 1 and few * many < 2 * len(values):
            return a, b
    for still, rising in ((0, 1), (1, 0)):
        if still in finite and rising in finite and counts[still] <= len(values) / 3:
            steps = np.diff(values[:, still])
            goes_on = (np.diff(values[:, rising]) > 0) | repeated_edges(values[:, rising])
            if (steps >= 0).all() and goes_on[steps == 0].all():
                return still, rising
    return None
