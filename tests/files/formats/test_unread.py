"""A format that is not read is named, with a way out."""

import bz2
import lzma
import tarfile
import zipfile

import h5py
import numpy as np
import pytest

from burgers_core.checking.command import main
from burgers_core.checking.reading import reading
from burgers_core.files.contents import DataError
from burgers_core.files.formats import text
from tests.checking.saved import ROWS, lines
from tests.files.reading import read, written


def archive(member):
    def write(stream):
        with zipfile.ZipFile(stream, "w") as file:
            file.writestr(member, "1 2\n3 4\n")

    return written(write)


def tar(stream):
    with tarfile.open(fileobj=stream, mode="w") as file:
        file.addfile(tarfile.TarInfo("u.csv"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("# vtk DataFile Version 5.1\nrun\nASCII\n0 1 2\n3 4 5\n", "VTK.*meshio.read"),
        ('<?xml version="1.0"?>\n<VTKFile type="PolyData">\n1 2\n3 4\n', "VTK.*meshio.read"),
        (b"PAR1\x15\x04\x00", "Parquet.*read_parquet"),
        (archive("u/data.pkl"), "PyTorch.*torch.load"),
        (b"CDF\x05\0\0\0\0", "CDF-5.*nccopy"),
        ("# Created by Octave 9\n# name: x\n 0 1\n# name: u\n 2 3\n", "Octave.*-v7"),
        (archive("u.csv"), "Unpack"),
        (bz2.compress(b"1 2"), "Unpack"),
        (lzma.compress(b"1 2"), "Unpack"),
        (written(tar), "Unpack"),
        (np.linspace(0, 1, 300).astype("f4").tobytes(), "np.fromfile.*NetCDF"),
        (np.linspace(0, 1, 65).tobytes(), "np.fromfile.*NetCDF"),
    ],
    ids=range(12),
)
def test_the_format_is_named(data, words):
    with pytest.raises(DataError, match=words):
        read(data)


def test_a_store_of_pandas_is_named():
    def write(stream):
        with h5py.File(stream, "w") as file:
            file["df/table"] = np.zeros(9, [("index", "i8"), ("values_block_0", "f8", 3)])
            file["df"].attrs["pandas_type"] = "frame_table"

    with pytest.raises(DataError, match=r"pandas.*read_hdf"):
        read(written(write))


@pytest.mark.parametrize(("module", "step"), [(text, "decode"), (reading, "compare")])
def test_running_out_of_memory_is_a_refusal(tmp_path, monkeypatch, capsys, module, step):
    monkeypatch.setattr(module, step, lambda *_: np.empty(2**56))
    (tmp_path / "u.csv").write_text(lines(ROWS))
    assert main([str(tmp_path / "u.csv"), "problem=rational"]) == 2
    assert "memory ran out" in capsys.readouterr().err
