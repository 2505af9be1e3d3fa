"""Derivatives of every function against differences, and the source in each language."""

import shutil
import subprocess

import numpy as np
import pytest

from burgers_core.model.exact.code import source_code
from burgers_core.model.exact.derivatives import derivative
from burgers_core.model.exact.program import Program
from burgers_core.model.exact.residual import residual_of
from burgers_core.model.formulas.parser import parse
from burgers_core.model.formulas.tree import FUNCTIONS, UNDEFINED, Node, evaluate

X, T, EPS = np.array([0.13, 0.38, 0.61, 0.87]), 0.7, 0.05


def parsed(text):
    return parse(text, ("x", "t", "eps"))


def call_of(function):
    """With arguments inside its domain."""
    first = "1.2 + x^2*t" if function == "acosh" else "0.1 + x^2*t"
    if function == "where":
        return Node(function, (parsed("x < 0.5 and t != 0"), parsed("x^3"), parsed("sin(x*t)")))
    operands = (first, "0.26 + x/9")[: FUNCTIONS[function].counts[0]]
    return Node(function, tuple(map(parsed, operands)))


FORMULAS = {name: call_of(name) for name in FUNCTIONS} | {
    text: parsed(text)
    for text in (
        "x^x - (-x)^3/e^(x*t)",
        "-(x - t)/(1 - x/3)/(2 + eps*x) - pi*x*x",
        "(x < 0.5)*x^2 - (x > 0.2 or t < 0) + max(x^2, 0.3, t*x)",
    )
}
FORMULAS["cases"] = Node("where", (parsed("x > 0"), parsed("x^2"), UNDEFINED))


@pytest.mark.parametrize("name", FORMULAS)
def test_two_derivatives_agree_with_differences(name):
    formula, program, h = FORMULAS[name], Program(), 1e-4
    slope = derivative(program, program.add(formula), "x")
    found = program.evaluate([slope, derivative(program, slope, "x")], {"x": X, "t": T, "eps": EPS})
    left, here, right = (evaluate(formula, {"x": X + s, "t": T, "eps": EPS}) for s in (-h, 0, h))
    assert found[0] + 0 * X == pytest.approx((right - left) / (2 * h), rel=1e-6, abs=1e-7)
    assert found[1] + 0 * X == pytest.approx((left - 2 * here + right) / h**2, rel=1e-5, abs=1e-5)


def test_a_long_product_stays_a_short_program():
    formula = parsed("*".join(f"(1+x*t/{k})" for k in range(3, 40)))
    assert len(residual_of(formula, 1.0, 0.0, True).program.steps) < 5000


def run_python(code, _):
    names = {}
    exec(code, names)
    return names["source"](X, T)


def compiled(compiler, file, code, folder):
    (folder / file).write_text(code)
    subprocess.run([compiler, file, "-o", "main", "-lm"], cwd=folder, check=True)
    return subprocess.check_output([folder / "main"], text=True).split()


def run_c(code, folder):
    calls = "".join(f'printf("%.17g ", source({x}, {T}));' for x in X)
    return compiled("cc", "main.c", f"#include <stdio.h>\n{code}int main() {{{calls}}}", folder)


def run_fortran(code, folder):
    calls = "".join(f"print *, source({x}d0, {T}d0)\n" for x in X)
    return compiled("gfortran", "main.f90", f"program main\n{calls}contains\n{code}end\n", folder)


def run_matlab(code, folder):
    (folder / "source.m").write_text(code)
    command = ["octave-cli", "-q", "--eval", f"printf('%.17g ', source({X.tolist()}, {T}))"]
    return subprocess.check_output(command, cwd=folder, text=True).split()


@pytest.mark.parametrize(
    ("language", "tool", "run"),
    [
        ("Python", None, run_python),
        ("C", "cc", run_c),
        ("Fortran", "gfortran", run_fortran),
        ("MATLAB", "octave-cli", run_matlab),
    ],
)
@pytest.mark.parametrize("is_long", [False, True])
def test_the_copied_source_gives_the_residual(language, tool, run, is_long, tmp_path):
    if tool and not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    formula = parsed("sin(pi*x)*exp(-t)")
    for name, term in FORMULAS.items() if is_long else ():
        if name != "erfinv" or language in ("Python", "MATLAB"):
            formula = Node("+", (formula, term))
    residual = residual_of(formula, 1.0, 0.0, True)
    code = source_code(residual.program, residual.total, EPS)[language]
    expected = residual.value(residual.total, {"x": X, "t": T, "eps": EPS})
    if not is_long:
        u = np.sin(np.pi * X) * np.exp(-T)
        expected = u * (np.pi * np.exp(-T) * np.cos(np.pi * X) - 1 + EPS * np.pi**2)
    assert np.array(run(code, tmp_path), dtype=float) == pytest.approx(expected, rel=1e-12)
