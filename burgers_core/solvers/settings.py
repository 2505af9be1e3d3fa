"""Every setting. The keyword, the query parameter, the control and the docs all come from here."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Annotated, Any, NamedTuple, Protocol, TypeAlias, TypedDict

from numpy.typing import ArrayLike

from burgers_core.errors import SettingsError
from burgers_core.model.flux import FluxReader
from burgers_core.model.formulas.tokens import Ambiguous, FormulaError
from burgers_core.model.problems import PROBLEMS
from burgers_core.model.problems.random_field import CovarianceReader
from burgers_core.model.readers import (
    BoundaryReader,
    Choice,
    ExactReader,
    InitialReader,
    Number,
    OnOff,
    SourceReader,
    Times,
)
from burgers_core.model.setting_names import unknown_setting
from burgers_core.solvers.banded.steppers import STEPPERS
from burgers_core.solvers.custom.function import CustomMethod
from burgers_core.solvers.finite_volume.limiters import LIMITERS
from burgers_core.solvers.methods import METHODS
from burgers_core.solvers.typed.reading import SchemeReader


class Reader(Protocol):
    """A reader turns what was given into a value, or raises FormulaError."""

    @property
    def allowed(self) -> str: ...

    def __call__(self, given: Any) -> Any: ...


class Slider(NamedTuple):
    low: float
    high: float
    logarithmic: bool = False


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    meaning: str
    reader: Reader
    slider: Slider | None = None
    _: KW_ONLY
    annotation: Any = None  # the type of its keyword

    @property
    def sentence(self) -> str:
        """Its meaning with a capital and a full stop. A leading symbol keeps its case."""
        word, space, rest = self.meaning.partition(" ")
        is_symbol = not word.isascii() or (len(word) == 1 and word != "a")
        return f"{word if is_symbol else word.capitalize()}{space}{rest}."

    def read(self, given: Any) -> Any:
        return read_as(self.name, self.reader, given)


def read_as(name: str, reader: Reader, given: Any) -> Any:
    """Read a value, or raise a SettingsError under that name."""
    try:
        return reader(given)
    except FormulaError as error:
        reason = str(error) if str(error).endswith("?") else f"{error}."
        if error.position is not None:
            reason = f"at character {error.position + 1}, {reason}"
        rewritten = error.rewritten if isinstance(error, Ambiguous) else None
        fixes = ({name: rewritten},) if rewritten else ()
        raise SettingsError(name, given, reason, error.position, fixes) from None


class _MethodReader(Choice):
    def __call__(self, given: Any) -> Any:
        if isinstance(given, CustomMethod):
            if given.name in METHODS:  # tables and files must tell the two apart
                return CustomMethod(given.step, f"{given.name} (yours)", given.holds_averages)
            return given
        if callable(given):
            raise FormulaError("wrap a function that makes one step, as in CustomMethod(step)")
        return super().__call__(given)


_MODEST = Number(-1000, 1000)
_OTHER_UNITS = "Beyond that, change the units: with x = L·x′ and t = T·t′, u′ = u·T/L, ε′ = ε·T/L²"
_PLACE = Number(-10_000, 10_000, way_out=_OTHER_UNITS)

# Any setting may be text, as in an address, and None leaves it unset.
Name: TypeAlias = str | None
Real: TypeAlias = float | str | None
Whole: TypeAlias = int | str | None
Flag: TypeAlias = bool | str | None
Data: TypeAlias = float | str | Callable[..., Any]
Condition: TypeAlias = Data | ArrayLike | tuple[str, Data | ArrayLike] | None


# A setting is its keyword's type, its label, its meaning, its reader and perhaps a slider.
class _OfProblem(TypedDict, total=False):
    problem: Annotated[
        Name, "Problem", "the initial condition, the interval and the boundaries", Choice(PROBLEMS)
    ]
    eps: Annotated[
        Real,
        "Viscosity ε",
        "the viscosity: the smaller it is, the thinner a shock",
        Number(1e-6, 100, zero=True, way_out=_OTHER_UNITS),
        Slider(1e-5, 10, True),
    ]
    sigma: Annotated[
        Real,
        "σ",
        "σ of `rational`, whose wave is steeper the nearer σ is to 1",
        Number(1, 1e6, above=True),
        Slider(1.01, 100, True),
    ]
    theta1: Annotated[Real, "ϑ₁", "ϑ₁, the speed of the hyperbolic waves", _MODEST, Slider(-1, 1)]
    theta3: Annotated[
        Real,
        "ϑ₃",
        "ϑ₃ of the hyperbolic waves; ϑ₂ = √(ϑ₃² − 1) follows",
        Number(-100, 100, outside=1),
        Slider(-5, 5),
    ]
    alpha: Annotated[
        Real, "Half-height α", "half the height of `travelling-wave`", _MODEST, Slider(0.05, 1)
    ]
    mu: Annotated[Real, "Speed μ", "the speed of `travelling-wave`", _MODEST, Slider(-1, 1)]
    gamma: Annotated[Real, "Position γ", "where `travelling-wave` starts", _PLACE, Slider(0, 1)]
    u_left: Annotated[Real, "Left state", "the left state of `riemann`", _MODEST, Slider(-2, 2)]
    u_right: Annotated[Real, "Right state", "the right state of `riemann`", _MODEST, Slider(-2, 2)]
    seed: Annotated[
        Whole,
        "Seed",
        "the number that picks the field of `random`",
        Number(0, 2**32 - 1, whole=True),
    ]
    amplitude: Annotated[
        Real, "Amplitude", "a factor on the field of `random`", _MODEST, Slider(0, 5)
    ]
    roughness: Annotated[
        Real,
        "Roughness",
        "r in the covariance (−Δ + 25)^(r − 2) of `random`; 2 is white noise",
        Number(-4, 4),
        Slider(-2, 2),
    ]
    covariance: Annotated[Name, "Covariance", "the covariance of `random`", CovarianceReader()]
    u0: Annotated[
        Data | ArrayLike | None,
        "Initial condition u₀(x)",
        "the initial condition of `custom`",
        InitialReader(),
    ]
    x_min: Annotated[Real, "From x", "where the interval begins", _PLACE]
    x_max: Annotated[Real, "To x", "where the interval ends", _PLACE]
    left: Annotated[
        Condition, "Left boundary", "the boundary condition at `x_min`", BoundaryReader()
    ]
    right: Annotated[
        Condition, "Right boundary", "the boundary condition at `x_max`", BoundaryReader()
    ]
    flux: Annotated[Name, "Flux f(u)", "the flux in u_t + f(u)_x = ε·u_xx", FluxReader()]
    source: Annotated[
        Data | None, "Source s(x, t)", "a source on the right-hand side", SourceReader()
    ]
    exact: Annotated[
        Real,
        "Exact solution u(x, t)",
        "a solution that gives the initial condition, the boundaries and the reference",
        ExactReader(),
    ]
    t_start: Annotated[
        Real,
        "Initial time",
        "the time at which the initial condition holds",
        Number(0, 1e6, way_out=_OTHER_UNITS),
    ]
    t_end: Annotated[
        Real,
        "Final time",
        "the time at which the run ends",
        Number(0, 1e6, above=True, way_out=_OTHER_UNITS),
        Slider(0.01, 20, True),
    ]


class _OfMethod(TypedDict, total=False):
    method: Annotated[
        Name | CustomMethod,
        "Method",
        "how space is discretised; `auto` picks a method that fits",
        _MethodReader(METHODS),
    ]
    stepper: Annotated[Name, "Stepper", "how time is advanced", Choice(STEPPERS)]
    elements: Annotated[
        Whole,
        "Elements",
        "the number of mesh intervals: more resolve a thinner front",
        Number(
            1, 1e6, whole=True, automatic=True, way_out="Where that is too few, take `adaptive`"
        ),
        Slider(4, 5000, True),
    ]
    dt: Annotated[
        Real,
        "Time step Δt",
        "the time step; for `stiff`, the longest",
        Number(0, above=True, automatic=True),
        Slider(1e-6, 0.5, True),
    ]
    cfl: Annotated[
        Real,
        "CFL number",
        "the CFL number that sets the step of an explicit stepper, unless `dt` is given",
        Number(0, 10, above=True, automatic=True),
        Slider(0.05, 1.5),
    ]
    tol: Annotated[
        Real,
        "Tolerance",
        "the error tolerance of `stiff` and `adaptive`, relative to the solution's scale",
        Number(1e-12, 0.1, way_out="Below that rounding decides: take 1e-12, or `reference`"),
        Slider(1e-12, 0.1, True),
    ]
    p: Annotated[
        Real,
        "Tension p",
        "the tension of the splines of `exponential`; 0 makes them cubic",
        Number(0),
        Slider(0, 100),
    ]
    weights: Annotated[
        Name,
        "Weights",
        "whether `quadrature` takes a whole spline's weights, or its paper's",
        Choice(("not-a-knot", "printed")),
    ]
    degree: Annotated[
        Whole,
        "Degree",
        "the spline's degree: 2 to 4 for `cubic`, and 3 to 5 for `quadrature`",
        Number(2, 5, whole=True, automatic=True),
    ]
    limiter: Annotated[
        Name, "Limiter", "how `muscl` flattens its slopes to avoid wiggles", Choice(LIMITERS)
    ]
    dealias: Annotated[
        Flag, "Dealiasing", "whether `fourier` removes aliasing by the 3/2 rule", OnOff()
    ]
    numerical_flux: Annotated[
        Name,
        "Flux F(a, b)",
        "the numerical flux of `custom`, between a cell with the mean a and the next with b",
        SchemeReader(is_flux=True),
    ]
    update: Annotated[
        Name,
        "New u[i]",
        "the new value at a node, for `custom`, in place of a numerical flux",
        SchemeReader(is_flux=False),
    ]


class Keywords(_OfProblem, _OfMethod, total=False):
    times: Annotated[
        Sequence[float] | ArrayLike | None,
        "Times",
        "the output times, in place of `t_end`",
        Times(),
    ]
    time_limit: Annotated[Real, "Time limit", "seconds after which to stop", Number(0, above=True)]


SETTINGS = {
    name: Setting(name, *hint.__metadata__, annotation=hint.__origin__)
    for name, hint in Keywords.__annotations__.items()
}
PROBLEM_SETTINGS = tuple(SETTINGS[name] for name in _OfProblem.__annotations__)
METHOD_SETTINGS = tuple(SETTINGS[name] for name in _OfMethod.__annotations__)


def read_settings(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the value of each setting that is given and is not left to be chosen."""
    values = {}
    for name, raw in given.items():
        if name not in SETTINGS:
            raise unknown_setting(name, raw, SETTINGS, "there is no such setting.", listed=True)
        if raw is not None and (value := SETTINGS[name].read(raw)) is not None:
            values[name] = value
    return values
