"""What a method makes of the equation, before the boundary conditions are added."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burgers_core.numerics.compiled import Floats
from burgers_core.solvers.banded.space.basis import Basis, b_splines
from burgers_core.solvers.banded.space.mesh import Mesh, Points


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """The equations  mass·ċ = ε·diffusion·c − tests·((first·c) ∘ (second·c)) + source_tests·s
    and  ties·c = 0.

    With a row for each boundary they are as many as the unknowns c.
    """

    basis: Basis
    mass: sparse.csr_array
    diffusion: sparse.csr_array
    tests: sparse.csr_array
    first: sparse.csr_array  # also gives the values that are watched for a blow-up
    second: sparse.csr_array
    initial_points: Points  # where u₀ is interpolated
    source_points: Points  # where s is taken
    source_tests: sparse.csr_array | None = None  # None: each point has an equation of its own
    ties: sparse.csr_array | None = None
    rectified: bool = False  # a product counts only where its first factor is positive
    equation_at_boundaries: bool = False  # the equation also holds at a Dirichlet boundary
    clamped_initial: bool = False  # both u₀ and its slope are interpolated at the boundaries
    boundary_slopes: sparse.csr_array | None = None  # u_x at each, if not the basis's own
    nodes: Floats | None = None  # if they are not the mesh's


def collocation(basis: Basis, points: Points, ties: sparse.csr_array | None = None) -> Scheme:
    """Make the scheme in which the equation holds at the points."""
    values = basis.rows(points)
    return Scheme(
        basis=basis,
        mass=values,
        diffusion=basis.rows(points, 2),
        tests=sparse.eye_array(values.shape[0], format="csr"),
        first=values,
        second=basis.rows(points, 1),
        initial_points=points,
        source_points=points,
        ties=ties,
    )


def knot_collocation(basis: Basis) -> Scheme:
    """Make the equation hold at every knot of a C² spline, those on the boundaries too."""
    mesh = basis.mesh
    neumann_nodes = [side * mesh.elements for side in (0, 1) if mesh.imposed_orders[side]]
    points = mesh.at(sorted([*mesh.inner_nodes(), *neumann_nodes]))
    return replace(collocation(basis, points), equation_at_boundaries=True)


def galerkin(basis: Basis, gauss_points: int) -> Scheme:
    """Make the residual orthogonal to each basis function that meets zero boundary conditions."""
    mesh = basis.mesh
    points = mesh.gauss_points(gauss_points)
    values, slopes = basis.rows(points), basis.rows(points, 1)
    allowed = _test_functions(basis)
    weights = sparse.diags_array(points.weights / mesh.h)
    tests = (allowed @ values.T @ weights).tocsr()
    diffusion = -(allowed @ slopes.T @ weights @ slopes)
    if not mesh.periodic:  # what integration by parts leaves at the boundaries
        boundaries = mesh.at([0, mesh.elements])
        outward = sparse.diags_array([-1 / mesh.h, 1 / mesh.h])
        diffusion += allowed @ basis.rows(boundaries).T @ outward @ basis.rows(boundaries, 1)
    return Scheme(
        basis=basis,
        mass=tests @ values,
        diffusion=diffusion.tocsr(),
        tests=tests,
        first=values,
        second=slopes,
        initial_points=mesh.at(mesh.inner_nodes()),
        source_points=points,
        source_tests=tests,
    )


def differences(mesh: Mesh) -> Scheme:
    """Values at the nodes as unknowns, with central differences for u_x and u_xx."""
    basis, nodes = Basis(mesh, b_splines(1)), mesh.inner_nodes()
    before, here, after = neighbours(basis)
    return Scheme(
        basis=basis,
        mass=here,
        diffusion=(before - 2 * here + after) / mesh.h**2,
        tests=sparse.eye_array(nodes.size, format="csr"),
        first=here,
        second=(after - before) / (2 * mesh.h),
        initial_points=mesh.at(nodes),
        source_points=mesh.at(nodes),
    )


def neighbours(basis: Basis) -> list[sparse.csr_array]:
    """Return the rows that give u one node before each inner node, at it, and one node after."""
    mesh = basis.mesh
    shifted = (mesh.inner_nodes() + shift for shift in (-1, 0, 1))
    return [basis.rows(mesh.at(n % mesh.elements if mesh.periodic else n)) for n in shifted]


def one_sided_slopes(basis: Basis) -> sparse.csr_array:
    """Return rows for u_x at each boundary from three nodes, which keeps second order."""
    mesh, weights = basis.mesh, sparse.csr_array([[-1.5, 2, -0.5]]) / basis.mesh.h
    left, right = (basis.rows(mesh.at(n)) for n in (np.arange(3), mesh.elements - np.arange(3)))
    return sparse.vstack([weights @ left, -weights @ right], format="csr")


def boundary_row(basis: Basis, side: int, derivative: int) -> sparse.csr_array:
    return basis.rows(basis.mesh.at([side * basis.mesh.elements]), derivative)


def _test_functions(basis: Basis) -> sparse.csr_array:
    """Return each inner function, plus as much of the outermost ones as meets the conditions."""
    identity = sparse.eye_array(basis.size, format="csr")
    if basis.mesh.periodic:
        return identity
    functions = identity[1:-1]
    for side, outermost in enumerate((0, basis.size - 1)):
        row = boundary_row(basis, side, basis.mesh.imposed_orders[side])
        functions = functions - (row.T[1:-1] / row[0, outermost]) @ identity[[outermost]]
    return functions
