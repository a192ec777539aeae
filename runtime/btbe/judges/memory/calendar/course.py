"""A CUSUM's course through calendar time: its sums, and the fleet whose waiting they count."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import UNKNOWN
from btbe.inputs import Flags
from btbe.judges.judge import OVERDUE, UPPER, Judgements, State
from btbe.judges.memory.base import measures
from btbe.judges.memory.calendar.fleet import BEGINS, Fleet, Passage, Timed
from btbe.judges.memory.calendar.sums import Signal, Sums
from btbe.observing.pairs import pair_stays
from btbe.observing.stays import Stays

if TYPE_CHECKING:
    from btbe.judges.memory.calendar.judge import CalendarJudge


class Outcome(NamedTuple):
    """The events, and among them a censored row for the longest wait at each signal between events."""

    events: Stays  # with units for vectors
    verdicts: Judgements
    source: NDArray[np.intp]  # the row that each came from; for a signal between events, the next row

    @property
    def between(self) -> Flags:
        return np.asarray(self.verdicts.signal == OVERDUE)


class Course:
    def __init__(self, judge: "CalendarJudge", state: State) -> None:
        self._judge, self._fleet = judge, Fleet(judge.waiting, judge.observation.terminal)
        total, low = (np.array(state[key], float) for key in ("total", "low"))
        step, since = judge.observation.step, [mark and tuple(mark) for mark in state["since"]]
        self._sums = Sums(state["threshold"], step, total, low, np.zeros(judge.width), since, *state["latest"])
        self._until: float = state["until"]

    @property
    def state(self) -> State:
        """As JSON, without the fleet."""
        sums = self._sums
        lists = {"total": sums.total.tolist(), "low": sums.low.tolist(), "since": sums.since}
        return {"threshold": sums.threshold, **lists, "latest": [sums.at, sums.fired], "until": self._until}

    def resume(self, waits: Timed) -> None:
        """Take up the waits that these rows began. What they have earned so far is already in the sums, or lost."""
        passage = Passage(self._fleet, waits, self._until, self._until)
        for turns in passage.turns(np.zeros((waits.at.size, self._judge.width))):
            self._sums.slope = self._sums.slope + turns.bend.sum(axis=0)
        passage.commit()

    def step(self, timed: Timed, now: float, keep: bool = True) -> Outcome:
        """The verdicts on these rows, and on the time up to `now`. They do not depend on how rows are batched."""
        judged, increments = timed.events.order > BEGINS, np.zeros((timed.at.size, self._judge.width))
        if judged.any():
            increments[judged] = self._judge.increments(timed.events.select(judged))
        passage, sums = Passage(self._fleet, timed, self._until, now), self._sums.copy()
        statistic, done = [np.zeros(0)], 0
        for turns in passage.turns(increments):
            statistic.append(sums.scan(turns, done)[turns.judged])
            done += turns.time.size
        sums.wait_until(passage.now, done)
        outcome = self._outcome(timed, passage, np.concatenate(statistic), sums.signals)
        if keep:
            passage.commit()
            self._sums, self._until = sums, passage.now
        return outcome

    def is_quiet_until(self, now: float) -> bool:
        """Whether a step with no rows is sure to do nothing."""
        return now <= self._until

    def next_signal(self, timed: Timed) -> Outcome | None:
        """What would follow these rows if no event came, up to some time after the first signal between events."""
        ahead = self._judge.waiting.typical / 8 / max(len(self._fleet.slots), 1)
        while self._fleet.slots and ahead < 1e31 * self._judge.waiting.typical:
            if (outcome := self.step(timed, self._until + ahead, keep=False)).between.any():
                return outcome
            ahead *= 4
        return None

    def _outcome(self, timed: Timed, passage: Passage, statistic: Array, signals: list[Signal]) -> Outcome:
        rows, places = np.flatnonzero(timed.events.order > BEGINS), passage.places
        overdue = [signal for signal in signals if signal.overdue]
        turns, times = np.array([s.turn for s in overdue], np.intp), np.array([s.time for s in overdue])
        waits = self._waits(passage.longest_waiting(turns) if overdue else turns, times)
        events = timed.events._replace(unit=timed.unit).select(rows)
        rank = np.append(2 * places[rows] + 1, 2 * turns)
        order = np.argsort(rank)
        events = Stays.joined([events, waits]).select(order)
        columns = measures(np.append(statistic, [s.statistic for s in overdue])[order], self._sums.threshold)
        signal, (member, since) = np.zeros(order.size, np.int8), np.full((2, order.size), None)
        since_time, time = np.full(order.size, np.nan), np.append(timed.at[rows], times)[order]
        fired = np.searchsorted(rank[order], [2 * s.turn if s.overdue else 2 * s.turn + 1 for s in signals])
        for row, found in zip(fired.tolist(), signals, strict=True):
            since[row], since_time[row] = found.since or (events.unit.item(row), time[row] - events.ended[row])
            signal[row], member[row] = OVERDUE if found.overdue else UPPER, self._judge.labels[found.member]
        verdicts = Judgements(
            signal, columns | {"time": time}, {"member": member, "since": since, "since_time": since_time}
        )
        return Outcome(events, verdicts, np.append(rows, np.searchsorted(places, turns))[order])

    def _waits(self, slots: NDArray[np.intp], times: Array) -> Stays:
        waits = self._fleet.waits[slots]
        second, value = waits["case"] != UNKNOWN, times - waits["start"]
        order, t = np.where(second, 2, 1).astype(np.int8), np.where(second, waits["t"], value)
        return pair_stays(self._fleet.units[slots], order, waits["case"], t, value, np.zeros(slots.size, bool))
