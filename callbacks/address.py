"""The address is the state. This reads one, and is the only place that knows its format."""

import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote, unquote, unquote_plus, urlencode

from burgers_core.errors import Notice, SettingsError
from burgers_core.model.readers import Choice, Number
from burgers_core.model.setting_names import unknown_setting
from burgers_core.solvers.method import Plan
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.plan import make_plan
from burgers_core.solvers.policy.budgets import MOST_INTERACTIVE
from burgers_core.solvers.settings import (
    METHOD_SETTINGS,
    PROBLEM_SETTINGS,
    SETTINGS,
    Setting,
    read_as,
)
from callbacks.plus_signs import read_plus_signs
from layouts.compare import STUDY_CARDS
from layouts.shock import VIEWS

VERSION = 1
MOST_PINS = 6
_MOST_NOTICES = 8
_IN_ADDRESS = {setting.name for setting in (*PROBLEM_SETTINGS, *METHOD_SETTINGS)}
_TRACKERS = re.compile(r"utm_.*|mc_.*|_hs.*|.*clid|igshid|ref|si")
_ESCAPED_AMPERSAND = re.compile(r"&(?:amp(?:;|%3B)|#38;)+", re.IGNORECASE)

_VIEWS = ("totals", *VIEWS, *STUDY_CARDS, "infer")

# What is on show, as opposed to what is solved.
VIEW_SETTINGS = {
    setting.name: setting
    for setting in (
        Setting("t", "Time", "the time on show", Number(0, 1e6)),
        Setting("step", "Step", "the step of the lesson", Number(1, 99, whole=True)),
        Setting("embed", "Embed", "without navigation", Choice(("0", "1"))),
        Setting("view", "View", "the part of the page on show", Choice(_VIEWS)),
    )
}
VIEW_WORDS = ("lesson", "table")  # their pages check these
_LISTS = {
    "auto": Choice(("method", "elements", "dt", "cfl", "tol")),
    "methods": Choice(METHODS),
}


@dataclass
class Address:
    settings: dict[str, str] = field(default_factory=dict)
    view: dict[str, Any] = field(default_factory=dict)
    automatic: list[str] = field(default_factory=list)  # chosen once, and to be chosen anew
    notices: list[Notice] = field(default_factory=list)  # of what was passed over
    forgiving: bool = False

    def pass_over(self, error: SettingsError) -> None:
        if not self.forgiving:
            raise error
        if len(self.notices) < _MOST_NOTICES:
            fixes = error.fixes if error.setting not in SETTINGS else ()  # the name that was meant
            self.notices.append(Notice("bad-link", f"The link has {error} It was left out.", fixes))

    def plan(self, time_limit: float | None = None) -> Plan:
        """Plan the address's run. When forgiving, a faulty setting gives way to its default."""
        while True:
            try:
                check_page_limits(self.settings)
                plan = make_plan({**self.settings, "time_limit": time_limit})
                break
            except SettingsError as error:
                self.pass_over(error)
                # The fault may lie with a default that another setting has made impossible.
                last = next(reversed(self.settings))
                del self.settings[error.setting if error.setting in self.settings else last]
        start, end = plan.case.t_start, plan.case.t_end
        if not start <= self.view.get("t", start) <= end:
            self.pass_over(
                SettingsError(
                    "t", f"{self.view.pop('t'):g}", f"the run is from {start:g} to {end:g}."
                )
            )
        return plan


def check_page_limits(settings: dict[str, str]) -> None:
    elements = SETTINGS["elements"].read(settings.get("elements", "auto"))
    if elements and elements > MOST_INTERACTIVE:
        reason = f"the page takes at most {MOST_INTERACTIVE:,}. Python takes more."
        raise SettingsError("elements", elements, reason)


