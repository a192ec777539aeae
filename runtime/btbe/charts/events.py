"""What `run` returns, for every kind of chart."""

from typing import TYPE_CHECKING, Any, Generic, TypeVar

from btbe.charts.design import FitRecord
from btbe.judges.run import Run
from btbe.naming import Named, as_named
from btbe.verdict.verdict import Verdict, verdict_on

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_Chart = TypeVar("_Chart", covariant=True)


class Events(Generic[_Chart]):
    """Each vector's first event and then its second, with their verdicts."""

    def __init__(self, chart: _Chart, run: Run[Any], fit: FitRecord | None) -> None:
        self.chart, self._run, self._fit = chart, run, fit
        self._verdict: Verdict | None = None

    def __len__(self) -> int:
        return len(self._run)

    def __repr__(self) -> str:
        return f"<{len(self)} events of {len(self._run.sample)} vectors, with {self._run.signals} signals>"

    @property
    def warnings(self) -> list[str]:
        """A sentence for each kind of vector that could not be judged in the usual way."""
        return self._run.warnings()

    @property
    def verdict(self) -> Verdict:
        """Whether the process changed anywhere in the run: `changed`, `p_value` and `since`. Print it to read how."""
        law, estimation = self._run.judge.law, self._fit.estimation if self._fit else None
        self._verdict = self._verdict or verdict_on(law, self._run.sample, estimation, law.events[1:])
        return self._verdict

    def to_frame(self) -> "pd.DataFrame":
        """A row for each event: vector, order, first, value, lcl, ucl and signal.

        A chart with memory has statistic and threshold in place of the limits. At a signal, a Cusum adds the `member`
        that fired, and `since`, the vector at which its sum left zero. If any event is censored or is of a case that
        the model rules out, a column `note` says so.
        """
        import pandas as pd

        columns = self._run.columns().items()
        return pd.DataFrame({name: pd.Series(c, dtype="Int64" if name == "since" else c.dtype) for name, c in columns})

    def plot(self, ax: "Axes | None" = None, vectors: Any = None) -> "Axes":
        """The events with their moving limits, or the statistic with its threshold.

        With the `vectors` that `read_vectors` gave, it uses their names and ids, and runs along their dates.
        """
        from btbe.plots.runs import plot_events

        return plot_events(self._run, self._named(vectors), ax)

    def plot_plane(self, ax: "Axes | None" = None, vectors: Any = None) -> "Axes":
        """The vectors in the x1-x2 plane, with their signals and any limits."""
        from btbe.plots.runs import plot_plane

        return plot_plane(self._run, self._named(vectors), ax)

    def _named(self, vectors: Any) -> Named:
        return as_named(vectors, len(self._run.sample), self._run.judge.observation.time_unit)
