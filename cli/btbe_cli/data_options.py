"""The options of every command that reads a data file."""

import dataclasses
from typing import TYPE_CHECKING, Annotated, Any

import typer

from btbe.charts.design import Design
from btbe.errors import BtbeError, quoted
from btbe_cli.progress import progress

if TYPE_CHECKING:
    from btbe.reading import Vectors

DataFile = Annotated[
    str,
    typer.Argument(
        metavar="DATA", help="A CSV, TSV, xlsx or Parquet file, also as .gz or .zip; or - for standard input."
    ),
]
_LOG = "Data file that is a log"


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
    event: Annotated[
        str | None, _option("--event", "COL", "For a row for each event: --x1, --x2 and --start name its values.", _LOG)
    ] = None
    time: Annotated[str | None, _option("--time", "COL", "Each event's time. --id names its unit.", _LOG)] = None
    observed: Annotated[str | None, _option("--observed", "COL[=VALUE]", "Whether the event was seen.", _LOG)] = None
    repeats: Annotated[
        str | None, _option("--repeats", "first|last", "Which of a unit's repeated events to take.", _LOG)
    ] = None
    where: Annotated[
        list[str] | None, _option("--where", "COL=VALUE", "Keep only the rows with this value. May be repeated.")
    ] = None
    id: Annotated[
        str | None, _option("--id", "COL", "Names each vector. Default: the first unused column, if it has no repeats.")
    ] = None
    start: Annotated[str | None, _option("--start", "COL", "The date from which x1 and x2 are counted.")] = None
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

    def read(self, path: str, saved: Design[Any] | None = None) -> tuple["Vectors", dict[str, str]]:
        """The vectors in a file, or on standard input for "-", and the options for a chart to remember.

        A `saved` chart lends its own. The caller shows the vectors' notes and warnings.
        """
        from btbe.reading import ReadOptions
        from btbe.reading.remembered import usual_options
        from btbe.reading.vectors import read_as_usual

        progress.stage("Reading the data")
        options = dataclasses.asdict(self)
        options["where"] = tuple(map(_condition, self.where or ()))
        usual = usual_options(saved.reading, saved.judge.observation.time_unit) if saved else usual_options({}, None)
        return read_as_usual(path, ReadOptions(**options), usual)


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (equals and column.strip()):
        raise BtbeError(f"--where takes COL=VALUE, such as group=adult, not {quoted(text)}.")
    return column.strip(), value.strip()
