"""The time to answer a file, how it and the memory grow, and what uploads cost the sliders."""

import io
import logging
import os
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any
from urllib.request import Request

import h5py
import numpy as np
from scipy.io import savemat

from benchmarks.measuring import peak_bytes
from burgers_core import check, reference
from harness.server import Server, open_url

_SIZES = ((256, 100), (256, 1000), (2560, 100))
_STATED: dict[str, Any] = {"problem": "basdevant"}


def _save(path: Path, points: int, times: int) -> None:
    """Save a solution with the wrong ε, so that the search for findings is paid for too."""
    x, t = np.linspace(-1, 1, points), np.linspace(0, 1, times)
    u = reference(problem="basdevant", eps=0.004)(x, t[:, None])
    if path.suffix == ".csv":
        rows = np.c_[t.repeat(points), np.tile(x, times), u.ravel()]
        np.savetxt(path, rows, "%.15g", ",", header="t,x,u", comments="")
    elif path.suffix == ".npz":
        np.savez(path, x=x, t=t, u=u)
    elif path.suffix == ".mat":
        savemat(path, {"x": x, "t": t, "usol": u.T})
    else:
        with h5py.File(path, "w") as file:
            file.update(x=x, t=t, u=u)


def _seconds(work: Callable[[], Any]) -> float:
    """Measure the CPU time, the reader's process included, as the better of two runs."""

    def once() -> float:
        began = time.process_time() + sum(os.times()[2:4])
        work()
        return time.process_time() + sum(os.times()[2:4]) - began

    return min(once(), once())


def _sliders_beside_uploads(path: Path) -> None:
    """Time a slider on one worker, while two visitors each send a large file three times."""
    field = '--b\r\nContent-Disposition: form-data; name="files"; filename="u"\r\n\r\n'
    body = field.encode() + path.read_bytes() + b"\r\n--b--\r\n"
    viscosities = (0.02 + k / 1e5 for k in count())

    def post(name: str, data: bytes, kind: str) -> float:
        began = time.perf_counter()
        open_url(Request(f"{server.url}/api/{name}", data, {"Content-Type": kind})).read()
        return time.perf_counter() - began

    def slide() -> float:
        time.sleep(0.05)
        return post("solve", b'{"query": "eps=%r"}' % next(viscosities), "application/json")

    with Server(WEB_CONCURRENCY="1") as server, ThreadPoolExecutor(2) as visitors:
        alone, beside = [slide() for _ in range(40)], []
        kind = "multipart/form-data; boundary=b"
        uploads = [visitors.submit(post, "check", body, kind) for _ in range(6)]
        while not all(upload.done() for upload in uploads):
            beside.append(slide())
    print(f"\nA slider's answer beside {len(body) / 1e6:.0f} MB uploads, seconds: median, p95")
    for name, waits in (("alone", alone), ("beside", beside)):
        print(f"{name:<18}{np.median(waits):10.3f}{np.quantile(waits, 0.95):10.3f}")


def main() -> None:
    from app import server

    logging.disable(logging.INFO)

    def upload(path: Path, query: str) -> None:
        data = {"query": query, "files": (io.BytesIO(path.read_bytes()), path.name)}
        assert "report" in server.test_client().post("/api/check", data=data).json

    with tempfile.TemporaryDirectory() as folder:
        print("256 × 100, seconds    Python  inferred      page  inferred")
        for ending in (".npz", ".csv", ".mat", ".h5"):
            _save(path := Path(folder, f"u{ending}"), *_SIZES[0])
            works: list[Callable[[], Any]] = [partial(check, path, **_STATED), partial(check, path)]
            works += [partial(upload, path, query) for query in ("problem=basdevant", "")]
            print(f"{ending:<18}" + "".join(f"{_seconds(work):10.2f}" for work in works))
        print("\nIn Python            seconds     ratio   peak MB     ratio")
        for ending in (".npz", ".csv"):
            costs = []
            for points, times in _SIZES:
                _save(path := Path(folder, f"u{ending}"), points, times)
                work = partial(check, path, **_STATED)
                costs.append(np.array([_seconds(work), peak_bytes(work) / 1e6]))
                pairs = zip(costs[-1], costs[-1] / costs[0], strict=True)
                row = "".join(f"{cost:10.2f}{ratio:10.1f}" for cost, ratio in pairs)
                print(f"{f'{ending} {points} × {times}':<18}{row}")
        _save(path := Path(folder, "large.npz"), 2000, 1500)
        _sliders_beside_uploads(path)


if __name__ == "__main__":
    main()
