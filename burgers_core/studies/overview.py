"""One run of a method: what it cost and how far off it is."""

import numpy as np

from burgers_core.notices import diagnose
from burgers_core.studies.trial import OK, Outcome, Trial, failure
from burgers_core.thinning import thin

COLUMNS = ("stepper", "elements", "dt", "unknowns", "steps", "seconds", "l2", "linf")


def overview(trial: Trial) -> Outcome:
    run = trial.run()
    plan, trajectory, seconds = run
    meshes = trajectory.meshes
    row = {
        "stepper": plan.stepper.name,
        "elements": plan.elements or (meshes[-1].size - 1 if meshes else None),
        "dt": plan.dt or None,
        "unknowns": trajectory.unknowns,
        "steps": trajectory.steps,
        "seconds": seconds,
    }
    drawing, linf = {}, 0.0
    if not trajectory.stop:
        samples, (l2, linf, *_) = trial.errors(run)
        row |= {"l2": l2, "linf": linf}
        x, u, error = samples
        accuracy = trial.reference.accuracy
        tolerances = np.array([5e-4 * plan.case.size] * 2 + [2e-3 * max(linf, accuracy)])
        kept = thin(x, np.array([u, u - error, error]), tolerances)
        drawing = {"curve": samples[:, kept], "accuracy": accuracy}
    notices = diagnose(plan, trajectory, lambda: np.full(trajectory.times.size, linf))
    causes = [n.code for n in notices if n.code in ("unstable", "under-resolved")]
    return Outcome([row], ", ".join(filter(None, (failure(run), *causes))) or OK, drawing)
