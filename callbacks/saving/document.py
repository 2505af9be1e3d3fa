"""The page as one file: its layout as plain HTML, with its styles, modules and Plotly inside."""

import gzip
import json
import posixpath
import re
from base64 import b64encode
from functools import cache
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from layouts.glossary import glossary
from layouts.page import layout

_ASSETS = Path(__file__).parents[2] / "assets"
_ENTRY = "saved/main.js"
_REPLACED = {"core/api.js": "saved/answers.js", "core/lazy.js": "saved/plotly.js"}
_IMPORT = re.compile(r'^((?:import|export|}) (?:.*from )?)"(\.[^"]+)";', re.MULTILINE)
_ATTRIBUTES = {"className": "class", "htmlFor": "for"}
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'"
)
_TOO_OLD = """if (!("DecompressionStream" in window)) document.body.textContent =
  "This page needs a newer browser: Safari 16.4, Firefox 113, Chrome 89, or a later one.";"""


@cache
def document() -> str:
    """Write the saved page up to its answers. HTML lets them follow without closing tags."""
    style = "\n".join(path.read_text(encoding="utf-8") for path in sorted(_ASSETS.glob("css/*")))
    icon = _data_address("image/svg+xml", (_ASSETS / "icon.svg").read_text(encoding="utf-8"))
    plotly = (files("plotly") / "package_data/plotly.min.js").read_bytes()
    return f"""<!DOCTYPE html>
<html lang="en" class="saved">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>Burgers Lab</title>
<link rel="icon" href="{icon}">
<style>{style}</style>
<script type="importmap">{json.dumps({"imports": _modules()})}</script>
<script type="module">import "{_ENTRY}";</script>
</head>
<body>
<noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>
{_html(layout(""))}
{json_element("glossary", glossary())}<script>{_TOO_OLD}</script>
{data_element("plotly", plotly)}"""


def data_element(name: str, content: bytes) -> str:
    packed = b64encode(gzip.compress(content, 6, mtime=0)).decode()
    return f'<script type="text/plain" id="saved-{name}">{packed}</script>\n'


def json_element(name: str, value: Any) -> str:
    text = json.dumps(value).replace("<", "\\u003c")  # so that no text can end the element
    return f'<script type="application/json" id="saved-{name}">{text}</script>\n'


def _modules() -> dict[str, str]:
    """Give each module a data address, under a name that replaces its relative paths."""
    names, addresses = [_ENTRY], {}
    for name in names:

        def by_name(found: re.Match[str], folder: str = posixpath.dirname(name)) -> str:
            imported = posixpath.normpath(f"{folder}/{found[2]}")
            imported = _REPLACED.get(imported, imported)
            if imported not in names:
                names.append(imported)
            return f'{found[1]}"{imported}";'

        source = (_ASSETS / "js" / name).read_text(encoding="utf-8")
        addresses[name] = _data_address("text/javascript", _IMPORT.sub(by_name, source))
    return addresses


def _data_address(kind: str, text: str) -> str:
    return f"data:{kind};charset=utf-8;base64,{b64encode(text.encode()).decode()}"


def _html(part: Any) -> str:
    """Render `dash.html` components as Dash's renderer would."""
    if part is None:
        return ""
    if isinstance(part, list | tuple):
        return "".join(map(_html, part))
    if not hasattr(part, "to_plotly_json"):
        return escape(str(part))
    described = part.to_plotly_json()
    tag, properties = described["type"].lower(), dict(described["props"])
    inner = _html(properties.pop("children", None))
    attributes = "".join(
        f' {_ATTRIBUTES.get(name, name)}="{"" if value is True else escape(str(value))}"'
        for name, value in properties.items()
        if value is not None and value is not False
    )
    return f"<{tag}{attributes}>{inner}</{tag}>"
