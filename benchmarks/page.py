"""What a user waits for, in a real browser that draws without a GPU.

python -m benchmarks.page [FOLDER]   beside the checkout in FOLDER, if one is given
"""

import sys
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from harness.browser import chromium
from harness.lab import Lab
from harness.server import ROOT, Server

# Notes when the first picture is painted, and the main thread's long tasks.
_WATCH = """
    window.watched = {tasks: []};
    new PerformanceObserver(list => watched.tasks.push(...list.getEntries()))
        .observe({type: "longtask"});
    const look = () => {
        const parts = ["#errors tbody tr", "#profile :is(canvas, .js-line)"];
        const find = part => document.querySelector(part);
        if (parts.every(find) && find("#eps").value)
            setTimeout(() => watched.picture = performance.now());
        else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
"""
_KILOBYTES = """() => [...performance.getEntriesByType("navigation"),
        ...performance.getEntriesByType("resource")]
    .filter(entry => entry.startTime < watched.picture)
    .reduce((sum, entry) => sum + entry.transferSize / 1000, 0)"""
_LONGEST_TASK = "Math.max(0, ...watched.tasks.splice(0).map(task => task.duration))"
_SURFACE = "() => document.querySelector('#surface:not(.stale) canvas')"
# Counts the frames that are both new and painted, at a speed that offers more than a screen shows.
_PLAY = """() => new Promise(done => {
    const slider = document.querySelector("#t-slider");
    const play = document.querySelector("#play");
    document.querySelector("#speed").value = "2";
    play.click();
    let [frames, shown, began] = [0, slider.ariaValueText, performance.now()];
    const look = () => {
        frames += slider.ariaValueText !== shown;
        shown = slider.ariaValueText;
        if (play.ariaLabel === "Pause") requestAnimationFrame(look);
        else done(1000 * frames / (performance.now() - began));
    };
    requestAnimationFrame(look);
})"""
_COMPLETE = "() => document.querySelector('#compare-status').textContent === 'Complete'"

Figures = dict[str, float]
Browser = Callable[[bool], Any]


def first_visit(browser: Browser, url: str, throttled: bool) -> Figures:
    """Visit with an empty cache. The kilobytes are of requests begun before the first picture."""
    lab = Lab(browser, url, webgl=True)
    with closing(lab.context):
        page = lab.page
        page.add_init_script(_WATCH)
        if throttled:
            lab.throttle()
        page.goto(url, wait_until="commit")
        lab.until("() => window.watched?.picture")
        lab.until(_SURFACE)
        surface = page.evaluate("performance.now()")
        lab.settle().page.wait_for_timeout(2000)
        line = "1.6 Mbit/s" if throttled else "loopback"
        figures = {
            f"{line}: first picture, s": page.evaluate("watched.picture") / 1000,
            f"{line}: first picture, kB": page.evaluate(_KILOBYTES),
            f"{line}: surface, s": surface / 1000,
            f"{line}: longest freeze, s": page.evaluate(_LONGEST_TASK) / 1000,
        }
        if not throttled:
            lab.type("eps", "0.02").until(_SURFACE)
            page.wait_for_timeout(2000)
            figures["a new ε: longest freeze, s"] = page.evaluate(_LONGEST_TASK) / 1000
        return figures


def in_use(browser: Browser, url: str) -> Figures:
    lab, figures = Lab(browser, url), {}
    with closing(lab.context):
        for name, address in (("Explore", "/?t=0"), ("Shock", "/shock?t=0")):
            lab.open(address).page.wait_for_timeout(1000)
            figures[f"playback on {name}, frames/s"] = lab.page.evaluate(_PLAY)
        lab.open("/").page.wait_for_timeout(1000)
        began = time.perf_counter()
        lab.page.click("nav a[data-page=compare]")
        lab.until(_COMPLETE)
        figures["default comparison, uncached, s"] = time.perf_counter() - began
    return figures


def measure(checkout: Path) -> Figures:
    with Server(cwd=checkout, PYTHONPATH="", WEB_CONCURRENCY="1") as server, chromium() as browser:
        return {
            **first_visit(browser, server.url, throttled=True),
            **first_visit(browser, server.url, throttled=False),
            **in_use(browser, server.url),
        }


def main() -> None:
    others = {Path(name).name: Path(name) for name in sys.argv[1:]}
    checkouts = {"this": ROOT} | others
    results = [measure(checkout) for checkout in checkouts.values()]
    print(" " * 34 + "".join(f"{name:>10}" for name in checkouts))
    for row in results[0]:
        print(f"{row:34}" + "".join(f"{figures[row]:10.2f}" for figures in results))


if __name__ == "__main__":
    main()
