"""A channel is one server callback. The page posts a JSON object to its route, /api/<name>.

Whatever is sent, the answer is a payload, {"refused": notice} or {"busy": true}. A request with
"ahead": true is a guess at what will be wanted, and is worked out only while nobody else waits.
"""

import io
import json
import logging
import re
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from dash import Dash, Input, Output
from flask import Response
from flask.json.provider import DefaultJSONProvider

from burgers_core.errors import SettingsError
from callbacks.address import Address, read_address
from callbacks.packing import encode
from serving.admission import TIME_LIMIT, Admission, Busy
from serving.cache import Cache

Payload = dict[str, Any]
LONGEST_TEXT = 8000
_QUICK = ("glimpse",)  # channels of a moving slider, which would also flood the log

_log = logging.getLogger("burgers_lab")
_admission = Admission()
_answers = Cache(most_bytes=48_000_000)  # holds the whole run at every stop of a slider


@dataclass(frozen=True)
class Request:
    """What the browser sent, which is not trusted, and the seconds that a solve may take."""

    fields: dict[str, Any]
    time_limit: float = TIME_LIMIT

    def give_way(self) -> None:
        """Raise Busy if this request was made ahead of need, and another one waits."""
        if self.fields.get("ahead") is True:
            _admission.give_way()

    def text(self, name: str, default: str | None = None) -> str:
        value = self.fields.get(name, default)
        if not isinstance(value, str) or len(value) > LONGEST_TEXT:
            raise SettingsError(
                name, value, f"it must be text of at most {LONGEST_TEXT:,} characters."
            )
        return value.encode(errors="replace").decode()  # JSON lets half a character through

    def address(self) -> Address:
        return read_address(self.text("query"), forgiving=self.fields.get("link") is True)


class OutOfTime(Exception):
    """A handler has nothing to show for its time. The message is for the user."""


# A handler sets "cut_short" in a payload that the clock has spoilt.
Handler = Callable[[Request], Payload]


class Upload(NamedTuple):
    """A Flask view that takes files, and the largest body that it may be sent."""

    view: Callable[[], Any]
    most_bytes: int


class Encoded(str):
    """JSON that is written already, so that Dash need not walk through it."""

    began = 0.0  # when its request was taken up


class JsonProvider(DefaultJSONProvider):
    """Sends an `Encoded` answer as it is. Dash's `jsonify` would quote it again."""

    def response(self, *args: Any, **kwargs: Any) -> Any:
        if args and isinstance(args[0], Encoded):
            return Response(args[0], mimetype=self.mimetype, headers=_timing(args[0].began))
        return super().response(*args, **kwargs)


def route_of(name: str) -> str:
    return f"/api/{name}"


def connect(app: Dash, name: str, handler: Handler) -> None:
    # The output and input are in no layout. A program may still post them to Dash's own route,
    # which passes the fields as one argument.
    @app.callback(
        Output(f"answer-{name}", "data"),
        Input(f"request-{name}", "data"),
        prevent_initial_call=True,
        api_endpoint=route_of(name),
    )
    def respond(data: Any = None, /, **fields: Any) -> Encoded:
        began = time.monotonic()
        answer = Encoded(reply(name, handler, data if isinstance(data, dict) else fields), "utf-8")
        answer.began = began
        return answer


def with_shortcut(application: Any) -> Any:
    """Send a slider's cached answers from in front of Flask, which would double their cost."""
    names = {route_of(name): name for name in _QUICK}

    def respond(environ: dict[str, Any], start_response: Any) -> Any:
        name, length = names.get(environ["PATH_INFO"]), environ.get("CONTENT_LENGTH", "")
        kind = environ["REQUEST_METHOD"], environ.get("CONTENT_TYPE")
        if name and kind == ("POST", "application/json") and re.fullmatch("[0-9]{1,3}", length):
            began, body = time.monotonic(), environ["wsgi.input"].read(int(length))
            environ["wsgi.input"] = io.BytesIO(body)
            with suppress(ValueError, TypeError, RecursionError):  # Flask will name the fault
                if answer := _answers.kept(_key(name, json.loads(body))):
                    _admission.let_pass()
                    headers = {
                        "Content-Type": "application/json",
                        "Content-Length": str(len(answer)),
                    }
                    start_response("200 OK", [*(headers | _timing(began)).items()])
                    return [answer]
        return application(environ, start_response)

    return respond


def _timing(began: float) -> dict[str, str]:
    """Make the header by which the page tells a slow line from a slow solve."""
    return {"Server-Timing": f"work;dur={1000 * (time.monotonic() - began):.1f}"}


def _key(name: str, fields: dict[str, Any]) -> tuple[str, bytes]:
    return name, json.dumps(fields | {"ahead": None}, sort_keys=True).encode()


def reply(name: str, handler: Handler, fields: dict[str, Any]) -> bytes:
    try:
        key = _key(name, fields)
        if fields.get("ahead") is not True:
            admitted = _admission.enter(quick=name in _QUICK)
            return _answers.get(key, lambda: _work(name, handler, fields, admitted))
        # Not through `get`, where a request for a visible picture could come to wait for this one.
        if not (answer := _answers.kept(key)):
            answer, _ = _work(name, handler, fields, _admission.enter_if_idle())
            _answers.keep(key, answer)
        return answer
    except Busy:
        payload: Payload = {"busy": True}
    except SettingsError as error:
        payload = refusal("bad-setting", str(error), setting=error.setting[:40])
        payload["refused"]["fixes"] = [dict(fix) for fix in error.fixes]
        if error.position is not None:
            payload["refused"] |= {"text": str(error.value), "position": error.position}
    except Exception:
        _log.exception("%s failed on %.500r", name, fields)
        payload = refusal("failed", "The server could not work this out. Try other settings.")
    return json.dumps(payload).encode()


def _work(
    name: str, handler: Handler, fields: dict[str, Any], admitted: AbstractContextManager[float]
) -> tuple[bytes, bool]:
    """Run a handler, and return its encoded payload and whether that may be cached.

    Raises Busy if a short time limit has spoilt it.
    """
    began = time.monotonic()
    with admitted as time_limit:
        try:
            payload = handler(Request(fields, time_limit))
        except OutOfTime as error:
            payload = refusal("time-limit", str(error)) | {"cut_short": True}
    cut_short = bool(payload.get("cut_short"))
    outcome = "ok"
    if cut_short:
        outcome = "time-limit" if time_limit == TIME_LIMIT else "busy"
    milliseconds = 1000 * (time.monotonic() - began)
    level = logging.DEBUG if name in _QUICK else logging.INFO
    _log.log(level, "%s %s %.0f ms %.300r", name, outcome, milliseconds, fields.get("query", ""))
    if outcome == "busy":
        raise Busy
    return encode(payload), not cut_short


def refusal(code: str, message: str, **details: Any) -> Payload:
    return {"refused": {"code": code, "message": message, **details}}
