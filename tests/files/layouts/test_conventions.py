"""What DG codes, Dedalus, DeepXDE, ParaView and data-set generators write."""

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burgers_core import SettingsError, check
from tests.checking.saved import ERROR, PROBLEM, ROWS, T, U, X, exact, lines, planted
from tests.files.reading import UNTIMED, assert_read, judged, written

NODES = X[2 * np.arange(10)[:, None] + np.arange(3)]  # x = 0.3 is an edge
ON_NODES = exact(NODES, T[:, None, None])
ON_NODES[-1, 3, 0] += ERROR  # on one side of it only
FLAT = ON_NODES.reshape(T.size, -1)
DG_ROWS = np.c_[T.repeat(NODES.size), np.tile(NODES.ravel(), T.size), FLAT.ravel()]
DG = {
    "x and a matrix": {"x": NODES.ravel(), "t": T, "u": FLAT},
    "[t, element, node]": {"x": NODES, "t": T, "u": ON_NODES},
    "[node, element, t]": {"x": NODES.T, "t": T, "u": ON_NODES.T},
    "rows": DG_ROWS,
    "margins": np.r_[[np.r_[np.nan, T]], np.c_[NODES.ravel(), FLAT.T]],
}


@pytest.mark.parametrize("name", DG)
def test_both_values_at_the_edge_of_an_element_are_judged(name):
    assert_read(check(DG[name], **UNTIMED))


@settings(max_examples=8)
@given(elements=st.integers(3, 9), points=st.integers(2, 6), side=st.sampled_from([0, 1]))
def test_elements_of_any_order_with_edges_that_differ_by_rounding(elements, points, side):
    nodes = (1 - np.cos(np.linspace(0, np.pi, points))) / 2
    x = (np.arange(elements)[:, None] * (1 / elements) + nodes / elements).ravel()
    u = exact(x, 0.5)
    u[points - 1 + side] -= ERROR
    assert judged(lines(np.c_[x, u]), PROBLEM).max_error == pytest.approx(ERROR)


@pytest.mark.parametrize(
    "table",
    [
        np.c_[np.arange(10).repeat(3), NODES.ravel(), FLAT[-1]],
        np.c_[NODES.ravel(), FLAT[-1]][::-1],
        np.delete(np.c_[NODES.ravel(), FLAT[-1]], [1, 13], axis=0),
    ],
    ids=["numbered elements", "falling x", "mixed orders"],
)
def test_other_tables_of_elements(table):
    assert_read(judged(lines(table), PROBLEM), times=1)


def test_x_with_too_few_digits_is_not_taken_for_elements():
    x = np.linspace(0, 1, 131)
    with pytest.raises(SettingsError, match="enough digits"):
        judged("x,u\n" + lines(np.c_[x.round(2), exact(x, 0.5)]))


def dedalus(x_name, frames=slice(None), in_grid_space=True):
    def write(stream):
        with h5py.File(stream, "w") as file:
            count = np.arange(T.size)[frames]
            scales = {"sim_time": T[frames], "wall_time": 0.37 * count, "iteration": 50 * count}
            scales |= {"timestep": 0.002 + 0 * count, "constant": [0.0], x_name: X}
            file.update({f"scales/{name}": values for name, values in scales.items()})
            file["tasks/u"], file["tasks/mass"] = U[frames], U[frames].sum(1)[:, None]
            file["tasks/u"].attrs["grid_space"] = [in_grid_space]

    return written(write)


@pytest.mark.parametrize("x_name", ["x_hash_" + "3f1a9c07" * 5, "z_hash_3f1a9c", "x/1.0"])
def test_dedalus(x_name):
    assert_read(judged(dedalus(x_name)))
    sets = {"run_s2.h5": dedalus(x_name, slice(3, 6)), "run_s1.h5": dedalus(x_name, slice(3))}
    assert_read(judged(sets))


def test_coefficients_of_dedalus_are_not_judged_as_values():
    with pytest.raises(SettingsError, match="coefficients"):
        judged(dedalus("kx", in_grid_space=False))


t, x, u = ROWS.T


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("x, y_true, y_pred", [x, t, u]),
        ("x, y_true, y_pred", [x, t, exact(x, t), u]),
        ("x, y_pred", [x, t, u]),
        ("x, y_pred, y_std", [x, t, u, 0.01 * x]),
        ("x, y_true, y_pred, y_std", [x, t, exact(x, t), u, 0.01 * x]),
    ],
)
def test_deepxde(heading, columns):
    rows = np.random.default_rng(0).permutation(np.column_stack(columns))
    assert_read(judged(f"# {heading}\n" + lines(rows, " ")))


