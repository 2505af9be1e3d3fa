"""`burgers-lab check`."""

import argparse
import glob
import json
import math
import os
import re
import sys
from contextlib import suppress
from typing import Any

from burgers_core.checking.api import check
from burgers_core.checking.reading.sources import load
from burgers_core.checking.report import Report
from burgers_core.errors import SettingsError
from burgers_core.files.contents import DataError
from burgers_core.files.formats import READABLE
from burgers_core.files.layouts.several import vector_in
from burgers_core.files.variables import Pick
from burgers_core.model.formulas.tokens import FormulaError
from burgers_core.model.readers import OnOff
from burgers_core.model.wording import figure
from burgers_core.references.base import ReferenceUnavailable

_EXAMPLES = """Beside the settings of the problem, there are
  x=first:last, t=first:last   coordinates that the file lacks; also a list, a number or a file
  reading=NAME                 another variable or layout, as the report lists them
  sample=N                     one sample of a data set, counted from 0
  cell_averages=true           the values are averages over cells
With no problem or u0, the problem is inferred from the data. A FILE of - is standard input.

examples:
  burgers-lab check mine.csv problem=sine eps=0.05
  burgers-lab check n50.npz n100.npz n200.npz problem=riemann eps=0 cell_averages=true
  burgers-lab check prediction.mat problem=basdevant --max-error 1e-3

exit status: 0 judged, 2 not judged; with --max-error, 1 if the error is above it,
or the data have NaN or stop short of t_end"""


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "burgers-lab check",
        usage="%(prog)s FILE... [name=value ...] [--json] [--max-error E]",
        description="Judge your own solution of Burgers' equation against the exact one.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("words", metavar="FILE", nargs="+", help=READABLE)
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.add_argument(
        "--max-error", type=_bound, metavar="E", help="fail if the largest error is above E"
    )
    options = parser.parse_intermixed_args(argv)
    files, settings = _sorted_words(parser, options.words)
    try:
        for name in ("x", "t"):
            if os.path.isfile(settings.get(name, "")):
                settings[name] = _coordinate_file(settings[name])
        report = check(files, **settings)
    except (SettingsError, ReferenceUnavailable, OSError) as error:
        message = str(error)
        if isinstance(error, OSError):
            message = f"{error.filename}: {error.strerror}."
        if options.json:
            refusal = {"error": message, "choices": getattr(error, "choices", {})}
            print(json.dumps(refusal, indent=2))
        print(f"Not judged: {message}", file=sys.stderr)
        return 2
    failure = "" if options.max_error is None else _failure(report, options.max_error)
    outcome = {} if options.max_error is None else {"passed": not failure}
    try:
        text = json.dumps(report.to_dict() | outcome, indent=2) if options.json else report
        print(text, flush=True)
    except BrokenPipeError:  # `head` has read enough, and the exit status still counts
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if failure:
        print(f"Failed: {failure}.", file=sys.stderr)
    return 1 if failure else 0


def _failure(report: Report, bound: float) -> str:
    """Say why the report fails --max-error, or return "" if it passes."""
    if not report.completed:
        return "there is NaN or Inf"
    if report._shortfall:
        return f"the data {report._shortfall}"
    if not report.max_error <= bound:
        return f"the largest error, {figure(report.max_error, 3)}, is above {bound:g}"
    return ""


def _sorted_words(parser: argparse.ArgumentParser, words: list[str]) -> tuple[list, dict[str, Any]]:
    """Sort the words of the command line into files and settings."""
    files: list[Any] = []
    settings: dict[str, Any] = {}
    for word in words:
        pair = re.fullmatch(r"\s*([\w-]+)\s*=(.*)", word, re.DOTALL)
        if word == "-":
            files.append(sys.stdin.buffer)
        elif os.path.exists(word):  # a file may be named eps=0.01.csv
            files.append(word)
        elif not pair:
            files += sorted(glob.glob(word)) or [word]  # Windows leaves patterns to the program
        elif (name := pair[1].replace("-", "_")) in settings or name == "data":
            parser.error(f"{name} is given twice.")
        else:
            settings[name] = pair[2].strip()
    if not files:
        parser.error("there is no FILE to check.")
    if "cell_averages" in settings:
        with suppress(FormulaError):  # `check` refuses any other word
            settings["cell_averages"] = OnOff()(settings["cell_averages"]) == "on"
    return files, settings


def _coordinate_file(path: str) -> Any:
    source = load(path, Pick())
    if (vector := vector_in(source.contents)) is None:
        raise DataError(f"{source.name}: A file of coordinates must hold one list of numbers.")
    return vector


def _bound(text: str) -> float:
    with suppress(ValueError):
        if 0 <= (bound := float(text)) < math.inf:
            return bound
    raise argparse.ArgumentTypeError(f"“{text}” is not a number from 0 up")
