import numpy as np
import pytest
import segno

from burgers_core import reference

pytestmark = pytest.mark.slow

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


def pixels(lab, x, u):
    """Where the board has these points, going by its own grid lines at x = 0, 1 and u = ±1."""
    script = """lines => lines.map(line => {
        const box = line.getBoundingClientRect();
        return [box.width < 2, line.nextSibling.textContent, box.x + box.width / 2, box.y];
    })"""
    lines = lab.page.eval_on_selector_all("#draw-board .grid", script)
    across = {text: left for is_upright, text, left, _ in lines if is_upright}
    up = {text: top for is_upright, text, _, top in lines if not is_upright}
    return np.c_[
        np.interp(x, [0, 1], [across["0"], across["1"]]), np.interp(u, [-1, 1], [up["−1"], up["1"]])
    ]


def begin(lab):
    lab.page.click("#draw")
    lab.page.wait_for_selector("#draw-board svg")
    return lab


def drawn(lab):
    return reference(u0=lab.settle().address()["u0"])


def test_a_wave_drawn_by_touch_reopens_to_the_same_table(open_lab):
    lab = open_lab("/?eps=0.02&t_end=0.5", **PHONE)
    assert not any("draw.js" in url for url in lab.requests)
    x = np.linspace(0, 1, 61)
    path, screen = (
        pixels(begin(lab), x, 0.8 * np.sin(2 * np.pi * x)),
        lab.context.new_cdp_session(lab.page),
    )
    for i, (left, top) in enumerate(path):
        touch = {"type": "touchMove" if i else "touchStart", "touchPoints": [{"x": left, "y": top}]}
        screen.send("Input.dispatchTouchEvent", touch)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    lab.until("() => location.search.includes('sketch')")
    assert drawn(lab)(x, 0) == pytest.approx(0.8 * np.sin(2 * np.pi * x), abs=0.03)
    assert lab.page.evaluate("scrollY") == 0 and not lab.overflows()

    lab.page.tap("#draw-play")
    lab.until("() => Number(document.querySelector('#t').value) === 0.5")
    address, table = lab.address(), lab.text("#errors")
    assert (address["eps"], address["t_end"]) == ("0.02", "0.5")
    assert "Cole–Hopf" in lab.text("#errors-title") and lab.notices() == []
    assert segno.make_qr(lab.page.url, error="L").version <= 12
    again = open_lab(lab.page.url, **PHONE)
    assert again.text("#errors") == table and again.address() == address


def test_keys_move_a_point_and_undo_returns_to_the_problem(open_lab):
    lab = begin(open_lab("/?problem=parabola&eps=0.05"))
    for key in ["ArrowLeft"] * 10 + ["Shift+ArrowDown"] * 4:
        lab.page.keyboard.press(key)
    lab.until("() => location.search.includes('sketch')")
    by_key = drawn(lab)
    assert by_key([0.225, 0.25], 0) == pytest.approx([0.6975, 0.75 - 0.2], abs=0.003)
    assert lab.page.get_attribute("#draw-board", "aria-valuetext") == "u = 0.55 at x = 0.25"
    assert lab.serious_violations() == []

    (left, top), (right, _) = pixels(lab, [0.5, 1], [-0.5, -0.5])
    lab.page.mouse.move(left, top)
    lab.page.mouse.down()
    lab.page.mouse.move(right + 100, top, steps=3)  # off the board, and over a Dirichlet boundary
    lab.page.mouse.up()
    assert drawn(lab)([0.25, 0.5, 0.975, 1], 0) == pytest.approx([0.55, -0.5, -0.5, 0], abs=0.01)

    lab.page.keyboard.press("Control+z")
    assert drawn(lab).case.u0.text == by_key.case.u0.text
    address = lab.click("#draw-undo").address()
    assert (address["problem"], address["eps"], "u0" in address) == ("parabola", "0.05", False)
    lab.page.keyboard.press("Escape")
    assert lab.page.is_visible("#profile") and not lab.page.is_visible("#draw-board")


def test_another_random_field_can_be_drawn_over_and_stays_periodic(open_lab):
    lab = open_lab("/?problem=random&seed=4&t_end=0.1&t=0")
    assert lab.click("#another-seed").address()["seed"] == "5"
    x, u = lab.curve("exact")
    assert u == pytest.approx(reference(problem="random", seed=5)(x, 0), abs=1e-5)
    begin(lab)
    for key in ("End", "PageUp"):
        lab.page.keyboard.press(key)
    lab.until("() => location.search.includes('sketch')")
    first, last = drawn(lab)([0, 1], 0)
    assert first == pytest.approx(last) and last > u[0] + 0.05
    assert lab.address()["left"] == "periodic" and lab.notices() == []
