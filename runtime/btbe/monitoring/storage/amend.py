"""Changes to a stored state that its owner asks for: a clock set back, or a new chart."""

import math

from btbe.errors import BtbeError, quoted
from btbe.judges.judge import Judge
from btbe.judges.limits import LimitsJudge
from btbe.monitoring.feed.bookmark import Bookmark
from btbe.monitoring.feed.gate import Gate
from btbe.monitoring.feed.timeline import Stamp, Time, Timeline
from btbe.monitoring.health import log
from btbe.monitoring.in_flight import Unit
from btbe.monitoring.leap import Leap
from btbe.monitoring.tracker import Standing
from btbe.observing.stays import START


def take_new_chart(standing: Standing, judge: Judge, timeline: Timeline) -> None:
    """Each unit gets the new chart's deadline, and what the old one remembered is dropped."""
    units = []
    for unit in standing.units:
        if unit.case in judge.observation.terminal and unit.number <= standing.settled:
            continue
        # An event that had its alarm gets no second one. A chart with memory has not yet scored it.
        alarmed = unit.alarmed if isinstance(judge, LimitsJudge) else 0
        units.append(unit._replace(deadline=_deadline(unit, judge, timeline), alarmed=alarmed))
    standing.units, standing.memory, standing.leap = units, judge.start(), None


def rewind(standing: Standing, to: Stamp, judge: Judge, timeline: Timeline, gate: Gate, bookmark: Bookmark) -> bool:
    """Says whether it did anything. What came before the wrong date is kept, even if it is later than `to`."""
    time = _as_time(to, timeline)
    if time >= gate.latest:
        log.warning(f"The state's clock is not past {to}, so --rewind did nothing.")
        return False
    middle, leap = time + (gate.latest - time) / 2, standing.leap
    if -math.inf < standing.clock <= middle:  # the wrong line is still held back
        leap = Leap(standing.clock, gate.latest, bookmark.place, standing.memory)
    if leap and (leap.start > middle or leap.end <= time):
        leap = None
    kept_until = max(time, leap.start) if leap else time
    places = [held.place for held in gate.drop_after(kept_until)]
    bookmark.rewind(min([leap.place, *places]) if leap else None, time)
    gone = leap.gone if leap else []
    if standing.memory is None:  # otherwise it goes back to the leap, and needs all that left since
        gone = [unit for unit in gone if timeline.wait(unit.start, time) <= judge.observation.horizon]
    before = {unit.name: unit for unit in gone + [unit for unit in standing.units if unit.start <= kept_until]}
    lost = sum(unit.start > kept_until for unit in standing.units)
    standing.units = sorted(_reopened(unit, time, kept_until, judge, timeline) for unit in before.values())
    standing.clock = gate.latest = gate.floor = time
    restarted = not leap and standing.memory is not None
    if leap:
        standing.memory = leap.memory
    elif restarted:
        standing.memory = judge.start() | {"threshold": standing.memory["threshold"]}
    standing.leap = None
    afresh = " The chart's memory starts again at zero." if restarted else ""
    log.warning(
        f"The clock is back at {to}. Units in flight: {len(standing.units):,}. Units dropped, since they started after "
        f"{timeline.stamp(kept_until)}: {lost:,}. The overdue alarms after {to} are void, and may sound again.{afresh}"
    )
    return True


def _as_time(to: Stamp, timeline: Timeline) -> Time:
    try:
        time, _, kind = timeline.read(to)
    except BtbeError as error:
        raise BtbeError(f"--rewind: {error}") from None
    if timeline.kind not in (None, kind):
        raise BtbeError(f"--rewind {quoted(to)} is {kind}, and each time in this state is {timeline.kind}.")
    return time


def _deadline(unit: Unit, judge: Judge, timeline: Timeline) -> float:
    if unit.case is None:
        return judge.deadline(START, 0, 0.0, 0.0)
    ended = unit.case in judge.observation.terminal
    t = timeline.wait(unit.start, unit.time)
    return math.inf if ended else judge.deadline(unit.case, unit.case, t, t)


def _reopened(unit: Unit, time: Time, kept_until: Time, judge: Judge, timeline: Timeline) -> Unit:
    waited = timeline.wait(unit.start, time)
    if unit.case and unit.time > kept_until:
        first = judge.deadline(START, 0, 0.0, 0.0)
        unit = Unit(unit.number, unit.name, unit.start, first, alarmed=1 if unit.alarmed and waited > first else 0)
    if unit.alarmed == unit.order and waited <= unit.deadline:  # its latest alarm is void
        unit = unit._replace(alarmed=unit.order - 1)
    return unit._replace(missed=0)
