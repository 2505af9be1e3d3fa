"""The Shock page at ε = 0."""

import numpy as np
import pytest

pytestmark = pytest.mark.slow


def test_the_shock_page_at_zero_viscosity_says_which_panels_have_no_meaning(open_lab):
    lab = open_lab("/shock?problem=ramp&eps=0&t=4")
    x, u = lab.curve("entropy solution", "shock-0")
    assert x[np.abs(np.diff(u)).argmax()] == pytest.approx(7.5) and np.ptp(u) == pytest.approx(1)
    assert "viscous" not in lab.traces("shock-0")
    for view in ("contest", "front"):
        assert "no meaning at ε = 0" in lab.click(f"#view-{view}").text("#shock-0-note")
        assert not lab.page.is_visible("#shock-0") and lab.page.is_visible("#shock-1")
    assert lab.traces("shock-1")["measured"][1][-1] == pytest.approx(0.5)
    lab.type("eps", "0.05")
    assert not lab.page.is_visible("#shock-0-note") and "measured" in lab.traces("shock-0")


def test_a_source_shows_in_the_heading_and_the_panels_say_what_it_changes(open_lab):
    lab = open_lab("/shock?problem=rewienski&t=14")
    assert "0.02" in lab.text("#added-source")
    assert "equal-area rule is not drawn" in lab.text("#shock-0-caption")
    assert "bends the characteristics" in lab.text("#shock-1-caption")
    lab.click("#more summary").type("source", "0")
    assert lab.text("#added-source") == "" and "step down" in lab.text("#shock-1-caption")
