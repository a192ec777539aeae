"""Cells and columns. Every format is first turned into text that has only one reading.

The cells of a file share one buffer, so that a million rows need no million strings.
"""

import datetime as dt
import functools
import itertools
import math
import numbers
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.errors import quoted
from btbe.inputs import Flags
from btbe.numerics.blocks import in_blocks

Indices = NDArray[np.int64]

WIDEST = 40  # bytes of a cell that `packed` holds. Every buffer ends in as many zeros.
_BLOCK = 32_768  # cells that are strings at one time
_TOO_WIDE = 0xFF  # no byte of UTF-8
_NINES = bytes.maketrans(b"012345678", b"9" * 9)

_MISSING = {"na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "nat", "null", "none", "missing", "\\n"}
_MISSING |= {"0000-00-00", "0000-00-00 00:00:00", "00/00/0000", "00.00.0000"}  # how databases write no date
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{0,17})?(e[+-]?[0-9]{1,3})?")

_MOST_DIGITS = 19 if np.finfo(np.longdouble).nmant in (63, 112) else 15  # that a uint64 and a long double both hold
_POWERS = np.array([10**power for power in range(_MOST_DIGITS + 1)], np.uint64).astype(np.longdouble)


class Stored(str):
    """A number that a workbook or a data frame holds as a number, so that no decimal convention applies to it."""


class StoredDate(str):
    """A date that a workbook or a data frame holds as a date, and not as text."""


class Uncomputed(str):
    """A workbook's formula that was saved without its result."""


KINDS = (str, Stored, StoredDate, Uncomputed)
_CODES: dict[type, int] = {kind: code for code, kind in enumerate(KINDS)}


