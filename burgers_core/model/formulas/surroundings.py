"""Blank out what surrounds a pasted formula: `u0 =`, `lambda x:`, `@(x)`, quotes, comments, casts.

Every rewrite keeps the text's length, so that a mistake is still pointed at where it was typed.
"""

import re
from collections.abc import Collection

from burgers_core.model.formulas.dialects import Dialect
from burgers_core.model.formulas.spellings import is_function

_REAL_TYPE = r"(?:\w+\.)?(?:float(?:32|64)?|double)"
_ON_THE_GRID = r"(?:_like\([xt]\)|\((?:size\([xt]\)|[xt]\.shape(?:\[[01]\])?|len\([xt]\))\))"
_REWRITES = (
    (r"\(\*.*?\*\)|/\*.*?\*/|(?<=;)\s*(?:%|//).*", ""),
    (r"\\\[(?:Curly)?(Pi|Epsilon|Nu)\]", r" \1"),
    (rf"\.(?:astype|to|type)\(\s*{_REAL_TYPE}\s*\)|\.(?:flatten|ravel|squeeze|copy)\(\)", ""),
    (r"\.astype\(\s*(?:np\.)?int(?:32|64)?\s*\)", ".int()"),
    (rf",\s*(?:dtype\s*=\s*)?{_REAL_TYPE}\s*(?=\))|\((?:double|float)\)|\bdefault\s*=", ""),
    (rf"(?:\b\w+\.)?\bones{_ON_THE_GRID}", "(1)"),
    (rf"(?:\b\w+\.)?\bzeros{_ON_THE_GRID}", "(0)"),
)
_COMMENTS: dict[Dialect, str] = {"matlab": r"%.*", "c": r"//.*", "fortran": r"!.*"}
_LATEX_REWRITES = (
    (r"\\left\s*(?:\\lvert|\\vert|\|)|\\lvert", " abs("),
    (r"\\right\s*(?:\\rvert|\\vert|\|)|\\r(?:vert|floor|ceil)", ")"),
    (r"\\l(floor|ceil)", r" \1("),
    (r"(?<!\\)\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|rm)(?![a-zA-Z])", ""),
    (r"\\(?:text|mathrm|textrm|mbox|operatorname)\s*\{([^{}]*)\}", r" \1"),
    (r"(?<!\\)\\[,;:! ]|~|\$|^\s*\\[(\[]|\\[)\]]\s*$", ""),
    (r"\\(?:begin|end)\{(?:equation|align)\*?\}|&(?=\s*=)", ""),
    (r"(?<!\\)\\\{", "("),
    (r"\\\}", ")"),
    (r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    (r"\\le(?:q|qslant)?(?![a-zA-Z])", "<="),
    (r"\\ge(?:q|qslant)?(?![a-zA-Z])", ">="),
    (r"\\lt(?![a-zA-Z])", "<"),
    (r"\\gt(?![a-zA-Z])", ">"),
    (r"[,.]\s*(?=&|\\\\|\\end|$)", ""),
    (r"&\s*(?:otherwise|else(?:where)?)\b", "&true"),
    (r"&\s*(?:if|for|when)\b", "&"),
)

_PARAMETERS = r"(?P<parameters>[^()\[\]]*)"
_BODY = r"(?P<body>.*)"
_TYPES = r"(?:(?:const|static|inline|double|float|auto|real|let|var)\s+)"
_FUNCTION_FORMS = (
    rf"lambda\s(?P<parameters>[^:]*):{_BODY}",
    rf"def\s+\w+\({_PARAMETERS}\)[^:]*:{_BODY}",
    rf"@\s*\({_PARAMETERS}\){_BODY}",
    rf"\(?(?P<parameters>[\w\s,:]+)\)?\s*(?:\|?->|=>|↦|\\mapsto){_BODY}",
    rf"Function\[\{{?(?P<parameters>\w+)\}}?,{_BODY}\]",
    rf"function\s*\w*\({_PARAMETERS}\){_BODY}\bend",
    rf"{_TYPES}+\w+\s*\({_PARAMETERS}\)\s*\{{{_BODY}\}}",
)
_QUOTED = r"(?P<quote>['\"])(?P<body>[^'\"]*)(?P=quote)"
# Any other keyword of an Expression gives a name its value, which would be lost.
_IDLE_KEYWORD = r"\s*,\s*(?:(?:degree|element|domain)\s*=\s*[\w.]+(?:\(\))?|(?:nu|eps)=(?:nu|eps))"
_WRAPPERS = (
    rf"(?:return\b|@\.){_BODY}",
    rf"{_BODY};",
    _QUOTED,
    rf"(?:\w+\.)?(?:Expression|inline)\s*\(\(?\s*{_QUOTED}(?:,\s*\))?(?:{_IDLE_KEYWORD})*\s*\)",
)
_ASSIGNMENT = re.compile(
    rf"\s*{_TYPES}*(?:self\.)?(?P<name>[^\W\d][\w₀]*(?:\{{\w+\}})?)\s*"
    rf"(?:[(\[]{_PARAMETERS}[)\]])?\s*(?P<sign>[:.]?=(?![=>])|==)"
)
_NAMES_OF_U = re.compile(r"u_?[0₀]?|[fgy]|(?:u|g|bc)_?(?:[lrabd]|left|right|in|bc)", re.IGNORECASE)
_DERIVATIVES = re.compile(r"u_?\{?[xt]+\}?|du.*", re.IGNORECASE)


def bare_formula(text: str, dialect: Dialect, names: Collection[str]) -> tuple[str, str | None]:
    """Return the formula alone, and any name that a function around it gave the variable."""
    comment = _COMMENTS.get(dialect, r"(?<=[\s;])#.*")
    rewrites = [*_REWRITES, *_LATEX_REWRITES] if dialect == "latex" else [*_REWRITES]
    rewrites.append((r"&(?=[\s;]*$)" if dialect == "mathematica" else comment, ""))
    if re.search(r"\.piecewise\(\s*x\s*,", text):
        rewrites.append((r"(?<=[\[,])\s*lambda x:", ""))
    for pattern, replacement in rewrites:
        text = rewritten(text, pattern, replacement)
    parameter = None
    while peeled := _peeled(text, names):
        text, parameter = peeled[0], peeled[1] or parameter
    return text, parameter


def rewritten(text: str, pattern: str, replacement: str) -> str:
    """Replace a pattern, and pad with blanks so that every later position stays right."""
    return re.sub(pattern, lambda found: found.expand(replacement).ljust(len(found[0])), text)


def _peeled(text: str, names: Collection[str]) -> tuple[str, str | None] | None:
    """Return the text without its outermost layer and that layer's parameter, or None."""
    found = _ASSIGNMENT.match(text)
    if found and _names_the_formula(found, names):
        # In `u(L) = 1` at a boundary, the bracket holds a place and not a parameter.
        parameter = _parameter(found) if "x" in names and "pi" not in found[0].lower() else None
        return text[found.end() :].rjust(len(text)), parameter
    start, stop = len(text) - len(text.lstrip()), len(text.rstrip())
    for form in (*_WRAPPERS, *_FUNCTION_FORMS):
        if found := re.compile(form, re.DOTALL).fullmatch(text, start, stop):
            return (" " * found.start("body") + found["body"]).ljust(len(text)), _parameter(found)
    return None


def _names_the_formula(assignment: re.Match[str], names: Collection[str]) -> bool:
    name = assignment["name"]
    if assignment["sign"] == "==":  # as in NDSolve
        return name == "u" and assignment["parameters"] is not None
    if _NAMES_OF_U.fullmatch(name):
        return True
    # At a boundary, another name could stand for a flux.
    is_taken = name.lower() in (*names, "t", "nu", "pi", "e") or is_function(name.lower())
    return "x" in names and not is_taken and not _DERIVATIVES.fullmatch(name)


def _parameter(found: re.Match[str]) -> str | None:
    """Return the name of a function's only parameter, unless that is x, t or an index."""
    listed = found.groupdict().get("parameters") or ""
    only = re.fullmatch(rf"\s*{_TYPES}*([^\W\d]\w*?)_?\s*(?:::?\s*[\w.]+\s*)?", listed)
    return only[1] if only and only[1].lower() not in ("x", "t", "i", "j") else None
