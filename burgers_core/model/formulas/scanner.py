"""Split typed or pasted text into numbers, names and signs."""

import re
from collections.abc import Collection

from burgers_core.model.formulas.dialects import ARRAY_MODULES, PYTHON_MODULES, Dialect
from burgers_core.model.formulas.spellings import WITH_LISTS, argument_counts
from burgers_core.model.formulas.tokens import FormulaError, Token
from burgers_core.model.formulas.tree import VARIABLES
from burgers_core.model.formulas.words import read_word

_SIGNS = {
    **dict.fromkeys(("**", "^"), "^"),
    **dict.fromkeys(("*", "×", "·", "⋅", "∗"), "*"),
    **dict.fromkeys(("/", "÷", "⁄"), "/"),
    **dict.fromkeys(("-", "−", "–", "—"), "-"),
    **dict.fromkeys(("<=", "≤", "⩽", ".le."), "<="),
    **dict.fromkeys((">=", "≥", "⩾", ".ge."), ">="),
    **dict.fromkeys(("!=", "~=", "≠"), "!="),
    **dict.fromkeys(("&&", "&", "∧", ".and."), "and"),
    **{".lt.": "<", ".gt.": ">", ".or.": "or", "∨": "or", "~": "!", ";": ","},
    **{"[": "(", "{": "(", "]": ")", "}": ")"},
    **{sign: sign for sign in ("==", "//", *"+<>(),|?:%!")},
}
_SIGNS |= {f".{sign}": _SIGNS[sign] for sign in ("<=", ">=", "==", "!=", "&&", *"+-*/^<>&|(%!")}
_CASES_SIGNS = {r"\begin{cases}": "cases", r"\end{cases}": "end cases", "\\\\": "row", "&": ","}
_SYMBOLS = {"½": ("number", "0.5"), "¼": ("number", "0.25"), "¾": ("number", "0.75")}
_SYMBOLS |= {"√": ("function", "sqrt"), "∛": ("function", "cbrt"), "∞": ("number", "inf")}

_NUMBER = re.compile(
    r"(?P<digits>[0-9]+(?:_[0-9]{3})*(?:\.[0-9]*)?|\.[0-9]+)`?"
    r"(?:(?P<mark>[eEdD]|\*\^|f(?=[-+]?[0-9]+(?![.0-9])))(?P<exponent>[-+−]?[0-9]+))?"
    r"(?:(?:[fFL]|_(?:[sdqw]p|real[0-9]+|[48]))\b)?"
)
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:[eE][-+−]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_BROKEN_EXPONENT = re.compile(r"[eE]\s*[-+−]\s*[0-9]|\s*[eE][-+−]|(?<=\b0)[xX][a-fA-F0-9]+\b")
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂⁻−,", "0123456789012--.", "_")
_WORD = re.compile(
    rf"\\?(?:(?P<module>{PYTHON_MODULES}|Base)\.(?:(?:numpy|math|nn|functional|special|backend)\.)*"
    r"|std::)?(?P<word>[a-zα-ωϵℯ][a-zα-ωϵ_0-9]*)",
    re.IGNORECASE,
)
_METHOD = re.compile(
    r"\.(a?(?:sin|cos|tan)h?|exp|log|sqrt|abs|sign|pow|clip|clamp|float|double|int|square)(?=\()"
)
_LOGARITHM = re.compile(r"\\?log(?:_(2|10|e)(?![0-9])|_\{(2|10|e)\}|(₂|₁₀))")
_FRACTION = re.compile(r"\\[dtc]?frac(?![a-zA-Z])\s*([0-9])?\s*([0-9])?")
_BOUND = re.compile(r"(?:a_|clip_value_)?(min|max)\s*=(?!=)")
_CALL, _CALL_ON_ONE = re.compile(r"\.?\("), re.compile(r"\(\s*(?:[\d.]+|[xt])\s*\)")
_INDEX = re.compile(
    r"\s*(?:\[(?:[-\d\s,:ij]|\.\.\.|None|end|\[\d\])+\]|\(\s*(?:-?\d+|[ij]|end|[\d\s,]*:[\d\s,:]*)\s*\))"
)
# The first coordinate of a point, or one point of a grid, as FEniCS, DeepXDE and loops write it.
_ITSELF = re.compile(
    r"\[(?:0(?:,:)?|[ij:]|\[1\]|(?::|\.\.\.),(?:0|0?:1|\[0\]|None))\]|\((?:[1ij:]|:,1|1,:)\)"
)


