"""Whatever `check` is given, as named contents: files, arrays, tables or a function."""

import io
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from burgers_core.checking.problem import Posed, is_stated
from burgers_core.errors import SettingsError
from burgers_core.files.contents import (
    MOST_VALUES,
    Budget,
    Contents,
    DataError,
    counted,
    printable,
    real_values,
)
from burgers_core.files.formats import is_read_by_compiled_code, read_contents
from burgers_core.files.formats.objects import as_array, is_xarray, read_object, with_axes_named
from burgers_core.files.isolation import read_isolated
from burgers_core.files.layouts import Coordinate, Source, Span
from burgers_core.files.variables import Pick
from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.readers import list_items, read_number
from burgers_core.run import Run

_POINTS, _TIMES = 513, 101  # at which a function is sampled
_READING_SECONDS, _BYTES_PER_SECOND = 30, 1e6


def is_several(given: Any) -> bool:
    """Whether this is a list of solutions, and not the rows of one matrix."""
    if not isinstance(given, list | tuple) or not given or with_axes_named(given):
        return False
    first = given[0]
    if isinstance(first, str | os.PathLike | Mapping):
        return True
    if is_xarray(first) or callable(first) or hasattr(first, "read"):
        return True
    shapes = {tuple(getattr(item, "shape", ())) for item in given}
    return () not in shapes and (len(shapes) > 1 or len(shapes.pop()) > 1)


def load(given: Any, pick: Pick) -> Source:
    """Read a path, an open file or an object in memory."""
    if isinstance(given, str | os.PathLike):
        return _from_file(printable(Path(given).name), Path(given).expanduser(), pick)
    if callable(getattr(given, "read", None)):
        data, name = given.read(), printable(Path(str(getattr(given, "name", "the file"))).name)
        return _from_file(name, data.encode() if isinstance(data, str) else data, pick)
    return Source(*read_object(given, pick))


def named_apart(sources: list[Source], given: list[Any]) -> list[Source]:
    """Put their folders before the names of files that all share one, such as 0.1/U and 0.2/U."""
    are_paths = all(isinstance(item, str | os.PathLike) for item in given)
    if not are_paths or len(sources) < 2 or len({source.name for source in sources}) > 1:
        return sources
    paths = [Path(item).expanduser().absolute() for item in given]
    top = os.path.commonpath([path.parent for path in paths])
    names = (printable(path.relative_to(top).as_posix()) for path in paths)
    return [source._replace(name=name) for source, name in zip(sources, names, strict=True)]


def _from_file(name: str, file: Path | bytes, pick: Pick) -> Source:
    """Read a file here if that is safe, and otherwise in a process of its own."""
    with file.open("rb") if isinstance(file, Path) else io.BytesIO(file) as stream:
        if not is_read_by_compiled_code(stream, name):
            return Source(name, read_contents(stream, name, Budget(), pick))
        seconds = round(_READING_SECONDS + stream.seek(0, os.SEEK_END) / _BYTES_PER_SECOND)
    return Source(name, read_isolated([(name, file)], MOST_VALUES, pick, seconds)[0])


def read_coordinate(name: str, given: Any) -> Coordinate:
    """Read x or t from an array, a number, or text that is "first:last" or a list."""
    if given is None:
        return None
    if not isinstance(given, str):
        return np.atleast_1d(real_values(as_array(given, name), name).squeeze())
    listed = given.strip("[] ")
    try:
        if listed.count(":") == 1:
            return Span(*map(read_number, listed.split(":")))
        return np.array([read_number(part) for part in list_items(given)])
    except FormulaError as error:
        reason = f"{error}. Give a number, a list, or first:last for even values."
        raise SettingsError(name, given, reason) from None


def from_function(
    function: Callable[..., Any], x: Coordinate, t: Coordinate, given: Mapping[str, Any]
) -> Source:
    """Sample a function by calling it with the array x and one t at a time."""
    if isinstance(function, Run) and t is None:
        t = function.times
    if x is None or t is None:
        if not is_stated(given):
            raise DataError("A function needs a problem, or else x and t to be sampled at.")
        case = Posed(given).case
        x = Span(case.x_min, case.x_max) if x is None else x
        t = Span(case.t_start, case.t_end) if t is None else t
    x = np.linspace(*x, _POINTS) if isinstance(x, Span) else x
    t = np.linspace(*t, _TIMES) if isinstance(t, Span) else t
    if x.ndim > 1 or t.ndim > 1:
        raise DataError("For a function, x and t must each be one list of numbers.")
    frames = []
    for time in t.tolist():
        values = as_array(function(x.copy(), time), "What the function returns")
        if values.size != x.size:
            raise DataError(
                f"The function returned {counted(values.size, 'value')} for {x.size:,} points. "
                "It is called with an array of x and one t."
            )
        frames.append(values.ravel())
    u = real_values(np.array(frames), "The function's result")
    arrays = {"u": u.ravel(), "x": np.tile(x, t.size), "t": t.repeat(x.size)}
    if t.size == 1 or x.size != t.size:
        arrays = {"u": u.squeeze(), "x": x, "t": t}
    return Source("the function", Contents(arrays))
