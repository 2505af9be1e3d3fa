"""JSON and JSON Lines, also as a print loop writes them: with nan, or a comma too many."""

import json
import re
from typing import IO, Any

import numpy as np

from burgers_core.files.contents import Budget, Contents, DataError
from burgers_core.files.formats import text as tables
from burgers_core.files.variables import Pick, contents_of

_NOT_BLANK = re.compile(r"\S")
_REPAIRS = {
    r"(?m)^[ \t]*(?://|#|```).*": "",
    r",(\s*[\]}])": r"\1",
    r"(?<=[\[,:\s])[-+]?nan(?=[\]},\s])": "NaN",
    r"(?<=[-\[,:\s])[iI]nf(?=[\]},\s])": "Infinity",
}
_LONGEST_NUMBER = 30  # characters


def read(stream: IO[bytes], budget: Budget, pick: Pick) -> Contents:
    data = stream.read()
    count = data.count(b",") + data.count(b"[") + data.count(b"{")
    budget.require(count)
    text = data.decode(json.detect_encoding(data), errors="replace")
    for fault, repair in _REPAIRS.items():
        text = re.sub(fault, repair, text)
    documents = _documents(text.rstrip())
    if not documents:
        stream.seek(0)
        return tables.read(stream, budget, pick)
    budget.spend(count)
    return contents_of(documents[0] if len(documents) == 1 else documents, pick)


def _documents(text: str) -> list[Any] | None:
    """Parse each JSON value in turn. Return None for other text that begins with a bracket."""
    decoder = json.JSONDecoder(parse_int=float, object_hook=_without_pandas_layout)
    documents: list[Any] = []
    end = 0
    while start := _NOT_BLANK.search(text, end):
        if documents and start[0] != "{":  # printed rows, or a table below a line of JSON
            return None
        try:
            document, end = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            is_at_end = len(text) - error.pos < _LONGEST_NUMBER and not text.endswith("]")
            if not is_at_end and "{" not in text[start.start() :][:_LONGEST_NUMBER]:
                return None
            question = " Is the file cut short?" if is_at_end else ""
            place = f"line {error.lineno}, column {error.colno}"
            raise DataError(f"It is not valid JSON at {place}: {error.msg}.{question}") from None
        documents.append(document)
    return documents


def _without_pandas_layout(fields: dict[str, Any]) -> Any:
    """Undo DataFrame.to_json: rows as {"0": …, "1": …}, or a table as columns and data."""
    if len(fields) > 1 and all(key == str(row) for row, key in enumerate(fields)):
        return list(fields.values())
    if not ({"columns", "data"} <= fields.keys() <= {"columns", "data", "index"}):
        return fields
    columns, rows = fields["columns"], fields["data"]
    if all(isinstance(name, str) for name in columns):
        return dict(zip(columns, zip(*rows, strict=True), strict=True))
    # Numbers head the columns, so they and the index may be the coordinates.
    axes = {"rows": fields.get("index", []), "columns": columns}
    return {"u": rows} | {n: a for n, a in axes.items() if not np.array_equal(a, range(len(a)))}
