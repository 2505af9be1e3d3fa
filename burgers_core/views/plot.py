"""`Run.plot`. This is the one module of the core that imports Plotly."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from burgers_core.errors import SettingsError, suggestion
from burgers_core.numerics.compiled import Floats
from burgers_core.references.base import ReferenceUnavailable
from burgers_core.run import Run
from burgers_core.views import plot_style as style
from burgers_core.views.plot_curves import along_curve, curve, u_range

_CURVES, _SURFACE_ROWS, _SURFACE_COLUMNS = 5, 101, 161
_DASHES = {"linf": "solid", "l2": "6px,5px", "l1": "2px,3px"}
_X, _T, _U = ({"title": {"text": f"<i>{name}</i>"}} for name in "xtu")


def figure_of(run: Run, kind: str, frames: Sequence[int] | None) -> go.Figure:
    """Draw the frames with these indices, or by default a few that are spread over the run."""
    if not isinstance(kind, str) or kind not in _KINDS:
        reason = f"it must be one of {', '.join(_KINDS)}.{suggestion(str(kind), _KINDS)}"
        raise SettingsError("kind", kind, reason)
    if not run.times.size:
        raise ValueError("There is nothing to plot: the run ended before its first time.")
    if frames is None:
        frames = style.spread(run.times.size, _SURFACE_ROWS if kind == "surface" else _CURVES)
    if not frames:
        raise SettingsError("times", [], "it must hold at least one of the run's times.")
    figure = go.Figure(layout={"template": style.TEMPLATE, "height": 480})
    _KINDS[kind](figure, run, sorted(set(frames)))
    return figure.update_layout(title=_title(run))


def _title(run: Run) -> dict[str, Any]:
    """Make the figure's title, with the run's first notice beneath it."""
    title: dict[str, Any] = {"text": html.escape(style.heading(run._plan), quote=False)}
    if run.notices:
        warning = textwrap.shorten(run.notices[0].message, 90, placeholder=" …")
        font = {"color": style.WARNING, "size": 12}
        title["subtitle"] = {"text": html.escape(warning, quote=False), "font": font}
    return title


def _profile(figure: go.Figure, run: Run, frames: list[int]) -> None:
    case = run._plan.case
    try:
        curves = _against_reference(run, frames)
        name = "reference" if run.reference.kind == "computed" else "exact"
    except ReferenceUnavailable:
        curves, name = [curve(run._trajectory, frame) for frame in frames], ""
    _add_times(figure, run, frames, [(x, u) for x, u, _ in curves], width=2.6)
    if name:
        line = {"color": style.INK, "width": 1.1, "dash": "6px,5px"}
        for (x, u, error), opacity in zip(curves, style.fading(len(curves)), strict=True):
            key = {"legendgroup": name, "showlegend": opacity == 1, "opacity": opacity}
            figure.add_trace(_line(x, u - error, name, line, **key))
    figure.update_layout(
        xaxis=_X | {"range": (case.x_min, case.x_max)},
        yaxis=_U | {"range": u_range(case, run._trajectory, curves)},
        showlegend=True,
    )


def _error(figure: go.Figure, run: Run, frames: list[int]) -> None:
    case, norms = run._plan.case, style.norms_shown(run._plan)
    errors = run.errors(norms)
    curves = _against_reference(run, frames)
    _add_times(figure, run, frames, [(x, error) for x, _, error in curves], width=1.5)
    # Below the reference's own accuracy an error means nothing.
    floor = run.reference.accuracy
    mode = "lines" if run.times.size > 20 else "lines+markers"
    for column, name in reversed(norms.items()):
        norm = np.where(errors[column] > floor, errors[column], np.nan)
        line = {"color": style.INK, "width": 1.8, "dash": _DASHES[column]}
        figure.add_trace(_line(run.times, norm, name, line, mode=mode, xaxis="x2", yaxis="y2"))
    figure.update_layout(
        xaxis=_X | {"range": (case.x_min, case.x_max)},
        yaxis={"title": {"text": "<i>u</i> − exact"}, "domain": (0.53, 1)},
        xaxis2=_T | {"anchor": "y2"},
        yaxis2={"title": {"text": "norm"}, "type": "log", "domain": (0, 0.38), "anchor": "x2"},
        height=580,
    )
    measured = errors[list(norms)].to_numpy()
    measured = np.log10(measured[np.isfinite(measured) & (measured > floor)])
    if measured.size:  # whole decades, because Plotly's labels between them are bare digits
        low, high = np.floor(measured.min()), np.floor(measured.max()) + 1
        figure.update_layout(yaxis2={"range": (low, high), "dtick": int(high - low) // 6 + 1})
    else:
        note = f"All are below {floor:.1g},<br>the reference’s accuracy."
        figure.add_annotation(text=note, xref="x2 domain", yref="y2 domain", showarrow=False)
        figure.update_annotations(x=0.5, y=0.5)
        figure.update_layout(xaxis2_range=(case.t_start, case.t_end), yaxis2_showticklabels=False)


def _surface(figure: go.Figure, run: Run, frames: list[int]) -> None:
    if len(frames) < 2:
        raise SettingsError("kind", "surface", "a surface needs at least two times.")
    curves = [curve(run._trajectory, frame) for frame in frames]
    span = u_range(run._plan.case, run._trajectory, curves)
    rows = np.array([along_curve(x, u, span, _SURFACE_COLUMNS) for x, u, _ in curves])
    figure.add_surface(
        x=rows[:, 0],
        y=run.times[frames, None].repeat(_SURFACE_COLUMNS, axis=1),
        z=rows[:, 1],
        cmin=span[0],
        cmax=span[1],
        colorscale=style.FIELD_COLOURS,
        showscale=False,
        lighting={"ambient": 0.85, "diffuse": 0.35, "specular": 0.05},
        contours={name: {"highlight": False} for name in "xyz"},
        hovertemplate="x = %{x:.4~g}, t = %{y:.4~g}<br>u = %{z:.4~g}<extra></extra>",
    )
    scene = {
        "camera": {"eye": {"x": 0.8, "y": -1.9, "z": 0.8}, "center": {"x": -0.02, "z": -0.13}},
        "aspectratio": {"x": 1.2, "y": 1, "z": 0.62},
        "dragmode": "turntable",
        "xaxis": {"title": {"text": "x"}},
        # Time comes towards the eye, so that the initial condition hides nothing.
        "yaxis": {"title": {"text": "t"}, "autorange": "reversed"},
        "zaxis": {"title": {"text": "u"}, "range": span},
    }
    figure.update_layout(scene=scene, margin={"b": 0}, height=540)


def _against_reference(run: Run, frames: list[int]) -> list[Floats]:
    exact = run.reference.frames(run.times[frames])
    return [curve(run._trajectory, *pair) for pair in zip(frames, exact, strict=True)]


def _add_times(
    figure: go.Figure, run: Run, frames: list[int], lines: list[tuple[Floats, Floats]], width: float
) -> None:
    times, line = run.times[frames], {"color": style.method_colour(run._plan), "width": width}
    digits = next((d for d in range(4, 15) if len({f"{t:.{d}g}" for t in times}) == len(times)), 15)
    for t, (x, y), opacity in zip(times, lines, style.fading(len(frames)), strict=True):
        figure.add_trace(_line(x, y, f"t = {t:.{digits}g}", line, opacity=opacity))


def _line(x: Floats, y: Floats, name: str, line: dict[str, Any], **more: Any) -> go.Scatter:
    usual = {"mode": "lines", "hovertemplate": "%{x:.5~g}, %{y:.5~g}"}
    return go.Scatter(x=x, y=y, name=name, line=line | {"simplify": False}, **usual | more)


_KINDS = {"profile": _profile, "surface": _surface, "error": _error}
