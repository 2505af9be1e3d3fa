"""Parse a formula into a tree, by recursive descent."""

import re
from functools import lru_cache

from burgers_core.model.formulas import ambiguities
from burgers_core.model.formulas.ambiguities import condition
from burgers_core.model.formulas.calls import NOT_VALUES
from burgers_core.model.formulas.dialects import dialect_of
from burgers_core.model.formulas.operands import Operands
from burgers_core.model.formulas.scanner import tokenize
from burgers_core.model.formulas.surroundings import bare_formula
from burgers_core.model.formulas.tokens import DEEPEST, FormulaError, Token
from burgers_core.model.formulas.tree import COMPARISONS, Node, number, walk
from burgers_core.model.formulas.writing import to_text

LONGEST = 500
_LARGER = "In Python, a function may be of any size"
_SPACED_NUMBER = re.compile(r"[-+−]? ?[0-9.,]+ ?[eE] ?[-+−]? ?[0-9]+")


@lru_cache(maxsize=512)
def parse(text: str, names: tuple[str, ...] = (), known: tuple[Token, ...] = ()) -> Node:
    """Parse a formula that may use `names`. Raise FormulaError for anything else.

    `known` are tokens that the caller has read itself, such as a scheme's u[i-1].
    """
    if len(text) > LONGEST:
        raise FormulaError(f"it has {len(text):,} characters, and {LONGEST} is the most. {_LARGER}")
    if spaced := _SPACED_NUMBER.fullmatch(" ".join(text.split())):  # or 1e -3 would be 1·e − 3
        text = spaced[0].replace(" ", "")
    dialect = dialect_of(text)
    text, parameter = bare_formula(text, dialect, names)
    parser = _Parser(tokenize(text, names, dialect, parameter, known), dialect, parse)
    try:
        tree = parser.whole_formula()
    except FormulaError as error:
        raise parser.first_doubt or error from None
    if parser.first_doubt:
        parser.first_doubt.rewritten = to_text(tree)
        raise parser.first_doubt
    return tree


def _height(tree: Node) -> int:
    level, height = [tree], 0
    while level:
        level, height = [operand for node in level for operand in node.operands], height + 1
    return height


class _Parser(Operands):
    """A parser with one method for each level of precedence, loosest first."""

    def whole_formula(self) -> Node:
        tree = self.choice()
        self.expect("end", "an operator")
        if _height(tree) > 3 * DEEPEST:
            raise FormulaError(f"it chains more than {3 * DEEPEST} operations. {_LARGER}")
        if any(node.kind in NOT_VALUES for node in walk(tree)):
            raise FormulaError("it has a list or a keyword where a value belongs")
        return tree

    def choice(self) -> Node:
        node = self.disjunction()
        if self.take("if"):
            test = self.disjunction()
            self.expect("else", "“else”")
            return Node("where", (test, node, self.nested(self.choice)))
        if self.take("?"):
            then = self.nested(self.choice)
            self.expect(":", "“:”")
            return Node("where", (node, then, self.nested(self.choice)))
        return node

    def disjunction(self) -> Node:
        node = self.conjunction()
        while sign := self.take("|" if self.bar_means_or else "or"):
            if sign.kind == "|" and self.is_joined:  # the second bar of ||
                self.take("|")
            other = self.conjunction()
            node = Node("or", (condition(node, sign), condition(other, sign)))
        return node

    def conjunction(self) -> Node:
        node = self.comparison()
        while sign := self.take("and"):
            node = Node("and", (condition(node, sign), condition(self.comparison(), sign)))
        return node

    def comparison(self) -> Node:
        if sign := self.take("not"):
            return _negated(self.nested(self.comparison), sign)
        left, chain = self.sum(), None
        while sign := self.take(*COMPARISONS):
            self.has_compared = True
            link = Node(sign.kind, (left, self.sum()))
            if chain:
                ambiguities.check_chain(left, sign, self)
            chain = Node("and", (chain, link)) if chain else link
            left = link.operands[1]
        return chain or left

    def sum(self) -> Node:
        node = self.product()
        while sign := self.take("+", "-"):
            terms = node, self.product()
            ambiguities.check_sum(terms, sign, self)
            node = Node(sign.kind, terms)
        return node

    def product(self) -> Node:
        node = self.signed()
        while True:
            if self.take("*") or self.factor_follows:
                node = Node("*", (node, self.signed()))
            elif sign := self.take("/", "//", "%"):
                node = self.quotient(node, sign)
            elif self.next.kind != "number":
                return node
            elif self.dialect == "mathematica" and not self.continues_a_number:
                node = Node("*", (node, self.signed()))
            else:  # x2 and 1 000 are slips, not products
                raise self.surprise("an operator before a number")

    @property
    def continues_a_number(self) -> bool:
        return self.last.kind == "number" and (self.is_joined or self.next.text.isdigit())

    def quotient(self, dividend: Node, sign: Token) -> Node:
        node = Node("/", (dividend, self.tight()))
        is_julia = self.dialect == "julia"
        if sign.kind != "/" and not (is_julia or self.dialect == "python"):
            plainly = "mod(a, b) or fmod(a, b)" if sign.kind == "%" else "a/b or floor(a/b)"
            raise FormulaError(
                f"languages disagree on “{sign.kind}”: write {plainly}", sign.position
            )
        if sign.kind == "%":
            return Node("fmod" if is_julia else "mod", node.operands)
        if sign.text == ("÷" if is_julia else "//"):
            return Node("trunc" if is_julia else "floor", (node,))
        ambiguities.check_integer_division(node, sign, self)
        if self.last.kind in (")", "|") or self.dialect == "mathematica":
            return node
        quotient, first = node, self.next
        factors: Node | None = None
        while self.is_joined and self.factor_follows:
            factor = self.signed()
            node, factors = Node("*", (node, factor)), Node("*", (factors or number(1), factor))
        if factors:
            ambiguities.check_joined_divisor(quotient, factors, first, self)
        return node

    def tight(self, raised_by: Token | None = None) -> Node:
        """Parse a divisor or an exponent. In Julia, 1/2x is 1/(2x) and 2^3x is 2^(3x)."""
        node = self.signed(raised_by)
        while self.dialect == "julia" and self.is_joined and self.factor_follows:
            node = Node("*", (node, self.signed()))
        return node

    def signed(self, raised_by: Token | None = None) -> Node:
        if sign := self.take("+", "-", "!"):
            operand = self.nested(self.signed, raised_by)
            if sign.kind == "!":
                return _negated(operand, sign)
            return Node("negate", (operand,)) if sign.kind == "-" else operand
        node = self.operand()
        if not (sign := self.take("^")):
            return node
        if raised_by:
            ambiguities.check_tower(raised_by, sign, self)
        node = Node("^", (node, self.nested(self.tight, sign)))
        ambiguities.check_power(node, sign, self, self.factor_follows)
        return node


def _negated(node: Node, sign: Token) -> Node:
    return Node("==", (condition(node, sign), number(0)))
