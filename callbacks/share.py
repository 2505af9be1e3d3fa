"""To take away: a QR code, the solution as a file, and a script that gives the same numbers."""

import io
import math
import re
from base64 import b64encode

import numpy as np
import segno

from burgers_core.files.export.samples import even_grid, run_sample, write
from burgers_core.files.formats.record import Record
from burgers_core.model.formulas.writing import number_text
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.method import Plan
from burgers_core.solvers.plan import spelled_out
from burgers_core.solvers.policy.budgets import REFERENCE_SHARE
from burgers_core.views.plot_style import has_jumps
from callbacks.channel import Payload, Request

_EXPORTED_PLACES = 201
_BINARY_KINDS = ("npz", "mat")
_BALANCES = 'run.errors(["l1", "l2", "linf"]).merge(run.balances(), on="t")'  # as the page has it


def qr_code(request: Request) -> Payload:
    try:
        code = segno.make_qr(request.text("link_text"), error="L")
    except segno.DataOverflowError:
        return {"rows": None}
    return {"rows": ["".join(map(str, row)) for row in code.matrix]}


def export(request: Request) -> Payload:
    """Answer with the file as `text` or in `base64`, and its run's first notice as `warning`."""
    plan, kind = request.address().plan(request.time_limit), request.text("kind")
    if kind == "script":
        return {"text": _script(plan)}
    case, t = plan.case, plan.frame_times()
    if kind in _BINARY_KINDS:
        x = even_grid(case, _EXPORTED_PLACES - case.periodic)
    else:
        x = np.linspace(case.x_min, case.x_max, _EXPORTED_PLACES)
    sample, exact = run_sample(plan, x, request.time_limit * REFERENCE_SHARE)
    payload: Payload = {
        "warning": sample.notices[0].message if sample.notices else "",
        "cut_short": sample.stop == "time-limit" or math.isnan(sample.accuracy),
    }
    if kind not in _BINARY_KINDS:
        return payload | {"text": _csv(t, x, sample.u, exact)}
    stream = io.BytesIO()
    write(f".{kind}", stream, Record(x, t, spelled_out(plan), exact=exact), [sample])
    return payload | {"base64": b64encode(stream.getvalue()).decode()}


def _csv(t: Floats, x: Floats, u: Floats, exact: Floats) -> str:
    """Write a plain table of the times that were reached."""
    import pandas as pd  # only now, since the first start has no 30 MB to spare

    reached = ~np.isnan(u).all(axis=1)
    columns = {"t": t[:, None], "x": x, "u": u, "exact": exact}
    flat = {name: np.broadcast_to(c, u.shape)[reached].ravel() for name, c in columns.items()}
    return pd.DataFrame(flat).to_csv(index=False, lineterminator="\n")


def _script(plan: Plan) -> str:
    """Write a script that repeats the run. It is ASCII, and any formula stays a string."""
    settings = "".join(
        f"    {name}={_literal(text)},\n" for name, text in spelled_out(plan).items()
    )
    table = _BALANCES if has_jumps(plan) else "run.errors()"
    return f'''"""The numbers of a Burgers Lab page. It needs the burgers-lab package."""

import sys

import numpy as np

from burgers_core import solve

if hasattr(sys.stdout, "reconfigure"):  # notices have Greek letters, which some streams lack
    sys.stdout.reconfigure(errors="backslashreplace")

run = solve(
{settings})
for notice in run.notices:
    print(notice.message)
errors = {table}
print(errors.to_csv(index=False, lineterminator="\\n"))

x = np.linspace({plan.case.x_min!r}, {plan.case.x_max!r}, {_EXPORTED_PLACES})
u = np.array([run(x, t) for t in run.times])  # a row per time
'''


def _literal(text: str) -> str:
    is_number = re.fullmatch(r"-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?", text)
    return text if is_number and number_text(float(text)) == text else ascii(text)


HANDLERS = {"qr": qr_code, "export": export}
