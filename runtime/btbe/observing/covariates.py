"""What is known of each unit apart from its events: its covariates, its date, its group and its age at entry."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted

BLANK = -1  # the code of a unit with no category

_WEEKDAYS = ("Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday")  # from 1 January 1970
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
CALENDAR_TERMS = ("hour", "weekday", "month")
_FORM = re.compile(r"(category|log) ?\((.*)\)", re.DOTALL | re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Categories:
    """A column of text: each unit's place among the `names`, or BLANK."""

    codes: NDArray[np.int32]
    names: tuple[str, ...]

    @classmethod
    def of(cls, texts: Sequence[str | None]) -> "Categories":
        places = {name: place for place, name in enumerate(sorted({text for text in texts if text}))}
        return cls(np.array([places.get(text or "", BLANK) for text in texts], np.int32), tuple(places))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, units: Any) -> "Categories":
        return Categories(self.codes[units], self.names)


Column = Array | Categories  # amounts, with NaN for a blank, or categories


def as_categories(column: Column) -> Categories:
    if isinstance(column, Categories):
        return column
    values, codes = np.unique(column, return_inverse=True)
    names = tuple(f"{value:.15g}" for value in values[~np.isnan(values)])
    return Categories(np.where(np.isnan(column), BLANK, codes).astype(np.int32), names)


def as_amounts(column: Column, name: str) -> Array:
    if not isinstance(column, Categories):
        return column
    values = np.full(len(column.names) + 1, np.nan)  # the last is BLANK's
    for code in np.unique(column.codes[column.codes != BLANK]).tolist():
        try:
            values[code] = float(column.names[code])
        except ValueError:
            raise BtbeError(f"{quoted(name)} must hold numbers, and it holds {quoted(column.names[code])}.") from None
    return np.asarray(values[column.codes])


def calendar_column(term: str, days: Array) -> Categories:
    """The hour, the weekday or the month of some dates, which are local days since 1970."""
    whole = np.floor(days).astype(np.int64)
    if term == "hour":  # a date on the hour may be a rounding below it
        return Categories((np.floor(days * 24 + 1e-6) % 24).astype(np.int32), tuple(map(str, range(24))))
    if term == "weekday":
        return Categories((whole % 7).astype(np.int32), _WEEKDAYS)
    months = whole.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    return Categories((months % 12).astype(np.int32), _MONTHS)


class Adjustment(NamedTuple):
    """One `--adjust`, as the user wrote it."""

    column: str  # or one of the CALENDAR_TERMS
    form: Literal["category", "log"] | None = None  # with None, numbers are amounts and text is categories
    parameter: str | None = None  # the only one that depends on it

    @classmethod
    def parse(cls, text: str) -> "Adjustment":
        parameter, equals, term = (part.strip() for part in text.partition("="))
        if not equals or _FORM.fullmatch(text.strip()):
            parameter, equals, term = "", "", text.strip()
        found = _FORM.fullmatch(term)
        form: Any = found and found[1].lower()
        column = found[2].strip() if found else term
        if not column or (equals and not parameter):
            raise BtbeError(
                f"--adjust takes a term such as age, log(age) or category(ward), or PARAMETER=TERM, not {quoted(text)}."
            )
        return cls(column, form, parameter or None)

    def __str__(self) -> str:
        term = f"{self.form}({self.column})" if self.form else self.column
        return f"{self.parameter}={term}" if self.parameter else term


@dataclass(frozen=True, eq=False)
class OtherColumns:
    """Columns of a file that no option named, and that might be adjusted for. They hold a sample of its units."""

    columns: Mapping[str, Column]
    places: NDArray[np.int32]  # of each unit in the sample, or BLANK

    def __getitem__(self, units: Any) -> "OtherColumns":
        return OtherColumns(self.columns, self.places[units])

    def sample(self) -> tuple[NDArray[np.intp], dict[str, Column]]:
        """The units that are in the sample, from 0, and each column's values for them."""
        units = np.flatnonzero(self.places != BLANK)
        return units, {name: column[self.places[units]] for name, column in self.columns.items()}


@dataclass(frozen=True, eq=False)
class Covariates:
    """Each column has a value for each unit. Whatever the data lack is None."""

    columns: Mapping[str, Column] = field(default_factory=dict)  # by their names
    adjustments: tuple[Adjustment, ...] = ()  # that were asked for when the data were read
    entry: Array | None = None  # the age to which a unit had to last, to be in the data
    days: Array | None = None  # the unit's date: local days since 1970, or a day number. It may have a fraction.
    has_calendar: bool = False  # the days are dates, and not day numbers
    group: Categories | None = None
    others: OtherColumns | None = None  # only where nothing is adjusted for
    values: Array | None = None  # as a fit has coded them, in a column for each of its terms

    def __getitem__(self, units: Any) -> "Covariates":
        def some(column: Any) -> Any:
            return None if column is None else column[units]

        columns = {name: column[units] for name, column in self.columns.items()}
        rest = {name: some(getattr(self, name)) for name in ("entry", "days", "group", "others", "values")}
        return replace(self, columns=columns, **rest)

    @property
    def telling(self) -> list[Array]:
        """The columns in which two units with the same times must agree, to have the same likelihood."""
        return [*(() if self.values is None else self.values.T), *(() if self.entry is None else [self.entry])]

    def column(self, name: str) -> Column:
        """A column of the data, whose name may be in another case, or else a term of the unit's date."""
        spelled = {each.casefold(): each for each in self.columns}
        if (found := name if name in self.columns else spelled.get(name.casefold())) is not None:
            return self.columns[found]
        if name.casefold() in CALENDAR_TERMS and self.has_calendar and self.days is not None:
            return calendar_column(name.casefold(), self.days)
        needs = "their dates (--dated or --start)" if name.casefold() in CALENDAR_TERMS else "that column (--adjust)"
        raise BtbeError(f"The model is adjusted for {quoted(name)}, so read the units with {needs}.")
