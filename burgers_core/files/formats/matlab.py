"""MATLAB's .mat up to version 7. Version 7.3 is HDF5."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterable, Iterator
from typing import IO, Any

import numpy as np
from scipy.io import loadmat, savemat, whosmat
from scipy.sparse import issparse

from burgers_core.files.contents import Array, Budget, Contents, DataError
from burgers_core.files.formats.record import Record
from burgers_core.files.labels import role_of
from burgers_core.files.variables import DEEPEST, Pick, contents_of

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CONTAINER_CLASSES, _OPAQUE_CLASS = {1, 2, 3}, 17  # cells, structs and objects; tables and strings
_SPARSE_CLASS = 5
_OBJECT_COST = 20  # an entry of a cell or a struct takes the memory of this many values


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    data = stream.read()
    if data.startswith(b"MATLAB"):
        order = "<" if data[126:128] == b"IM" else ">"
        _count(memoryview(data)[_HEADER:], order, budget, depth=0)
    else:  # version 4 has neither nesting nor compression
        listed = whosmat(io.BytesIO(data))
        budget.spend(sum(math.prod(shape) for _, shape, kind in listed if kind != "sparse"))
        budget.require(len(data) // 16)
    with warnings.catch_warnings(action="ignore"):
        loaded = loadmat(io.BytesIO(data))
    named = {n: _plain(n, value, budget) for n, value in loaded.items() if not n.startswith("__")}
    return contents_of(named, pick)


def write(stream: IO[bytes], record: Record, rows: Iterable[Array]) -> None:
    u = record.fill(np.empty(record.shape), rows)
    savemat(stream, {"u": u} | record.arrays() | record.facts())


def _plain(name: str, value: Any, budget: Budget) -> Any:
    """Turn a struct into a dict and a cell into a list. Objects and sparse operators give None."""
    if issparse(value) and (1 in value.shape or role_of(name) == "u"):
        budget.spend(math.prod(value.shape))
        return value.toarray()
    if type(value) is not np.ndarray:
        return None
    if not value.dtype.hasobject:
        return value
    if fields := value.dtype.names:
        entries: list[Any] = [
            {f: _plain(f, each[f], budget) for f in fields} for each in value.flat
        ]
    else:
        entries = [_plain(name, each, budget) for each in value.ravel("F")]
    # A cell that was allocated ahead ends in entries that were never filled.
    while entries and isinstance(entries[-1], np.ndarray) and not entries[-1].size:
        entries.pop()
    return entries[0] if len(entries) == 1 else entries


def _count(data: memoryview, order: str, budget: Budget, depth: int) -> None:
    """Check and count the elements before SciPy, which allocates whatever they claim."""
    for kind, body in _elements(data, order, padded=depth > 0):
        if kind == _COMPRESSED and depth == 0:
            inflated = zlib.decompressobj().decompress(body, 16 * budget.left + 100_001)
            budget.require((len(inflated) - 100_000) / 16)
            _count(memoryview(inflated), order, budget, 1)
        elif kind != _MATRIX:
            raise ValueError("an element is no variable")
        elif body:
            _count_matrix(body, order, budget, depth)


def _count_matrix(body: memoryview, order: str, budget: Budget, depth: int) -> None:
    parts = _elements(body, order, padded=True)
    array_class = struct.unpack_from(f"{order}I", next(parts)[1])[0] & 0xFF
    is_container = array_class in _CONTAINER_CLASSES
    count = 1
    if array_class != _OPAQUE_CLASS:
        count = abs(math.prod(np.frombuffer(next(parts)[1][:128], dtype=f"{order}i4").tolist()))
    if array_class == _SPARSE_CLASS:  # only what it stores is counted, below
        count = 0
    budget.spend(count * (_OBJECT_COST if is_container else 1))
    for kind, part in parts:
        if kind == _MATRIX and (is_container or array_class > 15):
            budget.spend(_OBJECT_COST)
            if depth >= DEEPEST:
                raise DataError("Its structs or cells are nested too deeply.")
            if part:
                _count_matrix(part, order, budget, depth + 1)
        elif kind not in _NUMBER_TYPES:
            raise ValueError("an element has an unknown type")
        else:  # more bytes than the shape accounts for are counted too
            budget.spend(len(part) // 8 - count)


def _elements(data: memoryview, order: str, padded: bool) -> Iterator[tuple[int, memoryview]]:
    """Yield the type and the bytes of each tagged element."""
    position = 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        if kind >> 16:  # up to four bytes are packed into the tag
            yield kind & 0xFFFF, data[position + 4 : position + 4 + min(kind >> 16, 4)]
            position += 8
            continue
        if position + 8 + size > len(data):
            raise ValueError("it ends inside a variable")
        yield kind, data[position + 8 : position + 8 + size]
        position += 8 + size + (-size % 8 if padded else 0)
