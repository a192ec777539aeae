"""A feed's times and durations.

A time is a number, or an ISO 8601 date that is held as whole microseconds. A wait is rounded once, after subtracting.
"""

import math
import numbers
import re
import time as system
from datetime import UTC, datetime, timedelta

from btbe.errors import BtbeError, quoted
from btbe.inputs import as_choice, as_number
from btbe.iso_times import PER_SECOND, iso_time, microseconds_of, moment_at
from btbe.time_units import SECONDS_IN

Time = int | float
Stamp = int | float | str  # a time as the user sees it

NUMBER, ZONED, LOCAL = "a number", "a date with a zone", "a date with no zone"
_LARGEST = 1e100
_WHOLE = 2**53  # from here on doubles skip whole numbers, so times are held as integers


class Timeline:
    """Arithmetic on a feed's times. The first good line sets their `kind`, which the rest must keep to."""

    def __init__(self, told_unit: str | None, chart_unit: str | None) -> None:
        self.told_unit = None if told_unit is None else as_choice(told_unit, SECONDS_IN, "The time unit")
        if chart_unit and self.told_unit not in (None, chart_unit):
            raise BtbeError(
                f"The chart is in {chart_unit}, and not {self.told_unit}. Leave out --time-unit, and give ISO 8601 "
                f"times or numbers of {chart_unit}."
            )
        self.unit = self.told_unit or chart_unit
        self.kind: str | None = None
        self._microseconds = SECONDS_IN[self.unit or "seconds"] * PER_SECOND

    def read(self, given: object) -> tuple[Time, Stamp, str]:
        """The time, its form for the output, and its kind."""
        if type(given) is float or type(given) is int:
            is_plain = self.told_unit is None and -_WHOLE < given < _WHOLE
            return given if is_plain else self._number(given), given, NUMBER
        if isinstance(given, str):
            return self._date(given)
        if isinstance(given, datetime):
            return self._date(given.isoformat())
        if isinstance(given, numbers.Real) and not isinstance(given, bool):
            return self.read(int(given) if isinstance(given, numbers.Integral) else float(given))
        raise BtbeError('The line needs a "time": a number, or ISO 8601 text with --time-unit.')

    def wait(self, start: Time, end: Time) -> float:
        """The time from start to end, in the chart's unit. Adding 0 gives a float, and never -0.0."""
        return end - start + 0.0 if self.kind == NUMBER else (end - start) / self._microseconds

    def after(self, start: Time, limit: float) -> Time:
        """start + limit, rounded so that no earlier time has a wait beyond the limit."""
        if self.kind != NUMBER:
            return start + int(min(limit, _LARGEST) * self._microseconds)
        total = start + limit
        return total if abs(start) < _WHOLE and abs(total) < _WHOLE else math.floor(start) + math.floor(limit)

    def nearest(self, start: Time, wait: float) -> Time:
        """start + wait, for showing."""
        return self.after(start, wait) if self.kind == NUMBER else start + round(wait * self._microseconds)

    def later(self, stamp: Stamp, wait: float) -> Stamp:
        """A stamp in the same zone, so much later."""
        if not isinstance(stamp, str):
            return stamp + wait
        moment = iso_time(stamp)
        try:
            return (
                (moment + timedelta(microseconds=wait * self._microseconds)).isoformat() if moment and wait else stamp
            )
        except OverflowError:
            return stamp

    def before(self, end: Time, duration: float) -> Time:
        """end - duration, rounded so that a time which is that far behind is never earlier."""
        if self.kind != NUMBER:
            return self.nearest(end, -min(duration, _LARGEST))
        if abs(end) >= _WHOLE:
            return int(end) - math.ceil(duration)
        time = end - duration
        return time if time.is_integer() or not duration else time - 2 * math.ulp(abs(end) + duration)

    def seconds(self, count: float) -> float:
        """So many seconds, in the chart's unit."""
        return count * PER_SECOND / self._microseconds

    def due(self, start: Time, limit: float) -> Time:
        """The last time whose wait is within the limit."""
        time = self.after(start, limit)
        if self.wait(start, time) > limit:
            time = _beside(time, -1)
        elif self.wait(start, _beside(time, 1)) <= limit:
            time = _beside(time, 1)
        return time

    def stamp(self, time: Time) -> Stamp | None:
        """A time as users see it, or None for a date past the year 9999."""
        if self.kind not in (ZONED, LOCAL):
            return time
        try:
            return moment_at(time, self.kind == ZONED).isoformat()
        except OverflowError:
            return None

    def now(self) -> Time:
        """The wall clock. A number counts seconds from 1970, and a date with no zone is local."""
        seconds, kind = system.time(), self.kind
        if kind == NUMBER:
            return seconds
        return microseconds_of(datetime.fromtimestamp(seconds, UTC if kind == ZONED else None))

    def _number(self, number: Time) -> Time:
        if self.told_unit not in (None, "seconds"):
            raise BtbeError(
                f"The time {quoted(number)} could count seconds or {self.unit}. Give ISO 8601 text, "
                "or leave out --time-unit and give numbers in the chart's unit."
            )
        if abs(number) < _WHOLE:
            return number
        if not abs(number) <= _LARGEST:
            raise BtbeError(f"The time must be a finite number, no larger than {_LARGEST:g}.")
        return int(number)

    def _date(self, text: str) -> tuple[Time, Stamp, str]:
        if self.unit is None:
            raise BtbeError(f"The time {quoted(text)} is text. Give a number, or ISO 8601 with --time-unit.")
        if (moment := iso_time(text)) is None:
            raise BtbeError(f"The time {quoted(text)} is not ISO 8601, such as 2024-03-25T14:30:00+01:00.")
        return microseconds_of(moment), str(text), ZONED if moment.tzinfo else LOCAL


def _beside(time: Time, direction: int) -> Time:
    return time + direction if isinstance(time, int) else math.nextafter(time, direction * math.inf)


Duration = float | str | timedelta

_PATTERN = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?) *([a-z]*)")
_SECONDS: dict[str, float] = {
    word: seconds for unit, seconds in SECONDS_IN.items() for word in (unit, unit[:-1], unit[0])
}
_SECONDS |= {"ms": 0.001, "sec": 1, "min": 60, "hr": 3600}


def as_duration(given: Duration, name: str, time_unit: str | None) -> float:
    """A duration such as 90s, in the chart's unit. A bare number is in that unit already."""
    count: object = given
    seconds: float | None = None
    if isinstance(given, timedelta):
        count, seconds = given.total_seconds(), 1
    elif isinstance(given, str):
        found = _PATTERN.fullmatch(given.strip().lower()[:100])
        if not found or (found[2] and found[2] not in _SECONDS):
            raise BtbeError(
                f"{name} must be a number in the chart's unit, or have a unit of its own as in 90s, 15min, 2h, 3d "
                f"or 1w, and not {quoted(given)}."
            )
        count, seconds = float(found[1]), _SECONDS.get(found[2])
    if (duration := as_number(count, name)) < 0:
        raise BtbeError(f"{name} must not be negative.")
    if seconds is None:
        return duration
    if time_unit is None:
        raise BtbeError(f"{name} has a unit, but the chart's is not known. Give a bare number, or --time-unit.")
    return duration * seconds / SECONDS_IN[time_unit]
