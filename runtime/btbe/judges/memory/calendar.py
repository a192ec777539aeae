"""The CUSUM in calendar time, whose sums count the waiting of every unit in flight, and can signal between events.

A `CusumPath` takes stays as they begin and end, and gives their judgements. It serves a run over a file and the monitor
alike, and any bank of sums: a `CalendarJudge` says what each stay adds to them, at its end and while it lasts.
"""

import abc
import math
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags
from btbe.judges.judge import OVERDUE, UPPER, Judgements, State
from btbe.judges.memory.base import BLOCK, measures
from btbe.judges.memory.cusum import CusumJudge
from btbe.judges.memory.risk_set import (
    BEGINS,
    ENDS,
    UNRECORDED,
    Breakpoints,
    Compensator,
    Index,
    LiveRiskSet,
    TimedStays,
    TimeStep,
)
from btbe.observing.stays import Stays

Mark = tuple[Any, float]  # a unit and a time

_LAST_KNOT_SEEN = 40  # a stay that never ends is followed to this knot, which all but 1 in 10,000 of the others reach
_SCANNED = 1024  # breakpoints at a time. After a signal, the rest of them are scanned again.


class CalendarJudge(CusumJudge):
    """A CUSUM whose judgements depend on when each unit started, and so come from a `CusumPath`."""

    clock = "overdue"
    in_calendar_time = True
    signal_words = ("", "", "shift", "shift")

    @property
    @abc.abstractmethod
    def compensator(self) -> Compensator: ...

    def evidence(self, stays: Stays) -> tuple[Array, Flags]:
        """What each whole stay adds to each sum, and whether a sum that is then negative returns to zero."""
        return self.increments(stays), np.ones((stays.size, self.width), bool)

    def counted_by(self, member: int, stays: Stays) -> Flags:
        """The stays whose waiting moves a member's sum."""
        return np.ones(stays.size, bool)

    def allowance(self, slope: Array) -> Array:
        """The waiting that is allowed for, since rounding bunches a step's events after it: that of the whole step."""
        return slope * self.observation.step

    def head_start(self, slope: Array) -> Array | float:
        """The value at which each sum starts again after a signal."""
        return 0.0

    def start(self) -> State:
        zeros = [0.0] * self.width
        sums = {"total": zeros, "low": zeros, "since": [None] * self.width}
        return {"threshold": self.threshold, **sums, "latest": [0.0, False], "until": 0.0}

    def step(self, state: State, stays: Stays) -> tuple[Judgements, State]:
        raise TypeError("Stays alone do not say when they happened. Give them to a CusumPath, with their times.")

    def run(self, stays: Stays, starts: Array | None) -> tuple[Stays, Judgements]:
        """The rows are in order of time. With no starts, each unit is watched from when the last one ends."""
        origin = 0.0 if starts is None or not starts.size else float(starts.min())
        timed, path = self._timed(stays, None if starts is None else starts - origin), CusumPath(self, self.start())
        blocks = [timed.select(slice(start, start + BLOCK)) for start in range(0, max(timed.at.size, 1), BLOCK)]
        tables, parts = zip(*(path.step(block, 0.0)[:2] for block in blocks), strict=True)
        table = Stays.joined(tables)
        found = Judgements(
            np.concatenate([part.signal for part in parts]),
            _joined([part.measures for part in parts]),
            _joined([part.causes for part in parts]),
        )
        found.measures["time"] += origin
        found.causes["since_time"] += origin
        return table._replace(unit=table.unit.astype(np.intp)), found

    def _timed(self, stays: Stays, starts: Array | None) -> TimedStays:
        """A table of stays as what happens in calendar time. At one time, rows keep the order of their units."""
        follows = (np.diff(stays.unit, prepend=0) == 0) & (np.diff(stays.order, prepend=0) == 1)
        unfollowed = (
            stays.observed & ~np.append(follows, False)[1:] & self.law.awaits_any(stays.following(self.law.repeats))
        )
        last_seen = self.compensator.ages[self.compensator.first_cells(stays) + _LAST_KNOT_SEEN]
        ended = np.where(stays.ended < np.inf, stays.ended, stays.began + np.maximum(last_seen, stays.delays))
        if starts is None:
            durations, entries = np.zeros((2, stays.unit.max(initial=0) + 1))
            np.maximum.at(durations, stays.unit, ended)
            np.maximum.at(entries, stays.unit, np.where(stays.delays > 0, stays.began + stays.delays, 0))
            starts = np.cumsum(durations - entries)[:-1] - entries[1:]
        row, kind = np.nonzero(np.column_stack([~follows, np.ones_like(follows), unfollowed]))
        change, start = np.array([BEGINS, ENDS, UNRECORDED], np.int8)[kind], starts[stays.unit[row] - 1]
        at = start + np.where(change == BEGINS, (stays.began + stays.delays)[row], ended[row])
        order = np.argsort(at, kind="stable")
        table = stays.select(row[order])
        return TimedStays(table, change[order], table.unit, start[order], at[order])


