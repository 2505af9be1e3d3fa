"""One study of one method. The browser asks for each in turn, and draws them as they come."""

from burgers_core.model.readers import Choice
from burgers_core.solvers.settings import read_as
from burgers_core.studies import ladders
from burgers_core.studies.overview import overview
from burgers_core.studies.runner import NORMS, OUT_OF_TIME, run_study
from burgers_core.studies.stable_steps import stability
from callbacks.address import check_page_limits
from callbacks.channel import Payload, Request
from callbacks.packing import pack

STUDIES = {
    "overview": overview,
    "space": ladders.in_space,
    "time": ladders.in_time,
    "work": ladders.work_precision,
    "stability": stability,
}


def study(request: Request) -> Payload:
    address = request.address()
    name = read_as("study", Choice(STUDIES), request.text("study"))
    norm = read_as("norm", Choice(NORMS), request.text("norm", "linf"))
    # Each method has its own stepper, and chooses for itself whatever is on auto.
    own = ("stepper", *address.automatic)
    settings = {key: text for key, text in address.settings.items() if key not in own}
    check_page_limits(settings)
    limited = {**settings, "time_limit": request.time_limit}
    outcome = run_study(STUDIES[name], request.text("method"), limited, norm)
    payload = {"rows": outcome.rows, "status": outcome.status, **outcome.drawing}
    if "curve" in payload:
        payload["curve"] = pack([outcome.drawing["curve"]])
    return payload | {"cut_short": OUT_OF_TIME in outcome.status}


# Two channels, so that two studies can be under way at once.
HANDLERS = {"study-a": study, "study-b": study}
