"""The lessons: a TOML file each, and the card and the menu that show them."""

import tomllib
from pathlib import Path
from typing import Any

from dash import html

from layouts.parts import attributes, button, icon_button
from layouts.shell import panel


def _number(path: Path) -> int:
    return int(path.stem.partition("-")[0])


# The number in a file's name sets the order, and the rest is the lesson's name in a link.
LESSONS: dict[str, dict[str, Any]] = {
    path.stem.partition("-")[2]: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.toml"), key=_number)
}


def step_address(lesson: str, step: int) -> tuple[str, str] | None:
    """Return the page and the query of a step, counted from 1, or None if there is none."""
    steps = LESSONS[lesson]["steps"] if lesson in LESSONS else []
    if step > len(steps):
        return None
    path, _, query = steps[step - 1]["link"].partition("?")
    return path.strip("/") or "explore", query


def lesson_menu() -> html.Div:
    entries = [
        html.Li(
            [
                html.A(lesson["title"], id=f"lesson-{name}"),
                html.P(lesson["summary"], className="hint"),
            ]
        )
        for name, lesson in LESSONS.items()
    ]
    return panel("lessons", "Lessons", html.Ol(entries))


def lesson_card() -> html.Section:
    words = [html.H2(id="lesson-title"), html.P(id="lesson-text"), html.Div(id="lesson-question")]
    moves = [
        button("Back", "lesson-back"),
        button("Next", "lesson-next", "primary"),
        icon_button("close", "lesson-close", "Leave the lesson"),
    ]
    return html.Section(
        [
            html.Div(words, id="lesson-words", tabIndex=-1, **attributes(aria_live="polite")),
            html.Div(moves, className="tools"),
        ],
        id="lesson",
        hidden=True,
        **attributes(aria_label="Lesson"),
    )
