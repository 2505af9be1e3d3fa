"""Find the values of u in a scheme, as textbooks and programs index them."""

import re
from typing import NamedTuple

from burgers_core.model.formulas.tokens import FormulaError

REACH = 3  # points on each side
# The name of each value of u in a tree, by its offset from the point that is updated.
NEIGHBOURS = {k: f"u[i{k:+d}]" if k else "u[i]" for k in range(-REACH, REACH + 1)}
SIDES = ("a", "b")  # the names of u[i] and u[i+1] in a flux
DIFFUSION = " + eps*dt/dx^2*(u[i+1] - 2*u[i] + u[i-1])"  # the usual end of an update

_ARRAY = r"u(?:_?(?:old|new|prev|next)|[no01]|_n(?=[\[(]))?|[vwqf]"
_INDEX = r"\s*[ijkmn]\s*(?:[-+−]\s*\d{1,9}\s*)?"
_INDICES = rf"{_INDEX}(?:,{_INDEX})?"
_SLICE = r"\s*(?:\d{1,9}\s*)?:\s*(?:(?:end|n[x]?)\s*)?(?:[-+]\s*\d{1,9}\s*)?"
_SUFFIX = rf"[_^](?:[ijkmn]|\{{{_INDICES}\}}|\({_INDEX}\))|\[{_INDICES}\]|\({_INDICES}\)"
_VALUE = re.compile(
    rf"(?<![a-z_.\\])(?:(?:\w+\.)?(?P<shift>roll|circshift|cshift)\(\s*(?P<shifted>{_ARRAY})\s*,"
    rf"\s*(?P<by>[-+]?\d{{1,9}})\s*\)|(?P<array>{_ARRAY})"
    rf"(?:[\[(](?P<slice>{_SLICE})[\])]|(?P<indices>(?:{_SUFFIX}){{1,2}})|(?<=[un])(?!\w)))",
    re.IGNORECASE,
)
_OTHER_INDEX = re.compile(rf"(?<![a-z_.\\])(?:(?:{_ARRAY})(?:\[|_[{{(])|un?\()", re.IGNORECASE)
_ONE_LEVEL = (
    "it must give the new value from one earlier time level. For an implicit or a multistep "
    "scheme, use CustomMethod in Python"
)


class Value(NamedTuple):
    start: int
    end: int
    offset: int  # from the point that is updated
    is_flux: bool  # f[i] stands for f(u[i])


def values_in(text: str, target: str = "") -> list[Value]:
    """Find each value of u in the text. `target` is what stood left of the equals sign."""
    found = list(_VALUE.finditer(text))
    for array_at in _OTHER_INDEX.finditer(text):
        if not any(match.start() <= array_at.end() < match.end() for match in found):
            reason = "an index must be i, or i plus or minus a whole number"
            raise FormulaError(reason, array_at.start())
    arrays = [(match["array"] or match["shifted"]).lower() for match in found]
    first = next((array for array in arrays if array != "f"), "")
    for match, array in zip(found, arrays, strict=True):
        if array not in (first, "f"):
            raise FormulaError(
                f"it has both “{first}” and “{array}”, and {_ONE_LEVEL}", match.start()
            )
        if re.fullmatch(r"[_^]\w[-+−]\d", text[match.end() - 2 : match.end() + 2]):
            raise FormulaError("put an index in braces, as in u_{i-1}", match.end())
    assigned = _VALUE.fullmatch(re.sub(r"^[a-zA-Z]\w*(?=[\[(])", "u", target.strip()))
    offsets = _sliced(found, assigned) | _indexed(found, assigned)
    values = []
    for match, array in zip(found, arrays, strict=True):
        offset = offsets.get(match, 0)
        if match["shift"]:
            offset = int(match["by"]) * (1 if match["shift"].lower() == "cshift" else -1)
        if abs(offset) > REACH:
            raise FormulaError(f"it may reach from u[i-{REACH}] to u[i+{REACH}]", match.start())
        values.append(Value(*match.span(), offset, array == "f"))
    return values


Offsets = dict[re.Match[str], int]


def _indexed(found: list[re.Match[str]], assigned: re.Match[str] | None) -> Offsets:
    """Find the offsets of indexed values. The time index is n, or else one that never changes."""
    indexed = {match: _indices(match) for match in found if match["indices"]}
    if not indexed:
        return {}
    first = next(iter(indexed.values()))
    varying = [k for k in first if any(other.get(k) != first[k] for other in indexed.values())]
    space = min(first, key=lambda letter: (letter == "n", letter not in varying, letter))
    target = _indices(assigned) if assigned and assigned["indices"] else {}
    is_implicit = any(target.get(k) == first[k] for k in first if k != space)
    for match, indices in indexed.items():
        if indices.keys() != first.keys():
            raise FormulaError("every value must have the same indices", match.start())
        if is_implicit or indices | {space: 0} != first | {space: 0}:
            raise FormulaError(_ONE_LEVEL, match.start())
    return {match: indices[space] - target.get(space, 0) for match, indices in indexed.items()}


def _indices(match: re.Match[str]) -> dict[str, int]:
    text = "".join(match["indices"].lower().replace("−", "-").split())
    return {letter: int(by or 0) for letter, by in re.findall(r"([a-z])([-+]\d+)?", text)}


def _sliced(found: list[re.Match[str]], assigned: re.Match[str] | None) -> Offsets:
    """Find the offsets of slices from the one assigned to, or a first that trims ends alike."""
    ends = {match: _ends(match) for match in found if match["slice"]}
    if not ends:
        return {}
    first, centre = next(iter(ends.items()))
    if assigned and assigned["slice"]:
        centre = _ends(assigned)
    elif centre[0] != -centre[1]:
        raise FormulaError("begin with the slice that is updated, as in u[1:] = …", first.start())
    for match, (start, stop) in ends.items():
        if stop - start != centre[1] - centre[0]:
            raise FormulaError("its slices differ in length", match.start())
    return {match: start - centre[0] for match, (start, _) in ends.items()}


def _ends(match: re.Match[str]) -> tuple[int, int]:
    """Return a slice's ends, counted from the first and the last element of the array."""
    start, stop = re.sub(r"[a-zA-Z\s]", "", match["slice"]).split(":")
    first = 1 if match[0].endswith(")") else 0  # round brackets count from 1
    return int(start or first) - first, int(stop or 0)
