"""Arrays, as they are held in Python and saved by NumPy, MATLAB, HDF5 and Excel."""

from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from burgers_core import SettingsError, check, export, reference, solve
from tests.checking.saved import ERROR, PROBLEM, ROWS, TT, XX, T, U, X, assert_found, exact, planted

SET = np.array([U * 0, U, U * 2])
NAMED = {
    "u[t, x]": {"x": X, "t": T, "u": U},
    "usol[x, t] with columns": {"x": X[:, None], "t": T[:, None], "usol": U.T},
    "capitals and rows": {"X": X[None], "Time": T[None], "U": U},
    "meshgrid": {"X": XX, "T": TT, "U": U},
    "flat": {"t": TT.ravel(), "x": XX.ravel(), "u": U.ravel()},
    "a flattened prediction": {"x": X, "t": T, "u_pred": U.reshape(-1, 1), "u_exact": 0 * U},
    "a network's inputs": {"X_star": ROWS[:, [1, 0]], "u_pred": ROWS[:, 2:]},
    "unnamed": {"arr_0": X, "arr_1": T, "arr_2": U.T},
    "other names": {"grid": X, "snapshots_t": T, "history": U, "loss": np.ones(9)},
    "the history beside the last frame": {"x": X, "t": T, "u": U[-1], "frames": U},
    "no times": {"x": X, "u": U},
    "no x": {"t": T, "u": U.T},
    "one time too many": {"x": X, "t": np.r_[T, 0.6], "u": U},
    "complex": {"x": X, "t": T, "u": U + 1e-12j, "u_hat": np.fft.fft(U)},
    "a channel axis": {"x": X, "t": T, "u": U[:, None]},
    "one variable for each step": {"x": X, "t": T} | {f"u_{5 * k}": u for k, u in enumerate(U)},
    "times in the names": {"x": X} | {f"u_{t:.1f}": u for t, u in zip(T, U, strict=True)},
    "a moving mesh": {"x": XX, "t": T, "u": U},
}


@pytest.mark.parametrize("name", NAMED)
def test_named_arrays(tmp_path, name):
    np.savez_compressed(tmp_path / "a.npz", **NAMED[name])
    assert_found(check(tmp_path / "a.npz", **PROBLEM))


class Tensor:
    """As PyTorch's, while it carries a gradient."""

    def __init__(self, values):
        self._values = values

    def __array__(self, *_, **__):
        raise RuntimeError("detach it first")

    def detach(self):
        return self

    def cpu(self):
        return self._values


LONG = pd.DataFrame(ROWS, columns=["t", "x", "u"])
GIVEN = {
    "u[t, x]": (U, X, T),
    "u[x, t]": (U.T, X[:, None], T[None]),
    "lists": (U.tolist(), X.tolist(), T.tolist()),
    "a list of frames": (list(U), X, T),
    "meshgrid": (U, XX, TT),
    "flat": (U.ravel(), XX.ravel(), TT.ravel()),
    "flattened": (U.ravel(), X, T),
    "bare": (U.T, None, None),
    "spans": (U, "0:1", "0:1/2"),
    "only x": (U, X, None),
    "rows": (ROWS, None, None),
    "records": (LONG.to_records(index=False), None, None),
    "a long DataFrame": (LONG, None, None),
    "a pivot": (LONG.pivot(index="x", columns="t", values="u"), None, None),
    "a pivot the other way": (LONG.pivot(index="t", columns="x", values="u"), None, None),
    "an indexed DataFrame": (pd.DataFrame(U, T, X), None, None),
    "tensors": (Tensor(U), Tensor(X), Tensor(T)),
    "a function": (lambda x, t: Tensor(U[np.argmin(abs(T - t))][:, None]), X, T),
}


@pytest.mark.parametrize("name", GIVEN)
def test_arrays_in_python(name):
    u, x, t = GIVEN[name]
    assert_found(check(u, x=x, t=t, **PROBLEM))


