"""btbe chart"""

import importlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated, Any

import typer

import btbe
from btbe.charts.base import ControlChart, design_of
from btbe_cli.chart_output import print_review, review_json, save_files
from btbe_cli.data_options import DataFile, DataOptions
from btbe_cli.options import Assignments, CusumOptions, Design, Json, cusum_for, keep_inputs, load_model
from btbe_cli.output import note, print_json, print_remarks
from btbe_cli.progress import progress


def chart(
    data: DataFile,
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
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the plots: .png, .svg or .pdf.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a report as one page.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write every event, for a spreadsheet.")] = None,
    json: Json = False,
) -> None:
    """Run a chart over a file of units, and list its signals.

    A saved chart reads the file as its own data were read, unless you say otherwise.

    Example: btbe chart new.csv --chart chart.json --report report.html --csv events.csv
    btbe chart new.csv gbe theta1=5 theta2=15 delta=0.5 --ats0 200
    """
    from btbe.report.review import Review

    if chart_file and family is None and design.horizon is not None:
        raise btbe.BtbeError("A saved chart keeps its own horizon. Leave out --horizon, or fit it again.")
    if (family is None) == (chart_file is None) or (chart_file and design.given):
        raise btbe.BtbeError(
            "Give either FAMILY with its parameters and a design, or --chart CHART.json, and not both."
        )
    if family and "=" in family and not Path(family).exists():
        raise btbe.BtbeError("Give the data file first, then the family, and then its parameters.")
    if family and reading.adjust:
        raise btbe.BtbeError("Parameters that you give are the same for all units. For --adjust, fit a chart with it.")
    keep_inputs([data, family, chart_file], [plot, report, csv])
    saved = btbe.Chart.load(chart_file) if chart_file else None
    if saved and design.resolution not in (None, saved.resolution):
        raise btbe.BtbeError("A saved chart keeps its own resolution. Leave out --resolution, or fit it again.")
    model = saved.model if saved else load_model(family or "", parameters)
    with ThreadPoolExecutor(1) as pool:  # the verdict needs it, and it loads in the time that a large file takes
        pool.submit(importlib.import_module, "scipy.special")
        vectors, _ = reading.read(data, design_of(saved) if saved else None, design.terminal_names, for_pair=True)
    design = design.for_data(vectors, reading.stages)
    if saved and design.terminal not in (None, str(saved.terminal)):
        raise btbe.BtbeError("A saved chart keeps its own terminal event. Leave out --terminal, or fit it again.")
    watched: ControlChart[Any]
    if memory.cusum:
        shifted, clock = memory.shifted(model), None if vectors.starts is None else "overdue"
        watched = (
            cusum_for(saved, shifted, clock, on_stays=memory.on_stays or None)
            if saved
            else design.cusum(model, shifted, clock or "elapsed", memory.on_stays)
        )
    else:
        watched = saved or design.chart(model)
    progress.stage("Judging the events")
    review = Review(watched, vectors)
    written = save_files(review, "standard input" if data == "-" else Path(data).name, plot, report, csv)
    if json:
        print_json(review_json(review))
    else:
        print_review(review)
    # A fit's warnings were given in full when it was made, and the report has them too.
    of_chart = [
        f"From the fit: {_first_sentence(warning)}" if review.fit else warning for warning in review.chart_warnings
    ]
    print_remarks(vectors.notes, [*review.doubts, *map(review.naming.in_names, [*review.run_warnings, *of_chart])])
    for sentence in written:
        note(sentence)


def _first_sentence(text: str) -> str:
    return text.partition(". ")[0].removesuffix(".") + "."
