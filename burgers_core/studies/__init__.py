"""The studies of the Compare page, as DataFrames.

Each takes a list of methods and the settings of `solve`. A method keeps its own stepper unless
`stepper` is given. `time_limit` is for each method. A method that fails, or to which a study does
not apply, has a row whose `status` says why, and the others go on.
"""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack

from burgers_core.errors import SettingsError
from burgers_core.model.readers import Choice
from burgers_core.solvers.custom.function import CustomMethod
from burgers_core.solvers.keywords import takes_settings
from burgers_core.solvers.methods import method_of
from burgers_core.solvers.settings import SETTINGS, Keywords, read_as
from burgers_core.studies import ladders, overview, stable_steps
from burgers_core.studies.defaults import default_methods, default_norm
from burgers_core.studies.runner import NORMS, Norm, Study, run_study

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["compare", "convergence", "stability", "work_precision"]

Methods: TypeAlias = Iterable[str | CustomMethod] | CustomMethod | None


@takes_settings(without=("method",))
def compare(methods: Methods = None, **settings: Unpack[Keywords]) -> "pd.DataFrame":
    """Run each method once, and give its effort and its errors at the final time.

    Parameters
    ----------
    methods : iterable of str or CustomMethod, optional
        By default the papers' four methods, and five finite-volume methods at ε = 0.
    **settings

    Returns
    -------
    DataFrame
        A row per method: method, stepper, elements, dt, unknowns, steps, seconds, l2, linf and
        status. At ε = 0, and with any finite-volume method, l1 stands before l2.

    Raises
    ------
    SettingsError
        For a setting that no method can use.
    """
    return _table(overview.overview, overview.COLUMNS, methods, None, settings)


@takes_settings(without=("method",))
def convergence(
    methods: Methods = None,
    refine: Literal["h", "dt"] = "h",
    *,
    norm: Norm | None = None,
    **settings: Unpack[Keywords],
) -> "pd.DataFrame":
    """Refine the mesh or the time step, and fit the order of convergence.

    Parameters
    ----------
    methods : iterable of str or CustomMethod, optional
        By default the papers' four methods, and five finite-volume methods at ε = 0.
    refine : {"h", "dt"}, optional
        What shrinks: the mesh's spacing, or the time step on one mesh.
    norm : {"l1", "l2", "linf"}, optional
        Of the error. By default l1 at ε = 0 and with any finite-volume method, and otherwise linf.
    **settings

    Returns
    -------
    DataFrame
        A row per run: method, elements, h, dt, error, in_fit, fitted_order, declared_order and
        status. `attrs["norm"]` names the norm.

    Raises
    ------
    SettingsError
        For a setting that no method can use.
    """
    if refine not in ("h", "dt"):
        raise SettingsError("refine", refine, "it is h or dt.")
    study = ladders.in_space if refine == "h" else ladders.in_time
    return _table(study, ladders.CONVERGENCE_COLUMNS, methods, norm, settings)


@takes_settings(without=("method",))
def work_precision(
    methods: Methods = None, *, norm: Norm | None = None, **settings: Unpack[Keywords]
) -> "pd.DataFrame":
    """Refine the mesh and the time step together, and set the error against the CPU time.

    Parameters
    ----------
    methods : iterable of str or CustomMethod, optional
        By default the papers' four methods, and five finite-volume methods at ε = 0.
    norm : {"l1", "l2", "linf"}, optional
        Of the error. By default l1 at ε = 0 and with any finite-volume method, and otherwise linf.
    **settings

    Returns
    -------
    DataFrame
        A row per run: method, elements, dt, tol, steps, seconds, error and status. A short run's
        seconds are the least of several repeats. `attrs["norm"]` names the norm.

    Raises
    ------
    SettingsError
        For a setting that no method can use.
    """
    return _table(ladders.work_precision, ladders.WORK_COLUMNS, methods, norm, settings)


@takes_settings(without=("method",))
def stability(methods: Methods = None, **settings: Unpack[Keywords]) -> "pd.DataFrame":
    """Linearise each method about the exact solution half-way, and see which modes grow.

    Parameters
    ----------
    methods : iterable of str or CustomMethod, optional
        By default the papers' four methods, and five finite-volume methods at ε = 0.
    **settings

    Returns
    -------
    DataFrame
        A row per eigenvalue λ: method, the real and the imaginary part of Δt·λ, growth (the factor
        of one step), stable and status.

    Raises
    ------
    SettingsError
        For a setting that no method can use.
    """
    return _table(stable_steps.stability, stable_steps.COLUMNS, methods, None, settings)


def _table(
    study: Study,
    columns: tuple[str, ...],
    methods: Methods,
    norm: Norm | None,
    settings: Mapping[str, Any],
) -> "pd.DataFrame":
    """Run a study for each method, and gather the rows."""
    import pandas as pd  # only now: the page imports this package, and would pay 30 MB for it

    eps = settings.get("eps")
    inviscid = eps is not None and SETTINGS["eps"].read(eps) == 0
    if methods is None:
        methods = default_methods(inviscid)
    methods = [methods] if isinstance(methods, CustomMethod) else methods
    listed = methods.split(",") if isinstance(methods, str) else methods
    names = [SETTINGS["method"].read(name) for name in listed]
    if norm is None:
        chosen = default_norm(names, inviscid, settings)
    else:
        chosen = read_as("norm", Choice(NORMS), norm)
    if chosen != "l1":
        columns = tuple(name for name in columns if name != "l1")

    rows = []
    for method in names:
        outcome = run_study(study, method, settings, chosen)
        rows += [
            {"method": method_of(method).name, **row, "status": outcome.status}
            for row in outcome.rows or [{}]
        ]
    table = pd.DataFrame(rows, columns=["method", *columns, "status"])
    if "error" in columns:
        table.attrs["norm"] = chosen
    return table
