"""The superimposed stream: each vector's first event and then its second, with limits and verdicts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, UNTIED
from btbe.charts.limits import Limits
from btbe.inputs import Flags

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from btbe.charts.chart import Chart

Codes = NDArray[np.int8]

# A stream holds a case and a signal as an index into these.
CASE_NAMES = (*CASES, None)  # None: a time was censored before either event, so the order is unknown
SIGNAL_NAMES = (None, "lower", "upper", "overdue")
TIE, UNKNOWN = 2, 3
LOWER, UPPER, OVERDUE = 1, 2, 3
_BLOCK = 65_536  # vectors at a time, which stay in the processor's cache


@dataclass(frozen=True)
class Stream:
    """One entry for each event."""

    vector: NDArray[np.intp]  # from 1
    order: Codes
    case: Codes
    value: Array
    observed: Flags
    lcl: Array
    ucl: Array
    signal: Codes


class Events:
    """What `Chart.run` found."""

    def __init__(self, chart: "Chart", x1: Array, x2: Array, stream: Stream) -> None:
        self.chart = chart
        self._x1, self._x2, self._stream = x1, x2, stream

    def __len__(self) -> int:
        return len(self._stream.value)

    def __repr__(self) -> str:
        return f"<{len(self)} events of {len(self._x1)} vectors, with {np.count_nonzero(self._stream.signal)} signals>"

    @property
    def warnings(self) -> list[str]:
        """A sentence for each kind of vector that could not be judged in the usual way."""
        return describe(self._unusual())

    def to_frame(self) -> "pd.DataFrame":
        """A row for each event: vector, order, first, value, lcl, ucl and signal.

        If any event is censored or is of a case that the model rules out, a column `note` says so.
        """
        import pandas as pd

        return pd.DataFrame({name: pd.Series(column, dtype=column.dtype) for name, column in self._columns().items()})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The stream with its moving limits. Each signal is marked 1 or 2, for the first or second event."""
        from btbe.plots.events import plot_stream

        return plot_stream(self, ax)

    def plot_plane(self, ax: "Axes | None" = None) -> "Axes":
        """The vectors in the x1-x2 plane, with the limits of both events."""
        from btbe.plots.events import plot_plane

        return plot_plane(self, ax)

    def _columns(self) -> dict[str, NDArray[Any]]:
        stream = self._stream
        columns = {
            "vector": stream.vector,
            "order": stream.order.astype(int),
            "first": np.array(CASE_NAMES, object)[stream.case],
            "value": stream.value,
            "lcl": stream.lcl,
            "ucl": stream.ucl,
            "signal": np.array(SIGNAL_NAMES, object)[stream.signal],
        }
        unexpected = np.isin(stream.case, [code for code in self._surprises() if code != UNKNOWN])
        if unexpected.any() or not stream.observed.all():
            labels = np.array([None, "unexpected order", "unexpected tie", "censored"], object)
            columns["note"] = labels[np.where(stream.observed, unexpected * (1 + (stream.case == TIE)), 3)]
        return columns

    def _unusual(self) -> dict[str, NDArray[np.intp]]:
        stream, firsts = self._stream, self._stream.order == 1
        kinds = {what: stream.case == code for code, what in self._surprises().items()}
        zero = "a first event at 0 was taken as exact; if the times are rounded, its signals may be false"
        kinds[zero] = (stream.value == 0) & stream.observed
        return {what: stream.vector[rows & firsts] for what, rows in kinds.items()}

    def _surprises(self) -> dict[int, str]:
        pooled = "was judged against the limits of min(x1, x2) with the cases pooled"
        surprises = {
            code: f"a tie, which the model rules out (times may be rounded), is one event and {pooled}"
            if case == "tie"
            else f"x{case} came first, which the model rules out, and {pooled}"
            for code, case in enumerate(CASES)
            if case not in self.chart.model._laws.cases
        }
        unknown = "the earlier time is censored, so the order is unknown and only the wait up to it was judged"
        return surprises | {UNKNOWN: unknown}


