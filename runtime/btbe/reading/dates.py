"""Dates and durations. A lenient parser would guess each cell's order of day and month on its own."""

import contextlib
import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.inputs import Flags
from btbe.iso_times import iso_time, microseconds_of
from btbe.reading.cells import Column
from btbe.reading.options import DATE_ORDERS

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:n]: month for month, name in enumerate(_MONTH_NAMES.split(), 1) for n in (3, 4, 9)}
_MAY_BE_ISO = re.compile(r"\d{4}-\d\d-|(?:19|20)\d{6}")  # other runs of eight digits are numbers
_COMMON = [b"9999-99-99", *(b"9999-99-99%b99:99%b" % (t, s) for t in (b" ", b"T") for s in (b"", b":99"))]
_FIELD = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?"
_WRITTEN = re.compile(
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?{_FIELD}[-/., ]+{_FIELD}[-/., ]+(\d{{1,4}})\.?"
    r"(?:(?:t|,? |, at | at )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<utc>z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<zone_hours>\d\d?)(?::?(?P<zone_minutes>[0-5]\d))?)?)?"
)
_DURATION = re.compile(r"(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
# POSIX's rule for two-digit years: 69 is 1969 and 68 is 2068.
_FIRST_SHORT_YEAR = 1969

Readings = dict[str, datetime]


class Dates(NamedTuple):
    microseconds: Array  # from 1970, or NaN
    zoned: Flags


def duration_seconds(cell: str) -> float:
    """The seconds in h:mm:ss, or NaN. 1:30 is not taken, since it may be hours or minutes."""
    match = _DURATION.fullmatch(cell)
    if not match:
        return math.nan
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in match.groups("0"))
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def readings(cell: str) -> Readings:
    """The date that a cell stands for under each order of day, month and year that makes it one."""
    if _MAY_BE_ISO.match(cell) and (moment := iso_time(cell)):
        return dict.fromkeys(DATE_ORDERS, moment)
    match = _WRITTEN.fullmatch(" ".join(cell.lower().split()))
    if not match:
        return {}
    fields = match.groups()[:3]
    if len(fields[0]) == 4 and fields[0].isdigit():
        plain_order = "ymd"
    elif fields[0].isalpha() or fields[1].isalpha():
        plain_order = "mdy" if fields[0].isalpha() else "dmy"
    else:
        return {order: date for order in DATE_ORDERS if (date := _date(match, order))}
    date = _date(match, plain_order)
    if date is None:
        return {}
    return dict.fromkeys(DATE_ORDERS, date)


def _date(match: re.Match[str], order: str) -> datetime | None:
    day, month, year = (match[1 + order.index(letter)] for letter in "dmy")
    hour = int(match["hour"] or 0)
    if len(year) not in (2, 4) or len(day) > 2 or (match["half"] and not 1 <= hour <= 12):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    try:
        full_year = int(year) if len(year) == 4 else _FIRST_SHORT_YEAR + (int(year) - _FIRST_SHORT_YEAR) % 100
        minute = datetime(full_year, _MONTHS.get(month) or int(month), int(day), hour, int(match["minute"] or 0))
        seconds = timedelta(seconds=float((match["second"] or "0").replace(",", ".")))
        return minute.replace(tzinfo=_zone(match)) + seconds
    except (ValueError, OverflowError):
        return None


def _zone(match: re.Match[str]) -> timezone | None:
    if not (match["utc"] or match["sign"]):
        return None
    offset = timedelta(hours=int(match["zone_hours"] or 0), minutes=int(match["zone_minutes"] or 0))
    return timezone(-offset if match["sign"] == "-" else offset)


def dates(
    columns: Sequence[Column], order: str | None, usual: str | None, notes: list[str]
) -> tuple[list[Dates], str | None]:
    """Every cell's date, and the one order of day and month, if any needs it: that given, shown or else `usual`."""
    parsed = [_common_dates(column) for column in columns]
    left = [np.isnan(found.microseconds) & column.cells.filled for column, found in zip(columns, parsed, strict=True)]
    others = [column.take(rows) for column, rows in zip(columns, left, strict=True)]
    certain: dict[str, datetime | None] = {}
    by_order: dict[str, Readings] = {}
    for cell in dict.fromkeys(cell for column in others for cell in column.distinct[1]):
        found = readings(cell)
        if not found or (len(found) == len(DATE_ORDERS) and len(set(found.values())) == 1):
            certain[cell] = found.get("ymd")
        else:
            by_order[cell] = found
    if by_order:
        order = order or _shown_order(others, by_order, usual, notes)
        certain |= {cell: found.get(order) for cell, found in by_order.items()}
    for (microseconds, zoned), rows, column in zip(parsed, left, others, strict=True):
        codes, cells = column.distinct
        moments = [certain[cell] for cell in cells]
        microseconds[rows] = np.array([microseconds_of(moment) if moment else np.nan for moment in moments])[codes]
        zoned[rows] = np.array([bool(moment and moment.tzinfo) for moment in moments], bool)[codes]
    return parsed, order


def _common_dates(column: Column) -> Dates:
    """The commonest forms of ISO 8601, which NumPy reads many times faster. One impossible date leaves all NaN."""
    cells = column.cells
    microseconds = np.full(len(cells), np.nan)
    common = np.isin(cells.shapes(), _COMMON) & (cells.packed > b"0001")
    with contextlib.suppress(ValueError):
        microseconds[common] = cells.packed[common].astype("datetime64[us]").view(np.int64)
    return Dates(microseconds, np.zeros(len(cells), bool))


def _shown_order(columns: Sequence[Column], by_order: dict[str, Readings], usual: str | None, notes: list[str]) -> str:
    possible = list(DATE_ORDERS)
    witness = ""
    for cell, found in by_order.items():
        narrowed = [order for order in possible if order in found]
        if not narrowed:
            raise BtbeError(
                f"The dates mix two orders: {next(_citations(columns, witness))} and "
                f"{next(_citations(columns, cell))}. Correct the file, or say which is right with "
                "--date-order dmy, mdy or ymd."
            )
        if narrowed != possible:
            possible, witness = narrowed, cell
    for cell, found in by_order.items():
        if len({found[order] for order in possible}) > 1:
            if usual and usual in possible:
                notes.append(f"Read dates in the order {usual}, as in the file that was fitted.")
                return usual
            choices = " or ".join(f"--date-order {order} for {found[order].date()}" for order in possible)
            raise BtbeError(
                f"{next(_citations(columns, cell))} can be read as more than one date, and no other date "
                f"settles it. Give {choices}."
            )
    if witness:
        notes.append(f"Read dates in the order {possible[0]}, going by {next(_citations(columns, witness))}.")
    return possible[0]


def _citations(columns: Sequence[Column], cell: str) -> Iterator[str]:
    return (column.cite(index) for column in columns for index, text in enumerate(column.cells.texts()) if text == cell)