def read_address(query: str, forgiving: bool = False) -> Address:
    """Read a query. A fault is a SettingsError, or only a notice when `forgiving`."""
    address = Address(forgiving=forgiving)
    for part in filter(None, (_untouched(query) if forgiving else query).split("&")):
        name, _, escaped = part.partition("=")
        name = unquote_plus(name).strip()
        key = name if name == "T" else name.lower()  # T is a final time, and t the time on show
        try:
            _take(address, key, _unescaped(address, key, escaped))
        except SettingsError as error:
            address.pass_over(error)
    if forgiving:
        keep_first_readings(address)
    return address


def keep_first_readings(address: Address) -> None:
    """Rewrite a link's ambiguous formulas as they were first read, so that its picture stays."""
    for name, text in address.settings.items():
        try:
            SETTINGS[name].read(text)
        except SettingsError as error:
            if error.fixes:
                address.settings[name] = rewritten = error.fixes[0][name]
                message = (
                    f"The link’s {name} = {text} has two readings, and is read as {rewritten}."
                )
                address.notices.append(Notice("ambiguous-link", message))


def write_query(settings: dict[str, str], automatic: list[str]) -> str:
    listed = {"auto": ",".join(automatic)} if automatic else {}
    return urlencode({"v": VERSION, **settings, **listed}, quote_via=quote, safe=",:")


def _unescaped(address: Address, key: str, escaped: str) -> str:
    if key == "pin":  # a query of its own, whose signs are judged when that is read
        return unquote(escaped)
    if not (setting := SETTINGS.get(key) or VIEW_SETTINGS.get(key)):
        return unquote_plus(escaped)
    text, notice = read_plus_signs(setting, escaped)
    if notice and key in _IN_ADDRESS and len(address.notices) < _MOST_NOTICES:
        address.notices.append(notice)
    return text


def _untouched(query: str) -> str:
    """Undo what mail and chat programs do to a link."""
    parts = (
        _ESCAPED_AMPERSAND.sub("&", query.removeprefix("?")).replace("?utm_", "&utm_").split("&")
    )
    query = "&".join(part for part in parts if not _TRACKERS.fullmatch(part.split("=")[0].lower()))
    while True:
        shorter = re.sub(r"(?:[.,;:!?'\">\s]|%3E|%22|%27|%20)$", "", query)
        for opening, closing in (("(", ")"), ("[", "]"), ("%28", "%29"), ("%5B", "%5D")):
            if shorter.count(closing) > shorter.count(opening):
                shorter = shorter.removesuffix(closing)
        if shorter == query:
            return query
        query = shorter


def _take(address: Address, key: str, value: str) -> None:
    if key in _IN_ADDRESS:
        address.settings[key] = value
    elif key == "v":
        _check_version(address, value.strip())
    elif key in VIEW_SETTINGS:
        address.view[key] = VIEW_SETTINGS[key].read(value)
    elif key in VIEW_WORDS:
        address.view[key] = value.strip()[:40]
    elif key in _LISTS:
        names = list(
            dict.fromkeys(read_as(key, _LISTS[key], name) for name in value.split(",") if name)
        )
        if key == "auto":
            address.automatic = names
        else:
            address.view[key] = ",".join(names)
    elif key == "pin":
        if len(address.view.setdefault("pin", [])) == MOST_PINS:
            raise SettingsError(key, value, f"a link holds at most {MOST_PINS} pins.")
        address.view["pin"].append(value)
    else:
        raise unknown_setting(key, value, _IN_ADDRESS, "an address has no such setting.")


def _check_version(address: Address, value: str) -> None:
    if not re.fullmatch(r"[1-9][0-9]{0,5}", value):
        raise SettingsError("v", value, f"the format's version is a whole number, now {VERSION}.")
    if int(value) > VERSION:
        message = (
            f"This link was made by a newer Burgers Lab (format v={value}; this one reads "
            f"v={VERSION}). The picture may not be the sender's. Update this server to be sure."
        )
        address.notices.append(Notice("newer-link", message))
