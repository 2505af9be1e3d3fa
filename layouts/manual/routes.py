"""What is served below /manual/. Nothing is read or rendered until it is asked for."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from layouts.glossary import glossary
from layouts.manual.sources import FILES

Content = tuple[bytes, str]  # and its media type


def routes(prefix: str, folder: str) -> dict[str, Callable[[], Content]]:
    """Map each path to the function that makes its content. `folder` has the static files."""
    return {
        "/manual/glossary.json": lambda: (json.dumps(glossary()).encode(), "application/json"),
        **{f"/manual/{at}": partial(_content, path, prefix, folder) for at, path in FILES.items()},
    }


def _content(path: Path, prefix: str, folder: str) -> Content:
    if path.suffix != ".md":
        return path.read_bytes(), "image/png" if path.suffix == ".png" else "text/plain"
    from layouts.manual.document import document  # its libraries would slow every start

    return document(path, prefix, folder).encode(), "text/html"
