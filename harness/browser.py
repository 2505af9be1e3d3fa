"""Headless Chromium."""

import shutil
from contextlib import contextmanager
from functools import cache

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_SOFTWARE_WEBGL = ["--use-gl=angle", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
_NO_WEBGL = ["--disable-gpu", "--disable-3d-apis", "--disable-software-rasterizer"]
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@contextmanager
def chromium():
    """Give a function launch(webgl), which starts each of the two browsers once."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, _BROWSERS)), None)

        @cache
        def launch(webgl):
            # Software WebGL slows all drawing, so what does not look at a surface does without.
            graphics = _SOFTWARE_WEBGL if webgl else _NO_WEBGL
            return playwright.chromium.launch(executable_path=path, args=graphics + _OFFLINE)

        yield launch
