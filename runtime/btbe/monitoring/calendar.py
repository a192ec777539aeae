"""The monitor's records for a CUSUM in calendar time."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from btbe.judges.judge import Judgements, State
from btbe.judges.memory.calendar import Bunching, CalendarJudge, CusumPath, Outcome
from btbe.judges.memory.risk_set import DROPPED, ENDS, TimedStays
from btbe.monitoring.feed.timeline import Stamp, Time, Timeline
from btbe.monitoring.health import log
from btbe.monitoring.records import Placed, Scorer, records_of
from btbe.monitoring.tracker import Record
from btbe.observing.stays import Stay, Stays


class CalendarScorer(Scorer):
    """The path counts time in the chart's unit from an `epoch` near the first start, to keep its digits."""

    def __init__(self, judge: CalendarJudge, memory: State, timeline: Timeline, waits: list[Stay], clock: Time) -> None:
        super().__init__(judge, None)
        self._timeline, self._path = timeline, CusumPath(judge, memory)
        self._bunching = None if judge.observation.resolution else Bunching()
        self._epoch: int | None = memory.get("epoch")
        if waits and self._epoch is None:  # the units are older than this CUSUM
            self._epoch = math.floor(clock)
            self._step([], clock, True)
        if waits:
            self._path.resume(self._timed(waits))

    @property
    def memory(self) -> State:
        return self._path.state | {"epoch": self._epoch}

    def next_signal(self, held: Callable[[], list[Stay]]) -> Record | None:
        outcome = self._path.next_signal(self._timed(rows := held()))
        return self._records(rows, outcome)[int(outcome.between.argmax())][1] if outcome else None

    def _step(self, rows: Sequence[Stay], now: Time, keep: bool) -> Placed:
        if self._epoch is None and rows:
            self._epoch = math.floor(rows[0][0].time)
        until = self._since_epoch(now) if now > -math.inf and self._epoch is not None else -math.inf
        if not rows and self._path.is_quiet_until(until):
            return []
        outcome = self._path.step(self._timed(rows), until, keep)
        if keep and self._bunching:
            self._bunching.add(outcome.judgements.measures["time"][outcome.stays.observed])
            if self._bunching.is_evident:
                log.warning(Bunching.WARNING)
                self._bunching = None
        return self._records(rows, outcome)

    def _leave_out(self, row: Stay, now: Time) -> Placed:
        return self._step([row._replace(order=DROPPED)], now, True)

    def _timed(self, rows: Sequence[Stay]) -> TimedStays:
        origins, stays = [row[0] for row in rows], Stays.of(rows)
        return TimedStays(
            stays._replace(order=np.maximum(stays.order, 1)),
            np.minimum(stays.order, ENDS),  # a row that is no event has its change in place of its order
            np.fromiter((origin.unit for origin in origins), object),
            np.array([self._since_epoch(origin.start) for origin in origins]),
            np.array([self._since_epoch(origin.time) for origin in origins]),
        )

    def _records(self, rows: Sequence[Stay], outcome: Outcome) -> Placed:
        events, verdicts, source = outcome
        measures, places = dict(verdicts.measures), source.tolist()
        times, between = measures.pop("time"), outcome.between.tolist()
        judged: list[Any] = [
            Stay._make([(events.unit[k], self._stamp(times[k])), *(column.item(k) for column in events[1:])])
            if between[k]
            else rows[place]
            for k, place in enumerate(places)
        ]
        causes, since = dict(verdicts.causes), np.full(len(places), None)
        since_time = causes.pop("since_time")
        for k in np.flatnonzero(verdicts.signal).tolist():
            since[k] = causes["since"][k], self._stamp(since_time[k])
        causes["since"] = since
        return [
            *zip(places, records_of(self._judge, judged, Judgements(verdicts.signal, measures, causes)), strict=True)
        ]

    def _since_epoch(self, time: Time) -> float:
        return self._timeline.wait(self._epoch or 0, time)

    def _stamp(self, time: float) -> Stamp | None:
        return self._timeline.stamp(self._timeline.nearest(self._epoch or 0, float(time)))
