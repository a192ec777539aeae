"""A chart's run over a file, as `btbe chart` prints and saves it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from btbe.files import write_atomically
from btbe_cli.design_output import design_json, print_design
from btbe_cli.output import print_table, say
from btbe_cli.progress import progress

if TYPE_CHECKING:
    from btbe.report.review import Review

_MOST_ROWS = 200
_BLOCK = 20_000  # items of a list in JSON at a time


def print_review(review: "Review") -> None:
    from btbe.report.sheet import event_columns

    # Standard error has them in full, but may be read apart from the verdict that they can reverse.
    doubts = "".join(f"Read this with care: {each.split('. ')[0].rstrip('.')}.\n" for each in review.doubts)
    say("{}.\n{}\n{}\n".format(*review.verdict_words) + doubts)
    if signals := review.run.signals:
        wanted = np.flatnonzero(review.run.judgements.signal)[:_MOST_ROWS]
        columns = [(name, _cells(column)) for name, column in event_columns(review.run, review.naming, wanted)]
        shown = [(name, cells) for name, cells in columns if set(cells) - {None, "yes" if name == "seen" else ""}]
        print_table([name for name, _ in shown], zip(*(cells for _, cells in shown), strict=True))
        if signals > _MOST_ROWS:
            say(f"These are the first {_MOST_ROWS} of {signals:,} signals. --csv and --report list the others.")
        say("")
    print_design(review.chart, review.naming.names)


def review_json(review: "Review") -> dict[str, Any]:
    data = review.data
    verdict = {key: getattr(review.verdict, key) for key in ("changed", "p_value", "since")}
    findings = [asdict(each) for each in review.verdict.findings]
    return design_json(review.chart) | {
        "verdict": verdict | {"text": review.verdict_words[1], "warnings": review.doubts, "findings": findings},
        "warnings": [*review.doubts, *review.run_warnings, *review.chart_warnings],
        "notes": data.notes,
        "events": _events(review),
        "rows": (block.tolist() for block in _blocks(data.rows)),
        "labels": data.labels and _blocks(data.labels),
    }


def save_files(review: "Review", source: str, plot: Path | None, report: Path | None, csv: Path | None) -> list[str]:
    """Write the files that were asked for. Returns a sentence for each, after any warning."""
    warnings, saved = [], []
    if plot:
        from btbe.plots.canvas import save_figure
        from btbe.plots.runs import all_in_one

        progress.stage("Drawing the plots")
        warnings += save_figure(all_in_one(review.run, review.naming), plot)
        saved.append(f"Saved the plots to {plot}")
    if report:
        from btbe.report.page import write_report

        progress.stage("Writing the report")
        warnings += write_report(report, review, source)
        saved.append(f"Saved the report to {report}")
    if csv:
        from btbe.report.sheet import csv_parts

        progress.stage("Writing the events")
        write_atomically(csv, csv_parts(review.run, review.naming, progress.steps))
        saved.append(f"Saved the events to {csv}")
    progress.stage("Reaching a verdict")
    return [*(f"Warning: {warning}" for warning in warnings[:1]), *saved]


def _cells(column: NDArray[Any]) -> list[Any]:
    from btbe.report.sheet import dates_as_text

    return dates_as_text(column) if column.dtype.kind == "M" else _strict(column)


def _events(review: "Review") -> Iterator[list[dict[str, Any]]]:
    progress.stage("Writing the events")
    for start in range(0, len(review.run), _BLOCK):
        progress.steps(start, len(review.run))
        rows, naming = slice(start, start + _BLOCK), review.naming
        columns = review.run.columns(rows) | naming.law.stage_columns(review.run.stays.select(rows), naming.names)
        yield [dict(zip(columns, row, strict=True)) for row in zip(*map(_strict, columns.values()), strict=True)]


def _strict(column: NDArray[Any]) -> list[Any]:
    """With None for a number that is not finite."""
    values: list[Any] = (
        np.where(np.isfinite(column), column, np.array(None)) if column.dtype.kind == "f" else column
    ).tolist()
    return values


def _blocks(items: Sequence[Any] | NDArray[Any]) -> Iterator[Any]:
    return (items[start : start + _BLOCK] for start in range(0, len(items), _BLOCK))
