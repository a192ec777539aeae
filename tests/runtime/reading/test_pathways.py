"""Reading stages. The expected histories are worked out by hand, by pandas, or are those that were drawn."""

import re
import shlex
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pathways
from btbe.errors import BtbeError
from btbe.observing.histories import histories_of
from btbe.reading import ReadOptions, read_vectors

ABC = {"stages": ["a", "b", "c"]}
LOG = {"id": "unit", "event": "event", "time": "time"}


def told(units):
    """Each unit as "a@1 b@? ..9": its events with their ages, and how long it was watched."""
    seen = histories_of(units)
    words = [[] for _ in range(len(units))]
    for unit, event, age in zip(seen.unit, seen.event, seen.age, strict=True):
        words[unit].append(f"{units.names[event - 1]}@{age:g}".replace("nan", "?"))
    return [" ".join([*own, *[f"..{end:g}"] * (not np.isnan(end))]) for own, end in zip(words, seen.until, strict=True)]


def log(*rows, header="unit,event,time"):
    return "\n".join([header, *(row.replace(" ", ",") for row in rows)]) + "\n"


def said(sentences):
    return " ".join(sentences)


# Wide files


def test_one_stage_with_its_status(read):
    units = read("time,event,age\n5,1,60\n7,0,61\n", stages="time", observed="event")
    assert (told(units), units.rows.tolist(), units.warnings) == (["time@5", "..7"], [2, 3], ())


def test_a_status_that_is_not_used_is_a_warning(read):
    assert "--observed event" in said(read("time,event\n5,1\n7,0\n", stages="time").warnings)


@pytest.mark.parametrize(
    "text", ["days\n3.5\n4\n", "days\n3,5\n4\n", "Surgery\n\ndays\n3,5\n4\n", "id;days\nx;3,5\ny;4\n"]
)
def test_a_file_of_one_time(read, text):
    assert told(read(text, stages="days")) == ["days@3.5", "days@4"]


def test_a_position_does_not_cut_off_decimal_commas(refusal):
    assert "decimal commas" in refusal("days\n3,5\n4,25\n", stages=1)


def test_decimal_commas_with_no_header_are_not_cut_off(read, refusal):
    text = "3,5\n4\n4,25\n"
    assert "--delimiter tab; if two, give --delimiter comma" in refusal(text, stages=1)
    assert told(read(text, stages=1, delimiter="tab")) == ["column 1@3.5", "column 1@4", "column 1@4.25"]
    assert told(read("3,5\n4,25\n", stages=1, delimiter="comma")) == ["column 1@3", "column 1@4"]
    assert "decimal comma" in refusal("1.234,5\n4,25\n", stages=1)
    assert told(read("3,5\n4,25\n", stages=2)) == ["column 2@5", "column 2@25"]


def test_the_advice_on_until_is_given_once(refusal):
    assert refusal("a,b\n1,pending\n2,\n3,4\n", stages=["a", "b"]).count("give --until") == 1


@pytest.mark.parametrize(
    ("rows", "hints"),
    [
        ("1,2,3\n,,4\n", {"--terminal c": {"terminal": "c"}, "--in-order": {"in_order": True}}),
        ("1,2,\n1,,3\n", {"--terminal b --terminal c": {"terminal": ["b", "c"]}}),
        ("1,2,3\n1,2,\n", {}),
        ("1,3,2\n1,2,3\n1,,3\n", {}),
    ],
)
def test_only_the_hints_on_blanks_that_work_are_given(read, refusal, rows, hints):
    message = refusal("a,b,c\n" + rows, **ABC)
    assert re.findall(r"give (--terminal[^.]*|--in-order)", message) == [*hints]
    assert all(len(read("a,b,c\n" + rows, **ABC, **fields).rows) == 2 for fields in hints.values())


@pytest.mark.parametrize("header", [",0,1", "id,0,1"])
def test_a_header_of_numbers_is_a_warning(read, header):
    rows = "0,1.5,2.5\n1,3.5,4.5\n2,1,7\n"
    assert "may be a header" in said(read(f"{header}\n{rows}", stages=[2, 3]).warnings)
    assert read(rows, stages=[2, 3]).warnings == ()


