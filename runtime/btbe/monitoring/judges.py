"""From findings to verdicts, by a chart's limits or by a CUSUM."""

import functools
import math
from typing import Any, Protocol

from btbe.cases import CASES, Case
from btbe.charts.chart import Chart
from btbe.charts.chart_file import chart_record
from btbe.families.model import Model
from btbe.monitoring.tracker import Finding, Limits

Record = dict[str, Any]


class Judge(Protocol):
    design: Record  # what a state file must have been made for

    @property
    def limits(self) -> Limits: ...
    def verdicts(self, findings: list[Finding]) -> list[Record]: ...
    def preview(self, findings: list[Finding]) -> list[Record]: ...
    def memory(self) -> Any: ...
    def recall(self, memory: Any) -> None: ...


class ChartJudge:
    def __init__(self, chart: Chart) -> None:
        self.design = {"mode": "chart", **model_record(chart.model), "alpha": chart.alpha, "sides": chart.sides}
        self.limits = _Remembered(chart._limits)
        self._cases = chart.model._laws.cases

    def verdicts(self, findings: list[Finding]) -> list[Record]:
        return [as_record(found, _signal(found), self._cases) for found in findings]

    preview = verdicts

    def memory(self) -> None:
        """A chart has none."""

    def recall(self, memory: None) -> None:
        """A chart has none."""


class _Remembered:
    """Rounded times repeat, and a limit outside the tables, as at t = 0, is slow to find."""

    def __init__(self, limits: Limits) -> None:
        self.overdue_first = limits.overdue_first
        self._first = {case: limits.first(case) for case in CASES}
        self.second_at: Any = functools.lru_cache(1024)(limits.second_at)

    def first(self, case: Case) -> tuple[float, float]:
        return self._first[case]


def model_record(model: Model) -> Record:
    """As a chart file has it."""
    record = chart_record(Chart(model, alpha=0.5))
    return {"family": record["family"], "parameters": record["parameters"]}


def as_record(found: Finding, signal: str | None, cases: tuple[Case, ...]) -> Record:
    record = {
        "unit": found.unit,
        "order": found.order,
        "first": found.first,
        "value": found.value,
        "lcl": found.lcl,
        "ucl": found.ucl if found.ucl < math.inf else None,
        "signal": signal,
        "time": found.time,
    }
    if found.unseen == "censored":
        record["note"] = "censored"
    elif found.first and found.first not in cases:
        record["note"] = "unexpected tie" if found.first == "tie" else "unexpected order"
    return record


def _signal(found: Finding) -> str | None:
    if found.value > found.ucl:
        return "overdue" if found.unseen else "upper"
    return "lower" if found.value < found.lcl and not found.unseen else None
