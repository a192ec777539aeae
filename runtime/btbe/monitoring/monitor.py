"""The live monitor."""

import contextlib
import gc
import json
import logging
import math
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import IO, Self, TextIO

from btbe.charts.chart import Chart
from btbe.errors import BtbeError, quoted
from btbe.memory import Cusum
from btbe.monitoring.bookmark import Bookmark
from btbe.monitoring.cusum_judge import CusumJudge
from btbe.monitoring.judges import ChartJudge, Judge, Record
from btbe.monitoring.lines import QUESTION, Event, Line, read_event
from btbe.monitoring.state import State
from btbe.monitoring.stream import batches, ends_mid_line, write_lines
from btbe.monitoring.timeline import Stamp, Timeline
from btbe.monitoring.tracker import Finding, Tracker

_DAY = 86_400  # seconds
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """A batch makes many tuples and no cycles, and would set off one search of all the units after another."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Monitor:
    """Judges the events of many units as they come, and sounds an alarm when one is overdue.

    `state` names a file in which the monitor survives a crash. `time_unit` is the chart's unit, for ISO 8601 times.
    With `wall_clock`, the computer's clock sounds alarms too, at each `poll`.
    """

    def __init__(
        self,
        chart: Chart | Cusum,
        *,
        state: str | PathLike[str] | None = None,
        time_unit: str | None = None,
        wall_clock: bool = False,
    ) -> None:
        self._judge, self._timeline, self._wall_clock = _judge_for(chart), Timeline(time_unit), wall_clock
        self._tracker = Tracker(self._judge.limits, self._timeline)
        self._seq = self._line = 0
        self._closed = False
        self._state: State | None = None
        self._bookmark: Bookmark | None = None
        if state is not None:
            self._state = State(Path(state), self._judge.design | {"time unit": self._timeline.unit})
            with self._state.reading():
                self._restore(self._state)

    @property
    def next_due(self) -> Stamp | None:
        """The time after which the next alarm sounds, unless its event comes first. None if there is none."""
        due: Stamp | None = self._answer()["next_due"]
        return due

    def feed(self, *lines: Line) -> list[Record]:
        """Take lines, each a dict or JSON text, and return their records. The state is saved once for them all."""
        return _decoded(self._step(self._read(lines)))

    def poll(self) -> list[Record]:
        """For when no line is waiting: the wall clock's alarms, and provisional records of held first events."""
        return _decoded(self._pause())

    def finish(self) -> list[Record]:
        """End the input, and close. Held first events get their verdicts or, with a state, stay held in it."""
        with self:
            return _decoded(self._end())

    def follow(self, source: IO[bytes], sink: TextIO) -> None:
        """Read JSON lines to the end of a binary file or pipe, write each record as a flushed line, and finish."""
        with self:
            if self._state and ends_mid_line(sink):
                self._write(sink, [""])
            waiting = batches(source)
            while True:
                try:
                    lines = next(waiting)
                except (StopIteration, KeyboardInterrupt) as ending:
                    self._write(sink, self._end())
                    if isinstance(ending, StopIteration):
                        return
                    raise
                self._write(sink, self._pause() if lines is None else self._step(self._read(lines)))

    def close(self) -> None:
        """Let go of the state file. The records returned so far count as delivered."""
        self.__exit__(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._state:
            if not (failure or self._closed):
                self._state.mark_delivered()
            self._state.close()
        self._state, self._closed = None, True

    def _read(self, lines: Iterable[Line]) -> Iterator[Finding | Record]:
        for line in lines:
            self._line += 1
            found: Iterable[Finding | Record] = ()
            try:
                event = read_event(line, self._timeline)
                if event is QUESTION:
                    found = [self._answer()]
                elif event and (self._bookmark is None or self._bookmark.is_new(event)):
                    found = self._take(event)
            except BtbeError as error:
                if not (self._bookmark and self._bookmark.rereading):
                    found = [{"error": str(error), "line": self._line}]
            if self._bookmark and self._bookmark.complaints:
                yield {"error": self._bookmark.complaints.pop(), "line": self._line}
            yield from found

    def _take(self, event: Event) -> list[Finding]:
        if self._wall_clock and event.time > self._timeline.now(event.kind, ahead=_DAY):
            raise BtbeError(
                f"The time {quoted(event.stamp)} is more than a day ahead of the wall clock, "
                "on which a number counts seconds from 1970."
            )
        return self._tracker.take(event)

    def _answer(self) -> Record:
        if unit := self._tracker.units.next_due():
            return {"next_due": self._timeline.due(unit.start, unit.ucl), "unit": unit.name, "awaiting": unit.order}
        return {"next_due": None, "unit": None, "awaiting": None}

    def _pause(self) -> list[str]:
        lines = self._step(self._wall_alarms())
        return lines + [_encode(r | {"provisional": True}) for r in self._judge.preview(self._tracker.announce())]

    def _end(self) -> list[str]:
        if self._bookmark is None:
            return self._step(self._tracker.settle()) + self._pause()
        if self._bookmark.rereading:
            logging.getLogger("btbe").warning(
                "The input opens as an earlier one did, but ends before the place that the state has reached. "
                "It was passed over as already read. If it is other data, use a new state file."
            )
        return self._pause()

    def _wall_alarms(self) -> Iterator[Finding]:
        """The wall clock makes no line late, since every line takes time to arrive."""
        if self._wall_clock and self._timeline.kind:
            yield from self._tracker.alarms(self._timeline.now(self._timeline.kind))

    @_collector_paused()
    def _step(self, work: Iterable[Finding | Record]) -> list[str]:
        """Do the work, number its verdicts and save it all. Only then may the records be seen."""
        if self._closed:
            raise BtbeError("This monitor is closed, or has failed. Open a new one.")
        self._closed = True  # a step that breaks off leaves the memory ahead of the state
        before, records = self._line, self._numbered(list(work))
        lines = [*map(_encode, records)]
        if self._state and self._bookmark:
            lasting = [line for line, record in zip(lines, records, strict=True) if "next_due" not in record]
            self._state.mark_delivered()
            lines[:0] = self._state.repeats(self._bookmark.fed_again)
            if lasting or self._line > before:
                self._save(self._state, self._bookmark, lasting)
            else:
                self._state.save_mark()
        else:
            self._tracker.units.take_changes()
        self._closed = False
        return lines

    def _numbered(self, items: list[Finding | Record]) -> list[Record]:
        verdicts = iter(self._judge.verdicts([item for item in items if isinstance(item, Finding)]))
        records = [next(verdicts) if isinstance(item, Finding) else item for item in items]
        for record in records:
            if "signal" in record:
                record["seq"] = self._seq = self._seq + 1
            elif "error" in record:  # an event that could not be scored is put down to the batch's last line
                record.setdefault("line", self._line)
        return records

    def _write(self, sink: TextIO, lines: list[str]) -> None:
        try:
            write_lines(sink, lines)
        except OSError as error:
            if not isinstance(error, BrokenPipeError):
                raise BtbeError(f"Cannot write the output: {error.strerror}.") from None
            if self._state:
                self._state.mark_lost()
            raise
        if self._state:
            self._state.mark_delivered()

    def _save(self, state: State, bookmark: Bookmark, lines: list[str]) -> None:
        clock = self._tracker.clock
        progress = {
            "seq": self._seq,
            "clock": None if clock == -math.inf else clock,
            "times": self._timeline.kind,
            "memory": self._judge.memory(),
            "input": bookmark.saved(),
        }
        state.save(progress, self._tracker.units.take_changes(), bookmark.take_recent(clock), lines)

    def _restore(self, state: State) -> None:
        if progress := state.fact("progress"):
            self._seq, self._timeline.kind = int(progress["seq"]), progress["times"]
            self._judge.recall(progress["memory"])
            self._tracker = Tracker(self._judge.limits, self._timeline, progress["clock"], state.units())
        self._bookmark = Bookmark(progress and progress["input"], state.recent(), self._tracker.clock)


def _judge_for(chart: object) -> Judge:
    if isinstance(chart, Chart):
        return ChartJudge(chart)
    if isinstance(chart, Cusum):
        return CusumJudge(chart)
    raise BtbeError(f"A monitor takes a Chart or a Cusum, not a {type(chart).__name__}. Chart.load reads a chart file.")


def _decoded(lines: list[str]) -> list[Record]:
    return [json.loads(line) for line in lines]
