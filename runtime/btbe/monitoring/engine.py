"""The monitor's work: lines in, numbered records out, and the state saved before they are seen."""

import contextlib
import gc
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from btbe.charts.design import Design
from btbe.errors import BtbeError
from btbe.judges.memory.calendar import CalendarJudge
from btbe.monitoring.calendar import CalendarScorer
from btbe.monitoring.feed.gate import Gate, Leeway
from btbe.monitoring.feed.lines import Line
from btbe.monitoring.feed.timeline import Time, Timeline
from btbe.monitoring.health import Health, log
from btbe.monitoring.intake import Intake
from btbe.monitoring.leap import Leap
from btbe.monitoring.records import Scorer
from btbe.monitoring.storage.keeper import Keeper, Wishes
from btbe.monitoring.tracker import Item, Record, Standing, Tracker
from btbe.observing.stays import Stay

_TIE_PATIENCE = 60  # seconds of the wall clock for which a CUSUM waits for the other half of a tie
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


class Engine:
    """Each step returns its records as JSON lines."""

    def __init__(self, design: Design[Any], timeline: Timeline, leeway: Leeway, wishes: Wishes | None) -> None:
        self._judge, self._timeline, self._gate = design.judge, timeline, Gate(timeline, leeway)
        self._health = Health(timeline, math.exp(self._judge.pair.laws.pooled.landmarks[-2]), wishes is not None)
        self.keeper = keeper = Keeper(design, timeline, self._gate, wishes) if wishes else None
        with keeper.state.reading() if keeper else contextlib.nullcontext():
            standing = keeper.restore() if keeper else Standing(-math.inf, [], 0, self._judge.start(), None)
            self._tracker = Tracker(self._judge, timeline, standing)
            self._scorer = self._scorer_with(standing)
            if keeper:
                keeper.save_amends(self._tracker, self._scorer.memory)
        self._intake = Intake(timeline, self._gate, self._tracker, keeper.bookmark if keeper else None, self._health)
        self._seq, self._now, self._closed = keeper.seq if keeper else 0, standing.clock, False
        self._shown: tuple[Time, set[str]] = self._now, set()

    def feed(self, lines: Iterable[Line]) -> list[str]:
        return self._step(self._intake.read(lines))

    def close(self, delivered: bool) -> None:
        if self.keeper:
            if delivered and not self._closed:
                self.keeper.state.mark_delivered()
            self.keeper.state.close()
        self.keeper, self._closed = None, True

    def answer(self) -> Record:
        units, timeline = self._tracker.units, self._timeline
        unit, signal = units.next_due(), self._scorer.next_signal(self._tracker.held_events)
        due = timeline.due(unit.start, units.longest_wait(unit)) if unit else math.inf
        if signal and signal["time"] is not None and timeline.read(signal["time"])[0] < due:
            return {"next_due": signal["time"], "unit": signal["unit"], "awaiting": signal["order"]}
        if unit:
            return {"next_due": timeline.stamp(due), "unit": unit.name, "awaiting": unit.order}
        return {"next_due": None, "unit": None, "awaiting": None}

    def pause(self) -> list[str]:
        self._health.paused()
        return self._step(self._by_the_wall_clock()) + self._provisional()

    def end(self, interrupted: bool = False) -> list[str]:
        lines = [] if self.keeper else self._step(self._the_rest())
        if self.keeper and self.keeper.bookmark.rereading:
            log.warning(
                "The input opens as an earlier one did, but ends before the place that the state has reached. "
                "It was passed over as already read. If it is other data, use a new state file."
            )
        lines += self.pause()
        self._health.summarise(len(self._tracker.units), len(self._gate.held), quietly=interrupted)
        return lines

    def _scorer_with(self, standing: Standing) -> Scorer:
        if isinstance(self._judge, CalendarJudge):
            return CalendarScorer(self._judge, standing.memory, self._timeline, self._tracker.waits(), standing.clock)
        return Scorer(self._judge, standing.memory)

    def _the_rest(self) -> Iterator[Item]:
        yield from self._intake.release(math.inf)
        yield from self._tracker.settle()

    def _by_the_wall_clock(self) -> Iterator[Item | None]:
        """It makes no line late, since every line takes time to arrive."""
        yield from self._intake.read(())
        timeline, tracker = self._timeline, self._tracker
        if not self._gate.leeway.wall_clock or self._gate.latest == -math.inf:
            return
        now = timeline.before(timeline.now(), self._gate.leeway.lateness)
        yield from self._intake.release(now)
        if isinstance(self._judge, CalendarJudge) and tracker.holds:
            # Its sums cannot pass an event that is not yet judged.
            patience = timeline.seconds(_TIE_PATIENCE) + self._judge.observation.step
            if timeline.wait(tracker.clock, now) <= patience:
                return
            yield from tracker.settle()
        self._now = max(self._now, now)
        yield from tracker.alarms(now)

    def _provisional(self) -> list[str]:
        """The held first events, and the alarms that wait for a line which is held back. Each is shown once."""
        now, (then, shown) = max(self._gate.floor, self._tracker.clock), self._shown
        if not (rows := self._tracker.announce(now)) and now == then:
            return []
        found = [record for _, record in self._scorer.score(rows, now, keep=False)]
        keys = [repr([record[key] for key in ("unit", "order", "time")]) for record in found]
        self._shown = now, (shown if now == then else set()) | set(keys)
        new = [record for record, key in zip(found, keys, strict=True) if key not in shown]
        return [_encode(record | {"provisional": True}) for record in new]

    @_collector_paused()
    def _step(self, work: Iterable[Item | None]) -> list[str]:
        """Do the work, number its verdicts and save it all. Only then may the records be seen."""
        if self._closed:
            raise BtbeError("This monitor is closed, or has failed. Open a new one.")
        self._closed = True  # a step that breaks off leaves the memory ahead of the state
        before, records = self._intake.line, []
        items: list[Item] = []
        for item in work:
            if item is None:
                records += [*self._numbered(items), self.answer()]
                items = []
            else:
                items.append(item)
        records += self._numbered(items)
        lines = [*map(_encode, records)]
        if self.keeper:
            lasting = [line for line, record in zip(lines, records, strict=True) if "next_due" not in record]
            lines[:0] = self.keeper.repeats()
            changed = bool(lasting) or self._intake.line > before
            self.keeper.save(self._tracker, self._scorer.memory, self._health.counts, lasting, changed)
        else:
            self._tracker.units.changes.clear()
            self._gate.changes.clear()
        self._closed = False
        return lines

    def _numbered(self, items: list[Item]) -> list[Record]:
        records, leap = [], self._tracker.leap
        if leap and self.keeper and self._scorer.memory is not None:
            place = next((place for place in reversed(range(len(items))) if items[place] is leap), None)
            if place is not None:
                records, items = self._scored(items[:place], leap.start), items[place:]
                leap.memory = self._scorer.memory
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

    def _scored(self, items: list[Item], now: Time) -> list[Record]:
        """The rows' records, with the errors in their places among them."""
        rows, errors = [], []
        for item in items:
            if isinstance(item, Stay):
                rows.append(item)
            elif not isinstance(item, Leap):
                errors.append((len(rows), item))
        placed = errors + self._scorer.score(rows, now)
        return [record for _, record in (sorted(placed, key=lambda pair: pair[0]) if errors else placed)]
