"""Files that never change while the server runs: compressed once, and cached by the browser."""

import gzip
import hashlib
import logging
import mimetypes
import posixpath
import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from dash import Dash
from werkzeug.http import parse_accept_header, parse_etags
from werkzeug.utils import get_content_type

from serving.guards import path_prefix

_ASSETS = Path(__file__).parent.parent / "assets"
_TYPES = {".js": "text/javascript", ".css": "text/css"}  # Windows may know these wrongly
_FOR_GOOD = "public, max-age=31536000, immutable"
_COMPILE_IN_BACKGROUND = b"//# allFunctionsCalledOnLoad\n"  # a hint that Chrome takes
_IMPORT = re.compile(rb'^(?:import|export|}) (?:.*from )?"(\.[^"]+)";', re.MULTILINE)
_TITLE = re.compile(r"<title>.*?</title>")
_HOST = re.compile(r"[\w.:\[\]-]{1,260}", re.ASCII)

# From a link's query and the site's address to what takes the place of the document's title.
Head = Callable[[str, str], str]
# It gives a file's content and its media type.
Maker = Callable[[], tuple[bytes, str]]


class Stored(NamedTuple):
    plain: bytes
    compressed: bytes
    kind: str
    caching: str
    tag: str


class StaticFiles:
    """Serves our files under static/<hash of them all>/, so a new release has new addresses."""

    def __init__(self) -> None:
        own = {p.relative_to(_ASSETS).as_posix(): p for p in sorted(_ASSETS.rglob("*.*"))}
        contents = {name: path.read_bytes() for name, path in own.items()}
        sheets = [name for name in own if name.startswith("css/")]
        contents["style.css"] = b"\n".join(contents[name] for name in sheets)
        plotly = (files("plotly") / "package_data/plotly.min.js").read_bytes()
        contents["plotly.js"] = _COMPILE_IN_BACKGROUND + plotly
        self.folder = f"static/{_digest(b''.join(contents.values()))}/"
        self.modules = _imported_by("js/main.js", contents)
        self._stored: dict[str, Stored] = {}
        for name, content in contents.items():
            kind = _TYPES.get(Path(name).suffix) or mimetypes.guess_type(name)[0] or "text/plain"
            self._store(f"/{self.folder}{name}", content, kind, _FOR_GOOD)

    def serve(self, app: Dash, heads: Mapping[str, Head], on_demand: Mapping[str, Maker]) -> None:
        """Take over our files, and Dash's own as it serves them now. Call this last.

        `heads` has the path of each page. A page is the same document, but for its head.
        `on_demand` has the files that are made when they are first asked for.
        """
        client = app.server.test_client()
        index = client.get("/")
        bundles = re.findall(r'src="[^"]*?(/_dash-component-suites/[^"?]+)', index.text)
        for path in (*bundles, "/_dash-layout", "/_dash-dependencies"):
            response = client.get(path)
            caching = _FOR_GOOD if path in bundles else "no-cache"
            self._store(path, response.data, response.mimetype or "text/plain", caching)
        self._heads, self._index, self._prefix = heads, index.text, path_prefix().rstrip("/")
        self._on_demand = on_demand
        self._document = lru_cache(maxsize=64)(self._headed)  # a class opens one link
        # In front of Flask, which would more than double the cost of a file.
        self._next, app.server.wsgi_app = app.server.wsgi_app, self._respond

    def _store(self, path: str, content: bytes, kind: str, caching: str) -> None:
        self._stored[path] = _stored(content, kind, caching)

    def _headed(self, path: str, query: str, origin: str) -> Stored:
        document = self._index
        try:
            # WSGI hands over UTF-8 as if it were Latin-1.
            query = query.encode("latin-1").decode(errors="replace")
            head = self._heads[path](query, origin + self._prefix)
            document = _TITLE.sub(lambda _: head, document, count=1)
        except Exception:  # the page must open whatever the link holds
            logging.getLogger("burgers_lab").exception("No title for %.500r", query)
        return _stored(document.encode(), "text/html", "no-cache")

    def _respond(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"] or "/"
        if path in self._on_demand and path not in self._stored:
            self._store(path, *self._on_demand[path](), "no-cache")
        if method not in ("GET", "HEAD") or not (path in self._stored or path in self._heads):
            return self._next(environ, start_response)
        query = environ.get("QUERY_STRING", "")
        stored = self._stored.get(path) or self._document(path, query, _origin(environ))
        headers = [
            ("Cache-Control", stored.caching),
            ("Vary", "Accept-Encoding"),
            ("ETag", f'W/"{stored.tag}"'),
        ]
        held = environ.get("HTTP_IF_NONE_MATCH")
        if held and parse_etags(held).contains_weak(stored.tag):
            start_response("304 Not Modified", headers)
            return []
        body = stored.plain
        if _takes_gzip(environ.get("HTTP_ACCEPT_ENCODING")):
            body = stored.compressed
            headers.append(("Content-Encoding", "gzip"))
        headers += [("Content-Type", stored.kind), ("Content-Length", str(len(body)))]
        start_response("200 OK", headers)
        return [body] if method == "GET" else []


def _stored(content: bytes, kind: str, caching: str) -> Stored:
    kind = get_content_type(kind, "utf-8")
    return Stored(content, gzip.compress(content, 6), kind, caching, _digest(content))


def _origin(environ: dict[str, Any]) -> str:
    """Return the scheme and the host as the browser has them, or "" for a malformed host."""

    def forwarded(name: str, direct: str) -> str:
        return (environ.get(f"HTTP_X_FORWARDED_{name}") or direct).partition(",")[0].strip()

    scheme = "https" if forwarded("PROTO", environ["wsgi.url_scheme"]) == "https" else "http"
    host = forwarded("HOST", environ.get("HTTP_HOST", ""))
    return f"{scheme}://{host}" if _HOST.fullmatch(host) else ""


@lru_cache(maxsize=32)
def _takes_gzip(accepted: str | None) -> bool:
    return parse_accept_header(accepted)["gzip"] > 0


def _imported_by(entry: str, contents: dict[str, bytes]) -> list[str]:
    """List a module and all that it imports, except by a call of `import()`."""
    found = [entry]
    for name in found:
        for relative in _IMPORT.findall(contents[name]):
            imported = posixpath.normpath(f"{posixpath.dirname(name)}/{relative.decode()}")
            if imported not in found:
                found.append(imported)
    return found


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
