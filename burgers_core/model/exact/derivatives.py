"""Exact derivatives by the chain rule. They hold everywhere but at a jump or a kink."""

from burgers_core.model.exact.program import Program
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import CONDITIONS, FUNCTIONS


def derivative(program: Program, result: int, variable: str) -> int:
    """Add the steps that differentiate the step `result`, and return the last of them."""
    found: dict[int, int] = {}
    for index in program.needed_by([result]):
        kind, operands, value = program.steps[index]
        slopes = [found[operand] for operand in operands]
        if kind == "name" and value == variable:
            found[index] = program.one
        elif kind in CONDITIONS or all(slope == program.zero for slope in slopes):
            found[index] = program.zero
        else:
            found[index] = _by_chain_rule(program, index, slopes)
    return found[result]


def _by_chain_rule(program: Program, index: int, slopes: list[int]) -> int:
    """Differentiate one step, given the derivatives of its operands."""
    kind, operands, value = program.steps[index]
    match kind:
        case "sum":
            return program.sum(*slopes)
        case "product":
            terms = (
                program.product(program.number(value), *operands[:k], slope, *operands[k + 1 :])
                for k, slope in enumerate(slopes)
            )
            return program.sum(*terms)
        case "/":  # without the square of the divisor, which would overflow sooner
            dividend = program.apply("-", slopes[0], program.product(index, slopes[1]))
            return program.apply("/", dividend, operands[1])
        case "where":
            return program.apply("where", operands[0], *slopes[1:])
        case "min" | "max":
            takes_first = program.apply("<" if kind == "min" else ">", *operands)
            return program.apply("where", takes_first, *slopes)
    function = FUNCTIONS["pow" if kind == "^" else kind]
    meanings = {"a": operands[0], "b": operands[-1], "y": index}
    terms = (
        program.product(slope, program.add(parse(partial, ("a", "b", "y")), meanings))
        for partial, slope in zip((function.by_a, function.by_b), slopes, strict=False)
    )
    return program.sum(*terms)
