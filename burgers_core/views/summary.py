"""A run as a notebook shows it: a sketch, the settings, the errors and the notices.

It is plain HTML and SVG in the notebook's own text colour: it needs no script and suits any theme.
"""

from collections.abc import Sequence
from html import escape

import numpy as np

from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.norms import compare, l1_error
from burgers_core.diagnostics.notices import diagnose
from burgers_core.errors import Notice, shortened
from burgers_core.references.base import Reference
from burgers_core.run import Run
from burgers_core.views import plot_style as style
from burgers_core.views.plot_curves import curve, u_range

_PATIENCE = 10.0  # seconds for the reference: showing a run must not hold up the notebook
_ROWS = 5
_WIDTH, _HEIGHT, _LEFT, _FOOT = 300, 150, 52, 18


def summary_html(run: Run) -> str:
    plan, frames = run._plan, style.spread(run.times.size, _ROWS)
    reference = LazyReference.for_plan(plan, _PATIENCE)
    if "reference" in vars(run):  # it has been paid for already
        reference = LazyReference(lambda: run.reference)
    errors = reference.attempt(lambda exact: _errors(run, frames, exact))
    if errors is None:
        reason = escape(str(reference.failure))
        errors = f"<p>No errors here, because {reason}. Try <code>errors()</code>.</p>"
    if (notices := vars(run).get("notices")) is None:
        found = diagnose(Examination(plan, run._trajectory, reference))
        notices = [notice for notice in found if notice.code != "no-reference"]
    ending = "Completed" if run.completed else f"Stopped at t = {run._trajectory.ended_at:.4g}"
    settings = ", ".join(f"{name}={shortened(text)}" for name, text in run.settings.items())
    return (
        '<div style="max-width: 52em; font-variant-numeric: tabular-nums">'
        f"<p><b>{escape(style.heading(plan))}</b><br>"
        f"{ending} after {run.steps:,} steps, with {run.times.size:,} frames.</p>"
        f"{''.join(map(_notice, notices))}"
        '<div style="display: flex; flex-wrap: wrap; gap: 0.5em 2em; align-items: center">'
        f"{_sketch(run, frames) + errors if frames else ''}</div>"
        f"<p><code>{escape(settings)}</code></p></div>"
    )


def _notice(notice: Notice) -> str:
    fix = ", ".join(f"{name}={value!r}" for name, value in notice.fix.items())
    remedy = f" Try <code>{escape(fix)}</code>." if fix else ""
    return (
        '<p style="border-left: 3px solid #d98300; padding-left: 0.6em">'
        f"<b>{escape(notice.code)}</b>: {escape(notice.message)}{remedy}</p>"
    )


def _errors(run: Run, frames: Sequence[int], reference: Reference) -> str:
    if not frames:
        return ""
    trajectory, symbols, rows = run._trajectory, style.norms_shown(run._plan), []
    exact, accuracy = reference.frames(run.times[frames]), reference.accuracy
    for frame, profile in zip(frames, exact, strict=True):
        u = trajectory.frames[frame]
        norms = [l1_error(u, profile, trajectory.holds_averages)] if "l1" in symbols else []
        norms += compare(u, profile, trajectory.meshes[frame]).norms[:2]
        cells = [f"{n:.2e}" if not n < accuracy else f"&lt; {accuracy:.1e}" for n in norms]
        rows.append(_row("td", f"{run.times[frame]:.6g}", *cells))
    return (
        f'<table style="margin: 0"><caption>Error (reference: {reference.kind})</caption>'
        f"<thead>{_row('th', 't', *symbols.values())}</thead><tbody>{''.join(rows)}</tbody></table>"
    )


def _row(tag: str, *cells: str) -> str:
    look = "padding: 0.1em 0.7em; text-align: right"
    return "<tr>" + "".join(f'<{tag} style="{look}">{cell}</{tag}>' for cell in cells) + "</tr>"


def _sketch(run: Run, frames: Sequence[int]) -> str:
    case = run._plan.case
    curves = [curve(run._trajectory, frame, tolerance=2e-3) for frame in frames]
    low, high = u_range(case, run._trajectory, curves)
    lines = []
    for (x, u, _), opacity in zip(curves, style.fading(len(curves)), strict=True):
        across = _LEFT + _WIDTH * (x - case.x_min) / case.length
        down = _HEIGHT * (high - np.clip(u, low, high)) / (high - low)
        points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(across, down, strict=True))
        lines.append(f'<polyline opacity="{opacity:.2f}" points="{points}"/>')
    right, foot = _LEFT + _WIDTH, _HEIGHT + _FOOT - 4
    labels = (
        (_LEFT - 4, 10, "end", f"{high:.3g}"),
        (_LEFT - 4, _HEIGHT / 2, "end", "u"),
        (_LEFT - 4, _HEIGHT, "end", f"{low:.3g}"),
        (_LEFT, foot, "start", f"{case.x_min:.4g}"),
        (_LEFT + _WIDTH / 2, foot, "middle", "x"),
        (right, foot, "end", f"{case.x_max:.4g}"),
    )
    return (
        f'<svg width="{right + 2}" height="{_HEIGHT + _FOOT}" role="img" '
        'aria-label="u over x at the times of the table">'
        f'<path d="M{_LEFT} 0V{_HEIGHT}H{right}" fill="none" stroke="currentColor" opacity="0.4"/>'
        f'<g fill="none" stroke="{style.method_colour(run._plan)}" stroke-width="1.8" '
        f'stroke-linejoin="round">{"".join(lines)}</g><g fill="currentColor" font-size="11">'
        + "".join(f'<text x="{x}" y="{y}" text-anchor="{a}">{s}</text>' for x, y, a, s in labels)
        + "</g></svg>"
    )