@pytest.mark.parametrize(("form", "step"), [("%y%m%d%H%M", "7min"), ("%H%M", "7min"), ("%y%m%d", "3D"), ("%Y%m", "MS")])
def test_short_stamps_are_not_subtracted_without_a_word(read, form, step):
    stamps = pd.date_range("2025-03-01 10:00", periods=45, freq=step).strftime(form)
    text = "s,a\n" + "".join(f"{start},{end}\n" for start, end in zip(stamps, stamps[5:], strict=False))
    assert "dates or times of day without marks" in said(read(text, start="s", stages="a").warnings)


@pytest.mark.parametrize("step", [1, 5, 10, 50, 60])
def test_plain_starts_are_not_taken_for_stamps(read, step):
    rng = np.random.default_rng(step)
    for starts, lengths in rng.geometric(1 / np.array([[60], [9]]), (20, 2, 30)) * step:
        text = "s,a\n" + "".join(f"{start},{start + each}\n" for start, each in zip(starts, lengths, strict=True))
        assert read(text, start="s", stages="a").warnings == ()


def test_many_times_out_of_order_are_not_skipped_without_a_warning(read, refusal):
    lengths = "a,b,c\n" + "5,3,4\n1,2,9\n" * 6
    assert "length of its own stage" in refusal(lengths, in_order=True, **ABC)
    assert "biases the result" in said(read(lengths, in_order=True, skip_invalid=True, **ABC).warnings)
    assert read(lengths + "6,7,8\n" * 30, in_order=True, skip_invalid=True, **ABC).warnings == ()


def test_an_end_of_watching_that_may_be_a_day_number(read):
    text, options = "day,a,end\n1,3,9\n80,,9\n90,5,9\n", {"stages": "a", "dated": "day"}
    assert "not as a day such as those in 'day'" in said(read(text, until="100.0", **options).warnings)
    assert read(text, until="6.0", **options).warnings == read(text, until="end", **options).warnings == ()


def test_an_empty_line_of_the_only_column_is_a_unit(read):
    assert told(read("days\n3\n\n4\n\n", stages="days", until="9.0")) == ["days@3 ..9", "..9", "days@4 ..9"]
    assert "row 3" in said(read("days\n3\n\n4\n", stages="days").warnings)


def test_watching_ends_at_the_earliest_censored_time(read):
    text = "ill,i,death,d\n3,1,8,1\n8,0,8,1\n5,0,8,1\n9,0,8,1\n7,1,6,0\n4,0,6,0\n"
    units = read(text, stages=["ill", "death"], observed=["i", "d"], terminal="death")
    assert told(units) == ["ill@3 death@8", "death@8 ..8", "..5", "death@8 ..9", "..6", "..4"]
    [warning] = units.warnings
    assert "2 event(s)" in warning and "rows 4, 6" in warning


def test_causes_that_share_a_time(read):
    options = {"stages": ["days"] * 2, "observed": ["cause=memory", "cause=bus"]}
    for terminal in (["memory", "bus"], "both", "days"):
        units = read("days,cause\n3,bus\n4,\n5,memory\n", terminal=terminal, **options)
        assert told(units) == ["bus@3 ..3", "..4", "memory@5 ..5"]
        assert histories_of(units).stages.terminal == ("memory", "bus")


def test_ties_come_in_the_order_of_the_stages_with_terminal_ones_last(read):
    assert told(read("a,b,c\n2,2,2\n", terminal="a", **ABC)) == ["b@2 c@2 a@2"]


def test_a_blank_is_awaited(read, refusal):
    text = "a,b,c,end\n1,2,3,9\n1,,,8\n1,,4,7\n"
    message = refusal(text, **ABC)
    assert all(way in message for way in ("--until end", "--blanks unrecorded", "row 3"))
    assert not any(way in message for way in ("--terminal", "--in-order"))  # with which row 3 would still wait
    assert told(read(text, until="end", **ABC)) == ["a@1 b@2 c@3 ..9", "a@1 ..8", "a@1 c@4 ..7"]
    assert told(read(text, blanks="unrecorded", **ABC)) == ["a@1 b@2 c@3", "a@1", "a@1 c@4"]
    assert "Cannot read row 3" in refusal(text, terminal="c", **ABC)
    assert told(read(text, until="3.5", **ABC)) == ["a@1 b@2 c@3 ..3.5", "a@1 ..3.5", "a@1 ..3.5"]


def test_an_event_after_its_units_end_of_watching(refusal):
    assert "after the end of watching" in refusal("a,b,c,end\n1,5,,4\n", until="end", **ABC)


