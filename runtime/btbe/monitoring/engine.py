"""The monitor's stages, joined: lines come in, numbered records go out, and the state is saved before they are seen.

lines -> intake (in order of time) -> tracker (stays) -> scorer (the chart's judge) -> records -> checkpoint
"""

import contextlib
import gc
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from btbe.charts.design import Design
from btbe.errors import BtbeError
from btbe.monitoring.feed.health import Health, log
from btbe.monitoring.feed.intake import Intake, ReorderBuffer, Tolerances
from btbe.monitoring.feed.lines import EventNames, Line
from btbe.monitoring.feed.timeline import Time, Timeline
from btbe.monitoring.state.checkpoints import Checkpointer, StateOptions
from btbe.monitoring.tracking.in_flight import Checkpoint, ClockJump
from btbe.monitoring.tracking.records import scorer_for
from btbe.monitoring.tracking.tracker import OutputRecord, Tracked, Tracker
from btbe.observing.stays import Stay

_HOLD_PATIENCE = 60  # seconds of the wall clock for which a CUSUM waits for more events at the time of one that is held
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Pause the garbage collector. A batch makes many tuples and no cycles, and would set it off again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _as_lines(records: list[OutputRecord]) -> list[str]:
    """Each record as JSON. It is quicker to encode them all at once and cut the text, unless a name gets cut."""
    lines = _encode(records)[1:-1].replace('}, {"', '}\n{"').splitlines()
    return lines if len(lines) == len(records) else [*map(_encode, records)]


