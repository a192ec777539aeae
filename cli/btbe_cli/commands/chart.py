"""btbe chart"""

from pathlib import Path
from typing import Annotated

import typer

import btbe
from btbe_cli.data_options import DataOptions
from btbe_cli.design_output import design_json, print_design
from btbe_cli.options import Assignments, CusumOptions, Design, Json, cusum_for, keep_inputs, load_model
from btbe_cli.output import note, print_json, print_table, say

_MOST_ROWS = 200


def chart(
    data: Annotated[str, typer.Argument(metavar="DATA", help="A CSV, TSV or xlsx file, or - for standard input.")],
    design: Design,
    reading: DataOptions,
    family: Annotated[
        str | None, typer.Argument(metavar="[FAMILY]", help="A built-in name, a module or a spec.")
    ] = None,
    parameters: Assignments = None,
    chart_file: Annotated[
        Path | None, typer.Option("--chart", metavar="CHART.json", help="A saved chart to run.")
    ] = None,
    *,
    memory: CusumOptions,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save both plots: .png, .svg or .pdf.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a report as one page.")] = None,
    json: Json = False,
) -> None:
    """Run a chart over a file of vectors, and list its signals."""
    from btbe.report.review import Review

    if chart_file and family is None and design.horizon is not None:
        raise btbe.BtbeError("A saved chart keeps its own horizon. Leave out --horizon, or fit it again.")
    if (family is None) == (chart_file is None) or (chart_file and design.given):
        raise btbe.BtbeError(
            "Give either FAMILY with its parameters and a design, or --chart CHART.json, and not both."
        )
    if family and "=" in family and not Path(family).exists():
        raise btbe.BtbeError("Give the data file first, then the family, and then its parameters.")
    keep_inputs([data, family, chart_file], [plot, report])
    saved = btbe.Chart.load(chart_file) if chart_file else None
    if saved and design.terminal not in (None, str(saved.terminal)):
        raise btbe.BtbeError("A saved chart keeps its own terminal event. Leave out --terminal, or fit it again.")
    if saved and design.resolution not in (None, saved.resolution):
        raise btbe.BtbeError("A saved chart keeps its own resolution. Leave out --resolution, or fit it again.")
    model = saved.model if saved else load_model(family or "", parameters)
    vectors = reading.read(data)
    if memory.cusum:
        shifted = memory.shifted(model)
        if not isinstance(saved, btbe.Cusum):
            note("Calibrating the CUSUM by simulation...")
        review = Review(cusum_for(saved, shifted) if saved else design.cusum(model, shifted), vectors)
    else:
        review = Review(saved or design.chart(model), vectors)
    warnings = review.warnings
    for sentence in (*vectors.notes, *(f"Warning: {warning}" for warning in warnings)):
        note(sentence)
    if plot:
        from btbe.plots.canvas import save_figure
        from btbe.report.pictures import side_by_side

        save_figure(side_by_side(review.run, vectors.names), plot)
        note(f"Saved the plots to {plot}")
    if report:
        from btbe.report.page import write_report

        write_report(report, review, "standard input" if data == "-" else Path(data).name)
        note(f"Saved the report to {report}")
    if json:
        source = {"rows": vectors.rows.tolist(), "labels": vectors.labels, "notes": vectors.notes}
        verdict = {key: getattr(review.verdict, key) for key in ("changed", "p_value", "since")}
        results = {"verdict": verdict | {"text": review.verdict_words[1]}, "events": review.run.rows()}
        print_json(design_json(review.chart) | results | {"warnings": warnings} | source)
        return
    print_design(review.chart)
    say("\n{}.\n{}\n{}".format(*review.verdict_words))
    if signals := review.run.signals:
        say("")
        print_table(*review.signal_table(_MOST_ROWS))
    if signals > _MOST_ROWS:
        say(f"These are the first {_MOST_ROWS} of {signals:,} signals. --json and --report list the others.")
