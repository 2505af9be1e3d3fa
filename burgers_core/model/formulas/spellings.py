"""What other languages call their functions, and what each means in ours.

A meaning is a formula in the arguments a, b and c. It uses each at most once, so that nested calls
cannot multiply the work.
"""

import re

from burgers_core.model.formulas.dialects import Dialect
from burgers_core.model.formulas.tree import FUNCTIONS

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
TRIGONOMETRIC = (*_CIRCULAR, *(f"{name}h" for name in _CIRCULAR))
WITH_LISTS = ("clip", "piecewise", "select", "which")  # read in `calls`

_C_FUNCTIONS = "sin cos tan asin acos atan atan2 sinh cosh tanh exp log log10 sqrt pow erf erfc"
SYNONYMS = {
    **{f"arc{name}": f"a{name}" for name in TRIGONOMETRIC if name != "cot"},
    **{f"ar{name}h": f"a{name}h" for name in _CIRCULAR},
    **{f"{name}{size}": name for name in _C_FUNCTIONS.split() for size in "fl"},
    **dict.fromkeys(("fabs", "fabsf", "fabsl", "absolute", "realabs"), "abs"),
    **dict.fromkeys(("maximum", "fmax", "fmaxf", "max_value"), "max"),
    **dict.fromkeys(("minimum", "fmin", "fminf", "min_value"), "min"),
    **dict.fromkeys(("power", "float_power", "realpow"), "pow"),
    **dict.fromkeys(("ifelse", "if_else", "conditional"), "where"),
    **dict.fromkeys(("clamp", "clip_by_value"), "clip"),
    **dict.fromkeys(("fix", "int", "integerpart"), "trunc"),
    **dict.fromkeys(("modulo", "floormod"), "mod"),
    **{"ln": "log", "sgn": "sign", "signum": "sign", "ceiling": "ceil", "rem": "fmod"},
    **{"arctan2": "atan2", "cosec": "csc", "cosech": "csch", "cuberoot": "cbrt"},
}

