"""Turns a feed's entries into the rows of the event table that `run` would judge."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

from btbe.cases import TIE, UNKNOWN
from btbe.errors import BtbeError, quoted
from btbe.judges.judge import Judge
from btbe.monitoring.feed.lines import Entry, Name
from btbe.monitoring.feed.timeline import Stamp, Time, Timeline
from btbe.monitoring.in_flight import InFlight, Unit
from btbe.observing.table import Row


class Origin(NamedTuple):
    """What names a row's vector."""

    unit: Name
    time: Stamp | None  # of the event, or at which it fell due

    def __str__(self) -> str:
        return quoted(self.unit)


class Tracker:
    """A first event is held until the clock moves or its unit's next line comes, since it may be half of a tie."""

    def __init__(self, judge: Judge, timeline: Timeline, clock: Time | None = None, saved: Sequence[Unit] = ()) -> None:
        self._timeline = timeline
        # Rounded times repeat, and a limit outside the tables, as at t = 0, is slow to find.
        self._second_deadline = functools.lru_cache(1024)(judge.second_deadline)
        self._first_deadline, self._terminal = judge.first_deadline(), judge.observation.terminal
        self._horizon = judge.observation.horizon
        self.clock = -math.inf if clock is None else clock
        self.units = InFlight(timeline, saved, self._horizon)
        self._number = max((unit.number for unit in saved), default=0)
        self._held = {unit.name: unit for unit in saved if unit.case and unit.time == clock}
        self._announced = 0

    def take(self, entry: Entry) -> list[Row]:
        """An event that is refused changes nothing."""
        unit = self.units.get(entry.unit)
        # A terminal event has finished its unit, unless this entry is the other half of a tie or a closing "end".
        finished = (
            unit
            if unit and unit.case in self._terminal and (entry.time != unit.time or entry.what == "start")
            else None
        )
        left = unit and self._horizon < math.inf and self._timeline.wait(unit.start, entry.time) > self._horizon
        unit = None if finished or left else unit
        self._check(entry, unit)
        name, what, time, _, self._timeline.kind = entry
        deadline = None
        if unit and not unit.case and what in (1, 2):
            t = self._timeline.wait(unit.start, time)
            deadline = math.inf if what in self._terminal else self._second_deadline(what, t)
        found = []
        if time > self.clock:
            self.clock = time
            found = self.settle() if self._held else []
            if self.units.may_be_overdue(time):
                found += self.alarms(time)
                unit = self.units.get(name)  # its own alarm may have sounded
        if finished and self.units.get(name):
            self.units.remove(finished)
            found += self._release(finished)
        if unit:
            self.units.remove(unit)
            if deadline is not None:
                self._await_second(unit, entry, deadline)
            else:
                found += self._leave(unit, entry)
        elif what == "start":
            self._number += 1
            self.units.add(Unit(self._number, name, time, self._first_deadline))
        return found

    def settle(self) -> list[Row]:
        """The held first events, which can no longer become ties."""
        held, self._held = self._held.values(), {}
        for unit in held:
            if unit.case in self._terminal:
                self.units.remove(unit)
        return [self._first_event(unit) for unit in held if not unit.alarmed]

    def announce(self) -> list[Row]:
        """The held first events, if any is new since the last call, and how they stand so far."""
        if self._announced == self._number:
            return []
        announced, self._announced = self._announced, self._number
        return [self._first_event(unit) for unit in self._held.values() if unit.number > announced and not unit.alarmed]

    def alarms(self, now: Time) -> list[Row]:
        found = []
        while overdue := self.units.take_overdue(now):  # a unit that is alarmed may be past the horizon too
            for unit in overdue:
                found += self._release(unit)
                wait = self.units.longest_wait(unit)
                if unit.alarmed < unit.order and unit.case not in self._terminal:
                    found.append(self._awaited(unit, now, self._timeline.due(unit.start, wait), observed=False))
                if wait < self._horizon:
                    self.units.add(unit._replace(alarmed=unit.order))
                else:
                    self.units.remove(unit)
        return found

    def _check(self, entry: Entry, unit: Unit | None) -> None:
        if self._timeline.kind not in (None, entry.kind):
            raise BtbeError(f"The time is {entry.kind}, and each earlier one was {self._timeline.kind}.")
        if entry.time < self.clock:
            raise BtbeError(
                f"The line is late: its time {quoted(entry.stamp)} is before the clock, "
                f"{quoted(self._timeline.stamp(self.clock))}. Lines must come in order of time."
            )
        if unit is None:
            if entry.what not in ("start", "tick"):
                gone = "has finished" + " or passed the horizon" * (self._horizon < math.inf)
                raise BtbeError(f"Unknown unit {quoted(entry.unit)}: it has not started, or {gone}.")
        elif entry.what == "start":
            raise BtbeError(f"Duplicate start: unit {quoted(entry.unit)} is in flight.")
        elif entry.what == unit.case or (entry.what == "both" and unit.case and entry.time != unit.time):
            raise BtbeError(f"Duplicate event: unit {quoted(entry.unit)} has had event {unit.case}.")

    def _await_second(self, unit: Unit, entry: Entry, deadline: float) -> None:
        self._number += 1
        unit = Unit(self._number, unit.name, unit.start, deadline, unit.alarmed, entry.what, entry.time, entry.stamp)
        self.units.add(unit)
        self._held[unit.name] = unit

    def _leave(self, unit: Unit, entry: Entry) -> list[Row]:
        """An event whose alarm has sounded has had its verdict."""
        if entry.what == "both" or (entry.what != "end" and entry.time == unit.time):
            self._held.pop(unit.name, None)
            t = self._timeline.wait(unit.start, entry.time)
            return [] if unit.alarmed else [(Origin(unit.name, entry.stamp), 1, TIE, t, t, True)]
        if unit.alarmed == unit.order:
            return []
        if unit.case in self._terminal:
            return self._release(unit)
        return [*self._release(unit), self._awaited(unit, entry.time, entry.stamp, observed=entry.what != "end")]

    def _release(self, unit: Unit) -> list[Row]:
        held = self._held.pop(unit.name, None)
        return [self._first_event(unit)] if held and not held.alarmed else []

    def _first_event(self, unit: Unit) -> Row:
        t = self._timeline.wait(unit.start, unit.time)
        return Origin(unit.name, unit.stamp), 1, unit.case or UNKNOWN, t, t, True

    def _awaited(self, unit: Unit, now: Time, stamp: Stamp | None, observed: bool) -> Row:
        value = min(self._timeline.wait(unit.start, now), self._horizon)
        t = self._timeline.wait(unit.start, unit.time) if unit.case else value
        return Origin(unit.name, stamp), unit.order, unit.case or UNKNOWN, t, value, observed
