"""Each unit's times from its start, and whether they were seen."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.inputs import Flags
from btbe.reading.axis import DAY, HOUR, TIMES_OF_DAY, Axis, read_quietly
from btbe.reading.cells import KINDS, Column, Uncomputed, is_missing
from btbe.reading.listing import Remarks, listed, row_ranges
from btbe.reading.options import UsualOptions
from btbe.reading.records import Records

_ENDLESS = re.compile(r"\+?inf(inity)?|∞", re.IGNORECASE)
_STILL_WAITING = re.compile(r"\D*|[>≥].*|.*\d ?\+")  # such as "running", ">90" and "90+"
_LAST_GAPS = 20  # between a file's dates, which show how long it may be silent by chance


class Time(NamedTuple):
    """x1 or x2, in the unit of the file's axis."""

    elapsed: Array
    observed: Flags | None  # None if nothing says that it may be censored
    blank: Flags  # the events with no time


def time_of(records: Records, which: int, axis: Axis, seen: Array | None, remedy: Callable[[], str]) -> Time:
    """x1 or x2, counted from 0. `seen` is what its status column says, and `remedy` the advice on a blank."""
    column = records.ends[which]
    unread = np.isnan(axis.values[column])
    blank = _matching(column, unread, lambda cell: is_missing(cell) or _ENDLESS.fullmatch(cell))
    blank |= axis.placeholders.get(column, False)
    waiting = _matching(column, unread & ~blank, _STILL_WAITING.fullmatch)

    def complaint(place: int) -> str:
        if column.rows[place]:
            return axis.complaint(column, place)
        return f"row {records.rows[place]}: there is no row with {quoted(records.names[which])}"

    records.faults.add(waiting if records.until else waiting | blank, complaint, remedy)
    records.faults.add(unread & ~blank, complaint)
    return Time(_elapsed(records, column, axis, ~unread), None if seen is None else seen == 1, blank)


def censored_by_column(records: Records, until: Column, axis: Axis, times: list[Time], remarks: Remarks) -> list[Time]:
    """An event after its own unit's end of watching contradicts it, and only the file's owner knows which is right."""
    needed, faults = np.any([time.blank for time in times], axis=0), records.faults
    unread = np.isnan(axis.values[until])

    def complaint(place: int) -> str:
        if until.rows[place]:
            return axis.complaint(until, place)
        return f"row {records.rows[place]}: an event has no time, and no row says when watching ended"

    def remedy() -> str:
        return "Where an event has no time, --until must say when watching ended. Fill that in."

    faults.add(needed & unread, complaint, remedy)
    end = _elapsed(records, until, axis, needed & ~unread)
    for column, time in zip(records.ends, times, strict=True):
        faults.reject(column, needed & (time.elapsed > end), "is after the end of watching that --until gives")
    return _censored(records, axis, times, end, [time.blank for time in times], remarks)


def censored_for_all(
    records: Records, until: Column, axis: Axis, times: list[Time], remembered: UsualOptions | None, remarks: Remarks
) -> list[Time]:
    """As things stood at one time. A time `remembered` from the fit serves only a file that ends about then."""
    good, given = records.wanted & ~records.faults.bad, quoted(until.cells[0])
    moment, start = axis.values[until], records.start
    zones_differ = axis.zoned(start or until) != axis.zoned(until)
    if start and axis.whole_days and not axis.zoned(until).any():  # a plain date is a local midnight too
        moment, zones_differ = moment - np.nan_to_num(axis.offsets[start]), np.zeros(1, bool)
    end = _since_start(records, axis, moment) + np.zeros(len(good))
    later = [good & (time.elapsed > end) for time in times]
    unstarted = good & (end < 0)
    unusable = not np.isfinite(moment).any() or (good & zones_differ).any()
    if remembered and not any((records.wanted & time.blank).any() for time in times):
        return times
    if remembered and (unusable or np.any([*later, unstarted])):
        raise BtbeError(
            f"Some events have no time. The chart was fitted with --until {given}, but this file goes on after that. "
            "Give --until the time at which its own watching ended."
        )
    if not np.isfinite(moment).any():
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
    if any((good & time.blank).any() for time in times):
        _check_silence(records, axis, times, end, good & ~unstarted, remembered, remarks)
    awaited = [time.blank | late for time, late in zip(times, later, strict=True)]
    return _censored(records, axis, times, end, awaited, remarks)


