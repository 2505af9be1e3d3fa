"""NumPy's .npy and .npz. Nothing is ever unpickled."""

import math
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np
from numpy.lib import format as npy

from burgers_core.files.contents import Array, Budget, Contents, DataError
from burgers_core.files.formats.record import Record
from burgers_core.files.labels import role_of
from burgers_core.files.variables import Pick, contents_of, limit_variables


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    arrays = {name: _read_array(member, budget) for name, member in _members(stream)}
    pickled = [name for name, values in arrays.items() if values is None]
    # A pickled dict of parameters beside the data does no harm. A pickled solution does.
    if len(pickled) == len(arrays) or any(role_of(name) in ("x", "t", "u") for name in pickled):
        raise DataError(
            "It holds Python objects, which are never loaded, because that could run code. "
            "Save plain arrays: np.savez(name, x=x, t=t, u=u)."
        )
    return contents_of(arrays, pick)


def _members(stream: IO[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield each .npy stream with its name. A file that is itself one has no name."""
    is_archive = stream.read(2) == b"PK"
    stream.seek(0)
    if not is_archive:
        yield "", stream
        return
    archive = zipfile.ZipFile(stream)
    names = [name for name in archive.namelist() if name.endswith(".npy")]
    limit_variables(len(names))
    for name in names:
        with archive.open(name) as member:
            yield name.removesuffix(".npy"), member


def _read_array(stream: IO[bytes], budget: Budget) -> Array | None:
    """Read one .npy stream, or return None if it holds Python objects."""
    is_first_version = npy.read_magic(stream) == (1, 0)
    # NumPy reads a header whole before it looks at its length.
    if int.from_bytes(stream.read(2 if is_first_version else 4), "little") > 65_535:
        raise DataError("The header of an array is damaged.")
    stream.seek(npy.MAGIC_LEN)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        return None
    per_item = 1 if dtype.kind in "fiuc" else max(len(dtype.names or ()), dtype.itemsize // 8, 1)
    budget.spend(abs(math.prod(shape)) * per_item)
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)


def write(stream: IO[bytes], record: Record, rows: Iterable[Array]) -> None:
    with zipfile.ZipFile(stream, "w") as archive:
        with archive.open("u.npy", "w", force_zip64=True) as member:
            header = {"descr": "<f8", "fortran_order": False, "shape": record.shape}
            npy.write_array_header_1_0(member, header)
            for u in rows:
                member.write(np.ascontiguousarray(u, "<f8").data.cast("B"))
        for name, values in (record.arrays() | record.facts()).items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                npy.write_array(member, np.asarray(values), allow_pickle=False)
