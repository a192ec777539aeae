"""The judge of the CUSUM in calendar time."""

import functools
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.judges.judge import Judgements, State
from btbe.judges.memory.base import BLOCK
from btbe.judges.memory.calendar.alone import LoneWaits
from btbe.judges.memory.calendar.course import Course
from btbe.judges.memory.calendar.fleet import BEGINS, Timed
from btbe.judges.memory.calendar.waiting import FIRST_WAIT, NO_WAIT, Waiting
from btbe.judges.memory.cusum import CusumJudge, Member
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample
from btbe.observing.stays import CENSORED, START, Stays

_LAST_KNOT_SEEN = 40  # a wait that never ends is followed to this knot, which all but 1 in 10,000 of the others reach


class CalendarJudge(CusumJudge):
    """Its sums hold the waiting too, so its verdicts come from a `Course`, which knows when each unit started."""

    clock = "overdue"
    signal_words = ("", "", "shift", "shift")
    # Chosen by simulation, as docs/memory-charts.md tells. A small shift's sum is slow, and so gets more weight.
    bank = (
        *(Member(2, 1), Member(0.5, 1), Member(1, 2), Member(1, 0.5)),
        *(Member(1.4, 1.4, 1.15), Member(0.7, 0.7, 1.1), Member(2.25, 2.25), Member(0.5, 0.5)),
    )

    @functools.cached_property
    def waiting(self) -> Waiting:
        return Waiting(self.laws, self._simulated)

    def start(self) -> State:
        zeros = [0.0] * self.width
        sums = {"total": zeros, "low": zeros, "since": [None] * self.width}
        return {"threshold": self.threshold, **sums, "latest": [0.0, False], "until": 0.0}

    def run(self, events: Stays, starts: Array | None) -> tuple[Stays, Judgements]:
        """The rows are in order of time. With no starts, each vector starts when the last one ends."""
        origin = 0.0 if starts is None or not starts.size else float(starts.min())
        timed, course = self._timed(events, None if starts is None else starts - origin), Course(self, self.start())
        blocks = [timed.select(slice(start, start + BLOCK)) for start in range(0, max(timed.at.size, 1), BLOCK)]
        tables, verdicts = zip(*(course.step(block, 0.0)[:2] for block in blocks), strict=True)
        table = Stays.joined(tables)
        found = Judgements(
            np.concatenate([part.signal for part in verdicts]),
            _joined([part.measures for part in verdicts]),
            _joined([part.causes for part in verdicts]),
        )
        found.measures["time"] += origin
        found.causes["since_time"] += origin
        return table._replace(unit=table.unit.astype(np.intp)), found

    def traced(self, state: Array, sample: Sample) -> tuple[Array, Array]:
        """A trace is a wait's first cell, its length, and the sums at its start."""
        runs, case, t = state.shape[1], cases_of(sample), np.minimum(*sample.times)
        second = self.waiting.after(case, t)
        gap = np.where(second == NO_WAIT, 0, np.maximum(*sample.times) - t)
        cells, lengths = (
            np.stack([one.reshape(-1, runs), other.reshape(-1, runs)], axis=1).reshape(-1, runs)
            for one, other in ((np.full(t.size, FIRST_WAIT), second), (t, gap))
        )
        increments = self._of_vectors(sample).reshape(2, self.width, -1, runs).transpose(2, 0, 3, 1)
        path, levels = self._alone.advance(state.T, cells, lengths, increments.reshape(-1, runs, self.width))
        state[:] = path[-1].T
        traces = np.concatenate([cells[..., None], lengths[..., None], path[:-1]], axis=2)
        return levels.reshape(-1, 2, runs), traces

    def advance(self, state: Array, sample: Sample) -> Array:
        return self.traced(state, sample)[0]

    def time_saved(self, traces: Array, threshold: float) -> Array:
        cells, lengths = traces[:, 0].astype(np.intp), traces[:, 1]
        return lengths - self._alone.crossing(traces[:, 2:], cells, lengths, threshold)

    @functools.cached_property
    def _alone(self) -> LoneWaits:
        return LoneWaits(self.waiting, self.observation.step)

    @property
    def _stretches_waits(self) -> bool:
        """Where S is an integral, each entry of the table of waiting would be one."""
        return super()._stretches_waits or not self.laws.can_stretch_times

    def _timed(self, events: Stays, starts: Array | None) -> Timed:
        """With a row for each start. At one time, rows keep the order of their vectors."""
        first = np.flatnonzero(events.order == 1)
        with np.errstate(invalid="ignore"):
            cells = np.where(events.order == 1, FIRST_WAIT, self.waiting.after(events.state, events.began))
            endless = events.began + self.waiting.ages[cells + _LAST_KNOT_SEEN]
        value = np.where(events.ended < np.inf, events.ended, endless)
        if starts is None:
            starts = np.cumsum(np.append(0.0, value[first[1:] - 1]))
        begins: tuple[Any, ...] = (events.unit[first], BEGINS, START, CENSORED, 0, 0, 0, 0)
        columns: tuple[Any, ...] = events
        table = Stays(*(np.insert(column, first, new) for column, new in zip(columns, begins, strict=True)))
        start = starts[table.unit - 1]
        at = start + np.insert(value, first, 0)
        return Timed(table, table.unit, start, at).select(np.argsort(at, kind="stable"))


def _joined(parts: list[dict[str, Any]]) -> dict[str, Any]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
