"""The live monitor."""

import json
import threading
from os import PathLike
from pathlib import Path
from typing import IO, Any, Self, TextIO

from btbe.charts.base import ControlChart, design_of
from btbe.errors import BtbeError
from btbe.monitoring.engine import Engine
from btbe.monitoring.feed.lines import Line
from btbe.monitoring.feed.stream import batches, ends_mid_line, write_lines
from btbe.monitoring.feed.timeline import Stamp
from btbe.monitoring.records import Record


class Monitor:
    """Judges the events of many units as they come, and sounds an alarm when one is overdue.

    `state` names a file in which the monitor survives a crash. `time_unit` is the chart's unit, for ISO 8601 times.
    With `wall_clock`, the computer's clock sounds alarms too, at each `poll`. Threads may share a monitor: their
    calls take turns.
    """

    def __init__(
        self,
        chart: ControlChart[Any],
        *,
        state: str | PathLike[str] | None = None,
        time_unit: str | None = None,
        wall_clock: bool = False,
    ) -> None:
        self._engine = Engine(design_of(chart), None if state is None else Path(state), time_unit, wall_clock)
        self._turn = threading.RLock()

    @property
    def next_due(self) -> Stamp | None:
        """The time after which the next alarm sounds, unless its event comes first. None if there is none."""
        with self._turn:
            due: Stamp | None = self._engine.answer()["next_due"]
        return due

    def feed(self, *lines: Line) -> list[Record]:
        """Take lines, each a dict or JSON text, and return their records. The state is saved once for them all."""
        with self._turn:
            return _decoded(self._engine.feed(lines))

    def poll(self) -> list[Record]:
        """For when no line is waiting: the wall clock's alarms, and provisional records of held first events."""
        with self._turn:
            return _decoded(self._engine.pause())

    def finish(self) -> list[Record]:
        """End the input, and close. Held first events get their verdicts or, with a state, stay held in it."""
        with self._turn, self:
            return _decoded(self._engine.end())

    def follow(self, source: IO[bytes], sink: TextIO) -> None:
        """Read JSON lines to the end of a binary file or pipe, write each record as a flushed line, and finish."""
        with self:
            if self._engine.has_state and ends_mid_line(sink):
                self._write(sink, [""])
            waiting = batches(source)
            while True:
                try:
                    lines = next(waiting)
                except (StopIteration, KeyboardInterrupt) as ending:
                    with self._turn:
                        self._write(sink, self._engine.end())
                    if isinstance(ending, StopIteration):
                        return
                    raise
                with self._turn:
                    self._write(sink, self._engine.pause() if lines is None else self._engine.feed(lines))

    def close(self) -> None:
        """Let go of the state file. The records returned so far count as delivered."""
        self.__exit__(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        with self._turn:
            self._engine.close(delivered=not failure)

    def _write(self, sink: TextIO, lines: list[str]) -> None:
        try:
            write_lines(sink, lines)
        except OSError as error:
            if not isinstance(error, BrokenPipeError):
                raise BtbeError(f"Cannot write the output: {error.strerror}.") from None
            self._engine.mark_lost()
            raise
        self._engine.mark_delivered()


def _decoded(lines: list[str]) -> list[Record]:
    return [json.loads(line) for line in lines]
