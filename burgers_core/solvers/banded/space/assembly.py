"""Add the boundary rows to a scheme, order it into a band, and find the initial unknowns."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import sparse

from burgers_core.model.case import Case
from burgers_core.numerics.banded import Factors, back_substitute, empty_factors, factorise
from burgers_core.numerics.compiled import Floats, Integers
from burgers_core.numerics.piecewise import Piecewise
from burgers_core.numerics.series import derivatives, stacked
from burgers_core.solvers.banded.space.conditions import (
    boundary_conditions,
    initial_rows,
    initial_targets,
    right_hand_sides,
)
from burgers_core.solvers.banded.space.initial_data import initial_values, source_load
from burgers_core.solvers.banded.space.scheme import Scheme
from burgers_core.solvers.banded.space.system import (
    BOUNDARY_DERIVATIVES,
    BoundaryRows,
    Rows,
    System,
)


class Assembly:
    """A scheme in band order. It depends on neither ε nor the data, so many runs can share it."""

    def __init__(self, scheme: Scheme) -> None:
        basis, mesh = scheme.basis, scheme.basis.mesh
        self.scheme = scheme
        # Where each unknown of the basis stands among the system's.
        self._places = places = _folded(basis.size) if mesh.periodic else np.arange(basis.size)
        self.profiler = basis.profiler(places)
        self._conditions = conditions = boundary_conditions(scheme)
        self._interpolation: tuple[Factors, Integers] | None = None

        own = _all_rows([condition.own for condition in conditions], basis.size)
        slope = basis.rows(mesh.at([c.side * mesh.elements for c in conditions]), 1)
        mass = _all_rows([scheme.mass, scheme.ties], basis.size)
        coupled = abs(scheme.tests) @ (abs(scheme.first) + abs(scheme.second))
        coupled += abs(scheme.mass) + abs(scheme.diffusion)
        pattern = _all_rows([coupled, scheme.ties, abs(own) + abs(slope)], basis.size)
        order, self._lower, self._upper = _banding(pattern, places)
        self._order = order
        self._boundary_rows = np.argsort(order)[mass.shape[0] :]
        self._own, self._slope = _rows(own, places), _rows(slope, places)
        self._mass = _rows(mass, places, order)
        self._diffusion = _rows(scheme.diffusion, places, order)
        self._tests = _rows(scheme.tests, None, order)
        self._factors = _rows(scheme.first, places), _rows(scheme.second, places)

    def system(self, case: Case) -> System:
        plain = sum(not condition.is_equation for condition in self._conditions)
        left, right = (right_hand_sides(case, boundary) for boundary in case.boundaries)
        boundaries = BoundaryRows(
            self._boundary_rows,
            np.array([condition.side for condition in self._conditions], dtype=np.int64),
            np.zeros(len(self._conditions)),
            np.array([-np.inf, np.inf]),
            plain,
            _scaled(self._own, case.eps, from_row=plain),
            self._slope,
            (left[0].breaks, right[0].breaks),
            (_derivatives(left), _derivatives(right)),
        )
        return System(
            self._mass,
            _scaled(self._diffusion, case.eps),
            self._tests,
            *self._factors,
            self.scheme.rectified,
            case.source.terms.forcing(partial(self._load, case), self._order.size),
            boundaries,
            self._lower,
            self._upper,
            10 * case.scale + 1000 * case.u_range.gain,
            np.empty((3, self.scheme.first.shape[0])),
        )

    def initial(self, case: Case) -> Floats:
        """Interpolate u₀ subject to the ties and the boundary conditions."""
        scheme = self.scheme
        factors, order = interpolation = self._interpolation or self._factorised(case)
        if not scheme.equation_at_boundaries:  # whose rows depend on the case
            self._interpolation = interpolation
        ties = np.zeros(0 if scheme.ties is None else scheme.ties.shape[0])
        targets = initial_targets(scheme, self._conditions, case)
        unknowns = np.concatenate([initial_values(scheme, case), ties, targets])[order]
        back_substitute(factors, unknowns)
        return unknowns

    def _load(self, case: Case, profile: Piecewise) -> Floats:
        """Return a source profile's load in band order. The ties and boundaries get zeros."""
        load = source_load(self.scheme, case, profile)
        return np.r_[load, np.zeros(self._order.size - load.size)][self._order]

    def _factorised(self, case: Case) -> tuple[Factors, Integers]:
        scheme, basis = self.scheme, self.scheme.basis
        rows = [basis.rows(scheme.initial_points), scheme.ties]
        matrix = _all_rows(rows + initial_rows(scheme, self._conditions, case), basis.size)
        order, lower, upper = _banding(matrix, self._places)
        factors, entries = empty_factors(basis.size, lower, upper), matrix[order].tocoo()
        offsets = self._places[entries.col] - entries.row + lower
        np.add.at(factors.band, (entries.row, offsets), entries.data)
        factorise(factors)
        return factors, order


def _scaled(rows: Rows, factor: float, from_row: int = 0) -> Rows:
    values = rows.values.copy()
    values[rows.starts[from_row] :] *= factor
    return rows._replace(values=values)


def _folded(size: int) -> Integers:
    """Take the unknowns from left and right in turn, so that a periodic matrix is a band too."""
    unknowns = np.arange(size)
    return np.minimum(2 * unknowns, 2 * (size - unknowns) - 1)


def _banding(pattern: sparse.csr_array, places: Integers) -> tuple[Integers, int, int]:
    """The order of rows that makes a band, and its widths below and above the diagonal."""
    columns, starts = places[pattern.indices], pattern.indptr[:-1]
    lefts, rights = np.minimum.reduceat(columns, starts), np.maximum.reduceat(columns, starts)
    order, diagonal = np.argsort(lefts + rights, kind="stable"), np.arange(starts.size)
    return order, int((diagonal - lefts[order]).max()), int((rights[order] - diagonal).max())


def _all_rows(blocks: Sequence[sparse.csr_array | None], columns: int) -> sparse.csr_array:
    present = [block for block in blocks if block is not None]
    if len(present) == 1:
        return present[0]
    return sparse.vstack(present, format="csr") if present else sparse.csr_array((0, columns))


def _rows(matrix: sparse.csr_array, places: Integers | None, order: Integers | None = None) -> Rows:
    if order is not None:  # rows that it lacks are empty
        starts = np.r_[matrix.indptr, np.full(order.size - matrix.shape[0], matrix.indptr[-1])]
        shape = (order.size, matrix.shape[1])
        matrix = sparse.csr_array((matrix.data, matrix.indices, starts), shape)[order]
    columns = matrix.indices if places is None else places[matrix.indices]
    return Rows(matrix.indptr.astype(np.uint32), columns.astype(np.uint32), matrix.data)


def _derivatives(histories: Sequence[Piecewise]) -> Floats:
    """Tabulate histories that have the same breaks, by derivative, history, piece and term."""
    breaks, series = histories[0].breaks, stacked([history.coefficients for history in histories])
    by_history = series.reshape(len(histories), breaks.size - 1, -1)
    return derivatives(breaks, by_history, BOUNDARY_DERIVATIVES)
