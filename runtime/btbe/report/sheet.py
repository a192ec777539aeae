"""A run's events as CSV, in which the user's text stays text in a spreadsheet."""

import functools
import re
from collections.abc import Callable, Iterator
from typing import Any

from numpy.typing import NDArray

from btbe.errors import printable
from btbe.report.events import dates_as_text, event_columns
from btbe.report.review import Review

_BLOCK = 20_000  # events at a time
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
# What a spreadsheet would not show and save as it is.
_NOT_KEPT = re.compile(
    "|".join(
        [
            r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20].*",  # a formula
            r"0\d+|\d{12,}|[\d.,]*\d[.,]?e[+-]?\d+",  # 007, a card's number and 1E5
            r"[.,]\d+|\d+(?:[-/.,: t]+\d+)+(?: ?[ap]m?)?|\d+(?:[.,:]| [ap]m?)",  # 1.10, 2024-03, 3/4 and 1:30
            r"[$€£¥] ?[\d.,]+|[\d.,]+ ?[%$€£¥]|\([\d.,]+\)|true|false",
            rf"\d+[-/. ]*{_MONTH}[-/., \d]*|{_MONTH}[-/. ]*\d[-/., \d]*",  # 1-Mar and SEPT2
        ]
    ),
    re.DOTALL | re.IGNORECASE,
)
_ZONED = re.compile(r"\d{4}-\d\d-\d\d [\d:.]+[+-]\d\d:\d\d")  # which a spreadsheet leaves as text


def csv_parts(review: Review, progress: Callable[[int, int], object]) -> Iterator[str]:
    """The byte-order mark tells Excel that it is UTF-8."""
    run, vectors = review.run, review.vectors
    yield "\ufeff" + ",".join(_text(name) for name, _ in event_columns(run, vectors, slice(0))) + "\r\n"
    for start in range(0, len(run), _BLOCK):
        progress(start, len(run))
        cells = [_cells(column) for _, column in event_columns(run, vectors, slice(start, start + _BLOCK))]
        yield "".join(",".join(row) + "\r\n" for row in zip(*cells, strict=True))


def _cells(column: NDArray[Any]) -> list[str]:
    if column.dtype.kind == "M":
        return dates_as_text(column)
    if column.dtype.kind == "O":
        return list(map(_text, column.tolist()))
    return ["" if text == "nan" else text for text in map(repr, column.tolist())]


@functools.lru_cache(maxsize=1024)
def _text(text: str) -> str:
    """Always quoted, since a spreadsheet may split on another mark than the comma."""
    text = ("'" if _NOT_KEPT.fullmatch(text) and not _ZONED.fullmatch(text) else "") + printable(text)
    return '"' + text.replace('"', '""') + '"' if text else ""
