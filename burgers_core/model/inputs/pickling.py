"""Stand-ins for users' functions, so that a case can go to another process."""

import pickle
from functools import partial
from typing import Any

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.separable import Separable


def picklable(setting: Any, fitted: Piecewise | Separable, variable: str) -> Any:
    """Return the setting, with the fit in place of its function if that cannot be pickled."""
    try:
        pickle.dumps(setting)
    except Exception:  # whatever a user's object raises
        return setting._replace(source=partial(_recorded, fitted, variable))
    return setting


def _recorded(fitted: Piecewise | Separable, variable: str, *arguments: Any) -> Floats:
    """Evaluate a fit as its function was called. Beyond its end, a series would be nonsense."""
    points = arguments[-1]
    low, high = (fitted.t_breaks if isinstance(fitted, Separable) else fitted.breaks)[[0, -1]]
    if np.min(points) < low or np.max(points) > high:
        end = high if np.max(points) > high else low
        raise ValueError(f"it could not be pickled, so it is known only up to {variable} = {end:g}")
    if isinstance(fitted, Separable):  # it takes one time at once
        return fitted.on_grid(arguments[0], float(points))[0]
    return fitted(points)
