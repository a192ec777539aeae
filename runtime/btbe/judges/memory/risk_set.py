"""The risk set: the stays that are going on at one moment of calendar time, and what their waiting does to a CUSUM.

Stays that begin and end come in, in order of time. Out come the breakpoints of the sums: between two of them every
sum is a straight line, however many units wait. So a stay costs the same with one unit in flight or a million.
"""

import abc
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags
from btbe.multistate.law import Law
from btbe.numerics.hazards import FOREVER
from btbe.observing.stays import CENSORED, Stays

Index = NDArray[np.intp]

# What happens to the stay in a row of `TimedStays`.
ENDS = 1  # in an event, or censored. It is judged, and the stay that the law says must follow it begins.
BEGINS = 0  # a unit's first stay, or one that follows a stay which is missing
DROPPED = -1  # the unit is no longer watched. The waiting that was counted stands.
UNRECORDED = -2  # the stay ended at a time that is not known. The waiting that was counted is taken back.

KNOTS = 64  # in a line. A cell is one stretch of one line, and has the number line * KNOTS + knot.
NO_WAIT = 0  # the first cell of a line that stays at zero

_RULED_OUT = -14.0  # a stay's log-likelihood ratio, below which its end cannot raise that member's sum
_SLOPE_BITS = 32
_CHUNK = 8192  # breakpoints at a time
_NEVER = np.iinfo(np.intp).max
_STAY = [("order", np.int32), ("state", np.int8), ("began", float), ("before", float), ("had", np.int64)]
_SLOT = [*_STAY, ("delay", float), ("start", float), ("entered", float), ("cell", np.intp)]


class TimedStays(NamedTuple):
    """What happens to stays, in order of calendar time. A unit has one stay at a time, so any row of it ends that."""

    stays: Stays  # of one that BEGINS, the ending is not read; of one that is DROPPED or UNRECORDED, nothing is
    change: NDArray[np.signedinteger[Any]]  # ENDS, BEGINS, DROPPED or UNRECORDED
    unit: NDArray[Any]  # any name that can key a dict
    start: Array  # the unit's
    at: Array  # the time of the change. A stay with a delay BEGINS when its watching does.

    def select(self, rows: Any) -> "TimedStays":
        return TimedStays(self.stays.select(rows), *(column[rows] for column in self[1:]))


class Compensator(abc.ABC):
    """The credit of a stay: the log-likelihood ratio that its waiting has earned so far, for each member of a bank.

    It is a broken line in the stay's length, whose knots are at the `ages` of one of a few lines. Past its last knot
    it is level. It serves only while a stay lasts: at the end the credit is taken back, and the exact ratio is added.
    """

    ages: Array  # at which each cell begins
    typical: float  # the length of a stay

    @abc.abstractmethod
    def first_cells(self, stays: Stays) -> Index:
        """The first cell of each stay's line."""

    @abc.abstractmethod
    def pieces(self, stays: Stays, cells: Index) -> tuple[Array, Array]:
        """Each stay's credit at the start of a cell, and its slope there. Both have a column for each member."""

    def slopes(self, stays: Stays, cells: Index) -> Array:
        return self.pieces(stays, cells)[1]

    def credit_at(self, stays: Stays, cells: Index, length: Array) -> Array:
        credit, slope = self.pieces(stays, cells)
        return np.asarray(credit + slope * (np.minimum(length, FOREVER) - self.ages[cells])[:, None])

    def cell_at(self, cell: Index, entered: Array | float, time: Array | float) -> Index:
        """The cell that holds a time, in the line of each cell. A knot is passed only once the time is beyond it."""
        cell, step = cell - cell % KNOTS, KNOTS
        while step := step // 2:
            cell += step * (entered + self.ages[cell + step] < time)
        return cell

    def due(self, cell: Index, entered: Array) -> Array:
        """When each cell ends."""
        return np.where((cell + 1) % KNOTS, entered + self.ages.take(cell + 1, mode="clip"), np.inf)

    def _slope(self, rise: Array, run: Array) -> Array:
        """It is cut to a multiple of a power of two, so that a sum of slopes is exact, in whatever order."""
        grain = 2.0 ** -(math.frexp(self.typical)[1] + _SLOPE_BITS)
        return np.asarray(np.trunc(np.divide(rise, run, out=np.zeros(rise.shape), where=run > 0) / grain) * grain)


class Breakpoints(NamedTuple):
    """The moments, in order, at which the sums jump or bend. The last three fields have a column for each member."""

    time: Array
    unit: NDArray[Any]  # of an event
    judged: Flags  # a stay ends here. Otherwise one begins, or passes a knot.
    bend: Array  # the change of slope
    jump: Array
    resets: Flags  # the sums that return to zero here if they are below it

    def select(self, rows: slice) -> "Breakpoints":
        return Breakpoints._make([column[rows] for column in self])


