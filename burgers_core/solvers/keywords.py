"""The settings as Python keywords, for editors, type checkers and `help()`."""

import inspect
import textwrap
from collections.abc import Callable, Iterable
from inspect import Parameter
from typing import Any, TypeVar

from burgers_core.solvers.settings import SETTINGS, Flag, Name, Real, Setting, Whole

Function = TypeVar("Function", bound=Callable[..., Any])
_KINDS = {
    Name: "str",
    Real: "float or str",
    Whole: "int or str",
    Flag: "bool or str",
    SETTINGS["method"].annotation: "str or CustomMethod",
    SETTINGS["times"].annotation: "array_like",
}


def takes_settings(*, without: Iterable[str] = ()) -> Callable[[Function], Function]:
    """Spell out a function's `**settings` in its signature and in its docstring.

    The docstring has the line `**settings` in its Parameters section.
    """

    def spell_out(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        taken = [s for n, s in SETTINGS.items() if n not in (*without, *signature.parameters)]
        keywords = [
            Parameter(s.name, Parameter.KEYWORD_ONLY, default=None, annotation=s.annotation)
            for s in taken
        ]
        function.__signature__ = signature.replace(parameters=[*own, *keywords])  # type: ignore[attr-defined]
        described = "\n".join(map(_described, taken))
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("**settings", described)
        return function

    return spell_out


def _described(setting: Setting) -> str:
    kind = _KINDS.get(setting.annotation, "float, str or callable")
    text = f"{setting.sentence} It takes {setting.reader.allowed}."
    return f"{setting.name} : {kind}, optional\n" + textwrap.indent(textwrap.fill(text, 84), "    ")
