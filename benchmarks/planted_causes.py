"""Spoil a sound run in one known way, and see which cause its notices name.

python -m benchmarks.planted_causes [seeds of each cause] [the first seed]
"""

import re
import sys
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from benchmarks.measuring import print_tally
from benchmarks.silent_errors import Settings, between, is_right, one_of, waves
from burgers_core import Run, solve

OUTCOMES = ("named", "symptom only", "harmless", "unsound before", "SILENT", "NAMED WRONGLY")
# How a notice states each cause as a fact.
_PHRASES = {
    "step": r"step is too long|unstable on this mesh|above the (stable )?limit|too loose",
    "mesh": r"too coarse|one with [\d,]+ elements",
    "scheme": r"on (the same mesh|[\d,]+ elements) (cures|that is)",
    "boundary": r"flow enters through",
}
_FIXED_STEP = ("quadrature", "exponential", "galerkin", "cubic", "ftcs", "muscl", "weno5")


class Planted(NamedTuple):
    sound: Settings
    spoil: Callable[[Run], Settings]  # the change, given the sound run


def _viscous(random: Random) -> Settings:
    problem = one_of(random, "sine", "double-sine", "travelling-wave", None, None)
    case = {"problem": problem} if problem else waves(random)
    spectral = ("fourier",) if problem != "travelling-wave" else ()
    method = one_of(random, *_FIXED_STEP, *spectral)
    return {**case, "method": method, "eps": between(random, 0.01, 0.1)}


def _inviscid(random: Random, *methods: str) -> Settings:
    return {**waves(random), "eps": 0, "method": one_of(random, *methods)}


def step(random: Random) -> Planted:
    sound = one_of(
        random, _viscous(random), _viscous(random), _inviscid(random, "godunov", "muscl")
    )
    factor = between(random, 2, 30)

    def lengthen(run: Run) -> Settings:
        if "cfl" in run.settings:
            return {"cfl": min(1.1 + factor / 10, 10)}
        return {"elements": run.settings["elements"], "dt": factor * float(run.settings["dt"])}

    return Planted(sound, lengthen)


def mesh(random: Random) -> Planted:
    splines = {**_viscous(random), "method": one_of(random, "hermite", "ocfe")}
    ripples = {"u0": "1+0.05*sin(12*pi*x)", "left": "periodic", "t_end": 1}
    cells = _inviscid(random, "muscl", "godunov") | ripples
    sound, factor = one_of(random, _viscous(random), splines, cells), between(random, 8, 40)
    return Planted(sound, lambda run: {"elements": max(6, int(run.settings["elements"]) // factor)})


def scheme(random: Random) -> Planted:
    left, jump = round(2 * random.random() - 0.5, 2), between(random, 0.5, 2)
    shock = {"problem": "riemann", "u_left": left, "u_right": left - jump, "t_end": 0.6}
    fan = {"problem": "riemann", "u_left": -jump, "u_right": abs(left) + 0.3, "t_end": 0.4}
    ripple = {
        "u0": f"{between(random, 30, 300)}+sin(2*pi*x/1e4)",
        "x_max": 1e4,
        "left": "periodic",
        "t_end": 2000,
        "eps": one_of(random, 0, 10),
    }
    case, flawed = one_of(
        random,
        (shock, one_of(random, "nonconservative", "lax-wendroff", "maccormack")),
        (waves(random), one_of(random, "nonconservative", "lax-wendroff", "fourier", "ftcs")),
        (fan, "roe"),
        (ripple, one_of(random, "godunov", "lax-friedrichs")),
    )
    sound = {"eps": 0, **case, "method": "muscl", "elements": one_of(random, 100, 200, 400)}
    return Planted(sound, lambda _: {"method": flawed})


def boundary(random: Random) -> Planted:
    """Plant `outflow` at an inlet. At ε = 0 it keeps the value there, so the solution stays."""
    speed = one_of(random, 1, -1) * between(random, 0.5, 5)
    inlet, outlet = ("left", "right") if speed > 0 else ("right", "left")
    wave = f"{abs(speed) * between(random, 0.2, 0.6):.2g}*sin({one_of(random, 2, 4)}*pi*x)"
    sound = {
        "u0": f"{speed}+{wave}",
        inlet: speed,
        outlet: "outflow",
        "eps": 0,
        "t_end": 3 / abs(speed),
        "method": one_of(random, "muscl", "godunov", "weno5"),
        "elements": one_of(random, 200, 400),
    }
    return Planted(sound, lambda _: {inlet: "outflow"})


CAUSES: tuple[Callable[[Random], Planted], ...] = (step, mesh, scheme, boundary)


def outcome(cause: Callable[[Random], Planted], seed: int) -> str:
    planted = cause(Random(seed))
    sound = solve(**planted.sound)
    if sound.notices or not is_right(sound):
        return "unsound before"
    run = solve(**planted.sound | planted.spoil(sound))
    if not run.notices:
        return "harmless" if is_right(run) else "SILENT"
    text = " ".join(notice.message for notice in run.notices)
    named = {name for name, phrase in _PHRASES.items() if re.search(phrase, text)}
    # Numerical viscosity belongs to the scheme and the mesh alike, and a change of either cures it.
    both = {"mesh", "scheme"} if "numerical viscosity" in text else set()
    if named <= {cause.__name__} | both and cause.__name__ in named | both:
        return "named"
    return "NAMED WRONGLY" if named else "symptom only"


def main(count: int = 50, first: int = 0) -> None:
    def cases(cause: Callable[[Random], Planted]) -> Iterator[tuple[int, str]]:
        return ((seed, outcome(cause, seed)) for seed in range(first, first + count))

    print_tally("Planted", OUTCOMES, {cause.__name__: cases(cause) for cause in CAUSES})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
