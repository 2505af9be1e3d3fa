"""The controls, made from the settings' definitions. The browser shows those that apply."""

from typing import Any

from dash import html

from burgers_core.model.problems import GROUPS
from burgers_core.model.readers import BoundaryReader, Choice, Number
from burgers_core.solvers.banded.steppers import STEPPERS
from burgers_core.solvers.settings import METHOD_SETTINGS, PROBLEM_SETTINGS, SETTINGS
from burgers_core.solvers.typed.reading import SchemeReader
from layouts import ids
from layouts.parts import attributes, button, range_input, term, text_box

_ALWAYS = ("problem", "method", "eps", "elements", "dt", "t_end")
_MORE_OF_PROBLEM = (
    "x_min",
    "x_max",
    "left",
    "right",
    "flux",
    "source",
    "exact",
    "covariance",
    "t_start",
)
_MORE = (*_MORE_OF_PROBLEM, "stepper", "tol", "p", "weights")
_SCHEMES = ("numerical_flux", "update")
# A method's own settings come below the sliders that make `auto` change its method, which would
# otherwise move in mid-drag.
_OF_PROBLEM, _OF_METHOD = (
    [s.name for s in settings if s.name not in (*_ALWAYS, *_MORE, *_SCHEMES, "u0")]
    for settings in (PROBLEM_SETTINGS, METHOD_SETTINGS)
)
_FIRST = (
    "problem",
    "u0",
    "method",
    *_SCHEMES,
    "eps",
    *_OF_PROBLEM,
    "elements",
    "dt",
    *_OF_METHOD,
    "t_end",
)
_MOST_IN_A_MENU = 6  # whole numbers
_BOUNDARY_KINDS = {
    "dirichlet": "Dirichlet",
    "neumann": "Neumann",
    "periodic": "Periodic",
    "whole-line": "Whole line",
    "exact": "Exact",
}
_BOUNDARY_HINT = "A value may be a formula in t."


def controls() -> html.Aside:
    more: list[Any] = [_control(name) for name in _MORE]
    more.insert(_MORE.index("right") + 1, html.P(_BOUNDARY_HINT, className="hint"))
    return html.Aside(
        [
            *map(_control, _FIRST),
            html.Details([html.Summary("More"), html.Div(more, className="more")], id="more"),
        ],
        id="controls",
        **attributes(aria_label="Settings"),
    )


def _control(name: str) -> html.Div:
    setting = SETTINGS[name]
    parts: list[Any] = [html.Label(term(name, setting.label), htmlFor=name)]
    kind = "typed"
    if isinstance(setting.reader, Choice):
        kind = "menu"
        parts.append(html.Select(_options(name, setting.reader), id=name))
    elif numbers := _few_numbers(setting.reader):
        kind = "menu"
        parts.append(html.Select([html.Option(n, value=n) for n in numbers], id=name))
    elif isinstance(setting.reader, BoundaryReader):
        kind = "boundary"
        parts += _boundary(name, setting.label)
    elif isinstance(setting.reader, SchemeReader):
        kind = "scheme"
        other = "an update" if setting.reader.is_flux else "a flux"
        parts += [
            button(f"Type {other}", f"{name}-instead", "chip", title=f"Type {other} instead"),
            html.Textarea(id=name, rows=3, spellCheck="false"),
        ]
    else:
        if isinstance(setting.reader, Number) and setting.reader.automatic:
            label = f"Choose {setting.label} automatically"
            parts.append(button("auto", f"{name}-auto", "chip", aria_label=label))
        parts.append(text_box(name))
    if setting.slider:
        kind = "slid"
        parts.append(range_input(ids.slider(name)))
    owner = "of-method" if setting in METHOD_SETTINGS else "of-problem"
    parts.append(html.Div(id=f"{name}-note", className="note"))
    classes = f"control {kind} {owner}"
    if name == "eps":
        classes += " presented"
    return html.Div(parts, id=f"{name}-control", className=classes, hidden=name not in _ALWAYS)


def _few_numbers(reader: object) -> list[str]:
    if isinstance(reader, Number) and reader.whole and reader.high - reader.low < _MOST_IN_A_MENU:
        return [str(number) for number in range(int(reader.low), int(reader.high) + 1)]
    return []


def _boundary(name: str, label: str) -> list[Any]:
    kinds = [html.Option(title, value=kind) for kind, title in _BOUNDARY_KINDS.items()]
    return [
        html.Select(kinds, id=f"{name}-kind", **attributes(aria_label=f"{label}, kind")),
        html.Div([html.Span(id=f"{name}-quantity"), text_box(name)], className="inline"),
    ]


def _options(name: str, choice: Choice) -> list[Any]:
    if name == "method":
        return []  # their order depends on the problem: see assets/js/controls/method-menu.js
    if name == "problem":
        return [
            html.Optgroup([html.Option(p.title, value=p.name) for p in group], label=label)
            for label, group in GROUPS.items()
        ]
    titles = {key: stepper.title for key, stepper in STEPPERS.items()} if name == "stepper" else {}
    return [html.Option(titles.get(key, key), value=key) for key in choice.names]
