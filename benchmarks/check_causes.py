"""Planted against named causes, for small solvers that `check` was not developed on.

python -m benchmarks.check_causes [FIRST_SEED [PAIRS]]
"""

import sys
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from burgers_core import check, reference
from harness.planted import FAMILIAR, HELD_OUT, MISTAKES, Pair, pair

_FIRST_SEED, _PAIRS = 4000, 160
_COLUMNS = ("runs", "matter", "wrong", "named", "in a list", "misnamed", "mislisted")


class Outcome(NamedTuple):
    mistake: str  # "none" for a sound run
    matters: bool  # it moves the solution by more than the sound twin errs
    verdict: str
    causes: list[str]
    is_named: bool


def outcomes(
    twins: Pair, sound: dict[str, Any], planted: dict[str, Any], stated: bool
) -> list[Outcome]:
    settings = twins.setup.settings
    exact = reference(**settings, t_end=twins.setup.t_end)(sound["x"], sound["t"][:, None])
    with np.errstate(all="ignore"):
        is_small = np.abs(planted["u"] - sound["u"]).mean() <= np.abs(sound["u"] - exact).mean()
    # A source cannot be inferred, so it is always stated.
    given = settings if stated else {"source": settings.get("source")}
    found = []
    for mistake, data in (("none", sound), (twins.mistake, planted)):
        report = check(data, reading="u[t,x]", **given).to_dict(1)
        is_named = mistake != "none" and bool(twins.true_causes & set(report["causes"]))
        matters = mistake != "none" and not is_small
        found.append(Outcome(mistake, matters, report["verdict"], report["causes"], is_named))
    return found


def tally(found: list[Outcome]) -> Counter[str]:
    """Count the outcomes. `wrong` and `named` leave out mistakes that do not matter."""
    counts: Counter[str] = Counter()
    for each in found:
        counts["runs"] += 1
        counts["matter"] += each.matters
        counts["wrong"] += each.verdict == "wrong" and (each.matters or each.mistake == "none")
        counts["named"] += each.is_named and each.matters
        counts["in a list"] += each.is_named and each.matters and len(each.causes) > 1
        if each.causes and not each.is_named:
            counts["misnamed" if len(each.causes) == 1 else "mislisted"] += 1
    return counts


def _print(title: str, found: list[Outcome]) -> None:
    print(f"\n{title:<22}" + "".join(f"{name:>11}" for name in _COLUMNS) + "  named first")
    for mistake in ("none", *MISTAKES):
        rows = [each for each in found if each.mistake == mistake]
        counts, first = tally(rows), Counter(each.causes[0] for each in rows if each.causes)
        names = ", ".join(f"{name} {count}" for name, count in first.most_common())
        print(f"{mistake:<22}" + "".join(f"{counts[name]:>11}" for name in _COLUMNS), "", names)
    total = tally([each for each in found if each.mistake != "none"])
    print(f"{'all mistakes':<22}" + "".join(f"{total[name]:>11}" for name in _COLUMNS))
    wrong, named = (total[name] / total["matter"] for name in ("wrong", "named"))
    print(f"Of those that matter, {wrong:.0%} are called wrong, and {named:.0%} are named.")


def main(first_seed: int = _FIRST_SEED, pairs: int = _PAIRS) -> None:
    found: dict[bool, list[Outcome]] = {True: [], False: []}
    for seed in range(first_seed, first_seed + pairs):
        # Three rounds of the mistakes in four take the schemes that were held out.
        twins = pair(seed, HELD_OUT if seed // len(MISTAKES) % 4 else FAMILIAR)
        runs = twins.sound(), twins.planted()
        for stated, rows in found.items():
            rows += outcomes(twins, *runs, stated)
            for each in rows[-2:]:
                is_accused = each.mistake == "none" and each.verdict == "wrong"
                if is_accused or (each.causes and not each.is_named):
                    print(f"Seed {seed}, {'stated' if stated else 'inferred'}: {each}", flush=True)
    _print("Problem stated", found[True])
    _print("No problem stated", found[False])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
