"""Each vector's two times from its start, and whether they were seen."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.inputs import Flags
from btbe.reading.axis import Axis
from btbe.reading.cells import KINDS, Column, Uncomputed, is_missing
from btbe.reading.records import Records, Remarks

_ENDLESS = re.compile(r"\+?inf(inity)?|∞", re.IGNORECASE)
_STILL_WAITING = re.compile(r"\D*|[>≥].*|.*\d ?\+")  # such as "running", ">90" and "90+"


class Time(NamedTuple):
    """x1 or x2, in the unit of the file's axis."""

    elapsed: Array
    observed: Flags | None  # None if nothing says that it may be censored
    blank: Flags  # the events with no time


def columns_of(records: Records) -> list[Column]:
    """Those that belong on the axis."""
    return [column for column in (records.start, *records.ends, records.until) if column]


def time_of(records: Records, which: int, axis: Axis, seen: Array | None, remedy: Callable[[], str]) -> Time:
    """x1 or x2, counted from 0. `seen` is what its status column says, and `remedy` the advice on a blank."""
    column = records.ends[which]
    unread = np.isnan(axis.values[column])
    blank = _matching(column, unread, lambda cell: is_missing(cell) or _ENDLESS.fullmatch(cell))
    waiting = _matching(column, unread & ~blank, _STILL_WAITING.fullmatch)
    complaint = functools.partial(records.complaint, which, reason=axis.unreadable)
    records.faults.add(waiting if records.until else waiting | blank, complaint, remedy)
    records.faults.add(unread & ~blank, complaint)
    return Time(_elapsed(records, column, axis, ~unread), None if seen is None else seen == 1, blank)


def censored_by_column(records: Records, until: Column, axis: Axis, times: list[Time], remarks: Remarks) -> list[Time]:
    """An event after its own unit's end of watching contradicts it, and only the file's owner knows which is right."""
    needed, faults = times[0].blank | times[1].blank, records.faults
    unread = np.isnan(axis.values[until])

    def complaint(place: int) -> str:
        if until.rows[place]:
            return until.complaint(place, axis.unreadable)
        return f"row {records.rows[place]}: an event has no time, and no row says when watching ended"

    def remedy() -> str:
        return "Where an event has no time, --until must say when watching ended. Fill that in."

    faults.add(needed & unread, complaint, remedy)
    end = _elapsed(records, until, axis, needed & ~unread)
    for column, time in zip(records.ends, times, strict=True):
        faults.reject(column, needed & (time.elapsed > end), "is after the end of watching that --until gives")
    return _censored(records, times, end, [time.blank for time in times], remarks)


def censored_for_all(
    records: Records, until: Column, axis: Axis, times: list[Time], remembered: bool, remarks: Remarks
) -> list[Time]:
    """As things stood at one time. A time `remembered` from the fit serves only a file that goes no further."""
    good, given = records.wanted & ~records.faults.bad, quoted(until.cells[0])
    with np.errstate(invalid="ignore"):
        end = axis.values[until] - (axis.values[records.start] if records.start else np.zeros(len(good)))
    later = [good & (time.elapsed > end) for time in times]
    unstarted = good & (end < 0)
    zoned = axis.zoned[records.start] if records.start else axis.zoned[until]
    unusable = not np.isfinite(axis.values[until][0]) or (good & (zoned != axis.zoned[until])).any()
    if remembered and not any((records.wanted & time.blank).any() for time in times):
        return times
    if remembered and (unusable or np.any([*later, unstarted])):
        raise BtbeError(
            f"Some events have no time. The chart was fitted with --until {given}, but this file goes on after that. "
            "Give --until the time at which its own watching ended."
        )
    if not np.isfinite(axis.values[until][0]):
        raise BtbeError(f"--until: {given} names no column, and {axis.unreadable}, as the file's times are.")
    if unusable:
        raise BtbeError(
            f"--until {given} and the file must both have a time zone, as in 2026-01-01T00:00Z, or neither."
        )
    if good.any() and unstarted.sum() == good.sum():
        raise BtbeError(f"--until {given} is before every start. It is the time at which watching ended.")
    if unstarted.any():
        records.wanted[unstarted] = False
        remarks.warnings.append(f"Left out {unstarted.sum():,} vector(s) that start after --until {given}.")
    if count := np.count_nonzero(np.logical_and(later, ~unstarted)):
        remarks.warnings.append(f"{count:,} time(s) lie after --until {given}, and were censored then.")
    return _censored(records, times, end, [time.blank | late for time, late in zip(times, later, strict=True)], remarks)


def _censored(records: Records, times: list[Time], end: Array, awaited: list[Flags], remarks: Remarks) -> list[Time]:
    censored = []
    for which, (time, rows) in enumerate(zip(times, awaited, strict=True)):
        if time.observed is not None:
            status = records.statuses[which]
            assert status is not None
            contradicted = time.blank & time.observed & status.cells.filled
            records.faults.reject(status, contradicted, "says that the event was seen, but it has no time")
        observed = ~rows if time.observed is None else time.observed & ~rows
        censored.append(Time(np.where(rows, end, time.elapsed), observed, time.blank))
    counts = [np.count_nonzero(time.blank & records.wanted & ~records.faults.bad) for time in times]
    if parts := [f"{count:,} of {quoted(name)}" for count, name in zip(counts, records.names, strict=True) if count]:
        remarks.notes.append(f"Events with no time were censored when watching ended: {' and '.join(parts)}.")
    return censored


def _elapsed(records: Records, column: Column, axis: Axis, used: Flags) -> Array:
    start, faults = records.start, records.faults
    with np.errstate(over="ignore", invalid="ignore"):
        # Adding 0 turns -0.0 into 0.0.
        elapsed = axis.values[column] - (axis.values[start] if start else 0) + 0.0
    if start:
        mixed = used & (axis.zoned[column] != axis.zoned[start])
        faults.reject(column, mixed, "and its start must both have a time zone, or neither")
    faults.reject(column, used & (elapsed < 0), "is before its start" if start else "is negative")
    faults.reject(column, used & np.isinf(elapsed), "is too large")
    return np.asarray(elapsed)


def _matching(column: Column, among: Flags, rule: Callable[[str], object]) -> Flags:
    """A formula with no saved result may stand for any time."""
    found = among & (column.cells.kinds != KINDS.index(Uncomputed))
    found[found] = column.cells.take(found).mapped(rule, bool)
    return np.asarray(found)
