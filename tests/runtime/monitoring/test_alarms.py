import math
import time
import tracemalloc
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btbe

FIRST, GAP = math.log(20), 2 * math.log(20)  # the upper limits of the `chart` fixture


def tick(time):
    return {"event": "tick", "time": time}


def test_an_alarm_sounds_once_and_the_second_event_is_still_judged(chart, line):
    monitor = btbe.Monitor(chart)
    assert monitor.next_due is None
    assert monitor.feed(line("a", "start", 10), tick(12.9)) == []
    assert monitor.next_due == pytest.approx(10 + FIRST)
    (alarm,) = monitor.feed(line("b", "start", 13))
    assert alarm == pytest.approx(
        {"unit": "a", "order": 1, "first": None, "value": 3, "lcl": 0, "ucl": FIRST}
        | {"stage": None, "after": None, "signal": "overdue", "time": 10 + FIRST, "seq": 1}
    )
    assert [r["unit"] for r in monitor.feed(tick(14), line("b", "end", 14), line("a", 2, 15), tick(16))] == ["b"]
    assert monitor.feed({"event": "next"}) == [{"next_due": pytest.approx(15 + GAP), "unit": "a", "awaiting": 2}]
    (alarm,) = monitor.feed(tick(30), line("a", 1, 31))
    assert (alarm["order"], alarm["first"], alarm["signal"], alarm["seq"]) == (2, 2, "overdue", 3)


def test_a_held_first_event_is_shown_once_and_then_becomes_a_tie(chart, line):
    monitor = btbe.Monitor(chart)
    assert monitor.feed(line("a", "start", 0), line("a", 1, 0.01)) == []
    (early,) = monitor.poll() + monitor.poll()
    assert (early["provisional"], early["signal"], "seq" in early) == (True, "lower", False)
    (tie,) = monitor.feed(line("b", "start", 0.01), line("a", 2, 0.01)) + monitor.finish()
    assert (tie["first"], tie["note"], tie["seq"]) == ("tie", "unexpected tie", 1)


@given(st.floats(-1e15, 1e15) | st.floats(0, 10) | st.integers(2**53, 2**70))
def test_the_due_time_is_the_last_that_does_not_signal(chart, line, start):
    def signals(time):
        monitor = btbe.Monitor(chart)
        return [r["signal"] for r in monitor.feed(line("a", "start", start), line("a", "both", time))]

    monitor = btbe.Monitor(chart)
    monitor.feed(line("a", "start", start))
    due, ucl = monitor.next_due, chart.first_limits(1)[1]
    later = due + 1 if isinstance(due, int) else max(math.nextafter(due, math.inf), due + 1e-15 * (abs(due) < 2))
    assert due - start <= ucl < later - start
    assert (signals(due), signals(later)) == ([None], ["overdue"])


def test_whole_numbers_beyond_a_double_subtract_exactly(chart, line, replay):
    start = 1_700_000_000_000_000_001
    records = replay(chart, [line("a", "start", start), line("a", 1, start + 1), line("a", 2, start + 3)])
    assert [(r["value"], r["time"]) for r in records] == [(1, start + 1), (3, start + 3)]


def test_dates_subtract_exactly_across_zones(chart, line):
    monitor = btbe.Monitor(chart, time_unit="hours")
    monitor.feed(line("a", "start", "2024-03-31T01:30:00+01:00"))
    assert datetime.fromisoformat(monitor.next_due) == datetime(2024, 3, 31, 3, 29, 44, 636184, UTC)  # log(20) hours
    assert monitor.feed(tick(monitor.next_due)) == []
    monitor.feed(line("b", "start", "2024-03-31 03:29:44.636184z"))
    records = monitor.feed(line("b", 1, "2024-03-31T05:35:44.636184+02:00"), line("b", 2, "20240331T033544.636184Z"))
    assert [(r["unit"], r["first"], r["signal"]) for r in records] == [("a", None, "overdue"), ("b", "tie", None)]
    assert records[1]["value"] == 0.1


@pytest.mark.parametrize(
    ("stamp", "cause"),
    [
        ("2024-01-02T00:00", "no zone"),
        ("2024-01-02T10:30.5Z", "not ISO"),
        ("2024-01-02+01:00", "not ISO"),
        ("2024-02-30T00:00Z", "not ISO"),
        ("02/01/2024", "not ISO"),
        (1_800_000_000, "seconds or days"),
    ],
)
def test_a_date_that_could_be_misread_is_refused(chart, line, replay, stamp, cause):
    (error,) = replay(chart, [line("a", "start", "2024-01-01T00:00Z"), tick(stamp)], time_unit="days")
    assert cause in error["error"]


@pytest.mark.parametrize(
    "stamp",
    [float, lambda s: datetime.fromtimestamp(s, UTC), lambda s: datetime.fromtimestamp(s).isoformat()],
)
def test_the_wall_clock_sounds_once_across_restarts_and_makes_no_line_late(
    chart, line, replay, numbered, tmp_path, monkeypatch, stamp
):
    options, now = {"state": tmp_path / "state", "wall_clock": True, "time_unit": "seconds"}, 1_700_000_000
    lines = [line("a", "start", stamp(now)), line("b", "start", stamp(now)), line("b", 1, stamp(now + 1))]
    monkeypatch.setattr(time, "time", lambda: now + 2.9)
    assert not numbered(replay(chart, lines, **options))
    monkeypatch.setattr(time, "time", lambda: now + 8)
    records = replay(chart, [], **options)
    expected = [("a", 1, "overdue"), ("b", 1, None), ("b", 2, "overdue")]
    assert [(r["unit"], r["order"], r["signal"]) for r in records] == expected
    more = [line("b", 2, stamp(now + 2)), line("a", "both", stamp(now + 2))]
    assert replay(chart, lines + more, **options) == records
    (error,) = replay(chart, [tick(stamp(now + timedelta(days=2).total_seconds()))], **options)
    assert "ahead of the wall clock" in error["error"]


@pytest.mark.slow
def test_memory_does_not_follow_history(line):
    """Each deadline is far off and behind one that stays, so none leaves the heap by falling due."""
    monitor = btbe.Monitor(btbe.Chart(btbe.load_family("gbe")(theta1=1e9, theta2=1e9, delta=1), alpha=0.1))
    monitor.feed(line("stays", "start", 0))
    tracemalloc.start()
    for k in range(3000):
        monitor.feed(line(k, "start", k), line(k, "both", k + 1))
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 100_000
    assert monitor.next_due == pytest.approx(5e8 * FIRST)
