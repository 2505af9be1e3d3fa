"""What a method hands back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.piecewise_algebra import rescaled

Stop = Literal["blow-up", "time-limit", "too-fine"]


@dataclass(frozen=True)
class LazyFrames(Sequence[Piecewise]):
    """Frames that are made when they are looked at, from states that take less room."""

    profile: Callable[[Any, float], Piecewise]  # of a state and its time
    states: Sequence[Any]
    times: Floats

    def __len__(self) -> int:
        return len(self.states)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return LazyFrames(self.profile, self.states[index], self.times[index])
        return self.profile(self.states[index], float(self.times[index]))


@dataclass(frozen=True)
class Trajectory:
    times: Floats  # those reached
    frames: Sequence[Piecewise]
    meshes: Sequence[Floats]
    steps: int
    unknowns: int  # the most at any time
    stop: Stop | None  # why it ended early, if it did
    ended_at: float
    holds_averages: bool = False  # a frame's pieces are cells, and their means are the unknowns

    def rescaled(self, factor: float, shift: float) -> "Trajectory":
        """Return it with the frames factor·u + shift."""
        if (factor, shift) == (1, 0):
            return self
        profile = partial(_rescaled, factor, shift)
        return replace(self, frames=LazyFrames(profile, self.frames, self.times))

    def cut_short(self, count: int) -> "Trajectory":
        """Keep its first frames only, as if time had run out there."""
        times, frames, meshes = self.times[:count], list(self.frames[:count]), self.meshes[:count]
        kept = replace(self, times=times, frames=frames, meshes=meshes)
        return replace(kept, stop="time-limit", ended_at=self.times[count - 1])


def _rescaled(factor: float, shift: float, frame: Piecewise, _t: float) -> Piecewise:
    return rescaled(frame, factor, shift)
