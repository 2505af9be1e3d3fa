"""A saved page is a document, its table of contents and recorded answers, one after the other.

Share and `burgers_lab.save` put one together alike: they take the answers in the order that
`contents` gives, until three have not fitted. assets/js/saved/ reads them back.
"""

import re

from burgers_core.errors import SettingsError
from burgers_core.model.readers import Choice
from burgers_core.solvers.settings import read_as
from callbacks import compare, explore
from callbacks.channel import Payload, Request
from callbacks.packing import encode
from callbacks.saving.document import data_element, document, json_element
from callbacks.saving.scenes import Scene, lesson_scenes, scene_of

__all__ = ["HANDLERS", "contents", "document", "lesson_scenes", "record", "scene_of"]
MOST_BYTES = 9_900_000
_INCOMPLETE = ("time-limit", "no-reference")  # the notices of a run that lacks a part
_RECORDED = {"solve": explore.solve, "pin": explore.pin, "study": compare.study}


def contents(scenes: list[Scene], vary: str) -> Payload:
    """Return a saved page's table of contents as `html`, and the requests to `record`.

    The page cannot do without the `needed` ones.
    """
    needed = [fields for number, scene in enumerate(scenes) for fields in scene.needed(number)]
    ranked = [
        (rank, fields)
        for number, scene in enumerate(scenes)
        for rank, fields in enumerate(scene.further(number))
    ]
    lesson = scenes[0].resolved["view"].get("lesson", "")
    table = {"vary": vary, "lesson": lesson, "scenes": [scene.described() for scene in scenes]}
    return {
        "html": json_element("contents", table),
        "needed": needed,
        "further": [fields for _, fields in sorted(ranked, key=lambda pair: pair[0])],
        "most_bytes": MOST_BYTES,
        "most_misfits": 3,  # one large answer must not keep out many small ones
    }


def record(request: Request) -> Payload:
    """Run another channel's handler, and return its answer as an element of the file."""
    name = read_as("channel", Choice(_RECORDED), request.text("channel"))
    if not re.fullmatch(r"[a-z0-9-]{1,60}", key := request.text("key")):
        raise SettingsError("key", key, "it takes letters, digits and hyphens.")
    answer = _RECORDED[name](request)
    html = data_element(f"answer-{key}", encode(answer))
    is_whole = not any(notice["code"] in _INCOMPLETE for notice in answer.get("notices", ()))
    return {"html": html, "is_whole": is_whole, "cut_short": answer.get("cut_short")}


def _asked_contents(request: Request) -> Payload:
    vary, lesson = request.text("vary"), request.text("lesson", "")
    if lesson:
        return contents(lesson_scenes(lesson, vary), vary)
    return contents([scene_of(request.text("page"), request.text("query"), vary)], vary)


HANDLERS = {
    "saved-document": lambda _: {"html": document()},
    "saved-contents": _asked_contents,
    "saved-answer": record,
}
