"""What is on show between a slider's move and the whole answer, which these tests hold back."""

import numpy as np
import pytest

from harness.server import wait_until

pytestmark = pytest.mark.slow

CURRENT, FIRST = "#errors tr.current", "#errors tbody tr:first-child th"


def holding(lab):
    held = []
    lab.page.route("**/api/solve", lambda route: held.append(route))
    return held


def release(lab, held):
    wait_until(lambda: lab.page.evaluate("1") and held)
    lab.page.unroute("**/api/solve")  # which lets them go on
    return lab.settle()


def move(lab, key, slider="eps"):
    lab.page.press(f"#{slider}-slider", key)
    lab.page.wait_for_selector("[data-keeping-up]")


def colour(lab, selector):
    return lab.page.eval_on_selector(selector, "cell => getComputedStyle(cell).color")


def test_one_frame_shows_first_with_the_numbers_that_follow(open_lab):
    lab = open_lab("/")
    before, fresh, held = lab.text(CURRENT), colour(lab, FIRST), holding(lab)
    move(lab, "PageDown")
    row, curve, earlier = lab.text(CURRENT), lab.curve(), lab.curve("earlier")
    assert row != before and colour(lab, FIRST) != fresh and "adaptive" in lab.text("#method-note")
    lab.page.click("#pin")

    release(lab, held)
    assert lab.text(CURRENT) == row and colour(lab, FIRST) == fresh
    for name, (x, u) in {"numerical": curve, "earlier": earlier, "pin 1": curve}.items():
        assert np.interp(x, *lab.curve(name)) == pytest.approx(u, abs=2e-3)
    assert f"eps={lab.value('eps')}&" in lab.address()["pin"][0]


def test_a_slider_that_gets_the_focus_asks_for_both_neighbours(open_lab):
    lab, asked = open_lab("/", plotly=False), []
    answer = {"picture": "kept, and never shown"}
    lab.page.route(
        "**/api/glimpse",
        lambda route: asked.append(route.request.post_data_json) or route.fulfill(json=answer),
    )
    lab.page.focus("#eps-slider")
    wait_until(lambda: lab.page.evaluate("1") and len(asked) == 2)
    assert [fields["query"].split("&")[0] for fields in asked] == ["eps=0.0087", "eps=0.011"]
    assert all(fields["ahead"] for fields in asked)


def test_playback_goes_on_while_a_slider_moves(open_lab):
    lab = open_lab("/?t=0")
    held = holding(lab)
    lab.page.click("#loop")
    lab.page.click("#play")
    move(lab, "PageUp")
    title = lab.text("#profile-title")
    wait_until(lambda: lab.text("#profile-title") != title)
    assert lab.page.is_visible("[data-glimpsing]")
    release(lab, held)
    assert lab.page.get_attribute("#play", "aria-label") == "Pause"
    assert not lab.page.is_visible("[data-glimpsing]")


def test_a_stop_that_is_refused_brings_back_the_last_whole_picture(open_lab):
    lab = open_lab("/?method=galerkin")
    before, held = lab.text("#errors"), holding(lab)
    move(lab, "PageUp")
    lab.page.press("#eps-slider", "Home")
    release(lab, held)
    assert lab.notices() == ["bad-setting"] and lab.text("#errors") == before
    assert not lab.page.is_visible("[data-glimpsing]")