def test_a_heading_of_deepxde_may_be_true():
    rows = np.c_[X, exact(X, 0.5), U[-1]]
    assert_read(judged("# x, y_true, y_pred\n" + lines(rows, " "), PROBLEM), times=1)


def paraview(columns):
    return ",".join(f'"{name}"' for name in columns) + "\n" + lines(np.c_[*columns.values()])


ZERO = 0 * x
ALONG_X = {"Points:0": x, "Points:1": ZERO, "Points:2": ZERO}


@pytest.mark.parametrize(
    "columns",
    [
        {"TimeStep": (10 * t).round(), "Time": t, "f_17": u, **ALONG_X},
        {"Time": t, "U:0": u, "U:1": ZERO, "U:2": ZERO, "arc_length": x + 1, **ALONG_X},
        {
            "Time": t,
            "Point ID": 20 * x,
            "Points_0": ZERO,
            "Points_1": x,
            "Points_Magnitude": x,
            "u": u,
        },
    ],
)
def test_paraview(columns):
    assert_read(judged(paraview(columns)))


def test_a_line_of_paraview_that_leaves_the_mesh():
    line = {"u": np.r_[U[-1], np.nan], "vtkValidPointMask": np.r_[1 + 0 * X, 0]}
    assert_read(judged(paraview(line | {"Points:0": np.r_[X, 1.5]}), PROBLEM), times=1)
    with pytest.raises(SettingsError, match="along one axis"):
        judged(paraview({"u": u, "Points:0": x, "Points:1": t}))


BLANK = np.r_[[0 * X], U[1:]]


@pytest.mark.parametrize(
    "data",
    [
        {"input": [2 * U[0], U[0]], "output": [BLANK * 2, BLANK], "tspan": T},
        {"a": [2 * U[0], U[0]], "u": [BLANK.T * 2, BLANK.T], "t": T},
        {"u0": U[0], "u": BLANK, "t": T},
    ],
)
def test_a_first_frame_of_zeros_is_filled_from_the_initial_condition(data):
    report = check(data, sample=None if "u0" in data else 1, **UNTIMED)
    assert_read(report)
    assert "all zeros" in " ".join(report.notes)


def test_the_clock_of_a_workspace_ends_its_frames():
    assert_read(check({"x": X, "U": U, "t": 0.5}, problem="rational", eps=0.1))


def test_frames_that_were_allocated_and_never_filled():
    assert_read(check({"x": X, "t": np.r_[T, 0, 0], "u": np.pad(U, [(0, 2), (0, 0)])}, **UNTIMED))


@pytest.mark.parametrize("axes", [(0, 1), (1, 0)])
def test_a_boundary_of_zeros_is_not_taken_for_an_unfilled_frame(axes):
    x, t, u = planted(points=21, times=20)
    u[:, -1] = 0
    square = np.pad(u, [(0, 1), (0, 0)]).transpose(axes)
    assert_read(check({"x": x, "t": np.r_[t, 0], "u": square}, **UNTIMED), times=20)


def test_an_x_that_ends_in_zero_is_not_taken_for_unfilled():
    x, t = np.linspace(-1, 0, 21), np.linspace(0, 0.5, 20)
    square = np.pad(exact(x, t[:, None]), [(0, 1), (0, 0)])
    formula = "0.2*pi*sin(pi*x) / (2*exp(0.1*pi^2*t) + cos(pi*x))"
    settings = {"exact": formula, "eps": 0.1, "x_min": -1, "x_max": 0}
    report = check({"x": x, "t": np.r_[t, 0], "u": square}, **settings)
    assert report.max_error < 1e-9


@pytest.mark.parametrize(
    "data",
    [
        (X, np.array([0.5]), U[-1:]),
        (X, 0.5, U[-1]),
        (U[-1], X.tolist(), 0.5),
        (U[-1:].T, np.array([0.5]), X),
        {"arr_0": X, "arr_1": np.array([0.5]), "arr_2": U[-1:]},
        {"x": X, "t": [0.5], "u": np.array([U[-1:], 0 * U[-1:], U[:1]])},
    ],
    ids=range(6),
)
def test_a_single_time_is_kept(data):
    assert_read(check(data, **UNTIMED), times=1)
