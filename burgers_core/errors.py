"""What is raised for bad input."""

from collections.abc import Iterable
from difflib import get_close_matches


class SettingsError(ValueError):
    """A setting that cannot be used. The message names it, its value and what is allowed."""

    def __init__(
        self, setting: str, value: object, reason: str, position: int | None = None
    ) -> None:
        super().__init__(setting, value, reason, position)
        self.setting = setting
        self.value = value
        self.reason = reason
        self.position = position  # of a mistake in a formula, counted from 0

    def __str__(self) -> str:
        return f"{_shortened(self.setting)} = {_shortened(self.value)}: {self.reason}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean …?' for a near miss, else nothing."""
    close = get_close_matches(word[:40].lower(), list(known), n=1)
    return f" Did you mean “{close[0]}”?" if close else ""


def _shortened(value: object) -> str:
    if callable(value):
        return "the function given"
    if isinstance(value, int) and abs(value) > 10**60:
        return "a huge number"
    text = "".join(c if c.isprintable() else " " for c in str(value)[:81])
    return (text if len(text) <= 80 else text[:77] + "…") or "(empty)"
