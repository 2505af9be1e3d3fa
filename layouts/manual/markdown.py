"""Markdown to HTML, with formulas as MathML and links that lead into the running site."""

import re
import struct
from collections.abc import Callable, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pygments
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer

from layouts.manual.sources import ADDRESSES, EXAMPLES

# Where `make run` serves. The Markdown links to the dashboard there, which works from a clone too.
LOCAL_SITE = "http://127.0.0.1:8050/"
_DERIVATIVE = re.compile(r"(\b[uvwV]|\))_(xx|x|t)\b")


class Link(NamedTuple):
    text: str
    address: str


class Article(NamedTuple):
    title: str
    html: str
    sections: list[Link]
    links: dict[str, list[Link]]  # by the heading that they stand under


def article(path: Path, prefix: str) -> Article:
    """Render the file at `path`, for a site that lives under `prefix`."""
    tokens = _MARKDOWN.parse(path.read_text(encoding="utf-8"))
    headings: list[Link] = []
    links: dict[str, list[Link]] = {}
    for before, token in pairwise(tokens):
        children = token.children or []
        if before.type == "heading_open" and before.tag in ("h1", "h2"):
            headings.append(Link(_plain(children), f"#{before.attrs['id']}"))
        for i, child in enumerate(children):
            if child.type == "image":
                _place_picture(child, path, prefix)
            elif child.type == "link_open":
                written = str(child.attrs["href"])
                address = child.attrs["href"] = _address(written, path, prefix)
                link = Link(children[i + 1].content, address)
                links.setdefault(headings[-1].text, []).append(link)
                target = (path.parent / written).resolve()
                if target.parent == EXAMPLES and len(children) == 3:  # a link alone in its line
                    before.meta["listing"] = _listing(target)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return Article(headings[0].text, html, headings[1:], links)


def _address(written: str, page: Path, prefix: str) -> str:
    if written.startswith(LOCAL_SITE):
        return prefix + written.removeprefix(LOCAL_SITE)
    if written.startswith(("#", "https://")):
        return written
    file, sign, anchor = written.partition("#")
    return f"{prefix}manual/{ADDRESSES[(page.parent / file).resolve()]}{sign}{anchor}"


def _place_picture(image: Token, page: Path, prefix: str) -> None:
    """Give a PNG its address, and its size so that the text does not move as it loads."""
    written = str(image.attrs["src"])
    width, height = struct.unpack(">II", (page.parent / written).read_bytes()[16:24])
    image.attrs.update(src=_address(written, page, prefix), width=width, height=height)
    image.attrs["loading"] = "lazy"


def _listing(example: Path) -> str:
    """Render an example's code without its docstring, which the page has just said."""
    code = example.read_text(encoding="utf-8").split('"""', 2)[2].lstrip()
    return _code(code, "python")


def _plain(children: Sequence[Token]) -> str:
    return "".join(child.content for child in children)


def _code(code: str, language: str) -> str:
    if language in ("python", "pycon"):
        code = pygments.highlight(code, PythonLexer(), HtmlFormatter(nowrap=True))
    else:
        code = escape(code)
    return f'<pre tabindex="0"><code>{code}</code></pre>\n'


def _paragraph_end(tokens: Sequence[Token], i: int) -> str:
    return "" if tokens[i].hidden else "</p>\n" + tokens[i - 2].meta.get("listing", "")


_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(anchors_plugin, max_level=4).use(dollarmath_plugin)
_RULES: dict[str, Callable[[Sequence[Token], int], str]] = {
    "fence": lambda tokens, i: _code(tokens[i].content, tokens[i].info),
    "code_block": lambda tokens, i: _code(tokens[i].content, ""),
    "text": lambda tokens, i: _DERIVATIVE.sub(r"\1<sub>\2</sub>", escape(tokens[i].content)),
    "math_inline": lambda tokens, i: convert(tokens[i].content),
    "paragraph_close": _paragraph_end,
    # What is wider than a phone scrolls by itself, by keyboard too.
    "table_open": lambda *_: '<div class="wide" tabindex="0"><table>',
    "table_close": lambda *_: "</table></div>\n",
    "math_block": lambda tokens, i: (
        f'<div class="wide" tabindex="0">{convert(tokens[i].content, display="block")}</div>\n'
    ),
}
for _name, _rule in _RULES.items():
    _MARKDOWN.add_render_rule(_name, lambda _, tokens, i, *rest, rule=_rule: rule(tokens, i))
