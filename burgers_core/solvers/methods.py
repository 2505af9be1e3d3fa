"""The methods, in the order of the menu."""

from dataclasses import replace

from burgers_core.model.case import Case
from burgers_core.solvers.adaptive.family import ADAPTIVE
from burgers_core.solvers.auto import AutoMethod
from burgers_core.solvers.banded.methods.cubic import CUBIC, MODIFIED_CUBIC
from burgers_core.solvers.banded.methods.differences import TAYLOR, UPWIND
from burgers_core.solvers.banded.methods.exponential import EXPONENTIAL
from burgers_core.solvers.banded.methods.ftcs import FTCS
from burgers_core.solvers.banded.methods.galerkin import GALERKIN
from burgers_core.solvers.banded.methods.hermite import HERMITE
from burgers_core.solvers.banded.methods.linear_elements import PAG, SGA, SKEEL_BERZINS
from burgers_core.solvers.banded.methods.orthogonal import OCFE, OCM
from burgers_core.solvers.banded.methods.quadrature import QUADRATURE
from burgers_core.solvers.banded.methods.quasi_interpolation import BSQI
from burgers_core.solvers.custom.update import TypedMethod
from burgers_core.solvers.finite_volume.schemes import FINITE_VOLUMES, INVISCID_UPWIND, MUSCL
from burgers_core.solvers.finite_volume.typed import TYPED_FLUX
from burgers_core.solvers.fourier.family import FOURIER
from burgers_core.solvers.method import AUTOMATIC, MAIN, Method

AUTO = AutoMethod(
    name="auto",
    title="Automatic",
    group=AUTOMATIC,
    summary="`hermite` while a uniform mesh is accurate and quick, `adaptive` beyond, "
    "and `muscl` at ε = 0",
    source="",
    order=None,
    stepper="stiff",
    inviscid=True,
    uniform=HERMITE,
    adaptive=ADAPTIVE,
    finite_volume=MUSCL,
)
CUSTOM = TypedMethod(
    name=TYPED_FLUX.name,
    title=TYPED_FLUX.title,
    group="Your own",
    summary="a numerical flux on cells, or an update of u[i] on nodes, as you type it",
    source="",
    order=None,
    stepper="euler",
    inviscid=True,
    options={"numerical_flux": None, "update": None},
    with_flux=TYPED_FLUX,
)
METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        HERMITE,
        QUADRATURE,
        EXPONENTIAL,
        GALERKIN,
        AUTO,
        ADAPTIVE,
        CUBIC,
        MODIFIED_CUBIC,
        OCM,
        OCFE,
        SKEEL_BERZINS,
        TAYLOR,
        SGA,
        PAG,
        BSQI,
        FTCS,
        replace(UPWIND, inviscid_form=INVISCID_UPWIND),
        *FINITE_VOLUMES,
        FOURIER,
        CUSTOM,
    )
}
MAIN_METHODS = tuple(name for name, method in METHODS.items() if method.group == MAIN)


def method_of(setting: "str | Method") -> Method:
    """Return the method that a value of the setting `method` stands for."""
    return setting if isinstance(setting, Method) else METHODS[setting]


def default_method(case: Case) -> str:
    return (AUTO.finite_volume if case.eps == 0 else HERMITE).name
