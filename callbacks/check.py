"""The Check page's upload. Nothing from it is stored, logged or cached."""

import io
import logging
import time
import traceback
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import PureWindowsPath
from threading import BoundedSemaphore

from flask import Response, abort, request
from werkzeug.exceptions import HTTPException
from werkzeug.formparser import FormDataParser

from burgers_core.checking.api import read_pick
from burgers_core.checking.judging import Options, judge
from burgers_core.checking.reading.sources import read_coordinate
from burgers_core.checking.report import Report
from burgers_core.checking.report.drawing import draw_report, run_ours
from burgers_core.errors import SettingsError
from burgers_core.files.contents import DataError, printable
from burgers_core.files.isolation import read_isolated
from burgers_core.files.layouts import Source
from burgers_core.references.base import ReferenceUnavailable
from callbacks.channel import Payload, Request, Upload, refusal
from callbacks.packing import encode, pack
from layouts.check import MOST_BYTES, MOST_FILES, MOST_VALUES

READING_SECONDS, JUDGING_SECONDS = 15, 15
_SILENCE, _PATIENCE = 20, 5  # seconds that a sender may pause, and that it waits for its turn
_FIELD_BYTES = 100_000
_MOST_TIMES = 2000  # rows of norms in the download

_log = logging.getLogger("burgers_lab")
# Uploads have lanes of their own, so they take neither a slider's turn nor all of the threads.
_receiving, _judging = BoundedSemaphore(4), BoundedSemaphore(1)


def upload() -> Response:
    began = time.monotonic()
    try:
        payload = _in_turn()
    except HTTPException:
        raise
    except DataError as error:
        payload = refusal("bad-data", str(error.reason), choices=error.choices)
    except SettingsError as error:
        payload = refusal("bad-setting", str(error))
    except ReferenceUnavailable as error:
        remedy = "Fewer times or points may help, and burgers-lab check has no time limit."
        payload = refusal("time-limit", f"It could not be judged, because {error}. {remedy}")
    except Exception as error:
        # Only the place: an exception's own words may quote the file.
        place = traceback.extract_tb(error.__traceback__)[-1]
        _log.error("check failed: %s at %s:%s", type(error).__name__, place.filename, place.lineno)
        payload = refusal("failed", "The server could not work this out.")
    outcome = payload.get("refused", {}).get("code", "busy" if "busy" in payload else "ok")
    _log.info("check %s %.0f ms", outcome, 1000 * (time.monotonic() - began))
    encoded = encode(payload)
    return Response(encoded, mimetype="application/json", headers={"Cache-Control": "no-store"})


def _in_turn() -> Payload:
    with ExitStack() as held:
        if not _receiving.acquire(blocking=False):
            return {"busy": True}
        held.callback(_receiving.release)
        fields, files = _received()
        if not _judging.acquire(timeout=_PATIENCE):
            return {"busy": True}
        held.callback(_judging.release)
        return _answer(Request(dict(fields)), files)


def _received() -> tuple[Mapping[str, str], list[tuple[str, bytes]]]:
    """Read the form's fields and files into memory. Flask's own parser would use the disk."""
    if connection := request.environ.get("gunicorn.socket"):
        connection.settimeout(_SILENCE)
    parser = FormDataParser(
        lambda *_, **__: io.BytesIO(),
        max_form_memory_size=2 * _FIELD_BYTES,
        max_form_parts=MOST_FILES + 20,
    )
    _, fields, parts = parser.parse(
        request.stream, request.mimetype, request.content_length, request.mimetype_params
    )
    files = [
        (printable(PureWindowsPath(part.filename or "").name) or "the file", part.read())
        for part in parts.getlist("files")
    ]
    if not 0 < len(files) <= MOST_FILES:
        abort(400, f"Send from 1 to {MOST_FILES} files as multipart/form-data, named “files”.")
    return fields.to_dict(), files


def _answer(asked: Request, files: list[tuple[str, bytes]]) -> Payload:
    def option(name: str) -> str | None:
        return asked.text(name, "").strip() or None

    settings = asked.address().settings if option("query") else {}
    pick = read_pick(option("sample"), settings)
    x, t = (read_coordinate(name, option(name)) for name in ("x", "t"))
    contents = read_isolated(files, MOST_VALUES, pick, READING_SECONDS)
    sources = [Source(name, one, x, t) for (name, _), one in zip(files, contents, strict=True)]
    files.clear()
    deadline = time.monotonic() + JUDGING_SECONDS
    averaged = option("cell_averages") == "true"
    report = judge(sources, settings, Options(option("reading"), pick, averaged, deadline))
    payload = {"report": report.to_dict(_MOST_TIMES), "text": f"{report}\n", **_drawn(report)}
    if method := option("method"):
        try:
            ours = run_ours(report, method)
            payload["ours"] = ours | {"curves": pack(ours["curves"])}
        except (SettingsError, ReferenceUnavailable) as error:
            payload["ours"] = {"sentence": f"Ours was not added: {error}"}
    return payload


def _drawn(report: Report) -> Payload:
    drawing = draw_report(report)
    packed = {name: pack(list(drawing[name])) for name in ("curves", "exact", "map")}
    return {"drawing": drawing | packed}


UPLOADS = {"check": Upload(upload, MOST_BYTES + _FIELD_BYTES)}
