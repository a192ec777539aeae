"""The options of every command that reads a data file."""

import dataclasses
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from btbe.charts.design import Design
from btbe.errors import BtbeError
from btbe_cli.progress import progress

if TYPE_CHECKING:
    from btbe.reading import Units, Vectors

DataFile = Annotated[
    str,
    typer.Argument(
        metavar="DATA", help="A CSV, TSV, xlsx or Parquet file, also as .gz or .zip; or - for standard input."
    ),
]
_LOG, _PATHWAY, _UNITS = "Data file that is a log", "Data file of a pathway", "Units that differ"


def _option(flag: str, metavar: str | None, text: str, panel: str = "Data file") -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False, rich_help_panel=panel)


@dataclasses.dataclass(frozen=True)
class DataOptions:
    x1: Annotated[
        str | None,
        _option("--x1", "COL", "Times of event 1, by header or position. Default: x1, or the first of two columns."),
    ] = None
    x2: Annotated[str | None, _option("--x2", "COL", "Times of event 2, likewise.")] = None
    observed1: Annotated[
        str | None,
        _option(
            "--observed1", "COL[=VALUE]", "Where x1 was seen: 1, true or yes, or that value. Elsewhere it is censored."
        ),
    ] = None
    observed2: Annotated[str | None, _option("--observed2", "COL[=VALUE]", "The same for x2.")] = None
    censored1: Annotated[str | None, _option("--censored1", "COL[=VALUE]", "The reverse of --observed1.")] = None
    censored2: Annotated[str | None, _option("--censored2", "COL[=VALUE]", "The reverse of --observed2.")] = None
    until: Annotated[
        str | None, _option("--until", "COL|TIME", "When watching ended. An event with no time is censored then.")
    ] = None
    stages: Annotated[
        list[str] | None,
        _option("--stage", "NAME", "An event: a column, or a value of --event. Repeat it for each.", _PATHWAY),
    ] = None
    observed: Annotated[
        list[str] | None,
        _option(
            "--observed", "COL[=VALUE]", "Whether the event was seen: once for each stage, or once for a log.", _PATHWAY
        ),
    ] = None
    in_order: Annotated[
        bool | None,
        _option("--in-order/--no-in-order", None, "The stages come in the order given, or the row is bad.", _PATHWAY),
    ] = None
    blanks: Annotated[
        str | None, _option("--blanks", "unrecorded", "A blank was not recorded, and is not still awaited.", _PATHWAY)
    ] = None
    event: Annotated[
        str | None,
        _option("--event", "COL", "For a row for each event: --stage, --x1, --x2 and --start name its values.", _LOG),
    ] = None
    time: Annotated[str | None, _option("--time", "COL", "Each event's time. --id names its unit.", _LOG)] = None
    repeats: Annotated[
        str | None, _option("--repeats", "first|last|all", "Which of a unit's repeated events to take.", _LOG)
    ] = None
    where: Annotated[
        list[str] | None,
        _option(
            "--where", "COL=VALUE", "Keep only the rows with this value. Also !=, <, <=, > and >=. May be repeated."
        ),
    ] = None
    adjust: Annotated[
        list[str] | None,
        _option(
            "--adjust",
            "[PARAMETER=]TERM",
            "Judge each unit against what is normal for its COL, category(COL), log(COL), hour, weekday or month. "
            "May be repeated.",
            _UNITS,
        ),
    ] = None
    entry: Annotated[
        str | None, _option("--entry", "COL|DATE", "The age or the date at which a unit's watching began.", _UNITS)
    ] = None
    by: Annotated[str | None, _option("--by", "COL", "Judge each group apart too, against one standard.", _UNITS)] = (
        None
    )
    id: Annotated[
        str | None, _option("--id", "COL", "Names each vector. Default: the first unused column, if it has no repeats.")
    ] = None
    start: Annotated[str | None, _option("--start", "COL", "The date from which the times are counted.")] = None
    dated: Annotated[
        str | None, _option("--dated", "COL", "The date or day number, where the times are durations or times of day.")
    ] = None
    count: Annotated[str | None, _option("--count", "COL", "How many units the row stands for.")] = None
    time_unit: Annotated[
        str | None, _option("--time-unit", "UNIT", "The unit of the times: seconds, minutes, hours, days or weeks.")
    ] = None
    skip_invalid: Annotated[
        bool, _option("--skip-invalid", None, "Leave out rows that cannot be read, and list them.")
    ] = False
    decimal: Annotated[str | None, _option("--decimal", "MARK", "point or comma: settles 1,234.")] = None
    date_order: Annotated[str | None, _option("--date-order", "ORDER", "dmy, mdy or ymd: settles 03/04/2024.")] = None
    delimiter: Annotated[
        str | None, _option("--delimiter", "MARK", "tab, space or one character. Default: detected.")
    ] = None
    encoding: Annotated[str | None, _option("--encoding", "NAME", "Such as utf-8 or cp1250. Default: detected.")] = None
    sheet: Annotated[str | None, _option("--sheet", "NAME", "The sheet of a workbook, by name or position.")] = None

    def read(
        self, path: str, saved: Design[Any] | None = None, terminal: Sequence[str] | None = None, for_pair: bool = False
    ) -> tuple["Vectors | Units", dict[str, str]]:
        """The vectors or a pathway's units in a file, or on standard input for "-", and the options to remember.

        A `saved` chart lends its own options. `terminal` is what --terminal names. Two stages are read as x1 and x2
        `for_pair`, as they are for a pair's chart. The caller shows the notes and warnings.
        """
        from btbe.reading import ReadOptions
        from btbe.reading.options import UsualOptions
        from btbe.reading.remembered import options_of, stages_of_chart
        from btbe.reading.vectors import read_as_usual

        progress.stage("Reading the data")
        options = dataclasses.asdict(self)
        options["where"] = self.where or ()
        told = ReadOptions(**options, terminal=terminal or ())
        if not saved:
            return read_as_usual(path, told, UsualOptions(), for_pair)
        stages = stages_of_chart(saved)
        if stages and terminal and {*map(stages.code, terminal)} != {*stages.terminal_codes}:
            raise BtbeError("A saved chart keeps its own terminal stages. Leave out --terminal, or fit it again.")
        return read_as_usual(path, told, options_of(saved), for_pair=not stages)
