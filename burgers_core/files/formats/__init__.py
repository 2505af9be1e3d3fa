"""The table of file formats. A file's first bytes say which it has, whatever its name."""

import gzip
import io
import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import IO, NamedTuple

from burgers_core.files.contents import OUT_OF_MEMORY, Budget, Contents, DataError, printable
from burgers_core.files.formats.unread import UNREAD
from burgers_core.files.variables import Pick

_HDF5_MARK, _HDF5_OFFSETS = b"\x89HDF\r\n\x1a\n", (0, 512, 1024, 2048)
_BYTES_PER_VALUE = 32  # of text in gzip; np.savetxt writes 26
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")


class Clues(NamedTuple):
    """What a format is recognised by."""

    name: str
    head: bytes
    members: list[str]  # of a zip archive


class Format(NamedTuple):
    """A file format. Its module has `read` and, if the format has endings, `write`."""

    title: str
    module_name: str
    matches: Callable[[Clues], bool]
    library: str = ""  # compiled code that reads it, and may crash or hang on a damaged file
    endings: tuple[str, ...] = ()  # under which `export` writes it

    @property
    def module(self) -> ModuleType:
        """The module, imported on first use since its library loads slower than a file is read."""
        if self.library and not find_spec(self.library):
            raise DataError(f"{self.title} needs a package: pip install {self.library}")
        return import_module(f"{__name__}.{self.module_name}")


def _begins(*marks: bytes) -> Callable[[Clues], bool]:
    return lambda clues: clues.head.startswith(marks)


def _reads(pattern: bytes) -> Callable[[Clues], bool]:
    """Match the first characters of a text in any encoding, after its mark and any blanks."""
    start = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*(?:" + pattern + rb")")
    return lambda clues: bool(start.match(clues.head.replace(b"\0", b"")))


def _holds(ending: str) -> Callable[[Clues], bool]:
    return lambda clues: any(member.endswith(ending) for member in clues.members)


def _is_hdf5(clues: Clues) -> bool:
    return any(clues.head.startswith(_HDF5_MARK, offset) for offset in _HDF5_OFFSETS)


def _is_matlab(clues: Clues) -> bool:
    name, head, _ = clues
    is_version_4 = name.lower().endswith(".mat") and b"\0\0" in (head[:2], head[2:4])
    is_later = head.startswith(b"MATLAB") and head[126:128] in (b"IM", b"MI")
    return (is_version_4 or is_later) and not _is_hdf5(clues)


_JSON = rb"[{\[]|(?:(?://|#|```)[^\n]*\n\s*)+(?:\[\s*)?\{"
_CLAWPACK = rb"\d+\s+(?:grid|patch)_number\s|\S+\s+time\s+\d+\s+(?:meqn|num_eqn)\s"
_GZIP = Format("gzip", "", _begins(b"\x1f\x8b"), "zlib")  # it holds one of the others
# The first that matches a file reads it.
FORMATS = (
    Format(".xlsx", "workbook", _holds("xl/workbook.xml"), "python_calamine"),
    Format(".npy", "numpy_files", _begins(b"\x93NUMPY")),
    Format(".npz", "numpy_files", _holds(".npy"), endings=(".npz",)),
    Format(".mat", "matlab", _is_matlab, "scipy", endings=(".mat",)),
    Format("HDF5", "hdf5", _is_hdf5, "h5py", endings=(".h5", ".hdf5")),
    Format("NetCDF", "netcdf", _begins(b"CDF\x01", b"CDF\x02")),
    _GZIP,
    Format("JSON", "json_files", _reads(_JSON)),
    Format("Clawpack’s ASCII", "clawpack", _reads(_CLAWPACK)),
    Format("text such as CSV", "text", lambda clues: True, endings=(".csv",)),
)


def _either(words: list[str]) -> str:
    return f"{', '.join(words[:-1])} or {words[-1]}"


WRITERS = {ending: each for each in FORMATS for ending in each.endings}
READABLE = _either([each.title for each in FORMATS])
WRITABLE = _either([each.endings[0] for each in FORMATS if each.endings])


def read_contents(stream: IO[bytes], name: str, budget: Budget, pick: Pick) -> Contents:
    """Read a file of any format. Any fault raises a DataError that begins with its name."""
    try:
        if (found := _format_of(_clues(stream, name))) is _GZIP:
            stream = _inflated(stream, budget)
            found = _format_of(_clues(stream, name.removesuffix(".gz")))
        if found is _GZIP:
            raise DataError("It is compressed with gzip twice. Unpack it first.")
        return found.module.read(stream, budget, pick)
    except DataError as error:
        raise DataError(f"{name}: {error.reason}") from None
    except MemoryError:
        raise DataError(f"{name}: {OUT_OF_MEMORY}") from None
    except Exception as error:  # the libraries raise all kinds for a damaged file
        cause = printable(error, 100) or type(error).__name__
        raise DataError(f"{name}: It is damaged or cut short ({cause}).") from error


def is_read_by_compiled_code(stream: IO[bytes], name: str) -> bool:
    with suppress(Exception):  # `read_contents` reports the fault
        return bool(_format_of(_clues(stream, name)).library)
    return False


def _clues(stream: IO[bytes], name: str) -> Clues:
    stream.seek(0)
    head, members = stream.read(_HDF5_OFFSETS[-1] + len(_HDF5_MARK)), []
    if not head:
        raise DataError("It is empty.")
    if head.startswith(_ZIP_MARKS):
        members = zipfile.ZipFile(stream).infolist()
    # Python inflates other methods with no bound on the size of one step.
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise DataError("It is compressed by a method that .npz and .xlsx do not use.")
    stream.seek(0)
    return Clues(name, head, [member.filename for member in members])


def _format_of(clues: Clues) -> Format:
    found = next(each for each in FORMATS if each.matches(clues))
    refusals = (text for start, text in UNREAD.items() if re.match(start, clues.head, re.DOTALL))
    if found is FORMATS[-1] and (refusal := next(refusals, None)):
        raise DataError(refusal)
    return found


def _inflated(stream: IO[bytes], budget: Budget) -> IO[bytes]:
    inflated = io.BytesIO()
    with gzip.GzipFile(fileobj=stream, mode="rb") as file:
        while piece := file.read(1 << 17):
            inflated.write(piece)
            budget.require((inflated.tell() - 100_000) / _BYTES_PER_VALUE)
    return inflated
