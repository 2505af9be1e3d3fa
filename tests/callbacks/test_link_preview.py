"""What a chat program sees of a link."""

import io
from html.parser import HTMLParser
from urllib.parse import quote, urlsplit

import numpy as np
import pytest
from PIL import Image

from burgers_core.papers.catalogue import tables
from burgers_core.solvers.plan import make_plan
from burgers_core.views.thumbnail import thumbnail
from callbacks import address, channel, link_preview

FRONT = "/?problem=travelling-wave&alpha=0.4&mu=0.6&gamma=0.2&eps=0.01&t_end=1&method=hermite"


class Head(HTMLParser):
    def __init__(self, document):
        super().__init__()
        self.tags, self.names, self.title = {}, [], ""
        self.feed(document)

    def handle_starttag(self, tag, attributes):
        self.names.append(tag)
        if "property" in (named := dict(attributes)):
            self.tags[named["property"].removeprefix("og:")] = named["content"]

    def handle_data(self, data):
        self.title += data.strip() if self.names[-1:] == ["title"] else ""


def image_of(client, link, **options):
    return client.get(Head(client.get(link).text).tags["image"], **options)


@pytest.mark.parametrize(
    ("link", "title", "described"),
    [
        ("/", "Explore", "Drag ε"),
        ("/?eps=1/50&method=galerkin&t=0.3", "Sine wave, ε = 0.02 · Explore", "Galerkin, t = 0.3"),
        ("/shock?problem=riemann&eps=0&u_left=2", "Riemann problem, ε = 0 · Shock", "u_left = 2"),
        ("/compare?u0=x%2B1&eps=no", "u₀ = x+1, ε = 0.01 · Compare", "side by side"),
        ("/?u0=sin(πx)&eps=1", "u₀ = sin(πx), ε = 1 · Explore", "Burgers"),
        ("/papers?table=b6", "Table B6 · Papers", "Sine wave at ε = 0.015625"),
        ("/?lesson=steepening&step=2", "Why a wave steepens, step 2 · Explore", "the crest"),
        ("/check?eps=0.1", "Check", "your own solution"),
    ],
)
def test_a_link_has_its_own_words_and_nothing_is_planned(
    client, monkeypatch, link, title, described
):
    monkeypatch.setattr(address, "make_plan", None)
    head = Head(client.get(link).text)
    assert head.title == head.tags["title"] == f"{title} · Burgers Lab"
    assert described in head.tags["description"]


@pytest.mark.parametrize("text", ['x<1">', "x</title><script>", "(x<1)*(x>0)", "\\1\\g<0>"])
def test_a_link_s_text_stays_text(client, text):
    plain = Head(client.get("/").text)
    for name in ("u0", "problem", "lesson", "table", "dt"):
        head = Head(client.get(f"/?{name}={quote(text)}").text)
        assert head.names == plain.names and head.tags.keys() == plain.tags.keys()


@pytest.mark.parametrize(
    ("headers", "site"),
    [
        ({"Host": "lab.example.org:81"}, "http://lab.example.org:81"),
        ({"X-Forwarded-Host": "a.example, b", "X-Forwarded-Proto": "https"}, "https://a.example"),
        ({"X-Forwarded-Host": '"><b>'}, ""),
    ],
)
def test_the_image_has_the_address_by_which_the_page_was_reached(client, headers, site):
    assert Head(client.get("/", headers=headers).text).tags["image"] == f"{site}/preview.png?v=1"


@pytest.mark.parametrize("t", [0.2, 0.9])
def test_the_image_shows_the_front_where_it_is_at_the_link_s_time(client, t):
    pixels = np.array(Image.open(io.BytesIO(image_of(client, f"{FRONT}&t={t}").data)), int)
    assert pixels.shape == (630, 1200, 3)
    rows, columns = np.nonzero((pixels[..., 2] - pixels[..., 0] > 100)[90:])  # the blue curve
    half_height = abs(rows - (rows.min() + rows.max()) / 2) < 15
    place = (columns[half_height].mean() - columns.min()) / np.ptp(columns)
    assert place == pytest.approx(0.2 + 0.6 * t, abs=0.01)


def test_the_image_is_drawn_once_for_links_that_show_the_same(client, monkeypatch):
    first = image_of(client, "/?eps=0.0371")
    monkeypatch.setattr(link_preview, "glimpse", None)
    same = "/?eps=0.0371&embed=1&utm_source=mail"
    assert image_of(client, same).data == first.data and "max-age" in first.headers["Cache-Control"]
    assert (
        image_of(client, same, headers={"If-None-Match": first.headers["ETag"]}).status_code == 304
    )


def test_the_image_obeys_the_limits_of_a_solve(client, short_limits, monkeypatch):
    slow = image_of(client, "/?method=galerkin&dt=1e-9")
    assert slow.mimetype == "image/png" and slow.headers["Cache-Control"] == "no-store"

    def no_room(**_):
        raise channel.Busy

    monkeypatch.setattr(channel._admission, "enter", no_room)
    assert image_of(client, "/?eps=0.0372").status_code == 503


@pytest.mark.parametrize(
    "query", ["stepper=euler&dt=0.05", "u0=0", "eps=-1&%ff", "u0=" + "1+" * 3900]
)
def test_a_blow_up_or_a_faulty_link_has_an_image_too(client, query):
    assert image_of(client, f"/?{query}").mimetype == "image/png"


def test_each_table_s_image_is_of_a_problem_that_can_be_posed(client):
    for name in tables():
        image = Head(client.get(f"/papers?table={name}").text).tags["image"]
        address.read_address(urlsplit(image).query).plan()


def test_without_a_frame_the_image_shows_u_and_not_the_wave_speed():
    def image(**settings):
        return thumbnail(make_plan({"u0": "sin(pi*x)", "method": "muscl", **settings}), None)

    plain, traffic = (np.array(Image.open(io.BytesIO(i))) for i in (image(), image(flux="u*(1-u)")))
    assert (plain != traffic).mean() < 1e-3
