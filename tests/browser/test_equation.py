"""Another flux, the whole line and another initial time, in the page."""

import numpy as np
import pytest

pytestmark = pytest.mark.slow


def test_the_heading_and_the_pictures_follow_the_flux(open_lab):
    lab = open_lab("/?problem=red-light&eps=0&t=2")
    assert "1−u" in "".join(lab.text(".equation").replace("𝑢", "u").split())
    x, u = lab.curve()
    assert np.interp([-0.85, -0.75], x, u) == pytest.approx([0.4, 1], abs=1e-3)
    lab.click("#more summary").type("flux", "u^3")
    assert "degree 3" in lab.text("#notices")
    lab.type("flux", "u*(1 - u)/2").type("t_start", "1")  # half as fast, for half as long
    assert lab.address()["left"] == "whole-line" == lab.value("left-kind")
    lab.type("t_end", "2").type("t", "2")
    x, u = lab.curve()
    assert np.interp([-0.25, -0.15], x, u) == pytest.approx([0.4, 1], abs=1e-3)
    lab.choose("left-kind", "neumann")
    assert lab.address()["right"] == "slope:0"
    lab.choose("problem", "sine")
    assert lab.page.is_visible("#advection") and lab.value("flux") == "u^2/2"


def test_a_phone_shows_the_equation_only_when_it_is_not_the_usual_one(open_lab):
    lab = open_lab("/?problem=red-light", size=(390, 844), plotly=False)
    assert lab.page.is_visible(".equation") and not lab.overflows()
    assert not lab.choose("problem", "sine").page.is_visible(".equation")
