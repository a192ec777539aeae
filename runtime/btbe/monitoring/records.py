"""From rows of the event table to the monitor's records."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from btbe.cases import CASE_NAMES
from btbe.errors import BtbeError
from btbe.judges.judge import OVERDUE, SIGNAL_NAMES, Judge, Judgements, State
from btbe.judges.run import notes_on
from btbe.monitoring.feed.timeline import Time
from btbe.monitoring.tracker import Record
from btbe.observing.stays import Stay, Stays

Placed = list[tuple[int, Record]]  # records in order, each with the number of the row at or before which it goes


class Scorer:
    """A judge and what it remembers."""

    def __init__(self, judge: Judge, memory: State) -> None:
        self._judge, self._memory = judge, memory

    @property
    def memory(self) -> State:
        return self._memory

    def score(self, rows: Sequence[Stay], now: Time, keep: bool = True) -> Placed:
        """For each row its verdict or an error, unless the judge passes over it. No row to come is before `now`."""
        try:
            return self._step(rows, now, keep)
        except BtbeError as error:
            if not keep:
                return []
            if not rows:  # the waiting alone failed, so there is no event to leave out
                raise
            if len(rows) == 1:
                failure = {"error": f"An event of unit {rows[0][0]} was left out: {error}"}
                return [*self._leave_out(rows[0], now), (0, failure)]
        half = len(rows) // 2
        earlier = self.score(rows[:half], -math.inf)
        return earlier + [(half + place, record) for place, record in self.score(rows[half:], now)]

    def next_signal(self, held: Callable[[], list[Stay]]) -> Record | None:
        """The one that waiting alone would give after the `held` rows, for a judge that has no deadlines to say so."""
        return None

    def _step(self, rows: Sequence[Stay], now: Time, keep: bool) -> Placed:
        if not rows:
            return []
        events = Stays.of(rows)
        judged = self._judge.judged(events)
        verdicts, after = self._judge.step(self._memory, events.select(judged))
        self._memory = after if keep else self._memory
        places = np.arange(len(rows))[judged].tolist()
        return [*zip(places, records_of(self._judge, [rows[place] for place in places], verdicts), strict=True)]

    def _leave_out(self, row: Stay, now: Time) -> Placed:
        return []


def records_of(judge: Judge, rows: list[Stay], verdicts: Judgements) -> list[Record]:
    """Every record has limits. A judge that sets none has its own measures and causes after them."""
    columns = {name: column.tolist() for name, column in (verdicts.measures | verdicts.causes).items()}
    lcls, ucls = columns.pop("lcl", [0.0] * len(rows)), columns.pop("ucl", [math.inf] * len(rows))
    records = []
    stays = Stays.of(rows)
    notes = notes_on(judge, stays, ~stays.observed & (verdicts.signal != OVERDUE)).tolist()
    for row, lcl, ucl, signal, note in zip(rows, lcls, ucls, verdicts.signal.tolist(), notes, strict=True):
        origin, order, case, value = row.unit, row.order, row.state or row.ending, row.ended
        record = {
            "unit": origin[0],
            "order": order,
            "first": CASE_NAMES[case],
            "value": value,
            "lcl": lcl if lcl < math.inf else None,
            "ucl": ucl if ucl < math.inf else None,
            "signal": SIGNAL_NAMES[signal],
            "time": origin[1],
        }
        if note:
            record["note"] = note
        records.append(record)
    if "since" in columns:
        origins = [origin or (None, None) for origin in columns["since"]]
        columns |= {"since": [origin[0] for origin in origins], "since_time": [origin[1] for origin in origins]}
    for name, column in columns.items():
        for record, cell in zip(records, column, strict=True):
            record[name] = cell
    return records