def _check_silence(
    records: Records,
    axis: Axis,
    times: list[Time],
    end: Array,
    good: Flags,
    remembered: UsualOptions | None,
    remarks: Remarks,
) -> None:
    """Units count as surviving from a file's last date to --until. That is invented if its records end long before."""
    until = records.until
    if not until or not good.any() or not (records.start or np.ptp(end[good])):
        return
    if not (axis.offsets or np.ptp(end[good])):  # all start at one number, so --until is a length of watching
        return
    elapsed = np.concatenate([time.elapsed[good] for time in times])
    before = [end[good], np.tile(end[good], len(times)) - elapsed]  # how long before --until each date is
    if records.passed_over and not records.dated:
        before.append(axis.values[until][0] - read_quietly(records.passed_over, axis.kind, axis.settled))
    recent = np.unique((every := np.concatenate(before))[np.isfinite(every)])[: _LAST_GAPS + 1]
    silence, gaps = float(recent[0]), np.diff(recent)
    remarks.learnt["silence"] = repr(silence)
    given, longest = quoted(until.cells[0]), gaps.max(initial=0)
    # Among random dates, a silence is twice the longest of 20 gaps once in 230, and three times once in 1,800.
    if remembered and remembered.silence != repr(silence) and silence > 2 * longest:
        raise BtbeError(
            f"Some events have no time. The chart was fitted with --until {given}, but this file ends well before "
            "that. Give --until the time at which its own watching ended."
        )
    if not gaps.size or silence <= max(3, 30 / gaps.size) * longest:
        return
    if not (known := elapsed[np.isfinite(elapsed)]).size or silence > np.median(known) / 10:  # enough to matter
        length = f"{round(silence / DAY, 1):,g} days" if axis.offsets or axis.kind == TIMES_OF_DAY else "long"
        remarks.warnings.append(
            f"--until {given} is {length} after the last date in the file, and every unit that still waits counts as "
            "having lasted until then. If the records ended earlier, give that date."
        )


def _censored(
    records: Records, axis: Axis, times: list[Time], end: Array, awaited: list[Flags], remarks: Remarks
) -> list[Time]:
    censored = []
    for which, (time, rows) in enumerate(zip(times, awaited, strict=True)):
        if time.observed is not None:
            status = records.statuses[which]
            assert status is not None
            contradicted = time.blank & time.observed & status.cells.filled
            records.faults.reject(status, contradicted, "says that the event was seen, but it has no time")
        observed = ~rows if time.observed is None else time.observed & ~rows
        censored.append(Time(np.where(rows, end, time.elapsed), observed, time.blank))
        _remark_on_blanks(records, axis, which, time, remarks)
    counts = [np.count_nonzero(time.blank & records.wanted & ~records.faults.bad) for time in times]
    if parts := [f"{count:,} of {quoted(name)}" for count, name in zip(counts, records.names, strict=True) if count]:
        remarks.notes.append(f"Events with no time were censored when watching ended: {' and '.join(parts)}.")
    return censored


def _remark_on_blanks(records: Records, axis: Axis, which: int, time: Time, remarks: Remarks) -> None:
    """On events that are censored for want of a time, although the file has something to say of them."""
    column, name = records.ends[which], quoted(records.names[which])
    blank = time.blank & records.wanted & ~records.faults.bad
    if (placeholders := blank & axis.placeholders.get(column, False)).any():
        texts = listed(column.cells.take(placeholders).distinct()[1], most=3)
        remarks.notes.append(f"Took {texts} as a placeholder for no date, in {placeholders.sum():,} time(s) of {name}.")
    if records.is_log and time.observed is None and (logged := blank & (column.rows > 0)).any():
        remarks.warnings.append(
            f"{name} is logged with no time in {row_ranges(np.sort(column.rows[logged]).tolist(), most=5)}, and "
            "counted as not having come. If it came, fill in its time; if not, delete the row."
        )


def _since_start(records: Records, axis: Axis, values: Array) -> Array:
    with np.errstate(over="ignore", invalid="ignore"):
        # Adding 0 turns -0.0 into 0.0.
        elapsed = values - (axis.values[records.start] if records.start else 0) + 0.0
    if axis.whole_days:
        days = (elapsed / DAY).round() * DAY + 0.0
        elapsed = np.where(abs(elapsed - days) <= HOUR, days, elapsed)
    return np.asarray(elapsed)


def _elapsed(records: Records, column: Column, axis: Axis, used: Flags) -> Array:
    start, faults, elapsed = records.start, records.faults, _since_start(records, axis, axis.values[column])
    if start:
        mixed = used & (axis.zoned(column) != axis.zoned(start))
        faults.reject(column, mixed, "and its start must both have a time zone, or neither")
    faults.reject(column, used & (elapsed < 0), "is before its start" if start else "is negative")
    faults.reject(column, used & np.isinf(elapsed), "is too large")
    return np.asarray(elapsed)


def _matching(column: Column, among: Flags, rule: Callable[[str], object]) -> Flags:
    """A formula with no saved result may stand for any time."""
    found = among & (column.cells.kinds != KINDS.index(Uncomputed))
    found[found] = column.cells.take(found).mapped(rule, bool)
    return np.asarray(found)
