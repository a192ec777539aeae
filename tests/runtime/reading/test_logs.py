import datetime as dt
import random
import shlex

import numpy as np
import pandas as pd
import polars as pl
import pytest

from btbe import BtbeError
from btbe.reading import ReadOptions, read_vectors
from paths import EXAMPLES

LOG = {"event": "what", "time": "at", "id": "unit", "start": "in", "x1": "seal", "x2": "bearing", "time_unit": "days"}
ROWS = [
    "NA,in,2024-01-05",
    "NA,seal,2024-01-07",
    "NA,oiled,",
    "NA,bearing,2024-01-25",
    "007,in,2024-01-01",
    "007,Bearing,2024-01-04",
    "7,in,2024-01-09",
]


def log(*rows):
    return "\n".join(["unit,what,at", *rows]) + "\n"


def facts(vectors):
    columns = vectors.labels, vectors.x1, vectors.observed1, vectors.x2, vectors.observed2
    return list(zip(*columns, strict=True))


RIGHT = [("007", 30, False, 3, True), ("NA", 2, True, 20, True), ("7", 22, False, 22, False)]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("mark", "encoding"), [(",", "utf-8"), (";", "utf-16"), ("\t", "cp1252")])
def test_a_log_in_any_order(read, seed, mark, encoding):
    text = "Export of 2024-02-01\n\n" + log(*random.Random(seed).sample(ROWS, len(ROWS))).replace(",", mark)
    vectors = read(text.encode(encoding), until="2024-01-31", **LOG)
    assert (facts(vectors), vectors.names, vectors.warnings) == (RIGHT, ("seal", "bearing"), ())


def test_a_long_file_gives_the_wide_one(read):
    wide = pd.read_csv(EXAMPLES / "colon.csv")
    parts = {1: ("recurrence_days", "recurred"), 2: ("death_days", "died")}
    long = pd.concat(
        pd.DataFrame({"id": wide.index, "etype": code, "time": wide[time], "status": wide[status] + 1})
        for code, (time, status) in parts.items()
    )
    vectors = read(long.to_csv(index=False), event="etype", time="time", id="id", observed="status=2")
    got = vectors.x1, vectors.observed1, vectors.x2, vectors.observed2
    np.testing.assert_array_equal(got, wide[[*parts[1], *parts[2]]].T)
    assert vectors.names == ("etype 1", "etype 2")


@pytest.mark.parametrize(
    ("row", "cause", "left"),
    [
        ("NA,seal,2024-01-08", "unit 'NA', rows 3, 9: 'seal' is repeated", ("007", "7")),
        ("8,seal,2024-01-08", "unit '8', row 9: it has no start", ("007", "NA", "7")),
        ("7,seal,2024-01-08", "unit '7', row 9, column 'at': '2024-01-08' is before its start", ("007", "NA")),
        (",seal,2024-01-08", "row 9, column 'unit': the cell is empty", ("007", "NA", "7")),
        ("7,,2024-01-18", "unit '7', row 9, column 'what': the cell is empty", ("007", "NA")),
        ("7,se,al,2024-01-18", "unit '7', row 9: it has 4 cells", ("007", "NA")),
    ],
)
def test_each_fault_is_named(read, refusal, row, cause, left):
    assert cause in refusal(log(*ROWS, row), until="2024-01-31", **LOG)
    vectors = read(log(*ROWS, row), until="2024-01-31", skip_invalid=True, **LOG)
    assert (vectors.labels, cause in " ".join(vectors.notes)) == (left, True)


def test_stray_quotation_marks_swallow_no_events(refusal):
    assert "quotation" in refusal(log('A,"in,2024-01-01', "A,seal,2024-01-02", 'A,bearing",2024-01-03'), **LOG)


def test_an_event_or_a_column_may_end_the_watching(read, refusal):
    assert facts(read(log(*ROWS[4:6], *ROWS[:4], "007,out,2024-01-31"), until="out", **LOG)) == RIGHT[:2]
    text = "unit,what,at,end\nA,in,2024-01-01,\nA,seal,2024-01-03,2024-01-09\nB,in,2024-01-02,2024-01-05\n"
    assert read(text + "B,bearing,,\n", until="end", **LOG).x2.tolist() == [8, 3]
    assert "its unit's other rows" in refusal(text + "B,bearing,,2024-01-06\n", until="end", **LOG)


def test_a_group_that_only_the_start_gives(read):
    text = "unit,what,at,site\nA,in,2024-01-01,N\nA,seal,2024-01-03,\nA,bearing,2024-01-04,\nB,in,2024-01-02,S\n"
    vectors = read(text, where=(("site", "N"),), until="2024-02-01", **LOG)
    assert facts(vectors) == [("A", 2, True, 3, True)]


