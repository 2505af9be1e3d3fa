"""One step of a typed scheme, as a function of seven neighbouring values."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from burgers_core.model.flux import Flux
from burgers_core.model.formulas.tree import Node, evaluate, name, names_in, number, walk
from burgers_core.model.formulas.writing import to_text
from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.typed.notation import NEIGHBOURS, REACH, SIDES
from burgers_core.solvers.typed.reading import read_scheme

OFFSETS = np.arange(-REACH, REACH + 1)
_NAMES = list(NEIGHBOURS.values())
_LARGEST = 1e90
_INSTANT = 1e-40  # a Δt at which Δt·F is all due to the part of F that goes as 1/Δt


@dataclass(frozen=True)
class Stencil:
    """A typed scheme. Its text is in the user's u, and all else in the wave speed w = f′(u)."""

    text: str
    is_flux: bool
    flux: Flux

    @cached_property
    def formula(self) -> Node:
        """The tree to run. A flux's part in 1/Δt takes the `mesh_speed` of `lax-friedrichs`."""
        if not self.has_pole:
            return self._in_speeds
        instant = number(_INSTANT)
        residue = Node("*", (instant, _replaced(self._in_speeds, {"dt": instant}, self.flux)))
        per_step = Node("/", (name("mesh_speed"), name("dx"))), Node("/", (number(1), name("dt")))
        return Node("+", (self._in_speeds, Node("*", (Node("-", per_step), residue))))

    @cached_property
    def has_pole(self) -> bool:
        """Whether it is a flux that smears as much in a short step as in a long one."""
        if not self.is_flux or "dt" not in names_in(self._in_speeds):
            return False
        dt = np.array([_INSTANT, 2 * _INSTANT])
        first, second = dt * _value(self._in_speeds, {"a": 0.7, "b": 0.3, "dx": 1.0, "dt": dt})
        return bool(abs(first - second) < 1e-9 * abs(first))

    @cached_property
    def _in_speeds(self) -> Node:
        tree, flux = read_scheme(self.text, self.is_flux), self.flux
        to_u = {key: _affine(name(key), *flux.inverse) for key in (*SIDES, *_NAMES)}
        shift = -flux.a * _at_rest(flux) if self.is_flux else flux.c
        return _affine(_replaced(tree, to_u, flux), flux.a, shift)

    def face_flux(self, a: Any, b: Any, dt: Any, dx: float, smearing: float = 1.0) -> Floats:
        values = {"a": a, "b": b, "dt": dt, "dx": dx, "mesh_speed": smearing * dx / dt}
        return np.asarray(_value(self.formula, values) + 0 * a)

    def change(self, w: Floats, dt: Any, dx: float, eps: float, smearing: float = 1.0) -> Floats:
        """Return what a step adds to the middle one of seven rows. `dt` broadcasts to a row."""
        if not self.is_flux:
            values = dict(zip(_NAMES, w, strict=True)) | {"dt": dt, "dx": dx, "eps": eps}
            return np.asarray(_value(self.formula, values) - w[REACH] + 0 * dt)
        a, b = w[REACH - 1 : REACH + 1], w[REACH : REACH + 2]
        left, right = self.face_flux(a, b, dt, dx, smearing) - eps / dx * (b - a)
        return np.asarray(dt / dx * (left - right))


def for_flux(text: str, is_flux: bool, flux: Flux) -> str:
    """Rewrite a built-in scheme for Burgers' own flux as the same scheme for another."""
    tree = read_scheme(text, is_flux)
    is_general = is_flux and not any(node.kind in ("min", "max", "where") for node in walk(tree))
    if flux.is_standard or is_general:  # it knows the flux only as f, and asks for no direction
        return text
    to_w = {key: _affine(name(key), flux.a, flux.c) for key in (*SIDES, *_NAMES)}
    in_w = _replaced(tree, to_w, Flux())
    shift = _at_rest(flux) if is_flux else flux.inverse[1]
    return to_text(_affine(in_w, 1 / flux.a, shift))


def _value(formula: Node, values: Mapping[str, Any]) -> Floats:
    """Evaluate a formula, with NaN for a value so large that the analysis would overflow."""
    value = evaluate(formula, values)
    return np.where(np.abs(value) < _LARGEST, value, np.nan)


def _at_rest(flux: Flux) -> float:
    """Return f at the sonic point, where f′ = 0."""
    return float(evaluate(flux.formula, {"u": 0.0})) - flux.c**2 / (2 * flux.a)


def _replaced(node: Node, names: Mapping[str, Node], flux: Flux) -> Node:
    """Replace these names, and write out each call of f as that flux."""
    if node.kind == "name":
        return names.get(node.value, node)
    operands = tuple(_replaced(operand, names, flux) for operand in node.operands)
    if node.kind != "f":
        return node._replace(operands=operands)
    # The argument appears once, or nested calls would double the tree each time.
    square = Node("^", (_affine(operands[0], flux.a, flux.c), number(2)))
    return _affine(square, 1 / (2 * flux.a), _at_rest(flux))


def _affine(node: Node, factor: float, shift: float) -> Node:
    node = node if factor == 1 else Node("*", (number(factor), node))
    return Node("+", (node, number(shift))) if shift else node
