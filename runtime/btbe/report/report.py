"""The report as users hold it in Python: a summary, data frames, plots and the page."""

import functools
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from btbe.charts.base import ControlChart, design_of
from btbe.errors import BtbeError, quoted
from btbe.observing.given import is_whole
from btbe.observing.histories import Stages
from btbe.observing.observation import as_observation
from btbe.report.eras import ALPHA, Data, fitted_chart
from btbe.report.review import Review
from btbe.report.summary import Summary
from btbe.report.tables import GROUP_COLUMNS, PERIOD_COLUMNS, Stage, Table
from btbe.text_table import as_html, as_text
from btbe.verdict.verdict import Verdict

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Report:
    """What `btbe chart` finds in the units that `read_vectors` gave. Print it, or show it in a notebook.

    Give a `chart`, or else a `baseline` such as "2013-01-01..2013-03-31", to which `family` is fitted. That and
    `exclude` may be lists. `period` is "day", "week", "month" or "quarter". `target` maps stages to times from
    the start.
    """

    def __init__(
        self,
        data: Data,
        chart: ControlChart[Any] | None = None,
        *,
        baseline: str | Sequence[str] = (),
        exclude: str | Sequence[str] = (),
        period: str | None = None,
        target: Mapping[str, float] | None = None,
        family: Any = "auto",
    ) -> None:
        if not is_whole(data):
            raise BtbeError("A Report takes what btbe.reading.read_vectors gave, which also reads a DataFrame.")
        if (chart is None) != bool(baseline) or (chart is not None and family != "auto"):
            raise BtbeError("Give either a chart, or a baseline with any family to fit to it, and not both.")
        if not isinstance(target, Mapping | None):
            raise BtbeError("target must map stages to times, such as {'departed': 45}.")
        if chart is not None:
            design_of(chart)  # which refuses anything else
        observation = as_observation(time_unit=data.time_unit)
        fitter = functools.partial(
            fitted_chart, family=family, observation=observation, design=lambda fit: fit.chart(alpha=ALPHA), reading={}
        )
        self._review = Review(chart or fitter, data, _texts(baseline), _texts(exclude), period, target)
        self._summary = Summary(self._review)

    @property
    def chart(self) -> Any:
        """The one that was given, or that of the last baseline."""
        return self._review.chart

    @property
    def verdict(self) -> Verdict:
        """On the units outside the baselines and the exclusions."""
        return self._review.verdict

    @property
    def warnings(self) -> list[str]:
        return [*self._review.doubts, *self._review.run_warnings, *self._review.chart_warnings]

    @property
    def stages(self) -> "pd.DataFrame":
        """Each stage's figures in the baseline, now, and in the latest period."""
        import pandas as pd

        numbers = ["median", "p90", "within_target", "median_wait"]
        columns = ["stage", "when", "count", "events", *numbers, "after"]
        return pd.DataFrame(self._review.then_and_now, columns=columns).astype(dict.fromkeys(numbers, float))

    @property
    def periods(self) -> "pd.DataFrame":
        """A row for each period and stage. It is empty if the units have no dates."""
        frame = _frame(self._review.periods, PERIOD_COLUMNS)
        return frame.astype({"start": "datetime64[s]" if self._review.calendar.has_dates else int})

    @property
    def groups(self) -> "pd.DataFrame":
        """A row for each stage and group, the worst first. It is empty unless the units were read with `by`."""
        return _frame(self._review.groups, GROUP_COLUMNS)

    def plot(self, stage: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """One stage by period, by default the first, against what was expected."""
        from btbe.report.pictures import plot_stage

        return plot_stage(self._summary, found := self._stage(stage), self._review.plotted(found), ax)

    def plot_groups(self, stage: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """The funnel plot of one stage, by default the first."""
        from btbe.report.pictures import plot_groups

        if (found := self._stage(stage)) not in self._review.by_group:
            raise BtbeError("The units have no groups. Read them with ReadOptions(by=...).")
        return plot_groups(self._summary, found, ax)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page, as one HTML file."""
        from btbe.report.page import write_report

        write_report(Path(path), self._summary, "")

    def _stage(self, name: str | None) -> Stage:
        stages, names = self._review.stages, self._review.naming.names
        event = None if name is None else Stages(names).code(name)
        if not (found := [each for each in stages if event in (None, each.event)]):
            raise BtbeError(f"There is nothing to plot for {quoted(name or names[0])}.")
        return found[0]

    def __repr__(self) -> str:
        return as_text(self._summary.blocks())

    def _repr_html_(self) -> str:
        return as_html(self._summary.blocks())


def _texts(spans: Any) -> list[str]:
    """One span, or several. A date or a number stands for its text."""
    return [*map(str, spans)] if isinstance(spans, list | tuple) else [] if spans is None else [str(spans)]


def _frame(table: Table, columns: Sequence[str]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame({name: table.get(name, []) for name in columns})
