import contextlib
import gzip
import io
import random
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

from btbe.errors import BtbeError
from btbe.reading import ReadOptions, grid, read_vectors, source

CLEAN = [(1.5, 2.0), (3.0, 4.25)]


@pytest.mark.parametrize(
    "text",
    [
        "x1,x2\r\n1.5,2\r\n3,4.25",
        "x1,x2\r1.5,2\r3,4.25\r",
        "x1,x2\r\r\n1.5,2\r\r\n3,4.25\r\r\n\x1a",
        "x1\tx2\n1,5\t2\n3\t4,25\n",
        "x1;x2\n1,5;2\n3;4,25\n",
        "1,5;2,0\n3,0;4,25\n",
        "x1 | x2\n1.5 | 2\n3 | 4.25\n",
        "  x1   x2\n 1.5    2 \n   3 4.25\n",
        "sep=~\nx1~x2\n1.5~2\n3~4.25\n",
        '" X2 ", "X1"\n"2", "1,5"\n"4,25", "3"\n',
        "x1,x2,\n1.5,2,\n3,4.25,\n",
        "x1,x2\n1.5,2,\n3,4.25\n",
        ",x1,x2\n0,1.5,2\n1,3,4.25\n",
        'x1,x2,remark\n1.5,2,"two\nlines; with, marks"\n3,4.25,\n',
        "x1,x2\n\u00a01.5,2\u200b\n3,\uff14\uff0e\uff12\uff15\n",
    ],
)
def test_dialects_give_the_clean_result(pairs, text):
    assert pairs(text) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    vectors = read("Gerät;Dauer µs\n1,5;2\n".encode(encoding))
    assert (vectors.names, vectors.x1[0]) == (("Gerät", "Dauer µs"), 1.5)
    assert any("cp1252" in note for note in vectors.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(("name", "encoding"), [("Двигатель", "cp1251"), ("Łożysko", "cp1250"), ("時間", "cp932")])
def test_a_header_that_the_user_typed_settles_the_code_page(read, name, encoding):
    assert read(f"{name};b\n1;2\n".encode(encoding), x1=name).names == (name, "b")


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("密封失效时间", "轴承失效时间"), "gbk"),
        (("密封", "轴承"), "gbk"),
        (("感染时间", "诊断时间"), "gbk"),
        (("밀봉 고장 시간", "베어링 고장 시간"), "cp949"),
        (("Время отказа уплотнения", "Время отказа подшипника"), "cp1251"),
    ],
)
def test_a_code_page_that_nobody_named(read, names, encoding):
    assert read(f"{names[0]},{names[1]}\n1,2\n".encode(encoding)).names == names


def test_encoding_option(read, refusal):
    content = "Łódź,b\n1,2\n".encode("cp1250")
    assert read(content, encoding="cp1250").names[0] == "Łódź"
    assert "not valid 'utf-8'" in refusal(content, encoding="utf-8")
    assert "does not know 'hex'" in refusal(content, encoding="hex")


def test_rows_are_lines_of_the_file(read):
    assert read('sep=,\nx1,x2,c\n\n1,2,"a\nb"\n3,4,c\n').rows.tolist() == [4, 6]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (" \n,,\n", "empty"),
        ("x1,x2\n", "no rows of data"),
        ("x\n1\n2\n", "Two columns"),
        ("x\n1,5\n2,5\n", "decimal commas"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b"PK\x03\x04junk", "not a readable .xlsx"),
        (bytes(range(256)), "binary"),
        ("x1,x2\n1,2\x003\n", "line 2"),
        ('x1,x2\n1,2\n3,"4', "Row 3 opens a quotation"),
        ('x1,x2,c\n1,2,"\n3,4,"\n5,6,\n', "Row 2 opens a quotation"),
        ('c,x1,x2\n"a,1,2\nb",3,4\nc,5,6\n', "Row 2 opens a quotation"),
        ("x1,x2\n1," + "9" * 200_000, "Row 2 has a cell of more than"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_refusals_name_the_cause(refusal, content, cause):
    assert cause in refusal(content)


def test_paths_that_are_not_files(tmp_path):
    (tmp_path / "pumps.csv").touch()
    with pytest.raises(BtbeError, match="is a directory"):
        read_vectors(tmp_path, ReadOptions())
    with pytest.raises(BtbeError, match=r"Did you mean 'pumps\.csv'"):
        read_vectors(tmp_path / "pump.csv", ReadOptions())


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("x1,x2\n1,2\n".encode("utf-16"))))
    assert read_vectors("-", ReadOptions()).x2.tolist() == [2]


