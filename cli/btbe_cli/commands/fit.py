"""btbe fit"""

from pathlib import Path
from typing import Annotated

import typer

import btbe
from btbe.charts.base import design_of, with_fit
from btbe.charts.design import FitRecord
from btbe.errors import VectorError
from btbe.families.family import FROM_DATA
from btbe.observing.observation import as_observation
from btbe.observing.sample import as_sample
from btbe_cli.data_options import DataOptions
from btbe_cli.fit_options import Resampling
from btbe_cli.fit_output import fit_json, print_fit
from btbe_cli.options import Design, Json, keep_inputs, parse_assignments
from btbe_cli.output import note, print_json, progress_bar


def fit(
    data: Annotated[str, typer.Argument(metavar="DATA", help="A CSV, TSV or xlsx file, or - for standard input.")],
    design: Design,
    resampling: Resampling,
    reading: DataOptions,
    family: Annotated[
        str,
        typer.Option(
            "--family",
            metavar="FAMILY",
            help="A built-in name, a module or a spec; flexible, which follows the data; or auto, which chooses.",
        ),
    ] = "auto",
    fix: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE...", help="Parameters to hold at these values.")
    ] = None,
    method: Annotated[
        str, typer.Option(help="mle; or the paper's moments (gbe), equations (mobe) or em (mobw).")
    ] = "mle",
    out: Annotated[Path | None, typer.Option(metavar="CHART.json", help="Save the chart. Needs a design.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Save a Q-Q plot: .png, .svg or .pdf.")] = None,
    json: Json = False,
) -> None:
    """Fit a family to in-control vectors, test the fit, and design a chart from it."""
    from btbe.fitting.candidates import as_candidate, fittable
    from btbe.fitting.ranking import choose_family
    from btbe.fitting.result import assessment_of

    fixed, auto = parse_assignments(fix), family.lower() == "auto"
    if family.lower() in FROM_DATA and (fixed or method != "mle"):
        raise btbe.BtbeError("--fix and --method belong to one family, so name it with --family.")
    if not design.given and (out or resampling != Resampling()):
        raise btbe.BtbeError("--out and the bootstrap's options are for a chart, so give --ats0 or --alpha as well.")
    keep_inputs([data, family], [out, plot])
    chosen = family if auto else as_candidate(family) or family
    vectors = reading.read(data)
    for sentence in vectors.notes:
        note(sentence)
    columns, ranking = (vectors.x1, vectors.x2, vectors.observed1, vectors.observed2), None
    try:
        if auto:
            sample = fittable(as_sample(as_observation(design.resolution, design.terminal), *columns))
            with progress_bar("Trying the families") as progress:
                ranking = choose_family(sample, progress)
            fitted = ranking[0]
        else:
            fitted = btbe.fit(chosen, *columns, design.resolution, fix=fixed, method=method, terminal=design.terminal)
    except VectorError as error:
        raise error.in_rows(vectors.rows.tolist()) from None
    chart = resampling.chart(fitted, design) if design.given else None
    kept = design_of(chart).fit if chart else None
    record = kept.entries if kept else assessment_of(fitted).record()
    warnings = [*dict.fromkeys([*(ranking.warnings if ranking else ()), *record["warnings"]])]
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
