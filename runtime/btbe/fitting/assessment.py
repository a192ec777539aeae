"""The assessment of a fit: its standard errors, intervals, tests and warnings, and their record as JSON."""

import functools
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import terminal_name
from btbe.errors import BtbeError
from btbe.fitting.cautions import cautions, misfit
from btbe.fitting.estimate import Estimate
from btbe.fitting.goodness import Test, failed, run_tests, scores
from btbe.fitting.intervals import Interval, interval
from btbe.judges.counts import Counts
from btbe.judges.limits import LimitsJudge
from btbe.observing.sample import evenly_spaced

_COUNTING_ALPHA = 0.02  # of the two-sided chart whose signals are counted when there is no design
_QUANTILES_KEPT = 200


class Assessment:
    """How far an estimate can be trusted. Each part is worked out when it is first asked for.

    `notes` are warnings about the sample, or about how its family was chosen.
    """

    def __init__(self, estimate: Estimate, notes: Sequence[str]) -> None:
        self.estimate, self.model, self.notes = estimate, estimate.model, notes
        self._intervals: dict[float, dict[str, Interval | None]] = {}

    @property
    def stderr(self) -> dict[str, float | None]:
        errors = zip(self.estimate.coordinates.names, self.estimate.errors.tolist(), strict=True)
        return dict.fromkeys(self.model.parameters) | {name: error for name, error in errors if math.isfinite(error)}

    def intervals(self, level: float) -> dict[str, Interval | None]:
        if level not in self._intervals:
            names = enumerate(self.estimate.coordinates.names)
            self._intervals[level] = {name: interval(self.estimate, index, level) for index, name in names}
        return dict.fromkeys(self.model.parameters) | self._intervals[level]

    @property
    def tests(self) -> list[Test]:
        return self._checks[0]

    @property
    def warnings(self) -> list[str]:
        return self._warnings(self._counts if self.tests else None)

    @property
    def fits_well(self) -> bool:
        return bool(self.tests) and not failed(self.tests) and not self._counts.warnings()

    @functools.cached_property
    def scores(self) -> tuple[Array, Array]:
        """The sorted scores of the first events, and of the second. An event that never comes has none."""
        found = scores(self.model, self.estimate.sample, np.random.default_rng(0))
        return np.sort(found.first[~np.isnan(found.first)]), np.sort(found.second[~np.isnan(found.second)])

    def require_convergence(self) -> None:
        if not self.estimate.converged:
            raise BtbeError(self.warnings[0])

    def record(self, judge: LimitsJudge | None = None) -> dict[str, Any]:
        """The fit as strict JSON, in which an infinite end of an interval is null. It counts the judge's signals."""
        estimate, sample, errors = self.estimate, self.estimate.sample, self.stderr
        counts, kept = None, [list[float](), list[float]()]
        if self.tests:
            counts = Counts(judge, sample) if judge else self._counts
            kept = [u[evenly_spaced(len(u), _QUANTILES_KEPT)].tolist() for u in self.scores]
        ends = {
            name: [x if math.isfinite(x) else None for x in pair or [math.nan] * 2]
            for name, pair in self.intervals(0.95).items()
        }
        return {
            "vectors": len(sample),
            "method": estimate.method,
            "loglik": estimate.loglik,
            "aic": estimate.aic,
            "resolution": sample.resolution,
            "terminal": terminal_name(sample.observation.terminal),
            "parameters": [
                {"name": name, "estimate": value, "stderr": errors[name]}
                | {"lower": ends[name][0], "upper": ends[name][1], "fixed": name in estimate.coordinates.fixed}
                for name, value in self.model.parameters.items()
            ],
            "tests": [asdict(test) for test in self.tests],
            "counts": [asdict(count) for count in counts.table()] if counts else [],
            "scores": dict(zip(("first", "second"), kept, strict=True)),
            "true_ats": None,
            "guarantee": None,
            "deviations": estimate.deviations().tolist(),
            "warnings": self._warnings(counts),
        }

    def _warnings(self, counts: Counts | None) -> list[str]:
        """A fault in the signals at the chart's own alpha is named, or else one at the usual alpha."""
        signals = counts and (counts.warnings() or self._counts.warnings())
        return [
            *cautions(self.estimate, int(self.estimate.sample.observed.sum())),
            *self._checks[1],
            *(signals or ()),
            *self.notes,
        ]

    @functools.cached_property
    def _counts(self) -> Counts:
        return Counts(
            LimitsJudge(self.model, self.estimate.sample.observation, _COUNTING_ALPHA, "two"), self.estimate.sample
        )

    @functools.cached_property
    def _checks(self) -> tuple[list[Test], list[str]]:
        try:
            tests = run_tests(self.estimate) if self.estimate.converged else []
        except BtbeError as error:
            return [], [f"The fit could not be tested. {error}"]
        return tests, misfit(self.estimate, tests)