def test_a_function_is_called_with_an_array_of_x_and_one_t():
    def model(x, t):
        assert x.ndim == 1
        assert isinstance(t, float)
        return exact(x, t) + ERROR * t

    assert check(model, **PROBLEM).max_error == pytest.approx(ERROR / 2)
    x, t, _ = planted(21, 21)
    assert check(model, x=x, t=t, **PROBLEM).max_error == pytest.approx(ERROR / 2)
    with pytest.raises(SettingsError, match="returned 1 value for"):
        check(lambda x, t: 0.0, **PROBLEM)
    with pytest.raises(SettingsError, match="needs a problem"):
        check(model)


def test_a_run_is_judged_at_its_own_times():
    run = solve(problem="sine", eps=0.1, elements=10, times=[0.3, 0.7])
    report = check(run, problem="sine", eps=0.1)
    assert report.errors()["linf"].to_numpy() == pytest.approx(run.errors()["linf"], rel=0.02)


def test_scattered_points():
    x, t = np.random.default_rng(1).random((2, 3000))
    report = check(exact(x, t) + ERROR * (x == x.max()), x=x, t=t, **PROBLEM)
    assert report.max_error == pytest.approx(ERROR)
    assert not report.findings


def test_coordinates_may_be_files_of_their_own(tmp_path):
    for name, values in {"x": X, "t": T, "u": U}.items():
        np.save(tmp_path / name, values)
    assert_found(check(sorted(tmp_path.iterdir()), **PROBLEM | {"t_end": 3}))


@pytest.mark.parametrize("dtype", ["f4", ">f8", "c8"])
def test_single_precision_is_no_fault(tmp_path, dtype):
    x, t = np.linspace(-1, 1, 256), np.linspace(0, 0.99, 34)
    u = reference(problem="basdevant")(x, t[:, None])
    np.savez(tmp_path / "a.npz", x=x.astype("f4"), t=t.astype("f4"), u=u.astype(dtype))
    for settings in ({"problem": "basdevant"}, {}):
        report = check(tmp_path / "a.npz", **settings)
        assert report.max_error < (1e-7 if settings else 1e-5)
        assert not report.findings


@pytest.mark.parametrize("offset", [0, 0.5, 1])
@pytest.mark.parametrize("closed", [False, True])
def test_a_bare_periodic_matrix_finds_its_grid(offset, closed):
    x = 2 * np.pi * (np.arange(65) if closed else np.arange(64) + offset) / 64
    u = reference(problem="sawtooth")(x, np.linspace(0, 1, 5)[:, None])
    assert check(u, problem="sawtooth").max_error < 1e-11


@pytest.mark.parametrize("edges", [np.linspace(0, 1, 17), np.linspace(0, 1, 17) ** 1.5])
def test_cell_averages(edges):
    # u = −2ε·θ_x/θ, so its integral is −2ε·log θ.
    integral = -0.2 * np.log(2 * np.exp(np.pi**2 * 0.1 * T[:, None]) + np.cos(np.pi * edges))
    u, centres = np.diff(integral) / np.diff(edges), (edges[1:] + edges[:-1]) / 2
    tolerance = 1e-12 if edges[8] == 0.5 else 1e-6
    for x in (centres, edges):
        assert check(u, x=x, t=T, cell_averages=True, **PROBLEM).max_error < tolerance
    as_points = check(u, x=centres, t=T, **PROBLEM)
    assert as_points.max_error > 1e-4
    assert "holds cell averages" in as_points.notes[0]


def test_ghost_cells_are_left_out():
    report = check(np.pad(U, [(0, 0), (1, 1)]), x=np.r_[-0.05, X, 1.05], t=T, **PROBLEM)
    assert_found(report)
    assert "ghost cells" in report.notes[0]


def test_on_a_jump_either_side_is_right():
    x, t = np.linspace(-1, 1, 21), np.array([0, 0.4, 0.8])
    for is_left in (np.less, np.less_equal):
        u = 1.0 * is_left(x.round(9), t[:, None] / 2)
        assert check(u, x=x, t=t, problem="riemann", eps=0).max_error == 0


def _matlab(path):
    savemat(path, {"run": {"x": X, "t": T, "u": U.T}, "title": "mine"}, do_compression=True)


