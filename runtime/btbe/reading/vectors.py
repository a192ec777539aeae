"""The reader's stages in order: bytes -> grid -> table -> columns -> times -> the rows that are kept."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from btbe.errors import BtbeError
from btbe.reading.cells.observed import observed
from btbe.reading.formats.grid import Indices
from btbe.reading.formats.source import read_grid
from btbe.reading.listing import row_ranges
from btbe.reading.options import ReadOptions
from btbe.reading.table.header import Table, find_table
from btbe.reading.table.margins import data_rows
from btbe.reading.table.roles import Roles, assign_roles
from btbe.reading.table.suspects import misaligned_rows, summary_rows
from btbe.reading.table.where import selected
from btbe.reading.times import EventTimes, event_times

_MOST_EXPLAINED = 10


@dataclass(frozen=True, eq=False)
class Vectors:
    """The vectors of a file, in its order.

    `rows` are the file's own row numbers, and `names` the headers of x1 and x2. `labels` is the text of the
    identifying column `label_name`. `notes` are sentences for the user on what was assumed or left out.
    """

    x1: NDArray[np.float64]
    x2: NDArray[np.float64]
    observed1: NDArray[np.bool_] | None
    observed2: NDArray[np.bool_] | None
    rows: NDArray[np.int64]
    names: tuple[str, str]
    label_name: str | None
    labels: tuple[str, ...] | None
    notes: tuple[str, ...]


def read_vectors(source: str | Path, options: ReadOptions) -> Vectors:
    """Read a CSV, TSV or xlsx file, or standard input for "-"."""
    notes: list[str] = []
    table = find_table(read_grid(source, options, notes), options.headers)
    roles = assign_roles(table, options, notes)
    body = data_rows(table, roles, notes)

    # Rows that --where drops are read too: they help to settle the decimal mark and the order of dates.
    ends = [table.column(position, body) for position in roles.times]
    start = None if roles.start is None else table.column(roles.start, body)
    times = event_times(ends, start, table.grid.delimiter, options, notes)
    seen = [_observed(table, position, body, times) for position in roles.observed]

    keep = selected(table, roles.where, body, notes)
    faults = summary_rows(table, roles, body, times.values) | times.faults
    faults = {place: complaint for place, complaint in faults.items() if keep[place]}
    # A misaligned row cannot be trusted to say which group it is in.
    faults |= misaligned_rows(table, body, notes)
    keep[list(faults)] = False
    rows = table.grid.numbers[body]
    _report(faults, rows, options.skip_invalid, bool(keep.any()), notes)

    x1, x2 = (values[keep] for values in times.values)
    observed1, observed2 = (None if flags is None else flags[keep] for flags in seen)
    label_name, labels = _labels(table, roles, body[keep])
    names = ends[0].name, ends[1].name
    return Vectors(x1, x2, observed1, observed2, rows[keep], names, label_name, labels, tuple(notes))


def _observed(table: Table, position: int | None, body: Indices, times: EventTimes) -> NDArray[np.bool_] | None:
    if position is None:
        return None
    column = table.column(position, body)
    flags = observed(column)
    times.reject(column, np.isnan(flags), "is not 1 or 0, true or false, yes or no")
    return np.equal(flags, 1)


def _report(faults: dict[int, str], rows: Indices, skip: bool, any_left: bool, notes: list[str]) -> None:
    """Refuse the bad rows, or under --skip-invalid name every one of them."""
    if not faults:
        return
    places = sorted(faults)
    complaints = [faults[place] for place in places[:_MOST_EXPLAINED]]
    rest = rows[places[_MOST_EXPLAINED:]].tolist()
    if skip and any_left:
        notes += [f"Skipped {complaint}." for complaint in complaints]
        if rest:
            notes.append(f"Skipped {len(places):,} invalid rows in all; the rest: {row_ranges(rest, most=None)}.")
        return
    way_out = (
        "Correct the file, or give --skip-invalid to leave such rows out." if any_left else "No valid row is left."
    )
    if len(places) == 1:
        raise BtbeError(f"Cannot read {complaints[0]}. {way_out}")
    if rest:
        complaints.append(f"and {row_ranges(rest)}")
    raise BtbeError("\n  ".join([f"Cannot read {len(places):,} rows:", *complaints]) + f"\n{way_out}")


def _labels(table: Table, roles: Roles, kept: Indices) -> tuple[str | None, tuple[str, ...] | None]:
    position = next(iter(roles.unused), None) if roles.label is None else roles.label
    if position is None:
        return None, None
    labels = tuple(map(str, table.grid.column(position, kept)))
    if roles.label is None and not (all(labels) and len(set(labels)) == len(labels)):
        return None, None
    return table.name(position), labels
