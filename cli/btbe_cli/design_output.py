"""A chart's design, as the commands print it."""

import math
from collections.abc import Sequence
from typing import Any

import btbe
from btbe.cases import ending
from btbe.charts.base import ControlChart, design_of
from btbe.errors import printable
from btbe.naming import in_names
from btbe_cli.output import mean_for_json, number, say, warn


def design_json(chart: ControlChart[Any]) -> dict[str, Any]:
    shared = {
        "family": design_of(chart).judge.law.family,
        "parameters": dict(chart.model.parameters),
        "ats0": chart.ats0,
    }
    own = {
        name: getattr(chart, name) for name in ("sides", "alpha", "threshold", "members", "r") if hasattr(chart, name)
    }
    return (
        shared
        | own
        | {name: getattr(chart, name) for name in ("clock", "terminal", "horizon", "resolution", "time_unit")}
    )


def print_design(chart: ControlChart[Any], names: Sequence[str] = ("x1", "x2")) -> None:
    judge = design_of(chart).judge
    unit = f" {chart.time_unit}" if chart.time_unit else ""
    aim = "" if chart.ats0 is None else f", for ATS0 = {chart.ats0:g}{unit} on the {chart.clock} clock"
    if (fit := design_of(chart).fit) and (calendar := fit.entries.get("calendar_design")):
        aim = printable(f", for false alarms at {calendar}")
    say(f"{chart.model}\n{judge.description.title}{aim}")
    watching = [
        chart.terminal and f"A vector is {in_names(ending(chart.terminal), names)}, if that comes first.",
        chart.horizon and f"Each {judge.law.noun} is watched until {chart.horizon:g}{unit}.",
        chart.resolution and f"Times are rounded to {chart.resolution:g}.",
    ]
    if any(watching):
        say(" ".join(map(str, filter(None, watching))))
    if chart.ats0 and (ats := judge.ats_past_a_jump(chart.clock)) and ats > 1.01 * chart.ats0:
        say(f"Its in-control ATS is {number(ats)}: the ATS moves in jumps, and the next is too short.")


def in_control_json(chart: btbe.Chart) -> dict[str, Any]:
    nominal, elapsed = _in_control(chart)
    return {
        "mean_tbe": mean_for_json(_mean_tbe(chart)),
        "in_control_ats": {"nominal": mean_for_json(nominal), "elapsed": mean_for_json(elapsed)},
        "warnings": chart.warnings,
    }


def print_in_control(chart: btbe.Chart) -> None:
    nominal, elapsed = _in_control(chart)
    mean = "" if chart.horizon or math.isnan(tbe := _mean_tbe(chart)) else f"E[TBE] = {number(tbe)}. "
    if math.isnan(nominal):
        say("An event may never come, so an ATS needs --horizon.")
    else:
        say(f"{mean}In-control ATS: {number(nominal)} nominal, {number(elapsed)} in true elapsed time.")
    warn(chart.warnings)


def _mean_tbe(chart: btbe.Chart) -> float:
    """It is not defined where events repeat."""
    law = design_of(chart).judge.law
    return math.nan if law.repeats else law.mean_tbe()


def _in_control(chart: btbe.Chart) -> tuple[float, float]:
    judge = design_of(chart).judge
    return (chart.ats(), chart.ats(clock="elapsed")) if judge.law.has_ats else (math.nan, math.nan)
