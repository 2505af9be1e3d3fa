"""The page's light theme, for figures made in Python. The colours are those of base.css."""

from typing import Any

from burgers_core.model.formulas.writing import to_text
from burgers_core.solvers.method import Plan
from burgers_core.views.palette import looks

FONT = 'Inter, system-ui, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'
CARD, INK, INK_SOFT, RULE, GRID = "#ffffff", "#1a2029", "#535c6a", "#cdd2da", "#eceef2"
WARNING = "#8a4b00"
FIELD_COLOURS = "Viridis"

_AXIS = {
    "title": {"standoff": 6},
    "gridcolor": GRID,
    "zerolinecolor": RULE,
    "linecolor": RULE,
    "tickcolor": RULE,
    "showline": True,
    "ticks": "outside",
    "ticklen": 4,
    "exponentformat": "power",
    "minexponent": 3,
    "automargin": True,
}
_SCENE_AXIS = {"gridcolor": RULE, "zerolinecolor": RULE, "showspikes": False, "nticks": 6}

# A template, so that `figure.update_layout(template=...)` gives a figure another look.
TEMPLATE: dict[str, Any] = {
    "layout": {
        "font": {"family": FONT, "size": 13, "color": INK_SOFT},
        "title": {"font": {"size": 15, "color": INK}, "x": 0, "xref": "paper"},
        "paper_bgcolor": CARD,
        "plot_bgcolor": CARD,
        "margin": {"l": 68, "r": 14, "t": 64, "b": 48},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": CARD, "bordercolor": RULE, "font": {"color": INK}},
        "xaxis": _AXIS | {"zeroline": False},
        "yaxis": _AXIS,
        "scene": dict.fromkeys(("xaxis", "yaxis", "zaxis"), _SCENE_AXIS),
    }
}


def method_colour(plan: Plan) -> str:
    return looks().get(plan.method.name, looks()["custom"])[0]


def heading(plan: Plan) -> str:
    case = plan.case
    flux = "" if case.flux.is_standard else f", f(u) = {to_text(case.flux.formula)}"
    return f"{case.problem.title}{flux}, ε = {case.eps:.4g}: {plan.method.title}"


def has_jumps(plan: Plan) -> bool:
    """Tell whether the solution or its frames may jump, so that L₁, variation and mass matter."""
    return plan.case.eps == 0 or plan.method.holds_averages


def norms_shown(plan: Plan) -> dict[str, str]:
    """Give the norms to show, and their symbols. At a jump only L₁ says much, so it leads."""
    return ({"l1": "L₁"} if has_jumps(plan) else {}) | {"l2": "L₂", "linf": "L∞"}


def spread(length: int, count: int) -> list[int]:
    """Choose about `count` evenly spread indices of a list, with its first and its last."""
    return sorted({round(i * (length - 1) / (count - 1)) for i in range(count)}) if length else []


def fading(count: int) -> list[float]:
    """Give opacities for successive times. The latest is solid."""
    return [1 - 0.72 * ((count - 1 - i) / max(count - 1, 1)) ** 0.8 for i in range(count)]
