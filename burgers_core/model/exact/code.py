"""Write a source as a function in another language, for people to put into their own solver."""

import textwrap
from collections import Counter
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from burgers_core.model.exact.program import Program
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import (
    CONDITIONS,
    CONSTANTS,
    FUNCTIONS,
    UNDEFINED,
    Node,
    filled,
    name,
    number,
    walk,
)
from burgers_core.model.formulas.writing import bracketed, number_text, to_text

_ONE_LINE = 240  # characters. A longer source gets names for its parts.
_LONGEST_PART, _SHORTEST_NAMED = 100, 8
_ARITHMETIC = ("+", "-", "*", "/", "^", "negate")
Lines = list[tuple[str, str]]  # of a name and its value, the last of which is `s`


class _Language(NamedTuple):
    # It is given the lines, the constants as text, and the names and operations that are used.
    write: Callable[[Lines, dict[str, str], set[str]], str]
    literal: Callable[[float], str]
    call: str  # the form of a function's name, where it is the same as ours
    forms: Mapping[str, str | None]  # of the other operations; None where it has no such function
    truth: str  # a condition as a number
    undefined: str  # where no case of a definition applies


def _python(lines: Lines, constants: dict[str, str], used: set[str]) -> str:
    imports = "import numpy as np\n"
    if any(kind.startswith("erf") for kind in used):
        imports += "from scipy import special\n"
    body = "".join(f"    {variable} = {value}\n" for variable, value in lines[:-1])
    head = f"def source(x, t, eps={constants['eps']}):"
    return f"{imports}\n\n{head}\n{body}    return {lines[-1][1]}\n"


def _c(lines: Lines, constants: dict[str, str], used: set[str]) -> str:
    defined = [line for line in constants.items() if line[0] in used] + lines[:-1]
    body = "".join(f"    const double {key} = {value};\n" for key, value in defined)
    head = "#include <math.h>\n\ndouble source(double x, double t)"
    return f"{head}\n{{\n{body}    return {lines[-1][1]};\n}}\n"


def _fortran(lines: Lines, constants: dict[str, str], used: set[str]) -> str:
    statements = [
        "implicit none",
        "double precision, intent(in) :: x, t",
        *(f"double precision, parameter :: {k} = {v}" for k, v in constants.items() if k in used),
        "double precision :: " + ", ".join(variable for variable, _ in lines),
        *(f"{variable} = {value}" for variable, value in lines),
    ]
    # A line may be continued in the middle of a word, if the next begins with & too.
    body = "".join(
        "  " + "&\n    &".join(textwrap.wrap(statement, 90, drop_whitespace=False)) + "\n"
        for statement in statements
    )
    return f"elemental function source(x, t) result(s)\n{body}end function source\n"


def _matlab(lines: Lines, constants: dict[str, str], used: set[str]) -> str:
    if "eps" in used:  # that name is the machine's precision there
        lines = [("nu", constants["eps"]), *lines]
    body = "".join(f"  {variable} = {value};\n" for variable, value in lines)
    code = f"function s = source(x, t)\n{body}end\n"
    if "where" in used:
        code += (
            "\nfunction y = where(c, a, b)\n  z = zeros(size(c + a + b));\n"
            "  c = logical(c + z); a = a + z; y = b + z;\n  y(c) = a(c);\nend\n"
        )
    return code


def _double(value: float) -> str:
    text = number_text(value)
    return text.replace("e", "d") if "e" in text else f"{text}d0"


