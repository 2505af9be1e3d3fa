"""What the equation lets u do, given its data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from burgers_core.model.boundary import Boundary
from burgers_core.numerics.piecewise import Piecewise

_LEAST_HEIGHT = 1e-9  # of the scale; a smaller range is mostly rounding
_LEAST_SCALE = 1e-100  # its square must not underflow


@dataclass(frozen=True)
class Range:
    """The values that u can take."""

    low: float  # the least u of the initial condition and the Dirichlet data
    high: float  # the greatest
    gain: float = 0.0  # roughly how far beyond them a Neumann slope can drive u
    is_forced: bool = False  # `low` and `high` then take in what a source is foreseen to do

    @classmethod
    def of(cls, initial: Piecewise, boundaries: Sequence[Boundary]) -> "Range":
        data = [initial, *(b.history for b in boundaries if b.is_dirichlet)]
        lows, highs = zip(*(function.bounds() for function in data), strict=True)
        slopes = [abs(slope) for b in boundaries if b.is_neumann for slope in b.history.bounds()]
        length = float(initial.breaks[-1] - initial.breaks[0])
        return cls(min(lows), max(highs), length * max(slopes, default=0.0))

    def forced(self, low: float, high: float) -> "Range":
        """Widen the range to the values that u is foreseen to reach under a source."""
        return replace(self, low=min(self.low, low), high=max(self.high, high), is_forced=True)

    @property
    def is_bounded(self) -> bool:
        """Whether the maximum principle keeps u between `low` and `high`."""
        return not (self.gain or self.is_forced)

    @property
    def spread(self) -> float:
        """The range of the data alone. It is zero for constant data."""
        return self.high - self.low

    @property
    def height(self) -> float:
        """How much u can vary, the gain included. It is never zero, so it may be divided by."""
        return max(self.spread + self.gain, _LEAST_HEIGHT * self.scale)

    @property
    def judged_height(self) -> float:
        """The height that errors are judged against. The default tolerance resolves no less."""
        return max(self.height, 1e-6 * self.scale)

    @property
    def scale(self) -> float:
        """The largest |u| of the data, and never zero. Tolerances are relative to it."""
        scale = max(-self.low, self.high) or self.gain
        return max(scale, _LEAST_SCALE) if scale else 1.0

    @property
    def speed(self) -> float:
        """The largest |u| to expect, the gain included."""
        return self.scale + self.gain
