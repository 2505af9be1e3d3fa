"""`burgers-lab export`."""

import argparse
import math
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Any

from burgers_core.errors import SettingsError
from burgers_core.files.export import Export, export
from burgers_core.files.formats import WRITABLE
from burgers_core.references.base import ReferenceUnavailable

_EXAMPLES = """Beside the settings of solve, there are points=N or x=0,0.25,0.5 for the grid, and
seeds=0:1000 (or 0-999, or 3,5,8) for a data set.

examples:
  burgers-lab export sine.mat eps=0.01 points=101 times=0.4,0.6,0.8
  burgers-lab export run.csv method=galerkin elements=80
  burgers-lab export set.h5 problem=random seeds=0:1000 points=1024 times=0,1

A FILE ending in .html is an interactive page that needs no server. It has one slider, for
vary=NAME (eps unless set), over its usual values or stops=A,B,C. lesson=NAME saves a lesson.
  burgers-lab export demo.html problem=ramp vary=eps

exit status: 0 written, 1 written but a run ended early, 2 nothing written"""
_NOT_SETTINGS = ("path", "executor", "progress")


def main(argv: list[str], save_page: Callable[..., object] | None = None) -> int:
    """Run the command. `save_page` is `burgers_lab.save`, which the core cannot import."""
    parser = argparse.ArgumentParser(
        "burgers-lab export",
        description="Write the reference solution on a grid or, with method=..., a method's run.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", metavar="FILE", help=f"ending in {WRITABLE}, or in .html")
    parser.add_argument("settings", metavar="name=value", nargs="*", default=[])
    parser.add_argument("--quiet", action="store_true", help="print only notices and errors")
    options = parser.parse_intermixed_args(argv)
    settings: dict[str, Any] = {}
    for pair in options.settings:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or name in _NOT_SETTINGS:
            parser.error(f"“{pair}” is not a setting. Write name=value, such as eps=0.01.")
        if name in settings:
            parser.error(f"{name} is given twice.")
        settings[name] = value

    # As an exception, a request to stop removes the partial file and the workers.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings(record=True) as notices:
            warnings.simplefilter("always", UserWarning)
            is_page = options.file.lower().endswith((".html", ".htm"))
            write = save_page if save_page and is_page else export
            written = write(options.file, progress=not options.quiet, **settings)
    except (SettingsError, ReferenceUnavailable, OSError) as error:
        print(f"Nothing was written: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("Nothing was written: the memory ran out. Ask for fewer values.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. Nothing was written.", file=sys.stderr)
        return 130
    finally:
        signal.signal(signal.SIGTERM, before)
    for notice in notices:
        print(notice.message, file=sys.stderr)
    if not options.quiet:
        print(_described(written) if isinstance(written, Export) else written)
    return 1 if isinstance(written, Export) and not written.completed else 0


def _described(written: Export) -> str:
    axes = ", ".join(("seed", "t", "x")[-len(written.shape) :])
    shape = " × ".join(f"{length:,}" for length in written.shape)
    accuracy = "unknown" if math.isnan(written.accuracy) else f"{written.accuracy:.2g}"
    return f"{written.path}: u[{axes}] is {shape} ({written.kind}, accuracy {accuracy})"
