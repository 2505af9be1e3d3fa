"""One cell of a table as a number, in the spellings of C, Fortran, MATLAB and spreadsheets."""

import math
import re

_NOT_FINITE = re.compile(
    r"[-+]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan|inf)\d*|∞|\*{3,})"
    r"|n/?a|null|none|missing|indeterminate|#(?:n/a|num!|div/0!|value!)"
)
# Fortran writes 1.0D-03, and leaves out the letter of an exponent with three digits.
_FORTRAN = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[dq]([-+]?\d+)|(?<=\d\d)([-+]\d{3}))")
_POWER = re.compile(r"\s*(?:[×x*]\s*10\^|\*\^)")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[, ']\d{3})+\.\d+"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[. ']\d{3})+,\d+"),
}
_LONGEST = 400  # characters; %f writes 1e308 in full


def number_in(cell: str, decimal: str = ".") -> float | None:
    """Return the number in a cell, or None. An empty cell is NaN, as pandas writes it."""
    text = cell.strip().strip("\"'").strip().lower()
    if len(text) > _LONGEST or "_" in text:
        return None
    if not text or _NOT_FINITE.fullmatch(text):
        return math.nan
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^-+\d{decimal}]", "", text)
    if decimal == ",":
        if "." in text or text.endswith(","):
            return None
        text = text.replace(",", ".")
    if fortran := _FORTRAN.fullmatch(text):
        text = f"{fortran[1]}e{fortran[2] or fortran[3]}"
    try:
        return float(_POWER.sub("e", text))
    except ValueError:
        return _real_part(text)


def _real_part(text: str) -> float | None:
    """Read NumPy's (1+0j) or MATLAB's 1+0i as real, if the imaginary part is only rounding."""
    if not re.search(r"(?:\d\s*[-+].*|^0)[ij]\)?$", text):
        return None
    try:
        value = complex(re.sub(r"i(?=\)?$)", "j", text).replace(" ", "").replace("+-", "-"))
    except ValueError:
        return None
    return value.real if abs(value.imag) <= 1e-6 * max(1, abs(value.real)) else None
