"""The records of a long file or an event log, which has a row for each event."""

from dataclasses import replace

import numpy as np

from btbe.errors import BtbeError, nearest, quoted
from btbe.inputs import Flags
from btbe.reading.cells import Column, Indices
from btbe.reading.grid import is_value, value_key
from btbe.reading.listing import listed, row_ranges
from btbe.reading.options import ReadOptions
from btbe.reading.records import Faults, Records, Remarks
from btbe.reading.rows import misaligned_rows, selected
from btbe.reading.table import Roles, Table

_NO_ROW = -1


def log_records(
    table: Table, roles: Roles, body: Indices, options: ReadOptions, usual: ReadOptions, remarks: Remarks
) -> Records:
    assert roles.event is not None and roles.label is not None
    events, ids = table.column(roles.event, body), table.column(roles.label, body)
    named = _named_events(events, roles, options, usual, remarks)
    has = {flag: _rows_of(events, name) for flag, name in named.items()}
    # These rows may have been meant as one of those events.
    damaged = misaligned_rows(table, body, remarks.notes)
    for place in np.flatnonzero(~events.cells.filled).tolist():
        damaged.setdefault(place, events.complaint(place, ""))
    relevant = np.any(list(has.values()), axis=0)
    relevant[list(damaged)] = True

    # Any text is an id, and each row without one stands alone.
    codes = np.where(ids.cells.filled, ids.distinct[0], len(ids.distinct[1]) + np.arange(len(body)))
    kept = _kept_rows(table, roles, body, codes, relevant, remarks)
    if (others := kept & ~relevant).any():
        names = [events.distinct[1][code] for code in np.unique(events.distinct[0][others])]
        remarks.notes.append(f"Passed over {others.sum():,} row(s) of other events: {listed(names, most=10)}.")
    # With no start to tell that a unit is watched, any row of its own does.
    telling = relevant | ids.cells.filled if options.until and not options.start else relevant
    units = _Units(codes, kept & telling)
    if idle := np.unique(codes[kept & ids.cells.filled & (units.of_row == _NO_ROW)]).tolist():
        names = [ids.distinct[1][code] for code in idle]
        remarks.notes.append(f"Left out {len(idle):,} unit(s) with only other events: {listed(names, most=5)}.")
    if not units.count:
        raise BtbeError(f"No row has any of {listed(list(named.values()))} in column {quoted(events.name)}.")

    labels = ids.take(units.first_rows)
    faults = Faults(units.count, lambda unit: f"unit {quoted(labels.cells[unit])}")
    faults.reject(labels, ~labels.cells.filled, "")
    faults.add_each({int(units.of_row[place]): text for place, text in damaged.items() if kept[place]})
    rows = {flag: units.row_with(found & kept, named[flag], events.rows, faults) for flag, found in has.items()}
    if "--start" in rows:
        faults.add(
            rows["--start"] == _NO_ROW,
            lambda unit: f"row {labels.rows[unit]}: it has no start, since no row has {quoted(named['--start'])}",
        )

    def cells(position: int, flag: str) -> Column:
        return _at(table.column(position, body), rows[flag])

    (time,), statuses = roles.times, zip(roles.status, ("--x1", "--x2"), strict=True)
    status1, status2 = (cells(status.position, flag) if status else None for status, flag in statuses)
    # A code such as 2 says little without its column.
    x1, x2 = (f"{events.name} {name}" if is_value(name) else name for name in (named["--x1"], named["--x2"]))
    until = cells(time, "--until") if "--until" in rows else None
    if roles.until is not None:
        until = _each_units_own(table.column(roles.until, body), units, kept, faults)
    return Records(
        names=(x1, x2),
        ends=(cells(time, "--x1"), cells(time, "--x2")),
        start=cells(time, "--start") if "--start" in rows else None,
        until=until,
        statuses=(status1, status2),
        labels=labels,
        rows=labels.rows,
        wanted=np.ones(units.count, bool),
        faults=faults,
        is_log=True,
    )


