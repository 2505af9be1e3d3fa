"""Chromium, without what Safari 15 on an iPhone lacks."""

import re

import pytest

from harness.server import ROOT

pytestmark = pytest.mark.slow

REMOVE = """
    const typed = Object.getPrototypeOf(Float64Array.prototype);
    const ofArrays = "at findLast findLastIndex toSorted toReversed toSpliced with";
    for (const [owner, names] of [
        [AbortSignal, "timeout any"],
        [HTMLElement.prototype, "popover showPopover hidePopover togglePopover inert"],
        [Element.prototype, "requestFullscreen checkVisibility"],
        [Document.prototype, "exitFullscreen fullscreenElement fullscreenEnabled"],
        [HTMLFormElement.prototype, "requestSubmit"],
        [CanvasRenderingContext2D.prototype, "roundRect reset"],
        [Array.prototype, ofArrays],
        [typed, ofArrays],
        [String.prototype, "at isWellFormed toWellFormed"],
        [Set.prototype, "union intersection difference"],
        [Object, "hasOwn groupBy"],
        [Promise, "withResolvers try"],
        [Crypto.prototype, "randomUUID"],
        [URL, "canParse parse"],
        [window, `structuredClone reportError requestIdleCallback OffscreenCanvas BroadcastChannel
            HTMLDialogElement CompressionStream VideoEncoder Iterator`],
    ]) for (const name of names.split(/\\s+/)) delete owner[name];
"""
TOO_NEW = {
    ".css": r":has\(|\d[dsl]v[hw]|color-mix|@container|@layer|:popover|&|content:.*/ *\"|subgrid",
    ".js": r"\(\?<[=!]|static \{|:has\(|:popover|:modal",
}


def test_the_page_works(open_lab):
    lab = open_lab(None, size=(390, 844), is_mobile=True, has_touch=True)
    lab.context.add_init_script(REMOVE)
    page = lab.open("/").page
    assert page.evaluate("AbortSignal.timeout ?? document.body.showPopover") is None
    assert page.locator(".panel:visible").count() == 0
    assert lab.type("eps", "0.05").curve()[1].max() < 0.9 and lab.notices() == []
    lab.click("#play").click("#play")

    lab.click("#share").click("#share-qr img")
    assert page.locator("#share-qr img").bounding_box()["width"] == 390
    lab.click("#share-qr img").click("#close-share")
    page.keyboard.press("?")
    assert page.is_visible("#keys-panel")
    page.keyboard.press("Escape")
    assert lab.click("#lessons").click("#lesson-steepening").page.is_visible("#lesson")
    assert page.locator(".panel:visible").count() == 0

    assert lab.open("/shock").traces("shock-0")
    assert lab.open("/compare?methods=godunov&elements=20").text("#compare-status")
    assert lab.open("/papers?table=B6").page.locator("#paper-table td").count()


@pytest.mark.parametrize("suffix", TOO_NEW)
def test_no_syntax_is_too_new(suffix):
    """A test cannot take syntax out of a browser, so the files are read."""
    for path in (ROOT / "assets").rglob(f"*{suffix}"):
        text = re.sub(r"(?s)@supports.*?\n}|/\*.*?\*/", "", path.read_text(encoding="utf-8"))
        assert re.findall(TOO_NEW[suffix], text) == [], path.name
