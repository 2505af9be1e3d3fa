"""Look for wrong answers that come with no notice, and for remedies that do not cure.

The rules: on automatic settings, every frame is within 3 % of that frame's range of u, or a notice
says why not; and following a notice's first remedy, at most twice, ends in such a run. Without
viscosity the mean error is judged, against the range of the data.

    python -m benchmarks.silent_errors [problems of each kind]
"""

import sys
from collections.abc import Callable, Iterator
from random import Random
from typing import Any, NamedTuple

import numpy as np

from benchmarks.measuring import print_tally
from burgers_core import Reference, Run, solve
from burgers_core.solvers.methods import MAIN_METHODS

Settings = dict[str, Any]
ALLOWED = 0.03
_NOTHING = 1e-5  # of the largest range: a frame that has decayed below this is exempt
_HARMLESS = {"corner-mismatch", "assumed"}  # given whether or not the run is wrong
OUTCOMES = ("right", "cured by 1", "cured by 2", "SILENT", "NOT CURED")


class Draw(NamedTuple):
    settings: Settings
    jump_times: tuple[float, ...] = ()  # the instants that are exempt
    methods: tuple[str, ...] = (*MAIN_METHODS, "auto")


def between(random: Random, low: float, high: float) -> float:
    """Even in the logarithm, with two digits."""
    return float(f"{low * (high / low) ** random.random():.2g}")


def one_of(random: Random, *choices: Any) -> Any:
    return choices[int(random.random() * len(choices))]


def mean_flow(random: Random) -> Draw:
    mean, height = one_of(random, 1, -1, 3, 0.3), between(random, 1e-4, 0.2)
    common = {"eps": between(random, 1e-3, 0.05), "t_end": between(random, 0.5, 20)}
    wave = one_of(random, "sin(2*pi*x)", "cos(6*pi*x)", "exp(-200*(x-0.5)^2)")
    if random.random() < 0.75:
        return Draw({"u0": f"{mean}+{height}*{wave}", "left": "periodic", **common})
    inflow = f"{abs(mean)}+{height}*sin({one_of(random, 3, 10)}*t)"
    return Draw({"u0": abs(mean), "left": inflow, "right": "outflow", **common, "t_end": 3})


def switched_boundary(random: Random) -> Draw:
    on, height = one_of(random, 0.5, 0.25, 0.333, 0.6181), one_of(random, 1, -1, 0.3, 2)
    signal = one_of(random, f"(t>{on})", f"(t>={on})*(t<0.8)", f"(t>{on})*cos(5*t)")
    side = {one_of(random, "left", "left", "right"): one_of(random, "", "", "neumann:")}
    boundary = {name: f"{kind}{height}*{signal}" for name, kind in side.items()}
    u0 = one_of(random, "0", "0.5*sin(pi*x)")
    return Draw({"u0": u0, "eps": between(random, 0.02, 0.5), **boundary}, (0, on, 0.8))


def rough(random: Random) -> Draw:
    settings, jump_times = one_of(
        random,
        ({"u0": "sqrt(x)", "right": 1}, ()),
        ({"u0": "(x*(1-x))^0.6"}, ()),
        ({"u0": "1-abs(2*x-1)"}, ()),
        ({"u0": "1-sqrt(abs(2*x-1))"}, ()),
        ({"u0": "0", "left": "sqrt(t)"}, ()),
        ({"u0": "(x>0.3)*(x<0.45)"}, (0,)),
        ({"u0": "1"}, (0,)),
        ({"u0": "x", "left": "periodic"}, (0,)),
        ({"u0": "sign(sin(6*pi*x))", "left": "periodic"}, (0,)),
    )
    return Draw({**settings, "eps": between(random, 0.005, 1)}, jump_times)


def early(random: Random) -> Draw:
    settings, jump_times = (
        rough(random)[:2] if random.random() < 0.7 else ({"problem": "riemann"}, ())
    )
    first = between(random, 1e-5, 1e-2)
    return Draw({**settings, "times": [first, 10 * first, 1]}, jump_times)


def late(random: Random) -> Draw:
    settings, jump_times = one_of(
        random,
        ({"problem": "sine"}, ()),
        ({"problem": "double-sine"}, ()),
        ({"u0": "0.5+sin(2*pi*x)", "left": "periodic"}, ()),
        rough(random)[:2],
    )
    eps = between(random, 0.01, 3)
    return Draw({**settings, "eps": eps, "t_end": between(random, 0.2, 2) / eps}, jump_times)


def waves(random: Random) -> Settings:
    """A periodic wave that breaks before the final time."""
    mean, height = one_of(random, 0, 0.5, -1, 2), between(random, 0.3, 2)
    shape = one_of(random, "sin(2*pi*x)", "sin(2*pi*x)+cos(4*pi*x)/2", "exp(-50*(x-0.5)^2)")
    t_end = between(random, 0.4, 1.5) / height
    return {"u0": f"{mean}+{height}*({shape})", "left": "periodic", "t_end": t_end}


def inviscid(random: Random) -> Draw:
    left, right = (round(4 * random.random() - 2, 1) for _ in range(2))
    settings = one_of(
        random,
        waves(random),
        {"problem": "riemann", "u_left": left, "u_right": right + 0.05, "t_end": 2},
        {**mean_flow(random).settings, "t_end": 3},
        {"u0": f"{left}+sin(2*pi*x)", "left": "outflow", "right": "outflow", "t_end": 2},
    )
    methods = ("muscl", "godunov", "weno5", "roe", "lax-wendroff", "nonconservative")
    spectral = ("fourier",) if settings.get("left") == "periodic" else ()
    return Draw({**settings, "eps": 0}, methods=methods + spectral)


