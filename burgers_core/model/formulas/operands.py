"""Parse what operators act on: numbers, names, brackets, calls, and LaTeX's fractions and cases."""

from abc import ABC, abstractmethod

from burgers_core.model.formulas.calls import Parse, build_call, first_that_holds
from burgers_core.model.formulas.dialects import Dialect
from burgers_core.model.formulas.spellings import TRIGONOMETRIC, WITH_LISTS
from burgers_core.model.formulas.tokens import Cursor, FormulaError, Token
from burgers_core.model.formulas.tree import (
    COMPARISONS,
    Node,
    Whole,
    evaluate,
    name,
    names_in,
    number,
    varies,
    walk,
)

_ROOTS = ("sqrt", "cbrt")


class Operands(Cursor, ABC):
    def __init__(self, tokens: list[Token], dialect: Dialect, parse: Parse) -> None:
        super().__init__(tokens, dialect)
        self.parse = parse  # for the meanings of other languages' functions
        self.inside_bars = False
        self.takes_lists = False
        self.has_compared = False

    @abstractmethod
    def choice(self) -> Node:
        """Parse a whole expression."""

    @abstractmethod
    def signed(self) -> Node:
        """Parse one factor, with its sign and its exponent."""

    @property
    def factor_follows(self) -> bool:
        """Whether the next token begins a factor of an implicit product."""
        if self.next.kind == "|":
            return not self.inside_bars and not self.bar_means_or
        return self.next.kind in ("name", "function", "(", "frac", "cases")

    @property
    def bar_means_or(self) -> bool:
        """Whether the next token is a bar between comparisons, and not one side of |…|."""
        if self.next.kind != "|" or self.inside_bars or not self.has_compared:
            return False
        kinds = [token.kind for token in reversed(self.ahead[:-1])]
        if kinds[0] == "|" or "|" not in kinds:
            return True
        return any(kind in COMPARISONS for kind in kinds[: kinds.index("|")])

    def operand(self) -> Node:
        node = self.atom()
        while self.take("."):  # x.sin()
            method = self.take("function")
            assert method is not None
            self.expect("(", "“(”")
            arguments = () if self.take(")") else self.arguments(method)
            node = build_call(method, (node, *arguments), self.parse)
        if self.next.text == "[" and [t.kind for t in self.ahead[-3:-1]] == [")", "number"]:
            raise FormulaError("only the variable takes an index, as x[0]", self.next.position)
        return node

    def atom(self) -> Node:
        if token := self.take("number"):
            is_whole = token.text.isdigit()
            return Node("number", value=Whole(token.text) if is_whole else float(token.text))
        if token := self.take("name"):
            return name(token.text)
        if token := self.take("function"):
            return self.call(token)
        if self.take("("):
            items = self.enclosed(")", listed=self.takes_lists)
            return Node("list", items) if len(items) > 1 else items[0]
        if self.take("|"):
            return Node("abs", self.enclosed("|"))
        if self.next.kind == "frac":
            return self.fraction()
        if self.take("cases"):
            return self.cases()
        if self.takes_lists and self.take("none"):
            return Node("none")
        if self.takes_lists and (token := self.take("bound")):
            return Node(f"{token.text}=", (self.nested(self.choice),))
        raise self.surprise("a number, a name or “(”")

    def enclosed(self, closing: str, listed: bool = False) -> tuple[Node, ...]:
        outer, self.inside_bars = self.inside_bars, closing == "|"
        nodes = [self.nested(self.choice)]
        while listed and self.take(","):
            nodes.append(self.nested(self.choice))
        self.expect(closing, f"“{closing}”")
        self.inside_bars = outer
        return tuple(nodes)

    def arguments(self, function: Token) -> tuple[Node, ...]:
        outer, self.takes_lists = self.takes_lists, function.text in WITH_LISTS
        arguments = self.enclosed(")", listed=True)
        self.takes_lists = outer
        return arguments

    def call(self, function: Token) -> Node:
        power = self.nested(self.atom) if self.take("^") else None  # sin^2(x)
        if power and not names_in(power) and (exponent := evaluate(power, {})) < 0:
            if exponent != -1 or function.text not in set(TRIGONOMETRIC) - {"cot"}:
                reason = "write an inverse function as asin, acos or atan"
                raise FormulaError(reason, function.position)
            function, power = function._replace(text=f"a{function.text}"), None
        if opening := self.take("("):
            arguments = self.arguments(function)
            is_root = function.text == "sqrt" and opening.text == "[" and len(arguments) == 1
            if is_root and (self.next.text == "{" or self.dialect == "latex"):
                return self.root(arguments[0])
            is_constant = not varies(arguments[0]) and function.text not in _ROOTS
            if opening.text == "{" and is_constant and self.factor_follows:  # \sin{\pi}x
                self.doubt_argument(function)
        else:
            arguments = (self.bare_argument(function),)
        node = build_call(function, arguments, self.parse)
        return Node("^", (node, power)) if power else node

    def bare_argument(self, function: Token) -> Node:
        """Parse an argument without brackets, as in `sin 2πx`, if its end is beyond doubt."""
        first, is_attached = self.next, self.is_joined
        if first.kind in ("+", "-"):  # `step - x` subtracts from someone's variable
            is_sign = first.kind == "-" and self.ahead[-2].position == first.end
            if not is_sign or function.text == "step":
                self.doubt_argument(function)
        argument = self.nested(self.signed)
        if function.text in _ROOTS:
            return argument
        while self.next.kind in ("name", "frac") or self.phase_follows(function, argument):
            is_name, factor = self.next.kind == "name", self.nested(self.signed)
            if varies(argument) and (varies(factor) or not is_name):  # sin x e^x
                self.doubt_argument(function)
            argument = Node("*", (argument, factor))
        is_multiplied = self.next.kind in ("*", "/")
        if not varies(argument):  # sin 2*x, though ln2*x is clear
            is_clear = function.text == "log" and is_attached and self.next.kind != "("
            is_unclear = (is_multiplied or self.factor_follows) and not is_clear
        elif is_multiplied:  # exp -x/2, sin πx/2 and sin x*π, though sin x/x is clear
            after = self.ahead[-2]
            is_scaled = self.next.kind == "/" and after.kind == "number" and _has_pi(argument)
            is_unclear = first.kind == "-" or is_scaled or after.text == "pi"
        else:  # sin x(1 - x)
            is_unclear = self.next.kind == "(" and self.is_joined
        if is_unclear:
            self.doubt_argument(function)
        return argument

    def doubt_argument(self, function: Token) -> None:
        reason = f"it is unclear where the argument of {function.text} ends"
        self.doubt(f"{reason}: put it in round brackets", function)

    def phase_follows(self, function: Token, argument: Node) -> bool:
        """Whether a bracket continues the argument, as in `sin 2π(x - 1)`: sin 2π would be 0."""
        is_frequency = _has_pi(argument) and not varies(argument)
        return self.next.kind == "(" and function.text in TRIGONOMETRIC and is_frequency

    def root(self, degree: Node) -> Node:
        radicand = self.nested(self.atom)
        if degree == number(3):
            return Node("cbrt", (radicand,))
        return Node("^", (radicand, Node("/", (number(1), degree))))

    def fraction(self) -> Node:
        before, command = self.last, self.next
        self.take("frac")
        parts = self.nested(self.atom), self.nested(self.atom)
        if before.text.isdigit() and all(isinstance(part.value, Whole) for part in parts):
            raise FormulaError("put + or \\cdot between a number and a fraction", command.position)
        return Node("/", parts)

    def cases(self) -> Node:
        rows = []
        while not self.take("end cases"):
            value = self.nested(self.choice)
            self.expect(",", "“&”")
            rows.append((value, self.nested(self.choice)))
            if self.next.kind != "end cases":
                self.expect("row", "“\\\\” or “\\end{cases}”")
        return first_that_holds(rows)


def _has_pi(node: Node) -> bool:
    return name("pi") in walk(node)
