"""Reading the columns of times onto one axis, whether they hold numbers, durations or dates."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.inputs import Flags
from btbe.iso_times import PER_SECOND
from btbe.reading.cells import Column
from btbe.reading.dates import dates, duration_seconds, readings
from btbe.reading.grid import PREVIEW_ROWS
from btbe.reading.numbers import decimal_mark, is_number, numbers
from btbe.reading.options import DECIMAL_MARKS, ReadOptions
from btbe.reading.records import Records
from btbe.time_units import SECONDS_IN

NUMBERS, DATES, DURATIONS = "numbers", "dates", "durations"


@dataclass(frozen=True, eq=False)
class Axis:
    """`values` has an array for each column that was read, with NaN for a cell that is `unreadable`."""

    kind: str
    values: dict[Column, Array]
    zoned: dict[Column, Flags]
    unreadable: str  # what such a cell is
    settled: dict[str, str]  # the options that name the file's convention


def kind_of(columns: Sequence[Column], is_start: bool) -> str | None:
    """By the first cells that hold a digit. 20240325 is a date only as a start."""
    cells = (cell for column in columns for cell in column.cells if any(map(str.isdigit, cell)))
    preview = list(itertools.islice(cells, PREVIEW_ROWS))
    count = {
        NUMBERS: sum(is_number(cell) and not (is_start and readings(cell)) for cell in preview),
        DATES: sum(bool(readings(cell)) for cell in preview),
        DURATIONS: sum(not math.isnan(duration_seconds(cell)) for cell in preview),
    }
    return max(count, key=count.__getitem__) if any(count.values()) else None


def checked_kind(records: Records, options: ReadOptions, usual: ReadOptions) -> str:
    """Refuses times that the options are not enough for."""
    start, has_unit = records.start, bool(options.time_unit or usual.time_unit)
    kind = kind_of([start] if start else records.ends, bool(start)) or (DATES if start and has_unit else NUMBERS)
    holds = f"Column {quoted((start or records.ends[0]).name)} holds {kind}"
    if kind == NUMBERS and start and options.time_unit and not usual.time_unit:
        raise BtbeError(
            f"{holds}, not dates, and their unit is unknown. "
            "Leave out --time-unit to subtract them as they are; "
            "a spreadsheet's serial dates then give days."
        )
    if kind == DATES and start is None:
        origin = "event" if records.is_log else "column"
        raise BtbeError(f"{holds}. Name the {origin} that they count from with --start, and give --time-unit.")
    if kind == DURATIONS and start:
        raise BtbeError(f"{holds} or times of day. --start needs full dates, since a day may end in between.")
    if kind != NUMBERS and not has_unit:
        raise BtbeError(f"{holds}. Give --time-unit, one of {', '.join(SECONDS_IN)}.")
    return kind


def read_axis(
    kind: str,
    columns: Sequence[Column],
    delimiter: str | None,
    options: ReadOptions,
    usual: ReadOptions,
    notes: list[str],
) -> Axis:
    """Dates and durations are in microseconds."""
    no_zones = dict.fromkeys(columns, np.zeros(1, bool))
    if kind == NUMBERS:
        usual_mark = DECIMAL_MARKS.get(usual.decimal or "")
        mark = DECIMAL_MARKS.get(options.decimal or "") or decimal_mark(columns, delimiter, usual_mark, notes)
        unreadable = "is not a number" + (" with a decimal comma" if mark == "," else "")
        settled = {"decimal": "comma" if mark == "," else "point"} if options.decimal or mark == "," else {}
        return Axis(kind, {column: numbers(column, mark) for column in columns}, no_zones, unreadable, settled)
    if kind == DURATIONS:
        values = {column: column.cells.mapped(duration_seconds, float) * PER_SECOND for column in columns}
        return Axis(kind, values, no_zones, "is not a duration of the form h:mm:ss", {})
    found, order = dates(columns, options.date_order, usual.date_order, notes)
    unreadable = f"in the order {order}" if options.date_order else "such as 2024-03-25 or 2024-03-25 14:30+01:00"
    values, zones = (dict(zip(columns, part, strict=True)) for part in zip(*found, strict=True))
    return Axis(kind, values, zones, f"is not a date {unreadable}", {"date_order": order} if order else {})
