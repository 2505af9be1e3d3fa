"""Refuse what no page of ours would send, before Dash sees it, and set the security headers."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from dash import Dash
from flask import Response, abort, redirect, request
from werkzeug.exceptions import HTTPException, RequestURITooLarge

from serving.warm_up import asking_to_come_again, is_ready

LONGEST_ADDRESS = 8000
LARGEST_BODY = 32_000
_CALLBACK_PATH = "/_dash-update-component"
_HEADERS = {
    # Plotly and Dash set styles inline. There is no frame-ancestors, so any site may embed a page.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def path_prefix() -> str:
    """Return the path under which the site lives, with a slash at each end."""
    inner = os.environ.get("BURGERS_LAB_PREFIX", "").strip("/")
    return f"/{inner}/" if inner else "/"


def guard(app: Dash, pages: list[str], uploads: Mapping[str, int], images: list[str]) -> None:
    """Refuse unknown routes and oversized requests. Call it after `StaticFiles.serve`.

    `uploads` are the routes that take files, each with its own limit in bytes.
    """
    server, prefix = app.server, path_prefix()
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    # For a server that stores a whole body before the app sees it.
    server.config["BODY_LIMIT"] = lambda path: uploads.get(_local(path, prefix), LARGEST_BODY)

    def check_size() -> None:
        limit = request.max_content_length = uploads.get(request.path, LARGEST_BODY)
        if (request.content_length or 0) > limit:
            abort(413, f"A request may have at most {limit:,} bytes.")

    def check_route() -> Any:
        if request.path == "/healthz":
            text, status = ("ok\n", 200) if is_ready() else ("starting\n", 503)
            return Response(text, status, {"Cache-Control": "no-store"}, "text/plain")
        if request.path.startswith("/_alive_") and request.path == str(request.url_rule):
            return None  # Dash adds this route only in a notebook, where `app.run()` polls it
        if request.path in images and request.method in ("GET", "HEAD"):
            return None
        if request.path in uploads:
            return _check_posted()
        if request.path in app.callback_api_paths:
            return _check_fields()
        if request.path == _CALLBACK_PATH:
            return _check_callback(app)
        tidied = "/" + request.path.lower().rstrip("/.,;:!)]>").lstrip("/")
        page = next((page for page in (tidied, f"{tidied}/") if page in pages), None)
        if page is None:
            abort(404, f"There is no such page. Burgers Lab starts at {prefix}")
        if request.method not in ("GET", "HEAD"):
            abort(405, "A page can only be read.")
        query = request.query_string.decode("ascii", "ignore")
        return redirect(prefix + page[1:] + (f"?{query}" if query else ""))

    # Set directly, because Flask has already answered the requests that fetched the static files.
    server.before_request_funcs[None] = [
        check_size,
        *server.before_request_funcs[None],
        check_route,
    ]
    server.error_handler_spec[None][None][HTTPException] = _in_words
    server.wsgi_app = _front_door(asking_to_come_again(server.wsgi_app), prefix)


def _in_words(error: HTTPException) -> Response:
    return Response(f"{error.description}\n", error.code, mimetype="text/plain")


def _check_posted() -> None:
    if request.method != "POST":
        abort(405, "Callbacks are posted.")


def _check_fields() -> None:
    _check_posted()
    try:
        fields = request.get_json(silent=True)
    except RecursionError:
        fields = None
    if not isinstance(fields, dict):
        abort(400, "A callback takes one JSON object, sent as application/json.")


def _check_callback(app: Dash) -> None:
    """Refuse a post to Dash's own route unless it names one of our callbacks.

    The page does not use that route, but programs may.
    """
    _check_posted()
    try:
        body = request.get_json()
        callback = app.callback_map[body["output"]]
        (source,), (given,) = callback["inputs"], body["inputs"]
        target = dict(zip(("id", "property"), body["output"].split("."), strict=True))
        expected = {"output", "outputs", "inputs", "changedPropIds", "parsedChangedPropsIds"}
        genuine = (
            "callback" in callback
            and body.keys() <= expected
            and body["outputs"] == target
            and given == {**source, "value": given["value"]}
            and body["changedPropIds"] == [f"{source['id']}.{source['property']}"]
        )
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        genuine = False
    if not genuine:
        abort(400, "This is not a callback of this page.")


def _front_door(application: Any, prefix: str) -> Any:
    """Wrap a WSGI app to strip the prefix, limit the address and set the security headers.

    This covers the static files too, which do not pass through Flask.
    """
    too_long = RequestURITooLarge(f"An address may have at most {LONGEST_ADDRESS:,} characters.")

    def respond(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *fault: Any) -> Any:
            return start_response(status, [*headers, *_HEADERS.items()], *fault)

        path = environ["PATH_INFO"] = _local(environ.get("PATH_INFO", ""), prefix)
        if len(path) + len(environ.get("QUERY_STRING", "")) > LONGEST_ADDRESS:
            return _in_words(too_long)(environ, start)
        return application(environ, start)

    return respond


def _local(path: str, prefix: str) -> str:
    """Strip the site's prefix from a path, unless a proxy has done so."""
    return (path[len(prefix) - 1 :] or "/") if (path + "/").startswith(prefix) else path
