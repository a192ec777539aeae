"""The report: one HTML page that needs no other file."""

import base64
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import numpy as np
from matplotlib.figure import Figure

from btbe.arithmetic.checked import Array
from btbe.charts.design import DAMAGED
from btbe.errors import BtbeError, printable
from btbe.files import write_atomically
from btbe.judges.judge import LOWER, OVERDUE
from btbe.observing.stays import CENSORED, START, Stay, Stays, Transition, bit
from btbe.plots.canvas import figure_bytes, find_fonts, new_figure
from btbe.plots.fit import SIZE, plot_scores
from btbe.plots.runs import one_each
from btbe.report.review import Review

_OPEN_SIGNALS = 40  # in view, and in print; the others unfold
_MOST_SIGNALS = 20_000


class _TransitionRow(NamedTuple):
    after: str | None
    stage: str | None  # None for the stays that are still waiting among rivals
    in_model: bool
    came: int
    waiting: int
    limits: tuple[str, ...]  # on the length of the stay: the lower and the upper, or none for a chart with memory
    early: int
    late: int


def write_report(path: Path, review: Review, source: str) -> list[str]:
    """Returns any warning about its pictures."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("btbe_templates", "report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    chart, run, naming, fit = review.chart, review.run, review.naming, review.fit
    environment.filters |= {"number": _number, "text": lambda value: printable(str(value)), "png": _png}
    environment.filters["in_names"] = lambda value: printable(naming.in_names(str(value)))
    environment.globals["noun"] = naming.law.noun
    figures = one_each(run, naming)
    cautions = [caution for figure in figures for caution in find_fonts(figure)]
    page = environment.get_template("report.html.jinja").render(
        source=source,
        naming=naming,
        units=len(run.sample),
        changed=review.verdict.changed,
        verdict=review.verdict_words,
        warnings=[*review.doubts, *map(naming.in_names, review.chart_warnings)],
        signals=review.signals(_MOST_SIGNALS),
        signal_count=run.signals,
        open_signals=_OPEN_SIGNALS,
        figures=figures,
        chart=chart,
        description=run.judge.description,
        has_limits=run.has_limits,
        elapsed=run.has_limits and _time_between_false_signals(review),
        first_limits=_first_limits(review) if run.has_limits and naming.is_pair else [],
        transitions=[] if naming.is_pair else _transitions(review),
        notes=[*map(naming.in_names, review.run_warnings), *review.data.notes],
        fit=fit and _fit_section(environment, fit.entries, naming.law.family),
    )
    write_atomically(path, page)
    return cautions[:1]


def _time_between_false_signals(review: Review) -> float | None:
    """None for a pathway with too many ways through it to follow them all."""
    judge = review.run.judge
    try:
        return float(judge.run_length(None).ats("elapsed")) if judge.law.has_ats else np.inf
    except BtbeError:
        if review.naming.is_pair:
            raise
        return None


def _first_limits(review: Review) -> list[tuple[Any, ...]]:
    """For each of a pair's cases, its share and the limits of its first event."""
    limits = review.run.judge.pair_limits
    return [(case, limits.share(case), *limits.first(case)) for case in limits.cases]


def _transitions(review: Review) -> list[_TransitionRow]:
    """The model's transitions and any others that the run had, by state."""
    run, law, names = review.run, review.naming.law, review.naming.event_names
    groups, table = law.by_transition(run.stays), []
    for transition in sorted({*law.transitions, *groups}, key=lambda each: (each.state, each.event or len(names))):
        rows = groups.get(transition, np.zeros(0, np.intp))
        seen, signal = run.stays.ending[rows] != CENSORED, run.judgements.signal[rows]
        waiting = ~seen & ~((signal == OVERDUE) & run.in_calendar_time)  # there, such a signal has a row of its own
        after, stage = (names[code] if code else None for code in transition)
        counts = [int(np.count_nonzero(each)) for each in (seen, waiting, signal == LOWER, signal > LOWER)]
        limits = _limits_in_words(review, transition, rows) if run.has_limits else ()
        table.append(
            _TransitionRow(after, stage, transition in law.transitions, counts[0], counts[1], limits, *counts[2:])
        )
    return table


def _limits_in_words(review: Review, transition: Transition, rows: Any) -> tuple[str, str]:
    """Those of the stays that the run had, or else of a unit that has had no other event."""
    judge, (state, event) = review.run.judge, transition
    stays, limits = review.run.stays.select(rows), review.run.limits_of(rows)
    if not stays.size:
        had = 0 if state == START or judge.law.repeats else bit(state)
        stays = Stays.of([Stay(None, 1, state, event, 0, 0, np.nan, had)])
        limits = judge.limits.of(stays)
    lower, upper = (review.naming.shown(ages, stays) for ages in limits)
    return _span(lower[stays.observed & (lower > 0)]), _span(upper[upper < np.inf])


def _span(limits: Array) -> str:
    """One number, or the range of those that depend on each unit's history."""
    return " to ".join(dict.fromkeys(map(_number, (limits.min(), limits.max())))) if limits.size else "none"


def _fit_section(environment: jinja2.Environment, fit: dict[str, Any], family: str) -> str:
    """The section on the fit. It is rendered apart, since the record comes from a file that may have been edited."""
    try:
        figure = new_figure(SIZE)
        scores = {name: np.array(values, float) for name, values in fit["scores"].items() if len(values)}
        if scores:
            plot_scores(scores, family, figure.subplots())
            find_fonts(figure)
        return environment.get_template("fit.html.jinja").render(fit=fit, scores=figure if scores else None)
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError, jinja2.UndefinedError):
        raise BtbeError(DAMAGED) from None


def _number(value: float | None) -> str:
    if value is None:
        return "none"
    if value == np.inf:
        return "infinite"
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:.4g}"


def _png(figure: Figure) -> str:
    return f"data:image/png;base64,{base64.b64encode(figure_bytes(figure)).decode()}"
