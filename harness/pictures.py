"""Redraw docs/pictures/: each example's figure, and the screenshots. Names choose among them."""

import io
import runpy
import sys
import tempfile
from contextlib import chdir, closing
from pathlib import Path
from unittest.mock import patch

import plotly.graph_objects as go
import plotly.io as pio
from PIL import Image

from harness.browser import chromium
from harness.lab import Lab
from harness.server import ROOT, Server

EXAMPLES = sorted((ROOT / "examples").glob("*.py"))
PICTURES = ROOT / "docs/pictures"
# An address, and what to click there.
SCREENSHOTS = {
    "explore": ("/?method=auto&t=0.5", None),
    "notice": ("/?method=galerkin&eps=0.002&elements=30&t=0.6", None),
    "shock": ("/shock?t=0.5", None),
    "lesson": ("/?lesson=wiggles&step=2", "#present"),
    "check": ("/check", "#check-example"),
}
_FIGURE = {"width": 760, "height": 380}


def run_example(path):
    """Run an example in an empty folder. Return its variables, and the figure that it shows."""
    with (
        tempfile.TemporaryDirectory() as folder,
        chdir(folder),
        patch.object(go.Figure, "show", autospec=True) as show,
    ):
        variables = runpy.run_path(str(path))
    show.assert_called_once()
    return variables, show.call_args.args[0]


def _save(name, png):
    """Save an image with a palette, which makes the file about a third of its size."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    reduced = picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    reduced.save(path := PICTURES / f"{name}.png", optimize=True)
    print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB")


def _draw_examples(browser, examples):
    with closing(browser(False).new_page(viewport=_FIGURE)) as page:
        page.set_content('<body style="margin: 0"><div id="figure"></div></body>')
        page.add_script_tag(path=Path(pio.__file__).parents[1] / "package_data/plotly.min.js")
        pio.templates.default = "plotly_white"
        for path in examples:
            _, figure = run_example(path)
            figure.update_layout(**_FIGURE, margin={"l": 60, "r": 20, "t": 40, "b": 50})
            figure.update_xaxes(exponentformat="power").update_yaxes(exponentformat="power")
            draw = "async (json) => void await Plotly.newPlot('figure', JSON.parse(json))"
            page.evaluate(draw, figure.to_json())
            _save(path.stem, page.screenshot())


def _take_screenshots(browser, names):
    with Server(WEB_CONCURRENCY="1") as server:
        for name in names:
            address, control = SCREENSHOTS[name]
            lab = Lab(browser, server.url, size=(1280, 800), webgl=True, reduced_motion="reduce")
            with closing(lab.context):
                lab.open(address)
                if control:
                    lab.click(control)
                lab.page.wait_for_timeout(4000)  # the surface waits for the controls to rest
                _save(name, lab.settle().page.screenshot(timeout=120_000))


if __name__ == "__main__":
    wanted = sys.argv[1:] or [*(path.stem for path in EXAMPLES), *SCREENSHOTS]
    with chromium() as launch:
        _draw_examples(launch, [path for path in EXAMPLES if path.stem in wanted])
        if screenshots := [name for name in SCREENSHOTS if name in wanted]:
            _take_screenshots(launch, screenshots)
