"""What the browser needs to know of settings, problems, methods and papers."""

from typing import Any

from burgers_core.model.problems import PROBLEMS
from burgers_core.model.readers import Number
from burgers_core.papers.catalogue import papers
from burgers_core.solvers.method import AUTOMATIC, MAIN, OTHER, Method
from burgers_core.solvers.methods import MAIN_METHODS, METHODS
from burgers_core.solvers.settings import METHOD_SETTINGS, PROBLEM_SETTINGS, Setting
from burgers_core.studies.defaults import INVISCID_METHODS
from burgers_core.views.palette import looks
from layouts.lessons import LESSONS


def catalogue() -> dict[str, Any]:
    return {
        "settings": {s.name: _setting(s) for s in (*PROBLEM_SETTINGS, *METHOD_SETTINGS)},
        # What Compare shows until the user chooses.
        "main": MAIN_METHODS,
        "inviscidMain": INVISCID_METHODS,
        "families": families(),
        "lessons": LESSONS,
        "papers": {
            name: {"citation": paper.citation, "table": paper.tables[0].name}
            for name, paper in papers().items()
        },
        "problems": {
            p.name: {"title": p.title, "summary": p.summary, "end": p.t_end}
            for p in PROBLEMS.values()
        },
        "methods": {name: _method(METHODS[name], *look) for name, look in looks().items()},
    }


def families() -> list[tuple[str, list[str]]]:
    """List the methods' names under their groups' titles, in the order of the menu."""
    groups: dict[str, list[str]] = {AUTOMATIC: [], MAIN: []}
    for method in METHODS.values():
        groups.setdefault(method.group, []).append(method.name)
    return sorted(groups.items(), key=lambda group: group[0] == OTHER)


def _method(method: Method, light: str, dark: str, marker: str) -> dict[str, Any]:
    return {
        "title": method.title,
        "summary": method.summary,
        "source": f"{method.source}, reconstructed" if method.reconstruction else method.source,
        "order": method.order,
        "moves": method.moves_mesh,
        "colours": (light, dark),
        "marker": marker,
    }


def _setting(setting: Setting) -> dict[str, Any]:
    number = setting.reader if isinstance(setting.reader, Number) else None
    return {
        "label": setting.label,
        "slider": setting.slider and setting.slider._asdict(),
        "number": number
        and {name: getattr(number, name) for name in ("whole", "outside", "automatic", "zero")},
        "ofProblem": setting in PROBLEM_SETTINGS,
    }