LANGUAGES = {
    "Python": _Language(
        _python,
        number_text,
        "np.{}",
        {
            **{key: f"np.{key}" for key in CONSTANTS},
            **{f"a{f}": f"np.arc{f}({{}})" for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
            **{f: f"special.{f}({{}})" for f in ("erf", "erfc", "erfcx", "erfinv")},
            "^": "{}**{}",
            "and": "({}) & ({})",
            "or": "({}) | ({})",
            "atan2": "np.arctan2({}, {})",
            "min": "np.minimum({}, {})",
            "max": "np.maximum({}, {})",
        },
        "np.where({}, 1.0, 0.0)",
        "np.nan",
    ),
    "C": _Language(
        _c,
        lambda value: repr(float(value)),
        "{}",
        {
            **{ours: f"f{ours}({{}}, {{}})" for ours in ("min", "max")},
            "^": "pow({}, {})",
            "and": "({}) && ({})",
            "or": "({}) || ({})",
            "where": "({} ? {} : {})",
            "abs": "fabs({})",
            "sign": "copysign(1.0, {})",
            "mod": "(({0}) - ({1})*floor(({0})/({1})))",
            "erfcx": "(exp(pow({0}, 2.0))*erfc({0}))",
            "erfinv": None,
        },
        "({} ? 1.0 : 0.0)",
        "NAN",
    ),
    "Fortran": _Language(
        _fortran,
        _double,
        "{}",
        {
            "floor": "dble(floor({}))",
            "ceil": "dble(ceiling({}))",
            **dict.fromkeys(("rint", "round"), "anint({})"),
            "^": "{}**{}",
            "!=": "{} /= {}",
            "and": "({}) .and. ({})",
            "or": "({}) .or. ({})",
            "where": "merge({1}, {2}, {0})",
            "sign": "sign(1d0, {})",
            "copysign": "sign({}, {})",
            "trunc": "aint({})",
            "mod": "modulo({}, {})",
            "fmod": "mod({}, {})",
            "log2": "(log({})/log(2d0))",
            "log1p": "log(1d0 + ({}))",
            "expm1": "(exp({}) - 1d0)",
            "cbrt": "sign(abs({0})**(1d0/3d0), {0})",
            "erfcx": "erfc_scaled({})",
            "erfinv": None,
        },
        "merge(1d0, 0d0, {})",
        "huge(1d0)",
    ),
    "MATLAB": _Language(
        _matlab,
        number_text,
        "{}",
        {
            **{sign: f"{{}}.{sign}{{}}" for sign in "*/^"},
            "e": "exp(1)",
            "eps": "nu",
            "!=": "{} ~= {}",
            "and": "({}) & ({})",
            "or": "({}) | ({})",
            "trunc": "fix({})",
            "rint": "round({})",
            "fmod": "rem({}, {})",
            "cbrt": "nthroot({}, 3)",
            "copysign": "(abs({}).*sign({}))",
        },
        "double({})",
        "NaN",
    ),
}


def source_code(program: Program, result: int, eps: float) -> dict[str, str]:
    """Write one step as a function `source(x, t)`, in each language that has what it needs."""
    parts = _parts(program, result)
    nodes = [node for _, part in parts for node in walk(part)]
    used = {node.value if node.kind == "name" else node.kind for node in nodes}
    return {
        title: language.write(
            [(variable, _text(part, language)) for variable, part in parts],
            {key: language.literal(value) for key, value in (CONSTANTS | {"eps": eps}).items()},
            used,
        )
        for title, language in LANGUAGES.items()
        if all(language.forms.get(kind, kind) for kind in used)
    }


def _parts(program: Program, result: int) -> list[tuple[str, Node]]:
    """Return one named formula if that is short, or else one for each long or repeated part."""
    order = program.needed_by([result])
    uses = Counter(operand for index in order for operand in program.steps[index].operands)
    trees: dict[int, Node] = {}
    for index in order:
        trees[index] = _tree(program, index, trees)
        if len(to_text(trees[index])) > _ONE_LINE:
            break
    else:
        return [("s", trees[result])]
    parts: list[tuple[str, Node]] = []
    for index in order:
        tree = trees[index] = _tree(program, index, trees)
        longest = _SHORTEST_NAMED if uses[index] > 1 else _LONGEST_PART
        if index != result and tree.operands and len(to_text(tree)) > longest:
            parts.append((f"w{len(parts) + 1}", tree))
            trees[index] = name(parts[-1][0])
    return [*parts, ("s", trees[result])]


def _tree(program: Program, index: int, trees: Mapping[int, Node]) -> Node:
    kind, operands, value = program.steps[index]
    given = tuple(trees[operand] for operand in operands)
    if kind == "sum":
        return reduce(_added, sorted(given, key=_is_negative))
    if kind == "product":
        powers = [(factor, len(list(same))) for factor, same in groupby(given)]
        factors = [f if count == 1 else Node("^", (f, number(count))) for f, count in powers]
        if abs(value) != 1:
            factors.insert(0, number(abs(value)))
        product = reduce(_multiplied, factors)
        return Node("negate", (product,)) if value < 0 else product
    if kind in FUNCTIONS and (portable := FUNCTIONS[kind].portable):
        return filled(parse(portable, ("a", "b")), {"a": given[0], "b": given[-1]})
    return Node(kind, given, value)


def _is_negative(term: Node) -> bool:
    return term.kind == "negate" or (term.kind == "number" and term.value < 0)


def _added(total: Node, term: Node) -> Node:
    if not _is_negative(term):
        return Node("+", (total, term))
    return Node("-", (total, term.operands[0] if term.operands else number(-term.value)))


def _multiplied(product: Node, factor: Node) -> Node:
    if factor.kind == "/" and factor.operands[0] == number(1):
        return Node("/", (product, factor.operands[1]))
    return Node("*", (product, factor))


def _text(node: Node, language: _Language) -> str:
    kind, operands, value = node
    if node == UNDEFINED:
        return language.undefined
    if kind == "number":
        return language.literal(value)
    if kind == "name":
        return language.forms.get(value) or str(value)
    if kind in CONDITIONS:
        return language.truth.format(_condition(node, language))
    parts = [_text(operand, language) for operand in operands]
    if kind == "where":
        parts[0] = _condition(operands[0], language)
    if kind == "^" and operands[1].kind == "number" and operands[1].value.is_integer():
        parts[1] = number_text(operands[1].value)  # Fortran raises a negative base only to these
    if kind == "negate":  # −(a·b) is (−a)·b
        return f"-({parts[0]})" if operands[0].kind in ("+", "-", "negate") else f"-{parts[0]}"
    if kind in _ARITHMETIC:
        parts = [f"({p})" if needs else p for p, needs in zip(parts, bracketed(node), strict=True)]
    if form := language.forms.get(kind):
        return form.format(*parts)
    if kind in _ARITHMETIC:
        return (f" {kind} " if kind in "+-" else kind).join(parts)
    return f"{language.call.format(kind)}({', '.join(parts)})"


def _condition(node: Node, language: _Language) -> str:
    if node.kind not in CONDITIONS:
        node = Node("!=", (node, number(0)))
    write = _condition if node.kind in ("and", "or") else _text
    form = language.forms.get(node.kind) or f"{{}} {node.kind} {{}}"
    return form.format(*(write(operand, language) for operand in node.operands))