class Outcome(NamedTuple):
    """The stays that ended, and among them a censored row for the longest wait at each signal between events."""

    stays: Stays  # with the units' names
    judgements: Judgements
    source: Index  # the row that each came from; for a signal between events, the next row

    @property
    def between(self) -> Flags:
        return np.asarray(self.judgements.signal == OVERDUE)


class CusumPath:
    """A CUSUM as it moves through calendar time: its sums, and the risk set whose waiting they count.

    To go on after a stop, make one from the `state` that was kept, and `resume` the stays that were in flight.
    """

    def __init__(self, judge: CalendarJudge, state: State) -> None:
        self._judge, self._risk_set = judge, LiveRiskSet(judge.law, judge.compensator)
        total, low = (np.array(state[key], float) for key in ("total", "low"))
        since = [mark and tuple(mark) for mark in state["since"]]
        self._sums = Sums(judge, state["threshold"], total, low, np.zeros(judge.width), since, *state["latest"])
        self._until: float = state["until"]

    @property
    def state(self) -> State:
        """As JSON, without the risk set."""
        sums = self._sums
        lists = {"total": sums.total.tolist(), "low": sums.low.tolist(), "since": sums.since}
        return {"threshold": sums.threshold, **lists, "latest": [sums.at, sums.fired], "until": self._until}

    def resume(self, timed: TimedStays) -> None:
        """Take up the stays that these rows began. What they have earned so far is already in the sums, or lost."""
        time_step, shape = TimeStep(self._risk_set, timed, self._until, self._until), (timed.at.size, self._judge.width)
        for points in time_step.breakpoints(np.zeros(shape), np.zeros(shape, bool)):
            self._sums.slope = self._sums.slope + points.bend.sum(axis=0)
        time_step.commit()

    def step(self, timed: TimedStays, now: float, keep: bool = True) -> Outcome:
        """The judgements on these rows, and on the time up to `now`. They do not depend on how rows are batched."""
        ends, shape = timed.change == ENDS, (timed.at.size, self._judge.width)
        increments, resets = np.zeros(shape), np.zeros(shape, bool)
        if ends.any():
            increments[ends], resets[ends] = self._judge.evidence(timed.stays.select(ends))
        time_step, sums = TimeStep(self._risk_set, timed, self._until, now), self._sums.copy()
        statistic, done = [np.zeros(0)], 0
        for chunk in time_step.breakpoints(increments, resets):
            for start in range(0, chunk.time.size, _SCANNED):
                points = chunk.select(slice(start, start + _SCANNED))
                statistic.append(sums.scan(points, done)[points.judged])
                done += points.time.size
        sums.wait_until(time_step.now, done)
        outcome = self._outcome(timed, time_step, np.concatenate(statistic), sums.signals)
        if keep:
            time_step.commit()
            self._sums, self._until = sums, time_step.now
        return outcome

    def is_quiet_until(self, now: float) -> bool:
        """Whether a step with no rows is sure to do nothing."""
        return now <= self._until

    def next_signal(self, timed: TimedStays) -> Outcome | None:
        """What would follow these rows if no event came, up to some time after the first signal between events."""
        typical, waiting = self._judge.compensator.typical, len(self._risk_set.slot_of)
        ahead = typical / 8 / max(waiting, 1)
        while waiting and ahead < 1e31 * typical:
            if (outcome := self.step(timed, self._until + ahead, keep=False)).between.any():
                return outcome
            ahead *= 4
        return None

    def _outcome(self, timed: TimedStays, time_step: TimeStep, statistic: Array, signals: list["Signal"]) -> Outcome:
        rows, places = np.flatnonzero(timed.change == ENDS), time_step.places
        overdue = [signal for signal in signals if signal.overdue]
        points, times = np.array([s.point for s in overdue], np.intp), np.array([s.time for s in overdue])
        stays = timed.stays._replace(unit=timed.unit).select(rows)
        rank = np.append(2 * places[rows] + 1, 2 * points)
        order = np.argsort(rank)
        if overdue:
            members = np.array([s.member for s in overdue])
            stays = Stays.joined([stays, self._longest_waiting(time_step, points, members, times)]).select(order)
        columns = measures(np.append(statistic, [s.statistic for s in overdue])[order], self._sums.threshold)
        signal, (member, since) = np.zeros(order.size, np.int8), np.full((2, order.size), None)
        since_time, time = np.full(order.size, np.nan), np.append(timed.at[rows], times)[order]
        fired = np.searchsorted(rank[order], [2 * s.point if s.overdue else 2 * s.point + 1 for s in signals])
        for row, found in zip(fired.tolist(), signals, strict=True):
            since[row], since_time[row] = found.since or (stays.unit.item(row), time[row] - stays.ended[row])
            signal[row], member[row] = OVERDUE if found.overdue else UPPER, self._judge.labels[found.member]
        causes = {"member": member, "since": since, "since_time": since_time}
        source = np.append(rows, np.searchsorted(places, points))[order]
        return Outcome(stays, Judgements(signal, columns | {"time": time}, causes), source)

    def _longest_waiting(self, time_step: TimeStep, points: Index, members: Index, times: Array) -> Stays:
        """For each signal between events, the oldest stay that its sum was counting, censored at that time."""
        slots, every_stay = np.zeros(points.size, np.intp), time_step.every_stay
        for member in np.unique(members).tolist():
            own = members == member
            slots[own] = time_step.longest_waiting(points[own], self._judge.counted_by(member, every_stay))
        risk_set = self._risk_set
        return risk_set.stays(slots)._replace(unit=risk_set.units[slots], ended=times - risk_set.slots["start"][slots])


