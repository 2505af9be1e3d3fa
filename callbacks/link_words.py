"""What a link is, in words. The document waits for these, so nothing is planned or solved."""

from contextlib import suppress
from typing import Any, NamedTuple

from burgers_core.errors import SettingsError, shortened
from burgers_core.model.building import is_custom
from burgers_core.model.formulas.writing import number_text
from burgers_core.model.problems import PROBLEMS
from burgers_core.model.problems.problem import Problem
from burgers_core.model.readers import Expression
from burgers_core.papers.catalogue import Table, papers, tables
from burgers_core.solvers.methods import AUTO, METHODS
from burgers_core.solvers.settings import SETTINGS
from callbacks.address import Address
from layouts.lessons import LESSONS

_SITE = "Burgers Lab"
_LONGEST_FORMULA, _LONGEST_VALUE, _LONGEST_DESCRIPTION = 48, 24, 280
_PURPOSES = {
    "explore": "Drag ε and watch Burgers' equation form a shock, beside the exact solution.",
    "shock": "The anatomy of a shock: where it is, how fast it moves and how wide it is.",
    "compare": "Numerical methods side by side: convergence, cost and stability.",
    "check": "Drop in your own solution of Burgers' equation, and see its error and the cause.",
    "papers": "Published tables of results for Burgers' equation, recomputed live.",
}
_IN_DESCRIPTION = ("source", "flux", "elements", "dt")  # if they are given, and not automatic


class Words(NamedTuple):
    title: str
    description: str


def words_for(page: str, address: Address) -> Words:
    """Give a link its title and description. assets/js/core/title.js titles the tab alike."""
    topic, description = "", _PURPOSES[page]
    if lesson := LESSONS.get(address.view.get("lesson", "")):
        step = min(address.view.get("step", 1), len(lesson["steps"]))
        topic, description = f"{lesson['title']}, step {step}", lesson["summary"]
    elif page == "papers":
        if table := table_of(address):
            topic = f"Table {table.name}"
            description = f"{table.title}, recomputed. From {papers()[table.name[0]].citation}"
    elif page != "check" and address.settings:
        topic, description = subject(address.settings), _description(page, address)
    title = " · ".join(filter(None, (topic, page.title(), _SITE)))
    return Words(title, _shortened(description, _LONGEST_DESCRIPTION))


def table_of(address: Address) -> Table | None:
    return tables().get(address.view.get("table", "").upper())


def subject(settings: dict[str, str]) -> str:
    """Name the problem and its viscosity, as in "Sine wave, ε = 0.02"."""
    values = _readable(settings, "problem", "u0", "exact", "eps")
    problem = _problem(values)
    name = problem.title
    if "exact" in values:
        name = f"u = {_shortened(_text(values['exact']), _LONGEST_FORMULA)}"
    elif problem.name == "custom":
        u0 = values.get("u0", problem.initial)
        is_formula = isinstance(u0, Expression | str)
        name = f"u₀ = {_shortened(_text(u0), _LONGEST_FORMULA)}" if is_formula else "A sketch"
    return f"{name}, ε = {values.get('eps', problem.eps):.4g}"


def _description(page: str, address: Address) -> str:
    problem = _problem(_readable(address.settings, "problem", "u0", "exact"))
    facts = _readable(address.settings, *problem.parameters)
    if page == "explore":
        chosen = [name for name in _IN_DESCRIPTION if name not in address.automatic]
        facts |= _readable(address.settings, *chosen)
    told = [f"{name} = {_shortened(_text(v), _LONGEST_VALUE)}" for name, v in facts.items()]
    method = _readable(address.settings, "method").get("method", AUTO.name)
    if page == "explore" and method != AUTO.name:
        told.insert(0, METHODS[method].title)
    if page != "compare" and "t" in address.view:
        told.append(f"t = {address.view['t']:.4g}")
    sentences = [
        problem.summary if problem.name != "custom" else "",
        f"Burgers' equation with {', '.join(told)}." if told else "",
        _PURPOSES[page] if page != "explore" or problem.name == "custom" else "",
    ]
    return " ".join(filter(None, sentences))


def _readable(settings: dict[str, str], *names: str) -> dict[str, Any]:
    """Read the named settings, and leave out any that is refused, as the page does."""
    values = {}
    for name in filter(settings.__contains__, names):
        with suppress(SettingsError):
            values[name] = SETTINGS[name].read(settings[name])
    return {name: value for name, value in values.items() if value is not None}


def _problem(values: dict[str, Any]) -> Problem:
    return PROBLEMS[values.get("problem", "custom" if is_custom(values) else "sine")]


def _text(value: Any) -> str:
    return number_text(value) if isinstance(value, int | float) else getattr(value, "text", value)


def _shortened(text: str, longest: int) -> str:
    return shortened(" ".join(text.split()), longest)
