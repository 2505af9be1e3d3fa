"""`check`: judge a solution of your own."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from burgers_core.checking.judging import Options, judge
from burgers_core.checking.reading.sources import (
    from_function,
    is_several,
    load,
    named_apart,
    read_coordinate,
)
from burgers_core.checking.report import Report
from burgers_core.errors import SettingsError
from burgers_core.files.contents import DataError, within_memory
from burgers_core.files.variables import Pick
from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.readers import Number
from burgers_core.solvers.keywords import takes_settings
from burgers_core.solvers.settings import Keywords, read_settings


@takes_settings()
@within_memory()
def check(
    data: Any,
    *,
    x: ArrayLike | None = None,
    t: ArrayLike | None = None,
    reading: str | None = None,
    sample: int | str | None = None,
    cell_averages: bool = False,
    **settings: Unpack[Keywords],
) -> Report:
    """Judge a solution against the reference, and say why it differs.

    The problem is given as for `solve`, whose other settings are ignored. Without `problem` or
    `u0`, it is the one that the file states, or else it is inferred from the data.

    Parameters
    ----------
    data : path, array_like, DataFrame, dict of arrays, callable, or a list of them
        `burgers-lab check --help` lists the file formats. A function is called with an
        array of x and one t. Solutions on several meshes give the order of convergence.
    x, t : array_like or str, optional
        The coordinates, where the data have none or have the wrong ones. "first:last" stands for
        even values. For a list of solutions, they may be lists too.
    reading : str, optional
        Which variable and layout to take. The report, or the error that asks, lists the values.
    sample : int, optional
        Which sample of a data set to take, counted from 0.
    cell_averages : bool
        Whether the values are averages over cells, with x at their centres.
    **settings

    Returns
    -------
    Report

    Raises
    ------
    SettingsError
        For a setting that cannot be used, for data that cannot be read, and for data that can be
        read in two ways. Its `choices` then holds the values of `reading`.

    Examples
    --------
    >>> from burgers_core import reference
    >>> report = check(reference(problem="sine", eps=0.1), problem="sine", eps=0.05)
    >>> report.findings[0].fix
    {'eps': 0.1}
    """
    given = {name: value for name, value in settings.items() if value is not None}
    read_settings(given)
    if not isinstance(cell_averages, bool | np.bool_):
        raise SettingsError("cell_averages", cell_averages, "it must be True or False.")
    if not isinstance(reading, str | None):
        raise SettingsError("reading", reading, "it must be text, as the report lists it.")
    options = Options(reading, read_pick(sample, given), bool(cell_averages))
    if t is None and "times" in given:
        t = given["times"]  # type: ignore[assignment]
    items = list(data) if is_several(data) else [data]
    sources = []
    for k, item in enumerate(items):
        own_x, own_t = (
            read_coordinate(name, _own(name, values, k, len(items)))
            for name, values in (("x", x), ("t", t))
        )
        if callable(item):
            source = from_function(item, own_x, own_t, given)
        else:
            source = load(item, options.pick)._replace(x=own_x, t=own_t)
        is_unnamed = len(items) > 1 and source.name.startswith("the ")
        sources.append(source._replace(name=f"solution {k + 1}") if is_unnamed else source)
    return judge(named_apart(sources, items), given, options)


def read_pick(sample: Any, settings: Mapping[str, Any]) -> Pick:
    try:
        number = None if sample is None else Number(0, 1e9, whole=True)(sample)
    except FormulaError as error:
        raise SettingsError("sample", sample, f"{error}.") from None
    seed = read_settings({"seed": settings.get("seed")}).get("seed")
    return Pick(None if number is None else int(number), seed)


def _own(name: str, given: Any, k: int, count: int) -> Any:
    """Pick solution k's coordinate, if a list holds one for each. Otherwise all share it."""
    if count == 1 or not isinstance(given, list | tuple) or not any(map(np.ndim, given)):
        return given
    if len(given) != count:
        raise DataError(f"There are {count} solutions, but {len(given)} arrays in {name}.")
    return given[k]
