"""What a user may say about a data file."""

from collections.abc import Collection
from dataclasses import dataclass

from btbe.errors import BtbeError, nearest, quoted
from btbe.time_units import SECONDS_IN

DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
DATE_ORDERS = ("dmy", "mdy", "ymd")
REPEATS = ("first", "last")
DELIMITERS = {"tab": "\t", "\\t": "\t", "semicolon": ";", "comma": ",", "space": " "}
STATUS_OPTIONS = ("observed", "observed1", "observed2", "censored1", "censored2")


@dataclass(frozen=True)
class ReadOptions:
    """The command line's "Data file" options. A column is its header, or its position from 1.

    `where` holds (column, value) pairs. With `event`, the file has a row for each event, and `x1`, `x2` and `start`
    are values of that column. Whatever is None is worked out from the file.
    """

    x1: str | None = None
    x2: str | None = None
    observed1: str | None = None
    observed2: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    id: str | None = None
    start: str | None = None
    time_unit: str | None = None
    skip_invalid: bool = False
    decimal: str | None = None
    date_order: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    event: str | None = None
    time: str | None = None
    observed: str | None = None
    until: str | None = None
    censored1: str | None = None
    censored2: str | None = None
    count: str | None = None
    dated: str | None = None
    repeats: str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():  # a code, a position or a date may be given as such
            if name not in ("where", "skip_invalid") and value is not None:
                object.__setattr__(self, name, str(value))
        object.__setattr__(self, "where", tuple((str(name), str(value)) for name, value in self.where))
        _check_choice("--time-unit", self.time_unit, SECONDS_IN)
        _check_choice("--decimal", self.decimal, DECIMAL_MARKS)
        _check_choice("--date-order", self.date_order, DATE_ORDERS)
        _check_choice("--repeats", self.repeats or None, REPEATS)
        mark = self.delimiter_mark
        if mark is not None and (len(mark) != 1 or mark.isalnum() or mark in '"\r\n.'):
            raise BtbeError(
                f"--delimiter takes tab, space or one mark such as ';' or '|', not {quoted(self.delimiter)}."
            )

    @property
    def delimiter_mark(self) -> str | None:
        return None if self.delimiter is None else DELIMITERS.get(self.delimiter, self.delimiter)

    @property
    def headers(self) -> tuple[str, ...]:
        """The headers to look for, which tell the header row, the sheet and the delimiter from others."""
        if self.event:
            times = [self.event, self.time]
        else:
            times = [*([name for name in (self.x1, self.x2) if name] or ["x1", "x2"]), self.start]
        flags = [flag for flag in _statuses(self) if "=" not in flag]
        others = self.id, self.count, self.dated, *(name for name, _ in self.where)
        return tuple(name for name in (*times, *flags, *others) if name)


@dataclass(frozen=True)
class UsualOptions(ReadOptions):
    """The options of a chart's fit, and what that fit saw in its file."""

    events: str | None = None  # those of its log, one on each line
    silence: str | None = None  # the time from the file's last date to --until


def known_words(options: ReadOptions) -> tuple[str, ...]:
    """Text that the file is known to hold."""
    flags = [part for flag in _statuses(options) for part in flag.split("=")]
    values = [options.x1, options.x2, options.start, options.until, *flags, *(value for _, value in options.where)]
    return (*options.headers, *(value for value in values if value))


def _statuses(options: ReadOptions) -> list[str]:
    return [flag for name in STATUS_OPTIONS if (flag := getattr(options, name))]


def _check_choice(flag: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        words = ", ".join(choice for choice in choices if choice.isalpha())
        raise BtbeError(f"{flag} takes one of {words}, not {quoted(value)}.{nearest(value, choices)}")
