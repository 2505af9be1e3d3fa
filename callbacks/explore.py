"""The solve that every page begins with, and the Explore page's extras."""

import re
from contextlib import suppress
from dataclasses import asdict

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.model.case import Case
from burgers_core.model.readers import Number
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.solvers.method import DEFAULT_TOL, Method, Plan
from burgers_core.solvers.methods import AUTO, METHODS
from burgers_core.solvers.plan import make_plan, spelled_out
from burgers_core.solvers.policy.budgets import MOST_INTERACTIVE
from burgers_core.solvers.settings import SETTINGS, read_as
from burgers_core.views.editing import added_source, advection, as_custom, typeset, typeset_scheme
from burgers_core.views.picture import Picture, draw, glimpse, probe
from burgers_core.views.workings import workings
from callbacks.address import VIEW_SETTINGS, Address, keep_first_readings, read_address, write_query
from callbacks.channel import Payload, Request
from callbacks.link_words import subject
from callbacks.packing import pack
from callbacks.shock import anatomy
from layouts.lessons import step_address
from serving.admission import SHORT_LIMIT

_MOST_PLACES = 25
_HIGHEST_DEGREE = 9
_MOST_NODES_DRAWN = 400
_MOST_CELLS_DRAWN = 100


def solve(request: Request) -> Payload:
    """Answer with the settings as they will be used and, for a page that has one, the picture."""
    page, address = follow_lesson(request.text("page", "explore"), request.address())
    plan = plan_to_show(address, request.time_limit)
    payload: Payload = _resolved(address, plan) | {"page": page}
    if page == "shock":
        payload["picture"] = anatomy(plan.case, request.time_limit)
    elif page == "explore":
        picture = draw(plan)
        payload["notices"] += [asdict(notice) for notice in picture.notices]
        payload |= {"picture": _packed(plan, picture), "cut_short": picture.cut_short}
    return payload


def one_frame(request: Request) -> Payload:
    """Answer a moving slider with the frame nearest to t, and the numbers that `solve` gives."""
    plan = request.address().plan(min(request.time_limit, SHORT_LIMIT))  # the hand has moved on
    t = VIEW_SETTINGS["t"].read(request.text("t"))
    request.give_way()
    if not (seen := glimpse(plan, t, request.give_way)):
        return {"picture": None, "cut_short": True}
    settings, times = spelled_out(plan), plan.frame_times()
    return {
        "settings": settings,
        "reason": plan.reason,
        "query": write_query(settings, _automatic(plan, settings)),
        "picture": _packed(plan, seen.picture),
        "earlier": pack(seen.earlier) if seen.earlier else None,
        "sample_times": [*times[:2], times[-1]],  # which say how many decimals a time needs
    }


def how_it_works(request: Request) -> Payload:
    return workings(request.address().plan())


def typed_time(request: Request) -> Payload:
    return {"t": VIEW_SETTINGS["t"].read(request.text("t"))}


def values(request: Request) -> Payload:
    """Answer with u and the exact solution at chosen places, for every frame."""
    plan = request.address().plan(request.time_limit)
    x = _places(plan.case, request.text("x"))
    times, numerical, exact = probe(plan, x)
    cut_short = bool(np.isnan(exact).any())
    return {"x": x, "times": times, "u": numerical, "exact": exact, "cut_short": cut_short}


def pin(request: Request) -> Payload:
    """Answer with one curve of another run, which a link has brought along."""
    address = read_address(request.text("query"))
    keep_first_readings(address)
    plan = address.plan(request.time_limit)
    picture = draw(plan)
    times = picture.trajectory.times
    frame = int(np.abs(times - address.view.get("t", times[-1])).argmin())
    return {
        "settings": spelled_out(plan),
        "t": times[frame],
        "curve": pack([picture.curves[frame][:2]]),
        "cut_short": picture.trajectory.stop == "time-limit",
    }


def follow_lesson(page: str, address: Address) -> tuple[str, Address]:
    """Expand a link that names only a lesson's step into that step's page and settings."""
    step = step_address(address.view.get("lesson", ""), address.view.get("step", 1))
    if address.settings or not step:
        return page, address
    page, query = step
    followed = read_address(query, forgiving=True)
    followed.view |= {"step": 1} | address.view
    followed.notices += address.notices
    return page, followed


def plan_to_show(address: Address, time_limit: float) -> Plan:
    """Plan the run, by `auto` on a fresh visit, and recover why `auto` chose a link's method."""
    if address.forgiving and not address.settings:
        address.settings["method"] = AUTO.name
    plan = address.plan(time_limit)
    if plan.reason or "method" not in address.automatic:
        return plan
    # The link's own picture comes first. `auto` is asked only whether it agrees, and why.
    reopened = {k: text for k, text in address.settings.items() if k not in address.automatic}
    with suppress(SettingsError):
        anew = make_plan({**reopened, "method": AUTO.name})
        if anew.method.name == plan.method.name:
            return plan.amended(automatic=("method", *plan.automatic), reason=anew.reason)
    return plan.amended(reason="the link was made with it")


