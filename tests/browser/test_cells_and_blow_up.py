import numpy as np
import pytest

from tests.exact_values import exact_value

pytestmark = pytest.mark.slow


def test_without_viscosity_l1_leads_and_cells_variation_and_mass_are_shown(open_lab):
    query = "problem=riemann&u_left=1&u_right=0&x_min=-1&x_max=1&eps=0&t_end=1&t=1"
    lab = open_lab(f"/?{query}&method=godunov&elements=20")
    headings = lab.page.locator("#errors thead th").all_inner_texts()
    assert headings == ["t", "L₁", "L₂", "L∞", "Total variation", "Mass"]
    centres, averages = lab.curve("cell averages")
    assert centres == pytest.approx(np.linspace(-0.95, 0.95, 20), abs=1e-6)
    # The shock is at x = 1/2, which is an edge, and mass has come in at the rate u²/2.
    _, l1, _, _, variation, mass = lab.text("#errors tr.current").replace("−", "-").split("\t")
    assert float(l1) == pytest.approx(0.1 * np.abs(averages - (centres < 0.5)).sum(), rel=5e-3)
    assert (float(variation), float(mass)) == pytest.approx((1, 1.5), abs=1e-4)

    lab.click("#show-totals")
    assert lab.address()["view"] == "totals" and not lab.page.is_visible("#surface")
    t, masses = lab.open(lab.page.url).curve(figure="totals")
    assert masses == pytest.approx(1 + t / 2, abs=1e-9)

    assert "cell averages" not in lab.type("elements", "400").traces("profile")
    lab.type("eps", "0.1").choose("method", "hermite")
    assert lab.page.is_visible("#surface") and "L₁" not in lab.text("#errors")


def test_after_a_blow_up_the_exact_curve_plays_on_to_the_final_time(open_lab):
    lab = open_lab("/?method=quadrature&elements=200&dt=0.01&t=0").click("#show-values")
    assert lab.notices() == ["unstable"]
    lab.page.select_option("#speed", "4")
    lab.click("#play").until("() => document.querySelector('#t').value === '1.00'")
    true = exact_value("sine", 0.01, 1, 0.75)
    assert np.interp(0.75, *lab.settle().curve("exact")) == pytest.approx(true, abs=1e-3)
    stopped = lab.text("#legend").split("stopped at t = ")[1][:4]
    assert float(stopped) < 0.2 and lab.text("#values-title").endswith(stopped)
    assert lab.text("#errors tr.current").split("\t") == ["now 1.00", "—", "—", "—", "—"]
