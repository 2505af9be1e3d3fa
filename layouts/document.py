"""The HTML document, which loads as little as the first picture needs. Plotly comes later."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from dash import Dash

# Inline, because a browser asks for a linked icon again at every change of the address.
_ICON = Path(__file__).parent.parent / "assets/icon.svg"
_UNUSED_SCRIPT = re.compile(r'<script src="[^"]*/dash/(dcc|dash_table)/[^>]*></script>\s*')


class HtmlOnlyDash(Dash):
    """A Dash app with only `dash.html` components, which spares 93 kB of scripts for others."""

    def interpolate_index(self, *args: Any, **parts: Any) -> str:
        return _UNUSED_SCRIPT.sub("", super().interpolate_index(*args, **parts))


def index_html(prefix: str, folder: str, modules: list[str]) -> str:
    """Write the document's template.

    `folder` is the address of the static files, and `modules` are the scripts that every page
    needs.
    """
    static = prefix + folder
    preloads = "".join(f'<link rel="modulepreload" href="{static}{name}">' for name in modules)
    return f"""<!DOCTYPE html>
<html lang="en" data-prefix="{prefix}">
<head>
{{%metas%}}
<title>{{%title%}}</title>
<link rel="icon" href="data:image/svg+xml,{quote(_ICON.read_text())}">
<script type="module" async src="{static}js/core/first-request.js"></script>
<link rel="modulepreload" href="{static}js/core/api.js">
{{%css%}}
<link rel="stylesheet" href="{static}style.css">
</head>
<body>
<noscript>Burgers Lab needs JavaScript.</noscript>
{{%app_entry%}}
{{%config%}}
{{%scripts%}}
{{%renderer%}}
{preloads}
<script type="module" src="{static}js/main.js"></script>
</body>
</html>"""
