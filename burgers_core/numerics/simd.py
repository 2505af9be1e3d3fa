"""Rows of twelve floats that a kernel keeps in vector registers.

LLVM leaves loops this short mostly scalar, and NumPy's arrays would be allocated. So inside a
kernel, `row` gives a value of its own type, which is used like a NumPy vector:

    slopes = row(values, e) @ MATRIX        # a square matrix, or another row for the dot product
    out[e] = 2 * slopes - row(out, e)       # +, − and × with rows and numbers

Arrays must be C-contiguous with a last axis of LENGTH, and no index is checked or wrapped. Sums
are taken in a fixed order. The Python bodies below say what the compiled forms do.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model

from burgers_core.numerics.compiled import Floats

LENGTH = 12
Row: TypeAlias = Any

_LANES = 4  # one AVX register, or two of SSE or NEON
_PARTS = LENGTH // _LANES
_PART = ir.VectorType(ir.DoubleType(), _LANES)
_INDEX = ir.IntType(32)
_FUSED = ("contract",)


def row(array: Floats, *index: int) -> Row:
    return array[index].copy()


def filled(value: float) -> Row:
    return np.full(LENGTH, value)


def without(values: Row, index: int) -> Row:
    """Return the row with zero in place of one entry."""
    return np.where(np.arange(LENGTH) == index, 0.0, values)


def largest(values: Row) -> float:
    """The largest magnitude."""
    return float(np.abs(values).max())


class _RowType(types.Type):
    def __init__(self) -> None:
        super().__init__("Row")


_ROW = _RowType()


@register_model(_RowType)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.ArrayType(_PART, _PARTS))


def _typed(function: Any, result: Callable[..., Any]) -> None:
    """Declare a function to numba. `result` maps the arguments' types to its own, or to None."""

    @infer_global(function)
    class Template(AbstractTemplate):
        def generic(self, arguments: Any, _keywords: Any) -> Any:
            kind = result(*arguments)
            return None if kind is None else signature(kind, *arguments)


def _holds_rows(array: Any, indices: int) -> bool:
    is_array = isinstance(array, types.Array) and array.dtype == types.float64
    return is_array and array.layout == "C" and array.ndim == indices + 1


def _arithmetic_type(*kinds: Any) -> Any:
    fits = all(kind == _ROW or isinstance(kind, types.Float | types.Integer) for kind in kinds)
    return _ROW if fits and _ROW in kinds else None


def _product_type(left: Any, right: Any) -> Any:
    if left == right == _ROW:
        return types.float64
    return _ROW if left == _ROW and _holds_rows(right, 1) else None


def _store_type(array: Any, index: Any, value: Any) -> Any:
    indices = len(index) if isinstance(index, types.BaseTuple) else 1
    return types.none if value == _ROW and _holds_rows(array, indices) else None


_typed(row, lambda array, *index: _ROW if _holds_rows(array, len(index)) else None)
_typed(filled, lambda value: _ROW if isinstance(value, types.Float) else None)
_typed(without, lambda values, index: _ROW if values == _ROW else None)
_typed(largest, lambda values: types.float64 if values == _ROW else None)
_typed(operator.matmul, _product_type)
_typed(operator.setitem, _store_type)


