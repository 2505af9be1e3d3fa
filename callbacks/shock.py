"""The Shock page's picture."""

import time

import numpy as np

from burgers_core.diagnostics.anatomy.dissection import dissect
from burgers_core.diagnostics.anatomy.measures import WAVENUMBERS
from burgers_core.model.case import Case
from burgers_core.references.base import ReferenceUnavailable
from callbacks.channel import OutOfTime, Payload
from callbacks.packing import pack


def anatomy(case: Case, time_limit: float) -> Payload:
    try:
        found = dissect(case, deadline=time.monotonic() + time_limit)
    except ReferenceUnavailable as error:
        remedy = "A larger ε or a shorter run" if case.eps else "A shorter run"
        raise OutOfTime(
            f"There is no exact solution to dissect, because {error}. {remedy} may help."
        ) from None
    waves, u = found.waves, np.concatenate([rows[1] for rows in found.profiles])
    margin = 0.06 * (np.ptp(u) or case.stated.scale)
    flux = case.flux
    of_flux = {"concave": flux.a < 0, "sonic": flux.to_u(0.0), "fastest": case.standard.scale}
    curves = {"overturned": waves.overturned, "entropy": waves.entropy, "lobes": waves.lobes}
    return {
        "times": found.times,
        "curves": pack(found.profiles),
        "u_range": [u.min() - margin, u.max() + margin],
        "anatomy": {
            "kind": found.reference_kind,
            "viscous": case.eps > 0,
            "forced": bool(case.source),
            "flux": None if flux.is_standard else of_flux,
            "first_shock": found.first_shock,
            "series": found.series,
            "wavenumbers": WAVENUMBERS,
            "spectra": pack(list(np.log10(found.spectra))),
            "breaking_time": found.breaking_time,
            "inviscid": {name: pack(frames) for name, frames in curves.items()}
            if waves.entropy
            else None,
            "characteristics": pack([waves.characteristics]),
            "paths": pack([waves.paths]),
            "x_range": waves.x_range,
            "caveat": waves.caveat,
        },
    }
