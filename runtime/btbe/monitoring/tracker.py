"""Turns a feed's entries into the rows of the event table that `run` would judge."""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from btbe.cases import TIE
from btbe.errors import BtbeError, quoted
from btbe.judges.judge import Judge, State
from btbe.judges.memory.calendar import CalendarJudge
from btbe.judges.memory.risk_set import BEGINS, DROPPED
from btbe.monitoring.feed.bookmark import Place
from btbe.monitoring.feed.lines import Entry, Name
from btbe.monitoring.feed.timeline import Stamp, Time, Timeline
from btbe.monitoring.in_flight import InFlight, Unit
from btbe.monitoring.leap import Leap
from btbe.observing.stays import CENSORED, START, Stay

Record = dict[str, Any]
Item = Stay | Record | Leap  # a row to judge, an error, or the place among them at which a leap began

_BITS = {1: 1, 2: 2, "both": 3, "end": 3}
MISSED = (-1, -2, -3)


class Origin(NamedTuple):
    """What names a row's vector, and places it in time."""

    unit: Name
    stamp: Stamp | None  # of the event, or at which it fell due
    start: Time
    time: Time

    def __str__(self) -> str:
        return quoted(self.unit)


@dataclass
class Standing:
    """How a monitor stands at its start."""

    clock: Time
    units: list[Unit]
    settled: int
    memory: State
    leap: Leap | None


def missed(entry: Entry) -> Entry | None:
    """What stands for an event whose line was refused: the same, with minus its bits for `what`."""
    return entry._replace(what=-_BITS[entry.what]) if entry.what in _BITS else None


