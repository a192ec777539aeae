"""The waits of the units in flight, and the turns that they give the sums."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import UNKNOWN, UNTIED, Untied
from btbe.judges.memory.calendar.sums import Turns
from btbe.judges.memory.calendar.waiting import FIRST_WAIT, NO_WAIT, Cells, Waiting
from btbe.observing.stays import Stays

# A table in calendar time has two more values of `order`: a unit starts, or is dropped with no verdict.
BEGINS, DROPPED = 0, -1

WAIT = np.dtype([("start", float), ("began", float), ("t", float), ("case", np.int8), ("cell", np.intp)])
_CHUNK = 1024  # turns at a time. After a signal, the rest of a chunk is scanned again.
_NEVER = np.iinfo(np.intp).max


class Timed(NamedTuple):
    """A table of events, in order of time, with each row's unit and that unit's start."""

    events: Stays
    unit: NDArray[Any]
    start: Array
    at: Array

    def select(self, rows: Any) -> "Timed":
        return Timed(self.events.select(rows), self.unit[rows], self.start[rows], self.at[rows])


class Fleet:
    """Each wait has a slot, and slots are in the order in which the waits began. Those past `size` are spare."""

    def __init__(self, waiting: Waiting, terminal: tuple[Untied, ...]) -> None:
        self.waiting, self._paired = waiting, [case for case in UNTIED if case not in terminal]
        self.slots: dict[Any, int] = {}
        self.waits: NDArray[Any] = np.zeros(0, WAIT)
        self.due: NDArray[Any] = np.zeros(0)  # when each next passes a knot
        self.units, self.live, self.size = np.zeros(0, object), np.zeros(0, bool), 0

    def draft(self, timed: Timed) -> NDArray[np.intp]:
        """Write the waits that these rows begin into spare slots, and return those rows."""
        order, case, t = timed.events.order, timed.events.ending, timed.events.ended
        rows = np.flatnonzero((order == BEGINS) | ((order == 1) & np.isin(case, self._paired)))
        if self.size + rows.size > self.due.size or self.size > 2 * len(self.slots) + _CHUNK:
            self._repack(rows.size)
        slots, first = slice(self.size, self.size + rows.size), order[rows] == BEGINS
        waits, self.units[slots] = self.waits[slots], timed.unit[rows]
        waits["start"], waits["t"] = timed.start[rows], np.where(first, 0, t[rows])
        waits["began"], waits["case"] = timed.at[rows], np.where(first, UNKNOWN, case[rows])
        waits["cell"] = np.where(first, FIRST_WAIT, self.waiting.after(case[rows], t[rows]))
        return rows

    def _repack(self, more: int) -> None:
        kept = np.flatnonzero(self.live[: self.size])
        self.waits, self.units, self.due, self.live = (
            np.concatenate([column[kept], np.zeros(kept.size + 2 * more + _CHUNK, column.dtype)])
            for column in (self.waits, self.units, self.due, self.live)
        )
        self.size, self.slots = kept.size, dict(zip(self.units[: kept.size].tolist(), range(kept.size), strict=True))


class Passage:
    """What some rows, and the time up to `now`, do to a fleet. Nothing changes until `commit`.

    A row that is earlier than `until`, which the sums have reached, takes effect then.
    """

    def __init__(self, fleet: Fleet, timed: Timed, until: float, now: float) -> None:
        self._fleet, self._timed, waiting = fleet, timed, fleet.waiting
        self._time = np.maximum.accumulate(np.append(until, timed.at))[1:]
        self.now = max(now, until, *self._time[-1:].tolist())
        self._opening = fleet.draft(timed)
        self._new = np.arange(self._opening.size) + fleet.size
        self._closing, self._ended = self._match()
        # The waits that anything happens to: those that end, begin, or pass a knot.
        self._slots = slots = np.unique(
            np.concatenate([np.flatnonzero(fleet.due[: fleet.size] < self.now), self._ended, self._new])
        )
        self._began, self._from = fleet.waits["began"][slots], fleet.waits["cell"][slots]
        self._entering, self._leaving = np.searchsorted(slots, self._new), np.searchsorted(slots, self._ended)
        self._from[self._entering] = waiting.cell_at(
            self._from[self._entering], self._began[self._entering], self._time[self._opening]
        )
        ends = np.full(slots.size, self.now)
        ends[self._leaving] = self._time[self._closing]
        self._to = waiting.cell_at(self._from, self._began, ends)
        self._lay_out()

    def turns(self, increments: Array) -> Iterator[Turns]:
        """`increments` has each row's exact ratios."""
        slope, rows = self._fleet.waiting.slope, self._time.size
        jumps = np.vstack([increments, np.zeros(slope.shape[1])])
        scored = self._timed.events.order[self._closing] != DROPPED  # a unit that is dropped keeps its credit
        jumps[self._closing[scored]] -= self._credit(self._to, self._leaving, self._closing)[scored]
        jumps[self._opening] += self._credit(self._from, self._entering, self._opening)
        judged, units = np.append(self._timed.events.order > BEGINS, False), np.append(self._timed.unit, 0)
        for start in range(0, self._order.size, _CHUNK):
            turn = self._order[start : start + _CHUNK]
            row, bend = np.minimum(turn, rows), slope.take(self._after[turn], 0) - slope.take(self._before[turn], 0)
            yield Turns(self._times[turn], units[row], judged[row], bend, jumps.take(row, 0))

    @property
    def places(self) -> NDArray[np.intp]:
        """Each row's place among the turns."""
        return np.flatnonzero(self._order < self._time.size)

    def longest_waiting(self, turns: NDArray[np.intp]) -> NDArray[np.intp]:
        """The slot of the wait that has lasted longest, just before each of these turns."""
        lasts = np.append(np.where(self._fleet.live[: self._fleet.size], _NEVER, -1), np.full(self._new.size, _NEVER))
        lasts[self._ended] = self.places[self._closing]
        return np.minimum(np.searchsorted(np.maximum.accumulate(lasts), turns), lasts.size - 1)

    def commit(self) -> None:
        fleet = self._fleet
        fleet.waits["cell"][self._slots], fleet.due[self._slots] = self._to, fleet.waiting.due(self._to, self._began)
        fleet.live[self._new], fleet.size = True, fleet.size + self._new.size
        fleet.live[self._ended], fleet.due[self._ended] = False, np.inf
        for unit, slot in self._changed.items():
            if slot is None:
                fleet.slots.pop(unit, None)
            else:
                fleet.slots[unit] = slot

    def _match(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows that end a wait, and its slot."""
        changed: dict[Any, int | None] = {}
        earlier, closing, ended = self._fleet.slots.get, [], []
        opened = dict(zip(self._opening.tolist(), self._new.tolist(), strict=True)).get
        for row, unit in enumerate(self._timed.unit.tolist()):
            if (slot := changed[unit] if unit in changed else earlier(unit)) is not None:
                closing.append(row)
                ended.append(slot)
            changed[unit] = opened(row)
        self._changed = changed
        return np.array(closing, np.intp), np.array(ended, np.intp)

    def _lay_out(self) -> None:
        """Each row and then each knot that is passed, with the cells before and after it, and their order in time."""
        counts = self._to - self._from
        wait = np.repeat(np.arange(counts.size), counts)
        knot = np.arange(wait.size) + np.repeat(self._from + 1 - (np.cumsum(counts) - counts), counts)
        before, after = np.full((2, self._time.size), NO_WAIT)
        before[self._closing], after[self._opening] = self._to[self._leaving], self._from[self._entering]
        self._before, self._after = np.append(before, knot - 1), np.append(after, knot)
        self._times = np.append(self._time, self._began[wait] + self._fleet.waiting.ages[knot])
        self._order = np.argsort(self._times, kind="stable")

    def _credit(self, cells: Cells, waits: NDArray[np.intp], rows: NDArray[np.intp]) -> Array:
        return self._fleet.waiting.credit_at(cells[waits], self._time[rows] - self._began[waits])