def _resolved(address: Address, plan: Plan) -> Payload:
    settings = spelled_out(plan)
    automatic = _automatic(plan, settings, *address.automatic)
    given = {name: settings[name] for name in address.settings if name in settings}
    # A default tolerance is left open, so that it can be loosened when a run becomes slow.
    reopened = [*automatic, "tol"] if plan.tol == DEFAULT_TOL else automatic
    given = {name: text for name, text in given.items() if name not in reopened}
    if "method" in automatic:
        given["method"] = AUTO.name
        if given.get("stepper") == plan.method.stepper:  # the next method may not take it
            del given["stepper"]
    exact = plan.case.exact
    refusals = {name: method.refusal(plan.case) for name, method in METHODS.items()}
    return {
        "settings": settings,
        "implied": {k: v for k, v in spelled_out(plan, implied=True).items() if k not in settings},
        "subject": subject(settings),
        "automatic": automatic,
        "reason": plan.reason,
        "refusals": {name: reason for name, reason in refusals.items() if reason},
        "query": write_query(settings, automatic),
        "given": given,
        "view": address.view,
        "steppers": plan.method.steppers,
        "degrees": _degrees(METHODS[plan.method.name]),
        "elements": [plan.method.fewest_elements, min(plan.method.most_elements, MOST_INTERACTIVE)],
        "typeset": typeset(plan.case) | typeset_scheme(plan),
        "advection": advection(plan.case),
        "added_source": added_source(plan.case),
        "source_code": exact.source_code() if exact and exact.needed else None,
        "as_custom": as_custom(plan.case),
        "notices": [asdict(notice) for notice in address.notices],
    }


def _automatic(plan: Plan, settings: dict[str, str], *others: str) -> list[str]:
    return [name for name in SETTINGS if name in (*plan.automatic, *others) and name in settings]


def _degrees(method: Method) -> list[int]:
    taken = []
    for degree in range(_HIGHEST_DEGREE + 1) if "degree" in method.options else ():
        with suppress(SettingsError):
            method.varied({"degree": degree})
            taken.append(degree)
    return taken


def _packed(plan: Plan, picture: Picture) -> Payload:
    trajectory, reference = picture.trajectory, picture.reference
    meshes = [mesh[:: 1 + mesh.size // _MOST_NODES_DRAWN] for mesh in trajectory.meshes]
    shows_cells = trajectory.holds_averages and plan.elements <= _MOST_CELLS_DRAWN
    return {
        "times": trajectory.times,
        "curves": pack(picture.curves),
        "onward": pack(picture.onward) if picture.onward else None,
        "onward_times": picture.onward_times,
        "meshes": pack(meshes) if plan.method.moves_mesh or shows_cells else None,
        "cells": pack([_cells(frame) for frame in trajectory.frames]) if shows_cells else None,
        "moving": plan.method.moves_mesh,
        "elements": [mesh.size - 1 for mesh in trajectory.meshes],
        "steps": trajectory.steps,
        "norms": picture.norms,
        "balances": picture.balances and picture.balances._asdict(),
        "u_range": picture.u_range,
        "error_range": picture.error_range,
        "reference": reference and {"kind": reference.kind, "accuracy": picture.accuracy},
    }


def _cells(frame: Piecewise) -> Floats:
    """Return two rows, with the cells' centres and their averages."""
    return np.array([(frame.breaks[:-1] + frame.breaks[1:]) / 2, frame.coefficients[:, 0]])


def _places(case: Case, text: str) -> Floats:
    """Read places apart by semicolons, spaces or commas. Empty text gives the nine tenths."""
    if not text.strip():
        return (case.x_min + case.length * np.arange(1, 10) / 10).round(12)
    text = re.sub(r"\s*([/*×^])\s*", r"\1", text)
    if ";" in text:
        separator = ";"
    elif re.search(r"\s", text.strip()):
        separator = r",?\s+"
    else:  # any other comma may be a decimal one
        separator = r",(?=\d*\.)"
    parts = [part for part in re.split(separator, text.strip()) if part.strip()]
    if not 0 < len(parts) <= _MOST_PLACES:
        raise SettingsError("x", text, f"it takes from 1 to {_MOST_PLACES} places.")
    place = Number(case.x_min, case.x_max)
    return np.array([read_as("x", place, part) for part in parts])


HANDLERS = {
    "solve": solve,
    "glimpse": one_frame,
    "time": typed_time,
    "values": values,
    "history": values,
    "pin": pin,
    "workings": how_it_works,
}
