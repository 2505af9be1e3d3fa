"""What names, headers and comments say: which variable is which, and at what times."""

import re
from typing import Literal

import numpy as np

from burgers_core.files.contents import LONGEST_NAME, Array

Role = Literal["x", "t", "u", "index", "other", ""]

_UNIT = re.compile(r"\s*[\[(].*[\])]\s*$|\s+/\s*\w{1,3}$")
_DEDALUS_SUFFIX = re.compile(r"_hash_[0-9a-f]*$|(?<=/[a-z])/\d\.\d+$")  # x_hash_3f1a, or x/1.5
_CORNER = re.compile(r"(?:x|t|time)\s*[/\\|]\s*(?:x|t|time)", re.IGNORECASE)
_AFFIX = r"(?:s|[ijkn]|c|vals?|values|grid|mesh|coords?|coordinates?|points|pts|star|vec|arr"
_AFFIX += r"|array|list|out|all|data|nodes|cent(?:er|re)s?|edges|faces|eval|span|test|save|hist)?"
_ROLES: dict[Role, re.Pattern[str]] = {
    "x": re.compile(
        rf"(?:grid|mesh|cell)?(?:x|xx|pos|position|space){_AFFIX}|grid|mesh|nodes|points0"
    ),
    "t": re.compile(rf"(?:grid|sim|simulation)?(?:t|tt|time|zeit|temps|tiempo){_AFFIX}"),
    "u": re.compile(
        rf"(?:u|uu|usol|sol|solution|velocity|tensor|value){_AFFIX}"
        r"|[uy]?(?:num|numeric|numerical|approx|computed|pred|predicted|prediction|h)"
    ),
    "index": re.compile(r"[ijkn]|id|idx|index|step|iter|iteration|row|node|cell|no|nr|unnamed0"),
    "other": re.compile(
        r".*(?:err|(?<!finite)diff(?!us)|resid|loss|seed).*|[uy]std|wall(?:clock)?time|worldtime"
    ),
}
_NOT_THE_RESULT = re.compile(
    r"exa[ck]t|true|truth|ref|analyt|(?<!f)init|input|^u_?(?:0|ex|ic)$", re.IGNORECASE
)
_INITIAL = re.compile(
    r"a|input|inputs|ic|u_?(?:0|ic|init|initial)|init|initial(?:_?conditions?)?", re.I
)
_BY_PRODUCT = re.compile(
    r"[uy]?(?:old|prev|previous|hat)|u(?:n|x|xx|t)|d2?ud[xt]2?|d[xt]|grad\w*|f|flux\w*|rhs"
    r"|mass|energy|entropy|cfl|weights?|volumes?|level|elem(?:ent)?(?:id)?"
)
VISCOSITY = r"nu|eps|epsilon|visc|viscosity|ν|ε"
FINAL_TIME = r"t_?(?:end|final|max|f|stop)|(?:final|end)_?time"
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[ed][-+]?\d+)?"
_WHOLE_NUMBER = rf"({_NUMBER})(?![\d*/^]|\.\d|\s*[*/]|\s*(?:pi|π))"
_STOPWATCH = re.compile(
    r"(?<![^\W_])(?:elapsed|cpu|gpu|wall|clock|run|exec|comput|calc|solve|process|train)[a-z]{0,9}"
    r"[ _-]time",
    re.IGNORECASE,
)
_STATED_TIME = re.compile(
    rf"(?<![^\W_])(?<!delta )(?<!delta_)"
    rf"(?:t|time|solutiontime|zeit)\s*(?:\(s\)|\[s\])?\s*(?:[=:]\s*|\s){_WHOLE_NUMBER}(?!:\d)",
    re.IGNORECASE,
)
_LISTED_TIMES = re.compile(r"(?<!\w)(?:t|times?)\b[^\d=:]{0,12}[=:\s,;]\s*(.*)", re.IGNORECASE)
_FRAME_NUMBER = r"(\d+(?:[.,p]\d+)?(?:e[-+]\d+)?)"
_TIME_IN_NAME = re.compile(
    r"(?<![^\W_])(?<!delta_)(?:t|time)(?:\s*=\s*(\d+(?:[.,]\d+)?)|[_ ]?(\d+[.p]\d+))"
    r"(e[-+]?\d+)?",
    re.IGNORECASE,
)


def role_of(name: str) -> Role:
    """Say what a variable or column is by its name, in any letter case and with any unit."""
    name = name[:LONGEST_NAME].strip()
    if _CORNER.fullmatch(name):
        return ""
    path = _DEDALUS_SUFFIX.sub("", _UNIT.sub("", name))
    word = re.sub(r"[\W_]", "", re.split(r"[/.]", path)[-1].lower())
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(word)), "")


def rank_as_solution(name: str) -> int:
    """Rank a name from 0, as for u, upward the less likely it is to be the result to judge."""
    role = role_of(name)
    if role in ("index", "other"):
        return 9
    if _NOT_THE_RESULT.search(name):
        return 5
    return 0 if role == "u" or not name else 1


