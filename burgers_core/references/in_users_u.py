"""A reference for the wave speed, turned into one for the user's u."""

from typing import Any

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import rescaled
from burgers_core.references.base import Reference
from burgers_core.references.conditioning import Conditioning
from burgers_core.references.entropy.reference import Shock


class FluxShock(Shock):
    """A shock in u, whose speed is not the mean of its two states."""

    speed: float = 0.0


class InUsersU(Reference):
    def __init__(self, standard: Reference) -> None:
        super().__init__(standard.case.stated, standard.deadline)
        self._standard, self._flux = standard, standard.case.flux

    @property
    def standard(self) -> Reference:
        return self._standard

    @property
    def kind(self) -> str:
        return self._standard.kind

    @property
    def accuracy(self) -> float:
        return self._standard.accuracy / abs(self._flux.a)

    def values(self, x: Floats, t: Floats) -> Floats:
        return self._flux.to_u(self._standard.values(x, t))

    def frames(self, times: Floats) -> list[Piecewise]:
        return [rescaled(frame, *self._flux.inverse) for frame in self._standard.frames(times)]

    def conditioning(self, times: Floats) -> Conditioning:
        accuracy, magnified = self._standard.conditioning(times)
        return Conditioning(accuracy / abs(self._flux.a), magnified)

    def roughly(self, share: float) -> Reference:
        return InUsersU(self._standard.roughly(share))

    def shocks(self, t: float) -> list[Shock]:
        """The shocks at time t from left to right. Only a reference for ε = 0 has them."""
        standard: Any = self._standard
        found: list[Shock] = []
        for shock in standard.shocks(t):
            mapped = FluxShock(shock.x, self._flux.to_u(shock.left), self._flux.to_u(shock.right))
            mapped.speed = shock.speed
            found.append(mapped)
        return found
