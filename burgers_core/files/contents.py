"""What a file holds, whatever its format, before anything is taken for x, t or u."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from burgers_core.errors import SettingsError, shortened

# Not the alias in `numerics.compiled`: a reader's process starts faster without numba.
Array: TypeAlias = NDArray[Any]

MOST_VALUES = 200_000_000
LONGEST_NAME = 255  # as for a file. A name's end often says what it holds, or at what time.
OUT_OF_MEMORY = "The memory ran out. Save fewer times, points or variables."


# A "doubt" makes the verdict unsure, a "guess" does unless the data then fit, a "note" never.
Remark: TypeAlias = tuple[Literal["doubt", "guess", "note"], str]


class DataError(SettingsError):
    """Data that cannot be read or judged. `choices` holds the readings to pick from, if any."""

    def __init__(self, message: str, choices: Sequence[tuple[str, str]] = ()) -> None:
        super().__init__("data", None, message)
        self.args = (message, tuple(choices))
        self.choices = dict(choices)  # each value of `reading`, with its description

    def __str__(self) -> str:
        listed = (f'\n  reading="{key}": {words}' for key, words in self.choices.items())
        return self.reason + "".join(listed)


@contextmanager
def within_memory() -> Iterator[None]:
    """Turn a lack of memory into a refusal, which the command and the page report as such."""
    try:
        yield
    except MemoryError:
        raise DataError(OUT_OF_MEMORY) from None


def printable(text: object, longest: int = LONGEST_NAME) -> str:
    """Make a name or a cell from a file safe to show on one line of a terminal."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[: longest + 1])
    return shortened(shown.strip(), longest)


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


class Budget:
    """Counts values before they are allocated. The files of one upload share a budget."""

    def __init__(self, most_values: int = MOST_VALUES) -> None:
        self.most_values = self.left = most_values

    def spend(self, count: int) -> None:
        self.require(count)
        self.left -= max(count, 0)

    def require(self, count: float) -> None:
        """Refuse to go on unless that many values are left."""
        if count > self.left:
            raise DataError(
                f"There are more than {self.most_values:,} values, which is the limit here. "
                "Save fewer times, points or variables."
            )


@dataclass
class Table:
    """Rows of numbers, with the text that stood round them."""

    values: Array
    name: str = ""  # of the sheet or the variable
    header: list[str] = field(default_factory=list)  # a cell for each column, or none
    comments: list[tuple[int, str]] = field(default_factory=list)  # each with the row below it
    # Empty cells that were cut off its end: padding, or NaN as pandas writes it.
    empty_rows: int = 0
    empty_columns: int = 0


@dataclass
class Contents:
    arrays: dict[str, Array] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)  # scalars and text, such as nu
    sample: int = 0  # the one that was taken from a data set
    sample_count: int = 0  # 0 if it is no data set
    axes: dict[str, str] = field(default_factory=dict)  # "[t,x]" or "[x,t]", where the file says
    rounding: dict[str, float] = field(default_factory=dict)  # of arrays packed as integers
    origin: str = ""  # such as "from 6 files", if that says more than the layout does
    remarks: list[Remark] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)  # the tables' first ones, once tidied

    @property
    def all_values(self) -> list[Array]:
        return [*self.arrays.values(), *(table.values for table in self.tables)]

    def amended(self, remark: Remark, arrays: Mapping[str, Array] = {}) -> "Contents":
        """Return a copy with one more remark, and these arrays in place of their namesakes."""
        return replace(self, arrays={**self.arrays, **arrays}, remarks=[*self.remarks, remark])


def is_real(values: Array) -> bool:
    """Whether the imaginary parts are as small as those that an FFT solver leaves."""
    finite = values[np.isfinite(values)]
    return np.abs(finite.imag).max(initial=0) <= 1e-4 * np.abs(finite.real).max(initial=0)


def real_values(values: Array, name: str) -> Array:
    """Convert to floats. float32 is kept, because its precision bounds the verdict."""
    if values.dtype.kind == "c":
        if not is_real(values):
            imaginary = np.abs(values[np.isfinite(values)].imag).max()
            raise DataError(
                f"{name or 'The array'} is complex, with imaginary parts up to {imaginary:.2g}. "
                "A solution is real: save it in physical space, or take its real part."
            )
        values = np.where(np.isfinite(values), values.real, np.nan)
    is_short = values.dtype.kind == "f" and values.dtype.itemsize <= 4
    with np.errstate(all="ignore"):
        return np.asarray(values, dtype=f"f{values.dtype.itemsize}" if is_short else float)


def is_monotone(values: Array) -> bool:
    """Whether the values rise or fall strictly, apart from a last one that was saved twice."""
    if values.size < 2 or not np.isfinite(values).all():
        return False
    rises = values[1:] > values[:-1]
    if values.size > 3 and values[-1] == values[-2]:
        rises = rises[:-1]
    return bool(rises.all() or (values[1:] < values[:-1]).all())


def is_mesh(x: Array) -> bool:
    """Whether x is monotone, apart from pairs of equal values such as at the edges of elements."""
    if x.size < 4 or not np.isfinite(x).all():
        return is_monotone(x)
    return is_monotone(x) or bool(((onward_gaps(x) > 0) | repeated_edges(x)).all())


def onward_gaps(x: Array) -> Array:
    """Return the gaps in x, counted as positive in the direction of the first."""
    return np.diff(x) if x[1] >= x[0] else -np.diff(x)


def repeated_edges(x: Array) -> Array:
    """Mark each gap in x that is zero but for rounding, and lies between two onward ones."""
    gaps = onward_gaps(x)
    beside = np.minimum(np.r_[0, gaps[:-1]], np.r_[gaps[1:], 0])
    return np.abs(gaps) < 1e-4 * beside


def resembles(first: Array, second: Array) -> bool:
    """Whether two arrays of one shape could be versions of one solution."""
    with np.errstate(all="ignore"):
        size = max(np.nansum(np.abs(first)), np.nansum(np.abs(second)))
        return bool(np.nansum(np.abs(first - second)) <= 0.45 * size)
