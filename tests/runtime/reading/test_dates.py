"""The many ways in which files write dates and durations."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

import btbe
from btbe.reading import ReadOptions, read_vectors

DAYS = {"start": "s", "time_unit": "days"}
MINUTES = {"start": "s", "time_unit": "minutes"}


@pytest.mark.parametrize(
    "row",
    [
        "202502282350,202503010020,202503010150",
        "202502282350.0,202503010020.0,202503010150.0",
        "20250228235000,20250301002000,20250301015000",
        "20250228235000500,20250301002000500,20250301015000.5",
        "20250228_2350,20250301-0020,20250301 0150",
        "202502282350+0100,202502282320Z,202503010150+01:00",
        "28FEB2025:23:50:00,01MAR2025:00:20:00,1mar2025 01:50",
        "1740786600,1740788400,1740793800.0",
        "1740786600000,1740788400000,1740793800000",
        "1740786600000000000,1740788400000000000,1740793800000000000",
    ],
)
def test_stamps(read, row):
    vectors = read(f"s,x1,x2\n{row}\n", **MINUTES)
    assert (vectors.x1[0], vectors.x2[0], str(vectors.starts[0])[:10]) == (30, 120, "2025-02-28")


def test_seconds_since_1970_with_a_date_for_until(pairs):
    for until in ("2025-03-02", "1740873600"):
        assert pairs("s,x1,x2\n1740787200,1740830400,\n", until=until, **DAYS) == [(0.5, 1)]


def test_an_impossible_offset(refusal):
    assert "is not a date" in refusal("s,x1,x2\n2024-01-01T00:00Z,2024-01-03T00:00+00:99,2024-01-04T00:00Z\n", **DAYS)


@pytest.mark.parametrize(
    "cell", ["P1DT12H", "PT36H", "P1.5D", "P0Y0M1DT11H60M0S", "1.5 days", "1 day, 12:00:00", "1d 11h 60m", "2160 min"]
)
def test_durations(pairs, cell):
    assert pairs(f"x1;x2\n{cell};P2W\n", time_unit="hours") == [(36, 336)]


@pytest.mark.parametrize("cell", ["P1M", "P1Y", "P", "3 months", "3m", "1:30", "-1 days +23:00:00", "1,000 days"])
def test_what_is_no_sure_duration(refusal, cell):
    assert "row 3, column 'x1'" in refusal(f"x1;x2\n1 day;2 days\n{cell};2 days\n3 days;4 days\n", time_unit="days")


def test_numpys_durations_in_a_column_of_objects():
    column = pd.Series([np.timedelta64(36, "h"), np.timedelta64("NaT", "h")], dtype=object)
    options = ReadOptions(time_unit="days", until="9 days")
    assert read_vectors(pd.DataFrame({"x1": column, "x2": column}), options).x1.tolist() == [1.5, 9]
    with pytest.raises(btbe.BtbeError, match="holds dates or durations"):
        btbe.fit("gbe", np.array([np.timedelta64(5, "ns"), 2.0], object), [1, 2])


@pytest.mark.parametrize(
    "cell", ["9999-12-31 23:59:59", "1900-01-01", "1899-12-30", "1970-01-01", "31 Dec 2099", "0001-01-01"]
)
def test_placeholders(read, refusal, cell):
    text = f"s,x1,x2\n2024-01-01,2024-12-31,2024-01-09\n2024-12-25,2024-12-27,{cell}\n"
    assert "placeholder" in refusal(text, **DAYS)
    vectors = read(text, until="2025-01-01", **DAYS)
    assert (vectors.x1.tolist(), vectors.x2.tolist(), vectors.observed2.tolist()) == ([365, 2], [8, 7], [True, False])
    assert "placeholder" in refusal(text.replace("2024-12-25", cell), until="2025-01-01", **DAYS)


def test_new_years_day_among_its_like_is_a_date(pairs):
    text = "s,x1,x2\n1970-01-01,1999-12-31,2000-01-01\n1965-05-05,1990-05-05,2001-05-05\n"
    assert pairs(text, **DAYS)[0] == (10956, 10957)


@pytest.mark.parametrize("zone", ["America/New_York", "Europe/London", "Australia/Sydney"])
@pytest.mark.parametrize("shown_in", [None, "UTC"])
def test_local_midnights(zone, shown_in):
    days = pd.date_range("2023-01-01", periods=400, tz=zone).tz_convert(shown_in or zone)
    frame = pd.DataFrame({"s": days[:300], "x1": days[30:330], "x2": days[100:]})
    vectors = read_vectors(frame, ReadOptions(**DAYS))
    assert (set(vectors.x1), set(vectors.x2)) == ({30}, {100})


def test_true_hours_across_summer_time(pairs):
    text = "s,x1,x2\n2024-03-30T08:00+01:00,2024-03-31T08:00+02:00,2024-03-31T09:30+02:00\n"
    assert pairs(text, start="s", time_unit="hours") == [(23, 24.5)]


def test_a_date_beside_durations(read, refusal):
    text = "day,x1,x2\n2024-03-01 06:00,30,\n2024-03-01 07:00,5,45\n"
    vectors = read(text, dated="day", time_unit="minutes", until="2024-03-01 08:00")
    assert (vectors.x2.tolist(), vectors.starts[1]) == ([120, 45], np.datetime64("2024-03-01T07:00"))
    assert read(text, dated="day", time_unit="minutes", until="90").x2.tolist() == [90, 45]
    assert "Give --time-unit" in refusal(text, dated="day", until="90")
    assert "--dated day in place of --start" in refusal(text, start="day", time_unit="minutes", until="90")


def test_a_day_number_is_in_the_unit_of_the_times(read):
    assert read("day,x1,x2\n1,3,4\n3,5,6\n", dated="day", time_unit="hours").starts.tolist() == [24, 72]


@pytest.mark.parametrize(
    "row", ["23:50,0:20,1:50", "11:50 PM,12:20 am,1:50:00 AM", "2350,20,0150", "235000,002000,15000"]
)
@pytest.mark.parametrize("day", ["2024-03-01", "7"])
def test_times_of_day_pass_midnight(pairs, row, day):
    text = f"day,s,x1,x2\n{day},{row}\n"
    assert pairs(text, dated="day", **MINUTES) == [(30, 120)]


def test_a_time_of_day_just_before_its_start(read):
    text = "day,s,x1,x2\n" + "2024-03-01,8:00,8:05,8:20\n" * 4 + "2024-03-01,9:00,8:59,9:20\n"
    assert "In row 6, 'x1' is earlier in the day" in read(text, dated="day", **MINUTES).warnings[0]


def test_a_log_with_a_date_and_a_time_in_each_row(pairs):
    text = "id,e,day,at\nA,in,2024-03-01,23:00\nA,x1,2024-03-01,01:00\nA,x2,2024-03-03,23:30\n"
    assert pairs(text, id="id", event="e", time="at", start="in", dated="day", time_unit="hours") == [(2, 48.5)]


def test_date_cells_beside_text():
    frame = pd.DataFrame({"s": [dt.date(2024, 1, 20)], "x1": ["25/01/2024"], "x2": [dt.date(2024, 2, 1)]})
    assert "Date cells are mixed" in read_vectors(frame, ReadOptions(**DAYS)).warnings[0]
    assert read_vectors(frame.assign(x1="2024-01-25"), ReadOptions(**DAYS)).warnings == ()
