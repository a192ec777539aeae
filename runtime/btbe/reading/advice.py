"""The options that would read a file of some other shape. They are only ever shown, and never taken up."""

import contextlib
import itertools
import re
from datetime import timedelta

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.iso_times import moment_at
from btbe.reading.axis import DATES, NUMBERS, Axis, kind_of, read_axis
from btbe.reading.cells import Column, Indices, as_cell, is_missing
from btbe.reading.grid import PREVIEW_ROWS, is_value, value_key
from btbe.reading.listing import listed, typed, typed_options
from btbe.reading.options import ReadOptions
from btbe.reading.records import Records, Remarks
from btbe.reading.status import SAYS_CENSORED, yes_or_no
from btbe.reading.table import Roles, Table

_MOST_COLUMNS, _MOST_ROWS, _MOST_EVENTS = 12, 200_000, 100
_STATUS = re.compile(r"observed|cens|stat|event|delta|dead|died|death|fail", re.IGNORECASE)
_DAY = 86_400e6  # microseconds


def log_advice(table: Table, options: ReadOptions) -> str:
    """If the table seems to have a row for each event: some column names each unit's few rows apart."""
    columns = [table.column(position, table.body[:_MOST_ROWS]) for position in range(min(table.width, _MOST_COLUMNS))]
    count, found = len(table.body[:_MOST_ROWS]), []
    for unit, event in itertools.permutations(columns, 2):
        (units, names), (events, kinds) = unit.distinct, event.distinct
        times = [c for c in columns if c not in (unit, event) and len(c.distinct[1]) > 2 and _holds_times(c)]
        if (
            times
            and 2 <= len(kinds) <= min(len(names), _MOST_EVENTS)
            and 1.2 * len(names) <= count
            and unit.cells.filled.mean() > 0.9
        ):
            apart = np.unique(units * len(kinds) + events).size / count
            time = max(times, key=lambda column: len(column.distinct[1]))
            score = round(apart, 1)
            if DATES in (kind_of([unit], False), kind_of([event], False)):
                score -= 1
            found.append((score, -len(kinds), unit, event, time))
    score, _, *best = max(found, key=lambda each: each[:2], default=(0, 0))
    if score < 0.8:
        return ""
    unit, event, time = best
    flags = {"--event": event.name, "--time": time.name, "--id": unit.name}
    flags |= _events_to_watch(unit, event, time, options)
    for column in columns:
        if column not in best and not np.isnan([yes_or_no(text) for text in column.distinct[1]]).any():
            flags.setdefault("--observed", f"{column.name}=0" if SAYS_CENSORED.search(column.name) else column.name)
    return (
        f"\nIf it has a row for each event, give options such as\n  {typed_options(flags)}\n"
        f"The events in {quoted(event.name)} are {listed(event.distinct[1])}."
    )


def until_advice(table: Table, roles: Roles, body: Indices, records: Records, axis: Axis) -> str:
    """For events with no time."""
    if records.until:
        return "For an event that is still awaited, leave the cell empty, and --until censors it."
    times = np.array([axis.values[column] for column in records.ends])
    known = np.fmax.reduce([*times, *([axis.values[records.start]] if records.start else [])])
    opening = "If an event with no time had not yet come, give --until the time at which watching ended"
    closing = "Those events are then censored. Leaving their rows out would bias the fit."
    for position in [] if records.is_log else [*roles.unused[:_MOST_COLUMNS], *roles.times]:
        column = table.column(position, body[: len(known)])
        if len(column.cells) == len(known) and (_read(column, axis.kind, axis.settled) >= known).all():
            return f"{opening}, or its column, as in --until {typed(column.name)}. {closing}"
    if not np.isfinite(known).any():
        return f"{opening}. {closing}"
    latest = known[np.isfinite(known)].max()
    if axis.kind == DATES and records.start:
        zoned = bool(axis.zoned[records.start].any())
        example = moment_at(latest, zoned).isoformat().removesuffix("T00:00:00")
    else:
        example = repr(float(latest)) if axis.kind == NUMBERS else as_cell(timedelta(microseconds=latest))
    return f"{opening}, or a column of such times. The file goes as far as --until {example}. {closing}"


def advise_on_status(table: Table, roles: Roles, remarks: Remarks) -> None:
    """On columns that are not in use, and may say which times are censored."""
    if all(roles.status):
        return
    named, binary = [], []
    for position in roles.unused[: 4 * _MOST_COLUMNS]:
        name, codes = table.name(position), set(table.grid.column(position, table.body[:PREVIEW_ROWS]).texts())
        if len(codes) <= 5 and _STATUS.search(name):
            named.append(name)
        elif codes == {"0", "1"} and not any(roles.status):
            binary.append(name)
    if not (names := named or binary):
        return
    ends = roles.times.index(roles.until) if roles.until in roles.times else None
    which = ""  # a log has one flag for both times
    if roles.event is None:
        which = "1" if roles.status[1] or ends == 0 else "2"
    flag = "--censored" if which and SAYS_CENSORED.search(names[-1]) else "--observed"
    advice = (
        f"Did not use {listed(names)}: a time counts as observed unless an option names a column that says so, as in "
        f"{flag}{which} {typed(names[-1])}, or {flag}{which} {typed(names[-1] + '=CODE')}."
    )
    # A time that ends the watching is seldom an event in every row.
    urgent = (ends is not None and not roles.status[ends]) or (
        named and roles.event is not None and not roles.status[0]
    )
    (remarks.warnings if urgent else remarks.notes).append(advice)


def _holds_times(column: Column) -> bool:
    cells = [cell for cell in column.cells.take(slice(PREVIEW_ROWS)) if not is_missing(cell)]
    return 2 * sum(map(is_value, cells)) > len(cells)


def _read(column: Column, kind: str, settled: dict[str, str]) -> Array:
    options = ReadOptions(decimal=settled.get("decimal"), date_order=settled.get("date_order"))
    with contextlib.suppress(BtbeError):
        return read_axis(kind, [column], ",", options, options, []).values[column]
    return np.full(len(column.cells), np.nan)


def _events_to_watch(unit: Column, event: Column, time: Column, options: ReadOptions) -> dict[str, str]:
    """The user's own, if they are events. Otherwise the start is the one that most often comes first."""
    (units, _), (codes, names) = unit.distinct, event.distinct
    kind = kind_of([time], False) or NUMBERS
    values, earliest = _read(time, kind, {}), np.full(len(unit.distinct[1]), np.inf)
    np.fmin.at(earliest, units, values)
    leading = np.bincount(codes, values == earliest[units])
    keys = {value_key(name): name for name in names}
    given = [keys.get(value_key(name or "")) for name in (options.start, options.x1, options.x2)]
    start = given[0] or names[int(np.argmax(leading))]
    has_start = kind == DATES or given[0] or (len(names) > 2 and leading.max() > 0.95 * len(earliest))
    common = [names[code] for code in np.argsort(-np.bincount(codes), kind="stable")]
    spare = iter(sorted([name for name in common if name not in given and not (has_start and name == start)][:2]))
    flags = {"--start": start} if has_start else {}
    flags |= {flag: name or next(spare, "EVENT") for flag, name in zip(("--x1", "--x2"), given[1:], strict=True)}
    if kind != NUMBERS:
        flags["--time-unit"] = options.time_unit or ("hours" if np.nansum(values % _DAY) else "days")
    return flags
