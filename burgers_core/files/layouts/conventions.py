"""Undo the habits of particular programs, so that their output has an ordinary layout."""

import re
from dataclasses import replace
from itertools import product

import numpy as np

from burgers_core.files import labels
from burgers_core.files.contents import Array, Contents, DataError, Table, is_mesh, resembles
from burgers_core.files.layouts.layout import is_counter
from burgers_core.files.layouts.series import with_series_stacked, with_sheets_joined
from burgers_core.files.variables import Pick, sample_number

_PER_SECOND = {"milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_DEEPXDE = re.compile(r"x(?:, y_true)?, y_pred(?:, y_std)?")
_PARAVIEW_POINT = re.compile(r"(?:Points|Coordinates|Cell ?Centers)[:_]([012XYZ])")
_PARAVIEW_OWN = re.compile(r"vtk\w+|arc_length|TimeStep|(?:Point|Cell|Process) ?I[Dd]|.*Magnitude")


def tidied(contents: Contents, pick: Pick) -> Contents:
    """Return the picked sample of the contents, with every known habit undone."""
    contents = _one_sample(contents, pick)
    tables = [_without_paraview_columns(_with_deepxde_header(each)) for each in contents.tables]
    tables = with_sheets_joined(tables)
    arrays = {name: a for name, a in contents.arrays.items() if not _is_connectivity(name, a)}
    comments = [text for table in tables for _, text in table.comments[:200]]
    contents = replace(contents, arrays=arrays, tables=tables, comments=comments)
    contents = _with_times_in_seconds(with_series_stacked(contents))
    return _with_initial_frame(_without_unwritten_frames(contents))


def _one_sample(contents: Contents, pick: Pick) -> Contents:
    """Keep only the picked sample's rows, if a table has a column of seeds or samples."""
    for table in contents.tables:
        names = [cell.lower() for cell in table.header]
        column = next((names.index(name) for name in ("seed", "sample") if name in names), None)
        if column is None or len(names) < 3:
            continue
        labelled = table.values[:, column]
        seeds = labelled[np.sort(np.unique(labelled, return_index=True)[1])]
        sample = sample_number(pick, seeds.size, seeds)
        rows = np.delete(table.values[labelled == seeds[sample]], column, axis=1)
        if not rows.size:
            raise DataError(f"The column {table.header[column]} has an empty cell.")
        header = table.header[:column] + table.header[column + 1 :]
        facts = contents.facts | ({"seed": f"{seeds[sample]:.17g}"} if "seed" in names else {})
        tables = [replace(table, values=rows, header=header)]
        return Contents({}, tables, facts, sample, seeds.size, remarks=contents.remarks)
    return contents


def _with_times_in_seconds(contents: Contents) -> Contents:
    """Convert times in parts of a second, which xarray uses to save them as whole numbers."""
    for name, values in contents.arrays.items():
        units = contents.facts.get(f"{name}/units", "") if labels.role_of(name) == "t" else ""
        unit, _, origin = units.partition(" since ")
        if unit in _PER_SECOND:
            note = f"{name} is converted from {unit} to seconds."
            contents = contents.amended(("note", note), {name: values / _PER_SECOND[unit]})
        elif origin and unit in ("minutes", "hours", "days"):
            contents = contents.amended(("guess", f"{name} is in {unit}, and is not converted."))
    return contents


def _with_deepxde_header(table: Table) -> Table:
    """Name the columns of DeepXDE, which heads all inputs "x" and may list an absent y_true."""
    heading = next((text for row, text in table.comments[:3] if row == 0), "")
    values, width = table.values, table.values.shape[1]
    if heading == "x" and width == 2 and not is_mesh(values[:, 0]) and len(table.comments) == 1:
        raise DataError("It holds DeepXDE's training points. The prediction is in test.dat.")
    if not _DEEPXDE.fullmatch(heading):
        return table
    outputs = heading.split(", ")[1:]
    is_as_named = width == 1 + len(outputs) and (
        outputs[0] != "y_true" or resembles(values[:, 1], values[:, 2])
    )
    if is_as_named or not 2 < width <= 2 + len(outputs):
        return table
    return replace(table, header=["x", "t", *outputs[2 - width :]])


def _without_paraview_columns(table: Table) -> Table:
    """Reduce ParaView's three coordinates to x and its vectors to the component along it."""
    header, values = table.header, table.values
    points = [column for column, cell in enumerate(header) if _PARAVIEW_POINT.fullmatch(cell)]
    if not points:
        return table
    if "vtkValidPointMask" in header:  # a sampled line may leave the mesh
        values = values[values[:, header.index("vtkValidPointMask")] != 0]
    varying = [column for column in points if len(np.unique(values[:, column])) > 1]
    if len(varying) != 1:
        raise DataError("Its points do not lie along one axis. Save a Plot Over Line of them.")
    across = tuple(f"{mark}{header[k][-1]}" for k in points if k != varying[0] for mark in ":_")
    kept = {"x": varying[0]} | {
        re.sub(rf"[:_]{header[varying[0]][-1]}$", "", cell): column
        for column, cell in enumerate(header)
        if column not in points and not _PARAVIEW_OWN.fullmatch(cell) and not cell.endswith(across)
    }
    return replace(table, values=values[:, list(kept.values())], header=list(kept))


def _is_connectivity(name: str, values: Array) -> bool:
    """Whether a matrix lists the nodes of each element. Finite-element codes often call it T."""
    if values.ndim != 2 or min(values.shape) > 8 or labels.role_of(name) in ("x", "u"):
        return False
    nodes = np.unique(values)
    return is_counter(nodes) and nodes.size > max(values.shape)


def _without_unwritten_frames(contents: Contents) -> Contents:
    """Drop the end of arrays that were allocated ahead, where t and u are still 0 or missing."""
    times = [a for name, a in contents.arrays.items() if labels.role_of(name) == "t"]
    if len(times) != 1 or times[0].ndim != 1 or not _is_written(times[0]).any():
        return contents
    whole, count = times[0].size, int(np.flatnonzero(_is_written(times[0]))[-1]) + 1
    if count == whole or (count > 1 and not times[0][0].real < times[0][count - 1].real):
        return contents
    written = {}
    for name, values in contents.arrays.items():
        if values.ndim == 1 and labels.role_of(name) == "x":
            continue
        axes = [axis for axis, length in enumerate(values.shape) if length == whole]
        blank = [k for k in axes if not _is_written(values.take(range(count, whole), k)).any()]
        if blank:  # a square u may end in zeros both ways, but is small only beside a boundary
            sizes = [np.nansum(np.abs(values.take(count - 1, axis))) for axis in blank]
            written[name] = values.take(range(count), blank[np.argmax(sizes)])
    if not any(values.ndim == 2 for values in written.values()):
        return contents
    note = f"Only the first {count:,} of its {whole:,} frames were written."
    return contents.amended(("note", note), written)


def _is_written(values: Array) -> Array:
    return (values != 0) & ~np.isnan(values)


def _with_initial_frame(contents: Contents) -> Contents:
    """Fill a first frame of zeros from the initial condition, where that has its own variable."""
    initial = {n: a for n, a in contents.arrays.items() if a.ndim == 1 and labels.is_initial(n)}
    for (name, values), (source, first) in product(contents.arrays.items(), initial.items()):
        if values.ndim != 2 or labels.role_of(name) in ("x", "t"):
            continue
        filled = values.astype(np.result_type(values, first))
        for frames in (filled, filled.T):
            is_blank = frames.shape[1] == first.size and not frames[0].any()
            # In a square matrix the zeros may be a boundary, whose neighbour is not like u₀.
            is_square = len(frames) == first.size
            if is_blank and first.any() and (not is_square or resembles(frames[1], first)):
                frames[0] = first
                note = f"The first frame of {name} is all zeros, so {source} takes its place."
                contents = contents.amended(("note", note), {name: filled})
                break
    return contents