_IDENTITIES = "float double single real float32 float64 constant cast tensor array asarray boole"
_EVERYWHERE: dict[str, str] = {
    **{"csc": "1/sin(a)", "csch": "1/sinh(a)", "acot": "atan(1/a)", "acoth": "atanh(1/a)"},
    **{"asec": "acos(1/a)", "acsc": "asin(1/a)", "asech": "acosh(1/a)", "acsch": "asinh(1/a)"},
    **{f"{name}pi": f"{name}(pi*a)" for name in _CIRCULAR[:3]},
    **{f"{name}d": f"{name}(pi*a/180)" for name in _CIRCULAR},
    **{f"a{name}d": f"180*a{name}(a)/pi" for name in _CIRCULAR},
    **dict.fromkeys(("deg2rad", "radians"), "pi*a/180"),
    **dict.fromkeys(("rad2deg", "degrees"), "180*a/pi"),
    **{"exp2": "2^a", "exp10": "10^a", "abs2": "a^2", "rsqrt": "1/sqrt(a)", "negative": "-a"},
    **dict.fromkeys(("inv", "reciprocal"), "1/a"),
    **dict.fromkeys(("add", "plus"), "a + b"),
    **dict.fromkeys(("subtract", "minus"), "a - b"),
    **dict.fromkeys(("multiply", "times"), "a*b"),
    **dict.fromkeys(("divide", "true_divide", "rdivide", "rational"), "a/b"),
    **dict.fromkeys(("sigmoid", "expit", "logisticsigmoid"), "1/(1 + exp(-a))"),
    **{"relu": "max(a, 0)", "step": "heaviside(a)", "merge": "where(c, a, b)"},
    **{"unitstep": "a >= 0", "heavisidetheta": "heaviside(a)", "if": "where(a, b, c)"},
    **dict.fromkeys(("lt", "less"), "a < b"),
    **dict.fromkeys(("le", "less_equal", "lessequal"), "a <= b"),
    **dict.fromkeys(("gt", "greater"), "a > b"),
    **dict.fromkeys(("ge", "greater_equal", "greaterequal"), "a >= b"),
    **dict.fromkeys(("and", "logical_and"), "a != 0 and b != 0"),
    **dict.fromkeys(("or", "logical_or"), "a != 0 or b != 0"),
    **dict.fromkeys(("not", "logical_not"), "a == 0"),
    **dict.fromkeys(("ones_like", "one"), "1 + 0*a"),
    **dict.fromkeys(("zeros_like", "zero"), "0*a"),
    **dict.fromkeys(_IDENTITIES.split(), "a"),
}
_BY_DIALECT: dict[Dialect, dict[str, str]] = {
    "c": {"remainder": "ieee_remainder(a, b)"},
    "fortran": {
        **{f"d{name}": f"{name}(a)" for name in (*TRIGONOMETRIC, "atan", "exp", "log", "sqrt")},
        **{"dabs": "abs(a)", "dble": "a", "mod": "fmod(a, b)", "sign": "copysign(a, b)"},
        "atan": "atan2(a, b)",
    },
    "julia": {
        "sinc": "normal_sinc(a)",
        "log": "log(b)/log(a)",
        "round": "rint(a)",
        "atan": "atan2(a, b)",
    },
    "mathematica": {
        **{"sinc": "normal_sinc(a/pi)", "log": "log(b)/log(a)", "round": "rint(a)", "n": "a"},
        **{"atan": "atan2(b, a)", "arccot": "atan(1/a)", "ramp": "max(a, 0)"},
        **{"unitbox": "abs(a) <= 1/2", "unittriangle": "max(1 - abs(a), 0)"},
        **{"fractionalpart": "fmod(a, 1)", "unitstep": "a >= 0 and b >= 0"},
        "clip": "min(max(a, -1), 1)",
    },
    "matlab": {"sinc": "normal_sinc(a)", "pow2": "2^a"},
    "numpy": {
        **{"sinc": "normal_sinc(a)", "remainder": "mod(a, b)", "round": "rint(a)"},
        **{"square": "a^2", "floor_divide": "floor(a/b)", "full_like": "b + 0*a"},
    },
    "python": {"log": "log(a)/log(b)", "round": "rint(a)"},
}
# Why a call is refused where it has no meaning above.
DISAGREEMENTS = {
    "sinc": "sinc is sin(πx)/(πx) in NumPy and sin(x)/x in Mathematica: write the quotient",
    "log": "languages disagree on which argument of log is the base: write log(a)/log(base)",
    "atan": "languages disagree on the order of atan's arguments: write atan2(y, x)",
    "remainder": "remainder differs between C and NumPy: write mod or fmod",
    "square": "square is a power in NumPy and a wave in MATLAB: write x^2 or sign(sin(x))",
    "arccot": "arccot has two conventions: write atan(1/x) or pi/2 - atan(x)",
    "step": "languages disagree on the arguments of step: write a comparison, as x > 0.5",
}
_KNOWN = {*FUNCTIONS, *WITH_LISTS, *_EVERYWHERE, *DISAGREEMENTS}


def is_function(word: str, dialect: Dialect = "plain") -> bool:
    name = SYNONYMS.get(word, word)
    return name in _KNOWN or name in _BY_DIALECT.get(dialect, {})


def meanings(name: str, dialect: Dialect) -> dict[int, str]:
    """Return the formula that a call stands for, by its number of arguments. Ours have none."""
    tables = (_EVERYWHERE, _BY_DIALECT.get(dialect, {}))
    formulas = [table[name] for table in tables if name in table]
    return {len(set(re.findall(r"\b[abc]\b", formula))): formula for formula in formulas}


def argument_counts(name: str, dialect: Dialect) -> list[int]:
    own = FUNCTIONS[name].counts if name in FUNCTIONS else ()
    return sorted({*meanings(name, dialect), *own})
