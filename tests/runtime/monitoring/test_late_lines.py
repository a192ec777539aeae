"""Lines that come out of order."""

from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import btbe
from paths import DATA

KINDS = st.sampled_from(["limits", "horizon", "ewma", "calendar", "calendar, horizon"])


def tick(time):
    return {"event": "tick", "time": time}


@pytest.mark.slow
@settings(max_examples=60)
@given(KINDS, st.integers(0, 1000), st.sampled_from([0, 0.5, 3]), st.lists(st.integers(1, 120), max_size=5))
def test_a_shuffled_feed_with_kills_gives_the_sorted_ones_verdicts(
    charts, fleet, replay, numbered, tmp_path_factory, kind, seed, lateness, kills
):
    """A kill loses the records of the last call. The input then comes from the top, or goes on."""
    rng, lines, path = np.random.default_rng(seed), fleet(40, seed), tmp_path_factory.mktemp("s") / "state"
    lines = [*sorted(lines, key=lambda line: line["time"] + lateness * rng.random()), tick(100), tick(200)]
    records, reached = [], 0
    for end in [*sorted(kills), len(lines)]:
        monitor, lost = btbe.Monitor(charts[kind], state=path, lateness=lateness), []
        for batch in np.array_split(np.arange(reached * rng.integers(2), end), 3):
            records += lost + monitor.poll()
            lost = monitor.feed(*(lines[k] for k in batch))
        monitor.__exit__(RuntimeError)
        reached = end
    records += replay(charts[kind], [], state=path, lateness=lateness)
    in_order = replay(charts[kind], sorted(lines[:-1], key=lambda line: line["time"]))
    assert numbered(records) == numbered(in_order)
    assert {r["error"] for r in records if "error" in r} == {r["error"] for r in in_order if "error" in r}


@pytest.mark.parametrize("lateness", ["90s", "1.5 min", 1 / 86400, timedelta(seconds=1), None])
def test_a_line_that_is_a_second_late_is_judged(replay, lateness):
    chart = btbe.Chart(btbe.load_family("gbe")(theta1=400, theta2=600, delta=1), alpha=0.01)
    records = replay(chart, (DATA / "late.jsonl").read_text().splitlines(), time_unit="days", lateness=lateness)
    assert [(r["order"], r["first"], r["signal"]) for r in records if r.get("unit") == "A"] == [
        (1, 1, None),
        (2, 1, None),
    ]
    assert [r["line"] for r in records if "error" in r] == ([] if lateness else [3])


@pytest.mark.parametrize("kind", ["limits", "calendar"])
@pytest.mark.parametrize("following", [[], [2], ["end"]])
def test_an_event_that_is_refused_leaves_no_false_verdict(charts, line, replay, path, kind, following):
    late = replay(charts[kind], [line("a", "start", 0), tick(0.5), line("a", 1, 99)], state=path, max_jump=9)
    records = replay(charts[kind], [*(line("a", event, 1) for event in following), tick(100)], state=path)
    assert "--max-jump" in late[0]["error"]
    assert [r.get("error", "")[:20] for r in records] == ["Unit 'a' is left out"] * bool(following or kind == "limits")


def test_a_refused_event_may_be_sent_again(chart, line, replay, numbered):
    good = [line("a", "start", 0), line("a", 1, 1), line("a", 2, 2)]
    assert numbered(replay(chart, [good[0], line("a", 1, 999), *good[1:]], max_jump=5)) == replay(chart, good)


@pytest.mark.parametrize("kind", ["limits", "calendar"])
def test_an_alarm_that_waits_for_a_held_line_is_shown_once(charts, line, kind):
    monitor = btbe.Monitor(charts[kind], lateness=1)
    assert monitor.feed(line("a", "start", 0), tick(4.5)) == []
    shown = monitor.poll() + monitor.poll() + monitor.feed(tick(4.6)) + monitor.poll()
    verdicts = monitor.finish()[: len(shown)]
    assert {(r["signal"], r["provisional"]) for r in shown} == {("overdue", True)}
    assert [r["time"] for r in shown] == [r["time"] for r in verdicts]


def test_a_restart_without_lateness_lets_the_held_lines_go(chart, line, replay, path):
    assert replay(chart, [line("a", "both", 1), line("a", "start", 0)], state=path, lateness=5) == []
    assert [r["value"] for r in replay(chart, [], state=path)] == [1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lateness": "soon"}, "as in 90s"),
        ({"lateness": "2 years"}, "as in 90s"),
        ({"lateness": -1}, "negative"),
        ({"lateness": "90s"}, "--time-unit"),
        ({"max_jump": float("nan")}, "finite"),
        ({"max_jump": 0}, "more than 0"),
        ({"rewind": 3}, "--state"),
    ],
)
def test_bad_settings_are_named(chart, options, cause):
    with pytest.raises(btbe.BtbeError, match=cause):
        btbe.Monitor(chart, **options)


def test_an_early_failure_that_is_logged_late_signals(replay):
    pumps, lines = btbe.Chart.load(DATA / "files" / "pumps.json"), (DATA / "feeds" / "late_early.jsonl").read_text()
    error, verdict = replay(pumps, lines.splitlines(), lateness="90s")
    assert "taken all the same" in error["error"]
    assert [verdict[key] for key in ("stage", "value", "signal", "note")] == ["seal", 3, "lower", "logged late"]


@pytest.mark.parametrize(("age", "signals"), [(0.01, ["lower"]), (1, []), (3.5, [])])
def test_an_event_that_is_logged_after_its_alarm_signals_if_it_was_early(
    chart, line, replay, numbered, path, age, signals
):
    before = replay(chart, [line("a", "start", 0), tick(4), line("a", 1, age)], state=path)
    *first, second = numbered(before + replay(chart, [line("a", 2, 4.5)], state=path))
    assert [record["signal"] for record in first] == ["overdue", *signals]
    assert (second["order"], second["value"], second["signal"]) == (2, 4.5, None)


def test_a_start_under_an_id_in_flight_is_a_replacement(replay, numbered):
    pumps, lines = btbe.Chart.load(DATA / "files" / "pumps.json"), (DATA / "feeds" / "reuse.jsonl").read_text()
    records = replay(pumps, lines.splitlines())
    found = [(r["stage"], r["value"], r["signal"], r.get("note")) for r in numbered(records)]
    assert found == [("seal", 334, None, None), ("bearing", 335, None, "censored"), ("bearing", 10, "lower", None)]
    assert [r["line"] for r in records if "starts again" in r.get("error", "")] == [3]


@pytest.mark.parametrize("kind", ["limits", "ewma", "calendar"])
@pytest.mark.parametrize(("start", "values"), [(1.25, [1, 1.25, 0.75]), (0.5, [1]), (99, [1])])
def test_a_replacement_that_is_late_or_misdated_never_lengthens_the_old_life(
    charts, line, replay, numbered, kind, start, values
):
    lines = [line("a", "start", 0), line("a", 1, 1), tick(1.5), line("a", "start", start), line("a", 2, 2)]
    assert [r["value"] for r in numbered(replay(charts[kind], lines, max_jump=9))] == values
