"""Turn named values, however they are nested, into contents with one sample of any data set."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, Literal, NamedTuple

import numpy as np

from burgers_core.files.cells import number_in
from burgers_core.files.contents import (
    Array,
    Contents,
    DataError,
    Table,
    is_mesh,
    printable,
    real_values,
)
from burgers_core.files.labels import is_initial, role_of

DEEPEST = 8  # levels of groups, structs or cells
_MOST_VARIABLES, _LONGEST_FACT = 500, 20_000
_MOST_UNLIKE = 100  # a longer list of unlike entries is a log, unless it is named x or u
_MOST_MIXED = 4  # a longer list that is mostly numbers is data, and not a list of parameters


class Variable(NamedTuple):
    """An array that is read only when indexed, so that one sample of a large data set is cheap."""

    shape: tuple[int, ...]
    read: Callable[[tuple[Any, ...]], Array]
    dimensions: tuple[str, ...] = ()  # the names of its axes, where the format has them
    rounding: float = 0.0  # half the step of values that were packed as integers

    @classmethod
    def of(cls, values: Array) -> "Variable":
        return cls(values.shape, lambda index: np.asarray(values[index]))

    @property
    def axes(self) -> list[int]:
        """The axes that are longer than 1."""
        return [axis for axis, length in enumerate(self.shape) if length != 1]


class Pick(NamedTuple):
    """Which sample of a data set to take: by its place, else by its seed, else the first."""

    sample: int | None = None
    seed: int | None = None


def limit_variables(count: int) -> None:
    if count > _MOST_VARIABLES:
        raise DataError(f"It has more than {_MOST_VARIABLES} variables.")


def contents_of(found: Any, pick: Pick) -> Contents:
    """Sort an array, or nested dicts and lists of arrays, into arrays, tables and facts."""
    variables, contents = {}, Contents()
    for count, (name, variable) in enumerate(_flattened(found, "", 0), 1):
        limit_variables(count)
        if math.prod(variable.shape):
            variables[printable(name)] = variable
    variables = _with_elements_joined(_with_pairs_joined(variables))
    data_sets = _data_sets(variables)
    for name, variable in variables.items():
        if len(variable.axes) < 3 and name not in data_sets:
            _add(contents, name, variable)
    for name, axis in data_sets.items():
        variable = variables[name]
        axis = _sample_axis(variable, contents.arrays) if axis is None else axis
        contents.sample_count = variable.shape[axis]
        contents.sample = sample_number(pick, contents.sample_count, contents.arrays.get("seeds"))
        _add(contents, name, variable, (*[slice(None)] * axis, contents.sample))
    if not contents.arrays and not contents.tables:
        shapes = [f"{name or 'the array'} {v.shape}" for name, v in list(variables.items())[:6]]
        listed = f" It has {', '.join(shapes)}." if shapes else ""
        raise DataError(f"There is no array of numbers with one to three axes in it.{listed}")
    return contents


def _flattened(value: Any, name: str, depth: int) -> Iterator[tuple[str, Variable]]:
    """Yield each array and scalar under its path, such as "run.u" or "frames(2)"."""
    if depth > 2 * DEEPEST:
        raise DataError("Its contents are nested too deeply.")
    if isinstance(value, Variable):
        yield name, value
    elif isinstance(value, Mapping):
        limit_variables(len(value))
        for key, item in value.items():
            yield from _flattened(item, f"{name}.{key}" if name else str(key), depth + 1)
    elif not isinstance(value, list | tuple):
        if not (values := plain_array(value)).dtype.hasobject:
            yield name, Variable.of(values)
    elif value and all(isinstance(item, Mapping) for item in value):
        yield from _flattened(_by_field(value), name, depth + 1)
    elif (stacked := _stacked(value)) is not None:
        yield name, Variable.of(stacked)
    elif len(value) > _MOST_MIXED and 2 * sum(type(item) is float for item in value) > len(value):
        yield name, Variable.of(np.array([_number(item, name) for item in value]))
    elif len(value) == 1:
        yield from _flattened(value[0], name, depth + 1)
    elif role_of(name) in ("x", "u") or len(value) <= _MOST_UNLIKE:
        limit_variables(len(value))
        for number, item in enumerate(value, 1):
            if not isinstance(item, str):
                yield from _flattened(item, f"{name}({number})", depth + 1)


def plain_array(value: Any) -> Array:
    """Convert to NumPy, with NaN for masked values. A PyTorch tensor is detached first."""
    if np.ma.isMaskedArray(value):
        return np.ma.filled(1.0 * value, np.nan)
    return np.asarray(value.detach().cpu() if hasattr(value, "detach") else value)


def _by_field(records: list | tuple) -> dict[Any, list]:
    """Turn [{t, u}, {t, u}, …] into {t: […], u: […]}."""
    fields = defaultdict(list)
    for record in records:
        for key, item in record.items():
            fields[key].append(item)
    return fields


def _stacked(items: list | tuple) -> Array | None:
    """Return the items as one array, if they are numbers or arrays of one shape. None is NaN."""
    with suppress(TypeError, ValueError):
        if not any(hasattr(item, "dtype") or isinstance(item, complex) for item in items[:1]):
            return np.array(items, dtype=float)
        stacked = np.array([plain_array(item).squeeze() for item in items])
        return stacked if stacked.dtype.kind in "fiuc" else None
    return None


def _number(item: Any, name: str) -> float:
    if (number := number_in(str(item))) is None:
        raise DataError(
            f"In {printable(name) or 'its list'}, “{printable(item, 30)}” is not a number."
        )
    return number


def _data_sets(variables: Mapping[str, Variable]) -> dict[str, int | None]:
    """Find the variables that hold several samples, each with its samples' axis if known."""
    seed_count = math.prod(variables["seeds"].shape) if "seeds" in variables else 0
    has_one_time = any(role_of(name) == "t" and not v.axes for name, v in variables.items())
    found: dict[str, int | None] = {}
    for name, variable in variables.items():
        shape, dimensions = variable.shape, variable.dimensions
        others = [
            k for k in variable.axes if dimensions and role_of(dimensions[k]) not in ("x", "t")
        ]
        is_one_frame_each = has_one_time and len(shape) == 3 and variable.axes == [0, 2]
        if len(shape) == 3 and (shape[0] == seed_count or (is_one_frame_each and not dimensions)):
            found[name] = 0
        elif len(variable.axes) == 3:
            found[name] = others[0] if len(others) == 1 else None
    shapes = [variables[name].shape for name in found]
    for name, variable in variables.items():  # the initial conditions, as input[sample, x]
        fits = any(variable.shape in ((s[0], s[1]), (s[0], s[-1])) for s in shapes)
        if fits and is_initial(name):
            found[name] = 0
    return found


