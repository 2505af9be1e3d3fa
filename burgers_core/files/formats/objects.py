"""Data that are given in Python: arrays, tensors, dicts, DataFrames and xarray's objects."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from burgers_core.files.contents import Array, Contents, DataError, Table, printable, real_values
from burgers_core.files.formats.netcdf import attributes_in, unpacked
from burgers_core.files.labels import role_of
from burgers_core.files.variables import Pick, Variable, contents_of, plain_array


def read_object(given: Any, pick: Pick) -> tuple[str, Contents]:
    """Return what to call the object in messages, and its contents."""
    if is_xarray(given):
        return "the arrays", contents_of(_xarray_variables(given), pick)
    if hasattr(given, "to_frame") and hasattr(given, "index"):  # a Series has x or t in its index
        given = given.to_frame("u")
    if hasattr(given, "columns") and hasattr(given, "index"):
        return "the table", Contents(tables=[_from_data_frame(given)])
    if isinstance(given, Mapping):
        return "the arrays", contents_of(given, pick)
    if named := with_axes_named(given):
        return "the arrays", contents_of(named, pick)
    return "the array", contents_of({"u": as_array(given, "u")}, pick)


def is_xarray(given: Any) -> bool:
    return hasattr(given, "coords") and hasattr(given, "dims")


def with_axes_named(given: Any) -> dict[str, Any] | None:
    """Name the parts of a solution with its axes, such as the (x, t, u) that a solver returns."""
    if not isinstance(given, list | tuple) or len(given) != 3:
        return None
    if not all(hasattr(item, "shape") or _is_numbers(item) for item in given):
        return None
    shapes = [[length for length in np.shape(item) if length != 1] for item in given]
    short, long, u = sorted(range(3), key=lambda k: len(shapes[k]))
    if len(shapes[u]) == 2 and sorted([*shapes[short], *shapes[long]]) == sorted(shapes[u]):
        return {f"arr_{short}": given[short], f"arr_{long}": given[long], "u": given[u]}
    if not shapes[short] and len(shapes[u]) == 1 and shapes[long] == shapes[u]:
        # With one time, x and u are alike. u is the matrix, or else is left to the layouts.
        long, u = sorted((long, u), key=lambda k: len(np.shape(given[k])))
        name = "u" if len(np.shape(given[u])) > len(np.shape(given[long])) else f"arr_{u}"
        return {"t": given[short], f"arr_{long}": given[long], name: given[u]}
    return None


def _is_numbers(item: Any) -> bool:
    return all(isinstance(each, Real) for each in (item if isinstance(item, list) else [item]))


def as_array(given: Any, what: str) -> Array:
    try:
        values = plain_array(given)
        if values.dtype.kind == "O" and given is not None:
            values = values.astype(float)
        if values.dtype.kind in "fiuc" or values.dtype.names:
            return values
    except (TypeError, ValueError):
        pass
    raise DataError(f"{what} is not an array of numbers, with rows of equal length.")


def _from_data_frame(frame: Any) -> Table:
    """Convert a DataFrame's numbers. Its index counts among them if it is named or of floats."""
    if not any(frame.index.names) and frame.index.dtype.kind == "f":
        across = role_of(str(frame.columns.name))
        frame = frame.rename_axis({"x": "t", "t": "x"}.get(across, "coordinate"))
    if any(frame.index.names):
        frame = frame.reset_index()
    frame = frame.select_dtypes("number")
    is_numbered = list(frame.columns) == list(range(frame.shape[1]))
    header = [] if is_numbered else [printable(column) for column in frame.columns]
    if not frame.size:
        raise DataError("The table has no numbers.")
    values = as_array(frame.to_numpy(na_value=np.nan), "the table")
    return Table(real_values(values, ""), "", header)


def _xarray_variables(given: Any) -> dict[str, Any]:
    """Return the variables of a Dataset, or a DataArray as u, with coordinates and attributes."""
    variables = attributes_in(given.attrs)
    data = dict(given.data_vars) if hasattr(given, "data_vars") else {"u": given}
    for name, array in (dict(given.coords) | data).items():
        if array.dtype.kind in "mM":  # dates count from the first, and durations in seconds
            values = np.asarray(array.values)
            durations = values - values.min() if array.dtype.kind == "M" else values
            variables[name] = durations / np.timedelta64(1, "s")
        elif array.dtype.kind in "fiuc":
            variables |= {name: _xarray_variable(array)} | attributes_in(array.attrs, f"{name}/")
    return variables


def _xarray_variable(array: Any) -> Variable:
    def read(index: tuple[Any, ...]) -> Array:
        return np.asarray(array[index].values)

    # xarray leaves the packing in `attrs` until it has applied it, and then in `encoding`.
    is_packed = np.dtype(array.encoding.get("dtype", float)).kind in "iu"
    rounding = abs(float(array.encoding.get("scale_factor", 0))) / 2 if is_packed else 0.0
    variable = Variable(array.shape, read, tuple(map(str, array.dims)), rounding)
    return unpacked(variable, array.dtype, array.attrs)