def test_an_event_that_was_seen_needs_a_time(refusal):
    assert "has no time" in refusal("a,s,end\n,1,4\n", stages="a", observed="s", until="end")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"x1": "a", **ABC}, "not both"),
        ({"observed": "s", **ABC}, "once for each"),
        ({"censored1": "s", **ABC}, "COL=0"),
        ({"terminal": "d", **ABC}, "'a', 'b', 'c'"),
        ({"stages": [2, 3], "terminal": 1}, "--terminal takes"),
        ({"stages": ["a", "a"]}, "already a time"),
        ({"stages": ["a", "d"]}, "no column 'd'"),
        ({"stages": [f"s{n}" for n in range(61)]}, "60 stages"),
        ({"blanks": "awaited", **ABC}, "unrecorded"),
        ({"repeats": "all", **ABC}, "--event"),
        ({"x1": "a", "x2": "b", "in_order": True}, "--stage"),
        ({"x1": "a", "x2": "b", "terminal": "b"}, "the fit or the chart"),
    ],
)
def test_options_that_cannot_be_meant(refusal, options, words):
    assert words in refusal("a,b,c,s\n1,2,3,1\n", **options)


def test_sixty_stages():
    frame = pd.DataFrame([np.arange(60.0)] * 2).add_prefix("s")
    frame.loc[1, ["s57", "s59"]] = np.nan
    units = read_vectors(frame, ReadOptions(stages=frame.columns, in_order=True, until="99.0"))
    assert [text.split()[-3:] for text in told(units)] == [["s58@58", "s59@59", "..99"], ["s57@?", "s58@58", "..99"]]


def test_counts_dates_and_groups(read):
    text = "day,site,n,a,b,c\n2025-01-02,x,2,1,2,3\n2025-01-03,y,5,1,2,3\n2025-01-04,x,1,4,,\n2025-01-05,x,0,1,1,1\n"
    options = {"count": "n", "dated": "day", "where": [("site", "x")], "time_unit": "hours", "until": "2025-01-05"}
    units = read(text, **options, **ABC)
    assert told(units) == ["a@1 b@2 c@3 ..72", "a@1 b@2 c@3 ..72", "a@4 ..24"]
    assert (units.rows.tolist(), str(units.starts[2])[:10], units.time_unit) == ([2, 2, 4], "2025-01-04", "hours")


# In order


def test_a_time_out_of_order_is_a_fault(read, refusal):
    text = "a,b,c\n1,2,3\n1,5,4\n2,2,2\n7,,6\n"
    message = refusal(text, in_order=True, **ABC)
    assert all(words in message for words in ("row 3, column 'c'", "row 5, column 'c'", "--skip-invalid"))
    assert told(read(text, in_order=True, skip_invalid=True, **ABC)) == ["a@1 b@2 c@3", "a@2 b@2 c@2"]


def test_a_few_times_out_of_order_lead_to_in_order(read):
    assert "--in-order" in said(read("a,b,c\n" + "1,2,3\n" * 30 + "1,5,4\n", **ABC).warnings)
    assert not read("a,b,c\n" + "1,2,3\n1,5,4\n" * 30, **ABC).warnings


def test_a_blank_before_a_time_was_not_recorded(read):
    units = read("a,b,c\n1,,3\n,,3\n,2,\n", in_order=True, blanks="unrecorded", **ABC)
    assert told(units) == ["a@1 b@? c@3", "a@? b@? c@3", "a@? b@2"]
    assert histories_of(units).stays().size == 1
    assert "7 stays" in said(units.notes)


def test_a_stage_that_was_never_recorded_is_a_warning(read):
    assert "'c'" in said(read("a,b,c\n1,2,\n1,3,\n", in_order=True, blanks="unrecorded", **ABC).warnings)


def test_a_terminal_stage_may_cut_a_unit_short_anywhere(read, refusal):
    text = "a,off,b,c\n1,,2,3\n1,2,,\n,1,,\n1,3,2,\n1,2,3,\n,4,2,\n"
    units = read(text, stages=["a", "off", "b", "c"], terminal="off", in_order=True)
    assert told(units) == ["a@1 b@2 c@3", "a@1 off@2", "off@1", "a@1 b@2 off@3", "a@1 off@2", "a@? b@2 off@4"]
    assert "terminal event: row 6" in said(units.warnings)
    assert "against --in-order" in refusal("a,b,c\n1,4,3\n", terminal="c", in_order=True, **ABC)


