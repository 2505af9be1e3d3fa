"""The pieces of a formula's text, and a cursor over them."""

from collections.abc import Callable
from typing import NamedTuple

from burgers_core.model.formulas.dialects import Dialect
from burgers_core.model.formulas.tree import Node

DEEPEST = 50


class FormulaError(ValueError):
    def __init__(self, reason: str, position: int | None = None) -> None:
        super().__init__(reason)
        self.position = position


class Ambiguous(FormulaError):
    """A formula has two readings. Version 1 of the links took the one from left to right."""

    rewritten: str | None = None  # that reading, written so that it has no other


class Token(NamedTuple):
    kind: str  # "number", "name", "function", "end", or the sign or keyword itself
    text: str
    position: int
    end: int
    dialect: Dialect = "plain"  # in which to look a function up


class Cursor:
    def __init__(self, tokens: list[Token], dialect: Dialect) -> None:
        self.ahead = tokens[::-1]
        self.last = Token("start", "", 0, -1)
        self.dialect = dialect
        self.depth = 0
        self.first_doubt: Ambiguous | None = None

    @property
    def next(self) -> Token:
        return self.ahead[-1]

    @property
    def is_joined(self) -> bool:
        """Whether no space parts the next token from the last. In LaTeX, a space says nothing."""
        return self.last.end == self.next.position or self.dialect == "latex"

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.last = self.ahead.pop()
        return self.last

    def expect(self, kind: str, wanted: str) -> None:
        if not self.take(kind):
            raise self.surprise(wanted)

    def doubt(self, reason: str, token: Token) -> None:
        """Note an ambiguity. Parsing goes on, so that the refusal can offer one reading."""
        self.first_doubt = self.first_doubt or Ambiguous(reason, token.position)

    def surprise(self, wanted: str) -> FormulaError:
        found = "the end" if self.next.kind == "end" else f"“{self.next.text}”"
        return FormulaError(f"expected {wanted}, found {found}", self.next.position)

    def nested(self, rule: Callable[..., Node], *arguments: object) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise FormulaError(f"it is nested more than {DEEPEST} deep", self.next.position)
        node = rule(*arguments)
        self.depth -= 1
        return node
