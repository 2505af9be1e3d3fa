"""The page as one HTML file, over answers that are solved beforehand."""

import errno
import html
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from burgers_lab.notebook import as_text, checked_link

_HEIGHT = 900


@dataclass(frozen=True)
class SavedPage:
    """A page that has been saved as a file. A notebook displays the page itself."""

    path: Path
    runs: int

    def __str__(self) -> str:
        runs = "1 run" if self.runs == 1 else f"{self.runs} runs"
        return (
            f"{self.path}: an interactive page of {runs}, {self.path.stat().st_size / 1e6:.1f} MB"
        )

    def _repr_html_(self) -> str:
        page = html.escape(self.path.read_text(encoding="utf-8"))
        return (
            f'<iframe srcdoc="{page}" title="Burgers Lab" width="100%" height="{_HEIGHT}" '
            'style="border: 0" allow="fullscreen"></iframe>'
        )


def save(
    path: "str | os.PathLike[str]",
    *,
    vary: str | None = "eps",
    stops: Iterable[Any] | str | None = None,
    lesson: str | None = None,
    page: str = "explore",
    progress: bool = False,
    **settings: Any,
) -> SavedPage:
    """Save the dashboard as one HTML file of under 10 MB, which needs no server and no network.

    Parameters
    ----------
    path : str or path
        Ending in .html. An older file lasts until the new one is whole.
    vary : str or None
        The setting that keeps a slider. The others are fixed.
    stops : list, optional
        The slider's values. By default they are about 40 over its whole range, as many as fit.
    lesson : str, optional
        Save every step of this lesson, in place of `page` and `settings`.
    page : str
        "explore" or "shock".
    progress : bool
        Whether to show a progress bar.
    **settings
        Whatever a link can hold, as for `show`. The method is `auto` unless it is set.

    Returns
    -------
    SavedPage
        With its `path` and its number of `runs`. A notebook displays it as the page.

    Raises
    ------
    burgers_core.SettingsError
        If a setting is unknown, invalid or beyond the page's limits.
    """
    from burgers_core import SettingsError
    from burgers_core.files.export import place_for, whole_or_not_at_all

    if not (isinstance(path, str | os.PathLike) and Path(path).suffix.lower() in (".html", ".htm")):
        raise SettingsError("path", path, "it must be a file name that ends in .html.")
    target = place_for(path)
    saving = import_module("burgers_lab.callbacks.saving")
    vary = "" if vary is None or vary == "none" else as_text("vary", vary)
    values = None if stops is None else _values(stops, vary)
    settings = {name: value for name, value in settings.items() if value is not None}
    if lesson is None:
        query = checked_link(page, {"method": "auto"} | settings).partition("?")[2]
        scenes = [saving.scene_of(page, query, vary, values)]
    elif settings:
        name = next(iter(settings))
        raise SettingsError(name, settings[name], "a lesson's steps have their own settings.")
    else:
        scenes = saving.lesson_scenes(lesson, vary, values)

    contents = saving.contents(scenes, vary)
    head = (saving.document() + contents["html"]).encode()
    answers = dict(_answers(contents, contents["most_bytes"] - len(head), progress))
    with whole_or_not_at_all(target) as stream:
        stream.write(head + "".join(answers.values()).encode())
    missed = [fields for fields in contents["further"] if fields["key"] not in answers]
    if missed and values is not None:
        reason = "they take too long, or do not fit into 10 MB"
        warnings.warn(f"{len(missed)} of the stops are left out: {reason}.", stacklevel=2)
    return SavedPage(target, sum("-stop-" in key for key in answers))


def _values(stops: Iterable[Any] | str, vary: str) -> list[str]:
    """Read the slider's stops. Text is split at commas, or at semicolons if it has any."""
    from burgers_core import SettingsError

    if isinstance(stops, str):
        stops = [part.strip() for part in stops.split(";" if ";" in stops else ",") if part.strip()]
    values = [as_text("stops", stop) for stop in stops] if isinstance(stops, Iterable) else []
    if not (values and vary):
        raise SettingsError("stops", stops, "it must list values of the setting that `vary` names.")
    return values


def _answers(contents: dict[str, Any], room: int, progress: bool) -> Iterator[tuple[str, str]]:
    """Yield each answer's key and HTML element, as assets/js/share/save-page.js does for Share."""
    from tqdm import tqdm

    from burgers_core import SettingsError

    channel = import_module("burgers_lab.callbacks.channel")
    requests = [*contents["needed"], *contents["further"]]
    misfits = 0
    is_hidden = not progress or sys.stderr is None
    with tqdm(requests, unit=" runs", disable=is_hidden, leave=False) as counted:
        for done, fields in enumerate(counted):
            is_needed = done < len(contents["needed"])
            try:
                answer = _recorded(fields)
            except channel.OutOfTime as error:
                if is_needed:
                    raise SettingsError("page", fields["page"], str(error)) from None
                continue
            if not (answer["is_whole"] or is_needed):
                continue
            if len(answer["html"]) <= room:
                room -= len(answer["html"])
                yield fields["key"], answer["html"]
            elif is_needed:
                raise OSError(errno.EFBIG, "The page does not fit into 10 MB, even with no slider")
            elif (misfits := misfits + 1) == contents["most_misfits"]:
                return


def _recorded(fields: dict[str, Any]) -> dict[str, Any]:
    """Answer within the page's own time limit. A first try may lose its time to the compiler."""
    record = import_module("burgers_lab.callbacks.saving").record
    channel = import_module("burgers_lab.callbacks.channel")
    with suppress(channel.OutOfTime):
        if not (answer := record(channel.Request(fields)))["cut_short"]:
            return answer
    return record(channel.Request(fields))


def main(argv: list[str]) -> int:
    """Run `burgers-lab export`, which saves a page if the file's name ends in .html."""
    from burgers_core.files.export import command

    return command.main(argv, save_page=save)
