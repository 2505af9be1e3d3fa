"""Settings in words, for the headings of a table and the names of its runs."""

from collections.abc import Sequence

from burgers_core.papers.catalogue import Keys, Table

_SYMBOLS = {
    "eps": "ε",
    "sigma": "σ",
    "theta1": "ϑ₁",
    "theta3": "ϑ₃",
    "p": "p",
    "x": "x",
    "t": "t",
    "dt": "Δt",
}
_PHRASES = {key: f"{symbol} = {{}}" for key, symbol in _SYMBOLS.items()} | {
    "elements": "{} elements",
    "x_max": "x up to {}",
    "left": "u = {} at the left boundary",
    "right": "u = {} at the right boundary",
}
_MEASURES = {"l2": "L₂", "linf": "L∞", "relative": "relative error"}
_HEADINGS = {"elements": "Elements", "series": "Method"}


def heading(key: str) -> str:
    return _HEADINGS.get(key) or _SYMBOLS[key]


def row_label(table: Table, key: str, value: str) -> str:
    return table.series[value].label if key == "series" else _MEASURES.get(value, value)


def phrase(keys: Keys) -> str:
    """Put the keys that have a wording into a phrase, such as “L∞, ε = 0.01, 40 elements”."""
    words = [_MEASURES[keys["measure"]]] if "measure" in keys else []
    words += [text.format(_number(keys[key])) for key, text in _PHRASES.items() if key in keys]
    return ", ".join(words)


def distinctions(runs: Sequence[Keys]) -> list[str]:
    """Describe each run by the settings in which the runs are not all alike."""
    varying = {key for run in runs for key in run if any(o.get(key) != run[key] for o in runs)}
    return [phrase({key: run[key] for key in varying & run.keys()}) for run in runs]


def _number(value: object) -> str:
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return text.replace("pi", "π").replace("e-0", "e-").replace("-", "−")
