"""One sheet of an xlsx workbook, with its typed cells written as text that has only one reading."""

import datetime as dt
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe.reading.cells import Uncomputed, as_cell
from btbe.reading.grid import PREVIEW_ROWS, Grid, NumberedRow, check_cell_count, has_headers, is_data, is_value
from btbe.reading.listing import listed
from btbe.reading.options import ReadOptions

MOST_EXPANDED_BYTES = 250_000_000
_MOST_ROWS = 1_048_576
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_LITERAL = re.compile(r'"[^"]*"|\[[^]]*]|\\.')  # in a number format
_TIME_ALONE = re.compile("[^dy]*[hs][^dy]*", re.IGNORECASE)
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def workbook_grid(data: bytes, options: ReadOptions, notes: list[str]) -> Grid:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would lose on saving.
            warnings.simplefilter("ignore", UserWarning)
            book = _Workbook(data)
            name = _choose_sheet(book, options)
            if len(book.sheets) > 1 and options.sheet is None:
                others = [other for other in book.sheets if other != name]
                notes.append(f"Read the sheet {quoted(name)} and not {listed(others)}; --sheet picks another.")
            return Grid.of(book.rows(name), None)
    except BtbeError:
        raise
    # A damaged archive surfaces as almost any error of zipfile, zlib, the XML parser or openpyxl.
    except Exception as error:
        raise BtbeError(
            f"The file is not a readable .xlsx workbook ({quoted(error)}). Save it again as .xlsx or CSV."
        ) from error


class _Workbook:
    def __init__(self, data: bytes) -> None:
        # Imported here so that reading a CSV does not pay for it.
        import openpyxl

        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            parts = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
            has_formulas = any(_FORMULA.search(archive.read(name)) for name in parts)
            self._zero_is_placeholder = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))

        def load(results: bool) -> dict[str, Any]:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
            return {sheet.title: sheet for sheet in book.worksheets}

        self.sheets = load(results=True)
        # openpyxl shows results or formulas, never both, and a missing result looks like an empty cell.
        self._formulas = load(results=False) if has_formulas else None

    def rows(self, name: str) -> Iterator[NumberedRow]:
        formulas = _cells(self._formulas[name]) if self._formulas else itertools.repeat(())
        count = 0
        for number, (cells, sources) in enumerate(zip(_cells(self.sheets[name]), formulas, strict=False), 1):
            count += len(cells)
            check_cell_count(count)
            if number > _MOST_ROWS:
                raise BtbeError(f"The sheet has more than {_MOST_ROWS:,} rows, which is the limit of .xlsx.")
            row = [as_cell(_value(cell)) for cell in cells]
            for position, source in enumerate(sources):
                if source.data_type == "f" and self._lacks_result(cells[position]):
                    row[position] = Uncomputed(getattr(source.value, "text", source.value))
            yield number, row

    def _lacks_result(self, cell: Any) -> bool:
        """Programs that cannot compute a formula save nothing for it, or 0 and a request to compute."""
        return cell.data_type == "n" and (cell.value is None or (cell.value == 0 and self._zero_is_placeholder))


def _check_archive(archive: zipfile.ZipFile) -> None:
    # zipfile never yields more than a member's declared size, so the declared sizes are a true bound.
    if sum(member.file_size for member in archive.infolist()) > MOST_EXPANDED_BYTES:
        raise BtbeError(
            f"The workbook expands to over {MOST_EXPANDED_BYTES // 10**6} MB, which is the limit. "
            "Save the sheet as CSV."
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise BtbeError(
            "The file is a zip archive but not an .xlsx workbook (.ods and .xlsb are not read). "
            "Unpack it, or save the table as .xlsx or CSV."
        )


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs record too small an extent, and openpyxl would stop there without a word.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _value(cell: Any) -> object:
    """openpyxl makes a date of 30:00:00, unless the cell's format is [h]:mm:ss."""
    if isinstance(cell.value, dt.datetime) and _TIME_ALONE.fullmatch(_LITERAL.sub("", cell.number_format)):
        from openpyxl.utils.datetime import to_excel

        days = to_excel(cell.value, cell.parent.parent.epoch)  # type: ignore[no-untyped-call]
        return dt.timedelta(milliseconds=round(days * 86_400_000))
    return cell.value


def _choose_sheet(book: _Workbook, options: ReadOptions) -> str:
    names = list(book.sheets)
    if options.sheet is not None:
        by_key = {str(position): name for position, name in enumerate(names, 1)}
        by_key |= {name.strip().casefold(): name for name in names}
        if (name := by_key.get(options.sheet.strip().casefold())) is None:
            raise BtbeError(
                f"There is no sheet {quoted(options.sheet)}.{nearest(options.sheet, names)} "
                f"The sheets are {listed(names)}."
            )
        return name
    if len(names) == 1:
        return names[0]
    previews = {
        name: list(itertools.islice((row for _, row in book.rows(name) if any(row)), PREVIEW_ROWS)) for name in names
    }
    with_data = [name for name in names if any(map(is_data, previews[name]))]
    with_values = [name for name in names if any(is_value(cell) for row in previews[name] for cell in row)]
    headed = [name for name in with_values if any(has_headers(row, options.headers) for row in previews[name])]
    candidates = headed or with_data or with_values or names[:1]
    if len(candidates) > 1:
        raise BtbeError(f"Several sheets hold data: {listed(candidates)}. Choose one with --sheet.")
    return candidates[0]
