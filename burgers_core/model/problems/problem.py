"""What defines a problem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from burgers_core.errors import SettingsError
from burgers_core.numerics.compiled import Floats

Values = Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class Limit:
    """What a problem's formulas tend to as ε → 0."""

    initial: str
    formula: str


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A named problem. Its formulas are as a user would type them, in x, t, eps and parameters."""

    name: str
    title: str
    summary: str  # what to look for
    source: str = ""  # where it is published
    forcing: str = ""  # the source s(x, t) in its equation
    initial: str  # u at t_start
    # u(x, t). It gives the initial condition to rounding, and an `exact` boundary follows it.
    formula: str | Callable[[Floats, Floats, Values], Floats] | None = None
    formula_solves: bool = True  # whether `formula` satisfies the equation
    flux: str = "u^2/2"  # the one that `formula` belongs to
    eps: float
    t_end: float
    t_start: float = 0.0
    x_min: float = 0.0
    x_max: float = 1.0
    left: str = "0"
    right: str = "0"
    parameters: Values = field(default_factory=dict)  # its own settings, with their defaults
    sudden_inflow: bool = False  # its boundary value differs from u₀ on purpose
    kinks: tuple[float, ...] = ()  # and jumps; saves searching for them
    check: Callable[[Values], None] | None = None  # raises SettingsError
    # Needed if a formula contains ε: its limit, or the reason why ε = 0 is refused.
    limit: Limit | str | None = None

    @property
    def has_closed_form(self) -> bool:
        return self.formula is not None and self.formula_solves

    def without_viscosity(self) -> "Problem":
        """Return the problem at ε = 0. Raise SettingsError if it has no useful limit."""
        if isinstance(self.limit, str):
            reason = f"`{self.name}` needs viscosity: {self.limit}. Take ε > 0 or another problem."
            raise SettingsError("eps", 0, reason, fixes=({"eps": self.eps},))
        if self.limit is None:
            return self
        return replace(self, initial=self.limit.initial, formula=self.limit.formula, limit=None)