def tokenize(
    text: str,
    names: Collection[str],
    dialect: Dialect,
    parameter: str | None = None,
    known: Collection[Token] = (),
) -> list[Token]:
    """Split a formula into tokens. `parameter` is another name for its variable."""
    scanner = _Scanner(text, names, dialect, parameter)
    # One that has been blanked out stood in a comment, or among a function's parameters.
    known = [token for token in known if not text[token.position].isspace()]
    while scanner.position < len(text):
        if given := [token for token in known if token.position == scanner.position]:
            scanner.tokens += given
            scanner.position = given[-1].end
        else:
            scanner.step()
    return [*scanner.tokens, Token("end", "", len(text), len(text))]


class _Scanner:
    def __init__(
        self, text: str, names: Collection[str], dialect: Dialect, parameter: str | None
    ) -> None:
        self.text, self.names, self.dialect, self.parameter = text, names, dialect, parameter
        self.variable = next((name for name in names if name in VARIABLES), None)
        self.signs = _SIGNS | (_CASES_SIGNS if "{cases}" in text else {})
        self.position = 0
        self.tokens: list[Token] = []
        self.callers: list[Token | None] = []  # for each open bracket, the function before it
        self.spellings: dict[str, str] = {}  # how the variable and ε were first written

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def emit(self, kind: str, text: str, end: int, dialect: Dialect = "plain") -> None:
        self.tokens.append(Token(kind, text, self.position, end, dialect))
        self.position = end

    def fault(self, reason: str) -> FormulaError:
        return FormulaError(reason, self.position)

    @property
    def follows_operand(self) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in ("number", "name", ")", "|")

    def step(self) -> None:
        letter = self.text[self.position]
        if letter.isspace():
            self.position += 1
        elif found := self.match(_NUMBER):
            self.number(found)
        elif found := self.match(_SUPERSCRIPT):
            self.emit("^", found[0], self.position)
            self.emit("number", found[0].translate(_LOWERED), found.end())
        elif found := self.match(_FRACTION):
            self.emit("frac", "\\frac", found.end())
            for digit in filter(None, found.groups()):
                self.emit("number", digit, found.end())
        elif found := self.match(_LOGARITHM):
            base = next(filter(None, found.groups())).translate(_LOWERED)
            self.emit("function", "log" + base.strip("e"), found.end())
        elif found := self.match(_BOUND):
            self.emit("bound", found[1], found.end())
        elif found := self.match(_METHOD):
            self.emit(".", ".", self.position + 1)
            self.tokens += read_word(found[1], self.position, "(", (), "numpy", True)
            self.position = found.end()
        elif sign := self.sign_ahead():
            self.sign(sign)
        elif found := self.match(_WORD):
            self.word(found)
        elif letter in _SYMBOLS:
            self.emit(*_SYMBOLS[letter], self.position + 1)
        elif letter == "#" and self.dialect == "mathematica" and self.variable:
            self.emit("name", self.variable, self.position + 1)
        else:
            shown = letter if letter.isprintable() else ascii(letter)
            raise self.fault(f"“{shown}” has no meaning here")

    def sign_ahead(self) -> str:
        ahead = self.text[self.position : self.position + 13].lower()
        return max((sign for sign in self.signs if ahead.startswith(sign)), key=len, default="")

    def sign(self, sign: str) -> None:
        kind = self.signs[sign]
        if kind in ("(", "cases"):
            called = self.tokens and self.tokens[-1].kind == "function"
            self.callers.append(self.tokens[-1] if called else None)
        elif kind in (")", "end cases") and self.callers:
            self.callers.pop()
        self.emit(kind, sign, self.position + len(sign))

    def number(self, found: re.Match[str]) -> None:
        if (comma := self.match(_COMMA_NUMBER)) and self.is_decimal_comma(comma):
            self.emit("number", comma[0].translate(_LOWERED), comma.end())
            return
        is_c_float = found["mark"] == "f" and "." in found[0] and found["exponent"][0] in "+-"
        if is_c_float and self.dialect != "julia":
            raise self.fault(f"“{found[0]}” is a difference in C, and one number in Julia")
        if not found["mark"] and _BROKEN_EXPONENT.match(self.text, found.end()):
            raise self.fault("write a number as 1e-3, a power as e^(-x), and a product as 2*e")
        exponent = f"e{found['exponent']}" if found["mark"] else ""
        self.emit("number", (found["digits"] + exponent).translate(_LOWERED), found.end())

    def is_decimal_comma(self, found: re.Match[str]) -> bool:
        """Whether a comma is decimal, as in `sin(0,5x)`, or separates, as in `max(0,5x)`."""
        if any(caller and caller.text in WITH_LISTS for caller in self.callers):
            return False
        if self.callers and (caller := self.callers[-1]):
            counts = argument_counts(caller.text, caller.dialect)
            if max(counts, default=1) > 1 or caller.dialect == "mathematica":
                return False
            if caller.text in ("log", "atan", "round") and not found[0].startswith("0"):
                return False
        is_list = self.text.strip() == f"[{found[0]}]"
        if is_list or _THOUSANDS.fullmatch(found[0]):
            whole, decimal = found[0].replace(",", ""), found[0].replace(",", ".")
            other = "samples in Python" if is_list else whole
            raise self.fault(f"“{found[0]}” is ambiguous: write {other} or {decimal}")
        return True

    def word(self, found: re.Match[str]) -> None:
        word, after = found["word"], self.text[found.end() :]
        if word == self.parameter and self.variable:
            tokens = [Token("name", self.variable, *found.span())]
        else:
            dialect, is_whole = self.dialect_of(found), bool(found["module"])
            tokens = read_word(word, found.start("word"), after, self.names, dialect, is_whole)
        first = tokens[0]._replace(position=self.position)
        is_capital_call = word[0].isupper() and after.startswith("[")
        is_call = after.lstrip().startswith("(") and not self.follows_operand and word != "not"
        if first.kind in ("if", "and", "or", "not") and (is_capital_call or is_call):
            first = first._replace(kind="function")
        if word.lower() in ("max", "min") and first.dialect == "numpy":
            raise self.fault(f"{found[0]} reduces an array: write {word}imum(a, b)")
        self.tokens += [first, *tokens[1:]]
        self.position = found.end()
        for token in tokens:
            if token.kind == "name":
                self.name(token, is_last=token is tokens[-1])

    def dialect_of(self, word: re.Match[str]) -> Dialect:
        if re.fullmatch(ARRAY_MODULES, word["module"] or ""):
            return "numpy"
        if self.dialect == "mathematica" and not self.text.startswith("[", word.end()):
            return "plain"
        return self.dialect

    def name(self, token: Token, is_last: bool) -> None:
        """Take a variable's index, and refuse two spellings that stood for different things."""
        spelling = self.text[token.position : token.end]
        if token.text == "eps":
            spelling = "nu" if spelling.lower() in ("nu", "ν") else "eps"
            is_builtin = self.dialect in ("matlab", "julia") and token.end - token.position == 3
            if (_CALL if is_builtin else _CALL_ON_ONE).match(self.text, token.end):
                raise FormulaError(
                    "ε is the viscosity, not a function: write eps*…", token.position
                )
        elif token.text not in VARIABLES:
            return
        elif is_last and (found := self.match(_INDEX)):
            index = "".join(found[0].split())
            if not _ITSELF.fullmatch(index) and (index, self.dialect) != ("[1]", "julia"):
                raise self.fault(f"there is one coordinate, so write {token.text} with no index")
            spelling += "[0]" if ":" in index else index
            self.position = found.end()
            self.tokens[-1] = self.tokens[-1]._replace(end=found.end())
        if (first := self.spellings.setdefault(token.text, spelling)) != spelling:
            reason = f"“{first}” and “{spelling}” would both be read as {token.text}: use one"
            raise FormulaError(reason, token.position)
