"""The one document that holds every page. The browser shows the page that the address names."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from dash import dcc, html

from layouts import ids
from layouts.catalogue import catalogue
from layouts.compare import compare
from layouts.controls import controls
from layouts.explore import explore
from layouts.lessons import lesson_card, lesson_menu
from layouts.papers import papers_page
from layouts.parts import attributes, button, icon_button
from layouts.shell import keys_panel, notes, playback, share_panel
from layouts.shock import shock

# Inline, because a browser asks for a linked icon again at every change of the address.
_ICON = Path(__file__).parent.parent / "assets/icon.svg"


class Page(NamedTuple):
    name: str
    path: str
    content: Callable[[], Any]


PAGES = (
    Page("explore", "/", explore),
    Page("shock", "/shock", shock),
    Page("compare", "/compare", compare),
    Page("papers", "/papers", papers_page),
)


def layout(prefix: str) -> html.Div:
    pages = [html.Div(page.content(), id=f"{page.name}-page", className="page") for page in PAGES]
    stores = [
        dcc.Store(end(name))
        for name in ids.CHANNELS
        for end in (ids.request_store, ids.answer_store)
    ]
    return html.Div(
        [
            _header(prefix),
            lesson_card(),
            html.Main([controls(), *pages, playback(), notes()]),
            button("Leave Present", "leave-present"),
            share_panel(),
            keys_panel(),
            lesson_menu(),
            *stores,
        ],
        id="lab",
        **attributes(data_catalogue=json.dumps(catalogue()), data_prefix=prefix),
    )


def _header(prefix: str) -> html.Header:
    def u(index: str) -> list[Any]:
        return [html.I("u"), html.Sub(html.I(index))]

    equation = [
        *u("t"),
        " + ",
        html.I("u"),
        "\u2009",
        *u("x"),
        " = ",
        html.I("ε"),
        "\u2009",
        *u("xx"),
    ]
    links = [
        html.A(page.name.title(), href=prefix + page.path[1:], **attributes(data_page=page.name))
        for page in PAGES
    ]
    actions = [
        button("Lessons", "lessons"),
        button("Present", "present"),
        button("Share", "share", "primary"),
        icon_button("theme", "theme", "Switch between light and dark"),
    ]
    return html.Header(
        [
            html.H1("Burgers Lab"),
            html.Span(equation, className="equation"),
            html.Nav(links, **attributes(aria_label="Pages")),
            html.Div(actions, className="tools"),
            html.Div(id="working", role="progressbar", **attributes(aria_label="Working")),
        ]
    )


def index_html(prefix: str, folder: str, stylesheets: list[str], modules: list[str]) -> str:
    links = [f'<link rel="stylesheet" href="{prefix}{path}">' for path in stylesheets]
    links += [f'<link rel="modulepreload" href="{prefix}{path}">' for path in modules]
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
{{%metas%}}
<title>{{%title%}}</title>
<meta name="description" content="Explore shock steepening in the viscous Burgers equation.">
<link rel="icon" href="data:image/svg+xml,{quote(_ICON.read_text())}">
{{%css%}}
{"".join(links)}
</head>
<body>
<noscript>Burgers Lab needs JavaScript.</noscript>
{{%app_entry%}}
{{%config%}}
{{%scripts%}}
{{%renderer%}}
<script defer src="{prefix}{folder}plotly.js"></script>
<script type="module" src="{prefix}{folder}js/main.js"></script>
</body>
</html>"""
