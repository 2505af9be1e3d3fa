"""Put files together that hold the parts of one solution: its coordinates, or its frames."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from burgers_core.files import labels
from burgers_core.files.contents import Array, Contents, DataError, is_monotone, real_values
from burgers_core.files.layouts import Source
from burgers_core.files.layouts.conventions import tidied
from burgers_core.files.layouts.frames import joined_frames
from burgers_core.files.variables import Pick

_CLAWPACK_NAME = re.compile(r"(.*\.)([qta])(\d+)(?:\.gz)?")


def assembled(sources: Sequence[Source], pick: Pick) -> list[Source]:
    """Return a source for each solution that the files hold, ready for `layouts_of`."""
    tidy = []
    for source in _with_clawpack_times(sources):
        try:
            tidy.append(source._replace(contents=tidied(source.contents, pick)))
        except DataError as error:
            raise DataError(f"{source.name}: {error.reason}") from None
    solutions, unused = _with_coordinate_files(tidy)
    if joined := joined_frames(solutions):
        solutions = [joined]
    if unused:
        doubt = f"Nothing explains {', '.join(unused)}, which is left out."
        doubted = solutions[0].contents.amended(("doubt", doubt))
        solutions[0] = solutions[0]._replace(contents=doubted)
    return solutions


def vector_in(contents: Contents) -> Array | None:
    """Return the list of numbers that is all there is in a file, if it is so."""
    found = contents.all_values
    is_vector = len(found) == 1 and found[0].size == max(found[0].shape)
    return real_values(found[0].ravel(), "") if is_vector else None


def _with_clawpack_times(sources: Sequence[Source]) -> list[Source]:
    """Give each fort.q the time in its fort.t, and leave out the auxiliary fort.a."""
    parts = [_CLAWPACK_NAME.fullmatch(source.name) for source in sources]
    times = {
        (part[1], part[3]): source.contents.facts["time"]
        for source, part in zip(sources, parts, strict=True)
        if part and part[2] == "t" and "time" in source.contents.facts
    }
    kept = []
    for source, part in zip(sources, parts, strict=True):
        contents = source.contents
        if not contents.all_values or (part and part[2] == "a" and times):
            continue
        if part and part[2] == "q" and (time := times.get((part[1], part[3]))):
            tables = [replace(table, comments=[(0, f"t = {time}")]) for table in contents.tables]
            contents = replace(contents, tables=tables)
        elif part and part[2] == "q" and source.t is None:
            guess = f"The time of {source.name} is in {part[1]}t{part[3]}, which was not given."
            contents = contents.amended(("guess", guess))
        kept.append(source._replace(contents=contents))
    if not kept:
        raise DataError(f"{sources[0].name}: It holds only a time. Add the fort.q with its values.")
    return kept


def _with_coordinate_files(sources: list[Source]) -> tuple[list[Source], list[str]]:
    """Hand files that hold only x or t to the solutions. Also name the files that are left over."""
    words = [_words(source.name) for source in sources]
    shared = set.intersection(*words)
    vectors = [vector_in(source.contents) for source in sources]
    has_others = any(vector is None for vector in vectors)
    forms = [re.sub(r"\d+", "", source.name) for source in sources]
    solutions, lists = [], []
    for k, (source, vector) in enumerate(zip(sources, vectors, strict=True)):
        role = "" if vector is None else _role_of_file(source.name, words[k] - shared, vector)
        # A lone list of numbers beside whole solutions is more likely a part of one.
        is_lone = has_others and forms.count(forms[k]) == 1
        if vector is not None and (role or is_lone or (vector.size == 1 and len(sources) > 1)):
            lists.append((role, source.name, vector))
        else:
            solutions.append(source)
    if not solutions:
        raise DataError("There are only coordinates. Add the file with u.")
    used: list[Array] = []
    solutions = [_completed(source, lists, used) for source in solutions]
    unused = [n for _, n, vector in lists if not any(np.array_equal(vector, v) for v in used)]
    return solutions, unused


def _words(name: str) -> set[str]:
    stem = re.sub(r"(?:\.[A-Za-z]\w{0,3})+$", "", name)
    return set(re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", stem))


def _role_of_file(name: str, own_words: set[str], vector: Array) -> str:
    """Return "x" or "t" for a list in a file such as x.npy, burgers_t.csv or x_200.txt."""
    if (role := labels.role_of(name.removesuffix(".gz").rsplit(".", 1)[0])) in ("x", "t"):
        return role
    roles = {labels.role_of(word) for word in own_words} & {"x", "t", "u"}
    if len(roles) != 1 or roles == {"u"}:
        return ""
    # With a number, such as t_0.5 or grid_200, it may as well be the solution there.
    is_numbered = any(word.isdigit() for word in own_words)
    is_ordered = vector.size == 1 or (is_monotone(vector) and labels.time_in_name(name) is None)
    return roles.pop() if is_ordered or not is_numbered else ""


def _completed(source: Source, lists: list[tuple[str, str, Array]], used: list[Array]) -> Source:
    """Give a solution the lists that suit it best, and add those to `used`."""
    contents = source.contents
    arrays = contents.all_values
    lengths = {length for values in arrays for length in values.shape}

    def suitability(entry: tuple[str, str, Array]) -> tuple[bool, int]:
        return entry[2].size in lengths, len(_words(entry[1]) & _words(source.name))

    for role in ("x", "t"):
        if named := [entry for entry in lists if entry[0] == role]:
            used.append(vector := max(named, key=suitability)[2])
            if getattr(source, role) is None:
                source = source._replace(**{role: vector})  # type: ignore[arg-type]
    # Where no name says which list is x and which is t, their lengths and the fit do.
    axes = {
        name.replace(".", "_"): vector
        for role, name, vector in lists
        if not role and vector.size in lengths and is_monotone(vector)
    }
    if not axes or len(arrays) > 1 or min(arrays[0].shape) <= 3:
        return source
    used += axes.values()
    return source._replace(contents=replace(contents, arrays=axes | {"u": arrays[0]}, tables=[]))