def _matlab_73(path):
    complex_u = np.rec.fromarrays([U, 0 * U], names="real,imag")
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in {"x": X[None], "t": T[:, None], "usol": complex_u}.items():
            file[name] = values
            file[name].attrs["MATLAB_class"] = np.bytes_("double")
    with open(path, "r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def _pdebench(path):
    with h5py.File(path, "w") as file:
        file.create_dataset("tensor", data=SET, compression="gzip")
        file["x-coordinate"], file["t-coordinate"] = X, np.r_[T, 0.6]


def _steps(path):
    with h5py.File(path, "w") as file:
        file["mesh/x"] = X
        for k, (t, u) in enumerate(zip(T, U, strict=True)):
            file[f"step{4 * k}/u"] = u
            file[f"step{4 * k}"].attrs["time"] = t


def _workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this run"])
    sheet = book.create_sheet("Results")
    for row in [
        ["Burgers"],
        [],
        [None, "X", *T],
        *([None, *row] for row in np.c_[X, U.T].tolist()),
    ]:
        sheet.append(row)
    book.save(path)


@pytest.mark.parametrize("write", [_matlab, _matlab_73, _pdebench, _steps, _workbook])
def test_binary_formats_whatever_the_name(tmp_path, write):
    write(tmp_path / "data.mat")
    assert_found(check(tmp_path / "data.mat", sample=1 if write is _pdebench else None, **PROBLEM))


@pytest.mark.parametrize("axes", [(0, 1, 2), (0, 2, 1), (2, 1, 0)])
def test_one_sample_of_a_data_set(axes):
    data = {"x": X, "t": T, "u": SET.transpose(axes)}
    report = check(data, sample=1, **PROBLEM)
    assert_found(report)
    assert "sample 1 of 3" in report.reading
    with pytest.raises(SettingsError, match="no sample 3"):
        check(data, sample=3, **PROBLEM)


def test_a_set_of_first_and_last_frames():
    assert_found(check({"a": SET[:, 0], "u": SET[:, -1]}, sample=1, **PROBLEM), times=2)


def test_a_sample_of_what_is_no_data_set_is_refused():
    with pytest.raises(SettingsError, match="no data set"):
        check(U, sample=2, **PROBLEM)


@pytest.mark.parametrize(
    "ending", [".npz", ".csv", *(pytest.param(e, marks=pytest.mark.slow) for e in (".h5", ".mat"))]
)
def test_an_exported_data_set_reads_back_with_its_problem(tmp_path, ending):
    settings = {"problem": "random", "eps": 0.05, "points": 32, "times": [0.1, 0.2]}
    with ThreadPoolExecutor(1) as executor:
        path = export(tmp_path / f"set{ending}", seeds=[7, 9], executor=executor, **settings)
    report = check(path, sample=1)
    assert report.max_error < 1e-8
    assert (report.settings["seed"], report.settings["eps"]) == ("9", "0.05")


@pytest.mark.parametrize("ending", [".npz", ".csv"])
@pytest.mark.parametrize(
    "more",
    [
        {"times": [0.5]},
        {"problem": "random", "seeds": [4], "times": [0.5]},
        {"u0": "x*(1 - x)", "right": "neumann", "times": [0, 1]},
    ],
)
def test_other_exports_read_back(tmp_path, ending, more):
    path = export(tmp_path / f"one{ending}", eps=0.1, points=16, **more)
    assert check(path).max_error < 1e-7


def test_long_names_of_variables_are_read_to_their_ends():
    group = "simulation_results/burgers_equation_viscous_upwind_cfl_one_half/solution_fields/saved/"
    assert_found(check({f"{group}t": T, f"{group}u": U, f"{group}x": X}, **PROBLEM))


def test_the_time_at_the_end_of_a_long_file_name_is_read_whole(tmp_path):
    path = tmp_path / "burgers_viscous_upwind_nx200_cfl0.5_eps0.1_snapshot_at_t0.25.csv"
    np.savetxt(path, np.c_[X, exact(X, 0.25)])
    assert check(path, **PROBLEM).max_error < 1e-9


def test_one_number_beside_a_given_x_is_refused():
    with pytest.raises(SettingsError, match="No u fits"):
        check(pd.DataFrame([[0.5]]), x=X, **PROBLEM)
