"""The table in a grid: its header among title rows, if it has one, and the part that each column plays."""

import re
import statistics
from dataclasses import dataclass

import numpy as np

from btbe.errors import BtbeError, nearest, quoted
from btbe.observing.covariates import CALENDAR_TERMS, Adjustment
from btbe.reading.cells import Column, Indices, is_missing
from btbe.reading.dates import readings
from btbe.reading.grid import (
    PREVIEW_ROWS,
    Grid,
    count_filled,
    has_headers,
    header_key,
    is_data,
    is_lone_header,
    is_value,
)
from btbe.reading.listing import listed, typed_options
from btbe.reading.options import Condition, ReadOptions, UsualOptions, conditions, pathway_flags, values_of

_WITH_DECIMAL_COMMA = re.compile(r"\d+(\.\d{3})*,\d+")


@dataclass(frozen=True)
class Table:
    """A grid whose rows from `top` on are the table. `header` is empty if the first of them is data."""

    grid: Grid
    top: int
    header: list[str]
    width: int

    @property
    def body(self) -> Indices:
        first = self.top + 1 if self.header else self.top
        return np.arange(first, len(self.grid), dtype=np.int64)

    def name(self, position: int) -> str:
        return (self.header[position] if position < len(self.header) else "") or f"column {position + 1}"

    def column(self, position: int, indices: Indices) -> Column:
        return Column(self.name(position), self.grid.column(position, indices), self.grid.numbers[indices])

    def matches(self, name: str) -> list[int]:
        """The columns with this header, exactly or else loosely. Any column is also "column N"."""
        exact = [position for position, header in enumerate(self.header) if header and header == name.strip()]
        key, positions = header_key(name), range(self.width)
        loose = [position for position in positions if header_key(self.name(position)) == key]
        return exact or loose or [position for position in positions if key == f"column{position + 1}"]


def find_table(grid: Grid, headers: tuple[str, ...]) -> Table:
    rows = [grid.row(index) for index in range(min(len(grid), PREVIEW_ROWS))]
    data = [index for index, row in enumerate(rows) if is_data(row)]
    named = [index for index, row in enumerate(rows) if has_headers(row, headers)]
    if len(headers) == 1:  # one word may also be in a title, or be an event in a row of a log
        named = [index for index in named if not index or is_value(headers[0]) or not any(map(is_value, rows[index]))]
        named.sort(key=lambda index: -count_filled(rows[index]))
        named = named or [index for index, row in enumerate(rows) if is_lone_header(row, headers)]
    # A row of a log has one value, so a file without a header shows by its first row having one too.
    if not (data or named) and len(rows) > 1 and all(any(map(is_value, row)) for row in rows[:2]):
        return Table(grid, 0, [], len(rows[0]))
    if not grid.numbers[0]:  # a data frame
        top = 0
    elif named:
        top = named[0]
    elif not data:
        top = max(range(len(rows)), key=lambda index: count_filled(rows[index]))
    else:
        filled = statistics.mode(count_filled(rows[index]) for index in data)
        # A title such as "Period, 2023, 2024" has values too, but not the table's number of cells.
        first = next(index for index in data if count_filled(rows[index]) >= filled)
        found = _header_above(grid, rows[:first], filled)
        if found is None:
            width = statistics.mode(len(rows[index]) for index in data)
            top = next(index for index, row in enumerate(rows) if _may_be_damaged_data(row))
            return Table(grid, top, [], width if grid.delimiter else int(grid.widths.max()))
        top = found
    return Table(grid, top, rows[top], len(rows[top]) if grid.delimiter else int(grid.widths.max()))


