"""Whether one name of an event may be another, misspelt or renamed."""

import difflib
import re

from btbe.reading.grid import value_key

_WORD = re.compile(r"[^\W\d_]+|\d+")
_ALIKE = 0.75  # difflib's ratio, which one wrong letter in four gives


def is_misspelling(name: str, wanted: str) -> bool:
    """Whether they differ by marks and spaces, or by one letter: added, lost, wrong or swapped with the next."""
    longer, shorter = sorted(map(_letters, (name, wanted)), key=len, reverse=True)
    if longer == shorter:
        return any(map(str.isalpha, longer))
    if len(longer) < 4 or _are_siblings(name, wanted):
        return False
    at = next((at for at, letter in enumerate(shorter) if letter != longer[at]), len(shorter))
    rest, other = longer[at:], shorter[at:]
    return rest[1:] in (other, other[1:]) or (rest[1::-1] == other[:2] and rest[2:] == other[2:])


def resembles(name: str, wanted: str) -> bool:
    """Whether they are much alike, or one holds the other, as "seal failure" holds "seal"."""
    longer, shorter = sorted(map(_letters, (name, wanted)), key=len, reverse=True)
    if len(shorter) < 3 or _are_siblings(name, wanted):
        return False
    return shorter in longer or difflib.SequenceMatcher(None, longer[:200], shorter[:200]).ratio() >= _ALIKE


def _letters(name: str) -> str:
    return "".join(_WORD.findall(value_key(name)))


def _are_siblings(name: str, other: str) -> bool:
    """Whether only a number or a short code tells them apart, as with "stage 1" and "stage 2", or "ward A" and B."""
    words, others = (_WORD.findall(value_key(text)) for text in (name, other))
    differing = [word for pair in zip(words, others, strict=False) if pair[0] != pair[1] for word in pair]
    return len(words) == len(others) and all(word.isdigit() or len(word) <= 2 for word in differing)
