"""A chart's run over a user's file."""

import functools
from typing import Any

from btbe.charts.base import ControlChart, design_of
from btbe.errors import BtbeError, quoted
from btbe.judges.run import run_over
from btbe.naming import in_names
from btbe.observing.sample import as_sample
from btbe.observing.starts import as_starts
from btbe.reading import Vectors
from btbe.report.findings import place_of, tally_of
from btbe.verdict.verdict import Verdict, explanation, headline, verdict_on


class Review:
    """`fit` is the record of how the chart's model was estimated, if it was."""

    def __init__(self, chart: ControlChart[Any], vectors: Vectors) -> None:
        judge, fit = design_of(chart).judge, design_of(chart).fit
        if fit and fit.had_columns(vectors.names[::-1]) and not fit.had_columns(vectors.names):
            raise BtbeError(
                f"The chart was fitted with the two columns the other way round. Give --x1 {quoted(vectors.names[1])} "
                f"--x2 {quoted(vectors.names[0])}."
            )
        sample = as_sample(judge.observation, vectors.x1, vectors.x2, vectors.observed1, vectors.observed2)
        starts = None if vectors.starts is None else as_starts(vectors.starts, len(sample), vectors.time_unit)
        self.chart, self.vectors, self.fit, self.run = chart, vectors, fit, run_over(judge, sample, starts)

    @functools.cached_property
    def run_warnings(self) -> list[str]:
        return self.run.warnings(self.vectors.rows)

    @functools.cached_property
    def chart_warnings(self) -> list[str]:
        return self.chart.warnings

    def in_names(self, text: str) -> str:
        return in_names(text, self.vectors.names)

    @functools.cached_property
    def verdict(self) -> Verdict:
        return verdict_on(
            self.run.judge.law, self.run.sample, self.fit.estimation if self.fit else None, self.vectors.names
        )

    @functools.cached_property
    def verdict_words(self) -> tuple[str, str, str]:
        """The headline, its reason in the file's own names and rows, and the count of signals."""
        reason = explanation(self.verdict, functools.partial(place_of, self.vectors))
        return headline(self.verdict, self.run.signals), reason, tally_of(self.chart, self.run)
