"""A fit, as `btbe fit` prints it and writes it as JSON."""

from typing import TYPE_CHECKING, Any

import btbe
from btbe_cli.design_output import design_json, print_design
from btbe_cli.output import say

if TYPE_CHECKING:
    from btbe.fitting.ranking import Ranking

_COPIED = ("vectors", "method", "resolution", "terminal", "loglik", "aic", "tests", "counts")
_OF_THE_CHART = ("true_ats", "guarantee", "false_alarms")


def fit_json(
    fit: "btbe.Fit", record: dict[str, Any], ranking: "Ranking | None", chart: btbe.Chart | None
) -> dict[str, Any]:
    return {
        "family": fit.model.family.name,
        "parameters": fit.parameters,
        "stderr": fit.stderr,
        "intervals": fit.intervals(),
        "fixed": [entry["name"] for entry in record["parameters"] if entry["fixed"]],
        "converged": fit.converged,
        **{key: record[key] for key in (*_COPIED, *_OF_THE_CHART)},
        "chart": chart and design_json(chart),
        "ranking": ranking and [{"family": f.model.family.name, "loglik": f.loglik, "aic": f.aic} for f in ranking],
        "left_out": ranking and ranking.left_out,
    }


def print_fit(
    fit: "btbe.Fit", record: dict[str, Any], ranking: "Ranking | None", chart: btbe.Chart | None, names: tuple[str, str]
) -> None:
    from btbe.fitting.ranking import ranking_table
    from btbe.fitting.result import as_text, fit_blocks

    say(as_text([*([ranking_table(ranking)] if ranking else []), *fit_blocks(fit.model.family.name, record, names)]))
    if chart:
        say("")
        print_design(chart, names)
    if record["guarantee"]:
        say(f"Its limits are widened so that ATS0 is met with probability {record['guarantee']:g}.")
    if spread := record["true_ats"]:
        low, median, high = spread["quantiles"].values()
        say(
            f"True in-control ATS over Phase I samples like this one: median {median:.4g}, and 80% from {low:.4g} to "
            f"{high:.4g}.\n{spread['share_meeting_ats0']:.0%} of them meet the ATS designed for."
        )
