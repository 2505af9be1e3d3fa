"""Read the seeds of a data set, from numbers or from text."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

from burgers_core.errors import SettingsError
from burgers_core.numerics.compiled import Integers
from burgers_core.solvers.settings import SETTINGS

MOST_SEEDS = 10_000_000
_NUMBER = r"\s*(\d{1,12})\s*"
_STEP = r"\s*([1-9]\d{0,11})\s*"
_AS_IN_PYTHON = re.compile(
    rf"{_NUMBER}:{_NUMBER}(?::{_STEP})?|range\({_NUMBER}(?:,{_NUMBER}(?:,{_STEP})?)?\)"
)
_ONE_OR_SPAN = re.compile(rf"{_NUMBER}(?:(?:-|–|\.\.){_NUMBER})?")
_FORMS = "range(1000), or as text 0:1000, 0-999 or 3,5,8"


def read_seeds(given: Any) -> Integers:
    listed = _from_text(given) if isinstance(given, str) else given
    if not isinstance(listed, Iterable) or getattr(listed, "ndim", 1) == 0:
        reason = f"one number could be a count or a seed. Give a list such as {_FORMS}."
        raise SettingsError("seeds", given, reason)
    seeds = list(islice(listed, MOST_SEEDS + 1))
    if not 0 < len(seeds) <= MOST_SEEDS:
        reason = f"it must hold from 1 to {MOST_SEEDS:,} seeds, such as {_FORMS}."
        raise SettingsError("seeds", given, reason)
    try:
        return np.array([SETTINGS["seed"].read(seed) for seed in seeds], dtype=np.int64)
    except SettingsError as error:
        raise SettingsError("seeds", given, f"it holds {error}") from None


def _from_text(text: str) -> Iterable[int] | int:
    if re.fullmatch(_NUMBER, text):
        return int(text)
    if found := _AS_IN_PYTHON.fullmatch(text.strip()):
        return range(*(int(number) for number in found.groups() if number))
    return (seed for part in text.strip("[], ").split(",") for seed in _part(part, text))


def _part(part: str, text: str) -> Iterable[int]:
    found = _ONE_OR_SPAN.fullmatch(part)
    if found and (seeds := range(int(found[1]), int(found[2] or found[1]) + 1)):
        return seeds
    raise SettingsError("seeds", text, f"it must be a list such as {_FORMS}.")
