import pandas as pd
import pytest

from btbe.reading import ReadOptions, read_vectors
from paths import ROOT

PLAIN = "a,b\n1,2\n3,5\n"
NUMBERED = "id,group,x1,x2\n1,adult,1,2\n2,child,3,5\n"
NAMED = "name,x1,x2\nAnn Lee,1,2\nBob,3,5\n"


def test_the_aids_adults_agree_with_pandas():
    path = ROOT / "examples/aids.csv"
    adults = pd.read_csv(path).query("group == 'adult'")
    options = ReadOptions(x1="Infection Months", x2="4", where=(("GROUP", "Adult"),))
    vectors = read_vectors(path, options)
    assert vectors.x1.tolist() == adults.infection_months.tolist()
    assert vectors.x2.tolist() == adults.diagnosis_months.tolist()
    assert vectors.rows.tolist() == (adults.index + 2).tolist()
    assert (vectors.label_name, vectors.labels) == ("patient", tuple(adults.patient.astype(str)))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Pump failures\n\n" + PLAIN, "row 1 above"),
        ("Site, north\nExported:,2024-03-04\n\n" + PLAIN, "rows 1-2 above"),
        ("Period,2023,2024\n" + NUMBERED, "row 1 above"),
        ("1,2\n3,5\n", "no header"),
        ("a,b\n(days),(days)\n1,2\n3,5\n", "row 2 as a row of units"),
        ("a,b\n1,2\n\ufeffA,B\n3,5\n", "row 3: the header again"),
        (PLAIN + "Source: the log, page 4\n", "row 4 as a note"),
        (PLAIN + "\nConfidential\n", "row 5 as a note"),
        (NUMBERED + "Times in months, rounded\n", "row 4 as a note"),
        (NUMBERED + "(2 rows)\n", "row 4 as a note"),
        (NUMBERED + "Total,,4,7\nMax,,3,5\n", "rows 4-5 as a summary"),
        (NAMED + "Total,4,7\n\nChecked by the site engineer,,\n", "row 6 as a note"),
        ("x1,x2,remark\n1,2\n3,5,late\n", "missing from row 2"),
    ],
)
def test_what_surrounds_the_data_is_left_out_with_a_word(read, text, note):
    vectors = read(text)
    assert (vectors.x1.tolist(), vectors.x2.tolist()) == ([1, 3], [2, 5])
    assert note in " ".join(vectors.notes)


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    "table_and_row",
    [
        *((PLAIN, row) for row in ["7", "7,", ",7", "7,x", "x,7", "NA,NA", "#N/A,#N/A", "#REF!,#REF!", "7x,8x"]),
        *((NUMBERED, row) for row in ["3", "3,adu", "3,adult,,", "3,adult,lost,lost", ",adult,4", ",adult,,"]),
        *((NAMED, row) for row in ["Cy", "Cy Young,,", "Cy,?,?", "Cy van der Berg,4"]),
    ],
    ids=lambda case: case[1],
)
def test_a_damaged_last_row_is_not_a_note(refusal, table_and_row, gap):
    table, row = table_and_row
    assert f"Cannot read row {4 + len(gap)}" in refusal(table + gap + row)


@pytest.mark.parametrize("first", ["NA,NA", "x,7", "lost,lost", "7,"])
def test_a_damaged_first_row_is_not_a_header(refusal, first):
    assert "Cannot read row 2" in refusal(f"a,b\n{first}\n1,2\n3,4\n")


def test_max_may_be_a_name(read):
    assert read(NAMED + "Max,3,5\n").labels == ("Ann Lee", "Bob", "Max")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN + "1,234,5\n", "row 4: it has 3 cells"),
        ("x1,x2,remark\n1,2,\n1,234,5,\n3,4,\n", "row 3: it has 4 cells"),
        ("x1,x2\n1,5,2,5\n", "row 2: it has 4 cells"),
        ("x1,x2\n1,2\nx2,x1\n3,4\n", "Row 3 starts a second table"),
        ("7,8\nx1,x2\n1,2\n", "Row 1 looks like data"),
        (NAMED + "Subtotal,4,7\nCy,1,1\n", "row 4, column 'name': 'Subtotal' marks a summary"),
        ("x1,x2\n" + "1,2\n" * 5 + "5,10\n", "row 7: both times are the totals"),
        ("a,b,c\n1,2,3\n", "The columns are 'a', 'b', 'c'"),
        ("1,2,3\n", "positions from 1 to 3"),
        ("x1,x2,x2\n1,2,3\n", "Columns 2 and 3 are each headed 'x2'"),
    ],
)
def test_doubtful_tables_are_refused(refusal, text, cause):
    assert cause in refusal(text)


def test_choosing_columns(pairs, refusal):
    assert pairs("9,2,3\n8,5,6\n", x1="2", x2="3") == [(2, 3), (5, 6)]
    assert pairs("id,2023,2024\n1,5,6\n", x1="2024", x2="2023") == [(6, 5)]
    assert pairs(PLAIN, x2="a") == [(2, 1), (5, 3)]
    assert "Did you mean 'group'" in refusal(NUMBERED, id="grop")
    assert "already a time" in refusal(PLAIN, x1="a", x2="A")


def test_a_header_of_numbers_is_noted(read):
    assert "row 1 as the header" in read("0,1\n5,6\n", x1="0", x2="1").notes[0]


def test_labels_need_distinct_values_unless_named(read):
    text = "site,x1,x2\n007,1,2\n007,3,4\n"
    assert read(text).labels is None
    assert read(text, id="site").labels == ("007", "007")


def test_an_unused_censoring_column_is_noted(read):
    assert "Did not use 'observed1'" in read("x1,x2,observed1\n1,2,0\n").notes[0]


def test_where(read, refusal):
    text = "g,n,x1,x2\na,1.0,1,2\nb,2,bad,4\nc,1,5,6\n,1,7,8\na.,1,9,9\n"
    vectors = read(text, where=(("g", "a"), ("g", "c"), ("n", "1")))
    assert vectors.rows.tolist() == [2, 4]
    assert "empty in row 5" in vectors.notes[0]
    assert "left out 'b', '', 'a.'" in vectors.notes[1]
    assert "The values there are 'a', 'b', 'c'" in refusal(text, where=(("g", "z"),))
    assert "the other --where" in refusal(text, where=(("g", "a"), ("n", "2")))


def test_a_row_may_stand_for_several_units(read, refusal):
    text = "lot,x1,x2,n\nA,1,2,2\nB,?,4,0\nC,5,6,1\n"
    vectors = read(text, count="n")
    assert (vectors.x1.tolist(), vectors.rows.tolist(), vectors.labels) == ([1, 1, 5], [2, 2, 4], ("A", "A", "C"))
    for count in ("1.5", "-1", ""):
        assert "row 5, column 'n'" in refusal(f"{text}D,7,8,{count}\n", count="n")
    assert "the limit" in refusal(f"{text}D,7,8,1e300\n", count="n")


def test_an_orders_quantity_is_only_noted(read):
    vectors = read("order,x1,x2,quantity\nA,1,2,3\nB,3,4,1\n")
    assert (vectors.warnings, "--count quantity" in vectors.notes[0]) == ((), True)
