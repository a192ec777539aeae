"""A file's rows of text, and telling data from headers and prose before the file's conventions are known."""

import math
import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from btbe.errors import BtbeError
from btbe.reading.cells import Cells, Indices, Uncomputed
from btbe.reading.dates import duration_seconds, readings
from btbe.reading.numbers import is_number

MOST_CELLS = 20_000_000
MOST_UNITS = MOST_CELLS // 2  # that --count may make, which is as many as a file can have rows of two times
# The header and the first data must lie within this many rows that are not blank.
PREVIEW_ROWS = 200
_BLOCK = 100_000  # cells that are strings at one time

NumberedRow = tuple[int, list[str]]


def check_cell_count(count: int) -> None:
    if count > MOST_CELLS:
        raise BtbeError(
            f"The file has more than {MOST_CELLS:,} cells, which is the limit. "
            "Save only the rows and columns that are needed."
        )


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. `numbers` are the file's own; `delimiter` is None unless the file is text.

    `blank` has the numbers of the rows that are there, as in ",,", but hold nothing.
    """

    cells: Cells
    starts: Indices
    widths: Indices
    numbers: Indices
    delimiter: str | None
    blank: Indices

    @classmethod
    def of(cls, rows: Iterable[NumberedRow], delimiter: str | None) -> "Grid":
        parts, texts = [], list[str]()
        widths, numbers = array("q"), array("q")
        for number, row in rows:
            texts += row
            widths.append(len(row))
            numbers.append(number)
            if len(texts) > _BLOCK:
                parts.append(Cells.of(texts))
                texts.clear()
        cells = Cells.joined([*parts, Cells.of(texts)])
        return cls.of_cells(cells, np.array(widths, np.int64), np.array(numbers, np.int64), delimiter)

    @classmethod
    def of_cells(cls, cells: Cells, widths: Indices, numbers: Indices, delimiter: str | None) -> "Grid":
        """From the cells of every row, one row after another."""
        starts = np.cumsum(widths) - widths
        kept = np.logical_or.reduceat(np.append(cells.filled, False), starts) & (widths > 0)
        blank = numbers[~kept & ((widths > 1) | (delimiter is None))]
        if kept.all():
            return cls(cells, starts, widths, numbers, delimiter, blank)
        return cls(cells, starts[kept], widths[kept], numbers[kept], delimiter, blank)

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, index: int) -> list[str]:
        return list(self.cells.take(slice(self.starts[index], self.starts[index] + self.widths[index])))

    def column(self, position: int, indices: Indices) -> Cells:
        """Rows too short to reach `position` give an empty cell."""
        if (short := self.widths[indices] <= position).any():
            return self.cells.take(np.where(short, 0, self.starts[indices] + position)).emptied(short)
        return self.cells.take(self.starts[indices] + position)

    def text(self, index: int) -> str:
        return ", ".join(cell for cell in self.row(index) if cell)


def is_value(cell: str) -> bool:
    """Whether a cell could be a time under some convention."""
    return (
        is_number(cell)
        or bool(readings(cell))
        or not math.isnan(duration_seconds(cell))
        or isinstance(cell, Uncomputed)
    )


def count_filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def is_data(row: Sequence[str]) -> bool:
    """Whether a row could hold a vector."""
    values = (cell for cell in row if cell and is_value(cell))
    return next(values, None) is not None and next(values, None) is not None


def header_key(text: str) -> str:
    """What is left of a header when case, spaces and underscores are set aside."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", text).casefold()).lstrip("#")


def value_key(text: str) -> str:
    """What is left of a cell when case and spacing are set aside, and with 2.0 the same as 2."""
    words = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return re.sub(r"^(-?\d+)[.,]00?$", r"\1", words)


def is_lone_header(row: Sequence[str], headers: Sequence[str]) -> bool:
    """Whether a row holds nothing but the one header that is sought, as in a file of one column."""
    keys = [header_key(cell) for cell in row if cell]
    return len(headers) == 1 and not is_value(headers[0]) and keys == [header_key(headers[0])]


def has_headers(row: Sequence[str], headers: Sequence[str]) -> bool:
    """Whether a row holds all the headers, leaving aside those that may be positions."""
    positions = {str(position) for position in range(1, len(row) + 1)}
    wanted = {header_key(name) for name in headers} - positions
    if not wanted or count_filled(row) < 2:
        return False
    return wanted <= {header_key(cell) for cell in row}