@dataclass(frozen=True, eq=False)
class Cells(Sequence[str]):
    """Cell i is the UTF-8 text `data[begins[i]:ends[i]]`, of the class `KINDS[kinds[i]]`."""

    data: bytes
    begins: Indices
    ends: Indices
    kinds: NDArray[np.uint8]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Cells":
        encoded = [text.encode(errors="replace") for text in texts]
        lengths = np.fromiter(map(len, encoded), np.int64, len(texts))
        kinds = np.fromiter(map(_CODES.__getitem__, map(type, texts)), np.uint8, len(texts))
        ends = np.cumsum(lengths)
        return cls(b"".join(encoded) + bytes(WIDEST), ends - lengths, ends, kinds)

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        offsets = np.cumsum([0, *(len(part.data) for part in parts[:-1])])
        return cls(
            b"".join(part.data for part in parts),
            np.concatenate([part.begins + offset for part, offset in zip(parts, offsets, strict=True)]),
            np.concatenate([part.ends + offset for part, offset in zip(parts, offsets, strict=True)]),
            np.concatenate([part.kinds for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.begins)

    @overload
    def __getitem__(self, index: SupportsIndex) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: Any) -> str | list[str]:
        if isinstance(index, slice):
            return self.take(index).texts()
        return KINDS[self.kinds[index]](self.data[self.begins[index] : self.ends[index]].decode())

    def __iter__(self) -> Iterator[str]:
        return map(self.__getitem__, range(len(self)))

    def take(self, indices: Any) -> "Cells":
        return Cells(self.data, self.begins[indices], self.ends[indices], self.kinds[indices])

    def apart(self) -> tuple[Array | None, "Cells"]:
        """Any numbers that have not been written as text, with NaN for the other cells, and those others."""
        return None, self

    def emptied(self, where: Flags) -> "Cells":
        return replace(self, ends=np.where(where, self.begins, self.ends), kinds=self.kinds * ~where)

    @property
    def filled(self) -> Flags:
        return self.ends > self.begins

    @property
    def stored(self) -> Flags:
        return np.equal(self.kinds, _CODES[Stored])

    @property
    def stored_dates(self) -> Flags:
        return np.equal(self.kinds, _CODES[StoredDate])

    def texts(self) -> list[str]:
        """As plain strings."""
        return list(map(bytes.decode, self._encoded()))

    @functools.cached_property
    def packed(self) -> NDArray[np.bytes_]:
        """As NumPy's strings of one width. A cell that is too wide begins with a byte that no text has."""
        lengths = self.ends - self.begins
        width = int(np.clip(lengths.max(initial=0), 1, WIDEST))
        from_each_byte = np.ndarray(len(self.data) - width + 1, f"S{width}", self.data, strides=(1,))
        packed: NDArray[np.bytes_] = from_each_byte[self.begins]
        letters = packed.view(np.uint8).reshape(-1, width)
        letters *= np.tri(width + 1, width, -1, np.uint8).take(lengths, axis=0, mode="clip")
        letters[lengths > width, 0] = _TOO_WIDE
        return packed

    def shapes(self) -> NDArray[np.bytes_]:
        """`packed`, with a 9 for every digit."""
        return np.frombuffer(self.packed.tobytes().translate(_NINES), self.packed.dtype)

    def opening_like(self, texts: Iterable[str]) -> Flags:
        """The cells whose first byte is that of one of the texts: a quick way to rule out most."""
        firsts = np.isin(np.arange(256), [text.encode(errors="replace")[0] for text in texts])
        return np.asarray(firsts[np.frombuffer(self.data, np.uint8)[self.begins]] & self.filled)

    def distinct(self) -> tuple[Indices, list[str]]:
        """Each cell's place among the distinct texts, and those in the order in which they first come."""
        places: defaultdict[bytes, int] = defaultdict(itertools.count().__next__)
        codes = np.empty(len(self), np.int64)
        for start in range(0, len(self), _BLOCK):
            encoded = self.take(slice(start, start + _BLOCK))._encoded()  # noqa: SLF001
            codes[start : start + _BLOCK] = np.fromiter(map(places.__getitem__, encoded), np.int64, len(encoded))
        return codes, list(map(bytes.decode, places))

    def has_repeats(self) -> bool:
        """Different hashes settle it without making a string of each cell."""
        if len(self) > _BLOCK and self.take(slice(_BLOCK)).has_repeats():
            return True
        words = -(-self.packed.itemsize // 8)
        weights = np.uint64(0x9E3779B97F4A7C15) ** np.arange(words, dtype=np.uint64)
        hashes = np.sort(self.packed.astype(f"S{8 * words}").view(np.uint64).reshape(-1, words) @ weights)
        return bool((hashes[1:] == hashes[:-1]).any()) and len(self.distinct()[1]) < len(self)

    def mapped(self, function: Callable[[str], object], kind: type) -> NDArray[Any]:
        """A function of each cell's text, which is called once for each distinct one."""
        codes, texts = self.distinct()
        return np.array([function(text) for text in texts], kind)[codes]

    def _encoded(self) -> list[bytes]:
        encoded: list[bytes] = self.packed.tolist()
        for index in np.flatnonzero(self.ends - self.begins > WIDEST).tolist():
            encoded[index] = self.data[self.begins[index] : self.ends[index]]
        return encoded


def is_missing(cell: str) -> bool:
    """Whether a cell is empty or holds a usual mark for "no value"."""
    return cell.casefold() in _MISSING or not cell.strip("-\u2013\u2014.?")


@dataclass(frozen=True, eq=False)
class Column:
    """`rows` has the file's row number for each cell, or 0 for a cell that is in no row.

    There is a cell for each unit, unless `units` gives the unit of each cell, as it does for a stage in a log.
    """

    name: str
    cells: Cells
    rows: Indices
    units: Indices | None = None

    @classmethod
    def of_option(cls, flag: str, value: str) -> "Column":
        """An option's number has a decimal point, whatever the file's have."""
        return cls(flag, Cells.of([Stored(value) if _PLAIN_NUMBER.fullmatch(value) else value]), np.zeros(1, np.int64))

    def take(self, indices: Any) -> "Column":
        units = None if self.units is None else self.units[indices]
        return Column(self.name, self.cells.take(indices), self.rows[indices], units)

    def for_cells(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each cell the value of its unit, from a value for each unit or one for all."""
        return values if self.units is None or len(values) == 1 else values[self.units]

    @functools.cached_property
    def distinct(self) -> tuple[Indices, list[str]]:
        return self.cells.distinct()

    @property
    def missing(self) -> Flags:
        codes, texts = self.distinct
        return np.array([is_missing(text) for text in texts], bool)[codes]

    @functools.cached_property
    def plain(self) -> Array:
        """The values of the cells that are digits with at most a decimal point. The others are NaN."""
        return plain_decimals(self.cells, ".")

    def cite(self, index: int) -> str:
        where = f"row {self.rows[index]}, column {quoted(self.name)}" if self.rows[index] else self.name
        return f"{quoted(self.cells[index])} ({where})"

    def complaint(self, index: int, reason: str) -> str:
        """What is wrong with a cell; `reason` serves unless the cell has no value at all."""
        cell = self.cells[index]
        if isinstance(cell, Uncomputed):
            reason = "is a formula with no saved result (open the workbook in a spreadsheet and save it)"
        elif is_missing(cell):
            reason = "marks a missing value"
        problem = f"{quoted(cell)} {reason}" if cell else "the cell is empty"
        return f"row {self.rows[index]}, column {quoted(self.name)}: {problem}"


def plain_decimals(cells: Cells, mark: str) -> Array:
    """The nearest double for cells of digits with at most one `mark`. NaN for others, and for any in doubt.

    This is several times as fast as `float`, and as exact.
    """
    values = np.empty(len(cells))
    in_blocks(lambda rows: _fill_decimals(values[rows], cells.take(rows), ord(mark)), len(cells))
    return values


def _fill_decimals(values: Array, cells: Cells, mark: int) -> None:
    """Horner's rule, over one place of every cell at a time."""
    places = np.ascontiguousarray(cells.packed.view(np.uint8).reshape(len(cells), -1).T)
    whole, (digits, decimals, marks) = np.zeros(len(cells), np.uint64), np.zeros((3, len(cells)), np.uint8)
    for letters in places:
        digit = letters - np.uint8(ord("0"))
        is_digit = (digit < 10).view(np.uint8)
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        digits += is_digit
        decimals += is_digit & marks
        marks += letters == mark
    plain = (digits + marks == cells.ends - cells.begins) & (marks <= 1) & (digits > 0) & (digits <= _MOST_DIGITS)
    quotient = whole / _POWERS.take(decimals, mode="clip")
    nearest = quotient.astype(np.float64)
    # Rounding twice errs only if the first lands midway between two doubles. Below a power of 2 they are closer.
    off = abs((quotient - nearest).astype(np.float64)) / np.spacing(nearest)
    values[:] = np.where(plain & (off != 0.5) & (off != 0.25), nearest, np.nan)


def as_cell(value: object) -> str:
    """A workbook's or a data frame's value, as text that has only one reading."""
    match value:
        case None:
            return ""
        case str():
            return str(value).strip()
        case bool():
            return str(value).upper()
        case np.timedelta64() if np.datetime_data(value.dtype)[0] in ("Y", "M", "generic") and not np.isnat(value):
            return str(value)  # which has no one length
        case np.timedelta64() | np.datetime64():
            return as_cell(value.astype(f"{value.dtype.kind}8[us]").item())
        case numbers.Integral():
            return Stored(value) if abs(int(value)) < 10**30 else str(value)
        case float() | Decimal():
            return _number(float(value))
        case dt.timedelta():
            return _duration(value)
        case dt.datetime():
            return StoredDate(value.isoformat(" ").removesuffix(" 00:00:00"))
        case dt.date():
            return StoredDate(value.isoformat())
        case _:
            return str(value).strip()


def _number(value: float) -> str:
    """Whole numbers lose their .0, since a column of ids with a gap in it is one of floats."""
    if math.isfinite(value):
        return Stored(repr(value).removesuffix(".0"))
    return "" if math.isnan(value) else repr(value)


def _duration(value: dt.timedelta) -> str:
    minutes, microseconds = divmod(abs(value) // dt.timedelta(microseconds=1), 60_000_000)
    text = f"{minutes // 60}:{minutes % 60:02}:{microseconds / 1e6:09.6f}".removesuffix(".000000")
    return f"-{text}" if value < dt.timedelta() else text
