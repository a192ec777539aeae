"""The options that a chart file keeps from its fit, and their use on the next file.

Those that say what the columns mean apply wherever the file has such columns. Those that name a convention only settle
what the file leaves open. Those that choose rows, such as --where and --sheet, belong to one run and are not kept.
"""

from collections.abc import Mapping
from dataclasses import replace

from btbe.reading.axis import kind_of
from btbe.reading.grid import is_value
from btbe.reading.listing import Remarks, typed_options
from btbe.reading.options import STATUS_OPTIONS, ReadOptions, UsualOptions
from btbe.reading.records import Records
from btbe.reading.table import Roles, Table, column_and_value

_LAYOUT = ("event", "time", "id", "start", "x1", "x2", *STATUS_OPTIONS, "until", "count", "dated", "repeats")
_CONVENTIONS = ("decimal", "date_order", "delimiter", "encoding")
_LEARNT = ("events", "silence")


def to_remember(table: Table, roles: Roles, records: Records, options: ReadOptions) -> dict[str, str]:
    """Columns by their headers, which the next file may have in another order."""
    kept = {name: value for name in (*_LAYOUT, *_CONVENTIONS) if (value := getattr(options, name)) is not None}
    positions = {"id": roles.label, "start": roles.start, "until": roles.until, "event": roles.event}
    positions |= {"count": roles.count, "dated": roles.dated}
    positions |= dict(zip(("time",) if records.is_log else ("x1", "x2"), roles.times, strict=True))
    for name, position in positions.items():
        if position is not None and table.matches(header := table.name(position)) == [position]:
            kept[name] = header
    return kept


def usual_options(remembered: Mapping[str, str], time_unit: str | None) -> UsualOptions:
    known = {name: value for name, value in remembered.items() if name in (*_LAYOUT, *_CONVENTIONS, *_LEARNT)}
    return replace(UsualOptions(time_unit=time_unit), **known)  # type: ignore[arg-type]


def filled_in(told: ReadOptions, usual: ReadOptions, without: frozenset[str] = frozenset()) -> ReadOptions:
    """What the user said, and the usual layout for the rest. An empty value says that an option is not wanted."""
    said = {name for name in _LAYOUT if getattr(told, name) is not None}
    for which in "12":
        if said & (rivals := {"observed", f"observed{which}", f"censored{which}"}):
            said |= rivals
    if "event" in said and bool(told.event) != bool(usual.event):
        said |= set(_LAYOUT)
    values = {name: getattr(told if name in said | without else usual, name) or None for name in _LAYOUT}
    return replace(told, **values)  # type: ignore[arg-type]


def not_in(table: Table, told: ReadOptions, usual: ReadOptions, remarks: Remarks) -> frozenset[str]:
    """The usual options that this table has no use for. A file of another layout has none for any."""
    options = filled_in(told, usual)
    taken = [name for name in _LAYOUT if getattr(options, name) and getattr(told, name) is None]
    values = {"x1", "x2", "start", "until", "repeats"} if options.event else set()
    if is_value(options.until or ""):
        values.add("until")
    columns = {name: column_and_value(table, getattr(options, name))[0] for name in taken if name not in values}
    absent = {name for name, column in columns.items() if not (table.matches(column) or column.isdigit())}
    if absent & ({"event", "time", "id"} if options.event else {"x1", "x2"}):
        if usual.x1 != "x1" or usual.x2 != "x2":
            remarks.notes.append(f"The file lacks the columns that were fitted with {_flags(usual, taken)}.")
        return frozenset(taken)
    if (
        "start" in columns
        and "start" not in absent
        and not usual.dated
        and _differ_in_kind(table, columns["start"], options.x1)
    ):
        absent.add("start")
    for name in sorted(absent - {"id"}):
        remarks.warnings.append(
            f"The chart was fitted with {_flags(usual, [name])}, but this file has no such column. It was read without."
        )
    if (used := [name for name in taken if name not in absent]) and _flags(usual, used) != "--x1 x1 --x2 x2":
        remarks.notes.append(f"Read as the fitted data were: {_flags(usual, used)}.")
    return frozenset(absent)


def _differ_in_kind(table: Table, start: str, x1: str | None) -> bool:
    """As when a file gives durations beside the date that they count from."""
    columns = [table.column(found[0], table.body) for name in (start, x1) if (found := table.matches(name or ""))]
    return len({kind_of([column], True) for column in columns} - {None}) > 1


def _flags(usual: ReadOptions, names: list[str]) -> str:
    return typed_options({f"--{name}": getattr(usual, name) for name in names})