class Engine:
    """A monitor at work. `feed`, `pause` and `end` each return their records as lines of JSON."""

    def __init__(
        self, design: Design[Any], timeline: Timeline, tolerances: Tolerances, options: StateOptions | None
    ) -> None:
        self._judge, self._timeline, self._buffer = design.judge, timeline, ReorderBuffer(timeline, tolerances)
        names = EventNames(self._judge.law, design.stage_names)
        self._health = Health(timeline, self._judge.law.long_first_stay, options is not None)
        saver = Checkpointer(design, names.stages, timeline, self._buffer, options) if options else None
        with saver.state.reading() if saver else contextlib.nullcontext():
            checkpoint = saver.restore() if saver else Checkpoint(-math.inf, [], self._judge.start(), None)
            self._tracker = Tracker(self._judge, names, timeline, checkpoint)
            self._scorer = scorer_for(self._judge, names.stages, timeline, checkpoint, self._tracker)
            if saver:
                saver.save_amendments(self._tracker, self._scorer.memory)
        for name in names.clashes:
            log.warning(names.warning_on(name))
        self.checkpointer, bookmark = saver, saver.bookmark if saver else None
        self._intake = Intake(names, timeline, self._buffer, self._tracker, bookmark, self._health)
        self._seq, self._now, self._closed = saver.seq if saver else 0, checkpoint.clock, False
        self._shown: tuple[Time, set[str]] = self._now, set()

    def feed(self, lines: Iterable[Line]) -> list[str]:
        return self._step(self._intake.read(lines))

    def close(self, delivered: bool) -> None:
        if self.checkpointer:
            if delivered and not self._closed:
                self.checkpointer.state.mark_delivered()
            self.checkpointer.state.close()
        self.checkpointer, self._closed = None, True

    def answer(self) -> OutputRecord:
        """When the next alarm falls due, and for which unit."""
        stays, timeline = self._tracker.stays, self._timeline
        stay, signal = stays.next_due(), self._scorer.next_signal(self._tracker.held_stays)
        due = timeline.due(stay.start, stays.last_age(stay)) if stay else math.inf
        if signal and signal["time"] is not None and timeline.read(signal["time"])[0] < due:
            return {"next_due": signal["time"], "unit": signal["unit"], "awaiting": signal["order"]}
        if stay:
            return {"next_due": timeline.stamp(due), "unit": stay.name, "awaiting": stay.order}
        return {"next_due": None, "unit": None, "awaiting": None}

    def pause(self) -> list[str]:
        self._health.paused()
        return self._step(self._by_the_wall_clock()) + self._provisional()

    def end(self, interrupted: bool = False) -> list[str]:
        lines = [] if self.checkpointer else self._step(self._the_rest())
        if self.checkpointer and self.checkpointer.bookmark.rereading:
            log.warning(
                "The input opens as an earlier one did, but ends before the place that the state has reached. "
                "It was passed over as already read. If it is other data, use a new state file."
            )
        lines += self.pause()
        self._health.summarise(len(self._tracker.stays), len(self._buffer.held), quietly=interrupted)
        return lines

    def _the_rest(self) -> Iterator[Tracked]:
        """All that is held or held back, for an end with no state to keep it."""
        yield from self._intake.release(math.inf)
        yield from self._tracker.settle()

    def _by_the_wall_clock(self) -> Iterator[Tracked | None]:
        """What is due by the computer's clock. That makes no line late, since every line takes time to arrive."""
        yield from self._intake.read(())
        timeline, tracker = self._timeline, self._tracker
        if not self._buffer.tolerances.wall_clock or self._buffer.latest == -math.inf:
            return
        now = timeline.before(timeline.now(), self._buffer.tolerances.lateness)
        yield from self._intake.release(now)
        if self._judge.in_calendar_time and tracker.holds:
            # Its sums cannot pass an event that is not yet judged.
            patience = timeline.seconds(_HOLD_PATIENCE) + self._judge.observation.step
            if timeline.wait(tracker.clock, now) <= patience:
                return
            yield from tracker.settle()
        self._now = max(self._now, now)
        yield from tracker.alarms(now)

    def _provisional(self) -> list[str]:
        """Previews of the held events, and of the alarms that wait for a line that is held back. Each comes once."""
        now, (then, shown) = max(self._buffer.watermark, self._tracker.clock), self._shown
        if not (rows := self._tracker.preview(now)) and now == then:
            return []
        found = [record for _, record in self._scorer.score(rows, now, keep=False)]
        keys = [repr([record[key] for key in ("unit", "order", "time")]) for record in found]
        self._shown = now, (shown if now == then else set()) | set(keys)
        new = [record for record, key in zip(found, keys, strict=True) if key not in shown]
        return [_encode(record | {"provisional": True}) for record in new]

    @_collector_paused()
    def _step(self, work: Iterable[Tracked | None]) -> list[str]:
        """Do the work, number its judgements and save it all. Only then may the records be seen."""
        if self._closed:
            raise BtbeError("This monitor is closed, or has failed. Open a new one.")
        self._closed = True  # a step that breaks off leaves the memory ahead of the state
        before, records = self._intake.line, []
        items: list[Tracked] = []
        for item in work:
            if item is None:
                records += [*self._numbered(items), self.answer()]
                items = []
            else:
                items.append(item)
        records += self._numbered(items)
        lines = _as_lines(records)
        if self.checkpointer:
            lasting = [line for line, record in zip(lines, records, strict=True) if "next_due" not in record]
            lines[:0] = self.checkpointer.repeats()
            changed = bool(lasting) or self._intake.line > before
            self.checkpointer.save(self._tracker, self._scorer.memory, self._health.counts, lasting, changed)
        else:
            self._tracker.stays.changes.clear()
            self._buffer.changes.clear()
        self._closed = False
        return lines

    def _numbered(self, items: list[Tracked]) -> list[OutputRecord]:
        """The records of what was tracked, each judgement with its `seq`. A jump keeps the memory at its start."""
        records, jump = [], self._tracker.jump
        if jump and self.checkpointer and self._scorer.memory is not None:
            place = next((place for place in reversed(range(len(items))) if items[place] is jump), None)
            if place is not None:
                records, items = self._scored(items[:place], jump.start), items[place:]
                jump.memory = self._scorer.memory
        records += self._scored(items, max(self._now, self._tracker.clock))
        counts = self._health.counts
        for record in records:
            if "signal" in record:
                record["seq"] = self._seq = self._seq + 1
                counts.verdicts += 1
                if record["signal"]:
                    counts.signals += 1
            else:  # an event that could not be scored is put down to the batch's last line
                record.setdefault("line", self._intake.line)
        return records

    def _scored(self, items: list[Tracked], now: Time) -> list[OutputRecord]:
        """The rows' records, with the errors in their places among them."""
        rows, errors = [], []
        for item in items:
            if isinstance(item, Stay):
                rows.append(item)
            elif not isinstance(item, ClockJump):
                errors.append((len(rows), item))
        placed = errors + self._scorer.score(rows, now)
        return [record for _, record in (sorted(placed, key=lambda pair: pair[0]) if errors else placed)]