@pytest.mark.parametrize(("module", "limit"), [(source, "MOST_BYTES"), (grid, "MOST_CELLS")])
def test_size_limits(refusal, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 10)
    assert "the limit" in refusal("1,2\n" * 6)


@pytest.mark.slow
def test_damage_never_crashes_and_spares_the_other_rows(read):
    rng = random.Random(0)
    lines = [f"P{n},{n}.5,{n + 7}" for n in range(8)]
    accepted = 0
    for _ in range(400):
        hit, cut = rng.randrange(8), rng.randrange(1, 9)
        damaged = lines.copy()
        damaged[hit] = (
            lines[hit][:cut] + rng.choice(',;" \tx-e:#') * rng.randrange(3) + lines[hit][cut + rng.randrange(9) :]
        )
        with contextlib.suppress(BtbeError):
            vectors = read("\n".join(["id,x1,x2", *damaged]))
            assert vectors.rows.tolist() == list(range(2, 10)), damaged[hit]
            assert all(vectors.x1[n] == n + 0.5 for n in range(8) if n != hit)
            accepted += 1
    assert 0 < accepted < 400


@pytest.mark.parametrize("note", ["see 4411, 4412, 4413", "b, 7, 8, or so", "1,2,3,4", 'a ""6"" pipe,7'])
def test_a_quoted_note_with_lines_and_commas(pairs, note):
    assert pairs(f'id,x1,x2,note\na,1.5,2,"replaced\n{note}"\nb,3,4.25,\n') == CLEAN


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_packed_tables(pairs, refusal):
    text = b"x1,x2\n1.5,2\n3,4.25\n"
    beside = {"README.txt": "Hello", "__MACOSX/._t.csv": "\0", "data/": ""}
    for packed in (gzip.compress(text), zipped(t=text), zipped(**{"t.csv.gz": gzip.compress(text)}, **beside)):
        assert pairs(packed) == CLEAN
    assert "holds 'a.csv', 'b.csv'" in refusal(zipped(**{"a.csv": text, "b.csv": text}))
    assert "cannot be unpacked" in refusal(gzip.compress(text)[:-9])


def test_parquet(read, refusal, monkeypatch):
    frame = pd.DataFrame({"id": ["1.10", "b"], "x1": np.float32([0.1, 3]), "x2": [2, None]}, index=[7, 3])
    vectors = read(frame.to_parquet(), until="9.0")
    assert (vectors.x1.tolist(), vectors.x2.tolist(), vectors.labels) == ([0.1, 3], [2, 9], ("1.10", "b"))
    assert "not readable Parquet" in refusal(frame.to_parquet()[:-20])
    content = frame.to_parquet()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "btbe[parquet]" in refusal(content)


def test_the_limit_of_size_is_on_what_is_unpacked(refusal, monkeypatch):
    frame = pd.DataFrame({"id": ["a" * 100] * 1000, "x1": 1, "x2": 2})
    text = frame.to_csv().encode()
    monkeypatch.setattr(source, "MOST_BYTES", 50_000)
    for packed in (gzip.compress(text), zipped(t=text), frame.to_parquet()):
        assert "once unpacked, which is the limit" in refusal(packed)
