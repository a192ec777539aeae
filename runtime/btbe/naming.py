"""What a user calls the two times and the vectors, and the wording of events, counts and dates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from btbe.errors import BtbeError, printable
from btbe.time_units import SECONDS_IN

_LAST_DATE = 2e11  # seconds on, which is still before the year 9999


class Named(Protocol):
    """As the reader's `Vectors` are."""

    @property
    def names(self) -> tuple[str, str]: ...
    @property
    def labels(self) -> Sequence[str] | None: ...
    @property
    def starts(self) -> NDArray[Any] | None: ...
    @property
    def time_unit(self) -> str | None: ...


@dataclass(frozen=True)
class Unnamed:
    time_unit: str | None = None
    names: tuple[str, str] = ("x1", "x2")
    labels: None = None
    starts: None = None


def as_named(vectors: Any, count: int, time_unit: str | None) -> Named:
    if vectors is None:
        return Unnamed(time_unit)
    if not hasattr(vectors, "label_name") or len(vectors.x1) != count:
        raise BtbeError("vectors must be what read_vectors gave for the data that the chart was run on.")
    named: Named = vectors
    return named


def in_names(text: str, names: Sequence[str]) -> str:
    """btbe's own words, with the user's names for x1 and x2. Flags and quotations stay as they are."""
    return re.sub(
        r"(?<!\w)'[^']*'|(?<![\w-])x([12])(?![\w=])",
        lambda found: printable(names[int(found[1]) - 1]) if found[1] else found[0],
        text,
    )


def event_names(names: Sequence[str]) -> tuple[str, ...]:
    return "either event", *names, "both at once"


def counted(number: int, noun: str) -> str:
    """As in "1 signal" and "1,200 signals"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def dated_starts(named: Named) -> NDArray[np.datetime64] | None:
    """The starts, if they are dates."""
    return named.starts if named.starts is not None and named.starts.dtype.kind == "M" else None


def moments(times: NDArray[np.float64], named: Named) -> NDArray[Any]:
    """Times in calendar time, as dates if the starts are. They then count from the earliest."""
    if (starts := dated_starts(named)) is None or not starts.size:
        return times
    seconds = np.minimum(times * SECONDS_IN[named.time_unit or "seconds"], _LAST_DATE)
    return np.asarray(starts.min().astype("datetime64[s]") + seconds.round().astype("timedelta64[s]"))
