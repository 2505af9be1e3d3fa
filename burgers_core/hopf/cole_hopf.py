"""The Cole–Hopf solution on the whole line, by the quickest quadrature that suits its data."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burgers_core.hopf.gridding import Grid, grid_for, gridded_means
from burgers_core.hopf.panel_tree import PanelTree, panel_tree, weighted_means
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.piecewise import Piecewise

_BATCH = 4000  # points, between looks at the clock


@dataclass(frozen=True)
class ViscousWave:
    """The wave that starts as `initial`: one period with zero mean, or all of it that matters."""

    initial: Piecewise
    eps: float
    period: float = 0.0  # 0 unless it is periodic

    def __call__(
        self, x: Floats, elapsed: Floats, check_deadline: Callable[[], None] = lambda: None
    ) -> Floats:
        """Return u at each x after its elapsed time, which is positive."""
        u = gridded_means(self._grid, x, elapsed) if self._grid else np.full(x.size, np.nan)
        rest = np.flatnonzero(np.isnan(u))
        for first in range(0, rest.size, _BATCH):
            check_deadline()
            part = rest[first : first + _BATCH]
            u[part] = weighted_means(self._tree, self.period, x[part], elapsed[part])
        return u

    @cached_property
    def _potential(self) -> Piecewise:
        return self.initial.antiderivative()

    @cached_property
    def _grid(self) -> Grid | None:
        return grid_for(self.initial, self._potential, self.eps) if self.period else None

    @cached_property
    def _tree(self) -> PanelTree:
        return panel_tree(self.initial, self._potential.coefficients, self.eps)