def test_stages_not_yet_reached_may_be_censored_at_anything(read, refusal):
    options = {"observed": ["p", "q", "r"], "in_order": True, "terminal": "c", **ABC}
    units = read("a,p,b,q,c,r\n1,1,5,0,0,0\n1,1,5,0,,\n4,0,99,0,2,0\n1,1,2,1,6,0\n", **options)
    assert (told(units), units.warnings) == (["a@1 ..5", "a@1 ..5", "..4", "a@1 b@2 ..6"], ())
    assert "'a' was still awaited" in refusal("a,p,b,q,c,r\n5,0,3,1,6,0\n", **options)


def test_nothing_is_unrecorded_after_watching_ended(read):
    units = read("a,p,b,c\n2,0,,9\n", observed=["p", "", ""], in_order=True, **ABC)
    assert (told(units), len(units.warnings)) == (["..2"], 1)


# Logs


def test_a_log_in_any_order(read, refusal):
    text = log("u b 15", "v in 20", "u in 10", "u seen 11", "u a 12", "v c 21", "w in 5", "u c 16")
    options = {"start": "in", **LOG, **ABC}
    assert "unit 'v'" in refusal(text, **options)
    assert "Cannot read unit 'w'" in refusal(text, terminal="c", **options)
    units = read(text, until=22, **options)
    assert (told(units), units.labels) == (["..17", "a@2 b@5 c@6 ..12", "c@1 ..2"], ("w", "u", "v"))
    assert "'seen'" in said(units.notes)


def test_a_log_of_dates_with_zones(read):
    text = log("u in 2025-03-30T00:30+01:00", "u a 2025-03-30T03:30+02:00", "v in 2025-03-30T02:00Z")
    units = read(text, start="in", stages="a", time_unit="hours", until="2025-03-30T05:00Z", **LOG)
    assert told(units) == ["a@2 ..5.5", "..3"]
    assert units.offsets.astype("timedelta64[h]").astype(int).tolist() == [1, 0]


def test_a_log_of_times_of_day(read):
    rows = "u in 23:00 2025-01-01", "u a 23:30 2025-01-01", "v in 08:00 2025-01-02", "u a 00:30 2025-01-01"
    options = {"start": "in", "dated": "day", "time_unit": "hours", "repeats": "all", "until": "2025-01-02 10:00"}
    units = read(log(*rows, header="unit,event,time,day"), stages="a", **options, **LOG)
    assert told(units) == ["a@0.5 a@1.5 ..11", "..2"]


def test_an_event_after_a_terminal_one(read):
    text = log("u a 1 2", "u c 2 2", "u b 3 2", header="unit,event,time,end")
    units = read(text, terminal="c", until="end", **LOG, **ABC)
    assert (told(units), "row 4" in said(units.warnings)) == (["a@1 c@2 ..2"], True)


def test_repeats(read, refusal):
    text, options = log("u a 4", "u a 1", "u a 4", "v a 2"), {"stages": "a", **LOG}
    assert "--repeats all" in refusal(text, **options)
    assert told(read(text, repeats="last", **options)) == ["a@4", "a@2"]
    assert "may come again" in refusal(text, repeats="all", **options)
    units = read(text, repeats="all", until="9.0", **options)
    assert (told(units), "row 4" in said(units.warnings)) == (["a@1 a@4 ..9", "a@2 ..9"], True)


def test_rows_that_differ_are_repeats_even_at_one_time(read):
    text = log("u a 4 seal", "u a 4 pump", header="unit,event,time,part")
    assert told(read(text, stages="a", repeats="all", until="9.0", **LOG)) == ["a@4 a@4 ..9"]


def test_a_start_and_a_completion_are_not_repeats_in_silence(read, refusal):
    steps = [("in", 0, "complete"), ("a", 1, "start"), ("a", 2, "complete"), ("b", 3, "complete"), ("c", 4, "complete")]
    rows = (f"u{n} {event} {n * age} {phase}" for n in range(1, 9) for event, age, phase in steps)
    text = log(*rows, header="unit,event,time,phase")
    assert "--where phase=complete" in said(read(text, start="in", repeats="all", until=99, **LOG, **ABC).warnings)
    assert "--stage a --stage b --stage c --where phase=complete\n" in refusal(text)


def test_a_start_does_not_repeat(refusal):
    text = log("u in 0", "u in 1", "u a 2")
    assert "'in' is repeated" in refusal(text, start="in", stages="a", repeats="all", until="9.0", **LOG)


