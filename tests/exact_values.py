"""Values good to 1e-10, from a Cole–Hopf integral checked against a 400-digit series."""

import csv
from pathlib import Path

with (Path(__file__).parent / "exact-values.csv").open() as file:
    ROWS = list(csv.DictReader(file))

_BY_PLACE = {
    (row["problem"], float(row["eps"]), float(row["t"]), float(row["x"])): float(row["u"])
    for row in ROWS
    if not row["settings"]
}


def exact_value(problem, eps, t, x):
    return _BY_PLACE[problem, eps, t, x]
