"""A chart's run over a user's file, in words: the verdict, the tally of signals, and why each one came."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from btbe.charts.base import ControlChart, design_of
from btbe.errors import BtbeError, printable, quoted
from btbe.judges.counts import Counts
from btbe.judges.judge import LOWER, OVERDUE
from btbe.judges.run import run_over
from btbe.naming import naming_of
from btbe.observing.given import as_watched
from btbe.observing.histories import Units
from btbe.observing.starts import as_starts
from btbe.observing.stays import START, Transition
from btbe.reading import Vectors
from btbe.verdict.verdict import Verdict, explanation, headline, verdict_on

_ENOUGH = 20_000  # units, to show how a file was censored and rounded


@dataclass(frozen=True)
class Signal:
    row: int  # of the file
    label: str | None
    what: str
    why: str


class Review:
    """`data` is what the reader gave, and `fit` the record of how the chart's model was estimated, if it was."""

    def __init__(self, chart: ControlChart[Any], data: Vectors | Units) -> None:
        judge, fit = design_of(chart).judge, design_of(chart).fit
        starts = None if data.starts is None else as_starts(data.starts, len(data.rows), data.time_unit)
        self.chart, self.data, self.fit = chart, data, fit
        self.run = run_over(judge, as_watched(judge.observation, data), starts)
        self.naming = naming_of(self.run.judge.law, len(data.rows), data)
        if self.naming.is_pair and fit and fit.had_columns(data.names[::-1]) and not fit.had_columns(data.names):
            raise BtbeError(
                f"The chart was fitted with the two columns the other way round. Give --x1 {quoted(data.names[1])} "
                f"--x2 {quoted(data.names[0])}."
            )

    @functools.cached_property
    def run_warnings(self) -> list[str]:
        return self.run.warnings(self.data.rows)

    @functools.cached_property
    def chart_warnings(self) -> list[str]:
        return self.chart.warnings

    @functools.cached_property
    def verdict(self) -> Verdict:
        estimation = self.fit.estimation if self.fit else None
        return verdict_on(self.run.judge.law, self.run.sample, estimation, self.naming.names, self.naming.cohorts)

    @functools.cached_property
    def doubts(self) -> list[str]:
        """The warnings that may reverse the verdict or the signals, and so stand beside them."""
        in_turn = (
            "This chart adds up units in turn, and --count puts like units side by side, so its signals may be false. "
            "Chart a row for each unit in the order of time, or use a chart with limits."
        )
        undated = (
            "The chart allows for days that differ, but these units have no dates. They were taken to come in turn, as "
            "often as the baseline's did. Give their dates with --dated."
        )
        lacks_dates = bool(self.fit and self.fit.estimation.baseline.days) and self.data.starts is None
        is_counted = not self.run.has_limits and self.naming.cohorts is not None
        return [*self.data.warnings, *[in_turn] * is_counted, *[undated] * lacks_dates]

    @functools.cached_property
    def verdict_words(self) -> tuple[str, str, str]:
        """The headline, its reason in the file's own names and rows, and the count of signals."""
        first = headline(self.verdict, self.run.signals, self.expected_signals)
        return first, explanation(self.verdict, self.naming.place_of), self._tally()

    def signals(self, most: int) -> list[Signal]:
        """The first so many."""
        run, naming = self.run, self.naming
        rows = np.flatnonzero(run.judgements.signal)[:most]
        stays, why = run.stays.select(rows), self._why_beyond if run.has_limits else self._why_accumulated
        columns = zip(
            rows.tolist(), stays.unit.tolist(), stays.state.tolist(), naming.law.stages(stays).tolist(), strict=True
        )
        titles = functools.cache(lambda state, stage: printable(naming.title(Transition(state, stage))))
        return [
            Signal(naming.row_of(unit), naming.labels[unit - 1] if naming.labels else None, titles(*codes), why(row))
            for row, unit, *codes in columns
        ]

    @functools.cached_property
    def expected_signals(self) -> float | None:
        """What an unchanged process that was recorded in the same way would give, if the chart's design says."""
        run = self.run
        if len(run) and run.has_limits:
            some = run.sample.thinned(_ENOUGH)
            return Counts(run.judge, some.tidied()).expected_signals * len(run.sample) / len(some)
        if len(run) and self.chart.ats0:
            return float(run.judge.law.stays_of(run.sample).length.sum()) / self.chart.ats0
        if len(run) and self.fit and (rate := self.fit.designed_rate):
            return rate * np.count_nonzero(run.stays.observed)
        return None

    def _tally(self) -> str:
        run, events = self.run, f"{len(self.run):,} {'events' if self.naming.is_pair else 'stays'} signalled"
        tally = f"{run.signals:,} of {events}" if run.signals else f"None of the {events}"
        if (expected := self.expected_signals) is None:
            return f"{tally}."
        about = f"{expected:,.0f}" if expected >= 10 else f"{expected:.2g}"
        return f"{tally}, where an unchanged process would give about {about}."

    def _why_beyond(self, row: int) -> str:
        stay, signal = self.run.stays.select(row), self.run.judgements.signal[row]
        ages = np.array([stay.ended, self.run.limits_of(row)[int(signal != LOWER)]])
        times = self.naming.shown(ages, stay).tolist()
        # Enough digits to tell the time from its limit.
        digits = next((n for n in range(4, 17) if f"{times[0]:.{n}g}" != f"{times[1]:.{n}g}"), 17)
        value, limit = (np.format_float_positional(x, digits, fractional=False, trim="-") for x in times)
        if self.naming.is_pair:
            came, by = f"came at {value}", f"by {value}"
            limit += "" if stay.state == START else f" that follows a first event at {stay.began:g}"
        else:
            came, by = f"came after a wait of {value}", f"after a wait of {value}"
        if signal == LOWER:
            return f"Too early: it {came}, before the lower limit of {limit}."
        if signal == OVERDUE:
            return f"Overdue: it had not come {by}, past the upper limit of {limit}."
        return f"Too late: it {came}, {'after' if self.naming.is_pair else 'past'} the upper limit of {limit}."

    def _why_accumulated(self, row: int) -> str:
        found = self.run.judgements
        statistic, threshold = found.measures["statistic"][row], found.measures["threshold"][row]
        if not self.run.judge.members:
            return f"The statistic reached {statistic:.3g}, beyond its threshold of {threshold:.3g}."
        member, since = printable(self.naming.in_names(found.causes["member"][row])), found.causes["since"][row]
        evidence = f'The evidence for "{member}", building up since {self.naming.place_of(since)}, '
        if found.signal[row] != OVERDUE:
            return f"{evidence}reached {statistic:.3g} and passed the threshold of {threshold:.3g}."
        stay = self.run.stays.select(row)
        return (
            f"{evidence}passed the threshold of {threshold:.3g} while events were awaited. This one had been "
            f"awaited longest, and had not come {'by' if self.naming.is_pair else 'after a wait of'} "
            f"{self.naming.shown(stay.ended, stay):.4g}."
        )
