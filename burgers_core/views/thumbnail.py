"""The profile as a PNG, for the preview of a link. Plotly would need a browser to make one.

Its words are ASCII, which is all that Pillow's own font has.
"""

import io
import math
from typing import Any

import numpy as np

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.method import Plan
from burgers_core.views.palette import looks
from burgers_core.views.picture import Glimpse

WIDTH, HEIGHT = 1200, 630  # as Open Graph recommends
_LEFT, _RIGHT, _TOP, _BOTTOM = 140, 1140, 100, 555  # of the axes
_FINE = 2  # Pillow's lines are jagged, so they are drawn larger and then reduced
_INK, _SOFT, _GRID, _FAINT = "#1a2029", "#535c6a", "#e4e7ec", "#c3cad4"
_DASH = 11  # pixels


def thumbnail(plan: Plan, seen: Glimpse | None) -> bytes:
    """Draw a glimpse as a PNG. Without one, as after a time limit, draw the initial condition."""
    case, colour = plan.case.stated, looks()[plan.method.name][0]
    if seen is None:
        x = np.linspace(case.x_min, case.x_max, 2001)
        u = case.initial(x)
        room = 0.06 * np.ptp(u) or case.scale / 2
        sheet = _Sheet((case.x_min, case.x_max), (u.min() - room, u.max() + room))
        sheet.curve(x, u, colour, 7)
        return sheet.png("initial condition", [])

    picture = seen.picture
    low, high = picture.u_range
    room = case.scale / 2 if high - low < 1e-8 * case.scale else 0  # a constant, with rounding
    sheet = _Sheet((case.x_min, case.x_max), (low - room, high + room))
    for x, u in seen.earlier:
        sheet.curve(x, u, _FAINT, 3)
    (x, u, error), t = picture.curves[0], picture.trajectory.times[0]
    sheet.curve(x, u, colour, 7)
    label, exact = plan.method.name, (x, u - error)
    if picture.onward:
        label += f", stopped at t = {t:.3g}"
        t, exact = picture.onward_times[0], tuple(picture.onward[0])
    sheet.curve(*exact, _INK, 3, dashed=True)
    is_computed = picture.reference and picture.reference.kind == "computed"
    legend = [(label, colour, 7, False), ("reference" if is_computed else "exact", _INK, 3, True)]
    return sheet.png(f"t = {t:.4g}", legend)


class _Sheet:
    """Axes with a grid. Lengths are in pixels of the finished image."""

    def __init__(self, x_range: tuple[float, float], u_range: tuple[float, float]) -> None:
        from PIL import Image, ImageDraw  # only now, since most servers are never asked

        self._ranges = x_range, u_range
        self._image = Image.new("RGB", (_FINE * WIDTH, _FINE * HEIGHT), "white")
        self._pen = ImageDraw.Draw(self._image)
        (x_ticks, x_labels), (u_ticks, u_labels) = _ticks(*x_range, 6), _ticks(*u_range, 5)
        columns, rows = self._pixels(x_ticks, u_ticks)
        for column, label in zip(columns, x_labels, strict=True):
            self._line([(column, _TOP), (column, _BOTTOM)], _GRID, 2)
            self._write(column, _BOTTOM + 32, label, "mm")
        for row, label in zip(rows, u_labels, strict=True):
            self._line([(_LEFT, row), (_RIGHT, row)], _GRID, 2)
            self._write(_LEFT - 18, row, label, "rm", min(26, 200 // len(label)))

    def curve(self, x: Floats, u: Floats, colour: str, width: int, dashed: bool = False) -> None:
        columns, rows = self._pixels(x, u)
        points = np.c_[columns, rows.clip(_TOP, _BOTTOM)]  # a run that blows up leaves the axes
        self._line(points[np.isfinite(points).all(axis=1)], colour, width, dashed)

    def png(self, caption: str, legend: list[tuple[str, str, int, bool]]) -> bytes:
        self._write(_LEFT, 52, f"u(x),  {caption}", "lm", 36, _INK)
        right: float = _RIGHT
        for label, colour, width, dashed in reversed(legend):
            right -= self._write(right, 52, label, "rm", 28) + 14
            self._line([(right - 5 * _DASH, 52), (right, 52)], colour, width, dashed)
            right -= 5 * _DASH + 36
        self._image.reduce(_FINE).save(stream := io.BytesIO(), "PNG", compress_level=3)
        return stream.getvalue()

    def _pixels(self, x: Floats, u: Floats) -> tuple[Floats, Floats]:
        (x_min, x_max), (low, high) = self._ranges
        columns = _LEFT + (_RIGHT - _LEFT) * (x - x_min) / (x_max - x_min)
        return columns, _BOTTOM - (_BOTTOM - _TOP) * (u - low) / (high - low)

    def _line(self, points: Any, colour: str, width: int, dashed: bool = False) -> None:
        for stroke in _dashes(np.array(points)) if dashed else [np.array(points)]:
            self._pen.line((_FINE * stroke).ravel().tolist(), colour, _FINE * width, "curve")

    def _write(
        self, x: float, y: float, text: str, anchor: str, size: int = 26, colour: str = _SOFT
    ) -> float:
        """Write the text, and return its width."""
        options: dict[str, Any] = {"font_size": _FINE * size}
        self._pen.text((_FINE * x, _FINE * y), text, colour, anchor=anchor, **options)
        return self._pen.textlength(text, **options) / _FINE


def _dashes(points: Floats) -> list[Floats]:
    along = np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]
    starts = np.arange(0, along[-1], max(2 * _DASH, along[-1] / 5000))
    places = starts[:, None] + np.linspace(0, _DASH, 4)
    return list(np.stack([np.interp(places, along, column) for column in points.T], axis=-1))


def _ticks(low: float, high: float, most: int) -> tuple[Floats, list[str]]:
    """Choose ticks at multiples of 1, 2 or 5 times a power of ten, and label them."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * k for k in (1, 2, 5, 10) if power * k * most >= high - low)
    ticks = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return ticks, [f"{tick:.12g}" for tick in ticks]
