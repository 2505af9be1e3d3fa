"""What several benchmarks measure and print alike."""

import sys
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence


def cpu_seconds(work: Callable[..., object], *arguments: object) -> float:
    began = time.process_time()
    work(*arguments)
    return time.process_time() - began


def peak_bytes(work: Callable[..., object], *arguments: object) -> int:
    tracemalloc.start()  # it sees the arrays of NumPy and of the compiled loops
    try:
        work(*arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def print_tally(
    heading: str, outcomes: Sequence[str], rows: Mapping[str, Iterable[tuple[object, str]]]
) -> None:
    """Count each row's pairs of case and outcome. Outcomes in capitals are failures, and listed."""
    print(f"| {heading} | {' | '.join(outcomes)} |")
    for name, cases in rows.items():
        tally: Counter[str] = Counter()
        for case, outcome in cases:
            tally[outcome] += 1
            if outcome.isupper():
                print(f"{outcome}: {name} {case}", file=sys.stderr)
        print(f"| {name} | {' | '.join(str(tally[outcome]) for outcome in outcomes)} |")
