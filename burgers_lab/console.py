"""Print mathematics to a stream of any encoding."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = {
    **{"ε": "eps", "Δ": "d", "π": "pi", "ν": "nu", "σ": "sigma", "θ": "theta", "α": "alpha"},
    **{"μ": "mu", "γ": "gamma", "∞": "inf", "√": "sqrt", "≈": "~", "≤": "<=", "≥": ">="},
    **{"≠": "!=", "±": "+-", "−": "-", "⁻": "-", "–": "-", "×": "x", "·": "*", "→": "->"},
    **{"‖": "||", "“": '"', "”": '"', "’": "'"},
}


def tolerate_any_encoding() -> None:
    """Make the standard streams write in ASCII whatever their encoding lacks.

    A pipe on Windows is cp1252, which has no ε.
    """
    codecs.register_error("burgers-lab", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="burgers-lab")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spell, error.object[error.start : error.end])), error.end


def _spell(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    plain = unicodedata.normalize("NFKC", character)  # subscripts and superscripts
    return plain if plain.isascii() else character.encode("ascii", "backslashreplace").decode()
