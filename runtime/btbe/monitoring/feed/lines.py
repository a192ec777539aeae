"""From bytes to lines, and from a line to a checked entry."""

import json
import math
import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

from btbe.errors import BtbeError, quoted
from btbe.monitoring.feed.timeline import Stamp, Time, Timeline

Line = Mapping[str, Any] | str | bytes
Name = str | int | float

LONGEST = 65_536  # bytes in a line
_EVENTS: dict[Any, Any] = {word: word for word in ("start", 1, 2, "both", "end", "tick", "next")} | {"1": 1, "2": 2}
_LARGEST_NAME = 1e100


class Entry(NamedTuple):
    unit: Name  # "" for a tick
    what: Any
    time: Time
    stamp: Stamp
    kind: str


QUESTION = Entry("", "next", 0, 0, "")


class Splitter:
    """Cuts chunks into lines. It keeps only enough of an over-long line to show that it is one."""

    def __init__(self) -> None:
        self.rest = b""

    def split(self, chunk: bytes) -> list[bytes]:
        *lines, rest = (self.rest + chunk).split(b"\n")
        self.rest = rest[: LONGEST + 1]
        return lines


def read_entry(line: Line, timeline: Timeline) -> Entry | None:
    """None for a blank line."""
    if isinstance(line, (bytes, str)):
        if not (text := _text(line)):
            return None
        line = _parsed(text)
    if type(line) is not dict and not isinstance(line, Mapping):
        raise BtbeError('A line must be one JSON object, such as {"unit": "pump-7", "event": "start", "time": 0}.')
    what = _what(line.get("event"))
    if what == "next":
        return QUESTION
    return Entry("" if what == "tick" else _name(line.get("unit")), what, *timeline.read(line.get("time")))


def _text(line: bytes | str) -> str:
    if len(line) > LONGEST:
        raise BtbeError(f"The line is longer than the limit of {LONGEST:,} bytes.")
    try:
        text = line.decode() if isinstance(line, bytes) else line
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise BtbeError("The line is not UTF-8 text. Send the stream as UTF-8.")
    return text.lstrip("\ufeff").strip()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        raise BtbeError("The line gives one key twice.")
    return record


_decode = json.JSONDecoder(object_pairs_hook=_without_repeats).raw_decode


def _parsed(text: str) -> Any:
    try:
        record, end = _decode(text)
        if end < len(text):
            raise json.JSONDecodeError("Extra data", text, end)
    except json.JSONDecodeError as error:
        raise BtbeError(f"The line is not JSON, at column {error.colno}: {quoted(text)}.") from None
    except BtbeError:
        raise
    except (ValueError, RecursionError):
        raise BtbeError("The line is nested too deeply, or holds a number that is too long.") from None
    return record


def _what(given: object) -> Any:
    if (isinstance(given, str) or _is_number(given)) and given in _EVENTS:
        return _EVENTS[given]
    if isinstance(given, str) and (word := given.strip().lower()) in _EVENTS:
        return _EVENTS[word]
    found = f", not {quoted(given)}" if isinstance(given, str | float) else ""
    raise BtbeError(f'The line needs an "event": "start", 1, 2, "both", "end", "tick" or "next"{found}.')


def _name(given: Any) -> Name:
    if isinstance(given, str) and given:
        return str(given)
    if _is_number(given) and abs(given) <= _LARGEST_NAME:
        return int(given) if given == math.floor(given) else float(given)
    raise BtbeError('The line needs a "unit": text that is not empty, or a number.')


def _is_number(given: object) -> bool:
    return type(given) is int or (isinstance(given, numbers.Real) and not isinstance(given, bool))
