"""A CUSUM over the events of all units, in the order of their verdicts."""

import copy
import math
from typing import Any

import numpy as np

from btbe.cases import Case
from btbe.charts.events import CASE_NAMES
from btbe.errors import BtbeError, quoted
from btbe.memory import Cusum
from btbe.monitoring.judges import Record, as_record, model_record
from btbe.monitoring.tracker import Finding

_CODES = {case: code for code, case in enumerate(CASE_NAMES)}


class _NoLimits:
    """A CUSUM sets no limit on a single wait, so nothing falls due."""

    overdue_first = math.inf

    def first(self, case: Case) -> tuple[float, float]:
        return 0.0, math.inf

    def second_at(self, t: float, first: int) -> tuple[float, float]:
        return 0.0, math.inf


class CusumJudge:
    limits = _NoLimits()

    def __init__(self, cusum: Cusum) -> None:
        self.design = {
            "mode": "cusum",
            **model_record(cusum.model),
            "shift": cusum.shifted and model_record(cusum.shifted),
            "ATS0": cusum.ats0,
            "threshold": None if cusum.ats0 else cusum.threshold,
        }
        self._cusum, self._members, self._threshold = cusum, cusum.members, cusum.threshold
        self._cases = cusum.model._laws.cases
        self._sums = [0.0] * len(self._members)
        self._since: list[Any] = [None] * len(self._members)  # the unit and the time at which each sum left zero

    def verdicts(self, findings: list[Finding]) -> list[Record]:
        try:
            increments = self._increments(findings) if findings else []
        except BtbeError as error:
            if len(findings) == 1:
                return [{"error": f"An event of unit {quoted(findings[0].unit)} was left out: {error}"}]
            half = len(findings) // 2
            return self.verdicts(findings[:half]) + self.verdicts(findings[half:])
        return [self._add(found, row) for found, row in zip(findings, increments, strict=True)]

    def preview(self, findings: list[Finding]) -> list[Record]:
        return [record for record in copy.copy(self).verdicts(findings) if "error" not in record]

    def memory(self) -> Record:
        return {"threshold": self._threshold, "sums": self._sums, "since": self._since}

    def recall(self, memory: Record) -> None:
        """The saved threshold holds, since a simulation may give another on another machine or release."""
        self._threshold, self._sums, self._since = memory["threshold"], memory["sums"], memory["since"]

    def _increments(self, findings: list[Finding]) -> Any:
        rows = [(_CODES[found.first], found.order, found.t, found.value, not found.unseen) for found in findings]
        return self._cusum._increments(*map(np.array, zip(*rows, strict=True))).tolist()

    def _add(self, found: Finding, increments: list[float]) -> Record:
        here = found.unit, found.time
        self._since = [since if total else here for total, since in zip(self._sums, self._since, strict=True)]
        self._sums = [total if (total := a + b) > 0 else 0.0 for a, b in zip(self._sums, increments, strict=True)]
        statistic = max(self._sums)
        fired = statistic > self._threshold
        record = as_record(found, "upper" if fired else None, self._cases)
        record.update(statistic=statistic, threshold=self._threshold, member=None, since=None, since_time=None)
        if fired:
            leader = self._sums.index(statistic)
            record["member"], (record["since"], record["since_time"]) = self._members[leader], self._since[leader]
            self._sums = [0.0] * len(self._sums)
        return record