class Signal(NamedTuple):
    point: int  # the breakpoint at which it came or, if it is `overdue`, before which
    overdue: bool
    time: float
    statistic: float
    member: int
    since: Mark | None


@dataclass
class Sums:
    """The members' sums, which are straight between breakpoints and jump at events.

    A member's sum is its `total` less the `low` that the total has had after an event, since the last signal. So a
    sum is brought back to zero only at events. Doing so during a wait would forget a quiet spell as soon as it
    passed, and cost a chart for shorter times about a fifth of its speed.

    Rounded times bunch a whole step's events after its waiting. So there is an `allowance` of waiting, which does
    not count towards a signal, nor towards a low.
    """

    judge: CalendarJudge
    threshold: float
    total: Array
    low: Array
    slope: Array
    since: list[Mark | None]  # the event at which each sum left zero
    at: float = 0.0  # the latest breakpoint
    fired: bool = False  # since then. One signal between two breakpoints is enough.
    signals: list[Signal] = field(default_factory=list)

    def copy(self) -> "Sums":
        return replace(self, since=list(self.since), signals=[])

    def scan(self, points: Breakpoints, earlier: int) -> Array:
        """Go through the breakpoints, which `earlier` others preceded. Returns the statistic after each."""
        slopes = np.cumsum(np.vstack([self.slope, points.bend]), axis=0)
        times, slope = np.append(self.at, points.time), slopes[:-1]
        lengths = np.diff(times)[:, None]
        drift, lag = slope * lengths, self.judge.allowance(slope)
        totals = np.cumsum(np.vstack([self.total, drift + points.jump]), axis=0)
        before, after, ahead = totals[:-1] + drift, totals[1:], np.maximum(lag, 0)
        floors = np.where(points.resets, after + (ahead - lag), np.inf)
        peaks, levels = np.where(drift > 0, before - ahead, -np.inf), after - ahead
        statistic, done = np.empty(len(slope)), 0
        while done < len(slope):
            lows = np.minimum.accumulate(np.vstack([self.low, floors[done:]]), axis=0)
            statistic[done:] = (levels[done:] - lows[1:]).max(axis=1)
            waited = (peaks[done:] - lows[:-1]).max(axis=1) > self.threshold
            waited[0] &= not self.fired
            signalled = waited | (points.judged[done:] & (statistic[done:] > self.threshold))
            count = int(signalled.argmax()) if signalled.any() else signalled.size
            at_event = count < signalled.size and not waited[count]
            self._pass(points, done, floors[done : done + count + at_event], lows[count + at_event])
            done += count + at_event
            self.total, self.slope, self.at = totals[done], slopes[done], float(times[done])
            if at_event:
                leader = int((levels[done - 1] - self.low).argmax())
                self._signal(earlier + done - 1, False, self.at, float(statistic[done - 1]), leader, self.total)
            elif done < len(slope):
                self.wait_until(float(times[done + 1]), earlier + done)
        return np.maximum(statistic, 0)

    def wait_until(self, time: float, point: int) -> None:
        """Signal if the waiting alone carries a sum over the threshold before this time."""
        drift, ahead = self.slope * (time - self.at), np.maximum(self.judge.allowance(self.slope), 0)
        if self.fired or not ((drift > 0) & (self.total + drift - ahead - self.low > self.threshold)).any():
            return
        sums = self.total - ahead - self.low
        waits = np.divide(self.threshold - sums, self.slope, out=np.full(sums.size, np.inf), where=self.slope > 0)
        leader = int(waits.argmin())
        wait = max(float(waits[leader]), 0.0)
        statistic = max(float(sums[leader]), math.nextafter(self.threshold, math.inf))
        self._signal(point, True, self.at + wait, statistic, leader, self.total + self.slope * wait)
        self.fired = True

    def _pass(self, points: Breakpoints, first: int, floors: Array, low: Array) -> None:
        """Take the new lows of some breakpoints, from the `first` on, and note where each sum last left zero."""
        if len(floors):
            self.low, self.fired = low, False
        if (events := np.flatnonzero(points.judged[first : first + len(floors)])).size:
            marks = [
                *zip(points.unit[first + events].tolist(), points.time[first + events].tolist(), strict=True),
                None,
            ]
            reached = floors[events] <= low
            following = np.where(reached.any(axis=0), events.size - reached[::-1].argmax(axis=0), 0).tolist()
            self.since = [marks[k] if k or old is None else old for k, old in zip(following, self.since, strict=True)]

    def _signal(self, point: int, overdue: bool, time: float, statistic: float, member: int, total: Array) -> None:
        self.signals.append(Signal(point, overdue, time, statistic, member, self.since[member]))
        self.low, self.since = total - self.judge.head_start(self.slope), [None] * len(self.since)


class Bunching:
    """A count of the events that share their time, which shows rounding that the CUSUM was not told of."""

    WARNING = (
        "Many events share their time with another, so the times seem to be rounded, but this CUSUM has no resolution. "
        "Events that come in bunches give it many more false alarms. Fit or design it with --resolution."
    )

    def __init__(self) -> None:
        self._events, self._shared, self._last = 0, 0, np.nan

    def add(self, times: Array) -> None:
        """Count the next events that were seen, which are in order of time."""
        times = np.append(self._last, times)
        self._events, self._last = self._events + times.size - 1, times[-1]
        self._shared += int(np.count_nonzero(times[1:] == times[:-1]))

    @property
    def is_evident(self) -> bool:
        return self._shared >= max(20, self._events / 4)


def _joined(parts: list[dict[str, Any]]) -> dict[str, Any]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
