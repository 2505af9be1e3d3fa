"""Take the places and the values out of whatever holds samples, and heed its labels."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.numerics.compiled import Floats

_PLACE_LABELS = {"x": ("x", "position", "coordinate"), "t": ("t", "time")}
_VALUE_LABELS = ("u", "u0", "u_0", "value", "values", "velocity")
_SHAPES = "samples are one array of values, or a pair ({}, values)"


def is_sampled(given: Any) -> bool:
    """Whether this is an array or a table, as opposed to text, a number or a function."""
    return isinstance(given, list | tuple | range | Mapping) or getattr(given, "ndim", 0) > 0


def columns(given: Any, variable: str) -> tuple[Floats | None, Floats]:
    """Return the places, or None if there are none, and the values. `variable` is "x" or "t"."""
    labelled, index = _labelled(given, variable), _index(given, variable)
    if _word(getattr(index, "name", None)) in _PLACE_LABELS[variable]:
        labelled = [(variable, index), *(c for c in labelled if _word(c[0]) != _word(index.name))]
    places, values = _chosen(labelled, variable, index)
    return (
        None if places is None else _vector(places, variable, variable),
        _vector(values, "the values", variable),
    )


def has_own_index(given: Any) -> bool:
    """Whether pandas labels these rows otherwise than 0, 1, 2, …"""
    index: Any = getattr(given, "index", None)
    return hasattr(index, "dtype") and index.tolist() != list(range(len(index)))


def _labelled(given: Any, variable: str) -> list[tuple[Any, Any]]:
    """Return a pair for each column: its label or None, and its numbers."""
    if isinstance(given, Mapping):
        return list(given.items())
    if names := getattr(getattr(given, "dtype", None), "names", None):  # a record array
        return [(name, given[name]) for name in names]
    if isinstance(given, list | tuple) and len(given) == 2 and all(map(is_sampled, given)):
        return [(getattr(column, "name", None), column) for column in given]
    if hasattr(given, "columns") and len(given) > 1:
        return [(name, given[name]) for name in given.columns]
    table = _numbers(given, "the samples", variable)
    if table.squeeze().ndim < 2:
        return [(None, table)]
    if table.ndim == 2 and 2 in table.shape:
        return [(None, column) for column in (table if len(table) == 2 else table.T)]
    raise FormulaError(f"its shape is {table.shape}, but {_SHAPES.format(variable)}")


def _chosen(labelled: list[tuple[Any, Any]], variable: str, index: Any) -> tuple[Any, Any]:
    """Pick the places (or None) and the values: by label, else the index, else by order."""
    places = [column for label, column in labelled if _word(label) in _PLACE_LABELS[variable]]
    values = [column for label, column in labelled if _word(label) in _VALUE_LABELS]
    if len(labelled) == 1:
        return index, labelled[0][1]
    if not places and index is not None:
        places = [index]
    if len(places) == len(values) == 1:
        return places[0], values[0]
    if len(labelled) == 2:
        first, second = (column for _, column in labelled)
        one, other = (_word(label) for label, _ in labelled)
        is_swapped = one != other and (one in _VALUE_LABELS or other in _PLACE_LABELS[variable])
        return (second, first) if is_swapped else (first, second)
    names = ", ".join(str(label) for label, _ in labelled[:8])
    raise FormulaError(f"its columns are {names or 'none'}. Name one {variable} and one u")


def _index(given: Any, variable: str) -> Any:
    """Return the places that pandas or xarray keeps beside the values. Row numbers do not count."""
    indexes = getattr(given, "indexes", None) or {None: getattr(given, "index", None)}
    for index in indexes.values():
        for level, name in enumerate(getattr(index, "names", ())):
            if _word(name) in _PLACE_LABELS[variable]:
                return index.get_level_values(level)
        if getattr(getattr(index, "dtype", None), "kind", "") == "f":
            return index
    return None


def _word(label: Any) -> str:
    """Return a label in lower case, and without a unit as in `x [m]`."""
    return str(label).lower().split("[")[0].split("(")[0].strip()


def _vector(given: Any, what: str, variable: str) -> Floats:
    numbers = _numbers(given, what, variable)
    if numbers.squeeze().ndim > 1:
        raise FormulaError(f"{what} must be one row or column, and the shape is {numbers.shape}")
    return numbers.flatten()


def _numbers(given: Any, what: str, variable: str) -> Floats:
    try:
        numbers = np.ma.asarray(given) if np.ma.isMaskedArray(given) else np.asarray(given)
        if numbers.dtype.kind == "c":
            if np.abs(numbers.imag).max(initial=0) > 1e-12 * np.abs(numbers.real).max(initial=0):
                raise FormulaError(f"{what} must be real, not complex")
            numbers = numbers.real
        if numbers.dtype.kind in "biufO":
            return np.ma.filled(numbers.astype(float), np.nan)
    except FormulaError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise FormulaError(f"{what} must be numbers: {_SHAPES.format(variable)}")
