"""Everything that the Shock page draws, for each frame of the reference solution."""

import math
from dataclasses import dataclass, replace

import numpy as np

from burgers_core.diagnostics.anatomy.forced import forced_waves
from burgers_core.diagnostics.anatomy.measures import TANH_WIDTH, Measures, measure, spectrum
from burgers_core.diagnostics.anatomy.waves import Waves, breaking_time, waves_of
from burgers_core.diagnostics.faults.frames import separation
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.decimate import decimate
from burgers_core.references import reference_for
from burgers_core.references.base import ReferenceUnavailable
from burgers_core.references.vanishing_viscosity import VanishingViscosity

Series = dict[str, Floats]  # by name, a value for each frame


@dataclass(frozen=True)
class Dissection:
    times: Floats
    reference_kind: str
    profiles: list[Floats]  # rows x and u; with viscosity, also −u·u_x, ε·u_xx and any source
    spectra: Floats
    series: Series  # measured, and by theory
    breaking_time: float | None  # of the initial condition; a source leaves it no meaning
    first_shock: float | None  # the time of the first frame with an inviscid shock
    waves: Waves


def dissect(case: Case, frames: int = 100, deadline: float = math.inf) -> Dissection:
    case = case.standard
    times = np.array(
        [float(f"{t:.15g}") for t in np.linspace(case.t_start, case.t_end, frames + 1)]
    )
    reference = reference_for(case, deadline=deadline).standard
    measures, profiles, spectra = [], [], []
    for t, profile in zip(times, reference.frames(times), strict=True):
        reference.check_deadline()
        measured, rows = measure(case, profile)
        if case.source:
            rows = np.r_[rows, case.source.terms.on_grid(rows[0], t)]
        profiles.append(_decimated(case, rows if case.eps else rows[:2]))
        measures.append(measured)
        spectra.append(spectrum(case, profile))
    try:
        if case.source:
            inviscid = VanishingViscosity(case, deadline) if case.eps else reference
            waves = forced_waves(case, times, inviscid.frames(times))
        else:
            waves = waves_of(case, times, reference.check_deadline)
    except ReferenceUnavailable as error:
        if not case.eps:
            raise
        caveat = f"There is no inviscid solution to draw, because {error}."
        waves = Waves((case.x_min, case.x_max), caveat=caveat)

    series = dict(zip(Measures._fields, np.array(measures).T, strict=True))
    if case.jumps or case.mismatches:  # the true initial slope is infinite
        for name in ("slope", "place", "width", "dissipation"):
            series[name][0] = np.nan
    breaks_at = None if case.source else breaking_time(case)
    if not case.eps:
        if breaks_at is not None:  # the slope is infinite, though there is no jump yet
            series["slope"][np.abs(times - breaks_at) < 1e-9 * case.duration] = np.nan
        series |= _of_discontinuities(case, series["slope"], waves)
    series["speed"] = _speed(case, times, series["place"])
    series |= _theory(case, times, series, waves, breaks_at)
    first_shock = next((float(times[i]) for i, s in enumerate(waves.shocks) if s.size), None)
    found = Dissection(
        times, reference.kind, profiles, np.array(spectra), series, breaks_at, first_shock, waves
    )
    return found if case.flux.is_standard else _in_users_u(case, found)


def _in_users_u(case: Case, found: Dissection) -> Dissection:
    """Turn what was measured on the wave speed a·u + c into u. Places and speeds stay."""
    a, c, series, waves = case.flux.a, case.flux.c, dict(found.series), found.waves

    def mapped(curves: list[Floats]) -> list[Floats]:
        return [np.vstack([rows[0], case.flux.to_u(rows[1]), rows[2:] / a]) for rows in curves]

    mass, energy = series["mass"], series["energy"]
    series["mass"] = (mass - c * case.length) / a
    series["energy"] = (energy - c * mass + c**2 * case.length / 2) / a**2
    series["dissipation"] = series["dissipation"] / a**2
    series |= {name: series[name] / abs(a) for name in ("slope", "inviscid_slope", "theory_slope")}
    waves = replace(
        waves,
        shocks=[np.array([x, jumps / abs(a), speeds]) for x, jumps, speeds in waves.shocks],
        overturned=mapped(waves.overturned),
        entropy=mapped(waves.entropy),
        lobes=mapped(waves.lobes),
    )
    profiles, spectra = mapped(found.profiles), found.spectra / a**2
    return replace(found, profiles=profiles, spectra=spectra, series=series, waves=waves)


def _decimated(case: Case, rows: Floats) -> Floats:
    heights = np.abs(rows[1:]).max(axis=1).clip(min=1e-6 * case.scale**2 / case.length)
    heights[1:] = heights[1:].max(initial=0)  # the terms share an axis
    return rows[:, decimate(rows[0], rows[1:], 1e-3 * heights)]


def _of_discontinuities(case: Case, slopes: Floats, waves: Waves) -> Series:
    """Measure the shocks at ε = 0, which have no width and each dissipate Δu³/12."""
    place, dissipation = np.full(slopes.size, np.nan), np.zeros(slopes.size)
    for frame, (x, jumps, _) in enumerate(waves.shocks):
        if x.size:  # of two equally strong shocks, always the right one
            place[frame] = x[(jumps * (1 + 1e-7 * np.linspace(0, 1, x.size))).argmax()]
            from_boundary = np.minimum(x - case.x_min, case.x_max - x)
            is_mirrored = (from_boundary < 1e-9 * case.length) & (not case.periodic)
            dissipation[frame] = (jumps**3 / np.where(is_mirrored, 24, 12)).sum()
    return {
        "slope": np.where(np.isnan(place), slopes, np.nan),
        "width": np.full(slopes.size, np.nan),
        "place": place,
        "dissipation": dissipation,
    }


def _speed(case: Case, times: Floats, places: Floats) -> Floats:
    speeds = separation(case, places[1:], places[:-1]) / np.diff(times)
    speeds[np.abs(speeds) > 1.5 * case.scale] = np.nan  # another front has become the steepest
    return np.r_[speeds[0], (speeds[1:] + speeds[:-1]) / 2, speeds[-1]]


def _theory(
    case: Case, times: Floats, series: Series, waves: Waves, breaks_at: float | None
) -> Series:
    """Predict each frame's front as a tanh between the states of the nearest inviscid shock."""
    jump, speed = np.full((2, times.size), np.nan)
    # A front that is farther than this from every shock is a boundary layer, or has yet to break.
    reaches = np.fmax(5 * series["width"], 0.05 * case.length)
    for frame, (x, jumps, speeds) in enumerate(waves.shocks):
        distances = np.abs(separation(case, x, series["place"][frame]))
        if (distances < reaches[frame]).any():
            jump[frame], speed[frame] = jumps[distances.argmin()], speeds[distances.argmin()]
    until_breaking = (breaks_at or -math.inf) - times
    eps = case.eps or np.nan
    return {
        "inviscid_slope": 1 / np.where(until_breaking > 0, until_breaking, np.nan),
        "theory_slope": jump**2 / (8 * eps),
        "theory_width": TANH_WIDTH * eps / jump,
        "theory_speed": speed,
    }