def test_the_advice_reads_the_file(cli, tmp_path):
    rows = [f"P{n},{what},2024-01-{day + n:02}" for n in range(9) for what, day in (("in", 1), ("a", 5), ("b", 19))]
    (path := tmp_path / "log.csv").write_text(log(*rows))
    design = "gbe", "theta1=5", "theta2=15", "delta=0.5", "--alpha", 0.01
    advised = shlex.split(cli("chart", path, *design).stderr.splitlines()[2])
    assert " ".join(advised) == "--event what --time at --id unit --start in --x1 a --x2 b --time-unit days"
    assert "None of the 18 events" in cli("chart", path, *design, *advised).stdout


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({}, "there is no row with 'seal'"),
        ({"x1": "seel"}, "Did you mean 'seal'"),
        ({"x2": "SEAL"}, "must each name another event"),
        ({"x1": None}, "Say which two events"),
        ({"id": None}, "needs three columns"),
        ({"event": None}, "give --event too"),
        ({"start": None}, "Name the event that they count from"),
    ],
)
def test_missing_options(refusal, change, cause):
    assert cause in refusal(log(*ROWS), **LOG | change)


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
def test_a_data_frame_is_read_as_its_file_is(kind):
    unit, what, at = zip(*(row.split(",") for row in ROWS), strict=True)
    frame = kind({"unit": unit, "what": what, "at": [dt.datetime.fromisoformat(x) if x else None for x in at]})
    assert facts(read_vectors(frame, ReadOptions(until=dt.date(2024, 1, 31), **LOG))) == RIGHT

    frame = kind({"x1": [0.1 + 0.2, None, float("nan")], "x2": [1234.567, 2.0, None]})
    vectors = read_vectors(frame, ReadOptions(until=5000))
    assert (vectors.x1.tolist(), vectors.x2.tolist()) == ([0.1 + 0.2, 5000, 5000], [1234.567, 2, 5000])
    assert vectors.rows.tolist() == [1, 2, 3]

    frame = kind({"x1": [dt.timedelta(hours=30)], "x2": [dt.timedelta(milliseconds=900)]})
    vectors = read_vectors(frame, ReadOptions(time_unit="seconds"))
    assert (vectors.x1[0], vectors.x2[0]) == (108_000, 0.9)


def test_a_named_index_gives_the_ids():
    assert read_vectors(pd.DataFrame({"pump": ["a"], "x1": [1], "x2": [2]}).set_index("pump")).labels == ("a",)
    with pytest.raises(BtbeError, match="not a list"):
        read_vectors([[1, 2]])


@pytest.mark.parametrize(
    ("name", "warned"),
    [
        *((name, True) for name in ["seals", "sael", "Seal failure", "bearnig", "bear-ing"]),
        *((name, False) for name in ["oiled", "sold", "inspected"]),
    ],
)
def test_an_event_that_resembles_a_wanted_one(read, name, warned):
    assert bool(read(log(*ROWS, f"7,{name},2024-01-20"), until="2024-01-31", **LOG).warnings) == warned


def test_an_event_of_a_like_name_that_the_same_units_have(read):
    assert read(log(*ROWS, "NA,seal replaced,2024-01-20"), until="2024-01-31", **LOG).warnings == ()


def test_an_event_that_is_logged_with_no_date(read):
    assert (
        "'seal' is logged with no time in row 9" in read(log(*ROWS, "7,seal,"), until="2024-01-31", **LOG).warnings[0]
    )


@pytest.mark.parametrize(("repeats", "days"), [("first", 1), ("last", 15)])
def test_repeats_are_taken_by_their_times(read, repeats, days):
    text = log("NA,seal,2024-01-20", "NA,seal,", *ROWS, "NA,seal,2024-01-06", "NA,seal,2024-01-09")
    assert read(text, until="2024-01-31", repeats=repeats, **LOG).x1.tolist() == [30, days, 22]


def test_a_repeat_that_cannot_be_read_may_be_the_first(refusal):
    assert "'2024-01-32' is not a date" in refusal(
        log(*ROWS, "NA,seal,2024-01-32"), until="2024-01-31", repeats="first", **LOG
    )


def test_other_events_show_that_a_log_was_still_kept(read):
    rows = [f"P{day},in,2024-01-{day:02}" for day in range(1, 25)] + ["P1,seal,2024-01-09", "P1,bearing,2024-01-19"]
    assert "is 68 days after the last date" in read(log(*rows), until="2024-04-01", **LOG).warnings[0]
    assert read(log(*rows, "P2,oiled,2024-03-30"), until="2024-04-01", **LOG).warnings == ()