def is_initial(name: str) -> bool:
    """Whether a variable is named as an initial condition."""
    return bool(_INITIAL.fullmatch(re.split(r"[/.]", name)[-1]))


def is_unlike_u(name: str) -> bool:
    """Whether a name is that of an error or of Fourier coefficients, which do not resemble u."""
    return role_of(name) == "other" or name.lower().endswith("hat")


def is_self_explanatory(name: str) -> bool:
    """Whether a name says that it is not the result: an exact solution, an error or a flux."""
    word = re.sub(r"[\W_]", "", re.split(r"/(?!d)|\.", _UNIT.sub("", name))[-1].lower())
    return rank_as_solution(name) >= 5 or is_initial(name) or bool(_BY_PRODUCT.fullmatch(word))


def is_timed_heading(cell: str) -> bool:
    """Whether a heading is a time, such as "0.5", "u(0.5)", "u(x, 1)" or "t0.5"."""
    return bool(re.fullmatch(rf"(?:u?_?t_?|u\((?:x, ?)?)?{_NUMBER}\)?", cell, re.IGNORECASE))


def stated_times(comment: str) -> list[float]:
    """Return each time in a comment such as "t = 0.5" or "u(t=0) u(t=0.1)"."""
    return [_number(text) for text in _STATED_TIME.findall(_STOPWATCH.sub("", comment))]


def listed_times(comment: str) -> list[float]:
    """Return the times in a comment such as "times: 0, 0.1, 0.2"."""
    if not (found := _LISTED_TIMES.search(comment)):
        return []
    listed = found[1]
    if "." in listed or not re.search(r"\d[;\s]", listed):  # the commas are no decimal commas
        listed = listed.replace(",", " ")
    return [_number(text) for text in re.findall(_NUMBER, listed, re.IGNORECASE)]


def stated_value(comment: str, names: str) -> float | None:
    """Return the number in a comment such as "nu = 0.1", if the pattern `names` matches nu."""
    found = re.search(rf"(?<!\w)(?:{names})\s*[=:]\s*{_WHOLE_NUMBER}", comment, re.IGNORECASE)
    return _number(found[1]) if found else None


def time_in_name(name: str) -> float | None:
    """Return the time in a name such as "u_t0.5.csv" or "t=2". "u_t200" may be a step: None."""
    found = _TIME_IN_NAME.findall(name)
    return _number("".join(found[0])) if len(found) == 1 else None


def number_in_name(name: str) -> float | None:
    """Return the number after t in a name, even a whole one: a time, or perhaps a step."""
    found = re.findall(r"(?<![^\W_])(?<!delta_)(?:t|time)[_ =]*" + _FRAME_NUMBER, name, re.I)
    return _number(found[0]) if len(found) == 1 else None


def frame_numbers(names: list[str]) -> tuple[str, list[float]] | None:
    """Return the word before the number in which the names differ, and each name's number."""
    times = [time for name in names if (time := number_in_name(name)) is not None]
    if len(set(times)) == len(names):
        return "t", times
    parts = [re.split(_FRAME_NUMBER, name, flags=re.IGNORECASE) for name in names]
    if len({tuple(each[::2]) for each in parts}) > 1:
        return None
    differing = [k for k in range(1, len(parts[0]), 2) if len({each[k] for each in parts}) > 1]
    if len(differing) != 1:
        return None
    k = differing[0]
    numbers = [_number(each[k]) for each in parts]
    word = re.split(r"[\W_]+", parts[0][k - 1].lower().rstrip("_-=./ "))[-1]
    return (word, numbers) if len(set(numbers)) == len(names) else None


def header_numbers(cells: list[str]) -> Array | None:
    """Return the numbers in cells such as "t=0.1" or "u_0.1", if each has one and they differ."""
    numbers = []
    for cell in cells:
        with_point = re.sub(r"(?<=\d)[p_](?=\d)", ".", cell[:80])  # t0p25, t_0_25
        found = stated_times(cell[:80]) or [
            _number(text) for text in re.findall(_NUMBER, with_point, re.IGNORECASE)
        ]
        if len(found) != 1:
            return None
        numbers.append(found[0])
    return np.array(numbers) if numbers and len(set(numbers)) == len(numbers) else None


def header_role(cells: list[str]) -> Role:
    """Say whether a header's cells are all times, as "t=0.1" is, or all places, as "x=0.1" is."""
    if all(stated_times(cell[:80]) for cell in cells):
        return "t"
    return "x" if all(re.search(r"\bx\s*=", cell[:80], re.IGNORECASE) for cell in cells) else ""


def _number(text: str) -> float:
    """Convert a number that may be spelt 0,5 or 0p5 or 5d-1."""
    return float(text.lower().replace(",", ".").replace("p", ".").replace("d", "e"))