def _may_be_damaged_data(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return any(map(is_value, cells)) or all(map(is_missing, cells))


def _header_above(grid: Grid, rows: list[list[str]], filled: int) -> int | None:
    """The fullest row of the last block of wide rows of words.

    Of equals the first is taken: a wrong choice then shows as a bad cell, not as a lost row of data.
    """
    block: list[int] = []
    for index, row in enumerate(rows):
        words = [cell for cell in row if cell and not is_missing(cell)]
        if len(words) < 2 or 2 * len(words) <= filled or any(map(is_value, words)):
            continue
        if block and (grid.numbers[index] > grid.numbers[block[-1]] + 1 or _is_remark(rows[block[-1]])):
            block = []
        block.append(index)
    return max(block, key=lambda index: count_filled(rows[index]), default=None)


def _is_remark(row: list[str]) -> bool:
    return bool(re.search(r"^#|:(?: |$)", row[0]))


@dataclass(frozen=True)
class Status:
    """A column that tells a time that was seen from one that is censored."""

    flag: str
    position: int
    value: str | None  # the code for which the flag holds; None for a column of yes and no

    @property
    def marks_censored(self) -> bool:
        """Whether the flag holds for a censored time, and not for one that was seen."""
        return self.flag.startswith("--censored")


@dataclass(frozen=True)
class Roles:
    """Positions of columns, from 0. `where` maps a column to the conditions on it.

    A log has an `event` column, and one column of `times`.
    """

    times: tuple[int, ...]
    status: tuple[Status | None, ...]  # of x1 and x2, or of each stage
    start: int | None
    until: int | None
    event: int | None
    label: int | None
    count: int | None
    dated: int | None
    where: dict[int, list[Condition]]
    unused: list[int]
    adjustments: tuple[Adjustment, ...]  # with their columns named as in `terms`, unless they come from the date
    terms: dict[str, int]
    entry: int | None
    by: int | None
    taken: set[int]  # by the events, their times and the units' names, so that they describe no unit


def assign_roles(table: Table, options: ReadOptions, usual: UsualOptions, notes: list[str]) -> Roles:
    columns = _Columns(table)
    event, label = columns.find("--event", options.event), columns.find("--id", options.id)
    if not options.stages and (flags := pathway_flags(options)):
        raise BtbeError(f"{flags[0]} is for a pathway, so name each event with --stage, in place of --x1 and --x2.")
    if options.event is None:
        if options.time or (isinstance(options.observed, str) and not options.stages):
            raise BtbeError(
                "--time and --observed are for a file with a row for each event, so give --event too. With a row for "
                "each unit, give --x1 and --x2, and --observed1 and --observed2; or --stage and --observed for each."
            )
        if options.repeats:
            raise BtbeError("--repeats is for a file with a row for each event, so give --event, --time and --id too.")
        times = columns.stages(options) if options.stages else columns.two_times(options)
        start = columns.find("--start", options.start)
    else:
        time = columns.find("--time", options.time)
        if time is None or len({event, time, label} - {None}) < 3:
            raise BtbeError(f"A row for each event needs three columns: --event, --time and --id. {columns.inventory}")
        times, start = (time,), None
    status = tuple(_status(columns, options, which) for which in range(len(options.stages) or 2))
    where: dict[int, list[Condition]] = {}
    for each in conditions(options):
        name, equals, value = str(each).partition("=")
        condition = Condition(name, "=", value.strip()) if each.sign != "=" and equals and table.matches(name) else each
        where.setdefault(columns.position("--where", condition.column), []).append(condition)  # a header may hold a <
    flagged = [(each.flag, each.position) for each in status if each]
    if event is None:
        _check_shared_times(table, times, status, options)
    count, dated = columns.find("--count", options.count), columns.find("--dated", options.dated)
    for flag, position in (("--start", start), ("--count", count), ("--dated", dated), *flagged):
        if position is not None and position in times:
            raise BtbeError(f"{flag} names the column {quoted(table.name(position))}, which is already a time.")

    used = {*times, *(position for _, position in flagged), start, event, label, count, dated, *where}
    until = columns.until(options.until, used)
    adjustments, terms = columns.terms(options, usual, notes)
    entry = None if _is_one_date(table, options.entry) else columns.find("--entry", options.entry)
    by = columns.term("--by", options.by, notes) if options.by else None
    outcomes = {until: "says when watching ended", event: "names the events"} | dict.fromkeys(times, "is a time")
    outcomes |= {position: "says whether an event was seen" for _, position in flagged}
    for flag, position in (*(("--adjust", each) for each in terms.values()), ("--entry", entry), ("--by", by)):
        if position is not None and position in outcomes:
            raise BtbeError(
                f"{flag} names the column {quoted(table.name(position))}, which {outcomes[position]}. It needs one "
                "that is known when a unit is first watched."
            )
    taken = {each for each in (*outcomes, start, label, count, dated, entry) if each is not None}
    unused = [position for position in columns.present if position not in (*used, until, *terms.values(), entry, by)]
    names = [table.name(position) for position in times]
    if (
        event is None
        and not options.stages
        and None in (options.x1, options.x2)
        and list(map(header_key, names)) != ["x1", "x2"]
    ):
        notes.append(f"Took {quoted(names[0])} as x1 and {quoted(names[1])} as x2.")
    return Roles(
        times, status, start, until, event, label, count, dated, where, unused, adjustments, terms, entry, by, taken
    )


def _is_one_date(table: Table, text: str | None) -> bool:
    return bool(text and readings(text) and not table.matches(text))


def adjustment_in(table: Table, text: str) -> Adjustment:
    """As it is written, unless a header is that whole text."""
    return Adjustment(text.strip()) if text.strip() and table.matches(text) else Adjustment.parse(text)


def column_and_value(table: Table, text: str) -> tuple[str, str | None]:
    """Of COL=VALUE, unless a header is that whole text."""
    name, equals, value = text.partition("=")
    return (name.strip(), value.strip()) if equals and not table.matches(text) else (text, None)


def _check_shared_times(
    table: Table, times: tuple[int, ...], statuses: tuple[Status | None, ...], options: ReadOptions
) -> None:
    """Events may share a column of times only if each has a status of its own."""
    for position in sorted(set(times)):
        shared = [status for time, status in zip(times, statuses, strict=True) if time == position]
        if len(shared) > max(1, len({(s.position, s.value, s.marks_censored) for s in shared if s})):
            flag, codes = (
                ("--stage", "--observed COL=VALUE") if options.stages else ("--x2", "--observed1 and --observed2")
            )
            raise BtbeError(
                f"{flag} names the column {quoted(table.name(position))}, which is already a time. If another column "
                f"has the cause of each time, give the code of each event with {codes}."
            )


def _status(columns: "_Columns", options: ReadOptions, which: int) -> Status | None:
    """Of one of the times, counted from 0. A log's one --observed serves them all."""
    count, observed = len(options.stages) or 2, values_of(options, "observed")
    if len(observed) == 1 and options.event:
        observed *= count
    if len(observed) not in (0, count):
        raise BtbeError(
            f"--observed is given {len(observed)} time(s) for {count} stage(s). Give it once for each, in the same "
            "order, or not at all. For a stage whose times were all seen, give --observed ''."
        )
    names = [f"{kind}{which + 1}" for kind in ("observed", "censored") if which < 2]
    given = {f"--{name}": text for name in names if (text := getattr(options, name)) is not None}
    if given and options.stages:
        raise BtbeError(
            f"{next(iter(given))} goes with --x1 and --x2. With --stage, give --observed once for each stage. For a "
            "column in which 1 marks a censored time, that is --observed COL=0."
        )
    if observed and observed[which]:
        given["--observed"] = observed[which]
    if len(given) > 1:
        raise BtbeError(f"{' and '.join(given)} each say whether x{which + 1} was seen. Give one of them.")
    if not given:
        return None
    flag, text = given.popitem()
    name, value = column_and_value(columns.table, text)
    return Status(flag, columns.position(flag, name), value)


class _Columns:
    """Finds the columns that options name. Those `present` have a header or some data."""

    def __init__(self, table: Table) -> None:
        self.table, preview = table, table.body[:PREVIEW_ROWS]
        data = [index for index in preview if is_data(table.grid.row(index))]
        self._preview = np.array(data) if data else preview
        self.present = [
            position
            for position in range(table.width)
            if any(table.header[position : position + 1]) or table.grid.column(position, self._preview).filled.any()
        ]

    @property
    def inventory(self) -> str:
        table = self.table
        if table.header:
            return f"The columns are {listed([table.name(position) for position in self.present], most=40)}."
        return (
            f"The file has no header, so give positions from 1 to {table.width}. "
            f"Its first row is {quoted(table.grid.text(table.top))}."
        )

    def find(self, flag: str, name: str | None) -> int | None:
        return None if name is None else self.position(flag, name)

    def position(self, flag: str, name: str) -> int:
        matches = self.table.matches(name)
        if len(matches) > 1:
            raise BtbeError(
                f"Columns {' and '.join(str(position + 1) for position in matches[:10])} are each headed "
                f"{quoted(name)}. Give {flag} the position of the one you mean, such as {matches[0] + 1}."
            )
        if (position := matches[0] if matches else self._numbered(name)) is not None:
            return position
        raise BtbeError(
            f"{flag}: there is no column {quoted(name)}.{nearest(name, self.table.header)} {self.inventory}"
        )

    def terms(
        self, options: ReadOptions, usual: UsualOptions, notes: list[str]
    ) -> tuple[tuple[Adjustment, ...], dict[str, int]]:
        """The adjustments, and the positions of their columns. Those go by their headers, or by a chart's names."""
        if usual.adjust:
            return self._fitted_terms(options, usual)
        adjustments, positions = [], {}
        for each in (adjustment_in(self.table, text) for text in options.adjust):
            if (position := self.term("--adjust", each.column, notes)) is None:
                if each.form == "log":
                    raise BtbeError(
                        f"--adjust {quoted(str(each))}: the {each.column} of a date is a category, with no log."
                    )
                name = each.column.casefold()
            else:
                name = self.table.name(position)
                name = name if self.table.matches(name) == [position] else f"column {position + 1}"
                positions[name] = position
            adjustments.append(each._replace(column=name))
        return tuple(dict.fromkeys(adjustments)), positions

    def term(self, flag: str, name: str, notes: list[str]) -> int | None:
        """None for the hour, the weekday or the month of a unit's date."""
        if name.strip().casefold() not in CALENDAR_TERMS:
            return self.position(flag, name)
        if not self.table.matches(name):
            return None
        notes.append(f"Took {quoted(name)} from the file's column of that name, and not from a date.")
        return self.position(flag, name)

    def _fitted_terms(self, options: ReadOptions, usual: UsualOptions) -> tuple[tuple[Adjustment, ...], dict[str, int]]:
        table, fitted = self.table, {term.column for term in usual.terms}
        adjustments = [Adjustment(text) if text in fitted else adjustment_in(table, text) for text in usual.adjust]
        if options.adjust:
            told = {self._key(adjustment_in(table, text)) for text in options.adjust}
            if told != set(map(self._key, adjustments)):
                raise BtbeError(
                    f"A saved chart keeps its own terms: {typed_options({'adjust': usual.adjust})}. Leave out "
                    "--adjust, or fit it again."
                )
        positions = {}
        for name in (each.column for each in adjustments if each.column not in usual.from_date):
            if not table.matches(name):
                raise BtbeError(
                    f"The chart is adjusted for {quoted(name)}, and this file has no such column."
                    f"{nearest(name, table.header)} Add it, with blanks where it is not known. {self.inventory}"
                )
            positions[name] = self.position("--adjust", name)
        return tuple(adjustments), positions

    def _key(self, adjustment: Adjustment) -> Adjustment:
        position = None if self.table.matches(adjustment.column) else self._numbered(adjustment.column)
        return adjustment._replace(
            column=header_key(adjustment.column if position is None else self.table.name(position))
        )

    def until(self, text: str | None, used: set[int | None]) -> int | None:
        """None unless it names a column. A bare number is a time, so a position is written as "column 4"."""
        if text is None:
            return None
        if self.table.matches(text):
            return self.position("--until", text)
        position = self._numbered(text)
        if position is not None and position not in used:
            cells = self.table.grid.column(position, self._preview)
            if any(map(is_value, cells)):
                raise BtbeError(
                    f"--until {text} may be a time or the column {quoted(self.table.name(position))}. "
                    f"Write {text}.0 for the time, or 'column {text}' for the column."
                )
        return None

    def stages(self, options: ReadOptions) -> tuple[int, ...]:
        if len(options.stages) == 1 and len(self.present) == 2 and not (options.delimiter or options.observed):
            self._check_decimal_commas("If there is one, give --stage its header; if two, give --delimiter comma.")
            self._check_lost_decimals(options)
        return tuple(self.position("--stage", name) for name in options.stages)

    def two_times(self, options: ReadOptions) -> tuple[int, ...]:
        x1, x2 = (
            self.find(f"--{name}", given or (name if self.table.matches(name) else None))
            for name, given in (("x1", options.x1), ("x2", options.x2))
        )
        if x1 is None or x2 is None:
            self._check_only_two()
            spare = (position for position in self.present if position not in (x1, x2))
            return next(spare) if x1 is None else x1, next(spare) if x2 is None else x2
        return x1, x2

    def _numbered(self, name: str) -> int | None:
        return int(name) - 1 if re.fullmatch("[0-9]{1,6}", name) and 1 <= int(name) <= self.table.width else None

    def _check_only_two(self) -> None:
        table = self.table
        if len(self.present) < 2:
            raise BtbeError(
                f"Two columns of times are needed, and the file has one: it begins {quoted(table.grid.text(0))}. "
                "If an unusual mark separates its columns, give --delimiter."
            )
        if len(self.present) > 2:
            raise BtbeError(f"Say which columns hold the times, with --x1 and --x2. {self.inventory}")
        self._check_decimal_commas("If there are two, give --x1 1 --x2 2.")

    def _check_lost_decimals(self, options: ReadOptions) -> None:
        """With no header, 3,5 is one number or two cells, and an option that uses the second says which."""
        table, others = self.table, (options.start, options.id, options.count, options.dated, *options.where)
        if table.header or table.grid.delimiter != "," or any(others) or table.matches(options.until or ""):
            return
        lines = [",".join(table.grid.row(index)) for index in self._preview]
        if self.position("--stage", options.stages[0]) == 0 and all(map(_WITH_DECIMAL_COMMA.fullmatch, lines)):
            raise BtbeError(
                f"{quoted(lines[0])} may be one number with a decimal comma, or two columns. If it is one, give "
                "--delimiter tab; if two, give --delimiter comma."
            )

    def _check_decimal_commas(self, remedy: str) -> None:
        table = self.table
        if not table.header and table.top and table.grid.delimiter == ",":
            above = table.grid.text(table.top - 1)
            if " " not in above and not above.startswith("#"):
                raise BtbeError(
                    f"{quoted(above)} may head one column of numbers with decimal commas, or be a title above "
                    f"two columns. {remedy}"
                )
