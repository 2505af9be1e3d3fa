"""How closely the profile follows each slider, in a real browser that draws without a GPU.

Each slider is dragged from end to end in three seconds, with nothing cached on either side. A
picture counts if it is new and is painted. A key press is timed until its picture is painted.
"""

import argparse
import statistics
from contextlib import closing
from pathlib import Path

from harness.browser import chromium
from harness.lab import Lab
from harness.server import ROOT, Server

# For each slider, settings that show it.
SLIDERS = {
    "eps": "",
    "t_end": "",
    "elements": "",
    "dt": "",
    "tol": "method=adaptive",
    "cfl": "method=muscl&eps=0",
    "p": "method=exponential",
    "sigma": "problem=rational",
    "theta1": "problem=hyperbolic",
    "theta3": "problem=hyperbolic",
    "alpha": "problem=travelling-wave",
    "mu": "problem=travelling-wave",
    "gamma": "problem=travelling-wave",
    "u_left": "problem=riemann",
    "u_right": "problem=riemann",
    "amplitude": "problem=random",
    "roughness": "problem=random",
}
_WATCH = """() => {
    window.watched = {pictures: [], keys: []};
    addEventListener("keydown", event => watched.keys.push(event.timeStamp), true);
    const curve = () => document.querySelector("#profile .js-plotly-plot").data[0].y;
    let shown = curve();
    const look = () => {
        if (curve() !== shown) setTimeout(() => watched.pictures.push(performance.now()));
        shown = curve();
        requestAnimationFrame(look);
    };
    look();
}"""
# A hand's moves reach a page once a frame. Playwright's mouse would wait for each to be handled.
_DRAG = """async slider => {
    const began = performance.now();
    watched.pictures = [];
    for (let share = 0; share < 1; share = (performance.now() - began) / 3000) {
        slider.value = slider.max - share * (slider.max - slider.min);
        slider.dispatchEvent(new Event("input", {bubbles: true}));
        await new Promise(requestAnimationFrame);
    }
    return 1000 * watched.pictures.length / (performance.now() - began);
}"""


def pictures_a_second(lab: Lab, name: str) -> float:
    page = lab.page
    page.locator(f"#{name}-slider").scroll_into_view_if_needed()
    box = page.locator(f"#{name}-slider").bounding_box()
    page.mouse.move(box["x"] + box["width"] - 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    rate = page.locator(f"#{name}-slider").evaluate(_DRAG)
    page.mouse.up()
    return float(rate)


def key_seconds(lab: Lab, name: str) -> list[float]:
    """Time three key presses. Only the first cannot have been foreseen."""
    waits = []
    for _ in range(3):
        lab.page.evaluate("watched.pictures = []")
        lab.page.press(f"#{name}-slider", "ArrowLeft" if name != "p" else "ArrowRight")
        lab.page.wait_for_timeout(300)  # so that no polling competes with the page
        lab.until("() => watched.pictures.length")
        waits.append(lab.page.evaluate("watched.pictures[0] - watched.keys.at(-1)") / 1000)
        lab.settle().page.wait_for_timeout(500)
    return waits


def measure(checkout: Path, names: list[str], throttled: bool, webgl: bool) -> None:
    print(f"{'1.6 Mbit/s, 150 ms' if throttled else 'loopback':20} pictures/s  first key  next")
    with Server(cwd=checkout, PYTHONPATH="", WEB_CONCURRENCY="1") as server, chromium() as browser:
        lab = Lab(browser, server.url, webgl=webgl)
        with closing(lab.context):
            if throttled:
                lab.throttle()
            for name in names:
                method = "" if "method" in SLIDERS[name] else "&method=auto"
                lab.open(f"/?{SLIDERS[name]}{method}")
                lab.until("() => document.querySelector('#surface:not(.stale) svg')")
                lab.page.evaluate("document.querySelector('#more').open = true")
                lab.page.wait_for_timeout(1000)
                lab.page.evaluate(_WATCH)
                first, *later = key_seconds(lab, name)
                rate = pictures_a_second(lab, name)
                print(f"  {name:18} {rate:10.1f} {first:8.2f} s {statistics.mean(later):5.2f} s")
                lab.settle()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sliders", nargs="+", choices=SLIDERS, default=list(SLIDERS))
    parser.add_argument("--lines", nargs="+", choices=("loopback", "hall"))
    parser.add_argument("--checkout", type=Path, default=ROOT, help="another version's folder")
    parser.add_argument(
        "--swiftshader", action="store_true", help="draw the whole window on an emulated GPU"
    )
    options = parser.parse_args()
    for line in options.lines or ("loopback", "hall"):
        measure(options.checkout, options.sliders, line == "hall", options.swiftshader)


if __name__ == "__main__":
    main()
