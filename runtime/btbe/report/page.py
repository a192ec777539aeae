"""The report: one HTML page that needs no other file."""

import base64
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib.figure import Figure

from btbe.charts.base import design_of
from btbe.charts.chart import Chart
from btbe.charts.design import DAMAGED
from btbe.errors import BtbeError, printable
from btbe.files import write_atomically
from btbe.plots.canvas import figure_bytes, new_figure
from btbe.plots.fit import SIZE, plot_scores
from btbe.plots.fonts import find_fonts
from btbe.report.findings import signals_of
from btbe.report.pictures import one_each
from btbe.report.review import Review

_OPEN_SIGNALS = 40  # in view, and in print; the others unfold
_MOST_SIGNALS = 20_000


def write_report(path: Path, review: Review, source: str) -> list[str]:
    """Gives any warning about its pictures."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("btbe_templates", "report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": _number, "text": lambda value: printable(str(value)), "png": _png}
    environment.filters["in_names"] = lambda value: printable(review.in_names(str(value)))
    chart, run, vectors, fit = review.chart, review.run, review.vectors, review.fit
    stream, plane = one_each(run, vectors)
    cautions = [*find_fonts(stream), *find_fonts(plane)]
    page = environment.get_template("report.html.jinja").render(
        source=source,
        vectors=vectors,
        changed=review.verdict.changed,
        verdict=review.verdict_words,
        warnings=[*vectors.warnings, *map(review.in_names, review.chart_warnings)],
        signals=signals_of(run, vectors, _MOST_SIGNALS),
        signal_count=run.signals,
        open_signals=_OPEN_SIGNALS,
        stream=stream,
        plane=plane,
        chart=chart,
        kind=run.judge.kind,
        limits=_limits(chart) if isinstance(chart, Chart) else None,
        notes=[*map(review.in_names, review.run_warnings), *vectors.notes],
        fit=fit and _fit_section(environment, fit.entries, chart.model.family.name),
    )
    write_atomically(path, page)
    return cautions[:1]


def _limits(chart: Chart) -> dict[str, Any]:
    judge = design_of(chart).judge
    first = [(case, judge.pair_limits.share(case), *chart.first_limits(case)) for case in judge.pair_limits.cases]
    return {"first": first, "elapsed": chart.ats(clock="elapsed") if judge.law.has_ats else np.inf}


def _fit_section(environment: jinja2.Environment, fit: dict[str, Any], family: str) -> str:
    """Rendered apart, since the record comes from a file that may have been edited."""
    try:
        figure = new_figure(SIZE)
        first, second = (np.array(fit["scores"].get(event, []), float) for event in ("first", "second"))
        if first.size:
            plot_scores(first, second, family, figure.subplots())
        return environment.get_template("fit.html.jinja").render(fit=fit, scores=figure if first.size else None)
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
