"""From a file, standard input or a data frame to a grid. A format is told by its content, since names often lie."""

import itertools
import sys
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe.reading.cells import as_cell
from btbe.reading.grid import Grid, check_cell_count
from btbe.reading.options import ReadOptions
from btbe.reading.text import as_utf8, delimited_grid
from btbe.reading.workbook import workbook_grid

MOST_BYTES = 250_000_000
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"PAR1\x15": "a Parquet file",
    b"<?xml": "XML",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
    b"<table": "a web page",
    b'{"': "JSON",
    b"[{": "JSON",
}


def read_grid(data: bytes | Any, options: ReadOptions, usual: ReadOptions, notes: list[str]) -> Grid:
    """Of what `fetch` gave. `usual` settles what neither the options nor the file do."""
    if not isinstance(data, bytes):
        if not len(grid := frame_grid(data)):
            raise BtbeError("The data frame is empty.")
        return grid
    for signature, kind in _FOREIGN.items():
        if data.startswith(signature):
            raise BtbeError(f"The file is {kind}. Save the table as CSV or as a plain .xlsx workbook.")
    if data.startswith(b"PK\x03\x04"):
        grid = workbook_grid(data, options, notes)
    elif options.sheet is not None:
        raise BtbeError("--sheet is for .xlsx workbooks, and this file is not one.")
    else:
        grid = delimited_grid(as_utf8(data, options, usual, notes), options, usual)
    if not len(grid):
        raise BtbeError("The file is empty.")
    return grid


def fetch(source: Any) -> bytes | Any:
    """The bytes of a file or of standard input. A data frame stays as it is."""
    if not isinstance(source, str | PathLike):
        return source
    data = _from_standard_input() if isinstance(source, str) and source == "-" else _from_path(Path(source))
    _check_size(len(data))
    return data


def _from_standard_input() -> bytes:
    if sys.stdin is None or sys.stdin.isatty():
        raise BtbeError("'-' reads standard input, but nothing is piped to it. Pipe a file in, or name one.")
    if not (data := sys.stdin.buffer.read(MOST_BYTES + 1)):
        raise BtbeError("Standard input is empty.")
    return data


def _from_path(path: Path) -> bytes:
    name = quoted(str(path), most=200)
    try:
        if path.is_dir():
            raise BtbeError(f"{name} is a directory. Name a data file inside it.")
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe or a device has no size to check beforehand.
            return file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        beside = (sibling.name for sibling in path.parent.glob("*"))
        raise BtbeError(f"There is no file {name}.{nearest(path.name, beside)}") from None
    except OSError as error:
        raise BtbeError(f"Cannot read {name}: {error.strerror}.") from None


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise BtbeError(f"The file is over {MOST_BYTES // 10**6} MB, which is the limit. Drop unused rows or columns.")


def frame_grid(frame: Any) -> Grid:
    if hasattr(frame, "iter_rows"):
        names, rows = frame.columns, frame.iter_rows()
    elif hasattr(frame, "itertuples"):
        names, rows = _from_pandas(frame)
    else:
        raise BtbeError(
            f"Expected a file's name or a pandas or polars DataFrame, not a {type(frame).__name__}. "
            "Collect a lazy frame first."
        )
    check_cell_count(len(names) * len(frame))
    texts = ([as_cell(value) for value in row] for row in rows)
    return Grid.of(enumerate(itertools.chain([[str(name).strip() for name in names]], texts)), None)


def _from_pandas(frame: Any) -> tuple[list[Any], Iterator[tuple[Any, ...]]]:
    """An index with a name is a column too."""
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    return list(frame.columns), frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
