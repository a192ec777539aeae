"""What a user may say about a data file."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from btbe.errors import BtbeError, nearest, quoted
from btbe.families.regression import Term
from btbe.observing.histories import MOST_STAGES
from btbe.time_units import SECONDS_IN

MOST_TERMS = 50
DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
DATE_ORDERS = ("dmy", "mdy", "ymd")
REPEATS = ("first", "last", "all")
BLANKS = ("unrecorded",)
DELIMITERS = {"tab": "\t", "\\t": "\t", "semicolon": ";", "comma": ",", "space": " "}
STATUS_OPTIONS = ("observed", "observed1", "observed2", "censored1", "censored2")
_SIGNS = ("!=", "<=", ">=", "=", "<", ">")
_CONDITION = re.compile(f"(.*?)({'|'.join(_SIGNS)})(.*)", re.DOTALL)


class Condition(NamedTuple):
    """One --where."""

    column: str
    sign: str
    value: str

    @classmethod
    def of(cls, given: Any) -> "Condition":
        """From text such as age>=65, a (column, value) pair, or a (column, sign, value) triple."""
        if isinstance(given, str):
            if not ((found := _CONDITION.fullmatch(given)) and found[1].strip()):
                raise BtbeError(
                    f"--where takes COL=VALUE, such as group=adult, or a comparison, such as 'age>=65', and not "
                    f"{quoted(given)}. In a shell, a comparison needs its quotes."
                )
            return cls(found[1].strip(), found[2], found[3].strip())
        parts = [*map(str, given)] if isinstance(given, Iterable) else []
        if len(parts) == 2:
            parts.insert(1, "=")
        if len(parts) != 3 or parts[1] not in _SIGNS:
            raise BtbeError(
                f"where holds (column, value) or (column, sign, value), with a sign among {' '.join(_SIGNS)}, and "
                f"not {quoted(given)}."
            )
        return cls(*parts)

    def __str__(self) -> str:
        return "".join(self)


@dataclass(frozen=True)
class ReadOptions:
    """The command line's "Data file" options. A column is its header, or its position from 1.

    `where` holds (column, value) pairs, (column, sign, value) triples, or text such as "age>=65".
    `stages` names a pathway's events, in place of a pair's `x1` and `x2`, and
    `observed` may then hold a column for each. With `event`, the file has a row for each event, and those names and
    `start` are values of that column. `adjust` holds terms, such as "age" or "shape=category(ward)". Whatever is
    None is worked out from the file.
    """

    x1: str | None = None
    x2: str | None = None
    observed1: str | None = None
    observed2: str | None = None
    where: Sequence[str | tuple[Any, ...]] = ()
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
    observed: str | Sequence[str] | None = None
    until: str | None = None
    censored1: str | None = None
    censored2: str | None = None
    count: str | None = None
    dated: str | None = None
    repeats: str | None = None
    stages: Sequence[str] = ()
    terminal: Sequence[str] = ()
    in_order: bool | None = None
    blanks: str | None = None
    adjust: Sequence[str] = ()
    entry: str | None = None
    by: str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():  # a code, a position or a date may be given as such
            if name in ("stages", "terminal", "adjust", "from_date"):
                object.__setattr__(self, name, _as_texts(value))
            elif name == "observed":
                each = _as_texts(value)
                object.__setattr__(self, name, each if len(each) > 1 else next(iter(each), None))
            elif name not in ("where", "skip_invalid", "terms", "is_of_chart") and value is not None:
                object.__setattr__(self, name, bool(value) if name == "in_order" else str(value))
        where = [(each.column, each.value) if each.sign == "=" else tuple(each) for each in conditions(self)]
        object.__setattr__(self, "where", tuple(where))
        _check_choice("--time-unit", self.time_unit, SECONDS_IN)
        _check_choice("--decimal", self.decimal, DECIMAL_MARKS)
        _check_choice("--date-order", self.date_order, DATE_ORDERS)
        _check_choice("--repeats", self.repeats or None, REPEATS)
        _check_choice("--blanks", self.blanks or None, BLANKS)
        if len(self.stages) > MOST_STAGES:
            raise BtbeError(f"--stage is given {len(self.stages):,} times, and {MOST_STAGES} stages are the limit.")
        if self.stages and (self.x1 or self.x2):
            raise BtbeError("Give --stage for each event, or else --x1 and --x2 for a pair, and not both.")
        if not all(name.strip() for name in self.stages):
            raise BtbeError("--stage needs the name of a column or an event, and one is empty.")
        if len(self.adjust) > MOST_TERMS:
            raise BtbeError(f"--adjust is given {len(self.adjust):,} times, and {MOST_TERMS} terms are the limit.")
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
            times = [*([name for name in (self.x1, self.x2, *self.stages) if name] or ["x1", "x2"]), self.start]
        flags = [flag for flag in _statuses(self) if "=" not in flag]
        others = self.id, self.count, self.dated, *(each.column for each in conditions(self))
        return tuple(name for name in (*times, *flags, *others) if name)


@dataclass(frozen=True)
class UsualOptions(ReadOptions):
    """The options of a chart's fit, and what that fit saw in its file."""

    events: str | None = None  # those of its log, one on each line
    silence: str | None = None  # the time from the file's last date to --until
    from_date: Sequence[str] = ()  # the terms that came from the units' dates, and not from columns
    terms: tuple[Term, ...] = ()  # of its model
    is_of_chart: bool = False  # there is a chart, even if it remembers nothing


_Options = TypeVar("_Options", bound=ReadOptions)


def conditions(options: ReadOptions) -> list[Condition]:
    return [Condition.of(each) for each in ([options.where] if isinstance(options.where, str) else options.where)]


def pathway_flags(options: ReadOptions) -> list[str]:
    """Those that are given, of the flags that a pair's times have no use for."""
    given = {"--in-order": options.in_order, "--blanks": options.blanks, "--repeats all": options.repeats == "all"}
    return [flag for flag, value in given.items() if value]


def as_pair(options: _Options) -> _Options:
    """With two stages as x1 and x2."""
    if len(options.stages) != 2:
        return options
    return replace(options, x1=options.stages[0], x2=options.stages[1], stages=())


def time_flags(options: ReadOptions) -> list[str]:
    """A key for each of the times, whose first word is the flag that names it."""
    return [f"--stage {place + 1}" for place in range(len(options.stages))] or ["--x1", "--x2"]


def known_words(options: ReadOptions) -> tuple[str, ...]:
    """Text that the file is known to hold."""
    flags = [part for flag in _statuses(options) for part in flag.split("=")]
    values = [options.x1, options.x2, *options.stages, options.start, options.until, *flags]
    values += [*options.adjust, options.entry, options.by]
    return (*options.headers, *(value for value in (*values, *(each.value for each in conditions(options))) if value))


def values_of(options: ReadOptions, name: str) -> tuple[str, ...]:
    """Of an option that may be given several times, once or not at all."""
    return _as_texts(getattr(options, name))


def _statuses(options: ReadOptions) -> list[str]:
    return [flag for name in STATUS_OPTIONS for flag in values_of(options, name) if flag]


def _as_texts(value: Any) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return () if value is None else (str(value),)
    return tuple("" if each is None else str(each) for each in value)


def _check_choice(flag: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        words = ", ".join(choice for choice in choices if choice.isalpha())
        raise BtbeError(f"{flag} takes one of {words}, not {quoted(value)}.{nearest(value, choices)}")
