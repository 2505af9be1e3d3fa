"""HDF5, which MATLAB's version 7.3 and NetCDF-4 are too. Nothing outside the file is opened."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO, Any

import h5py
import numpy as np

from burgers_core.files.contents import Array, Budget, Contents, DataError, printable
from burgers_core.files.formats.netcdf import MOST_ATTRIBUTES, PACKING, unpacked
from burgers_core.files.formats.record import Record
from burgers_core.files.labels import role_of
from burgers_core.files.variables import DEEPEST, Pick, Variable, contents_of, limit_variables

_BUILT_IN_FILTERS = {1, 2, 3, 4, 5, 6, 32000}  # any other would load a plug-in
_BOOKKEEPING = re.compile(r"^(?:MATLAB_|_|DIMENSION|REFERENCE|CLASS|NAME)|_range$")
_REFERENCE_COST = 100  # following one takes as long as reading this many values
_PANDAS = (
    "It is a pandas HDF store, which is not read. Convert it: pd.read_hdf(name).to_csv('u.csv')"
)


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    with h5py.File(stream, "r") as file:
        variables = _attributes(file, "")
        for count, (name, item) in enumerate(_walk(file, "", 0), 1):
            limit_variables(count)
            if "pandas_type" in item.attrs:  # its columns' names are pickled
                raise DataError(_PANDAS)
            if isinstance(item, h5py.Group):
                variables |= _attributes(item, f"{name}/")
            elif "#refs#" in file and _holds_references(item):
                variables[name] = _matlab_value(item, budget, 0)
            elif isinstance(item, h5py.Dataset):
                _refuse_outside_storage(item, name)
                if variable := _variable(item, budget):
                    variables |= {name: variable} | _attributes(item, f"{name}/")
        return contents_of(variables, pick)


def write(stream: IO[bytes], record: Record, rows: Iterable[Array]) -> None:
    with h5py.File(stream, "w") as file:
        file.update(record.arrays())
        record.fill(file.create_dataset("u", record.shape, "<f8"), rows)
        file.attrs.update(record.facts())


def _walk(group: h5py.Group, prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Yield each item with its path. Soft links are skipped: they may lead to external ones."""
    for name in group:
        kind = group.id.links.get_info(name.encode() if isinstance(name, str) else name).type
        if kind not in (h5py.h5l.TYPE_HARD, h5py.h5l.TYPE_SOFT):
            raise DataError(
                f"{printable(prefix + str(name))} is a link to another file, which is never "
                "followed. Save the data in the file itself."
            )
        if kind == h5py.h5l.TYPE_SOFT or name in ("#refs#", "#subsystem#"):
            continue
        if not _is_opaque(item := group[name]):
            yield f"{prefix}{name}", item
            if isinstance(item, h5py.Group) and depth < DEEPEST:
                yield from _walk(item, f"{prefix}{name}/", depth + 1)


def _is_opaque(item: Any) -> bool:
    """Whether an item's numbers only encode a MATLAB object or a NetCDF dimension."""
    if "MATLAB_sparse" in item.attrs or "MATLAB_object_decode" in item.attrs:
        return True
    return "but not a netCDF variable" in str(_small_attribute(item, "NAME"))


def _holds_references(item: Any) -> bool:
    return isinstance(item, h5py.Dataset) and h5py.check_ref_dtype(item.dtype) is h5py.Reference


def _matlab_value(item: Any, budget: Budget, depth: int) -> Any:
    """Read a cell as a list and a struct as a dict. Their entries are references into the file."""
    if depth > DEEPEST:
        raise DataError("Its structs or cells are nested too deeply.")
    budget.spend(_REFERENCE_COST)
    if _is_opaque(item):
        return None
    if isinstance(item, h5py.Group):
        return {n: _matlab_value(each, budget, depth + 1) for n, each in _walk(item, "", DEEPEST)}
    _refuse_outside_storage(item, item.name or "")
    if _holds_references(item):
        references = _read(item, budget, ()).ravel()
        return [_matlab_value(item.file[each], budget, depth + 1) for each in references]
    variable = _variable(item, budget)
    return variable.read(()) if variable else None