class LiveRiskSet:
    """The stays that are going on. Each has a slot, in the order in which they began; slots past `size` are spare."""

    def __init__(self, law: Law, compensator: Compensator) -> None:
        self.law, self.compensator = law, compensator
        self.slot_of: dict[Any, int] = {}  # by unit
        self.slots: NDArray[Any] = np.zeros(0, [*_SLOT, ("covariates", float, (len(law.terms),))])
        self.due: NDArray[Any] = np.zeros(0)  # when each stay next passes a knot
        self.units, self.live, self.size = np.zeros(0, object), np.zeros(0, bool), 0

    def stays(self, slots: Index) -> Stays:
        """The stays in some slots, as they were when they began. A slot's number stands for its unit."""
        rows = self.slots.take(slots)
        began, ending = rows["began"], np.full(slots.size, CENSORED, np.int8)
        delay, covariates = (
            rows["delay"] if rows["delay"].any() else None,
            rows["covariates"] if self.law.terms else None,
        )
        return Stays(
            slots, rows["order"], rows["state"], ending, began, began, rows["before"], rows["had"], delay, covariates
        )

    def draft(self, timed: TimedStays) -> Index:
        """Write the stays that these rows begin into spare slots, and return those rows."""
        given, ends = timed.stays, timed.change == ENDS
        following = given.following(self.law.repeats)
        begun = given._replace(
            **{name: np.where(ends, getattr(following, name), getattr(given, name)) for name, _ in _STAY}
        )
        rows = np.flatnonzero(((timed.change == BEGINS) | (ends & given.observed)) & self.law.awaits_any(begun))
        if self.size + rows.size >= self.due.size or self.size > 2 * len(self.slot_of) + 1024:
            self._repack(rows.size)
        spare, begun = slice(self.size, self.size + rows.size), begun.select(rows)
        slots, self.units[spare] = self.slots[spare], timed.unit[rows]
        for name, _ in _STAY:
            slots[name] = getattr(begun, name)
        slots["start"], slots["delay"] = timed.start[rows], np.where(ends[rows], 0, begun.delays)
        slots["entered"] = np.where(slots["delay"] > 0, slots["start"] + begun.began, timed.at[rows])
        slots["covariates"] = np.nan if begun.covariates is None else begun.covariates
        slots["cell"] = self.compensator.first_cells(begun)
        return rows

    def _repack(self, more: int) -> None:
        kept = np.flatnonzero(self.live[: self.size])
        self.slots, self.units, self.due, self.live = (
            np.concatenate([column[kept], np.zeros(kept.size + 2 * more + 1024, column.dtype)])
            for column in (self.slots, self.units, self.due, self.live)
        )
        self.size, self.slot_of = kept.size, dict(zip(self.units[: kept.size].tolist(), range(kept.size), strict=True))