def _shuffled(builder: Any, part: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(part, part, ir.Constant(ir.VectorType(_INDEX, _LANES), lanes))


def _parts(context: Any, builder: Any, kind: Any, value: Any) -> list[Any]:
    """Return the vector registers of a row, or of a number repeated to fill one."""
    if kind == _ROW:
        return cgutils.unpack_tuple(builder, value, _PARTS)
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(ir.Constant(_PART, ir.Undefined), number, _INDEX(0))
    return [_shuffled(builder, first, [0] * _LANES)] * _PARTS


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    """Return a pointer to the row at `index`, which is a list of (value, type)."""
    array, offset = context.make_array(kind)(context, builder, array), cgutils.intp_t(0)
    for (value, own), size in zip(index, cgutils.unpack_tuple(builder, array.shape), strict=False):
        position = context.cast(builder, value, own, types.intp)
        offset = builder.add(builder.mul(offset, size), position)
    first = builder.gep(array.data, [builder.mul(offset, cgutils.intp_t(LENGTH))])
    return builder.bitcast(first, _PART.as_pointer())


def _load(builder: Any, address: Any, part: int) -> Any:
    return builder.load(builder.gep(address, [_INDEX(part)]), align=8)


def _folded(builder: Any, parts: list[Any], combine: Callable[[Any, Any], Any]) -> Any:
    """Combine all the entries of a row into one number, always in the same order."""
    total = parts[0]
    for part in parts[1:]:
        total = combine(total, part)
    for lanes in ([2, 3, 0, 1], [1, 0, 3, 2]):
        total = combine(total, _shuffled(builder, total, lanes))
    return builder.extract_element(total, _INDEX(0))


@lower_builtin(row, types.Array, types.VarArg(types.Any))
def _row(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    index = list(zip(arguments[1:], call.args[1:], strict=True))
    address = _address(context, builder, call.args[0], arguments[0], index)
    return cgutils.pack_array(builder, [_load(builder, address, p) for p in range(_PARTS)])


@lower_builtin(operator.setitem, types.Array, types.Integer, _RowType)
@lower_builtin(operator.setitem, types.Array, types.BaseTuple, _RowType)
def _store(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    (kind, index_kind, _), (array, position, value) = call.args, arguments
    index = [(position, index_kind)]
    if isinstance(index_kind, types.BaseTuple):
        index = list(zip(cgutils.unpack_tuple(builder, position), index_kind, strict=True))
    address = _address(context, builder, kind, array, index)
    for p, part in enumerate(_parts(context, builder, _ROW, value)):
        builder.store(part, builder.gep(address, [_INDEX(p)]), align=8)
    return context.get_dummy_value()


@lower_builtin(filled, types.Float)
def _filled(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    return cgutils.pack_array(builder, _parts(context, builder, call.args[0], arguments[0]))


@lower_builtin(without, _RowType, types.Integer)
def _without(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    index, parts = _parts(context, builder, call.args[1], arguments[1])[0], []
    for p, part in enumerate(_parts(context, builder, _ROW, arguments[0])):
        places = _PART([float(_LANES * p + lane) for lane in range(_LANES)])
        parts.append(builder.select(builder.fcmp_ordered("==", places, index), _PART(None), part))
    return cgutils.pack_array(builder, parts)


@lower_builtin(largest, _RowType)
def _largest(context: Any, builder: Any, _call: Any, arguments: Any) -> Any:
    def greater(a: Any, b: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", a, b), a, b)

    parts = _parts(context, builder, _ROW, arguments[0])
    return _folded(builder, [greater(part, builder.fneg(part)) for part in parts], greater)


@lower_builtin(operator.matmul, _RowType, _RowType)
def _dot(context: Any, builder: Any, _call: Any, arguments: Any) -> Any:
    left, right = (_parts(context, builder, _ROW, value) for value in arguments)
    products = [builder.fmul(a, b, flags=_FUSED) for a, b in zip(left, right, strict=True)]
    return _folded(builder, products, lambda a, b: builder.fadd(a, b, flags=_FUSED))


@lower_builtin(operator.matmul, _RowType, types.Array)
def _times_matrix(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    weights = _parts(context, builder, _ROW, arguments[0])
    address = _address(context, builder, call.args[1], arguments[1], [])
    sums: list[Any] = [None] * _PARTS
    for j in range(LENGTH):
        weight = _shuffled(builder, weights[j // _LANES], [j % _LANES] * _LANES)
        for p in range(_PARTS):
            term = builder.fmul(weight, _load(builder, address, _PARTS * j + p), flags=_FUSED)
            sums[p] = builder.fadd(sums[p], term, flags=_FUSED) if j else term
    return cgutils.pack_array(builder, sums)


def _elementwise(instruction: str, *operators: Any) -> None:
    def lower(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        left, right = (_parts(context, builder, *a) for a in zip(call.args, arguments, strict=True))
        emit = getattr(builder, instruction)
        parts = [emit(a, b, flags=_FUSED) for a, b in zip(left, right, strict=True)]
        return cgutils.pack_array(builder, parts)

    for function in operators:
        _typed(function, _arithmetic_type)
        for kinds in ((_RowType, _RowType), (_RowType, types.Number), (types.Number, _RowType)):
            lower_builtin(function, *kinds)(lower)


_elementwise("fadd", operator.add, operator.iadd)
_elementwise("fsub", operator.sub, operator.isub)
_elementwise("fmul", operator.mul, operator.imul)
