"""What a chat or a mail program shows of a link: tags in the document, and an image."""

import json
from base64 import b64decode, b64encode
from html import escape
from urllib.parse import quote

from flask import Response, request

from burgers_core.solvers.methods import AUTO
from burgers_core.solvers.settings import PROBLEM_SETTINGS
from burgers_core.views.picture import glimpse
from burgers_core.views.thumbnail import HEIGHT, WIDTH, thumbnail
from callbacks.address import Address, read_address, write_query
from callbacks.channel import Payload, Request, reply
from callbacks.explore import follow_lesson, plan_to_show
from callbacks.link_words import table_of, words_for
from serving.guards import LONGEST_ADDRESS

ROUTE = "/preview.png"


def head(page: str, query: str, site: str) -> str:
    """Write the title and the Open Graph tags. `site` is our address, without a final slash."""
    page, address = follow_lesson(page, read_address(query, forgiving=True))
    title, description = words_for(page, address)
    shown = _query_of_profile(page, address)
    if len(ROUTE + shown) > LONGEST_ADDRESS:  # our escapes are longer than the link's own
        shown = quote(query, safe="%&=+/:,*()^")
    tags = {
        "og:type": "website",
        "og:site_name": "Burgers Lab",
        "og:title": title,
        "og:description": description,
        "og:image": f"{site}{ROUTE}?{shown}",
        "og:image:width": str(WIDTH),
        "og:image:height": str(HEIGHT),
        "og:image:alt": "A graph of the solution u over x",
    }
    lines = [
        f"<title>{escape(title)}</title>",
        f'<meta name="description" content="{escape(description)}">',
        '<meta name="twitter:card" content="summary_large_image">',
        *(f'<meta property="{name}" content="{escape(text)}">' for name, text in tags.items()),
    ]
    return "\n".join(lines)


def image() -> Response:
    """Serve a link's image. It passes through a channel, to be limited and cached like a solve."""
    fields = {"query": request.query_string.decode(errors="replace"), "link": True}
    payload = json.loads(reply("preview", _draw, fields))
    if "png" not in payload:
        words = payload["refused"]["message"] if "refused" in payload else "The server is busy."
        headers = {"Retry-After": "2", "Cache-Control": "no-store"}
        return Response(f"{words}\n", 503 if "busy" in payload else 422, headers, "text/plain")
    response = Response(b64decode(payload["png"]), mimetype="image/png")
    response.headers["Cache-Control"] = (
        "no-store" if payload["cut_short"] else "public, max-age=86400"
    )
    response.add_etag()
    response.make_conditional(request)
    return response


def _query_of_profile(page: str, address: Address) -> str:
    """Keep only the settings that change the profile, so that such links share one image."""
    settings, t = address.settings, address.view.get("t")
    if page == "papers" and (table := table_of(address)):
        cell = table.cells[-1]
        names = [setting.name for setting in PROBLEM_SETTINGS if setting.name in cell.settings]
        settings, t = {name: str(cell.settings[name]) for name in names}, cell.t
        settings["t_end"] = str(t)
    if page != "explore":  # the others show no run of the link's method
        settings = {s.name: settings[s.name] for s in PROBLEM_SETTINGS if s.name in settings}
        settings["method"] = AUTO.name
    return write_query(settings | ({} if t is None else {"t": repr(t)}), [])


def _draw(asked: Request) -> Payload:
    _, address = follow_lesson("explore", asked.address())
    plan = plan_to_show(address, asked.time_limit)
    seen = glimpse(plan, address.view.get("t", (plan.case.t_start + plan.case.t_end) / 2))
    return {"png": b64encode(thumbnail(plan, seen)).decode(), "cut_short": seen is None}
