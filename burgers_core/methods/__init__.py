"""The methods, in the order of the menu."""

from burgers_core.methods.exponential import EXPONENTIAL
from burgers_core.methods.galerkin import GALERKIN
from burgers_core.methods.hermite import HERMITE
from burgers_core.methods.method import Method
from burgers_core.methods.quadrature import QUADRATURE

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        HERMITE,
        QUADRATURE,
        EXPONENTIAL,
        GALERKIN,
    )
}
