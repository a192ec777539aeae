"""What a chart with memory found in a stream."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import CASES
from btbe.charts.events import CASE_NAMES, SIGNAL_NAMES, TIE, UNKNOWN, Codes, describe
from btbe.inputs import Flags
from btbe.memory.arrivals import ZERO_QUANTILE, Arrivals

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from btbe.memory.chart import MemoryChart


class MemoryEvents:
    """What `run` found, for a Cusum, an Ewma or a Mewma."""

    def __init__(
        self,
        chart: "MemoryChart",
        vectors: tuple[Array, Array, Flags, Flags],
        arrivals: Arrivals,
        statistic: Array,
        signal: Codes,
        details: dict[str, NDArray[Any]] | None = None,
    ) -> None:
        self.chart = chart
        self._x1, self._x2 = vectors[0].copy(), vectors[1].copy()
        self._arrivals, self._statistic, self._signal, self._details = arrivals, statistic, signal, details or {}

    def __len__(self) -> int:
        return len(self._statistic)

    def __repr__(self) -> str:
        return f"<{len(self)} events of {len(self._x1)} vectors, with {np.count_nonzero(self._signal)} signals>"

    @property
    def warnings(self) -> list[str]:
        """A sentence for each kind of vector that could not be scored in the usual way."""
        return describe(self._unusual())

    def _unusual(self) -> dict[str, NDArray[np.intp]]:
        arrivals = self._arrivals
        kinds = {
            f"{'a tie (times may be rounded)' if code == TIE else f'x{code + 1} came first'}, which the model rules "
            f"out; it {self.chart._treatment(CASES[code])}": arrivals.case == code
            for code in self._unexpected()
        }
        kinds["the earlier time is censored, so only the wait up to it was scored"] = arrivals.case == UNKNOWN
        if self.chart._moves_zeros:
            zero = f"a first event at time 0 was taken as rounded, and scored at its {ZERO_QUANTILE:.0%} quantile"
            kinds[zero] = (arrivals.t == 0) & arrivals.observed
        return {what: np.unique(arrivals.vector[rows]) for what, rows in kinds.items()}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each event: vector, order, first, value, statistic, threshold and signal.

        At a signal, a Cusum adds the `member` that fired, and `since`, the vector at which its sum left zero.
        If any event is censored or is of a case that the model rules out, a column `note` says so.
        """
        import pandas as pd

        return pd.DataFrame(
            {
                name: pd.Series(column, dtype="Int64" if name == "since" else column.dtype)
                for name, column in self._columns().items()
            }
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The statistic after each event, with its threshold and signals."""
        from btbe.plots.memory import plot_statistic

        return plot_statistic(self, ax)

    def plot_plane(self, ax: "Axes | None" = None) -> "Axes":
        """The vectors in the x1-x2 plane, with those that signalled marked."""
        from btbe.plots.memory import plot_plane

        return plot_plane(self, ax)

    def _columns(self) -> dict[str, NDArray[Any]]:
        arrivals = self._arrivals
        columns = {
            "vector": arrivals.vector,
            "order": arrivals.order.astype(int),
            "first": np.array(CASE_NAMES, object)[arrivals.case],
            "value": arrivals.value,
            "statistic": self._statistic,
            "threshold": np.full(len(self), self.chart.threshold),
            "signal": np.array(SIGNAL_NAMES, object)[self._signal],
            **self._details,
        }
        notes = np.full(len(self), None)
        for code in self._unexpected():
            notes[arrivals.case == code] = "unexpected tie" if code == TIE else "unexpected order"
        notes[~arrivals.observed] = "censored"
        return columns | {"note": notes} if notes.any() else columns

    def _unexpected(self) -> list[int]:
        return [code for code, case in enumerate(CASES) if case not in self.chart.model._laws.cases]
