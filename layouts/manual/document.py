"""A page of the manual: its article, and the contents that docs/index.md lists."""

from functools import cache
from html import escape
from pathlib import Path

from burgers_lab import __version__
from layouts.manual.markdown import Article, Link, article
from layouts.manual.sources import ADDRESSES, INDEX


def document(path: Path, prefix: str, folder: str) -> str:
    """Render the Markdown at `path` as a page. `folder` is the address of the static files."""
    page, static = article(path, prefix), prefix + folder
    contents = _contents(page, f"{prefix}manual/{ADDRESSES[path]}", prefix)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(page.title)} · Burgers Lab</title>
<link rel="icon" href="{static}icon.svg">
<link rel="stylesheet" href="{static}css/base.css">
<link rel="stylesheet" href="{static}css/icons.css">
<link rel="stylesheet" href="{static}manual/manual.css">
<script src="{static}js/manual/theme.js"></script>
</head>
<body>
<header>
<a class="name" href="{prefix}manual/">Manual</a>
<small>Burgers Lab {__version__}</small>
<a class="to-contents" href="#contents">Contents</a>
<a href="{prefix}">Dashboard</a>
<button id="theme" class="icon theme" aria-label="Switch between light and dark"></button>
</header>
<main>{page.html}</main>
<nav id="contents" aria-label="Contents">{contents}</nav>
</body>
</html>"""


def _contents(page: Article, address: str, prefix: str) -> str:
    """List every page under its group's heading, and the sections of the one at `address`."""

    def entry(link: Link) -> str:
        if link.address != address:
            return f'<li><a href="{link.address}">{escape(link.text)}</a></li>'
        sections = "".join(map(entry, page.sections))
        return (
            f'<li><a href="#" aria-current="page">{escape(link.text)}</a><ul>{sections}</ul></li>'
        )

    index = _index(prefix)
    return "".join(
        f"<h2>{escape(group.text)}</h2><ul>{''.join(map(entry, index.links[group.text]))}</ul>"
        for group in index.sections
    )


@cache
def _index(prefix: str) -> Article:
    return article(INDEX, prefix)
