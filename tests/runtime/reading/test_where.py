import datetime as dt

import pytest

from btbe.errors import BtbeError
from btbe.reading import ReadOptions

WIDE = """x1,x2,age,ward,when
1,9,-3,A,2024-03-24 23:59
2,9,9,B,2024-03-25 00:00
3,9,10,a,2024-03-25 23:59
4,9,10.5,C,2024-03-26 00:00
5,9,,,2024-04-01 08:00
"""


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        (["age<10"], [1, 2]),
        (["age <= 10"], [1, 2, 3]),
        ([("age", ">", 10)], [4]),
        ("age>=-3", [1, 2, 3, 4]),
        (["age>0", "age<10.5"], [2, 3]),
        (["age=10.50"], [4]),
        (["age!=10"], [1, 2, 4, 5]),
        (["ward!=A", "ward!=b"], [4, 5]),
        (["ward!="], [1, 2, 3, 4]),
        (["age>0", ("ward", "A"), ("ward", "B")], [2, 3]),
        (["when<2024-03-25"], [1]),
        (["when<=2024-03-25"], [1, 2, 3]),
        (["when>2024-03-25"], [4, 5]),
        ([("when", ">=", dt.date(2024, 3, 25))], [2, 3, 4, 5]),
        (["when=2024-03-25"], [2, 3]),
        (["when!=25 March 2024"], [1, 4, 5]),
        (["when<=20240325"], [1, 2, 3]),
        (["when<=2024-03-25 00:00"], [1, 2]),
    ],
)
def test_conditions(read, where, kept):
    assert read(WIDE, where=where).x1.tolist() == kept


@pytest.mark.parametrize(
    ("text", "where", "kept"),
    [
        ("x1;x2;v\n1;9;2,5\n2;9;10,25\n", "v>2.6", [2]),
        ("x1;x2;v\n1;9;2,5\n2;9;10,25\n", "v<2,6", [1]),
        ("x1,x2,v\n1,9,02/03/2024\n2,9,25/02/2024\n", "v<2024-03-01", [2]),
        ("x1,x2,v\n1,9,2024-03-25T23:30-05:00\n2,9,2024-03-26T00:30+01:00\n", "v<=2024-03-25", [1]),
        ("x1,x2,v\n1,9,2024-03-25T23:30-05:00\n2,9,2024-03-26T00:30+01:00\n", "v<2024-03-26T00:00Z", [2]),
        ("x1,x2,v\n1,9,8:05\n2,9,17:30\n", "v>9:00", [2]),
        ("x1,x2,v\n1,9,007\n2,9,7\n", "v=7", [2]),
        ("x1,x2,v\n1,9,<5\n2,9,7\n", "v=<5", [1]),
        ("x1,x2,age>65\n1,9,yes\n2,9,no\n", "age>65=no", [2]),
    ],
)
def test_a_condition_follows_the_files_conventions(read, text, where, kept):
    assert read(text, where=[where]).x1.tolist() == kept


@pytest.mark.parametrize(
    ("where", "said"),
    [
        (["age<0", "age>10"], "must meet them all"),
        (["ward>A"], "For text, give = or !="),
        (["age>old"], "'old' is not a number"),
        (["when>2024"], "'2024' is not a date"),
        (["when>2024-03-25T00:00Z"], "has a time zone"),
    ],
)
def test_a_comparison_that_cannot_be_meant_is_refused(refusal, where, said):
    assert said in refusal(WIDE, where=where)


def test_a_sign_must_be_known():
    with pytest.raises(BtbeError, match="with a sign among"):
        ReadOptions(where=[("age", "=>", 5)])


def test_what_a_comparison_leaves_out_is_said(read, refusal):
    text = WIDE + "6,9,(5),A,2024-04-01\n"
    assert "cannot compare row 7" in refusal(text, where="age>0")
    found = read(text, where=["age>0", "ward!=D", "x1<4"], skip_invalid=True)
    assert "--where 'age>0' left out row 6, with no 'age'." in found.notes
    for said, warning in zip(["row 7", "left out nothing", "biases"], found.warnings, strict=True):
        assert said in warning


def test_a_log_keeps_whole_units(read):
    log = "id,what,when,age\n" + "".join(
        f"{unit},in,2024-01-{day:02},{age}\n{unit},a,2024-01-{day + 5:02},NA\n{unit},b,2024-01-{day + 9:02},\n"
        for unit, day, age in [("p", 1, 30), ("q", 4, 70), ("r", 8, 80)]
    )
    layout = {"id": "id", "event": "what", "time": "when", "start": "in", "x1": "a", "x2": "b", "time_unit": "days"}
    for where, kept in [(["when>2024-01-01", "when<=2024-01-06"], ("q",)), (["age>=70"], ("q", "r"))]:
        found = read(log, where=where, **layout)
        assert (found.labels, set(found.x2), found.warnings) == (kept, {9}, ())
