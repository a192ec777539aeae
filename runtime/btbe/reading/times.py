"""Event times from numbers, from durations, or from dates and a start."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from btbe.errors import BtbeError, quoted
from btbe.reading.cells.column import Column
from btbe.reading.cells.dates import dates, duration_seconds, readings
from btbe.reading.cells.numbers import decimal_mark, is_number, numbers
from btbe.reading.formats.grid import PREVIEW_ROWS
from btbe.reading.options import DECIMAL_MARKS, ReadOptions
from btbe.time_units import SECONDS_IN

_UNITS = ", ".join(SECONDS_IN)


@dataclass
class EventTimes:
    """x1 and x2, and the first complaint about each row that has one, by its place in the columns."""

    values: list[NDArray[np.float64]] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)

    def reject(self, column: Column, bad: NDArray[np.bool_], reason: str) -> None:
        for place in np.flatnonzero(bad).tolist():
            if place not in self.faults:
                self.faults[place] = column.complaint(place, reason)


def event_times(
    ends: Sequence[Column], start: Column | None, delimiter: str | None, options: ReadOptions, notes: list[str]
) -> EventTimes:
    lead = start or ends[0]
    preview = lead.cells[:PREVIEW_ROWS]
    count = {
        "numbers": sum(is_number(cell) and not (start and readings(cell)) for cell in preview),
        "dates": sum(bool(readings(cell)) for cell in preview),
        "durations": sum(not np.isnan(duration_seconds(cell)) for cell in preview),
    }
    kind = max(count, key=count.__getitem__)
    if start and options.time_unit and not count[kind]:
        kind = "dates"
    holds = f"Column {quoted(lead.name)} holds {kind}"

    if kind == "numbers":
        if options.time_unit and start:
            raise BtbeError(
                f"{holds}, not dates, and their unit is unknown. "
                "Leave out --time-unit to subtract them as they are; "
                "a spreadsheet's serial dates then give days."
            )
        if options.time_unit:
            notes.append("The times are plain numbers, so --time-unit did not change them.")
        return _from_numbers(ends, start, delimiter, options.decimal, notes)
    if kind == "dates" and start is None:
        raise BtbeError(f"{holds}. Name the column that they count from with --start, and give --time-unit.")
    if kind == "durations" and start:
        raise BtbeError(f"{holds} or times of day. --start needs full dates, since a day may end in between.")
    if options.time_unit is None:
        raise BtbeError(f"{holds}. Give --time-unit, one of {_UNITS}.")
    unit = SECONDS_IN[options.time_unit]
    return _from_dates(ends, start, unit, options.date_order, notes) if start else _from_durations(ends, unit)


def _from_numbers(
    ends: Sequence[Column], start: Column | None, delimiter: str | None, decimal: str | None, notes: list[str]
) -> EventTimes:
    mark = DECIMAL_MARKS[decimal] if decimal else decimal_mark([*ends, start] if start else ends, delimiter, notes)
    not_a_number = "is not a number" + (" with a decimal comma" if mark == "," else "")
    times = EventTimes()
    origin = numbers(start, mark) if start else np.zeros(1)
    if start:
        times.reject(start, ~np.isfinite(origin), not_a_number)
    for column in ends:
        end = numbers(column, mark)
        times.reject(column, np.isnan(end), not_a_number)
        with np.errstate(over="ignore", invalid="ignore"):
            # Adding 0 turns -0.0 into 0.0.
            elapsed = end - origin + 0.0
        times.reject(column, elapsed < 0, "is before its start" if start else "is negative")
        times.reject(column, np.isinf(elapsed), "is too large")
        times.values.append(elapsed)
    return times


def _from_durations(ends: Sequence[Column], unit: int) -> EventTimes:
    times = EventTimes()
    for column in ends:
        seconds = np.fromiter(map(duration_seconds, column.cells), np.float64)
        times.reject(column, np.isnan(seconds), "is not a duration of the form h:mm:ss")
        times.values.append(seconds / unit)
    return times


def _from_dates(ends: Sequence[Column], start: Column, unit: int, order: str | None, notes: list[str]) -> EventTimes:
    columns = [start, *ends]
    origins, *finishes = parsed = dates(columns, order, notes)
    not_a_date = "is not a date such as 2024-03-25 or 2024-03-25 14:30+01:00"
    times = EventTimes()
    for column, moments in zip(columns, parsed, strict=True):
        missing = np.array([moment is None for moment in moments])
        times.reject(column, missing, f"is not a date in the order {order}" if order else not_a_date)
    step = timedelta(seconds=unit)
    for column, moments in zip(ends, finishes, strict=True):
        elapsed = np.array([_elapsed(*pair, step) for pair in zip(origins, moments, strict=True)])
        times.reject(column, np.isnan(elapsed), "and its start must both have a time zone, or neither")
        times.reject(column, elapsed < 0, "is before its start")
        times.values.append(elapsed)
    return times


def _elapsed(start: datetime | None, end: datetime | None, step: timedelta) -> float:
    if start is None or end is None or (start.tzinfo is None) != (end.tzinfo is None):
        return np.nan
    return (end - start) / step
