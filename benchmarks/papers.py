"""How long the slowest of the papers' tables take to recompute, uncached.

python -m benchmarks.papers
"""

from statistics import median

from benchmarks.measuring import cpu_seconds
from burgers_core.papers.catalogue import tables
from burgers_core.papers.recompute import recompute

_REPEATS, _SHOWN = 3, 5


def main() -> None:
    for table in tables().values():  # loads the compiled kernels
        recompute(table)
    medians = {
        name: median(cpu_seconds(recompute, table) for _ in range(_REPEATS))
        for name, table in tables().items()
    }
    print(f"The papers' tables, uncached: CPU seconds, median of {_REPEATS}. The target is 2 each.")
    for name in sorted(medians, key=lambda name: -medians[name])[:_SHOWN]:
        print(f"  Table {name:<4}{medians[name]:6.2f}")
    print(f"  All {len(medians):<6}{sum(medians.values()):6.2f}")


if __name__ == "__main__":
    main()
