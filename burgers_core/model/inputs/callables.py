"""Call a user's Python function in the way that it was written for.

It may expect one number, a flat array, a column as in DeepXDE, or a row as in FEniCSx. An array
form is trusted only if each value depends on its own point alone: `np.sum([…])`, written for one
number, would otherwise add up all the points.
"""

import re
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.fitting.chebyshev_fit import OFF_CENTRE

Function = Callable[[Floats], Floats]
_SHAPES = ((-1,), (-1, 1), (1, -1))
_WANTS_A_NUMBER = re.compile("converted to Python scalars|truth value of an array")  # says NumPy
_TRIALS = (np.arange(23) + OFF_CENTRE) / 23  # of the interval, avoiding round numbers


class NotPointwise(ValueError):
    """The function's value at a point depends on more than that point."""


def pointwise(source: Callable[..., Any], low: float, high: float) -> Function:
    """Wrap `source` to take an array of any shape. Raise its own error if no call works."""
    x = low + (high - low) * _TRIALS
    one_by_one = partial(_on_numbers, source)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # most of these calls are meant to go wrong
        singly = _attempt(one_by_one, x)
        mixing = None
        for shape in _SHAPES:
            on_array = partial(_on_array, source, shape)
            if (together := _attempt(on_array, x)) is None:
                continue
            apart = _in_two_parts(on_array, x) if singly is None else singly
            if apart is not None and _agree(together, apart):
                return on_array
            mixing = mixing or on_array
        if mixing and not _sums_over_terms(one_by_one, mixing, x):
            raise NotPointwise
    if singly is None:
        _raise_own_error([partial(_on_array, source, _SHAPES[0]), one_by_one], x)
    return one_by_one


def on_grids(
    source: Callable[..., Any], x_span: tuple[float, float], t_span: tuple[float, float]
) -> Callable[[Floats, Floats], Floats]:
    """Wrap `source(x, t)` to take places and times, and to give a row for each time.

    It may expect arrays for both, either or neither. Its own error is raised if no call works.
    """

    def at_time(t: float, x: Any) -> Any:
        return source(x, t)

    def on_pairs(x: Floats, t: Floats) -> Floats:
        places, times = (axis.ravel() for axis in np.meshgrid(x, t))
        return _on_array(lambda x: source(x, times), _SHAPES[0], places).reshape(t.size, -1)

    def by_time(x: Floats, t: Floats) -> Floats:
        return np.array([_filled(source(x.copy(), time), x.size) for time in t.tolist()])

    def by_place(x: Floats, t: Floats) -> Floats:
        return np.transpose([_filled(source(place, t.copy()), t.size) for place in x.tolist()])

    def one_by_one(x: Floats, t: Floats) -> Floats:
        return np.array([_on_numbers(partial(at_time, time), x) for time in t.tolist()])

    forms = on_pairs, by_time, by_place, one_by_one
    x, t = (low + (high - low) * _TRIALS for low, high in (x_span, t_span))
    middle = x.size // 2
    _refuse_mixing(partial(at_time, t[middle]), *x_span)
    _refuse_mixing(partial(source, x[middle]), *t_span)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # most of these calls are meant to go wrong
        singly = _attempt(partial(one_by_one, t=t), x)
        for function in forms:
            if (together := _attempt(partial(function, t=t), x)) is None:
                continue
            apart = singly
            if apart is None:
                apart = np.c_[function(x[:9], t), function(x[9:], t)]
            if _agree(together, apart):
                return np.errstate(all="ignore")(function)
            if singly is None or function is one_by_one:
                raise NotPointwise
    _raise_own_error([partial(function, t=t) for function in forms], x)
    raise NotPointwise  # it failed a moment ago


def _raise_own_error(calls: Sequence[Function], x: Floats) -> None:
    """Raise the first error that does not come of giving the function an array for a number."""
    for call in calls:
        try:
            call(x)
        except Exception as error:
            is_misfit = isinstance(error, _WrongSize) or _WANTS_A_NUMBER.search(str(error))
            if call is calls[-1] or not is_misfit:
                raise


def _refuse_mixing(line: Callable[..., Any], low: float, high: float) -> None:
    try:
        pointwise(line, low, high)
    except NotPointwise:
        raise
    except Exception:  # it may need an array for its other argument too
        return


def _filled(result: Any, size: int) -> Floats:
    """Return a result as an array, even if the function ignored its array and gave a number."""
    return np.full(size, _real(result, size if np.ndim(result) else 1).ravel())


class _WrongSize(ValueError):
    """The function gave more or fewer values than it was given points."""


def _on_array(source: Callable[..., Any], shape: tuple[int, ...], x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return _real(source(x.reshape(shape).copy()), x.size).reshape(x.shape)


def _on_numbers(source: Callable[..., Any], x: Floats) -> Floats:
    values, divisions = np.empty(x.size), 0
    with np.errstate(all="ignore"):
        for i, point in enumerate(x.ravel().tolist()):
            try:
                value = source(point)
            except ZeroDivisionError:  # perhaps a removable singularity
                divisions += 1
                if divisions == x.size and x.size >= _TRIALS.size:  # it fails everywhere
                    raise
                value = np.nan
            values[i] = value if isinstance(value, float) else _real(value, 1).item()
    return values.reshape(x.shape)


def _real(result: Any, size: int) -> Floats:
    values = np.asarray(result)
    if values.size != size:
        raise _WrongSize(f"it gave {values.size} values where {size} belonged")
    if result is None or values.dtype.kind not in "biufO":
        raise TypeError(f"it gave {'None' if result is None else values.dtype}, not a real number")
    return values.astype(float)


def _attempt(function: Function, x: Floats) -> Floats | None:
    try:
        return function(x)
    except Exception:  # the user's code may raise anything for a shape that it did not expect
        return None


def _in_two_parts(function: Function, x: Floats) -> Floats | None:
    return _attempt(lambda x: np.r_[function(x[:9]), function(x[9:])], x)


def _agree(one: Floats, other: Floats) -> bool:
    scale = np.abs(one[np.isfinite(one)]).max(initial=0)
    is_single = np.array_equal(one.astype(np.float32), one, equal_nan=True)
    return np.allclose(one, other, 0, (1e-5 if is_single else 1e-11) * scale, equal_nan=True)


def _sums_over_terms(one_by_one: Function, on_array: Function, x: Floats) -> bool:
    """Whether a function that mixes its points was written for one number, as `x + np.sum([…])`.

    The alternative is one written for a whole grid, as `u - u.mean()` or `u / u.max()`. That gives
    the same for a point and for two copies of it, or the same magnitude at every single point.
    """
    singly, again = _attempt(one_by_one, x), _attempt(one_by_one, x)
    doubled = _attempt(lambda x: np.array([on_array(np.full(2, point))[0] for point in x]), x)
    if singly is None or again is None or not _agree(singly, again):
        return False
    is_constant = _agree(np.abs(singly), np.full(x.size, abs(singly[0])))
    return not is_constant and (doubled is None or not _agree(singly, doubled))
