"""All that a chart is: its judge, what that was designed for, and how its model was estimated."""

from dataclasses import dataclass, field
from typing import Any, Generic

from btbe.charts.deviations import read_deviations
from btbe.errors import BtbeError
from btbe.judges.run import AnyJudge
from btbe.verdict.baseline import Baseline, Estimation

DAMAGED = 'The "fit" entry of the chart file is damaged. Fit the chart again, or set it to null.'
DEVIATION = 0.1  # of a standard error: how far the sets of parameters in a record's "deviations" lie from the estimates


@dataclass(frozen=True)
class FitRecord:
    """The estimates, tests and warnings of a fit, as JSON. A chart file may have been edited, so nothing is sure."""

    entries: dict[str, Any]

    @property
    def warnings(self) -> list[str]:
        return self._texts("warnings")

    @property
    def guaranteed(self) -> bool:
        """Whether the limits were widened, so that they no longer give ATS0 itself."""
        return bool(self.entries.get("guarantee"))

    @property
    def designed_rate(self) -> float | None:
        """The false alarms for each event that its CUSUM is to have, if the design was not by an ATS0."""
        rate = self.entries.get("alarms_for_each_event")
        return rate if isinstance(rate, float) else None

    @property
    def estimation(self) -> Estimation:
        """What a verdict needs, to allow for the error of the fit."""
        vectors, step, moved = (self.entries.get(key) for key in ("vectors", "resolution", "deviations"))
        try:
            deviations = read_deviations(moved)
            rare = {(row["after"], row["stage"]): max(int(row["count"]), 0) for row in self.entries.get("rare") or ()}
            baseline = Baseline.read(usual) if (usual := self.entries.get("baseline")) else Baseline()
            units, resolution = max(int(vectors or 0), 1), float(step) if step else None
            return Estimation(units, resolution, deviations, DEVIATION, rare, baseline)
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            raise BtbeError(DAMAGED) from None

    def without_limits(self) -> "FitRecord":
        """For a chart with memory, to which the warnings on sides that are out of reach do not apply."""
        kept = [warning for warning in self.warnings if warning not in self._texts("reach")]
        return FitRecord(self.entries | {"warnings": kept, "reach": [], "false_alarms": None})

    @property
    def columns(self) -> list[str]:
        """The headers of the times in the file that was fitted."""
        return self._texts("columns")

    def had_columns(self, names: tuple[str, ...]) -> bool:
        """Whether these were the headers of x1 and x2 in the file that was fitted."""
        return [*map(str.casefold, self._texts("columns"))] == [*map(str.casefold, names)]

    def _texts(self, key: str) -> list[str]:
        found = self.entries.get(key)
        return [*map(str, found)] if isinstance(found, list) else []


@dataclass(frozen=True)
class Design(Generic[AnyJudge]):
    judge: AnyJudge
    ats0: float | None  # None if alpha or the threshold was given
    clock: str
    fit: FitRecord | None = None
    reading: dict[str, str] = field(default_factory=dict)  # the options with which the fitted data were read

    @property
    def stage_names(self) -> tuple[str, ...]:
        """A pathway's own names or, for a pair, those that x1 and x2 had in the file that was fitted."""
        law, columns = self.judge.law, self.fit.columns if self.fit else []
        return tuple(columns) if law.tie and len(columns) == len({*columns} - {""}) == 2 else law.stage_names