def cells_and_modes(random: Random) -> Draw:
    settings = {**waves(random), "eps": between(random, 0.003, 0.1)}
    return Draw(settings, methods=("muscl", "godunov", "weno5", "maccormack", "fourier"))


def physical_units(random: Random) -> Draw:
    """Metres and seconds, far from the origin."""
    length, speed = between(random, 10, 5000), between(random, 0.1, 300)
    start, height = one_of(random, 0, 4000), speed * between(random, 0.003, 1)
    settings = {
        "u0": f"{speed}+{height:.2g}*sin(2*pi*(x-{start})/{length})",
        "x_min": start,
        "x_max": start + length,
        "left": "periodic",
        "eps": one_of(random, 0, min(100, height * length * between(random, 0.003, 0.1))),
        "t_end": length / speed * between(random, 0.5, 20),
    }
    return Draw(settings, methods=("auto", "muscl", "godunov", "fourier"))


def pulses(random: Random) -> Draw:
    at, width = round(0.2 + 0.3 * random.random(), 3), between(random, 1e-4, 0.03)
    height = one_of(random, 1, 30)
    settings, jump_times = one_of(
        random,
        ({"u0": f"{height} if {at}<x<{at + width:.6g} else 0"}, (0,)),
        ({"u0": f"{height}*exp(-((x-{at})/{width})^2)"}, ()),
        ({"u0": "0", "left": f"{height} if {at}<t<{at + width:.6g} else 0"}, (at, at + width)),
    )
    eps = one_of(random, 0, between(random, 1e-3, 0.03))
    methods = ("auto", "muscl", "hermite" if eps else "godunov")
    return Draw({**settings, "right": "outflow", "eps": eps}, jump_times, methods)


def sampled(random: Random) -> Draw:
    count, noise = one_of(random, 16, 64, 400), one_of(random, 0, 0, 0.02)
    x = (np.arange(count) + one_of(random, 0, 0.5)) / count
    u = one_of(random, 0, 1) + np.sin(2 * np.pi * x) + [random.gauss(0, noise) for _ in x]
    eps = one_of(random, 0, between(random, 0.003, 0.05))
    methods = ("auto", "weno5", "fourier", "galerkin" if eps else "godunov")
    return Draw({"u0": (x, u), "left": "periodic", "eps": eps, "t_end": 0.5}, methods=methods)


KINDS: tuple[Callable[[Random], Draw], ...] = (
    *(mean_flow, switched_boundary, rough, early, late),
    *(inviscid, cells_and_modes, physical_units, pulses, sampled),
)


def worst_frame(run: Run, exact: Reference, jump_times: tuple[float, ...]) -> float:
    """The largest error over its frame's range of u, sampled apart from the package's own norms."""
    low, high = float(run.settings["x_min"]), float(run.settings["x_max"])
    near = np.geomspace(1e-4, 1e-2, 12)
    x = low + (high - low) * np.r_[np.linspace(0, 1, 601), near, 1 - near][:, None]
    times = run.times[[not np.isclose(t, jump_times, atol=1e-12).any() for t in run.times]]
    true = exact(x, times)
    ranges, errors = np.ptp(true, axis=0), np.abs(run(x, times) - true).max(axis=0)
    alive = ranges > max(_NOTHING * ranges.max(), 100 * exact.accuracy)
    return float((errors[alive] / ranges[alive]).max())


def worst_mean(run: Run, exact: Reference) -> float:
    """The largest mean error, over the range of u in the whole run."""
    low, high = float(run.settings["x_min"]), float(run.settings["x_max"])
    x, times = low + (high - low) * (np.arange(3001)[:, None] + 0.5) / 3001, run.times[::5]
    true = exact(x, times)
    return float(np.abs(run(x, times) - true).mean(axis=0).max() / (np.ptp(true) or 1))


def is_right(run: Run, jump_times: tuple[float, ...] = ()) -> bool:
    if not run.completed:
        return False
    if float(run.settings["eps"]):
        return worst_frame(run, run.reference, jump_times) <= ALLOWED
    smeared = min(12 / int(run.settings["elements"]), 0.1)  # what shocks cost on a coarse mesh
    return worst_mean(run, run.reference) <= max(ALLOWED, smeared)


def outcome(draw: Draw, method: str) -> str:
    settings = {**draw.settings, "method": method}
    for remedies in range(3):
        run = solve(**settings)
        notices = [notice for notice in run.notices if notice.code not in _HARMLESS]
        if not notices:
            return OUTCOMES[remedies] if is_right(run, draw.jump_times) else "SILENT"
        settings |= notices[0].fix
    return "NOT CURED"


def main(count: int = 20) -> None:
    def cases(kind: Callable[[Random], Draw]) -> Iterator[tuple[str, str]]:
        for seed in range(count):
            draw = kind(Random(seed))
            yield from ((f"{seed}, {method}", outcome(draw, method)) for method in draw.methods)

    print_tally("Kind", OUTCOMES, {kind.__name__: cases(kind) for kind in KINDS})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