def test_repeats_with_a_status_are_watched_until_their_last_row(read):
    text = log("u a 2 0", "u a 3 1", "u a 8 0", "v a 5 0", header="unit,event,time,seen")
    assert told(read(text, stages="a", observed="seen", repeats="all", **LOG)) == ["a@3 ..8", "..5"]


def test_a_bad_row_of_a_log_is_named_with_its_unit(read, refusal):
    text, options = log("u a 1", "v a 1", "v b x1", "w b 1", "w a 2", "u b 3"), {"stages": ["a", "b"], **LOG}
    message = refusal(text, in_order=True, **options)
    assert "unit 'v', row 4" in message and "unit 'w', row 5" in message
    assert told(read(text, in_order=True, skip_invalid=True, **options)) == ["a@1 b@3"]


# Hints


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("time,status,age\n" + "".join(f"{n * 3},{n % 2},50\n" for n in range(9)), "--stage time --observed status"),
        ("case,minutes\nA,31\nB,40\nC,55\n", "--stage minutes"),
        (
            "id,a,b,c\n" + "".join(f"{n},{n * 2},{n * 3 + 1},{n * 4 + 2}\n" for n in range(9)) + "9,1,2,\n",
            "--stage a --stage b --stage c --in-order --blanks unrecorded",
        ),
        (
            log(*(f"u{n} {event} {n * age}" for n in range(1, 9) for age, event in enumerate(["in", "z", "y", "x"]))),
            "--event event --time time --id unit --start in --stage z --stage y --stage x",
        ),
    ],
)
def test_a_file_that_looks_like_a_pathway(refusal, text, hint):
    assert shlex.split(hint) in [line.split() for line in refusal(text).splitlines()]


def test_a_status_is_not_taken_for_a_second_time_in_silence(read):
    assert "--stage time --observed event" in said(read("time,event\n3,1\n4,0\n").warnings)


def test_a_stage_that_is_an_event_is_not_taken_for_a_header(refusal):
    text = log(*(f"{n} {event} {n * age}" for n in range(1, 9) for age, event in enumerate(["in", "fail"])))
    assert "--event event --time time --id unit --start in --stage fail" in refusal(text, stages="fail")


# What was drawn is read back


def assert_same_stays(found, drawn):
    for name, column in histories_of(drawn).stays()._asdict().items():
        np.testing.assert_array_equal(getattr(histories_of(found).stays(), name), column, name)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.one_of(pathways.pathways(), st.just(pathways.any_order())), st.integers(0, 99), st.booleans())
def test_drawn_units_are_read_back(pathway, seed, for_ever):
    until = np.inf if for_ever and not pathway.repeats else np.random.default_rng(seed).uniform(0, 40, 60)
    drawn = pathway.rvs(60, rng=seed, until=until)
    frame = drawn.to_frame().sample(frac=1, random_state=seed)
    options = {"stages": pathway.stages, "terminal": pathway.terminal, "until": "until"}
    as_log = ReadOptions(start="start", repeats="all" if pathway.repeats else None, **LOG, **options)
    if set(pathway.stages) <= set(frame.event):
        assert_same_stays(read_vectors(frame, as_log), drawn)
    else:
        with pytest.raises(BtbeError, match="no row has"):
            read_vectors(frame, as_log)
    if not pathway.repeats:
        wide = frame.pivot(index=["unit", "until"], columns="event", values="time").reindex(columns=pathway.stages)
        assert_same_stays(read_vectors(wide, ReadOptions(**options)), drawn)


def test_the_transitions_of_censored_columns_are_those_that_pandas_counts():
    frame = pathways.any_order().rvs(400, rng=1, until=np.linspace(0.1, 15, 400)).to_frame()
    expected = Counter(zip(frame.groupby("unit").event.shift(), frame.event, strict=True))
    wide = frame.pivot(index="unit", columns="event", values="time").drop(columns="start")
    end = wide["left"].fillna(frame.groupby("unit").until.first())
    table = pd.concat([wide.apply(lambda times: times.fillna(end)), wide.notna().add_prefix("had ")], axis=1)
    options = ReadOptions(stages=wide.columns, observed="had " + wide.columns, terminal="left")
    stays, names = histories_of(read_vectors(table, options)).stays(), ["start", *wide.columns]
    found = Counter((names[a], names[b]) for a, b in zip(stays.state, stays.ending, strict=True) if b)
    assert found == {edge: count for edge, count in expected.items() if edge[1] != "start"}
