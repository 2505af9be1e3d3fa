"""Parse a numerical flux or an update into a tree. Nothing that is typed is ever executed."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from burgers_core.model.formulas.parser import LONGEST, parse
from burgers_core.model.formulas.tokens import Ambiguous, FormulaError, Token
from burgers_core.model.formulas.tree import Node, name, names_in, walk
from burgers_core.solvers.typed.notation import NEIGHBOURS, SIDES, values_in
from burgers_core.solvers.typed.program import KNOWN_OPERATIONS

_TARGET = re.compile(
    r"[\s$]*(?P<target>[a-zA-Z](?:\w|\^\w|[_^]?\{(?:[^{}]|\{[^{}]*\})*\}|\[[^\[\]]*\]|\^?\([^()]*\))*+)"
    r"\s*(?P<sign>[-+]?)=(?!=)"
)
# Comments, and the marks that continue a line.
_IDLE = re.compile(r"(?<=\s)(?:#|!\s).*|(?<=;)\s*(?:%|//).*|\.\.\.|(?<!\\)\\(?=\s)|&\s*\n\s*&?")
_SPELLINGS = {
    "dt": r"(?:\\Delta|delta_?|[Δ∆]) ?t|\\?tau|τ|k",
    "dx": r"(?:\\Delta|delta_?|[Δ∆]) ?x|h",
    "a": r"u_?(?:l|left|\{l\})",
    "b": r"u_?(?:r|right|\{r\})",
    "f": r"(?:f|flux)(?=\s*(?:\(|\\left))",
}
_WORD = re.compile(
    rf"(?<![a-z_.\\])(?:{'|'.join(f'(?P<{k}>{v})' for k, v in _SPELLINGS.items())})(?![a-z0-9_])",
    re.IGNORECASE,
)
_LEFT_FACE = re.compile(r"[-−]\s*(?:1/2|0?\.5|½|\\[dt]?frac)")  # as in F_{i-1/2}
_QUANTITIES = ("dt", "dx", "eps")


@dataclass(frozen=True)
class SchemeReader:
    """Checks a scheme and keeps its text, so that a link shows what was typed."""

    is_flux: bool

    @property
    def allowed(self) -> str:
        if self.is_flux:
            return "a formula in a, b, f(·), dt and dx"
        return "a formula in u[i-3] to u[i+3], f(·), dt, dx and eps"

    def __call__(self, given: Any) -> str:
        if not isinstance(given, str):
            raise FormulaError(f"it must be {self.allowed}. For a function, use CustomMethod")
        read_scheme(given, self.is_flux)
        return given.strip()


@lru_cache(maxsize=64)
def read_scheme(text: str, is_flux: bool) -> Node:
    """Parse a flux in `a` and `b`, or of an update in names such as `u[i-1]`."""
    if len(text) > LONGEST:
        parse(text)  # which refuses it
    text = _IDLE.sub(lambda found: " " * len(found[0]), text)
    assigned = _TARGET.match(text)
    if assigned:
        text = text[assigned.end() :].rjust(len(text))
    tokens = _own_tokens(text, assigned["target"] if assigned else "", is_flux)
    try:
        tree = parse(text, SIDES + _QUANTITIES if is_flux else _QUANTITIES, tokens)
    except Ambiguous as error:  # Δt/2Δx is not read from left to right, so offer no such reading
        raise FormulaError(str(error), error.position) from None
    if assigned and assigned["sign"]:
        if is_flux:
            raise FormulaError("give the flux itself", assigned.start("sign"))
        tree = Node(assigned["sign"], (name(NEIGHBOURS[0]), tree))
    _check(tree, is_flux)
    return tree


def _own_tokens(text: str, target: str, is_flux: bool) -> tuple[Token, ...]:
    tokens = []
    for word in _WORD.finditer(text):
        meaning = word.lastgroup or ""
        if is_flux or meaning not in SIDES:
            tokens.append(Token("function" if meaning == "f" else "name", meaning, *word.span()))
    for start, end, offset, is_of_flux in values_in(text, "" if is_flux else target):
        if is_flux and _LEFT_FACE.search(target):
            offset += 1
        if is_flux and (offset not in (0, 1) or text[start:end].isalpha()):
            reason = "a flux takes a and b, which are u[i] and u[i+1]. For more, type an update"
            raise FormulaError(reason, start)
        parts = [("name", SIDES[offset] if is_flux else NEIGHBOURS[offset])]
        if is_of_flux:
            parts = [("function", "f"), ("(", "("), *parts, (")", ")")]
        tokens = [token for token in tokens if not start <= token.position < end]
        tokens += [Token(kind, part, start, end) for kind, part in parts]
    return tuple(tokens)


def _check(tree: Node, is_flux: bool) -> None:
    names = names_in(tree)
    if is_flux and "eps" in names:
        raise FormulaError("leave the viscosity out: −ε·u_x is added to every flux")
    if not is_flux and names.isdisjoint(NEIGHBOURS.values()):
        raise FormulaError("it must give the new u[i] from old values, such as u[i] and u[i-1]")
    for node in walk(tree):
        if node.kind not in (*KNOWN_OPERATIONS, "f"):
            raise FormulaError(
                f"{node.kind} is not among a scheme's functions, which are f, abs, min, max, sign, "
                "where, heaviside, sqrt, exp, log and tanh"
            )