class _Units:
    """Those with a row that is `telling`, numbered in the order of their first such rows."""

    def __init__(self, codes: Indices, telling: Flags) -> None:
        firsts = _first_rows(codes, telling, int(codes.max()) + 1)
        self.first_rows = np.sort(firsts[firsts != _NO_ROW])
        self.count = len(self.first_rows)
        numbers = np.full(len(firsts), _NO_ROW)
        numbers[codes[self.first_rows]] = np.arange(self.count)
        self.of_row = numbers[codes]

    def row_with(self, found: Flags, event: str, numbers: Indices, faults: Faults) -> Indices:
        """Each unit's row among those `found`. A second is a fault."""

        def complaint(unit: int) -> str:
            return f"{row_ranges(numbers[found & (self.of_row == unit)].tolist())}: {quoted(event)} is repeated"

        faults.add(np.bincount(self.of_row[found], minlength=self.count) > 1, complaint)
        return _first_rows(self.of_row, found, self.count)


def _first_rows(groups: Indices, among: Flags, count: int) -> Indices:
    firsts = np.full(count, len(groups))
    np.minimum.at(firsts, groups[among], np.flatnonzero(among))
    return np.where(firsts < len(groups), firsts, _NO_ROW)


def _at(column: Column, rows: Indices) -> Column:
    """A row that is not there gives an empty cell."""
    taken, absent = column.take(rows), rows == _NO_ROW
    return replace(taken, cells=taken.cells.emptied(absent), rows=np.where(absent, 0, taken.rows))


def _rows_of(events: Column, name: str) -> Flags:
    codes, texts = events.distinct
    return np.array([value_key(text) == value_key(name) for text in texts])[codes]


def _named_events(
    events: Column, roles: Roles, options: ReadOptions, usual: ReadOptions, remarks: Remarks
) -> dict[str, str]:
    """For each flag, the value of the event column that it names, as the file spells it."""
    texts = [text for text in events.distinct[1] if text]
    spelled = {value_key(text): text for text in reversed(texts)}
    inventory = f"The events are {listed(texts)}."
    x1, x2 = (given or spelled.get(f"x{n}", spelled.get(n)) for n, given in (("1", options.x1), ("2", options.x2)))
    if x1 is None or x2 is None:
        raise BtbeError(f"Say which two events to watch, with --x1 and --x2. {inventory}")
    named = {"--x1": x1, "--x2": x2} | ({"--start": options.start} if options.start else {})
    if len(set(map(value_key, named.values()))) < len(named):
        raise BtbeError(f"{', '.join(named)} must each name another event. {inventory}")
    if options.until and roles.until is None and not is_value(options.until):
        named["--until"] = options.until
    for flag, name in named.items():
        if value_key(name) not in spelled:
            absent = f"{flag}: no row has {quoted(name)} in column {quoted(events.name)}.{nearest(name, texts[:1000])}"
            if name != getattr(usual, flag.removeprefix("--")):  # an event that the fit knew may just not have come
                raise BtbeError(f"{absent} {inventory}")
            remarks.warnings.append(absent)
    return {flag: name if name in texts else spelled.get(value_key(name), name) for flag, name in named.items()}


def _kept_rows(table: Table, roles: Roles, body: Indices, codes: Indices, relevant: Flags, remarks: Remarks) -> Flags:
    """By --where. A unit's group is often written in one of its rows only, so an empty cell takes it from there."""
    where = []
    for position, values in roles.where.items():
        column = table.column(position, body)
        given = _first_rows(codes, column.cells.filled, int(codes.max()) + 1)[codes]
        sources = np.where(column.cells.filled | (given == _NO_ROW), np.arange(len(body)), given)
        where.append((replace(column, cells=column.cells.take(sources)), values))
    kept = selected(where, len(body), remarks.notes)
    if (parted := relevant & ~kept & np.isin(codes, codes[relevant & kept])).any():
        remarks.warnings.append(
            f"--where left out {row_ranges(table.grid.numbers[body[parted]].tolist(), most=5)}, but kept other rows "
            "with the same ids. An event that is left out counts as one that never came."
        )
    return kept


def _each_units_own(column: Column, units: _Units, kept: Flags, faults: Faults) -> Column:
    """The value that a unit's rows agree on, wherever they have one."""
    codes, _ = column.distinct
    given = kept & (units.of_row != _NO_ROW) & ~column.missing
    rows = _first_rows(units.of_row, given, units.count)
    differing = _first_rows(units.of_row, given & (codes != codes[rows[units.of_row]]), units.count)
    faults.reject(column.take(differing), differing != _NO_ROW, "is not the time that its unit's other rows give")
    return column.take(np.where(rows == _NO_ROW, units.first_rows, rows))
