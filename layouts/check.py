"""The Check page: files in, a verdict and its figures out. assets/js/check/check.js fills it."""

from typing import Any

from dash import html

from burgers_core.files.formats import READABLE
from layouts.parts import _input, attributes, button, card, plot, scrolling, text_box

MOST_BYTES, MOST_VALUES, MOST_FILES = 25_000_000, 5_000_000, 250


def check_page() -> list[Any]:
    ours = [
        html.Select(id="check-method", **attributes(aria_label="Our method")),
        button("Add ours", "check-add", title="Run it on the same mesh"),
    ]
    return [
        _source(),
        _verdict(),
        _intake(),
        card("check-profile", "", _legend("check-profile"), plot("check-profile"), tools=ours),
        card("check-map", "Error |u − exact|", plot("check-map")),
        html.Div(
            [
                card(
                    "check-norms", "Norms of the error", _legend("check-norms"), plot("check-norms")
                ),
                card("check-table", "Norms per time", scrolling("check-table", "Norms per time")),
                card("check-order", "", _legend("check-order"), plot("check-order")),
                card("check-meshes", "Meshes", scrolling("check-meshes", "Errors on each mesh")),
            ],
            id="check-more",
        ),
    ]


def _legend(name: str) -> html.Div:
    return html.Div(id=f"{name}-legend", className="legend")


def _source() -> html.Div:
    """Make the choice between an inferred and a stated problem, which goes above the controls."""
    choices = [button("Infer it", "check-infer"), button("As set below", "check-stated")]
    return html.Div(
        [
            html.Span("The problem to judge against", id="check-source-label"),
            html.Div(choices, className="tools"),
            html.P(id="check-source-note", className="hint"),
        ],
        id="check-source",
        role="group",
        **attributes(aria_labelledby="check-source-label"),
    )


def _intake() -> html.Section:
    limits = f"{MOST_BYTES // 10**6} MB and {MOST_VALUES // 10**6} million values"
    table = html.Textarea(
        id="check-paste",
        rows=4,
        placeholder="t, x, u\n0.5, 0.00, 0.0000\n0.5, 0.01, 0.0122",
        spellCheck="false",
        **attributes(aria_label="A table to check"),
    )
    return html.Section(
        [
            html.H2("Is your solution right?"),
            html.P(
                "Drop your solver’s output here, and see how far it is from the exact one, and why."
            ),
            html.Div(
                [
                    button("Choose files", "check-choose", "primary"),
                    button("Try an example", "check-example"),
                ],
                className="tools",
            ),
            _input("picker", id="check-files", type="file", multiple=True, hidden=True),
            html.P(
                f"It reads {READABLE}, up to {limits}. Several "
                "meshes give the order of convergence. Nothing is stored.",
                className="hint",
            ),
            table,
            button("Check the pasted table", "check-pasted"),
        ],
        id="check-intake",
        className="card",
        **attributes(data_most_bytes=str(MOST_BYTES), data_most_files=str(MOST_FILES)),
    )


def _verdict() -> html.Section:
    def labelled(label: str, name: str, control: Any) -> html.Div:
        return html.Div([html.Label(label, htmlFor=name), control], className="inline")

    corrections = [
        labelled("Read as", "check-reading", html.Select(id="check-reading")),
        labelled("x", "check-x", text_box("check-x", "first:last")),
        labelled("t", "check-t", text_box("check-t", "first:last")),
        labelled("Sample", "check-sample", text_box("check-sample", "0")),
        labelled(
            "Cell averages", "check-averages", _input("tick", id="check-averages", type="checkbox")
        ),
    ]
    tools = [
        button("Other data", "check-again"),
        button("Report", "check-download", "quiet", aria_label="Download the report as text"),
        button("JSON", "check-json", "quiet", aria_label="Download the report as JSON"),
    ]
    return html.Section(
        [
            html.Div(
                [
                    html.H2(id="check-word", **attributes(aria_live="polite")),
                    html.Div(tools, className="tools"),
                ],
                className="card-head",
            ),
            html.P(id="check-reason"),
            html.Div(id="check-findings", role="status"),
            html.P([html.Strong(id="check-summary"), " ", html.Span(id="check-figures")]),
            html.Dl(id="check-facts"),
            html.Div(corrections, id="check-corrections"),
        ],
        id="check-verdict",
        className="card",
    )
