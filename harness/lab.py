"""The page, as a test drives it."""

from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import numpy as np

from harness.server import wait_until

_SETTLED = """plotly => document.querySelector("#lab[data-ready]:not([data-working])")
    && !document.querySelector("[data-loading]")
    && !(plotly && document.querySelector(".plot.pending"))"""
_WITHOUT_PLOTLY = """HTMLHeadElement.prototype.append = function (node) {
    if (!node.href?.endsWith("plotly.js")) this.appendChild(node);
}"""

_LECTURE_HALL = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 1.6e6 / 8,
    "uploadThroughput": 0.75e6 / 8,
}


class Lab:
    def __init__(self, browser, url, size=(1440, 900), webgl=False, plotly=True, **options):
        """Without `plotly`, that script never arrives, which saves a second and a half."""
        self.url, self._plotly = url, plotly
        self.context = browser(webgl).new_context(
            viewport={"width": size[0], "height": size[1]},
            permissions=["clipboard-read", "clipboard-write"],
            **options,
        )
        self.errors, self.requests = [], []
        self.context.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.context.on("weberror", lambda e: self.errors.append(e.error.stack))
        self.context.on("request", self._note_request)
        self.context.set_default_timeout(30_000)
        self.page = self.context.new_page()
        if not plotly:
            self.context.add_init_script(_WITHOUT_PLOTLY)

    def _note_request(self, request):
        if not request.url.startswith(("data:", "blob:")):  # those never leave the browser
            self.requests.append(request.url)

    def open(self, address):
        url = address if address.startswith("http") else self.url + address
        self.page.goto(url, wait_until="commit")
        return self.settle()

    def throttle(self):
        """Slow the line to that of a lecture hall: 1.6 Mbit/s, with 150 ms of latency."""
        session = self.context.new_cdp_session(self.page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", _LECTURE_HALL)

    def settle(self):
        """Wait until no request is under way or due, and no figure waits for Plotly."""
        self.until(_SETTLED, self._plotly)
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        return self

    def until(self, script, argument=None):
        # Playwright's own polling needs eval, which the page's security policy forbids.
        wait_until(lambda: self.page.evaluate(f"given => Boolean(({script})(given))", argument))

    def type(self, name, text):
        self.page.fill(f"#{name}", text)
        self.page.press(f"#{name}", "Enter")
        return self.settle()

    def choose(self, name, value):
        self.page.select_option(f"#{name}", value)
        return self.settle()

    def click(self, selector):
        self.page.click(selector)
        return self.settle()

    def value(self, name):
        return self.page.input_value(f"#{name}")

    def text(self, selector):
        return self.page.inner_text(selector)

    def traces(self, figure):
        """Return the traces of a figure by name, each with arrays x and y."""
        self.page.wait_for_selector(f"#{figure} .js-plotly-plot")
        script = """figure => figure.data.map(
            ({name, type, x, y}) => [name ?? type, Array.from(x ?? []), Array.from(y ?? [])])"""
        found = self.page.eval_on_selector(f"#{figure} .js-plotly-plot", script)
        return {
            name: (np.array(x, dtype=object), np.array(y, dtype=object)) for name, x, y in found
        }

    def curve(self, name="numerical", figure="profile"):
        return tuple(values.astype(float) for values in self.traces(figure)[name])

    def notices(self):
        return self.page.eval_on_selector_all(
            "#notices .notice", "all => all.map(n => n.dataset.code)"
        )

    def address(self):
        """Return the address's parameters, once the page has had time to write them."""
        self.until(
            """() => document.querySelector("nav a[aria-current]").search === location.search"""
        )
        return {
            k: v[0] if k != "pin" else v for k, v in parse_qs(urlsplit(self.page.url).query).items()
        }

    def download(self, selector):
        with self.page.expect_download() as started:
            self.page.click(selector)
        return Path(started.value.path()).read_bytes()

    def overflows(self):
        return self.page.evaluate("document.documentElement.scrollWidth > innerWidth")

    def serious_violations(self):
        import axe_playwright_python

        self.page.evaluate((Path(axe_playwright_python.__file__).parent / "axe.min.js").read_text())
        found = self.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        return [
            (violation["id"], [node["target"] for node in violation["nodes"]])
            for violation in found
            if violation["impact"] in ("serious", "critical")
        ]
