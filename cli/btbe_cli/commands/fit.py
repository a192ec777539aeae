"""btbe fit"""

from pathlib import Path
from typing import Annotated

import typer

import btbe
from btbe.charts.base import design_of, with_fit
from btbe.charts.design import FitRecord
from btbe.errors import VectorError
from btbe_cli.data_options import DataOptions
from btbe_cli.fit_options import Resampling
from btbe_cli.fit_output import fit_json, print_fit
from btbe_cli.options import Design, Json, keep_inputs, parse_assignments
from btbe_cli.output import note, print_json, progress_bar


def fit(
    data: Annotated[str, typer.Argument(metavar="DATA", help="A CSV, TSV or xlsx file, or - for standard input.")],
    family: Annotated[
        str,
        typer.Option(
            "--family", metavar="FAMILY", help="A built-in name, a module, a spec, or auto for the best built-in."
        ),
    ],
    design: Design,
    resampling: Resampling,
    reading: DataOptions,
    fix: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE...", help="Parameters to hold at these values.")
    ] = None,
    resolution: Annotated[
        float | None, typer.Option(metavar="STEP", help="The step to which the times are rounded.")
    ] = None,
    method: Annotated[
        str, typer.Option(help="mle; or the paper's moments (gbe), equations (mobe) or em (mobw).")
    ] = "mle",
    out: Annotated[Path | None, typer.Option(metavar="CHART.json", help="Save the chart. Needs a design.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save a Q-Q plot: .png, .svg or .pdf.")] = None,
    json: Json = False,
) -> None:
    """Fit a family to in-control vectors, test the fit, and design a chart from it."""
    from btbe.fitting.result import assessment_of

    fixed, auto = parse_assignments(fix), family.lower() == "auto"
    if auto and (fixed or method != "mle"):
        raise btbe.BtbeError("--fix and --method belong to one family, so name it in place of --family auto.")
    if not design.given and (out or resampling != Resampling()):
        raise btbe.BtbeError("--out and the bootstrap's options are for a chart, so give --ats0 or --alpha as well.")
    keep_inputs([data, family], [out, plot])
    chosen = None if auto else btbe.load_family(family)
    vectors = reading.read(data)
    for sentence in vectors.notes:
        note(sentence)
    sample, ranking = (vectors.x1, vectors.x2, vectors.observed1, vectors.observed2, resolution), None
    if chosen:
        try:
            fitted = btbe.fit(chosen, *sample, fix=fixed, method=method, terminal=design.terminal)
        except VectorError as error:
            raise error.in_rows(vectors.rows.tolist()) from None
    else:
        with progress_bar("Fitting the built-in families") as progress:
            ranking = btbe.rank_families(*sample, progress=progress, terminal=design.terminal)
        fitted = ranking[0]
    chart = resampling.chart(fitted, design) if design.given else None
    kept = design_of(chart).fit if chart else None
    record = kept.entries if kept else assessment_of(fitted).record()
    warnings = [*(ranking.warnings if ranking else ()), *record["warnings"]]
    if plot:
        from btbe.plots.canvas import save_plot
        from btbe.plots.fit import SIZE

        save_plot(fitted.plot, SIZE, plot)
    if chart and out:
        with_fit(chart, FitRecord(record | {"columns": list(vectors.names)})).save(out)
    if json:
        print_json(fit_json(fitted, record, ranking, chart) | {"warnings": warnings, "notes": vectors.notes})
    else:
        print_fit(fitted, record, ranking, chart)
    for sentence in warnings:
        note(f"Warning: {sentence}")
    if out:
        note(f"Saved the chart to {out}")
