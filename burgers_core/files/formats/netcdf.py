"""Classic NetCDF, and the CF conventions for packed and missing values that NetCDF-4 shares."""

import io
from collections.abc import Mapping
from typing import IO, Any

import numpy as np

from burgers_core.files.contents import Array, Budget, Contents
from burgers_core.files.variables import Pick, Variable, contents_of

PACKING = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")
MOST_ATTRIBUTES = 50  # that are looked at, for each variable or group
# What the library leaves where nothing was written, unless _FillValue says otherwise.
_UNWRITTEN_FLOAT, _UNWRITTEN_PACKED = 9.969209968386869e36, {2: -32767, 4: -2147483647}


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    from scipy.io import netcdf_file

    class File(netcdf_file):
        def _read_gatt_array(self) -> None:
            """Keep the file's attributes apart, or one such as "mode" would overwrite SciPy's."""
            self._attributes.update(self._read_att_array())

    budget.require(stream.seek(0, io.SEEK_END) // 8 - 10_000)  # it is never compressed
    stream.seek(0)
    # From memory, so that a damaged length cannot allocate more than the file holds.
    with File(io.BytesIO(stream.read()), mmap=False) as file:
        variables = attributes_in(file._attributes)
        for name, stored in file.variables.items():
            budget.spend(stored.data.size)
            variable = Variable.of(stored.data)._replace(dimensions=stored.dimensions)
            variables[name] = unpacked(variable, stored.data.dtype, stored._attributes)
            variables |= attributes_in(stored._attributes, f"{name}/")
    return contents_of(variables, pick)


def attributes_in(attributes: Mapping, prefix: str = "") -> dict[str, Any]:
    """Return the attributes that are one number or text, such as nu or units."""
    return {
        f"{prefix}{name}": value
        for name, value in list(attributes.items())[:MOST_ATTRIBUTES]
        if isinstance(value, str | bytes | int | float | np.number) and name not in PACKING
    }


def unpacked(variable: Variable, dtype: np.dtype, attributes: Mapping[str, Any]) -> Variable:
    """Return the variable with its scale and offset applied, and NaN for its fill values."""
    scale, offset, fill, missing, unsigned = (attributes.get(key) for key in PACKING)
    is_packed = scale is not None or offset is not None
    if dtype.kind not in "fiu":
        return variable
    if fill is None and dtype.itemsize >= 4 and dtype.kind == "f":
        fill = dtype.type(_UNWRITTEN_FLOAT)
    elif fill is None and is_packed and dtype.kind == "i":
        fill = _UNWRITTEN_PACKED.get(dtype.itemsize)
    marks = [np.ravel(mark) for mark in (fill, missing) if mark is not None]
    marks = [mark.astype(dtype) for mark in marks if mark.dtype.kind in "fiu"]
    step, zero = _number(scale, 1.0), _number(offset, 0.0)

    def read_unpacked(index: tuple[Any, ...]) -> Array:
        values = stored = variable.read(index)
        if dtype.kind == "i" and "true" in str(unsigned).lower():
            values = stored.view(stored.dtype.str.replace("i", "u"))
        if is_packed:
            values = values * step + zero
        for mark in marks:
            if (is_missing := np.isin(stored, mark)).any():
                values = np.where(is_missing, np.nan, values)
        return np.asarray(values)

    rounding = abs(step) / 2 if is_packed and dtype.kind != "f" else variable.rounding
    return variable._replace(read=read_unpacked, rounding=rounding)


def _number(attribute: Any, default: float) -> float:
    return default if attribute is None else float(np.ravel(attribute)[0])
