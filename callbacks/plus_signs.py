"""A + in an address is a plus if a person typed it, and a space if a form encoder wrote it."""

import re
from typing import Any
from urllib.parse import unquote, unquote_plus

import numpy as np

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.formulas.tree import Node, evaluate
from burgers_core.solvers.settings import Setting

_PLACES = np.array([-1.37, 0.113, 0.382, 0.771, 2.93])
_FACTOR_ONE = re.compile(r"(?<![\w.,^/])1 +[^\W\d]|(?<![\w.,^/])1 +\(")


def read_plus_signs(setting: Setting, escaped: str) -> tuple[str, Notice | None]:
    """Return the value as it was meant, and a notice if it could be meant the other way."""
    as_sum, as_spaces = unquote(escaped), unquote_plus(escaped)
    if as_sum == as_spaces:
        return as_sum, None
    # An encoder that writes a space as + escapes every plus, every bracket and every other space.
    is_typed = bool(re.search(r"[( ]|%20", escaped))
    is_encoded = "%2B" in escaped.upper() and not is_typed
    summed, spaced = _value(setting, as_sum), _value(setting, as_spaces)
    if is_encoded or (summed is None and spaced is not None):
        return as_spaces, None
    if is_typed or spaced is None:
        return as_sum, None
    if _agree(summed, spaced):
        return as_spaces, None
    if _FACTOR_ONE.search(as_spaces):  # nobody writes 1 x for x
        return as_sum, None
    taken, other = (as_spaces, as_sum) if "%28" in escaped else (as_sum, as_spaces)
    message = (
        f"A + in a link can stand for a plus or a space. {setting.name} was read as “{taken}”, and "
        f"not as “{other}”. In a link, write a plus as %2B and a space as %20."
    )
    return taken, Notice("ambiguous-link", message, ({setting.name: other},))


def _value(setting: Setting, text: str) -> Any:
    """Read the text for comparison: a formula as its values at a few places. None if refused."""
    try:
        value = setting.read(text)
    except SettingsError:
        return None
    if isinstance(formula := getattr(value, "source", None), Node):
        return evaluate(formula, {"x": _PLACES, "t": _PLACES, "eps": 0.217}) + 0 * _PLACES
    return text.replace("+", " ").strip() if value is None else value


def _agree(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return np.array_equal(one, other, equal_nan=True)
    return type(one) is type(other) and bool(one == other)
