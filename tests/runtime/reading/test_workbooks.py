import datetime as dt
import io
import re
import zipfile

import openpyxl
import pytest

from btbe.reading import ReadOptions, read_vectors, workbook

TABLE = [["x1", "x2"], [1.234, 2], [3, 4]]
PAIRS = [(1.234, 2), (3, 4)]


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def edited(data, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return buffer.getvalue()


def test_a_table_away_from_the_corner(read):
    vectors = read(xlsx(Data=[["Pumps"], [], [None, "a", "b"], [None, 1.234, "2,5"], [], ["Source: log"]]))
    assert (vectors.x1.tolist(), vectors.x2.tolist(), vectors.rows.tolist()) == ([1.234], [2.5], [4])


def test_a_workbook_on_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(xlsx(Data=TABLE))))
    assert read_vectors("-", ReadOptions()).x1.tolist() == [1.234, 3]


def test_choosing_a_sheet(read, pairs, refusal):
    assert "sheet 'Data'" in read(xlsx(About=[["Read me"]], Data=TABLE, Sums=[[1, 2]])).notes[0]
    two = xlsx(May=[["x1", "x2"], [7, 8]], June=TABLE)
    assert "'May', 'June'. Choose one with --sheet" in refusal(two)
    assert pairs(two, sheet="june") == pairs(two, sheet="2") == PAIRS
    assert "Did you mean 'June'" in refusal(two, sheet="Jun")


def test_typed_cells(read, pairs):
    dates = [["s", "x1", "x2", "o"], [dt.date(2024, 3, 4), dt.date(2024, 3, 5), dt.datetime(2024, 3, 4, 6), False]]
    vectors = read(xlsx(Data=dates), start="s", time_unit="hours", observed1="o")
    assert (vectors.x1[0], vectors.x2[0], vectors.observed1[0]) == (24, 6, False)
    assert pairs(xlsx(Data=[[dt.time(1, 30), dt.timedelta(hours=30)]]), time_unit="hours") == [(1.5, 30)]


def test_formulas_need_a_saved_result(pairs, refusal):
    data = xlsx(Data=[*TABLE, ["=A3+1", "=B3+1"]])
    for unsaved in (data, edited(data, rb"<v ?/>|<v></v>", b"<v>0</v>")):
        assert "row 4, column 'x1': '=A3+1' is a formula with no saved result" in refusal(unsaved)
    assert pairs(edited(data, rb"<v ?/>|<v></v>", b"<v>9</v>")) == [*PAIRS, (9, 9)]


def test_a_wrong_recorded_extent_loses_no_rows(pairs):
    assert pairs(edited(xlsx(Data=TABLE), rb'ref="A1:B3"', b'ref="A1:B2"')) == PAIRS


@pytest.mark.parametrize("limit", ["MOST_EXPANDED_BYTES", "_MOST_ROWS"])
def test_limits(refusal, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 2)
    assert "the limit" in refusal(xlsx(Data=TABLE))


def test_damaged_and_empty_workbooks(refusal):
    assert "not a readable .xlsx" in refusal(edited(xlsx(Data=TABLE), rb"</sheetData>", b""))
    assert "empty" in refusal(xlsx(Data=[]))


@pytest.mark.parametrize("shown", ["h:mm:ss", "[h]:mm:ss", "[$-F400]h:mm:ss AM/PM"])
def test_a_duration_of_more_than_a_day(pairs, shown):
    book = openpyxl.Workbook()
    for row in (["x1", "x2"], [0.5, 1.25], [59.5, 70]):
        book.active.append(row)
    for cell in (*book.active[2], *book.active[3]):
        cell.number_format = shown
    book.save(buffer := io.BytesIO())
    assert pairs(buffer.getvalue(), time_unit="hours") == [(12, 30), (1428, 1680)]


@pytest.mark.parametrize("shown", ["h:mm", "d h:mm", "yyyy-mm-dd", 31, 32, 57])
def test_a_format_with_no_year_shows_dates_or_durations(pairs, shown):
    def book(*rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell in book.active[2]:
            cell.number_format = shown if isinstance(shown, str) else "0"
            if isinstance(shown, int):  # built into East Asian Excel
                cell._style.numFmtId = shown
        book.save(buffer := io.BytesIO())
        return buffer.getvalue()

    assert pairs(book(["s", "x1", "x2"], [45000, 45000.5, 45002]), start="s", time_unit="hours") == [(12, 48)]
    if shown != "yyyy-mm-dd":
        assert pairs(book(["x1", "x2"], [1.25, 60.5]), time_unit="hours") == [(30, 1452)]