class Tracker:
    """A first event is held until the clock moves or its unit's next line comes, since it may be half of a tie.

    Those of units with a number up to `settled` are held no longer.
    """

    def __init__(self, judge: Judge, timeline: Timeline, standing: Standing) -> None:
        clock, saved, settled = standing.clock, standing.units, standing.settled
        self._timeline, self._timed = timeline, isinstance(judge, CalendarJudge)
        # Rounded times repeat, and a limit outside the tables, as at t = 0, is slow to find.
        self._deadline = functools.lru_cache(1024)(judge.deadline)
        self._first_deadline, self._terminal = judge.deadline(START, 0, 0.0, 0.0), judge.observation.terminal
        self._horizon = judge.observation.horizon
        self.clock, self.settled = clock, settled
        self.units = InFlight(timeline, saved, self._horizon)
        self.leap, self._leap_forgotten = standing.leap, standing.leap.forgotten if standing.leap else -math.inf
        self._number = max(settled, max((unit.number for unit in saved), default=0))
        self._held = {unit.name: unit for unit in saved if unit.case and unit.number > settled}
        self._announced = 0

    @property
    def holds(self) -> bool:
        return bool(self._held)

    def take(self, entry: Entry, place: Place) -> list[Item]:
        """An event that is refused changes nothing."""
        unit = self.units.get(entry.unit)
        # A terminal event has finished its unit, unless this entry is the other half of a tie or a closing "end".
        ended = unit and unit.case in self._terminal and (entry.time != unit.time or entry.what == "start")
        left = unit and self._horizon < math.inf and self._timeline.wait(unit.start, entry.time) > self._horizon
        finished, unit = unit if ended else None, None if ended or left else unit
        self._check(entry, unit)
        name, what, time, *_ = entry
        deadline = None
        if unit and not unit.case and what in (1, 2) and unit.missed in (0, what):
            t = self._timeline.wait(unit.start, time)
            deadline = math.inf if what in self._terminal else self._deadline(what, what, t, t)
        found = self._move(time, place, unit) if time > self.clock else []
        if finished and self.units.get(name):
            self.units.remove(finished)
            found += self._release(finished)
        if unit and (unit := self.units.get(name)):  # its own alarm may have sounded
            self.units.remove(unit)
            if deadline is not None:
                self._await_second(unit, entry, deadline)
            else:
                found += self._leave(unit, entry)
        elif what == "start":
            self._number += 1
            self.units.add(unit := Unit(self._number, name, time, self._first_deadline))
            if self._timed:
                found.append(self._marker(unit, BEGINS, time))
        return found

    def miss(self, mark: Entry) -> list[Item]:
        """The unit's wait is over, at a time that is not known. The event may yet be sent again."""
        unit, bits = self.units.get(mark.unit), -mark.what
        if not unit or mark.time < unit.start or bits == unit.case or unit.case in self._terminal:
            return []
        self.units.update(unit := unit._replace(missed=unit.missed | bits))
        if unit.name in self._held:
            self._held[unit.name] = unit
            return []
        return self._dropped(unit)

    def can_take_late(self, entry: Entry, latest: Time) -> bool:
        """Whether a late event still fits its unit. One that is later than its own wait was long may be misdated."""
        unit = self.units.get(entry.unit)
        if not unit or entry.what not in _BITS or unit.missed or unit.alarmed == unit.order:
            return False
        if unit.case and entry.time != unit.time and (entry.time < unit.time or unit.case in self._terminal):
            return False
        return not self._repeats(entry, unit) and latest - entry.time <= entry.time - unit.start

    def settle(self) -> list[Item]:
        """The held first events, which can no longer become ties."""
        held, self._held, self.settled = self._held.values(), {}, self._number
        found: list[Item] = []
        for unit in held:
            if unit.case in self._terminal:
                self.units.remove(unit)
            if not unit.alarmed:
                found.append(self._first_event(unit))
            if unit.missed:
                found += self._dropped(unit)
        return found

    def announce(self, now: Time) -> list[Stay]:
        """How things stand so far: the held first events that are new since the last call, and the waits past due."""
        announced, self._announced = self._announced, self._number
        rows = self.held_events(announced) if announced < self._number else []
        return rows + [row for unit in self.units.due_by(now) if (row := self._overdue(unit, now))]

    def held_events(self, after: int = 0) -> list[Stay]:
        return [self._first_event(unit) for unit in self._held.values() if unit.number > after and not unit.alarmed]

    def alarms(self, now: Time) -> list[Item]:
        found: list[Item] = []
        while overdue := self.units.take_overdue(now):  # a unit that is alarmed may be past the horizon too
            for unit in overdue:
                found += self._release(unit)
                if row := self._overdue(unit, now):
                    found.append(row)
                if self.units.longest_wait(unit) < self._horizon and not unit.missed:
                    self.units.add(unit._replace(alarmed=unit.order))
                    continue
                self.units.remove(unit)
                if unit.missed:
                    found.append(_left_out(unit))
                if self.leap:
                    self.leap.gone.append(unit)
        return found

    def waits(self) -> list[Stay]:
        """The rows that began the waits which a CUSUM in calendar time is counting, in their order."""
        rows = [
            self._first_event(unit)
            if unit.case and unit.name not in self._held
            else self._marker(unit, BEGINS, unit.start)
            for unit in sorted(self.units)
            if not unit.missed or unit.name in self._held
        ]
        return sorted(rows, key=lambda row: (row[0].time, row[1]))

    def _move(self, time: Time, place: Place, mover: Unit | None) -> list[Item]:
        found, before, self.clock = self.settle() if self._held else [], self.clock, time
        if time >= self._leap_forgotten and before > -math.inf:
            self.leap = Leap(before, time, place, gone=[mover] if mover else [])
            self._leap_forgotten = self.leap.forgotten
            found.append(self.leap)
        return found + self.alarms(time) if self.units.may_be_overdue(time) else found

    def _check(self, entry: Entry, unit: Unit | None) -> None:
        if unit is None:
            if entry.what not in ("start", "tick"):
                gone = "has finished or passed the horizon" if self._horizon < math.inf else "has finished"
                raise BtbeError(f"Unknown unit {quoted(entry.unit)}: it has not started, or {gone}.")
        elif entry.what == "start":
            raise BtbeError(f"Duplicate start: unit {quoted(entry.unit)} is in flight.")
        elif self._repeats(entry, unit):
            raise BtbeError(f"Duplicate event: unit {quoted(entry.unit)} has had event {unit.case}.")
        elif entry.time < (unit.time if unit.case else unit.start):  # as can be after a rewind
            raise BtbeError(f"The line is earlier than the last one of unit {quoted(entry.unit)}.")

    def _repeats(self, entry: Entry, unit: Unit) -> bool:
        return bool(entry.what == unit.case or (entry.what == "both" and unit.case and entry.time != unit.time))

    def _await_second(self, unit: Unit, entry: Entry, deadline: float) -> None:
        self._number += 1
        unit = Unit(self._number, unit.name, unit.start, deadline, unit.alarmed, entry.what, entry.time, entry.stamp)
        self.units.add(unit)
        self._held[unit.name] = unit

    def _leave(self, unit: Unit, entry: Entry) -> list[Item]:
        """An event whose alarm has sounded has had its verdict, and so has half a tie that is no longer held."""
        if unit.missed and not unit.case and (unit.missed, entry.what) not in ((3, "both"), (3, "end")):
            return [_left_out(unit)]
        if entry.what == "both" or (entry.what != "end" and entry.time == unit.time):
            if unit.alarmed or (unit.case and unit.name not in self._held):
                self._held.pop(unit.name, None)
                return self._dropped(unit)
            self._held.pop(unit.name, None)
            t = self._timeline.wait(unit.start, entry.time)
            return [Stay(Origin(unit.name, entry.stamp, unit.start, entry.time), 1, START, TIE, 0.0, t, 0.0, 0)]
        if unit.alarmed == unit.order:
            return []
        if unit.case in self._terminal:
            return self._release(unit)
        origin = Origin(unit.name, entry.stamp, unit.start, entry.time)
        return [*self._release(unit), self._awaited(unit, origin, entry.time, observed=entry.what != "end")]

    def _release(self, unit: Unit) -> list[Item]:
        held = self._held.pop(unit.name, None)
        return [self._first_event(unit)] if held and not held.alarmed else []

    def _dropped(self, unit: Unit) -> list[Item]:
        return [self._marker(unit, DROPPED, self.clock)] if self._timed else []

    def _marker(self, unit: Unit, order: int, time: Time) -> Stay:
        return Stay(Origin(unit.name, None, unit.start, time), order, START, CENSORED, 0.0, 0.0, 0.0, 0)

    def _first_event(self, unit: Unit) -> Stay:
        t = self._timeline.wait(unit.start, unit.time)
        return Stay(
            Origin(unit.name, unit.stamp, unit.start, unit.time), 1, START, unit.case or CENSORED, 0.0, t, 0.0, 0
        )

    def _overdue(self, unit: Unit, now: Time) -> Stay | None:
        if unit.alarmed == unit.order or unit.case in self._terminal or unit.missed:
            return None
        wait = self.units.longest_wait(unit)
        due = self._timeline.due(unit.start, wait)
        origin = Origin(unit.name, self._timeline.stamp(due), unit.start, due)
        return self._awaited(unit, origin, now, observed=False)

    def _awaited(self, unit: Unit, origin: Origin, now: Time, observed: bool) -> Stay:
        value = min(self._timeline.wait(unit.start, now), self._horizon)
        if not unit.case:
            return Stay(origin, 1, START, CENSORED, 0.0, value, 0.0, 0)
        t = self._timeline.wait(unit.start, unit.time)
        return Stay(origin, 2, unit.case, 3 - unit.case if observed else CENSORED, t, value, t, unit.case)


def _left_out(unit: Unit) -> Record:
    return {"error": f"Unit {quoted(unit.name)} is left out from here on: a line with one of its events was refused."}
