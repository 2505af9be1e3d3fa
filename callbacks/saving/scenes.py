"""What a saved page holds: a scene for each address, and the stops of that scene's slider."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from burgers_core.errors import SettingsError, suggestion
from burgers_core.model.formulas.writing import number_text
from burgers_core.model.readers import Choice, Number
from burgers_core.solvers.methods import AUTO
from burgers_core.solvers.plan import spelled_out
from burgers_core.solvers.settings import (
    METHOD_SETTINGS,
    PROBLEM_SETTINGS,
    SETTINGS,
    Setting,
    read_as,
)
from burgers_core.studies.defaults import default_methods, default_norm
from callbacks import compare, explore
from callbacks.address import read_address, write_query
from callbacks.channel import Payload, Request
from layouts.lessons import LESSONS, step_address

_STOPS = 41  # every fifth place of a slider
_MOST_SECONDS = 2.0  # that a stop is estimated to take, unless the user has named it
_SCENES = Choice(("explore", "shock"))
_VARIED = [setting.name for setting in (*PROBLEM_SETTINGS, *METHOD_SETTINGS)]


@dataclass(frozen=True)
class Scene:
    page: str
    query: str  # of the link that opens it
    resolved: Payload  # that link's answer, without a picture
    stops: dict[str, str]  # each value of the slider, in order, with its query
    start: int  # the stop that the link itself shows

    def described(self) -> Payload:
        where = {"page": self.page, "query": self.query}
        return where | {"stops": list(self.stops), "start": self.start, "pins": self._pins}

    @property
    def _pins(self) -> list[str]:
        return self.resolved["view"].get("pin", [])

    def needed(self, number: int) -> Iterator[Payload]:
        """Yield the requests that the page makes when it opens this link."""
        opening = {"query": self.query, "link": True, "page": self.page}
        yield {"key": f"{number}-stop-{self.start}", "channel": "solve", **opening}
        for place, query in enumerate(self._pins):
            yield {"key": f"{number}-pin-{place}", "channel": "pin", "query": query}
        if self.page != "compare":
            return
        inviscid = float(self.resolved["settings"]["eps"]) == 0
        listed = self.resolved["view"].get("methods")
        methods = listed.split(",") if listed else default_methods(inviscid)
        norm = default_norm(methods, inviscid, self.resolved["settings"])
        shared = {"query": self.resolved["query"], "norm": norm}
        for study in compare.STUDIES:
            for method in methods:
                asked = {"study": study, "method": method, **shared}
                yield {"key": f"{number}-{study}-{method}", "channel": "study", **asked}

    def further(self, number: int) -> Iterator[Payload]:
        """Yield the requests for the other stops, each in the widest gap that is left.

        However many of them fit into the file, they are then evenly spread.
        """
        queries, taken = list(self.stops.values()), [self.start]
        while left := sorted(set(range(len(queries))) - set(taken)):
            taken.append(max(left, key=lambda stop: min(abs(stop - other) for other in taken)))
            asked = {"query": queries[taken[-1]], "page": self.page}
            yield {"key": f"{number}-stop-{taken[-1]}", "channel": "solve", **asked}


def scene_of(page: str, query: str, vary: str, values: Sequence[str] | None = None) -> Scene:
    """Make a link's scene, with a slider for `vary` over these values or its usual ones.

    If `vary` is "", there is no slider.
    """
    page, resolved = read_as("page", _SCENES, page), _resolved(query)
    if step := resolved["view"].get("step") or resolved["view"].get("lesson"):
        raise SettingsError("step", step, "a lesson is saved whole.")
    if not vary:
        return Scene(page, query, resolved, {"": query}, 0)
    setting = _setting(vary)
    if not _applies(setting, resolved):
        used = ", ".join(resolved["settings"] | resolved["implied"])
        raise SettingsError("vary", vary, f"this run has no such setting. It has {used}.")
    return _with_stops(page, query, resolved, setting, values)


def lesson_scenes(lesson: str, vary: str, values: Sequence[str] | None = None) -> list[Scene]:
    """Make a scene for each step of a lesson.

    A step has no slider if it lacks the setting, or is on Compare, whose studies take long.
    """
    lesson = read_as("lesson", Choice(LESSONS), lesson)
    scenes: list[Scene] = []
    while address := step_address(lesson, step := len(scenes) + 1):
        page, query = address[0], f"{address[1]}&lesson={lesson}&step={step}"
        resolved = _resolved(query)
        if vary and page != "compare" and _applies(_setting(vary), resolved):
            scenes.append(_with_stops(page, query, resolved, _setting(vary), values))
        else:
            scenes.append(Scene(page, query, resolved, {"": query}, 0))
    if vary and all("" in scene.stops for scene in scenes):
        raise SettingsError("vary", vary, "no step of this lesson has that setting.")
    return scenes


def _setting(name: str) -> Setting:
    if name not in _VARIED:
        hint = suggestion(name, _VARIED)
        raise SettingsError("vary", name, f"it must name a setting of the page.{hint}")
    return SETTINGS[name]


def _resolved(query: str) -> Payload:
    return explore.solve(Request({"query": query, "link": True, "page": "compare"}))


def _applies(setting: Setting, resolved: Payload) -> bool:
    takes_a_mesh = resolved["given"].get("method") == AUTO.name
    is_used = setting.name in resolved["settings"] | resolved["implied"]
    return is_used or (takes_a_mesh and setting.name in ("elements", "dt"))


def _with_stops(
    page: str, query: str, resolved: Payload, setting: Setting, values: Sequence[str] | None
) -> Scene:
    used = resolved["implied"] | resolved["settings"]
    own, stops = used.get(setting.name, "auto"), {}
    for value in _usual_values(setting, used) if values is None else values:
        changed = write_query(_changed(resolved["given"], setting.name, value), [])
        try:
            plan = read_address(changed).plan()
        except SettingsError:
            if values is None:  # a usual value that this run cannot take
                continue
            raise
        if values is not None or page == "shock" or plan.seconds <= _MOST_SECONDS:
            stops[spelled_out(plan, implied=True).get(setting.name, value)] = changed
    stops = (stops | {own: query}) if own in stops else {own: query} | stops
    if isinstance(setting.reader, Number):
        stops = dict(sorted(stops.items(), key=lambda stop: _size(stop[0])))
    return Scene(page, query, resolved, stops, list(stops).index(own))


def _size(value: str) -> float:
    return -np.inf if value == "auto" else float(value)


def _changed(given: dict[str, str], name: str, value: str) -> dict[str, str]:
    """Drop what the new value replaces, as the page does when a control is changed."""
    replaced: Collection[str] = ()
    if name == "problem":
        replaced = [setting.name for setting in PROBLEM_SETTINGS]
    elif name == "method":
        replaced = {setting.name for setting in METHOD_SETTINGS} - {"elements", "dt"}
    elif name == "cfl":
        replaced = ["dt"]
    return {key: text for key, text in given.items() if key not in replaced} | {name: value}


def _usual_values(setting: Setting, used: dict[str, str]) -> list[str]:
    """Choose a setting's stops: even places on its slider, its choices, or whole numbers."""
    reader, slider = setting.reader, setting.slider
    if isinstance(reader, Choice):
        return [name for name in reader.names if name != AUTO.name]
    if isinstance(reader, Number) and slider:
        if slider.logarithmic:
            places = np.geomspace(slider.low, slider.high, _STOPS)
            numbers = [float(f"{place:.2g}") for place in places]
            if reader.zero:
                numbers.append(0.0)
        else:
            numbers = np.linspace(slider.low, slider.high, _STOPS).round(3).tolist()
        origin = float(used["t_start"]) if setting.name == "t_end" else 0.0
        digits = 0 if reader.whole else 14
        return [number_text(round(origin + number, digits)) for number in numbers]
    if isinstance(reader, Number) and reader.whole:
        first = max(int(reader.low), int(float(used[setting.name])) - _STOPS // 2)
        return [str(number) for number in range(first, first + _STOPS)]
    raise SettingsError("vary", setting.name, "it has no usual values, so list them as `stops`.")
