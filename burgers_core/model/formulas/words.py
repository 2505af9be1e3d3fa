"""Read a run of letters: as one known word, or as several side by side, as in `sinpix`."""

import re
from collections.abc import Collection
from itertools import pairwise

from burgers_core.errors import suggestion
from burgers_core.model.formulas.dialects import Dialect
from burgers_core.model.formulas.spellings import SYNONYMS, TRIGONOMETRIC, is_function
from burgers_core.model.formulas.tokens import FormulaError, Token
from burgers_core.model.formulas.tree import CONSTANTS, FUNCTIONS

KEYWORDS = ("if", "else", "and", "or", "not")
_NAMES = {
    **dict.fromkeys(("ε", "ϵ", "ν", "nu", "epsilon", "varepsilon"), "eps"),
    **dict.fromkeys(("π", "m_pi", "dolfin_pi"), "pi"),
    **{"m_e": "e", "ℯ": "e", "σ": "sigma", "α": "alpha", "μ": "mu", "γ": "gamma"},
}
_NUMBERS = {"true": "1", "false": "0", "inf": "inf", "infinity": "inf", "dolfin_eps": "3e-16"}
# The functions that may be run together with other words. Adding to them would change how old
# formulas split: `exp2x` is exp(2x).
_JOINABLE_WORDS = (
    "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh arcsin arccos arctan arcsinh "
    "arccosh arctanh sec cot sech coth exp log ln log10 sqrt abs fabs sign sgn floor ceil erf erfc "
    "heaviside step mod pow power min max minimum maximum where"
)
_JOINABLE = frozenset(_JOINABLE_WORDS.split())
# Functions of other languages that would split into ours, and are not their composition.
_LOOKALIKES = frozenset(("sincos", "minmax", "maxmin", "absmax", "absmin", "xor", "nor", "erfcx"))


def read_word(
    word: str, position: int, after: str, names: Collection[str], dialect: Dialect, whole: bool
) -> list[Token]:
    """Return the tokens of a word, given the text `after` it. A `whole` word is not split."""
    lower, is_called = word.lower(), after.lstrip().startswith(("(", "[", "{", ".("))

    def token(kind: str, text: str) -> list[Token]:
        return [Token(kind, text, position, position + len(word), dialect)]

    if "Π" in word or (dialect == "latex" and word == "Pi"):
        raise FormulaError("a capital Π is not the number π", position)
    if (name := _NAMES.get(lower, lower)) in (*names, *CONSTANTS):
        return token("name", name)
    if lower in _NUMBERS:
        return token("number", _NUMBERS[lower])
    if lower in (*KEYWORDS, "none"):
        return token(lower, lower)
    if is_function(lower, dialect) and (is_called or _needs_no_brackets(lower)):
        return token("function", SYNONYMS.get(lower, lower))
    parts = [] if whole or lower in _LOOKALIKES else _split(lower, position, names)
    if parts and not _could_be_one_name(parts, after):
        return parts
    if is_function(lower, dialect):
        raise FormulaError(f"{lower} needs brackets around its argument", position)
    allowed = ", ".join((*names, *CONSTANTS))
    reason = f"“{lower[:30]}” is not a function or one of {allowed}."
    if lower in ("y", "z") and "x" in names:
        reason += " The equation has one space dimension."
    elif parts:
        reason += " If it is several of them, put * or brackets between."
    elif len(lower) > 1:  # a single letter is no misspelling
        reason += suggestion(lower, (*names, *CONSTANTS, *FUNCTIONS, *KEYWORDS))
    raise FormulaError(reason.rstrip("."), position)


def _needs_no_brackets(word: str) -> bool:
    return word in _JOINABLE or SYNONYMS.get(word, word).removeprefix("a") in TRIGONOMETRIC


def _split(word: str, position: int, names: Collection[str]) -> list[Token]:
    """Split a word into known ones, longest first. The list is empty if letters are left over."""
    parts: list[Token] = []
    start = 0
    while start < len(word):
        for stop in range(min(len(word), start + 12), start, -1):
            part = word[start:stop]
            if (text := _NAMES.get(part, part)) in (*names, *CONSTANTS):
                kind = "name"
            elif part in _JOINABLE:
                kind, text = "function", SYNONYMS.get(part, part)
            elif part in KEYWORDS:
                kind = part
            elif part.isdigit() and parts and parts[-1].kind == "function":
                kind = "number"
            else:
                continue
            break
        else:
            return []
        parts.append(Token(kind, text, position + start, position + stop))
        start = stop
    return parts


def _could_be_one_name(parts: list[Token], after: str) -> bool:
    """Whether the writer may have meant a variable such as `xx`, or a function such as `sine`."""
    texts, last = [part.text for part in parts], parts[-1]
    if any(a.kind == "name" and a.text == b.text for a, b in pairwise(parts)):
        return True
    if "e" in texts[:-1] or (last.text == "e" and not re.match(r"\s*(?:\.?\^|\*\*|[⁻²³])", after)):
        return True
    is_log = parts[0].end - parts[0].position == len("log") and texts[:2] == ["log", "2"]
    if is_log and (len(parts) > 2 or re.match(r"\s*[^\W_]", after)):  # log(2x), or to base 2?
        return True
    has_function = any(part.kind == "function" for part in parts)
    ends_in_argument = last.kind in ("name", "number") and texts[-2:-1] != ["sqrt"]
    ends_in_argument |= texts[-2:] == ["sqrt", "pi"]
    return has_function and ends_in_argument and after.startswith(("(", "[", ".("))
