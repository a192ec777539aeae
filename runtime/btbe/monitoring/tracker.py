"""Turns events into findings, one for each row that `Chart.run` would give."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from btbe.cases import Case
from btbe.errors import BtbeError, quoted
from btbe.monitoring.in_flight import InFlight, Unit
from btbe.monitoring.lines import Event, Name
from btbe.monitoring.timeline import Stamp, Time, Timeline


class Finding(NamedTuple):
    """An event, or a wait that went past its limit ("overdue") or was cut short ("censored")."""

    unit: Name
    order: int
    first: Case | None
    t: float  # the first event's value
    value: float
    lcl: float
    ucl: float
    time: Stamp | None
    unseen: str | None = None


class Limits(Protocol):
    @property
    def overdue_first(self) -> float: ...
    def first(self, case: Case) -> tuple[float, float]: ...
    def second_at(self, t: float, first: int) -> tuple[float, float]: ...


class Tracker:
    """A first event is held until the clock moves or its unit's next line comes, since it may be half of a tie."""

    def __init__(
        self, limits: Limits, timeline: Timeline, clock: Time | None = None, saved: Sequence[Unit] = ()
    ) -> None:
        self._limits, self._timeline = limits, timeline
        self.clock = -math.inf if clock is None else clock
        self.units = InFlight(timeline, saved)
        self._number = max((unit.number for unit in saved), default=0)
        self._held = {unit.name: unit for unit in saved if unit.first and unit.time == clock and not unit.alarmed}
        self._announced = 0

    def take(self, event: Event) -> list[Finding]:
        """An event that is refused changes nothing."""
        unit = self.units.get(event.unit)
        self._check(event, unit)
        name, what, time, _, self._timeline.kind = event
        is_first = unit is not None and not unit.first and what in (1, 2)
        limits = self._limits.second_at(self._timeline.wait(unit.start, time), what) if unit and is_first else None
        found = []
        if time > self.clock:
            self.clock = time
            found = self.settle() if self._held else []
            if self.units.may_be_overdue(time):
                found += self.alarms(time)
                unit = self.units.get(name)  # its own alarm may have sounded
        if unit:
            self.units.remove(unit)
            if limits:
                self._await_second(unit, event, limits)
            else:
                found += self._leave(unit, event)
        elif what == "start":
            self._number += 1
            self.units.add(Unit(self._number, name, time, 0.0, self._limits.overdue_first))
        return found

    def settle(self) -> list[Finding]:
        """The held first events, which can no longer become ties."""
        held, self._held = self._held.values(), {}
        return [self._first_event(unit) for unit in held]

    def announce(self) -> list[Finding]:
        """The held first events, if any is new since the last call, and how they stand so far."""
        if self._announced == self._number:
            return []
        announced, self._announced = self._announced, self._number
        return [self._first_event(unit) for unit in self._held.values() if unit.number > announced]

    def alarms(self, now: Time) -> list[Finding]:
        found = []
        for unit in self.units.take_overdue(now):
            found += self._release(unit)
            found.append(self._awaited(unit, now, self._timeline.due(unit.start, unit.ucl), "overdue"))
            self.units.update(unit._replace(alarmed=unit.order))
        return found

    def _check(self, event: Event, unit: Unit | None) -> None:
        if self._timeline.kind not in (None, event.kind):
            raise BtbeError(f"The time is {event.kind}, and each earlier one was {self._timeline.kind}.")
        if event.time < self.clock:
            raise BtbeError(
                f"The line is late: its time {quoted(event.stamp)} is before the clock, "
                f"{quoted(self._timeline.stamp(self.clock))}. Lines must come in order of time."
            )
        if unit is None:
            if event.what not in ("start", "tick"):
                raise BtbeError(f"Unknown unit {quoted(event.unit)}: it has not started, or has finished.")
        elif event.what == "start":
            raise BtbeError(f"Duplicate start: unit {quoted(event.unit)} is in flight.")
        elif event.what == unit.first or (event.what == "both" and unit.first and event.time != unit.time):
            raise BtbeError(f"Duplicate event: unit {quoted(event.unit)} has had event {unit.first}.")

    def _await_second(self, unit: Unit, event: Event, limits: tuple[float, float]) -> None:
        self._number += 1
        unit = Unit(self._number, unit.name, unit.start, *limits, unit.alarmed, event.what, event.time, event.stamp)
        self.units.add(unit)
        if not unit.alarmed:
            self._held[unit.name] = unit

    def _leave(self, unit: Unit, event: Event) -> list[Finding]:
        """An event whose alarm has sounded has had its verdict."""
        if event.what == "both" or (event.what != "end" and event.time == unit.time):
            self._held.pop(unit.name, None)
            t = self._timeline.wait(unit.start, event.time)
            return [] if unit.alarmed else [Finding(unit.name, 1, "tie", t, t, *self._limits.first("tie"), event.stamp)]
        if unit.alarmed == unit.order:
            return []
        unseen = "censored" if event.what == "end" else None
        return [*self._release(unit), self._awaited(unit, event.time, event.stamp, unseen)]

    def _release(self, unit: Unit) -> list[Finding]:
        return [self._first_event(unit)] if self._held.pop(unit.name, None) else []

    def _first_event(self, unit: Unit) -> Finding:
        assert unit.first
        t = self._timeline.wait(unit.start, unit.time)
        return Finding(unit.name, 1, unit.first, t, t, *self._limits.first(unit.first), unit.stamp)

    def _awaited(self, unit: Unit, now: Time, stamp: Stamp | None, unseen: str | None) -> Finding:
        value = self._timeline.wait(unit.start, now)
        t = self._timeline.wait(unit.start, unit.time) if unit.first else value
        return Finding(unit.name, unit.order, unit.first, t, value, unit.lcl, unit.ucl, stamp, unseen)
