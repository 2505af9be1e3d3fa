"""The saved video, decoded by FFmpeg. A travelling front tells each frame from its neighbours."""

import io
import shutil

import av
import numpy as np
import pytest

from harness.lab import Lab

pytestmark = pytest.mark.slow

WAVE = "/?problem=travelling-wave&alpha=0.4&mu=0.6&gamma=0.2&eps=0.03&t_end=1&method=hermite"
WAVE += "&stepper=crank-nicolson"  # which gives a frame for each step
WITHOUT_H264 = """{
    const ask = VideoEncoder.isConfigSupported;
    VideoEncoder.isConfigSupported = async (config) =>
        config.codec.startsWith("avc") ? {supported: false} : ask(config);
}"""
DROPPING_H264 = """{
    const {configure, encode} = VideoEncoder.prototype;
    VideoEncoder.prototype.configure = function (config) {
        this.drops = config.codec.startsWith("avc");
        configure.call(this, config);
    };
    VideoEncoder.prototype.encode = function (frame, options) {
        if (!this.drops || frame.timestamp !== 1e6) encode.call(this, frame, options);
    };
}"""


def saved_video(lab, slowdown=1):
    lab.click("#share")
    lab.context.set_default_timeout(300_000)
    session = lab.context.new_cdp_session(lab.page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    return av.open(io.BytesIO(lab.download("#download-video")))


def check_every_frame_is_there(video, count, rate):
    fronts, times = [], []
    for frame in video.decode(video=0):
        assert (frame.width, frame.height) == (1920, 1080)
        band = frame.to_ndarray(format="gray")[440:480, 220:]  # across the front
        fronts.append(np.median(np.nonzero(band < 130)[1]))  # the earlier curves are paler
        times.append(frame.time)
    assert times == pytest.approx(np.arange(count) / rate, abs=1e-3)
    assert video.duration / 1e6 == pytest.approx(count / rate, abs=1e-3)
    # It crosses 0.6 of an axis of about 1,660 pixels.
    assert np.diff(fronts) == pytest.approx([0.6 * 1660 / (count - 1)] * (count - 1), rel=0.3)


def test_a_video_can_be_cancelled_and_made_again_and_leaves_the_page_as_it_was(open_lab):
    lab = open_lab(f"{WAVE}&dt=0.1&t=0.3")
    before = lab.curve()
    assert not [url for url in lab.requests if "video" in url]
    saved = []
    lab.page.on("download", lambda download: saved.append(download.suggested_filename))
    lab.click("#share").page.evaluate(
        """() => new MutationObserver((_, watcher) => {
            if (!(document.querySelector("#video-progress")?.value >= 2)) return;
            watcher.disconnect();
            document.querySelector("#cancel-video").click();
        }).observe(document.body, {subtree: true, attributes: true})"""
    )
    lab.page.click("#download-video")
    lab.until("() => document.querySelector('#share-status').textContent.includes('cancelled')")
    assert not lab.page.is_visible("#video-progress")

    video = av.open(io.BytesIO(lab.download("#download-video")))
    check_every_frame_is_there(video, 11, 3)
    assert len(saved) == 1 and "11 frames" in lab.text("#share-status")
    assert lab.value("t") == "0.30" and np.array_equal(lab.curve(), before)


def test_a_slow_machine_drops_no_frame(open_lab):
    video = saved_video(open_lab(f"{WAVE}&dt=0.01"), slowdown=6)
    assert "mp4" in video.format.name and video.streams[0].codec_context.name == "h264"
    check_every_frame_is_there(video, 101, 30)


@pytest.mark.parametrize("script", [WITHOUT_H264, DROPPING_H264], ids=["missing", "faulty"])
def test_without_a_sound_mp4_encoder_it_is_webm(open_lab, script):
    lab = open_lab(None)
    lab.context.add_init_script(script)
    video = saved_video(lab.open(f"{WAVE}&dt=0.1"))
    assert "webm" in video.format.name and "playback.webm" in lab.text("#share-status")
    check_every_frame_is_there(video, 11, 3)


@pytest.mark.parametrize(("script", "codec"), [("", "h264"), ("delete MediaRecorder", "vp8")])
def test_a_classroom_address_has_no_webcodecs_and_still_every_frame(browser, server, script, codec):
    # Every name leads to our own server, and only "localhost" would count as secure.
    classroom = browser(False).browser_type.launch(
        executable_path=shutil.which("chromium"),
        args=["--host-resolver-rules=MAP * 127.0.0.1", "--no-proxy-server", "--disable-3d-apis"],
    )
    try:
        lab = Lab(lambda _: classroom, f"http://classroom.test:{server.port}")
        lab.context.add_init_script(script)
        lab.open(f"{WAVE}&dt=0.05")
        assert lab.page.evaluate("!isSecureContext && !window.VideoEncoder")
        video = saved_video(lab, slowdown=4)
        assert video.streams[0].codec_context.name == codec and lab.errors == []
        check_every_frame_is_there(video, 21, 6)
    finally:
        classroom.close()


def test_the_shock_page_has_a_video_and_a_page_without_playback_has_none(open_lab):
    lab = open_lab("/shock?view=front")  # two panels over time, in which only a cursor moves
    frames = saved_video(lab).decode(video=0)
    rows = np.array([frame.to_ndarray(format="gray")[250:900].mean(axis=0) for frame in frames])
    cursors = rows[3:-3, 220:900].argmin(axis=1)[5:]
    assert len(rows) == 101 and (np.diff(cursors[:80]) > 0).all()
    lab.page.click("nav a:text('Papers')")
    lab.page.click("#share")
    assert lab.page.is_visible("#download-npz") and not lab.page.is_visible("#download-video")
