"""Small components that every page uses."""

import json
from typing import Any

from dash import html

SLIDER_STEPS = 200


def attributes(**named: str) -> dict[str, Any]:
    """Turn keywords such as `aria_label` into HTML attributes such as `aria-label`."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def button(label: Any, element_id: str, kind: str = "", **named: str) -> html.Button:
    return html.Button(label, id=element_id, type="button", className=kind, **attributes(**named))


def icon_button(icon: str, element_id: str, label: str) -> html.Button:
    """Make a button that shows only `icon`, a shape in assets/css/icons.css."""
    return button(None, element_id, f"icon {icon}", title=label, aria_label=label)


def term(name: str, words: str) -> html.Span:
    """Make words that show the sentence `name` of layouts/glossary.py when they are pressed."""
    return html.Span(
        words, className="term", role="button", tabIndex=0, **attributes(data_term=name)
    )


def text_box(element_id: str, placeholder: str = "") -> html.Div:
    plain = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": False}
    return _input("box", id=element_id, type="text", placeholder=placeholder, **plain)


def range_input(element_id: str) -> html.Div:
    return _input("slider", id=element_id, type="range", min=0, max=SLIDER_STEPS)


def _input(kind: str, **properties: Any) -> html.Div:
    """Make a place that the browser fills with a plain input. Dash's own take 7 ms a change."""
    return html.Div(className=kind, **attributes(data_input=json.dumps(properties)))


def card(
    element_id: str, title: Any, *body: Any, tools: Any = None, hidden: bool = False
) -> html.Section:
    """Make a titled panel. Its parts are `<id>-card`, `<id>-title` and `<id>-tools`."""
    head = [
        html.H2(title, id=f"{element_id}-title"),
        html.Div(tools, f"{element_id}-tools", className="tools"),
    ]
    return html.Section(
        [html.Div(head, className="card-head"), *body],
        id=f"{element_id}-card",
        className="card",
        hidden=hidden,
    )


def plot(element_id: str) -> html.Figure:
    """Make room for a figure and its summary in words, which assets/js/plot/plot.js fills."""
    summary = html.Figcaption(id=f"{element_id}-summary", className="unseen")
    return html.Figure([html.Div(id=element_id, className="plot"), summary])


def scrolling(element_id: str, label: str) -> html.Div:
    """Make room for a table that may be wider than a phone."""
    named = attributes(aria_label=label)
    return html.Div(id=element_id, className="scrolling", role="group", tabIndex=0, **named)