def _refuse_outside_storage(dataset: h5py.Dataset, name: str) -> None:
    properties = dataset.id.get_create_plist()
    if properties.get_external_count() or properties.get_layout() == h5py.h5d.VIRTUAL:
        raise DataError(
            f"{printable(name)} is stored in another file (external or virtual storage), which is "
            "never opened. Save the data in the file itself."
        )
    filters = {properties.get_filter(i)[0] for i in range(properties.get_nfilters())}
    if not filters <= _BUILT_IN_FILTERS:
        raise DataError(f"{printable(name)} is compressed by a plug-in. Save it with gzip.")


def _variable(dataset: h5py.Dataset, budget: Budget) -> Variable | None:
    """Wrap a dataset for reading later, or return None if it holds nothing that can be used."""
    dtype, shape = dataset.dtype, dataset.shape
    is_text = h5py.check_string_dtype(dtype) is not None and shape == ()
    if shape is None or not (is_text or (dtype.kind in "fiucV" and not dtype.hasobject)):
        return None
    in_grid_space = _small_attribute(dataset, "grid_space")  # as Dedalus marks each task
    if in_grid_space is not None and not np.all(in_grid_space):
        if role_of(dataset.name) == "u":
            raise DataError("u holds coefficients, not values. Add the task with layout='g'.")
        return None
    if "MATLAB_class" not in dataset.attrs:
        variable = Variable(shape, partial(_read, dataset, budget), _dimensions(dataset))
        return unpacked(variable, dtype, {key: _small_attribute(dataset, key) for key in PACKING})
    matlab_class = np.asarray(dataset.attrs["MATLAB_class"]).item()
    if "MATLAB_empty" in dataset.attrs or matlab_class in (b"char", b"logical", "char"):
        return None

    def read_transposed(index: tuple[Any, ...]) -> Array:  # MATLAB stores its axes in reverse
        whole = (*index, *[slice(None)] * (len(shape) - len(index)))
        return _read(dataset, budget, whole[::-1]).T

    return Variable(shape[::-1], read_transposed)


def _dimensions(dataset: h5py.Dataset) -> tuple[str, ...]:
    """Name each axis by its label, or else by its first dimension scale."""
    if dataset.ndim < 2 or not {"DIMENSION_LABELS", "DIMENSION_LIST"} & set(dataset.attrs):
        return ()
    return tuple(axis.label or _scale_name(axis) for axis in dataset.dims)


def _scale_name(axis: Any) -> str:
    return (axis[0].name or "") if len(axis) else ""


def _read(dataset: h5py.Dataset, budget: Budget, index: tuple[Any, ...]) -> Array:
    dtype = dataset.dtype
    is_complex = dtype.names == ("real", "imag")
    per_item = 1 if dtype.kind in "fiuc" else max(1, dtype.itemsize // (16 if is_complex else 8))
    taken = [axis for axis, part in enumerate(index) if isinstance(part, int)]
    count = math.prod(n for axis, n in enumerate(dataset.shape) if axis not in taken)
    # A chunk is inflated whole, however little of it is wanted.
    budget.spend(per_item * max(count, math.prod(dataset.chunks or ())))
    values = np.asarray(dataset[index])
    return values["real"] + 1j * values["imag"] if is_complex else values


def _attributes(item: Any, prefix: str) -> dict[str, Any]:
    """Return the attributes that may state the problem, the times or the grid."""
    return {
        f"{prefix}{name}": value
        for name in list(item.attrs)[:MOST_ATTRIBUTES]
        if name not in PACKING and not _BOOKKEEPING.search(str(name))
        if (value := _small_attribute(item, name)) is not None
    }


def _small_attribute(item: Any, name: str) -> Array | None:
    """Return an attribute that is numbers or one text, unless it is missing or large."""
    if name not in item.attrs:
        return None
    attribute = item.attrs.get_id(name)
    if attribute.shape is None or attribute.get_storage_size() > 65_536:
        return None
    is_text = h5py.check_string_dtype(attribute.dtype) is not None and attribute.shape == ()
    return np.asarray(item.attrs[name]) if is_text or attribute.dtype.kind in "fiub" else None
