import io

import pandas as pd
import pytest

from burgers_core import studies


def complete(lab):
    lab.settle().until("() => document.querySelector('#compare-status').textContent === 'Complete'")
    return lab


def test_the_default_comparison_fills_every_panel_and_downloads(open_lab):
    lab = complete(open_lab("/compare"))
    for figure in ("profiles", "misses", "space", "time", "work"):
        assert {"hermite", "quadrature", "exponential", "galerkin"} <= lab.traces(figure).keys()
    assert "contour" in lab.traces("stability-quadrature")
    assert "galerkin 4 4." in " ".join(lab.text("#space-orders").split())
    table = pd.read_csv(io.BytesIO(lab.download("#overview-tools button:text('CSV')")))
    assert table.linf.tolist() == pytest.approx(studies.compare().linf.tolist(), rel=1e-9)
    latex = lab.download("#space-tools button:text('LaTeX')").decode()
    assert latex.startswith("\\begin{tabular}") and "fitted\\_order" in latex


def test_a_failing_method_is_marked_and_the_others_show(open_lab):
    lab = complete(open_lab("/compare?methods=quadrature,exponential&elements=100&dt=0.004"))
    assert "blew up" in lab.text("#overview") and list(lab.traces("misses")) == ["exponential"]
    assert "modes grow" in lab.text("#stability-quadrature-title")
    assert "stable" in lab.text("#stability-exponential-title")
    complete(lab.click("#choose-quadrature").click("#choose-adaptive"))
    assert lab.address()["methods"] == "exponential,adaptive"
    assert list(lab.traces("work")) == ["exponential", "adaptive"]


def test_settings_carry_over_and_a_change_abandons_the_old_study(open_lab):
    lab = open_lab("/?problem=rational&sigma=3")
    asked = []
    lab.page.on("request", lambda request: asked.append(request.post_data or ""))
    lab.page.click("nav a[data-page=compare]")
    lab.page.evaluate("""() => {
        const menu = document.querySelector("#problem");
        menu.value = "hyperbolic";
        menu.dispatchEvent(new Event("change"));
    }""")
    old = [body for body in asked if "study" in body and "sigma=3" in body]
    complete(lab)
    assert (
        0 < len([body for body in asked if "study" in body and "sigma=3" in body]) <= len(old) + 2
    )
    assert lab.curve("hermite", "profiles")[1].min() > 0.5
    assert lab.click("nav a[data-page=explore]").value("problem") == "hyperbolic"


def test_no_csv_cell_can_become_a_formula(open_lab):
    script = """async () => {
        const source = document.querySelector("link[href$='js/table.js']").href;
        const rows = [["=1+1", "@x", "-a", " +b", -2, "-3", 'say "hi", twice']];
        return (await import(source)).csv({columns: ["a"], rows});
    }"""
    written = open_lab("/papers").page.evaluate(script)
    assert written == """a\n'=1+1,'@x,'-a,' +b,-2,-3,"say ""hi"", twice"\n"""
