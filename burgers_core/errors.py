"""What is raised for bad input, and what is said about a doubtful result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any


class SettingsError(ValueError):
    """A setting that cannot be used. The message names it, its value and what is allowed.

    Attributes
    ----------
    setting : str
        Its name.
    """

    def __init__(
        self,
        setting: str,
        value: object,
        reason: str,
        position: int | None = None,
        fixes: tuple[Mapping[str, Any], ...] = (),
    ) -> None:
        super().__init__(setting, value, reason, position, fixes)
        self.setting = setting
        self.value = value
        self.reason = reason
        self.position = position  # of a mistake in a formula, counted from 0
        self.fixes = fixes  # settings with which it would be accepted

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the value as text, since it may be a lambda and the message needs no more."""
        is_plain = isinstance(self.value, str | int | float)
        value = self.value if is_plain else _as_shown(self.value)
        return type(self), (self.setting, value, self.reason, self.position, self.fixes)

    def __str__(self) -> str:
        return f"{_as_shown(self.setting)} = {_as_shown(self.value)}: {self.reason}"


@dataclass(frozen=True)
class Notice:
    """Why a result cannot be trusted, and what mends it.

    Attributes
    ----------
    code : str
        A stable name, such as "under-resolved".
    message : str
        The cause, in words.
    fixes : tuple of dict
        For each remedy, the settings to change.
    """

    code: str
    message: str
    fixes: tuple[Mapping[str, Any], ...] = ()

    @property
    def fix(self) -> dict[str, Any]:
        """The settings of the first remedy; empty if there is none."""
        return dict(self.fixes[0]) if self.fixes else {}


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean …?" if the word is near a known one, and otherwise ""."""
    close = get_close_matches(word[:40].lower(), list(known), n=1)
    return f" Did you mean “{close[0]}”?" if close else ""


def shortened(text: str, longest: int = 80) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def _as_shown(value: object) -> str:
    if callable(value):
        return "the function given"
    if isinstance(value, int) and abs(value) > 10**60:
        return "a huge number"
    text = "".join(c if c.isprintable() else " " for c in str(value)[:81])
    return shortened(text) or "(empty)"
