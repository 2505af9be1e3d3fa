"""The methods, in the order of the menu."""

from burgers_core.methods.adaptive import ADAPTIVE
from burgers_core.methods.cubic import CUBIC, MODIFIED_CUBIC
from burgers_core.methods.differences import TAYLOR, UPWIND
from burgers_core.methods.exponential import EXPONENTIAL
from burgers_core.methods.galerkin import GALERKIN
from burgers_core.methods.hermite import HERMITE
from burgers_core.methods.linear_elements import PAG, SGA, SKEEL_BERZINS
from burgers_core.methods.method import MAIN, Method
from burgers_core.methods.orthogonal import OCFE, OCM
from burgers_core.methods.quadrature import QUADRATURE

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        HERMITE,
        QUADRATURE,
        EXPONENTIAL,
        GALERKIN,
        ADAPTIVE,
        CUBIC,
        MODIFIED_CUBIC,
        OCM,
        OCFE,
        SKEEL_BERZINS,
        TAYLOR,
        SGA,
        PAG,
        UPWIND,
    )
}
MAIN_METHODS = tuple(name for name, method in METHODS.items() if method.group == MAIN)