def _with_elements_joined(variables: dict[str, Variable]) -> dict[str, Variable]:
    """Flatten x[element, node] or x[node, element], as DG codes keep it, and all that is on it."""
    name = next((n for n, v in variables.items() if role_of(n) == "x" and len(v.shape) == 2), None)
    if name is None or len(variables[name].axes) < 2:
        return variables
    x = variables[name].read(())
    variables = variables | {name: Variable.of(x)}
    orders: tuple[Literal["C", "F"], ...] = ("C", "F")
    order = next((each for each in orders if x.dtype.kind == "f" and is_mesh(x.ravel(each))), None)
    if order is None:
        return variables
    for name, variable in variables.items():
        shape = variable.shape
        if len(shape) <= 3 and x.shape in (shape[-2:], shape[:2]):
            flat = (*shape[:-2], -1) if shape[-2:] == x.shape else (-1, shape[2])
            variables[name] = Variable.of(variable.read(()).reshape(flat, order=order))
    return variables


def _with_pairs_joined(variables: dict[str, Variable]) -> dict[str, Variable]:
    """Join a[sample, x] and u[sample, x], the first and last frames of operator-learning sets."""
    for first, last in (("a", "u"), ("input", "output")):
        a, u = variables.get(first), variables.get(last)
        if a and u and a.shape == u.shape and len(a.shape) == len(a.axes) == 2:
            others = {name: each for name, each in variables.items() if each.shape != a.shape}
            return others | {"u": _as_two_frames(a, u)}
    return variables


def _as_two_frames(first: Variable, last: Variable) -> Variable:
    shape = (first.shape[0], 2, first.shape[1])
    return Variable(shape, lambda index: np.array([first.read(index), last.read(index)]))


def _add(contents: Contents, name: str, variable: Variable, index: tuple[Any, ...] = ()) -> None:
    """Read the variable, or the sample that `index` ends in, as a table, an array or a fact."""
    values = variable.read(index).squeeze()
    axes = [axis for axis in variable.axes if axis != len(index) - 1]
    if variable.dimensions and len(axes) == 2:
        first, second = (role_of(variable.dimensions[axis]) for axis in axes)
        if first != second and {first, second} & {"x", "t"}:
            contents.axes[name] = "[t,x]" if first == "t" or second == "x" else "[x,t]"
    if variable.rounding:
        contents.rounding[name] = variable.rounding
    if values.dtype.names and values.ndim == 1:  # records, as np.genfromtxt(names=True) gives
        columns = {
            f"{printable(field)}({k})" if values[field].ndim > 1 else printable(field): column
            for field in values.dtype.names
            if values[field].dtype.kind in "fiuc"
            for k, column in enumerate(values[field].reshape(values.size, -1).T, 1)
        }
        if columns:
            table = np.column_stack([real_values(column, n) for n, column in columns.items()])
            contents.tables.append(Table(table, name, list(columns)))
    elif values.dtype.kind in "fiuc" and values.ndim:
        contents.arrays[name] = values if values.dtype.kind == "c" else real_values(values, name)
    elif values.dtype.kind in "fiuSU" and not values.ndim:
        fact = values.item()
        fact = fact.decode(errors="replace") if isinstance(fact, bytes) else str(fact)
        contents.facts[name] = fact[:_LONGEST_FACT]


def _sample_axis(variable: Variable, arrays: Mapping[str, Array]) -> int:
    """Return the axis that fits neither x nor t, which may each be one longer than theirs."""

    def matches(role: str, axis: int) -> int:
        lengths = [a.size for name, a in arrays.items() if a.ndim == 1 and role_of(name) == role]
        if variable.shape[axis] in lengths:
            return 2
        return 1 if variable.shape[axis] + 1 in lengths else 0

    def fit(axis: int) -> int:
        a, b = (other for other in variable.axes if other != axis)
        return max(matches("x", a) + matches("t", b), matches("x", b) + matches("t", a))

    return max(variable.axes, key=fit)


def sample_number(pick: Pick, count: int, seeds: Array | None) -> int:
    """Return the place of the picked sample among `count`, which have these seeds."""
    if pick.sample is None and pick.seed is not None and seeds is not None:
        if pick.seed not in seeds:
            raise DataError(f"None of its {count:,} samples has seed {pick.seed}.")
        return min(int(np.argmax(seeds == pick.seed)), count - 1)
    if not 0 <= (pick.sample or 0) < count:
        raise DataError(f"There is no sample {pick.sample}: they go from 0 to {count - 1:,}.")
    return pick.sample or 0
