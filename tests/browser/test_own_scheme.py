"""How a method works, Edit, and a scheme typed in the page."""

import pytest

pytestmark = pytest.mark.slow


def open_workings(lab):
    lab.click("#workings")
    lab.page.wait_for_selector("#workings-formulas")


def test_edit_keeps_the_picture_and_a_slip_is_named(open_lab):
    lab = open_lab("/?problem=riemann&eps=0&method=lax-friedrichs&elements=50")
    assert not [url for url in lab.requests if "workings" in url]
    errors = lab.text("#errors")
    open_workings(lab)
    assert "(1/C − C)" in lab.text("#workings-facts")
    assert lab.page.locator("#amplification polyline").count() == 3
    lab.click("#edit-method")
    assert (lab.value("method"), lab.text("#errors")) == ("custom", errors)

    lab.type("numerical_flux", "f(a) + f(b) - dx/(2*dt)*(b - a)")
    assert "missing ½" in lab.text("#notices")
    assert lab.address()["numerical_flux"] == "f(a) + f(b) - dx/(2*dt)*(b - a)"
    again = open_lab("/?" + lab.page.url.partition("?")[2])
    assert again.value("numerical_flux") == "f(a) + f(b) - dx/(2*dt)*(b - a)"

    lab.click("#numerical_flux-instead")
    assert lab.page.is_visible("#update") and not lab.page.is_visible("#numerical_flux")
    assert not lab.notices()
    lab.type("update", "u[i] - u[i-4]")
    assert "u[i-3] to u[i+3]" in lab.text("#notices")


def test_a_spline_method_shows_its_basis_on_a_phone(open_lab):
    lab = open_lab("/?method=galerkin", size=(390, 844))
    open_workings(lab)
    assert lab.page.locator("#basis polyline").count() == 7
    assert lab.page.locator("#basis circle").count() == 20
    assert not lab.overflows()
    assert lab.serious_violations() == []


def test_compare_takes_it_beside_the_others(open_lab):
    lab = open_lab("/compare?problem=riemann&eps=0&method=custom&numerical_flux=a^2")
    lab.page.wait_for_selector("#overview :text('inconsistent')")
    assert "Godunov" in lab.text("#overview") or "godunov" in lab.text("#overview")