class TimeStep:
    """What some rows, and the time from `until` to `now`, do to a risk set. Nothing in that changes until `commit`.

    A row that is earlier than `until`, which the sums have already reached, takes effect then.
    """

    def __init__(self, risk_set: LiveRiskSet, timed: TimedStays, until: float, now: float) -> None:
        self._risk_set, self._timed, compensator = risk_set, timed, risk_set.compensator
        self._time = np.maximum.accumulate(np.append(until, timed.at))[1:]
        self.now = max(now, until, *self._time[-1:].tolist())
        self._opening = risk_set.draft(timed)
        self._new = np.arange(self._opening.size) + risk_set.size
        self._closing, self._ended = self._match()
        # The stays that anything happens to: those that end, begin, or pass a knot. Each goes from a cell to a cell.
        self._slots = slots = np.unique(
            np.concatenate([np.flatnonzero(risk_set.due[: risk_set.size] < self.now), self._ended, self._new])
        )
        self._entered, self._from = risk_set.slots["entered"][slots], risk_set.slots["cell"][slots]
        self._entering, self._leaving = np.searchsorted(slots, self._new), np.searchsorted(slots, self._ended)
        self._from[self._entering] = compensator.cell_at(
            self._from[self._entering], self._entered[self._entering], self._time[self._opening]
        )
        ends = np.full(slots.size, self.now)
        ends[self._leaving] = self._time[self._closing]
        self._to = compensator.cell_at(self._from, self._entered, ends)
        self._lay_out()

    def breakpoints(self, increments: Array, resets: Flags) -> Iterator[Breakpoints]:
        """`increments` has each row's exact ratios, and `resets` the sums that it may return to zero."""
        timed, rows = self._timed, self._time.size
        jumps = np.vstack([increments, np.zeros(increments.shape[1])])
        resets = np.vstack([resets, np.zeros(increments.shape[1], bool)])
        settled = timed.change[self._closing] != DROPPED
        closing, leaving = self._closing[settled], self._leaving[settled]
        if closing.size:
            exact, credit = jumps[closing], self._credit(self._to, leaving, closing)
            # The error of so large a credit may exceed the threshold. A sum that has since returned to zero would
            # take its refund for evidence.
            ruled_out = np.maximum(exact, credit) < _RULED_OUT
            jumps[closing] = np.where(ruled_out, np.minimum(exact - credit, 0), exact - credit)
        if self._opening.size:
            jumps[self._opening] += self._credit(self._from, self._entering, self._opening)
        judged, units = np.append(timed.change == ENDS, False), np.append(timed.unit, 0)
        for start in range(0, self._order.size, _CHUNK):
            point = self._order[start : start + _CHUNK]
            stays = self._risk_set.stays(self._sides.take(point, 1).ravel())
            slopes = self._risk_set.compensator.slopes(stays, self._cells.take(point, 1).ravel())
            row, bend = np.minimum(point, rows), slopes[point.size :] - slopes[: point.size]
            yield Breakpoints(
                self._times[point], units[row], judged[row], bend, jumps.take(row, 0), resets.take(row, 0)
            )

    @property
    def places(self) -> Index:
        """Each row's place among the breakpoints."""
        return np.flatnonzero(self._order < self._time.size)

    @property
    def every_stay(self) -> Stays:
        """The stay in each slot that is or was in use."""
        return self._risk_set.stays(np.arange(self._risk_set.size + self._new.size))

    def longest_waiting(self, points: Index, among: Flags) -> Index:
        """Just before each of these breakpoints, the slot of the stay that has lasted longest, `among` every stay."""
        live = self._risk_set.live[: self._risk_set.size]
        lasts = np.append(np.where(live, _NEVER, -1), np.full(self._new.size, _NEVER))
        lasts[self._ended] = self.places[self._closing]
        return np.minimum(np.searchsorted(np.maximum.accumulate(np.where(among, lasts, -1)), points), lasts.size - 1)

    def commit(self) -> None:
        risk_set = self._risk_set
        risk_set.slots["cell"][self._slots] = self._to
        risk_set.due[self._slots] = risk_set.compensator.due(self._to, self._entered)
        risk_set.live[self._new], risk_set.size = True, risk_set.size + self._new.size
        risk_set.live[self._ended], risk_set.due[self._ended] = False, np.inf
        for unit, slot in self._changed.items():
            if slot is None:
                risk_set.slot_of.pop(unit, None)
            else:
                risk_set.slot_of[unit] = slot

    def _match(self) -> tuple[Index, Index]:
        """The rows that end a stay, and its slot."""
        changed: dict[Any, int | None] = {}
        earlier, closing, ended = self._risk_set.slot_of.get, [], []
        opened = dict(zip(self._opening.tolist(), self._new.tolist(), strict=True)).get
        for row, unit in enumerate(self._timed.unit.tolist()):
            if (slot := changed[unit] if unit in changed else earlier(unit)) is not None:
                closing.append(row)
                ended.append(slot)
            changed[unit] = opened(row)
        self._changed = changed
        return np.array(closing, np.intp), np.array(ended, np.intp)

    def _lay_out(self) -> None:
        """List each row and then each knot that is passed, with the slot and the cell before and after it."""
        counts, rows = self._to - self._from, self._time.size
        stay = np.repeat(np.arange(counts.size), counts)
        knot = np.arange(stay.size) + np.repeat(self._from + 1 - (np.cumsum(counts) - counts), counts)
        self._sides, self._cells = np.full((2, 2, rows + knot.size), NO_WAIT)
        self._sides[0, self._closing], self._cells[0, self._closing] = self._ended, self._to[self._leaving]
        self._sides[1, self._opening], self._cells[1, self._opening] = self._new, self._from[self._entering]
        self._sides[:, rows:], self._cells[0, rows:], self._cells[1, rows:] = self._slots[stay], knot - 1, knot
        self._times = np.append(self._time, self._entered[stay] + self._risk_set.compensator.ages[knot])
        self._order = np.argsort(self._times, kind="stable")

    def _credit(self, cells: Index, touched: Index, rows: Index) -> Array:
        stays, length = self._risk_set.stays(self._slots[touched]), self._time[rows] - self._entered[touched]
        return self._risk_set.compensator.credit_at(stays, cells[touched], length)
