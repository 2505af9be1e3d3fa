"""Readers turn what was given, text or not, into a value. A fault is a FormulaError."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from numbers import Real
from os import PathLike
from typing import Any, Literal, NamedTuple

import numpy as np

from burgers_core.errors import suggestion
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tokens import Ambiguous, FormulaError
from burgers_core.model.formulas.tree import Node, evaluate, number
from burgers_core.model.formulas.writing import number_text
from burgers_core.model.inputs.columns import is_sampled
from burgers_core.model.inputs.samples import Samples, read_samples
from burgers_core.model.inputs.sketch import Sketch, is_sketch, read_sketch

BoundaryKind = Literal["dirichlet", "neumann", "periodic"]
WHOLE_LINE = "whole-line"
_KIND_WORDS: dict[str, BoundaryKind] = {
    "dirichlet": "dirichlet",
    "neumann": "neumann",
    "slope": "neumann",
    "u_x": "neumann",
    "ux": "neumann",
}
_KIND_PREFIX = re.compile(rf"\s*({'|'.join(_KIND_WORDS)})\s*[:=]", re.IGNORECASE)
_OTHER_KIND = re.compile(r"\s*(robin|mixed|absorbing|reflect\w*|wall|cauchy)\b", re.IGNORECASE)
_FILE_NAME = re.compile(r".*\.(csv|tsv|txt|dat|npy|npz|mat|h5|nc|xlsx)\s*", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\((?:[^()]|\([^()]*\))*\)")
_MOST_TIMES = 100_000


def read_number(given: Any) -> float:
    if isinstance(given, str):
        given = evaluate(parse(given), {})
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given.item()
    if isinstance(given, bool) or not isinstance(given, Real):
        raise FormulaError("it must be a number")
    if (isinstance(given, int) and abs(given) > 1e308) or not math.isfinite(given):
        raise FormulaError("it is not a finite number")
    return float(given)


@dataclass(frozen=True)
class Number:
    low: float
    high: float = math.inf
    above: bool = False  # `low` itself is excluded
    whole: bool = False
    automatic: bool = False  # "auto" leaves the choice open
    zero: bool = False  # 0 is allowed too, though it is below `low`
    outside: float = 0.0  # the least magnitude
    way_out: str = ""  # a sentence for a positive number beyond the limits

    @property
    def allowed(self) -> str:
        low, high = (
            f"{v:,.0f}" if abs(v) >= 1e3 else number_text(v) for v in (self.low, self.high)
        )
        text = f"above {low}" if self.above else f"from {low}"
        if self.outside:
            least = number_text(self.outside)
            text += f" to -{least} or from {least}"
        if self.high < math.inf:
            text += f", up to {high}" if self.above else f" to {high}"
        if self.zero:
            text += ", or 0"
        if self.automatic:
            text += ", or auto"
        return f"a whole number {text}" if self.whole else f"a number {text}"

    def __call__(self, given: Any) -> float | None:
        if self.automatic and isinstance(given, str) and given.strip().lower() == "auto":
            return None
        try:
            value = read_number(given)
        except FormulaError as error:
            ending = "" if str(error).endswith("?") else "."
            reason = f"{error}{ending} Allowed is {self.allowed}"
            raise FormulaError(reason, error.position) from None
        if self.zero and value == 0:
            return 0.0
        inside = self.low <= value <= self.high and abs(value) >= self.outside
        if not inside or (self.above and value == self.low) or (self.whole and value % 1):
            has_way_out = self.way_out and not inside and (value > 0 or self.low < 0)
            ending = f". {self.way_out}" if has_way_out else ""
            raise FormulaError(f"it must be {self.allowed}{ending}")
        return int(value) if self.whole else value


@dataclass(frozen=True)
class Choice:
    names: Collection[str]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.names)

    def __call__(self, given: Any) -> str:
        word = re.sub(r"[\s_–]+", "-", given.strip().lower()) if isinstance(given, str) else ""
        if word not in self.names:
            raise FormulaError(f"unknown name.{suggestion(word, self.names)} It is {self.allowed}")
        return word


@dataclass(frozen=True)
class OnOff(Choice):
    """A choice of on or off, which takes True, False and their usual spellings too."""

    names: Collection[str] = ("on", "off")

    def __call__(self, given: Any) -> str:
        word = str(given).strip().lower()
        spellings = {"true": "on", "yes": "on", "1": "on", "false": "off", "no": "off", "0": "off"}
        return super().__call__(spellings.get(word, word))


class Expression(NamedTuple):
    """A function of x, of t or of both: a parsed formula, or a Python callable."""

    text: str
    source: Node | Callable[..., Any]


def read_expression(given: Any, *variables: str) -> Expression:
    """Read a number, a Python function, or a formula in eps and the variables."""
    if callable(given):
        return Expression("the function given", given)
    if isinstance(given, str):
        return Expression(given.strip(), parse(given, (*variables, "eps")))
    value = read_number(given)
    return Expression(number_text(value), number(value))


def _read_data(given: Any, variable: str) -> Expression | Samples:
    """Read an initial or a boundary condition, which may be samples too."""
    if is_sampled(given) and not callable(given):
        return read_samples(given, variable)
    if isinstance(given, PathLike) or (isinstance(given, str) and _FILE_NAME.fullmatch(given)):
        raise FormulaError(
            f"it names a file, and files are not opened here. In Python, load its samples, as "
            f"with np.loadtxt, and give them as ({variable}, values)"
        )
    if not (callable(given) or isinstance(given, str | Real | np.ndarray)):
        raise FormulaError(f"it must be a number, a formula in {variable}, a function or samples")
    return read_expression(given, variable)


InitialSetting = Expression | Samples | Sketch


class InitialReader:
    allowed = "a formula in x and eps, or a sketch; in Python, also a function or samples"

    def __call__(self, given: Any) -> InitialSetting:
        return read_sketch(given) if is_sketch(given) else _read_data(given, "x")


class SourceReader:
    allowed = "a formula in x, t and eps; in Python, also a function of (x, t)"

    def __call__(self, given: Any) -> Expression:
        if isinstance(given, str) and (term := re.search(r"\bu(?![a-zA-Z])", given)):
            reason = "a source cannot depend on u: reaction and damping are other equations"
            raise FormulaError(reason, term.start())
        if not (callable(given) or isinstance(given, str | Real)):
            raise FormulaError(f"it must be {self.allowed}")
        return read_expression(given, "x", "t")


class ExactReader:
    allowed = "a formula in x, t and eps"

    def __call__(self, given: Any) -> Expression:
        if not isinstance(given, str | Real):
            reason = f"it must be {self.allowed}, as text, so that it can be differentiated"
            raise FormulaError(reason)
        return read_expression(given, "x", "t")


class BoundarySetting(NamedTuple):
    text: str
    kind: BoundaryKind
    source: Node | Callable[..., Any] | Samples | None = None  # None: follow a solution
    is_stated: bool = True  # False if the user left it to the default


class BoundaryReader:
    """A reader that gives all spellings one text: `g` for Dirichlet, and `slope:g` for Neumann."""

    allowed = (
        "dirichlet:g or just g, neumann:g, outflow, exact, periodic or whole-line; "
        "g is a formula in t"
    )
    _WORDS = ("periodic", WHOLE_LINE, "exact", "dirichlet", "neumann", "outflow", "slope:0")

    def __call__(self, given: Any) -> BoundarySetting:
        match given:
            case str():
                return self._from_text(given)
            case (str(word), data) if word.lower() in _KIND_WORDS:
                return self._condition(_KIND_WORDS[word.lower()], data)
            case (str(), *_):
                raise FormulaError('a pair is ("dirichlet", g), ("neumann", g) or (t, values)')
        return self._condition("dirichlet", given)

    def _from_text(self, given: str) -> BoundarySetting:
        word = given.strip().lower()
        if word == "periodic":
            return BoundarySetting("periodic", "periodic")
        if re.fullmatch(r"whole[-_ ]?line", word):
            return BoundarySetting(WHOLE_LINE, "dirichlet")
        if word in ("dirichlet", "neumann", "outflow"):
            return self._condition(_KIND_WORDS.get(word, "neumann"), 0)
        if re.search(r"\bu_?x\b", word) and re.search(r"(?<![a-z])u\b(?!\s*\()", word):
            raise FormulaError(f"there is no Robin condition here. It must be {self.allowed}")
        if (prefix := _KIND_PREFIX.match(given)) and (kind := _KIND_WORDS.get(prefix[1].lower())):
            # Blanks in place of the prefix keep a mistake's position right.
            return self._condition(kind, " " * prefix.end() + given[prefix.end() :])
        if other := _OTHER_KIND.match(given):
            raise FormulaError(f"there is no {other[1]} condition here. It must be {self.allowed}")
        try:
            return self._condition("dirichlet", given)
        except FormulaError:
            near = suggestion(re.split("[:=]", word)[0], self._WORDS)
            if near or re.match(r"[a-z_-]{2,} *:", word):
                raise FormulaError(f"it must be {self.allowed}.{near}".rstrip(".")) from None
            raise

    @staticmethod
    def _condition(kind: BoundaryKind, data: Any) -> BoundarySetting:
        prefix = "slope:" if kind == "neumann" else ""
        if isinstance(data, str) and data.strip().lower() == "exact":
            return BoundarySetting(f"{prefix}exact", kind)
        try:
            read = _read_data(data, "t")
        except Ambiguous as error:
            if error.rewritten:
                error.rewritten = prefix + error.rewritten
            raise
        source = read if isinstance(read, Samples) else read.source
        return BoundarySetting(prefix + read.text, kind, source)


def list_items(text: str) -> list[str]:
    """Split a typed list at its semicolons if it has any, and otherwise at commas or blanks."""
    listed = text.strip("[] ")
    while _IN_BRACKETS.fullmatch(listed):
        listed = listed[1:-1].strip("[] ")
    return listed.split(";") if ";" in listed else re.split(r"\s*,\s*|\s+", listed)


class Times:
    allowed = "a list of times, from the problem's initial time on"

    def __call__(self, given: Any) -> tuple[float, ...]:
        if isinstance(given, str):
            given = list_items(given)
        scalar = not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0
        times = sorted({read_number(t) for t in ([given] if scalar else given)})
        if not 0 < len(times) <= _MOST_TIMES:
            raise FormulaError(f"it must hold from 1 to {_MOST_TIMES:,} times")
        return tuple(times)
