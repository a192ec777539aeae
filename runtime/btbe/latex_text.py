"""A user's words as LaTeX sets them, in ASCII and with no package."""

import string
import unicodedata
from collections.abc import Sequence

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau phi chi psi omega"
GREEK = (*_SMALL.split(), "Delta", "Theta", "Lambda", "Xi", "Sigma", "Psi", "Omega")
_LONGEST_WORD = 24  # a longer one may be broken
_ESCAPES = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    '"': "''",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{LATIN SMALL LETTER SHARP S}": r"\ss{}",
    "\N{LATIN SMALL LETTER O WITH STROKE}": r"\o{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def latex_text(text: str) -> str:
    """A user's words. A character that plain LaTeX cannot set is shown by its number."""
    words = ([*map(_character, word)] for word in unicodedata.normalize("NFC", text).split())
    return " ".join((r"\allowbreak{}" if _is_long(word) else "").join(word) for word in words)


def _is_long(word: Sequence[str]) -> bool:
    return sum(len(code) if code.startswith("[") else 1 for code in word) > _LONGEST_WORD


def _character(character: str) -> str:
    if character in _ESCAPES or (character.isascii() and character.isprintable()):
        return _ESCAPES.get(character, character)
    parts = unicodedata.normalize("NFD", character)
    if parts[0] in string.ascii_letters and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"$\\{name}$" if (name := greek_name(character)) else f"[U+{ord(character):04X}]"


def greek_name(character: str) -> str | None:
    """Its name in LaTeX, such as lambda, if it is one of GREEK."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[-1].title() if character.isupper() else words[-1].lower()
    return name if name in GREEK else None