def describe(unusual: dict[str, NDArray[np.intp]], rows: NDArray[np.int64] | None = None) -> list[str]:
    """A sentence for each kind of unusual vector. With a file's `rows`, it names those in place of positions."""
    sentences = []
    for what, vectors in unusual.items():
        if vectors.size:
            shown = vectors[:5] if rows is None else rows[vectors[:5] - 1]
            listed = "row " * (rows is not None) + ", ".join(map(str, shown)) + ", ..." * (vectors.size > 5)
            sentences.append(f"{vectors.size} vector(s) ({listed}): {what}.")
    return sentences


def judge(chart: "Chart", x1: Array, x2: Array, observed1: Flags, observed2: Flags) -> Events:
    case, observed = cases_of(x1, x2, observed1, observed2)
    count = len(case) + np.count_nonzero(case < TIE)
    columns = [np.empty(count, kind) for kind in (np.intp, np.int8, np.int8, float, bool, float, float, np.int8)]
    done = 0
    for start in range(0, len(case), _BLOCK):
        rows = slice(start, start + _BLOCK)
        # Each vector has two slots, and a tie or an unknown order leaves its second empty.
        slots = np.flatnonzero(np.column_stack([np.ones_like(case[rows], bool), case[rows] < TIE]))
        block = Stream(*(column[done : done + slots.size] for column in columns))
        np.add(slots >> 1, start + 1, out=block.vector)
        np.add(slots.astype(np.int8) & 1, 1, out=block.order)
        _fill(block, slots, chart._limits, case[rows], observed[rows], x1[rows], x2[rows])
        done += slots.size
    return Events(chart, x1.copy(), x2.copy(), Stream(*columns))


def _fill(block: Stream, slots: Any, limits: Limits, case: Codes, observed: Flags, x1: Array, x2: Array) -> None:
    t = np.minimum(x1, x2)
    lcl, ucl = _limits(limits, case, t)
    times = np.column_stack([t, np.maximum(x1, x2)])
    for pairs, column in ((times, block.value), (observed, block.observed), (lcl, block.lcl), (ucl, block.ucl)):
        pairs.take(slots, out=column, mode="clip")
    case.take(slots >> 1, out=block.case, mode="clip")
    late = (block.value > block.ucl).view(np.int8) * (np.int8(OVERDUE) - block.observed)  # UPPER if it was seen
    np.add(late, (block.value < block.lcl) & block.observed, out=block.signal)


def cases_of(x1: Array, x2: Array, observed1: Flags, observed2: Flags) -> tuple[Codes, Flags]:
    """Each vector's case, and whether its first and its second event were seen.

    An event comes before a censoring at the same time.
    """
    case = (x2 < x1).view(np.int8) + (x1 == x2).view(np.int8) * np.int8(TIE)
    if observed1.all() and observed2.all():
        return case, np.ones((len(case), 2), bool)
    case[(case == TIE) & observed1 & ~observed2] = 0
    case[(case == TIE) & observed2 & ~observed1] = 1
    observed = np.where(
        (case == 1)[:, None], np.column_stack([observed2, observed1]), np.column_stack([observed1, observed2])
    )
    case[~observed[:, 0]] = UNKNOWN
    return case, observed


def _limits(limits: Limits, case: Codes, t: Array) -> tuple[Array, Array]:
    lcl, ucl = np.empty((2, len(case), 2))
    first = np.zeros((2, len(CASE_NAMES)))
    for code, name in enumerate(CASE_NAMES):
        if (rows := np.flatnonzero(case == code)).size:
            first[:, code] = (0, limits.overdue_first) if name is None else limits.first(name)
            if name in UNTIED:
                lcl[:, 1][rows], ucl[:, 1][rows] = limits.second(t[rows], code + 1)
    lcl[:, 0], ucl[:, 0] = first[0].take(case), first[1].take(case)
    return lcl, ucl
