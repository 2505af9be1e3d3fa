"""The table reader, on generated files and on damaged ones."""

import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from burgers_core import SettingsError, check
from burgers_core.files.contents import Budget, DataError
from burgers_core.files.formats import read_contents
from burgers_core.files.variables import Pick
from tests.checking.saved import PROBLEM
from tests.files.layouts.test_tables import ALL_TIMES, LAST_TIME

DIALECTS = [
    (",", "."),
    (";", "."),
    (";", ","),
    ("\t", "."),
    ("\t", ","),
    (" ", "."),
    ("   ", ","),
    (", ", "."),
]
FORMS = [repr, "{:.17e}".format, lambda v: f"{v:+.17E}".replace("E", "D"), lambda v: f'"{v!r}"']


def read(data, most_values=1_000_000):
    return read_contents(io.BytesIO(data), "f.txt", Budget(most_values), Pick()).tables[0]


@settings(max_examples=100)
@given(
    values=arrays(
        float, st.tuples(st.integers(2, 6), st.integers(2, 5)), elements=st.floats(-1e99, 1e99)
    ),
    dialect=st.sampled_from(DIALECTS),
    form=st.sampled_from(FORMS),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    title=st.sampled_from(["", "Résultats du calcul", "# run 12, 0.5 s", "% nu = 0.01"]),
    has_header=st.booleans(),
)
def test_any_way_of_saving_reads_back_exactly(
    values, dialect, form, encoding, line_end, title, has_header
):
    separator, decimal = dialect
    names = ["x", "t", "u", "v", "w"][: values.shape[1]]
    rows = [separator.join(form(v).replace(".", decimal) for v in row) for row in values.tolist()]
    table = read(line_end.join([title, separator.join(names) * has_header, *rows]).encode(encoding))
    assert np.array_equal(table.values, values)
    assert table.header == names or not has_header


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 3, 20])):
        at, piece = rng.randrange(len(data) + 1), rng.choice(PIECES)
        match rng.randrange(5):
            case 0:
                data[at : at + rng.randrange(40)] = b""
            case 1:
                data[at:at] = piece
            case 2:
                data[at : at + 1] = rng.randbytes(1)
            case 3:
                data[at:at] = data[max(at - rng.randrange(200), 0) : at]
            case 4:
                del data[max(at, 1) :]
    return bytes(data)


PIECES = [
    *(bytes([c]) for c in b'\n\r,;\t "#-.eD0\0'),
    b"nan",
    b"e308",
    b"e-320",
    b"t=",
    b"x",
    b"\xff\xfe",
]


@pytest.mark.parametrize("count", [150, pytest.param(2000, marks=pytest.mark.slow)])
def test_a_damaged_table_is_judged_or_refused_by_name(tmp_path, count):
    rng, texts, path = (
        random.Random(count),
        [*ALL_TIMES.values(), *LAST_TIME.values()],
        tmp_path / "f",
    )
    refusals = []
    for k in range(count):
        path.write_bytes(damaged(rng.choice(texts).encode(), rng))
        try:
            report = check(path, **PROBLEM if k % 10 else {"t_end": 0.5, "eps": 0.1})
            assert report.to_dict()["summary"] in str(report)
        except SettingsError as error:
            refusals.append(str(error))
    assert 0.1 < len(refusals) / count < 0.9
    assert [
        text for text in refusals if "damaged or cut short (" in text
    ] == []  # a stray exception


@pytest.mark.parametrize("text", ["1 " * 2000, "1,2\n" * 501, "1;" * 200_000, "1\n" * 1001])
def test_values_are_counted(text):
    with pytest.raises(DataError, match="more than 1,000 values"):
        read(text.encode(), 1000)


@pytest.mark.parametrize("text", ["0.0;0.5\n0.5;1_5\n1.0;0.5\n", "0,0;0,5\n0,5;1_5\n1,0;0,5\n"])
def test_an_underscore_is_no_part_of_a_number(text):
    with pytest.raises(DataError, match="Line 2, column 2: “1_5” is not a number"):
        read(text.encode())
